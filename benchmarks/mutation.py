"""The audit against mechanical mutants of the example solvers.

A mutant is faulty if it is clearly wrong on one of 2,000 reference games. Those come from the plain
generator below, which shares nothing with the audit's. A faulty mutant survives a seed if none of
the default audit's games fails it. To be quick, mutants run in this process, each game is solved
once, and a run stops at its first failure.
"""

import argparse
import contextlib
import hashlib
import json
import random
import signal
import warnings
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from benchmarks.measuring import print_table
from benchmarks.mutants import mutants
from checks.audit import Restrictions
from checks.audit.faults import NoAnswer
from checks.audit.games.doubles import as_seen, solver_input
from checks.audit.games.probes import Plan
from checks.audit.judging.answers import read_answer
from checks.audit.judging.comparison import Judge
from checks.audit.judging.tolerance import DEFAULT_TOLERANCE
from checks.audit.judging.truth import Truth
from checks.audit.running import DEFAULT_GAMES
from checks.audit.subjects.interpreter import plain
from exact import load_game
from exact.formats.json_text import parse_json
from exact.model.commitment import AnyGame

_EXAMPLES = Path(__file__).parents[1] / "examples"
_SOLVERS = {
    "origami": ("origami", Restrictions(single_target=True, identical_resources=True)),
    "multiple_lps": ("multiple_lps", Restrictions()),
    "whole_schedules": ("multiple_lps", Restrictions(whole_schedules=True)),
    "matrix_lps": ("matrix_lps", Restrictions(model="normal-form")),
    "dobss": ("dobss", Restrictions(model="bayesian")),
}
_SEEDS = range(5)
_CLEARLY = 1000 * DEFAULT_TOLERANCE
_SECONDS_A_GAME = 5

_Solver = Callable[[Any], Any]


class _Case:
    """A game, with its truth and the verdict on each answer, computed when first needed."""

    def __init__(self, make: Callable[[], AnyGame], is_reference: bool) -> None:
        self._make, self._is_reference = make, is_reference
        self._verdicts: dict[str, bool] = {}

    @cached_property
    def _game(self) -> AnyGame:
        return as_seen(self._make())

    @cached_property
    def _input(self) -> str:
        return json.dumps(solver_input(self._game))

    @cached_property
    def _truth(self) -> Truth:
        return Truth.of(self._game)

    def fault(self, solver: _Solver) -> str | None:
        game = json.loads(self._input)
        signal.setitimer(signal.ITIMER_PROF, _SECONDS_A_GAME)
        try:
            text = json.dumps(plain(solver(game)))
        except Exception:
            return "crash"
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
        if text not in self._verdicts:
            self._verdicts[text] = self._is_wrong(text)
        return "wrong" if self._verdicts[text] else None

    def _is_wrong(self, text: str) -> bool:
        with contextlib.suppress(NoAnswer):
            answer = read_answer(parse_json(text), self._game, doubles=True)
            if self._is_reference:  # no excuse is heard, so the audit's excuses are measured too
                return bool(Judge(self._truth, answer, _CLEARLY).check().faults)
            return Judge(self._truth, answer, DEFAULT_TOLERANCE).check().verdict == "wrong"
        return True


def _reference_game(index: int, allowed: Restrictions) -> AnyGame:
    """Uniform payoffs on a coarse or a fine grid, with uniform sizes, schedules and priors."""
    rng = random.Random(f"reference/{index}")
    top, unit = rng.choice([1, 2, 5, 20, 10**6]), rng.choice([1, 1, 1, 0.1, 1000])
    unit *= 1e-5 if top == 10**6 else 1
    # The first 300 games are the smallest, which settles most mutants cheaply.
    most = 3 if index < 300 or index % 8 else 6
    if not allowed.has_targets:
        rows, weights = rng.randint(2, most), [0]
        while not sum(weights):
            types = rng.randint(1, 2 + (index % 4 == 0)) if allowed.has_types else 1
            weights = [rng.randint(0, 5) for _ in range(types)]

        def follower(weight: int, columns: int) -> dict[str, Any]:
            return {"probability": f"{weight}/{sum(weights)}"} | {
                key: [[unit * rng.randint(-top, top) for _ in range(columns)] for _ in range(rows)]
                for key in ("leader_payoffs", "follower_payoffs")
            }

        followers = [follower(weight, rng.randint(2, most)) for weight in weights]
        return load_game({"types": followers}, floats="decimal")

    def line(first: str, second: str) -> dict[str, float]:
        low, high = sorted(rng.sample(range(-top, top + 1), 2))
        return {first: unit * low, second: unit * high}

    names = [f"t{i}" for i in range(rng.randint(2, most))]
    targets = [
        {
            "name": t,
            "attacker": line("covered", "uncovered"),
            "defender": line("uncovered", "covered"),
        }
        for t in names
    ]
    resources = [
        {
            "count": rng.choice([0, 1, 1, 1, 2, 3]),
            "schedules": [
                rng.sample(names, rng.randint(1, 2)) for _ in range(rng.randint(1, most))
            ],
            "subsets": not allowed.whole_schedules,
        }
        for _ in range(rng.randint(1, min(most, 3)))
    ]
    units = rng.randint(0, len(names))
    document = {"targets": targets, "resources": units if allowed.classic else resources}
    return load_game(document, floats="decimal")


def _loaded(source: str) -> _Solver:
    module: dict[str, Any] = {"__name__": "mutant"}
    exec(source, module)
    solver: _Solver = module["solve"]
    return solver


def _first_fault(solver: _Solver, cases: Iterable[_Case]) -> str | None:
    return next(filter(None, (case.fault(solver) for case in cases)), None)


def _out_of_time(*_: object) -> None:
    raise TimeoutError


def _measure(
    name: str, games: int, labels: dict[str, str | None], save: Callable[[], None]
) -> tuple[list[int], list[list[str]]]:
    """The counts of one row of the table, and its survivors."""
    file, allowed = _SOLVERS[name]
    source = (_EXAMPLES / f"{file}.py").read_text(encoding="utf-8")
    original, every = _loaded(source), mutants(source)
    reference = [_Case(partial(_reference_game, i, allowed), True) for i in range(games)]
    plans = [Plan(seed, allowed) for seed in _SEEDS]
    audits = [[_Case(partial(p.game, i), False) for i in range(DEFAULT_GAMES)] for p in plans]
    faulty, silent, caught, survivors = 0, 0, [0] * len(_SEEDS), []
    for change, mutated in every:
        solver = _loaded(mutated)
        key = hashlib.sha256(f"{name}/{games}/{mutated}".encode()).hexdigest()
        if key not in labels:
            # A game that the example itself gets wrong, by rounding, says nothing of a mutant.
            faults = (
                f for case in reference if (f := case.fault(solver)) and not case.fault(original)
            )
            labels[key] = next(faults, None)
            save()
        if labels[key]:
            faulty, silent = faulty + 1, silent + (labels[key] == "wrong")
            missed = [seed for seed in _SEEDS if not _first_fault(solver, audits[seed])]
            caught = [count + (seed not in missed) for seed, count in enumerate(caught)]
            survivors += [[name, change, " ".join(map(str, missed))]] * bool(missed)
    return [len(every), faulty, silent, *caught], survivors


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solvers", nargs="+", choices=_SOLVERS, default=list(_SOLVERS))
    parser.add_argument("--games", type=int, default=2000, help="reference games")
    parser.add_argument("--labels", type=Path, help="a file that keeps which mutants are faulty")
    options, _ = parser.parse_known_args(argv)
    file = options.labels
    labels = json.loads(file.read_text()) if file and file.exists() else {}
    signal.signal(signal.SIGPROF, _out_of_time)
    warnings.simplefilter("ignore")  # mutants divide by 0
    rows, survivors = {}, []
    for name in options.solvers:
        rows[name], missed = _measure(
            name, options.games, labels, lambda: file and file.write_text(json.dumps(labels))
        )
        survivors += missed
    rows["all"] = total = [sum(column) for column in zip(*rows.values(), strict=True)]
    headers = ["solver", "mutants", "faulty", "with no crash", *(f"seed {s}" for s in _SEEDS)]
    title = (
        f"Faulty mutants that the default audit fails: at least {min(total[3:]) / total[1]:.1%}."
    )
    print_table(title, headers, ([name, *row] for name, row in rows.items()))
    print_table("Survivors.", ["solver", "mutant", "seeds"], survivors)
