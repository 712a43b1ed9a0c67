"""Telling what kind of source a game comes from. The content decides, then the file's suffix."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from exact.errors import InputError
from exact.examples import example_paths
from exact.formats.builder import GameBuilder
from exact.formats.json_games import read_document
from exact.formats.json_text import parse_json
from exact.formats.options import ReadingOptions
from exact.formats.sources import Source, decode, located, read_source, source_name
from exact.model.commitment import AnyGame
from exact.model.game import DefenderSide
from exact.rational import FloatReading, excerpt

GameSource = Source | Mapping[str, Any] | Sequence[Mapping[str, Any]]

_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "this is an .xls or password-protected workbook: save it as .xlsx or CSV",
    b"\x1f\x8b": "the file is compressed: unpack it first",
    b"NFG 1 ": "Gambit's .nfg is written, not read: it does not say what the schedules are",
}


def load_game(
    source: GameSource,
    *,
    resources: int | None = None,
    floats: FloatReading | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> AnyGame:
    """Read JSON, CSV or .xlsx from a path, `-`, an example's name or a buffer; or parsed JSON.

    `resources=N` completes a source that lists only targets. `floats` says how to read the
    floats in parsed JSON: "decimal" (0.1 is 1/10) or "binary" (the double's own value).
    `encoding` names a legacy code page, and `sheet` one of several worksheets.
    """
    game = _load(source, GameBuilder(with_attacker=True, floats=floats), resources, encoding, sheet)
    assert not isinstance(game, DefenderSide)
    return game


def load_defender_side(
    source: GameSource,
    resources: int | None = None,
    *,
    floats: FloatReading | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> DefenderSide:
    """Like `load_game`, but the attacker's payoffs may be absent and are never read."""
    side = _load(
        source, GameBuilder(with_attacker=False, floats=floats), resources, encoding, sheet
    )
    assert isinstance(side, DefenderSide)
    return side


def load_game_or_side(source: GameSource, resources: int | None = None) -> AnyGame | DefenderSide:
    """The defender's side only where the source has no attacker's payoffs at all."""
    return _load(source, GameBuilder(with_attacker=None, floats=None), resources, None, None)


def read_game(
    source: GameSource, options: ReadingOptions, *, with_attacker: bool | None
) -> tuple[AnyGame | DefenderSide, list[str]]:
    """The game and the notes on it. With `with_attacker=None`, the source decides."""
    builder = GameBuilder(with_attacker=with_attacker, floats=options.floats)
    return _load(source, builder, options.resources, options.encoding, options.sheet), []


def _load(
    source: Any,
    builder: GameBuilder,
    resources: int | None,
    encoding: str | None,
    sheet: str | None,
) -> AnyGame | DefenderSide:
    if isinstance(source, Mapping | list | tuple):
        read_document(builder, source)
        return builder.finish(resources)
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise InputError(
            f"expected a path, a buffer or parsed JSON, found {excerpt(source)}; "
            "for arrays and data frames, use game_from_arrays"
        )
    if isinstance(source, str) and source != "-":
        source = _path_or_example(source)
    name = source_name(source)
    with located(name):
        _read_content(builder, read_source(source), Path(name).suffix.lower(), encoding, sheet)
        return builder.finish(resources)


def _path_or_example(source: str) -> str | Path:
    """A file wins over an example of the same name; a folder does not."""
    exists = os.path.exists(source)  # noqa: PTH110 (Path's raises on long names)
    if exists and not Path(source).is_dir():
        return source
    examples = example_paths()
    if source in examples or exists:
        return examples.get(source, source)
    if source.lstrip().startswith(("{", "[")) or "\n" in source:
        raise InputError("expected a path, found a game's text: wrap it in io.StringIO")
    raise InputError(f"{source}: no such file or example; the examples are {', '.join(examples)}")


def _read_content(
    builder: GameBuilder, content: str | bytes, suffix: str, encoding: str | None, sheet: str | None
) -> None:
    if isinstance(content, bytes):
        if content.startswith(b"PK\x03\x04"):
            from exact.formats.xlsx_games import read_xlsx

            return read_xlsx(builder, content, sheet)
        for signature, advice in _NOT_READ.items():
            if content.startswith(signature):
                raise InputError(advice)
    if sheet is not None:
        raise InputError("only a workbook has sheets")
    text = decode(content, encoding)
    first = text.lstrip()[:1]
    if not first:
        raise InputError("it is empty")
    if suffix == ".json" or (first in "{[" and suffix not in (".csv", ".tsv")):
        return read_document(builder, parse_json(text))
    from exact.formats.csv_games import read_csv

    return read_csv(builder, text)
