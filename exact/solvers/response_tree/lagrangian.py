"""The bound that closes a case of the tree: a Lagrangian relaxation, computed exactly.

A case allows each type some of his actions. The aim is to bound what the leader earns at any point
x at which every type's response is allowed. Let R_kj and C_kj be the leader's and the follower's
payoffs when type k takes action j, with R weighted by his probability. Take any multipliers s ≥ 0
and μ ≥ 0, and define

    A_kj(x) = s·R_kj(x) + Σ_l μ_kjl·(C_kj(x) − C_kl(x)).

Each *rival* l is one of his other actions. It may also be a fixed mixed strategy of his, since a
best response does at least as well as that too.

1. Where j is a best response, no term of the sum is negative, so s·R_kj(x) ≤ A_kj(x).
2. A type is *decided* if he has one action left, and then we know which A_kj applies.
3. For an undecided type, take any vector of *prices* w_k. Whichever action j he takes,
   A_kj(x) ≤ w_k·x + max_y [A_kj(y) − w_k·y]. Here y ranges over the *outer polytope*, a simple set
   that holds all strategies: the simplex, or the coverages in [0, 1] with a bounded sum.
4. Adding up over the types, s times the leader's value is at most

    U = max_x [Σ_decided A_kj(x) + Σ_undecided w_k·x] + Σ_undecided max_j max_y [A_kj(y) − w_k·y].

The maxima over y take a sort. So does the one over x, if x too may range over the outer polytope.
Where schedules allow less than that, `StrategySpace.maximise` gives a smaller one, with a proof.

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
    """s, then each μ as (k, j, l, amount), then w by type. Whatever is left out is 0.

    Only undecided types have prices. A μ must be for an allowed action j of a type who is decided
    or has prices.
    """

    leader_weight: int
    preferences: Sequence[tuple[int, int, int, int]]
    prices: Mapping[int, Sequence[int]]


NO_MULTIPLIERS = Multipliers(1, (), {})


class Bound(NamedTuple):
    """s, U, and the strategy space's maximum over x, which is None if a sort was enough."""

    leader_weight: int
    total: int
    maximum: Maximum | None
    packed: bytes  # a large tree keeps millions of multipliers, and bytes take a tenth of the room

    @property
    def multipliers(self) -> Multipliers:
        return Multipliers(*pickle.loads(self.packed))

    def rules_out_beating(self, value: fmpq) -> bool:
        return self.total <= self.leader_weight * value if self.leader_weight else self.total < 0


def lagrangian_bound(
    problem: Problem, allowed: Allowed, multipliers: Multipliers, value: fmpq
) -> Bound:
    """U for the case `allowed`.

    A maximum over schedules is NP-hard. So x first ranges over the outer polytope, and that bound
    is returned if it already shows that the case cannot beat `value`.
    """
    n, (s, preferences, prices) = problem.n, multipliers
    # An affine function is a list of n coefficients and then the constant. `common` is the one
    # under max_x. sums[k][j] is the list to which A_kj is added: `common` if type k is decided,
    # and else the action's own, which starts at −w_k.
    common, total = [0] * (n + 1), 0
    sums: list[dict[int, list[int]]] = []
    for k, actions in enumerate(allowed):
        if len(actions) == 1:
            sums.append({actions[0]: common})
        elif k in prices:
            common[:n] = map(add, common, prices[k])
            negated = [-w for w in prices[k]] + [0]
            sums.append({j: negated.copy() for j in actions})
        else:
            # With no w and no μ, his term is s·max_j max_y R_kj(y), and those maxima are known.
            sums.append({})
            total += s * max(map(problem.ceilings[k].__getitem__, actions))
        for j, terms in sums[k].items():
            for i, c in problem.types[k].leader[j].items():
                terms[i] += s * c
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
    bound = Bound(s, outer, None, pickle.dumps(tuple(multipliers)))
    if not problem.smaller_than_outer or bound.rules_out_beating(value):
        return bound
    maximum = problem.space.maximise({i: w for i, w in enumerate(common) if w})
    return bound._replace(total=total + maximum.value, maximum=maximum)
