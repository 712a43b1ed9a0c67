import math
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.verifier.lattice_rounding import next_fraction
from exact import Game, Payoff, Precision, Target, load_game, region
from exact.learning import farey
from exact.learning.oracle import simulated_oracle
from exact.learning.paper.rounding import Rounded, lattice_rounding, query_bound

WITNESS = load_game("lemma-11-witness")
PRECISION = Precision.of(WITNESS)
OPTIMUM = (F(16, 51), F(67, 102))
NEARLY = (OPTIMUM[0], OPTIMUM[1] - F(1, PRECISION.lattice_base**6))


@given(st.fractions(-1, 2, max_denominator=500), st.integers(1, 30))
def test_farey_neighbours_agree_with_brute_force(value, limit):
    first = min(F(math.ceil(value * d), d) for d in range(1, limit + 1))
    second = min(F(math.floor(first * d) + 1, d) for d in range(1, limit + 1))
    assert farey.at_least(value, limit) == next_fraction(value, limit, strictly=False) == first
    assert farey.successor(first, limit) == next_fraction(first, limit, strictly=True) == second


def test_as_printed_the_witness_leaves_the_region():
    oracle = simulated_oracle(WITNESS)
    rounded = lattice_rounding(oracle.ask_scaled, NEARLY, 1, 1, PRECISION, corrected=False)
    assert rounded == Rounded("returned", (F(328955, 1048544), F(67, 102)))
    assert rounded.point not in region(WITNESS, k=1)
    assert oracle.queries <= query_bound(PRECISION) == 52


@pytest.mark.parametrize("ties", ["paper", "strong", "adversarial"])
def test_as_corrected_the_witness_is_exact_under_every_tie_rule(ties):
    ask = simulated_oracle(WITNESS, ties=ties).ask_scaled
    assert lattice_rounding(ask, NEARLY, 1, 1, PRECISION) == Rounded("returned", OPTIMUM)


def test_a_coarse_input_has_no_fraction():
    coarse = (OPTIMUM[0], OPTIMUM[1] - F(2, PRECISION.lattice_base**4))
    ask = simulated_oracle(WITNESS).ask_scaled
    assert lattice_rounding(ask, coarse, 1, 1, PRECISION).ending == "no-fraction"


def test_an_attacker_who_never_yields_cannot_make_it_loop():
    assert lattice_rounding(lambda *_: 0, NEARLY, 1, 1, PRECISION).ending == "loops"


def test_as_printed_it_can_need_a_coverage_above_one():
    game = Game(
        [Target("a", Payoff(1, 0), Payoff(0, 1)), Target("b", Payoff("1/2", -1), Payoff(-1, 0))], 2
    )
    precision = Precision.of(game)
    nearly = (F(1), F(1, 3) - F(1, precision.lattice_base**6))
    ask = simulated_oracle(game).ask_scaled
    printed = lattice_rounding(ask, nearly, 1, 0, precision, corrected=False)
    assert printed.ending == "not-implementable"
    assert lattice_rounding(ask, nearly, 1, 0, precision) == Rounded("returned", (1, F(1, 3)))


def test_an_optimum_at_zero_is_not_lowered_out_of_p():
    game = Game(
        [Target("a", Payoff(1, 0), Payoff(-1, 0)), Target("b", Payoff(0, -1), Payoff(0, 1))], 1
    )
    ask = simulated_oracle(game).ask_scaled
    point = (F(1), F(0))
    assert lattice_rounding(ask, point, 1, 0, Precision.of(game)) == Rounded("returned", point)
