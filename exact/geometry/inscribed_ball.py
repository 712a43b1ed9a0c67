"""Whether P_t holds a ball of a given radius, decided exactly despite irrational norms."""

import math

from flint import fmpq

from exact.errors import UndecidedError
from exact.geometry.polytope import Constraint
from exact.geometry.regions import Regions

_MOST_BITS = 1 << 20


def holds_ball(regions: Regions, target: int, radius: fmpq) -> bool:
    """Attacker utilities must be strictly decreasing.

    Norms are enclosed ever more tightly. That ends: a positive combination of square roots is
    rational only if each of them is, and then the enclosures are exact.
    """
    bits = 64
    while bits <= _MOST_BITS:
        if _least_centre_fits(regions, target, radius, bits, round_up=True):
            return True
        if not _least_centre_fits(regions, target, radius, bits, round_up=False):
            return False
        bits *= 4
    raise UndecidedError("the width of a region is too close to the radius to decide")


def _least_centre_fits(
    regions: Regions, target: int, radius: fmpq, bits: int, *, round_up: bool
) -> bool:
    """Every other centre is at least this one in each coordinate, so only it needs trying."""

    def clearance(row: Constraint) -> fmpq:
        square = row.norm_squared << 2 * bits
        root = math.isqrt(square)
        return radius * fmpq(root + (round_up and root * root < square), 1 << bits)

    centre = [radius] * regions.n
    rivals = (i for i in range(regions.n) if i != target)
    for rival, row in zip(rivals, regions.attacker.preference_rows(target), strict=True):
        room = row.bound - clearance(row) - row.normal[target] * radius
        centre[rival] = max(radius, room / row.normal[rival])
    return all(row.slack(centre) >= clearance(row) for row in regions.space.upper_rows)
