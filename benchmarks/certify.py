"""`certify` and `verify` as whole processes: random games, whole classes and games named here."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import print_table, processor_seconds


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks certify", description=__doc__)
    parser.add_argument("--game", action="append", default=[], type=Path, help="a game to add")
    options, _ = parser.parse_known_args(argv)
    runs = {"200 random games, 2 to 5 targets": ["--games", "200"]}
    for n, a in ((2, 3), (3, 2)):
        runs[f"all with {n} targets, a ≤ {a}"] = ["--all", f"--targets={n}", f"--denominator={a}"]
    runs |= {path.stem: [str(path.resolve())] for path in options.game}
    headers = ["run", "games", "certify", "holds", "refuted", "n/a", "undecided", "verify"]
    print_table("Every claim, with certificates, in CPU seconds", headers, map(_row, runs.items()))


def _row(run: tuple[str, list[str]]) -> list[str]:
    label, arguments = run
    with tempfile.TemporaryDirectory() as out:
        certifying, report = _timed("certify", *arguments, "--jobs", "1", "--out", out)
        verifying, verification = _timed("verify", out)
    if report["status"] == "failed":
        raise RuntimeError(f"a claim was refuted on {label}")
    if not verification["valid"]:
        raise RuntimeError(f"the certificates of {label} are not valid")
    verdicts = ("holds", "refuted", "not_applicable", "undecided")
    counts = [f"{sum(claim[v] for claim in report['claims'].values()):,}" for v in verdicts]
    return [label, f"{report['games']:,}", f"{certifying:.1f}", *counts, f"{verifying:.1f}"]


def _timed(*arguments: str) -> tuple[float, dict]:
    started = processor_seconds()
    command = [sys.executable, "-m", "checks.cli", *arguments, "--json"]
    output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    return processor_seconds() - started, json.loads(output)
