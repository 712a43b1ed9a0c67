"""Cells that hold several names: of the targets on a schedule, or of a target's schedules."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from exact import limits
from exact.errors import InputError
from exact.formats.reading import plain_name, unknown
from exact.formats.tables.cells import Unreadable, Verbatim, cell_name, is_number
from exact.rational import excerpt

_NOTHING = frozenset(
    {"", "-", "–", "—", "none", "n/a", "na", "nan", "null", "[]", "{}", "()"}
    | {"?", "tbd", "unassigned", "not assigned", "not covered", "no route", "no patrol"}
)
# A cell uses one of them. Two would be a list of lists, as in `gate, dock; depot`.
_BETWEEN_TARGETS = (
    *(r";", r"\|", r"[\r\n]+", r",(?:\s*and\s)?|\sand\s|&", r"\+", r"/", r"-{0,3}>|→"),
    *(r"\s[-–]\s", r"[-–]", r"\s+"),
)
_BETWEEN_LABELS = re.compile(r"[,;|\r\n]")
_PERHAPS_BETWEEN_LABELS = re.compile(r"[/+&]|\sand\s")
_RANGE = re.compile(r"(\d+) ?[-–] ?(\d+)")
_CODES = re.compile(r"[A-Za-z]?\d+(?: +[A-Za-z]?\d+)+|[A-Z](?: +[A-Z])+")


class TargetNames:
    """Finds the game's targets in cells, forgiving case and spacing where that leaves no doubt."""

    def __init__(self, names: Collection[str]) -> None:
        self.names = names
        self._by_plain_name: dict[str, str | None] = {}

    def one(self, cell: object) -> str | None:
        """The target that the whole cell names."""
        try:
            return self._find(cell_name(cell))
        except InputError:
            return None

    def found_in(self, cell: object) -> bool:
        try:
            return bool(self.all(cell))
        except InputError:
            return False

    def all(self, cell: object) -> list[str]:
        """The targets that the cell lists. A name that is no target's is refused."""
        if name := self.one(cell):
            return [name]
        if isinstance(cell, tuple):
            attempts = [list(map(cell_name, cell))]
        elif (text := _text(cell)).casefold() in _NOTHING:
            return []
        else:
            attempts = [_split(text, separator) for separator in _BETWEEN_TARGETS]
        for parts in attempts:
            if None not in (found := list(map(self._find, parts))):
                return list(filter(None, found))
        parts = max(attempts, key=lambda parts: sum(bool(self._find(part)) for part in parts))
        stranger = next(part for part in parts if not self._find(part))
        if all(map(self._find, _split(stranger, "|".join(_BETWEEN_TARGETS[:6])))):
            raise InputError(f"{excerpt(cell)} mixes separators: give each schedule its own row")
        raise unknown("target", stranger, self.names)

    def _find(self, text: str) -> str | None:
        if text in self.names:
            return text
        if not self._by_plain_name:
            for name in self.names:
                plain = plain_name(name)
                self._by_plain_name[plain] = None if plain in self._by_plain_name else name
        return self._by_plain_name.get(plain_name(_whole(text)))


class ScheduleLabels:
    """Splits the cells of a column that names each target's schedules.

    Commas, semicolons, bars and line breaks always separate. `north/south` is two schedules only
    if the column's other cells show that it is.
    """

    def __init__(self, cells: Iterable[object]) -> None:
        usable = (cell for cell in cells if isinstance(cell, str | tuple) or type(cell) is int)
        self._labels = {plain_name(label) for cell in usable for label in _labels(cell)}
        self._parts = Counter(part for label in self._labels for part in {*_perhaps(label)})

    def all(self, cell: object) -> list[str]:
        if not isinstance(cell, str | Unreadable) and is_number(cell) and "." in cell_name(cell):
            raise InputError(
                f"{excerpt(cell)} may be two schedules that a spreadsheet took for a decimal: "
                "separate them with a semicolon"
            )
        return [part for label in _labels(cell) for part in self._parts_of(label)]

    def _parts_of(self, label: str) -> list[str]:
        parts = _perhaps(label)
        if len(parts) > 1 and all(plain_name(part) in self._labels for part in parts):
            return parts
        ends = _RANGE.fullmatch(label)
        if (len(parts) > 1 and any(self._parts[plain_name(part)] > 1 for part in parts)) or (
            ends and not self._labels.isdisjoint(ends.groups())
        ):
            raise InputError(
                f"{excerpt(label)} may be one schedule or several: separate schedules with "
                "semicolons, or rename it"
            )
        if label.casefold() in ("all", "both", "any", "every"):
            raise InputError(
                f"{excerpt(label)} may be a schedule's name or not: list the schedules"
            )
        return label.split() if _CODES.fullmatch(label) else [label]


def _labels(cell: object) -> list[str]:
    if isinstance(cell, Verbatim):
        return [cell]
    if isinstance(cell, tuple):
        return list(map(cell_name, cell))
    labels = _split(_text(cell), _BETWEEN_LABELS.pattern)
    return [_whole(label) for label in labels if label.casefold() not in _NOTHING]


def _text(cell: object) -> str:
    """A list of names may be longer than any one name is allowed to be."""
    return cell if isinstance(cell, str) and len(cell) > limits.MAX_NAME_LENGTH else cell_name(cell)


def _perhaps(label: str) -> list[str]:
    return _split(label, _PERHAPS_BETWEEN_LABELS.pattern)


def _split(text: str, separator: str) -> list[str]:
    """Brackets and quotes are dropped, since pandas writes a list as `['gate', 'dock']`."""
    if text[:1] + text[-1:] in ("[]", "()", "{}"):
        text = text[1:-1]
    parts = (part.strip().strip("'\"") for part in re.split(separator, text))
    return [part for part in parts if part]


def _whole(text: str) -> str:
    """pandas writes 2 as 2.0 in a column that has an empty cell."""
    return text.removesuffix(".0") if re.fullmatch(r"\d+\.0", text) else text
