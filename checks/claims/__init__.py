"""The paper's statements, decided on one game. `checks/proofs` has the proofs for all games.

- `claim`: what a claim and a decision are. `study`: the regions of one game, which claims share.
- `implementable` (Lemmas 1 to 3), `restricted` (4 to 6), `discovery` (7 and 8), `lemma_9`,
  `lemma_10` and `learning` (the algorithms): how each claim is decided.
- `quadratic_field`: exact signs of x + y√n.
- `inequalities`: the inequalities in n and L that the paper's proofs use.
- `registry`: the table of claims. `checks.certification` runs it over many games.
"""

from checks.claims.claim import Decision
from checks.claims.registry import CLAIM_IDS, decide

__all__ = ["CLAIM_IDS", "Decision", "decide"]
