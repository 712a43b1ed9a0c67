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
from checks.audit.judging.comparison import Judge
from checks.audit.judging.conditioning import distance
from checks.audit.judging.feasibility import nearest_playable
from checks.audit.judging.tolerance import Tolerance
from checks.audit.judging.truth import Truth
from checks.transforms import rescaled, shifted
from exact import Game, HalfSpace, Payoff, Resource, Target, implement, load_game, region, solve
from exact.formats.json_text import parse_json

TOLERANCE = F(1, 10**6)
FIGURE_1 = load_game("figure-1")
FIRST, SECOND = FIGURE_1.names


def judge(game, answer, tolerance):
    judge = Judge(Truth.of(game), answer, tolerance)
    judge.check()
    judge.note_as_played()
    judge.offer_safe_strategy()
    return judge.result


def judged(game, text, tolerance=TOLERANCE):
    answer = read_answer(parse_json(text), game, doubles=False)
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
    return Answer(solution.coverage, (game.names.index(solution.attacked),), solution.value)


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


@pytest.mark.parametrize(
    ("first", "second", "kind"),
    [
        ((2, 1), (1, 0), "lost-tie"),
        ((F(1, 2), F(1, 4)), (F(1, 4), F(-7, 4)), "lost-tie"),
        ((2, 0), (0, 0), "lost-tie"),
        ((4, 1), (1, 0), "ill-conditioned"),  # a division by 3 rounds
        ((F(2, 10), F(1, 10)), (F(1, 10), 0), "ill-conditioned"),
        ((2, 1), (1 + F(1, 2**30), F(1, 2**30)), "ill-conditioned"),
    ],
)
def test_a_lost_tie_is_excused_only_where_rounding_could_lose_it(first, second, kind):
    targets = (
        Target("a", Payoff(*first), Payoff(-2, -1)),
        Target("b", Payoff(*second), Payoff(0, 1)),
    )
    result = judged(Game(targets, 1), '{"coverage": [1, 0], "attacked": "a"}')
    assert kinds(result) == [kind]
    assert (result.verdict == "wrong") == (kind == "lost-tie")


def test_a_near_tie_at_a_coarse_tolerance_is_no_lost_tie():
    targets = Target("a", Payoff(64, 0), Payoff(-2, -1)), Target("b", Payoff(1, -63), Payoff(0, 1))
    result = judged(Game(targets, 2), '{"coverage": [1, 0.02], "attacked": "a"}', F(1, 100))
    assert kinds(result) == ["ill-conditioned"]


@pytest.mark.parametrize(
    "change",
    [
        lambda game: rescaled(game, 10**6),
        lambda game: rescaled(game, F(1, 10**6)),
        lambda game: rescaled(game, F(10**5000), "leader"),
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
    for game in probe_games(100):
        answer = optimal_answer(game)
        off = tuple(p + rng.choice((-1, 0, 1)) * TOLERANCE / 2 for p in answer.point)
        for claims in (replace(answer, point=off), Answer(off)):
            assert kinds(judge(game, claims, TOLERANCE)) == [], game


def test_the_optimum_of_a_game_within_tolerance_is_never_suboptimal():
    rng, found = random.Random(0), set()
    for game in probe_games(100):
        radius = Tolerance.of(Truth.of(game), TOLERANCE).follower[0] * F(999, 1000)
        nearby = moved(game, [rng.choice((-1, 0, 1)) * radius for _ in game.targets])
        answer = optimal_answer(nearby)
        for claims in (answer, Answer(answer.point)):
            found.update(kinds(judge(game, claims, TOLERANCE)))
    assert found == {"lost-tie", "ill-conditioned"}


def test_the_line_between_wrong_and_ill_conditioned_agrees_with_brute_force():
    """A coarse tolerance puts many answers near the line. Enumeration checks each witness."""
    tolerance, rng, seen = F(1, 50), random.Random(0), []
    for game in probe_games(100, targets=(2, 3)):
        allowed = Tolerance.of(Truth.of(game), tolerance)
        far = moved(game, [F(rng.randint(-8, 8), 4) * allowed.follower[0] for _ in game.targets])
        answer = replace(optimal_answer(far), value=None)
        answer = replace(answer, point=tuple(p * F(rng.randint(47, 50), 50) for p in answer.point))
        result = judge(game, answer, tolerance)
        seen += kinds(result)
        (attacked,) = answer.responses
        value = game.targets[attacked].defender.at(answer.point[attacked])

        ceiling = value + allowed.leader[0][attacked]

        def excuses(nearby, answer=answer, attacked=attacked, ceiling=ceiling, method="auto"):
            is_best = Truth.of(nearby).gaps(answer.point)[0][attacked] == 0
            return is_best and solve(nearby, method=method).value <= ceiling

        if kinds(result) == ["ill-conditioned"]:
            witness = load_game(result.details["nearby_game"])
            assert distance(game, witness) <= allowed.follower[0]
            assert excuses(witness, method="vertices")
        elif kinds(result) == ["suboptimal"]:
            steps = [k * allowed.follower[0] * F(999, 2000) for k in range(-2, 3)]
            grid = product(steps, repeat=len(game.targets))
            assert not any(excuses(moved(game, moves)) for moves in grid), game
    assert min(seen.count("ill-conditioned"), seen.count("suboptimal")) >= 8


def test_the_nearest_playable_point_is_exact():
    side = Game(FIGURE_1.targets, 1).defender_side
    coverage = (F(6, 10), F(5, 10))
    assert nearest_playable(side, coverage, F(1, 20)) == (F(11, 20), F(9, 20))
    assert nearest_playable(side, coverage, F(1, 21)) == HalfSpace((1, 1), 1)
    assert nearest_playable(side, (F(-1, 20), F(1)), F(1, 20)) == (0, 1)
    assert nearest_playable(side, (F(-1, 20), F(1)), F(1, 21)) == HalfSpace((-1, 0), 0)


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
            Tolerance.of(Truth.of(game), TOLERANCE).follower[0],
        )
        assert not isinstance(implement(game, coverage), HalfSpace)
        for name, p in zip(game.names, coverage, strict=True):
            assert p == sum(F(d["probability"]) for d in safe["strategy"] if name in d["covered"])
        nearby = moved(game, [rng.choice((-1, 1)) * radius for _ in game.targets])
        assert min(Truth.of(nearby).values_within(coverage, [0])[0].values()) >= F(safe["value"])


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
    result = judge(game, read_answer(document, game, doubles=True), TOLERANCE)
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
