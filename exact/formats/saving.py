"""Writing a game as JSON, CSV, a workbook or Gambit's .nfg."""

import os
from pathlib import Path

from exact.errors import InputError
from exact.files import write_atomically
from exact.formats.documents import game_document, to_json
from exact.formats.nfg.writing import nfg_text
from exact.formats.tables.writing import csv_text, xlsx_bytes
from exact.model.commitment import AnyGame
from exact.model.normal_form import NormalFormGame

FORMATS = ("json", "csv", "xlsx", "nfg")

_NOT_WRITTEN = ("xls", "xlsm", "ods", "tsv", "efg", "ine", "ext", "yaml", "yml")


def save_game(game: AnyGame, path: str | os.PathLike[str]) -> None:
    """Write a game to a file, replacing it only once the new one is complete.

    Parameters
    ----------
    game : Game, BayesianSecurityGame or NormalFormGame
    path : str or path
        Its suffix chooses the format, which is JSON unless it is .xlsx, .csv or .nfg. JSON and
        .xlsx hold any game, whole. CSV holds one matrix, or targets without their resources.
        Gambit's .nfg holds the normal form of a game with one type.

    Raises
    ------
    InputError
        If the format cannot hold the game, or the file cannot be written.
    UndecidedError
        If the normal form of a security game is too large to list.

    Examples
    --------
    >>> from exact import load_game
    >>> game = load_game("subsets-matter")
    >>> save_game(game, "patrols.xlsx")
    >>> load_game("patrols.xlsx") == game
    True
    """
    write_atomically(path, game_bytes(game, format_of(path) or "json"))


def format_of(path: str | os.PathLike[str]) -> str | None:
    """The format that a file's name promises, if it promises one."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix in _NOT_WRITTEN:
        raise InputError(f"{path}: a game is written as .json, .csv, .xlsx or .nfg, not .{suffix}")
    return suffix if suffix in FORMATS else None


def game_bytes(game: AnyGame, kind: str) -> bytes:
    """The file's content in one of `FORMATS`. Text is UTF-8."""
    if not isinstance(game, AnyGame):
        raise InputError(f"expected a game, found {type(game).__name__}; load_game reads one")
    if kind == "xlsx":
        return xlsx_bytes(game)
    if kind == "json":
        return to_json(game_document(game)).encode()
    return (csv_text(game) if kind == "csv" else nfg_text(game)).encode()


def what_is_lost(game: AnyGame, kind: str) -> str | None:
    """A note for a format that keeps the game's value but not all of its description."""
    if isinstance(game, NormalFormGame):
        name = game.types[0].name
        return (
            f"CSV leaves out the type's name, {name!r}" if kind == "csv" and name != "k1" else None
        )
    if kind == "csv":
        units = sum(resource.count for resource in game.resources)
        return f"CSV holds only targets; read it with --resources {units}"
    if kind == "nfg":
        return ".nfg holds the normal form, which is read back as a matrix game"
    return None
