"""The real `certify` and `audit`, in processes of their own, stopped in every way."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil
import pytest

from property_tests.campaign_work import is_gone, wait_until

GAMES = 24
# Workers stall while the file `hold` exists and a few games are saved, so that a test cannot be
# too late for a run, however the machine is loaded.
PROGRAM = """
import pathlib, time
from checks.campaign import pool
from checks.cli import main

def held(work, index, encoded=pool._encoded):
    while index >= 6 and pathlib.Path("hold").exists():
        time.sleep(0.01)
    return encoded(work, index)

pool._encoded = held
main()
"""
SOLVER = "def solve(game):\n    return {'coverage': [0.0] * len(game['targets'])}\n"
COMMANDS = {
    "certify": ["certify", "--claim", "lemma-4", "--claim", "lemma-10"],
    "audit": ["audit", "--solver", "lazy.py:solve", "--shrink", "3", "--time-limit", "100"],
}


@contextmanager
def started(folder, command, jobs):
    (folder / "lazy.py").write_text(SOLVER)
    options = ["--games", str(GAMES), "--targets", "2-3", "--jobs", str(jobs), "--out", "out"]
    with subprocess.Popen(
        [sys.executable, "-c", PROGRAM, *COMMANDS[command], *options, "--json"],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A shell that runs the tests in the background makes them ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def finished(process, folder):
    out, err = process.communicate(timeout=120)
    saved = {path.name: path.read_bytes() for path in (folder / "out").rglob("*.json")}
    assert saved
    return (process.returncode, json.loads(out), saved), err


def games_saved(folder):
    return sum(path.read_text().count('\n{"index"') for path in folder.rglob("*.jsonl"))


@pytest.fixture(scope="module", params=COMMANDS)
def undisturbed(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    with started(folder, request.param, jobs=1) as process:
        return request.param, finished(process, folder)[0]


@pytest.mark.parametrize("victim", ["ctrl-c", "run", "workers"])
def test_a_disturbed_run_ends_as_an_undisturbed_one(undisturbed, tmp_path, victim):
    command, expected = undisturbed
    (tmp_path / "hold").touch()
    with started(tmp_path, command, jobs=2) as process:
        wait_until(lambda: games_saved(tmp_path) == 6)
        supervisors = psutil.Process(process.pid).children()
        family = [child.pid for child in psutil.Process(process.pid).children(recursive=True)]
        if victim == "workers":
            for supervisor in supervisors:
                with suppress(psutil.NoSuchProcess):
                    for worker in supervisor.children():
                        worker.kill()
            (tmp_path / "hold").unlink()
            assert finished(process, tmp_path)[0] == expected
            return
        os.killpg(process.pid, signal.SIGINT if victim == "ctrl-c" else signal.SIGKILL)
        _, err = process.communicate(timeout=60)
    if victim == "ctrl-c":
        assert (process.returncode, err) == (
            3,
            "undecided: interrupted; the same command resumes\n",
        )
    wait_until(lambda: all(map(is_gone, family)))
    (tmp_path / "hold").unlink()
    with started(tmp_path, command, jobs=3) as process:
        result, err = finished(process, tmp_path)
    assert err.startswith(f"resuming: 6 of {GAMES} games")
    assert result == expected


def test_a_terminal_gets_a_progress_bar(tmp_path):
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    arguments = [sys.executable, "-m", "checks.cli", *COMMANDS["certify"], "--games", "2"]
    subprocess.run(arguments, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    assert b"0/2" in os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--jobs", "0"], "--jobs"),
        (["--time-limit", "-1"], "neither a number of seconds above 0 nor 'none'"),
        (["--out", "file"], "is a file"),
        (["--report", "file/r.html"], "cannot make the folder"),
        (["--report", "r", "--junit", "./r"], "both name"),
    ],
)
def test_bad_options_stop_the_run_before_it_starts(run, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("mine")
    result = run("certify", "figure-1", *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert (tmp_path / "file").read_text() == "mine"
