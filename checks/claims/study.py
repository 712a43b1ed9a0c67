"""One game under study. The claims share its regions, so each is computed once."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

from flint import fmpq

from exact import Game
from exact.geometry.inscribed_ball import holds_ball
from exact.geometry.least_points import Levels
from exact.geometry.regions import Regions

T = TypeVar("T")

# Measured: games at this bound take up to about ten seconds to enumerate and recompute.
_MOST_VERTICES = 200_000


class Study:
    def __init__(self, game: Game, seed: int = 0) -> None:
        self.game = game
        self.seed = seed
        self.regions = Regions(game)
        self.n = self.regions.n
        self.ks = range(self.n + 1)
        self._levels: dict[int | None, Levels] = {}
        self._shared: dict[Callable[[Study], Any], Any] = {}

    def shared(self, compute: Callable[["Study"], T]) -> T:
        """`compute(self)`, once for all the claims that ask."""
        if compute not in self._shared:
            self._shared[compute] = compute(self)
        result: T = self._shared[compute]
        return result

    def levels(self, k: int | None) -> Levels:
        if k not in self._levels:
            self._levels[k] = Levels(self.regions, k)
        return self._levels[k]

    def attackable(self, k: int | None) -> list[int]:
        """The targets whose part of R^k, or of P, is not empty."""
        return [t for t in range(self.n) if self.levels(k).optimum(t) is not None]

    @cached_property
    def enumerable(self) -> bool:
        """Whether all the R_t^k have few enough vertices, by McMullen's upper bound."""
        n, rows = self.n, len(self.regions.polytope(None, 0).rows)
        half, rest = n // 2, (n + 1) // 2
        most = math.comb(rows - rest, half) + math.comb(rows - half - 1, rest - 1)
        return most * n * (n + 1) <= _MOST_VERTICES

    def ball_premise(self) -> str | None:
        """Why the premise of Lemmas 7 and 8 and Theorem 1 fails, or None if it holds."""
        return self.shared(_narrow_region)


def _narrow_region(study: Study) -> str | None:
    attackable = study.attackable(None)
    radius = fmpq(1, study.regions.precision.two_to_the_length)
    for target in attackable:
        if not holds_ball(study.regions, target, radius):
            return f"the region of {study.game.names[target]!r} holds no ball of radius 2^-L"
    return None
