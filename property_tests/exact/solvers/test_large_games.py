"""Games too large to list, where the certificate is the ground truth."""

import random
from fractions import Fraction

import pytest

from benchmarks.solving import GAMES, KNOWN_VALUES
from exact import Game, HalfSpace, Payoff, Resource, Target, implement, load_game, solve
from exact.deadline import Deadline
from exact.lp.basis import BasisMatrix
from exact.lp.highs import FloatProgram
from exact.solvers.minimax import Minimax
from exact.spaces import selection
from exact.spaces.comb_sampling import Comb
from exact.spaces.schedules import branch_and_bound, float_master
from exact.spaces.schedules.nodes import Node
from exact.spaces.schedules.pools import pools_of
from exact.spaces.schedules.relaxation import Relaxation
from property_tests.solver_games import (
    answer,
    assert_certified,
    assert_implements,
    covering_game,
    random_targets,
    scheduled_game,
)

HARD_PAYOFFS = {
    "17 digits": lambda rng: Payoff(str(rng.random()), str(-rng.random())),
    "near ties": lambda rng: Payoff(1 + Fraction(rng.randint(0, 9), 10**30), 0),
    "huge": lambda rng: Payoff(rng.randint(1, 99) * 10**400, -rng.randint(1, 99) * 10**400),
    "tiny": lambda rng: Payoff(Fraction(rng.randint(1, 99), 10**400), 0),
    "unequal slopes": lambda rng: Payoff(1, 1 - Fraction(10) ** rng.choice([-20, 0, 0, 20])),
    "some flat": lambda rng: rng.choice([Payoff(9, 9), *[Payoff(rng.randint(9, 12), -9)] * 3]),
}


def tree(solution):
    return solution.certificate()["minimax"]["limit"]["tree"]


@pytest.mark.parametrize("name", KNOWN_VALUES)
def test_the_benchmark_games(name):
    solution = solve(load_game(GAMES / f"{name}.json"))
    assert abs(solution.value - KNOWN_VALUES[name]) < 1e-6
    assert_certified(solution)


@pytest.mark.parametrize("payoffs", HARD_PAYOFFS)
def test_hints_do_not_change_the_answer(payoffs, monkeypatch):
    game = scheduled_game(
        45, resources=4, schedules=12, widths=(2, 5), attacker=HARD_PAYOFFS[payoffs]
    )
    monkeypatch.setattr(float_master, "MOST_TARGETS_WITHOUT_FLOATS", 10)
    hinted = solve(game)
    assert_certified(hinted)
    monkeypatch.setattr(float_master, "MOST_TARGETS_WITHOUT_FLOATS", 1000)
    assert answer(solve(game)) == answer(hinted)


def test_a_right_hint_leaves_no_pivot(monkeypatch):
    pivots, pivot = [], BasisMatrix.replace
    monkeypatch.setattr(BasisMatrix, "replace", lambda *args: pivots.append(pivot(*args)))
    monkeypatch.setattr(float_master, "MOST_TARGETS_WITHOUT_FLOATS", 0)
    assert solve(load_game("subsets-matter")).value == Fraction(29, 3)
    assert not pivots


def test_the_relaxation_takes_over_from_plain_bounds_and_shortens_the_proof(monkeypatch):
    game = covering_game(20, count=4, schedules=40, widths=(3, 6))
    monkeypatch.setattr(branch_and_bound, "_MOST_PLAIN_NODES", 10**9)
    plain = solve(game)
    monkeypatch.setattr(branch_and_bound, "_MOST_PLAIN_NODES", 5)
    relaxed = solve(game)
    assert answer(relaxed) == answer(plain)
    assert len(tree(relaxed)) < len(tree(plain))
    assert any(step.get("conceded") for step in tree(relaxed))
    assert_certified(plain)
    assert_certified(relaxed)


def test_a_tie_in_the_relaxation_is_closed_by_exact_shares():
    """Both schedules together weigh 9, but count t0 twice unless nearly all of it is conceded."""
    game = Game(
        random_targets(3, random.Random(0)), [Resource("r", [["t0", "t1"], ["t0", "t2"]], 2)]
    )
    pools = pools_of(game.defender_side)
    root = Node.root(pools, [7, 1, 1])
    assert root.bound({})[0] == 16
    relaxation = Relaxation(pools, Deadline())
    *_, exact = relaxation.shares(root, 9)
    assert root.bound(exact)[0] == 9


def test_implement_beyond_listing():
    game = load_game(GAMES / "schedules-100.json")
    optimum = solve(game).coverage
    grid = 10**17
    below = [Fraction(int(p * grid), grid) for p in optimum]
    assert_implements(game.defender_side, implement(game, below), below)
    above = [p + Fraction(1, grid) if p else p for p in below]
    found = implement(game, above)
    assert isinstance(found, HalfSpace)
    heights = [sum(map(Fraction.__mul__, found.normal, p)) for p in (above, optimum)]
    assert heights[0] > found.at_most >= heights[1]


def test_thousands_of_targets_keep_a_compact_strategy():
    solution = solve(Game(random_targets(3000, random.Random(0)), 100))
    assert isinstance(solution.strategy, Comb)
    assert sum(solution.coverage) == 100
    assert len(solution.sample(random.Random(0)).covered) == 100
    assert_certified(solution)


@pytest.mark.parametrize("seed", range(25))
def test_flows_agree_with_column_generation(seed, monkeypatch):
    game = scheduled_game(
        16, resources=7, count=1 + seed % 2, schedules=4, widths=(1, 1), seed=seed
    )
    by_flows = solve(game)
    assert_implements(game.defender_side, by_flows.strategy, by_flows.coverage)
    assert_certified(by_flows)
    monkeypatch.setattr(selection, "SingleTargetSpace", selection.ScheduleSpace)
    assert answer(solve(game)) == answer(by_flows)


def test_flows_that_are_full_and_tangled_still_need_only_n_plus_one_deployments():
    for seed in range(150):
        rng = random.Random(seed)
        game = scheduled_game(9, resources=6, schedules=4, widths=(1, 1), seed=seed)
        coverage = dict.fromkeys(game.names, Fraction(0))
        for share in (Fraction(k, 101) for k in (7, 11, 13, 17, 23, 30)):
            for name in {rng.choice(resource.schedules)[0] for resource in game.resources}:
                coverage[name] += share
        assert_implements(game.defender_side, implement(game, coverage.values()), coverage.values())


def test_one_limit_bounds_every_flat_target():
    flat = [Target(f"f{i}", Payoff(1, 1), Payoff(0, 500 + i)) for i in range(500)]
    solution = solve(Game([Target("a", Payoff(4, 0), Payoff(-1, 0)), *flat], 1))
    assert (solution.attacked, solution.value) == ("f499", Fraction(999, 4))
    assert len(solution.certificate()["flat_limits"]) == 1
    assert_certified(solution)


def test_a_count_far_above_the_targets():
    plain = scheduled_game(6, resources=1, schedules=4, widths=(1, 3))
    for resources in (10**6, [Resource("r", plain.resources[0].schedules, 10**6)]):
        solution = solve(Game(plain.targets, resources))
        assert solution.attacker_value >= max(t.attacker.covered for t in plain.targets)
        assert_certified(solution)


def test_counting_keeps_most_targets_out_of_the_lp():
    minimax = Minimax(scheduled_game(600, resources=2, schedules=300, widths=(2, 3)))
    minimax.optimum()
    assert 0 < len(minimax._space._master.rows) < 150


def test_the_marginals_leave_the_floats_a_few_rounds(monkeypatch):
    """Without them this game takes over a hundred."""
    runs, run = [], FloatProgram.solve
    monkeypatch.setattr(FloatProgram, "solve", lambda *a: runs.append(run(*a)) or runs[-1])
    solve(load_game(GAMES / "schedules-100.json"))
    assert 1 < len(runs) < 15


def test_whole_schedules_beyond_listing():
    plain, rng = scheduled_game(40, resources=5, schedules=20, widths=(2, 5)), random.Random(0)
    game = Game(plain.targets, [Resource(r.name, r.schedules, 1, False) for r in plain.resources])
    draws = [{t for r in game.resources for t in rng.choice(r.schedules)} for _ in range(99)]
    inside = [Fraction(sum(t in covered for covered in draws), 99) for t in game.names]
    assert_implements(game.defender_side, implement(game, inside), inside)
    too_little = [p / 5 for p in inside]
    assert_implements(plain.defender_side, implement(plain, too_little), too_little)
    found = implement(game, too_little)
    heights = [sum(map(Fraction.__mul__, found.normal, p)) for p in (too_little, inside)]
    assert heights[0] > found.at_most >= heights[1]
