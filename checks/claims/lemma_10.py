"""Lemma 10: basic optimal solutions of R_t^k have denominators of at most B²."""

import math
from collections import Counter
from collections.abc import Sequence

from flint import fmpq_mat

from checks.claims.claim import Decision, Margin, contradiction
from checks.claims.study import Study
from exact import UndecidedError
from exact.geometry.polytope import Constraint, Polytope
from exact.rational import Point, format_rational, format_vector, point_text

_LINKS = {
    "rows": "∏‖dᵢ‖ ≤ ((n+1)·2^(L+1)·√n)^n",
    "roots": "((n+1)·2^(L+1)·√n)^n ≤ n^(2n)·2^(n(L+1))",
    "length": "n^(2n)·2^(n(L+1)) ≤ 2^(2n(L+1))",
}


def denominator_bound(study: Study) -> int:
    return study.regions.precision.lattice_base**2


def decide(study: Study) -> Decision:
    if not study.enumerable:
        return _decide_by_hadamard(study)
    bound, largest, longest_rows, count = denominator_bound(study), 1, 1, 0
    for k in study.ks:
        seen: set[Point] = set()
        for target in range(study.n):
            region = study.regions.polytope(k, target)
            best = max((vertex[target] for vertex in region.vertices), default=None)
            for index, vertex in enumerate(region.vertices):
                denominator = int(max(x.q for x in vertex))
                if denominator > bound and vertex[target] == best:
                    return _refuted(study, k, target, vertex, denominator)
                if vertex not in seen:
                    seen.add(vertex)
                    longest_rows = max(longest_rows, _recompute(region, index))
                    largest = max(largest, denominator)
        count += len(seen)
    used, allowed = math.log2(largest), math.log2(bound)
    return Decision(
        "holds",
        evidence={"vertices": count, "largest_denominator": format_rational(largest)},
        margin=Margin(1 - used / allowed, f"{used:.0f} of {allowed:.0f} bits"),
        tallies={"games": 1, "vertices": count, **_broken_links(study, longest_rows)},
        measures={"bits_used": used, "bits_allowed": allowed},
    )


def _recompute(region: Polytope, index: int) -> int:
    """Checks a vertex by Cramer's rule, and its basis by Hadamard's. Returns ∏‖dᵢ‖²."""
    basis = _basis([r for r, s in zip(region.rows, region.slacks, strict=True) if not s[index]])
    columns = [list(column) for column in zip(*(row.normal for row in basis), strict=True)]
    bounds = [row.bound for row in basis]
    determinant = fmpq_mat(columns).det()
    for i, coordinate in enumerate(region.vertices[index]):
        replaced = fmpq_mat([*columns[:i], bounds, *columns[i + 1 :]])
        if not determinant or replaced.det() != coordinate * determinant:
            raise contradiction("Cramer's rule disagrees with the enumeration about a vertex")
    norms_squared = math.prod(row.norm_squared for row in basis)
    if determinant**2 > norms_squared:
        raise contradiction("a determinant breaks Hadamard's inequality")
    return norms_squared


def _basis(tight: Sequence[Constraint]) -> Sequence[Constraint]:
    """n independent rows among those that are tight at a vertex."""
    n = len(tight[0].normal) if tight else 1
    if len(tight) > n:
        echelon, rank = fmpq_mat([list(row.normal) for row in tight]).transpose().rref()
        pivots = (next(j for j, x in enumerate(line) if x) for line in echelon.tolist()[:rank])
        tight = [tight[j] for j in pivots]
    if len(tight) != n:
        raise contradiction("vertex enumeration gave a point that is not a vertex")
    return tight


def _broken_links(study: Study, norms_squared: int) -> Counter[str]:
    """The steps of the paper's chain that fail here, as squares. Its ends may still hold."""
    n, doubled = study.n, 2 * study.regions.precision.two_to_the_length
    chain = [
        norms_squared,
        ((n + 1) ** 2 * doubled**2 * n) ** n,
        (n**2 * doubled) ** (2 * n),
        doubled ** (4 * n),
    ]
    return Counter(link for i, link in enumerate(_LINKS) if chain[i] > chain[i + 1])


def _decide_by_hadamard(study: Study) -> Decision:
    """No basis has a determinant above the product of the n longest rows."""
    bound = denominator_bound(study)
    longest_rows = max(
        math.prod(sorted(row.norm_squared for row in study.regions.polytope(k, t).rows)[-study.n :])
        for k in study.ks
        for t in study.attackable(k)
    )
    if longest_rows > bound**2:
        raise UndecidedError("Hadamard's bound is not enough, and the vertices are too many")
    used, allowed = math.log2(longest_rows) / 2, math.log2(bound)
    return Decision(
        "holds",
        evidence={},
        margin=Margin(1 - used / allowed, f"≤ {used:.0f} of {allowed:.0f} bits"),
        tallies={"games": 1, "by_hadamard": 1, **_broken_links(study, longest_rows)},
    )


def _refuted(study: Study, k: int, target: int, vertex: Point, denominator: int) -> Decision:
    name = study.game.names[target]
    return Decision(
        "refuted",
        f"the optimal vertex {point_text(vertex)} of R^{k} with {name!r} attacked has a "
        f"denominator of {math.log2(denominator):.1f} bits, above the bound of "
        f"{math.log2(denominator_bound(study)):.1f}",
        evidence={"k": k, "target": name, "point": format_vector(vertex)},
    )


def summarise(tallies: dict[str, int]) -> list[str]:
    lines = []
    if count := tallies.get("vertices"):
        lines.append(f"{count:,} basic solutions recomputed by Cramer's rule")
    if count := tallies.get("by_hadamard"):
        lines.append(f"{count:,} too large to enumerate, proved by Hadamard's bound on all bases")
    for link, step in _LINKS.items():
        if count := tallies.get(link):
            lines.append(
                f"the proof's step {step} fails on {count:,} of {tallies['games']:,} games"
            )
    return lines
