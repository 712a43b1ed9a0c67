"""No deployment weighs more than a bound: a tree of cases that accounts for them all.

Resources with the same schedules are one pool, which goes by the first of them that has units.
A unit that repeats another's schedule adds nothing. So a deployment is, for each pool, a set of at
most as many schedules as it has units. If the pool runs whole schedules, the set is not empty.
If it may cover subsets, it does best to leave out every target of negative weight.

- A branch on a schedule: first the deployments that take it, then those that do not.
- A branch on a target of negative weight: first those in which a whole schedule covers it, then
  those in which none does. A second case that leaves a pool no whole schedule to run is skipped.
- A leaf counts what is already covered, and for each pool its heaviest undecided schedules. That
  counts a positive weight once for each schedule, so at least once if it is covered. A conceded
  share of it is counted just once instead, covered or not. A negative weight is divided by the
  number of whole schedules that could still hold it together, so it is counted at most once.
"""

import math
from collections import Counter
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
    """The targets that count as covered, each pool's free units, and the decided schedules."""

    covered: frozenset[int]
    units: dict[str, int]
    decided: frozenset[tuple[str, int]]


class Limits:
    def __init__(self, game: Game) -> None:
        self._game = game
        self._units: dict[str, int] = {}
        first: dict[tuple[frozenset[frozenset[int]], bool], str] = {}
        for name, resource in game.resources.items():
            if resource.units:
                pool = first.setdefault((frozenset(resource.schedules), resource.subsets), name)
                self._units[pool] = self._units.get(pool, 0) + resource.units
        self._schedules = {pool: game.resources[pool].schedules for pool in self._units}
        self._whole = [pool for pool in self._units if not game.resources[pool].subsets]
        self._size = game.n + sum(len(s) + 1 for pool in self._schedules.values() for s in pool)
        self._additions = 0

    def proved(
        self, limit: object, place: str, *, signed: bool = False
    ) -> tuple[dict[int, int], Fraction]:
        """Whole weights, and a bound that no deployment's covered targets exceed.

        The weights are positive, or with `signed` of either sign.
        """
        written, stated, tree = fields(limit, place, "weights", "at_most", "tree")
        listed = by_target(self._game, written, f"{place}.weights", signed=signed)
        require(all(w.denominator == 1 for w in listed.values()), f"{place}: weights must be whole")
        weights = {target: weight.numerator for target, weight in listed.items()}
        at_most = rational(stated, f"{place}.at_most")
        self._additions += len(items(tree, f"{place}.tree")) * self._size
        if self._additions > MAX_ADDITIONS:
            raise TooLarge(f"{place}: the tree would take over {MAX_ADDITIONS:,} additions")
        open_cases, bounds = [_Case(frozenset(), self._units, frozenset())], []
        for i, step in enumerate(tree):
            at = f"{place}.tree[{i}]"
            require(open_cases, f"{at}: the tree has already ended")
            case = open_cases.pop()
            if isinstance(step, dict) and ("resource" in step or "target" in step):
                split = self._split_on_schedule if "resource" in step else self._split_on_target
                first, second = split(case, weights, step, at)
                if all(self._undecided(second, pool) for pool in self._obliged(second)):
                    open_cases.append(second)
                open_cases.append(first)
            else:
                bounds.append(self._leaf_bound(case, weights, step, at))
                if bounds[-1] > at_most:
                    raise Rejected(f"{at}: the bound {show(bounds[-1])} is above {show(at_most)}")
        require(not open_cases, f"{place}.tree: a branch is missing")
        require_equal(f"{place}.at_most, against the largest leaf", at_most, max(bounds))
        return weights, at_most

    def _obliged(self, case: _Case) -> list[str]:
        """The pools that must run a whole schedule, and have taken none yet."""
        return [pool for pool in self._whole if case.units[pool] == self._units[pool]]

    def _undecided(self, case: _Case, pool: str) -> list[frozenset[int]]:
        return [s for i, s in enumerate(self._schedules[pool]) if (pool, i) not in case.decided]

    def _split_on_schedule(
        self, case: _Case, weights: dict[int, int], step: object, place: str
    ) -> tuple[_Case, _Case]:
        name, number = fields(step, place, "resource", "schedule")
        pool = one_of(name, place, self._units)
        position = whole(number, place, most=len(self._schedules[pool]) - 1)
        require(case.units[pool], f"{place}: {pool!r} has no unit left")
        require((pool, position) not in case.decided, f"{place}: that schedule is already decided")
        schedule, decided = self._schedules[pool][position], case.decided | {(pool, position)}
        covered = {t for t in schedule if pool in self._whole or weights.get(t, 0) > 0}
        units = {**case.units, pool: case.units[pool] - 1}
        return _Case(case.covered | covered, units, decided), case._replace(decided=decided)

    def _split_on_target(
        self, case: _Case, weights: dict[int, int], step: object, place: str
    ) -> tuple[_Case, _Case]:
        target = self._game.target(fields(step, place, "target")[0], place)
        require(
            weights.get(target, 0) < 0 and target not in case.covered,
            f"{place}: the target has no negative weight left",
        )
        holding = {
            (pool, position)
            for pool in self._whole
            for position, schedule in enumerate(self._schedules[pool])
            if target in schedule
        }
        paid = case._replace(covered=case.covered | {target})
        return paid, case._replace(decided=case.decided | holding)

    def _leaf_bound(
        self, case: _Case, weights: dict[int, int], step: object, place: str
    ) -> Fraction:
        stated, written = fields(step, place, "bound", "conceded")
        shares = by_target(self._game, written, f"{place}.conceded")
        left = {target: w for target, w in weights.items() if target not in case.covered}
        menus = {pool: self._undecided(case, pool) for pool, units in case.units.items() if units}
        sharers: Counter[int] = Counter()
        for pool in menus.keys() & self._whole:
            holding = Counter(t for schedule in menus[pool] for t in schedule if left.get(t, 0) < 0)
            sharers.update({t: min(count, case.units[pool]) for t, count in holding.items()})
        # Everything is multiplied by `scale`, which makes each division exact.
        scale = math.lcm(*sharers.values(), *(share.denominator for share in shares.values()))
        total = (sum(weights.values()) - sum(left.values())) * scale
        positive = [0] * self._game.n
        for target, weight in left.items():
            positive[target] = max(weight, 0) * scale
        for target, share in shares.items():
            if share.numerator > share.denominator or not positive[target]:
                raise Rejected(f"{place}: it concedes more of a target than is left")
            conceded = positive[target] // share.denominator * share.numerator
            positive[target] -= conceded
            total += conceded
        with_negative = list(positive)
        for target, count in sharers.items():
            with_negative[target] = left[target] * scale // count
        obliged = self._obliged(case)
        for pool, menu in menus.items():
            weigh = (with_negative if pool in self._whole else positive).__getitem__
            loads = sorted([sum(map(weigh, schedule)) for schedule in menu])[-case.units[pool] :]
            total += sum(load for load in loads if load > 0)
            if pool in obliged:
                require(loads, f"{place}: {pool!r} has no whole schedule to run")
                total += min(loads[-1], 0)
        bound = Fraction(total, scale)
        require_equal(f"{place}.bound", rational(stated, place), bound)
        return bound


def by_target(
    game: Game, entries: object, place: str, *, signed: bool = False
) -> dict[int, Fraction]:
    """An object from target names to numbers that are positive, or with `signed` not 0."""
    if not isinstance(entries, dict):
        raise Rejected(f"{place}: expected an object")
    found = {game.target(name, place): rational(entry, place) for name, entry in entries.items()}
    allowed = all(x.numerator > 0 or (signed and x) for x in found.values())
    require(allowed, f"{place}: a number is {'0' if signed else 'not positive'}")
    return found
