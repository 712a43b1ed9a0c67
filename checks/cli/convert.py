"""`exact-ssg convert`."""

import sys

import click

from checks.cli.common import emit_json, json_option
from checks.cli.game_options import GameReader, game_options
from checks.cli.subcommand import Subcommand
from exact.files import write_atomically
from exact.formats.documents import game_document
from exact.formats.saving import FORMATS, format_of, game_bytes, what_is_lost


@click.command("convert", cls=Subcommand)
@click.argument("source", metavar="GAME")
@click.argument("output", required=False)
@click.option(
    "--to",
    "--format",
    "kind",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="By default OUTPUT's suffix decides, else JSON.",
)
@click.option("--out", metavar="FILE", help="The same as OUTPUT.")
@game_options
@json_option
def command(
    source: str,
    output: str | None,
    kind: str | None,
    out: str | None,
    reader: GameReader,
    as_json: bool,
) -> None:
    """Write a game as JSON, CSV, an .xlsx workbook or Gambit's .nfg.

    GAME is in any of these formats. Without OUTPUT the result is printed, which also shows
    exactly how a file was read. JSON and .xlsx hold any game, whole.

    \b
    Examples:
      exact-ssg convert targets.xlsx --resources 2
      exact-ssg convert targets.csv game.json --resources 2
      exact-ssg convert subsets-matter patrols.xlsx
      exact-ssg convert figure-1 --to nfg
    """
    if output is not None and out is not None:
        raise click.UsageError("give OUTPUT or --out, not both")
    path = out if output is None else output
    path = None if path == "-" else path
    kind = _chosen_format(kind, path)
    if as_json and path is None and kind != "json":
        raise click.UsageError(f"--json and --to {kind} both want standard output: give OUTPUT")
    if kind == "xlsx" and path is None and sys.stdout.isatty():
        raise click.UsageError("a workbook is not text: give OUTPUT")
    game = reader.any_game(source)
    content = game_bytes(game, kind)
    if path is None:
        click.echo(content, nl=False)  # UTF-8, whatever the terminal's code page
    else:
        write_atomically(path, content)
        if as_json:
            emit_json(game_document(game))
    if lost := what_is_lost(game, kind):
        click.echo(f"note: {lost}", err=True)


def _chosen_format(kind: str | None, path: str | None) -> str:
    promised = None if path is None else format_of(path)
    if kind and promised and kind != promised:
        raise click.UsageError(f"--to {kind} does not match the name {path}")
    return kind or promised or "json"
