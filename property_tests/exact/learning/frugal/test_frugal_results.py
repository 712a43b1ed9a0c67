"""Every mode against `solve`, under every tie rule."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.frugal import CLINCH, crowded_game
from checks.strategies import games
from checks.verifier import verify
from exact import Game, Payoff, Resource, Target, best_response, generate, load_game, solve
from exact.examples import example_paths
from exact.formats.documents import game_document
from exact.generators import FAMILIES
from exact.learning.frugal import analytic_centre
from exact.learning.frugal.assumptions import AssumptionFailed, Assumptions
from exact.learning.frugal.learner import Learner
from exact.learning.oracle import simulated_oracle
from exact.learning.simulation import Facts, learn
from exact.solvers.tie_rules import TIE_RULES

EPSILON = Fraction(1, 10**6)


def earned(game, coverage, ties):
    attacked = best_response(game, coverage, ties=ties)
    return game[attacked].defender.at(coverage[game.names.index(attacked)])


def assert_learns(game, ties, assumptions=None, **options):
    wide = Facts(game, ties).width
    if ties == "adversarial" and not wide:
        with pytest.raises(AssumptionFailed, match="only on a tie"):
            learn(game, assumptions, ties=ties, **options)
        return None
    learned, optimum = learn(game, assumptions, ties=ties, **options), solve(game).value
    assert learned.earned == earned(game, learned.coverage, ties)
    if learned.epsilon is None:
        assert learned.value == optimum
    else:
        assert optimum - learned.epsilon <= learned.value == learned.earned <= optimum
        assert (
            not wide or earned(game, learned.coverage, "adversarial") >= optimum - learned.epsilon
        )
    for given_game in (None, game_document(game)):
        checked = verify(learned.transcript, game=given_game)
        assert checked, checked.reason
    assert not learned.warnings
    oracle = simulated_oracle(game, ties=ties)  # it refuses what is not implementable
    for query in learned.transcript["queries"]:
        assert oracle.ask(query["coverage"]) == query["attacked"]
    assert (oracle.queries, oracle.max_bits) == (learned.queries, learned.max_bits)
    return learned


@pytest.mark.parametrize("ties", TIE_RULES)
@given(game=games(allow_flat=True) | games(), digits=st.integers(-1, 9))
def test_every_mode_agrees_with_solve(ties, game, digits):
    epsilon = Fraction(10) ** -digits
    bound = Assumptions(
        denominator=Facts(game, ties).denominator, favourable_ties=ties != "adversarial"
    )
    assert_learns(game, ties, epsilon=epsilon)
    assert_learns(game, ties, exact=True)
    assert_learns(game, ties, bound, epsilon=epsilon)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("ties", TIE_RULES)
def test_hard_families(family, ties):
    game = generate(4, seed=ties, family=family)
    assert_learns(game, ties)
    assert_learns(game, ties, exact=True)


@pytest.mark.parametrize(
    "name", [name for name in example_paths() if isinstance(load_game(name), Game)]
)
@pytest.mark.parametrize("ties", TIE_RULES)
def test_shipped_examples(name, ties):
    game = load_game(name)
    assert_learns(game, ties)
    if learned := assert_learns(game, ties, exact=True):
        assert (learned.coverage, learned.attacked) == (solve(game).coverage, solve(game).attacked)


@pytest.mark.parametrize("name", ["etosha-2", "chinatown"])
def test_real_patrol_games(name, outside_games):
    game = load_game(outside_games / f"{name}.json")
    assert learn(game, ties="adversarial").value >= solve(game).value - EPSILON
    assert learn(game, exact=True).coverage == solve(game).coverage


@pytest.mark.parametrize("n", CLINCH)
def test_fewer_queries_than_clinch_when_every_target_is_attacked(n):
    game = crowded_game(n, 0, 10**4)
    learned = learn(game, ties="adversarial")
    assert learned.queries <= {5: 58, 10: 90, 20: 142}[n] < CLINCH[n]
    assert all(
        abs(x - y) <= EPSILON for x, y in zip(learned.coverage, solve(game).coverage, strict=True)
    )


def test_a_symmetric_game_does_not_lose_the_centre():
    """All intercepts are equal, and some slopes. Without the centre this takes 125 queries."""
    assert learn(crowded_game(5, 0, 10), epsilon=EPSILON**2, ties="adversarial").queries <= 95


def test_exact_queries_grow_like_n_log_a():
    for n, grid in ((5, 100), (20, 100), (5, 10**8)):
        game = crowded_game(n, 0, grid)
        learned = learn(game, exact=True)
        assert learned.coverage == solve(game).coverage
        assert learned.queries <= 6 * n * grid.bit_length()


def test_a_loose_bound_on_denominators_costs_few_queries():
    game = crowded_game(5, 0, 100)
    loose = assert_learns(game, "paper", Assumptions(denominator=10**30), exact=True)
    assert loose.queries <= 1.3 * learn(game, exact=True).queries


@pytest.mark.parametrize("family", ["plain", "uncoverable", "odd-cycles", "unequal-slopes"])
def test_the_result_does_not_rest_on_floats(family, monkeypatch):
    fit = analytic_centre.AnalyticCentre.add_answer

    def wrongly(self, coverage, attacked):
        fit(self, coverage, attacked)
        self.utilities[-1] += 0.3
        return True

    monkeypatch.setattr(analytic_centre.AnalyticCentre, "add_answer", wrongly)
    assert_learns(generate(4, seed=2, family=family), "adversarial", epsilon="1e-1")


def test_an_attacker_who_computes_in_doubles_is_learned_exactly():
    game = crowded_game(5, 1, 100)
    learner = Learner(game.defender_side, Assumptions(denominator=100), exact=True)
    while question := learner.ask():
        gains = [
            float(t.attacker.uncovered) + float(t.attacker.slope) * float(x)
            for t, x in zip(game.targets, question.coverage, strict=True)
        ]
        learner.tell(game.names[gains.index(max(gains))])
    assert learner.result().coverage == solve(game).coverage


@pytest.mark.parametrize("stated", [Assumptions(), Assumptions(denominator=2)])
@pytest.mark.parametrize("ties", ["paper", "strong"])
@pytest.mark.parametrize("shortfall", [0, EPSILON / 10**3])
def test_a_tie_that_no_coverage_can_break_is_avoided(stated, ties, shortfall):
    """The cave is as good as the gate or nearly, but always ties with the cliff."""
    targets = [
        Target("cave", Payoff(1, 0), Payoff(-shortfall, 0)),
        Target("cliff", Payoff(1, 0), Payoff(-100, 0)),
        Target("gate", Payoff(2, 0), Payoff(-1, 1)),
    ]
    game = Game(targets, [Resource("guard", [["gate"]])])
    assert assert_learns(game, ties, stated).attacked == "gate"


def test_numbers_of_any_length():
    huge = 10**4400
    targets = [
        Target("a", Payoff(huge + 1, 0), Payoff(-1, Fraction(1, huge))),
        Target("b", Payoff(2 * huge, 0), Payoff(-2, 0)),
    ]
    assert_learns(Game(targets, 1), "strong")
    assert_learns(load_game("figure-1"), "strong", epsilon=Fraction(1, huge))


@pytest.mark.parametrize(
    ("name", "stated", "cause"),
    [
        ("lemma-9-witness", Assumptions(slope_ratio=6), "factor 7"),
        ("flat-target", Assumptions(), "flat"),
        ("figure-1", Assumptions(width="0.7"), "width of its optimum is 2/3"),
        ("exact-tie", Assumptions(), "only on a tie"),
        ("near-tie", Assumptions(denominator=100), "denominators reach"),
    ],
)
def test_a_stated_assumption_is_held_against_a_simulated_game(name, stated, cause):
    with pytest.raises(AssumptionFailed, match=cause):
        learn(load_game(name), stated)
