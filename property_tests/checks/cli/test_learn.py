"""`exact-ssg learn`, with a simulated attacker and with one in another process."""

import json
import re
import shlex
import sys
from fractions import Fraction
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[2] / "samples"

# Figure 1's attacker. He logs each question, and dies on the one that his argument names.
ATTACKER = """
import json, sys
from fractions import Fraction
for line in sys.stdin:
    question = json.loads(line)
    if str(question["query"]) in sys.argv[1:]:
        sys.exit("out of coffee")
    with open("asked.log", "a") as log:
        print(question["coverage"], file=log)
    assert sum(Fraction(d["probability"]) for d in question["strategy"]) == 1
    first, second = map(Fraction, question["coverage"])
    print(question["targets"][(1 - first) / 2 < 1 - second], flush=True)
"""


@pytest.fixture
def attacker(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "attacker.py").write_text(ATTACKER)
    (tmp_path / "side.csv").write_text(
        "target,defender_uncovered,defender_covered\ngate,-0.5,0\nthe dock,-1,0\n"
    )
    return shlex.join([sys.executable, "-S", "attacker.py"])


def real(command, *options):
    return "learn", "side.csv", "--resources", 1, "--attacker", command, *options


def test_the_default_is_frugal_and_off_the_tie(run, run_json, tmp_path):
    found = run_json("learn", "figure-1", "--ties", "adversarial", "--transcript", tmp_path / "t")
    assert (found["format"], found["method"]) == ("exact-ssg/learned/1", "frugal")
    assert 0 < Fraction(-1, 3) - Fraction(found["value"]) <= Fraction(1, 10**6)
    assert found["queries"] < 30
    assert "only best response" in run("verify", tmp_path / "t", "--game", "figure-1").stdout
    assert run("verify", tmp_path / "t", "--game", "near-tie").exit_code == 1
    assert "read from the game" in run("learn", "figure-1").stdout


def test_exact_says_what_the_tie_really_earns(run, run_json):
    arguments = "learn", "subsets-matter", "--exact", "--ties", "adversarial"
    found, solved = run_json(*arguments), run_json("solve", "subsets-matter")
    assert all(found[key] == solved[key] for key in ("value", "coverage", "attacked"))
    assert Fraction(found["earned"]) < Fraction(found["value"])
    assert "breaks the tie the other way" in run(*arguments).stdout


def test_a_long_run_reports_progress_to_a_log(run, monkeypatch):
    assert run("learn", "figure-1").stderr == ""
    monkeypatch.setattr("checks.cli.status._SECONDS_BETWEEN_LOG_LINES", 0)
    result = run("learn", "figure-1", "--json")
    queries = json.loads(result.stdout)["queries"]
    assert f" s: {queries} queries so far; within " in result.stderr.splitlines()[-1]
    gaps = [float(gap) for gap in re.findall(r"within (\S+) of the optimum", result.stderr)]
    assert gaps[0] > 0.1
    assert gaps[-1] <= 1e-6


def test_the_papers_method(run_json):
    found = run_json("learn", "figure-1", "--method", "paper", "--epsilon", "1e-3")
    assert (found["method"], found["delta"]) == ("paper", "1/20")
    assert 0 <= Fraction(-1, 3) - Fraction(found["value"]) <= Fraction(1, 1000)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("figure-1 --budget 5", "budget of 5"),
        ("figure-1 --time-limit 1e-9", "time limit"),
        ("figure-1 --method paper --budget 50", "budget of 50"),
        ("exact-tie --method paper", "premise"),
        ("exact-tie --ties adversarial", "only on a tie"),
        ("lemma-9-witness --slope-ratio 2", "factor 7"),
    ],
)
def test_undecided_runs_return_no_strategy(run_json, arguments, reason):
    found = run_json("learn", *arguments.split(), exit_code=3)
    assert reason in found["reason"]
    assert "coverage" not in found


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("figure-1 --epsilon 0", "not above 0"),
        ("figure-1 --delta 2", "--delta"),
        ("figure-1 --exact --epsilon 1", "--exact takes no"),
        ("figure-1 --exact --method paper", "--exact goes with"),
        ("figure-1 --slope-ratio 0.5", "1 or more"),
        ("figure-1 --width 2", "at most 1"),
        ("figure-1 --denominator 2.5", "not a whole number"),
        ("figure-1 --denominator 2 --width 0.1", "replaces"),
        ("figure-1 --exact --attacker cat", "needs --denominator"),
        ("figure-1 --transcript nowhere/run.json", "cannot write"),
        ("figure-1 --transcript side.csv", "side.csv"),
        ("side.csv --resources 1", "--attacker"),
    ],
)
def test_bad_usage(run, attacker, arguments, message):
    result = run("learn", *arguments.split())
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_crashed_attacker_is_resumed_without_asking_again(run, run_json, attacker, tmp_path):
    crashed = run(*real(f"{attacker} 9", "--transcript", "run.json"))
    assert crashed.exit_code == 3
    assert "query 9: the attacker failed: it ended with exit status 1: out of" in crashed.stderr
    assert len(json.loads((tmp_path / "run.json").read_text())["queries"]) == 8
    assert "no result" in run("verify", "run.json").output
    found = run_json(*real(attacker, "--transcript", "run.json"))
    asked = (tmp_path / "asked.log").read_text().splitlines()
    assert len(set(asked)) == len(asked) == found["queries"]
    assert run_json(*real("exit 1", "--transcript", "run.json")) == found
    assert run("verify", "run.json").exit_code == 0


def test_answers_are_saved_even_if_no_file_is_named(run, run_json, attacker):
    found = run_json(*real(attacker, "--exact", "--denominator", 2))
    assert (found["value"], found["coverage"]) == ("-1/3", ["1/3", "2/3"])
    assert run("verify", found["transcript"]).exit_code == 0


def test_the_papers_method_asks_a_real_attacker(run_json, attacker, tmp_path):
    run_json(*real(attacker, "--method", "paper", "--denominator", 2, "--budget", 9), exit_code=3)
    assert len((tmp_path / "asked.log").read_text().splitlines()) == 9


@pytest.mark.parametrize(
    ("command", "code", "message"),
    [
        ("sleep 60", 3, "no answer within 0.3 s"),
        ("no-such-attacker", 3, "exit status 127"),
        ("read x; echo moat", 2, "query 1: the attacker answered 'moat'"),
        (r"read x; printf '\377\033[2J\n'", 2, "not the name of a target"),
        (r"read x; printf 'gate\ngate\n'", 2, "more than one line"),
        (r"read x; echo gate; read x; printf 'gate\ngate\n'", 2, "start a new transcript"),
        (" ", 2, "command is empty"),
    ],
)
def test_a_failing_command_gets_one_message(run, attacker, command, code, message):
    result = run(*real(command, "--time-limit", "0.3" if "sleep" in command else "60"))
    assert (result.exit_code, result.stdout) == (code, "")
    assert message in result.stderr
    assert "\033" not in result.stderr


@pytest.mark.parametrize("answer", [r'"\\u0067ate"', r" gate \r"])
def test_a_name_may_be_quoted_or_padded(run_json, attacker, answer):
    assert run_json(*real(rf"while read x; do printf '{answer}\n'; done"))["attacked"] == "gate"


def test_inconsistent_answers_fail_and_name_the_queries(run_json, attacker, tmp_path):
    run_json(*real(attacker, "--transcript", "run.json", "--budget", 3), exit_code=3)
    document = json.loads((tmp_path / "run.json").read_text())
    document["queries"].append({"coverage": ["1/2", "0"], "attacked": "gate"})
    (tmp_path / "run.json").write_text(json.dumps(document))
    found = run_json(*real(attacker, "--transcript", "run.json"), exit_code=1)
    assert found["status"] == "failed"
    assert 4 in found["conflicting_queries"]


FIRST_AT_TIES = """
import json, sys
from fractions import Fraction
LINES = [[Fraction(t["attacker"][key]) for key in ("uncovered", "covered")]
         for t in json.load(open("game.json"))["targets"]]
for line in sys.stdin:
    question = json.loads(line)
    gains = [u + (c - u) * Fraction(x) for (u, c), x in zip(LINES, question["coverage"])]
    print(question["targets"][gains.index(max(gains))], flush=True)
"""


def test_an_optimum_on_a_lost_tie_is_warned_of_and_rejected(run, run_json, attacker, tmp_path):
    (tmp_path / "attacker.py").write_text(FIRST_AT_TIES)
    run("convert", "exact-tie", "game.json")
    arguments = "learn", "exact-tie", "--attacker", attacker, "--transcript", "run.json"
    result, optimum = run(*arguments, "--ties", "strong"), run_json("solve", "exact-tie")
    assert "a better target might be reachable only on a tie" in result.stderr
    assert "unless a better target" in result.stdout
    assert "--ties was not used" in result.stderr
    found = run_json(*arguments)
    assert (round(Fraction(found["value"])), optimum["value"]) == (-9, "0")
    assert found["possible_ties"] == [optimum["attacked"]]
    assert run("verify", "run.json").exit_code == 0
    checked = run("verify", "run.json", "--game", "exact-tie")
    assert checked.exit_code == 1
    assert "attacked only on a tie" in checked.output


def test_favourable_ties_need_a_fixed_order_and_both_commands_say_so(run, tmp_path):
    learned = run("learn", "exact-tie", "--exact", "--transcript", tmp_path / "run.json")
    assert "in a fixed order" in learned.stdout
    assert "in a fixed order" in run("verify", tmp_path / "run.json").stdout


@pytest.mark.parametrize("options", [[], ["--method", "paper"], ["--attacker", "cat"]])
@pytest.mark.parametrize(
    ("sample", "reason"), [("attacker-types", "types"), ("whole-schedules", "whole schedules")]
)
def test_a_game_outside_the_model_is_refused(run, attacker, sample, reason, options, tmp_path):
    result = run("learn", SAMPLES / f"game-2-{sample}.json", *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert reason in result.stderr
    assert not list(tmp_path.glob("*.json"))
