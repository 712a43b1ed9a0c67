"""The facets of P when the coverable sets form a matroid, as they do for single-target schedules.

P then has few facets, but its anti-blocker has nearly 2ⁿ vertices, so the general method is slow.
The rank of a set F of targets is the most of them that can be covered at once. By Edmonds (1970)
the facets are Σ_{i ∈ F} pᵢ ≤ rank(F) for the F that are closed (any further target raises the rank)
and connected (F does not split into two parts whose ranks add up to its own).
"""

from collections.abc import Sequence

from exact.geometry.deployments import members, with_subsets


def facet_sets(ground: int, maximal: Sequence[int]) -> dict[int, int] | None:
    """Each F with its rank, as bit masks. None if `maximal` is not the bases of a matroid."""
    if len({basis.bit_count() for basis in maximal}) > 1:
        return None
    independent = set(with_subsets(maximal))
    elements = [1 << i for i in members(ground)]
    # The closure of a coverable set adds each target that cannot be covered along with it.
    spanning: dict[tuple[int, int], int] = {}
    for subset in independent:
        closure = subset + sum(e for e in elements if subset | e not in independent)
        spanning[closure, subset.bit_count()] = subset
    # The axiom of a matroid: a set that cannot grow within a closure is a largest one there.
    for (closure, rank), subset in spanning.items():
        if closure != subset and any((closure & basis).bit_count() > rank for basis in maximal):
            return None
    return {
        closure: rank
        for (closure, rank), subset in spanning.items()
        if closure and _connected(closure, subset, independent)
    }


def _connected(closure: int, basis: int, independent: set[int]) -> bool:
    """Whether the fundamental circuits link all of `closure`, which `basis` spans.

    The circuit of a target outside the basis is that target with those that it can replace.
    """
    circuits = [
        1 << a | sum(1 << b for b in members(basis) if basis ^ (1 << b | 1 << a) in independent)
        for a in members(closure ^ basis)
    ]
    linked = closure & -closure
    for _ in circuits:
        for circuit in circuits:
            if circuit & linked:
                linked |= circuit
    return linked == closure
