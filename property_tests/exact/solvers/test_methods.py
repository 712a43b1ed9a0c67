"""One suite for every way to solve, each held against vertex enumeration."""

import json
import random
from fractions import Fraction
from functools import cache, partial

import pytest
from hypothesis import given

from checks.strategies import games
from exact import Game, HalfSpace, Payoff, Resource, Target, generate, implement, load_game, solve
from exact.generators import FAMILIES
from exact.geometry.coverage import CoverageSpace
from exact.geometry.regions import Regions
from exact.lp import highs
from exact.rational import from_fmpq, to_point
from exact.solvers import vertices
from exact.solvers.minimax import best_values
from exact.spaces import comb_sampling, selection
from exact.spaces.schedules import branch_and_bound, float_master
from exact.spaces.schedules.local_search import LocalSearch
from property_tests.solver_games import (
    answer,
    assert_certified,
    assert_implements,
    awkward_game,
    covering_game,
)


def without_sorting_or_flows(patch):
    patch.setattr(selection, "SingleTargetSpace", selection.ScheduleSpace)


def with_combs(patch):
    patch.setattr(comb_sampling, "_MOST_DUTIES_IN_A_TUPLE", -1)


def without_local_search(patch):
    patch.setattr(LocalSearch, "heavier", lambda *_: iter(()))


def with_hints(patch):
    without_sorting_or_flows(patch)
    patch.setattr(float_master, "MOST_TARGETS_WITHOUT_FLOATS", 0)
    patch.setattr(branch_and_bound, "_FEWEST_UNITS_FOR_AN_LP", 1)


def with_wrong_hints(patch):
    def nonsense(self, point):
        n, rng = len(point), random.Random(len(point))
        guess = self._pricing.local_search.improve
        columns = [guess([rng.random() for _ in point]) for _ in range(rng.randint(0, n + 1))]
        return columns, [row for row in self._rows.values() if rng.random() < 0.3]

    def drawn_back(self, ray, cap, fresh):
        self.add(fresh)
        return nonsense(self, ray.base), True

    patch.setattr(float_master.FloatMaster, "shoot", drawn_back)
    with_hints(patch)
    patch.setattr(float_master.FloatMaster, "solve", nonsense)


def with_failing_highs(patch):
    with_hints(patch)
    patch.setattr(highs.FloatProgram, "solve", lambda *_: False)


def by_vertices_row_by_row(patch):
    patch.setattr(vertices, "_MOST_TARGETS_FOR_WHOLE_REGIONS", 0)


FAST = {
    "auto": lambda patch: None,
    "combs": with_combs,
    "pivoting": without_sorting_or_flows,
    "branching": without_local_search,
    "hints": with_hints,
    "wrong-hints": with_wrong_hints,
    "failing-highs": with_failing_highs,
}
METHODS = {**FAST, "vertices": lambda patch: None, "vertices-row-by-row": by_vertices_row_by_row}


def solve_by(method, game):
    with pytest.MonkeyPatch.context() as patch:
        METHODS[method](patch)
        return solve(game, method="auto" if method in FAST else "vertices")


@pytest.fixture(params=METHODS)
def solver(request):
    return partial(solve_by, request.param)


@cache
def truth(game):
    return answer(solve(game, method="vertices"))


def assert_right(solver, game):
    solution = solver(game)
    assert answer(solution) == truth(game)
    assert_implements(game.defender_side, solution.strategy, solution.coverage)
    assert_certified(solution)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("figure-1", "-1/3"),
        ("lemma-9-witness", "-1/8"),
        ("lemma-11-witness", "-1/6"),
        ("lemma-1-witness", "0"),
        ("near-tie", "-9"),
        ("exact-tie", "0"),
        ("never-attacked", "-9"),
        ("flat-target", "2"),
        ("subsets-matter", "29/3"),
    ],
)
def test_known_values(solver, name, value):
    solution = solver(load_game(name))
    assert solution.value == Fraction(value)
    assert_certified(solution)


@pytest.mark.parametrize("name", ["etosha-1", "etosha-2", "chinatown", "lobeke"])
@pytest.mark.parametrize("method", ["auto", "hints", "vertices"])
def test_patrol_games(outside_games, method, name):
    solution = solve_by(method, load_game(outside_games / f"{name}.json"))
    known = json.loads((outside_games / "values.json").read_text())["exact"]
    assert solution.value == Fraction(known[name])
    assert_certified(solution)


@pytest.mark.parametrize(
    "seeds", [range(150), pytest.param(range(150, 3000), marks=pytest.mark.deep)]
)
def test_awkward_games(solver, seeds):
    for seed in seeds:
        assert_right(solver, awkward_game(seed))


def test_every_family(solver):
    for family in FAMILIES:
        for n in (1, 3, 5):
            assert_right(solver, generate(n, family=family))


def test_games_whose_proofs_branch(solver):
    for seed in (2, 6, 10, 27):
        assert_right(solver, covering_game(7, count=2, schedules=7, widths=(3, 4), seed=seed))


@given(games(max_targets=5, max_resources=3, allow_flat=True))
def test_all_methods_agree(game):
    for method in METHODS:
        assert_right(partial(solve_by, method), game)


@pytest.mark.parametrize("scale", [Fraction(10) ** 400, Fraction(10) ** -400, Fraction(10) ** 5000])
def test_payoffs_beyond_doubles(solver, scale):
    plain = generate(3, seed=1, family="odd-cycles")
    first, *others = plain.targets
    scaled = Payoff(first.attacker.uncovered * scale, (first.attacker.covered - 1) * scale)
    assert_right(
        solver, Game([Target(first.name, scaled, first.defender), *others], plain.resources)
    )


def test_a_flat_target_takes_what_the_others_leave(solver):
    """Holding him to 1 takes 1/2 on a. The pair (b, c) then gets the other half, for free."""
    targets = [
        Target("a", Payoff(2, 0), Payoff(-9, -8)),
        Target("b", Payoff(1, 1), Payoff(0, 4)),
        Target("c", Payoff(1, 1), Payoff(0, 6)),
    ]
    solution = solver(Game(targets, [Resource("r", [["a"], ["b", "c"]])]))
    assert answer(solution) == (3, 1, "c", (Fraction(1, 2), 0, Fraction(1, 2)))
    assert_certified(solution)


def test_a_flat_defender_covers_no_more_than_he_must(solver):
    targets = [Target("a", Payoff(4, 0), Payoff(-9, -8)), Target("b", Payoff(3, 0), Payoff(0, 0))]
    assert answer(solver(Game(targets, 2))) == (0, 3, "b", (Fraction(1, 4), 0))


def test_best_values():
    for game in map(awkward_game, range(300)):
        regions = Regions(game)
        optima = [vertices.region_optimum(regions, t) for t in range(regions.n)]
        assert best_values(game) == [
            point and target.defender.at(from_fmpq(point[t]))
            for t, (target, point) in enumerate(zip(game.targets, optima, strict=True))
        ]


@pytest.mark.parametrize("method", FAST)
def test_implement_agrees_with_the_facets(method, monkeypatch):
    FAST[method](monkeypatch)
    outcomes = set()
    for seed in range(120):
        side, rng = awkward_game(seed, most_targets=7).defender_side, random.Random(seed)
        space = CoverageSpace(side)
        corners = [[mask >> i & 1 for i in range(space.n)] for mask in space.pure_strategies]
        mix = rng.choices(sorted(corners, key=sum)[-6:], k=5)
        for nudge in (0, Fraction(1, 10**17), Fraction(-1, 10**17), Fraction(1, 3)):
            point = [Fraction(sum(column), 5) for column in zip(*mix, strict=True)]
            point[rng.randrange(space.n)] += nudge
            found = implement(side, point)
            outcomes.add(isinstance(found, HalfSpace))
            assert isinstance(found, HalfSpace) != (to_point(point) in space.polytope)
            if isinstance(found, HalfSpace):
                heights = [
                    sum(a * x for a, x in zip(found.normal, p, strict=True))
                    for p in (point, *corners)
                ]
                assert heights[0] > found.at_most >= max(heights[1:])
            else:
                assert_implements(side, found, point)
    assert outcomes == {True, False}
