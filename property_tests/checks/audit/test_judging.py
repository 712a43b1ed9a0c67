"""One answer against the truth: no false alarm, and nowhere for a wrong answer to hide."""

import random
from dataclasses import replace
from fractions import Fraction as F
from itertools import product

import pytest

from checks.audit.games.doubles import as_seen
from checks.audit.games.probes import Plan
from checks.audit.games.restrictions import Restrictions
from checks.audit.judging.answers import Answer, read_answer
from checks.audit.judging.comparison import judge
from checks.audit.judging.conditioning import distance
from checks.audit.judging.feasibility import nearest_implementable
from checks.audit.judging.tolerance import Tolerance, attacker_gaps, defender_values
from checks.transforms import rescaled, shifted
from exact import Game, HalfSpace, Payoff, Resource, Target, implement, load_game, region, solve
from exact.formats.json_text import parse_json

TOLERANCE = F(1, 10**6)
FIGURE_1 = load_game("figure-1")
FIRST, SECOND = FIGURE_1.names


def judged(game, text, tolerance=TOLERANCE):
    answer = read_answer(parse_json(text), game.defender_side, doubles=False)
    return judge(game, answer, tolerance)


def kinds(result):
    return [fault.kind for fault in result.faults]


def probe_games(count, **restrictions):
    plan = Plan(1, Restrictions(flat_payoffs=True, **restrictions))
    return [as_seen(plan.game(index)) for index in range(count)]


def moved(game, moves):
    targets = (
        replace(t, attacker=Payoff(t.attacker.uncovered + move, t.attacker.covered + move))
        for t, move in zip(game.targets, moves, strict=True)
    )
    return Game(targets, game.resources)


def optimal_answer(game):
    solution = solve(game)
    return Answer(solution.coverage, game.names.index(solution.attacked), solution.value)


def test_the_near_tie_is_ill_conditioned_with_both_errors():
    result = judged(load_game("near-tie"), '{"coverage": [1, 0], "attacked": "t2", "value": 0}')
    assert (kinds(result), result.verdict) == (["ill-conditioned"], "ill_conditioned")
    details = result.details
    assert (details["forward_error"], details["backward_error"]) == ("9", "1/20000000")
    assert details["as_played"]["value"] == details["safe"]["value"] == "-9"
    assert solve(load_game(details["nearby_game"]), method="vertices").value == 0


@pytest.mark.parametrize(
    ("text", "tolerance", "expected"),
    [
        ('{"coverage": [1, 0]}', TOLERANCE, []),
        ('{"coverage": [1, 0], "value": 0}', TOLERANCE, ["ill-conditioned"]),
        ('{"coverage": [1, 0], "value": -4}', TOLERANCE, ["wrong-value"]),
        ('{"coverage": [0.9, 0]}', TOLERANCE, ["suboptimal"]),
        ('{"coverage": [1, 0], "attacked": "t2"}', F(1, 40_000_000), ["ill-conditioned"]),
        ('{"coverage": [1, 0], "attacked": "t2"}', F(1, 40_000_001), ["not-best-response"]),
    ],
)
def test_where_ill_conditioned_ends(text, tolerance, expected):
    assert kinds(judged(load_game("near-tie"), text, tolerance)) == expected


def test_missing_an_exact_tie_is_ill_conditioned_by_next_to_nothing():
    result = judged(load_game("exact-tie"), '{"coverage": [1, 0], "attacked": "t1"}')
    assert kinds(result) == ["ill-conditioned"]
    assert 0 < F(result.details["backward_error"]) < F(1, 10**20)


@pytest.mark.parametrize(
    "change",
    [
        lambda game: rescaled(game, 10**6),
        lambda game: rescaled(game, F(1, 10**6)),
        lambda game: rescaled(game, F(10**5000), "defender"),
        lambda game: shifted(game, 10**5),
    ],
)
def test_the_payoffs_units_and_origin_change_no_verdict(change):
    game = change(FIGURE_1)
    assert kinds(judged(game, '{"coverage": [0.3333333, 0.6666667]}')) == []
    assert kinds(judged(game, '{"coverage": [0.3333, 0.6666]}')) == ["suboptimal"]


@pytest.mark.parametrize(
    "outlier",
    [
        Target("far", Payoff(-(10**12), -(10**12) - 1), Payoff(-1, 0)),
        Target("far", Payoff("1/3", 0), Payoff(-(10**12), 0)),
    ],
)
def test_a_huge_payoff_at_another_target_hides_no_error(outlier):
    game = Game([*FIGURE_1.targets, outlier], 1)
    assert kinds(judged(game, '{"coverage": [0.3333333, 0.6666667, 0]}')) == []
    assert kinds(judged(game, '{"coverage": [0.33, 0.67, 0]}')) == ["suboptimal"]


def test_any_answer_within_half_the_tolerance_of_the_optimum_is_right():
    rng = random.Random(0)
    for game in probe_games(140):
        answer = optimal_answer(game)
        off = tuple(p + rng.choice((-1, 0, 1)) * TOLERANCE / 2 for p in answer.coverage)
        for claims in (replace(answer, coverage=off), Answer(off)):
            assert kinds(judge(game, claims, TOLERANCE)) == [], game


def test_the_optimum_of_a_game_within_tolerance_is_never_wrong():
    rng, verdicts = random.Random(0), set()
    for game in probe_games(210):
        radius = Tolerance.of(game, solve(game), TOLERANCE).attacker * F(999, 1000)
        nearby = moved(game, [rng.choice((-1, 0, 1)) * radius for _ in game.targets])
        answer = optimal_answer(nearby)
        for claims in (answer, Answer(answer.coverage)):
            verdicts.add(judge(game, claims, TOLERANCE).verdict)
            assert "wrong" not in verdicts, game
    assert verdicts == {"right", "ill_conditioned"}


def test_the_line_between_wrong_and_ill_conditioned_agrees_with_brute_force():
    """A coarse tolerance puts many answers near the line. Enumeration checks each witness."""
    tolerance, rng, seen = F(1, 50), random.Random(0), []
    for game in probe_games(100, targets=(2, 3)):
        allowed = Tolerance.of(game, solve(game), tolerance)
        far = moved(game, [F(rng.randint(-8, 8), 4) * allowed.attacker for _ in game.targets])
        answer = replace(optimal_answer(far), value=None)
        answer = replace(
            answer, coverage=tuple(p * F(rng.randint(47, 50), 50) for p in answer.coverage)
        )
        result = judge(game, answer, tolerance)
        seen += kinds(result)
        value = game.targets[answer.attacked].defender.at(answer.coverage[answer.attacked])

        ceiling = value + allowed.defender[answer.attacked]

        def excuses(nearby, answer=answer, ceiling=ceiling, method="auto"):
            is_best = attacker_gaps(nearby, answer.coverage)[answer.attacked] == 0
            return is_best and solve(nearby, method=method).value <= ceiling

        if kinds(result) == ["ill-conditioned"]:
            witness = load_game(result.details["nearby_game"])
            assert distance(game, witness) <= allowed.attacker
            assert excuses(witness, method="vertices")
        elif kinds(result) == ["suboptimal"]:
            steps = [k * allowed.attacker * F(999, 2000) for k in range(-2, 3)]
            grid = product(steps, repeat=len(game.targets))
            assert not any(excuses(moved(game, moves)) for moves in grid), game
    assert min(seen.count("ill-conditioned"), seen.count("suboptimal")) >= 8


def test_the_nearest_implementable_point_is_exact():
    side = Game(FIGURE_1.targets, 1).defender_side
    coverage = (F(6, 10), F(5, 10))
    assert nearest_implementable(side, coverage, F(1, 20)) == (F(11, 20), F(9, 20))
    assert nearest_implementable(side, coverage, F(1, 21)) == HalfSpace((1, 1), 1)
    assert nearest_implementable(side, (F(-1, 20), F(1)), F(1, 20)) == (0, 1)
    assert nearest_implementable(side, (F(-1, 20), F(1)), F(1, 21)) == HalfSpace((-1, 0), 0)


def test_the_reported_half_space_holds_p_and_not_the_answer():
    rng, refused = random.Random(0), 0
    for game in probe_games(40, targets=(2, 5)):
        coverage = tuple(F(rng.randint(0, 11), 10) for _ in game.targets)
        details = judge(game, Answer(coverage), TOLERANCE).details
        assert ("halfspace" in details) == (coverage not in region(game))
        if halfspace := details.get("halfspace"):
            refused += 1

            def slack(point, h=halfspace):
                return F(h["at_most"]) - sum(
                    F(a) * p for a, p in zip(h["normal"], point, strict=True)
                )

            assert slack(coverage) < 0 <= min(map(slack, region(game).vertices))
    assert refused > 10


def test_the_safe_strategy_keeps_its_promise_in_nearby_games():
    rng = random.Random(0)
    for game in probe_games(70):
        safe = judge(game, optimal_answer(game), TOLERANCE).details["safe"]
        coverage, radius = (
            list(map(F, safe["coverage"])),
            Tolerance.of(game, solve(game), TOLERANCE).attacker,
        )
        assert not isinstance(implement(game, coverage), HalfSpace)
        for name, p in zip(game.names, coverage, strict=True):
            assert p == sum(F(d["probability"]) for d in safe["strategy"] if name in d["covered"])
        nearby = moved(game, [rng.choice((-1, 1)) * radius for _ in game.targets])
        assert min(defender_values(nearby, coverage).values()) >= F(safe["value"])


def test_a_right_answer_can_earn_far_less_as_it_stands_and_the_safe_one_cannot():
    game = load_game("figure-1")
    game = Game([game.targets[0], replace(game.targets[1], defender=Payoff(-100, -90))], 1)
    result = judged(game, '{"coverage": [0.3333334, 0.6666666]}')
    assert result.verdict == "right"
    assert result.details["as_played"]["attacked"] == SECOND
    assert F(result.details["as_played"]["value"]) < -90
    assert 0 < solve(game).value - F(result.details["safe"]["value"]) < F(1, 10**5)


@pytest.mark.parametrize(
    ("strategy", "problem"),
    [
        ([("1/3", ["a"], None), ("2/3", ["b"], None)], None),
        (
            [
                ("1/3", None, {"r": [["a"]]}),
                ("2/3", ["b"], {"r": [["b"], []]}),
                (0, ["a", "b"], None),
            ],
            None,
        ),
        ([("2/3", ["a"], None), ("1/3", ["b"], None)], "covers a with probability 0.666666667"),
        ([("1/3", ["a"], None), ("2/3", ["b"], None), ("1/2", [], None)], "add up to 1.5"),
        ([("1/3", ["a"], None), (1, ["b"], None), ("-1/3", ["b"], None)], "negative"),
        ([("1/3", ["a", "b"], None), ("1/3", ["b"], None), ("1/3", [], None)], "{a, b} at once"),
        ([(1, None, {"r": [["a"], ["b"]]})], "2 units of r, which has 1"),
        ([(1, None, {"r": [["a", "b"]]})], "no schedule of r holds {a, b}"),
        ([(1, None, {"s": [["a"]]})], "no resource named 's'"),
        ([(1, ["a", "b"], {"r": [["a"]]})], "no resource is assigned to {b}"),
    ],
)
def test_strategies(strategy, problem):
    targets = (replace(t, name=name) for t, name in zip(FIGURE_1.targets, "ab", strict=True))
    game = Game(targets, [Resource("r", [["a"], ["b"]])])
    entries = [
        dict(zip(("probability", "covered", "assignment"), e, strict=True)) for e in strategy
    ]
    document = {"coverage": ["1/3", "2/3"], "strategy": entries}
    result = judge(game, read_answer(document, game.defender_side, doubles=True), TOLERANCE)
    assert kinds(result) == (["wrong-strategy"] if problem else [])
    assert not problem or problem in result.faults[0].message


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ('{"coverage": [0.5, 0.50000000001]}', "≤ 1, but this coverage has 1.00000000001"),
        (
            '{"coverage": ["1/3", "2/3"], "value": -0.33333333334}',
            "said to be -0.33333333334, but the coverage earns -0.33333333333 ",
        ),
        (
            '{"coverage": [0, 1], "strategy": [{"probability": 1.00000000001, "covered": []}]}',
            "add up to 1.00000000001",
        ),
    ],
)
def test_numbers_that_are_said_to_differ_are_printed_differently(answer, message):
    assert message in judged(FIGURE_1, answer, F(1, 10**13)).faults[0].message
