"""`exact-ssg generate`."""

import random
from pathlib import Path

import click

from checks.cli.common import emit_json, json_option, seed_option, target_range
from checks.cli.subcommand import Subcommand
from exact import generate, save_game
from exact.formats.documents import game_document
from exact.generators import FAMILIES


@click.command("generate", cls=Subcommand)
@click.option(
    "--targets", type=target_range, default="3", metavar="N", help="A number, or a range: 2-5."
)
@click.option("--family", type=click.Choice(FAMILIES), help="By default the seed picks one.")
@click.option(
    "--denominator",
    type=click.IntRange(min=1),
    default=8,
    show_default=True,
    help="The finest grid of payoffs, in the families that use one.",
)
@seed_option
@click.option("--out", type=click.Path(path_type=Path), help="Save the game to this file.")
@json_option
def command(
    targets: tuple[int, int],
    family: str | None,
    denominator: int,
    seed: int,
    out: Path | None,
    as_json: bool,
) -> None:
    """Print a seeded random game.

    \b
    Examples:
      exact-ssg generate --targets 5 --family odd-cycles --seed 7
      exact-ssg generate --family near-ties | exact-ssg solve -
    """
    size = random.Random(seed).randint(*targets)
    game = generate(size, seed=seed, family=family, denominator=denominator)
    if out:
        save_game(game, out)
    if as_json or not out:
        emit_json(game_document(game))
