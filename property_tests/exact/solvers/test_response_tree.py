import json
import pickle
import random
from collections import Counter
from fractions import Fraction as F
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.strategies import bayesian_games, games, normal_form_games
from checks.verifier import verify
from exact import (
    AttackerType,
    BayesianSecurityGame,
    FollowerType,
    Game,
    InputError,
    NormalFormGame,
    Precision,
    Resource,
    TimeLimitError,
    UndecidedError,
    best_response,
    deadline,
    generate,
    load_game,
    normal_form,
    region,
    solve,
)
from exact.lp.highs import FloatProgram
from exact.solvers.response_tree import search
from property_tests.solver_games import scheduled_game
from property_tests.typed_games import TINY, brute_force, leader_value, matrix_game, security_game


@pytest.fixture(params=["rationals", "multiple LPs", "MIP-p"])
def relaxation(request, monkeypatch):
    """Small games would use rationals alone, so each relaxation is forced in turn."""
    chosen = {
        "rationals": lambda problem: None,
        "multiple LPs": search.MultipleLps,
        "MIP-p": lambda p: search.MatrixMipP(p) if p.simplex else search.SecurityMipP(p),
    }
    monkeypatch.setattr(search, "_float_relaxation", chosen[request.param])


def certified(game):
    best = solve(game)
    result = verify(json.loads(json.dumps(best.certificate())))
    assert (result.status, result.reason, result.trusted) == ("valid", "", ())
    return best


def one_type(leader, follower):
    return NormalFormGame([FollowerType("k", 1, leader, follower)])


def whole(game):
    resources = [Resource(r.name, r.schedules, r.count, subsets=False) for r in game.resources]
    return Game(game.targets, resources)


def test_known_values(relaxation):
    assert certified(one_type([[2, 0, 0], [1, 0, 0]], [[0, 2, 5], [0, -1, -4]])).value == F(4, 3)
    assert certified(one_type([[3, 9], [9, 1]], [[0, 0], [1, 8]])).value == 9
    assert certified(load_game("subsets-matter")).value == F(29, 3)
    assert certified(whole(load_game("subsets-matter"))).value == F(19, 2)


@pytest.mark.parametrize(("gap", "value"), [(0, 9), (TINY, 0)])
def test_a_tie_is_not_a_near_tie(relaxation, gap, value):
    game = one_type([[0, 0, 9], [0, 0, 9]], [[2, 0, 1 - gap], [0, 2, 1 - gap]])
    assert certified(game).value == value


@pytest.mark.parametrize("make", [matrix_game, security_game])
@pytest.mark.parametrize(
    "seeds", [range(32), pytest.param(range(32, 1500), marks=pytest.mark.deep)], ids=["few", "many"]
)
def test_against_brute_force(relaxation, make, seeds):
    for seed in seeds:
        assert certified(make(seed)).value == brute_force(make(seed)), seed


@given(
    normal_form_games(max_types=2, max_rows=3)
    | bayesian_games(max_types=2, max_targets=3, allow_flat=True)
    | games(whole_schedules=True, allow_flat=True)
)
def test_a_game_and_its_normal_form_agree(game):
    assert certified(game).value == solve(normal_form(game)).value == brute_force(game)


@given(games(allow_flat=True), st.sampled_from([0, F(1, 3)]))
def test_copies_of_one_attacker_change_nothing(game, share):
    types = [AttackerType("a", share, game.targets), AttackerType("b", 1 - share, game.targets)]
    assert solve(BayesianSecurityGame(types, game.resources)).value == solve(game).value


@pytest.mark.parametrize("fault", ["fails", "noise", "nan"])
def test_floats_decide_nothing(monkeypatch, fault):
    rng, dual, primal = random.Random(0), FloatProgram.dual, FloatProgram.primal
    spoil = (lambda x: x + rng.gauss(0, 0.3)) if fault == "noise" else (lambda x: float("nan"))
    if fault == "fails":
        monkeypatch.setattr(FloatProgram, "solve", lambda *args: False)
    else:
        monkeypatch.setattr(FloatProgram, "dual", lambda self: list(map(spoil, dual(self))))
        monkeypatch.setattr(FloatProgram, "primal", lambda self: list(map(spoil, primal(self))))
    monkeypatch.setattr(search, "_MOST_WORK_WITHOUT_FLOATS", 0)
    for game in [make(seed) for seed in range(8) for make in (matrix_game, security_game)]:
        assert certified(game).value == brute_force(game)


@pytest.mark.parametrize(
    "size", [{"model": "bayesian", "rows": 8}, {"model": "bayesian-security", "targets": 8}]
)
def test_the_ties_of_a_zero_sum_game_are_not_listed(size):
    game = generate(family="zero-sum", types=8, denominator=100, **size)
    weights = [step.get("leader_weight", "0") for step in certified(game).certificate()["tree"]]
    assert len(weights) - weights.count("0") == 1, "one leaf, beside the empty cases"


def test_deployments_are_not_listed():
    """There are 10^13 ways to place the guards."""
    first, second = (generate(60, seed=seed, family="plain").targets for seed in (1, 2))
    types = [AttackerType("a", "1/2", first), AttackerType("b", "1/2", second)]
    known = sum(solve(Game(targets, 15)).value for targets in (first, second)) / 2
    assert certified(BayesianSecurityGame(types, 15)).value <= known
    types = [AttackerType("a", 1, first), AttackerType("b", 0, second)]
    assert certified(BayesianSecurityGame(types, 15)).value == solve(Game(first, 15)).value


def test_whole_schedules_with_every_subset_listed_are_subsets():
    game = scheduled_game(12, resources=2, schedules=6, widths=(2, 2))
    closed = [
        Resource(r.name, [(), *r.schedules, *((t,) for s in r.schedules for t in s)], r.count)
        for r in game.resources
    ]
    assert certified(whole(Game(game.targets, closed))).value == solve(game).value


@pytest.mark.parametrize("model", ["bayesian", "bayesian-security"])
def test_every_time_limit_gives_true_bounds_and_a_strategy(relaxation, monkeypatch, model):
    game = generate(model=model, family="plain", seed=1, denominator=100)
    value, reports, gaps = solve(game).value, [], []
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=count().__next__))
    for ticks in (2**k for k in count()):
        try:
            solve(game, time_limit=ticks, progress=lambda *bounds: reports.append(bounds))
            break
        except TimeLimitError as error:
            stop = pickle.loads(pickle.dumps(error))
        assert stop.lower <= value <= stop.upper
        assert stop.lower == stop.best.value == leader_value(game, stop.best.point)
        with pytest.raises(UndecidedError, match="not proved optimal"):
            stop.best.certificate()
        gaps.append(stop.upper - stop.lower)
    assert gaps[-1] < gaps[0]
    assert reports
    assert all(lower <= value <= upper for lower, upper in reports)


def test_a_sample_follows_the_strategy():
    rng, best = random.Random(0), solve(one_type([[2, 4], [1, 3]], [[1, 0], [0, 3]]))
    assert best.strategy == (F(3, 4), F(1, 4))
    assert 270 < Counter(best.sample(rng) for _ in range(400))["r1"] < 330
    guarded = solve(load_game("two-attackers"))
    assert guarded.sample(rng) in list(guarded.strategy)


@pytest.mark.parametrize("name", ["commitment-pays", "two-attackers", "whole"])
def test_what_needs_the_papers_model_refuses_the_others(name):
    game = whole(load_game("subsets-matter")) if name == "whole" else load_game(name)
    calls = [
        lambda: solve(game, method="vertices"),
        lambda: region(game),
        lambda: best_response(game, ["1/2"] * 4, ties="paper"),
        *([] if name == "whole" else [lambda: Precision.of(game)]),
    ]
    for call in calls:
        with pytest.raises(InputError):
            call()


@pytest.mark.parametrize("name", ["nf-5x5x5", "sec-10-3-5", "opposed-50x50x1"])
@pytest.mark.parametrize("open_cases", [0, 5000], ids=["depth first", "best first"])
def test_the_benchmarks_known_values(monkeypatch, name, open_cases):
    folder = Path(__file__).parents[3] / "benchmarks" / "games" / "bayesian"
    monkeypatch.setattr(search, "_MOST_OPEN_CASES", open_cases)
    known = json.loads((folder / "values.json").read_text())[name]
    assert certified(load_game(folder / f"{name}.json")).value == F(known)
