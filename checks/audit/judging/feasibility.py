"""Can the answer be played, and does the claimed strategy implement its coverage?"""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul

from checks.audit.faults import shown, shown_apart
from checks.audit.judging.answers import Entry
from checks.audit.judging.truth import Point
from checks.processes.child import clipped
from exact import DefenderSide, HalfSpace, NormalFormGame, implement
from exact.lp import LinearProgram, Optimal
from exact.model.commitment import AnyGame
from exact.rational import from_fmpq, to_fmpq

_ZERO = Fraction(0)


def nearest_playable(
    side: DefenderSide | None, point: Sequence[Fraction], tolerance: Fraction
) -> Point | HalfSpace:
    """A nearest playable point, or a half-space that they all keep and `point` clearly breaks.

    Distance is the largest change to one probability. With `side` None, the game is in normal form.
    """
    lowest = min(point)
    if lowest < -tolerance:
        at = point.index(lowest)
        return HalfSpace(tuple(Fraction(-(i == at)) for i in range(len(point))), _ZERO)
    if side is None:
        return _rescaled_to_one(point, tolerance)
    return (_projected if side.whole_schedules else _lowered)(side, point, tolerance)


def _rescaled_to_one(point: Sequence[Fraction], tolerance: Fraction) -> Point | HalfSpace:
    """Each probability is rounded on its own, so their sum may be off by more than one of them."""
    shares = [max(p, _ZERO) for p in point]
    total, excess = sum(shares, _ZERO), sum(point, Fraction(-1))
    if abs(excess) > tolerance * Fraction(sum(map(bool, shares)) + 1, 2) or not total:
        sign = Fraction(1 if excess > 0 else -1)
        return HalfSpace((sign,) * len(point), sign)
    return tuple(share / total for share in shares)


def _projected(
    side: DefenderSide, coverage: Sequence[Fraction], tolerance: Fraction
) -> Point | HalfSpace:
    """By cutting planes: take the nearest point inside the half-spaces of P found so far.

    Each round solves the dual LP, which has a column for each half-space. Its solution combines
    them into the one that `coverage` breaks by most, and its duals are the move to the new point.
    """
    n, point, cuts = len(coverage), tuple(coverage), []
    # Row i splits the combined normal's entry i by sign, and row n bounds their total by 1.
    program = LinearProgram([0] * n + [1], equalities=range(n))
    for i in range(n):
        for sign in (1, -1):
            program.add_column(0, {i: sign, n: 1})
    while isinstance(cut := implement(side, point), HalfSpace):
        cuts.append(cut)
        excess = sum(map(mul, cut.normal, coverage), -cut.at_most)
        program.add_column(to_fmpq(excess), {i: to_fmpq(a) for i, a in enumerate(cut.normal) if a})
        found = program.solve()
        assert isinstance(found, Optimal)
        if from_fmpq(found.value) > tolerance:
            weights = [from_fmpq(w) for w in found.primal[2 * n :]]
            columns = zip(*((*c.normal, c.at_most) for c in cuts), strict=True)
            *normal, bound = (sum(map(mul, weights, column), _ZERO) for column in columns)
            unit = min(abs(a) for a in normal if a)
            return HalfSpace(tuple(a / unit for a in normal), bound / unit)
        point = tuple(p - from_fmpq(move) for p, move in zip(coverage, found.dual, strict=False))
    return point


def _lowered(
    side: DefenderSide, coverage: Sequence[Fraction], tolerance: Fraction
) -> Point | HalfSpace:
    """P is closed under covering less, so lower all targets by one amount, by Newton's method."""
    drop, point = _ZERO, tuple(max(p, _ZERO) for p in coverage)
    while isinstance(broken := implement(side, point), HalfSpace):
        normal = tuple(max(a, _ZERO) for a in broken.normal)
        while (excess := sum(map(mul, normal, point)) - broken.at_most) > 0:
            drop += excess / sum(a for a, p in zip(normal, point, strict=True) if p)
            point = tuple(max(p - drop, _ZERO) for p in coverage)
        if drop > tolerance:
            return HalfSpace(normal, broken.at_most)
    return point


def breach_text(game: AnyGame, point: Sequence[Fraction], halfspace: HalfSpace) -> str:
    names = game.leader if isinstance(game, NormalFormGame) else game.names
    terms = [(a, name) for a, name in zip(halfspace.normal, names, strict=True) if a]
    reached, bound, relation = sum(map(mul, halfspace.normal, point), _ZERO), halfspace.at_most, "≤"
    if all(a < 0 for a, _ in terms):
        terms, reached, bound, relation = [(-a, name) for a, name in terms], -reached, -bound, "≥"
        if len(terms) == 1 and not bound:
            return f"p[{terms[0][1]}] is {shown(reached)}, below 0"
    limit, found = shown_apart(bound, reached)
    if isinstance(game, NormalFormGame):
        return f"the strategy's probabilities add up to {found}"
    factors = {Fraction(1): "", Fraction(-1): "-"}
    left = [f"{factors.get(a, shown(a) + ' ')}p[{name}]" for a, name in terms[:8]]
    total = " + ".join(left + ["..."] * (len(terms) > 8)).replace(" + -", " - ")
    return f"every strategy has {total} {relation} {limit}, but this coverage has {found}"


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
    if unknown := [name for name in entry.assignment if name not in resources]:
        return f"there is no resource named {clipped(unknown[0], 40)!r}"
    for name, resource in resources.items():
        busy = [duty for duty in entry.assignment.get(name, ()) if duty]
        if len(busy) > resource.count:
            return f"it uses {len(busy)} units of {name}, which has {resource.count}"
        if not resource.subsets and len(busy) < resource.count and all(resource.schedules):
            return f"it uses {len(busy)} units of {name}, but all {resource.count} must be out"
        for duty in busy:
            if resource.subsets and not any(map(duty.issubset, resource.schedules)):
                return f"no schedule of {name} holds {_listed(duty)}"
            if not resource.subsets and duty not in map(frozenset, resource.schedules):
                return f"{_listed(duty)} is no whole schedule of {name}"
            if not resource.subsets and not duty <= entry.covered:
                return f"{name} runs all of {_listed(duty)}, but `covered` leaves some out"
            unassigned -= duty
    return f"no resource is assigned to {_listed(unassigned)}" if unassigned else None


def _listed(names: frozenset[str] | set[str]) -> str:
    return "{" + clipped(", ".join(sorted(names)), 80) + "}"
