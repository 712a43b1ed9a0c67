"""Signs in ℚ(√n), exactly."""

from flint import fmpq


def sign(x: fmpq, y: fmpq, n: int) -> int:
    """Of x + y√n. Since z ↦ z·|z| rises, it can be applied to both x and −y√n."""
    difference = x * abs(x) + n * y * abs(y)
    return (difference > 0) - (difference < 0)


def sign_by_sympy(x: fmpq, y: fmpq, n: int) -> int:
    """The same by Sturm's theorem, a hundred times slower: where the root −x/y lies from √n."""
    from sympy import QQ, Poly, Rational, Symbol

    if not y:
        return (x > 0) - (x < 0)
    ratio = -x / y
    cut = Rational(int(ratio.p), int(ratio.q))
    minimal = Poly([1, 0, -n], Symbol("z"), domain=QQ)
    if cut > 0 and minimal.eval(cut) == 0:
        return 0
    root_is_above = minimal.count_roots(inf=cut) > 0
    return 1 if root_is_above == (y > 0) else -1
