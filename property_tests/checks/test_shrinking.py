"""The shrinker reaches small games, within its budget and inside the class it is given."""

from fractions import Fraction

import pytest

from checks.shrinking import complexity, shrink
from checks.transforms import numbers, rows_of, widths, zero_sum
from exact import Game, generate


def test_a_fault_in_one_of_many_targets_is_found_by_halving():
    calls = []

    def still_fails(game):
        calls.append(game)
        return "t77" in game.names

    small = shrink(generate(100, family="large-denominators"), still_fails)
    assert small.names == ("t77",)
    assert set(numbers(small)) <= {-1, 0, 1}
    assert len(calls) == len(set(calls)) < 40


def test_it_keeps_to_its_attempts_and_returns_only_what_failed():
    game, calls = generate(6, family="large-denominators"), []
    assert shrink(game, lambda candidate: calls.append(candidate), attempts=7) == game
    assert len(calls) == 7


def test_a_near_miss_becomes_a_round_one():
    def misses_narrowly(game):
        tops = sorted(target.attacker.uncovered for target in game.targets)
        return len(tops) > 1 and tops[-1] >= Fraction(1, 8) and 0 < tops[-1] - tops[-2] < 1e-3

    game = Game(generate(2, family="near-ties", seed=1).targets, 1)
    assert misses_narrowly(game)
    small = shrink(game, misses_narrowly)
    assert misses_narrowly(small)
    assert max(x.denominator for x in numbers(small)) <= 10**4 < complexity(game)[2]


def test_every_candidate_is_fitted():
    def still_fails(game):
        assert game == zero_sum(game) and len(game.targets) >= 3
        return True

    def fit(game):
        return zero_sum(game) if len(game.targets) >= 3 else None

    assert len(shrink(generate(7, family="zero-sum"), still_fails, fit=fit).targets) == 3


@pytest.mark.parametrize("model", ["bayesian", "bayesian-security"])
def test_types_rows_and_columns_go_where_the_fault_needs_none(model):
    small = shrink(generate(model=model, types=3), lambda game: True)
    assert (widths(small), len(rows_of(small)) <= 1) == ([1], True)
    assert set(numbers(small)) <= {-1, 0, 1}
