"""A property for each of Lemmas 1 to 10, and the shortcuts held against vertex enumeration."""

from itertools import combinations

import pytest
from flint import fmpq
from hypothesis import example, given
from hypothesis import strategies as st

from checks.certification.certificates import certificate_for
from checks.claims import CLAIM_IDS, decide, lemma_9, quadratic_field
from checks.claims.discovery import attacks_within
from checks.claims.inequalities import INEQUALITIES, Inequality, proved_from
from checks.claims.registry import CLAIMS, decide_on
from checks.claims.study import Study
from checks.strategies import games
from checks.verifier import verify
from exact import Game, InputError, Payoff, Resource, Target, generate, load_game
from exact.geometry.polytope import Constraint, Polytope
from exact.rational import from_fmpq, to_fmpq
from exact.solvers.tie_rules import Responder

UNCONDITIONAL = ["lemma-1", "lemma-1-count", "lemma-2", "lemma-4", "lemma-5", "lemma-6", "lemma-10"]


@pytest.mark.parametrize("claim", UNCONDITIONAL)
@given(game=games())
def test_it_holds_on_small_games(claim, game):
    assert decide(game, claim).verdict == "holds"


@pytest.mark.parametrize("claim", ["lemma-3", "lemma-9-corrected"])
@given(game=games(min_targets=2))
def test_it_holds_whenever_p_has_volume(claim, game):
    solid = Study(game).regions.polytope().dimension == len(game.targets)
    assert decide(game, claim).verdict == ("holds" if solid else "not_applicable")


@pytest.mark.parametrize("claim", ["lemma-7", "lemma-8"])
@given(game=games())
def test_it_holds_whenever_regions_are_wide(claim, game):
    wide = Study(game).narrow_region is None
    assert decide(game, claim).verdict == ("holds" if wide else "not_applicable")


@given(games(min_targets=4, max_denominator=30, allow_uncoverable=False))
def test_lemma_9_as_printed_holds_from_four_targets(game):
    assert decide(game, "lemma-9").verdict == "holds"


def test_lemma_9s_witness():
    decision = decide(load_game("lemma-9-witness"), "lemma-9")
    assert decision.verdict == "refuted"
    assert decision.evidence == {"k": 1, "target": "t1", "point": ["1/168", "1/1176"]}
    assert "0.2457γ" in decision.detail
    assert decide(load_game("lemma-9-witness"), "lemma-9-corrected").verdict == "holds"


def test_lemma_9_fails_on_three_targets_too():
    decision = decide(load_game("lemma-9-witness-3"), "lemma-9")
    assert (decision.verdict, decision.margin.text) == ("refuted", "0.165γ vs 0.1667γ")


@pytest.mark.parametrize("n", [2, 3, 5])
def test_lemma_9s_margin_is_exactly_gamma_over_4_root_n(n):
    """It is approached as the attacked target's slope falls far below its rivals'."""
    attackers = [Payoff(1, "999/1000"), *[Payoff(1, -1)] * (n - 1)]
    study = Study(Game([Target(f"t{i}", p, Payoff(-1, 0)) for i, p in enumerate(attackers)], 1))
    sharp = fmpq(1, 16 * n)
    assert lemma_9.reaches(study, sharp).verdict == "holds"
    assert lemma_9.reaches(study, sharp * fmpq(101, 100)).verdict == "refuted"


@pytest.mark.parametrize(
    "claim", [claim for claim in CLAIMS.values() if claim.erratum], ids=lambda c: c.id
)
def test_each_erratum_ships_its_witness(claim):
    assert decide(load_game(claim.witness), claim.id).verdict == "refuted"


def test_lemma_2_needs_schedules_that_are_closed_under_subsets():
    def on_whole(*schedules):
        resource = Resource("boat", schedules, subsets=False)
        game = Game(load_game("figure-1").targets, [resource])
        assert decide(game, "lemma-2").verdict == "not_applicable"
        return CLAIMS["lemma-2"].decide(Study(game))

    decision = on_whole(["t1", "t2"], ["t1"], [])
    assert (decision.verdict, decision.evidence) == ("refuted", {"point": ["0", "1"]})
    assert on_whole(["t1", "t2"], ["t1"], ["t2"], []).verdict == "holds"


def test_lemma_1s_witness():
    decision = decide(load_game("lemma-1-witness"), "lemma-1-count")
    assert (decision.verdict, decision.evidence) == ("refuted", {"allowed": 47, "halfspaces": 73})


def test_a_capped_count_of_assignments_is_shown_as_a_lower_bound():
    targets = load_game("figure-1").targets
    assert decide(Game(targets, 3), "lemma-1-count").detail.endswith("3n + m + 1 = 34")
    assert decide(Game(targets, 20), "lemma-1-count").detail.endswith("3n + m + 1 ≥ 1000000007")


def test_two_steps_of_lemma_10s_proof_fail_although_the_lemma_holds():
    assert "roots" in decide(load_game("figure-1"), "lemma-10").tallies
    attackers = [Payoff("9/11", "-13/132"), Payoff("12/13", "3/130")]  # slopes −11/12, −9/10
    game = Game([Target(f"t{i}", p, Payoff(-1, 0)) for i, p in enumerate(attackers)], 1)
    decision = decide(game, "lemma-10")
    assert (decision.verdict, "rows" in decision.tallies) == ("holds", True)


@given(games(max_denominator=30))
def test_the_repaired_proof_of_lemma_10(game):
    """Each row has a length of at most 2^(2(L+1)), so Hadamard's bound on n of them is B²."""
    study = Study(game)
    precision = study.regions.precision
    for region in (study.regions.polytope(k, t) for k in study.ks for t in range(study.n)):
        if study.n == 1:
            assert all(4 * precision.a % vertex[0].q == 0 for vertex in region.vertices)
        else:
            longest = max(row.norm_squared for row in region.rows)
            assert longest <= (2 * precision.two_to_the_length) ** 4


@pytest.mark.parametrize("claim", CLAIM_IDS)
def test_flat_payoffs_are_outside_the_paper(claim):
    assert decide(load_game("flat-target"), claim).verdict == "not_applicable"


@pytest.mark.parametrize("claim", ["lemma-7", "lemma-8"])
def test_a_single_point_region_breaks_the_premise_but_an_empty_one_does_not(claim):
    assert decide(load_game("exact-tie"), claim).verdict == "not_applicable"
    assert decide(load_game("never-attacked"), claim).verdict == "holds"


def test_a_game_too_large_is_undecided_with_the_reason():
    decision = decide(generate(40), "lemma-4")
    assert (decision.verdict, decision.evidence) == ("undecided", None)
    assert "40 targets are too many" in decision.detail


def test_an_unknown_claim_is_named():
    with pytest.raises(InputError, match="unknown claim 'lemma-12'"):
        decide(load_game("figure-1"), "lemma-12")


@given(games(min_targets=4))
def test_the_routes_for_large_games_agree_with_vertices(game):
    small, large = Study(game), Study(game)
    large.enumerable = False
    for claim in ("lemma-6", "lemma-9", "lemma-10"):
        listed, proved = decide_on(small, CLAIMS[claim]), decide_on(large, CLAIMS[claim])
        assert listed.verdict == proved.verdict
        assert claim == "lemma-10" or listed.evidence == proved.evidence
        assert not listed.margin or proved.margin.room <= listed.margin.room + 1e-9


def restricted_optima(regions, k, known):
    """Lemma 8's p as the paper defines it, by vertices: every optimal one, conservative first."""
    n, floor = regions.n, regions.restricted.floor(k)
    pinned = [
        Constraint.of([int(i == j) for j in range(n)], floor) for i in range(n) if i not in known
    ]
    candidates = []
    for t in known:
        rivals = [i for i in range(n) if i != t]
        rows = zip(rivals, regions.attacker.preference_rows(t), strict=True)
        part = Polytope((*regions.polytope(k).rows, *pinned, *(r for i, r in rows if i in known)))
        payoff = regions.game.targets[t].defender
        for vertex in part.vertices:
            candidates.append((-payoff.at(from_fmpq(vertex[t])), sum(vertex), vertex))
    return [vertex for loss, _, vertex in sorted(candidates) if loss == min(candidates)[0]]


@given(games(min_targets=2))
@example(load_game("exact-tie"))
def test_lemma_8_and_its_checker_agree_with_direct_enumeration(game):
    """Both use the least point and skip most K. This tries every K and every optimal vertex."""
    study, respond = Study(game), Responder(game, "paper")
    regions, cases, holds = study.regions, 0, True
    attackable = {t for t in range(study.n) if regions.polytope(None, t).vertices}
    subsets = [frozenset(c) for size in study.ks[1:] for c in combinations(range(study.n), size)]
    for k in study.ks:
        staying = {}
        for known in subsets:
            optima = restricted_optima(regions, k, known)
            if any(known.intersection(regions.attacker.best_responses(p)) for p in optima):
                staying[known] = optima[0]
                cases += any(respond(p) in known for p in optima)
                holds &= attackable <= known
        assert {frozenset(known): p for known, p in attacks_within(study, k)} == staying
    if study.narrow_region is None:
        certificate = certificate_for(game, ["lemma-8"])
        assert holds and certificate["claims"][0]["evidence"] == {"cases": cases}
        assert verify(certificate).valid
    study.narrow_region = None  # without its premise it can fail, and then both must say so
    assert (decide_on(study, CLAIMS["lemma-8"]).verdict == "holds") == holds


@given(st.fractions(), st.fractions(), st.integers(1, 16))
def test_signs_of_surds_agree_with_sympy(x, y, n):
    assert quadratic_field.sign(to_fmpq(x), to_fmpq(y), n) == quadratic_field.sign_by_sympy(
        to_fmpq(x), to_fmpq(y), n
    )


@pytest.mark.parametrize("sign", [quadratic_field.sign, quadratic_field.sign_by_sympy])
def test_signs_that_doubles_get_wrong(sign):
    x, y = 1, 1
    for step in range(60):  # x² − 2y² alternates between −1 and 1
        assert sign(fmpq(x), fmpq(-y), 2) == (1 if step % 2 else -1)
        x, y = x + 2 * y, x + y
    assert sign(fmpq(-6), fmpq(3), 4) == 0


def test_the_proofs_inequalities_hold_from_these_sizes():
    assert [proved_from(inequality) for inequality in INEQUALITIES] == [1, 1, 1, 2, 4, 3, 1]


def test_a_false_inequality_is_not_proved():
    too_many_levels = Inequality("", "", lambda n, s, x, g: 1 / x - (3 * n + 1) * g)
    assert proved_from(too_many_levels) is None
