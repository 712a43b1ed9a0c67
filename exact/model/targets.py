"""Targets, and the payoffs of an attack on one, which are linear in its coverage."""

from dataclasses import dataclass
from fractions import Fraction

from exact.errors import InputError
from exact.rational import Number, format_rational, readable, to_fraction


@dataclass(frozen=True, init=False, repr=False)
class Payoff:
    """One player's utility when a target is attacked, linear in its coverage.

    Parameters
    ----------
    uncovered, covered : int, str, Fraction or Decimal
        The utility when the target is never covered, and when it always is.

    Raises
    ------
    InputError
        If either is not a number. A float is refused, since 0.1 is not 1/10.

    Examples
    --------
    >>> from fractions import Fraction
    >>> Payoff(1, "-1/2").at(Fraction(1, 3))
    Fraction(1, 2)
    """

    uncovered: Fraction
    covered: Fraction

    def __init__(self, uncovered: Number, covered: Number) -> None:
        object.__setattr__(self, "uncovered", to_fraction(uncovered))
        object.__setattr__(self, "covered", to_fraction(covered))

    @property
    def slope(self) -> Fraction:
        """What full coverage adds to the utility."""
        return self.covered - self.uncovered

    def at(self, coverage: Fraction) -> Fraction:
        """The expected utility when the target is covered with probability `coverage`."""
        return self.uncovered + self.slope * coverage

    def __repr__(self) -> str:
        return f"Payoff({format_rational(self.uncovered)!r}, {format_rational(self.covered)!r})"


@dataclass(frozen=True)
class Target:
    """Something that can be attacked, with what each player gets if it is.

    Parameters
    ----------
    name : str
        Its label in schedules and in results.
    attacker, defender : Payoff
        Coverage may leave a payoff flat, but never helps the attacker or hurts the defender.

    Raises
    ------
    InputError
        If a payoff runs the wrong way, which usually means that two columns are swapped.

    Examples
    --------
    >>> Target("gate", attacker=Payoff(5, -1), defender=Payoff(-5, 0)).attacker.slope
    Fraction(-6, 1)
    """

    name: str
    attacker: Payoff
    defender: Payoff

    def __post_init__(self) -> None:
        check_direction(self.name, "attacker", self.attacker)
        check_direction(self.name, "defender", self.defender)


def check_direction(name: str, player: str, payoff: Payoff) -> None:
    """Refuse a payoff that coverage raises for the attacker, or lowers for the defender."""
    bare, guarded = payoff.uncovered, payoff.covered
    if guarded > bare if player == "attacker" else guarded < bare:
        raise InputError(
            f"target {name!r}: coverage must not {'help' if player == 'attacker' else 'hurt'} the "
            f"{player}, but the payoff goes from {readable(bare)} (uncovered) to "
            f"{readable(guarded)} (covered); are the two swapped?"
        )
