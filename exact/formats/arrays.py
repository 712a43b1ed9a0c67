"""A game from lists or NumPy arrays, one for each payoff."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from exact import limits
from exact.errors import InputError
from exact.formats.json_games import read_resources
from exact.formats.options import ReadingOptions
from exact.formats.reading import Reading, name_text
from exact.formats.sources import located
from exact.formats.targets import TargetList
from exact.model.game import Game, Payoff, Resource
from exact.rational import FloatReading, excerpt


def game_from_arrays(
    *,
    attacker_uncovered: Iterable[Any],
    attacker_covered: Iterable[Any],
    defender_uncovered: Iterable[Any],
    defender_covered: Iterable[Any],
    resources: int | Iterable[Resource | Mapping[str, Any]],
    names: Iterable[Any] | None = None,
    floats: FloatReading | None = None,
) -> Game:
    """A game from four sequences with an entry for each target, named t1, t2, ... by default.

    Floats need `floats="decimal"` (0.1 is 1/10) or `floats="binary"` (the double's own value).
    """
    reading, targets = Reading(ReadingOptions(floats=floats)), TargetList()
    given = {
        "attacker_uncovered": attacker_uncovered,
        "attacker_covered": attacker_covered,
        "defender_uncovered": defender_uncovered,
        "defender_covered": defender_covered,
    }
    payoffs = {label: _entries(label, values) for label, values in given.items()}
    labels = None if names is None else _entries("names", names)
    size = len(payoffs["attacker_uncovered"])
    for label, values in (*payoffs.items(), ("names", labels)):
        if values is not None and len(values) != size:
            raise InputError(f"{label} has {len(values)} entries but attacker_uncovered has {size}")
    columns = [_numbers(reading, label, values) for label, values in payoffs.items()]
    for index, row in enumerate(zip(*columns, strict=True)):
        with located(f"names[{index}]"):
            name = None if labels is None else name_text(labels[index])
        targets.add(f"index {index}", name, Payoff(*row[:2]), Payoff(*row[2:]))
    many = isinstance(resources, Iterable) and not isinstance(resources, str | Mapping)
    listed = _entries("resources", resources) if many else resources
    return Game(targets.targets, read_resources(reading, targets.places, listed))


def _entries(label: str, values: Any) -> list[Any]:
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{label}: expected one dimension, found the shape {values.shape}")
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(f"{label}: expected a list or an array, found {excerpt(values)}")
    return list(islice(values, limits.MAX_TARGETS + 1))


def _numbers(reading: Reading, label: str, values: list[Any]) -> list[Fraction]:
    numbers: list[Fraction] = []
    try:
        numbers.extend(map(reading.number, values))
    except InputError as error:
        raise InputError(f"{label}[{len(numbers)}]: {error}") from None
    return numbers
