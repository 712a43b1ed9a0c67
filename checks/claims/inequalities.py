"""The inequalities in n and L that the paper's proofs use, established for all games by sympy.

Each is a rational function of s = √n and X = 2^L, where X = (na)^n ≥ n². Substituting
s = √n₀ + u and X = n² + y, it holds for every n ≥ n₀ if, as polynomials in u and y, its numerator
and denominator have no negative coefficient.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

_SEARCH_UP_TO = 6


@dataclass(frozen=True)
class Inequality:
    """`excess(n, √n, 2^L, γ)` must not be negative."""

    claim: str
    statement: str
    excess: Callable[[Any, Any, Any, Any], Any]


INEQUALITIES = (
    Inequality("lemma-7", "2^-L − nγ − (γ + nγ) ≥ 0", lambda n, s, x, g: 1 / x - (2 * n + 1) * g),
    Inequality("lemma-9", "1 + γ√n ≤ 2", lambda n, s, x, g: 1 - g * s),
    Inequality("lemma-9", "γ ≤ 1/(n√n)", lambda n, s, x, g: 1 / (n * s) - g),
    Inequality(
        "lemma-9", "3γ/8 − √n·γ²/8 ≥ γ/(2n)", lambda n, s, x, g: (3 - s * g) / 8 - 1 / (2 * n)
    ),
    Inequality("lemma-9", "γ/(4√n) ≥ γ/(2n)", lambda n, s, x, g: 1 / (4 * s) - 1 / (2 * n)),
    Inequality("lemma-10", "(n+1)√n ≤ n²", lambda n, s, x, g: n**2 - (n + 1) * s),
    Inequality("lemma-10", "n² ≤ 2^(L+1)", lambda n, s, x, g: 2 * x - n**2),
)


def proved_from(inequality: Inequality) -> int | None:
    """The least n₀ for which it is proved for all n ≥ n₀ and all a; None if there is none."""
    import sympy

    s, x = sympy.symbols("s x", positive=True)
    u, y = sympy.symbols("u y", nonnegative=True)
    excess = inequality.excess(s**2, s, x, 1 / (2 * (s**2 + 1) * x))
    parts = [part.subs(x, s**4 + y) for part in sympy.fraction(sympy.together(excess))]
    for least in range(1, _SEARCH_UP_TO + 1):
        shifted = (sympy.Poly(part.subs(s, sympy.sqrt(least) + u), u, y) for part in parts)
        if all(_not_negative(c, least) for polynomial in shifted for c in polynomial.coeffs()):
            return least
    return None


def _not_negative(coefficient: Any, n: int) -> bool:
    """For a coefficient in ℚ(√n), by squaring: sympy's own comparison would use floats."""
    rational, surd = coefficient.as_coeff_Add()
    multiple, root = surd.as_coeff_Mul()
    square = root**2
    if not square.is_Rational:
        raise ValueError(f"{coefficient} is not in Q(√{n})")
    return bool(rational * abs(rational) + multiple * abs(multiple) * square >= 0)
