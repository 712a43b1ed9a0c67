"""Checks a learner's transcript: what it claims follows from the answers and the assumptions.

- `result`: the check itself. `queries`: reads the answers.
- `slope_ratio`, `denominators`: for each kind of assumptions, an upper bound on the optimum.
- `known_attacker`, `optima`: where his payoffs are given, whether the assumptions are true of him.
"""

from checks.verifier.transcript.result import check

__all__ = ["check"]
