"""The one place where numbers are converted.

The public API speaks `Fraction`; geometry runs on FLINT's `fmpq`. The two never compare equal,
so values cross only through this module. Text goes through FLINT too, because `int` and `str`
refuse more than 4,300 digits.
"""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Literal

from flint import fmpq, fmpz

from exact import limits
from exact.errors import InputError

FloatReading = Literal["decimal", "binary"]
Number = int | str | Fraction | Decimal | float
Point = tuple[fmpq, ...]

_RATIO = re.compile(r"([+-]?)(\d+)\s*/\s*(\d+)", re.ASCII)
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)


def parse_rational(text: str) -> Fraction:
    """Read an integer, a decimal (0.1 is 1/10) or `p/q`."""
    text = text.strip().replace("−", "-")
    if len(text) > limits.MAX_DIGITS:
        raise InputError(f"a number has more than {limits.MAX_DIGITS:,} digits")
    if ratio := _RATIO.fullmatch(text):
        sign, numerator, denominator = ratio.groups()
        if not denominator.strip("0"):
            raise InputError(f"{_excerpt(text)} divides by zero")
        magnitude = fmpq(fmpz(numerator), fmpz(denominator))
    elif decimal := _DECIMAL.fullmatch(text):
        sign, whole, fraction, exponent = decimal.groups("")
        power = fmpz(exponent.lstrip("+") or "0")
        if abs(power) > limits.MAX_EXPONENT:
            raise InputError(f"{_excerpt(text)} has an exponent beyond ±{limits.MAX_EXPONENT:,}")
        magnitude = fmpz(whole + fraction) * fmpq(10) ** int(power - len(fraction))
    else:
        raise InputError(f"{_excerpt(text)} is not a number: write an integer, a decimal or p/q")
    return from_fmpq(-magnitude if sign == "-" else magnitude)


def to_fraction(value: object, *, floats: FloatReading | None = None) -> Fraction:
    """Convert a number or its text. A float needs `floats`: 0.1 is 1/10 only as a decimal."""
    if type(value) is Fraction:
        return value
    if isinstance(value, str | Decimal):
        return parse_rational(str(value))
    if isinstance(value, fmpq | fmpz):
        return from_fmpq(fmpq(value))
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"expected a number, found {_excerpt(value)}")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not math.isfinite(value):
        raise InputError(f"{value} is not a finite number")
    if floats == "decimal":
        return parse_rational(str(value))
    if floats == "binary":
        return Fraction(*value.as_integer_ratio())  # type: ignore[attr-defined]
    raise InputError(
        f"the float {value} is ambiguous: write it as a string or a Fraction, or choose "
        'floats="decimal" (its digits) or floats="binary" (its exact value)'
    )


def to_fmpq(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def from_fmpq(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def to_point(values: Iterable[Fraction | int]) -> Point:
    return tuple(map(to_fmpq, values))


def from_point(point: Iterable[fmpq]) -> tuple[Fraction, ...]:
    return tuple(map(from_fmpq, point))


def format_rational(value: Fraction | fmpq | int) -> str:
    """`p/q` or an integer, of any length."""
    return str(value if isinstance(value, fmpq) else to_fmpq(value))


def format_vector(values: Iterable[Fraction | fmpq | int]) -> list[str]:
    return [format_rational(value) for value in values]


def approximate(value: Fraction | fmpq | int, digits: int = 6) -> str:
    """A rounded decimal for people to read, also beyond the range of doubles."""
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    rounded = context.divide(Decimal(int(value.numerator)), Decimal(int(value.denominator)))
    rounded = rounded.normalize(context)
    return f"{rounded:f}" if -5 <= rounded.adjusted() < digits else f"{rounded:e}"


def readable(value: Fraction | fmpq | int) -> str:
    """The exact value when it is short, else a rounded one marked with ≈."""
    text = format_rational(value)
    return text if len(text) <= 24 else f"≈{approximate(value)}"


def _excerpt(value: object) -> str:
    if isinstance(value, list | tuple | dict):
        return "an object" if isinstance(value, dict) else "a list"
    text = repr(value)
    return text if len(text) <= 40 else f"{text[:37]}..."
