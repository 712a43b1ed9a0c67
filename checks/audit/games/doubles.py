"""A game as it is written, as a solver receives it, and as the solver's doubles really are."""

from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from checks.transforms import G, resources_of, types_of, with_numbers, with_priors
from exact import InputError
from exact.formats.documents import Document, game_document
from exact.model.commitment import AnyGame
from exact.rational import approximate, format_rational, parse_rational, readable, to_fraction

_NUMBERS = ("probability", "uncovered", "covered", "leader_payoffs", "follower_payoffs")
# A decimal of this many digits is the shortest one for its double.
_PLACES_OF_A_PRIOR = 15


def solver_input(game: AnyGame) -> Document:
    """The long form of the game, in which every number is the nearest double."""
    document: Document = _with_numbers(game_document(_with_decimal_priors(game)), _double)
    del document["format"]
    if "resources" in document:
        document["resources"] = [
            {"name": r.name, "count": r.count, "schedules": [list(s) for s in r.schedules]}
            | ({} if r.subsets else {"subsets": False})
            for r in resources_of(game)
        ]
    return document


def as_seen(game: G) -> G:
    """The exact values of the payoffs in `solver_input`. Truth is computed for this game."""
    return with_numbers(_with_decimal_priors(game), lambda x: Fraction(_double(x)))


def as_written(game: G) -> G:
    """The shortest decimals that give those same doubles."""
    return with_numbers(_with_decimal_priors(game), lambda x: _shortest_decimal(_double(x)))


def _with_decimal_priors(game: G) -> G:
    """Doubles rarely sum to exactly 1. These decimals do, so a solver's input is a valid game."""
    priors = [entry.probability for entry in types_of(game)]
    rounded = [round(p, _PLACES_OF_A_PRIOR) for p in priors]
    rounded[priors.index(max(priors))] += 1 - sum(rounded)
    return game if rounded == priors else with_priors(game, rounded)


@lru_cache(maxsize=4096)  # the shrinker's candidates differ in a number or two
def _shortest_decimal(value: float) -> Fraction:
    return to_fraction(value, floats="decimal")


def _double(payoff: Fraction) -> float:
    try:
        return float(payoff)
    except OverflowError:
        raise InputError(f"the payoff {readable(payoff)} does not fit a double") from None


@lru_cache(maxsize=4096)
def decimal_height(value: Fraction) -> int:
    """How hard a double is to read: its digits first, then its magnitude."""
    if not value:
        return 0
    number = Decimal(approximate(value, 17)).normalize(Context(prec=17))
    sign, digits, _ = number.as_tuple()
    return 100 * len(digits) + 20 * abs(number.adjusted()) + 2 * digits[0] + digits[-1] + sign


def as_decimals(game: AnyGame) -> Document:
    """The game's JSON with 0.1 where we would write 1/10, if its payoffs are short decimals."""
    return dict(_with_numbers(game_document(game), _decimal_text))


def _decimal_text(value: Fraction) -> str:
    decimal = approximate(value, 17)
    is_short = value.denominator > 1 and parse_rational(decimal) == value
    return decimal if is_short else format_rational(value)


def _with_numbers(part: Any, write: Callable[[Fraction], object], is_number: bool = False) -> Any:
    """A game's JSON, or a part of it, with its payoffs and priors written anew."""
    if isinstance(part, dict):
        return {key: _with_numbers(item, write, key in _NUMBERS) for key, item in part.items()}
    if isinstance(part, list):
        return [_with_numbers(item, write, is_number) for item in part]
    return write(parse_rational(part)) if is_number else part
