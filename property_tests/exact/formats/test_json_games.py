import io
import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given

from checks.strategies import games
from exact import Game, InputError, Payoff, Resource, Target, load_game, save_game
from exact.formats import load_defender_side
from exact.formats.documents import defender_side_document, game_document, to_json
from exact.formats.json_text import parse_json

TARGETS = """[
 {"name": "gate", "attacker": {"uncovered": "1/2", "covered": 0},
  "defender": {"uncovered": -0.1, "covered": 0}},
 {"name": 7, "attacker": {"uncovered": 1e0, "covered": 0},
  "defender": {"uncovered": "−1", "covered": 0}}]"""
PATROL = '[{"name": "patrol", "count": 2, "schedules": [["gate"], [7]]}]'
TEXT = f'{{"targets": {TARGETS},\n "resources": {PATROL}}}'
GAME = Game(
    [
        Target("gate", Payoff("1/2", 0), Payoff("-1/10", 0)),
        Target("7", Payoff(1, 0), Payoff(-1, 0)),
    ],
    [Resource("patrol", [["gate"], ["7"]], 2)],
)


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_encodings(codec):
    assert load_game(io.BytesIO(TEXT.encode(codec))) == GAME


def test_every_kind_of_source(tmp_path, monkeypatch):
    path = tmp_path / "no-suffix"
    path.write_text(TEXT, encoding="utf-8")
    monkeypatch.setattr("sys.stdin", io.StringIO(TEXT))
    for source in (path, str(path), "-", io.StringIO(TEXT), parse_json(TEXT)):
        assert load_game(source) == GAME


def test_a_file_hides_an_example_but_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_game(GAME, "figure-1")
    Path("near-tie").mkdir()
    assert load_game("figure-1") == GAME
    assert load_game("near-tie").names == ("t1", "t2")


def test_resources_come_from_the_file_or_the_caller():
    assert load_game(io.StringIO(TARGETS), resources=0) == Game(GAME.targets, 0)
    assert load_game("figure-1", resources=1) == load_game("figure-1")
    with pytest.raises(InputError, match="--resources N"):
        load_game(io.StringIO(TARGETS))
    with pytest.raises(InputError, match="other resources of its own"):
        load_game("figure-1", resources=2)


def test_parsed_floats_need_a_stated_reading():
    parsed = json.loads(TEXT)
    assert load_game(parsed, floats="decimal") == GAME
    assert load_game(parsed, floats="binary")["gate"].defender.uncovered == Fraction(-0.1)
    with pytest.raises(InputError, match=r"defender.uncovered: the float -0.1 is ambiguous"):
        load_game(parsed)
    with pytest.raises(InputError, match="floats must be"):
        load_game(parsed, floats="exact")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("-0.1", "NaN", r"targets\[0\] \('gate'\): defender.uncovered: NaN is not a finite"),
        ("-0.1", "-Infinity", "not a finite"),
        ("-0.1", "null", "the payoff is missing"),
        ("-0.1", "false", "expected a number, found false"),
        ("-0.1", '"-1/0"', "divides by zero"),
        ("-0.1", '"-1,5"', "not a number"),
        ("-0.1", "-1/2", "line 3, column 31: .*fraction in quotes"),
        ("-0.1", "1", r"targets\[0\]: target 'gate'.*swapped"),
        ('"uncovered": -0.1, ', "", "defender: 'uncovered' is missing"),
        ('"uncovered": -0.1', '"covered": -0.1', "line 3, column 33: duplicate key 'covered'"),
        ('"count"', '"Cuont"', "unknown key 'Cuont'; did you mean 'count'"),
        ('"name": 7', '"name": "gate"', r"duplicate target name 'gate', also at targets\[0\]"),
        ('"name": 7', '"name": "a\\nb"', "control character"),
        ('["gate"]', '["gait"]', r"resources\[0\]: schedules\[0\]: unknown target 'gait'"),
        ('["gate"]', '"gate"', "expected a list of target names"),
        ('["gate"]', '["gate", "gate"]', "listed twice"),
        ('"count": 2', '"count": 1.5', "count: expected a whole number"),
        ('"count": 2', '"count": -1', "count: expected a whole number"),
        (PATROL, "true", "resources: expected a whole number"),
        ("[7]]", "[7],]", "remove the comma"),
        ("]}]}", "]}]", "cut short"),
        ('{"targets"', '{"format": "exact-ssg/game/3", "targets"', "upgrade"),
        ('{"targets"', '{"format": "exact-ssg/solution/1", "targets"', "not a game"),
    ],
)
def test_refusals_name_the_place_and_cause(old, new, message):
    assert old in TEXT
    with pytest.raises(InputError, match=message):
        load_game(io.StringIO(TEXT.replace(old, new)))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("figure1", "no such file or example; the examples are .*figure-1"),
        ("x" * 5000, "no such file"),
        (Path("a\0b"), "cannot read it"),
        (".", "cannot read it"),
        (TEXT, "io.StringIO"),
        (3, "expected a path"),
    ],
    ids=range(6),
)
def test_sources_that_are_none(source, message):
    with pytest.raises(InputError, match=message):
        load_game(source)


def test_the_defenders_side_never_reads_the_attacker():
    damaged = io.StringIO(TEXT.replace('"1/2"', '"secret"'))
    for source in (damaged, defender_side_document(GAME.defender_side)):
        assert load_defender_side(source) == GAME.defender_side
    with pytest.raises(InputError, match="swapped"):
        load_defender_side(io.StringIO(TEXT.replace("-0.1", "1")))


def test_parsing_rounds_nothing_and_ignores_brackets_in_text():
    text = '["\\\\", "\\"' + "[" * 200 + '", 0.30000000000000000001]'
    assert parse_json(text) == ["\\", '"' + "[" * 200, Decimal("0.30000000000000000001")]


@given(games(allow_flat=True))
def test_round_trip(game):
    assert load_game(io.StringIO(to_json(game_document(game)))) == game


def test_the_first_saved_format_still_opens():
    assert load_game(Path(__file__).parents[2] / "samples" / "game-1.json") == GAME
