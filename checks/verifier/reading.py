"""Strict reading of a certificate's fields, and the ways that checking can end."""

import re
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

MAX_DIGITS = 1_000_000
_SHORT = 600

_RATIONAL = re.compile(r"(-?(?:0|[1-9]\d*))(?:/([1-9]\d*))?", re.ASCII)
_INTEGERS = re.compile(r"[-,0-9]*")


class Rejected(Exception):
    """The certificate does not prove what it states."""


class Unreadable(Exception):
    """The file is not a certificate, or is past a limit on input."""


class TooLarge(Exception):
    """Checking would take more work than the checker allows itself."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Rejected(failure)


def require_equal(what: str, stated: Fraction | int, derived: Fraction | int) -> None:
    if stated != derived:
        raise Rejected(
            f"{what}: stated {show(stated)}, derived {show(derived)}, "
            f"difference {show(stated - derived)}"
        )


def fields(value: object, place: str, *keys: str) -> list[Any]:
    """The values of an object that has exactly these keys, so that none goes unchecked."""
    if not isinstance(value, dict):
        raise Rejected(f"{place}: expected an object")
    for key in keys:
        require(key in value, f"{place}: {key!r} is missing")
    for key in value:
        require(key in keys, f"{place}: unknown key {key[:40]!r}")
    return [value[key] for key in keys]


def items(value: object, place: str, length: int | None = None) -> list[Any]:
    if not isinstance(value, list):
        raise Rejected(f"{place}: expected a list")
    require(length in (None, len(value)), f"{place}: {len(value)} entries, expected {length}")
    return value


def text(value: object, place: str) -> str:
    if not isinstance(value, str):
        raise Rejected(f"{place}: expected text")
    return value


def one_of(value: object, place: str, choices: Iterable[str]) -> str:
    choice = text(value, place)
    require(choice in choices, f"{place}: unknown value {choice[:40]!r}")
    return choice


def whole(value: object, place: str, least: int = 0, most: int = 10**18) -> int:
    if type(value) is not int or not least <= value <= most:
        raise Rejected(
            f"{place}: expected a whole number from {least} to {most}, with no quotes or point"
        )
    return value


def rational(value: object, place: str) -> Fraction:
    written = text(value, place)
    if len(written) > MAX_DIGITS:
        raise Unreadable(f"{place}: a number has more than {MAX_DIGITS:,} digits")
    number = _parsed_short(written) if len(written) <= _SHORT else _parsed(written)
    if number is None:
        raise Rejected(f"{place}: expected an integer or p/q, found {written[:40]!r}")
    return number


def _parsed(written: str) -> Fraction | None:
    match = _RATIONAL.fullmatch(written)
    return match and Fraction(_integer(match[1]), _integer(match[2] or "1"))


_parsed_short = lru_cache(maxsize=2**14)(_parsed)  # most numbers stand in a file many times


def vector(value: object, place: str, length: int) -> tuple[Fraction, ...]:
    return tuple(rational(entry, place) for entry in items(value, place, length))


def integers(value: object, place: str) -> list[int]:
    """A list of whole numbers, written as text. A proof has many, so the usual case is quick."""
    with suppress(TypeError, ValueError):
        if _INTEGERS.fullmatch(",".join(items(value, place))):
            return list(map(int, items(value, place)))
    numbers = [rational(entry, place) for entry in items(value, place)]
    require(all(x.denominator == 1 for x in numbers), f"{place}: expected whole numbers")
    return [x.numerator for x in numbers]


def show(value: Fraction | int) -> str:
    if max(value.numerator.bit_length(), value.denominator.bit_length()) <= 128:
        return str(value)
    power = (value.numerator.bit_length() - value.denominator.bit_length()) * 30103 // 100000
    leading = value.numerator * 10 ** max(-power, 0) / (value.denominator * 10 ** max(power, 0))
    digits, _, rest = f"{leading:.8e}".partition("e")
    return f"≈{digits.rstrip('0').rstrip('.')}e{power + int(rest)}".removesuffix("e0")


def _integer(digits: str) -> int:
    """Halves long numbers, because `int` refuses them."""
    if len(digits) <= _SHORT:
        return int(digits)
    if digits[0] == "-":
        return -_integer(digits[1:])
    half = len(digits) // 2
    return int(_integer(digits[:-half]) * 10**half + _integer(digits[-half:]))
