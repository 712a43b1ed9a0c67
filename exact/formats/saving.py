"""Writing a game as JSON, CSV or Gambit's .nfg."""

import os
from pathlib import Path

from exact.errors import InputError
from exact.files import write_atomically
from exact.formats.documents import game_document, to_json
from exact.formats.nfg import nfg_text
from exact.formats.tables.csv_files import csv_text
from exact.model.commitment import AnyGame, outside_paper_model
from exact.model.game import Game

FORMATS = ("json", "csv", "nfg")

_NOT_WRITTEN = ("xlsx", "xls", "ods", "tsv", "efg", "ine", "ext", "yaml", "yml")


def save_game(game: AnyGame, path: str | os.PathLike[str]) -> None:
    """Write CSV or .nfg if the path ends that way, else JSON. CSV holds the targets only."""
    write_atomically(path, game_text(game, format_of(path) or "json"))


def format_of(path: str | os.PathLike[str]) -> str | None:
    """The format that a file's name promises, if it promises one."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix in _NOT_WRITTEN:
        raise InputError(f"{path}: a game is written as .json, .csv or .nfg, not .{suffix}")
    return suffix if suffix in FORMATS else None


def game_text(game: AnyGame, kind: str) -> str:
    if kind == "json":
        return to_json(game_document(game))
    if not isinstance(game, Game) or outside_paper_model(game):
        raise InputError(f".{kind} cannot hold it, since {outside_paper_model(game)}: use JSON")
    return csv_text(game) if kind == "csv" else nfg_text(game)
