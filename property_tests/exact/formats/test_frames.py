"""pandas Series and data frames are matched by their labels, never by position."""

import io
from fractions import Fraction

import pytest

from exact import InputError, game_from_arrays, game_from_matrices, load_game, solve
from property_tests.workbooks import book, read_with_notes

pd = pytest.importorskip("pandas")

TEXT = """target,attacker_uncovered,attacker_covered,defender_uncovered,defender_covered
gate,4,0,-4,0
dock,1,0,-1,0
"""
GAME = load_game(io.StringIO(TEXT), resources=1)
FLAT = pd.read_csv(io.StringIO(TEXT))
FRAME = FLAT.set_index("target")


def build(frame=FRAME, **changes):
    return game_from_arrays(**{c: frame[c] for c in FRAME.columns} | changes, resources=1)


def test_series_are_aligned_and_name_the_targets():
    game = build(defender_uncovered=FRAME["defender_uncovered"].sort_index())
    assert game == GAME and solve(game).value == Fraction(-4, 5)


def test_row_numbers_align_but_name_nothing():
    game = build(FLAT, defender_uncovered=FLAT["defender_uncovered"][::-1])
    assert game.names == ("t1", "t2") and game["t1"].defender.uncovered == -4
    assert build(FLAT, names=FLAT["target"][::-1]) == GAME


def test_names_that_are_the_index_in_another_order():
    game = build(names=["dock", "gate"])
    assert game.targets == GAME.targets[::-1]


def test_a_float32_keeps_its_digits():
    tenths = (FRAME / 10).astype("float32")
    for game in (build(tenths, floats="decimal"), load_game(tenths, resources=1, floats="decimal")):
        assert game["dock"].attacker.uncovered == Fraction(1, 10)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"defender_covered": pd.Series({"gate": 0, "yard": 0})},
            "'dock' is in the index of attacker_",
        ),
        ({"defender_covered": pd.Series({"gate": 0, "dock": 0, "x": 0})}, "'x' is in the index of"),
        ({"defender_covered": pd.Series([0, 0])}, "but not in the index of defender_covered"),
        ({"defender_covered": pd.Series([0, 0], ["gate", "gate"])}, "has 'gate' twice"),
        ({"defender_covered": pd.Series([None, 0], FRAME.index)}, r"\['gate'\]: nan is not"),
        (
            {"attacker_covered": FRAME["attacker_covered"][::-1], "defender_covered": [1, 0]},
            "defender_covered has no index",
        ),
    ],
    ids=range(6),
)
def test_series_that_cannot_be_matched(changes, message):
    with pytest.raises(InputError, match=message):
        build(**changes)


NESTED = FRAME.set_axis(
    pd.MultiIndex.from_tuples([tuple(c.split("_")) for c in FRAME.columns]), axis=1
)
FRAMES = {
    "name column": FLAT,
    "filtered": FLAT.set_axis([7, 3]),
    "index": FRAME,
    "unnamed index": FRAME.rename_axis(None),
    "index of any name": FRAME.rename_axis("Ziel"),
    "nullable": FLAT.convert_dtypes(),
    "text": FLAT.astype(str),
    "two levels": NESTED,
    "two levels, name column": NESTED.reset_index(),
    "transposed": FRAME.T,
    "transposed, two levels": NESTED.T,
    "melted": FLAT.melt("target"),
    "stacked": NESTED.stack([0, 1]).rename("payoff"),
    "no header": pd.read_csv(io.StringIO(TEXT), header=None),
}


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_a_frame_is_a_table(frame):
    assert read_with_notes(frame, resources=1) == (GAME, "")


@pytest.mark.parametrize("name", ["name column", "index", "two levels", "transposed, two levels"])
def test_what_pandas_saves(name):
    buffer = io.BytesIO()
    FRAMES[name].to_excel(buffer)
    for source in (buffer.getvalue(), FRAMES[name].to_csv()):
        assert read_with_notes(source, resources=1)[0] == GAME


def test_schedules_in_frames():
    sheets = book(Targets=TEXT, Routes="route,gate,dock\nnorth,1,1\nsouth,,1")
    for source in (
        FRAME.assign(routes=[["north"], ["north", "south"]]),
        FRAME.assign(route_1=[True, True], route_2=[float("nan"), 1.0]),
        pd.read_excel(io.BytesIO(sheets), sheet_name=None),
    ):
        game, _ = read_with_notes(source, resources=1)
        assert game.resources[0].schedules == (("gate", "dock"), ("dock",))


def test_a_series_is_a_list_of_values():
    game, notes = read_with_notes(pd.Series({"gate": 4, "dock": 1}), resources=1)
    assert game == GAME and "zero-sum" in notes


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (FRAME.astype("Int64").replace(1, pd.NA), "index 'dock', column 0 .*payoff is missing"),
        (FRAME / 3, "index 'gate', column 0 .*the float .* is ambiguous"),
        (pd.concat([FRAME, FRAME]), "duplicate target name 'gate'"),
        (pd.concat([FRAME, FRAME], axis=1), "both mean attacker_uncovered"),
        (pd.DataFrame(), "found no header"),
    ],
    ids=range(5),
)
def test_refusals_of_frames(frame, message):
    with pytest.raises(InputError, match=message):
        load_game(frame, resources=1)


def test_matrices_are_aligned_by_their_labels():
    a = pd.DataFrame([[2, 4], [1, 3]], ["up", "down"], ["left", "right"])
    b = pd.DataFrame([[5, 6], [7, 8]], a.index, a.columns)
    game = game_from_matrices(a, b.iloc[::-1, ::-1])
    assert (game.leader, game.types[0].actions) == (("up", "down"), ("left", "right"))
    assert game.types[0].follower_payoffs == ((5, 6), (7, 8))
    assert load_game({"Leader": a, "Follower": b}) == game
    assert load_game(a, zero_sum=True) == game_from_matrices(a, -a)
    with pytest.raises(InputError, match=r"'up' is in .* but not in the rows of follower_payoffs"):
        game_from_matrices(a, b.T)


@pytest.mark.parametrize(
    "labels", [{"index": [5, 6]}, {"columns": [5, 6]}, {"columns": ["5", "6"]}]
)
def test_labels_that_are_numbers_are_no_payoffs(labels):
    frame = pd.DataFrame([[2, 4], [1, 3]], **labels)
    assert read_with_notes(frame, zero_sum=True)[0] == game_from_matrices(frame, -frame)


def test_row_numbers_that_concat_repeats():
    assert build(pd.concat([FLAT, FLAT])).names == ("t1", "t2", "t3", "t4")
