"""Proved bounds on a ray's reach while the search is still running."""

from collections.abc import Callable, Sequence

from flint import fmpq

from exact.spaces.clock import Clock
from exact.spaces.ray_shooting import Ray
from exact.spaces.schedules.branching import Search
from exact.spaces.schedules.fleet import Column, Fleet

Mix = Sequence[tuple[Column, float]]

_GRID = 2**40


class Bracket:
    """Any mix gives a lower bound and any weights an upper one, so guesses in floats will do."""

    def __init__(self, fleet: Fleet, ray: Ray, clock: Clock) -> None:
        self._fleet, self._ray, self._clock = fleet, ray, clock
        self.search = Search(fleet, self._check_time)
        self._low, self._high = ray.start, ray.cap
        self._mix: Callable[[], Mix] = list
        self._weights: Sequence[float] = ()

    def note(self, mix: Callable[[], Mix], weights: Sequence[float]) -> None:
        self._mix, self._weights = mix, weights
        self._check_time()

    def _check_time(self) -> None:
        if self._clock.due():
            if mix := self._mix():
                self._raise_low(mix)
            if any(self._weights):
                self._lower_high()
            self._clock.report(self._low, self._high)

    def _raise_low(self, mix: Mix) -> None:
        odds = _on_grid([odds for _, odds in mix])
        covered = [0] * self._fleet.n
        for (column, _), share in zip(mix, odds, strict=True):
            for target in column.covered:
                covered[target] += share
        total, distances = sum(odds), [self._high]
        for share, base, rate in zip(covered, self._ray.base, self._ray.direction, strict=True):
            spare = fmpq(share, total) - base
            if rate:
                distances.append(spare / rate)
            elif spare < 0:
                return
        self._low = max(self._low, min(distances))

    def _lower_high(self) -> None:
        weights = _on_grid(self._weights)
        at_most = self.search.root_bound(weights)
        crossing = self._ray.crossing(dict(enumerate(weights)), at_most)
        if crossing is not None:
            self._high = min(self._high, crossing)


def _on_grid(values: Sequence[float]) -> list[int]:
    largest = max(values)
    return [int(value / largest * _GRID) for value in values]
