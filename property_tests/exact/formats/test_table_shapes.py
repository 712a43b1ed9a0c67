"""The table of targets in each of its shapes, and what else real workbooks hold."""

import io
from fractions import Fraction

import pytest

from exact import (
    AttackerType,
    BayesianSecurityGame,
    Game,
    InputError,
    Payoff,
    Target,
    load_defender_side,
    solve,
)
from property_tests.workbooks import book, edited, read_with_notes

HEADER = "target,attacker_uncovered,attacker_covered,defender_uncovered,defender_covered\n"
BODY = "gate,5,-1,-4,2\ndock,3,0,-6,1\n"
GAME = Game(
    [Target("gate", Payoff(5, -1), Payoff(-4, 2)), Target("dock", Payoff(3, 0), Payoff(-6, 1))], 1
)
LONG = "".join(
    f"{target.name},{player},{state},{getattr(getattr(target, player), state)}\n"
    for target in GAME.targets
    for player in ("attacker", "defender")
    for state in ("uncovered", "covered")
)
ACROSS = "attacker_uncovered,5,3\nattacker_covered,-1,0\ndefender_uncovered,-4,-6\nUd_c,2,1\n"
SHAPES = {
    "two rows": ",Attacker,,Defender,\nTarget,Uncovered,Covered,Uncovered,Covered\n" + BODY,
    "two rows, name above": "Site,Attacker ($k),,Defender ($k)\n,Reward,Penalty,Penalty,Reward\n"
    + BODY,
    "two rows, states above": "Spring\n,Uncovered,,Covered,,\nname,att,def,att,def,notes\n"
    "gate,5,-4,-1,2,\ndock,3,-6,0,1,busy",
    "two rows from pandas": "player,attacker,attacker,defender,defender\n"
    "state,uncovered,covered,uncovered,covered\ntarget,,,,\n" + BODY,
    "across": "payoff,gate,dock\n" + ACROSS,
    "across, under a title": "Harbour\n\n,gate,dock\n" + ACROSS,
    "across, any corner": "Ziel,gate,dock\n" + ACROSS,
    "across, two columns": "player,state,gate,dock\nAttacker,uncovered,5,3\n,covered,-1,0\n"
    "Defender,uncovered,-4,-6\n,covered,2,1",
    "long": "target,player,state,payoff\n" + LONG,
    "long, melted": "target,variable,value\n" + LONG.replace("er,", "er_"),
    "long, yes and no": "site,side,covered,utility\n"
    + LONG.replace("uncovered", "no").replace("covered", "TRUE"),
    "long by player": "target,player,uncovered,covered\ngate,attacker,5,-1\n,defender,-4,2\n"
    "dock,defender,-6,1\n,attacker,3,0",
    "long by state": "target,state,attacker,defender\ngate,uncovered,5,-4\ndock,uncovered,3,-6\n"
    "gate,covered,-1,2\ndock,covered,0,1",
}


def read(content, **options):
    return read_with_notes(content, resources=1, **options)


@pytest.mark.parametrize("text", SHAPES.values(), ids=SHAPES)
def test_every_shape_is_the_same_game(text):
    for source in (text, text.replace(",", ";"), book(Data=text)):
        assert read(source)[0] == GAME


@pytest.mark.filterwarnings("ignore::exact.ReadingWarning")
@pytest.mark.parametrize("text", SHAPES.values(), ids=SHAPES)
def test_the_attackers_payoffs_are_not_read_for_the_defenders_side(text):
    assert load_defender_side(io.StringIO(text.replace("5", "?")), 1) == GAME.defender_side


def merging(*ranges):
    return lambda workbook: [workbook.active.merge_cells(cells) for cells in ranges]


@pytest.mark.parametrize(
    ("text", "ranges"),
    [
        (SHAPES["two rows, name above"], ["A1:A2", "B1:C1", "D1:E1"]),
        ("Patrol routes\n" + HEADER + "\n" + BODY, ["A1:E1", "A2:A3", "B2:B3"]),
        (SHAPES["long"], ["A2:A5", "A6:A9", "B2:B3"]),
    ],
    ids=range(3),
)
def test_merged_cells(text, ranges):
    assert read(book(merging(*ranges), Data=text))[0] == GAME


def test_a_merged_cell_has_its_value_in_every_row():
    text = HEADER[:-1] + ",route\ngate,5,-1,-4,2,north\ndock,3,0,-6,,\n"
    game, _ = read(book(merging("E2:E3", "F2:F3"), Data=text))
    assert game["dock"].defender.covered == 2
    assert game.resources[0].schedules == (("gate", "dock"),)


@pytest.mark.parametrize(
    "header", ["target,value\n", "Asset,Worth ($)\n", "target,target value\n", ",value\n", ""]
)
def test_a_list_of_values_is_zero_sum_and_says_so(header):
    game, notes = read(header + "gate,0.5\ndock,1\n")
    assert game["gate"] == Target("gate", Payoff("1/2", 0), Payoff("-1/2", 0))
    assert solve(game).value == Fraction(-1, 3)
    assert "zero-sum" in notes


def test_a_list_of_values_may_run_across_and_have_schedules():
    game, _ = read("target,gate,dock\nvalue,2,1\nroute,a,a")
    assert game["gate"].attacker == Payoff(2, 0)
    assert game.resources[0].schedules == (("gate", "dock"),)


def test_all_that_is_passed_over_is_named_and_a_plain_table_has_no_notes():
    assert read(book(Data=HEADER + BODY, Empty="")) == (GAME, "")
    text = "Draft\n" + HEADER[:-1] + ",lat\ngate,5,-1,-4,2,52,\ndock,3,0,-6,1,51,stray"
    _, notes = read(book(Data=text, Old="x"), leader=2, zero_sum=True, encoding="gbk")
    for part in ("column F ('lat'), column G, row 1 ('Draft')", "passed over sheet 'Old'"):
        assert part in notes
    for option in ("--leader", "--zero-sum-matrix", "--encoding"):
        assert f"{option} has no effect" in notes


def test_what_is_hidden_is_read_and_named():
    def hide(workbook):
        workbook.active.row_dimensions[3].hidden = True
        workbook.active.column_dimensions["C"].hidden = True

    note = "sheet 'Data': hidden, but read all the same: row 3, column C"
    assert read(book(hide, Data=HEADER + BODY)) == (GAME, note)


def test_the_apostrophe_that_a_spreadsheet_keeps_in_the_style():
    def quote(workbook):
        workbook.active["A3"].quotePrefix = True

    assert read(book(quote, Data=HEADER + BODY.replace("dock", "Total")))[0].names[1] == "Total"


def test_a_name_that_only_sounds_like_a_total():
    game, notes = read(HEADER + "Total depot,1,0,0,0\n" + BODY)
    assert len(game.targets) == 3 and "is read as a target" in notes


def saved(value, kind=b""):
    """A workbook whose one formula, in cell B3, has this value saved with it."""
    data = book(Data=HEADER + BODY.replace("3", "=1+2"))
    return edited(
        data,
        lambda xml: xml.replace(b'r="B3"', b'r="B3"' + kind).replace(
            b"<v />", b"<v>%s</v>" % value
        ),
    )


def test_a_formula_gives_its_saved_value():
    assert read(saved(b"3")) == (GAME, "")


def test_formulas_in_a_column_that_is_passed_over_do_no_harm():
    text = HEADER[:-1] + ",check\n" + BODY.replace("\n", ",=B2\n") + ",,,,,=B4\n,,,,,#N/A"
    assert read(book(Data=text))[0] == GAME


UNSAVED = "the cell holds a formula with no saved value: open"
REFUSED = [
    (book(D=HEADER + BODY + "=A2,=B2,=C2,=D2,=E2"), f"row 4, column A .*{UNSAVED}"),
    (book(D=HEADER[:-1] + ",=G1\n" + BODY), f"row 1, column F: {UNSAVED}"),
    (book(D="=X1,=X2,=X3,=X4,=X5\n" + BODY), f"row 1, column A: {UNSAVED}"),
    (book(D="payoff,gate,dock,=B1\n" + ACROSS), f"column D, row 1 .*{UNSAVED}"),
    (saved(b"0"), f"row 3, column B .*{UNSAVED}"),  # what XlsxWriter saves for any formula
    (saved(b"", b' t="str"'), "row 3, column B .*the payoff is missing"),
    (saved(b"#REF!", b' t="e"'), "row 3, column B .*spreadsheet error '#REF!'"),
    (HEADER + BODY + "#N/A,,,,", "row 4, column A .*spreadsheet error '#N/A'"),
    (HEADER + BODY + "#N/A,#N/A,#N/A,#N/A,#N/A", "row 4, column A .*spreadsheet error"),
    (HEADER + BODY + "North total,8,-1,-10,3\nyard,1,0,0,0", "row 4, .*looks like a summary"),
    (HEADER + "All,8,-1,-10,3\n" + BODY, "row 2, .*looks like a summary"),
    (HEADER + BODY + "Avg,4,-0.5,-5,1.5", "row 4, .*looks like a summary"),
    ("target,value\ngate,1\ndock,2\nTotal,3", "looks like a summary"),
    ("target,value\ngate,-1", "row 2, column B .*0 or more"),
    ("target,value,attacker gain\ngate,1,2", "found no header row"),
    (SHAPES["across"].replace("-6", "x"), r"column C, row 4 \('defender_uncovered'\): 'x' is not"),
    (SHAPES["across"].replace("Ud_c", "Ud_k"), "no column for defender_covered"),
    (SHAPES["long"] + "dock,defender,covered,1", "row 10, .*of 'dock' is given a second time"),
    (SHAPES["long"].replace("dock,defender,covered,1", ""), "has no row for defender_covered"),
    (SHAPES["long"].replace("dock,attacker", "dock,thief"), "row 6: cannot tell which payoff"),
    ("target,player,state,value\ngate,attacker,penalty,3", "penalty of 3 is ambiguous"),
]


@pytest.mark.parametrize(("source", "message"), REFUSED, ids=range(len(REFUSED)))
def test_refusals(source, message):
    with pytest.raises(InputError, match=message):
        read(source)


OTHER = "dock,1,0,-1,0\ngate,2,0,-2,0\n"
BAYESIAN = BayesianSecurityGame(
    [
        AttackerType("thief", "1/4", GAME.targets),
        AttackerType(
            "vandal",
            "3/4",
            [Target(n, Payoff(x, 0), Payoff(-x, 0)) for n, x in (("gate", 2), ("dock", 1))],
        ),
    ],
    1,
)
TYPES = "type,probability\nthief,0.25\nvandal,3/4"


def prefixed(prefix, rows):
    return "".join(f"{prefix},{row}\n" for row in rows.splitlines())


TYPED = "type,prior," + HEADER + prefixed("thief,1/4", BODY) + prefixed("vandal,75%", OTHER)


@pytest.mark.parametrize(
    "source",
    [
        TYPED,
        TYPED.replace("thief,1/4,dock", ",,dock").replace("type", "Attacker type"),
        book(T="type," + HEADER + prefixed("thief", BODY) + prefixed("vandal", OTHER), P=TYPES),
        book(Vandal=HEADER + OTHER, Thief=SHAPES["across"], Types=TYPES),
        "type,probability,target,player,state,payoff\n"
        + prefixed("thief,0.25", LONG)
        + prefixed(
            "vandal,0.75", "gate,a,u,2\n,,c,0\n,d,u,-2\n,,c,0\ndock,a,u,1\n,,c,0\n,d,u,-1\n,,c,0"
        ),
    ],
    ids=range(5),
)
def test_attacker_types(source):
    assert read(source) == (BAYESIAN, "")


ONE_TYPE = "type,probability\nthief,1"


@pytest.mark.parametrize(
    "source",
    [
        "attacker type,probability," + HEADER + prefixed("thief,1", BODY),
        book(T="attacker type," + HEADER + prefixed("thief", BODY), Types=ONE_TYPE),
        book(thief=HEADER + BODY, Types=ONE_TYPE),
        book(Harbour=HEADER + BODY, Risks="scenario,probability,area\nfog,1,harbour\nsun,0,city"),
    ],
    ids=range(4),
)
def test_a_table_with_one_attacker_is_not_bayesian(source):
    game, notes = read(source)
    assert game == GAME
    assert "passed over" in notes


def test_the_targets_may_be_flights():
    assert read(HEADER.replace("target", "Flight") + BODY) == (GAME, "")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (TYPED.replace("75%", "1/2"), "sum to 3/4"),
        (TYPED.replace("75%", "1/2", 1), "row 5, column B .*3/4 here, but 1/2 above"),
        (TYPED.replace("75%", ""), "row 4, column B .*probability of type 'vandal' is missing"),
        (TYPED.replace("75%,dock", "75%,yard"), "'vandal' lacks the target 'dock'"),
        (TYPED.replace("prior", "year"), "'thief' has no probability"),
        (book(thief=HEADER + BODY, Types=TYPES), "'vandal' is listed, but has no targets"),
        (book(thief=HEADER + BODY, vandal=HEADER + OTHER), "if they are attacker types"),
    ],
    ids=range(7),
)
def test_refusals_of_types(source, message):
    with pytest.raises(InputError, match=message):
        read(source)
