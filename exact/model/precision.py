"""The paper's measures of a game's size: a, L, γ and B."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact.model.commitment import require_paper_model
from exact.model.game import Game
from exact.model.targets import Payoff
from exact.rational import readable_repr


@dataclass(frozen=True)
class Precision:
    """The constants that the paper derives from the size of a game's numbers.

    L = n·log₂(n·a) is the length of a game in bits. The paper's margins and accuracies, γ and the
    powers of B, are functions of n and L. All but L itself are rational, and exact here.

    Parameters
    ----------
    n : int
        The number of targets.
    a : int
        A bound on the denominators of the utilities' intercepts and slopes, once each player's
        payoffs are scaled to lie in [−1, 1]. `Precision.of` reads both from a game.

    Examples
    --------
    >>> from exact import Precision
    >>> precision = Precision(n=2, a=2)
    >>> precision.two_to_the_length, precision.gamma, precision.lattice_base
    (16, Fraction(1, 96), 1024)
    """

    n: int
    a: int

    __repr__ = readable_repr

    @classmethod
    def of(cls, game: Game) -> "Precision":
        """The least precision that holds both players' payoffs.

        Parameters
        ----------
        game : Game
            A security game with one attacker.

        Returns
        -------
        Precision

        Raises
        ------
        InputError
            If `game` has types, or is in normal form.

        Examples
        --------
        >>> from exact import Precision, load_game
        >>> Precision.of(load_game("figure-1"))
        Precision(n=2, a=2)
        """
        if not isinstance(game, Game):
            require_paper_model(game, "the paper's precision")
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
        """γ = 1/((n+1)·2^(L+1)), the step by which each R^k lies inside the one before."""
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
