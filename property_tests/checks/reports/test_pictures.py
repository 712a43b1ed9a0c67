import io
import json
from fractions import Fraction
from itertools import combinations, pairwise
from pathlib import Path

import matplotlib
import pytest
from matplotlib.image import imread

from checks.reports.illustrations import finding_picture
from checks.reports.pictures.canvas import Mark, render
from checks.reports.pictures.profile import profile_figure
from checks.reports.pictures.regions import regions_figure
from checks.reports.pictures.scene import Scene
from checks.reports.pictures.shapes import faces, outline
from exact import Resource, generate, load_game
from exact.rational import from_point, to_point
from property_tests.pages import AWKWARD_NAMES, svg_text, zero_sum

HALF = Fraction(1, 2)


def drawn(game, **options):
    return svg_text(render("svg", regions_figure, Scene(game, **options)))


def test_the_inset_of_figure_1_holds_the_known_optima():
    scene = Scene(load_game("figure-1"))
    known = [("11/34", "45/68"), ("16/51", "67/102"), ("31/102", "133/204")]
    assert scene.level_optima == [tuple(map(Fraction, point)) for point in known]
    assert scene.window.locate(scene.level_optima[0]) == (-16 / 17, -8 / 17)
    assert scene.window.locate((Fraction(0), Fraction(0))) is None


@pytest.mark.parametrize("digits", [24, 2500])
def test_the_inset_parts_the_levels_however_small_gamma_is(digits):
    scene = Scene(zero_sum("ab", [Fraction(10**digits, 2 * 10**digits + 1), 1]))
    assert scene.gamma < Fraction(1, 10 ** (2 * digits))
    sections = [scene.window.section(scene.regions.polytope(k)) for k in (None, 0, 1, 2)]
    edges = [max(x + y for x, y in outline(section.vertices)) for section in sections]
    assert edges[0] == 0
    assert [edges[1] - edges[2], edges[2] - edges[3]] == pytest.approx([2**0.5] * 2)


@pytest.mark.parametrize("seed", range(25))
def test_a_slice_shows_every_level_and_only_true_points(seed):
    scene = Scene(generate(targets=3, seed=seed))
    window = scene.window
    for k in scene.levels:
        region = scene.regions.polytope(k)
        section = window.section(region)
        assert section.dimension == 2 or region.dimension < 3
        for x, y in map(from_point, section.vertices):
            axes = zip(window.centre, window.across, window.up, strict=True)
            assert to_point(c + window.unit * (x * a + y * u) for c, a, u in axes) in region


def test_faces_go_round_their_corners():
    back, front = faces(Scene(zero_sum("abc", [1, 1, 1], 3)).regions.polytope(), (1, 1, 1))
    assert len(back) == len(front) == 3
    for face in back + front:
        steps = [zip(face[i], face[i - 1], strict=True) for i in range(4)]
        assert [sum(abs(a - b) for a, b in step) for step in steps] == [1] * 4
    assert all((1, 1, 1) in face for face in front)


def test_a_rounding_error_is_magnified_until_it_shows():
    answer = Mark("answer", (Fraction(1 / 3), Fraction(2 / 3)))
    options = {"marks": [answer], "restricted": False}
    window = Scene(load_game("figure-1"), **options).window
    assert window.locate(answer.point) == pytest.approx((-1.85, -3.70), abs=0.01)
    assert "in units of 10⁻¹⁷" in drawn(load_game("figure-1"), **options)


def test_there_is_no_inset_where_gamma_is_visible():
    assert Scene(zero_sum("ab", [1, 1])).window is None


@pytest.mark.parametrize(
    ("game", "options", "labels"),
    [
        (zero_sum("a", [1]), {}, {"R¹", "optimum (1)"}),
        (zero_sum("ab", [HALF, 1], 0), {}, {"P (a point)", "P[a] (empty)"}),
        (zero_sum("ab", [HALF, 1], [Resource("r", [["b"]])]), {}, {"P (a segment)"}),
        (zero_sum("abc", [1, 1, HALF], [Resource("r", [["a"], ["b"]])]), {}, {"R¹ (empty)"}),
        (zero_sum("ab", [1, 1]), {"k": 99, "target": "b"}, {"R⁹⁹[b], selected (empty)"}),
        (zero_sum("ab", [Fraction(1, 10**6), 1]), {}, {"P[a] (very thin)"}),
        (zero_sum("ab", [10**400, 10**5000]), {}, {"P", "R²"}),
    ],
)
def test_flat_empty_and_extreme_regions_are_drawn_and_named(game, options, labels):
    assert labels <= set(drawn(game, **options))


@pytest.mark.parametrize("names", [AWKWARD_NAMES[:3], AWKWARD_NAMES[3:5]])
def test_names_stay_text_whatever_the_users_settings(names):
    with matplotlib.rc_context({"text.usetex": True}):
        texts = drawn(zero_sum(names, [1] * len(names)))
    assert {f"{letter}[{name}]" for letter in "pP" for name in names} <= set(texts)


def test_a_profile_keeps_the_targets_that_matter():
    names = [*(f"t{i}" for i in range(40)), "$x$", "_a"]
    game = zero_sum(names, [1] * 40 + [2, 2 - Fraction(1, 10**30)], [Resource("r", [names[-2:]])])
    wild = Mark("answer", (Fraction(10**400), *[Fraction(0)] * 41))
    near = Mark("optimum", (*[Fraction(0)] * 41, Fraction(1, 10**40)), "optimum")
    texts = svg_text(render("svg", profile_figure, game, [wild, near]))
    expected = {"$x$", "_a", "t0", "≈10⁴⁰⁰", "≈10⁻³⁰", "12 of 42 targets shown", "Schedules"}
    assert expected <= set(texts)


@pytest.mark.parametrize("name", ["whole-schedules", "attacker-types", "normal-form"])
def test_a_finding_outside_the_papers_model_is_drawn_or_says_why_not(name):
    path = Path(__file__).parents[2] / "samples" / f"game-2-{name}.json"
    picture = finding_picture({"game": json.loads(path.read_text()), "details": {}})
    assert picture.uri if name == "whole-schedules" else "one attacker are drawn" in picture.problem


@pytest.mark.parametrize(
    "embed", [lambda x, y: (x, y), lambda x, y: (1, y, x), lambda x, y: (x, x, -y)]
)
def test_an_outline_goes_round_the_shape(embed):
    octagon = [(0, 1), (1, 0), (2, 0), (3, 1), (3, 2), (2, 3), (1, 3), (0, 2)]
    for size in range(4, 9):
        for corners in combinations([embed(*corner) for corner in octagon], size):
            drawn = outline([to_point(map(Fraction, corner)) for corner in corners])
            assert sides(drawn) == sides(corners)


def sides(corners):
    return set(map(frozenset, pairwise([*corners, corners[0]])))


def test_the_legend_is_inside_the_saved_picture():
    picture = imread(io.BytesIO(render("png", regions_figure, Scene(load_game("figure-1")))))
    assert picture[-60:, :, :3].min() < 0.5
