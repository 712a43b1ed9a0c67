"""Campaigns: two cores against one, and peak memory at ten times the usual number of games.

Each row is the whole command, start-up and shrinking included, with --out. It needs two idle
cores: "cores used" is CPU time over wall time, and falls short of the jobs on a busy machine.
"""

import argparse
import contextlib
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

from benchmarks.measuring import print_table
from checks.campaign import Settings, run_campaign

_SOLVER = f"{Path(__file__).parents[1] / 'examples' / 'multiple_lps.py'}:solve"
# Each command, with the number of games that it makes by default.
_COMMANDS = {
    "certify": (["certify"], 100),
    "audit": (["audit", "--solver", _SOLVER], 200),
}
_MEBIBYTE = 2**20


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    coordinator_bytes: int
    worker_bytes: int
    output: str


def measure(arguments: list[str], games: int, jobs: int, folder: Path) -> Run:
    folder.mkdir(exist_ok=True)
    options = ["--games", str(games), "--jobs", str(jobs), "--out", "out", "--json"]
    command = [sys.executable, "-m", "checks.cli", *arguments, *options]
    coordinator = worker = 0
    before, start = os.times(), time.monotonic()
    with (
        (folder / "output").open("w") as output,
        subprocess.Popen(command, cwd=folder, stdout=output, stderr=subprocess.DEVNULL) as process,
    ):
        watched = psutil.Process(process.pid)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                coordinator = max(coordinator, watched.memory_info().rss)
                for child in watched.children(recursive=True):
                    worker = max(worker, child.memory_info().rss)
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.25)
    seconds, after = time.monotonic() - start, os.times()
    if process.returncode not in (0, 1):
        raise SystemExit(f"{' '.join(command)} exited with {process.returncode}")
    cpu = sum(after[2:4]) - sum(before[2:4])
    return Run(seconds, cpu, coordinator, worker, (folder / "output").read_text())


def microseconds_a_task(count: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        settings, start = Settings(journal=Path(folder)), time.monotonic()
        for _ in run_campaign(_nothing, count, identity={}, settings=settings):
            pass
        return 1e6 * (time.monotonic() - start) / count


def _nothing(index: int) -> list[dict[str, int]]:
    return [{"index": index}]


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="a hundred times the games, not ten")
    factor = 100 if parser.parse_args(argv).full else 10
    speed, memory = [], []
    for name, (arguments, usual) in _COMMANDS.items():
        with tempfile.TemporaryDirectory() as scratch:
            runs = {}
            for games in (usual, factor * usual):
                one, two = (
                    measure(arguments, games, jobs, Path(scratch, f"{games}-{jobs}"))
                    for jobs in (1, 2)
                )
                if one.output != two.output:
                    raise SystemExit(f"{name}: the results depend on the number of workers")
                ratios = (one.seconds / two.seconds, two.cpu_seconds / two.seconds)
                figures = (f"{figure:.2f}" for figure in (one.seconds, two.seconds, *ratios))
                speed.append([name, f"{games:,}", *figures])
                runs[f"{games:,}"] = two
            if name == "certify":  # a finished audit is never resumed
                runs[f"{games:,}, resumed"] = measure(
                    arguments, games, 2, Path(scratch, f"{games}-2")
                )
        memory += [
            [name, label, run.coordinator_bytes // _MEBIBYTE, run.worker_bytes // _MEBIBYTE]
            for label, run in runs.items()
        ]
    headers = ["command", "games", "1 job (s)", "2 jobs (s)", "speed-up", "cores used"]
    print_table("Two cores against one", headers, speed)
    headers = ["command", "games", "main process (MiB)", "largest worker (MiB)"]
    print_table("Peak resident memory", headers, memory)
    print(f"An empty task costs {microseconds_a_task(5000):.0f} µs, its journal entry included.")
