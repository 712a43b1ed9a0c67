import json
from pathlib import Path

import pytest

from exact import load_game, save_game
from property_tests.workbooks import HEADER, workbook

FIGURE_1 = load_game("figure-1")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_json_is_printed_by_default(run, run_json):
    assert load_game(run_json("convert", "figure-1")) == FIGURE_1
    assert run("convert", "figure-1").stdout == run("convert", "figure-1", "-", "--json").stdout


def test_csv_goes_through_a_pipe_and_says_what_it_leaves_out(run, run_json):
    result = run("convert", "figure-1", "--to", "csv")
    assert "--resources 1" in result.stderr
    assert load_game(run_json("convert", "-", "--resources", 1, input=result.stdout)) == FIGURE_1


@pytest.mark.parametrize("kind", ["json", "csv", "nfg"])
def test_every_spelling_writes_the_same(kind, run, run_json):
    run("convert", "figure-1", f"a.{kind}")
    run("convert", "figure-1", "--out", "b", "--format", kind)
    assert load_game(run_json("convert", "figure-1", f"c.{kind.upper()}")) == FIGURE_1
    save_game(FIGURE_1, f"d.{kind}")
    printed = run("convert", "figure-1", "--to", kind).stdout
    assert [path.read_text() for path in Path().iterdir()] == [printed] * 4


def test_sheet_and_encoding(run_json):
    rows = [HEADER, ["Ворота", 1, 0, 0, 1]]
    Path("g.xlsx").write_bytes(workbook(A=[HEADER], B=rows))
    Path("g.csv").write_text("\n".join(",".join(map(str, r)) for r in rows), encoding="cp1251")
    for arguments in (("g.xlsx", "--sheet", "B"), ("g.csv", "--encoding", "cp1251")):
        assert load_game(run_json("convert", *arguments, "--resources", 1)).names == ("Ворота",)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["subsets-matter", "kept.csv"], "schedules would be lost"),
        (["kept.csv", "./kept.csv"], "overwrite the input"),
        (["kept.csv", "--encoding", "rot13"], "unknown text encoding"),
        (["kept.csv", "--sheet", "A"], "only a workbook"),
        (["figure-1", "kept.csv", "--to", "json"], "does not match"),
        (["figure-1", "kept.csv", "--out", "b.csv"], "not both"),
        (["figure-1", "--to", "csv", "--json"], "both want standard output"),
        (["figure-1", "g.xls"], "not .xls"),
        (["figure-1", "missing/g.json"], "cannot write"),
    ],
)
def test_a_refusal_changes_no_file(arguments, message, run):
    Path("kept.csv").write_text("precious")
    result = run("convert", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert [path.read_text() for path in Path().iterdir()] == ["precious"]


@pytest.mark.parametrize("example", ["subsets-matter", "commitment-pays", "two-attackers"])
def test_any_game_goes_through_a_workbook(example, run):
    assert run("convert", example, "g.xlsx").output == ""
    assert run("convert", "g.xlsx").output == run("convert", example).output


def test_notes_go_to_standard_error_and_name_the_file(run):
    Path("g.csv").write_text(",".join(HEADER) + ",route,cost\na,1,0,0,1,n,5\nb,1,0,0,1,n,5")
    result = run("convert", "g.csv", "--resources", 1)
    assert json.loads(result.stdout)["resources"][0]["schedules"] == [["a", "b"]]
    assert "note: g.csv: read column F ('route') as schedules" in result.stderr
    assert "note: g.csv: passed over column G ('cost')" in result.stderr
    result = run("convert", "g.csv", "--resources", 1, "--ignore", "route", "--ignore", "cost")
    assert (json.loads(result.stdout)["resources"], result.stderr) == (1, "")


def test_a_zero_sum_matrix_that_the_column_player_leads(run_json):
    game = run_json("convert", "-", "--zero-sum-matrix", "--leader", 2, input="1,2,3\n4,5,6")
    assert game["types"][0]["leader_payoffs"] == [["-1", "-4"], ["-2", "-5"], ["-3", "-6"]]


@pytest.mark.parametrize(("digits", "warns"), [(900, False), (1100, True)])
def test_a_number_too_long_for_cddlib_is_warned_of(digits, warns, run):
    Path("g.csv").write_text(",".join(HEADER) + f"\na,1,0,0,1\nb,{10**digits + 1},0,0,1")
    result = run("regions", "g.csv", "--resources", 1, "--target", "a", "--format", "ine")
    assert result.exit_code == 0 and result.stdout.endswith("end\n")
    assert ("cddlib's reader overflows" in result.stderr) == warns
