"""A security game from lists, NumPy arrays or pandas Series, one for each payoff."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from itertools import islice
from typing import Any, cast

from exact import limits
from exact.errors import InputError
from exact.formats.indexes import in_order_of, is_pandas, is_positional, label_name, positions
from exact.formats.json_games import read_resources
from exact.formats.options import ReadingOptions
from exact.formats.reading import Reading, name_text
from exact.formats.sources import located
from exact.formats.targets import TargetList
from exact.model.game import Game
from exact.model.resources import Resource
from exact.model.targets import Payoff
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
    """A security game from four sequences, each with an entry for every target.

    Parameters
    ----------
    attacker_uncovered, attacker_covered, defender_uncovered, defender_covered : sequences
        Lists, NumPy arrays or pandas Series. Series are matched by their index, not by position.
    resources : int, or iterable of Resource or of dictionaries as in JSON
        A number stands for that many units that each cover any one target.
    names : sequence, optional
        The targets' names. By default the index of the Series, or else t1, t2 and so on.
    floats : {"decimal", "binary"}, optional
        How to read a float: by the digits that it prints (0.1 is 1/10) or by the value that it
        holds. Without it, a float is refused.

    Returns
    -------
    Game

    Raises
    ------
    InputError
        If the lengths or the indexes differ, an entry is missing or is not a number, or coverage
        helps the attacker or hurts the defender.

    Examples
    --------
    >>> game = game_from_arrays(
    ...     attacker_uncovered=[0.5, 1], attacker_covered=[0, 0],
    ...     defender_uncovered=["-1/2", -1], defender_covered=[0, 0],
    ...     resources=1, names=["gate", "dock"], floats="decimal",
    ... )
    >>> game["gate"].attacker
    Payoff('1/2', '0')
    """
    reading, targets = Reading(ReadingOptions(floats=floats)), TargetList()
    given = {
        "attacker_uncovered": attacker_uncovered,
        "attacker_covered": attacker_covered,
        "defender_uncovered": defender_uncovered,
        "defender_covered": defender_covered,
    }
    columns, index = _aligned(given if names is None else given | {"names": names})
    labels = columns.pop("names", None)
    if labels is None and index is not None and not is_positional(index):
        labels = [label_name(label) for label in index]
    payoffs = [_numbers(reading, label, values, index) for label, values in columns.items()]
    for position, row in enumerate(zip(*payoffs, strict=True)):
        with located(f"names[{position}]"):
            name = None if labels is None else name_text(labels[position])
        targets.add(f"index {position}", name, Payoff(*row[:2]), Payoff(*row[2:]))
    many = isinstance(resources, Iterable) and not isinstance(resources, str | Mapping)
    listed = as_list("resources", resources) if many else resources
    return Game(targets.targets, read_resources(reading, targets.places, listed))


def as_list(label: str, values: Any) -> list[Any]:
    """The entries of a list, an array or a Series. `label` names it in a message."""
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{label}: expected one dimension, found the shape {values.shape}")
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(f"{label}: expected a list or an array, found {excerpt(values)}")
    # A Series hands out Python's floats, but its array keeps a float32's own digits.
    entries = cast(Any, values).array if is_pandas(values, "Series") else values
    return list(islice(entries, limits.MAX_TARGETS + 1))


def _aligned(given: Mapping[str, Any]) -> tuple[dict[str, list[Any]], Any]:
    """The sequences as lists in one order, and the index of that order if any is a Series."""
    columns = {label: as_list(label, values) for label, values in given.items()}
    series = {label: values.index for label, values in given.items() if is_pandas(values, "Series")}
    first = next(iter(series), None)
    index = None
    if first is not None:
        plain = {label: values for label, values in columns.items() if label not in series}
        index = in_order_of(plain.get("names"), series[first])
        for label, own in series.items():
            order = positions(own, index, f"the index of {label}", f"the index of {first}")
            columns[label] = [columns[label][position] for position in order]
        if index is not series[first]:
            del plain["names"]
        unordered = [label for label, own in series.items() if not own.equals(index)]
        for label, values in plain.items():
            if unordered and len(set(map(str, values))) > 1:
                raise InputError(
                    f"{label} has no index, and {unordered[0]} is in another order than the "
                    f"rest: make {label} a Series, or put them all in one order"
                )
    size = len(columns["attacker_uncovered"])
    for label, values in columns.items():
        if len(values) != size:
            raise InputError(f"{label} has {len(values)} entries but attacker_uncovered has {size}")
    return columns, index


def _numbers(reading: Reading, label: str, values: list[Any], index: Any) -> list[Fraction]:
    numbers: list[Fraction] = []
    try:
        numbers.extend(map(reading.number, values))
    except InputError as error:
        position = len(numbers) if index is None else excerpt(index[len(numbers)])
        raise InputError(f"{label}[{position}]: {error}") from None
    return numbers
