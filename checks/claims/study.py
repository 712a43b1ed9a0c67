"""One game under study. The claims share its regions, so each is computed once."""

import math
from collections.abc import Callable, Collection
from functools import cache, cached_property
from typing import Any, TypeVar

from checks.annealing.learning import narrow_region
from exact import Game
from exact.geometry import deployments
from exact.geometry.least_points import Levels
from exact.geometry.regions import Regions
from exact.learning.oracle import Oracle, simulated_oracle

T = TypeVar("T")

# Measured: games at this bound take up to about ten seconds to enumerate and recompute.
_MOST_VERTICES = 200_000


class Study:
    """`ks` are the levels k = 0 … n of the restricted regions R^k. `k=None` stands for P."""

    def __init__(self, game: Game, seed: int = 0) -> None:
        self.game = game
        self.seed = seed
        self.n = len(game.targets)
        self.ks = range(self.n + 1)
        # `levels(k)` gives the optima of R^k or P, by the least-point theorem.
        self.levels = cache(lambda k: Levels(self.regions, k))
        self._shared: dict[Callable[[Study], Any], Any] = {}

    @cached_property
    def regions(self) -> Regions:
        return Regions(self.game)

    @cached_property
    def pure_strategies(self) -> Collection[int]:
        """The sets of targets that can be covered at once. Whole schedules have them too."""
        if self.game.defender_side.whole_schedules:
            return deployments.pure_strategies(self.game.defender_side)
        return self.regions.space.pure_strategies

    def shared(self, compute: Callable[["Study"], T]) -> T:
        """`compute(self)`, once for all the claims that ask."""
        if compute not in self._shared:
            self._shared[compute] = compute(self)
        result: T = self._shared[compute]
        return result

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

    @cached_property
    def narrow_region(self) -> str | None:
        """Why the premise of Lemmas 7 and 8 and Theorem 1 fails, or None if it holds."""
        return narrow_region(self.regions)

    @cached_property
    def attacker(self) -> Oracle:
        """A simulated attacker who breaks ties as the paper says."""
        return simulated_oracle(self.game, ties="paper")
