"""Games made from other games."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import starmap
from typing import Literal

from exact import Game, Payoff, Resource, Target

Player = Literal["attacker", "defender"]
PLAYERS: tuple[Player, ...] = ("attacker", "defender")


def numbers(game: Game, *players: Player) -> list[Fraction]:
    """Every payoff of these players; by default, of both."""
    payoffs = (getattr(target, player) for target in game.targets for player in players or PLAYERS)
    return [x for payoff in payoffs for x in (payoff.uncovered, payoff.covered)]


def with_payoffs(game: Game, player: Player, payoffs: Mapping[int, Payoff]) -> Game:
    """Give one player new payoffs at the targets in these positions."""

    def changed(position: int, target: Target) -> Target:
        both = {"attacker": target.attacker, "defender": target.defender}
        return Target(target.name, **both | {player: payoffs.get(position, both[player])})

    return Game(starmap(changed, enumerate(game.targets)), game.resources)


def with_numbers(game: Game, change: Callable[[Fraction], Fraction], *players: Player) -> Game:
    """Apply a non-decreasing `change` to every payoff of these players; by default, of both."""
    for player in players or PLAYERS:
        old = enumerate(getattr(target, player) for target in game.targets)
        new = {t: Payoff(change(p.uncovered), change(p.covered)) for t, p in old}
        game = with_payoffs(game, player, new)
    return game


def rescaled(game: Game, factor: Fraction | int, *players: Player) -> Game:
    return with_numbers(game, lambda x: x * factor, *players)


def shifted(game: Game, amount: Fraction | int, *players: Player) -> Game:
    return with_numbers(game, lambda x: x + amount, *players)


def zero_sum(game: Game) -> Game:
    """The defender loses what the attacker gains."""
    losses = (Payoff(-t.attacker.uncovered, -t.attacker.covered) for t in game.targets)
    return with_payoffs(game, "defender", dict(enumerate(losses)))


def units(game: Game) -> int:
    return sum(resource.count for resource in game.resources)


def without_targets(game: Game, names: Iterable[str]) -> Game:
    gone = set(names)

    def rest(resource: Resource) -> Resource:
        schedules = (tuple(t for t in schedule if t not in gone) for schedule in resource.schedules)
        return Resource(resource.name, dict.fromkeys(filter(None, schedules)), resource.count)

    return Game((t for t in game.targets if t.name not in gone), map(rest, game.resources))
