"""Shrinking a game while it still shows a fault: fewer targets, then plainer numbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from exact import Game, Payoff, Resource, Target


def shrink(game: Game, still_fails: Callable[[Game], bool], *, attempts: int = 400) -> Game:
    """The simplest failing game that greedy steps reach within `attempts` calls."""
    tried = {game}
    improved = True
    while improved:
        improved = False
        for candidate in _simpler_games(game):
            if candidate in tried or complexity(candidate) >= complexity(game):
                continue
            if len(tried) > attempts:
                return game
            tried.add(candidate)
            if still_fails(candidate):
                game, improved = candidate, True
                break
    return game


def complexity(game: Game) -> tuple[int, int, int]:
    """Smaller is easier to read. Every step lowers it, so shrinking ends."""
    units = sum(resource.count for resource in game.resources)
    plain = game == Game(game.targets, units)
    schedules = sum(1 + sum(len(s) + 1 for s in r.schedules) for r in game.resources)
    heights = (
        abs(x.numerator) + x.denominator
        for target in game.targets
        for payoff in (target.attacker, target.defender)
        for x in (payoff.uncovered, payoff.covered)
    )
    return len(game.targets), units + (0 if plain else schedules), sum(heights)


def _simpler_games(game: Game) -> Iterator[Game]:
    if len(game.targets) > 1:
        for target in reversed(game.targets):
            yield _without_target(game, target.name)
    yield Game(game.targets, 1)
    yield Game(game.targets, sum(resource.count for resource in game.resources))
    for i, resource in enumerate(game.resources):
        for simpler in _simpler_resources(resource):
            if kept := [*game.resources[:i], *simpler, *game.resources[i + 1 :]]:
                yield Game(game.targets, kept)
    yield Game((replace(t, defender=Payoff(-1, 0)) for t in game.targets), game.resources)
    for i, target in enumerate(game.targets):
        for plainer in _plainer_targets(target):
            yield Game([*game.targets[:i], plainer, *game.targets[i + 1 :]], game.resources)


def _without_target(game: Game, name: str) -> Game:
    def rest(resource: Resource) -> Resource:
        schedules = (tuple(t for t in schedule if t != name) for schedule in resource.schedules)
        return Resource(resource.name, dict.fromkeys(filter(None, schedules)), resource.count)

    return Game((t for t in game.targets if t.name != name), map(rest, game.resources))


def _simpler_resources(resource: Resource) -> Iterator[list[Resource]]:
    name, schedules, count = resource.name, resource.schedules, resource.count
    yield []
    if count > 1:
        yield [Resource(name, schedules, count - 1)]
    for i, schedule in enumerate(schedules):
        yield [Resource(name, schedules[:i] + schedules[i + 1 :], count)]
        for target in schedule if len(schedule) > 1 else ():
            shorter = tuple(t for t in schedule if t != target)
            yield [Resource(name, [*schedules[:i], shorter, *schedules[i + 1 :]], count)]


def _plainer_targets(target: Target) -> Iterator[Target]:
    for payoff in _plainer_payoffs(target.attacker):
        if payoff.slope <= 0:
            yield replace(target, attacker=payoff)
    for payoff in _plainer_payoffs(target.defender):
        if payoff.slope >= 0:
            yield replace(target, defender=payoff)


def _plainer_payoffs(payoff: Payoff) -> Iterator[Payoff]:
    yield from (Payoff(1, 0), Payoff(-1, 0))
    for uncovered in _plainer_numbers(payoff.uncovered):
        yield Payoff(uncovered, uncovered + payoff.slope)
        yield Payoff(uncovered, payoff.covered)
    for covered in _plainer_numbers(payoff.covered):
        yield Payoff(payoff.uncovered, covered)
    for slope in (payoff.slope * 8, payoff.slope * 2, *_plainer_numbers(payoff.slope)):
        yield Payoff(payoff.uncovered, payoff.uncovered + slope)
    # A slope of 1/d becomes 1/(d − 1).
    if payoff.slope.denominator > 1:
        steeper = Fraction(payoff.slope.numerator, payoff.slope.denominator - 1)
        yield Payoff(payoff.uncovered, payoff.uncovered + steeper)


def _plainer_numbers(value: Fraction) -> Iterator[Fraction]:
    yield from (Fraction(0), Fraction(1), Fraction(-1), Fraction(int(value / 2)))
    for denominator in (1, 2, 4, 10, 100, 10**4, 10**8):
        yield value.limit_denominator(denominator)
