"""The one place where numbers are converted.

The public API speaks `Fraction`; geometry runs on FLINT's `fmpq`. The two never compare equal,
so values cross only through this module. Text goes through FLINT too, because `int` and `str`
refuse more than 4,300 digits.
"""

import math
import numbers
import re
from collections.abc import Iterable
from dataclasses import fields
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from flint import fmpq, fmpz

from exact import limits
from exact.errors import InputError

FloatReading = Literal["decimal", "binary"]
Number = int | str | Fraction | Decimal | float
Point = tuple[fmpq, ...]

_RATIO = re.compile(r"([+-]?)(\d+)\s*/\s*(\d+)", re.ASCII)
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_USUAL = re.compile(r"(-?\d{1,20})(?:\.(\d{1,20}))?", re.ASCII)
_SHORT = 600  # `int` takes this many digits under any setting of the interpreter's limit


class _LowestTerms(NamedTuple):
    """`Fraction` copies any `Rational` as it is, which spares Python's quadratic gcd."""

    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def parse_rational(text: str) -> Fraction:
    """Read an integer, a decimal (0.1 is 1/10) or `p/q`."""
    if usual := _USUAL.fullmatch(text):  # short enough to need none of the checks below
        whole, fraction = usual.groups()
        if fraction is None:
            return Fraction(int(whole))
        return Fraction(int(whole + fraction), 10 ** len(fraction))
    text = text.strip().replace("−", "-")
    if decimal := _DECIMAL.fullmatch(text):
        sign, whole, fraction, exponent = decimal.groups("")
        power = _integer(exponent.lstrip("+")) if exponent else 0
        if abs(power) > limits.MAX_EXPONENT:
            raise InputError(f"{excerpt(text)} has an exponent beyond ±{limits.MAX_EXPONENT:,}")
        # Written out as p/q, so that whatever is read can be saved and read again.
        shift = power - len(fraction)
        numerator, denominator = whole + fraction + "0" * shift, "1" + "0" * -shift
    elif ratio := _RATIO.fullmatch(text):
        sign, numerator, denominator = ratio.groups()
        if not denominator.strip("0"):
            raise InputError(f"{excerpt(text)} divides by zero")
    elif text.lstrip("+-").lower() in ("nan", "inf", "infinity"):
        raise InputError(f"{text[-10:]} is not a finite number")
    else:
        raise InputError(f"{excerpt(text)} is not a number: write an integer, a decimal or p/q")
    p, q = _integer(numerator), _integer(denominator)
    if sign == "-":
        p = -p
    return Fraction(p, q) if len(denominator) < _SHORT else from_fmpq(fmpq(p, q))


def to_fraction(value: object, *, floats: FloatReading | None = None) -> Fraction:
    """Convert a number or its text. A float needs `floats`: 0.1 is 1/10 only as a decimal."""
    if type(value) is Fraction:
        return value
    if type(value) is int:
        return Fraction(value)
    if isinstance(value, str | Decimal):
        return parse_rational(str(value))
    if isinstance(value, fmpq | fmpz):
        return from_fmpq(fmpq(value))
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"expected a number, found {excerpt(value)}")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if value != value or abs(value) == math.inf:
        raise InputError(f"{value} is not a finite number")
    if floats == "decimal":
        return parse_rational(str(value))
    if floats == "binary" and hasattr(value, "as_integer_ratio"):
        return Fraction(*value.as_integer_ratio())
    raise InputError(
        f"the float {value} is ambiguous: write it as a string or a Fraction, or choose "
        'floats="decimal" (its digits) or floats="binary" (its exact value)'
    )


def to_fmpq(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def from_fmpq(value: fmpq) -> Fraction:
    p, q = int(value.p), int(value.q)
    if q.bit_length() < _SHORT:
        return Fraction(p, q)
    return Fraction(_LowestTerms(p, q))  # type: ignore[call-overload, no-any-return]


def to_point(values: Iterable[Fraction | int]) -> Point:
    return tuple(map(to_fmpq, values))


def from_point(point: Iterable[fmpq]) -> tuple[Fraction, ...]:
    return tuple(map(from_fmpq, point))


def power_of_ten(value: Fraction) -> Fraction:
    """The greatest one that is at most |value|, which must not be 0."""
    bits = value.numerator.bit_length() - value.denominator.bit_length()
    power = Fraction(10) ** (math.ceil(bits * math.log10(2)) + 1)
    while power > abs(value):
        power /= 10
    return power


def format_rational(value: Fraction | fmpq | int) -> str:
    """`p/q` or an integer, of any length."""
    if isinstance(value, fmpq):
        return str(value)
    p, q = value.numerator, value.denominator
    if p.bit_length() + q.bit_length() > 3 * _SHORT:  # a digit takes more than three bits
        return str(fmpq(p, q))
    return str(p) if q == 1 else f"{p}/{q}"


def format_vector(values: Iterable[Fraction | fmpq | int]) -> list[str]:
    return [format_rational(value) for value in values]


def approximate(value: Fraction | fmpq | int, digits: int = 6) -> str:
    """A rounded decimal for people to read, also beyond the range of doubles."""
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    rounded = context.divide(Decimal(int(value.numerator)), Decimal(int(value.denominator)))
    rounded = rounded.normalize(context)
    return f"{rounded:f}" if -5 <= rounded.adjusted() < digits else f"{rounded:e}"


def readable(value: Fraction | fmpq | int, longest: int = 24) -> str:
    """The exact value when it is short, else a rounded one marked with ≈."""
    text = format_rational(value)
    return text if len(text) <= longest else f"≈{approximate(value)}"


def point_text(point: Iterable[Fraction | fmpq]) -> str:
    return f"({', '.join(map(readable, point))})"


def readable_repr(record: Any) -> str:
    """A dataclass's `__repr__`. The usual one fails on numbers of over 4,300 digits."""

    def shown(value: object) -> str:
        if isinstance(value, tuple):
            return f"({', '.join(map(shown, value))}{',' * (len(value) == 1)})"
        if isinstance(value, int | Fraction) and not isinstance(value, bool):
            return readable(value)
        return repr(value)

    parts = (f"{f.name}={shown(getattr(record, f.name))}" for f in fields(record) if f.repr)
    return f"{type(record).__name__}({', '.join(parts)})"


def excerpt(value: object) -> str:
    """Any value from a user, short and on one line, for a message."""
    if isinstance(value, list | tuple | dict):
        return "an object" if isinstance(value, dict) else "a list"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, int | Fraction):
        return readable(value)
    if isinstance(value, str):
        return repr(str(value) if len(value) <= 40 else f"{value[:37]}...")
    if isinstance(value, Decimal | numbers.Number):
        return text if len(text := str(value)) <= 40 else f"{text[:37]}..."
    return f"a value of type {type(value).__name__}"


def _integer(digits: str) -> int:
    if len(digits) > limits.MAX_DIGITS:
        raise InputError(f"a number has more than {limits.MAX_DIGITS:,} digits")
    return int(digits) if len(digits) < _SHORT else int(fmpz(digits))
