import importlib
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from exact import deadline
from exact.deadline import Deadline, OutOfTimeError


def alarm():
    return signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL)[0]


def test_a_block_that_never_checks_is_stopped(monkeypatch):
    monkeypatch.setattr(deadline, "_SECONDS_OF_GRACE", 0)
    with pytest.raises(OutOfTimeError), Deadline(0.01).enforced():
        time.sleep(60)
    assert alarm() == (signal.SIG_DFL, 0)


def test_a_block_that_ends_in_time_leaves_no_alarm():
    with Deadline(60).enforced():
        assert alarm()[1] > 60
    assert alarm() == (signal.SIG_DFL, 0)


def test_the_callers_alarm_is_left_alone():
    signal.signal(signal.SIGALRM, print)
    try:
        with Deadline(60).enforced():
            assert alarm() == (print, 0)
        assert alarm() == (print, 0)
    finally:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)


def test_another_thread_sets_no_alarm():
    def block():
        with Deadline(60).enforced():
            return alarm()

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(block).result() == (signal.SIG_DFL, 0)


def test_an_import_is_allowed_to_finish(tmp_path, monkeypatch):
    (tmp_path / "rings.py").write_text("import signal\nsignal.raise_signal(signal.SIGALRM)\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(OutOfTimeError), Deadline(60).enforced():
        importlib.import_module("rings")
        time.sleep(60)
    assert sys.modules.pop("rings")
