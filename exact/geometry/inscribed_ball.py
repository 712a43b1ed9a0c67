"""Whether P_t holds a ball of radius r: the premise of Lemmas 7 and 8 and of Theorem 1.

The ball around c lies in the half-space a · p ≤ b when b − a · c ≥ r‖a‖. The rows pᵢ ≥ 0 ask for
cᵢ ≥ r. The row that prefers t to a rival asks for enough coverage on that rival, and for more as cₜ
grows. So the centres that meet those rows have a least one, with cₜ = r. The other rows of P are
easier to meet the smaller the centre is, so only that one needs trying.

The norms ‖a‖ are irrational. If the ball fits with every norm rounded up, it fits; if it does not
with every norm rounded down, it does not; otherwise the norms are taken to more bits. That ends,
because the ball can touch a row exactly only if a positive combination of square roots is
rational. Each of them is then rational, and rounding changes none.
"""

import math

from flint import fmpq

from exact.errors import UndecidedError
from exact.geometry.polytope import Constraint
from exact.geometry.regions import Regions

_MOST_BITS = 1 << 20


def holds_ball(regions: Regions, target: int, radius: fmpq) -> bool:
    """Whether the target's region holds one. Attacker utilities must be strictly decreasing."""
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
    """Whether the ball around the least centre fits, with norms rounded to `bits` bits."""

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
