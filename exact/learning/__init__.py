"""Learning the optimal commitment from the attacker's answers alone.

- `oracle`, `result`: the attacker as a learner sees him, and what a learner returns.
- `paper`: Algorithms 1 and 2.
- `frugal`: the learner to use, and its transcript.
- `simulation`: runs it against a known game. It is the one module here, beside `oracle`, that
  reads the attacker's payoffs.
"""

from exact.learning.frugal.assumptions import AssumptionFailed, Assumptions, InconsistentAnswers
from exact.learning.frugal.learner import Certified, Learner, Question
from exact.learning.oracle import Oracle, simulated_oracle
from exact.learning.result import Learned, Progress
from exact.learning.simulation import learn

__all__ = [
    "AssumptionFailed",
    "Assumptions",
    "Certified",
    "InconsistentAnswers",
    "Learned",
    "Learner",
    "Oracle",
    "Progress",
    "Question",
    "learn",
    "simulated_oracle",
]
