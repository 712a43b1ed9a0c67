"""The audit as Python calls."""

import os
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any, TypedDict, Unpack

from checks.audit.games.restrictions import Restrictions
from checks.audit.judging.tolerance import DEFAULT_TOLERANCE
from checks.audit.results import Audit
from checks.audit.running import DEFAULT_SECONDS, run_audit
from checks.audit.subjects.choice import choose_subject
from checks.audit.subjects.learners import DEFAULT_EPSILON, Learner
from checks.audit.subjects.solvers import SavedAnswer, Subject
from checks.campaign import Settings
from exact import DefenderSide, Game, InputError, UndecidedError, load_game
from exact.formats.documents import Document
from exact.formats.sources import Source
from exact.learning.oracle import Oracle
from exact.rational import Number, to_fraction
from exact.solvers.tie_rules import TieRule

GameSource = Game | str | os.PathLike[str] | Document
Solver = Callable[[Document], Any] | str


class Options(TypedDict, total=False):
    """The command's options. `games` is how many to make, or the games themselves."""

    games: int | GameSource | Iterable[GameSource]
    seed: int
    restrictions: Restrictions
    skip: Collection[str]
    tolerance: Number
    strict: bool
    shrink: int
    time_limit: float | None
    jobs: int
    scheduler: str | None
    unchanged: bool
    out: str | os.PathLike[str] | None


def audit(
    solver: Solver | None = None, *, command: str | None = None, **options: Unpack[Options]
) -> Audit:
    """Audit `solver` (any callable, or "MODULE:FUNCTION") or a shell `command`.

    Nothing is written unless `out` names a folder.
    """
    if (solver is None) == (command is None):
        raise InputError("give either a solver or a command")
    return _run(choose_subject(solver, command, None, None), dict(options))


def assert_correct(
    solver: Solver | None = None, *, command: str | None = None, **options: Unpack[Options]
) -> None:
    """`audit` for a test: raises `AssertionError` with each failure and its shrunk game."""
    __tracebackhide__ = True
    result = audit(solver, command=command, **options)
    if result.failures:
        heading = f"the audit of {result.games:,} games failed"
        raise AssertionError("\n\n".join([heading, *map(str, result.failures)]))
    if not result.passed:
        raise UndecidedError(f"a game was not decided: {result.document['undecided'][0]['reason']}")


def audit_answer(
    game: GameSource,
    answer: Source | Document,
    *,
    tolerance: Number = DEFAULT_TOLERANCE,
    strict: bool = False,
    time_limit: float | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Audit:
    """Judge one answer, a dict or a JSON file, for one game."""
    options = {"tolerance": tolerance, "strict": strict, "time_limit": time_limit, "out": out}
    return _run(SavedAnswer(answer), options | {"games": [game]})


def audit_learner(
    learner: Callable[[DefenderSide, Oracle], Any] | str,
    *,
    epsilon: Number = DEFAULT_EPSILON,
    ties: TieRule = "adversarial",
    **options: Unpack[Options],
) -> Audit:
    """Audit `learner(side, oracle)`, which returns a coverage or an answer with one."""
    return _run(Learner(learner, to_fraction(epsilon, floats="decimal"), ties), dict(options))


def _run(subject: Subject, options: dict[str, Any]) -> Audit:
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        hint = "; it belongs in restrictions=Restrictions(...)"
        is_restriction = unknown[0] in Restrictions.__dataclass_fields__
        raise TypeError(f"unknown option {unknown[0]!r}{hint if is_restriction else ''}")
    given = []
    if not isinstance(options.get("games", 0), int):
        given, options["games"] = _labelled(options["games"]), 0
    folder = None if (out := options.pop("out", None)) is None else Path(out)
    jobs, seconds = options.pop("jobs", 1), options.pop("time_limit", DEFAULT_SECONDS)
    journal = folder and folder / "journal"
    settings = Settings(jobs, seconds, options.pop("scheduler", None), journal)
    return run_audit(subject, given, settings, folder, **options)


def _labelled(games: GameSource | Iterable[GameSource]) -> list[tuple[str, Game]]:
    listed = [games] if isinstance(games, Game | str | os.PathLike | dict) else games
    return [
        (
            os.fspath(game) if isinstance(game, str | os.PathLike) else f"game {number}",
            game if isinstance(game, Game) else load_game(game, floats="decimal"),
        )
        for number, game in enumerate(listed, 1)
    ]
