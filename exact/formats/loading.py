"""Telling what kind of source a game comes from. The content decides, then the file's suffix."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, cast

from exact.errors import InputError
from exact.examples import example_paths
from exact.formats.json_games import read_document
from exact.formats.json_text import parse_json
from exact.formats.options import ReadingOptions
from exact.formats.reading import GameOrSide, Reading
from exact.formats.sources import Source, decode, located, read_source, source_name
from exact.formats.tables.csv_files import read_csv
from exact.formats.tables.workbooks import read_xlsx
from exact.model.commitment import AnyGame
from exact.model.game import DefenderSide
from exact.model.normal_form import NormalFormGame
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
    options = ReadingOptions(resources, floats, encoding, sheet)
    return cast(AnyGame, read_game(source, options, with_attacker=True)[0])


def load_defender_side(
    source: GameSource,
    resources: int | None = None,
    *,
    floats: FloatReading | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> DefenderSide:
    """Like `load_game`, but the attacker's payoffs may be absent and are never read."""
    options = ReadingOptions(resources, floats, encoding, sheet)
    side, _ = read_game(source, options, with_attacker=False)
    if not isinstance(side, DefenderSide):
        raise InputError("only a security game with one attacker has a defender's side")
    return side


def read_game(
    source: GameSource, options: ReadingOptions, *, with_attacker: bool | None
) -> tuple[GameOrSide, list[str]]:
    """The game and the notes on it. With `with_attacker=None`, the source decides."""
    reading = Reading(options, with_attacker)
    game = _read(reading, source)
    if with_attacker is False and isinstance(game, NormalFormGame):
        game = game.leader_side
    return game, reading.notes


def _read(reading: Reading, source: Any) -> GameOrSide:
    if isinstance(source, Mapping | list | tuple):
        return read_document(reading, source)
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise InputError(
            f"expected a path, a buffer or parsed JSON, found {excerpt(source)}; "
            "for arrays and data frames, use game_from_arrays"
        )
    if isinstance(source, str) and source != "-":
        source = _path_or_example(source)
    name = source_name(source)
    with located(name):
        return _read_content(reading, read_source(source), Path(name).suffix.lower())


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


def _read_content(reading: Reading, content: str | bytes, suffix: str) -> GameOrSide:
    if isinstance(content, bytes):
        if content.startswith(b"PK\x03\x04"):
            return read_xlsx(reading, content, reading.options.sheet)
        for signature, advice in _NOT_READ.items():
            if content.startswith(signature):
                raise InputError(advice)
    if reading.options.sheet is not None:
        raise InputError("only a workbook has sheets")
    text = decode(content, reading.options.encoding)
    first = text.lstrip()[:1]
    if not first:
        raise InputError("it is empty")
    if suffix == ".json" or (first in "{[" and suffix not in (".csv", ".tsv")):
        return read_document(reading, parse_json(text))
    return read_csv(reading, text)
