import copy
from fractions import Fraction as F

import pytest
from hypothesis import given, settings

from checks.annealing.annealer import Annealer
from checks.certification.certificates import certificate_for
from checks.claims import registry
from checks.claims.learning import inputs, lemma_11, statistics
from checks.claims.study import Study
from checks.strategies import games
from checks.verifier import claims
from checks.verifier.reading import Rejected
from exact import Game, Payoff, Resource, Target, UndecidedError, generate, load_game
from exact.learning.paper import starts
from exact.learning.paper.rounding import lattice_rounding
from exact.rational import from_point, to_point

CLAIMS = {
    name: claim for name, claim in registry.CLAIMS.items() if "learning" in claim.decide.__module__
}
CERTIFIED = [name for name in CLAIMS if not name.startswith("theorem")]
WITNESS = load_game("lemma-11-witness")
FLAT = Game(WITNESS.targets, [Resource("guard", [["t1"]])])


def check(name, game, verdict, evidence):
    forged = [{"id": name, "verdict": verdict, "evidence": evidence}]
    return claims.check({**certificate_for(game, ["lemma-2"]), "claims": forged})


def decide(name, game=WITNESS, seed=0):
    return CLAIMS[name].decide(Study(game, seed))


def test_the_verdicts_on_the_witness():
    refuted = {name for name in CLAIMS if decide(name).verdict != "holds"}
    assert refuted == {claim.id for claim in CLAIMS.values() if claim.erratum}
    assert refuted == {"lemma-11", "algorithm-2-start"}
    assert "returns (328955/1048544, 67/102), outside R^1" in decide("lemma-11").detail


def test_the_corrected_lemma_11_needs_its_target_to_be_really_attacked():
    """The input is optimal in the closed region of t2, but t1 wins their tie."""
    attackers = [Payoff(1, 0), Payoff(1, 0), Payoff(0, -1)]
    targets = [Target(f"t{i}", payoff, Payoff(-1, 0)) for i, payoff in enumerate(attackers, 1)]
    study = Study(Game(targets, [Resource("r", [["t1"], ["t2"]]), Resource("s", [["t3"]])]))
    given = (F(151, 306), F(151, 306), F(1, 2))
    assert to_point(given) in study.regions.polytope(1, 1) and study.attacker.ask(given) == "t1"
    rounded = lattice_rounding(study.attacker.ask_scaled, given, 1, 1, study.regions.precision)
    assert from_point(study.levels(1).optimum(1)) == (*given[:2], F(1, 216))
    assert rounded.point == given


def test_search_finds_lemma_11_false():
    found = [decide("lemma-11", generate(2, seed=seed)).verdict for seed in range(6)]
    assert "refuted" in found


def test_decisions_depend_on_the_game_and_seed_alone():
    first, again, other = (decide("lemma-11-corrected", seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_inputs_reach_the_edge_of_the_error_and_the_far_end_of_a_face():
    lesser = Target("t1", Payoff("-1/2", -1), Payoff(-1, 0))
    study = Study(Game([lesser, WITNESS["t2"]], 2))
    given = [i for i in inputs.hostile_inputs(study) if (i.k, i.target) == (1, 1)]
    optimum = from_point(given[0].optimum)
    assert max(optimum[1] - i.point[1] for i in given) == F(1, 1024**6)
    assert (1 - study.regions.precision.gamma) == max(i.point[0] for i in given) > optimum[0]
    assert len(inputs.annealed_inputs(Study(WITNESS))) == 1


@settings(max_examples=settings().max_examples // 2)
@given(games(max_targets=3, max_denominator=4))
def test_only_errata_are_refuted_and_the_checker_agrees(game):
    study = Study(game)
    for name in CERTIFIED:
        decision = CLAIMS[name].decide(study)
        assert decision.verdict in ("holds", "not_applicable") or CLAIMS[name].erratum
        check(name, game, decision.verdict, decision.evidence)


def edits(value):
    """Copies of a document, each with one field changed, dropped or added."""
    if isinstance(value, dict):
        yield {**value, "extra": 1}
        for key in value:
            yield {k: v for k, v in value.items() if k != key}
            yield from ({**value, key: edit} for edit in edits(value[key]))
    elif isinstance(value, list):
        yield []
        for i in {0, len(value) - 1}:
            yield from ([*value[:i], edit, *value[i + 1 :]] for edit in edits(value[i]))
    elif isinstance(value, int):
        yield from (value + 1, value - 1, str(value))
    elif value in ("t1", "t2", "returned"):
        yield {"t1": "t2", "t2": "t1", "returned": "loops"}[value]
    else:
        yield from (str(F(value) + F(1, 1000)), str(F(value) - F(1, 1000)))


@pytest.mark.parametrize("name", CERTIFIED)
def test_tampering_with_any_field_or_the_verdict_is_rejected(name):
    decision = decide(name)
    check(name, WITNESS, decision.verdict, decision.evidence)
    for edited in edits(decision.evidence):
        with pytest.raises(Rejected):
            check(name, WITNESS, decision.verdict, edited)
    for verdict in {"holds", "refuted", "not_applicable"} - {decision.verdict}:
        for evidence in (decision.evidence, {}):
            with pytest.raises(Rejected):
                check(name, WITNESS, verdict, evidence)


def test_a_region_cannot_be_left_out():
    evidence = copy.deepcopy(decide("lemma-11-corrected").evidence)
    evidence["trials"] = [t for t in evidence["trials"] if (t["k"], t["target"]) != (1, "t2")]
    with pytest.raises(Rejected, match="no trial has k = 1"):
        check("lemma-11-corrected", WITNESS, "holds", evidence)


@pytest.mark.parametrize("name", [name for name in CLAIMS if not name.startswith("lemma")])
def test_not_applicable_is_confirmed(name):
    assert decide(name, FLAT).verdict == "not_applicable"
    check(name, FLAT, "not_applicable", {})
    for game, verdict in ((WITNESS, "not_applicable"), (FLAT, "holds")):
        with pytest.raises(Rejected):
            check(name, game, verdict, {})


def test_the_true_claims_catch_broken_algorithms(monkeypatch):
    def wasteful_and_uncorrected(ask, *arguments, corrected):
        lattice_rounding(ask, *arguments, corrected=False)
        return lattice_rounding(ask, *arguments, corrected=False)

    monkeypatch.setattr(lemma_11, "lattice_rounding", wasteful_and_uncorrected)
    assert decide("lemma-11-corrected").verdict == decide("lemma-11-queries").verdict == "refuted"
    monkeypatch.setattr(starts, "margin", lambda precision: precision.gamma)
    assert decide("algorithm-2-start-corrected").verdict == "refuted"


@pytest.mark.parametrize("name", ["theorem-1", "theorem-2.1"])
def test_the_theorems_catch_an_optimizer_that_stays_put(name, monkeypatch):
    monkeypatch.setattr(Annealer, "__call__", lambda self, problem: problem.start)
    decision = decide(name)
    assert (decision.verdict, decision.evidence) == ("refuted", None)


@pytest.mark.parametrize("name", ["lemma-11", "lemma-11-corrected", "theorem-1"])
def test_a_game_far_too_large_is_undecided(name):
    fine = Target("t1", Payoff(1, F(1, 10**5000)), Payoff(-1, 0))
    with pytest.raises(UndecidedError, match="too large"):
        decide(name, Game([fine, WITNESS["t2"]], 1))


@pytest.mark.parametrize(
    ("failing", "verdict"), [(0, "holds"), (1, "holds"), (5, "undecided"), (12, "refuted")]
)
def test_one_failed_run_is_no_refutation(failing, verdict):
    decision = statistics.judge(lambda run: run >= failing, 1)
    assert decision.verdict == verdict
    assert (decision.tallies["runs"], decision.tallies["failures"]) == (1, min(failing, 1))


def test_confidence_bounds():
    # With no failure the bound is 1 − 0.05^(1/runs).
    assert statistics.upper_bound(0, 100) == F(30, 1000)
    assert statistics.upper_bound(5, 100) == F(103, 1000)
    assert statistics.upper_bound(3, 3) == 1
    assert "too few" in statistics.summarise({"runs": 58, "failures": 0})[-1]
    assert "too few" not in statistics.summarise({"runs": 59, "failures": 0})[-1]
