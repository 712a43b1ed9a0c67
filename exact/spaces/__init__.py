"""The sets from which a leader picks a point, behind one interface.

- `space`: `StrategySpace` and its three jobs: `maximise`, `decompose` and `separate`.
- `limits`: the half-spaces that those return, and the form of their proofs.
- `selection`: `strategy_space` picks the space of a game from the four below.

| space | games | method |
|---|---|---|
| `simplex` | normal form | closed form |
| `single_target` | every schedule is one target | a sort, maximum `flows`, `comb_sampling` |
| `schedules.subsets` | any schedules, closed under subsets | column generation |
| `schedules.whole` | some units run whole schedules | column generation |

The middle two are the paper's polytope P, in which coverage can always be given up. They share a
fourth job, `ray_shooting`, which solves a game with one attacker in one linear program.
"""

from exact.spaces.limits import Limit
from exact.spaces.ray_shooting import Ray, RayEnd, SubsetSpace
from exact.spaces.selection import paper_space, strategy_space
from exact.spaces.space import Maximum, StrategySpace

__all__ = [
    "Limit",
    "Maximum",
    "Ray",
    "RayEnd",
    "StrategySpace",
    "SubsetSpace",
    "paper_space",
    "strategy_space",
]
