"""The checker's own reading of any game, as types of follower who face one leader.

The leader picks a point x: a probability for each row of a matrix, or a coverage for each target.
An action's payoffs to both players are affine in x.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from checks.verifier.game import Game, Line, has_attacker, has_types, read_game
from checks.verifier.reading import (
    Unreadable,
    fields,
    items,
    one_of,
    rational,
    require,
    require_equal,
    text,
    vector,
)

Affine = dict[int, Fraction]
"""Coefficients by coordinate of x. The constant comes after the last coordinate."""


class FollowerType(NamedTuple):
    """Both players' payoffs for each action. `follower` is empty on the leader's side alone."""

    probability: Fraction
    actions: list[str]
    leader: list[Affine]
    follower: list[Affine]


class TypedGame(NamedTuple):
    """`names` are the coordinates of x. `security` has the resources; it is None for matrices."""

    names: list[str]
    types: list[FollowerType]
    security: Game | None


def read_typed_game(document: Any) -> TypedGame:
    """A game in the long form that `exact-ssg convert` writes, or the leader's side of one."""
    whole_game = has_attacker(document)
    if not has_types(document):
        game = read_game(document, with_attacker=whole_game, whole_schedules=True)
        return TypedGame(list(game.positions), [_attacker_type(Fraction(1), game)], game)
    in_normal_form = "leader" in document
    fields(document, "game", "format", "types", "leader" if in_normal_form else "resources")
    one_of(document["format"], "game.format", ["exact-ssg/game/2"])
    names = _names(document["leader"], "game.leader") if in_normal_form else []
    types, security = [], None
    for k, entry in enumerate(items(document["types"], "game.types")):
        place = f"game.types[{k}]"
        if in_normal_form:
            types.append(_matrix_type(entry, place, len(names), whole_game))
            continue
        _, probability, targets = fields(entry, place, "name", "probability", "targets")
        # Every type faces the same resources, so they are read once.
        resources = 0 if security else document["resources"]
        alone = {"format": document["format"], "targets": targets, "resources": resources}
        game = read_game(alone, whole_schedules=True)
        security, names = security or game, names or list(game.positions)
        require(list(game.positions) == names, f"{place}: its targets are not the first type's")
        types.append(_attacker_type(rational(probability, place), game))
    _names([entry["name"] for entry in document["types"]], "game.types")
    require(all(entry.probability >= 0 for entry in types), "game.types: a probability is negative")
    require_equal("game.types: the sum of probabilities", sum(t.probability for t in types), 1)
    return TypedGame(names, types, security)


def require_same_game(certified: object, expected: object) -> None:
    """The same payoffs and schedules. A leader's side is compared as far as it goes."""
    ours, theirs = read_typed_game(certified), read_typed_game(expected)
    mismatch = "the certificate is for another game"
    require(bool(ours.security) == bool(theirs.security), f"{mismatch}: only one is in normal form")
    points, leader, follower = (
        ("targets", "defender", "attacker") if ours.security else ("rows", "leader", "follower")
    )
    require(ours.names == theirs.names, f"{mismatch}: the {points} differ")
    priors = [[entry.probability for entry in game.types] for game in (ours, theirs)]
    require(priors[0] == priors[1], f"{mismatch}: the types or their probabilities differ")
    for our, their in zip(ours.types, theirs.types, strict=True):
        require(our.actions == their.actions, f"{mismatch}: the follower's actions differ")
        require(our.leader == their.leader, f"{mismatch}: the {leader}'s payoffs differ")
        if our.follower and not their.follower:
            raise Unreadable(
                f"the given game has no {follower}'s payoffs to compare with the certificate's"
            )
        same = our.follower in ([], their.follower)
        require(same, f"{mismatch}: the {follower}'s payoffs differ")
    if ours.security and theirs.security:
        same = _abilities(ours.security) == _abilities(theirs.security)
        require(same, f"{mismatch}: the resources differ")


def _attacker_type(probability: Fraction, game: Game) -> FollowerType:
    def affine(lines: Sequence[Line]) -> list[Affine]:
        return [{t: line.slope, game.n: line.uncovered} for t, line in enumerate(lines)]

    actions = list(game.positions)
    return FollowerType(probability, actions, affine(game.defender), affine(game.attacker))


def _matrix_type(entry: Any, place: str, rows: int, with_follower: bool) -> FollowerType:
    keys = ["leader_payoffs"] + (["follower_payoffs"] if with_follower else [])
    _, probability, written, *_ = fields(entry, place, "name", "probability", "actions", *keys)
    actions = _names(written, f"{place}.actions")

    def columns(key: str) -> list[Affine]:
        at = f"{place}.{key}"
        matrix = [vector(row, at, len(actions)) for row in items(entry[key], at, rows)]
        return [dict(enumerate(column)) for column in zip(*matrix, strict=True)]

    follower = columns("follower_payoffs") if with_follower else []
    return FollowerType(rational(probability, place), actions, columns("leader_payoffs"), follower)


def _names(written: object, place: str) -> list[str]:
    names = [text(name, place) for name in items(written, place)]
    require(names, f"{place}: there are none")
    require(len(set(names)) == len(names), f"{place}: duplicate name")
    return names


def _abilities(game: Game) -> Counter[tuple[frozenset[frozenset[int]], bool]]:
    units: Counter[tuple[frozenset[frozenset[int]], bool]] = Counter()
    for resource in game.resources.values():
        units[frozenset(resource.schedules), resource.subsets] += resource.units
    return +units
