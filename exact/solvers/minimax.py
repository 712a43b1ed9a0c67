"""One LP in place of n: every target's optimum follows from the attacker's minimax value v.

Let uᵢ be his uncovered payoff at target i, and dᵢ the drop in it that full coverage causes. The
argument needs schedules that are closed under subsets, so that coverage can be given up.

1. Holding him to w takes coverage (uᵢ − w)/dᵢ of each target, or none where that is negative. As w
   falls, that vector moves along a ray. Ray shooting finds where it leaves the set P of coverages
   that the defender can implement, and there w = v.
2. An attacked target gives him at least v. So t can be attacked exactly when u_t ≥ v, and its
   coverage is then at most (u_t − v)/d_t, which step 1 attains.
3. If d_t = 0, the target is flat: covering it costs him nothing. If also u_t = v, how far it can be
   covered while he is held to v takes one more ray. Until that is shot, the best known upper bound
   on its coverage, its ceiling, stands in.
4. If the defender's payoff at t does not depend on coverage, covering t is waste: holding the
   attacker to u_t will do.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from exact.deadline import Deadline
from exact.errors import UndecidedError
from exact.model.game import Game
from exact.rational import from_fmpq, from_point, to_point
from exact.solvers.optimum import Optimum
from exact.spaces import Limit, Ray, RayEnd, paper_space
from exact.spaces.ray_shooting import ONE, ZERO


class Candidate(NamedTuple):
    """The defender's best with `target` attacked. `extra` is the coverage of step 3."""

    value: fmpq
    attacker_value: fmpq
    extra: fmpq
    target: int

    def rank(self) -> tuple[fmpq, fmpq, fmpq, int]:
        """The defender's best sorts first. Among equals, the one that takes the least coverage."""
        return -self.value, -self.attacker_value, self.extra, self.target


class Proof(NamedTuple):
    """Why no strategy does better.

    `limit` is the half-space of P that stopped the ray: no coverage within it holds the attacker
    below `minimax`. It is None if some target pays him that much even when fully covered.
    `flat_limits` bound the coverage of the targets of step 3.
    """

    minimax: fmpq
    limit: Limit | None
    flat_limits: tuple[Limit, ...]


class Minimax:
    """Each ray is shot when it is first needed."""

    def __init__(self, game: Game, deadline: Deadline | None = None) -> None:
        self._game, self._space = game, paper_space(game.defender_side, deadline)
        self._uncovered = uncovered = to_point(t.attacker.uncovered for t in game.targets)
        covered = to_point(t.attacker.covered for t in game.targets)
        # The ray's parameter is −w. It stops at `cap`, where some target is fully covered. Until
        # then w is above a flat target's payoff, so that needs no coverage: any negative entry.
        rates = [ONE / (u - c) if u != c else ZERO for u, c in zip(uncovered, covered, strict=True)]
        base = [u * rate if rate else -ONE for u, rate in zip(uncovered, rates, strict=True)]
        self._ray = Ray(base, rates, start=-max(uncovered), cap=-max(covered))
        self._end: RayEnd | None = None
        self._flat_ends: dict[int, RayEnd] = {}
        self._flat_limits: list[Limit] = []
        self._ceilings: dict[int, fmpq] = {}

    def minimax(self) -> fmpq:
        """Step 1: v."""
        return -self._first_ray().distance

    def optimum(self) -> Optimum:
        """The best candidate. A flat target gets its ray only if it would win at its ceiling."""
        while True:
            best = min(self._candidates(self.minimax(), self._ceilings), key=Candidate.rank)
            if not best.extra or best.target in self._flat_ends:
                break
            self._cover_flat_target(best.target)
        coverage = [max(need, ZERO) for need in self._ray.at(-best.attacker_value)]
        if best.extra:
            coverage[best.target] = best.extra
            strategy = self._flat_ends[best.target].strategy()
        elif best.attacker_value == self.minimax():
            strategy = self._first_ray().strategy()
        elif isinstance(found := self._space.decompose(coverage), Limit):
            raise UndecidedError("a coverage below an implementable one was found outside P")
        else:
            strategy = found
        value, attacker_value = from_point([best.value, best.attacker_value])
        attacked = self._game.names[best.target]
        return Optimum(
            value, attacker_value, attacked, from_point(coverage), strategy, self._game, "auto"
        )

    def candidates(self) -> list[Candidate]:
        """One for each target that can be attacked."""
        for candidate in self._candidates(self.minimax(), self._ceilings):
            if candidate.extra and self._ceilings.get(candidate.target, ONE):
                self._cover_flat_target(candidate.target)
        return self._candidates(self.minimax(), self._ceilings)

    def proof(self) -> Proof:
        """It is complete after `optimum` or `candidates`."""
        return Proof(self.minimax(), self._first_ray().limit, tuple(self._flat_limits))

    def bounds(self) -> tuple[Fraction, Fraction]:
        """What is proved so far about the defender's value, while `optimum` runs."""
        # An unfinished ray is known to end between these two distances.
        near, far = (self._end.distance,) * 2 if self._end else self._space.distance_bounds()
        lower = max(candidate.value for candidate in self._candidates(-near, {}, ZERO))
        upper = max(candidate.value for candidate in self._candidates(-far, self._ceilings))
        return from_fmpq(lower), from_fmpq(upper)

    def _first_ray(self) -> RayEnd:
        self._end = self._end or self._space.shoot(self._ray)
        return self._end

    def _candidates(
        self, level: fmpq, ceilings: Mapping[int, fmpq], default: fmpq = ONE
    ) -> list[Candidate]:
        """Steps 2 and 4, as if v were `level` and flat targets met their ceilings."""
        candidates = []
        for t, uncovered in enumerate(self._uncovered):
            if uncovered >= level:
                payoff = self._game.targets[t].defender
                worst, best = to_point((payoff.uncovered, payoff.covered))
                if worst == best:
                    candidates.append(Candidate(worst, uncovered, ZERO, t))
                elif rate := self._ray.direction[t]:
                    value = worst + (best - worst) * rate * (uncovered - level)
                    candidates.append(Candidate(value, level, ZERO, t))
                else:
                    extra = ceilings.get(t, default)
                    candidates.append(Candidate(worst + (best - worst) * extra, level, extra, t))
        return candidates

    def _cover_flat_target(self, target: int) -> None:
        """Step 3. The limit that stops one flat target often bounds the others too."""
        needs, rates = self._ray.at(-self.minimax()), self._ray.direction
        base = [need if rate else ZERO for need, rate in zip(needs, rates, strict=True)]
        direction = [ONE if i == target else ZERO for i in range(len(base))]
        end = self._flat_ends[target] = self._space.shoot(Ray(base, direction, ZERO, ONE))
        if (limit := end.limit) and end.distance < self._ceilings.get(target, ONE):
            self._flat_limits.append(limit)
            spare = limit.slack([max(need, ZERO) for need in base])
            for i, weight in limit.weights.items():
                if not rates[i]:
                    self._ceilings[i] = min(self._ceilings.get(i, ONE), spare / weight)


def best_values(game: Game) -> list[Fraction | None]:
    """For each target, the most the defender can earn with it attacked; None if it never is."""
    values = {c.target: from_fmpq(c.value) for c in Minimax(game).candidates()}
    return [values.get(target) for target in range(len(game.targets))]
