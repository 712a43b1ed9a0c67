"""The rules for names and probabilities, which every kind of game shares."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Protocol

from exact import limits
from exact.errors import InputError
from exact.rational import Number, excerpt, readable, to_fraction


class _Type(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def probability(self) -> Fraction: ...


def check_names(kind: str, names: Iterable[str]) -> None:
    """Refuse a name that is blank, repeated, very long or unprintable."""
    listed = list(names)
    whose = f"{'an' if kind[0] in 'aeiou' else 'a'} {kind}'s"
    for name in listed:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"{whose} name must be text that is not blank, found {name!r}")
    for name, uses in Counter(listed).items():
        if len(name) > limits.MAX_NAME_LENGTH:
            raise InputError(f"{whose} name has more than {limits.MAX_NAME_LENGTH:,} characters")
        # Names are printed on terminals and written one to a line.
        if not name.isprintable() and any(
            unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") for character in name
        ):
            raise InputError(f"{kind} name {name!r} holds a control character")
        if uses > 1:
            raise InputError(f"duplicate {kind} name {name!r}")


def to_probability(value: Number) -> Fraction:
    """A type's probability, which may be 0."""
    try:
        probability = to_fraction(value)
    except InputError as error:
        raise InputError(f"probability: {error}") from None
    if not 0 <= probability <= 1:
        raise InputError(f"probability: must be from 0 to 1, found {readable(probability)}")
    return probability


def check_types(types: Sequence[_Type], kind: type) -> None:
    """Refuse anything but distinctly named instances of `kind` whose probabilities sum to 1."""
    if not types:
        raise InputError("a game needs at least one type")
    if len(types) > limits.MAX_TYPES:
        raise InputError(f"the game has more than {limits.MAX_TYPES:,} types")
    for position, entry in enumerate(types):
        if not isinstance(entry, kind):
            raise InputError(f"types[{position}]: expected {kind.__name__}, found {excerpt(entry)}")
    check_names("type", [entry.name for entry in types])
    total = sum((entry.probability for entry in types), Fraction(0))
    if total != 1:
        # A rounded sum could read as 1, so the message also gives the difference.
        near = abs(total - 1) <= Fraction(1, 50)
        hint = f" (off by {readable(abs(total - 1))}); write thirds and the like as p/q" * near
        raise InputError(f"the types' probabilities sum to {readable(total)}, not 1{hint}")


def check_cells(cells: int) -> None:
    """Refuse a game with too many pairs of payoffs, counted over all its types."""
    if cells > limits.MAX_PAYOFF_CELLS:
        raise InputError(f"the game has more than {limits.MAX_PAYOFF_CELLS:,} pairs of payoffs")
