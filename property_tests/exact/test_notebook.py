from fractions import Fraction

import pytest

from exact import FollowerType, NormalFormGame, Resource, generate, load_game, solve
from property_tests.pages import AWKWARD_NAMES, Page, zero_sum


def displayed(shown):
    return shown._repr_html_()


def test_a_game_shows_its_payoffs_and_resources():
    rows = Page(displayed(load_game("figure-1"))).rows
    assert rows[1:3] == [["t1", "1/2", "0", "−1/2", "0"], ["t2", "1", "0", "−1", "0"]]
    assert rows[-1] == ["resource", "1", "any one target"]


def test_schedules_are_spelled_out():
    game = zero_sum("abc", [1, 1, 1], [Resource("car", [["a", "b"], ["c"]], 2)])
    assert Page(displayed(game)).rows[-1] == ["car", "2", "{a, b} or c"]


def test_a_solution_shows_its_value_coverage_and_strategy():
    page = Page(displayed(solve(load_game("figure-1"))))
    assert "picks t1 and gets 1/3 (≈ 0.333333); the defender gets −1/3" in page.text
    assert page.rows[1:3] == [["t1", "1/3", "", "attacked"], ["t2", "2/3", "", ""]]
    assert sorted(page.rows[4:]) == [["1/3", "resource: t1"], ["2/3", "resource: t2"]]


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_stay_text(name):
    game = zero_sum([name], [1], [Resource(name, [[name]])])
    for html, uses in ((displayed(game), 3), (displayed(solve(game)), 4)):
        assert Page(html).text.count(name) == uses
        assert "<script" not in html
        assert "$x$" not in html, "MathJax would typeset it"


def test_a_huge_game_is_abridged_but_keeps_the_attacked_target():
    names = [f"t{i}" for i in range(2000)]
    game = zero_sum(names, [1] * 1999 + [1000], [Resource("r", [names[:1000]], 3)])
    shown, solved = displayed(game), displayed(solve(zero_sum(names, [1] * 1999 + [9], 0)))
    assert "… and 1,980 more" in shown
    assert "… and 992 more" in shown
    assert ["t1999", "0", "", "attacked"] in Page(solved).rows
    assert max(len(shown), len(solved)) < 30_000


@pytest.mark.parametrize(
    ("prize", "shown"),
    [
        ("0.3333333333333334", "0.3333333333333334"),
        (Fraction(10**5000 + 1, 3), "≈3.33333e+4999"),
        (123456789, "123456789"),
    ],
    ids=["decimal", "huge", "whole"],
)
def test_numbers_are_exact_or_marked_as_rounded(prize, shown):
    game = zero_sum("a", [prize], 0)
    assert Page(displayed(game)).rows[1][1] == shown
    assert shown in Page(displayed(solve(game))).text


def test_matrices_and_their_optimum_are_shown():
    game = load_game("commitment-pays")
    assert Page(displayed(game)).rows[1:] == [["up", "2, 1", "4, 0"], ["down", "1, 0", "3, 1"]]
    page = Page(displayed(solve(game)))
    assert "The leader gets 7/2" in page.text
    assert page.rows[1] == ["rival", "1", "right", "1/2"]
    assert page.rows[3:] == [["up", "1/2", ""], ["down", "1/2", ""]]


def test_each_type_and_whole_schedules_are_shown():
    game = load_game("two-attackers")
    rows = Page(displayed(game)).rows
    assert [rows[1], rows[5]] == [["vault", "8", "−4", "−9", "3"], ["vault", "0", "−2", "−1", "1"]]
    assert ["vandal", "2/3", "yard", "12/7"] in Page(displayed(solve(game))).rows
    whole = zero_sum("abc", [1, 1, 1], [Resource("car", [["a", "b"], []], subsets=False)])
    assert Page(displayed(whole)).rows[-1] == ["car", "1", "exactly {a, b} or {}"]


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_in_matrices_stay_text(name):
    game = NormalFormGame([FollowerType(name, 1, [[1]], [[1]], [name])], [name])
    for html in (displayed(game), displayed(solve(game))):
        assert Page(html).text.count(name) == 3
        assert "<script" not in html


def test_huge_matrices_are_abridged():
    shown = displayed(generate(model="bayesian", types=9, rows=23, columns=10, family="plain"))
    assert all(f"… and {count} more" in shown for count in (1, 2, 3))
