"""The annealer against exact vertices. Each check is also shown to catch a broken annealer."""

import dataclasses
from fractions import Fraction as F
from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from checks.annealing import premise_failure
from checks.annealing.annealer import Annealer
from checks.annealing.solver import solve as solve_in_floats
from checks.claims.learning.theorems import centre_and_margin
from checks.claims.study import Study
from checks.strategies import games
from exact import Game, Payoff, Precision, Target, best_response, generate, load_game, solve
from exact.geometry.regions import Regions
from exact.learning.oracle import over_one_denominator, simulated_oracle
from exact.learning.paper.membership import Problem, membership
from exact.learning.paper.optimize import RoundingFailed, optimize
from exact.learning.paper.rounding import Rounded, lattice_rounding
from exact.rational import from_point, to_fmpq, to_point
from exact.solvers.tie_rules import TIE_RULES
from exact.solvers.vertices import region_optimum

EPSILON = F(1, 10**6)
seeds = st.integers(0, 2**32)


def solid_games(max_targets):
    return games(min_targets=2, max_targets=max_targets, max_denominator=4, allow_uncoverable=False)


def share_of_examples(divisor):
    return settings(max_examples=settings().max_examples // divisor)


def solid_targets(regions, k):
    return [t for t in range(regions.n) if regions.polytope(k, t).dimension == regions.n]


def anneal(annealer, regions, k, target, accuracy):
    start, margin = centre_and_margin(regions.polytope(k, target))
    member = membership(regions.polytope(k), target, simulated_oracle(regions.game).ask_scaled)
    objective = tuple(int(i == target) for i in range(regions.n))
    return annealer(Problem(member, start, margin, F(regions.n), objective, accuracy, F(1, 100)))


def check_near_the_vertex(annealer, regions, k, target):
    accuracy = F(1, 10**12)
    point = anneal(annealer, regions, k, target, accuracy)
    optimum = from_point(region_optimum(regions, target, k))
    assert to_point(point) in regions.polytope(k, target)
    assert optimum[target] - accuracy <= point[target] <= optimum[target]


def check_rounds_to_the_vertex(annealer, regions, k, target):
    precision = regions.precision
    point = anneal(annealer, regions, k, target, F(1, 2 * precision.lattice_base**6))
    ask = simulated_oracle(regions.game).ask_scaled
    optimum = from_point(region_optimum(regions, target, k))
    assert lattice_rounding(ask, point, target, k, precision) == Rounded("returned", optimum)


def check_learns(annealer, game, ties):
    oracle, a = simulated_oracle(game, ties=ties), Precision.of(game).a
    counted = mock.Mock(side_effect=annealer)
    learned = optimize(oracle, counted, denominator=a, epsilon=EPSILON, delta=F(1, 20))
    assert counted.call_count <= 3 * len(game.targets) - 1
    attacked = best_response(game, learned.coverage, ties=ties)
    earned = game[attacked].defender.at(learned.coverage[game.names.index(attacked)])
    assert (learned.attacked, learned.value) == (attacked, earned)
    assert 0 <= solve(game, method="vertices").value - earned <= EPSILON


@share_of_examples(2)
@given(st.data(), solid_games(4), seeds, st.sampled_from(["doubles", "exact-frame"]))
def test_the_annealer_is_near_the_best_vertex(data, game, seed, mode):
    regions = Regions(game)
    k = data.draw(st.none() | st.integers(0, regions.n))
    target = data.draw(st.sampled_from(solid_targets(regions, k)))
    check_near_the_vertex(Annealer(seed, mode=mode), regions, k, target)


@share_of_examples(2)
@given(st.data(), solid_games(3), seeds)
def test_annealing_and_corrected_rounding_give_the_exact_optimum(data, game, seed):
    regions = Regions(game)
    k = data.draw(st.integers(0, regions.n))
    target = data.draw(st.sampled_from(solid_targets(regions, k)))
    check_rounds_to_the_vertex(Annealer(seed), regions, k, target)


@share_of_examples(3)
@given(solid_games(3), seeds, st.sampled_from(TIE_RULES))
def test_algorithm_2_is_epsilon_optimal(game, seed, ties):
    assume(premise_failure(game) is None)
    check_learns(Annealer(seed), game, ties)


@pytest.mark.deep
@pytest.mark.parametrize("family", ["plain", "odd-cycles", "ties"])
def test_algorithm_2_on_four_targets(family):
    candidates = (generate(4, seed=seed, family=family, denominator=4) for seed in range(50))
    check_learns(Annealer(), next(g for g in candidates if not premise_failure(g)), "adversarial")


def calls_of_a_clairvoyant_optimizer(game, ties):
    """It asks only about the optimum, so it finds no target early by luck: the worst case."""
    study, oracle, n = Study(game), simulated_oracle(game, ties=ties), len(game.targets)
    known, calls, ask = set(), [], oracle.ask_scaled

    def ask_and_note(*query):
        known.add(answer := ask(*query))
        return answer

    def optimizer(problem):
        calls.append(problem)
        if problem.accuracy > EPSILON**2:  # step 6, whose result leads to no further call
            return problem.start
        levels = study.levels(n - len(known))
        point = list(levels.least_point(levels.lowest_among(known), known))
        point[problem.objective.index(1)] -= to_fmpq(problem.accuracy)
        assert problem.member(*over_one_denominator(from_point(point)))
        return from_point(point)

    with mock.patch.object(oracle, "ask_scaled", ask_and_note):
        optimize(
            oracle, optimizer, denominator=Precision.of(game).a, epsilon=EPSILON, delta=F(1, 20)
        )
    assert known == set(study.attackable(None))
    return len(calls)


@share_of_examples(2)
@given(solid_games(4), st.sampled_from(TIE_RULES))
def test_algorithm_2_calls_its_optimizer_at_most_3n_minus_1_times(game, ties):
    """The paper allows n² calls. So Theorem 1's count survives the factor n that Lemma 11 drops."""
    assume(premise_failure(game) is None)
    assert calls_of_a_clairvoyant_optimizer(game, ties) <= 3 * len(game.targets) - 1


@pytest.mark.parametrize("n", [2, 3, 4])
def test_3n_minus_1_calls_can_be_needed(n):
    targets = [Target(f"t{i}", Payoff(1 - F(i, 8), -1), Payoff(-1, 0)) for i in range(n)]
    assert calls_of_a_clairvoyant_optimizer(Game(targets, n), "paper") == 3 * n - 1


class NoCooling(Annealer):
    def schedule(self, problem):
        return dataclasses.replace(super().schedule(problem), cooling=F(1))


class NoRounding(Annealer):
    def shape(self, offsets):
        return np.identity(offsets.shape[1])


@pytest.mark.parametrize("broken", [NoCooling, NoRounding])
def test_a_broken_annealer_fails_every_check(broken):
    game = load_game("figure-1")
    for check in (check_near_the_vertex, check_rounds_to_the_vertex):
        check(Annealer(), Regions(game), 1, 1)
        with pytest.raises(AssertionError):
            check(broken(), Regions(game), 1, 1)
    with pytest.raises(RoundingFailed):
        check_learns(broken(), game, "paper")


def in_floats(game):
    def payoff(line):
        return {"uncovered": float(line.uncovered), "covered": float(line.covered)}

    return {
        "targets": [
            {"name": t.name, "attacker": payoff(t.attacker), "defender": payoff(t.defender)}
            for t in game.targets
        ],
        "resources": [{"count": r.count, "schedules": r.schedules} for r in game.resources],
    }


@share_of_examples(2)
@given(games(max_targets=3, max_denominator=2, allow_flat=True))
def test_the_float_solver_finds_the_value(game):
    answer = solve_in_floats(in_floats(game))
    exact_value = float(solve(game).value)
    assert answer["value"] <= exact_value + 1e-9
    if premise_failure(game) is None:
        assert answer["value"] >= exact_value - 1e-9
