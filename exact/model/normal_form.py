"""Games in normal form: the leader picks a row, and each type of follower picks a column."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact.errors import InputError
from exact.model.notebook import matrices_html
from exact.model.validation import check_cells, check_names, check_types, to_probability
from exact.rational import Number, excerpt, readable_repr, to_fraction

Matrix = tuple[tuple[Fraction, ...], ...]


@dataclass(frozen=True, init=False)
class FollowerType:
    """One follower whom the leader may face, with both players' payoffs against him.

    Parameters
    ----------
    name : str
    probability : int, str, Fraction or Decimal
        The chance of facing this type. It may be 0.
    leader_payoffs, follower_payoffs : matrices of numbers
        A row for each of the leader's actions and a column for each of this type's. Floats are
        refused, since 0.1 is not 1/10.
    actions : iterable of str, optional
        The columns' names; c1, c2 and so on by default.

    Raises
    ------
    InputError
        If a matrix is empty or ragged, the two differ in shape, or a name or number is not valid.

    Examples
    --------
    >>> FollowerType("rival", 1, [[2, 4], [1, 3]], [[1, 0], [0, 1]]).actions
    ('c1', 'c2')
    """

    name: str
    probability: Fraction
    leader_payoffs: Matrix
    follower_payoffs: Matrix
    actions: tuple[str, ...]

    def __init__(
        self,
        name: str,
        probability: Number,
        leader_payoffs: Iterable[Iterable[Number]],
        follower_payoffs: Iterable[Iterable[Number]],
        actions: Iterable[str] | None = None,
    ) -> None:
        check_names("type", [name])
        try:
            chance = to_probability(probability)
            leader = _matrix(leader_payoffs, "leader_payoffs")
            follower = _matrix(follower_payoffs, "follower_payoffs")
            if _shape(leader) != _shape(follower):
                raise InputError(
                    f"leader_payoffs is {_shape(leader)} but follower_payoffs is "
                    f"{_shape(follower)}; in both, the rows are the leader's"
                )
            names = _names(actions, "actions", "column", len(leader[0]))
        except InputError as error:
            raise InputError(f"type {name!r}: {error}") from None
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "probability", chance)
        object.__setattr__(self, "leader_payoffs", leader)
        object.__setattr__(self, "follower_payoffs", follower)
        object.__setattr__(self, "actions", names)

    __repr__ = readable_repr


@dataclass(frozen=True, init=False)
class LeaderSide:
    """A matrix game without the follower's payoffs: all that a learner may know of it.

    Parameters
    ----------
    payoffs : matrix of numbers
        The leader's, with a row for each of her actions and a column for each of his.
    actions, leader : iterable of str, optional
        The names of the columns and of the rows; c1, c2 and r1, r2 and so on by default.

    Raises
    ------
    InputError
        If the matrix is empty or ragged, or a name or number is not valid.

    Examples
    --------
    >>> LeaderSide([[2, 4], [1, 3]], ["left", "right"])
    LeaderSide(payoffs=((2, 4), (1, 3)), actions=('left', 'right'), leader=('r1', 'r2'))
    """

    payoffs: Matrix
    actions: tuple[str, ...]
    leader: tuple[str, ...]

    def __init__(
        self,
        payoffs: Iterable[Iterable[Number]],
        actions: Iterable[str] | None = None,
        leader: Iterable[str] | None = None,
    ) -> None:
        matrix = _matrix(payoffs, "leader_payoffs")
        object.__setattr__(self, "payoffs", matrix)
        object.__setattr__(self, "actions", _names(actions, "actions", "column", len(matrix[0])))
        object.__setattr__(self, "leader", _names(leader, "leader", "row", len(matrix)))

    __repr__ = readable_repr


@dataclass(frozen=True, init=False)
class NormalFormGame:
    """A Stackelberg game given by matrices, with one type of follower or several.

    The leader commits to a probability for each row, not knowing the follower's type. He sees
    those probabilities and picks his best column, breaking ties in her favour.

    Parameters
    ----------
    types : iterable of FollowerType
        They have the same rows, but may have different numbers of columns.
    leader : iterable of str, optional
        The rows' names; r1, r2 and so on by default.

    Raises
    ------
    InputError
        If the probabilities do not sum to 1, the types differ in their number of rows, a name is
        repeated, or the game is past a limit on size.

    Examples
    --------
    >>> rival = FollowerType("rival", 1, [[2, 4], [1, 3]], [[1, 0], [0, 1]], ["left", "right"])
    >>> NormalFormGame([rival], leader=["up", "down"]).leader
    ('up', 'down')
    """

    types: tuple[FollowerType, ...]
    leader: tuple[str, ...]

    def __init__(self, types: Iterable[FollowerType], leader: Iterable[str] | None = None) -> None:
        listed = tuple(_ordered(types, "types"))
        check_types(listed, FollowerType)
        first, rows = listed[0], len(listed[0].leader_payoffs)
        for other in listed:
            if len(other.leader_payoffs) != rows:
                raise InputError(
                    f"type {other.name!r} is {_shape(other.leader_payoffs)} but type "
                    f"{first.name!r} is {_shape(first.leader_payoffs)}; the rows are the "
                    "leader's, so every type needs the same number"
                )
        check_cells(rows * sum(len(entry.actions) for entry in listed))
        object.__setattr__(self, "types", listed)
        object.__setattr__(self, "leader", _names(leader, "leader", "row", rows))

    def _repr_html_(self) -> str:
        types = [
            (k.name, k.probability, k.actions, k.leader_payoffs, k.follower_payoffs)
            for k in self.types
        ]
        return matrices_html(self.leader, types)

    @property
    def leader_side(self) -> LeaderSide:
        """The game without the follower's payoffs. Raises `InputError` if he has several types."""
        require_one_type(len(self.types))
        return LeaderSide(self.types[0].leader_payoffs, self.types[0].actions, self.leader)


def require_one_type(types: int) -> None:
    """One answer does not say which type gave it, so only a single type can be learned."""
    if types > 1:
        raise InputError(f"learning needs one type of follower, but this game has {types:,} types")


def _ordered(values: object, place: str) -> list[Any]:
    try:
        if isinstance(values, Iterable) and not isinstance(values, str | bytes | Mapping | Set):
            return list(values)
    except TypeError:  # a NumPy array with no dimensions only claims to be iterable
        pass
    raise InputError(f"{place}: expected a list, found {excerpt(values)}")


def _matrix(values: object, place: str) -> Matrix:
    rows = [_ordered(row, f"{place}[{i}]") for i, row in enumerate(_ordered(values, place))]
    if not any(rows):
        raise InputError(f"{place}: the matrix is empty")
    check_cells(sum(map(len, rows)))
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"{place}[{i}]: the row has length {len(row)}, but the first has {len(rows[0])}"
            )
        for j, entry in enumerate(row):
            try:
                row[j] = to_fraction(entry)
            except InputError as error:
                raise InputError(f"{place}[{i}][{j}]: {error}") from None
    return tuple(map(tuple, rows))


def _shape(matrix: Matrix) -> str:
    return f"{len(matrix)}×{len(matrix[0])}"


def _names(given: Iterable[str] | None, place: str, kind: str, count: int) -> tuple[str, ...]:
    if given is None:
        return tuple(f"{kind[0]}{number}" for number in range(1, count + 1))
    names = _ordered(given, place)
    if len(names) != count:
        raise InputError(f"{place}: expected a name for each {kind} ({count}), found {len(names)}")
    check_names(kind, names)
    return tuple(map(str, names))
