"""One relative tolerance, turned into the units of a game."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from checks.transforms import Player, numbers
from exact import Game, Payoff, Solution

DEFAULT_TOLERANCE = Fraction(1, 10**6)

# Payoffs that are nearly all equal are still rounded in proportion to their size.
_LEAST_SCALE = Fraction(1, 10**6)
# A huge payoff at a target that plays no part must not hide an error at those that do.
_MOST_SCALE = 100


def scale(game: Game, player: Player) -> Fraction:
    """The spread of a player's payoffs, so that adding a constant to them hides no error."""
    payoffs = numbers(game, player)
    spread = max(max(payoffs) - min(payoffs), _LEAST_SCALE * max(map(abs, payoffs)))
    return spread or Fraction(1)


@dataclass(frozen=True)
class Tolerance:
    """How far a probability, an attacker's payoff and the value at each target may be off."""

    probability: Fraction
    attacker: Fraction
    defender: tuple[Fraction, ...]

    @classmethod
    def of(cls, game: Game, optimum: Solution, relative: Fraction) -> "Tolerance":
        def allowed(spread: Fraction, *at_stake: Payoff) -> Fraction:
            size = max(abs(x) for payoff in at_stake for x in (payoff.uncovered, payoff.covered))
            return relative * min(spread, _MOST_SCALE * size or spread)

        rivals = (
            t.attacker for t in game.targets if t.attacker.uncovered >= optimum.attacker_value
        )
        spread, best = scale(game, "defender"), game[optimum.attacked].defender
        return cls(
            relative,
            allowed(scale(game, "attacker"), *rivals),
            tuple(allowed(spread, best, target.defender) for target in game.targets),
        )

    @property
    def tie(self) -> Fraction:
        """The widest gap between two targets that moving each one's payoffs can close."""
        return 2 * self.attacker


def attacker_gaps(game: Game, coverage: Sequence[Fraction]) -> list[Fraction]:
    """What the attacker loses at each target, against his best."""
    gains = [target.attacker.at(p) for target, p in zip(game.targets, coverage, strict=True)]
    best = max(gains)
    return [best - gain for gain in gains]


def defender_values(
    game: Game, coverage: Sequence[Fraction], within: Fraction = Fraction(0)
) -> dict[int, Fraction]:
    """What the defender earns at each target that is `within` of the attacker's best."""
    return {
        t: game.targets[t].defender.at(coverage[t])
        for t, gap in enumerate(attacker_gaps(game, coverage))
        if gap <= within
    }
