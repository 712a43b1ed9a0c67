import json
import random
import signal
import time
from contextlib import suppress
from fractions import Fraction
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pytest

from checks.cli import solve as solve_command
from exact import (
    FollowerType,
    Game,
    NormalFormGame,
    deadline,
    generate,
    load_game,
    save_game,
    solve,
)
from exact.solvers import vertices
from property_tests.solver_games import random_targets, scheduled_game


def saved(game, folder):
    save_game(game, folder / "game.json")
    return folder / "game.json"


@pytest.mark.parametrize("method", ["auto", "vertices"])
def test_solve_and_verify(run, run_json, tmp_path, method):
    certificate = tmp_path / "optimum.json"
    found = run_json("solve", "figure-1", "--method", method, "--certificate", certificate)
    assert (found["value"], found["attacker_value"], found["attacked"]) == ("-1/3", "1/3", "t1")
    assert (found["coverage"], found["method"]) == (["1/3", "2/3"], method)
    assert sorted((d["probability"], d["covered"]) for d in found["strategy"]) == [
        ("1/3", ["t1"]),
        ("2/3", ["t2"]),
    ]
    assert run("verify", certificate, "--game", "figure-1").exit_code == 0
    assert run("verify", certificate, "--game", "near-tie").exit_code == 1


def test_the_output_is_still_the_sample(run_json):
    sample = Path(__file__).parents[2] / "samples" / "solution-1.json"
    assert run_json("solve", "figure-1") == json.loads(sample.read_text()) | {"responses": ["t1"]}


def test_a_strategy_is_listed_until_that_grows_too_long(run, run_json, tmp_path):
    listed = run_json("solve", saved(Game(random_targets(300, random.Random(0)), 30), tmp_path))
    assert sum(Fraction(d["probability"]) for d in listed["strategy"]) == 1
    assert "comb" not in listed
    path = saved(Game(random_targets(2000, random.Random(0)), 300), tmp_path)
    compact = run_json("solve", path)
    assert compact["strategy"] is None
    assert sum(map(Fraction, compact["comb"][0]["lengths"])) == 300
    assert len(run("solve", path).stdout.splitlines()) < 100


def test_a_time_out_is_undecided_with_bounds(run, run_json, tmp_path, monkeypatch):
    path = saved(scheduled_game(25, resources=3, schedules=10, widths=(2, 4)), tmp_path)
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=count().__next__))
    options = ("--time-limit", 30, "--certificate", tmp_path / "optimum.json")
    found = run_json("solve", path, *options, exit_code=3)
    assert found["status"] == "undecided"
    assert Fraction(found["lower"]) <= solve(load_game(path)).value <= Fraction(found["upper"])
    result = run("solve", path, *options)
    assert (result.exit_code, result.stdout) == (3, "")
    assert "proved to lie between" in result.stderr
    assert not (tmp_path / "optimum.json").exists()


def test_progress_goes_to_standard_error(run, monkeypatch):
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=count().__next__))
    monkeypatch.setattr("checks.cli.status._SECONDS_BETWEEN_LOG_LINES", 0)
    result = run("solve", "subsets-matter", "--json")
    assert json.loads(result.stdout)["value"] == "29/3"
    assert "≤ value ≤" in result.stderr


def test_enumeration_never_hangs(run, tmp_path, monkeypatch):
    monkeypatch.setattr(vertices, "region_optimum", lambda *args: time.sleep(60))
    result = run("solve", "figure-1", "--method", "vertices", "--time-limit", "0.001")
    assert result.exit_code == 3
    assert "--method auto" in result.stderr
    monkeypatch.setattr(solve_command, "_SECONDS_FOR_VERTICES", 0.001)
    assert run("solve", "figure-1", "--method", "vertices").exit_code == 3


def test_enumeration_refuses_a_large_game(run, tmp_path):
    path = saved(Game(random_targets(40, random.Random(0)), 5), tmp_path)
    result = run("solve", path, "--method", "vertices")
    assert result.exit_code == 3
    assert "too many" in result.stderr


def test_a_bad_destination_loses_nothing(run, tmp_path):
    path = saved(load_game("figure-1"), tmp_path)
    for destination, cause in ((path, "overwrite the input"), (tmp_path / "no" / "c", "no such")):
        result = run("solve", path, "--certificate", destination)
        assert result.exit_code == 2
        assert cause in result.stderr
    assert load_game(path) == load_game("figure-1")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("commitment-pays", {"value": "7/2", "responses": ["right"], "strategy": ["1/2", "1/2"]}),
        ("two-attackers", {"responses": ["shop", "yard"], "coverage": ["11/21", "8/21", "2/21"]}),
    ],
)
def test_the_other_models_are_solved_and_verified(run, run_json, tmp_path, name, expected):
    certificate = tmp_path / "optimum.json"
    found = run_json("solve", name, "--certificate", certificate)
    assert {key: found[key] for key in expected} == expected
    for game in ("commitment-pays", "two-attackers", "figure-1"):
        assert run("verify", certificate, "--game", game).exit_code == (game != name)
    refused = run("solve", name, "--method", "vertices")
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "--method vertices needs a security game with one attacker" in refused.stderr


def test_the_output_for_types_is_still_the_sample(run_json):
    sample = Path(__file__).parents[2] / "samples" / "commitment-1.json"
    assert run_json("solve", "two-attackers") == json.loads(sample.read_text())


def test_a_time_out_gives_the_best_strategy_so_far(run, run_json, tmp_path, monkeypatch):
    path = saved(generate(model="bayesian", types=4, rows=4, columns=4, family="plain"), tmp_path)
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=count().__next__))
    found = run_json("solve", path, "--time-limit", 10, exit_code=3)
    assert found["best"]["value"] == found["lower"]
    assert sum(map(Fraction, found["best"]["strategy"])) == 1
    result = run("solve", path, "--time-limit", 10, "--certificate", tmp_path / "optimum.json")
    assert result.exit_code == 3
    assert "not proved optimal" in result.stdout
    assert not (tmp_path / "optimum.json").exists()


def test_a_long_value_is_short_in_text_and_whole_in_json(run, run_json, tmp_path):
    value = Fraction(2**600, 3**378)
    path = saved(NormalFormGame([FollowerType("k", 1, [[value]], [[1 / value]])]), tmp_path)
    lines = run("solve", path).stdout.splitlines()
    assert lines[0].startswith(f"value  {float(value):.6g}  (exactly 414951…")
    assert max(map(len, lines)) < 80
    assert Fraction(run_json("solve", path)["value"]) == value


@pytest.mark.parametrize(
    ("step", "bounds"),
    [
        ("checks.cli.game_options.read_game", (None, None)),
        ("exact.solvers.minimax.Minimax.optimum", ("-1", "0")),
        ("exact.solution.certificate_document", ("-1/3", "-1/3")),
    ],
)
def test_the_limit_holds_in_steps_that_never_look_at_the_clock(
    run_json, tmp_path, monkeypatch, step, bounds
):
    def ring_now(*args, **options):
        assert 0 < signal.getitimer(signal.ITIMER_REAL)[0] < 106
        with suppress(Exception):
            signal.raise_signal(signal.SIGALRM)

    monkeypatch.setattr(step, ring_now)
    options = ("--time-limit", 100, "--certificate", tmp_path / "optimum.json")
    found = run_json("solve", "figure-1", *options, exit_code=3)
    assert "time limit" in found["reason"]
    assert (found.get("lower"), found.get("upper")) == bounds
    assert not list(tmp_path.iterdir())
