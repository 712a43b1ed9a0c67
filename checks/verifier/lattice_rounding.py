"""The checker's own Algorithm 1, against the attacker with the paper's tie rule."""

import math
from fractions import Fraction
from typing import NamedTuple

from checks.verifier.geometry import Geometry
from checks.verifier.polytopes import Point, inside


class Run(NamedTuple):
    ending: str
    output: Point
    queries: int


def replay(geometry: Geometry, k: int, target: int, point: Point, *, corrected: bool) -> Run:
    """`target` must be attacked at `point`."""
    base, queries = geometry.lattice_base, 0
    limit, fine = base**2, Fraction(1, base**5)
    rounded = list(point)
    for rival in range(geometry.n):
        if rival != target:
            least, halvings = _search(geometry, k, target, rival, point, fine)
            rounded[rival] = next_fraction(least - fine, limit, strictly=False)
            queries += halvings
    rounded[target] = next_fraction(point[target], limit, strictly=False)
    if rounded[target] - point[target] > Fraction(1, base**4):
        return Run("no-fraction", point, queries)

    lowering = Fraction(1, base**6) if corrected else Fraction(0)
    moved: set[int] = set()
    while rounded[target] >= lowering:
        query = [x - lowering * (i == target) for i, x in enumerate(rounded)]
        if not inside(geometry.rows(None), query):
            return Run("not-implementable", tuple(rounded), queries)
        attacked = geometry.best_response(query)
        queries += 1
        if attacked == target:
            break
        if attacked in moved:
            return Run("loops", tuple(rounded), queries)
        moved.add(attacked)
        rounded[attacked] = next_fraction(rounded[attacked], limit, strictly=True)
    return Run("returned", tuple(rounded), queries)


def _search(
    geometry: Geometry, k: int, target: int, rival: int, point: Point, accuracy: Fraction
) -> tuple[Fraction, int]:
    """Where step 1's bisection ends, and its number of queries.

    Only the rival moves, so the target stays attacked exactly above their tie. Bisection then ends
    at the first point above the tie on its final grid, leaving out the floor, which it never asks.
    """
    lines, order, floor = geometry.game.attacker, geometry.paper_order, geometry.floor(k)
    width = point[rival] - floor
    if width <= accuracy:
        return point[rival], 0
    halvings = (math.ceil(width / accuracy) - 1).bit_length()
    spacing = width / 2**halvings
    tie = (lines[target].at(point[target]) - lines[rival].uncovered) / lines[rival].slope
    steps = (tie - floor) / spacing
    wins_tie = order.index(target) < order.index(rival)
    return floor + spacing * max(
        1, math.ceil(steps) if wins_tie else math.floor(steps) + 1
    ), halvings


def next_fraction(value: Fraction, limit: int, *, strictly: bool) -> Fraction:
    """The least fraction from `value` on with a denominator of at most `limit`.

    Descends the Stern–Brocot tree, keeping a/b below the answer and c/d a candidate.
    """
    if value.denominator <= limit:
        if not strictly:
            return value
        # Two such fractions are at least 1/limit² apart.
        value += Fraction(1, 2 * limit**2)
    p, q = value.numerator, value.denominator
    a, b, c, d = p // q, 1, p // q + 1, 1
    while b + d <= limit:
        below, above = p * b - a * q, c * q - p * d
        if below > above:
            times = min((below - 1) // above, (limit - b) // d)
            a, b = a + times * c, b + times * d
        else:
            times = min((above - 1) // below, (limit - d) // b)
            c, d = c + times * a, d + times * b
    return Fraction(c, d)
