"""Whatever a solver does, the audit survives it and says what happened."""

import functools
import os
import shlex
import sys
import threading
import time
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from checks.audit import Restrictions, assert_correct, audit, audit_answer
from exact import InputError, load_game, solve
from property_tests.checks.audit import planted

RIGHT = '{"coverage": [0.3333333333333333, 0.6666666666666666]}'
ECHO = f"echo {shlex.quote(RIGHT)}"
FIRST = load_game("figure-1").names[0]


def on_figure_1(solver=None, **options):
    return audit(solver, games=["figure-1"], **{"shrink": 0} | options)


def only_finding(result):
    (finding,) = result.findings
    return finding


def defined_in_this_module(game):
    return planted.correct(game)


class Callable:
    def __call__(self, game):
        return {"coverage": np.array([1 / 3, 2 / 3], np.float32), "value": np.float64(-1 / 3)}


@pytest.mark.parametrize(
    "solver",
    [
        defined_in_this_module,
        lambda game: {"coverage": (Fraction(1, 3), Fraction(2, 3) - Fraction(1, 10**5000))},
        functools.partial(lambda scale, game: {"coverage": [1 / scale, 2 / scale]}, 3),
        Callable(),
        lambda game: solve(load_game(game, floats="binary")),
    ],
)
def test_any_callable_and_any_usual_answer_will_do(solver):
    assert on_figure_1(solver).document["counts"]["right"] == 1


def test_the_solver_gets_floats_and_a_list_of_resources():
    def solver(game):
        payoffs = [
            x for t in game["targets"] for p in ("attacker", "defender") for x in t[p].values()
        ]
        assert {type(x) for x in payoffs} == {float}
        assert [list(r) for r in game["resources"]] == [["name", "count", "schedules"]]
        return {"coverage": [1 / 3, 2 / 3]}

    assert on_figure_1(solver).passed


def test_truth_is_for_the_doubles_that_the_solver_saw():
    """As written, t2 misses the tie by 1e-30. As doubles it ties, and the value is 0."""
    targets = [
        {"attacker": {"uncovered": 2, "covered": 1}, "defender": {"uncovered": -10, "covered": -9}},
        {
            "attacker": {"uncovered": "0." + "9" * 30, "covered": 0},
            "defender": {"uncovered": 0, "covered": 1},
        },
    ]
    game = {"targets": targets, "resources": 1}
    result = audit(planted.correct, games=[game], strict=True)
    assert result.passed
    assert (result.document["answers"][0]["details"]["optimum"], solve(load_game(game)).value) == (
        "0",
        -9,
    )


@pytest.mark.parametrize(
    ("solver", "kind", "message"),
    [
        (lambda game: 1 / 0, "crash", "ZeroDivisionError: division by zero"),
        (lambda game: sys.exit(4), "crash", "SystemExit: 4"),
        (lambda game: os._exit(0), "crash", "exit status 0"),
        (lambda game: os.kill(os.getpid(), 9), "crash", "signal SIGKILL"),
        (lambda game: input(), "crash", "EOFError"),
        (lambda game: time.sleep(60), "timeout", "no answer within 1 s"),
        (lambda game: None, "malformed", "expected an object with `coverage`"),
        (lambda game: {"coverage": object()}, "malformed", "<object>"),
        (lambda game: {"coverage": [np.nan, 0]}, "not-finite", "NaN"),
    ],
)
def test_a_function_that_misbehaves(solver, kind, message):
    finding = only_finding(on_figure_1(solver, time_limit=1 if kind == "timeout" else 60))
    assert (finding.kind, finding.failure) == (kind, True)
    assert message in finding.message


def test_what_a_function_prints_is_no_fault_even_in_a_strict_audit(capfd):
    def chatty(game):
        print('{"answer": {"coverage": [9, 9]}}')
        os.write(1, b"\xff" * 200_000)
        os.write(2, b"log\n" * 50_000)
        return {"coverage": [1 / 3, 2 / 3]}

    result = on_figure_1(chatty, strict=True)
    assert (result.passed, result.findings) == (True, ())
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("command", "kinds", "message"),
    [
        (f"echo log >&2; {ECHO}", [], ""),
        (f"sleep 60 & {ECHO}", [], ""),
        (f"echo 'Solver v1 {{ok}}'; {ECHO}; echo done", ["noise"], "Solver v1 {ok} done"),
        ("echo log; echo '{\"coverage\": [1, 1]}'", ["not-implementable", "noise"], "≤ 1"),
        ("true", ["malformed"], "found nothing"),
        ("echo '{\"coverage\": [nan, 0]}'", ["malformed"], "it printed: {"),
        ("echo '{\"coverage\": [1e999, 0]}'", ["not-finite"], "Infinity"),
        ("yes", ["malformed"], "longer than"),
        (f"{ECHO}; echo oops >&2; exit 3", ["crash"], "exit status 3: oops"),
        ("kill -TERM $$", ["crash"], "signal SIGTERM"),
    ],
)
def test_commands(command, kinds, message):
    result = on_figure_1(command=command, time_limit=30)
    assert [finding.kind for finding in result.findings] == kinds
    assert result.passed == (not kinds)
    assert not kinds or message in result.findings[0].message


def test_a_hanging_command_is_killed_with_its_children_and_stops_the_audit_early(tmp_path):
    pids = tmp_path / "pids"
    command = f"exec >&- 2>&-; sleep 60 & echo $! >> {shlex.quote(str(pids))}; wait"
    result = audit(command=command, time_limit=0.2, shrink=0)
    assert {finding.kind for finding in result.findings} == {"timeout"}
    assert (result.games, "after 3 time-outs" in result.document["stopped"]) == (3, True)
    for pid in pids.read_text().split():
        with pytest.raises(ProcessLookupError):
            os.kill(int(pid), 0)


@pytest.mark.parametrize(
    ("subject", "message"),
    [
        ({"solver": "no_such_module:solve"}, "No module named 'no_such_module'"),
        ({"solver": "no_such_file.py:solve"}, "No such file"),
        ({"solver": "json:nothing"}, "has no attribute 'nothing'"),
        ({"solver": "math:pi"}, "pi is not a function"),
        ({"solver": "json"}, "expected MODULE:FUNCTION"),
        ({"solver": 3}, "expected a function"),
        ({"solver": functools.partial(print, threading.Lock())}, "cannot be sent"),
        ({"command": "no-such-program"}, "not found"),
        ({"command": f"{shlex.quote(sys.executable)} no_such_script.py"}, "no_such_script.py"),
        ({"command": "echo 'unclosed"}, "cannot read the command"),
        ({"command": " "}, "empty"),
        ({}, "either a solver or a command"),
    ],
)
def test_a_solver_that_cannot_start_is_a_usage_error(subject, message):
    with pytest.raises(InputError, match=message):
        audit(**subject)


def test_a_fault_that_needs_earlier_games_is_reported_as_such():
    calls = []

    def tiring(game):
        calls.append(game)
        return planted.correct(game) | ({"value": 1e9} if len(calls) > 2 else {})

    finding = only_finding(audit(tiring, games=5, shrink=10))
    assert (finding.kind, finding.count) == ("wrong-value", 3)
    assert "keeps state" in finding.notes[0]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ({"coverage": [0.5]}, "1 entries for 2 targets"),
        ({"coverage": [True, 0]}, "expected a number"),
        ({"coverage": [None, 0]}, "expected a number"),
        ({"coverage": {FIRST: 1}}, "is missing"),
        ({"coverage": [0, 0], "attacked": 0}, "expected a target's name"),
        ({"coverage": [0, 0], "value": "high"}, "not a number"),
        ({"coverage": [0, 0], "strategy": [0.5, 0.5]}, "strategy entry 1"),
        ({"coverage": [0, 0], "strategy": [{"probability": 1}]}, "needs `covered`"),
        ({"x": [0, 0]}, "its keys are x"),
    ],
)
def test_malformed_answers(answer, message):
    finding = only_finding(audit_answer("figure-1", answer))
    assert finding.kind == "malformed"
    assert message in finding.message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_saved_answers_as_other_programs_write_them(tmp_path, encoding):
    first, second = load_game("figure-1").names
    text = f'{{"Coverage": {{"{second}": "2/3", "{first}": 3.333333E-1}},\r\n"Value ": [-0.5]}}'
    Path(file := tmp_path / "answer.json").write_text(text, encoding)
    assert only_finding(audit_answer("figure-1", file)).message.startswith(
        "the value is said to be -0.5, but the coverage earns -0.33333"
    )


def test_the_one_line_check():
    assert_correct(planted.correct, games=5)
    with pytest.raises(AssertionError, match="suboptimal") as failure:
        assert_correct(
            planted.sorts_the_targets, games=5, shrink=10, restrictions=Restrictions(targets=(2, 3))
        )
    replay = str(failure.value).rpartition("replay: ")[2]
    assert eval(replay, {"audit": audit, "solver": planted.sorts_the_targets}).failures
    with pytest.raises(TypeError, match="belongs in restrictions"):
        assert_correct(planted.correct, zero_sum=True)
