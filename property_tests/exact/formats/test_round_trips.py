"""What is written is read back as the same game, or else is refused."""

import io
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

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
)
from exact.formats.saving import game_bytes
from property_tests.workbooks import read_with_notes

AWKWARD = [
    *("=1+1", "'=1", "@x", "-5", "007", "1", "1.0", "0", "1/2", "2, 1", "x", "TRUE", "#N/A", "#a"),
    *("Total", "All", "none", "-", "any target", "a", "A", " a", "a ", "a, b", "a; A", "[a]"),
    *("target", "value", "type", "schedule", "resource", "count", "probability", "route 1"),
    *("Leader", "Follower", "attacker", "covered", "DC", "Ra", "Pa", "Rd", "Pd", "a\\b"),
    *("_x0041_", "_x005F_", "\uffff", "<&>", "東", "%20", "Targets", "Types"),
]
names = st.sampled_from(AWKWARD)
numbers = st.sampled_from([0, 1, 2, "1.234", "1/3", "1e-20", 10**15, 10**40, "0.1234567890123456"])
amounts = numbers.map(Fraction)
payoffs = amounts | amounts.map(lambda x: -x)


def distinct(most, least=1):
    return st.lists(names, min_size=least, max_size=most, unique=True)


@st.composite
def priors(draw):
    types = draw(distinct(3))
    weights = [1, *(draw(st.integers(0, 3)) for _ in types[1:])]
    return {name: Fraction(w, sum(weights)) for name, w in zip(types, weights, strict=True)}


@st.composite
def security_games(draw):
    labels = draw(distinct(4))

    def targets():
        drawn = [(name, draw(amounts), draw(amounts)) for name in labels]
        return [Target(name, Payoff(x, -y), Payoff(-x, y)) for name, x, y in drawn]

    schedules = st.lists(st.lists(st.sampled_from(labels), unique=True), max_size=3)
    resources = []
    for name in draw(distinct(3, least=0)):
        listed = draw(schedules | st.just([[label] for label in labels]))
        subsets = not listed or draw(st.booleans())
        resources.append(Resource(name, listed, draw(st.integers(0, 2)), subsets))
    if draw(st.booleans()):
        return Game(targets(), draw(st.sampled_from([resources, 2])))
    types = [AttackerType(name, p, targets()) for name, p in draw(priors()).items()]
    return BayesianSecurityGame(types, resources)


@st.composite
def matrix_games(draw, types=None):
    rows, followers = draw(distinct(3)), []
    for name, chance in (types or draw(priors())).items():
        columns = draw(distinct(4))
        matrices = [[[draw(payoffs) for _ in columns] for _ in rows] for _ in range(2)]
        followers.append(FollowerType(name, chance, *matrices, columns))
    return NormalFormGame(followers, rows)


@pytest.mark.parametrize("games", [security_games(), matrix_games()], ids=["security", "matrix"])
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_a_workbook_holds_any_game_and_no_formula(games, data):
    game = data.draw(games)
    content = game_bytes(game, "xlsx")
    assert read_with_notes(content) == (game, "")
    cells = [c for sheet in load_workbook(io.BytesIO(content)) for row in sheet for c in row]
    assert {cell.data_type for cell in cells} <= {"s", "n", "b"}


@given(matrix_games({"k1": 1}))
def test_one_matrix_in_nfg_and_csv(game):
    assert read_with_notes(game_bytes(game, "nfg")) == (game, "")
    if not {"2, 1", " a", "a "} & {*game.leader, *game.types[0].actions}:
        assert read_with_notes(game_bytes(game, "csv")) == (game, "")


TARGETS = [Target("a", Payoff(1, 0), Payoff(-1, 0)), Target("b", Payoff("1/3", 0), Payoff(0, 0))]
TYPED = BayesianSecurityGame([AttackerType(name, "1/2", TARGETS) for name in "xy"], 1)


def test_names_that_look_like_a_header():
    entry = FollowerType("type", 1, [[1] * 5], [[2] * 5], ["probability", "Ra", "Pa", "Rd", "Pd"])
    for kind in ("xlsx", "csv"):
        (found,) = read_with_notes(game_bytes(NormalFormGame([entry]), kind))[0].types
        assert (found.actions, found.follower_payoffs) == (entry.actions, entry.follower_payoffs)


def test_a_workbook_of_ours_may_be_given_schedules():
    workbook = load_workbook(io.BytesIO(game_bytes(Game(TARGETS, 2), "xlsx")))
    for row, text in enumerate(["route", "north", "north"], 1):
        workbook["Targets"].cell(row, 6, text)
    workbook.save(buffer := io.BytesIO())
    game, notes = read_with_notes(buffer.getvalue())
    assert game.resources == (Resource("resource", [["a", "b"]], 2),) and "as schedules" in notes


def test_attacker_types_in_csv():
    assert read_with_notes(game_bytes(TYPED, "csv"), resources=1) == (TYPED, "")


@pytest.mark.parametrize(
    ("game", "kind", "message"),
    [
        (TYPED, "nfg", "several types"),
        (
            NormalFormGame([FollowerType(n, "1/2", [[1]], [[1]]) for n in "xy"]),
            "csv",
            "several types",
        ),
        (NormalFormGame([FollowerType("x", 1, [[1]], [[1]], ["2, 1"])]), "csv", "for payoffs"),
        (Game(TARGETS, [Resource("r", [["a"], ["b"]], subsets=False)]), "csv", "would be lost"),
        (NormalFormGame([FollowerType("x", 1, [[10**40_000]], [[1]])]), "xlsx", "32,767 digits"),
        (Game(TARGETS, 1).defender_side, "json", "expected a game"),
    ],
    ids=range(6),
)
def test_a_format_that_cannot_hold_a_game_refuses_it(game, kind, message):
    with pytest.raises(InputError, match=message):
        game_bytes(game, kind)
