"""MIP-p for security games, projected onto two columns for each target, with cutting planes.

In full, a type has n copies of n coordinates. But an attack on target j pays only by j's own
coverage. So keep its weight q_j and that one coordinate z_j, and let V_j = u_j·q_j − d_j·z_j be
what the attacker gets from it, where u is his uncovered payoff and d its drop. These rows then say
what the other coordinates said:

- *weights*: Σ q_j = 1.
- *least* and *most*: x_l − z_l is l's coverage when others are attacked, from 0 to 1 − q_l.
- *level*: no coverage holds him below his minimax value v, so V_j ≥ v·q_j. A target with u_j < v
  is never attacked. Where d_j = 0 this row is *flat* instead: z_j ≤ q_j.
- *cut*: for l to be no better than any j in a set J, d_l·(x_l − z_l) ≥ Σ_J (u_l·q_j − V_j).
  The worst J is that of the positive terms, so only the cuts that a solution breaks are added.

The dual of a cut is μ_jl for each j in J. That of a level is μ against a mix of rivals: the
attacker's minimax strategy.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from flint import fmpq

from exact.lp.highs import INFINITY, to_float
from exact.solvers.response_tree.float_relaxation import TOLERANCE, Array, FloatSolution
from exact.solvers.response_tree.lagrangian import Multipliers
from exact.solvers.response_tree.mip_p import MipP
from exact.solvers.response_tree.problem import Allowed, Problem

_LEAST_VIOLATION = 10 * TOLERANCE
_CUTS_A_ROUND = 20  # for each type: cuts are dense, and most are never needed


class _Row(NamedTuple):
    kind: Literal["weights", "least", "most", "level", "flat", "cut"]
    type: int
    target: int = 0
    members: Sequence[int] = ()


class _Attacker(NamedTuple):
    """u, d and v, exactly or as floats. A level's row is times `total`."""

    uncovered: Sequence[Any]
    drops: Sequence[Any]
    level: Any
    total: int

    def attackable(self) -> list[int]:
        return [j for j, u in enumerate(self.uncovered) if u >= self.level]


class SecurityMipP(MipP):
    """An action's columns are its weight q and its own coverage z."""

    STAKE_IN_BRANCHING = 0.02

    def __init__(self, problem: Problem) -> None:
        import numpy as np

        n, types = problem.n, problem.types
        super().__init__(
            problem, [(f[n], f.get(j, 0)) for t in types for j, f in enumerate(t.leader)]
        )
        self._exact = [_minimax(problem, k) for k in range(len(types))]
        self._floats = [
            _Attacker([u / unit for u in us], [d / unit for d in ds], to_float(level, unit), 1)
            for (us, ds, level, _), unit in zip(self._exact, self.units, strict=True)
        ]
        self._uncovered = np.array([attacker.uncovered for attacker in self._floats])
        self._drops = np.array([attacker.drops for attacker in self._floats])
        self._attackable = np.zeros((len(types), n), bool)
        self._top = self.program.model.getNumRow()
        self._rows: list[_Row] = []
        rows = []
        for k, attacker in enumerate(self._exact):
            self._attackable[k, attacker.attackable()] = True
            rows.append(_Row("weights", k))
            for j in attacker.attackable():
                rows += [_Row("least", k, j), _Row("most", k, j)]
                rows.append(_Row("level" if attacker.drops[j] else "flat", k, j))
        self._add(rows)

    def impossible_actions(self) -> Iterator[tuple[int, int, Multipliers]]:
        for k, (uncovered, _, level, _) in enumerate(self._exact):
            for j in (j for j, u in enumerate(uncovered) if u < level):
                yield k, j, Multipliers(0, [(k, j, self.problem.n, 1)], {})

    def multipliers(self, allowed: Allowed, solution: FloatSolution) -> Multipliers:
        leader_weight, duals = self._rounded(solution.duals[self._top :])
        # A level's dual is divided by the sum of the odds, so all get that many more bits first.
        extra = max(attacker.total for attacker in self._exact).bit_length()
        rows, scaled = duals.nonzero()[0], {}
        for i, y in zip(rows.tolist(), duals[rows].tolist(), strict=True):
            kind, k, _, _ = self._rows[i]
            y <<= extra + (self.shifts[k] if kind in ("level", "cut") else self.price_shift)
            scaled[self._top + i] = y // self._exact[k].total if kind == "level" else y
        return self._from_whole_duals(allowed, leader_weight << extra, scaled)

    def _from_whole_duals(
        self, allowed: Allowed, leader_weight: int, duals: Mapping[int, int]
    ) -> Multipliers:
        n, left = self.problem.n, list(map(set, allowed))
        prices = [[0] * n for _ in allowed]
        amounts: dict[tuple[int, int, int], int] = defaultdict(int)
        for row, y in duals.items():
            if row < self._top or y <= 0:
                continue
            kind, k, target, members = self._rows[row - self._top]
            if kind in ("least", "most"):
                prices[k][target] += y if kind == "least" else -y
            elif kind == "cut":
                prices[k][target] += y * self._exact[k].drops[target]
                for j in left[k].intersection(members):
                    amounts[k, j, target] += y
            elif kind == "level" and target in left[k]:
                amounts[k, target, n] = y
        undecided = {k: w for k, w in enumerate(prices) if len(allowed[k]) > 1}
        return Multipliers(leader_weight, [(*key, y) for key, y in amounts.items()], undecided)

    def _add_cuts(self, primal: Array) -> bool:
        import numpy as np

        n = self.problem.n
        q, z = primal[self.columns].T.reshape(2, -1, n)
        gets = self._uncovered * q - self._drops * z
        types, attacked = np.nonzero(q > 0)
        terms = self._uncovered[types] * q[types, attacked, None] - gets[types, attacked, None]
        terms[np.arange(len(types)), attacked] = 0
        violations = -self._drops * (primal[:n] - z) - primal[n]
        np.add.at(violations, types, np.maximum(terms, 0))
        violations *= self._attackable
        least = np.maximum(np.sort(violations)[:, -min(n, _CUTS_A_ROUND), None], _LEAST_VIOLATION)
        rows = []
        for k, rival in np.argwhere(violations >= least).tolist():
            u = self._uncovered[k]
            # A target of weight 0 adds nothing now. It joins J if it would at today's level.
            likely = self._attackable[k] & (np.minimum(u, gets[k].sum()) < u[rival])
            members = np.where(q[k] > 0, u[rival] * q[k] > gets[k], likely)
            members[rival] = False
            rows.append(_Row("cut", k, rival, tuple(np.flatnonzero(members).tolist())))
        if rows:  # a row that is broken twice shows only that HiGHS is in trouble
            known = set(self._rows)
            rows = [row for row in rows if row not in known]
        return bool(rows) and self._add(rows)

    def _add(self, rows: list[_Row]) -> bool:
        import numpy as np

        first = self._top + len(self._rows)
        self._rows += rows
        entries = self._entries(range(first, first + len(rows)), self._floats)
        lower = [1.0 if row.kind == "weights" else -INFINITY for row in rows]
        upper = [float(row.kind in ("weights", "most")) for row in rows]
        self._add_rows(lower, upper, *map(np.array, zip(*entries, strict=True)))
        return True

    def _weights(self, values: Array) -> Array:
        return values[:, 0]

    def _exact_entries(self, rows: list[int]) -> Iterable[tuple[int, int, int | fmpq]]:
        return self._entries([row for row in rows if row >= self._top], self._exact)

    def _entries(
        self, rows: Iterable[int], attackers: Sequence[_Attacker]
    ) -> Iterator[tuple[int, int, Any]]:
        """Row, column and value. Column n is the amount by which a row may be broken."""
        n = self.problem.n
        for row in rows:
            kind, k, t, members = self._rows[row - self._top]
            u, d, level, total = attackers[k]
            first = n + 1 + 2 * n * k
            q, z = range(first, first + 2 * n, 2), range(first + 1, first + 2 * n, 2)
            if kind == "weights":
                entries = dict.fromkeys(q, 1)
            elif kind == "least":
                entries = {z[t]: 1, t: -1}
            elif kind == "most":
                entries = {t: 1, z[t]: -1, q[t]: 1}
            elif kind == "level":
                entries = {z[t]: total * d[t], q[t]: total * (level - u[t]), n: -1}
            elif kind == "flat":
                entries = {z[t]: 1, q[t]: -1}
            else:
                entries = {t: -d[t], z[t]: d[t], n: -1}
                entries |= {q[j]: u[t] - u[j] for j in members} | {z[j]: d[j] for j in members}
            yield from ((row, column, value) for column, value in entries.items())


def _minimax(problem: Problem, k: int) -> _Attacker:
    """Type k with his minimax value over the outer polytope. The problem gets his mix as a rival.

    One target assures him of its covered payoff. So does a set of them, attacked with odds 1/d, of
    (Σ u/d − capacity) / Σ 1/d; the best such set is one of those with the greatest u, as in
    ORIGAMI (Kiekintveld et al., 2009).
    """
    entry = problem.types[k]
    uncovered = [payoff[problem.n] for payoff in entry.follower]
    drops = [-payoff.get(j, 0) for j, payoff in enumerate(entry.follower)]
    safest = max(range(problem.n), key=lambda j: uncovered[j] - drops[j])
    level, support = fmpq(uncovered[safest] - drops[safest]), []
    falling = sorted((j for j, d in enumerate(drops) if d), key=lambda j: -uncovered[j])
    gain, rate = fmpq(-problem.capacity), fmpq()
    for size, j in enumerate(falling, 1):
        gain, rate = gain + fmpq(uncovered[j], drops[j]), rate + fmpq(1, drops[j])
        if gain / rate > level:
            level, support = gain / rate, falling[:size]
    common = math.lcm(*(drops[j] for j in support))
    odds = {j: common // drops[j] for j in support} or {safest: 1}
    problem.add_mix(k, odds)
    return _Attacker(uncovered, drops, level, sum(odds.values()))
