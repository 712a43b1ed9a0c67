"""A game in normal form from nested lists, NumPy arrays or pandas DataFrames."""

from collections.abc import Iterable, Mapping
from typing import Any, cast

from exact.errors import InputError
from exact.formats.arrays import as_list
from exact.formats.indexes import in_order_of, is_pandas, is_positional, label_name, positions
from exact.formats.json_games import read_document
from exact.formats.options import ReadingOptions
from exact.formats.reading import Reading
from exact.model.normal_form import FollowerType, NormalFormGame
from exact.rational import FloatReading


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
    chances = [1] if probabilities is None else as_list("probabilities", probabilities)
    leaders = _for_each_type("leader_payoffs", leader_payoffs, len(chances))
    others = leader_payoffs if zero_sum else follower_payoffs
    followers = _for_each_type("follower_payoffs", others, len(chances))
    types = [
        {"probability": chance, "leader_payoffs": leader, "follower_payoffs": follower}
        for chance, leader, follower in zip(chances, leaders, followers, strict=True)
    ]
    document = with_plain_matrices(types[0] if len(types) == 1 else {"types": types})
    game = cast(NormalFormGame, read_document(Reading(ReadingOptions(floats=floats)), document))
    return NormalFormGame(map(_opposed, game.types), game.leader) if zero_sum else game


def _opposed(entry: FollowerType) -> FollowerType:
    losses = [[-gain for gain in row] for row in entry.leader_payoffs]
    return FollowerType(entry.name, entry.probability, entry.leader_payoffs, losses, entry.actions)


def is_matrix(value: Any) -> bool:
    return _depth(value) == 2


def with_plain_matrices(document: Mapping[str, Any]) -> Mapping[str, Any]:
    """A game as in JSON, with its arrays and frames turned into lists and their names."""
    types = document.get("types", [document])
    if not isinstance(types, list | tuple) or not all(isinstance(t, Mapping) for t in types):
        return document
    entries = [dict(entry) for entry in types]
    rows, first = None, "the first matrix"
    for entry in entries:
        columns = None
        for key in (key for key in ("leader_payoffs", "follower_payoffs") if key in entry):
            if is_pandas(frame := entry[key], "DataFrame"):
                rows = in_order_of(document.get("leader"), frame.index) if rows is None else rows
                if columns is None:
                    columns = in_order_of(entry.get("actions"), frame.columns)
                down = positions(frame.index, rows, f"the rows of {key}", first)
                across = positions(frame.columns, columns, f"the columns of {key}", first)
                arrays = [frame.iloc[:, column].array for column in across]
                entry[key] = [[array[row] for array in arrays] for row in down]
            else:
                entry[key] = _as_lists(entry[key])
        if columns is not None and not is_positional(columns):
            entry.setdefault("actions", list(map(label_name, columns)))
    plain = {**document, "types": entries} if "types" in document else entries[0]
    if rows is not None and not is_positional(rows):
        plain.setdefault("leader", list(map(label_name, rows)))
    return plain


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
