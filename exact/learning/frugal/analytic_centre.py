"""The analytic centre of the attackers who fit the answers. It only suggests where to ask.

An attacker is a utility and a drop for each target. Each answer says that the winner was worth at
least as much as every loser, which is one linear *cut* for each loser. The centre of the polytope
that the cuts leave maximises a weighted sum of the logarithms of their slacks. A cut's weight tends
to the square root of its leverage, so that many near-copies of it do not push the centre aside.

Three things keep this fast and accurate in doubles:

- A cut has four entries, so Newton's matrix is summed from those. Cuts far from the centre are
  dropped, and come back if it crosses them after all.
- Newton's method starts from the last centre, although the new cuts may exclude it. This is the
  infeasible start of Boyd and Vandenberghe, Convex Optimization, section 10.3.
- Utilities are taken at the latest query and measured from its winner, so they shrink with the
  polytope and keep their relative precision.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exact.lp.highs import to_float
from exact.rational import Point

if TYPE_CHECKING:
    from numpy.typing import NDArray

_NEWTON_STEPS = 60
_REPAIRS = 5
_CUTS_PER_UNKNOWN = 6
_LEAST_WEIGHT = 1e-4
# The box of drops needs an inside, and a size that doubles can hold.
_RATIOS = Fraction(1001, 1000), Fraction(10**30)


class AnalyticCentre:
    """`utilities` at the coverage `origin`, and `drops`, of the `targets` attacked so far."""

    def __init__(self, n: int, slope_ratio: Fraction) -> None:
        import numpy as np

        self.targets: list[int] = []
        self.origin: Point = (fmpq(0),) * n
        self.utilities, self.drops = np.zeros(0), np.zeros(0)
        self._deviations = np.zeros(0)
        """How uncertain each utility is, against the others: its half-width in Newton's matrix."""
        self._least_drop = float(1 / min(max(slope_ratio, _RATIOS[0]), _RATIOS[1]))
        self._offsets = np.zeros((0, n))
        """Each query's coverage, less `origin`."""
        self._winners: list[int] = []
        self._cuts = np.zeros((0, 3), dtype=np.intp)
        """A query, its winner and one loser. The last two are positions in `targets`."""
        self._weights = np.zeros(0)
        self._least_slack = 0.1

    def handicaps(self, precision: float) -> NDArray[Any]:
        """What to add to each utility before the targets are covered so as to tie.

        An answer tells most when all answers are about equally likely. At the centre's own tie the
        least known targets would win too often, so each gets a handicap of about one deviation.
        But a floor rises only when its target wins, and the floors must end within `precision` of
        x* in all. So a target whose floor has further to go gets a smaller handicap.

        The constants gave the fewest queries in `benchmarks/frugal.py`. With up to three targets
        no handicap is best.
        """
        import numpy as np

        m, deviations = len(self.targets), self._deviations
        covered = np.array([self.origin[t] > 0 for t in self.targets])
        if covered.sum() <= 3 or not deviations.min() > 0:
            return np.zeros(m)
        floors, winners = np.full(m, -np.inf), np.array(self._winners)
        won_at = self._offsets[np.arange(len(winners)), np.array(self.targets)[winners]]
        np.maximum.at(floors, winners, won_at)
        tie = np.average(self.utilities, weights=covered / self.drops)
        behind = np.maximum((self.utilities - tie) / self.drops - floors, 0)
        behind += 0.2 * deviations / self.drops
        enough = max(min(0.7 * precision / m, behind.mean() / 2), 1e-30 * behind.max())
        to_go = np.log1p(behind / enough)
        scale = min(1.1, math.log(covered.sum() / 3, 20 / 3))
        return np.asarray(scale * deviations * (1 - np.log(to_go / to_go.mean() + 1e-3) / 2))

    def add_answer(self, point: Point, attacked: int) -> bool:
        """False if no centre was found: the answers contradict each other, or doubles gave out."""
        import numpy as np

        moved = np.array([to_float(new - old) for new, old in zip(point, self.origin, strict=True)])
        self.origin = point
        self._offsets = np.vstack([self._offsets - moved, np.zeros(len(point))])
        self.utilities -= self.drops * moved[self.targets]
        cuts = []
        if attacked not in self.targets:
            cuts = [(query, w, len(self.targets)) for query, w in enumerate(self._winners)]
            self.targets.append(attacked)
            self.utilities = np.append(self.utilities, max(self.utilities, default=0.0))
            self.drops = np.append(self.drops, (1 + self._least_drop) / 2)
        winner, query = self.targets.index(attacked), len(self._winners)
        self.utilities -= self.utilities[winner]
        self._winners.append(winner)
        cuts += [(query, winner, loser) for loser in range(len(self.targets)) if loser != winner]
        # On matrices this small, BLAS threads that wait for a busy core are far slower than one.
        with (
            _thread_pools().limit(limits=1, user_api="blas"),
            np.errstate(over="raise", divide="raise", invalid="raise", under="ignore"),
        ):
            for _ in range(_REPAIRS):
                if not cuts:
                    break
                self._cuts = np.vstack([self._cuts, cuts])
                self._weights = np.append(self._weights, np.ones(len(cuts)))
                try:
                    if not self._newton():
                        return False
                except (FloatingPointError, np.linalg.LinAlgError):
                    return False
                cuts = self._broken_cuts()
        return True

    def _broken_cuts(self) -> list[tuple[int, int, int]]:
        """One for each query that the central attacker would answer differently."""
        best = (self.utilities - self.drops * self._offsets[:, self.targets]).argmax(axis=1)
        pairs = enumerate(zip(self._winners, best.tolist(), strict=True))
        return [(query, winner, rival) for query, (winner, rival) in pairs if rival != winner]

    def _inequalities(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """The cuts, then both bounds on each drop, over z = (utilities, drops).

        Inequality i is constants[i] + Σₖ entries[k, i]·z[unknowns[k, i]] ≥ 0, for k from 0 to 3.
        """
        import numpy as np

        m, targets = len(self.targets), np.array(self.targets)
        query, winner, loser = self._cuts.T
        ones, box = np.ones(len(query)), np.tile(np.arange(m, 2 * m), (4, 2))
        unknowns = np.hstack([np.array([winner, m + winner, loser, m + loser]), box])
        entries = np.zeros(unknowns.shape)
        offsets = self._offsets[query, targets[winner]], self._offsets[query, targets[loser]]
        entries[:, : len(query)] = ones, -offsets[0], -ones, offsets[1]
        entries[0, len(query) :] = np.repeat([1, -1], m)
        entries[unknowns == self._winners[-1]] = 0  # the latest winner's utility stays at 0
        return unknowns, entries, np.repeat([0, -self._least_drop, 1], [len(query), m, m])

    def _newton(self) -> bool:
        import numpy as np

        m, cuts, fixed = len(self.targets), len(self._cuts), self._winners[-1]
        unknowns, entries, constants = self._inequalities()
        cells = (unknowns[:, None] * 2 * m + unknowns).reshape(16, -1)
        products = (entries[:, None] * entries).reshape(16, -1)
        z = np.concatenate([self.utilities, self.drops])
        # The slacks start positive even where z breaks a cut. The first full step makes them true.
        slacks = (entries * z[unknowns]).sum(axis=0) + constants
        slacks[:cuts] = np.maximum(np.abs(slacks[:cuts]), self._least_slack)
        weights = np.append(self._weights, np.ones(2 * m))
        inside, nearness = False, None
        for _ in range(_NEWTON_STEPS):
            error = ((entries * z[unknowns]).sum(axis=0) + constants) / slacks - 1
            rates, terms = entries / slacks, products * (weights / slacks**2)
            hessian = np.bincount(cells.ravel(), terms.ravel(), 4 * m * m).reshape(2 * m, 2 * m)
            hessian[fixed, fixed] = 1
            norms = np.sqrt(hessian.diagonal())
            hessian = hessian / np.outer(norms, norms)
            pull = np.bincount(unknowns.ravel(), (rates * (weights * (1 - error))).ravel(), 2 * m)
            # Only the weights need the inverse, which costs three times as much as one solution.
            if inside:
                inverse = np.linalg.inv(hessian) / np.outer(norms, norms)
                step = inverse @ pull
            else:
                step = np.linalg.solve(hessian, pull / norms) / norms
            change = (rates * step[unknowns]).sum(axis=0) + error
            length = 0.7 / max(0.7, -change.min())
            z, slacks = z + length * step, slacks * (1 + length * change)
            if inside:
                leverages = np.abs((terms * inverse.ravel()[cells]).sum(axis=0))
                nearness = leverages / weights
                weights = (weights + np.sqrt(leverages)) / 2 + _LEAST_WEIGHT
                if np.abs(change).max() < 0.1:
                    break
            inside = inside or length == 1
        if nearness is None or z[m:].min() <= 0:
            return False
        self.utilities, self.drops = z[:m], z[m:]
        self._deviations = _deviations(inverse[:m, :m], norms[:m] ** 2, fixed)
        self._least_slack = float(slacks[:cuts].min()) / 2
        kept = np.argsort(-nearness[:cuts], kind="stable")[: _CUTS_PER_UNKNOWN * len(z)]
        self._cuts, self._weights = self._cuts[kept], np.maximum(weights[kept], 0.05)
        return True


def _deviations(covariance: NDArray[Any], shares: NDArray[Any], fixed: int) -> NDArray[Any]:
    """Of each utility from a mean that leans on the best known. `fixed` is only held at 0."""
    import numpy as np

    covariance[fixed, fixed], shares[fixed] = 0, np.median(shares)
    shares /= shares.sum()
    with_mean = covariance @ shares
    return np.asarray(np.abs(covariance.diagonal() - 2 * with_mean + shares @ with_mean) ** 0.5)


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped]

    return ThreadpoolController()
