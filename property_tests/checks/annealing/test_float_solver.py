"""The annealer as a solver keeps its accuracy while it walks in as few coordinates as it can."""

import pytest

from checks.annealing import solver
from checks.annealing.annealer import Annealer
from checks.audit import audit
from checks.audit.games.doubles import solver_input
from exact import Game, Payoff, Target


def test_only_the_best_region_is_annealed_and_without_the_targets_that_need_no_cover(monkeypatch):
    dimensions = []

    class Counting(Annealer):
        def __call__(self, problem):
            dimensions.append(len(problem.start))
            return super().__call__(problem)

    monkeypatch.setattr(solver, "Annealer", Counting)
    targets = [
        Target("dull", Payoff(1, 0), Payoff(-9, -8)),
        Target("tempting", Payoff(4, 0), Payoff(0, 1)),
        Target("best", Payoff(4, 0), Payoff(-1, 3)),
    ]
    answer = solver.solve(solver_input(Game(targets, 1)))
    assert (dimensions, answer["attacked"]) == ([2], "best")
    assert answer["coverage"] == pytest.approx([0, 0.5, 0.5], abs=1e-10)


@pytest.mark.deep
def test_it_passes_a_strict_audit_at_a_tight_tolerance():
    assert audit(solver.solve, tolerance="1e-9", strict=True, time_limit=60)
