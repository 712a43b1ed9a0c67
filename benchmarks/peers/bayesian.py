"""Floating-point solvers for games with follower types, on HiGHS with gap 0 and one thread.

The three mixed-integer programs are those compared by Casorrán, Fortz, Labbé and Ordóñez (2019).
Security games get their compact forms over coverages, which need identical single-target
resources. Every big M is the least that is valid for its row.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from exact import BayesianSecurityGame, NormalFormGame

Floats = NDArray[np.float64]
Variables = NDArray[np.int32]
TypedGame = NormalFormGame | BayesianSecurityGame

_INFINITY = highspy.kHighsInf


class _Payoffs(NamedTuple):
    """Action j pays constants[j] + slopes[j] · x, which lies between least[j] and most[j]."""

    constants: Floats
    slopes: Floats
    least: Floats
    most: Floats


class _Type(NamedTuple):
    probability: float
    leader: _Payoffs
    follower: _Payoffs


class _Program:
    """A maximisation in the leader's point `x`, built row by row and passed to HiGHS at once."""

    def __init__(self, game: TypedGame) -> None:
        self._columns: list[tuple[float, float, float, bool]] = []
        self._rows: list[tuple[float, float, Variables, Floats]] = []
        self.types = _types(game)
        self.simplex = isinstance(game, NormalFormGame)
        self.total = 1 if isinstance(game, NormalFormGame) else game.resources[0].count
        self.x = self.variables(np.zeros(self.types[0].leader.slopes.shape[1]))
        self.row(self.total if self.simplex else 0, self.total, (self.x, 1))

    def variables(
        self, gains: Iterable[float], low: float = 0, high: float = 1, binary: bool = False
    ) -> Variables:
        start = len(self._columns)
        self._columns += [(gain, low, high, binary) for gain in gains]
        return np.arange(start, len(self._columns), dtype=np.int32)

    def choice(self, gains: Floats) -> Variables:
        """One binary variable for each action, of which exactly one is set."""
        chosen = self.variables(gains, binary=True)
        self.row(1, 1, (chosen, 1))
        return chosen

    def level(self, gain: float, payoffs: _Payoffs) -> Variables:
        """A variable for what one player gets."""
        return self.variables([gain], payoffs.least.min(), payoffs.most.max())

    def row(self, low: float, high: float, *terms: tuple[Variables, Floats | float]) -> None:
        columns = np.concatenate([np.atleast_1d(variables) for variables, _ in terms])
        entries = np.concatenate([np.zeros(np.size(variables)) + a for variables, a in terms])
        self._rows.append((low, high, columns[entries != 0], entries[entries != 0]))

    def maximum(self) -> float:
        model = _model()
        gains, low, high, binary = map(np.array, zip(*self._columns, strict=True))
        model.addCols(len(gains), -gains, low, high, 0, [], [], [])
        chosen = np.flatnonzero(binary).astype(np.int32)
        model.changeColsIntegrality(len(chosen), chosen, np.ones(len(chosen), np.uint8))
        lows, highs, columns, entries = zip(*self._rows, strict=True)
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
        sparse = starts[:-1], np.concatenate(columns), np.concatenate(entries)
        model.addRows(len(lows), np.array(lows, float), np.array(highs, float), starts[-1], *sparse)
        model.run()
        if (status := model.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS says: {model.modelStatusToString(status)}")
        return float(-model.getObjectiveValue())


def big_m(game: TypedGame) -> float:
    """The smallest program: both players' values are tied to the chosen action by big Ms.

    It is known as D2, and as ERASER for security games.
    """
    program = _Program(game)
    for probability, leader, follower in program.types:
        chosen = program.choice(np.zeros(len(leader.constants)))
        _best_response_by_big_m(program, follower, chosen)
        earned = program.level(probability, leader)
        for j, big in enumerate(leader.most.max() - leader.least):
            terms = (earned, 1), (program.x, -leader.slopes[j]), (chosen[j], big)
            program.row(-_INFINITY, leader.constants[j] + big, *terms)
    return program.maximum()


def dobss(game: TypedGame) -> float:
    """Paruchuri et al. (2008): products for the objective, and big Ms for the best response."""
    program = _Program(game)
    for entry in program.types:
        chosen, _ = _products(program, entry)
        _best_response_by_big_m(program, entry.follower, chosen)
    return program.maximum()


def mip_p(game: TypedGame) -> float:
    """The tightest program: the best response is written in the products too, with no big M."""
    program = _Program(game)
    for entry in program.types:
        chosen, products = _products(program, entry)
        constants, slopes, _, _ = entry.follower
        for j, rival in np.argwhere(~np.eye(len(chosen), dtype=bool)):
            lead = constants[j] - constants[rival]
            program.row(0, _INFINITY, (products[j], slopes[j] - slopes[rival]), (chosen[j], lead))
    return program.maximum()


def pruned_lps(game: NormalFormGame) -> float:
    """Conitzer and Sandholm's multiple LPs for one type, on one warm-started model.

    Columns are tried in order of the leader's largest payoff, until that cannot beat the best.
    """
    ((_, leader, follower),) = _types(game)
    actions, n = follower.slopes.shape
    everything = np.arange(n + 1, dtype=np.int32)
    # Row j says that action j pays at most the last variable; for the one being tried, exactly.
    matrix = np.block([[follower.slopes, -np.ones((actions, 1))], [np.ones(n), 0]])
    model = _model()
    model.setOptionValue("presolve", "off")
    lower = np.r_[np.zeros(n), -_INFINITY]
    model.addCols(n + 1, np.zeros(n + 1), lower, np.full(n + 1, _INFINITY), 0, [], [], [])
    sides = np.r_[np.full(actions, -_INFINITY), 1], np.r_[np.zeros(actions), 1]
    starts = np.arange(actions + 1, dtype=np.int32) * (n + 1)
    sparse = starts, np.tile(everything, actions + 1), matrix.ravel()
    model.addRows(actions + 1, *sides, matrix.size, *sparse)
    best = -np.inf
    for j in np.argsort(-leader.most):
        if leader.most[j] <= best:
            break
        model.changeColsCost(n, everything[:n], -leader.slopes[j])
        model.changeRowBounds(j, 0, 0)
        model.run()
        if model.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            best = max(best, -model.getObjectiveValue())
        model.changeRowBounds(j, -_INFINITY, 0)
    return float(best)


MIXED_INTEGER: dict[str, Callable[[TypedGame], float]] = {
    "DOBSS": dobss,
    "big M": big_m,
    "MIP-p": mip_p,
}


def _products(program: _Program, entry: _Type) -> tuple[Variables, Variables]:
    """Binaries q, and for each action j a copy of x that is x if j is chosen, and else 0."""
    chosen = program.choice(entry.probability * entry.leader.constants)
    products = np.array([program.variables(entry.probability * s) for s in entry.leader.slopes])
    for i, coordinate in enumerate(program.x):
        program.row(0, 0, (products[:, i], 1), (coordinate, -1))
    for j, copy in enumerate(products):
        program.row(0 if program.simplex else -_INFINITY, 0, (copy, 1), (chosen[j], -program.total))
        for product in () if program.simplex else copy:
            program.row(-_INFINITY, 0, (product, 1), (chosen[j], -1))
    return chosen, products


def _best_response_by_big_m(program: _Program, follower: _Payoffs, chosen: Variables) -> None:
    best = program.level(0, follower)
    for j, big in enumerate(follower.most.max() - follower.least):
        terms = (best, 1), (program.x, -follower.slopes[j])
        program.row(follower.constants[j], _INFINITY, *terms)
        program.row(-_INFINITY, follower.constants[j] + big, *terms, (chosen[j], big))


def _types(game: TypedGame) -> list[_Type]:
    def of_matrix(matrix: object) -> _Payoffs:
        slopes = np.array(matrix, float).T
        return _Payoffs(np.zeros(len(slopes)), slopes, slopes.min(axis=1), slopes.max(axis=1))

    def of_targets(pairs: object) -> _Payoffs:
        ends = np.array(pairs, float)
        slopes = np.diag(ends[:, 1] - ends[:, 0])
        return _Payoffs(ends[:, 0], slopes, ends.min(axis=1), ends.max(axis=1))

    if isinstance(game, NormalFormGame):
        return [
            _Type(float(k.probability), of_matrix(k.leader_payoffs), of_matrix(k.follower_payoffs))
            for k in game.types
        ]
    return [
        _Type(
            float(k.probability),
            of_targets([(t.defender.uncovered, t.defender.covered) for t in k.targets]),
            of_targets([(t.attacker.uncovered, t.attacker.covered) for t in k.targets]),
        )
        for k in game.types
    ]


def _model() -> highspy.Highs:
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("mip_abs_gap", 0.0)
    return model
