import pickle
from fractions import Fraction as F

import pytest

from exact import (
    Game,
    InputError,
    Payoff,
    Precision,
    Resource,
    Target,
    best_response,
    load_game,
    region,
    solve,
)
from exact.learning import Assumptions


def target(name="gate", attacker=(1, 0), defender=(-1, 0)):
    return Target(name, Payoff(*attacker), Payoff(*defender))


def test_utilities_are_linear_in_coverage():
    assert Payoff("1/2", "-0.25").at(F(1, 3)) == F(1, 4)


def test_a_count_of_resources_means_any_one_target_each():
    game = Game([target("a"), target("b")], 3)
    assert game.resources == (Resource("resource", [["a"], ["b"]], 3),)
    assert game["b"].name == "b"
    assert pickle.loads(pickle.dumps(game)) == game


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Game([], 1), "at least one target"),
        (lambda: Game([target(), target()], 1), "duplicate target name 'gate'"),
        (lambda: Game([target(" ")], 1), "not blank"),
        (lambda: Game([target("a\x1b[2J")], 1), "control character"),
        (lambda: Game([target()], -1), "whole number"),
        (lambda: Game([target()], 10**30), "at most"),
        (lambda: Game([target()], [Resource(r, [], 600_000) for r in "ab"]), "resources in all"),
        (lambda: Game([target("t" * 1001)], 1), "more than 1,000 characters"),
        (lambda: Game([target()], 1.5), "resources must be"),
        (lambda: Game([target()], [Resource("r", [["dock"]])]), "schedule 1: unknown target"),
        (lambda: Game([target()], [Resource("r", [["gate", "gate"]])]), "listed twice"),
        (lambda: Resource("r", ["gate"]), "list of target names"),
        (lambda: target(attacker=(0, 1)), "must not help the attacker.*swapped"),
        (lambda: target(defender=(0, -1)), "must not hurt the defender.*swapped"),
        (lambda: Payoff(0.1, 0), "ambiguous"),
        (lambda: Game([target()], 1)["dock"], "unknown target 'dock'"),
    ],
)
def test_a_bad_game_is_refused_with_its_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_figure_1_has_the_papers_sizes():
    precision = Precision.of(load_game("figure-1"))
    assert (precision.a, precision.two_to_the_length, precision.gamma) == (2, 16, F(1, 96))
    assert (precision.length, precision.lattice_base) == (4, 2**10)


def test_each_player_is_scaled_alone_and_only_when_too_large():
    assert Precision.of(Game([target(attacker=(5, 2), defender=("-1/2", 0))], 1)).a == 5
    assert Precision.of(Game([target(attacker=(5, 0), defender=("-1/3", 0))], 1)).a == 3


def test_a_counts_slopes_and_not_covered_payoffs():
    assert Precision.of(Game([target(attacker=("1/2", "1/6"))], 1)).a == 3


def test_the_three_tie_rules_can_all_differ():
    game = Game(
        [
            target("steady", defender=(0, 1)),
            target("steep", defender=(-1, 9)),
            target("poor", defender=(-5, 0)),
        ],
        1,
    )
    answers = [best_response(game, [0, 0, 0], ties=r) for r in ("strong", "paper", "adversarial")]
    assert answers == ["steady", "steep", "poor"]


def test_equal_best_values_go_by_position_and_no_tie_needs_no_rule():
    game = load_game("figure-1")
    assert best_response(game, ["1/3", "2/3"], ties="paper") == "t1"
    assert best_response(game, ["1/3", "0.666"], ties="paper") == "t2"
    with pytest.raises(InputError, match="ties must be one of"):
        best_response(game, [0, 0], ties="weak")
    with pytest.raises(InputError, match="3 entries for 2 targets"):
        best_response(game, [0, 0, 0])


def test_results_with_very_long_numbers_can_be_shown():
    huge = 10**5000
    game = Game([target("a", attacker=(F(huge + 1, huge + 3), 0)), target("b")], 1)
    assert repr(Precision.of(game)) == "Precision(n=2, a=≈1e+5000)"
    assert repr(solve(game).strategy[0]).startswith("Deployment(probability=≈0.5, covered=(")
    assert "HalfSpace(normal=(1, 1), at_most=1)" in repr(region(game, target="a"))
    assert "denominator=≈1e+5000, favourable_ties=False" in repr(Assumptions(denominator=huge))
