"""JSON for matrices, attacker types and whole schedules."""

import io
from fractions import Fraction
from pathlib import Path

import pytest

from exact import (
    AttackerType,
    BayesianSecurityGame,
    FollowerType,
    Game,
    InputError,
    NormalFormGame,
    Payoff,
    Resource,
    Target,
    load_defender_side,
    load_game,
    save_game,
)
from exact.formats.documents import defender_side_document

SAMPLES = Path(__file__).parents[2] / "samples"


def targets(gate, dock):
    return [
        Target("gate", Payoff(gate, 0), Payoff("-1/3", 0)),
        Target("dock", Payoff(dock, -1), Payoff(-2, 1)),
    ]


RIVAL = FollowerType("rival", "1/3", [[2, 4], [1, 3]], [[1, 0], [0, "1/2"]], ["left", "right"])
GAMES = {
    "game-2-normal-form": NormalFormGame(
        [RIVAL, FollowerType("idler", "2/3", [[1], [0]], [[0], [0]])], ["up", "down"]
    ),
    "game-2-attacker-types": BayesianSecurityGame(
        [AttackerType("thief", 1, targets(5, 1)), AttackerType("vandal", 0, targets(1, 2))], 1
    ),
    "game-2-whole-schedules": Game(
        targets(1, 2), [Resource("boat", [["gate", "dock"], []], 2, subsets=False)]
    ),
}


@pytest.mark.parametrize("name", GAMES)
def test_samples_are_read_and_written_byte_for_byte(name, tmp_path):
    sample = SAMPLES / f"{name}.json"
    assert load_game(sample) == GAMES[name]
    save_game(GAMES[name], tmp_path / "game.json")
    assert (tmp_path / "game.json").read_bytes() == sample.read_bytes()
    assert b'"exact-ssg/game/2"' in sample.read_bytes()


@pytest.mark.parametrize("name", GAMES)
def test_sample_workbooks_still_open(name):
    assert load_game(SAMPLES / f"{name}.xlsx") == GAMES[name]


def test_the_papers_model_is_still_written_as_version_1(tmp_path):
    save_game(load_game(SAMPLES / "game-1.json"), tmp_path / "game.json")
    assert (tmp_path / "game.json").read_bytes() == (SAMPLES / "game-1.json").read_bytes()


def test_the_defenders_side_keeps_whole_schedules():
    side = GAMES["game-2-whole-schedules"].defender_side
    assert load_defender_side(defender_side_document(side)) == side
    with pytest.raises(InputError, match="one attacker"):
        load_defender_side(SAMPLES / "game-2-attacker-types.json")


def test_one_type_may_be_bare_and_names_are_optional():
    bare = {"leader_payoffs": [[2, 4]], "follower_payoffs": [["1/2", 0]]}
    expected = NormalFormGame([FollowerType("k1", 1, [[2, 4]], [["1/2", 0]])])
    assert load_game(bare) == load_game({"types": [bare]}) == expected
    assert load_game(bare | {"leader": [7], "actions": ["a", "b"]}).leader == ("7",)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "normal-form",
            '["1", "3"]',
            '["1"]',
            r"'rival': leader_payoffs\[1\]: the row has length 1",
        ),
        ("normal-form", '"4"', '"x"', r"types\[0\]: leader_payoffs\[0\]\[1\]: 'x' is not a number"),
        ("normal-form", '["1", "3"]', "1", r"leader_payoffs\[1\]: expected a row"),
        ("normal-form", '"2/3"', '"1/2"', "sum to 5/6"),
        ("normal-form", '"probability": "2/3", ', "", r"types\[1\]: 'probability' is missing"),
        ("normal-form", '"actions"', '"action"', "did you mean 'actions'"),
        ("normal-form", '"up", ', "", r"a name for each row \(2\)"),
        ("attacker-types", '"gate"', '"yard"', "'vandal' lacks the target 'yard'"),
        ("attacker-types", '"5"', "null", r"types\[0\]: targets\[0\] \('gate'\): attacker.unc"),
        ("whole-schedules", "false", '"no"', "subsets must be true or false"),
    ],
)
def test_refusals_name_the_place(name, old, new, message):
    text = (SAMPLES / f"game-2-{name}.json").read_text()
    assert old in text
    with pytest.raises(InputError, match=message):
        load_game(io.StringIO(text.replace(old, new, 1)))


@pytest.mark.parametrize(
    ("doubles", "read_as"),
    [([0.1, 0.2, 0.7], str), ([0.8, 1 - 0.8], float), ([0.1, 0.2, 0.6], None)],
)
def test_priors_in_doubles_are_read_in_the_way_that_sums_to_1(doubles, read_as):
    matrices = {"leader_payoffs": [[0.1]], "follower_payoffs": [[0.1]]}
    document = {"types": [{"probability": p, **matrices} for p in doubles]}
    if read_as is None:
        with pytest.raises(InputError, match="not 1"):
            load_game(document, floats="binary")
        return
    types = load_game(document, floats="binary").types
    assert [entry.probability for entry in types] == [Fraction(read_as(p)) for p in doubles]
    assert types[0].leader_payoffs[0][0] == Fraction(0.1)
