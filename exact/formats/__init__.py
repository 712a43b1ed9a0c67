"""Reading and writing games."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from exact.errors import InputError
from exact.examples import example_paths
from exact.files import write_atomically
from exact.formats.documents import game_document, to_json
from exact.formats.drafts import Draft
from exact.formats.json_games import read_document
from exact.formats.json_text import parse_json
from exact.formats.sources import Source, located, read_source, source_name
from exact.game import DefenderSide, Game
from exact.rational import FloatReading

GameSource = Source | Mapping[str, Any] | Sequence[Mapping[str, Any]]


def load_game(
    source: GameSource, *, resources: int | None = None, floats: FloatReading | None = None
) -> Game:
    """Read a game from a path, `-`, a shipped example's name, a buffer or parsed JSON."""
    game = _load(source, Draft(with_attacker=True, floats=floats), resources)
    assert isinstance(game, Game)
    return game


def load_defender_side(
    source: GameSource, resources: int | None = None, *, floats: FloatReading | None = None
) -> DefenderSide:
    """Like `load_game`, but the attacker's payoffs may be absent and are never read."""
    side = _load(source, Draft(with_attacker=False, floats=floats), resources)
    assert isinstance(side, DefenderSide)
    return side


def load_game_or_side(source: GameSource, resources: int | None = None) -> Game | DefenderSide:
    """The defender's side only where the source has no attacker's payoffs at all."""
    return _load(source, Draft(with_attacker=None, floats=None), resources)


def save_game(game: Game, path: str | os.PathLike[str]) -> None:
    write_atomically(path, to_json(game_document(game)))


def _load(source: Any, draft: Draft, resources: int | None) -> Game | DefenderSide:
    if isinstance(source, Mapping | list | tuple):
        read_document(draft, source)
        return draft.finish(resources)
    with located(source_name(source)):
        if isinstance(source, str) and source != "-" and not os.path.isfile(source):  # noqa: PTH113
            source = example_paths().get(source, source)
            if not os.path.exists(source):  # noqa: PTH110
                raise InputError("no such file or example")
        read_document(draft, parse_json(read_source(source)))
        return draft.finish(resources)
