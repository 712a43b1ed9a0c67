"""Certified exact solving beside float and exact LP solvers, growth with size, and commands."""

import argparse
import json
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from benchmarks.measuring import Measurement, measure, print_table, processor_seconds
from benchmarks.peers import maximal_deployments, rationals
from checks.verifier import verify
from exact import Game, Payoff, Resource, Target, load_game, save_game, solve
from exact.formats.documents import to_json

GAMES = Path(__file__).parent / "games"
KNOWN_VALUES = {
    "schedules-40": 22.967228,
    "schedules-100": 31.393685,
    "schedules-200": 19.884103,
    "schedules-dense": 57.807497,
}

# Nobody's imports are timed; the last table has the times of whole processes.
_OUR_IMPORTS = ("highspy",)


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks solving", description=__doc__)
    parser.add_argument("--full", action="store_true", help="give each peer 15 minutes, not 30 s")
    limit = 900 if parser.parse_args(argv).full else 30
    print_table(
        "General schedules (processor seconds; ours include writing the certificate)",
        ["game", "solver", "value", "seconds", "× ours", "peak MB"],
        [row for name in KNOWN_VALUES for row in _side_by_side(name, limit)],
    )
    print_table(
        "Growth at ten times the size (certificate included)",
        ["resources", "targets", "seconds", "growth", "peak MB", "verify s", "certificate MB"],
        [
            *_growth("100 identical, one target each", _identical, (1_000, 10_000, 100_000)),
            *_growth("20 kinds of 5, one target each", _twenty_kinds, (1_000, 10_000)),
            *_growth("one for 20 targets, 30 schedules each", _scheduled, (20, 200)),
        ],
    )
    print_table(
        "Whole commands, start-up included (processor seconds, median of 5)",
        ["game", "solve", "solve --json", "solve --certificate", "verify"],
        _commands(),
    )


def _certified(game: Game) -> tuple[Fraction, str]:
    solution = solve(game)
    return solution.value, to_json(solution.certificate())


def _verified(certificate: str) -> bool:
    return verify(json.loads(certificate)).valid


def _ours(game: Game) -> tuple[Measurement, Measurement]:
    small = all(len(s) == 1 for resource in game.resources for s in resource.schedules)
    solving = measure(_certified, game, limit=600, imports=() if small else _OUR_IMPORTS)
    text = solving.result[1]
    verifying = measure(_verified, text, limit=600, imports=["checks.verifier"])
    if not verifying.result:
        raise SystemExit("a certificate did not verify")
    return solving, verifying


def _side_by_side(name: str, limit: int) -> Iterator[list[str]]:
    from benchmarks.peers import floats

    game = load_game(GAMES / f"{name}.json")
    assert isinstance(game, Game)
    ours, verifying = _ours(game)
    value = ours.result[0]
    if abs(value - KNOWN_VALUES[name]) > 1e-6:
        raise SystemExit(f"{name}: found {float(value)}, expected {KNOWN_VALUES[name]}")

    def row(solver: str, answer: str, run: Measurement) -> list[str]:
        return [name, solver, answer, run.time_text, run.ratio_text(ours), run.memory_text]

    yield row("exact-ssg solve", f"{float(value):.6f}", ours)
    yield row("exact-ssg verify", "valid", verifying)
    peers: list[tuple[str, Callable[..., Any], list[object]]] = [
        ("float column generation", floats.column_generation, [])
    ]
    if name == "schedules-40":  # the others have too many deployments to list
        listed: list[object] = [maximal_deployments(game)]  # and listing them is not timed
        peers.append(("one float LP per target", floats.lp_per_target, listed))
        peers.append(("cddlib's exact LP", rationals.cddlib_lp, listed))
        if shutil.which("esolver"):
            peers.append(("QSopt_ex", rationals.qsopt_lp, listed))
        else:
            yield [name, "QSopt_ex", "skipped: esolver is not installed", "", "", ""]
    for solver, function, arguments in peers:
        run = measure(function, game, *arguments, limit=limit)
        exact = isinstance(run.result, Fraction)
        if run.finished and abs(run.result - value) > (0 if exact else 1e-6):
            raise SystemExit(f"{name}: {solver} found {float(run.result)}, not {float(value)}")
        agreement = "equal" if exact else "within 1e-6"
        yield row(solver, agreement if run.finished else "unfinished", run)


def _growth(
    label: str, build: Callable[[int], Game], sizes: tuple[int, ...]
) -> Iterator[list[str]]:
    before = None
    for n in sizes:
        game = build(n)
        solving, verifying = _ours(game)
        minimax = Fraction(json.loads(solving.result[1])["minimax"]["value"])
        if minimax == max(target.attacker.covered for target in game.targets):
            raise SystemExit(f"{label}: the minimax value of {n} targets is trivial")
        growth = f"× {solving.ratio_text(before)}" if before else ""
        size = f"{len(solving.result[1]) / 1e6:.2f}"
        yield [
            label,
            f"{n:,}",
            solving.time_text,
            growth,
            solving.memory_text,
            verifying.time_text,
            size,
        ]
        before = solving


def _targets(n: int) -> list[Target]:
    """Every target is worth about the same, so all of them need coverage at any size."""
    rng = random.Random(n)
    targets = []
    for i in range(n):
        prize = 100 + Fraction(rng.randint(0, 100), n)
        attacker = Payoff(prize, prize - rng.randint(101, 200))
        targets.append(Target(f"t{i}", attacker, Payoff(-rng.randint(1, 100), rng.randint(1, 100))))
    return targets


def _identical(n: int) -> Game:
    return Game(_targets(n), 100)


def _twenty_kinds(n: int) -> Game:
    rng, targets = random.Random(0), _targets(n)
    served: list[list[list[str]]] = [[] for _ in range(20)]
    for target in targets:
        for kind in set(rng.choices(range(20), weights=range(1, 21), k=2)):
            served[kind].append([target.name])
    return Game(targets, [Resource(f"r{k}", schedules, 5) for k, schedules in enumerate(served)])


def _scheduled(n: int) -> Game:
    rng, targets = random.Random(0), _targets(n)
    names = [target.name for target in targets]
    menus = [[rng.sample(names, rng.randint(2, 5)) for _ in range(30)] for _ in range(n // 20)]
    for name in sorted(set(names) - {name for menu in menus for s in menu for name in s}):
        rng.choice(rng.choice(menus)).append(name)
    return Game(targets, [Resource(f"r{k}", menu) for k, menu in enumerate(menus)])


def _commands() -> Iterator[list[str]]:
    rng = random.Random(0)

    def draw() -> int:
        return rng.randint(1, 99)

    targets = [
        Target(f"t{i}", Payoff(draw(), -draw()), Payoff(-draw(), draw())) for i in range(10_000)
    ]
    with tempfile.TemporaryDirectory() as folder:
        large, proof = Path(folder, "10000-targets.json"), Path(folder, "proof.json")
        save_game(Game(targets, 100), large)
        for game in ("figure-1", GAMES / "schedules-100.json", GAMES / "schedules-200.json", large):
            commands: list[list[object]] = [
                ["solve", game],
                ["solve", game, "--json"],
                ["solve", game, "--certificate", proof],
                ["verify", proof],
            ]
            yield [Path(game).stem, *(f"{_seconds(arguments):.2f}" for arguments in commands)]


def _seconds(arguments: list[object]) -> float:
    times = []
    for _ in range(5):
        command = [sys.executable, "-m", "checks.cli", *map(str, arguments)]
        before = processor_seconds()
        subprocess.run(command, capture_output=True, check=True)
        times.append(processor_seconds() - before)
    return statistics.median(times)
