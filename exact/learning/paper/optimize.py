"""Algorithm 2, Optimize, with the corrections to its step 4 and to Algorithm 1."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from exact.errors import InputError, UndecidedError
from exact.geometry.coverage import CoverageSpace
from exact.geometry.inward_rounding import RestrictedRegions
from exact.geometry.polytope import Polytope
from exact.learning.oracle import Coverage, Oracle, over_one_denominator
from exact.learning.paper import starts
from exact.learning.paper.membership import Ask, Optimizer, Problem, membership
from exact.learning.paper.rounding import lattice_rounding
from exact.learning.result import Learned, Progress
from exact.model.precision import Precision, largest_denominator
from exact.rational import Number, readable, to_fraction, to_point

# Measured, in bits of accuracy times n³. Longer integers make each step dearer too.
_WORK_PER_MINUTE = 150_000
_MOST_MINUTES = 60


class PremiseBroken(UndecidedError):
    """The game is one on which Algorithm 2 cannot go on."""


class RoundingFailed(UndecidedError):
    """Algorithm 1 found no vertex: the optimizer missed, or the bound on a is wrong."""


class _Discovery(Exception):
    """Step 5(a): `target`, not yet known, was attacked at `point`."""

    def __init__(self, target: int, point: Coverage) -> None:
        self.target = target
        self.point = point


def optimize(
    oracle: Oracle,
    optimizer: Optimizer,
    *,
    denominator: int,
    epsilon: Number,
    delta: Number,
    progress: Callable[[Progress], None] | None = None,
) -> Learned:
    """`epsilon` is in the defender's own units. `denominator` bounds the attacker's part of a."""
    epsilon, delta = (to_fraction(x, floats="decimal") for x in (epsilon, delta))
    if epsilon <= 0:
        raise InputError(f"epsilon must be above 0, found {readable(epsilon)}")
    if not 0 < delta < 1:
        raise InputError(f"delta must be between 0 and 1, found {readable(delta)}")
    if type(denominator) is not int or denominator < 1:
        raise InputError("the bound on denominators must be a whole number, 1 or more")
    side = oracle.side
    precision = Precision(len(side.names), max(denominator, largest_denominator(side.payoffs)))
    require_within_reach(precision, minutes=_MOST_MINUTES)
    run = _Run(oracle, optimizer, precision, delta, progress or (lambda _: None))
    run.discover_regions()
    points = {target: run.optimize_in_p(target, epsilon) for target in run.starts}
    # Step 7. The attacker answered t at each of these points, so these values are really earned.
    values = {t: side.payoffs[t].at(point[t]) for t, point in points.items()}
    best = max(values, key=values.__getitem__)
    return Learned(
        coverage=points[best],
        strategy=oracle.strategy(points[best]),
        attacked=side.names[best],
        value=values[best],
        queries=oracle.queries,
        method="paper",
        epsilon=epsilon,
        delta=delta,
        max_bits=oracle.max_bits,
        warnings=tuple(
            f"{side.names[t]!r} was attacked only outside the restricted regions, so its region "
            "is thinner than Theorem 1 assumes and was not searched"
            for t in sorted(run.seen_in_p - run.starts.keys())
        ),
    )


def require_within_reach(precision: Precision, *, minutes: int) -> None:
    """Refuse a game on which annealing to Algorithm 1's accuracy would take much longer."""
    bits = math.ceil(6 * precision.n * (precision.length + 1))
    if bits * precision.n**3 * (1 + bits // 3000) > minutes * _WORK_PER_MINUTE:
        raise UndecidedError(
            f"too large: Algorithm 2 would anneal to {bits:,} bits in {precision.n} dimensions"
        )


class _Run:
    """The paper's k, and its K and X as the keys and values of `starts`."""

    def __init__(
        self,
        oracle: Oracle,
        optimizer: Optimizer,
        precision: Precision,
        delta: Fraction,
        progress: Callable[[Progress], None],
    ) -> None:
        self.oracle = oracle
        self.optimizer = optimizer
        self.precision = precision
        self.progress = progress
        self.names = oracle.side.names
        # Steps 1 and 2.
        self.k = precision.n
        self.delta = delta / precision.n**2
        self.space = CoverageSpace(oracle.side)
        self.restricted = RestrictedRegions(self.space, precision.gamma)
        self.starts: dict[int, Coverage] = {}
        self.seen_in_p: set[int] = set()

    def discover_regions(self) -> None:
        # Steps 3 and 4.
        corner = (self.k * self.precision.gamma,) * self.precision.n
        if to_point(corner) not in self.restricted[self.k]:
            raise PremiseBroken(f"{self._why_empty()}, so Algorithm 2 has nowhere to start")
        self._admit(self.oracle.ask_scaled(*over_one_denominator(corner)), corner)
        # Step 5.
        while True:
            try:
                for target in self.starts:
                    self._probe_optimum(target)
            except _Discovery as discovery:
                self._admit(discovery.target, discovery.point)
            else:
                return

    def optimize_in_p(self, target: int, epsilon: Fraction) -> Coverage:
        """Step 6."""

        def ask(numerators: Sequence[int], denominator: int) -> int:
            attacked = self.oracle.ask_scaled(numerators, denominator)
            self.seen_in_p.add(attacked)
            return attacked

        accuracy = epsilon / max(self.oracle.side.payoffs[target].slope, epsilon)
        return self._maximize("P", self.space.polytope, target, ask, accuracy)

    def _admit(self, target: int, point: Coverage) -> None:
        """Steps 4 and 5(a). The printed step 4 forgets to lower k."""
        self.k -= 1
        start = starts.step_inside(point, target, self.precision)
        if not (
            starts.holds_ball(self.restricted[self.k], start, starts.margin(self.precision))
            and self.oracle.ask_scaled(*over_one_denominator(start)) == target
        ):
            raise PremiseBroken(
                f"Lemma 9 gave no starting point for {self.names[target]!r}: the attacker's "
                "utilities are not linear and strictly decreasing, or their denominators are "
                "larger than stated"
            )
        self.starts[target] = start

    def _probe_optimum(self, target: int) -> None:
        """Steps 5(b) to 5(e). Until a new target answers, the attacker is one restricted to K."""
        region, ask = self.restricted[self.k], self._ask_within_known
        # Scaled slopes are at most 2, so this much coverage is worth at most B⁻⁶.
        accuracy = Fraction(1, 2 * self.precision.lattice_base**6)
        nearly = self._maximize(f"R^{self.k}", region, target, ask, accuracy)
        rounded = lattice_rounding(ask, nearly, target, self.k, self.precision)
        if rounded.ending != "returned" or to_point(rounded.point) not in region:
            raise RoundingFailed(
                f"Algorithm 1 found no vertex of R^{self.k} for {self.names[target]!r}: either the "
                "optimizer missed (try another seed), or the attacker's utilities are not linear "
                f"and strictly decreasing with denominators of at most {readable(self.precision.a)}"
            )
        floor = self.k * self.precision.gamma
        probe = [x if i in self.starts else floor for i, x in enumerate(rounded.point)]
        ask(*over_one_denominator(probe))

    def _ask_within_known(self, numerators: Sequence[int], denominator: int) -> int:
        attacked = self.oracle.ask_scaled(numerators, denominator)
        if attacked not in self.starts:
            raise _Discovery(attacked, tuple(Fraction(x, denominator) for x in numerators))
        return attacked

    def _maximize(
        self, label: str, region: Polytope, target: int, ask: Ask, accuracy: Fraction
    ) -> Coverage:
        """Theorem 2.1. The defender's utility rises with p_t, so that is the objective."""
        n = self.precision.n
        stage = f"{self.names[target]} in {label} ({len(self.starts)} of {n} targets found)"
        return self.optimizer(
            Problem(
                member=membership(region, target, ask),
                start=self.starts[target],
                margin=starts.margin(self.precision),
                radius=Fraction(math.isqrt(n - 1) + 1),
                objective=tuple(int(i == target) for i in range(n)),
                accuracy=accuracy,
                delta=self.delta,
                report=lambda done, total: self.progress(
                    Progress(stage, done, total, self.oracle.queries)
                ),
            )
        )

    def _why_empty(self) -> str:
        for i, name in enumerate(self.names):
            if 1 << i not in self.space.pure_strategies:
                return f"no resource can cover {name!r}: P is flat and R^{self.k} is empty"
        return f"R^{self.k} is empty"
