"""The paper's statements, each with its premise, decision and witness.

- `claim`, `study`: what a claim is, and the regions of one game that all claims share.
- `implementable`, `restricted`, `discovery`, `lemma_9`, `lemma_10`, `learning`: the claims.
- `inequalities`: the proofs' inequalities in n and L, for all games at once.
- `registry`: the list. `checks.certification` runs it over many games.
"""

from checks.claims.claim import Decision
from checks.claims.registry import CLAIMS, decide_on, find_claim
from checks.claims.study import Study
from exact import Game

__all__ = ["CLAIM_IDS", "Decision", "decide"]

CLAIM_IDS = tuple(CLAIMS)


def decide(game: Game, claim: str, *, seed: int = 0) -> Decision:
    """Decide one claim on one game, in this process and with no time limit."""
    return decide_on(Study(game, seed), find_claim(claim))
