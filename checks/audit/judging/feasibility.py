"""Can the coverage be implemented, and does the claimed strategy implement it?"""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul

from checks.audit.faults import clipped, shown, shown_apart
from checks.audit.judging.answers import Entry
from exact import DefenderSide, HalfSpace, implement

Coverage = tuple[Fraction, ...]
_ZERO = Fraction(0)


def nearest_implementable(
    side: DefenderSide, coverage: Sequence[Fraction], tolerance: Fraction
) -> Coverage | HalfSpace:
    """A nearest point of P, or a half-space of P that every point within `tolerance` breaks.

    Distance is the largest change to one target's coverage. P is closed under covering less, so
    it is enough to lower all targets by one amount, which Newton's method finds exactly.
    """
    lowest = min(coverage)
    if lowest < -tolerance:
        at = coverage.index(lowest)
        return HalfSpace(tuple(Fraction(-(i == at)) for i in range(len(coverage))), _ZERO)
    drop, point = _ZERO, tuple(max(p, _ZERO) for p in coverage)
    while isinstance(broken := implement(side, point), HalfSpace):
        normal = tuple(max(a, _ZERO) for a in broken.normal)
        while (excess := sum(map(mul, normal, point)) - broken.at_most) > 0:
            drop += excess / sum(a for a, p in zip(normal, point, strict=True) if p)
            point = tuple(max(p - drop, _ZERO) for p in coverage)
        if drop > tolerance:
            return HalfSpace(normal, broken.at_most)
    return point


def breach_text(side: DefenderSide, coverage: Sequence[Fraction], halfspace: HalfSpace) -> str:
    terms = [(a, name) for a, name in zip(halfspace.normal, side.names, strict=True) if a]
    reached = sum(map(mul, halfspace.normal, coverage), _ZERO)
    if terms[0][0] < 0:
        return f"p[{terms[0][1]}] is {shown(-reached)}, below 0"
    left = [f"{'' if a == 1 else shown(a) + ' '}p[{name}]" for a, name in terms[:8]]
    left += ["..."] if len(terms) > 8 else []
    bound, found = shown_apart(halfspace.at_most, reached)
    return f"every strategy has {' + '.join(left)} ≤ {bound}, but this coverage has {found}"


def strategy_problem(
    side: DefenderSide, strategy: Sequence[Entry], coverage: Sequence[Fraction], tolerance: Fraction
) -> str | None:
    """Why `strategy` does not produce `coverage`, if it does not."""
    probabilities = [entry.probability for entry in strategy if entry.probability]
    # Each probability is rounded on its own. No strategy needs more than n + 1 of them.
    tolerance *= Fraction(min(len(probabilities), len(coverage) + 1) + 1, 2)
    if sum(p for p in probabilities if p < 0) < -tolerance:
        return f"the strategy has the negative probability {shown(min(probabilities))}"
    if abs((total := sum(probabilities, _ZERO)) - 1) > tolerance:
        return f"the strategy's probabilities add up to {shown_apart(total, Fraction(1))[0]}"
    produced = dict.fromkeys(side.names, _ZERO)
    for number, entry in enumerate(strategy, 1):
        if entry.probability > 0 and (problem := _unplayable(side, entry)):
            return f"strategy entry {number} cannot be played: {problem}"
        for name in entry.covered:
            produced[name] += entry.probability
    for (name, real), claimed in zip(produced.items(), coverage, strict=True):
        if abs(real - claimed) > tolerance:
            found, said = shown_apart(real, claimed)
            return f"the strategy covers {name} with probability {found}, not {said}"
    return None


def _unplayable(side: DefenderSide, entry: Entry) -> str | None:
    if entry.assignment is None:
        # A corner of the cube lies in P only if it is a pure strategy.
        if isinstance(implement(side, [int(t in entry.covered) for t in side.names]), HalfSpace):
            return f"the resources cannot cover {_listed(entry.covered)} at once"
        return None
    resources = {resource.name: resource for resource in side.resources}
    unassigned = set(entry.covered)
    for name, duties in entry.assignment.items():
        if name not in resources:
            return f"there is no resource named {clipped(name, 40)!r}"
        busy = [duty for duty in duties if duty]
        if len(busy) > resources[name].count:
            return f"it uses {len(busy)} units of {name}, which has {resources[name].count}"
        for duty in busy:
            if not any(duty.issubset(schedule) for schedule in resources[name].schedules):
                return f"no schedule of {name} holds {_listed(duty)}"
            unassigned -= duty
    return f"no resource is assigned to {_listed(unassigned)}" if unassigned else None


def _listed(names: frozenset[str] | set[str]) -> str:
    return "{" + clipped(", ".join(sorted(names)), 80) + "}"
