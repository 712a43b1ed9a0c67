"""Checks that a strategy is the leader's optimum in any game, by cases on the followers' actions.

The strategy is possible and earns the stated value v. No strategy earns more, because `tree` lists
cases in preorder, and each leaf is closed. A branch {"type": k, "action": j} is followed by the
case in which type k takes action j, and then by the case in which he does not. Types of
probability 0 are not counted.

A leaf has whole numbers s ≥ 0 (`leader_weight`), μ_kjl > 0 (`multipliers`, for the k, j and l in
`types`, `actions` and `rivals`) and w_k (`prices`). With probabilities p, the leader's payoffs R
and the followers' payoffs C, let

    A_kj(x) = s·p_k·R_kj(x) + Σ_l μ_kjl·(C_kj(x) − C_kl(x)).

If l is the number of his actions, the term is Σ_m π_m·(C_kj(x) − C_km(x)) for the weights π ≥ 0 in
`mixes`. Where j is a best response, s·p_k·R_kj(x) ≤ A_kj(x). So s times the value is at most

    U = max_x [Σ_decided A_kj(x) + Σ_undecided w_k·x] + Σ_undecided max_j max_y [A_kj(y) − w_k·y],

where a type is decided if he has one action left. Both x and y range over a polytope that holds
every strategy: the simplex, or the coverages in [0, 1] whose sum the resources could reach. Its
`limit` may prove a smaller maximum over x. The leaf is closed if s > 0 and U ≤ s·v, or if s = 0
and U < 0, which shows that its case is empty.
"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import add, sub
from typing import Any

from checks.verifier.game import digest, require_digest
from checks.verifier.reading import (
    Rejected,
    fields,
    integers,
    items,
    rational,
    require,
    require_equal,
    show,
    vector,
    whole,
)
from checks.verifier.solution.limits import Limits
from checks.verifier.solution.strategies import played_coverage
from checks.verifier.typed_game import Affine, TypedGame, read_typed_game

_KEYS = ("format", "game", "game_sha256", "value", "responses", "follower_values", "strategy")
_LEAF_KEYS = ("leader_weight", "types", "actions", "rivals", "multipliers", "prices", "limit")

_Case = list[tuple[int, ...]]
"""For each type, the actions that he may still take."""

_Rival = tuple[int, list[tuple[int, int]]]
"""A total weight of actions, and the coefficients of their weighted payoffs to the follower."""


def check(document: dict[str, Any]) -> tuple[list[str], list[str]]:
    game = read_typed_game(document.get("game"))
    require(all(entry.follower for entry in game.types), "game: the follower's payoffs are missing")
    played = ["coverage", *document.keys() & {"comb"}] if game.security else []
    fields(document, "certificate", *_KEYS, *played, "mixes", "tree", "proof_sha256")
    require_digest(document["game"], document["game_sha256"])
    value = rational(document["value"], "value")
    require_equal("value", value, _earned(game, document))

    leaves = _Leaves(game, value, document["mixes"])
    open_cases: list[_Case] = [[tuple(range(len(actions))) for actions in leaves.payoffs]]
    for i, step in enumerate(items(document["tree"], "tree")):
        place = f"tree[{i}]"
        require(open_cases, f"{place}: the tree has already ended")
        case = open_cases.pop()
        if isinstance(step, dict) and "action" in step:
            k, j = (whole(x, place) for x in fields(step, place, "type", "action"))
            require(k < len(case) and j in case[k], f"{place}: no such action is left")
            rest = tuple(action for action in case[k] if action != j)
            require(rest, f"{place}: that type is already decided")
            open_cases += [[*case[:k], actions, *case[k + 1 :]] for actions in (rest, (j,))]
        else:
            leaves.close(case, step, place)
    require(not open_cases, "tree: a case is missing")
    # A leaf with room to spare stays true under a small edit; the digest makes any edit show.
    proof = {key: document[key] for key in ("mixes", "tree")}
    require(document["proof_sha256"] == digest(proof), "proof_sha256: the proof was edited")
    cases = (len(document["tree"]) + 1) // 2
    leader, follower = ("defender", "attacker") if game.security else ("leader", "follower")
    return [
        f"the strategy is possible, and earns the {leader} {show(value)} "
        f"when the {follower} breaks ties in her favour",
        "no strategy earns more" + (f", in any of {cases:,} cases" if cases > 1 else ""),
    ], []


def _earned(game: TypedGame, document: dict[str, Any]) -> Fraction:
    """The strategy's value, once it and the stated responses are shown to be right."""
    if game.security:
        point = played_coverage(game.security, document)
    else:
        point = vector(document["strategy"], "strategy", len(game.names))
        require(min(point) >= 0, "strategy: a probability is negative")
        require_equal("strategy: the sum of probabilities", sum(point), 1)
    x = {i: p for i, p in enumerate([*point, Fraction(1)]) if p}

    def at(payoff: Affine) -> Fraction:
        return sum((c * x[i] for i, c in payoff.items() if i in x), Fraction(0))

    responses = items(document["responses"], "responses", len(game.types))
    gains = vector(document["follower_values"], "follower_values", len(game.types))
    total = Fraction(0)
    for k, entry in enumerate(game.types):
        payoffs = list(map(at, entry.follower))
        require_equal(f"follower_values[{k}]", gains[k], max(payoffs))
        tied = {j: at(entry.leader[j]) for j, payoff in enumerate(payoffs) if payoff == gains[k]}
        best = max(tied, key=tied.__getitem__)
        name = entry.actions[best]
        require(responses[k] == name, f"responses[{k}]: the response is {name!r}")
        total += entry.probability * tied[best]
    return total


class _Leaves:
    """Computes U in whole numbers: payoffs, prices and v are all multiplied by `scale`."""

    def __init__(self, game: TypedGame, value: Fraction, mixes: object) -> None:
        likely = [entry for entry in game.types if entry.probability]
        every = (c for t in likely for payoff in t.leader + t.follower for c in payoff.values())
        scale = math.lcm(*{c.denominator for c in every})
        self.scale = scale * math.lcm(*(entry.probability.denominator for entry in likely))
        self.n, self.value = len(game.names), value * self.scale
        self.limits = Limits(game.security) if game.security else None
        resources = game.security.resources.values() if game.security else ()
        self.capacity = sum(r.units * max(map(len, r.schedules), default=0) for r in resources)
        # By type and action: each coordinate with p·R and C, and the most that p·R can be.
        self.payoffs: list[list[list[tuple[int, int, int]]]] = []
        self.ceilings: list[list[int]] = []
        self.rivals: list[list[_Rival]] = []
        for entry, mix in zip(likely, items(mixes, "mixes", len(likely)), strict=True):
            ours = _whole(entry.leader, int(entry.probability * self.scale))
            his = _whole(entry.follower, self.scale)
            pairs = zip(ours, his, strict=True)
            self.payoffs.append([[(i, r[i], c[i]) for i in r] for r, c in pairs])
            self.ceilings.append([r.pop(self.n, 0) + self._maximum(r.values()) for r in ours])
            self.rivals.append(_rivals(his, integers(mix, "mixes")))

    def close(self, case: _Case, leaf: object, place: str) -> None:
        written, *columns, multipliers, prices, limit = fields(leaf, place, *_LEAF_KEYS)
        (s,), amounts = integers([written], place), integers(multipliers, place)
        require(s >= 0 and min(amounts, default=1) > 0, f"{place}: a multiplier is not positive")
        for column in columns:
            kinds = set(map(type, items(column, place, len(amounts))))
            require(kinds <= {int} and min(column, default=0) >= 0, f"{place}: expected positions")
        # For each action, A − w·x is summed in a list: the coefficients of x, the constant, and
        # last the factor with which the action's own C is still due.
        n, bound = self.n, 0
        common = [0] * (n + 1)
        sums: list[dict[int, list[int]]] = []
        for k, listed in enumerate(items(prices, place, len(case))):
            if len(case[k]) == 1:
                require(listed == [], f"{place}: a decided type has prices")
                sums.append({case[k][0]: [0] * (n + 2)})
            elif listed == []:  # no prices, and then no multipliers either
                sums.append({})
                bound += s and s * max(map(self.ceilings[k].__getitem__, case[k]))
            else:
                negated = [-self.scale * w for w in integers(listed, place)]
                require(len(negated) == n, f"{place}: expected a price for each coordinate")
                common[:n] = map(sub, common, negated)
                sums.append({j: [*negated, 0, 0] for j in case[k]})
        try:
            for k, j, rival, amount in zip(*columns, amounts, strict=True):
                terms, (weight, payoff) = sums[k][j], self.rivals[k][rival]
                terms[-1] += amount * weight
                for i, c in payoff:
                    terms[i] -= amount * c
        except LookupError:
            raise Rejected(f"{place}: a multiplier is for no action that is left") from None
        for payoffs, actions in zip(self.payoffs, sums, strict=True):
            for j, terms in actions.items():
                due = terms.pop()
                for i, ours, his in payoffs[j]:
                    terms[i] += s * ours + due * his
            if len(actions) == 1:
                common = list(map(add, common, *actions.values()))
            elif actions:
                bound += max([terms.pop() + self._maximum(terms) for terms in actions.values()])
        bound += common.pop() + self._proved_maximum(common, limit, f"{place}.limit")
        if not s:
            require(bound < 0, f"{place}: it does not show that its case is empty")
        elif bound > s * self.value:
            raise Rejected(f"{place}: it allows a value of {show(Fraction(bound, s * self.scale))}")

    def _maximum(self, weights: Iterable[int]) -> int:
        if not self.limits:
            return max(weights)
        # The largest positive weights, as many as can be covered.
        ordered = sorted(weights)
        return sum(ordered[max(bisect_right(ordered, 0), len(ordered) - self.capacity) :])

    def _proved_maximum(self, weights: Sequence[int], limit: object, place: str) -> int:
        if limit is None:
            return self._maximum(weights)
        if not self.limits:
            raise Rejected(f"{place}: a game in normal form has no deployments to limit")
        stated, at_most = self.limits.proved(limit, place, signed=True)
        ours = {i: w for i, w in enumerate(weights) if w}
        require(ours == {i: self.scale * w for i, w in stated.items()}, f"{place}: wrong weights")
        return self.scale * math.floor(at_most)  # whole weights have a whole sum


def _whole(payoffs: list[Affine], factor: int) -> list[dict[int, int]]:
    """`factor` is a multiple of every denominator."""
    return [{i: c.numerator * factor // c.denominator for i, c in f.items()} for f in payoffs]


def _rivals(payoffs: list[dict[int, int]], mix: list[int]) -> list[_Rival]:
    """Each action, and then the mix if there is one."""
    rivals = [(1, list(payoff.items())) for payoff in payoffs]
    if not mix:
        return rivals
    require(len(mix) == len(payoffs), "mixes: expected a weight for each action")
    require(min(mix) >= 0, "mixes: a weight is negative")
    mixed: Counter[int] = Counter()
    for weight, payoff in zip(mix, payoffs, strict=True):
        mixed.update({i: weight * c for i, c in payoff.items() if weight})
    return [*rivals, (sum(mix), list(mixed.items()))]
