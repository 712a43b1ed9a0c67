"""Other ways to the same answers. They share the game's model with `exact`, and no algorithm."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product

from exact import Game


def defender_value(game: Game, minimax: Fraction) -> Fraction:
    """The optimum, given the attacker's minimax value. No payoff of his may be flat."""
    return max(
        t.defender.at((minimax - t.attacker.uncovered) / t.attacker.slope)
        for t in game.targets
        if t.attacker.uncovered >= minimax
    )


def unit_schedules(game: Game) -> list[list[frozenset[int]]]:
    """For each unit, its schedules as sets of positions."""
    positions = game.defender_side.positions
    return [
        [frozenset(positions[name] for name in schedule) for schedule in resource.schedules]
        for resource in game.resources
        for _ in range(resource.count)
    ]


def maximal_deployments(game: Game) -> list[list[int]]:
    covers = {frozenset[int]().union(*choice) for choice in product(*unit_schedules(game))}
    return sorted(map(sorted, _maximal(covers)))


def _maximal(covers: Iterable[frozenset[int]]) -> list[frozenset[int]]:
    kept: list[frozenset[int]] = []
    for cover in sorted(covers, key=len, reverse=True):
        if not any(map(cover.issubset, kept)):
            kept.append(cover)
    return kept
