import subprocess
import sys
import time
from pathlib import Path

import pytest

from checks.cli import regions
from exact import InputError, load_game, region


def test_figure_1s_restricted_region(run_json):
    found = run_json("regions", "figure-1", "--k", 1, "--target", "t1")
    assert found["gamma"] == "1/96"
    assert ["16/51", "67/102"] in found["vertices"]


@pytest.mark.parametrize(
    ("name", "heading", "row"),
    [("ine", "H-representation", " 1 -1 -1"), ("ext", "V-representation", " 1 0 1")],
)
def test_cdd_formats_are_the_whole_output(run, name, heading, row):
    lines = run("regions", "figure-1", "--format", name).stdout.splitlines()
    assert (lines[1], lines[-1]) == (heading, "end")
    assert row in lines


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_a_plot_is_written_in_the_format_of_its_name_and_repeatably(
    run_json, tmp_path, name, start
):
    import matplotlib.figure  # noqa: F401  so that each worker need not

    pictures = []
    for _ in range(2):
        assert run_json("regions", "figure-1", "--plot", tmp_path / name)["dimension"] == 2
        pictures.append((tmp_path / name).read_bytes())
    assert pictures[0].startswith(start)
    assert pictures[0] == pictures[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["figure-1", "--plot", "a.gif"], "must end in .png, .svg or .pdf"),
        (["lemma-1-witness", "--plot", "a.png"], "up to three targets, and this game has 9"),
        (["figure-1", "--plot", "missing/a.svg"], "cannot write"),
        (["figure-1", "--format", "ine", "--json"], "give one"),
        (["figure-1", "--target", "t9"], "unknown target 't9'"),
        (["figure-1", "--time-limit", "nan"], "neither a number of seconds above 0 nor 'none'"),
    ],
)
def test_bad_requests_are_refused(run, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    result = run("regions", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert not list(tmp_path.iterdir())


def test_the_time_limit_is_undecided(run_json, monkeypatch):
    monkeypatch.setattr(regions, "region", lambda *_, **__: time.sleep(600))
    found = run_json("regions", "figure-1", "--time-limit", 0.1, exit_code=3)
    assert found["reason"] == "the time limit of 0.1 s was reached"


def test_matplotlib_is_loaded_only_to_draw():
    script = "import sys, checks.cli.regions; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("normal-form", "normal form"),
        ("attacker-types", "types"),
        ("whole-schedules", "whole schedules"),
    ],
)
def test_games_outside_the_papers_model_are_refused(run, name, reason):
    path = Path(__file__).parents[2] / "samples" / f"game-2-{name}.json"
    result = run("regions", path)
    assert result.exit_code == 2 and reason in result.stderr
    with pytest.raises(InputError, match=reason):
        region(load_game(path))
