"""The facets of P beside cddlib and PPL, and the two engines that list vertices."""

import argparse
import importlib.util
import os
import random
from collections.abc import Iterator

from benchmarks.measuring import measure, print_table
from benchmarks.peers.rationals import Facets, cddlib_hull, ppl_hull
from exact import DefenderSide, Payoff, Resource, generate
from exact.geometry import cddlib, engines
from exact.geometry.coverage import CoverageSpace
from exact.geometry.regions import Regions
from exact.rational import format_vector


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks facets", description=__doc__)
    parser.add_argument("--full", action="store_true", help="give each peer 5 minutes, not 5 s")
    limit = 300 if parser.parse_args(argv).full else 5
    print_table(
        "Facets of P (processor seconds; only ours include listing the deployments)",
        ["targets", "resources", "corners", "facets", "ours", "cddlib", "× ours", "PPL", "× ours"],
        [_row(label, side, limit) for n in (12, 14) for label, side in _sides(n)],
    )
    print_table(
        "Vertices of every P_t and R_t^1, in 20 random games (processor seconds)",
        ["targets", "vertices", "builtin", "cddlib", "× builtin"],
        map(_engines_row, (3, 5, 7)),
    )


def _vertices(engine: str, n: int) -> list[list[list[str]]]:
    """It runs in a process of its own, so the variable is set for it alone."""
    os.environ[engines.VARIABLE] = engine
    games = (Regions(generate(n, seed=seed)) for seed in range(20))
    polytopes = (game.polytope(k, t) for game in games for k in (None, 1) for t in range(n))
    return [list(map(format_vector, polytope.vertices)) for polytope in polytopes]


def _engines_row(n: int) -> list[object]:
    ours = measure(_vertices, "builtin", n, limit=600)
    row: list[object] = [n, sum(map(len, ours.result)), ours.time_text]
    if not cddlib.is_available():
        return [*row, "skipped: cdd is not installed", ""]
    run = measure(_vertices, "cddlib", n, limit=600, imports=["cdd"])
    if run.result != ours.result:
        raise SystemExit(f"{n} targets: the engines found different vertices")
    return [*row, run.time_text, run.ratio_text(ours)]


def _sides(n: int) -> Iterator[tuple[str, DefenderSide]]:
    names = tuple(f"t{i}" for i in range(n))
    payoffs = (Payoff(0, 1),) * n
    for resources, schedules, widest in ((2, 7, 4), (3, 5, 3), (2, 9, 3), (3, 6, 1)):
        rng = random.Random(n)
        menus = [
            [rng.sample(names, rng.randint(1, widest)) for _ in range(schedules)]
            for _ in range(resources)
        ]
        for name in sorted(set(names) - {name for menu in menus for s in menu for name in s}):
            rng.choice(menus).append([name])
        listed = tuple(Resource(f"r{k}", menu) for k, menu in enumerate(menus))
        yield f"{resources}, schedules of up to {widest}", DefenderSide(names, payoffs, listed)
    yield "3 identical", DefenderSide(names, payoffs, (Resource.anywhere(names, 3),))


def _our_facets(side: DefenderSide) -> Facets:
    return {(row.bound, *(-x for x in row.normal)) for row in CoverageSpace(side).polytope.rows}


def _row(label: str, side: DefenderSide, limit: int) -> list[object]:
    n = len(side.names)
    corners = [
        [mask >> i & 1 for i in range(n)] for mask in sorted(CoverageSpace(side).pure_strategies)
    ]
    ours = measure(_our_facets, side, limit=600)
    row: list[object] = [n, label, len(corners), len(ours.result), ours.time_text]
    for module, hull in (("cdd", cddlib_hull), ("ppl", ppl_hull)):
        if not importlib.util.find_spec(module):
            row += [f"skipped: {module} is not installed", ""]
            continue
        run = measure(hull, corners, limit=limit, imports=[module])
        if run.finished and run.result != ours.result:
            raise SystemExit(f"{n} targets, {label}: {module} found other facets")
        row += [run.time_text, run.ratio_text(ours)]
    return row
