"""Each planted fault is caught and shrunk, and correct solvers raise no alarm."""

import importlib.util
from pathlib import Path

import pytest

from checks.audit import Restrictions, audit
from checks.transforms import numbers
from exact import Game, Payoff, Target
from exact.rational import approximate
from property_tests.checks.audit import planted

EXAMPLES = Path(__file__).parents[3] / "examples"
CLASSIC = Restrictions(single_target=True, identical_resources=True)
# The default audit begins with these games, so it catches whatever they catch.
ONE_ROUND = 100
CAUSES = {
    planted.big_m: "large payoffs",
    planted.overflows: "large payoffs",
    planted.loose_ties: "a near tie",
    planted.merges_duplicates: "duplicate targets",
    planted.covers_the_uncoverable: "an uncoverable target",
    planted.spends_every_resource: "spare resources",
    planted.trusts_marginals: "schedules of several targets",
    planted.drops_a_deployment: "ordinary games",
    planted.ignores_the_count: "ordinary games",
    planted.ignores_the_counts_of_several: "resources",
}
QUICK = [planted.big_m]


def check_caught(fault, **options):
    result = audit(fault, **options)
    found = [finding for finding in result.failures if finding.kind == planted.FAULTS[fault]]
    assert found and not result.passed
    assert len(found[0].game.targets) <= 4
    assert max(len(approximate(x, 17)) for x in numbers(found[0].game)) <= 10
    assert CAUSES.get(fault, "") in found[0].cause


@pytest.mark.parametrize("fault", QUICK)
def test_one_round_of_probes_catches(fault):
    check_caught(fault, games=ONE_ROUND, time_limit=60, shrink=200)


@pytest.mark.deep
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("fault", planted.FAULTS)
def test_the_default_audit_catches(fault, seed):
    check_caught(fault, seed=seed)


@pytest.mark.deep
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("fault", planted.STRUCTURAL_FAULTS)
def test_the_default_audit_catches_in_every_model(fault, seed):
    kind, options = planted.STRUCTURAL_FAULTS[fault]
    assert kind in [f.kind for f in audit(fault, seed=seed, shrink=0, **options).failures]


@pytest.mark.parametrize(
    ("solver", "games"),
    [
        (planted.six_decimals, 40),
        *(
            pytest.param(solver, 1000, marks=pytest.mark.deep)
            for solver in (planted.correct, planted.coverage_only, planted.six_decimals)
        ),
    ],
)
def test_a_rounded_optimum_passes_even_a_strict_audit(solver, games):
    result = audit(solver, games=games, strict=True, restrictions=Restrictions(flat_payoffs=True))
    assert (result.findings, result.document["counts"]["right"]) == ((), games)


@pytest.mark.deep
def test_two_faults_of_one_kind_are_told_apart():
    def both(game):
        large = max(t["attacker"]["uncovered"] for t in game["targets"]) > 1000
        spare = sum(r["count"] for r in game["resources"]) > len(game["targets"])
        return planted.correct(game) | ({"value": 1e12} if large or spare else {})

    causes = {finding.cause for finding in audit(both, games=ONE_ROUND).findings}
    assert causes == {"large payoffs", "spare resources"}


def test_duplicates_are_the_cause_only_if_the_fault_needs_them():
    twins = Game([Target(name, Payoff(1, 0), Payoff(-1, 0)) for name in "abc"], 1)
    for solver, cause in [
        (lambda game: {}, "ordinary games"),
        (planted.merges_duplicates, "duplicate targets"),
    ]:
        assert [finding.cause for finding in audit(solver, games=[twins]).findings] == [cause]


@pytest.mark.parametrize("games", [6, pytest.param(1000, marks=pytest.mark.deep)])
@pytest.mark.parametrize(
    ("example", "options"),
    [
        ("origami", {"restrictions": CLASSIC}),
        ("multiple_lps", {}),
        ("multiple_lps", {"whole_schedules": True}),
        ("matrix_lps", {"model": "normal-form"}),
        ("matrix_lps", {"matrices": True}),
        ("dobss", {"model": "bayesian"}),
        ("dobss", {"model": "bayesian-security", "matrices": True}),
    ],
)
def test_the_correct_examples_pass(example, options, games):
    assert audit(f"{EXAMPLES}/{example}.py:solve", games=games, shrink=0, time_limit=60, **options)


def test_the_big_m_example_fails_on_large_payoffs_only_once_they_are_large():
    solver = f"{EXAMPLES}/big_m.py:solve"
    assert audit(solver, games=["figure-1"])
    result = audit(solver, games=5, restrictions=CLASSIC, shrink=0)
    assert {finding.origin for finding in result.failures} == {"large-payoffs"}


@pytest.mark.deep
def test_the_openspiel_adapter():
    if importlib.util.find_spec("pyspiel") is None:
        pytest.skip("needs the openspiel extra")
    adapter = EXAMPLES / "openspiel_adapter.py"
    result = audit(f"{adapter}:solve", games=["figure-1", "subsets-matter"], time_limit=60)
    assert result.document["counts"]["right"] == 2
