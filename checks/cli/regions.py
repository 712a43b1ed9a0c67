"""`exact-ssg regions`."""

from pathlib import Path

import click

from checks.cli.common import emit_json, json_option, time_limit_option
from checks.cli.game_options import GameReader, game_options
from checks.cli.subcommand import Subcommand
from checks.processes.worker import call_with_limit
from checks.reports.pictures.canvas import render
from checks.reports.pictures.regions import regions_figure
from checks.reports.pictures.scene import Scene
from checks.reports.text import engine_text, halfspace_text
from exact import Game, InputError, Precision, Region, region
from exact.files import write_result
from exact.formats.cdd import ext_text, ine_text, overflow_warning
from exact.formats.documents import Document, halfspace_document
from exact.rational import format_rational, format_vector, point_text, readable

_CDD_FORMATS = {"ine": ine_text, "ext": ext_text}
_PICTURE_FORMATS = ("png", "svg", "pdf")


@click.command("regions", cls=Subcommand)
@click.argument("source", metavar="GAME")
@click.option(
    "--k", type=click.IntRange(min=0), metavar="K", help="The restricted region R^k instead of P."
)
@click.option("--target", metavar="NAME", help="Only where this target is a best response.")
@click.option(
    "--format",
    "cdd_format",
    type=click.Choice(list(_CDD_FORMATS)),
    help="Print the half-spaces (ine) or the vertices (ext) for cddlib or lrs.",
)
@click.option(
    "--plot",
    type=click.Path(dir_okay=False, readable=False, path_type=Path),
    metavar="FILE",
    help="Draw the regions of up to three targets, as .png, .svg or .pdf.",
)
@time_limit_option(60, "Give up after this long.")
@game_options
@json_option
def command(
    source: str,
    k: int | None,
    target: str | None,
    cdd_format: str | None,
    plot: Path | None,
    time_limit: float | None,
    reader: GameReader,
    as_json: bool,
) -> None:
    """List the vertices and half-spaces of P, P_t, R^k or R_t^k.

    P holds the coverage vectors that the defender can implement, R^k lies k steps of γ inside
    it, and P_t and R_t^k are their parts where target t is a best response. Regions are
    closed: each includes its ties, whoever wins them.

    cddlib lists the vertices where it is installed; EXACT_SSG_ENGINE=builtin picks our own code.

    \b
    Examples:
      exact-ssg regions figure-1
      exact-ssg regions figure-1 --k 1 --target t2 --json
      exact-ssg regions figure-1 --format ine > p.ine
      exact-ssg regions figure-1 --plot regions.png
    """
    if cdd_format and as_json:
        raise InputError("--format and --json both choose the output; give one")
    picture_format = plot.suffix.lower().lstrip(".") if plot else None
    if plot and picture_format not in _PICTURE_FORMATS:
        raise InputError(f"--plot {plot}: the name must end in .png, .svg or .pdf")
    game = reader.game(source)
    if plot and len(game.targets) > 3:
        raise InputError(
            f"--plot draws up to three targets, and this game has {len(game.targets):,}"
        )
    found, picture = call_with_limit(_work, game, k, target, picture_format, seconds=time_limit)
    if plot:
        write_result(plot, picture)
    if as_json:
        emit_json(_document(game, found))
    elif cdd_format:
        text = _CDD_FORMATS[cdd_format](found)
        if warning := overflow_warning(text):
            click.echo(f"warning: {warning}", err=True)
        click.echo(text, nl=False)
    else:
        click.echo(_text(game, found))


def _work(
    game: Game, k: int | None, target: str | None, picture_format: str | None
) -> tuple[Region, bytes]:
    found = region(game, k=k, target=target)
    if picture_format is None:
        return found, b""
    return found, render(picture_format, regions_figure, Scene(game, k=k, target=target))


def _document(game: Game, found: Region) -> Document:
    precision = Precision.of(game)
    return {
        "format": "exact-ssg/region/1",
        "k": found.k,
        "target": found.target,
        "a": format_rational(precision.a),
        "two_to_the_length": format_rational(precision.two_to_the_length),
        "gamma": format_rational(found.gamma),
        "dimension": found.dimension,
        "engine": found.engine,
        "vertices": [format_vector(vertex) for vertex in found.vertices],
        "halfspaces": [halfspace_document(halfspace) for halfspace in found.halfspaces],
    }


def _text(game: Game, found: Region) -> str:
    precision = Precision.of(game)
    shape = f"(closed) has dimension {found.dimension}" if found.vertices else "is empty"
    lines = [
        f"{found.label} {shape}",
        f"a = {readable(precision.a)}, L ≈ {precision.length:.4g}, γ = {readable(found.gamma)}",
        f"enumerated by {engine_text(found.engine)}",
    ]
    if found.vertices:
        lines.append(f"half-spaces ({len(found.halfspaces)})")
        lines += (f"  {halfspace_text(halfspace, game.names)}" for halfspace in found.halfspaces)
        lines.append(f"vertices ({len(found.vertices)})")
        lines += (f"  {point_text(vertex)}" for vertex in found.vertices)
    return "\n".join(lines)
