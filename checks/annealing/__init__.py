"""The floating-point optimizer under test: simulated annealing after Kalai and Vempala (2006).

- `walk`: hit-and-run on the Boltzmann distribution.
- `frames`: the coordinates that the walk moves in, held in doubles or exactly.
- `annealer`: cooling and covariance rounding.
- `solver`: the annealer as a float solver, for `exact-ssg audit`.
"""

from collections.abc import Callable
from fractions import Fraction

from exact import Game
from exact.learning.oracle import Oracle
from exact.learning.result import Learned, Progress
from exact.rational import Number

__all__ = ["learn_by_annealing", "premise_failure"]


def learn_by_annealing(
    oracle: Oracle,
    *,
    denominator: int,
    epsilon: Number = Fraction(1, 10**6),
    delta: Number = Fraction(1, 20),
    seed: int | str = 0,
    progress: Callable[[Progress], None] | None = None,
) -> Learned:
    """Algorithm 2 with our annealer: within `epsilon` of the optimum, except with chance `delta`.

    `denominator` bounds those of the attacker's scaled intercepts and slopes. The defender's own
    are read from `oracle.side`, and the paper's a is the larger of the two.
    """
    from checks.annealing.annealer import Annealer
    from exact.learning.paper.optimize import optimize

    return optimize(
        oracle,
        Annealer(seed),
        denominator=denominator,
        epsilon=epsilon,
        delta=delta,
        progress=progress,
    )


def premise_failure(game: Game) -> str | None:
    """Why Theorem 1 promises nothing on this game, or None. It reads the attacker's payoffs."""
    from checks.claims.study import Study

    if not game.strictly_monotone:
        return "a payoff does not change with coverage"
    return Study(game).ball_premise()
