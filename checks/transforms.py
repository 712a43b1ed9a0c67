"""Games made from other games."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from exact import Game, Payoff, Resource, Target

Player = Literal["attacker", "defender"]
PLAYERS: tuple[Player, ...] = ("attacker", "defender")


def numbers(game: Game, *players: Player) -> list[Fraction]:
    """Every payoff of these players; by default, of both."""
    payoffs = (getattr(target, player) for target in game.targets for player in players or PLAYERS)
    return [x for payoff in payoffs for x in (payoff.uncovered, payoff.covered)]


def with_numbers(game: Game, change: Callable[[Fraction], Fraction], *players: Player) -> Game:
    """Apply a non-decreasing `change` to every payoff of these players; by default, of both."""

    def changed(target: Target) -> Target:
        payoffs = {player: getattr(target, player) for player in PLAYERS}
        for player in players or PLAYERS:
            old = payoffs[player]
            payoffs[player] = Payoff(change(old.uncovered), change(old.covered))
        return Target(target.name, **payoffs)

    return Game(map(changed, game.targets), game.resources)


def rescaled(game: Game, factor: Fraction | int, *players: Player) -> Game:
    return with_numbers(game, lambda x: x * factor, *players)


def shifted(game: Game, amount: Fraction | int, *players: Player) -> Game:
    return with_numbers(game, lambda x: x + amount, *players)


def zero_sum(game: Game) -> Game:
    """The defender loses what the attacker gains."""
    targets = (
        replace(t, defender=Payoff(-t.attacker.uncovered, -t.attacker.covered))
        for t in game.targets
    )
    return Game(targets, game.resources)


def units(game: Game) -> int:
    return sum(resource.count for resource in game.resources)


def with_target(game: Game, position: int, target: Target) -> Game:
    """Replace the target at `position` by one of the same name."""
    return Game([*game.targets[:position], target, *game.targets[position + 1 :]], game.resources)


def without_targets(game: Game, names: Iterable[str]) -> Game:
    gone = set(names)

    def rest(resource: Resource) -> Resource:
        schedules = (tuple(t for t in schedule if t not in gone) for schedule in resource.schedules)
        return Resource(resource.name, dict.fromkeys(filter(None, schedules)), resource.count)

    return Game((t for t in game.targets if t.name not in gone), map(rest, game.resources))
