"""Fractions of bounded denominator next to a number, by continued fractions."""

from fractions import Fraction


def at_least(value: Fraction, limit: int) -> Fraction:
    """The smallest fraction with a denominator of at most `limit` that is not below `value`."""
    nearest = value.limit_denominator(limit)
    return nearest if nearest >= value else successor(nearest, limit)


def successor(fraction: Fraction, limit: int) -> Fraction:
    """The next Farey neighbour: c/d follows a/b when bc − ad = 1 and d is as large as allowed."""
    a, b = fraction.numerator, fraction.denominator
    residue = -pow(a, -1, b) % b
    d = limit - (limit - residue) % b
    return Fraction((1 + a * d) // b, d)
