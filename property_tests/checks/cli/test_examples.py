import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from checks import examples
from exact import load_game
from exact.examples import DESCRIPTIONS, example_paths

SOLVERS = sorted((Path(__file__).parents[3] / "examples").glob("*.py"))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_example_is_listed_with_one_line(run, run_json):
    listed, lines = run_json("examples"), run("examples").stdout.splitlines()
    assert [game["name"] for game in listed["games"]] == list(example_paths())
    assert [solver["name"] for solver in listed["solvers"]] == [path.stem for path in SOLVERS]
    assert DESCRIPTIONS.keys() == example_paths().keys()
    for entry in listed["games"] + listed["solvers"]:
        assert entry["description"].endswith("."), entry
        assert [entry["name"], entry["description"]] in [line.split(None, 1) for line in lines]


def test_a_new_solver_is_found_and_never_run(tmp_path, monkeypatch, run_json):
    Path("example_solvers").mkdir()
    Path("example_solvers/new.py").write_text('"""A new one.\n\nMore."""\nraise SystemExit(7)')
    monkeypatch.setattr(examples, "_PACKAGE", tmp_path)
    solvers = run_json("examples")["solvers"]
    assert solvers == [{"name": "new", "kind": "solver", "description": "A new one."}]


@pytest.mark.parametrize("path", SOLVERS, ids=lambda path: path.stem)
def test_a_copy_stands_alone_and_says_how_to_audit_it(path, run_json):
    written = run_json("examples", path.stem, "mine.py")
    assert any(c.startswith("exact-ssg audit") and "mine.py" in c for c in written["commands"])
    text = Path("mine.py").read_text("utf-8")
    assert text.replace("mine.py", f"examples/{path.name}") == path.read_text("utf-8")
    assert "from examples" not in text and "import examples" not in text


def test_the_suggested_command_audits_the_copy(run, run_json):
    title, command, *_ = run("examples", "origami").stdout.splitlines()
    assert title == "wrote origami.py. Try:"
    assert run_json(*shlex.split(command)[1:], "--games", 2, "--jobs", 1)["passed"]


@pytest.mark.parametrize("name", ["figure-1", "Figure_1", "figure-1.json"])
def test_a_game_is_copied_or_printed(name, run, run_json):
    assert json.loads(run("examples", name, "-").stdout) == json.loads(
        run_json("examples", name, "--out", "-")["text"]
    )
    assert not list(Path().iterdir())
    Path("folder").mkdir()
    assert load_game(run_json("examples", name, "folder")["file"]) == load_game("figure-1")


@pytest.mark.parametrize("name", ["origami.py", 'a """ \\N.py'])
def test_a_file_is_replaced_only_when_asked(name, run):
    Path(name).write_text("mine")
    result = run("examples", "examples/origami.py", "--out", name)
    assert (result.exit_code, Path(name).read_text()) == (2, "mine")
    assert "--force" in result.stderr
    assert run("examples", "origami", name, "--force").exit_code == 0
    assert "solve" in compile(Path(name).read_bytes(), name, "exec").co_names


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["orgami"], "did you mean origami?"),
        (["../../etc"], "`exact-ssg examples` lists all"),
        (["figure-1", "game.csv"], "`exact-ssg convert` writes other formats"),
        (["origami", "missing/a.py"], "no such folder"),
        (["origami", "a.py", "--out", "b.py"], "not both"),
        (["--out", "a.py"], "need the NAME"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(arguments, message, run):
    result = run("examples", *arguments)
    assert (result.exit_code, list(Path().iterdir())) == (2, [])
    assert message in result.stderr


def test_a_users_modules_of_our_names_do_not_break_the_command():
    for name in ("checks.py", "exact.py", "examples.py"):
        Path(name).write_text("raise SystemExit('the wrong module')")
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    script = "exact-ssg examples figure-1 && exact-ssg solve figure-1.json --method vertices"
    result = subprocess.run(script, shell=True, env=environment, capture_output=True, text=True)
    assert result.returncode == 0 and "-1/3" in result.stdout, result.stderr


def test_a_path_from_a_clone_leads_to_the_command(run):
    result = run("audit", "--solver", "examples/origami.py:solve")
    assert result.exit_code == 2 and "`exact-ssg examples origami` writes" in result.stderr
