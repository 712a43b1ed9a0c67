"""Other people's solvers and learners, against exact ground truth.

subjects      a function, a command or a saved answer; `learners` adds a learner
functions     runs Python subjects in `host`; `processes` survives whatever a subject does
judging       one answer against the truth, by `feasibility`, `conditioning` and `playing`
probes        games built where solvers break, by `drawing`, inside the user's `restrictions`
search        examines them all on the campaign runner
causes        groups the faults by their `traits`, and shrinks one game for each
running       the whole audit; `api` and the `audit` command are its two fronts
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
