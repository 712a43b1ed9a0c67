"""A game from lists, NumPy arrays or pandas objects, one for each payoff or each player."""

from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from exact import limits
from exact.errors import InputError
from exact.formats.json_games import read_document, read_resources
from exact.formats.options import ReadingOptions
from exact.formats.reading import Reading, name_text
from exact.formats.sources import located
from exact.formats.tables.frames import is_pandas, is_positional
from exact.formats.targets import TargetList
from exact.model.game import Game, Payoff, Resource
from exact.model.normal_form import FollowerType, NormalFormGame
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
        labels = [_index_name(label) for label in index]
    payoffs = [_numbers(reading, label, values, index) for label, values in columns.items()]
    for position, row in enumerate(zip(*payoffs, strict=True)):
        with located(f"names[{position}]"):
            name = None if labels is None else name_text(labels[position])
        targets.add(f"index {position}", name, Payoff(*row[:2]), Payoff(*row[2:]))
    many = isinstance(resources, Iterable) and not isinstance(resources, str | Mapping)
    listed = _entries("resources", resources) if many else resources
    return Game(targets.targets, read_resources(reading, targets.places, listed))


def game_from_matrices(
    leader_payoffs: Any,
    follower_payoffs: Any = None,
    *,
    probabilities: Iterable[Any] | None = None,
    zero_sum: bool = False,
    floats: FloatReading | None = None,
) -> NormalFormGame:
    """A game in normal form from two matrices, as Nashpy's `Game(A, B)` takes them.

    Parameters
    ----------
    leader_payoffs, follower_payoffs : matrices, or lists of matrices
        Nested lists, NumPy arrays or pandas DataFrames. The rows are the leader's in both. Frames
        are matched by their labels, which become the names. For several types of follower, give
        a matrix for each; a single matrix is then shared by all of them.
    probabilities : sequence, optional
        The chance of each type.
    zero_sum : bool
        If True, the follower loses what the leader gains, and `follower_payoffs` is left out.
    floats : {"decimal", "binary"}, optional
        How to read a float: by the digits that it prints (0.1 is 1/10) or by the value that it
        holds. Without it, a float is refused.

    Returns
    -------
    NormalFormGame
        The rows are r1, r2, ..., the columns c1, c2, ... and the types k1, k2, ... by default.

    Raises
    ------
    InputError
        If a matrix is ragged, the shapes or the labels differ, an entry is not a number, or the
        probabilities do not sum to 1.

    Examples
    --------
    >>> from exact import solve
    >>> A, B = [[2, 4], [1, 3]], [[1, 0], [0, 1]]
    >>> solve(game_from_matrices(A, B)).value
    Fraction(7, 2)
    >>> game = game_from_matrices(A, [B, [[0, 1], [0, 1]]], probabilities=["1/3", "2/3"])
    >>> [entry.name for entry in game.types]
    ['k1', 'k2']
    """
    if zero_sum != (follower_payoffs is None):
        raise InputError("give either follower_payoffs or zero_sum=True")
    chances = [1] if probabilities is None else _entries("probabilities", probabilities)
    leaders = _for_each_type("leader_payoffs", leader_payoffs, len(chances))
    followers = (
        leaders if zero_sum else _for_each_type("follower_payoffs", follower_payoffs, len(chances))
    )
    types = [
        {"probability": chance, "leader_payoffs": leader, "follower_payoffs": follower}
        for chance, leader, follower in zip(chances, leaders, followers, strict=True)
    ]
    reading = Reading(ReadingOptions(floats=floats))
    game = read_document(
        reading, with_plain_matrices({"types": types} if len(types) != 1 else types[0])
    )
    assert isinstance(game, NormalFormGame)
    if not zero_sum:
        return game
    opposed = (
        FollowerType(
            k.name,
            k.probability,
            k.leader_payoffs,
            [[-x for x in row] for row in k.leader_payoffs],
            k.actions,
        )
        for k in game.types
    )
    return NormalFormGame(opposed, game.leader)


def is_matrix(value: Any) -> bool:
    return _depth(value) == 2


def with_plain_matrices(document: Mapping[str, Any]) -> Mapping[str, Any]:
    """A game as in JSON, with its arrays and frames turned into lists and their names."""
    types = document.get("types", [document])
    if not isinstance(types, list | tuple) or not all(isinstance(t, Mapping) for t in types):
        return document
    entries = [dict(entry) for entry in types]
    rows = None
    for entry in entries:
        columns = None
        for key in (key for key in ("leader_payoffs", "follower_payoffs") if key in entry):
            if is_pandas(frame := entry[key], "DataFrame"):
                rows = _first_labels(rows, frame.index, document.get("leader"))
                columns = _first_labels(columns, frame.columns, entry.get("actions"))
                down = _positions(frame.index, rows, f"the rows of {key}", "the first matrix")
                across = _positions(frame.columns, columns, f"the columns of {key}", "the first")
                arrays = [frame.iloc[:, column].array for column in across]
                entry[key] = [[array[row] for array in arrays] for row in down]
            else:
                entry[key] = _as_lists(entry[key])
        if columns is not None and not is_positional(columns):
            entry.setdefault("actions", list(map(_index_name, columns)))
    plain = {**document, "types": entries} if "types" in document else entries[0]
    if rows is not None and not is_positional(rows):
        plain.setdefault("leader", list(map(_index_name, rows)))
    return plain


def _first_labels(earlier: Any, index: Any, names: Any) -> Any:
    """The order that every frame is put in: the caller's names if they are its labels."""
    if earlier is not None:
        return earlier
    labels = {str(label): position for position, label in enumerate(index)}
    listed = list(map(str, names)) if isinstance(names, list | tuple) else []
    if len(labels) == len(index) and sorted(listed) == sorted(labels):
        return index[[labels[name] for name in listed]]
    return index


def _as_lists(matrix: Any) -> Any:
    if type(matrix).__name__ == "matrix" and hasattr(matrix, "A"):
        matrix = matrix.A  # a row of NumPy's old matrix class is a matrix again
    if not _depth(matrix):
        return matrix
    return [list(row) if _depth(row) else row for row in matrix]


def _depth(value: Any) -> int:
    """How many indexes it takes to reach a number, judging by the first entries."""
    depth = 0
    while isinstance(value, list | tuple) and depth < 4:
        value, depth = value[0] if value else None, depth + 1
    return depth + int(getattr(value, "ndim", 0))


def _for_each_type(label: str, matrices: Any, count: int) -> list[Any]:
    if _depth(matrices) != 3:
        return [matrices] * count
    if len(matrices) != count:
        raise InputError(
            f"{label} holds {len(matrices)} matrices, so probabilities= must list as many"
        )
    return list(matrices)


def _aligned(given: Mapping[str, Any]) -> tuple[dict[str, list[Any]], Any]:
    """The sequences as lists in one order, and the index of that order if any is a Series."""
    columns = {label: _entries(label, values) for label, values in given.items()}
    series = {label: values.index for label, values in given.items() if is_pandas(values, "Series")}
    first = next(iter(series), None)
    index = None
    if first is not None:
        plain = {label: values for label, values in columns.items() if label not in series}
        index = _first_labels(None, series[first], plain.get("names"))
        for label, own in series.items():
            order = _positions(own, index, f"the index of {label}", f"that of {first}")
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


def _positions(own: Any, wanted: Any, place: str, other: str) -> Sequence[int]:
    """Where each of the `wanted` labels stands in the index `own`."""
    if own.equals(wanted):
        return range(len(own))
    for index, whose in ((own, place), (wanted, other)):
        if not index.is_unique:
            repeated = excerpt(index[index.duplicated()][0])
            raise InputError(f"{whose} has {repeated} twice, so the entries cannot be matched")
    positions = {label: position for position, label in enumerate(own)}
    if lacking := [label for label in wanted if label not in positions]:
        raise InputError(f"{excerpt(lacking[0])} is in {other} but not in {place}")
    if extra := [label for label in own if label not in wanted]:
        raise InputError(f"{excerpt(extra[0])} is in {place} but not in {other}")
    return [positions[label] for label in wanted]


def _index_name(label: Any) -> str:
    """A label of several levels is joined with commas, and a date is written out."""
    if isinstance(label, tuple):
        return ", ".join(map(_index_name, label))
    if label is None or (str(label) in ("nan", "NaT", "<NA>") and not isinstance(label, str)):
        raise InputError("a label of the index is missing")
    return name_text(
        label if isinstance(label, int | float) and not isinstance(label, bool) else str(label)
    )


def _entries(label: str, values: Any) -> list[Any]:
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"{label}: expected one dimension, found the shape {values.shape}")
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(f"{label}: expected a list or an array, found {excerpt(values)}")
    # A Series hands out Python's floats, but its array keeps a float32's own digits.
    entries: Any = values
    return list(
        islice(entries.array if is_pandas(values, "Series") else values, limits.MAX_TARGETS + 1)
    )


def _numbers(reading: Reading, label: str, values: list[Any], index: Any) -> list[Fraction]:
    numbers: list[Fraction] = []
    try:
        numbers.extend(map(reading.number, values))
    except InputError as error:
        position = len(numbers) if index is None else excerpt(index[len(numbers)])
        raise InputError(f"{label}[{position}]: {error}") from None
    return numbers
