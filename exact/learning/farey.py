"""Fractions of bounded denominator near a number.

Those with denominators up to a limit form a Farey sequence. Two of them, a/b < c/d, are neighbours
in it exactly when bc − ad = 1 and b + d is above the limit. Continued fractions find them.
"""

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


def predecessor(value: Fraction, limit: int) -> Fraction:
    """The largest fraction below `value` with a denominator of at most `limit`."""
    nearest = at_least(-value, limit)
    return -(successor(nearest, limit) if nearest == -value else nearest)


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator in [low, high]: where their continued fractions part."""
    a, b, c, d = low.numerator, low.denominator, high.numerator, high.denominator
    p, q, last_p, last_q = 1, 0, 0, 1
    while True:
        whole, rest = divmod(a, b)
        if not rest or (whole + 1) * d <= c:
            whole += bool(rest)
            return Fraction(whole * p + last_p, whole * q + last_q)
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        a, b, c, d = d, c - whole * d, b, rest
