"""`exact-ssg audit`, as a user meets it."""

import json
import shlex
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

from checks.audit.games.probes import PROBES
from exact import UndecidedError, load_game, solve

ROOT = Path(__file__).parents[3]
PLANTED = "property_tests.checks.audit.planted"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_pass_writes_nothing(run):
    result = run("audit", "--solver", f"{PLANTED}:correct", "--games", 5)
    assert result.exit_code == 0
    assert result.stdout.endswith("passed: 5 games at tolerance 1e-6: 5 right\n")
    assert not list(Path().iterdir())


@pytest.mark.parametrize("solver", ["mine:solve", "mine.py:solve"])
def test_a_module_in_the_current_folder_whose_prints_leave_the_json_alone(run_json, solver):
    Path("helper.py").write_text("THIRD = 1 / 3")
    Path("mine.py").write_text(
        "from helper import THIRD\nprint('loading')\n"
        "def solve(game):\n    print('solving')\n    return {'coverage': [THIRD, 2 * THIRD]}"
    )
    report = run_json("audit", "figure-1", "--solver", solver, "--strict")
    assert (report["findings"], report["counts"]["right"]) == ([], 1)


def test_the_replay_shows_the_same_finding(run, run_json):
    options = ["--solver", f"{PLANTED}:loose_ties", "--tolerance", "2e-6", "--out", "it's here"]
    options += [f"--skip={name}" for name in PROBES if name != "near-ties"]
    report = run_json("audit", *options, "--games", 12, "--shrink", 40, "--strict", exit_code=1)
    assert [f["kind"] for f in report["findings"]] == ["not-best-response", "ill-conditioned"]
    for finding in report["findings"]:
        assert load_game(finding["file"]) == load_game(finding["game"])
        (again,) = run_json(*shlex.split(finding["replay"])[1:], exit_code=1)["findings"]
        assert (again["message"], again["details"]) == (finding["message"], finding["details"])
    text = run(*shlex.split(report["findings"][0]["replay"])[1:]).stdout
    assert all(
        word in text for word in ("FAILED  not-best-response", "as played", "safe", "replay")
    )


def test_a_command(run_json):
    command = shlex.join([sys.executable, "-S", str(ROOT / "examples" / "origami.py")])
    classic = ["--single-target", "--identical-resources"]
    assert run_json("audit", "--command", command, "--games", 10, *classic, "--time-limit", 60)[
        "passed"
    ]


def test_ill_conditioned_fails_only_a_strict_audit(run, run_json):
    Path("answer.json").write_text('{"coverage": [1, 0], "attacked": "t2", "value": 0}')
    arguments = ["audit", "near-tie", "--answer", "answer.json"]
    lenient, strict = run_json(*arguments), run_json(*arguments, "--strict", exit_code=1)
    assert [(f["kind"], f["failure"]) for f in lenient["findings"]] == [("ill-conditioned", False)]
    assert run(*shlex.split(strict["findings"][0]["replay"])[1:]).exit_code == 1


def test_our_own_solution_is_a_right_answer(run):
    solution = run("solve", "subsets-matter", "--json").stdout
    result = run("audit", "subsets-matter", "--answer", "-", input=solution)
    assert result.exit_code == 0
    assert result.stdout.startswith("subsets-matter: right\n")


def test_a_saved_answer_for_a_large_game(run_json, outside_games):
    game = outside_games / "schedules-40.json"
    coverage = [float(p) for p in solve(load_game(game)).coverage]
    for factor, kinds in ((1, []), (1.001, ["not-implementable"]), (0.999, ["suboptimal"])):
        Path("a.json").write_text(json.dumps({"coverage": [p * factor for p in coverage]}))
        report = run_json("audit", game, "--answer", "a.json", exit_code=len(kinds))
        assert [finding["kind"] for finding in report["findings"]] == kinds


def test_workers_change_nothing_and_the_reports_are_written(run_json):
    arguments = ["audit", "--solver", f"{PLANTED}:sorts_the_targets", "--games", 6, "--shrink", 20]
    alone = run_json(*arguments, "--jobs", 1, exit_code=1)
    files = ["--report", "page.html", "--junit", "junit.xml"]
    assert run_json(*arguments, "--jobs", 3, *files, exit_code=1) == alone
    page = Path("page.html").read_text()
    for number, finding in enumerate(alone["findings"], 1):
        assert f'<a href="#finding-{number}">{finding["kind"]}</a>' in page
        assert f'id="finding-{number}"' in page
    assert len(list(ElementTree.parse("junit.xml").iter("failure"))) >= len(alone["findings"])
    sample = json.loads((ROOT / "property_tests/samples/audit-1.json").read_text())
    assert sample.keys() <= alone.keys()
    assert sample["findings"][0].keys() <= alone["findings"][0].keys()


@pytest.mark.skipif(sys.platform != "linux", reason="the patch reaches only forked workers")
def test_a_truth_out_of_reach_is_undecided_and_never_a_pass(run_json, monkeypatch):
    def give_up(game):
        raise UndecidedError("too hard")

    monkeypatch.setattr("checks.audit.judging.truth.solve", give_up)
    report = run_json("audit", "figure-1", "--solver", f"{PLANTED}:correct", exit_code=3)
    assert (report["passed"], report["findings"]) == (False, [])
    assert report["undecided"] == [{"origin": "figure-1", "reason": "too hard"}]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "exactly one of"),
        ("--solver a:b --command c", "exactly one of"),
        ("--answer a.json", "exactly one GAME"),
        ("figure-1 --answer missing.json", "missing.json: cannot read it"),
        ("figure-1 --answer cut.json", "cut short"),
        ("missing.json --command true", "no such file"),
        ("huge.json --command true", "does not fit a double"),
        ("--command true --games 0", "nothing to audit"),
        ("--command true --tolerance 1", "below 0.1"),
        ("--command true --payoffs 1 -1", "is empty"),
        ("--command true --ties strong", "for --learner"),
        ("--command true --model bayesian --whole-schedules", "is for security games"),
        ("--command true --types 2", "needs --model"),
        ("two-attackers --command true --model normal-form", "needs --model bayesian"),
        ("commitment-pays --command true --whole-schedules", "no targets or schedules"),
        ("--learner a:b --whole-schedules", "runs whole schedules"),
        ("figure-1 --learner a:b --matrices", "in normal form"),
    ],
)
def test_usage_errors(run, arguments, message):
    Path("cut.json").write_text('{"coverage": [0.5,')
    payoff = {"uncovered": "1e400", "covered": "1e400"}
    targets = [{"attacker": payoff, "defender": payoff}]
    Path("huge.json").write_text(json.dumps({"targets": targets, "resources": 1}))
    result = run("audit", *arguments.split())
    assert (result.exit_code, message in result.stderr) == (2, True), result.output


def test_a_null_value_is_noted_since_it_may_be_a_nan(run_json):
    Path("a.json").write_text('{"coverage": ["1/3", "2/3"], "value": null}')
    for subject in (["--answer", "a.json"], ["--command", "cat a.json"]):
        arguments = ["audit", "figure-1", *subject, "--shrink", 0]
        (finding,) = run_json(*arguments)["findings"]
        assert (finding["kind"], finding["failure"]) == ("not-finite", False)
        assert not run_json(*arguments, "--strict", exit_code=1)["passed"]


def test_resources_without_a_game_is_refused_rather_than_ignored(run):
    result = run("audit", "--solver", f"{PLANTED}:correct", "--resources", 2)
    assert result.exit_code == 2
    assert "--max-resources" in result.stderr


def test_the_safe_coverage_is_printed_in_full_and_its_value_rounded_down(run):
    Path("a.json").write_text('{"coverage": ["1/3", "2/3"], "value": 1}')
    options = ["--answer", "a.json", "--tolerance", "1e-12", "--report", "a.html"]
    text = run("audit", "figure-1", *options).stdout
    assert "(0.333333333333333, 0.666666666666666) earns at least -0.333333334 " in text
    page = Path("a.html").read_text()
    assert "(0.333333333333333, 0.666666666666666) earns at least −0.333333334 " in page
    assert "wrong-value: the value is said to be 1" in page
