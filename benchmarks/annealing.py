"""The paper's algorithms: queries and time against n and L, failures against δ, and doubles."""

import argparse
import itertools
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from benchmarks.measuring import print_table
from checks.annealing import learn_by_annealing, premise_failure
from checks.annealing.annealer import Annealer
from checks.claims import decide
from checks.claims.learning.statistics import DELTA, upper_bound
from checks.claims.learning.theorems import centre_and_margin
from checks.claims.study import Study
from exact import Game, Precision, UndecidedError, best_response, generate, load_game, solve
from exact.geometry.regions import Regions
from exact.learning.oracle import simulated_oracle
from exact.learning.paper.membership import Problem, membership
from exact.learning.paper.optimize import RoundingFailed
from exact.rational import from_fmpq

EPSILON = Fraction(1, 10**6)


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks annealing", description=__doc__)
    parser.add_argument("--full", action="store_true", help="more runs, and five targets")
    parser.add_argument("--theorem-1", action="store_true", help="only the runs of Theorem 1")
    options, _ = parser.parse_known_args(argv)
    _theorem_1()
    if not options.theorem_1:
        _growth(options.full)
        _failure_rates(400 if options.full else 60)
        _doubles(100 if options.full else 20)


def _growth(full: bool) -> None:
    sizes = [(2, 4), (2, 64), (2, 4096), (3, 4), (3, 64), (4, 4)]
    sizes += [(3, 4096), (4, 64), (5, 4)] if full else []
    games = [load_game("figure-1")]
    for n, a in sizes:
        # The slowest case: every region is found, and so annealed in.
        candidates = _games([n], a, "plain")
        games.append(
            next(g for g in candidates if 2 * Precision.of(g).a > a and _all_attackable(g))
        )
    rows = []
    for game in games:
        precision = Precision.of(game)
        loss, queries, bits, seconds = _learn(game, 0)
        rounding = decide(game, "lemma-11-queries").measures["queries"]
        growth = rounding / (precision.n * precision.length)
        sizes_of_game = (precision.n, precision.a, f"{precision.length:.1f}")
        outcome = "failed" if loss is None else f"{float(loss):.0e}"
        rows.append(
            (*sizes_of_game, queries, bits, f"{seconds:.2f}", outcome, rounding, f"{growth:.1f}")
        )
    headers = ["n", "a", "L", "queries", "longest, bits", "CPU s", "loss", "Algorithm 1", "÷ nL"]
    print_table("Algorithm 2 at ε = 1e-6 (the first row is Figure 1)", headers, rows)


def _theorem_1() -> None:
    """The claim `theorem-1` makes three runs on two targets and one on three: 100 in all."""
    started, totals = time.process_time(), Counter[str]()
    for seed, game in zip(range(50), _games([2, 3], 4), strict=False):
        totals.update(decide(game, "theorem-1", seed=seed).tallies)
    bound = upper_bound(totals["failures"], totals["runs"])
    row = (totals["runs"], totals["failures"], f"{float(bound):.1%}", time.process_time() - started)
    headers = ["runs", "failures", "95% upper bound", "CPU s"]
    print_table("Theorem 1 on 50 seeded games that meet its premise, a ≤ 4", headers, [row])
    if bound >= DELTA:
        raise RuntimeError("the runs do not show a failure rate below δ")


def _failure_rates(runs: int) -> None:
    rows = []
    for effort, percent in [(16, 50), (16, 5), (16, 1), (8, 5), (6, 5), (4, 5)]:
        failures = 0
        for seed, game in zip(range(runs), _games([2, 3, 4], 4), strict=False):
            problem, optimum = _problem(game, Fraction(1, 2**64), Fraction(percent, 100))
            failures += _gap(Annealer(seed, effort=effort), problem, optimum) > problem.accuracy
        bound = f"{float(upper_bound(failures, runs)):.1%}"
        rows.append((f"{effort}n²", f"{percent}%", runs, failures, bound))
    headers = ["steps a temperature", "δ", "runs", "failures", "95% upper bound"]
    print_table(
        "The annealer's failures at accuracy 2^-64, n = 2 to 4 (16n² is shipped)", headers, rows
    )


def _doubles(runs: int) -> None:
    rows = []
    for digits in (9, 12, 13, 14, 15, 16, 18):
        outcomes: Counter[str] = Counter()
        for seed, game in zip(range(runs), _games([2, 3, 4], 4), strict=False):
            problem, optimum = _problem(game, Fraction(1, 10**digits), Fraction(1, 20))
            try:
                gap = _gap(Annealer(seed, mode="doubles"), problem, optimum)
                outcomes["reached" if gap <= problem.accuracy else "missed"] += 1
            except UndecidedError:
                outcomes["declined"] += 1
        rows.append((f"1e-{digits}", *(outcomes[key] for key in ("reached", "declined", "missed"))))
    print_table("Plain doubles, n = 2 to 4", ["accuracy", "reached", "declined", "missed"], rows)


def _games(sizes: Sequence[int], a: int, family: str | None = None) -> Iterator[Game]:
    for seed in itertools.count():
        game = generate(sizes[seed % len(sizes)], seed=seed, family=family, denominator=a)
        if Precision.of(game).a <= a and premise_failure(game) is None:
            yield game


def _all_attackable(game: Game) -> bool:
    return len(Study(game).attackable(None)) == len(game.targets)


def _learn(game: Game, seed: int) -> tuple[Fraction | None, int, int, float]:
    """What the defender really loses (None if the run gave up), queries, bits and seconds."""
    oracle, began = simulated_oracle(game), time.process_time()
    try:
        learned = learn_by_annealing(
            oracle, denominator=Precision.of(game).a, epsilon=EPSILON, seed=seed
        )
    except RoundingFailed:
        return None, oracle.queries, oracle.max_bits, time.process_time() - began
    seconds = time.process_time() - began
    attacked = best_response(game, learned.coverage, ties="paper")
    earned = game[attacked].defender.at(learned.coverage[game.names.index(attacked)])
    return solve(game).value - earned, oracle.queries, oracle.max_bits, seconds


def _problem(game: Game, accuracy: Fraction, delta: Fraction) -> tuple[Problem, Fraction]:
    """The most coverage of the target that the optimum leaves attacked."""
    regions, target = Regions(game), game.names.index(solve(game).attacked)
    region = regions.polytope(None, target)
    member = membership(regions.polytope(), target, simulated_oracle(game).ask_scaled)
    objective = tuple(int(i == target) for i in range(regions.n))
    problem = Problem(member, *centre_and_margin(region), Fraction(2), objective, accuracy, delta)
    return problem, from_fmpq(max(vertex[target] for vertex in region.vertices))


def _gap(annealer: Annealer, problem: Problem, optimum: Fraction) -> Fraction:
    return optimum - annealer(problem)[problem.objective.index(1)]
