"""Gambit's .nfg, in its payoff form and its outcome form."""

import json

import pytest

from exact import (
    FollowerType,
    Game,
    InputError,
    NormalFormGame,
    Resource,
    load_game,
    normal_form,
    solve,
)
from exact.formats.saving import game_bytes
from property_tests.workbooks import read_with_notes

A, B = [[2, 4, 0], ["1/3", 3, 2]], [[1, "-1/2", 0], [0, 1, 1]]
PAYOFFS = """NFG 1 R "Entry" { "Firm" "Rival" } { 2 3 }

2 1  1/3 0  4 -0.5  3 1  0 0  2 1
"""
OUTCOMES = r"""NFG 1 D "The \"entry\" game" { "Firm" "Rival" }
{ { "up" "{down}" } { "l\"" "10%50" "Zürich" } }
"A comment, with { braces
and two lines"
{ { "a" 2, 1 } { "" 1/3, 0 } { "" 4 -5e-1 } { "" 3,1 } }
1 2 3 4 0 1
"""
NAMES = ['l"', "10%50", "Zürich"]


def test_both_forms():
    assert read_with_notes(PAYOFFS) == (NormalFormGame([FollowerType("Rival", 1, A, B)]), "")
    expected = NormalFormGame([FollowerType("Rival", 1, A, B, NAMES)], ["up", "{down}"])
    assert read_with_notes(OUTCOMES) == (expected, "")


@pytest.mark.parametrize("leader", [2, "2", "rival"])
def test_the_second_player_may_lead(leader):
    (firm,) = read_with_notes(OUTCOMES, leader=leader)[0].types
    assert firm == FollowerType(
        "Firm", 1, zip(*B, strict=True), zip(*A, strict=True), ["up", "{down}"]
    )


def test_repeated_labels_are_numbered_aloud():
    game, notes = read_with_notes(OUTCOMES.replace("{down}", "up"))
    assert game.leader == ("up (1)", "up (2)") and "repeated names" in notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PAYOFFS.replace('"Rival"', '"B" "C"'), "this one has 3: 'Firm', 'B', 'C'"),
        (PAYOFFS.replace("2 1\n", "2"), "line 3: expected a payoff, found the end of the file"),
        (PAYOFFS + "7", "line 4: more follows the last of the 2×3 cells"),
        (PAYOFFS.replace("-0.5", "-0,5"), "more follows"),
        (PAYOFFS.replace("1/3", "x"), "line 3: 'x' is not a number"),
        (PAYOFFS.replace("2 3", "2 0"), "at least one strategy"),
        (PAYOFFS.replace("2 3", "99999 99999"), "more than 1,000,000 pairs"),
        (PAYOFFS.replace('"Rival"', '"Rival'), "line 1: expected a name between quotation marks"),
        (OUTCOMES.replace("4 0 1", "5 0 1"), "line 6: expected an outcome's number, at most 4"),
        (OUTCOMES.replace("3,1", "3,1,1"), "line 5: expected }, found '1'"),
        ('EFG 2 R "tree"', "extensive form"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_with_notes(text)


@pytest.mark.parametrize("subsets", [True, False])
def test_a_security_game_comes_back_in_normal_form(subsets):
    game = load_game("subsets-matter")
    game = Game(
        game.targets, [Resource(r.name, r.schedules, r.count, subsets) for r in game.resources]
    )
    found, expected = read_with_notes(game_bytes(game, "nfg"))[0], normal_form(game)
    assert found.leader == expected.leader
    assert found.types[0].leader_payoffs == expected.types[0].leader_payoffs
    assert found.types[0].follower_payoffs == expected.types[0].follower_payoffs


@pytest.mark.filterwarnings("ignore::exact.ReadingWarning")
def test_gambits_own_files_have_their_known_values(outside_games):
    folder = outside_games.parent / "nfg"
    if not folder.exists():
        pytest.skip("there is no folder of Gambit's files beside the outside games")
    for name, value in json.loads((folder / "values.json").read_text()).items():
        if value is None:
            with pytest.raises(InputError, match="two players"):
                load_game(folder / name)
        else:
            assert str(solve(load_game(folder / name)).value) == value, name
