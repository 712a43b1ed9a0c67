"""The bound that closes a case of the tree: a Lagrangian relaxation, computed exactly.

Let R and C be the leader's and the follower's payoffs, with R weighted by the type's probability.
Take any multipliers s ≥ 0 and μ ≥ 0, and for action j of type k define

    A_kj(x) = s·R_kj(x) + Σ_l μ_kjl·(C_kj(x) − C_kl(x)).

A rival l is another action, or a mix of them, which stands for many multipliers at once.

1. Where j is a best response, no term of the sum is negative, so s·R_kj(x) ≤ A_kj(x).
2. If a type has only one action left, his A is known. Otherwise take any *prices* w_k. Whichever
   action j he takes, A_kj(x) ≤ w_k·x + max_y [A_kj(y) − w_k·y], with y in the outer polytope.
3. So s times the leader's value is at most

    U = max_x [Σ_decided A_kj(x) + Σ_undecided w_k·x] + Σ_undecided max_j max_y [A_kj(y) − w_k·y],

   with x in the strategy space, which proves that first maximum.

A case cannot beat the value v if s > 0 and U ≤ s·v. It is empty if s = 0 and U < 0.
`checks.verifier.response_tree` repeats this computation.
"""

import pickle
from collections.abc import Mapping, Sequence
from operator import add
from typing import NamedTuple

from flint import fmpq

from exact.solvers.response_tree.problem import Allowed, Problem
from exact.spaces import Maximum


class Multipliers(NamedTuple):
    """s, then μ as (k, j, l, amount), then w by type. Whatever is left out is 0."""

    objective: int
    preferences: Sequence[tuple[int, int, int, int]]
    prices: Mapping[int, Sequence[int]]


NO_MULTIPLIERS = Multipliers(1, (), {})


class Bound(NamedTuple):
    """U as `total`, and the space's `maximum`, which is None if the outer polytope served."""

    objective: int
    total: int
    maximum: Maximum | None
    packed: bytes  # a large tree keeps millions of multipliers, and bytes take a tenth of the room

    @property
    def multipliers(self) -> Multipliers:
        return Multipliers(*pickle.loads(self.packed))

    def rules_out_beating(self, value: fmpq) -> bool:
        return self.total <= self.objective * value if self.objective else self.total < 0


def lagrangian_bound(
    problem: Problem, allowed: Allowed, multipliers: Multipliers, value: fmpq
) -> Bound:
    """The multipliers may name only allowed actions j, and price only undecided types.

    A maximum over schedules is NP-hard, so it is skipped if `value` is out of reach without it.
    """
    n, (objective, preferences, prices) = problem.n, multipliers
    common, total = [0] * (n + 1), 0
    # For each action, the sum that its A belongs to: the common one, or one that starts at −w.
    sums: list[dict[int, list[int]]] = []
    for k, actions in enumerate(allowed):
        if len(actions) == 1:
            sums.append({actions[0]: common})
        elif k in prices:
            common[:n] = map(add, common, prices[k])
            negated = [-w for w in prices[k]] + [0]
            sums.append({j: negated.copy() for j in actions})
        else:
            sums.append({})
            total += objective * max(map(problem.ceilings[k].__getitem__, actions))
        for j, terms in sums[k].items():
            for i, c in problem.types[k].leader[j].items():
                terms[i] += objective * c
    own: dict[tuple[int, int], int] = {}  # Σ_l μ_kjl, so that each C_kj is added once
    for k, j, rival, amount in preferences:
        terms, (weight, payoff) = sums[k][j], problem.rivals[k][rival]
        for i, c in payoff.items():
            terms[i] -= amount * c
        own[k, j] = own.get((k, j), 0) + amount * weight
    for (k, j), amount in own.items():
        terms = sums[k][j]
        for i, c in problem.types[k].follower[j].items():
            terms[i] += amount * c
    for k in prices:
        total += max([terms.pop() + problem.outer_maximum(terms) for terms in sums[k].values()])
    total += common.pop()
    outer = total + problem.outer_maximum(common)
    bound = Bound(objective, outer, None, pickle.dumps(tuple(multipliers)))
    if not problem.needs_columns or bound.rules_out_beating(value):
        return bound
    maximum = problem.space.maximise({i: w for i, w in enumerate(common) if w})
    return bound._replace(total=total + maximum.value, maximum=maximum)
