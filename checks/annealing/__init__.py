"""The floating-point optimizer under test: simulated annealing after Kalai and Vempala (2006).

- `hit_and_run`: the random walk that samples a convex set at one temperature.
- `frames`: the coordinates that the walk moves in, held in doubles or exactly.
- `annealer`: the cooling schedule, and the change of coordinates between temperatures.
- `learning`: the paper's Algorithm 2 with this annealer, and the premise of its guarantee.
- `solver`: the annealer as a float solver, for `exact-ssg audit`.
"""

from checks.annealing.learning import learn_by_annealing, premise_failure

__all__ = ["learn_by_annealing", "premise_failure"]
