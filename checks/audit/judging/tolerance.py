"""One relative tolerance, turned into the units of a game."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from checks.audit.judging.truth import Truth
from checks.transforms import Payoffs, types_of

DEFAULT_TOLERANCE = Fraction(1, 10**6)

# Payoffs that are nearly all equal are still rounded in proportion to their size.
_LEAST_SCALE = Fraction(1, 10**6)
# A huge payoff of an action that plays no part must not hide an error at those that do.
_MOST_SCALE = 100


def scale(payoffs: Sequence[Fraction]) -> Fraction:
    """The spread of a player's payoffs, so that adding a constant to them hides no error."""
    least, most = min(payoffs), max(payoffs)
    return max(most - least, _LEAST_SCALE * max(most, -least)) or Fraction(1)


@dataclass(frozen=True)
class Tolerance:
    """How far a probability, each type's payoffs and the value of each action may be off."""

    probability: Fraction
    follower: tuple[Fraction, ...]
    leader: tuple[tuple[Fraction, ...], ...]

    @classmethod
    def of(cls, truth: Truth, relative: Fraction, terms: int = 1) -> "Tolerance":
        """A payoff that is a sum over `terms` rounded probabilities adds up their errors."""
        share = relative * Fraction(max(2, terms), 2)

        def allowed(spread: Fraction, at_stake: Iterable[Payoffs]) -> Fraction:
            size = max(abs(x) for payoffs in at_stake for x in payoffs)
            return share * min(spread, _MOST_SCALE * size or spread)

        follower, leader = [], []
        for entry, k, j in zip(types_of(truth.game), truth.types, truth.profile, strict=True):
            _, his, hers = zip(*entry.actions, strict=True)
            level = k.actions[j].follower.at(truth.point)
            rivals = (payoffs for payoffs in his if max(payoffs) >= level)
            follower.append(allowed(scale([x for payoffs in his for x in payoffs]), rivals))
            spread = scale([x for payoffs in hers for x in payoffs])
            leader.append(tuple(allowed(spread, (hers[j], payoffs)) for payoffs in hers))
        return cls(relative, tuple(follower), tuple(leader))

    @property
    def ties(self) -> list[Fraction]:
        """For each type, the widest gap between two actions that moving their payoffs can close."""
        return [2 * radius for radius in self.follower]
