import ast
from fractions import Fraction as F
from pathlib import Path

import pytest

import checks.annealing
import exact.learning.paper
from checks.annealing import learn_by_annealing, premise_failure
from exact import (
    Game,
    InputError,
    Payoff,
    Precision,
    Resource,
    Target,
    UndecidedError,
    load_game,
    solve,
)
from exact.geometry.regions import Regions
from exact.learning.oracle import BudgetSpent, Oracle, simulated_oracle
from exact.learning.paper import starts
from exact.learning.paper.membership import membership
from exact.learning.paper.optimize import PremiseBroken, RoundingFailed
from property_tests.solver_games import coverage_of

FIGURE_1 = load_game("figure-1")
EPSILON = F(1, 10**6)


def learn(game, ties="paper", **options):
    oracle = simulated_oracle(game, ties=ties)
    return learn_by_annealing(oracle, denominator=Precision.of(game).a, **options)


def game_of(*payoffs, resources=1):
    targets = [Target(f"t{i}", Payoff(*p[:2]), Payoff(*p[2:])) for i, p in enumerate(payoffs, 1)]
    return Game(targets, resources)


def test_membership_asks_only_inside_the_region():
    oracle = simulated_oracle(FIGURE_1)
    member = membership(Regions(FIGURE_1).polytope(1), 1, oracle.ask_scaled)
    assert not member([0, 50], 96) and not member([48, 48], 96)
    assert oracle.queries == 0
    assert member([1, 1], 96) and not member([1, 80], 96)
    assert oracle.queries == 2


@pytest.mark.parametrize("n", range(1, 12))
def test_the_rational_step_is_just_below_the_papers(n):
    precision = Precision(n, 3)
    ratio_squared = (starts.rational_step(precision) * 4 / precision.gamma) ** 2 * n
    assert F(99, 100) ** 2 < ratio_squared <= 1


def test_the_best_target_is_found_last():
    game = game_of((1, 0, -1, "-1/2"), ("1/2", 0, -1, "-1/2"), ("1/2", -1, "1/2", 1))
    reports = []
    learned = learn(game, progress=reports.append)
    assert learned.attacked == "t3"
    assert 0 <= solve(game).value - learned.value <= EPSILON
    assert coverage_of(game.defender_side, learned.strategy) == learned.coverage
    stages = " ".join(dict.fromkeys(report.stage for report in reports))
    assert all(f"in {region} " in stages for region in ("R^2", "R^1", "R^0", "P"))
    assert reports[-1].queries == learned.queries and reports[-1].done == reports[-1].total


def test_a_region_too_small_for_the_walk_is_found_by_rounding():
    game = game_of((1, 0, -1, 0), ("1/64", -1, "1/2", 1))
    learned = learn(game)
    assert learned.attacked == "t2" and solve(game).value - learned.value <= EPSILON


def test_epsilon_is_in_the_defenders_units_even_beyond_doubles():
    huge = 10**400
    game = game_of(("1/2", 0, -huge // 2, 0), (1, 0, -huge, 0))
    assert 0 <= solve(game).value - learn(game).value <= EPSILON


def test_the_answers_alone_determine_the_run():
    recorded = simulated_oracle(FIGURE_1, transcript=True)
    first = learn_by_annealing(recorded, denominator=2, seed=3)
    answers = iter([query.attacked for query in recorded.transcript])
    tape = Oracle(FIGURE_1.defender_side, lambda _: next(answers))
    assert learn_by_annealing(tape, denominator=2, seed=3) == first
    assert first.queries == len(recorded.transcript)
    assert learn(FIGURE_1, seed=4).coverage != first.coverage


def test_the_learner_touches_only_the_oracles_public_face():
    oracle, touched = simulated_oracle(FIGURE_1), set()

    class Watched:
        def __getattr__(self, name):
            touched.add(name)
            return getattr(oracle, name)

    learn_by_annealing(Watched(), denominator=2)
    assert touched == {"side", "ask_scaled", "strategy", "queries", "max_bits"}
    assert oracle.side.payoffs == tuple(target.defender for target in FIGURE_1.targets)


def test_the_learner_imports_nothing_that_holds_the_attackers_payoffs():
    annealing = Path(checks.annealing.__file__).parent
    sources = [annealing / f"{name}.py" for name in ("annealer", "frames", "hit_and_run")]
    for source in [*sources, *Path(exact.learning.paper.__file__).parent.glob("*.py")]:
        nodes = ast.walk(ast.parse(source.read_text(encoding="utf-8")))
        imported = {node.name for node in nodes if isinstance(node, ast.alias)}
        assert not imported & {"Game", "Regions", "AttackerUtilities", "Responder", "solve"}


def test_the_budget_stops_it():
    oracle = simulated_oracle(FIGURE_1, budget=500)
    with pytest.raises(BudgetSpent):
        learn_by_annealing(oracle, denominator=2)
    assert oracle.queries == 500


def test_an_uncoverable_target_is_named():
    game = Game(FIGURE_1.targets, [Resource("guard", [["t1"]])])
    with pytest.raises(PremiseBroken, match="no resource can cover 't2'"):
        learn(game)


def test_a_wrong_bound_on_denominators_is_noticed():
    game = game_of(("500000003/1000000007", 0, -1, 0), (1, 0, -1, 0))
    with pytest.raises(RoundingFailed, match="denominators of at most 1"):
        learn_by_annealing(simulated_oracle(game), denominator=1)


def test_an_attacker_who_is_not_monotone_is_noticed():
    answers = iter(["t1", "t2"])
    with pytest.raises(PremiseBroken, match="Lemma 9"):
        learn_by_annealing(Oracle(FIGURE_1.defender_side, lambda _: next(answers)), denominator=2)


def test_without_the_premise_the_optimum_can_be_missed():
    game = game_of((1, 0, -1, 0), (0, -1, "1/2", 1))
    assert "'t2'" in premise_failure(game)
    assert solve(game).value - learn(game).value > F(1, 2)
    assert premise_failure(FIGURE_1) is None
    assert "does not change" in premise_failure(load_game("flat-target"))


def test_a_target_seen_only_in_p_is_reported():
    game = game_of((1, 0, -1, 0), ("1/2", -1, 0, 1), ("1/2", -1, 0, 1))
    honest = simulated_oracle(game)
    inner = Regions(game).polytope(0)

    def answer(coverage):
        shy = all(row.bound >= sum(map(F.__mul__, coverage, row.normal)) for row in inner.rows)
        return "t1" if shy else honest.ask(coverage)

    learned = learn_by_annealing(Oracle(game.defender_side, answer), denominator=2)
    assert learned.warnings and "thinner than Theorem 1 assumes" in learned.warnings[0]


@pytest.mark.parametrize(
    "bad", [{"epsilon": 0}, {"delta": 0}, {"delta": 1}, {"denominator": 0}, {"denominator": 2.5}]
)
def test_bad_parameters_are_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        learn_by_annealing(simulated_oracle(FIGURE_1), **{"denominator": 2, **bad})


def test_a_hopeless_game_is_refused_before_any_query():
    oracle = simulated_oracle(load_game("figure-1"))
    with pytest.raises(UndecidedError, match="too large: Algorithm 2 would anneal to"):
        learn_by_annealing(oracle, denominator=10**5000)
    assert oracle.queries == 0
