"""`exact-ssg learn`."""

import itertools
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import click

from checks.cli.common import (
    ExitCode,
    emit_json,
    json_option,
    positive_rational,
    seed_option,
    time_limit_option,
)
from checks.cli.game_options import GameReader, game_options
from checks.cli.status import status_line
from checks.cli.subcommand import Subcommand
from checks.external_attacker import ExternalAttacker
from checks.reports.learning import learned_document, learned_text
from exact import DefenderSide, Game, InputError, UndecidedError
from exact.formats.documents import defender_side_document, digest
from exact.learning.frugal.assumptions import Assumptions, InconsistentAnswers
from exact.learning.frugal.learner import DEFAULT_EPSILON, Learner
from exact.learning.oracle import Oracle, simulated_oracle
from exact.learning.result import Learned
from exact.learning.simulation import learn
from exact.model.precision import largest_denominator
from exact.solvers.tie_rules import TIE_RULES, TieRule

_Show = Callable[[str], None]


@dataclass(frozen=True)
class _Options:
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

    def __post_init__(self) -> None:
        if self.delta and self.delta >= 1:
            raise click.UsageError("--delta is a chance, so it must be below 1")
        if self.method == "paper":
            for name in ("exact", "transcript", "slope_ratio", "width"):
                if getattr(self, name):
                    raise click.UsageError(f"--{name.replace('_', '-')} goes with --method frugal")
        if self.exact and (self.epsilon or self.slope_ratio or self.width):
            raise click.UsageError("--exact takes no --epsilon, --slope-ratio or --width")
        if self.denominator and (self.slope_ratio or self.width):
            raise click.UsageError("--denominator replaces --slope-ratio and --width")
        needs_bound = self.attacker is not None and (self.exact or self.method == "paper")
        if needs_bound and not self.denominator:
            raise click.UsageError(
                f"with --attacker, {'--exact' if self.exact else '--method paper'} needs "
                "--denominator: for payoffs that are whole numbers up to 100, it is 100"
            )

    def assumptions(self, favourable_ties: bool) -> Assumptions:
        return Assumptions(
            slope_ratio=self.slope_ratio,
            width=self.width,
            denominator=self.denominator,
            favourable_ties=favourable_ties and self.denominator is not None,
        )


def _whole(text: str) -> int:
    number = positive_rational(text)
    if number.denominator != 1:
        raise InputError(f"{text} is not a whole number")
    return number.numerator


def _number(flag: str, metavar: str, text: str) -> Callable[[Any], Any]:
    return click.option(flag, type=positive_rational, metavar=metavar, help=text)


@click.command("learn", cls=Subcommand)
@click.argument("source", metavar="GAME")
@click.option(
    "--method",
    type=click.Choice(["frugal", "paper"]),
    default="frugal",
    show_default=True,
    help="paper is Algorithm 2: for 2 to 4 targets, in up to millions of queries.",
)
@_number("--epsilon", "E", "The loss allowed, in the defender's units.  [default: 1e-6]")
@_number("--delta", "D", "The chance of losing more, for --method paper.  [default: 0.05]")
@click.option("--exact", is_flag=True, help="Find the optimum itself, which lies on a tie.")
@click.option(
    "--ties",
    type=click.Choice(TIE_RULES),
    help="How the attacker breaks ties.  [default: paper if he is simulated, else unknown]",
)
@click.option("--attacker", metavar="COMMAND", help="Ask this shell command, one line each way.")
@time_limit_option(300, "For each answer of --attacker.")
@click.option(
    "--transcript",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Save the answers and the proof here, and resume from the answers already here.",
)
@click.option("--budget", type=click.IntRange(min=0), metavar="N", help="The most queries allowed.")
@_number("--slope-ratio", "K", "Assume his slopes are within this factor.  [default: 1000]")
@_number("--width", "W", "Assume an optimal target is attacked at this coverage.  [default: 1e-6]")
@click.option(
    "--denominator",
    type=_whole,
    metavar="A",
    help="Assume instead that his payoffs, scaled to [-1, 1], have denominators up to A.",
)
@seed_option
@game_options
@json_option
def command(source: str, reader: GameReader, as_json: bool, **given: Any) -> None:
    """Learn the optimal commitment from the attacker's answers alone.

    The attacker is simulated from GAME, unless --attacker names a real one. If he is
    simulated and no assumption is given, assumptions that hold are read from GAME.

    \b
    Examples:
      exact-ssg learn figure-1
      exact-ssg learn game.json --exact --transcript run.json && exact-ssg verify run.json
      exact-ssg learn defender.csv --resources 2 --attacker "python red_team.py"

    Exit codes: 0 learned; 1 no linear attacker gives the answers; 2 bad input; 3 undecided.
    """
    options = _Options(**given)
    game = (reader.game_or_side if options.attacker is None else reader.defender_side)(source)
    if options.attacker is None and not isinstance(game, Game):
        raise InputError(f"{source} has no attacker's payoffs to simulate: give --attacker COMMAND")
    if options.attacker is None:
        options = replace(options, ties=options.ties or "paper")
    elif options.method == "frugal" and isinstance(game, DefenderSide) and not options.transcript:
        run = digest({"game": defender_side_document(game), "attacker": options.attacker})
        options = replace(options, transcript=Path(f"exact-ssg-transcript-{run[:8]}.json"))
    try:
        with status_line() as show:
            learned = (_by_paper if options.method == "paper" else _frugally)(game, options, show)
    except InconsistentAnswers as failure:
        click.echo(f"failed: {failure}", err=True)
        if as_json:
            reason = {"reason": str(failure), "conflicting_queries": list(failure.queries)}
            emit_json({"format": "exact-ssg/inconsistent/1", "status": "failed", **reason})
        raise click.exceptions.Exit(ExitCode.FAILED) from None
    for warning in learned.warnings:
        click.echo(f"warning: {warning}", err=True)
    simulated = options.attacker is None
    if as_json:
        emit_json(
            learned_document(learned, options.ties if simulated else None, options.transcript)
        )
    else:
        derived = simulated and not (options.slope_ratio or options.width or options.denominator)
        click.echo(learned_text(learned, game.names, derived, options.transcript))


def _frugally(game: Game | DefenderSide, options: _Options, show: _Show) -> Learned:
    favourable = options.ties in ("paper", "strong")
    if isinstance(game, Game):
        stated = options.slope_ratio or options.width or options.denominator
        return learn(
            game,
            options.assumptions(favourable) if stated else None,
            epsilon=options.epsilon,
            exact=options.exact,
            ties=options.ties or "paper",
            transcript=options.transcript,
            budget=options.budget,
            progress=lambda queries: show(f"{queries:,} queries so far"),
        )
    with closing(ExternalAttacker(options.attacker or "", game, options.time_limit)) as attacker:
        learner = Learner(
            game,
            options.assumptions(favourable),
            epsilon=options.epsilon,
            exact=options.exact,
            transcript=options.transcript,
            budget=options.budget,
        )
        resumed = f"resuming after {learner.queries:,} answers; " if learner.queries else ""
        click.echo(f"{resumed}answers are saved in {options.transcript}", err=True)
        while question := learner.ask():
            learner.tell(attacker.answer(question.number, question.coverage, question.strategy))
            show(f"{learner.queries:,} queries so far")
    return learner.result()


def _by_paper(game: Game | DefenderSide, options: _Options, show: _Show) -> Learned:
    from checks.annealing import learn_by_annealing, premise_failure

    def run(oracle: Oracle, denominator: int) -> Learned:
        return learn_by_annealing(
            oracle,
            denominator=denominator,
            epsilon=options.epsilon or DEFAULT_EPSILON,
            delta=options.delta or Fraction(1, 20),
            seed=options.seed,
            progress=lambda at: show(f"{at.queries:,} queries; {at.stage} {at.done}/{at.total}"),
        )

    if isinstance(game, Game):
        least = largest_denominator([target.attacker for target in game.targets])
        if options.denominator and options.denominator < least:
            raise UndecidedError("the game breaks an assumption: its denominators are larger")
        if failure := premise_failure(game):
            raise UndecidedError(
                f"the game breaks the premise of Theorem 1: {failure}; try --method frugal"
            )
        oracle = simulated_oracle(game, ties=options.ties or "paper", budget=options.budget)
        return run(oracle, options.denominator or least)
    click.echo("--method paper saves no answers, and cannot resume", err=True)
    numbers = itertools.count(1)
    with closing(ExternalAttacker(options.attacker or "", game, options.time_limit)) as attacker:
        oracle = Oracle(
            game,
            lambda coverage: attacker.answer(next(numbers), coverage, oracle.strategy(coverage)),
            budget=options.budget,
        )
        return run(oracle, options.denominator or 1)
