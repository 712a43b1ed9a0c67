"""Matrices, types and whole schedules go through the same probes, judge, shrinker and replay."""

import json
import random
import shlex
from fractions import Fraction as F
from pathlib import Path

import pytest

from checks import transforms
from checks.audit import Restrictions, audit, audit_answer
from checks.audit.games.doubles import as_decimals, as_seen, solver_input
from checks.audit.games.probes import PROBES, Plan
from checks.audit.judging.answers import Answer
from checks.audit.judging.comparison import Judge
from checks.audit.judging.conditioning import distance
from checks.audit.judging.feasibility import nearest_playable
from checks.audit.judging.tolerance import Tolerance
from checks.audit.judging.truth import Truth
from exact import FollowerType, Game, HalfSpace, NormalFormGame, Resource, load_game, solve
from property_tests.checks.audit import planted

TOLERANCE = F(1, 10**6)
MODELS = [
    {"whole_schedules": True},
    {"model": "normal-form"},
    {"model": "bayesian"},
    {"model": "bayesian-security"},
]
SIZES = [8, pytest.param(300, marks=pytest.mark.deep)]
MATRIX = {"leader_payoffs": [[2, 4], [1, 3]], "follower_payoffs": [[1, 0], [0, 1]]}


def games_of(options, count):
    plan = Plan(2, Restrictions(targets=(2, 4), **options))
    return map(plan.game, range(count))


def kinds(result):
    return [finding.kind for finding in result.findings]


def only(*probes):
    """What to skip, to leave these probes and all the variations."""
    return [name for name in PROBES[: PROBES.index("redundant-schedules")] if name not in probes]


@pytest.mark.parametrize("count", SIZES)
@pytest.mark.parametrize("options", MODELS)
def test_a_solvers_input_is_a_game_file_that_gives_the_same_input(options, count):
    for game in games_of(options, count):
        sent = solver_input(game)
        assert solver_input(load_game(json.loads(json.dumps(sent), parse_float=str))) == sent
        assert load_game(as_decimals(game)) == game


@pytest.mark.parametrize("count", SIZES)
@pytest.mark.parametrize("options", MODELS)
def test_the_optimum_in_six_decimals_is_right_and_the_safe_point_keeps_its_promise(options, count):
    rng = random.Random(0)
    for game in map(as_seen, games_of(options, count)):
        truth = Truth.of(game)
        point = tuple(round(p, 6) for p in truth.point)
        terms = 1 if truth.side else sum(map(bool, point))
        judge = Judge(truth, Answer(point, truth.profile, truth.value, terms=terms), TOLERANCE)
        assert judge.check().faults == [], game
        judge.offer_safe_strategy()
        safe = judge.result.details["safe"]
        point = tuple(map(F, safe[truth.point_key]))
        assert nearest_playable(truth.side, point, F(0)) == point
        nearby = Truth.of(nudged(truth, rng))
        earned = [min(own.values()) for own in nearby.values_within(point, [0] * len(truth.types))]
        assert nearby.expected(earned) >= F(safe["value"])


def nudged(truth, rng):
    radii = Tolerance.of(truth, TOLERANCE).follower
    places = transforms.payoffs(truth.game, "follower")
    moves = {(k, j): rng.choice((-1, 0, 1)) * radii[k] / 4 for k, j in places}
    return transforms.with_bonuses(truth.game, "follower", moves)


@pytest.mark.parametrize("count", SIZES)
@pytest.mark.parametrize("options", MODELS)
def test_the_optimum_of_a_nearby_game_is_excused_with_a_witness(options, count):
    rng = random.Random(0)
    for game in map(as_seen, games_of(options, count)):
        truth = Truth.of(game)
        other = Truth.of(nudged(truth, rng))
        judge = Judge(truth, Answer(other.point, other.profile), TOLERANCE)
        assert {f.kind for f in judge.check().faults} <= {"ill-conditioned", "lost-tie"}, game
        if "nearby_game" in (details := judge.result.details):
            witness = Truth.of(load_game(details["nearby_game"]))
            assert distance(game, witness.game) <= max(judge.tolerance.follower)
            assert witness.value <= F(details["value"]) + F(details["allowed_error"])
            gaps = zip(witness.types, witness.gaps(other.point), other.profile, strict=True)
            assert not any(own[j] for k, own, j in gaps if k.probability)


def two_types(gap):
    """The second type's last column is `gap` short of being a best response to the first row."""
    rare = FollowerType("b", "1/4", [[0, 8], [0, 8]], [[1, 1 - gap], [3, 0]])
    return NormalFormGame([FollowerType("a", "3/4", [[1], [1]], [[0], [0]]), rare])


@pytest.mark.parametrize(
    ("gap", "answer", "kind", "words"),
    [
        (F(1, 10**7), {"responses": ["c1", "c2"]}, "ill-conditioned", "move by at most 5e-8"),
        (F(1, 10**3), {"responses": ["c1", "c2"]}, "not-best-response", "type b gains 0.001"),
        (0, {"responses": {"b": "c1", "a": "c1"}}, "lost-tie", "c1, c2 played"),
        (0, {"value": 2}, "wrong-value", "earns 2.75"),
        (-1, {"strategy": [0, 1]}, "suboptimal", "no game within tolerance makes"),
        (0, {"strategy": [0.5, 0.4]}, "not-implementable", "add up to 0.9"),
        (0, {"strategy": [1.5, -0.5]}, "not-implementable", "p[r2] is -0.5"),
        (0, {"responses": ["c1"]}, "malformed", "1 entries for 2 types"),
        (0, {"responses": [0, 1]}, "malformed", "not the position"),
        (0, {"response": ["c1", "c1"]}, "misspelt-key", "did you mean `responses`?"),
    ],
)
def test_verdicts_with_two_types(gap, answer, kind, words):
    (finding,) = audit_answer(two_types(gap), {"strategy": [1, 0]} | answer).findings
    assert (finding.kind, words in finding.message) == (kind, True), finding.message


def test_a_search_that_finds_no_excuse_says_that_this_proves_nothing(monkeypatch):
    monkeypatch.setattr("checks.audit.judging.conditioning._MOST_STEPS", 0)
    truth = Truth.of(two_types(F(1, 10**7)))
    (fault,) = Judge(truth, Answer((F(1), F(0)), (0, 1)), TOLERANCE).check().faults
    assert (fault.kind, "does not prove" in fault.message) == ("suboptimal", True)


def test_the_response_of_a_type_that_never_occurs_is_only_noted():
    game = transforms.with_priors(two_types(1), [1, 0])
    result = audit_answer(game, {"strategy": [1, 0], "responses": ["c1", "c2"]})
    assert (result.passed, kinds(result)) == (True, ["not-best-response"])
    assert kinds(audit_answer(game, {"strategy": [1, 0], "responses": ["c1", None]})) == []


def test_the_nearest_point_for_whole_schedules_may_lie_above_the_answer():
    targets = load_game("figure-1").targets
    side = Game(targets, [Resource("r", [["t1"], ["t2"]], subsets=False)]).defender_side
    assert nearest_playable(side, (F(2, 5), F(1, 2)), F(1, 20)) == (F(9, 20), F(11, 20))
    assert nearest_playable(side, (F(2, 5), F(1, 2)), F(1, 21)) == HalfSpace((-1, -1), -1)


@pytest.mark.parametrize(
    ("entry", "problem"),
    [
        ({"assignment": {"r": [["t1"]]}}, "{t1} is no whole schedule"),
        ({"assignment": {}}, "all 1 must be out"),
        ({"assignment": {"r": [["t1", "t2"]]}, "covered": ["t1"]}, "leaves some out"),
        ({"covered": ["t2"]}, "{t2}"),
    ],
)
def test_a_whole_schedule_is_not_run_in_part(entry, problem):
    game = Game(load_game("figure-1").targets, [Resource("r", [["t1", "t2"]], subsets=False)])
    answer = {"coverage": [1, 1], "strategy": [entry | {"probability": 1}]}
    (finding,) = audit_answer(game, answer).findings
    assert (finding.kind, problem in finding.message) == ("wrong-strategy", True)


@pytest.mark.parametrize(
    ("game", "answer"),
    [
        (MATRIX, [0.5, 0.5]),
        (MATRIX, [[0.5], [0.5]]),
        (MATRIX, {"r2": 0.5, "r1": 0.5}),
        (MATRIX, {"strategy": [[0.5, 0.5]], "responses": "c2", "value": 3.5}),
        ("figure-1", ["1/3", "2/3"]),
        ("figure-1", [{"probability": f"{k}/3", "covered": [f"t{k}"]} for k in (1, 2)]),
        ("figure-1", {"strategy": [{"probability": k / 3, "covered": f"t{k}"} for k in (1, 2)]}),
        ("two-attackers", solve(load_game("two-attackers"))),
    ],
)
def test_short_forms_of_an_answer(game, answer):
    assert audit_answer(game, answer, strict=True).document["counts"]["right"] == 1


def test_a_bare_list_after_a_banner_and_a_strategy_that_does_not_add_up():
    result = audit(command="echo '[info] 1 of 2'; echo '[0.5, 0.5]'", games=[MATRIX], shrink=0)
    assert kinds(result) == ["noise"]
    doubled = [{"probability": 2 * k / 3, "covered": [f"t{k}"]} for k in (1, 2)]
    assert kinds(audit_answer("figure-1", doubled)) == ["wrong-strategy"]


def test_a_misspelt_key_fails_only_a_strict_audit():
    answer = {"coverage": ["1/3", "2/3"], "attaked": "t1", "attacker_value": 0, "seconds": 1}
    result = audit_answer("figure-1", answer)
    assert (result.passed, kinds(result)) == (True, ["misspelt-key"])
    assert not audit_answer("figure-1", answer, strict=True)
    assert (
        "did you mean `coverage`" in audit_answer("figure-1", {"coverge": []}).findings[0].message
    )


@pytest.mark.parametrize(
    ("fault", "probe", "cause"),
    [
        (planted.loses_ties, "exact-ties", "an exact tie"),
        (planted.takes_zero_for_none, "zeros", "an optimum of 0"),
        (planted.matches_substrings, "teams", "unusual names"),
        (planted.uniform_priors, "plain", "type"),
        (planted.lets_units_stay_home, "decoys", ""),
    ],
)
def test_a_fault_is_shrunk_saved_and_replayed(fault, probe, cause, run_json, tmp_path):
    kind, options = planted.STRUCTURAL_FAULTS[fault]
    result = audit(fault, games=4, skip=only(probe), shrink=60, out=tmp_path, **options)
    finding = next(f for f in result.failures if f.kind == kind)
    assert cause in finding.cause
    assert max(transforms.widths(finding.game)) <= 3
    assert load_game(finding.file) == finding.game
    again = run_json(*shlex.split(finding.replay)[1:], "--out", tmp_path, exit_code=1)
    assert finding.message in [found["message"] for found in again["findings"]]


def test_a_fault_that_needs_the_game_before_is_replayed_with_it(run_json, tmp_path):
    solver = planted.remembers_without_the_defender
    finding = audit(solver, games=5, skip=only("relations"), shrink=4, out=tmp_path).failures[0]
    assert "only after another game" in finding.notes[0]
    again = run_json(*shlex.split(finding.replay)[1:], "--out", tmp_path, exit_code=1)
    assert [answer["verdict"] for answer in again["answers"]] == ["right", "wrong"]


def test_with_matrices_a_finding_is_the_normal_form_that_the_solver_saw(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.json").write_text("[0, 0.5, 0.5]")
    result = run("audit", "figure-1", "--answer", "a.json", "--matrices", "--report", "a.html")
    assert result.exit_code == 1
    assert "the strategy earns -0.5 with t2 played" in result.stdout
    assert all("{t1}" in text for text in (result.stdout, Path("a.html").read_text()))


def test_an_innocent_cause_comes_first_and_its_options_give_a_pass(run, tmp_path):
    for solver, probes, options in [
        ("rounds_to_four_places", ["plain"], "--tolerance 1e-4"),
        ("plays_whole_routes", ["decoys"], "--whole-schedules"),
    ]:
        arguments = ["audit", "--solver", f"{planted.__name__}:{solver}", "--games", 4]
        arguments += [
            *(f"--skip={name}" for name in only(*probes)),
            "--shrink=0",
            "--out",
            tmp_path,
        ]
        assert run(*arguments).stdout.partition("\n")[0].endswith(f"audit with {options}.")
        assert run(*arguments, *options.split()).exit_code == 0


def test_a_real_fault_gets_no_innocent_cause():
    assert audit_answer("figure-1", [0.3333, 0.6666]).advice.endswith("--tolerance 1e-4.")
    for wrong in ([0.5, 0.5], [0.3, 0.7], [0.3301, 0.6699], [0.33333111, 0.66666111]):
        result = audit_answer("figure-1", wrong)
        assert (result.passed, result.advice) == (False, None)


def test_a_banner_or_a_right_answer_that_rules_it_out_gives_no_innocent_cause():
    noisy = audit(command="echo hello; echo '[0.5, 0.5]'", games=[zero_sum_pair(1)], shrink=0)
    assert (kinds(noisy), noisy.advice) == (["noise"], None)

    def rounds_only_figure_1(game):
        is_figure_1 = game["targets"][0]["attacker"]["uncovered"] == 0.5
        return [0.3333, 0.6666] if is_figure_1 else [1 / 3, 2 / 3]

    assert audit(rounds_only_figure_1, games=["figure-1"], shrink=0).advice
    assert not audit(rounds_only_figure_1, games=["figure-1", zero_sum_pair(2)], shrink=0).advice


def zero_sum_pair(second):
    return {
        "resources": 1,
        "targets": [
            {
                "attacker": {"uncovered": x, "covered": 0},
                "defender": {"uncovered": -x, "covered": 0},
            }
            for x in (1, second)
        ],
    }
