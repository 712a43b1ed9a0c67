"""Checks of an optimal commitment in a security game.

- `strategies`: a mixed strategy is possible, and has the stated coverage.
- `limits`: no deployment weighs more than a stated bound.
- `minimax`: the certificate for one attacker, which puts the two together.
"""

from checks.verifier.solution.minimax import check

__all__ = ["check"]
