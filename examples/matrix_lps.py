"""Conitzer and Sandholm's multiple LPs for a game given by two matrices, on HiGHS.

    exact-ssg audit --solver examples/matrix_lps.py:solve --model normal-form
    exact-ssg audit --solver examples/matrix_lps.py:solve --matrices

`commit(A, B)` takes its matrices as Nashpy does, and `solve` wires it up in three lines. It passes.
"""

from typing import Any

import highspy
import numpy as np


def solve(game: dict[str, Any]) -> Any:
    (rival,) = game["types"]
    return commit(np.array(rival["leader_payoffs"]), np.array(rival["follower_payoffs"]))


def commit(A: Any, B: Any) -> Any:
    """The row player's best commitment: for each column, the best that makes it the response."""
    # HiGHS's tolerances are absolute, so each player's payoffs are moved into [0, 1].
    leader, follower = ((M - M.min()) / (np.ptp(M) or 1) for M in (A, B))
    rows, columns = leader.shape
    best, strategy = -np.inf, None
    for j in range(columns):
        lp = highspy.Highs()
        lp.silent()
        lp.setOptionValue("primal_feasibility_tolerance", 1e-9)
        lp.setOptionValue("dual_feasibility_tolerance", 1e-9)
        lp.addVars(rows, np.zeros(rows), np.ones(rows))
        lp.changeColsCost(rows, np.arange(rows), -leader[:, j])
        lp.addRow(1, 1, rows, np.arange(rows), np.ones(rows))
        for other in range(columns):
            lp.addRow(0, np.inf, rows, np.arange(rows), follower[:, j] - follower[:, other])
        lp.run()
        if lp.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            x = np.array(lp.getSolution().col_value)
            if x @ leader[:, j] > best:
                best, strategy = x @ leader[:, j], x
    return strategy
