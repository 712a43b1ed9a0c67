"""The JSON that we write: rationals as strings, vectors in the game's order, targets by name."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from exact.model.commitment import AnyGame, side_of
from exact.model.game import DefenderSide, Game
from exact.model.normal_form import LeaderSide, NormalFormGame
from exact.model.resources import Resource
from exact.model.strategy import Deployment, HalfSpace
from exact.model.targets import Payoff, Target
from exact.rational import format_rational, format_vector

Document = dict[str, Any]

GAME_FORMAT = "exact-ssg/game/1"
# For matrices, types and whole schedules, so that a release that knows none of them refuses.
GAME_FORMAT_2 = "exact-ssg/game/2"

_LINE_WIDTH = 140
_encoded = json.JSONEncoder(allow_nan=False).encode
_quoted = json.encoder.encode_basestring_ascii


def game_document(game: AnyGame) -> Document:
    """The long form: every name is given, and a game in normal form always has `types`."""
    if isinstance(game, NormalFormGame):
        followers = [
            {
                "name": entry.name,
                "probability": format_rational(entry.probability),
                "actions": list(entry.actions),
                "leader_payoffs": list(map(format_vector, entry.leader_payoffs)),
                "follower_payoffs": list(map(format_vector, entry.follower_payoffs)),
            }
            for entry in game.types
        ]
        return {"format": GAME_FORMAT_2, "leader": list(game.leader), "types": followers}
    if isinstance(game, Game):
        return _with_resources(list(map(_target, game.targets)), game.defender_side)
    attackers = [
        {
            "name": entry.name,
            "probability": format_rational(entry.probability),
            "targets": list(map(_target, entry.targets)),
        }
        for entry in game.types
    ]
    return {"format": GAME_FORMAT_2, "types": attackers, "resources": _resources(side_of(game))}


def defender_side_document(side: DefenderSide) -> Document:
    targets = [
        {"name": name, "defender": _payoff(payoff)}
        for name, payoff in zip(side.names, side.payoffs, strict=True)
    ]
    return _with_resources(targets, side)


def leader_side_document(side: LeaderSide) -> Document:
    """The long form of a game in normal form, without `follower_payoffs`."""
    follower = {
        "name": "k1",
        "probability": "1",
        "actions": list(side.actions),
        "leader_payoffs": list(map(format_vector, side.payoffs)),
    }
    return {"format": GAME_FORMAT_2, "leader": list(side.leader), "types": [follower]}


def strategy_document(strategy: Iterable[Deployment]) -> list[Document]:
    return [
        {
            "probability": format_rational(deployment.probability),
            "covered": list(deployment.covered),
            "assignment": {
                resource: [list(schedule) for schedule in schedules]
                for resource, schedules in deployment.assignment.items()
            },
        }
        for deployment in strategy
    ]


def halfspace_document(halfspace: HalfSpace) -> Document:
    return {
        "normal": format_vector(halfspace.normal),
        "at_most": format_rational(halfspace.at_most),
    }


def digest(document: Document) -> str:
    """SHA-256 of the compact JSON with sorted keys. It ties a certificate to its game."""
    compact = json.dumps(document, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(compact.encode()).hexdigest()


def to_json(document: Document) -> str:
    """JSON that people can read: whatever fits on one line stays on one."""
    return _laid_out(document, "") + "\n"


def _laid_out(value: object, indent: str) -> str:
    """Each part is encoded once, and the parts are then joined on one line or on several."""
    if isinstance(value, str):
        return _quoted(value)
    inner = indent + " "
    if isinstance(value, dict):
        ends = "{}"
        parts = [f"{_quoted(str(key))}: {_laid_out(item, inner)}" for key, item in value.items()]
    elif isinstance(value, list | tuple) and value:
        ends, parts = "[]", [_laid_out(item, inner) for item in value]
        if parts[0][0] not in "[{":
            return f"[{', '.join(parts)}]"
    else:
        return _encoded(value)
    if sum(map(len, parts)) + 2 * len(parts) + len(indent) <= _LINE_WIDTH:
        return f"{ends[0]}{', '.join(parts)}{ends[1]}"
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}{ends[1]}"


def _with_resources(targets: list[Document], side: DefenderSide) -> Document:
    version = GAME_FORMAT if all(r.subsets for r in side.resources) else GAME_FORMAT_2
    return {"format": version, "targets": targets, "resources": _resources(side)}


def _target(target: Target) -> Document:
    attacker, defender = _payoff(target.attacker), _payoff(target.defender)
    return {"name": target.name, "attacker": attacker, "defender": defender}


def _payoff(payoff: Payoff) -> Document:
    return {
        "uncovered": format_rational(payoff.uncovered),
        "covered": format_rational(payoff.covered),
    }


def _resources(side: DefenderSide) -> int | list[Document]:
    if len(side.resources) == 1:
        (only,) = side.resources
        if only == Resource.anywhere(side.names, only.count):
            return only.count
    return [
        {"name": r.name, "count": r.count, "schedules": [list(s) for s in r.schedules]}
        | ({} if r.subsets else {"subsets": False})
        for r in side.resources
    ]
