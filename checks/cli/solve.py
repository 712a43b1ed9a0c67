"""`exact-ssg solve`."""

from functools import partial
from pathlib import Path

import click
from click.core import ParameterSource

from checks.cli.common import ExitCode, emit_json, json_option, time_limit_option
from checks.cli.game_options import GameReader, game_options
from checks.cli.status import status_line
from checks.cli.subcommand import Subcommand
from checks.reports.text import coverage_text, engine_text, strategy_text, with_decimal
from exact import Game, Solution, UndecidedError, solve
from exact.deadline import TimeLimitError
from exact.files import write_result
from exact.formats.documents import to_json
from exact.formats.solutions import solution_document
from exact.geometry.engines import engine
from exact.rational import approximate, format_rational
from exact.solving import Method

_SECONDS_FOR_VERTICES = 60


@click.command("solve", cls=Subcommand)
@click.argument("source", metavar="GAME")
@click.option(
    "--method",
    type=click.Choice(["auto", "vertices"]),
    default="auto",
    show_default=True,
    help="vertices is the ground truth for small games: one LP a target, by enumeration.",
)
@click.option(
    "--certificate",
    type=click.Path(dir_okay=False, readable=False, path_type=Path),
    metavar="FILE",
    help="Write a proof of optimality, for `exact-ssg verify`.",
)
@time_limit_option(
    600,
    f"Give up after this long (vertices: {_SECONDS_FOR_VERTICES} unless given). "
    "auto then prints proved bounds on the value.",
)
@game_options
@json_option
def command(
    source: str,
    method: Method,
    certificate: Path | None,
    time_limit: float | None,
    reader: GameReader,
    as_json: bool,
) -> None:
    """Find the defender's optimal commitment, exactly.

    \b
    Examples:
      exact-ssg solve figure-1
      exact-ssg solve targets.csv --resources 2 --json
      exact-ssg solve game.json --certificate optimum.json --time-limit 60
    """
    game = reader.game(source)
    if method == "vertices":
        solution = _enumerated(game, time_limit)
    else:
        solution = _solved(game, time_limit, as_json)
    if certificate:
        write_result(certificate, to_json(solution.certificate()))
    if as_json:
        emit_json(solution_document(solution))
        return
    click.echo(f"value           {with_decimal(solution.value)}")
    click.echo(f"attacker value  {with_decimal(solution.attacker_value)}")
    click.echo(f"attacked        {solution.attacked}")
    if method == "vertices":
        click.echo(f"enumerated by   {engine_text(engine())}")
    click.echo(coverage_text(solution.names, solution.coverage))
    click.echo(strategy_text(solution.strategy))


def _solved(game: Game, time_limit: float | None, as_json: bool) -> Solution:
    try:
        with status_line() as show:
            return solve(
                game,
                time_limit=time_limit,
                progress=lambda low, high: show(
                    f"{approximate(low)} ≤ value ≤ {approximate(high)}"
                ),
            )
    except TimeLimitError as stop:
        if not as_json:
            raise
        click.echo(f"undecided: {stop}", err=True)
        emit_json(
            {
                "format": "exact-ssg/undecided/1",
                "status": "undecided",
                "reason": str(stop),
                "lower": format_rational(stop.lower),
                "upper": format_rational(stop.upper),
            }
        )
        raise click.exceptions.Exit(ExitCode.UNDECIDED) from None


def _enumerated(game: Game, time_limit: float | None) -> Solution:
    from checks.processes.worker import call_with_limit

    if click.get_current_context().get_parameter_source("time_limit") is ParameterSource.DEFAULT:
        time_limit = _SECONDS_FOR_VERTICES
    try:
        return call_with_limit(partial(solve, method="vertices"), game, seconds=time_limit)
    except UndecidedError as error:
        raise UndecidedError(f"{error}; --method auto does not enumerate") from None
