"""Other people's solvers and learners, against exact ground truth.

- `api`: the Python calls. They and the command both use `running`, which is a whole audit.
- `search`: examines every game, on the campaign runner. `resuming` keeps its journal.
- `games/`: makes the games. `subjects/`: runs the solver or learner on one.
- `judging/`: compares one answer with the truth, and lists its `faults`.
- `causes/`: groups the faults, and shrinks one game for each group.
- `results`: what an audit returns.
"""

from checks.audit.api import assert_correct, audit, audit_answer, audit_learner
from checks.audit.games.restrictions import Restrictions
from checks.audit.results import Audit, Finding

__all__ = [
    "Audit",
    "Finding",
    "Restrictions",
    "assert_correct",
    "audit",
    "audit_answer",
    "audit_learner",
]
