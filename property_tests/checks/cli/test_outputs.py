"""No output replaces an input or another output, and no failed write costs a verdict."""

import json
import os
import subprocess
import sys
from itertools import permutations
from pathlib import Path
from xml.etree import ElementTree

import click
import pytest

from checks.cli import campaign_options, cli, main
from checks.cli.paths import is_output
from checks.cli.subcommand import Subcommand
from exact import files, load_game, save_game

COMMANDS = {name: cli.get_command(None, name) for name in cli.list_commands(None)}
FILE_OUTPUTS = {
    name: [p for p in command.params if is_output(p) and getattr(p.type, "file_okay", True)]
    for name, command in COMMANDS.items()
}
WRONG_ANSWER = ["audit", "game.json", "--answer", "answer.json", "--shrink", "0", "--jobs", "1"]
REFUTED = ["certify", "lemma-9-witness", "--claim", "lemma-9", "--strict", "--jobs", "1"]
# For each command, a quick run and its exit code.
RUNS = {
    "solve": (["solve", "game.json"], 0),
    "regions": (["regions", "game.json"], 0),
    "certify": (REFUTED, 1),
    "verify": (["verify", "bad.json"], 1),
    "learn": (["learn", "game.json", "--exact"], 0),
    "audit": (WRONG_ANSWER, 1),
    "examples": (["examples"], 0),
    "generate": (["generate"], 0),
    "convert": (["convert", "game.json"], 0),
}


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_game(load_game("figure-1"), "game.json")
    Path("answer.json").write_text('{"coverage": [0, 0]}')
    Path("bad.json").write_text('{"format": "exact-ssg/solution-certificate/1"}')


def given(output, path):
    return [output.opts[0], path] if isinstance(output, click.Option) else [path]


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def assert_refused(run, arguments, message):
    before = contents()
    result = run(*arguments)
    assert (result.exit_code, result.stdout, contents()) == (2, "", before)
    assert message in result.stderr and len(result.stderr.splitlines()) == 1


def other_name(kind, path):
    Path("folder").mkdir()
    Path("here").symlink_to(".")
    Path("symbolic").symlink_to(path)
    if kind == "hard":
        os.link(path, "hard")
    spellings = {"same": path, "dots": f"folder/../{path}", "linked folder": f"here/{path}"}
    return spellings.get(kind, kind)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_new_command_or_flag_is_covered(name):
    assert isinstance(COMMANDS[name], Subcommand) and name in RUNS
    for parameter in COMMANDS[name].params:
        assert not isinstance(parameter.type, click.File), "click.File truncates before any check"
        if (getattr(parameter, "help", "") or "").startswith(("Write", "Save", "Draw")):
            assert is_output(parameter) or parameter.is_flag, f"{parameter.name} needs click.Path"


@pytest.mark.parametrize("kind", ["same", "dots", "linked folder", "symbolic", "hard"])
@pytest.mark.parametrize(
    ("name", "output"),
    [
        pytest.param(name, output, id=f"{name} {output.name}")
        for name, outputs in FILE_OUTPUTS.items()
        for output in outputs
        if name not in ("generate", "examples")  # they read no file
    ],
)
def test_no_output_replaces_the_game(name, output, kind, run):
    arguments = [name, "game.json", *given(output, other_name(kind, "game.json"))]
    assert_refused(run, arguments, "would overwrite the input game.json")


@pytest.mark.parametrize(
    ("arguments", "path"),
    [
        (["audit", "figure-1", "--answer", "my data", "--junit"], "my data"),
        (["audit", "--solver", "mine.py:solve", "--report"], "mine.py"),
        (["audit", "--learner", "mine:learn", "--report"], "mine.py"),
        (["audit", "--solver", "mine:solve", "--junit"], "imported.py"),
        (["audit", "--command", "./solver|cat", "--junit"], "solver"),
        (["audit", "--command", "sh -c \"solver --table='my data'\"", "--junit"], "my data"),
        (["audit", "--command", "cd folder && solver -ftable", "--junit"], "folder/table"),
        (["learn", "figure-1", "--attacker", "sh attacker", "--transcript"], "attacker"),
    ],
)
def test_no_output_replaces_another_input(arguments, path, run):
    Path("folder").mkdir()
    Path(path).write_text("mine")
    assert_refused(run, [*arguments, path], "would overwrite")


@pytest.mark.parametrize("kind", ["same", "dots", "linked folder", "symbolic"])
@pytest.mark.parametrize("name", ["certify", "audit"])
def test_two_outputs_never_share_a_file(name, kind, run):
    alias = other_name(kind, "new")
    for first, second in permutations(FILE_OUTPUTS[name], 2):
        assert_refused(run, [name, *given(first, "new"), *given(second, alias)], "both name")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--out", "a", "--junit", "a"], "names a folder that the results go to"),
        (["--out", "a", "--junit", "a/journal/x.jsonl"], "one of the results in a"),
        (["--out", "a", "--report", "a/game-00001-0123abcd.json"], "one of the results in a"),
        (["--junit", "exact-ssg-findings/counterexamples/x"], "one of the results"),
        (["--report", "a", "--junit", "a/b"], "lies inside"),
    ],
)
def test_no_output_replaces_a_result_of_the_run(options, message, run):
    assert_refused(run, ["certify", *options], message)


def test_an_edited_finding_is_not_replaced_by_its_replay(run, run_json):
    saved = Path(run_json(*REFUTED, exit_code=1)["counterexamples"][0]["file"])
    edited = saved.read_text() + "\n\n"
    saved.write_text(edited)
    assert run(*REFUTED).exit_code == 1
    assert saved.read_text() == edited and len(list(saved.parent.iterdir())) == 2


@pytest.fixture
def run_main(monkeypatch):
    """Run the whole program in this process, with standard output in the file `stdout`."""

    def invoke(arguments, stdout, stdin=os.devnull):
        with (
            monkeypatch.context() as patch,
            open(stdin) as reading,  # noqa: PTH123
            open(stdout, "w") as output,  # noqa: PTH123
            Path("errors").open("w") as errors,
            pytest.raises(SystemExit) as stop,
        ):
            for name, value in {"stdin": reading, "stdout": output, "stderr": errors}.items():
                patch.setattr(sys, name, value)
            patch.setattr(sys, "argv", ["exact-ssg", *arguments])
            main()
        return stop.value.code, Path("errors").read_text()

    return invoke


def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    return writing


def test_a_redirected_stream_counts_as_a_file(run_main):
    code, errors = run_main(["solve", "-", "--certificate", "game.json"], os.devnull, "game.json")
    assert code == 2 and "would overwrite the file on standard input" in errors
    code, errors = run_main(["solve", "game.json", "--certificate", "out"], "out")
    assert code == 2 and "and standard output both name one file" in errors


@pytest.mark.parametrize("name", RUNS)
def test_a_closed_pipe_changes_nothing(name, run_main):
    arguments, expected = RUNS[name]
    junit = ["--junit", "r.xml"] * (name in ("certify", "audit"))
    code, errors = run_main([*arguments, *junit], closed_pipe())
    assert code == expected and "error" not in errors
    assert not junit or ElementTree.parse("r.xml").find(".//failure") is not None


needs_full_disk = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


@needs_full_disk
@pytest.mark.parametrize("name", RUNS)
def test_what_a_full_disk_loses_goes_to_standard_error(name, run_main):
    arguments, verdict = RUNS[name]
    code, errors = run_main([*arguments, "--json"], "/dev/full")
    assert code == (verdict or 2)
    lost, _, cause = errors.partition("error: cannot write standard output: ")
    assert json.loads(lost[lost.index("{") :])["format"] and cause == "No space left on device\n"


@needs_full_disk
@pytest.mark.parametrize("program", [["checks.cli", "verify"], ["checks.verifier"]])
def test_a_real_process_keeps_its_exit_code(program):
    command = [sys.executable, "-m", *program, "bad.json"]
    for stdout, said in [(closed_pipe(), ""), (os.open("/dev/full", os.O_WRONLY), "rejected")]:
        result = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True)
        os.close(stdout)
        assert result.returncode == 1 and said in result.stderr
        assert "Error" not in result.stderr


@pytest.mark.parametrize(
    ("name", "flag"),
    [
        *[("solve", "--certificate"), ("regions", "--plot"), ("learn", "--transcript")],
        *[("certify", "--junit"), ("certify", "--out"), ("audit", "--junit"), ("audit", "--out")],
    ],
)
def test_a_file_that_cannot_be_saved_does_not_cost_the_verdict(name, flag, run, monkeypatch):
    def disk_full(path, data):
        if b'"result": null' not in data:  # the disk fills after a learner's last query
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(files, "_replace", disk_full)
    arguments, verdict = RUNS[name]
    result = run(*arguments, flag, "saved.svg", "--json")
    assert result.exit_code == (verdict or 2), result.stderr
    assert json.loads(result.stdout)["format"] != "exact-ssg/undecided/1"
    assert "error: cannot write saved.svg" in result.stderr and not Path("saved.svg").is_file()


def test_a_fault_in_one_report_costs_neither_the_other_nor_the_verdict(run, monkeypatch):
    monkeypatch.delenv("EXACT_SSG_TRACEBACK")
    monkeypatch.setattr(campaign_options, "junit_xml", lambda document: 1 / 0)
    monkeypatch.setattr("checks.cli.audit.audit_page", lambda document: "page")
    result = run(*WRONG_ANSWER, "--junit", "r.xml", "--report", "r.html")
    assert (result.exit_code, Path("r.html").read_text()) == (1, "page")
    assert "FAILED" in result.stdout and "r.xml: internal error (Zero" in result.stderr


@pytest.mark.parametrize("name", ["certify", "audit"])
def test_a_read_only_working_folder_does_not_cost_the_verdict(name, run_unprivileged):
    Path().chmod(0o555)
    result = run_unprivileged(*RUNS[name][0], "--json")
    Path().chmod(0o755)
    assert (result.returncode, json.loads(result.stdout)["format"]) == (1, f"exact-ssg/{name}/1")
    assert "the findings are not saved; name another folder with --out" in result.stderr


def test_a_name_that_may_be_a_slip_is_pointed_out(run):
    assert_refused(run, ["certify", "--junit", ""], "--junit needs the name of a file")
    assert "- names a file" in run("solve", "game.json", "--certificate", "-").stderr


def test_a_closed_input_is_bad_input():
    command = ["sh", "-c", '"$0" -m checks.cli verify - <&-', sys.executable]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 2 and "unreadable" in result.stdout
