"""Every game as one commitment problem.

The leader picks a point: a probability for each row, or a coverage for each target. Each follower
has a probability and a list of actions, whose payoffs to both players are affine in that point.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from exact.errors import InputError
from exact.model.bayesian import BayesianSecurityGame
from exact.model.game import DefenderSide, Game
from exact.model.normal_form import FollowerType, Matrix, NormalFormGame
from exact.model.targets import Payoff, Target

SecurityGame = Game | BayesianSecurityGame
AnyGame = Game | BayesianSecurityGame | NormalFormGame


class Affine(NamedTuple):
    """The function constant + Σ slopes[i]·x[i]. A slope that is left out is 0."""

    constant: Fraction
    slopes: Mapping[int, Fraction]

    def at(self, point: Sequence[Fraction]) -> Fraction:
        return sum((s * point[i] for i, s in self.slopes.items() if point[i]), self.constant)

    def scaled_at(self, numerators: Sequence[int], denominator: int) -> Fraction | int:
        """The value at a point, times its denominator. Whole payoffs then need no fractions."""
        terms = [(s, numerators[i]) for i, s in self.slopes.items() if numerators[i]]
        terms.append((self.constant, denominator))
        return sum([c.numerator * x if c.denominator == 1 else c * x for c, x in terms])


class Action(NamedTuple):
    """A column or a target, with what each player gets if the follower picks it."""

    name: str
    leader: Affine
    follower: Affine


class Follower(NamedTuple):
    """A follower type of any kind of game."""

    name: str
    probability: Fraction
    actions: tuple[Action, ...]

    def response(self, point: Sequence[Fraction]) -> Action:
        """His best action. Among equals it is the leader's best, and then the first."""
        scaled = _over_common_denominator(point)
        values = [action.follower.scaled_at(*scaled) for action in self.actions]
        best = max(values)
        tied = (action for action, value in zip(self.actions, values, strict=True) if value == best)
        return max(tied, key=lambda action: action.leader.scaled_at(*scaled))


def followers(game: AnyGame) -> tuple[Follower, ...]:
    """The game's types, in order. A `Game` has one, named "attacker"."""
    if isinstance(game, Game):
        return (Follower("attacker", Fraction(1), _attacks(game.targets)),)
    if isinstance(game, BayesianSecurityGame):
        return tuple(Follower(k.name, k.probability, _attacks(k.targets)) for k in game.types)
    return tuple(Follower(k.name, k.probability, _columns(k)) for k in game.types)


def side_of(game: SecurityGame | DefenderSide) -> DefenderSide:
    """The targets and resources. With several types, the payoffs are those against the first."""
    if isinstance(game, BayesianSecurityGame):
        game = Game(game.types[0].targets, game.resources)
    return game.defender_side if isinstance(game, Game) else game


def outside_paper_model(game: AnyGame | DefenderSide) -> str | None:
    """How the game departs from one attacker and schedules closed under subsets, if it does."""
    if isinstance(game, NormalFormGame):
        return "this game is in normal form"
    if isinstance(game, BayesianSecurityGame):
        return "this game has attacker types"
    for resource in game.resources:
        if resource.count and not resource.subsets:
            return f'resource {resource.name!r} runs whole schedules ("subsets": false)'
    return None


def require_paper_model(game: object, purpose: str) -> None:
    """Refuse all but a `Game` or `DefenderSide` whose schedules are closed under subsets.

    Whatever relies on one attacker, or on giving up coverage freely, calls this first: on another
    game it would return a wrong number. `purpose` names it in the message.
    """
    if not isinstance(game, AnyGame | DefenderSide):
        raise InputError(f"expected a Game, found {type(game).__name__}; load_game reads one")
    if reason := outside_paper_model(game):
        raise InputError(
            f"{purpose} needs a security game with one attacker and schedules that are closed "
            f"under subsets, but {reason}"
        )


def _over_common_denominator(point: Sequence[Fraction]) -> tuple[list[int], int]:
    denominator = math.lcm(*{x.denominator for x in point})
    return [x.numerator * (denominator // x.denominator) for x in point], denominator


def _attacks(targets: Sequence[Target]) -> tuple[Action, ...]:
    def affine(position: int, payoff: Payoff) -> Affine:
        slope = payoff.slope
        return Affine(payoff.uncovered, {position: slope} if slope else {})

    return tuple(
        Action(target.name, affine(i, target.defender), affine(i, target.attacker))
        for i, target in enumerate(targets)
    )


def _columns(entry: FollowerType) -> tuple[Action, ...]:
    def affine(matrix: Matrix) -> list[Affine]:
        return [
            Affine(Fraction(0), dict(enumerate(column))) for column in zip(*matrix, strict=True)
        ]

    payoffs = affine(entry.leader_payoffs), affine(entry.follower_payoffs)
    return tuple(map(Action, entry.actions, *payoffs))
