"""Lemma 9: one step from any point of R_t^k lands well inside R_t^(k−1), for k = 1 … n.

The step lowers p_t by γ/2 and raises the rest by γ/(4√n). A row's slack after it is linear in p,
so its least value is at a vertex, and lies in ℚ(√n).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq

from checks.claims import quadratic_field
from checks.claims.claim import Decision, Margin, contradiction, not_applicable
from checks.claims.study import Study
from exact import UndecidedError
from exact.geometry.polytope import Constraint
from exact.rational import Point, approximate, format_vector, point_text

_Sign = Callable[[fmpq, fmpq, int], int]


@dataclass(frozen=True)
class _Clearance:
    """The least distance of q from one row of R_t^(k−1): (x + y√n)·γ / √norm_squared.

    Without `vertex` it is only a lower bound.
    """

    k: int
    target: int
    vertex: Point | None
    x: fmpq
    y: fmpq
    norm_squared: int
    rough: fmpq
    """The distance in units of γ, rounded: it orders and displays, and decides nothing."""

    def reaches(self, distance_squared: fmpq, n: int, sign: _Sign) -> bool:
        x, y = self.x, self.y
        excess = x * x + n * y * y - distance_squared * self.norm_squared
        return sign(x, y, n) >= 0 and sign(excess, 2 * x * y, n) >= 0


def printed(study: Study) -> Decision:
    return reaches(study, fmpq(1, 4 * study.n**2))


def corrected(study: Study) -> Decision:
    return reaches(study, fmpq(1, max(4 * study.n**2, 16 * study.n)))


def reaches(study: Study, required: fmpq) -> Decision:
    """Whether every step ends at least γ·√required from the boundary."""
    n = study.n
    if not (clearances := study.shared(_clearances)):
        return not_applicable("every R_t^k with k ≥ 1 is empty")
    short = [c for c in clearances if not c.reaches(required, n, quadratic_field.sign)]
    tightest = min(short or clearances, key=lambda clearance: clearance.rough)
    if tightest.reaches(required, n, quadratic_field.sign_by_sympy) == bool(short):
        raise contradiction("sympy disagrees about a sign in Q(√n)")
    distance, bound = approximate(tightest.rough, 4), 1 / _rough_root(int(required.q))
    margin = Margin.of(tightest.rough / bound - 1, f"{distance}γ vs {approximate(bound, 4)}γ")
    if not short:
        return Decision("holds", evidence={}, margin=margin)
    if tightest.vertex is None:
        raise UndecidedError("the rows alone do not settle it, and the vertices are too many")
    k, name = tightest.k, study.game.names[tightest.target]
    return Decision(
        "refuted",
        f"from p = {point_text(tightest.vertex)} in R^{k} with {name!r} attacked, "
        f"q is {distance}γ from the boundary, not {approximate(bound, 4)}γ",
        evidence={"k": k, "target": name, "point": format_vector(tightest.vertex)},
        margin=margin,
    )


def _clearances(study: Study) -> list[_Clearance]:
    n, gamma, root_n = study.n, study.regions.restricted.gamma, _rough_root(study.n)
    found = []
    for k in range(1, n + 1):
        for target in study.attackable(k):
            inner, outer = (study.regions.polytope(j, target) for j in (k, k - 1))
            for j, (own, row) in enumerate(zip(inner.rows, outer.rows, strict=True)):
                slack, vertex = _gap(row, own), None
                if study.enumerable:
                    vertex = inner.vertices[inner.slacks[j].index(min(inner.slacks[j]))]
                    slack = row.slack(vertex)
                x = slack / gamma + fmpq(row.normal[target], 2)
                y = fmpq(row.normal[target] - sum(row.normal), 4 * n)
                square = row.norm_squared
                rough = (x + y * root_n) / _rough_root(square)
                found.append(_Clearance(k, target, vertex, x, y, square, rough))
    return found


def _gap(outer: Constraint, inner: Constraint) -> fmpq:
    """The least slack of `outer` on the half-space `inner`, which is parallel to it."""
    scale = fmpq(max(outer.normal, key=abs), max(inner.normal, key=abs))
    if scale <= 0 or any(a != scale * b for a, b in zip(outer.normal, inner.normal, strict=True)):
        raise contradiction("the rows of two levels are not parallel")
    return outer.bound - scale * inner.bound


def _rough_root(square: int) -> fmpq:
    return fmpq(math.isqrt(square << 64), 1 << 32)
