from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.strategies import coverages, games
from exact import Game, InputError, Payoff, Resource, Target, best_response, load_game
from exact.learning.oracle import (
    BudgetSpent,
    NotImplementable,
    Oracle,
    Query,
    simulated_oracle,
)
from exact.solvers.tie_rules import TIE_RULES
from property_tests.solver_games import coverage_of

FIGURE_1 = load_game("figure-1")


@given(st.data(), games(allow_flat=True), st.sampled_from(TIE_RULES))
def test_the_simulated_attacker_best_responds(data, game, ties):
    coverage = data.draw(coverages(game))
    oracle = simulated_oracle(game, ties=ties)
    assert oracle.ask(coverage) == best_response(game, coverage, ties=ties)
    assert coverage_of(oracle.side, oracle.strategy(coverage)) == coverage


def test_each_rule_breaks_a_tie_its_own_way():
    defender = {"a": Payoff(-1, 1), "b": Payoff("-1/2", 0), "c": Payoff(-2, 0)}
    game = Game([Target(name, Payoff(1, 0), payoff) for name, payoff in defender.items()], 1)
    answers = {ties: simulated_oracle(game, ties=ties).ask([0, 0, 0]) for ties in TIE_RULES}
    assert answers == {"paper": "a", "strong": "b", "adversarial": "c"}


def test_a_gap_far_below_doubles_decides_the_answer():
    oracle, gap = simulated_oracle(FIGURE_1), F(1, 10**5000)
    for shift, attacked in ((1, "t1"), (3, "t2"), (1, "t1")):
        assert oracle.ask([F(1, 3) - gap, F(2, 3) - shift * gap / 3]) == attacked
    assert oracle.ask([F(1, 3) - gap, F(2, 3)]) == "t1"
    assert oracle.ask([F(1, 3), F(2, 3) - gap]) == "t2"
    with pytest.raises(NotImplementable):
        oracle.ask([F(1, 3) + gap, F(2, 3)])


@pytest.mark.parametrize(("n", "width"), [(2, 1), (40, 1), (3, 2), (9, 2)])
def test_the_attacker_never_sees_what_cannot_be_implemented(n, width):
    names = [f"t{i}" for i in range(n)]
    ring = Resource("guard", [[names[(i + j) % n] for j in range(width)] for i in range(n)])
    game = Game([Target(name, Payoff(1, 0), Payoff(-1, 0)) for name in names], [ring])
    seen = []
    oracle = Oracle(game.defender_side, lambda coverage: seen.append(coverage) or "t0")
    even = [F(width, n)] * n
    for first in (F(-1, 10**30), even[0] + F(1, 10**30), 2):
        with pytest.raises(NotImplementable, match="no strategy implements"):
            oracle.ask([first, *even[1:]])
    assert oracle.ask(even) == "t0"
    assert (seen, oracle.queries) == ([tuple(even)], 1)


def test_spare_units_cannot_cover_a_target_twice():
    with pytest.raises(NotImplementable):
        simulated_oracle(Game(FIGURE_1.targets, 2)).ask(["3/2", 0])


def test_queries_are_counted_measured_and_recorded():
    oracle = simulated_oracle(FIGURE_1, transcript=True)
    oracle.ask(["1/4", "1/6"])
    oracle.ask([0, 1])
    assert (oracle.queries, oracle.max_bits, oracle.total_bits) == (2, 4, 5)
    assert oracle.transcript == [Query((F(1, 4), F(1, 6)), "t2"), Query((0, 1), "t1")]
    assert simulated_oracle(FIGURE_1).transcript is None


def test_the_budget_is_never_exceeded():
    oracle = simulated_oracle(FIGURE_1, budget=1)
    oracle.ask([0, 0])
    with pytest.raises(BudgetSpent, match="budget of 1 "):
        oracle.ask([0, 0])
    assert oracle.queries == 1


@pytest.mark.parametrize("answer", ["t3", 0, None, ["t1"]])
def test_an_answer_must_name_a_target(answer):
    with pytest.raises(InputError, match="query 1"):
        Oracle(FIGURE_1.defender_side, lambda _: answer).ask([0, 0])


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="defender's side"):
        Oracle(FIGURE_1, lambda _: "t1")
    with pytest.raises(InputError, match="budget"):
        simulated_oracle(FIGURE_1, budget=-1)
    with pytest.raises(InputError, match="3 entries"):
        simulated_oracle(FIGURE_1).ask([0, 0, 0])
