"""`exact-ssg examples`."""

import os
from pathlib import Path

import click

from checks.cli.common import emit_json, json_option
from checks.cli.subcommand import Subcommand
from checks.examples import Example, find_example, shipped_examples
from exact import InputError
from exact.files import is_stream, write_atomically
from exact.formats.documents import Document

_FORMAT = "exact-ssg/examples/1"


@click.command("examples", cls=Subcommand)
@click.argument("name", required=False)
@click.argument("output", required=False)
@click.option("--out", metavar="FILE", help="The same as OUTPUT.")
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
@json_option
def command(
    name: str | None, output: str | None, out: str | None, force: bool, as_json: bool
) -> None:
    """List the shipped games and solvers, or copy one for you to edit.

    NAME is copied to the file OUTPUT, or else into the working folder. With - it is printed.

    \b
    Examples:
      exact-ssg examples
      exact-ssg examples origami
      exact-ssg examples multiple_lps my_solver.py
      exact-ssg examples figure-1 -
    """
    if output is not None and out is not None:
        raise click.UsageError("give OUTPUT or --out, not both")
    destination = out if output is None else output
    if name is None:
        if destination is not None or force:
            raise click.UsageError("--out and --force need the NAME of an example")
        _list(as_json)
        return
    example = find_example(name)
    if destination != "-":
        _copy(example, Path(destination or example.path.name), force, as_json)
    elif as_json:
        emit_json({"format": _FORMAT, **_entry(example), "text": example.text()})
    else:
        click.echo(example.text().encode(), nl=False)  # UTF-8, whatever the terminal's code page


def _list(as_json: bool) -> None:
    examples = shipped_examples()
    games, solvers = ([e for e in examples if e.kind == kind] for kind in ("game", "solver"))
    if as_json:
        listed = {"games": list(map(_entry, games)), "solvers": list(map(_entry, solvers))}
        emit_json({"format": _FORMAT, **listed})
        return
    width = max(len(example.name) for example in examples)
    for title, group in (
        ("Games. Give a name wherever a command takes GAME: exact-ssg solve figure-1", games),
        ("\nSolvers. Copy one to a file, to audit and edit: exact-ssg examples origami", solvers),
    ):
        click.echo("\n".join([title, *(f"  {e.name:<{width}}  {e.description}" for e in group)]))


def _copy(example: Example, path: Path, force: bool, as_json: bool) -> None:
    suffix = example.path.suffix
    if os.path.isdir(path):
        path /= example.path.name
    if not is_stream(path):
        if path.suffix != suffix:
            advice = "; `exact-ssg convert` writes other formats" * (example.kind == "game")
            raise InputError(f"{path}: a {example.kind}'s name must end in {suffix}{advice}")
        if os.path.lexists(path) and not force:
            raise InputError(f"{path} exists already: give another name, or --force to replace it")
    write_atomically(path, example.relocated(example.text(), path) or example.text())
    commands = [line for shown in example.commands if (line := example.relocated(shown, path))]
    if as_json:
        emit_json({"format": _FORMAT, **_entry(example), "file": str(path), "commands": commands})
    elif not is_stream(path):
        click.echo("\n  ".join([f"wrote {path}{'. Try:' if commands else ''}", *commands]))


def _entry(example: Example) -> Document:
    return {"name": example.name, "kind": example.kind, "description": example.description}
