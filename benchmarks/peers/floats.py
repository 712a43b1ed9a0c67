"""Floating-point solvers on HiGHS, written to be as fast as a careful user would make them."""

from collections.abc import Sequence
from fractions import Fraction

import highspy
import numpy as np
from numpy.typing import NDArray

from benchmarks.peers import defender_value, unit_schedules
from exact import Game

Floats = NDArray[np.float64]

_INFINITY = highspy.kHighsInf
_TOLERANCE = 1e-9
_STARTS = 3  # the fastest on these games


def lp_per_target(game: Game, deployments: Sequence[list[int]]) -> float:
    """Conitzer and Sandholm's multiple LPs, with coverage as variables so that rows stay sparse."""
    n = len(game.targets)
    uncovered, drop = _attacker(game)
    starts = np.cumsum([0, *(len(d) + 1 for d in deployments)], dtype=np.int32)[:-1]
    rows = np.array([i for d in deployments for i in (*d, n)], dtype=np.int32)
    zeros, best = np.zeros(len(deployments)), -np.inf
    for t, target in enumerate(game.targets):
        model = _model([0.0] * n + [1.0], [_INFINITY] * n + [1.0])
        for i in range(n):
            model.addCol(-float(i == t), 0, 1, 1, [i], [-1.0])
        model.addCols(
            len(zeros), zeros, zeros, zeros + 1, len(rows), starts, rows, np.ones(len(rows))
        )
        for i in set(range(n)) - {t}:
            model.addRow(-_INFINITY, uncovered[t] - uncovered[i], 2, [t, i], [drop[t], -drop[i]])
        model.run()
        if model.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            best = max(best, float(target.defender.at(Fraction(-model.getObjectiveValue()))))
    return best


def column_generation(game: Game) -> float:
    """One warm-started minimax LP. Local search prices; a MILP runs only when that fails."""
    n = len(game.targets)
    uncovered, drop = _attacker(game)
    units = [_incidence(schedules, n) for schedules in unit_schedules(game)]
    model = _model([*uncovered, 1.0], [_INFINITY] * n + [1.0])
    model.setOptionValue("simplex_strategy", 4)  # primal, since added columns keep it feasible
    model.addCol(1, -_INFINITY, _INFINITY, n, list(range(n)), [1.0] * n)
    choices: list[list[int]] = []
    fresh = [[0] * len(units)]
    while fresh:
        for choice in fresh:
            covered = np.flatnonzero(_guards(units, choice))
            model.addCol(0, 0, _INFINITY, len(covered) + 1, [*covered, n], [*drop[covered], 1.0])
        choices += fresh
        model.run()
        solution = model.getSolution()
        duals = np.array(solution.row_dual)
        weights, bar = np.maximum(duals[:n], 0) * drop, -duals[n] + _TOLERANCE
        used = [c for c, x in zip(choices, solution.col_value[1:], strict=True) if x > 0]
        found: set[tuple[int, ...]] = set()
        for tried, start in enumerate([None, *reversed(used)]):
            if found and tried >= _STARTS:
                break
            choice = _local_search(units, weights, start)
            if weights @ (_guards(units, choice) > 0) > bar:
                found.add(tuple(choice))
        fresh = [list(choice) for choice in sorted(found) if list(choice) not in used]
        if not fresh:
            choice = _best_by_milp(units, weights)
            if weights @ (_guards(units, choice) > 0) > bar and choice not in choices:
                fresh = [choice]
    return float(defender_value(game, Fraction(model.getObjectiveValue())))


def _local_search(units: list[Floats], weights: Floats, start: list[int] | None) -> list[int]:
    choice = list(start or [-1] * len(units))
    guards = _guards(units, choice) if start else np.zeros(len(weights))
    moved = True
    while moved:
        moved = False
        for u, unit in enumerate(units):
            if choice[u] >= 0:
                guards -= unit[choice[u]]
            gains = unit @ (weights * (guards == 0))
            best = int(gains.argmax())
            if choice[u] < 0 or gains[best] > gains[choice[u]] + _TOLERANCE:
                choice[u], moved = best, True
            guards += unit[choice[u]]
    return choice


def _best_by_milp(units: list[Floats], weights: Floats) -> list[int]:
    n = len(weights)
    model = _model([-_INFINITY] * n + [1.0] * len(units), [0.0] * n + [1.0] * len(units))
    model.setOptionValue("mip_rel_gap", 1e-9)
    for i in range(n):
        model.addCol(-weights[i], 0, 1, 1, [i], [1.0])
    for u, unit in enumerate(units):
        for schedule in unit:
            rows = [*np.flatnonzero(schedule), n + u]
            model.addCol(0, 0, 1, len(rows), rows, [-1.0] * (len(rows) - 1) + [1.0])
            model.changeColIntegrality(model.getNumCol() - 1, highspy.HighsVarType.kInteger)
    model.run()
    ends = np.cumsum([len(unit) for unit in units])[:-1]
    return [int(x.argmax()) for x in np.split(np.array(model.getSolution().col_value[n:]), ends)]


def _model(lower: list[float], upper: list[float]) -> highspy.Highs:
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    for low, high in zip(lower, upper, strict=True):
        model.addRow(low, high, 0, [], [])
    return model


def _attacker(game: Game) -> tuple[Floats, Floats]:
    payoffs = [target.attacker for target in game.targets]
    return np.array([p.uncovered for p in payoffs], float), -np.array(
        [p.slope for p in payoffs], float
    )


def _incidence(schedules: list[frozenset[int]], n: int) -> Floats:
    return np.array([[i in schedule for i in range(n)] for schedule in schedules], float)


def _guards(units: list[Floats], choice: list[int]) -> Floats:
    guards: Floats = np.sum([unit[s] for unit, s in zip(units, choice, strict=True)], axis=0)
    return guards
