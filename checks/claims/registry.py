"""Every claim, in the paper's order, and the one way that any of them is decided."""

from checks.claims import discovery, implementable, learning, lemma_9, lemma_10, restricted
from checks.claims.claim import Claim, Decision, not_applicable
from checks.claims.study import Study
from exact import InputError, UndecidedError

CLAIMS: dict[str, Claim] = {
    claim.id: claim
    for module in (implementable, restricted, discovery, lemma_9, lemma_10, learning)
    for claim in module.CLAIMS
}


def find_claim(claim_id: str) -> Claim:
    if claim_id not in CLAIMS:
        raise InputError(f"unknown claim {claim_id!r}; the claims are {', '.join(CLAIMS)}")
    return CLAIMS[claim_id]


def decide_on(study: Study, claim: Claim) -> Decision:
    if not study.game.strictly_monotone:
        return not_applicable("a payoff is flat, and the paper assumes strictly monotone utilities")
    try:
        return claim.decide(study)
    except UndecidedError as error:
        return Decision("undecided", str(error))
