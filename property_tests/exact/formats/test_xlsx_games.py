import io
from fractions import Fraction

import pytest

from exact import Game, InputError, Payoff, Target, limits, load_game
from property_tests.workbooks import HEADER, edited, workbook

pytestmark = pytest.mark.filterwarnings("ignore::exact.ReadingWarning")

ROWS = [HEADER, ["gate", 0.1, 0, "-1/3", 0], [7, 3, -2, "-1,5", 1e-7]]
GAME = Game(
    [
        Target("gate", Payoff("1/10", 0), Payoff("-1/3", 0)),
        Target("7", Payoff(3, -2), Payoff("-3/2", "1e-7")),
    ],
    1,
)


def read(data, **options):
    return load_game(io.BytesIO(data), resources=1, **options)


def test_the_sheet_with_targets_is_found_under_a_title_and_beside_a_margin():
    rows = [["Patrols"], [], *([None, *row, "note"] for row in ROWS)]
    assert read(workbook(Notes=[["nothing here"]], Data=rows)) == GAME


def test_rows_beyond_the_stated_size_are_read():
    data = workbook(Data=ROWS)
    understated = edited(data, lambda xml: xml.replace(b'ref="A1:E3"', b'ref="A1:E2"'))
    assert understated != edited(data, bytes)
    assert read(understated) == GAME


def test_two_sheets_of_targets_need_a_choice():
    data = workbook(Old=ROWS[:2], New=ROWS)
    assert read(data, sheet="New") == GAME
    with pytest.raises(InputError, match="'Old' and 'New' both hold targets"):
        read(data)
    with pytest.raises(InputError, match="no sheet 'new'; the sheets are 'Old', 'New'"):
        read(data, sheet="new")


@pytest.mark.parametrize(
    ("number_format", "expected"), [("# ?/?", Fraction(1, 3)), ("0.00", Fraction(str(1 / 3)))]
)
def test_only_a_cell_shown_as_a_fraction_is_read_as_one(number_format, expected):
    game = read(workbook(number_format, Data=[HEADER, ["a", 1 / 3, 0, 0, 0]]))
    assert game["a"].attacker.uncovered == expected


@pytest.mark.parametrize(
    ("cell", "number_format", "message"),
    [
        (45293, "d-mmm", "holds a date"),
        ("#DIV/0!", "General", "spreadsheet error '#DIV/0!'"),
        (True, "General", "expected a number"),
        ("=1+1", "General", "formula with no saved value"),
    ],
)
def test_refusals_name_the_cell(cell, number_format, message):
    with pytest.raises(InputError, match=f"sheet 'Data': row 2, column B .*{message}"):
        read(workbook(number_format, Data=[HEADER, ["a", cell, 0, 0, 0]]))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * 2**21, "unpacks to more than 1 MiB"),
        (lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml, "XML entities"),
        (lambda xml: xml.replace(b'<row r="3"', b'<row r="999999999999"'), "1,000 rows"),
        (lambda xml: xml[:-40], "damaged"),
    ],
    ids=["zip bomb", "entities", "far row", "cut short"],
)
def test_workbooks_that_would_blow_up(change, message, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    with pytest.raises(InputError, match=message):
        read(edited(workbook(Data=ROWS), change))


def test_the_old_format_is_named():
    with pytest.raises(InputError, match=r"save it as \.xlsx"):
        read(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500))
