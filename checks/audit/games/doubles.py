"""A game as it is written, as a solver receives it, and as the solver's doubles really are."""

from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache

from checks.transforms import PLAYERS, with_numbers
from exact import Game, InputError
from exact.formats.documents import Document, game_document
from exact.rational import approximate, format_rational, parse_rational, readable, to_fraction


def solver_input(game: Game) -> Document:
    """Every payoff is the nearest double, and the resources are a list."""
    resources = [
        {"name": r.name, "count": r.count, "schedules": [list(s) for s in r.schedules]}
        for r in game.resources
    ]
    return {"targets": _document(game, _double)["targets"], "resources": resources}


def as_seen(game: Game) -> Game:
    """The exact values of the doubles in `solver_input`. Truth is computed for this game."""
    return with_numbers(game, lambda payoff: Fraction(_double(payoff)))


def as_written(game: Game) -> Game:
    """The shortest decimals that give those same doubles."""
    return with_numbers(game, lambda payoff: _shortest_decimal(_double(payoff)))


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


def as_decimals(game: Game) -> Document:
    """The game's JSON with 0.1 where we would write 1/10, if its payoffs are short decimals."""
    return _document(game, _decimal_text)


def _decimal_text(value: Fraction) -> str:
    decimal = approximate(value, 17)
    is_short = value.denominator > 1 and parse_rational(decimal) == value
    return decimal if is_short else format_rational(value)


def _document(game: Game, write: Callable[[Fraction], object]) -> Document:
    document = game_document(game)
    for target in document["targets"]:
        for player in PLAYERS:
            target[player] = {key: write(parse_rational(x)) for key, x in target[player].items()}
    return document
