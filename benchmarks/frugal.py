"""The frugal learner's queries, against CLINCH's published figures and Algorithm 2."""

import argparse
import math
import random
import statistics
import time
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path

from benchmarks.measuring import print_table
from checks.annealing import learn_by_annealing, premise_failure
from checks.verifier import verify
from exact import Game, Payoff, Precision, Resource, Target, best_response, generate, solve
from exact.learning import (
    AssumptionFailed,
    Assumptions,
    Certified,
    Learner,
    learn,
    simulated_oracle,
)

PLOT = Path(__file__).parents[1] / "docs" / "images" / "frugal-queries.png"
MILLIONTH = Fraction(1, 10**6)
SIZES = (5, 10, 20)
# Its authors' code with one resource, to coverage within 1e-6. Quoted, not rerun here.
CLINCH = {5: 63, 10: 133, 20: 271}

Family = Callable[[int, int, int], Game]
Series = dict[str, list[int]]


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks frugal", description=__doc__)
    parser.add_argument("--full", action="store_true", help="20 games a row, not 3")
    parser.add_argument("--plot", type=Path, default=PLOT, help="where the picture goes")
    options = parser.parse_args(argv)
    seeds = range(20 if options.full else 3)
    print(f"Queries are the median / the most of {len(seeds)} games. Times are processor seconds.")
    print("Every result is held against `solve`, and every transcript is verified.")
    panels = _one_resource(seeds), _tenths(seeds), _exact(seeds)
    _schedules(seeds)
    _warnings(5000 if options.full else 1000)
    _algorithm_2(options.full)
    _plot(*panels, options.plot)


def random_game(n: int, seed: int, grid: int) -> Game:
    """Independent payoffs in multiples of 1/grid. Only the best few targets are ever attacked."""
    rng = random.Random(f"{n}/{seed}/{grid}")
    return _game(rng, grid, [(rng.randint(1, grid), -rng.randint(0, grid)) for _ in range(n)])


def crowded_game(n: int, seed: int, grid: int) -> Game:
    """The hard case: every target is attacked somewhere, so every one has to be learned."""
    rng = random.Random(f"{n}/{seed}/{grid}")
    while True:
        pairs = [
            (grid - rng.randint(0, grid // n), rng.randint(-grid, grid // 2)) for _ in range(n)
        ]
        if all(solve(game := _game(rng, grid, pairs)).coverage):
            return game


def _game(rng: random.Random, grid: int, attacker: list[tuple[int, int]]) -> Game:
    def payoff(uncovered: int, covered: int) -> Payoff:
        return Payoff(Fraction(uncovered, grid), Fraction(covered, grid))

    targets = [
        Target(f"t{i}", payoff(*pair), payoff(-rng.randint(1, grid), rng.randint(0, grid)))
        for i, pair in enumerate(attacker, 1)
    ]
    return Game(targets, 1)


FAMILIES: dict[str, Family] = {"random": random_game, "crowded": crowded_game}


def tie_ridden_game(seed: int) -> Game:
    """Two to four targets whose attacker has payoffs from −2 to 2, some of them flat."""
    rng = random.Random(seed)
    names = [f"t{i}" for i in range(rng.randint(2, 4))]
    draw = rng.choices if rng.random() < 0.3 else rng.sample
    targets = [
        Target(
            name,
            Payoff(*sorted(draw(range(-2, 3), k=2), reverse=True)),
            Payoff(*sorted(rng.choices(range(-9, 10), k=2))),
        )
        for name in names
    ]
    if rng.random() < 0.5:
        return Game(targets, rng.randint(1, len(names) - 1))
    schedules = [rng.sample(names, rng.randint(1, 2)) for _ in range(rng.randint(1, 3))]
    return Game(targets, [Resource("patrol", schedules)])


def learn_unaided(game: Game, stated: Assumptions | None = None) -> Certified | None:
    """As against a real attacker, who picks his first best target. None if the learner gives up."""
    learner = Learner(game.defender_side, stated)
    try:
        while question := learner.ask():
            gains = [t.attacker.at(x) for t, x in zip(game.targets, question.coverage, strict=True)]
            learner.tell(game.names[gains.index(max(gains))])
    except AssumptionFailed:
        return None
    return learner.result()


def _warnings(games: int) -> None:
    rows = []
    for name, stated in (("default", None), ("--denominator 2", Assumptions(denominator=2))):
        counts: Counter[tuple[bool, bool]] = Counter()
        for game in map(tie_ridden_game, range(games)):
            if learned := learn_unaided(game, stated):
                counts[solve(game).value - learned.value > MILLIONTH, bool(learned.warnings)] += 1
        cells = (counts[wrong, warned] for wrong in (True, False) for warned in (True, False))
        rows.append([name, games - counts.total(), *cells])
    headers = ["assumptions", "refused", "wrong, warned", "wrong, silent", "right, warned", "right"]
    print_table(f"{games:,} games full of ties, with no assumption checked", headers, rows)


def _checked(game: Game, epsilon: Fraction | None, stated: Assumptions | None = None) -> Certified:
    learned = learn(game, stated, epsilon=epsilon, exact=epsilon is None, ties="adversarial")
    if not _loss(game, learned) <= (epsilon or 0) or not verify(learned.transcript):
        raise AssertionError(f"a wrong result, or a rejected transcript, on {game}")
    return learned


def _loss(game: Game, learned: Certified) -> Fraction:
    if learned.epsilon is None:
        return abs(solve(game).value - learned.value)
    attacked = best_response(game, learned.coverage, ties="adversarial")
    return solve(game).value - game[attacked].defender.at(
        learned.coverage[game.names.index(attacked)]
    )


def _error(game: Game, coverage: Sequence[Fraction]) -> Fraction:
    return max(abs(x - y) for x, y in zip(coverage, solve(game).coverage, strict=True))


def _rescaled(game: Game, factor: Fraction) -> Game:
    def scaled(p: Payoff) -> Payoff:
        return Payoff(p.uncovered * factor, p.covered * factor)

    return Game([Target(t.name, t.attacker, scaled(t.defender)) for t in game.targets], 1)


def _one_resource(seeds: range) -> Series:
    """A defender with tiny stakes meets ε at once, so the run then stops on coverage alone."""
    rows, series = [], {"CLINCH": list(CLINCH.values())}
    for name, family in FAMILIES.items():
        for n in SIZES:
            games = [family(n, seed, 10**4) for seed in seeds]
            near = [_checked(_rescaled(game, Fraction(1, 1000)), MILLIONTH) for game in games]
            worst = max(_error(game, r.coverage) for game, r in zip(games, near, strict=True))
            loss = [_checked(game, MILLIONTH) for game in games]
            large = [_checked(_rescaled(game, Fraction(100)), MILLIONTH) for game in games]
            rows.append([name, n, CLINCH[n], _spread(near), f"{float(worst):.1e}"])
            rows[-1] += [_spread(loss), _spread(large)]
            series.setdefault(name, []).append(_most(near))
    headers = ["games", "targets", "CLINCH", "coverage", "worst error", "loss", "loss, stakes ×100"]
    print_table(
        "One resource: coverage within 1e-6, and a realised loss within 1e-6", headers, rows
    )
    return series


def _tenths(seeds: range) -> Series:
    epsilon = MILLIONTH**2
    formula = {n: math.ceil(1 + math.log(epsilon) / math.log(1 - 1 / n)) for n in SIZES}
    rows, series = [], {"CLINCH": list(formula.values())}
    for name, family in FAMILIES.items():
        for n in SIZES:
            games = [family(n, seed, 10) for seed in seeds]
            runs = [_checked(game, epsilon) for game in games]
            swept = [_checked(game, epsilon, Assumptions(denominator=10)) for game in games]
            rows.append([name, n, formula[n], _spread(runs), _spread(swept)])
            series.setdefault(name, []).append(_most(runs))
    headers = ["games", "targets", "1 + ln ε / ln(1 − 1/n)", "default", "--denominator 10"]
    print_table("One resource, payoffs in tenths: a realised loss within 1e-12", headers, rows)
    return series


def _exact(seeds: range) -> Series:
    rows = []
    series: Series = {}
    for n, grid in [*((n, 100) for n in (*SIZES, 40)), (10, 10**4), (10, 10**8), (10, 10**16)]:
        runs = {
            name: [_checked(f(n, s, grid), None) for s in seeds] for name, f in FAMILIES.items()
        }
        rate = _most(runs["crowded"]) / (n * math.log2(grid))
        rows.append([n, f"{grid:.0e}", *map(_spread, runs.values()), f"{rate:.1f}"])
        for name in FAMILIES if grid == 100 else ():
            series.setdefault(name, []).append(_most(runs[name]))
    print_table("The exact optimum", ["targets", "a", *FAMILIES, "most ÷ n·log₂ a"], rows)
    return series


def _schedules(seeds: range) -> None:
    rows = []
    for n in (10, 20):
        for epsilon in (MILLIONTH, None):
            runs, seconds = [], []
            for seed in seeds:
                game, rng = crowded_game(n, seed, 100), random.Random(seed)
                ring = [[game.names[(i + j) % n] for j in range(3)] for i in range(n)]
                scattered = [rng.sample(game.names, 3) for _ in range(n)]
                game = Game(game.targets, [Resource("ring", ring), Resource("free", scattered)])
                start = time.process_time()
                runs.append(_checked(game, epsilon))
                seconds.append(time.process_time() - start)
            rows.append([n, "1e-6" if epsilon else "exact", _spread(runs), f"{max(seconds):.1f}"])
    title = "Two resources with overlapping schedules of three targets"
    print_table(title, ["targets", "ε", "queries", "longest time, with the checks"], rows)


def _algorithm_2(full: bool) -> None:
    rows = []
    for n in (2, 3, 4) if full else (2, 3):
        drawn = (generate(n, seed=seed, family="plain", denominator=4) for seed in range(1000))
        game = next(g for g in drawn if all(solve(g).coverage) and not premise_failure(g))
        start = time.process_time()
        paper = learn_by_annealing(simulated_oracle(game), denominator=Precision.of(game).a)
        seconds = f"{time.process_time() - start:.1f}"
        frugal = _checked(game, MILLIONTH).queries, _checked(game, None).queries
        loss = f"{float(solve(game).value - paper.value):.0e}"
        rows.append([n, f"{paper.queries:,}", loss, seconds, *frugal])
    headers = ["targets", "Algorithm 2", "its loss", "its time", "frugal", "frugal, exact"]
    print_table("Algorithm 2 on the same small games, ε = 1e-6", headers, rows)


def _most(runs: list[Certified]) -> int:
    return max(run.queries for run in runs)


def _spread(runs: list[Certified]) -> str:
    return f"{statistics.median_high(run.queries for run in runs):,} / {_most(runs):,}"


def _plot(coverage: Series, tenths: Series, exact: Series, path: Path) -> None:
    from matplotlib.figure import Figure

    styles = {
        "CLINCH": ("CLINCH (published)", "#777777", "s--"),
        "crowded": ("frugal, every target attacked", "#0b5fa5", "o-"),
        "random": ("frugal, random payoffs", "#d9730d", "^-"),
    }
    panels = [
        ("Coverage within $10^{-6}$", coverage, SIZES),
        ("Loss within $10^{-12}$, tenths", tenths, SIZES),
        ("Exact optimum, hundredths", exact, (*SIZES, 40)),
    ]
    figure = Figure(figsize=(9, 3.3), layout="constrained")
    for axes, (title, series, sizes) in zip(figure.subplots(1, 3), panels, strict=True):
        for name, queries in series.items():
            label, colour, line = styles[name]
            axes.plot(sizes, queries, line, color=colour, label=label, markersize=4)
            axes.annotate(f" {queries[-1]:,}", (sizes[-1], queries[-1]), color=colour, va="center")
        axes.set(xlabel="targets", xticks=sizes, xlim=(0, sizes[-1] * 1.22), ylim=(0, None))
        axes.set_title(title, fontsize=10)
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set_ylabel("queries, worst game")
    entries = figure.axes[0].get_legend_handles_labels()
    figure.legend(*entries, loc="outside lower center", ncols=3, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100, metadata={"Software": None})
