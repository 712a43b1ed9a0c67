from fractions import Fraction as F

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from checks.strategies import bayesian_games, coverages, games, mixed_strategies, normal_form_games
from exact import Game, HalfSpace, Payoff, Precision, Target, implement, load_game, region

PATIENT = settings(max_examples=2000, phases=[Phase.generate, Phase.shrink])


def plain(name):
    return Target(name, Payoff(1, 0), Payoff(-1, 0))


@given(
    games(min_targets=2, max_targets=3, max_denominator=5, allow_uncoverable=False, zero_sum=True)
)
def test_options_are_kept(game):
    assert 2 <= len(game.targets) <= 3
    assert Precision.of(game).a <= 5
    assert game.strictly_monotone
    assert sum(resource.count for resource in game.resources) <= 2
    assert region(game).dimension == len(game.targets)
    assert all(t.attacker.at(F(1, 3)) == -t.defender.at(F(1, 3)) for t in game.targets)


def test_games_shrink_to_the_plainest():
    found = find(games(), lambda game: len(game.targets) > 1, settings=PATIENT)
    assert found == Game([plain("t1"), plain("t2")], 1)


@pytest.mark.parametrize(
    ("wanted", "targets"),
    [
        (lambda game: not game.strictly_monotone, 1),
        (lambda game: region(game).dimension < len(game.targets), 2),
        (lambda game: not region(game, target="t1").vertices, 2),
        (lambda game: len(game.resources) > 1, 1),
    ],
    ids=["flat", "uncoverable", "never attacked", "unlike resources"],
)
def test_hard_cases_are_reached_and_shrunk(wanted, targets):
    assert len(find(games(allow_flat=True), wanted, settings=PATIENT).targets) == targets


def test_a_bad_option_is_named_with_its_value():
    with pytest.raises(InvalidArgument, match="max_targets=2"):
        games(min_targets=3, max_targets=2)
    with pytest.raises(InvalidArgument, match="max_types=1"):
        normal_form_games(min_types=2)
    with pytest.raises(InvalidArgument, match="max_resources=0"):
        bayesian_games(max_resources=0)
    with pytest.raises(InvalidArgument, match="use mixed_strategies"):
        coverages(load_game("commitment-pays"))


@given(bayesian_games(min_types=2, min_targets=2, whole_schedules=True), st.data())
def test_coverages_of_whole_schedules_can_be_played(game, data):
    assert len(game.types) >= 2 <= len(game.names)
    assert not any(resource.subsets for resource in game.resources)
    assert not isinstance(implement(game, data.draw(coverages(game))), HalfSpace)


@given(normal_form_games(min_rows=2, max_rows=3, max_types=2, zero_sum=True), st.data())
def test_the_options_for_matrices_are_kept(game, data):
    strategy = data.draw(mixed_strategies(game))
    assert (len(strategy), sum(strategy)) in [(2, 1), (3, 1)]
    for k in game.types:
        assert k.leader_payoffs == tuple(tuple(-x for x in row) for row in k.follower_payoffs)


def test_types_of_probability_zero_and_of_unlike_width_are_reached():
    def wanted(game):
        return not game.types[-1].probability and len({len(k.actions) for k in game.types}) > 1

    found = find(normal_form_games(max_types=2), wanted, settings=PATIENT)
    assert sorted(len(k.actions) for k in found.types) == [1, 2]
