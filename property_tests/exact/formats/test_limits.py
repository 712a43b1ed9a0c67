import io
import json
import re
import sys
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import pytest

from exact import Game, InputError, Payoff, Target, UndecidedError, limits, load_game
from exact.formats.saving import game_bytes

HEADER = "target,Ua_u,Ua_c,Ud_u,Ud_c\n"


def game_text_with(payoff="1", resources="1", targets=1):
    target = (
        f'{{"attacker": {{"uncovered": {payoff}, "covered": 0}},'
        ' "defender": {"uncovered": 0, "covered": 1}}'
    )
    return f'{{"targets": [{", ".join([target] * targets)}], "resources": {resources}}}'


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("1" + "0" * 5000, Fraction(10**5000)),
        ("0." + "3" * 5000, Fraction(10**5000 // 3, 10**5000)),
        ('"1/1' + "0" * 99_999 + '"', Fraction(1, 10**99_999)),
        ("1e400", Fraction(10**400)),
        ("1e-10000", Fraction(1, 10**10_000)),
    ],
    ids=["bare integer", "bare decimal", "longest ratio", "1e400", "least exponent"],
)
def test_long_numbers_are_read_and_written(written, value):
    before = sys.get_int_max_str_digits()
    game = load_game(io.StringIO(game_text_with(written)))
    assert game["t1"].attacker.uncovered == value
    for kind in ("json", "csv"):
        assert load_game(io.BytesIO(game_bytes(game, kind)), resources=1) == game
    assert len(game_bytes(game, "nfg")) > 400
    assert sys.get_int_max_str_digits() == before


PAST_A_LIMIT = {
    "exponent beyond": game_text_with("1e999999999"),
    "has an exponent": game_text_with("1e" + "9" * 5000),
    "more than 100,000 digits": game_text_with("1" * 100_001),
    "a number has more than": game_text_with('"0.' + "1" * 100_000 + '"'),
    "nested more than 100 deep": "[" * 100_000,
    "from 0 to 1,000,000": game_text_with(resources="1000001"),
    r"found ≈1e\+5000": game_text_with(resources="1" + "0" * 5000),
    "resources in all": game_text_with(
        resources=json.dumps([{"schedules": [], "count": 10**6}] * 2)
    ),
    "1,000 characters": HEADER + "a" * 1001 + ",1,0,0,0",
    "1,048,576 rows": HEADER + "\n" * 2**20,
    "131,072 characters": HEADER + "a," + "1" * 200_000,
}


@pytest.mark.parametrize(("message", "text"), PAST_A_LIMIT.items(), ids=PAST_A_LIMIT)
def test_past_a_limit(message, text):
    with pytest.raises(InputError, match=message):
        load_game(io.StringIO(text))


@pytest.mark.parametrize(
    ("limit", "value", "text", "message"),
    [
        ("MAX_FILE_BYTES", 50, game_text_with(), "larger than"),
        ("MAX_TARGETS", 2, game_text_with(targets=3), "more than 2 targets"),
        ("MAX_TARGETS", 1, HEADER + "a,1,0,0,0\nb,1,0,0,0", "more than 1 targets"),
        ("MAX_CELLS", 50, HEADER + "a,1,0,0,0" + "," * 50, "more than 50 cells"),
        ("MAX_TOTAL_DIGITS", 2500, game_text_with("1e1000", targets=3), "2,500 digits in all"),
    ],
    ids=range(5),
)
def test_past_a_lowered_limit(limit, value, text, message, monkeypatch):
    assert load_game(io.StringIO(text), resources=1).targets
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=message):
        load_game(io.StringIO(text), resources=1)


def test_a_huge_strategic_form_is_undecided():
    targets = [Target(f"t{i}", Payoff(1, 0), Payoff(0, 1)) for i in range(1001)]
    for game in (Game(targets, 1), Game(targets[:200], 2)):
        with pytest.raises(UndecidedError, match="too many to write"):
            game_bytes(game, "nfg")


@pytest.mark.deep
def test_a_hundred_thousand_targets_are_within_the_limits():
    game = load_game(io.StringIO(game_text_with("0.12345678901234567", targets=100_000)))
    assert load_game(io.BytesIO(game_bytes(game, "csv")), resources=1) == game


def test_the_manual_states_the_limits_in_force():
    page = (Path(__file__).parents[3] / "docs" / "formats.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| ([\d,]+) \| [^|]+ \| `([\w.]+)\.(\w+)` \|", page)
    for stated, module, name in rows:
        assert getattr(import_module(module), name) == int(stated.replace(",", "")), name
    listed = {name for _, module, name in rows if module == limits.__name__}
    assert listed == {name for name in vars(limits) if name.startswith("MAX_")}
