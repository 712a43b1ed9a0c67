"""Our use of HiGHS leaves the caller's own alone."""

import gc
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import highspy
import pytest

import exact
from exact import solve
from exact.deadline import Deadline, OutOfTimeError
from exact.lp.highs import FloatProgram
from property_tests.solver_games import scheduled_game


def callers_model(threads):
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("presolve", "off")
    model.setOptionValue("threads", threads)
    model.addRow(0, 7.5, 0, [], [])
    for j, weight in enumerate([2, 3, 4]):
        model.addCol(-weight - 1, 0, 1, 1, [0], [weight])
        model.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    return model


def runs(model):
    return model.run() == highspy.HighsStatus.kOk and model.getObjectiveValue() == -9


@pytest.fixture
def solve_with_highs(monkeypatch):
    verdicts, run = [], FloatProgram.solve
    monkeypatch.setattr(FloatProgram, "solve", lambda *a: verdicts.append(run(*a)) or verdicts[-1])
    game = scheduled_game(60, resources=5, schedules=16, widths=(3, 5))

    def solve_once():
        verdicts.clear()
        solve(game)
        assert verdicts and all(verdicts)

    return solve_once


def in_a_new_thread(steps):
    """It has no scheduler yet, like a new process."""
    with ThreadPoolExecutor(1) as thread:
        thread.submit(steps).result()


@pytest.mark.parametrize("threads", [1, 4])
@pytest.mark.parametrize("ours_first", [True, False])
def test_either_order_of_calls(solve_with_highs, threads, ours_first):
    def steps():
        if ours_first:
            solve_with_highs()
        assert runs(callers_model(threads))
        solve_with_highs()
        assert not runs(callers_model(2)), "the caller's scheduler was reset"
        assert runs(callers_model(threads))

    in_a_new_thread(steps)


@pytest.mark.parametrize("threads", [1, 4])
def test_solving_inside_the_callers_run(solve_with_highs, threads):
    model, calls = callers_model(threads), []
    model.cbMipImprovingSolution.subscribe(lambda _: calls.append(solve_with_highs()))
    in_a_new_thread(lambda: calls.append(runs(model)))
    assert len(calls) > 1 and calls[-1]


def test_no_thread_is_left_behind(solve_with_highs):
    solve_with_highs()
    gc.collect()
    ours = [thread for thread in threading.enumerate() if thread.name.startswith("highs")]
    for thread in ours:
        thread.join(10)
    assert not any(thread.is_alive() for thread in ours)


def test_a_deadline_stops_it():
    with pytest.raises(OutOfTimeError):
        FloatProgram([1.0]).solve(Deadline(1e-9))


def test_only_one_module_imports_highspy():
    root = Path(exact.__file__).parents[1]
    sources = [*root.glob("exact/**/*.py"), *root.glob("checks/**/*.py")]
    users = [path for path in sources if "import highspy" in path.read_text(encoding="utf-8")]
    assert users == [root / "exact/lp/highs.py"]
