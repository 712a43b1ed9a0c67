import math
from fractions import Fraction as F

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from checks.strategies import games
from exact import Game, InputError, Payoff, Target, UndecidedError, generate, load_game, region
from exact.geometry.coverage import CoverageSpace
from exact.geometry.inscribed_ball import holds_ball
from exact.geometry.inward_rounding import ceil_over_root, floor_over_root
from exact.geometry.least_points import Levels
from exact.geometry.polytope import Constraint, Polytope
from exact.geometry.regions import Regions
from exact.rational import from_point
from exact.solvers.vertices import region_optimum


@pytest.mark.parametrize("k", [0, 1, 2])
def test_figure_1s_restricted_regions(k):
    floor, total = F(k, 96), F(67 - k, 96) / F(17, 24)
    found = region(load_game("figure-1"), k=k)
    assert set(found.vertices) == {(floor, floor), (floor, total - floor), (total - floor, floor)}
    assert len(found.halfspaces) == 3
    assert [floor, floor] in found
    assert [floor, floor - F(1, 10**30)] not in found


@pytest.mark.parametrize(
    ("k", "optimum"),
    [
        (None, (F(1, 3), F(2, 3))),
        (0, (F(11, 34), F(45, 68))),
        (1, (F(16, 51), F(67, 102))),
        (2, (F(31, 102), F(133, 204))),
    ],
)
def test_figure_1s_optima(k, optimum):
    regions = Regions(load_game("figure-1"))
    assert from_point(region_optimum(regions, 0, k)) == optimum
    assert from_point(Levels(regions, k).optimum(1)) == optimum


def test_lemma_1s_witness_has_73_facets():
    assert len(region(load_game("lemma-1-witness"), target="t1").halfspaces) == 73


def test_empty_single_point_and_one_target_regions():
    empty = region(load_game("never-attacked"), target="t2")
    assert (empty.vertices, empty.dimension, [0, 0] in empty) == ((), -1, False)
    assert region(load_game("exact-tie"), target="t2").vertices == ((1, 0),)
    alone = Game([Target("only", Payoff(1, 0), Payoff(0, 1))], 1)
    assert region(alone, target="only").vertices == ((0,), (1,))
    assert region(alone, k=1).vertices == ((F(1, 4),), (F(3, 4),))
    assert region(Game(alone.targets, 0)).vertices == ((0,),)


def test_bad_arguments_and_too_many_targets():
    with pytest.raises(InputError, match="k must be"):
        region(load_game("figure-1"), k=-1)
    with pytest.raises(UndecidedError, match="40 targets are too many"):
        region(generate(40))


@given(st.integers(0, 10**40), st.integers(1, 10**6))
def test_rounding_over_a_square_root(numerator, square):
    low, high = floor_over_root(numerator, square), ceil_over_root(numerator, square)
    assert low**2 * square <= numerator**2 < (low + 1) ** 2 * square
    assert high == (low if low**2 * square == numerator**2 else low + 1)


@given(games(max_targets=6, max_resources=3))
def test_the_half_spaces_of_p_are_exactly_its_facets(game):
    space = CoverageSpace(game.defender_side)
    assert set(space.polytope.vertices) == set(map(space.corner, space.pure_strategies))
    assert set(space.polytope.without_redundant_rows().rows) == set(space.polytope.rows)


@given(games())
def test_the_least_point_is_the_optimum_that_vertices_give(game):
    regions = Regions(game)
    for k in (None, *range(regions.n + 1)):
        for target in range(regions.n):
            assert Levels(regions, k).optimum(target) == region_optimum(regions, target, k)


@given(games(), st.integers(2, 40))
def test_a_ball_fits_when_the_shrunken_region_is_not_empty(game, inverse):
    regions, radius = Regions(game), fmpq(1, inverse)

    def centres(target, extra):
        rows = regions.polytope(None, target).rows
        roots = [(math.isqrt(row.norm_squared << 200), row) for row in rows]
        return Polytope(
            tuple(
                Constraint.of(r.normal, r.bound - radius * fmpq(x + extra, 2**100))
                for x, r in roots
            )
        ).vertices

    for target in range(regions.n):
        fits = holds_ball(regions, target, radius)
        assert bool(centres(target, 1)) <= fits <= bool(centres(target, 0))


def test_a_ball_is_decided_however_close_it_is_to_fitting():
    # Target 1 is always attacked, so its region is the triangle, with inradius 1 − 1/√2.
    regions = Regions(load_game("never-attacked"))
    below = 1 - fmpq(math.isqrt(2 << 1000) + 1, 2 << 500)
    assert holds_ball(regions, 0, below)
    assert not holds_ball(regions, 0, below + fmpq(1, 2**500))
    square = Regions(Game(regions.game.targets, 2))
    assert holds_ball(square, 0, fmpq(1, 2))
    assert not holds_ball(square, 0, fmpq(1, 2) + fmpq(1, 2**500))
