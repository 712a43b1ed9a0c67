"""Shrinking a game while it still shows a fault: fewer targets, then plainer numbers.

Asking whether a game still fails is the costly part. So each pass proposes bold steps before
cautious ones, and after a success carries on from where it was instead of starting again.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

from checks.transforms import (
    PLAYERS,
    Player,
    numbers,
    rescaled,
    shifted,
    units,
    with_numbers,
    with_payoffs,
    without_targets,
    zero_sum,
)
from exact import Game, InputError, Payoff, Resource, solve
from exact.rational import power_of_ten

Height = Callable[[Fraction], int]
Pass = Callable[[Game], Iterator[Game]]

_MOST_TARGETS_TO_SOLVE = 16


def fraction_height(value: Fraction) -> int:
    return abs(value.numerator) + value.denominator


def shrink(
    game: Game,
    still_fails: Callable[[Game], bool],
    *,
    attempts: int = 400,
    fit: Callable[[Game], Game | None] = lambda game: game,
    height: Height = fraction_height,
) -> Game:
    """The simplest failing game that greedy steps reach within `attempts` calls.

    `fit` moves a candidate into the class of games that may be tried, or rejects it with None.
    `height` says how hard a number is to read.
    """
    tried = {game}
    least = complexity(game, height)

    def run(step: Pass) -> None:
        nonlocal game, least
        position = 0
        candidates = step(game)
        while len(tried) <= attempts and (proposed := next(candidates, None)):
            candidate = fit(proposed) or game
            if candidate not in tried and (c := complexity(candidate, height)) < least:
                tried.add(candidate)
                if still_fails(candidate):
                    game, least = candidate, c
                    candidates = islice(step(game), position, None)
                    continue
            position += 1

    start = None
    while game != start:
        start = game
        for step in (_plain_resources, _fewer_targets, _pairs, _fewer_schedules, _plainer_players):
            run(step)
        for position in range(len(game.targets)):
            for player in PLAYERS:
                run(partial(_plainer_target, position, player))
        run(_fewer_targets)
        run(_plainer_everywhere)
    return game


def complexity(game: Game, height: Height = fraction_height) -> tuple[int, int, int]:
    """Smaller is easier to read. Every step lowers it, so shrinking ends."""
    plain = game == Game(game.targets, units(game))
    schedules = sum(1 + sum(len(s) + 1 for s in r.schedules) for r in game.resources)
    heights = sum(map(height, numbers(game)))
    return len(game.targets), units(game) + (0 if plain else schedules), heights


def _plain_resources(game: Game) -> Iterator[Game]:
    yield Game(game.targets, 1)
    yield Game(game.targets, units(game))


def _fewer_targets(game: Game) -> Iterator[Game]:
    for gone in _runs(len(game.targets)):
        if len(game.names[gone]) < len(game.names):
            yield without_targets(game, game.names[gone])


def _pairs(game: Game) -> Iterator[Game]:
    """Dropping a target frees resources, which moves the attacker's value and the ties at it.

    So keep one target that is at or below that value, and let one other hold the value in place.
    """
    if not 2 < len(game.targets) <= _MOST_TARGETS_TO_SOLVE:
        return
    level = solve(game).attacker_value
    top = max(game.targets, key=lambda target: target.attacker.uncovered)
    anchor = replace(top, attacker=Payoff(top.attacker.uncovered, level))
    for kept in game.targets:
        if kept.attacker.uncovered <= level < top.attacker.uncovered:
            yield Game((anchor if t is top else t for t in game.targets if t in (top, kept)), 1)


def _runs(length: int) -> Iterator[slice]:
    """Halves, quarters and so on, down to single places."""
    size = length
    while size:
        size //= 2
        if size > 1 or not size:
            step = size or 1
            yield from (slice(start, start + step) for start in reversed(range(0, length, step)))


def _fewer_schedules(game: Game) -> Iterator[Game]:
    for i, resource in enumerate(game.resources):
        for simpler in _simpler_resources(resource):
            if kept := [*game.resources[:i], *simpler, *game.resources[i + 1 :]]:
                yield Game(game.targets, kept)


def _simpler_resources(resource: Resource) -> Iterator[list[Resource]]:
    name, schedules, count = resource.name, resource.schedules, resource.count
    yield []
    if count > 1:
        yield from ([Resource(name, schedules, fewer)] for fewer in (count // 2, count - 1))
    for gone in _runs(len(schedules)):
        yield [Resource(name, schedules[: gone.start] + schedules[gone.stop :], count)]
    for i, schedule in enumerate(schedules):
        for target in schedule if len(schedule) > 1 else ():
            shorter = tuple(t for t in schedule if t != target)
            yield [Resource(name, [*schedules[:i], shorter, *schedules[i + 1 :]], count)]


def _plainer_players(game: Game) -> Iterator[Game]:
    """Steps that change all of a player's payoffs at once, and so tend to keep his ties."""
    plain = {"attacker": Payoff(1, 0), "defender": Payoff(-1, 0)}
    for players in (PLAYERS, ("defender",), ("attacker",)):
        changes = {player: plain[player] for player in players}
        yield Game((replace(t, **changes) for t in game.targets), game.resources)  # type: ignore[arg-type]
    yield zero_sum(game)
    for player in PLAYERS:
        payoffs = numbers(game, player)
        if largest := max(map(abs, payoffs)):
            unit = power_of_ten(largest)
            whole = Fraction(math.lcm(*(x.denominator for x in payoffs)))
            whole /= math.gcd(*(int(x * whole) for x in payoffs))
            for factor in (whole, 1 / unit, unit / largest, 10, Fraction(1, 10)):
                yield rescaled(game, factor, player)
            for grid in (unit, unit / 10, unit / 1000):
                yield with_numbers(game, partial(_rounded, grid=grid), player)
            yield from (shifted(game, -x, player) for x in (min(payoffs), max(payoffs)))


def _plainer_everywhere(game: Game) -> Iterator[Game]:
    """Equal and nearly equal payoffs of a player move together."""
    for player in PLAYERS:
        payoffs = numbers(game, player)
        near = (max(payoffs) - min(payoffs)) / 100
        for value in dict.fromkeys(payoffs):
            if sum(abs(x - value) <= near for x in payoffs) > 1:
                for plainer in _plainer_numbers(value):
                    move = partial(_moved, near=near, old=value, new=plainer)
                    try:
                        yield with_numbers(game, move, player)
                    except InputError:  # a payoff now runs the wrong way
                        continue


def _moved(x: Fraction, near: Fraction, old: Fraction, new: Fraction) -> Fraction:
    return x + new - old if abs(x - old) <= near else x


def _plainer_target(position: int, player: Player, game: Game) -> Iterator[Game]:
    target = game.targets[position]
    direction = -1 if player == "attacker" else 1
    for payoff in _plainer_payoffs(getattr(target, player)):
        if payoff.slope * direction >= 0:
            yield with_payoffs(game, player, {position: payoff})


def _plainer_payoffs(payoff: Payoff) -> Iterator[Payoff]:
    yield from (Payoff(1, 0), Payoff(-1, 0), Payoff(0, 1), Payoff(0, -1))
    yield from (Payoff(payoff.uncovered, covered) for covered in _plainer_numbers(payoff.covered))
    for uncovered in _plainer_numbers(payoff.uncovered):
        yield Payoff(uncovered, payoff.covered)
        yield Payoff(uncovered, uncovered + payoff.slope)
    for slope in (payoff.slope * 8, payoff.slope * 2, *_plainer_numbers(payoff.slope)):
        yield Payoff(payoff.uncovered, payoff.uncovered + slope)
    # A slope of 1/d becomes 1/(d − 1).
    if payoff.slope.denominator > 1:
        steeper = Fraction(payoff.slope.numerator, payoff.slope.denominator - 1)
        yield Payoff(payoff.uncovered, payoff.uncovered + steeper)


def _plainer_numbers(value: Fraction) -> Iterator[Fraction]:
    yield from (Fraction(0), Fraction(1), Fraction(-1))
    if not value:
        return
    sign, unit = (1 if value > 0 else -1), power_of_ten(value)
    yield from (Fraction(2 * sign), sign * unit, Fraction(int(value / 2)))
    yield from (_rounded(value, grid) for grid in (unit, unit / 10, unit / 1000))
    # A number that just misses a plain one keeps missing it, by a plainer amount.
    anchor = _rounded(value, unit / 10)
    if miss := value - anchor:
        step = power_of_ten(miss) * (1 if miss > 0 else -1)
        yield from (anchor + step * factor for factor in (10**8, 10**4, 100, 10, 1))
    for denominator in (1, 2, 4, 10, 100, 10**4, 10**8):
        yield value.limit_denominator(denominator)


def _rounded(value: Fraction, grid: Fraction) -> Fraction:
    return round(value / grid) * grid
