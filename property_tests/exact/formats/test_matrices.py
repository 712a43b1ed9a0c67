"""Games in normal form from tables and from Python."""

import numpy as np
import pytest

from exact import FollowerType, InputError, NormalFormGame, game_from_matrices, load_game
from property_tests.workbooks import book, read_with_notes

A, B = [[2, 4, 0], [1, 3, -5]], [[1, 0, 7], [0, 1, 2]]
ROWS, COLUMNS = ["up", "down"], ["left", "mid", "right"]
PAIRS = ',left,mid,right\nup,"2, 1","4, 0","0, 7"\ndown,"1, 0","3, 1","-5, 2"\n'
LEADER = ",left,mid,right\nup,2,4,0\ndown,1,3,-5\n"
FOLLOWER = ",left,mid,right\nup,1,0,7\ndown,0,1,2\n"


def game(rows=ROWS, columns=COLUMNS, leader=A, follower=B):
    return NormalFormGame([FollowerType("k1", 1, leader, follower, columns)], rows)


NAMED = {
    "pairs": PAIRS,
    "brackets": ",left,mid,right\nup,(2, 1),(4,0),( 0 , 7 )\n\ndown,(1, 0),(3, 1),(−5, 2)",
    "no spaces": PAIRS.replace(", ", ","),
    "semicolons": ";left;mid;right\nup;2, 1;4, 0;0, 7\ndown;1, 0;3, 1;-5, 2",
    "decimal commas": "\tleft\tmid\tright\nup\t2,0; 1\t4; 0\t0; 7\ndown\t1; 0\t3; 1,0\t-5; 2",
    "textbook": ",,Player 2\n,,left,mid,right\nPlayer 1,up,2;1,4;0,0;7\n,down,1;0,3;1,-5;2",
    "remarks": PAIRS.replace("right", "right,notes").replace('7"', '7",checked'),
    "corner": "A title\n\nLeader\\Follower" + PAIRS,
    "blocks": f"Follower\n{FOLLOWER}\nLeader\n{LEADER}",
    "blocks by corner": f"Follower{FOLLOWER}Leader{LEADER}",
    "blocks in order": f"{LEADER}\n{FOLLOWER}",
    "side by side": "A,left,mid,right,,B,left,mid,right\nup,2,4,0,,up,1,0,7\n"
    "down,1,3,-5,,down,0,1,2",
    "sheet of pairs": book(Notes="Hello", Game=PAIRS),
    "sheets": book(Follower=FOLLOWER, Scratch="1,2", Leader=LEADER),
    "sheets, and settings": book(Leader=LEADER, Follower=FOLLOWER, Settings="name,value\nyear,1"),
    "sheets, reordered": book(A=LEADER, B=",mid,left,right\ndown,1,0,2\nup,0,1,7"),
    "his rows": book(Defender=LEADER, Attacker=",up,down\nleft,1,0\nmid,0,1\nright,7,2"),
}


@pytest.mark.parametrize("source", NAMED.values(), ids=NAMED)
def test_matrices_with_names(source):
    assert read_with_notes(source)[0] == game()


@pytest.mark.parametrize(
    "source",
    [
        '"2, 1","4, 0","0, 7"\n"1, 0","3, 1","-5, 2"',
        "2,4,0\n1,3,-5\n\n1,0,7\n0,1,2",
        "2 4 0\n1 3 -5\n\n1 0 7\n0 1 2",
        "Leader\n2,4,0\n1,3,-5\nFollower\n1,0,7\n0,1,2",
        f"[{A}, {B}]",
        (np.array(A), np.array(B)),
        {"leader_payoffs": np.array(A), "follower_payoffs": list(np.array(B))},
    ],
    ids=range(7),
)
def test_matrices_without_names(source):
    assert read_with_notes(source)[0] == game(None, None)


def test_strategies_that_sound_like_payoffs():
    source = "Leader,C,D\nC,3,0\nD,5,1\n\nFollower,C,D\nC,3,5\nD,0,1"
    assert read_with_notes(source) == (
        game(["C", "D"], ["C", "D"], [[3, 0], [5, 1]], [[3, 5], [0, 1]]),
        "",
    )


def test_names_that_are_numbers():
    source = book(Leader=",0,1,2\n10,2,4,0\n20,1,3,-5", Follower=",0,1,2\n10,1,0,7\n20,0,1,2")
    found, notes = read_with_notes(source)
    assert found == game(["10", "20"], list("012")) and "is read as 2×3" in notes


def test_a_guess_is_noted_and_a_plain_file_is_not():
    assert read_with_notes(PAIRS)[1] == read_with_notes(NAMED["blocks"])[1] == ""
    assert "as the row player's payoffs" in read_with_notes(NAMED["blocks in order"])[1]
    assert "not as a summary" in read_with_notes(LEADER.replace("right", "min"), zero_sum=True)[1]
    assert "'A title'" in read_with_notes(NAMED["corner"])[1]
    assert "--resources has no effect" in read_with_notes(PAIRS, resources=1)[1]


def test_one_matrix_is_zero_sum_only_when_told():
    expected = game(follower=(-np.array(A)).tolist())
    for source in (LEADER, book(Data=LEADER), LEADER.replace("\nd", "\n\nd")):
        assert read_with_notes(source, zero_sum=True)[0] == expected
        with pytest.raises(InputError, match="--zero-sum-matrix"):
            read_with_notes(source)
    halves, _ = read_with_notes("0,5;1,5\n2,5;3,5", zero_sum=True)
    assert halves == game_from_matrices([["1/2", "3/2"], ["5/2", "7/2"]], zero_sum=True)


def test_a_column_of_a_matrix_may_be_ignored():
    source = LEADER.replace("right", "right,Total").replace(",0\n", ",0,6\n").replace("-5", "-5,-1")
    with pytest.raises(InputError, match="looks like a summary"):
        read_with_notes(source, zero_sum=True)
    found, _ = read_with_notes(source, zero_sum=True, ignore="total")
    assert found == read_with_notes(LEADER, zero_sum=True)[0]


def test_the_column_player_may_lead():
    exchanged = game(COLUMNS, ROWS, np.array(B).T, np.array(A).T)
    assert read_with_notes(PAIRS, leader=2)[0] == exchanged
    assert read_with_notes("Follower\\Leader" + PAIRS, leader="column")[0] == exchanged
    with pytest.raises(InputError, match="expected 1 for the row player"):
        read_with_notes(PAIRS, leader=3)


def test_a_sheet_for_each_type():
    idler = ',wait\ndown,"1, 0"\nup,"5, 0"'
    source = book(Types="type,prior\nrival,1/3\nidler,2/3", Idler=idler, Rival=PAIRS)
    types = [
        FollowerType("rival", "1/3", A, B, COLUMNS),
        FollowerType("idler", "2/3", [[5], [1]], [[0], [0]], ["wait"]),
    ]
    assert read_with_notes(source) == (NormalFormGame(types, ROWS), "")


REFUSED = [
    (PAIRS.replace(',"-5, 2"', ""), "row 3, column D: the payoff is missing"),
    (PAIRS.replace('"2, 1"', ""), "row 2, column B: the payoff is missing"),
    (PAIRS.replace('"3, 1"', "3"), "row 3, column C: expected a pair"),
    (PAIRS.replace("3, 1", "3, 1, 4"), "row 3, column C: expected a pair"),
    (PAIRS + "third,x,y,z", "row 4, column A: the cell touches a matrix"),
    (PAIRS.replace('"2, 1","4, 0","0, 7"', "a,b,c"), "row 1, column B: the cell touches"),
    (PAIRS.replace("mid", "left"), "row 1, column C: the name is repeated"),
    (PAIRS.replace("down", ""), "row 3, column A: the name is missing"),
    (PAIRS.replace("down", "Total"), "looks like a summary"),
    ("Attacker\\Defender" + PAIRS, "may mean that the follower picks the row"),
    (book(A=LEADER.replace("2", ""), B=FOLLOWER), "row 2, column B: the payoff is missing"),
    (NAMED["textbook"].replace("Player 1", "Attacker"), "'Attacker' may mean that the follower"),
    (',l,r\nu,"1,000","2,000"\nd,"3,000","4,500"', "found no header row"),
    ([[(2, 1), (4, 0)], [(1, 0), (3, 1)]], "two matrices or one matrix of pairs"),
    (
        book(**dict.fromkeys(["Attacker", "Defender"], "target,uncovered,covered\ngate,1,1")),
        "looks like the targets of a security game",
    ),
    (PAIRS + "\n" + PAIRS, "expected one matrix, found the matrix at row 2"),
    (book(Leader=LEADER, Follower=FOLLOWER.replace("down", "dwn")), "lacks the row 'down'"),
    (book(Leader=LEADER, Follower="1,0\n0,1"), "has 2 columns, but .* has 3"),
    (book(Leader=LEADER + "=A3,=B3,=C3,=D3", Follower=FOLLOWER), "row 4, column A: .*formula"),
    (book(Leader=LEADER.replace("4", "#N/A"), Follower=FOLLOWER), "row 2, column C: .*#N/A"),
    (book(Types="type,p\nrival,0.5\nidler,0.5", Rival=PAIRS), "'idler' is listed, but has no"),
]


@pytest.mark.parametrize(("source", "message"), REFUSED, ids=range(len(REFUSED)))
def test_refusals(source, message):
    with pytest.raises(InputError, match=message):
        read_with_notes(source)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_arrays_as_nashpy_takes_them():
    assert game_from_matrices(np.matrix(A), B) == game(None, None)
    tenths = game_from_matrices(np.array(A, np.float32) / 10, B, floats="decimal")
    assert str(tenths.types[0].leader_payoffs[1][1]) == "3/10"
    assert load_game(np.array(A), zero_sum=True) == game_from_matrices(A, -np.array(A))


def test_a_list_of_types():
    types = [FollowerType("k1", "1/4", A, B), FollowerType("k2", "3/4", A, A)]
    for leader in (A, [A, A], np.array([A, A])):
        found = game_from_matrices(leader, np.array([B, A]), probabilities=["1/4", "3/4"])
        assert found == NormalFormGame(types)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((A,), {}, "either follower_payoffs or zero_sum"),
        ((A, B), {"zero_sum": True}, "either follower_payoffs or zero_sum"),
        ((A, [[1, 0, 7], [0, 1]]), {}, r"follower_payoffs\[1\]: the row has length 2"),
        ((A, np.array(B).T), {}, "2×3 but follower_payoffs is 3×2"),
        ((A, np.array(B) / 2), {}, r"follower_payoffs\[0\]\[0\]: the float 0.5 is ambiguous"),
        ((A, np.ma.array(B, mask=B)), {}, r"follower_payoffs\[0\]\[0\]: expected a number"),
        (([1, 2], [1, 2]), {}, "expected a row"),
        ((A, [B, B]), {}, "probabilities= must list as many"),
        ((A, [B, B]), {"probabilities": ["1/2", "1/3"]}, "sum to 5/6"),
    ],
)
def test_refusals_of_arrays(arguments, options, message):
    with pytest.raises(InputError, match=message):
        game_from_matrices(*arguments, **options)


def test_a_first_row_that_may_be_the_column_numbers_of_pandas_is_named():
    assert "column numbers" in read_with_notes("0,1\n1,-1\n-1,1", zero_sum=True)[1]
    assert "column numbers" not in read_with_notes("1,-1\n-1,1", zero_sum=True)[1]
