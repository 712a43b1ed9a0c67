"""A game from lists or NumPy arrays, one for each payoff."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from exact import limits
from exact.errors import InputError
from exact.formats.builder import GameBuilder, check_target_count, name_text
from exact.formats.json_games import read_resources
from exact.formats.sources import located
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
    builder = GameBuilder(with_attacker=True, floats=floats)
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
    columns = [_numbers(builder, label, values) for label, values in payoffs.items()]
    for index, row in enumerate(zip(*columns, strict=True)):
        with located(f"names[{index}]"):
            name = None if labels is None else name_text(labels[index])
        builder.add(f"index {index}", name, Payoff(*row[:2]), Payoff(*row[2:]))
    many = isinstance(resources, Iterable) and not isinstance(resources, str | Mapping)
    read_resources(builder, _entries("resources", resources) if many else resources)
    game = builder.finish(None)
    assert isinstance(game, Game)
    return game


def _entries(label: str, values: Any) -> list[Any]:
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{label}: expected one dimension, found the shape {values.shape}")
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(f"{label}: expected a list or an array, found {excerpt(values)}")
    entries = list(islice(values, limits.MAX_TARGETS + 1))
    check_target_count(len(entries))
    return entries


def _numbers(builder: GameBuilder, label: str, values: list[Any]) -> list[Fraction]:
    numbers = []
    try:
        for value in values:
            numbers.append(builder.number(value))
    except InputError as error:
        raise InputError(f"{label}[{len(numbers)}]: {error}") from None
    return numbers
