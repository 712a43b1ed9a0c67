"""A central attacker among those who fit the answers. Floats only suggest; nothing rests on this.

Utilities are linear, so each answer cuts the polytope of intercepts and drops once for every rival
target. At the central attacker's x* all targets tie, any of them may be the answer, and so the
answer is worth several bits where a floor alone is worth about one and a half.

The centre is the analytic one with each row weighted by the square root of its leverage, so that
many near-copies of one row do not push it aside. Utilities are held at the latest query rather than
at zero coverage, which keeps doubles accurate while the polytope shrinks far below their precision.
"""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped]

from exact.learning.frugal.consistency import Attacker
from exact.learning.oracle import Coverage
from exact.model.game import Payoff

_Floats = NDArray[np.float64]

# On matrices this small, BLAS threads that wait for a busy core take ten times as long as one.
_THREADS = ThreadpoolController()

_NEWTON_STEPS = 60
_REPAIRS = 5
_ROWS_PER_UNKNOWN = 10
_LEAST_WEIGHT = 1e-4
# The box of drops needs an inside, and a size that doubles can hold.
_RATIOS = Fraction(1001, 1000), Fraction(10**30)


class AnalyticCentre:
    """`targets` are those attacked so far. A row is a query, its winner and one loser."""

    def __init__(self, origin: Coverage, slope_ratio: Fraction) -> None:
        self.targets: list[int] = []
        self._at = origin
        self._least_drop = float(1 / min(max(slope_ratio, _RATIOS[0]), _RATIOS[1]))
        self._utilities, self._drops = np.zeros(0), np.zeros(0)
        self._offsets = np.zeros((0, len(origin)))
        self._winners: list[int] = []
        self._rows = np.zeros((0, 3), dtype=np.intp)
        self._weights = np.zeros(0)
        self._scale = 0.1

    def attacker(self) -> Attacker:
        lines = zip(self.targets, self._utilities, self._drops, strict=True)
        return {t: _through(self._at[t], Fraction(u), Fraction(d)) for t, u, d in lines}

    def add_answer(self, coverage: Coverage, attacked: int) -> bool:
        """False if no centre was found: the answers contradict each other, or doubles gave out."""
        moved = np.array([float(new - old) for new, old in zip(coverage, self._at, strict=True)])
        self._at = coverage
        self._offsets = np.vstack([self._offsets - moved, np.zeros(len(coverage))])
        self._utilities -= self._drops * moved[self.targets]
        rows = []
        if attacked not in self.targets:
            rows = [(query, w, len(self.targets)) for query, w in enumerate(self._winners)]
            self.targets.append(attacked)
            self._utilities = np.append(self._utilities, max(self._utilities, default=0.0))
            self._drops = np.append(self._drops, (1 + self._least_drop) / 2)
        self._utilities -= self._utilities[0]
        winner, query = self.targets.index(attacked), len(self._winners)
        self._winners.append(winner)
        rows += [(query, winner, loser) for loser in range(len(self.targets)) if loser != winner]
        if not rows:
            return True
        for _ in range(_REPAIRS):
            self._rows = np.vstack([self._rows, rows])
            self._weights = np.append(self._weights, np.ones(len(rows)))
            try:
                with (
                    _THREADS.limit(limits=1, user_api="blas"),
                    np.errstate(over="raise", divide="raise", invalid="raise", under="ignore"),
                ):
                    if not self._newton():
                        return False
            except (FloatingPointError, np.linalg.LinAlgError):
                return False
            if not (rows := self._broken_rows()):
                break
        return True

    def _broken_rows(self) -> list[tuple[int, int, int]]:
        """Rows far from the centre are dropped, and come back if it crosses them after all."""
        best = (self._utilities - self._drops * self._offsets[:, self.targets]).argmax(axis=1)
        return [(q, w, int(best[q])) for q, w in enumerate(self._winners) if best[q] != w]

    def _system(self) -> tuple[_Floats, _Floats]:
        """matrix·z + constant ≥ 0, for z all utilities but the first, then all drops."""
        m = len(self.targets)
        query, winner, loser = self._rows.T
        offsets, row = self._offsets[:, self.targets], np.arange(len(query))
        cuts = np.zeros((len(query), 2 * m))
        cuts[row, winner], cuts[row, m + winner] = 1, -offsets[query, winner]
        cuts[row, loser], cuts[row, m + loser] = -1, offsets[query, loser]
        box = np.eye(2 * m)[m:]
        constant = np.concatenate([np.zeros(len(query)), np.full(m, -self._least_drop), np.ones(m)])
        return np.vstack([cuts, box, -box])[:, 1:], constant

    def _newton(self) -> bool:
        """Newton's method from outside (Boyd and Vandenberghe, Convex Optimization, 10.3)."""
        m, cuts = len(self.targets), len(self._rows)
        matrix, constant = self._system()
        z = np.concatenate([self._utilities[1:], self._drops])
        slacks = matrix @ z + constant
        slacks[:cuts] = np.maximum(np.abs(slacks[:cuts]), self._scale)
        weights = np.append(self._weights, np.ones(2 * m))
        inside = False
        for _ in range(_NEWTON_STEPS):
            residual = (matrix @ z + constant) / slacks - 1
            scaled = matrix / slacks[:, None]
            norms = np.sqrt(weights @ scaled**2)
            scaled /= norms
            solved = scaled @ np.linalg.inv((scaled.T * weights) @ scaled)
            step = (weights * (1 - residual)) @ solved
            change = scaled @ step + residual
            length = 0.7 / max(0.7, -change.min())
            z, slacks = z + length * step / norms, slacks * (1 + length * change)
            inside = inside or length == 1
            if inside:
                nearness = np.abs((solved * scaled).sum(axis=1))
                if np.abs(change).max() < 0.1:
                    break
                weights = (weights + np.sqrt(weights * nearness)) / 2 + _LEAST_WEIGHT
        if not inside or z[m - 1 :].min() <= 0:
            return False
        self._utilities, self._drops = np.append(0.0, z[: m - 1]), z[m - 1 :]
        self._scale = float(slacks[:cuts].min()) / 2
        kept = np.argsort(-nearness[:cuts], kind="stable")[: _ROWS_PER_UNKNOWN * len(z)]
        self._rows, self._weights = self._rows[kept], np.maximum(weights[kept], 0.05)
        return True


def _through(coverage: Fraction, utility: Fraction, drop: Fraction) -> Payoff:
    return Payoff(utility + drop * coverage, utility - drop * (1 - coverage))
