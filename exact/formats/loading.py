"""Telling what kind of source a game comes from. The content decides, then the file's suffix."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, cast

from exact.errors import InputError
from exact.examples import example_paths
from exact.formats.indexes import is_pandas
from exact.formats.json_games import read_document
from exact.formats.json_text import parse_json
from exact.formats.matrices import game_from_matrices, is_matrix, with_plain_matrices
from exact.formats.nfg.parsing import is_nfg, read_nfg
from exact.formats.options import ReadingOptions, ReadingWarning
from exact.formats.reading import GameOrSide, Reading, listing, plain_name
from exact.formats.sources import decode, located, read_source, source_name
from exact.formats.tables.csv_files import csv_sheet
from exact.formats.tables.frames import frame_sheet
from exact.formats.tables.games import read_sheets
from exact.formats.tables.workbooks import workbook_sheets
from exact.model.commitment import AnyGame
from exact.model.game import DefenderSide
from exact.model.normal_form import FollowerType, LeaderSide, NormalFormGame
from exact.rational import FloatReading, excerpt

GameSource = Any
"""A path, a buffer, parsed JSON, arrays or data frames. `load_game` says what each may hold."""

_PLAYERS = (("1", "row", "rows"), ("2", "column", "columns"))
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "this is an .xls or password-protected workbook: save it as .xlsx or CSV",
    b"\x1f\x8b": "the file is compressed: unpack it first",
    b"EFG 2 ": "this is a game in extensive form: export its strategic form from Gambit as .nfg",
}


def load_game(
    source: GameSource,
    *,
    resources: int | None = None,
    floats: FloatReading | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    ignore: str | Iterable[str] = (),
    leader: str | int | None = None,
    zero_sum: bool = False,
) -> AnyGame:
    """Read a game from JSON, CSV, a workbook, Gambit's .nfg, a data frame or matrices.

    Parameters
    ----------
    source : str, path, open file, dict, list or DataFrame
        A file, "-" for standard input, or the name of a shipped example. Or else parsed JSON, a
        pandas DataFrame laid out like a table in a file, a dictionary of those as sheets, or a
        pair of matrices.
    resources : int, optional
        The number of units, where the source gives none. Without schedules, each covers any one
        target.
    floats : {"decimal", "binary"}, optional
        How to read Python's floats: by the digits that they print (0.1 is 1/10) or by the value
        that they hold. Without it, a float is refused. A file's numbers are read as written.
    encoding : str, optional
        A legacy code page, such as "cp1251". Unicode is recognised without it.
    sheet : str, optional
        The worksheet with the payoffs, if several have some.
    ignore : str or iterable of str
        Columns and sheets to pass over, by name. "schedules" passes over all schedules.
    leader : int or str, optional
        Who commits in a matrix game: 1 for the row player, as by default, 2 for the column
        player, or a player's name in an .nfg file.
    zero_sum : bool
        Read a single matrix as the row player's gains, which the column player loses.

    Returns
    -------
    Game, BayesianSecurityGame or NormalFormGame
        Whichever the source describes.

    Raises
    ------
    InputError
        If the source cannot be read, is ambiguous, or is not a valid game. The message names the
        place and the cause.

    Warns
    -----
    ReadingWarning
        For what was passed over, and for what was read in a way that you should check.

    Examples
    --------
    >>> import io
    >>> load_game("figure-1").names
    ('t1', 't2')
    >>> table = io.StringIO('''target,Ua_uncovered,Ua_covered,Ud_uncovered,Ud_covered
    ... gate,0.5,0,-0.5,0
    ... dock,1,0,-1,0''')
    >>> load_game(table, resources=1)["gate"].attacker
    Payoff('1/2', '0')
    """
    options = ReadingOptions(resources, floats, encoding, sheet, _names(ignore), leader, zero_sum)
    return cast(AnyGame, _warned(*read_game(source, options, with_attacker=True)))


def load_defender_side(
    source: GameSource,
    resources: int | None = None,
    *,
    floats: FloatReading | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    ignore: str | Iterable[str] = (),
) -> DefenderSide:
    """Read a security game without the attacker's payoffs, which may be absent.

    Parameters
    ----------
    source, resources, floats, encoding, sheet, ignore
        As for `load_game`.

    Returns
    -------
    DefenderSide
        All that a learner may know of the game.

    Raises
    ------
    InputError
        As `load_game` does, and if the game is in normal form or has attacker types.

    Examples
    --------
    >>> import io
    >>> table = io.StringIO("target,defender_uncovered,defender_covered\\ngate,-5,0\\ndock,-1,0")
    >>> load_defender_side(table, resources=1).payoffs
    (Payoff('-5', '0'), Payoff('-1', '0'))
    """
    options = ReadingOptions(resources, floats, encoding, sheet, _names(ignore))
    side = _warned(*read_game(source, options, with_attacker=False))
    if not isinstance(side, DefenderSide):
        raise InputError("only a security game with one attacker has a defender's side")
    return side


def read_game(
    source: GameSource, options: ReadingOptions, *, with_attacker: bool | None
) -> tuple[GameOrSide, list[str]]:
    """The game and the notes on it. With `with_attacker=None`, the source decides."""
    reading, name = Reading(options, with_attacker), ""
    is_file = isinstance(source, str | os.PathLike) or callable(getattr(source, "read", None))
    if is_file:
        if isinstance(source, str) and source != "-":
            source = _path_or_example(source)
        name = source_name(source)
    with located(name):
        if is_file:
            game = _read_file(reading, read_source(source), Path(name).suffix.lower())
        else:
            game = _read_object(reading, source)
        if isinstance(game, NormalFormGame | LeaderSide):
            reading.note_unused("resources", "a game in normal form has none")
            game = _led_as_asked(reading, game)
        else:
            reading.note_unused("leader", "in a security game, the defender leads")
        if with_attacker is False and isinstance(game, NormalFormGame):
            game = game.leader_side
    reading.note_unmatched()
    return game, [f"{name}: {note}" if name else note for note in dict.fromkeys(reading.notes)]


def _names(given: str | Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(map(str, given or ()))


def _warned(game: GameOrSide, notes: list[str]) -> GameOrSide:
    for note in notes:
        warnings.warn(note, ReadingWarning, stacklevel=3)
    return game


def _read_object(reading: Reading, source: Any) -> GameOrSide:
    reading.note_unused("encoding", "the source is not a file")
    frames = source if isinstance(source, Mapping) and "leader_payoffs" not in source else {}
    if frames and all(is_pandas(frame, "DataFrame") for frame in frames.values()):
        return read_sheets(reading, [frame_sheet(f, str(title)) for title, f in frames.items()])
    reading.note_unused("sheet", "the source has no sheets")
    if is_pandas(source, "DataFrame") or is_pandas(source, "Series"):
        return read_sheets(reading, [frame_sheet(source)])
    return _read_parsed(reading, source)


def _read_parsed(reading: Reading, source: Any) -> GameOrSide:
    """JSON or its like in Python: a game, a list of targets, or one or two bare matrices."""
    options = reading.options
    if is_matrix(source) and options.zero_sum:
        return game_from_matrices(source, zero_sum=True, floats=options.floats)
    reading.note_unused("zero_sum", "the source has both players' payoffs")
    if isinstance(source, list | tuple) and len(source) == 2 and all(map(is_matrix, source)):
        first = source[0]
        is_plain = isinstance(first, list | tuple) and isinstance(first[0], list | tuple)
        if is_plain and len(first[0]) == 2 and (type(source), type(first[0])) != (tuple, list):
            raise InputError(
                "this may be two matrices or one matrix of pairs: name them 'leader_payoffs' and "
                "'follower_payoffs', or call game_from_matrices"
            )
        return game_from_matrices(*source, floats=options.floats)
    if is_matrix(source):
        raise InputError(
            "one matrix is not a game: give two, or --zero-sum-matrix (zero_sum=True in Python)"
        )
    if not isinstance(source, Mapping | list | tuple):
        raise InputError(
            f"expected a path, a buffer, parsed JSON or a data frame, found {excerpt(source)}; "
            "for arrays, use game_from_arrays or game_from_matrices"
        )
    plain = with_plain_matrices(source) if isinstance(source, Mapping) else source
    return read_document(reading, plain)


def _led_as_asked(reading: Reading, game: NormalFormGame | LeaderSide) -> GameOrSide:
    """The game with the players exchanged, if `--leader` names the column player."""
    if reading.options.leader is None:
        return game
    wanted = plain_name(str(reading.options.leader))
    chosen = [i for i, words in enumerate(_PLAYERS) if wanted in words]
    chosen = chosen or [i for i, name in enumerate(reading.players) if plain_name(name) == wanted]
    if len(chosen) != 1:
        names = f", or one of {listing(map(excerpt, reading.players))}" * bool(reading.players)
        raise InputError(
            f"--leader {excerpt(reading.options.leader)}: expected 1 for the row player or 2 for "
            f"the column player{names}"
        )
    if chosen == [0]:
        return game
    if isinstance(game, LeaderSide) or len(game.types) > 1:
        raise InputError("the column player can lead only with one type and both players' payoffs")
    (entry,) = game.types
    leader, follower = (
        zip(*m, strict=True) for m in (entry.follower_payoffs, entry.leader_payoffs)
    )
    name = reading.players[0] if reading.players else entry.name
    return NormalFormGame([FollowerType(name, 1, leader, follower, game.leader)], entry.actions)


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


def _read_file(reading: Reading, content: str | bytes, suffix: str) -> GameOrSide:
    if reading.options.floats == "binary":
        reading.note_unused("floats", "a file's numbers are read as they are written")
    if isinstance(content, bytes):
        if content.startswith(b"PK\x03\x04"):
            reading.note_unused("encoding", "a workbook states its own")
            return read_sheets(reading, workbook_sheets(content))
        for signature, advice in _NOT_READ.items():
            if content.startswith(signature):
                raise InputError(advice)
    else:
        reading.note_unused("encoding", "the file was opened as text")
    if reading.options.sheet is not None:
        raise InputError("only a workbook has sheets")
    text = decode(content, reading.options.encoding, reading.notes.append)
    first = text.lstrip()[:1]
    if not first:
        raise InputError("it is empty")
    if is_nfg(text):
        reading.note_unused("zero_sum", "the file has both players' payoffs")
        return read_nfg(reading, text)
    if suffix == ".json" or (first in "{[" and suffix not in (".csv", ".tsv")):
        return _read_parsed(reading, parse_json(text))
    return read_sheets(reading, [csv_sheet(text)])
