from fractions import Fraction

import numpy as np
import pytest

from exact import InputError, Resource, load_game
from exact.formats import game_from_arrays

FIGURE_1 = {
    "attacker_uncovered": ["1/2", 1],
    "attacker_covered": np.zeros(2, dtype=int),
    "defender_uncovered": (Fraction(-1, 2), -1),
    "defender_covered": [0, 0],
    "resources": np.int64(1),
}


def build(**changes):
    return game_from_arrays(**FIGURE_1 | changes)


def test_lists_and_arrays():
    assert build() == load_game("figure-1")


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64, np.longdouble])
def test_a_float_is_read_as_stated(kind):
    values = np.array(["0.1", "1"], dtype=kind)
    decimal, binary = (
        build(attacker_uncovered=values, floats=floats)["t1"].attacker.uncovered
        for floats in ("decimal", "binary")
    )
    assert decimal == Fraction(1, 10) != binary == Fraction(*values[0].as_integer_ratio())


def test_names_and_schedules():
    resources = [Resource("car", [["5"]]), {"schedules": [[5, 6]], "count": 2}]
    game = build(names=np.array([5, 6]), resources=resources)
    assert game.resources == (resources[0], Resource("r2", [["5", "6"]], 2))
    assert type(build(names=np.array(["a", "b"])).names[0]) is str


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"attacker_uncovered": [1, 0.5]}, r"attacker_uncovered\[1\]: the float 0.5 is ambiguous"),
        ({"defender_covered": np.array([np.nan, 0]), "floats": "binary"}, "not a finite"),
        ({"defender_covered": np.ma.array([0, 0], mask=[0, 1])}, r"\[1\]: expected a number"),
        ({"defender_covered": [0]}, "defender_covered has 1 entries"),
        ({"defender_covered": np.zeros((2, 1))}, r"shape \(2, 1\)"),
        ({"defender_covered": {0, 1}}, "expected a list"),
        ({"defender_covered": [0, -2]}, "index 1: .*swapped"),
        ({"names": "ab"}, "expected a list"),
        ({"resources": 10**5000}, "whole number from 0 to 1,000,000"),
    ],
    ids=range(9),
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        build(**changes)
