"""Innocent explanations of a wrong answer. Each is tested by judging the answer again."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from checks.audit.judging.answers import Answer
from checks.audit.judging.comparison import Judge
from checks.audit.judging.feasibility import nearest_playable
from checks.audit.judging.truth import Truth
from checks.transforms import with_whole_schedules
from exact import HalfSpace, UndecidedError
from exact.formats.documents import Document
from exact.model.commitment import SecurityGame, side_of
from exact.rational import parse_rational

_FEWEST_PLACES, _MOST_PLACES = 2, 6
# With whole schedules a large game can be far harder to solve, and this is only advice.
_MOST_TARGETS = 20
# A decimal of a few places is this close to its nearest double, or to a sum of such doubles.
_ROUNDING = Fraction(1, 10**14)


def explanations(truth: Truth, answer: Answer, tolerance: Fraction) -> Document:
    """`whole` is true if the answer is right for whole schedules. See `_rounding` for the rest."""
    found: Document = {}
    with suppress(UndecidedError):
        if (places := _places_of(answer)) is not None:
            found |= _rounding(truth, answer, tolerance, places)
        if _could_be_whole(truth):
            whole = Truth.of(with_whole_schedules(truth.game))
            found["whole"] = Judge(whole, answer, tolerance).check().verdict != "wrong"
    return found


def objections(truth: Truth, answer: Answer, tolerance: Fraction) -> Document:
    """What a right answer shows: that the solver does not round, or runs parts of schedules."""
    found = {"unrounded": _places_of(answer) is None}
    if isinstance(truth.game, SecurityGame) and _could_be_whole(truth):
        side = side_of(with_whole_schedules(truth.game))
        found["partial"] = isinstance(nearest_playable(side, answer.point, tolerance), HalfSpace)
    return found


def _could_be_whole(truth: Truth) -> bool:
    side = truth.side
    return side is not None and not side.whole_schedules and len(side.names) <= _MOST_TARGETS


def _places_of(answer: Answer) -> int | None:
    given = [e.probability for e in answer.strategy or ()] if answer.terms > 1 else []
    return _places(given or answer.point)


def _rounding(truth: Truth, answer: Answer, tolerance: Fraction, places: int) -> Document:
    """The answer has `places` decimals, and is right at a tolerance of 10^-`exponent`.

    With `value_lost` that is so but for its value, which is right to as many decimals only.
    """
    for exponent in range(_MOST_PLACES - 1, _FEWEST_PLACES - 1, -1):
        if (coarse := Fraction(1, 10**exponent)) > tolerance and exponent >= places - 1:
            found = {"places": places, "exponent": exponent, "value_lost": False}
            if Judge(truth, answer, coarse).check().verdict != "wrong":
                return found
            if answer.value is not None and (own := _places([answer.value])) is not None:
                result = Judge(truth, replace(answer, value=None), coarse).check()
                if result.verdict != "wrong":
                    error = abs(parse_rational(result.details["value"]) - answer.value)
                    if error <= coarse:
                        return found | {"places": max(places, own), "value_lost": True}
    return {}


def _places(numbers: Iterable[Fraction]) -> int | None:
    """The fewest decimals that give all these numbers, if a few do."""
    listed = list(numbers)
    for places in range(_MOST_PLACES + 1):
        if all(abs(x - round(x, places)) <= _ROUNDING * (1 + abs(x)) for x in listed):
            return places
    return None
