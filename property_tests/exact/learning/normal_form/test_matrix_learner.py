"""The learned optimum is the true one, and answers past the bound are never given one."""

import json
import pickle
import random
import statistics
from fractions import Fraction
from itertools import product

import pytest

from checks.verifier import verify
from exact import (
    FollowerType,
    InputError,
    LeaderSide,
    NormalFormGame,
    UndecidedError,
    limits,
    load_game,
    normal_form,
    solve,
)
from exact.formats.documents import game_document
from exact.learning import AssumptionFailed, Assumptions, InconsistentAnswers, MatrixLearner, learn
from exact.learning.normal_form.lattice import RelationLattice, dot
from property_tests.matrix_games import (
    brute_force,
    follower,
    matrix_game,
    play,
    tie_heavy,
    utilities,
)

HUGE = 10**30
# The last action is best at the centre only, and on a tie there.
POINT = [[0, 0, 0, 9], [0, 1, 0, 9], [0, 0, 2, 9]], [[3, 0, 0, 1], [0, 3, 0, 1], [0, 0, 3, 1]]
KNOWN = {
    "one cell": ([[5]], [[0]], 5),
    "one row": ([[1, 7, 3]], [[2, 2, 2]], 7),
    "one column": ([[1], [4], [2]], [[3], [0], [1]], 4),
    "a weakly dominated action": ([[2, 0, 0], [1, 0, 0]], [[0, 2, 5], [0, -1, -4]], Fraction(4, 3)),
    "a tie at a corner": ([[3, 9], [9, 1]], [[0, 0], [1, 8]], 9),
    "a region that is one point": (*POINT, 9),
    "a region that is a segment": (
        [[0, 0, 6], [0, 0, 0], [0, 0, 1]],
        [[2, 0, 1], [0, 2, 1], [0, 0, 0]],
        3,
    ),
    "equal columns": ([[HUGE, 0, 0], [0, HUGE + 1, 9]], [[1, 1, 0], [0, 0, 1]], HUGE),
    "an indifferent follower": ([[1, 5, 2], [7, 0, 3]], [[0, 0, 0], [0, 0, 0]], 7),
    "a sliver": ([[0, 1, 0], [0, 1, 0]], [[2 * HUGE, HUGE + 1, 0], [0, HUGE + 1, 2 * HUGE]], 1),
    "a near miss": ([[0, 1, 0], [0, 1, 0]], [[2 * HUGE, HUGE - 1, 0], [0, HUGE - 1, 2 * HUGE]], 0),
    "fractions": ([[2, 4], [1, 3]], [["1/3", 0], [0, "1/7"]], Fraction(33, 10)),
}


def learned_and_verified(hers, his, **options):
    game = matrix_game(hers, his)
    result = learn(game, exact=True, **options)
    for checked in (verify(result.transcript), verify(result.transcript, game=game_document(game))):
        assert checked.valid, checked.reason
    assert utilities(hers, result.strategy)[int(result.response[1:]) - 1] == result.value
    assert follower(hers, his)(result.strategy) == result.response or options
    return result


@pytest.mark.parametrize("name", KNOWN)
def test_known_optima(name):
    hers, his, value = KNOWN[name]
    assert learned_and_verified(hers, his).value == value


@pytest.mark.parametrize(
    "seeds", [range(50), pytest.param(range(50, 3000), marks=pytest.mark.deep)]
)
def test_tie_heavy_games_against_brute_force(seeds):
    for hers, his in map(tie_heavy, seeds):
        optimum = brute_force(hers, his)
        assert learned_and_verified(hers, his).value == optimum
        try:
            assert learned_and_verified(hers, his, ties="adversarial").value == optimum
        except AssumptionFailed as failure:
            assert "only on a tie" in str(failure)


@pytest.mark.parametrize("sign", [1, 0, -1])
def test_an_unknown_tie_rule_misses_the_optimum_only_with_a_warning(sign):
    missed = 0
    for hers, his in (tie_heavy(seed, 3) for seed in range(40)):
        try:
            result = play(hers, follower(hers, his, sign), 20)
        except AssumptionFailed:
            assert sign != 1
            continue
        if result.value != brute_force(hers, his):
            missed += 1
            assert result.possible_ties and "on a tie" in result.warnings[0]
            assert (
                "is false"
                in verify(result.transcript, game=game_document(matrix_game(hers, his))).reason
            )
    assert bool(missed) == (sign != 1)


@pytest.mark.parametrize("name", ["figure-1", "exact-tie", "near-tie", "subsets-matter"])
def test_a_security_game_and_its_normal_form_agree(name):
    game = load_game(name)
    assert learn(normal_form(game), exact=True).value == solve(game).value


@pytest.mark.parametrize(
    ("size", "games", "allowed"),
    [(3, 15, 60), (4, 5, 180), pytest.param(5, 40, 450, marks=pytest.mark.deep)],
)
def test_the_median_number_of_queries(size, games, allowed):
    rng, counts = random.Random(0), []
    for _ in range(games):
        hers, his = ([rng.choices(range(101), k=size) for _ in range(size)] for _ in range(2))
        counts.append(play(hers, follower(hers, his), 100, favourable_ties=True).queries)
    assert statistics.median(counts) <= allowed


def test_a_follower_who_computes_in_doubles_is_learned_up_to_three_rows():
    rng = random.Random(1)
    for rows in (2, 3) * 5:
        hers, his = ([rng.choices(range(101), k=3) for _ in range(rows)] for _ in range(2))
        exact = follower(hers, his)
        result = play(hers, lambda x, exact=exact: exact(list(map(float, x))), 100)
        assert result.value == brute_force(hers, his)


def test_a_generous_bound_costs_few_queries():
    hers, his = [[3, 1, 0], [0, 5, 2], [4, 4, 1]], [[9, 2, 4], [1, 8, 3], [0, 3, 7]]
    assert (
        play(hers, follower(hers, his), HUGE).queries
        < 1.5 * play(hers, follower(hers, his), 9).queries
    )


@pytest.mark.parametrize("seeds", [range(25), pytest.param(range(25, 600), marks=pytest.mark.deep)])
def test_answers_are_inconsistent_exactly_when_no_follower_within_the_bound_gives_them(seeds):
    """With two rows and a bound of 1 there are few enough followers to try them all."""
    rows = [row for row in product((-1, 0, 1), repeat=3) if max(row) == 1]
    outcomes = set()
    for rng in map(random.Random, seeds):
        hers = [rng.sample(range(50), 3) for _ in range(2)]
        his = [[rng.randint(0, 4) for _ in range(3)] for _ in range(2)]
        asked, inconsistent = [], False
        try:
            play(hers, follower(hers, his), 1, asked, favourable_ties=True)
        except InconsistentAnswers as failure:
            asked, inconsistent = [asked[number - 1] for number in failure.queries], True
        except AssumptionFailed:
            inconsistent = True
        followers = (follower(hers, other) for other in product(rows, repeat=2))
        assert any(all(f(x) == answer for x, answer in asked) for f in followers) != inconsistent
        outcomes.add(inconsistent)
    assert outcomes == {True, False}


def test_boundaries_that_each_fit_the_bound_may_break_it_together():
    hers, his = [[0, 1, 2], [7, 0, 5]], [[3, 2, 0], [0, 2, 3]]
    with pytest.raises(InconsistentAnswers, match="at most 1 gives the answers") as caught:
        play(hers, follower(hers, his), 1)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert play(hers, follower(hers, his), 2).value == brute_force(hers, his)


@pytest.mark.parametrize("seed", range(5))
def test_large_payoffs_and_random_answers_are_inconsistent(seed):
    rng = random.Random(seed)
    hers = [rng.sample(range(100), 3) for _ in range(3)]
    his = [[rng.randrange(500) + 500 * (i == j) for j in range(3)] for i in range(3)]
    with pytest.raises(InconsistentAnswers):
        play(hers, follower(hers, his), 10)
    with pytest.raises(InconsistentAnswers):
        play(hers, lambda _: rng.choice(["c1", "c2", "c3"]), 10)


def test_answers_can_refute_the_assumption_about_ties():
    hers, his = [[2, 4], [1, 3]], [[1, 0], [0, 1]]
    with pytest.raises(AssumptionFailed, match="settled one against her"):
        play(hers, follower(hers, his, -1), 1, favourable_ties=True)
    assert play(POINT[0], follower(*POINT), 3).value == 9

    def kind_only_at_the_centre(strategy):
        return follower(*POINT, 1 if len(set(strategy)) == 1 else -1)(strategy)

    with pytest.raises(AssumptionFailed, match="settled one against her"):
        play(POINT[0], kind_only_at_the_centre, 3)


def test_a_tie_that_is_broken_against_the_leader_is_reported():
    result = learned_and_verified([[2, 4], [1, 3]], [[1, 0], [0, 1]], ties="adversarial")
    assert (result.value, result.earned) == (Fraction(7, 2), Fraction(3, 2))


def test_resuming_asks_nothing_twice(tmp_path):
    (hers, his), path, asked = POINT, tmp_path / "run.json", []
    whole = play(hers, follower(hers, his), 3, favourable_ties=True)
    for budget in (0, 1, 7, whole.queries - 1):
        with pytest.raises(UndecidedError, match="budget"):
            play(
                hers,
                follower(hers, his),
                3,
                asked,
                favourable_ties=True,
                transcript=path,
                budget=budget,
            )
        assert "with no result" in verify(path).reason
    play(hers, follower(hers, his), 3, asked, favourable_ties=True, transcript=path)
    assert len(asked) == whole.queries and json.loads(path.read_text()) == whole.transcript


def test_a_saved_answer_counts_even_if_it_is_not_asked_for_again(tmp_path):
    hers, his, path = [[2, 4], [1, 3]], [[1, 0], [0, 1]], tmp_path / "run.json"
    saved = play(hers, follower(hers, his), 5).transcript

    def resume(strategy, response):
        extra = {"strategy": strategy, "response": response}
        path.write_text(json.dumps(saved | {"queries": [extra, *saved["queries"]]}))
        return play(hers, follower(hers, his), 5, transcript=path)

    assert verify(resume(["9/10", "1/10"], "c1").transcript)
    with pytest.raises(InconsistentAnswers) as caught:
        resume(["9/10", "1/10"], "c2")
    assert 1 in caught.value.queries
    for strategy in (["1/2", "1/3"], ["2", "-1"], ["1"], []):
        with pytest.raises(InputError, match="query 1: the strategy must be 2 probabilities"):
            resume(strategy, "c1")
    with pytest.raises(InputError, match="another game"):
        MatrixLearner(LeaderSide(his), 5, transcript=path)


def test_refusals():
    game = matrix_game([[2, 4], [1, 3]], [["1/3", 0], [0, "1/7"]])
    two = NormalFormGame([FollowerType(name, "1/2", [[1]], [[1]]) for name in "ab"])
    for call, message in [
        (lambda: learn(two, exact=True), "one type of follower, but this game has 2"),
        (lambda: two.leader_side, "one type of follower"),
        (lambda: learn(game), "exact=True"),
        (lambda: learn(game, exact=True, ties="paper"), "'strong' or 'adversarial'"),
        (lambda: learn(game, Assumptions(slope_ratio=2), exact=True), "no slope ratio"),
        (lambda: MatrixLearner(game, 5), "leader_side"),
        (lambda: MatrixLearner(game.leader_side, 0), "1 or more"),
        (lambda: MatrixLearner(game.leader_side, 2.0), "whole number"),
    ]:
        with pytest.raises(InputError, match=message):
            call()
    with pytest.raises(AssumptionFailed, match="common denominator 7"):
        learn(game, Assumptions(denominator=6), exact=True)


def test_limits_are_undecided(monkeypatch):
    with pytest.raises(UndecidedError, match="65 rows"):
        MatrixLearner(LeaderSide([[0]] * 65), 1)
    monkeypatch.setattr(limits, "MAX_LEARNED_VERTICES", 3)
    with pytest.raises(UndecidedError, match="more than 3 vertices"):
        learn(matrix_game(*POINT), exact=True)


def test_the_lattice_never_rules_out_a_relation_that_exists():
    rng, proofs = random.Random(0), 0
    for _ in range(60):
        a = tuple(rng.randrange(4000) for _ in range(3))
        b = tuple(x + rng.randint(-20, 20) for x in a)
        lattice = RelationLattice([[1, 0, 0], [0, 1, 0], [0, 0, 1]])
        first = lattice.reduce(a, b)[0]
        if lattice.only_first_can_fit(3):
            proofs += 1
            fitting = {w for w in product(range(-3, 4), repeat=3) if dot(w, a) * dot(w, b) <= 0}
            assert fitting <= {tuple(k * x for x in first) for k in range(-3, 4)}
    assert 0 < proofs < 60
