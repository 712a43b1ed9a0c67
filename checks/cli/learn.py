"""`exact-ssg learn`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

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
from checks.learning import LearningOptions, run_learning
from checks.reports.learning import learned_document, learned_text
from exact import DefenderSide, InputError, LeaderSide
from exact.learning.frugal.assumptions import InconsistentAnswers
from exact.solvers.tie_rules import TIE_RULES


def _check_flags(options: LearningOptions) -> None:
    if options.delta and options.delta >= 1:
        raise click.UsageError("--delta is a chance, so it must be below 1")
    if options.method == "paper":
        for name in ("exact", "transcript", "slope_ratio", "width"):
            if getattr(options, name):
                raise click.UsageError(f"--{name.replace('_', '-')} goes with --method frugal")
    if options.exact and (options.epsilon or options.slope_ratio or options.width):
        raise click.UsageError("--exact takes no --epsilon, --slope-ratio or --width")
    if options.denominator and (options.slope_ratio or options.width):
        raise click.UsageError("--denominator replaces --slope-ratio and --width")
    needs_bound = not options.simulated and (options.exact or options.method == "paper")
    if needs_bound and not options.denominator:
        raise click.UsageError(
            f"with --attacker, {'--exact' if options.exact else '--method paper'} needs "
            "--denominator: for payoffs that are whole numbers up to 100, it is 100"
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
    help="How the attacker breaks ties.  "
    "[default: unknown; if he is simulated, paper, or strong in a matrix game]",
)
@click.option("--attacker", metavar="COMMAND", help="Ask this shell command, one line each way.")
@time_limit_option(
    300, "For each answer of --attacker. If given, also for the whole of a simulated run."
)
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
    help="Assume instead that his payoffs, scaled to [-1, 1], have denominators up to A. "
    "In a matrix game: a common denominator up to A.",
)
@seed_option
@game_options
@json_option
def command(source: str, reader: GameReader, as_json: bool, **given: Any) -> None:
    """Learn the optimal commitment from the attacker's answers alone.

    The attacker is simulated from GAME, unless --attacker names a real one. If he is
    simulated and no assumption is given, assumptions that hold are read from GAME.
    A matrix game with one type of follower needs --exact.

    \b
    Examples:
      exact-ssg learn figure-1
      exact-ssg learn game.json --exact --transcript run.json && exact-ssg verify run.json
      exact-ssg learn defender.csv --resources 2 --attacker "python red_team.py"
      exact-ssg learn matrix.json --exact --denominator 100 --attacker "python rival.py"

    Exit codes: 0 learned; 1 no linear attacker gives the answers; 2 bad input; 3 undecided.
    """
    limit_source = click.get_current_context().get_parameter_source("time_limit")
    if given["attacker"] is None and limit_source is ParameterSource.DEFAULT:
        given["time_limit"] = None
    options = LearningOptions(**given)
    _check_flags(options)
    game = (reader.game_or_side if options.simulated else reader.side)(source)
    if options.simulated and isinstance(game, DefenderSide | LeaderSide):
        raise InputError(f"{source} has no attacker's payoffs to simulate: give --attacker COMMAND")
    try:
        with status_line() as show:
            run = run_learning(game, options, progress=show, note=partial(click.echo, err=True))
    except InconsistentAnswers as failure:
        click.echo(f"failed: {failure}", err=True)
        if as_json:
            reason = {"reason": str(failure), "conflicting_queries": list(failure.queries)}
            emit_json({"format": "exact-ssg/inconsistent/1", "status": "failed", **reason})
        raise click.exceptions.Exit(ExitCode.FAILED) from None
    for warning in run.learned.warnings:
        click.echo(f"warning: {warning}", err=True)
    if as_json:
        emit_json(learned_document(run))
    else:
        click.echo(learned_text(run, game))
