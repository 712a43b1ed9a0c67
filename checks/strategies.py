"""Hypothesis strategies for security games whose schedules are closed under subsets.

Games shrink towards few targets, one resource that covers any one of them, and whole payoffs.
"""

from fractions import Fraction

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from exact import Game, Payoff, Resource, Target
from exact.geometry import deployments

__all__ = ["coverages", "games"]


def games(
    *,
    min_targets: int = 1,
    max_targets: int = 4,
    max_denominator: int = 8,
    max_resources: int = 2,
    max_schedule_size: int = 3,
    allow_flat: bool = False,
    allow_uncoverable: bool = True,
    zero_sum: bool = False,
) -> st.SearchStrategy[Game]:
    """Games with payoffs in [−1, 1] and the paper's a at most `max_denominator`.

    The payoffs of a game share one grid, so ties and duplicate targets are common.
    `allow_flat` admits payoffs that do not change with coverage, which the paper excludes.
    """
    for name, value, least in (
        ("min_targets", min_targets, 1),
        ("max_targets", max_targets, min_targets),
        ("max_denominator", max_denominator, 1),
        ("max_resources", max_resources, 1),
        ("max_schedule_size", max_schedule_size, 1),
    ):
        if not isinstance(value, int) or value < least:
            raise InvalidArgument(f"{name}={value!r} must be an integer of at least {least}")

    @st.composite
    def build(draw: st.DrawFn) -> Game:
        gains = _gains(draw(st.integers(1, max_denominator)), allow_flat)
        pairs = draw(st.lists(st.tuples(gains, gains), min_size=min_targets, max_size=max_targets))
        targets = [
            Target(f"t{i}", gain, _negated(gain if zero_sum else loss))
            for i, (gain, loss) in enumerate(pairs, 1)
        ]
        names = [target.name for target in targets]
        scheduled = _scheduled(names, max_resources, max_schedule_size, allow_uncoverable)
        return Game(targets, draw(st.integers(1, max_resources) | scheduled))

    return build()


@st.composite
def coverages(draw: st.DrawFn, game: Game) -> tuple[Fraction, ...]:
    """Implementable coverage vectors of a small game, often on the boundary of P."""
    corners = st.sampled_from(sorted(deployments.pure_strategies(game.defender_side)))
    n = len(game.targets)
    mix = draw(st.lists(st.tuples(corners, st.integers(1, 12)), min_size=1, max_size=n + 1))
    total = sum(weight for _, weight in mix)
    return tuple(
        Fraction(sum(weight for covered, weight in mix if covered >> i & 1), total)
        for i in range(n)
    )


@st.composite
def _gains(draw: st.DrawFn, grid: int, allow_flat: bool) -> Payoff:
    """Payoffs that fall with coverage, shrinking to 1 uncovered and 0 covered."""
    least_drop = 0 if allow_flat else 1
    uncovered = grid - draw(st.integers(0, 2 * grid - least_drop))
    covered = draw(st.integers(-grid, uncovered - least_drop))
    return Payoff(Fraction(uncovered, grid), Fraction(covered, grid))


def _negated(payoff: Payoff) -> Payoff:
    return Payoff(-payoff.uncovered, -payoff.covered)


@st.composite
def _scheduled(
    draw: st.DrawFn, names: list[str], max_units: int, max_size: int, allow_uncoverable: bool
) -> list[Resource]:
    schedule = st.frozensets(st.sampled_from(names), min_size=1, max_size=max_size)
    schedules = st.lists(schedule, min_size=1, max_size=len(names) + 1, unique=True)
    kinds = draw(st.lists(schedules, min_size=1, max_size=max_units))
    if not (allow_uncoverable and draw(st.booleans())):
        covered = {name for kind in kinds for members in kind for name in members}
        kinds[0] += [frozenset([name]) for name in names if name not in covered]
    counts = [1 + draw(st.integers(0, max_units - len(kinds)))] + [1] * (len(kinds) - 1)
    return [
        Resource(f"r{r}", [sorted(members, key=names.index) for members in kind], count)
        for r, (kind, count) in enumerate(zip(kinds, counts, strict=True), 1)
    ]
