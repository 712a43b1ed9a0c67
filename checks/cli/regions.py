"""`exact-ssg regions`."""

import click

from checks.cli.common import emit_json, json_option, resources_option
from checks.reports.text import halfspace_text, point_text
from exact import Game, Precision, Region, load_game, region
from exact.formats.documents import Document, halfspace_document
from exact.rational import format_rational, format_vector, readable


@click.command("regions")
@click.argument("source", metavar="GAME")
@click.option("--k", type=click.IntRange(min=0), help="The restricted region R^k instead of P.")
@click.option("--target", metavar="NAME", help="Only where this target is a best response.")
@resources_option
@json_option
def command(
    source: str, k: int | None, target: str | None, resources: int | None, as_json: bool
) -> None:
    """List the vertices and half-spaces of P, P_t, R^k or R_t^k.

    Regions are closed: each includes its ties, whoever wins them.

    \b
    Examples:
      exact-ssg regions figure-1
      exact-ssg regions figure-1 --k 1 --target t2 --json
    """
    game = load_game(source, resources=resources)
    found = region(game, k=k, target=target)
    if as_json:
        emit_json(_document(game, found))
    else:
        click.echo(_text(game, found))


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
        "vertices": [format_vector(vertex) for vertex in found.vertices],
        "halfspaces": [halfspace_document(halfspace) for halfspace in found.halfspaces],
    }


def _text(game: Game, found: Region) -> str:
    precision = Precision.of(game)
    lines = [
        f"a = {readable(precision.a)}, L ≈ {precision.length:.4g}, γ = {readable(found.gamma)}"
    ]
    if not found.vertices:
        return "\n".join([f"{found.label} is empty", *lines])
    return "\n".join(
        [
            f"{found.label} (closed) has dimension {found.dimension}",
            *lines,
            f"half-spaces ({len(found.halfspaces)})",
            *(f"  {halfspace_text(halfspace, game.names)}" for halfspace in found.halfspaces),
            f"vertices ({len(found.vertices)})",
            *(f"  {point_text(vertex)}" for vertex in found.vertices),
        ]
    )
