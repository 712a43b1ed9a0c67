"""The attacker's answers, and what both proofs need of the defender's side."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from checks.verifier.game import Game
from checks.verifier.reading import TooLarge, fields, items, require, vector

Coverage = tuple[Fraction, ...]
Queries = Mapping[Coverage, int]
"""The attacked target under each coverage, in the order asked."""
HalfSpace = tuple[Mapping[int, int], Fraction]
"""Positive weights by target, and a bound that no point of P exceeds under them."""

MAX_COMPARISONS = 10**8


def read_queries(game: Game, written: object) -> Queries:
    queries: dict[Coverage, int] = {}
    if len(items(written, "queries")) * game.n > MAX_COMPARISONS:
        raise TooLarge(f"the answers would take over {MAX_COMPARISONS:,} comparisons")
    for number, query in enumerate(items(written, "queries"), 1):
        place = f"query {number}"
        stated, attacked = fields(query, place, "coverage", "attacked")
        coverage = vector(stated, place, game.n)
        require(all(0 <= x <= 1 for x in coverage), f"{place}: a coverage is outside [0, 1]")
        require(coverage not in queries, f"{place}: it repeats an earlier query")
        queries[coverage] = game.target(attacked, place)
    return queries


def greatest_coverage(game: Game) -> list[Fraction]:
    """1 for a target in some unit's schedule, and 0 for the others."""
    covered = {t for r in game.resources.values() if r.units for s in r.schedules for t in s}
    return [Fraction(t in covered) for t in range(game.n)]


def spare(weights: Mapping[int, int], at_most: Fraction, floors: Sequence[Fraction]) -> Fraction:
    """What a half-space of P leaves once every target has its floor."""
    return at_most - sum(weight * floors[t] for t, weight in weights.items())


def best_seen(game: Game, queries: Queries) -> Fraction:
    return max(game.defender[t].at(coverage[t]) for coverage, t in queries.items())
