"""The audit: its speed and memory, planted faults, correct solvers, and real ones with --full."""

import argparse
import importlib.util
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.measuring import print_table
from checks.transforms import widths
from exact import load_game

_ROOT = Path(__file__).parents[1]
_PLANTED = "property_tests.checks.audit.planted"
_CLASSIC = ["--single-target", "--identical-resources"]
_ORIGAMI, _MULTIPLE_LPS, _MATRIX_LPS, _DOBSS = (
    f"examples/{name}.py:solve" for name in ("origami", "multiple_lps", "matrix_lps", "dobss")
)

# ORIGAMI after a wait of 50 ms. The faulty one swaps two targets, so there is much to shrink.
_SLOW_COMMAND = """
import json, sys, time
sys.path.insert(0, "examples")
from origami import solve
time.sleep(0.05)
answer = solve(json.load(sys.stdin))
if sys.argv[1] == "faulty":
    answer["coverage"][:2] = answer["coverage"][1::-1]
json.dump(answer, sys.stdout)
"""


class _Run(NamedTuple):
    report: dict[str, Any]
    seconds: float
    megabytes: float

    @property
    def counts(self) -> list[int]:
        return list(self.report["counts"].values())

    @property
    def failures(self) -> list[dict[str, Any]]:
        return [finding for finding in self.report["findings"] if finding["failure"]]


def _audit(*options: str) -> _Run:
    """The whole command, start-up and shrinking included. Memory is its largest process's."""
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryFile() as report:
        command = [sys.executable, "-m", "checks.cli", "audit", *options, "--json", "--out", out]
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=_ROOT, stdout=report)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - start
        report.seek(0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return _Run(json.load(report), seconds, megabytes)


def _speed() -> None:
    command = shlex.join([sys.executable, "-S", "-c", _SLOW_COMMAND])
    subjects = {
        "function, ORIGAMI": ["--solver", _ORIGAMI, *_CLASSIC],
        "function, multiple LPs": ["--solver", _MULTIPLE_LPS],
        "function, LPs for matrices": ["--solver", _MATRIX_LPS, "--model=normal-form"],
        "function, DOBSS": ["--solver", _DOBSS, "--model=bayesian"],
        "command of 50 ms, correct": ["--command", f"{command} correct", *_CLASSIC],
        "command of 50 ms, faulty": ["--command", f"{command} faulty", *_CLASSIC],
    }
    rows = []
    for name, options in subjects.items():
        runs = [_audit(*options, "--jobs", jobs) for jobs in ("1", "2")]
        rows.append([name, len(runs[0].report["findings"]), *(run.seconds for run in runs)])
    print_table("The default audit.", ["subject", "findings", "1 job, s", "2 jobs, s"], rows)


def _memory() -> None:
    rows = []
    for games in (200, 2000):
        run = _audit("--solver", f"{_PLANTED}:sorts_the_targets", "--games", str(games))
        rows.append([games, run.report["counts"]["wrong"], run.megabytes])
    print_table("Peak memory, with a solver that is mostly wrong.", ["games", "wrong", "MiB"], rows)


def _planted() -> None:
    planted, rows = importlib.import_module(_PLANTED), []
    faults: dict[Any, Any] = {fault: (kind, {}) for fault, kind in planted.FAULTS.items()}
    for fault, (kind, options) in (faults | planted.STRUCTURAL_FAULTS).items():
        flags = [f"--model={options['model']}"] if "model" in options else []
        flags += ["--whole-schedules"] * ("whole_schedules" in options)
        run = _audit("--solver", f"{_PLANTED}:{fault.__name__}", *flags)
        found = next((finding for finding in run.failures if finding["kind"] == kind), None)
        shown = ["MISSED", "", 0]
        if found:
            shown = [kind, found["cause"], max(widths(load_game(found["game"])))]
        rows.append([fault.__name__.replace("_", " "), *shown, run.seconds])
    headers = ["fault", "finding", "cause", "actions", "s"]
    print_table("Planted faults under the default audit.", headers, rows)


def _verdicts(title: str, subjects: dict[str, list[str]], games: int) -> None:
    rows = []
    for name, options in subjects.items():
        run = _audit("--solver", *options, "--games", str(games))
        rows.append([name, *run.counts, run.seconds])
    headers = ["solver", "right", "ill-conditioned", "wrong", "undecided", "s"]
    print_table(f"{title}, on {games:,} games.", headers, rows)


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="also audit the slower real solvers")
    full = parser.parse_args(argv).full
    _speed()
    _memory()
    _planted()
    correct = {
        "the exact optimum, rounded": [f"{_PLANTED}:correct"],
        "the same, coverage only": [f"{_PLANTED}:coverage_only"],
        "ORIGAMI in doubles": [_ORIGAMI, *_CLASSIC],
        "multiple LPs": [_MULTIPLE_LPS],
        "multiple LPs, whole schedules": [_MULTIPLE_LPS, "--whole-schedules"],
        "LPs for matrices": [_MATRIX_LPS, "--model=normal-form"],
        "LPs for matrices, security games": [_MATRIX_LPS, "--matrices"],
        "DOBSS": [_DOBSS, "--model=bayesian"],
        "DOBSS, security games": [_DOBSS, "--model=bayesian-security", "--matrices"],
    }
    _verdicts("Correct solvers", correct, 1000)
    if full:
        real = {
            "big-M MILP": ["examples/big_m.py:solve", *_CLASSIC],
            "the annealer": ["checks.annealing.solver:solve"],
        }
        if importlib.util.find_spec("pyspiel"):
            real["OpenSpiel"] = ["examples/openspiel_adapter.py:solve"]
            real["OpenSpiel, matrices"] = [*real["OpenSpiel"], "--model=normal-form"]
        _verdicts("Real solvers", real, 200)
