"""Reading and writing games."""

import json
import os
import sys
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from exact.errors import InputError
from exact.examples import example_paths
from exact.files import write_atomically
from exact.formats.documents import game_document, to_json
from exact.game import Game, Payoff, Resource, Target
from exact.rational import FloatReading, to_fraction


def load_game(
    source: str | os.PathLike[str] | Mapping[str, Any],
    *,
    resources: int | None = None,
    floats: FloatReading | None = None,
) -> Game:
    """Read a game from a path, `-`, a shipped example's name or a parsed JSON object."""
    if not isinstance(source, Mapping):
        path = Path(source) if Path(source).is_file() else example_paths().get(str(source))
        if path is None and source != "-":
            raise InputError(f"{source}: no such file or example")
        text = sys.stdin.read() if path is None else path.read_text()
        source = json.loads(text, parse_float=Decimal)
    assert isinstance(source, Mapping)

    def payoff(entry: Any) -> Payoff:
        return Payoff(*(to_fraction(entry[k], floats=floats) for k in ("uncovered", "covered")))

    targets = [
        Target(t.get("name", f"t{i}"), payoff(t["attacker"]), payoff(t["defender"]))
        for i, t in enumerate(source["targets"], 1)
    ]
    listed = source.get("resources", resources)
    if isinstance(listed, int):
        return Game(targets, listed)
    return Game(
        targets,
        [
            Resource(r.get("name", f"r{i}"), r["schedules"], r.get("count", 1))
            for i, r in enumerate(listed, 1)
        ],
    )


def save_game(game: Game, path: str | os.PathLike[str]) -> None:
    write_atomically(path, to_json(game_document(game)))
