"""Half-spaces of P, each proved by a tree that accounts for every deployment.

A branch names a schedule: below it come first the deployments in which a unit takes it, then
those in which none does. No unit gains by repeating another's schedule, so both sides drop it.
Resources with the same schedules are one pool, which goes by the first of them that has units.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from checks.verifier.game import Game
from checks.verifier.reading import (
    Rejected,
    TooLarge,
    fields,
    items,
    one_of,
    rational,
    require,
    require_equal,
    show,
    whole,
)

MAX_ADDITIONS = 10**9


class _Case(NamedTuple):
    covered: frozenset[int]
    units: dict[str, int]
    dropped: frozenset[tuple[str, int]]


class Limits:
    def __init__(self, game: Game) -> None:
        self._game = game
        self._units: dict[str, int] = {}
        first: dict[frozenset[frozenset[int]], str] = {}
        for name, resource in game.resources.items():
            if resource.units:
                pool = first.setdefault(frozenset(resource.schedules), name)
                self._units[pool] = self._units.get(pool, 0) + resource.units
        self._schedules = {pool: game.resources[pool].schedules for pool in self._units}
        self._size = game.n + sum(len(s) + 1 for pool in self._schedules.values() for s in pool)
        self._additions = 0

    def proved(self, limit: object, place: str) -> tuple[dict[int, int], Fraction]:
        """Positive weights and a bound that no deployment's covered targets exceed."""
        written, stated, tree = fields(limit, place, "weights", "at_most", "tree")
        listed = by_target(self._game, written, f"{place}.weights")
        require(all(w.denominator == 1 for w in listed.values()), f"{place}: weights must be whole")
        weights = {target: weight.numerator for target, weight in listed.items()}
        at_most = rational(stated, f"{place}.at_most")
        self._additions += len(items(tree, f"{place}.tree")) * self._size
        if self._additions > MAX_ADDITIONS:
            raise TooLarge(f"{place}: the tree would take over {MAX_ADDITIONS:,} additions")
        open_cases = [_Case(frozenset(), self._units, frozenset())]
        largest = Fraction(0)
        for i, step in enumerate(tree):
            at = f"{place}.tree[{i}]"
            require(open_cases, f"{at}: the tree has already ended")
            case = open_cases.pop()
            if isinstance(step, dict) and "resource" in step:
                open_cases += reversed(self._split(case, step, at))
            else:
                bound = self._leaf_bound(case, weights, step, at)
                if bound > at_most:
                    raise Rejected(f"{at}: the bound {show(bound)} is above {show(at_most)}")
                largest = max(largest, bound)
        require(not open_cases, f"{place}.tree: a branch is missing")
        require_equal(f"{place}.at_most, against the largest leaf", at_most, largest)
        return weights, at_most

    def _split(self, case: _Case, step: object, place: str) -> tuple[_Case, _Case]:
        name, number = fields(step, place, "resource", "schedule")
        pool = one_of(name, place, self._units)
        position = whole(number, place, most=len(self._schedules[pool]) - 1)
        require(case.units[pool], f"{place}: {pool!r} has no unit left")
        require((pool, position) not in case.dropped, f"{place}: that schedule is already decided")
        dropped = case.dropped | {(pool, position)}
        units = {**case.units, pool: case.units[pool] - 1}
        taken = _Case(case.covered | self._schedules[pool][position], units, dropped)
        return taken, case._replace(dropped=dropped)

    def _leaf_bound(
        self, case: _Case, weights: dict[int, int], step: object, place: str
    ) -> Fraction:
        """A conceded share of a weight counts as covered; the rest, once for each schedule."""
        stated, written = fields(step, place, "bound", "conceded")
        shares = by_target(self._game, written, f"{place}.conceded")
        scale = math.lcm(*(share.denominator for share in shares.values()))
        rest = [0] * self._game.n
        for target, weight in weights.items():
            if target not in case.covered:
                rest[target] = weight * scale
        for target, share in shares.items():
            if share.numerator > share.denominator or not rest[target]:
                raise Rejected(f"{place}: it concedes more of a target than is left")
            rest[target] -= rest[target] // share.denominator * share.numerator
        total = sum(weights.values()) * scale - sum(rest)
        for pool, units in case.units.items():
            if units:
                loads = [
                    sum(map(rest.__getitem__, schedule))
                    for position, schedule in enumerate(self._schedules[pool])
                    if (pool, position) not in case.dropped
                ]
                total += sum(sorted(loads)[-units:])
        bound = Fraction(total, scale)
        require_equal(f"{place}.bound", rational(stated, place), bound)
        return bound


def by_target(game: Game, entries: object, place: str) -> dict[int, Fraction]:
    """An object from target names to positive numbers."""
    if not isinstance(entries, dict):
        raise Rejected(f"{place}: expected an object")
    found = {game.target(name, place): rational(entry, place) for name, entry in entries.items()}
    require(all(x.numerator > 0 for x in found.values()), f"{place}: a number is not positive")
    return found
