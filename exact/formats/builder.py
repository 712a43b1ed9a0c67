"""A game while it is being read. Every reader fills one in, so all check the same things."""

import numbers
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction

from exact import limits
from exact.errors import InputError
from exact.model.bayesian import AttackerType, BayesianSecurityGame
from exact.model.commitment import AnyGame
from exact.model.game import DefenderSide, Game, Payoff, Resource, Target
from exact.model.normal_form import NormalFormGame
from exact.rational import FloatReading, excerpt, format_rational, to_fraction


class GameBuilder:
    """`with_attacker=None` leaves it to the file whether the attacker's payoffs are read."""

    def __init__(self, *, with_attacker: bool | None, floats: FloatReading | None) -> None:
        if floats not in (None, "decimal", "binary"):
            raise InputError(f'floats must be "decimal" or "binary", found {excerpt(floats)}')
        self.with_attacker = with_attacker
        self.resources: list[Resource] | None = None
        self.places: dict[str, str] = {}
        self.matrices: NormalFormGame | None = None
        self._types: list[AttackerType] = []
        self._floats = floats
        self._targets: list[Target] = []
        self._defender: list[Payoff] = []
        self._bits = 0

    def number(self, value: object) -> Fraction:
        if value is None or (isinstance(value, str) and not value.strip()):
            raise InputError("the payoff is missing")
        number = to_fraction(value, floats=self._floats)
        self._bits += number.numerator.bit_length() + number.denominator.bit_length()
        if self._bits * 3 > limits.MAX_TOTAL_DIGITS * 10:  # 10 bits make 3 digits
            raise InputError(
                f"the payoffs have more than {limits.MAX_TOTAL_DIGITS:,} digits in all"
            )
        return number

    def add(self, place: str, name: str | None, attacker: Payoff | None, defender: Payoff) -> None:
        """A target without a name is called t1, t2, ... by its position."""
        if name is None:
            name = f"t{len(self.places) + 1}"
        if name in self.places:
            raise InputError(
                f"{place}: duplicate target name {excerpt(name)}, also at {self.places[name]}"
            )
        try:
            if attacker is not None:
                self._targets.append(Target(name, attacker, defender))
            if not (name.strip() and name.isprintable()) or (not attacker and defender.slope < 0):
                DefenderSide((name,), (defender,), ())  # the model decides, and words the refusal
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        self.places[name] = place
        self._defender.append(defender)

    def close_type(self, name: str, probability: Fraction) -> None:
        """The targets added so far are this type's. The next type starts with none."""
        self._types.append(AttackerType(name, probability, self._targets))
        self._targets, self.places = [], {}

    @property
    def names(self) -> Collection[str]:
        return dict.fromkeys(t.name for t in self._types[0].targets) if self._types else self.places

    def finish(self, resources: int | None) -> AnyGame | DefenderSide:
        """`resources` is the caller's `--resources N`."""
        if self.matrices:
            if resources is not None:
                raise InputError("a game in normal form has no resources: leave out --resources")
            return self.matrices
        if not self.names:
            raise InputError("a game needs at least one target")
        listed = self.resources
        if resources is not None:
            given = [Resource.anywhere(self.names, unit_count(resources, "resources"))]
            if listed not in (None, given):
                raise InputError("the game has other resources of its own: leave out --resources")
            listed = given
        if listed is None:
            raise InputError(
                "the number of resources is missing: give --resources N (resources=N in Python)"
            )
        if self._types:
            return BayesianSecurityGame(self._types, listed)
        if self.with_attacker:
            return Game(self._targets, listed)
        return DefenderSide(tuple(self.places), tuple(self._defender), tuple(listed))


def check_target_count(count: int) -> None:
    if count > limits.MAX_TARGETS:
        raise InputError(f"the game has more than {limits.MAX_TARGETS:,} targets")


def unit_count(value: object, place: str) -> int:
    """3, 3.0 and "3" are all three units."""
    try:
        count = to_fraction(value, floats="binary")
    except InputError:
        count = None
    if count is None or count.denominator != 1 or not 0 <= count <= limits.MAX_UNITS:
        raise InputError(
            f"{place}: expected a whole number from 0 to {limits.MAX_UNITS:,}, "
            f"found {excerpt(value)}"
        )
    return count.numerator


def name_text(value: object) -> str:
    """Names are text; one written as a number is its digits."""
    if isinstance(value, str):
        name = str(value)
    elif isinstance(value, numbers.Integral) and not isinstance(value, bool):
        name = format_rational(int(value))
    elif isinstance(value, Decimal | float) and Decimal(value).is_finite():
        name = str(value).removesuffix(".0")
    else:
        raise InputError(f"a name must be text or a number, found {excerpt(value)}")
    if len(name) > limits.MAX_NAME_LENGTH:
        raise InputError(f"a name has more than {limits.MAX_NAME_LENGTH:,} characters")
    return name
