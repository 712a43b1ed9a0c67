"""Every claim, in the paper's order, and the one way that any of them is decided."""

from functools import partial

from checks.annealing.learning import standing_assumption_failure
from checks.claims import discovery, implementable, lemma_9, lemma_10, restricted
from checks.claims.claim import Budget, Claim, Decision, not_applicable
from checks.claims.learning import lemma_11, start, statistics, theorems
from checks.claims.study import Study
from exact import Game, InputError, UndecidedError
from exact.model.commitment import AnyGame

_erratum = partial(Claim, erratum=True)
_on_inputs = partial(
    Claim,
    decided_on="inputs",
    budget=Budget(games=8, max_targets=3, max_denominator=8),
    summarise=lemma_11.summarise,
)
_in_runs = partial(Claim, decided_on="runs", summarise=statistics.summarise)

_TABLE = (
    Claim("lemma-1", "P_t is a polytope", implementable.lemma_1, theorem="lemma_1"),
    _erratum(
        "lemma-1-count",
        "P_t needs ≤ 3n+m+1 half-spaces",
        implementable.count,
        witness="lemma-1-witness",
    ),
    Claim(
        "lemma-2",
        "P is closed downwards",
        implementable.lemma_2,
        theorem="lemma_2",
        by_construction="every subset of a schedule is listed as a schedule",
    ),
    Claim(
        "lemma-3",
        "closed downwards ⇔ normals ≤ 0",
        implementable.lemma_3,
        theorem="lemma_3",
        by_construction="P and R^k are built from normals of one sign",
    ),
    Claim("lemma-4", "R^k lies inside P", restricted.lemma_4, theorem="lemma_4"),
    Claim(
        "lemma-5",
        "R^k is closed down to kγ",
        restricted.lemma_5,
        theorem="lemma_5",
        by_construction="R^k is built from normals of one sign",
    ),
    Claim(
        "lemma-6",
        "untied targets stay at kγ",
        restricted.lemma_6,
        theorem="lemma_6_in_each_region",
        summarise=restricted.summarise,
    ),
    Claim("lemma-7", "a wide region meets R^n", discovery.lemma_7, theorem="lemma_7"),
    Claim(
        "lemma-8",
        "attack in K ⇒ optimum in K",
        discovery.lemma_8,
        theorem="lemma_8",
        summarise=discovery.summarise,
    ),
    _erratum("lemma-9", "q is γ/(2n) inside R_t^(k-1)", lemma_9.printed, witness="lemma-9-witness"),
    Claim(
        "lemma-9-corrected",
        "q is min(γ/2n, γ/4√n) inside",
        lemma_9.corrected,
        theorem="lemma_9_corrected",
    ),
    Claim("lemma-10", "optimal denominators ≤ B²", lemma_10.decide, summarise=lemma_10.summarise),
    _on_inputs(
        "lemma-11",
        "Algorithm 1 finds the optimum",
        lemma_11.printed,
        erratum=True,
        witness="lemma-11-witness",
    ),
    _on_inputs("lemma-11-corrected", "fixed Algorithm 1 is exact", lemma_11.corrected),
    _on_inputs("lemma-11-queries", "queries ≤ (n−1)⌈5n(L+1)⌉ + n", lemma_11.queries),
    _erratum(
        "algorithm-2-start", "Algorithm 2 starts inside R^n", start.printed, witness="figure-1"
    ),
    Claim(
        "algorithm-2-start-corrected",
        "the start is inside R_t^(n-1)",
        start.corrected,
        theorem="algorithm_2_start_corrected",
    ),
    _in_runs(
        "theorem-1",
        "fixed Algorithm 2 is ε-optimal",
        theorems.theorem_1,
        budget=Budget(games=6, max_targets=3, max_denominator=4),
    ),
    _in_runs(
        "theorem-2.1",
        "annealing is ε-optimal",
        theorems.theorem_2_1,
        budget=Budget(games=7, max_targets=3, max_denominator=8),
    ),
)
CLAIMS = {claim.id: claim for claim in _TABLE}
CLAIM_IDS = tuple(CLAIMS)


def decide(game: AnyGame, claim: str, *, seed: int = 0) -> Decision:
    """Decide one of the paper's statements on one game, in this process and with no time limit.

    Parameters
    ----------
    game : Game, BayesianSecurityGame or NormalFormGame
        The paper assumes one attacker, schedules that are closed under subsets, and payoffs that
        change with coverage. On any other game, every claim is "not_applicable".
    claim : str
        One of `CLAIM_IDS`, such as "lemma-9".
    seed : int
        It picks the inputs for Lemma 11 and the runs of the two theorems. No other claim uses it.

    Returns
    -------
    Decision
        A game that is too large gives the verdict "undecided", with the reason.

    Raises
    ------
    InputError
        If the claim is unknown, or `game` is not a game.

    Examples
    --------
    >>> from exact import load_game
    >>> decide(load_game("figure-1"), "lemma-7").verdict
    'holds'
    >>> decide(load_game("lemma-9-witness"), "lemma-9").evidence
    {'k': 1, 'target': 't1', 'point': ['1/168', '1/1176']}
    """
    if claim not in CLAIMS:
        raise InputError(f"unknown claim {claim!r}; the claims are {', '.join(CLAIMS)}")
    if not isinstance(game, Game):
        return not_applicable(str(standing_assumption_failure(game)))
    return decide_on(Study(game, seed), CLAIMS[claim])


def decide_on(study: Study, claim: Claim) -> Decision:
    if reason := standing_assumption_failure(study.game):
        return not_applicable(reason)
    try:
        return claim.decide(study)
    except UndecidedError as error:
        return Decision("undecided", str(error))
