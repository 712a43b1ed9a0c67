"""One run of `exact-ssg learn`: it picks the method, and connects the learner to an attacker."""

import itertools
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from checks.annealing import learn_by_annealing, premise_failure
from checks.external_attacker import ExternalAttacker
from exact import DefenderSide, Game, InputError, LeaderSide, NormalFormGame, UndecidedError
from exact.deadline import Deadline
from exact.formats.documents import Document, defender_side_document, digest, leader_side_document
from exact.formats.reading import GameOrSide
from exact.learning import (
    Assumptions,
    Learned,
    Learner,
    MatrixLearner,
    MatrixResult,
    Oracle,
    Question,
    learn,
    simulated_oracle,
)
from exact.learning.ask_and_tell import AskAndTell
from exact.learning.frugal.defender import Defender
from exact.learning.frugal.learner import DEFAULT_EPSILON
from exact.model.commitment import require_paper_model
from exact.model.normal_form import require_one_type
from exact.model.precision import largest_denominator
from exact.rational import approximate
from exact.solvers.tie_rules import TieRule

Say = Callable[[str], None]


@dataclass(frozen=True)
class LearningOptions:
    """The options of `exact-ssg learn`, under the same names. None is an option not given."""

    method: str
    epsilon: Fraction | None
    delta: Fraction | None
    exact: bool
    ties: TieRule | None
    seed: int
    attacker: str | None
    transcript: Path | None
    budget: int | None
    slope_ratio: Fraction | None
    width: Fraction | None
    denominator: int | None
    time_limit: float | None

    @property
    def simulated(self) -> bool:
        return self.attacker is None

    @property
    def tie_rule(self) -> TieRule | None:
        """None if it is unknown."""
        return self.ties or ("paper" if self.simulated else None)

    @property
    def goal(self) -> dict[str, Any]:
        """The arguments that say when a learner is to stop."""
        return {"epsilon": self.epsilon, "exact": self.exact, "budget": self.budget}

    def assumptions(self) -> Assumptions | None:
        """Those that the options state, if they state any."""
        if not (self.slope_ratio or self.width or self.denominator):
            return None
        return Assumptions(
            slope_ratio=self.slope_ratio,
            width=self.width,
            denominator=self.denominator,
            favourable_ties=bool(self.denominator) and self.tie_rule in ("paper", "strong"),
        )

    def transcript_for(self, side: Document) -> Path:
        """A real attacker's answers are always saved: by default, under a name for this run."""
        run = digest({"game": side, "attacker": self.attacker})
        return self.transcript or Path(f"exact-ssg-transcript-{run[:8]}.json")


class LearningRun(NamedTuple):
    """`ties` is a simulated attacker's rule. `read_from_game` is about the assumptions."""

    learned: Learned | MatrixResult
    ties: TieRule | None = None
    transcript: Path | None = None
    read_from_game: bool = False


def run_learning(
    game: GameOrSide, options: LearningOptions, *, progress: Say, note: Say
) -> LearningRun:
    """Simulate the attacker of a whole game, or ask `options.attacker` about the leader's side.

    `progress` gets a line after every query or so. `note` gets lines that must not be missed.
    """
    for flag in ("seed", "delta"):
        if getattr(options, flag) and options.method != "paper":
            note(f"note: --{flag} was not used: only --method paper takes one")
    if isinstance(game, NormalFormGame | LeaderSide):
        _require_matrix_options(game, options)
    else:
        require_paper_model(game, "learning")
        assert isinstance(game, Game | DefenderSide)
        if options.method == "paper":
            return _by_algorithm_2(game, options, progress, note)
    if isinstance(game, DefenderSide | LeaderSide):
        return _against_a_command(game, options, progress, note)
    stated = options.assumptions()
    ties = options.ties or ("paper" if isinstance(game, Game) else "strong")
    deadline = Deadline(options.time_limit)

    def watch(learner: AskAndTell[Any, Any]) -> None:
        deadline.check()
        progress(_progress_text(learner))

    with deadline.enforced():
        learned = learn(
            game, stated, ties=ties, transcript=options.transcript, watch=watch, **options.goal
        )
    return LearningRun(learned, ties, options.transcript, stated is None)


def _require_matrix_options(game: NormalFormGame | LeaderSide, options: LearningOptions) -> None:
    if isinstance(game, NormalFormGame):
        require_one_type(len(game.types))
    if options.method == "paper" or options.delta:
        raise InputError("--method paper is for security games, and so is its --delta")
    if not options.exact:
        raise InputError("a matrix game is learned exactly or not at all: give --exact")
    if options.ties == "paper":
        raise InputError("--ties paper is for security games: give strong or adversarial")


def _against_a_command(
    side: DefenderSide | LeaderSide, options: LearningOptions, progress: Say, note: Say
) -> LearningRun:
    learner: Learner | MatrixLearner
    if options.ties and not options.denominator:
        note("note: --ties was not used: a real attacker's rule helps only with --denominator")
    if options.ties == "adversarial" and isinstance(side, LeaderSide):
        note("note: --ties was not used: of a real follower, only --ties strong can be assumed")
    with _attacker(options, side) as attacker:
        if isinstance(side, DefenderSide):
            path = options.transcript_for(defender_side_document(side))
            learner = Learner(side, options.assumptions(), transcript=path, **options.goal)
        else:
            path = options.transcript_for(leader_side_document(side))
            learner = MatrixLearner(
                side,
                options.denominator or 0,
                favourable_ties=options.ties == "strong",
                transcript=path,
                budget=options.budget,
            )
        resumed = f"resuming after {learner.queries:,} answers; " if learner.queries else ""
        note(f"{resumed}answers are saved in {path}")
        while question := learner.ask():
            learner.tell(attacker.answer(question))
            progress(_progress_text(learner))
    return LearningRun(learner.result(), transcript=path)


def _attacker(
    options: LearningOptions, side: DefenderSide | LeaderSide
) -> closing[ExternalAttacker]:
    names = side.names if isinstance(side, DefenderSide) else side.actions
    kind = "a target" if isinstance(side, DefenderSide) else "an action"
    return closing(ExternalAttacker(options.attacker or "", names, options.time_limit, kind))


def _progress_text(learner: AskAndTell[Any, Any]) -> str:
    gap = "" if learner.gap is None else f"; within {approximate(learner.gap, 2)} of the optimum"
    return f"{learner.queries:,} queries so far{gap}"


def _by_algorithm_2(
    game: Game | DefenderSide, options: LearningOptions, progress: Say, note: Say
) -> LearningRun:
    def run(oracle: Oracle, denominator: int) -> Learned:
        return learn_by_annealing(
            oracle,
            denominator=denominator,
            epsilon=options.epsilon or DEFAULT_EPSILON,
            delta=options.delta or Fraction(1, 20),
            seed=options.seed,
            progress=lambda p: progress(f"{p.queries:,} queries; {p.stage} {p.done}/{p.total}"),
        )

    if isinstance(game, Game):
        if options.time_limit:
            note("note: --time-limit was not used: --budget limits a simulated --method paper")
        least = largest_denominator([target.attacker for target in game.targets])
        if options.denominator and options.denominator < least:
            raise UndecidedError("the game breaks an assumption: its denominators are larger")
        if failure := premise_failure(game):
            raise UndecidedError(
                f"the game breaks the premise of Theorem 1: {failure}; try --method frugal"
            )
        oracle = simulated_oracle(game, ties=options.ties or "paper", budget=options.budget)
        return LearningRun(run(oracle, options.denominator or least), options.tie_rule)
    numbers, defender = itertools.count(1), Defender(game)
    with _attacker(options, game) as attacker:
        note("--method paper saves no answers, and cannot resume")
        oracle = Oracle(
            game,
            lambda coverage: attacker.answer(Question(next(numbers), coverage, defender)),
            budget=options.budget,
        )
        return LearningRun(run(oracle, options.denominator or 1))
