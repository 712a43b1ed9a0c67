"""A commitment problem in whole numbers, which are many times faster than fractions."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from exact.deadline import Deadline
from exact.lp import whole_numbers
from exact.model.commitment import Affine, AnyGame, followers, side_of
from exact.model.game import DefenderSide
from exact.model.normal_form import NormalFormGame
from exact.rational import from_fmpq
from exact.spaces import strategy_space

Coefficients = dict[int, int]
"""An affine function of the leader's point, by coordinate. The constant is at index n."""

Allowed = tuple[tuple[int, ...], ...]
"""A case of the tree: for each type, the actions that he may still take."""


class WholeType(NamedTuple):
    """Each action's payoffs. The leader's are weighted by the type's probability."""

    leader: list[Coefficients]
    follower: list[Coefficients]
    follower_scale: int


class Problem:
    """The types of positive probability, and the leader's strategy space.

    Payoffs are multiplied by `leader_scale` or `follower_scale`. Each player's payoffs against a
    type are also shifted by a constant, so that floats see their differences rather than a large
    common part. Neither changes a best response, and `in_user_units` undoes both.

    The space lies in a simpler *outer polytope*: the simplex itself, or the coverages in [0, 1]
    that sum to at most `capacity`. Where schedules make it `smaller_than_outer`, the linear
    programs write the point as a mix of deployments, which column generation finds.
    """

    def __init__(self, game: AnyGame, deadline: Deadline) -> None:
        self.deadline = deadline
        self.space = strategy_space(game, deadline)
        self.n = self.space.dimension
        # Some strategy must be at hand however soon the deadline comes, and these do not search.
        suggested = next(self.space.suggest([0.0] * self.n, -1.0), None)
        self.first_vertex = self.space.maximise({}).vertex if suggested is None else suggested
        self.followers = followers(game)
        self.simplex = isinstance(game, NormalFormGame)
        self.capacity, self.smaller_than_outer, self.whole_schedules = 1, False, False
        if not isinstance(game, NormalFormGame):
            side = side_of(game)
            self.capacity, self.whole_schedules = _capacity(side), side.whole_schedules
            self.smaller_than_outer = side.whole_schedules or not _any_targets(side)

        likely = [entry for entry in self.followers if entry.probability]
        leaders = [self._whole([action.leader for action in entry.actions]) for entry in likely]
        weights = [t.probability / scale for t, (_, scale, _) in zip(likely, leaders, strict=True)]
        self.leader_scale = math.lcm(*(weight.denominator for weight in weights))
        self._shift = 0
        self.types: list[WholeType] = []
        for entry, (leader, _, shift), weight in zip(likely, leaders, weights, strict=True):
            if (factor := int(weight * self.leader_scale)) != 1:
                leader = [{i: c * factor for i, c in payoff.items()} for payoff in leader]
            follower, scale, _ = self._whole([action.follower for action in entry.actions])
            self.types.append(WholeType(leader, follower, scale))
            self._shift += shift * factor

        self.rivals = [[(1, payoff) for payoff in entry.follower] for entry in self.types]
        """What a best response is compared with: a total weight, and the weighted payoffs."""
        self.mixes: list[Mapping[int, int]] = [{} for _ in self.types]
        self.ceilings = [list(map(self._ceiling, entry.leader)) for entry in self.types]
        """The most that the leader can get from each action of each type."""
        self.leader_bits = max(bit_length(entry.leader) for entry in self.types)

    def add_mix(self, k: int, weights: Mapping[int, int]) -> None:
        """Give type k one more rival, after his actions: a mix of them with these weights."""
        payoff: Coefficients = Counter()
        for j, weight in weights.items():
            for i, c in self.types[k].follower[j].items():
                payoff[i] += weight * c
        self.rivals[k].append((sum(weights.values()), payoff))
        self.mixes[k] = weights

    def outer_maximum(self, slopes: Iterable[int]) -> int:
        """The greatest slopes · x over the outer polytope."""
        if self.simplex:
            return max(slopes)
        ordered = sorted(slopes)
        return sum(ordered[max(bisect_right(ordered, 0), len(ordered) - self.capacity) :])

    def value_at(self, point: Sequence[fmpq]) -> fmpq:
        """What the leader earns at `point`, when each type breaks ties in her favour."""
        numerators, denominator = whole_numbers(point)
        x = [*numerators, denominator]
        total = 0
        for leader, follower, _ in self.types:
            payoffs = [at(action, x) for action in follower]
            best = max(payoffs)
            total += max(at(leader[j], x) for j, payoff in enumerate(payoffs) if payoff == best)
        return fmpq(total, denominator)

    def in_user_units(self, value: fmpq) -> Fraction:
        return from_fmpq((value + self._shift) / self.leader_scale)

    def to_float(self, value: fmpq | int) -> float:
        """A leader's payoff in the unit of the float programs, where her largest is about 1."""
        return int(value.numerator) / (int(value.denominator) << self.leader_bits)

    def _whole(self, payoffs: Sequence[Affine]) -> tuple[list[Coefficients], int, int]:
        """The payoffs times a scale and less a shift; then that scale and that shift."""
        listed = [f.slopes if self.simplex else {self.n: f.constant, **f.slopes} for f in payoffs]
        ratios = [list(map(Fraction.as_integer_ratio, f.values())) for f in listed]
        scale = math.lcm(*{q for row in ratios for _, q in row})
        shift = ratios[0][0][0] * scale // ratios[0][0][1]
        # On the simplex the coordinates sum to 1, so to shift every slope shifts the payoff.
        less = shift if self.simplex else 0
        whole = [
            dict(zip(f, [p * scale // q - less for p, q in row], strict=True))
            for f, row in zip(listed, ratios, strict=True)
        ]
        for payoff in () if self.simplex else whole:
            payoff[self.n] -= shift
        return whole, scale, shift

    def _ceiling(self, payoff: Coefficients) -> int:
        if self.simplex:
            return max(payoff.values())
        return payoff[self.n] + self.outer_maximum(c for i, c in payoff.items() if i < self.n)


def at(function: Coefficients, x: Sequence[int]) -> int:
    """`x` is a point's numerators and then their denominator, by which the result is scaled."""
    return sum([c * x[i] for i, c in function.items()])


def bit_length(functions: Iterable[Coefficients]) -> int:
    """That of the largest coefficient."""
    return max(max(map(abs, function.values())) for function in functions).bit_length()


def _capacity(side: DefenderSide) -> int:
    return sum(r.count * max(map(len, r.schedules), default=0) for r in side.resources)


def _any_targets(side: DefenderSide) -> bool:
    """Whether each unit covers any one target, so that only their number limits the coverage."""
    anywhere = {(name,) for name in side.names}
    return all(set(r.schedules) - {()} == anywhere for r in side.resources if r.count)
