"""`exact-ssg learn` on a matrix game."""

import json
import shlex
import sys
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[2] / "samples"
SIDE = {"leader": ["up", "down"], "actions": ["left", "right"], "leader_payoffs": [[2, 4], [1, 3]]}

# He dies on the query that his argument names.
FOLLOWER = """
import json, sys
from fractions import Fraction
for line in sys.stdin:
    question = json.loads(line)
    if str(question["query"]) in sys.argv[1:]:
        sys.exit("out of coffee")
    assert question["leader"] == ["up", "down"]
    up, down = map(Fraction, question["strategy"])
    print(question["actions"][17 * up <= 23 * down], flush=True)
"""
COMMAND = shlex.join([sys.executable, "-S", "follower.py"])


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("follower.py").write_text(FOLLOWER)
    Path("side.json").write_text(json.dumps(SIDE))
    Path("game.json").write_text(json.dumps(SIDE | {"follower_payoffs": [[17, 0], [0, 23]]}))


def test_a_simulated_follower(run, run_json):
    found = run_json("learn", "game.json", "--exact", "--transcript", "run.json")
    assert (found["value"], found["strategy"]) == ("143/40", ["23/40", "17/40"])
    assert found["queries"] == len(json.loads(Path("run.json").read_text())["queries"])
    assert found["assumptions"] == {"denominator": "23", "favourable_ties": True}
    for game in ("game.json", "side.json"):
        assert run("verify", "run.json", "--game", game).exit_code == 0
    assert run("verify", "run.json", "--game", "figure-1").exit_code == 1
    text = run("learn", "game.json", "--exact", "--ties", "adversarial").stdout
    assert "breaks the tie the other way" in text and "down  17/40" in text


@pytest.mark.parametrize("game", ["side.json", "game.json"])
def test_a_real_follower_is_resumed(run, run_json, game):
    arguments = "learn", game, "--exact", "--denominator", 30, "--transcript", "run.json"
    assert run(*arguments, "--attacker", f"{COMMAND} 6").exit_code == 3
    resumed = run(*arguments, "--attacker", f"{COMMAND} 1 2 3 4 5")
    assert "resuming after 5 answers" in resumed.stderr and "143/40" in resumed.stdout
    assert run("verify", "run.json", "--game", "game.json").exit_code == 0


def test_answers_past_the_bound_fail(run_json):
    arguments = "learn", "side.json", "--exact", "--denominator", 10, "--attacker", COMMAND
    found = run_json(*arguments, exit_code=1)
    assert found["format"] == "exact-ssg/inconsistent/1" and len(found["conflicting_queries"]) == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["game.json"], "give --exact"),
        (["game.json", "--method", "paper"], "--method paper is for security games"),
        (["game.json", "--exact", "--ties", "paper"], "strong or adversarial"),
        (["side.json", "--exact"], "give --attacker"),
        (["side.json", "--exact", "--attacker", "true"], "--denominator"),
        (["side.json", "--exact", "--denominator", 5, "--attacker", "yes up"], "name of an action"),
    ],
)
def test_refusals(run, arguments, message):
    result = run("learn", *arguments)
    assert result.exit_code == 2 and message in result.stderr


@pytest.mark.parametrize("real", [[], ["--denominator", 5, "--attacker", "true"]])
@pytest.mark.parametrize(
    ("name", "reason"),
    [("normal-form", "types"), ("attacker-types", "types"), ("whole-schedules", "whole schedules")],
)
def test_types_and_whole_schedules_are_refused(run, name, reason, real):
    result = run("learn", SAMPLES / f"game-2-{name}.json", "--exact", *real)
    assert result.exit_code == 2 and reason in result.stderr
    assert not list(Path().glob("exact-ssg-transcript-*"))


def test_a_simulated_run_stops_at_its_time_limit_and_resumes(run):
    arguments = "learn", "game.json", "--exact", "--transcript", "run.json"
    stopped = run(*arguments, "--time-limit", "1e-9")
    assert stopped.exit_code == 3 and "the time limit was reached" in stopped.stderr
    assert len(json.loads(Path("run.json").read_text())["queries"]) == 1
    resumed = run(*arguments, "--time-limit", 600)
    assert "143/40" in resumed.stdout and not resumed.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ["game.json", "--seed", 1],
        ["figure-1", "--delta", "0.5"],
        ["side.json", "--denominator", 30, "--attacker", COMMAND, "--ties", "adversarial"],
    ],
)
def test_an_option_that_has_no_effect_is_named(run, arguments):
    result = run("learn", "--exact", *arguments)
    assert result.exit_code == 0 and f"note: {arguments[-2]} was not used" in result.stderr
