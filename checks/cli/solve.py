"""`exact-ssg solve`."""

from functools import partial
from pathlib import Path
from typing import NoReturn

import click
from click.core import ParameterSource

from checks.cli.common import ExitCode, emit_json, json_option, time_limit_option
from checks.cli.game_options import GameReader, game_options
from checks.cli.status import status_line
from checks.cli.subcommand import Subcommand
from checks.processes.worker import call_with_limit, time_out_text
from checks.reports.text import (
    commitment_text,
    coverage_text,
    engine_text,
    strategy_text,
    with_decimal,
)
from exact import Commitment, Solution, UndecidedError, solve
from exact.deadline import Deadline, OutOfTimeError, TimeLimitError
from exact.files import write_result
from exact.formats.commitments import commitment_document, outcome_fields
from exact.formats.documents import Document, to_json
from exact.formats.solutions import solution_document
from exact.geometry.engines import engine
from exact.model.commitment import AnyGame, require_paper_model
from exact.rational import approximate, format_rational
from exact.solving import Method

_SECONDS_FOR_VERTICES = 60
_LEAST_SECONDS = 1e-3  # even with no time left, a solver gives bounds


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
    f"Give up after this long, reading and writing included (vertices: {_SECONDS_FOR_VERTICES} "
    "unless given). auto then prints proved bounds on the value, and any strategy that it has.",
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
    limit_source = click.get_current_context().get_parameter_source("time_limit")
    if method == "vertices" and limit_source is ParameterSource.DEFAULT:
        time_limit = _SECONDS_FOR_VERTICES
    deadline, best = Deadline(time_limit), None
    try:
        # Reading a large game, or writing out its answer, can take longer than solving it.
        with deadline.enforced():
            game = reader.any_game(source)
            seconds = time_limit and max(deadline.remaining, _LEAST_SECONDS)
            best = (_enumerated if method == "vertices" else _solved)(game, seconds)
            output = to_json(_document(best)) if as_json else _text(best)
            proof = to_json(best.certificate()) if certificate else ""
    except TimeLimitError as stop:
        _report_time_limit(stop, as_json)
    except OutOfTimeError:
        if best is None:
            raise UndecidedError("the time limit was reached before solving began") from None
        click.echo("note: the optimum was found, but there was no time to write it out", err=True)
        _report_time_limit(TimeLimitError(best.value, best.value), as_json)
    if certificate:
        write_result(certificate, proof)
    click.echo(output, nl=not as_json)


def _document(best: Solution | Commitment) -> Document:
    return solution_document(best) if isinstance(best, Solution) else commitment_document(best)


def _text(best: Solution | Commitment) -> str:
    if isinstance(best, Commitment):
        return f"value  {with_decimal(best.value)}\n{commitment_text(best)}"
    lines = [
        f"value           {with_decimal(best.value)}",
        f"attacker value  {with_decimal(best.attacker_value)}",
        f"attacked        {best.attacked}",
    ]
    if best.method == "vertices":
        lines.append(f"enumerated by   {engine_text(engine())}")
    lines += coverage_text(best.names, best.coverage), strategy_text(best.strategy)
    return "\n".join(lines)


def _solved(game: AnyGame, seconds: float | None) -> Solution | Commitment:
    with status_line() as show:
        return solve(
            game,
            time_limit=seconds,
            progress=lambda low, high: show(f"{approximate(low)} ≤ value ≤ {approximate(high)}"),
        )


def _report_time_limit(stop: TimeLimitError, as_json: bool) -> NoReturn:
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
    raise click.exceptions.Exit(ExitCode.UNDECIDED)


def _enumerated(game: AnyGame, seconds: float | None) -> Solution | Commitment:
    require_paper_model(game, "--method vertices")
    try:
        return call_with_limit(partial(solve, method="vertices"), game, seconds=seconds)
    except UndecidedError as error:
        # The worker's own message would name the time that was left, not the user's limit.
        cause = "the time limit was reached" if str(error) == time_out_text(seconds or 0) else error
        raise UndecidedError(f"{cause}; --method auto does not enumerate") from None
