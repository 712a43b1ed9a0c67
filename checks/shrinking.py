"""Shrinking a game while it still shows a fault: fewer parts, then plainer numbers and names.

Asking whether a game still fails is the costly part. So each pass proposes bold steps before
cautious ones, and after a success carries on from where it was instead of starting again. The
passes serve every model; one that does not apply to a game proposes nothing.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice, permutations

from checks import transforms
from checks.transforms import PLAYERS, G, Payoffs, Place, Player, numbers, rebuilt, types_of, units
from exact import Game, InputError, NormalFormGame, Payoff, Resource, solve
from exact.model.commitment import AnyGame, outside_paper_model
from exact.rational import power_of_ten

Height = Callable[[Fraction], int]

_MOST_TARGETS_TO_SOLVE = 16
_PLAIN_NAME = re.compile(r"[tcrk][0-9]+|resource|attacker")


def fraction_height(value: Fraction) -> int:
    return abs(value.numerator) + value.denominator


def shrink(
    game: G,
    still_fails: Callable[[G], bool],
    *,
    attempts: int = 400,
    fit: Callable[[G], G | None] = lambda game: game,
    height: Height = fraction_height,
) -> G:
    """The simplest failing game that greedy steps reach within `attempts` calls.

    `fit` moves a candidate into the class of games that may be tried, or rejects it with None.
    `height` says how hard a number is to read.
    """
    tried = {game}
    least = complexity(game, height)

    def run(step: Callable[[G], Iterator[G]]) -> None:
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
        for step in (_fewer_types, _plain_names, _plain_resources, _fewer_actions, _fewer_rows):
            run(step)
        for step in (_pairs, _fewer_schedules, _plainer_priors, _plainer_players):
            run(step)
        for place in transforms.payoffs(game, "leader"):
            for player in PLAYERS:
                run(partial(_plainer_action, place, player))
        run(_fewer_actions)
        run(_plainer_everywhere)
    return game


def complexity(game: AnyGame, height: Height = fraction_height) -> tuple[int, int, int]:
    """Smaller is easier to read. Every step lowers it, so shrinking ends."""
    types, resources = types_of(game), transforms.resources_of(game)
    singles = [(action.name,) for action in types[0].actions]
    space = len(transforms.rows_of(game)) + units(game) + has_unusual_names(game)
    if [(r.name, list(r.schedules)) for r in resources] != [("resource", singles)]:
        space += sum(1 + sum(len(s) + 1 for s in r.schedules) for r in resources)
    heights = sum(map(height, [*numbers(game), *(k.probability for k in types[1:])]))
    return sum(transforms.widths(game)) + len(types), space, heights


def has_unusual_names(game: AnyGame) -> bool:
    """Whether a name is not like t1, or, in a short list, is part of another as t1 is of t10."""
    return any(
        not all(map(_PLAIN_NAME.fullmatch, names))
        or (len(names) < 10 and any(a in b for a, b in permutations(names, 2)))
        for names in transforms.name_lists(game)
    )


def _runs(length: int) -> Iterator[slice]:
    """Halves, quarters and so on, down to single places."""
    size = length
    while size:
        size //= 2
        if size > 1 or not size:
            step = size or 1
            yield from (slice(start, start + step) for start in reversed(range(0, length, step)))


def _parts(length: int) -> Iterator[list[int]]:
    """The positions that are left, if any, when each run is taken out."""
    return filter(None, ([*range(run.start), *range(run.stop, length)] for run in _runs(length)))


def _fewer_types(game: G) -> Iterator[G]:
    return (transforms.with_types(game, kept) for kept in _parts(len(types_of(game))))


def _fewer_rows(game: G) -> Iterator[G]:
    return (transforms.with_rows(game, kept) for kept in _parts(len(transforms.rows_of(game))))


def _fewer_actions(game: G) -> Iterator[G]:
    types = types_of(game)
    names = list(dict.fromkeys(action.name for entry in types for action in entry.actions))
    for gone in _runs(len(names)):
        with suppress(InputError):  # a type is left without actions
            yield transforms.without_actions(game, set(names[gone]))
    if isinstance(game, NormalFormGame) and len(types) > 1:
        for k, entry in enumerate(types):
            for kept in _parts(len(entry.actions)):
                narrower = entry._replace(actions=[entry.actions[j] for j in kept])
                yield rebuilt(game, [*types[:k], narrower, *types[k + 1 :]])


def _plain_names(game: G) -> Iterator[G]:
    if has_unusual_names(game):
        yield transforms.renamed(game, transforms.plain_names)


def _plain_resources(game: G) -> Iterator[G]:
    if transforms.resources_of(game):
        yield from (rebuilt(game, resources=count) for count in (1, units(game)))


def _pairs(game: G) -> Iterator[G]:
    """Dropping a target frees resources, which moves the attacker's value and the ties at it.

    So keep one target that is at or below that value, and let one other hold the value in place.
    """
    if not isinstance(game, Game) or outside_paper_model(game):
        return
    if not 2 < len(game.targets) <= _MOST_TARGETS_TO_SOLVE:
        return
    level = solve(game).attacker_value
    top = max(game.targets, key=lambda target: target.attacker.uncovered)
    anchor = replace(top, attacker=Payoff(top.attacker.uncovered, level))
    for kept in game.targets:
        if kept.attacker.uncovered <= level < top.attacker.uncovered:
            pair = Game((anchor if t is top else t for t in game.targets if t in (top, kept)), 1)
            yield rebuilt(game, types_of(pair), resources=1)


def _fewer_schedules(game: G) -> Iterator[G]:
    resources = transforms.resources_of(game)
    for i, resource in enumerate(resources):
        for simpler in _simpler_resources(resource):
            if kept := [*resources[:i], *simpler, *resources[i + 1 :]]:
                yield rebuilt(game, resources=kept)


def _simpler_resources(resource: Resource) -> Iterator[list[Resource]]:
    def like(schedules: Sequence[Sequence[str]], count: int = resource.count) -> list[Resource]:
        return [Resource(resource.name, schedules, count, resource.subsets)]

    schedules, count = resource.schedules, resource.count
    yield []
    if count > 1:
        yield from (like(schedules, fewer) for fewer in (count // 2, count - 1))
    yield from (like([schedules[i] for i in kept]) for kept in _parts(len(schedules)))
    for i, schedule in enumerate(schedules):
        for target in schedule if len(schedule) > 1 else ():
            shorter = tuple(t for t in schedule if t != target)
            yield like([*schedules[:i], shorter, *schedules[i + 1 :]])


def _plainer_priors(game: G) -> Iterator[G]:
    priors = [entry.probability for entry in types_of(game)]
    for steps in (0, 2, 4, 10, 100) if len(priors) > 1 else ():
        yield transforms.with_priors(game, [max(1, round(p * steps)) for p in priors])


def _plainer_players(game: G) -> Iterator[G]:
    """Steps that change all of a player's payoffs at once, and so tend to keep his ties."""
    rows = len(transforms.rows_of(game))
    plain = {"follower": [0] * rows or [1, 0], "leader": [0] * rows or [-1, 0]}
    for players in (PLAYERS, PLAYERS[1:], PLAYERS[:1]):
        changed = game
        for player in players:
            new = dict.fromkeys(transforms.payoffs(game, player), plain[player])
            changed = transforms.with_payoffs(changed, player, new)
        yield changed
    yield transforms.zero_sum(game)
    for player in PLAYERS:
        payoffs = numbers(game, player)
        if largest := max(map(abs, payoffs)):
            unit = power_of_ten(largest)
            whole = Fraction(math.lcm(*(x.denominator for x in payoffs)))
            whole /= math.gcd(*(int(x * whole) for x in payoffs))
            for factor in (whole, 1 / unit, unit / largest, 10, Fraction(1, 10)):
                yield transforms.rescaled(game, factor, player)
            for grid in (unit, unit / 10, unit / 1000):
                yield transforms.with_numbers(game, partial(_rounded, grid=grid), player)
            yield from (transforms.shifted(game, -x, player) for x in (min(payoffs), max(payoffs)))


def _plainer_everywhere(game: G) -> Iterator[G]:
    """Equal and nearly equal payoffs of a player move together."""
    for player in PLAYERS:
        payoffs = numbers(game, player)
        near = (max(payoffs) - min(payoffs)) / 100
        for value in dict.fromkeys(payoffs):
            if sum(abs(x - value) <= near for x in payoffs) > 1:
                for plainer in _plainer_numbers(value):
                    move = partial(_moved, near=near, old=value, new=plainer)
                    with suppress(InputError):  # a payoff now runs the wrong way
                        yield transforms.with_numbers(game, move, player)


def _moved(x: Fraction, near: Fraction, old: Fraction, new: Fraction) -> Fraction:
    return x + new - old if abs(x - old) <= near else x


def _plainer_action(place: Place, player: Player, game: G) -> Iterator[G]:
    old = transforms.payoffs(game, player)[place]
    propose = _plainer_columns if isinstance(game, NormalFormGame) else _plainer_lines
    for new in propose(old):
        with suppress(InputError):  # a payoff now runs the wrong way
            yield transforms.with_payoffs(game, player, {place: new})


def _plainer_columns(column: Payoffs) -> Iterator[Sequence[Fraction | int]]:
    yield from ([x] * len(column) for x in (0, 1))
    for i, old in enumerate(column):
        for new in _plainer_numbers(old) if old else ():
            yield (*column[:i], new, *column[i + 1 :])


def _plainer_lines(line: Payoffs) -> Iterator[Sequence[Fraction | int]]:
    """For a target's payoffs, uncovered and covered."""
    uncovered, covered = line
    slope = covered - uncovered
    yield from ((1, 0), (-1, 0), (0, 1), (0, -1))
    yield from ((uncovered, new) for new in _plainer_numbers(covered))
    for new in _plainer_numbers(uncovered):
        yield from ((new, covered), (new, new + slope))
    for new in (slope * 8, slope * 2, *_plainer_numbers(slope)):
        yield uncovered, uncovered + new
    # A slope of 1/d becomes 1/(d − 1).
    if slope.denominator > 1:
        yield uncovered, uncovered + Fraction(slope.numerator, slope.denominator - 1)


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
