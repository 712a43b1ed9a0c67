"""`exact-ssg verify`."""

import click

from checks.cli.common import json_option, time_limit_option
from checks.cli.game_options import GameReader, game_options
from checks.cli.subcommand import Subcommand
from checks.verifier.batch import verify_all
from checks.verifier.deadline import MAX_SECONDS
from exact import DefenderSide, LeaderSide
from exact.formats.documents import (
    Document,
    defender_side_document,
    game_document,
    leader_side_document,
)


@click.command("verify", cls=Subcommand)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--game", metavar="GAME", help="Reject a certificate that is about any other game.")
@game_options
@time_limit_option(MAX_SECONDS, "Processor time for each certificate.")
@click.option("--quiet", is_flag=True, help="List only what is not valid, then the totals.")
@json_option
def command(
    files: tuple[str, ...],
    game: str | None,
    reader: GameReader,
    time_limit: float | None,
    quiet: bool,
    as_json: bool,
) -> None:
    """Re-check certificates with a small, independent checker.

    FILE is a certificate, - for standard input, or a folder. Its subfolders, links and hidden
    files are searched too. The output says what was proved, taken on trust and skipped.

    \b
    Examples:
      exact-ssg solve figure-1 --certificate optimum.json
      exact-ssg verify optimum.json --game figure-1
      exact-ssg verify certificates/ --json

    Exit codes: 0 all valid; 1 rejected; 2 unreadable, or nothing to check; 3 undecided.
    """
    if game is None:
        reader.refuse_options("goes with --game")
    expected = None if game is None else _expected(game, reader)
    form = "json" if as_json else "quiet" if quiet else "text"
    raise click.exceptions.Exit(verify_all(files, expected, time_limit, click.echo, form))


def _expected(source: str, reader: GameReader) -> Document:
    game = reader.game_or_side(source)
    if isinstance(game, LeaderSide):
        return leader_side_document(game)
    return defender_side_document(game) if isinstance(game, DefenderSide) else game_document(game)
