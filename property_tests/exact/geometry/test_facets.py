"""The anti-blocker against cddlib, which shares no code with it."""

import random
from itertools import combinations

import pytest
from flint import fmpq

from benchmarks.peers.rationals import cddlib_hull
from exact.geometry import matroids
from exact.geometry.deployments import maximal_sets, members, pure_strategies, with_subsets
from exact.geometry.double_description import Cone
from exact.geometry.facets import upper_facets
from exact.geometry.polytope import Constraint, Polytope, floor_rows
from property_tests.solver_games import scheduled_game

SEEDS = [range(150), pytest.param(range(150, 3000), marks=pytest.mark.deep)]


@pytest.fixture
def cddlib_engine(monkeypatch):
    pytest.importorskip("cdd", reason="pycddlib is not installed")
    monkeypatch.setenv("EXACT_SSG_ENGINE", "cddlib")


def random_maximal_sets(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 8)
    size = rng.randint(1, min(n, 4))
    sets = [rng.sample(range(n), rng.choice([size, size, 1])) for _ in range(rng.randint(1, 25))]
    return n, maximal_sets([*(sum(1 << i for i in s) for s in sets), *(1 << i for i in range(n))])


def assert_is_the_hull(n, maximal):
    pytest.importorskip("cdd", reason="pycddlib is not installed")
    rows = (*upper_facets(n, maximal), *floor_rows(n, fmpq()))
    corners = [[mask >> i & 1 for i in range(n)] for mask in with_subsets(maximal)]
    assert sorted((r.bound, *(-x for x in r.normal)) for r in rows) == sorted(cddlib_hull(corners))


@pytest.mark.parametrize("seeds", SEEDS)
def test_facets_are_those_of_the_plain_hull(seeds):
    for seed in seeds:
        assert_is_the_hull(*random_maximal_sets(seed))


@pytest.mark.parametrize("seeds", SEEDS)
def test_every_vertex_of_the_anti_blocker_is_found_once(seeds, cddlib_engine):
    for n, maximal in map(random_maximal_sets, seeds):
        sets = [list(members(mask)) for mask in maximal]
        rows = [Constraint(tuple(mask >> i & 1 for i in range(n)), 1) for mask in maximal]
        cone = Cone.orthant(n + 1)
        for s in sets:
            cone.cut({j: y[-1] - sum(y[i] for i in s) for j, y in cone.rays.items()})
        points = sorted(tuple(fmpq(x, y[-1]) for x in y[:-1]) for y in cone.rays.values())
        assert tuple(points) == Polytope((*rows, *floor_rows(n, fmpq()))).vertices
        for j, y in cone.rays.items():
            slacks = [*y, *(y[-1] - sum(y[i] for i in s) for s in sets)]
            assert cone.tight[j] == {row for row, slack in enumerate(slacks) if not slack}


@pytest.mark.parametrize("n", range(1, 7))
def test_identical_resources_and_their_near_misses(n):
    for size in range(1, n + 1):
        every = [sum(1 << i for i in chosen) for chosen in combinations(range(n), size)]
        assert_is_the_hull(n, every)
        if 1 < size < n:
            assert_is_the_hull(n, every[1:])


def test_uncoverable_targets_get_no_coverage():
    assert upper_facets(2, [0]) == (Constraint((0, 1), 0), Constraint((1, 0), 0))
    assert upper_facets(3, [0b001, 0b100]) == (Constraint((0, 1, 0), 0), Constraint((1, 0, 1), 1))


def test_single_target_schedules_are_taken_as_a_matroid():
    for seed in range(60):
        game = scheduled_game(7, resources=1 + seed % 5, schedules=3, widths=(1, 1), seed=seed)
        maximal = maximal_sets(pure_strategies(game.defender_side))
        assert matroids.facet_sets(2**7 - 1, maximal)
        assert_is_the_hull(7, maximal)
    assert matroids.facet_sets(0b1111, [0b0011, 0b1100]) is None
