"""What every reader shares: the options, the notes, and the rules for numbers and names."""

import numbers
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from unicodedata import normalize

from exact import limits
from exact.errors import InputError
from exact.formats.options import ReadingOptions, flag
from exact.model.commitment import AnyGame
from exact.model.game import DefenderSide
from exact.model.normal_form import LeaderSide
from exact.rational import excerpt, format_rational, to_fraction

GameOrSide = AnyGame | DefenderSide | LeaderSide


@dataclass
class Reading:
    """One reading of one source.

    `with_attacker=None` leaves it to the source whether the attacker's payoffs are read.
    """

    options: ReadingOptions
    with_attacker: bool | None = True
    notes: list[str] = field(default_factory=list)
    players: tuple[str, ...] = ()  # their names, if the source gives them
    _bits: int = 0
    _ignored: set[str] = field(default_factory=set)

    def ignores(self, name: object) -> bool:
        """Whether the caller asked to pass over the column or sheet of this name."""
        wanted = {w for w in self.options.ignore if plain_name(w) == plain_name(str(name))}
        self._ignored |= wanted
        return bool(wanted)

    def note_unused(self, option: str, reason: str) -> None:
        """Say so if the caller gave this option, which has no effect on this source."""
        if getattr(self.options, option) != getattr(ReadingOptions(), option):
            self.notes.append(f"{flag(option)} has no effect: {reason}")

    def note_unmatched(self) -> None:
        for name in self.options.ignore:
            if name not in self._ignored:
                self.notes.append(f"--ignore {excerpt(name)} matches no column and no sheet")

    def number(self, value: object) -> Fraction:
        """A payoff, which counts toward the limit on a game's digits."""
        if value is None or (isinstance(value, str) and not value.strip()):
            raise InputError("the payoff is missing")
        number = to_fraction(value, floats=self.options.floats)
        self._bits += number.numerator.bit_length() + number.denominator.bit_length()
        if self._bits * 3 > limits.MAX_TOTAL_DIGITS * 10:  # 10 bits make 3 digits
            raise InputError(
                f"the payoffs have more than {limits.MAX_TOTAL_DIGITS:,} digits in all"
            )
        return number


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


def plain_name(name: str) -> str:
    """Names that differ only in case or spacing have the same plain name."""
    return " ".join(normalize("NFKC", name).casefold().split())


def listing(items: Iterable[str], most: int = 30) -> str:
    """The items for a message, which a huge table must not flood."""
    listed = list(items)
    more = f" and {len(listed) - most:,} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + more


def unknown(kind: str, found: object, known: Collection[str]) -> InputError:
    """The error for a key or name that is not among `known`, with the one that may be meant."""
    # Suggestions are for typing slips; searching long or many names would be slow.
    by_spelling = {k.casefold(): k for k in known if len(k) < 100} if len(known) < 10_000 else {}
    typed = found[:100].strip().casefold() if isinstance(found, str) else ""
    if close := get_close_matches(typed, by_spelling, n=1, cutoff=0.7):
        meant = by_spelling[close[0]]
        if normalize("NFC", meant) == normalize("NFC", str(found)):  # they would look the same
            return InputError(f"unknown {kind} {found!a}; did you mean {meant!a}?")
        hint = f"; did you mean {meant!r}?"
    else:
        hint = f"; the {kind}s are {', '.join(map(excerpt, known))}" if len(known) <= 10 else ""
    return InputError(f"unknown {kind} {excerpt(found)}{hint}")
