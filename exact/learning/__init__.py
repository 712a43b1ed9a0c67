"""Learning the optimal commitment from the attacker's answers alone.

Use `Learner` against a real attacker, and `learn` to simulate the attacker of a known game.

- `frugal`: the learner to use for a security game.
- `normal_form`: `MatrixLearner`, for a matrix game with one type of follower.
- `paper`: the paper's Algorithms 1 and 2. They call the attacker as a function, through `oracle`.
- `ask_and_tell`, `transcript`: waiting for answers, saving them and resuming, for any kind of game.
- `rational_search`, `farey`, `dyadic`: finding a fraction from comparisons, and short queries.
- `result`: what a learner returns.
- `simulation`: runs a learner against a known game. Only it, its namesake in `normal_form` and
  `simulated_oracle` read the attacker's payoffs.
"""

from exact.learning.frugal.assumptions import AssumptionFailed, Assumptions, InconsistentAnswers
from exact.learning.frugal.learner import Certified, Learner, Question
from exact.learning.normal_form.learner import MatrixLearner, MatrixQuestion, MatrixResult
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
    "MatrixLearner",
    "MatrixQuestion",
    "MatrixResult",
    "Oracle",
    "Progress",
    "Question",
    "learn",
    "simulated_oracle",
]
