from fractions import Fraction as F

import pytest
from hypothesis import find, given, settings
from hypothesis.errors import InvalidArgument

from checks.strategies import games
from exact import Game, Payoff, Precision, Target, region

PATIENT = settings(max_examples=2000)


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
    assert find(games(), lambda game: len(game.targets) > 1) == Game([plain("t1"), plain("t2")], 1)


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
