"""Where cddlib's tools, lrs or pygambit are installed, they read the exports."""

import io
import shutil
import subprocess
from fractions import Fraction
from urllib.parse import unquote

import pytest

from exact import FollowerType, Game, NormalFormGame, Payoff, Target, load_game, region
from exact.formats.cdd import ext_text, ine_text
from exact.formats.nfg.writing import nfg_text

NAMES = ['a"b', "c\\", "Zürich 東", " d  e ", "f, g", "%20"]
AWKWARD = Game([Target(n, Payoff(i, "-1/3"), Payoff(-i, "1e400")) for i, n in enumerate(NAMES)], 2)
REGIONS = [
    ("figure-1", None, None),
    ("figure-1", 1, "t2"),
    ("subsets-matter", None, "t1"),
    ("exact-tie", None, "t2"),
    ("never-attacked", None, "t2"),
]


def rows_of(text):
    lines = text.rpartition("begin")[2].partition("end")[0].strip().splitlines()
    return {tuple(map(Fraction, line.split())) for line in lines[1:] if line[0] != "*"}


def test_cdd_files():
    triangle = region(load_game("figure-1"))
    assert ine_text(triangle).startswith("P\nH-representation\nbegin\n 3 3 rational\n")
    assert rows_of(ine_text(triangle)) == {(0, 1, 0), (0, 0, 1), (1, -1, -1)}
    assert ext_text(triangle).startswith("P\nV-representation\nbegin\n 3 3 rational\n")
    assert rows_of(ext_text(triangle)) == {(1, 0, 0), (1, 1, 0), (1, 0, 1)}


@pytest.mark.parametrize("program", ["scdd_gmp", "lrs"])
@pytest.mark.parametrize(("example", "k", "target"), REGIONS)
def test_other_programs_find_the_same_vertices(program, example, k, target, tmp_path):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    found = region(load_game(example), k=k, target=target)
    (tmp_path / "region.ine").write_text(ine_text(found))
    arguments = [program, "region.ine", *(["region.ext"] if program == "lrs" else [])]
    subprocess.run(arguments, cwd=tmp_path, check=True, capture_output=True, timeout=60)
    answer = (tmp_path / "region.ext").read_text()
    theirs = set() if "No feasible solution" in answer else rows_of(answer)
    assert theirs == rows_of(ext_text(found))


def test_nfg_file():
    assert nfg_text(load_game("figure-1")).splitlines() == [
        'NFG 1 R "Security game" { "Defender" "Attacker" }',
        '{ { "{}" "{t1}" "{t2}" }',
        '{ "t1" "t2" } }',
        '""',
        *("{", '{ "" -1/2, 1/2 }', '{ "" 0, 0 }', '{ "" -1, 1 }', '{ "" 0, 0 }', "}"),
        "1 2 1",
        "3 3 4",
    ]


def test_nfg_labels_are_plain_ascii_and_lose_nothing():
    labels = nfg_text(AWKWARD).splitlines()[2].split('"')[1::2]
    assert list(map(unquote, labels)) == NAMES
    for label in labels:
        assert label.isascii() and "\\" not in label and label == " ".join(label.split())


def test_gambit_reads_a_matrix_game():
    gambit = pytest.importorskip("pygambit")
    entry = FollowerType(
        "é", 1, [[1, "1/3", 0], [4, 5, 6]], [[-1, 2, 0], [0, "1e30", 7]], NAMES[:3]
    )
    table = gambit.read_nfg(io.BytesIO(nfg_text(NormalFormGame([entry])).encode()))
    found = [tuple(tuple(map(Fraction, row)) for row in matrix) for matrix in table.to_arrays()]
    assert found == [entry.leader_payoffs, entry.follower_payoffs]


def test_gambit_reads_every_payoff():
    gambit = pytest.importorskip("pygambit")
    table = gambit.read_nfg(io.BytesIO(nfg_text(AWKWARD).encode()))
    if hasattr(table, "get_strategies"):  # from Gambit 17
        covers, attacks = map(table.get_strategies, table.players)
    else:
        covers, attacks = ([s.label for s in player.strategies] for player in table.players)
    defender, attacker = table.to_arrays()
    assert len(covers) == 1 + 6 + 15
    for row, cover in enumerate(covers):
        for column, attack in enumerate(attacks):
            target, coverage = AWKWARD[unquote(attack)], attack in cover[1:-1].split(", ")
            assert Fraction(defender[row, column]) == target.defender.at(coverage)
            assert Fraction(attacker[row, column]) == target.attacker.at(coverage)
