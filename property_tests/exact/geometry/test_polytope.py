import sys

import pytest
from flint import fmpq

from exact import UndecidedError
from exact.geometry import engines
from exact.geometry.polytope import Constraint, Polytope, floor_rows

FLOORS = floor_rows(2, fmpq())


@pytest.fixture(autouse=True, params=["cddlib", "builtin"])
def engine(request, monkeypatch):
    if request.param == "cddlib":
        pytest.importorskip("cdd", reason="pycddlib is not installed")
    monkeypatch.setenv("EXACT_SSG_ENGINE", request.param)


def in_quadrant(*rows):
    return Polytope((*FLOORS, *(Constraint.of(row[:2], row[2]) for row in rows)))


@pytest.mark.parametrize(
    ("rows", "dimension", "vertices", "facets"),
    [
        ([(1, 1, -1)], -1, [], 0),
        ([(1, 1, 0)], 0, [(0, 0)], 0),
        ([(1, 1, 2), (-1, -1, -2), (1, -1, 0), (-1, 1, 0)], 0, [(1, 1)], 0),
        ([(1, 1, 1), (0, 1, 0)], 1, [(0, 0), (1, 0)], 2),
        ([(1, 1, 1), (2, 2, 2), (1, 0, 1), (0, 0, 0)], 2, [(0, 0), (0, 1), (1, 0)], 3),
    ],
    ids=["empty", "origin", "point", "flat", "redundant"],
)
def test_degenerate_polytopes_are_ordinary(rows, dimension, vertices, facets):
    polytope = in_quadrant(*rows)
    assert (polytope.dimension, list(polytope.vertices)) == (dimension, vertices)
    assert len(polytope.facet_rows) == facets
    assert polytope.without_redundant_rows().vertices == polytope.vertices


def test_thirds_stay_exact():
    assert (fmpq(1, 3), 0) in in_quadrant((1, 1, fmpq(1, 3))).vertices


def test_coordinates_may_be_negative():
    triangle = Polytope((Constraint((1, 1), -1), Constraint((-1, 0), 3), Constraint((0, -2), 1)))
    half = fmpq(1, 2)
    assert triangle.vertices == ((-3, -half), (-3, 2), (-half, -half))


def test_a_region_that_holds_a_line_is_undecided():
    with pytest.raises(UndecidedError, match="a whole line"):
        _ = Polytope((Constraint((1, 0), 1), Constraint((-1, 0), 1))).vertices


def test_numbers_past_the_interpreters_digit_limit():
    limit, huge = sys.get_int_max_str_digits(), 10**5000 + 1
    assert in_quadrant((huge, 1, 1)).vertices == ((0, 0), (0, 1), (fmpq(1, huge), 0))
    assert sys.get_int_max_str_digits() == limit


def test_an_unbounded_region_and_a_lying_back_end_are_undecided(monkeypatch):
    with pytest.raises(UndecidedError, match="bounded"):
        _ = in_quadrant((1, 0, 1)).vertices
    monkeypatch.setattr(engines, "generators", lambda rows: [[fmpq(1), fmpq(2), fmpq(2)]])
    with pytest.raises(UndecidedError, match="outside its polytope"):
        _ = in_quadrant((1, 1, 1)).vertices
