"""The paper's measures of a game's size: a, L, γ and B."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact.model.game import Game, Payoff
from exact.rational import readable_repr


@dataclass(frozen=True)
class Precision:
    """Everything that follows from n targets and denominators of at most a."""

    n: int
    a: int

    __repr__ = readable_repr

    @classmethod
    def of(cls, game: Game) -> "Precision":
        attacker = largest_denominator([target.attacker for target in game.targets])
        defender = largest_denominator(game.defender_side.payoffs)
        return cls(len(game.targets), max(attacker, defender))

    @property
    def two_to_the_length(self) -> int:
        """2^L = (n·a)^n, an integer although L is irrational."""
        return int((self.n * self.a) ** self.n)

    @property
    def length(self) -> float:
        """L, for display only."""
        return self.n * math.log2(self.n * self.a)

    @property
    def gamma(self) -> Fraction:
        return Fraction(1, 2 * (self.n + 1) * self.two_to_the_length)

    @property
    def lattice_base(self) -> int:
        """B = 2^(n(L+1)). Lemma 10's bound is B²; Algorithm 1 works to B⁻⁴, B⁻⁵ and B⁻⁶."""
        return int((2 * self.two_to_the_length) ** self.n)


def payoff_scale(payoffs: Sequence[Payoff]) -> Fraction:
    """What one player's payoffs are divided by to lie in [−1, 1]."""
    return max(Fraction(1), *(max(abs(p.uncovered), abs(p.covered)) for p in payoffs))


def largest_denominator(payoffs: Sequence[Payoff]) -> int:
    """Among the intercepts and slopes of one player's scaled utilities."""
    scale = payoff_scale(payoffs)
    return max((part / scale).denominator for p in payoffs for part in (p.uncovered, p.slope))
