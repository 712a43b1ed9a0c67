import os
import subprocess
import sys
import time
import tracemalloc
from fractions import Fraction
from pathlib import Path

import psutil
import pytest

from checks.campaign import Settings, TaskResult, run_campaign
from checks.processes.worker import call_with_limit
from exact import InputError, UndecidedError
from property_tests.campaign_work import Script, is_gone, wait_until, whole

ROOT = Path(__file__).parents[3]
OFFSPRING = 3 if sys.platform == "linux" else 1


def results(work, count, **settings):
    return list(run_campaign(work, count, identity={}, settings=Settings(**settings)))


@pytest.mark.parametrize("jobs", [1, 2, 5])
def test_results_are_in_order_and_workers_are_long_lived(tmp_path, jobs):
    script = Script(tmp_path)
    assert results(script, 40, jobs=jobs) == [TaskResult(i, whole(i)) for i in range(40)]
    assert len(script.workers()) == jobs
    assert os.getpid() not in script.workers()
    assert all(map(is_gone, script.workers()))


def test_no_tasks_start_no_workers(tmp_path):
    assert results(Script(tmp_path), 0, jobs=3) == []


def test_a_slow_task_does_not_idle_the_other_worker(tmp_path):
    found = results(Script(tmp_path, {0: "outlast_ten"}), 12, jobs=2)
    assert found == [TaskResult(i, whole(i)) for i in range(12)]


@pytest.mark.parametrize(
    ("fault", "failure", "starts"),
    [
        ("die", "the worker ended with signal SIGKILL (3 attempts)", 3),
        ("leave", "the worker ended with exit status 7 (3 attempts)", 3),
        ("call_exit", "internal error (RuntimeError: SystemExit: 4)", 1),
        ("raise_bug", "internal error (KeyError: 'planted')", 1),
        ("raise_undecided", "too many vertices", 1),
    ],
)
def test_a_failure_keeps_its_records_and_spares_other_tasks(tmp_path, fault, failure, starts):
    script = Script(tmp_path, {1: fault})
    assert results(script, 3) == [
        TaskResult(0, whole(0)),
        TaskResult(1, [{"index": 1}], failure),
        TaskResult(2, whole(2)),
    ]
    assert script.starts().count(1) == starts


@pytest.mark.parametrize("fault", ["die_once", "kill_supervisor_once"])
def test_a_killed_worker_costs_nothing(tmp_path, fault):
    script = Script(tmp_path, {1: fault})
    assert results(script, 3) == [TaskResult(i, whole(i)) for i in range(3)]
    assert script.starts() == [0, 1, 1, 2]
    wait_until(lambda: all(map(is_gone, script.workers())))


def test_bad_input_stops_the_campaign_and_its_workers(tmp_path):
    script = Script(tmp_path, {0: "hang", 1: "raise_input"})
    with pytest.raises(InputError, match=r"^no such solver$"):
        results(script, 9, jobs=2)
    assert all(map(is_gone, script.workers()))


def test_the_time_limit_kills_the_worker_and_all_it_started(tmp_path):
    script = Script(tmp_path, {0: "hang_with_offspring"})
    campaign = run_campaign(script, 2, identity={}, settings=Settings(time_limit=2))
    assert next(campaign) == TaskResult(
        0, [{"index": 0}], "the time limit of 2 s was reached", True
    )
    assert len(script.offspring()) == OFFSPRING
    assert all(map(is_gone, script.offspring()))
    assert list(campaign) == [TaskResult(1, whole(1))]


def test_a_task_that_never_stops_yielding_times_out():
    def endless(index):
        while True:
            yield {}

    (result,) = results(endless, 1, time_limit=0.2)
    assert result.timed_out


def test_a_slow_reader_does_not_use_up_a_tasks_time():
    """The second task's record is larger than the channel, so its worker has to wait for us."""

    def bulky(index):
        yield {"text": "x" * 2_000_000 * index}

    campaign = run_campaign(bulky, 2, identity={}, settings=Settings(time_limit=2))
    next(campaign)
    time.sleep(2.2)
    assert next(campaign) == TaskResult(1, [{"text": "x" * 2_000_000}])


def test_closing_the_campaign_kills_its_workers(tmp_path):
    script = Script(tmp_path, {1: "hang_with_offspring"})
    campaign = run_campaign(script, 2, identity={}, settings=Settings())
    next(campaign)
    wait_until(lambda: len(script.offspring()) == OFFSPRING)
    campaign.close()
    assert all(map(is_gone, [*script.workers(), *script.offspring()]))


def test_killing_the_run_kills_its_workers(tmp_path):
    """The program has no `__main__` guard, and needs none."""
    program = (
        "import pathlib, sys; from checks.campaign import *\n"
        "from property_tests.campaign_work import Script\n"
        "work = Script(pathlib.Path(sys.argv[1]), dict.fromkeys([0, 1], 'hang_with_offspring'))\n"
        "list(run_campaign(work, 2, identity={}, settings=Settings(jobs=2)))"
    )
    with subprocess.Popen([sys.executable, "-c", program, tmp_path], cwd=ROOT) as process:
        try:
            wait_until(lambda: len(Script(tmp_path).offspring()) == 2 * OFFSPRING)
            family = [child.pid for child in psutil.Process(process.pid).children(recursive=True)]
        finally:
            process.kill()
    wait_until(lambda: all(map(is_gone, [*family, *Script(tmp_path).offspring()])))


def test_what_a_worker_prints_stays_off_standard_output(tmp_path, capfd):
    results(Script(tmp_path, {0: "chatter"}), 1)
    out, err = capfd.readouterr()
    assert (out, sorted(err.splitlines())) == ("", ["from C", "from Python"])


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its workers")
@pytest.mark.parametrize(
    ("before", "forked"),
    [
        ("import numpy; numpy.ones((99, 99)) @ numpy.ones((99, 99))", True),
        ("threading.Thread(target=time.sleep, args=[99], daemon=True).start()", False),
        ("import _thread; _thread.start_new_thread(time.sleep, (99,))", False),
    ],
)
def test_only_a_process_without_other_threads_is_forked(tmp_path, before, forked):
    program = f"""
import pathlib, sys, threading, time
from checks.campaign import Settings, run_campaign
from checks.processes.worker import call_with_limit
from property_tests.campaign_work import Script, whole
{before}
sys.marked = True
inherits = lambda: hasattr(sys, "marked")
print(any(call_with_limit(inherits, seconds=60) for _ in range(2 if {forked} else 1)))
work = Script(pathlib.Path(sys.argv[1]), {{1: "die_once"}})
found = run_campaign(work, 3, identity={{}}, settings=Settings())
assert [result.records for result in found] == [whole(i) for i in range(3)]
"""
    command = [sys.executable, "-c", program, tmp_path]
    assert subprocess.check_output(command, cwd=ROOT, text=True) == f"{forked}\n"


def test_memory_does_not_grow_with_the_tasks_even_on_resume(tmp_path):
    def peak(count):
        settings = Settings(jobs=2, journal=tmp_path)
        tracemalloc.start()
        try:
            for _ in run_campaign(
                lambda index: [{"text": "x" * 2000}],
                count,
                identity={"n": count},
                settings=settings,
            ):
                pass
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    for _ in ("afresh", "resumed"):
        assert peak(1500) < peak(150) + 40_000


@pytest.mark.parametrize("bad", [{"jobs": 0}, {"time_limit": 0}, {"time_limit": float("nan")}])
def test_bad_settings_are_refused(bad):
    with pytest.raises(InputError, match="must be"):
        Settings(**bad)


@pytest.mark.parametrize("value", [None, Fraction(10**5000, 3), b"x" * 3_000_000], ids=type)
def test_a_limited_call_returns_its_value(value):
    assert call_with_limit(lambda given: given, value, seconds=None) == value


def test_limited_calls_nest():
    assert call_with_limit(lambda: call_with_limit(pow, 2, 5, seconds=60), seconds=60) == 32


@pytest.mark.parametrize(
    ("fault", "seconds", "error", "message"),
    [
        ("hang_deaf", 0.1, UndecidedError, "time limit of 0.1 s"),
        ("die", 60, UndecidedError, "signal SIGKILL"),
        ("raise_undecided", 60, UndecidedError, "too many vertices"),
        ("raise_input", 60, InputError, "no such solver"),
        ("raise_bug", 60, KeyError, "planted"),
    ],
)
def test_a_limited_call_that_fails_raises(tmp_path, fault, seconds, error, message):
    with pytest.raises(error, match=message):
        call_with_limit(getattr(Script(tmp_path), fault), 0, seconds=seconds)


def test_limited_calls_leave_no_descriptor_or_process_behind():
    me = psutil.Process()
    before = me.num_fds(), me.children()
    for _ in range(5):
        call_with_limit(int, seconds=60)
    assert (me.num_fds(), me.children()) == before
