"""Queries to learn a matrix game, and a security game with and without its structure."""

import argparse
import random
import statistics
import time
from pathlib import Path

from benchmarks.frugal import crowded_game
from benchmarks.measuring import print_table
from checks.verifier import verify
from exact import FollowerType, Game, NormalFormGame, normal_form, solve
from exact.learning import Assumptions, learn

PLOT = Path(__file__).parents[1] / "docs" / "images" / "matrix-queries.png"
RESOURCES = (1, 2, 3)

Medians = dict[int, list[tuple[int, int, int]]]
"""By number of targets, for each of RESOURCES: the rows, and the two learners' queries."""


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks matrix_learning", description=__doc__
    )
    parser.add_argument("--full", action="store_true", help="three times as many games")
    parser.add_argument("--plot", type=Path, default=PLOT, help="where the picture goes")
    options = parser.parse_args(argv)
    print("Every result is held against `solve`, and every transcript is verified.")
    _random_matrices(303 if options.full else 101)
    _plot(_security_games(3 if options.full else 1), options.plot)


def _checked(
    game: Game | NormalFormGame, assumptions: Assumptions | None = None
) -> tuple[int, float]:
    """The queries for the exact optimum, and the processor time without the checks."""
    start = time.process_time()
    learned = learn(game, assumptions, exact=True, ties="strong")
    seconds = time.process_time() - start
    if learned.value != solve(game).value:
        raise SystemExit("a learned value is not the optimum")
    if not (checked := verify(learned.transcript)):
        raise SystemExit(f"a transcript is {checked.status}: {checked.reason}")
    return learned.queries, seconds


def _random_matrices(count: int) -> None:
    rows = []
    for size, bound in ((3, 100), (4, 100), (5, 100), (4, 10**6)):
        rng, runs = random.Random(size), []
        for _ in range(count):
            hers, his = ([rng.choices(range(101), k=size) for _ in range(size)] for _ in range(2))
            game = NormalFormGame([FollowerType("follower", 1, hers, his)])
            runs.append(_checked(game, Assumptions(denominator=bound, favourable_ties=True)))
        queries, seconds = zip(*runs, strict=True)
        rows.append([f"{size}×{size}", f"{bound:,}", statistics.median(queries), max(queries)])
        rows[-1].append(f"{statistics.median(seconds):.3f}")
    print_table(
        f"{count} games a row, with whole payoffs from 0 to 100",
        ["game", "stated bound", "median queries", "most", "median seconds"],
        rows,
    )


def _security_games(count: int) -> Medians:
    medians: Medians = {}
    for targets in (4, 5):
        for resources in RESOURCES:
            games = [Game(crowded_game(targets, s, 10).targets, resources) for s in range(count)]
            matrices = list(map(normal_form, games))
            as_matrix, frugal = (
                statistics.median_low(_checked(game)[0] for game in kind)
                for kind in (matrices, games)
            )
            medians.setdefault(targets, []).append((len(matrices[0].leader), as_matrix, frugal))
    print_table(
        f"Security games with payoffs in tenths: median queries, {count} a row",
        ["targets", "resources", "rows", "in normal form", "frugal"],
        [
            [targets, resources, *entry]
            for targets, entries in medians.items()
            for resources, entry in zip(RESOURCES, entries, strict=True)
        ],
    )
    return medians


def _plot(medians: Medians, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 3.5), layout="constrained")
    panels = figure.subplots(1, len(medians), sharey=True)
    styles = [
        ("as a matrix game", "#d9730d", "s-"),
        ("frugal, as a security game", "#0b5fa5", "o-"),
    ]
    for axes, (targets, entries) in zip(panels, medians.items(), strict=True):
        rows, *series = zip(*entries, strict=True)
        for queries, (label, colour, line), rise in zip(series, styles, (7, -13), strict=True):
            axes.plot(RESOURCES, queries, line, color=colour, label=label, markersize=4)
            for point in zip(RESOURCES, queries, strict=True):
                offset = {"xytext": (0, rise), "textcoords": "offset points", "ha": "center"}
                axes.annotate(f"{point[1]:,}", point, color=colour, **offset)
        labels = [f"{k}\n({count} rows)" for k, count in zip(RESOURCES, rows, strict=True)]
        axes.set_xticks(RESOURCES, labels)
        axes.set(xlabel="resources", xlim=(0.7, 3.3), yscale="log", ylim=(20, 10**5))
        axes.set_title(f"{targets} targets", fontsize=10)
        axes.yaxis.set_major_formatter("{x:,.0f}")
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("queries for the exact optimum")
    panels[0].legend(loc="upper left", frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100, metadata={"Software": None})
