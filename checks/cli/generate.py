"""`exact-ssg generate`."""

import random
from pathlib import Path

import click

from checks.cli.common import emit_json, json_option, seed_option, target_range
from checks.cli.subcommand import Subcommand
from exact import generate, save_game
from exact.formats.documents import game_document
from exact.generators import FAMILIES
from exact.generators.models import MODELS, Model

_SIZES = ("targets", "types", "rows", "columns")


@click.command("generate", cls=Subcommand)
@click.option(
    "--model",
    type=click.Choice(MODELS),
    default="security",
    show_default=True,
    help="A security game or matrices, with one follower or with types (Bayesian).",
)
@click.option("--targets", type=target_range, metavar="N", help="A number (3), or a range: 2-5.")
@click.option("--types", type=target_range, metavar="N", help="The same, for the Bayesian models.")
@click.option("--rows", type=target_range, metavar="N", help="The same, for matrices.")
@click.option("--columns", type=target_range, metavar="N", help="The same, for matrices.")
@click.option("--whole-schedules", is_flag=True, help="Units may not run a part of a schedule.")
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
    model: Model,
    whole_schedules: bool,
    family: str | None,
    denominator: int,
    seed: int,
    out: Path | None,
    as_json: bool,
    **ranges: tuple[int, int] | None,
) -> None:
    """Print a seeded random game.

    \b
    Examples:
      exact-ssg generate --targets 5 --family odd-cycles --seed 7
      exact-ssg generate --family near-ties | exact-ssg solve -
      exact-ssg generate --model bayesian --types 4 --rows 5 --columns 5
    """
    rng = random.Random(seed)
    drawn = {name: rng.randint(*span) for name in _SIZES if (span := ranges[name])}
    game = generate(
        seed=seed,
        family=family,
        denominator=denominator,
        model=model,
        whole_schedules=whole_schedules,
        **drawn,
    )
    if out:
        save_game(game, out)
    if as_json or not out:
        emit_json(game_document(game))
