"""The checker's own reading of a security game with one attacker, and of a strategy in it."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from checks.verifier.reading import (
    Rejected,
    fields,
    items,
    one_of,
    rational,
    require,
    require_equal,
    text,
    whole,
)


@dataclass(slots=True)
class Line:
    uncovered: Fraction
    covered: Fraction
    slope: Fraction = field(init=False)

    def __post_init__(self) -> None:
        self.slope = self.covered - self.uncovered

    def __iter__(self) -> Iterator[Fraction]:
        return iter((self.uncovered, self.covered))

    def at(self, coverage: Fraction) -> Fraction:
        return self.uncovered + self.slope * coverage


@dataclass(frozen=True)
class Resource:
    units: int
    schedules: tuple[frozenset[int], ...]
    subsets: bool = True

    def can_cover(self, targets: frozenset[int]) -> bool:
        candidates = self._containing.get(min(targets), []) if targets else self.schedules
        if not self.subsets:
            return targets in candidates
        return any(targets <= schedule for schedule in candidates)

    @cached_property
    def may_rest(self) -> bool:
        """Whether its units can be left without a duty."""
        return self.subsets or not self.units or frozenset() in self.schedules

    @cached_property
    def _containing(self) -> dict[int, list[frozenset[int]]]:
        found: dict[int, list[frozenset[int]]] = {}
        for schedule in self.schedules:
            for target in schedule:
                found.setdefault(target, []).append(schedule)
        return found


@dataclass(frozen=True)
class Game:
    """`attacker` is empty where only the defender's side was read."""

    positions: dict[str, int]
    attacker: tuple[Line, ...]
    defender: tuple[Line, ...]
    resources: dict[str, Resource]

    @property
    def n(self) -> int:
        return len(self.positions)

    def target(self, name: object, place: str) -> int:
        return self.positions[one_of(name, place, self.positions)]

    def targets(self, names: object, place: str) -> frozenset[int]:
        listed = [self.target(name, place) for name in items(names, place)]
        require(len(set(listed)) == len(listed), f"{place}: a target is listed twice")
        return frozenset(listed)


def read_game(
    document: object, *, with_attacker: bool = True, whole_schedules: bool = False
) -> Game:
    """Whole schedules are rejected unless asked for: most proofs give up coverage freely."""
    require(
        not has_types(document), "game: this kind of certificate is for games with one attacker"
    )
    version, targets, resources = fields(document, "game", "format", "targets", "resources")
    one_of(version, "game.format", ["exact-ssg/game/1", "exact-ssg/game/2"])
    players = ("defender", "attacker") if with_attacker else ("defender",)
    positions: dict[str, int] = {}
    lines: dict[str, list[Line]] = {"attacker": [], "defender": []}
    for i, target in enumerate(items(targets, "game.targets")):
        place = f"game.targets[{i}]"
        name, *payoffs = fields(target, place, "name", *players)
        require(text(name, place) not in positions, f"{place}: duplicate name")
        positions[name] = i
        for player, payoff in zip(players, payoffs, strict=True):
            uncovered, covered = fields(payoff, place, "uncovered", "covered")
            line = Line(rational(uncovered, place), rational(covered, place))
            gain = line.slope.numerator * (1 if player == "defender" else -1)
            require(gain >= 0, f"{place}: the {player}'s payoff runs the wrong way")
            lines[player].append(line)
    require(positions, "game.targets: there are none")
    game = Game(positions, tuple(lines["attacker"]), tuple(lines["defender"]), {})
    if not isinstance(resources, list):
        anywhere = tuple(frozenset([i]) for i in range(game.n))
        game.resources["resource"] = Resource(whole(resources, "game.resources"), anywhere)
        return game
    for i, resource in enumerate(resources):
        place = f"game.resources[{i}]"
        subsets = not (isinstance(resource, dict) and "subsets" in resource)
        keys = ["name", "count", "schedules"] + ([] if subsets else ["subsets"])
        name, count, schedules, *_ = fields(resource, place, *keys)
        require(text(name, place) not in game.resources, f"{place}: duplicate name")
        listed = tuple(game.targets(schedule, place) for schedule in items(schedules, place))
        game.resources[name] = Resource(whole(count, place), listed, subsets)
        if not subsets:
            require(
                resource["subsets"] is False, f"{place}.subsets: expected false, or no such key"
            )
            require(version != "exact-ssg/game/1", f"{place}: 'subsets' needs exact-ssg/game/2")
            require(listed or not count, f"{place}: its units have no schedule to run")
            require(
                whole_schedules or not count,
                f"{place}: it runs whole schedules, and this kind of certificate needs subsets",
            )
    return game


def digest(document: object) -> str:
    compact = json.dumps(document, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(compact.encode()).hexdigest()


def require_digest(document: object, stated: object) -> None:
    """A proof may not depend on every payoff; the digest makes any edit to the game show."""
    try:
        derived = digest(document)
    except ValueError:
        raise Rejected("game: a long number is not written as text") from None
    require(stated == derived, "game_sha256: the game is not the one that was certified")


def strategy_coverage(game: Game, strategy: object, place: str) -> tuple[Fraction, ...]:
    """The coverage of a mixed strategy, once every deployment in it is shown to be possible."""
    coverage = [Fraction(0)] * game.n
    total = Fraction(0)
    for i, deployment in enumerate(items(strategy, place)):
        at = f"{place}[{i}]"
        written, covered, assignment = fields(
            deployment, at, "probability", "covered", "assignment"
        )
        probability = rational(written, at)
        require(probability > 0, f"{at}: the probability is not positive")
        targets = game.targets(covered, at)
        require(
            targets == _assigned(game, assignment, at), f"{at}: covered is not what is assigned"
        )
        total += probability
        for target in targets:
            coverage[target] += probability
    require_equal(f"{place}: the sum of probabilities", total, 1)
    return tuple(coverage)


def _assigned(game: Game, assignment: object, place: str) -> set[int]:
    if not isinstance(assignment, dict):
        raise Rejected(f"{place}: the assignment must be an object")
    covered: set[int] = set()
    for name, duties in assignment.items():
        resource = game.resources[one_of(name, place, game.resources)]
        require(len(items(duties, place)) <= resource.units, f"{place}: too many units of {name!r}")
        for duty in duties:
            targets = game.targets(duty, place)
            require(resource.can_cover(targets), f"{place}: {name!r} has no such schedule")
            covered |= targets
    for name, resource in game.resources.items():
        if not resource.may_rest and len(assignment.get(name, ())) < resource.units:
            raise Rejected(f"{place}: a unit of {name!r} runs none of its schedules")
    return covered


def has_types(document: object) -> bool:
    return isinstance(document, dict) and "types" in document


def has_attacker(document: object) -> bool:
    """Whether a game's document holds the follower's payoffs, or only the leader's side."""
    if not isinstance(document, dict):
        return False
    entries = document.get("types", document.get("targets"))
    keys = {"attacker", "targets", "follower_payoffs"}
    return isinstance(entries, list) and any(isinstance(e, dict) and keys & set(e) for e in entries)
