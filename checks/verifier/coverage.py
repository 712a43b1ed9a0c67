"""P, rebuilt from the schedules: its pure strategies and its half-spaces."""

from collections.abc import Iterable
from functools import cached_property

from checks.verifier.game import Game
from checks.verifier.polytopes import Enumerator, Row, rank
from checks.verifier.reading import TooLarge, require

MAX_TARGETS = 16
MAX_UNIONS = 50_000_000


def closed_under_subsets(schedules: Iterable[frozenset[int]], n: int) -> set[int]:
    """Sets of targets are bit masks here."""
    found = {0, *(sum(1 << i for i in schedule) for schedule in schedules)}
    for i in range(n):
        found |= {mask & ~(1 << i) for mask in found}
    return found


class Coverage:
    """`stated` is the certificate's list of P's half-spaces other than pᵢ ≥ 0."""

    def __init__(self, game: Game, stated: list[Row]) -> None:
        self.game = game
        self.n = game.n
        self._stated = stated
        self.complete = True

    @cached_property
    def pure_strategies(self) -> set[int]:
        if self.n > MAX_TARGETS:
            raise TooLarge(f"the game has more than {MAX_TARGETS} targets")
        found, unions = {0}, 0
        for resource in self.game.resources.values():
            schedules = closed_under_subsets(resource.schedules, self.n)
            newest = found
            for _ in range(min(resource.units, self.n)):
                unions += len(newest) * len(schedules)
                if unions > MAX_UNIONS:
                    raise TooLarge("the game has too many pure strategies to list")
                newest = {mask | schedule for mask in newest for schedule in schedules} - found
                found = found | newest
        return found

    @cached_property
    def maximal(self) -> list[tuple[int, ...]]:
        """The pure strategies that no target can be added to, as 0/1 vectors."""
        pure, targets = self.pure_strategies, range(self.n)
        return [
            tuple(mask >> i & 1 for i in targets)
            for mask in sorted(pure)
            if all(mask >> i & 1 or mask | 1 << i not in pure for i in targets)
        ]

    @cached_property
    def upper_rows(self) -> list[Row]:
        """Each stated row is shown to be a facet. That none is missing may be left on trust."""
        stated = self._stated
        require(len(set(stated)) == len(stated), "facets: one is listed twice")
        for number, row in enumerate(stated):
            require(self._is_facet(row), f"facets[{number}] is not a facet of P")
        require(set(self._blocked) <= set(stated), "facets: an uncoverable target's is missing")
        require(
            all(any(row.normal[i] for row in stated) for i in range(self.n)),
            "facets: they leave a target unbounded",
        )
        # Every other facet is y · p ≤ 1 for a vertex y of {y ≥ 0 : y · s ≤ 1 for each s}.
        try:
            candidates = Enumerator().vertices([Row(corner, 1) for corner in self.maximal])
        except TooLarge:
            self.complete = False
            return stated
        unlisted = {Row.of(y, 1) for y in candidates} - set(stated)
        require(not any(map(self._is_facet, unlisted)), "facets: a facet of P is missing")
        return stated

    @cached_property
    def _blocked(self) -> list[Row]:
        """pᵢ ≤ 0 for each target in no pure strategy."""
        return [
            Row(tuple(int(i == j) for j in range(self.n)), 0)
            for i in range(self.n)
            if 1 << i not in self.pure_strategies
        ]

    def _is_facet(self, row: Row) -> bool:
        if row in self._blocked:
            return True
        if row.bound <= 0 or min(row.normal) < 0 or not any(row.normal):
            return False
        if any(blocked.slack(row.normal) for blocked in self._blocked):
            return False
        slacks = [row.slack(corner) for corner in self.maximal]
        tight = [corner for corner, slack in zip(self.maximal, slacks, strict=True) if not slack]
        # A tight strategy stays tight without a target of weight 0, which adds that axis.
        free = [i for i in range(self.n) if not row.normal[i] and any(c[i] for c in tight)]
        axes = [[int(i == j) for j in range(self.n)] for i in free]
        return min(slacks) >= 0 and rank([*axes, *tight]) == self.n - len(self._blocked)
