import codecs
import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact import Game, InputError, Payoff, ReadingWarning, Resource, Target, load_game
from exact.formats import load_defender_side
from exact.formats.tables.writing import csv_text

pytestmark = pytest.mark.filterwarnings("ignore::exact.ReadingWarning")

HEADER = "target,attacker_uncovered,attacker_covered,defender_uncovered,defender_covered\n"
SEMICOLONS = HEADER.replace(",", ";")
BODY = "Café,0.5,0,-1500,0\n7,3,-2,-1.25,1/3\n"
CLEAN = HEADER + BODY
GAME = Game(
    [
        Target("Café", Payoff("1/2", 0), Payoff(-1500, 0)),
        Target("7", Payoff(3, -2), Payoff("-5/4", "1/3")),
    ],
    1,
)


def read(content, **options):
    buffer = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return load_game(buffer, resources=1, **options)


SAME = {
    "clean": CLEAN,
    **{codec: CLEAN.encode(codec) for codec in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "two marks": codecs.BOM_UTF8 + CLEAN.encode("utf-8-sig"),
    "CRLF and Ctrl-Z": CLEAN.replace("\n", "\r\n") + "\x1a",
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons, decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("0.5", '"0,5"').replace("-1.25", '"-1,25"'),
    "lined up": HEADER + '"Café" , 0.5 , 0 , -1500 , 0\n 7 , 3 , -2 , "-1.25" , 1/3 \n',
    "title and blanks": "Patrols; spring, 2024\n\n" + HEADER + ",,,,\n" + BODY + "\n# the end\n",
    "minus and exponents": HEADER + "Café,5E-1,0,−1.5e+3,0\n7,３,–2,-125e-2,1/3\n",
    "thousands, points": CLEAN.replace("-1500", '"-1,500"'),
    "thousands, commas": SEMICOLONS + "Café;0,5;0;-1.500;0\n7;3;-2;-1,250;1/3\n",
    "thousands, spaces": CLEAN.replace("-1500", "-1\u202f500.00"),
    "accounts": HEADER + 'Café,$0.50,0,"($1,500.00)",0\n7,3 €,2-,(1.25),1/3\n',
    "other order": "Ud_covered,Ud_uncovered,Name,Ua_covered,Ua_uncovered\n"
    "0,-1500,Café,0,0.5\n1/3,-1.25,7,-2,3\n",
    "words": "TARGET, Attacker Uncovered,Attacker's payoff (covered),"
    "defenderUncovered,Defender covered ($k)\n" + BODY,
    "symbols": "id,U_a^u,U_a^c,U^u_d,U^c_d\n" + BODY,
    "rewards and penalties": "site,Ra,Pa,Defender penalty,Defender reward\n" + BODY,
    "extra columns": "id," + HEADER[:-1] + ",notes\n1,Café,0.5,0,-1500,0,busy\n2,7,3,-2,-1.25,1/3",
    "row labels": CLEAN.removeprefix("target"),
    "trailing commas": HEADER + BODY.replace("\n", ",\n"),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_files_as_people_save_them(content):
    assert read(content) == GAME


REFUSED = {
    HEADER + "a,1,,0,0": r"row 2, column C \('attacker_covered'\): the payoff is missing",
    HEADER + "a,1,0,0": "row 2, column E .*missing",
    HEADER + "\na,NaN,0,0,0": "row 3, column B .*NaN is not a finite number",
    HEADER + "a,2-Jan,0,0,0": "row 2, column B .*looks like a date",
    HEADER + "a,1 1/2,0,0,0": "is not a number",
    HEADER + "a,1e999999999,0,0,0": "row 2, column B .*exponent",
    HEADER + 'a,"1,234",0,0,0': "row 2, column B .*ambiguous: write 1234 .* or 1,2340",
    SEMICOLONS + "a;1.234;0;0;0": "ambiguous",
    SEMICOLONS + "a;1,234;0,5;0.5;1": "ambiguous",
    HEADER + "a,1,5,0,0,0": "row 2 has 6 cells .* header has 5",
    HEADER[:-1] + ",notes\na,1,1,0,0,1,": "row 2 has 7 cells",
    HEADER[:-1] + ",latitude\na,1,0,0,1,52\nb,1,0,0,51": "row 3 has 5 cells",
    HEADER[:-1] + ',notes\na,1,0,0,1,"open\nb,1,0,0,1,x': "row 2: a quotation mark",
    HEADER + "a,1,0,0,0\na,1,0,0,0": "row 3: duplicate target name 'a', also at row 2",
    HEADER + "#a,1,0,0,0": "row 2: '#a' starts like a comment",
    HEADER + ",1,0,0,0": "row 2, column A .*name is missing",
    HEADER + "a,0,1,0,0": "row 2: target 'a'.*attacker.*swapped",
    HEADER + "a,1,0,1,0": "row 2: target 'a'.*defender.*swapped",
    HEADER + "a,1,0,0,0\nTotal,1,0,0,0": "row 3, .*looks like a summary",
    HEADER[:-1] + ",Ua_covered\n": "column C .* and column F .* both mean attacker_covered",
    HEADER.replace("defender_covered", "def_cvd"): "no column for defender_covered.*'def_cvd'",
    HEADER.replace("target", "Ziel") + BODY: "no column of names",
    "name,Ra,Pa,Pd,Rd\na,5,3,-1,1": "column C .*penalty of 3 is ambiguous",
    HEADER: "at least one target",
    BODY: "found no header row",
    " \n": "empty",
}


@pytest.mark.parametrize(("content", "message"), REFUSED.items(), ids=REFUSED.values())
def test_refusals_name_the_place_and_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_point_is_decimal_between_commas():
    assert read(HEADER + "a,1.234,0,0,0")["a"].attacker.uncovered == Fraction(1234, 1000)


def test_targets_without_names_are_numbered():
    assert read(HEADER.removeprefix("target,") + "1,0,0,0\n2,0,0,0").names == ("t1", "t2")


def test_windows_1252_is_assumed_aloud():
    with pytest.warns(ReadingWarning, match="line 2 is not UTF-8"):
        assert read(CLEAN.encode("cp1252")) == GAME


@pytest.mark.parametrize(("name", "codec"), [("Ворота", "cp1251"), ("北门", "gbk"), ("é", "cp437")])
def test_other_code_pages_can_be_named(name, codec):
    assert read(CLEAN.replace("Café", name).encode(codec), encoding=codec).names[0] == name


@pytest.mark.parametrize(
    "content",
    [CLEAN.replace("Café", "Ворота").encode("cp1251"), CLEAN.encode() + b"\xe9,1,0,0,0"],
    ids=["another script", "damaged UTF-8"],
)
def test_what_is_not_western_text_is_not_guessed(content):
    with pytest.raises(InputError, match=r"line \d is not valid UTF-8.*--encoding"):
        read(content)


def test_the_defenders_side_needs_no_attacker():
    for text in ("name,Ud_u,Ud_c\nCafé,-1500,0\n7,-1.25,1/3", CLEAN.replace("0.5", "?")):
        assert load_defender_side(io.StringIO(text), 1) == GAME.defender_side


AWKWARD = [
    "=1+1",
    "'=1",
    "''+",
    "'a",
    "-5",
    "@x",
    "Total",
    "'sum",
    "#a",
    "#1",
    'a" ,b',
    "a;=1",
    "007",
]
names = st.sampled_from(AWKWARD) | st.text("'=\";,|#a1é ", min_size=1).map(str.strip).filter(bool)
amounts = st.fractions(min_value=0) | st.decimals(0, 10**13, places=3).map(Fraction)


@given(st.dictionaries(names, amounts, min_size=1))
def test_round_trip(payoffs):
    game = Game([Target(n, Payoff(x, 0), Payoff(-x, x / 10**9)) for n, x in payoffs.items()], 1)
    assert read(csv_text(game)) == game


@pytest.mark.parametrize("name", AWKWARD)
def test_a_name_stays_text_and_comes_back(name):
    game = Game([GAME["7"], Target(name, Payoff(1, 0), Payoff(0, 1))], 1)
    text = csv_text(game)
    for delimiter in ",;":
        cells = list(csv.reader(io.StringIO(text), delimiter=delimiter))[2]
        assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    assert read(text) == game


def test_what_csv_cannot_hold_is_refused():
    with pytest.raises(InputError, match="schedules would be lost"):
        csv_text(Game(GAME.targets, [Resource("r", [["Café"]])]))
    with pytest.raises(InputError, match="spaces around"):
        csv_text(Game([Target("a ", Payoff(1, 0), Payoff(0, 1))], 1))
