"""The audit as Python calls."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict, Unpack

from checks.audit.games.restrictions import Model, Restrictions
from checks.audit.judging.tolerance import DEFAULT_TOLERANCE
from checks.audit.results import Audit
from checks.audit.running import DEFAULT_SECONDS, run_audit
from checks.audit.subjects.choice import choose_subject
from checks.audit.subjects.learners import DEFAULT_EPSILON, Learner
from checks.audit.subjects.solvers import SavedAnswer, Subject
from checks.campaign import Settings
from exact import DefenderSide, InputError, UndecidedError, load_game
from exact.formats.documents import Document
from exact.formats.sources import Source
from exact.learning.oracle import Oracle
from exact.model.commitment import AnyGame
from exact.rational import Number, to_fraction
from exact.solvers.tie_rules import TieRule

GameSource = AnyGame | str | os.PathLike[str] | Document
Solver = Callable[[Document], Any] | str


class Options(TypedDict, total=False):
    """The command's options. `games` is how many to make, or the games themselves."""

    games: int | GameSource | Iterable[GameSource]
    seed: int
    restrictions: Restrictions
    model: Model
    whole_schedules: bool
    matrices: bool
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
    """Run a solver on games built to break it, and judge every answer in exact arithmetic.

    Parameters
    ----------
    solver : callable or str
        A function from a game, as a dict of floats, to an answer; or its "MODULE:FUNCTION".
    command : str
        Instead, a shell command that reads a game and prints an answer, both as JSON.
    **options
        Those of `exact-ssg audit`, all optional:

        - `games`: how many to make (200), or the games themselves, in any form of `load_game`.
        - `model`, `whole_schedules`, `matrices`: what the solver takes. See `Restrictions`.
        - `restrictions`: a `Restrictions`. `skip`: the probes to leave out. `seed`: 0.
        - `tolerance`: the relative error allowed (1e-6). `strict`: every finding fails.
        - `shrink`: the smaller games to try (300). `time_limit`: seconds a game (5).
        - `jobs`, `scheduler`: where to run.
        - `out`: a folder for findings and for resuming. Without it, nothing is written.
        - `unchanged`: resume even where a change to the solver could not be seen.

    Returns
    -------
    Audit

    Raises
    ------
    InputError
        If the solver cannot be started, or a game or an option's value is not valid.
    TypeError
        If an option is unknown.

    Examples
    --------
    >>> def uniform(game):
    ...     return [1 / len(game["leader"])] * len(game["leader"])
    >>> result = audit(uniform, model="normal-form", games=1, shrink=0)
    >>> result.passed, result.findings[0].kind
    (False, 'suboptimal')
    """
    if (solver is None) == (command is None):
        raise InputError("give either a solver or a command")
    return _run(choose_subject(solver, command, None, None), dict(options))


def assert_correct(
    solver: Solver | None = None, *, command: str | None = None, **options: Unpack[Options]
) -> None:
    """`audit`, as one line of a test.

    Parameters
    ----------
    solver, command, **options
        As for `audit`.

    Raises
    ------
    AssertionError
        If the audit fails. The message has each failure, and the call that replays it.
    UndecidedError
        If nothing failed, but the truth for some game could not be computed.

    Examples
    --------
    >>> assert_correct(lambda game: [1 / 3, 2 / 3], games="figure-1")
    """
    __tracebackhide__ = True
    result = audit(solver, command=command, **options)
    if result.failures:
        heading = f"the audit of {result.games:,} games failed"
        advice = [result.advice] if result.advice else []
        raise AssertionError("\n\n".join([heading, *advice, *map(str, result.failures)]))
    if not result.passed:
        raise UndecidedError(f"a game was not decided: {result.document['undecided'][0]['reason']}")


def audit_answer(
    game: GameSource,
    answer: Source | Document | Sequence[Any],
    *,
    tolerance: Number = DEFAULT_TOLERANCE,
    strict: bool = False,
    time_limit: float | None = None,
    out: str | os.PathLike[str] | None = None,
    whole_schedules: bool = False,
    matrices: bool = False,
) -> Audit:
    """Judge one answer for one game. Both are read as written: 0.1 is 1/10.

    Parameters
    ----------
    game : game, path, name or dict
        Of any model.
    answer : dict, list or path
        What a solver would return, or a JSON file that holds it.
    tolerance, strict, out, whole_schedules, matrices
        As for `audit`.
    time_limit : float, optional
        Seconds for computing the truth.

    Returns
    -------
    Audit

    Raises
    ------
    InputError
        If the game or the answer's file cannot be read.

    Examples
    --------
    >>> audit_answer("figure-1", {"coverage": [1 / 3, 2 / 3], "value": 0}).findings[0].kind
    'wrong-value'
    """
    options = {"tolerance": tolerance, "strict": strict, "time_limit": time_limit, "out": out}
    form = {"whole_schedules": whole_schedules, "matrices": matrices}
    return _run(SavedAnswer(answer), {**options, **form, "games": [game]})


def audit_learner(
    learner: Callable[[DefenderSide, Oracle], Any] | str,
    *,
    epsilon: Number = DEFAULT_EPSILON,
    ties: TieRule = "adversarial",
    **options: Unpack[Options],
) -> Audit:
    """Run a learner against simulated attackers, and score what it asks and what it earns.

    Parameters
    ----------
    learner : callable or str
        `learner(side, oracle)` returns a coverage, or an answer with one.
    epsilon : number
        What it may lose, as a share of the spread of the defender's payoffs.
    ties : {"adversarial", "strong", "paper"}
        How the attacker breaks ties.
    **options
        As for `audit`, with 50 games by default. The model must be the paper's.

    Returns
    -------
    Audit

    Raises
    ------
    InputError
        If the learner cannot be started, or a game or an option's value is not valid.

    Examples
    --------
    >>> audit_learner(lambda side, oracle: [0.333, 0.667], games="figure-1").passed
    True
    """
    return _run(Learner(learner, to_fraction(epsilon, floats="decimal"), ties), dict(options))


def _run(subject: Subject, options: dict[str, Any]) -> Audit:
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        hint = "; it belongs in restrictions=Restrictions(...)"
        is_restriction = unknown[0] in Restrictions.__dataclass_fields__
        raise TypeError(f"unknown option {unknown[0]!r}{hint if is_restriction else ''}")
    form = {k: options.pop(k) for k in ("model", "whole_schedules", "matrices") if k in options}
    options["restrictions"] = replace(options.get("restrictions") or Restrictions(), **form)
    given = []
    if not isinstance(options.get("games", 0), int):
        given, options["games"] = _labelled(options["games"]), 0
    folder = None if (out := options.pop("out", None)) is None else Path(out)
    jobs, seconds = options.pop("jobs", 1), options.pop("time_limit", DEFAULT_SECONDS)
    journal = folder and folder / "journal"
    settings = Settings(jobs, seconds, options.pop("scheduler", None), journal)
    return run_audit(subject, given, settings, folder, **options)


def _labelled(games: GameSource | Iterable[GameSource]) -> list[tuple[str, AnyGame]]:
    listed = [games] if isinstance(games, AnyGame | str | os.PathLike | dict) else games
    return [
        (
            os.fspath(game) if isinstance(game, str | os.PathLike) else f"game {number}",
            game if isinstance(game, AnyGame) else load_game(game, floats="decimal"),
        )
        for number, game in enumerate(listed, 1)
    ]
