"""`exact-ssg solve`."""

from functools import partial
from pathlib import Path

import click
from click.core import ParameterSource

from checks.cli.common import ExitCode, emit_json, json_option, time_limit_option
from checks.cli.game_options import GameReader, game_options
from checks.cli.status import status_line
from checks.cli.subcommand import Subcommand
from checks.processes.worker import call_with_limit
from checks.reports.text import (
    commitment_text,
    coverage_text,
    engine_text,
    strategy_text,
    with_decimal,
)
from exact import Commitment, Solution, UndecidedError, solve
from exact.deadline import TimeLimitError
from exact.files import write_result
from exact.formats.commitments import commitment_document, outcome_fields
from exact.formats.documents import to_json
from exact.formats.solutions import solution_document
from exact.geometry.engines import engine
from exact.model.commitment import AnyGame, require_paper_model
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
    help="vertices is the ground truth for small games of the paper's model, by enumeration.",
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
    "auto then prints proved bounds on the value, and any strategy that it has.",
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
    """Find the leader's optimal commitment, exactly.

    GAME is a security game or a game in normal form, with one follower or with several types.

    \b
    Examples:
      exact-ssg solve figure-1
      exact-ssg solve targets.csv --resources 2 --json
      exact-ssg solve game.nfg --certificate optimum.json --time-limit 60
    """
    game = reader.any_game(source)
    try:
        best = _enumerated(game, time_limit) if method == "vertices" else _solved(game, time_limit)
    except TimeLimitError as stop:
        _report_time_limit(stop, as_json)
        raise click.exceptions.Exit(ExitCode.UNDECIDED) from None
    if certificate:
        write_result(certificate, to_json(best.certificate()))
    if as_json:
        emit_json(
            solution_document(best) if isinstance(best, Solution) else commitment_document(best)
        )
    elif isinstance(best, Commitment):
        click.echo(f"value  {with_decimal(best.value)}\n{commitment_text(best)}")
    else:
        click.echo(f"value           {with_decimal(best.value)}")
        click.echo(f"attacker value  {with_decimal(best.attacker_value)}")
        click.echo(f"attacked        {best.attacked}")
        if method == "vertices":
            click.echo(f"enumerated by   {engine_text(engine())}")
        click.echo(coverage_text(best.names, best.coverage))
        click.echo(strategy_text(best.strategy))


def _solved(game: AnyGame, time_limit: float | None) -> Solution | Commitment:
    with status_line() as show:
        return solve(
            game,
            time_limit=time_limit,
            progress=lambda low, high: show(f"{approximate(low)} ≤ value ≤ {approximate(high)}"),
        )


def _report_time_limit(stop: TimeLimitError, as_json: bool) -> None:
    click.echo(f"undecided: {stop}", err=True)
    if as_json:
        emit_json(
            {
                "format": "exact-ssg/undecided/1",
                "status": "undecided",
                "reason": str(stop),
                "lower": format_rational(stop.lower),
                "upper": format_rational(stop.upper),
                **({"best": outcome_fields(stop.best)} if stop.best else {}),
            }
        )
    elif stop.best:
        click.echo("The best strategy found, which is not proved optimal:")
        click.echo(f"earns  {with_decimal(stop.lower)}\n{commitment_text(stop.best)}")


def _enumerated(game: AnyGame, time_limit: float | None) -> Solution | Commitment:
    require_paper_model(game, "--method vertices")
    if click.get_current_context().get_parameter_source("time_limit") is ParameterSource.DEFAULT:
        time_limit = _SECONDS_FOR_VERTICES
    try:
        return call_with_limit(partial(solve, method="vertices"), game, seconds=time_limit)
    except UndecidedError as error:
        raise UndecidedError(f"{error}; --method auto does not enumerate") from None
