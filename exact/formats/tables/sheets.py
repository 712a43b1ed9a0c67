"""A grid of cells that knows its places for messages, and a table in it under a header.

Rows and columns count from 0 here. Only `row_name` and `column_name` speak as the user does.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product, zip_longest
from typing import TypeVar

from exact import limits
from exact.errors import InputError
from exact.formats.reading import Reading, listing
from exact.formats.tables.cells import (
    Notation,
    Unreadable,
    Verbatim,
    cell_name,
    is_comment,
    is_summary,
)
from exact.rational import excerpt

OUR_TITLES = ("Targets", "Resources", "Schedules", "Leader", "Follower", "Types")

_T = TypeVar("_T")

Row = Sequence[object]
"""Stripped text, with "" for an empty cell, or the source's own values."""


def column_letters(column: int) -> str:
    higher, last = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def check_size(rows: int, cells: int) -> None:
    for count, most, what in ((rows, limits.MAX_ROWS, "rows"), (cells, limits.MAX_CELLS, "cells")):
        if count > most:
            raise InputError(f"the table has more than {most:,} {what}")


@dataclass(eq=False)
class Sheet:
    """A worksheet, a CSV file or a data frame. Only a worksheet has a `title`.

    `merged` holds the rows and the columns of each merged range. `delimiter` is a CSV file's.
    A data frame `has_index` if its row labels stand first.
    """

    rows: Sequence[Row]
    title: str = ""
    delimiter: str = ""
    has_index: bool = False
    merged: Sequence[tuple[range, range]] = ()
    hidden: bool = False
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    row_name: Callable[[int], str] = field(default=lambda row: f"row {row + 1}")
    column_name: Callable[[int], str] = field(default=lambda c: f"column {column_letters(c)}")

    @property
    def name(self) -> str:
        return f"sheet {excerpt(self.title)}" if self.title else ""

    @property
    def is_empty(self) -> bool:
        return not any(map(self.filled, range(len(self.rows))))

    @property
    def is_ours(self) -> bool:
        """Whether we wrote it, so that its shape is certain and needs no note."""
        return self.title in OUR_TITLES and isinstance(self.at(0, 0), Verbatim)

    @property
    def top(self) -> range:
        """The rows in which a header is looked for."""
        return range(min(len(self.rows), limits.MAX_TITLE_ROWS + 1))

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @cached_property
    def anchors(self) -> dict[tuple[int, int], tuple[int, int]]:
        """For each cell of a merged range, the top left one, which holds the range's value."""
        ranges = [(r[: len(self.rows)], c[: self.width]) for r, c in self.merged]
        check_size(0, sum(len(rows) * len(columns) for rows, columns in ranges))
        return {cell: (r[0], c[0]) for r, c in ranges for cell in product(r, c)}

    def at(self, row: int, column: int) -> object:
        inside = 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row])
        return self.rows[row][column] if inside else ""

    def filled(self, row: int) -> list[int]:
        """The columns in which the row has something."""
        return [column for column, cell in enumerate(self.rows[row]) if cell != ""]

    def place(self, row: int, column: int) -> str:
        return f"{self.row_name(row)}, {self.column_name(column)}"

    def notation(self, cells: Iterable[object]) -> Notation:
        """Where commas separate the columns, a point is the usual decimal mark."""
        return Notation(cells, "." if self.delimiter == "," else None)

    def note(self, reading: Reading, text: str) -> None:
        reading.notes.append(f"{self.name}: {text}" if self.name else text)

    def note_hidden(self, reading: Reading, rows: Iterable[int], columns: Iterable[int]) -> None:
        """Of the rows and columns that were read, name those that the user cannot see."""
        hidden = ["the sheet"] * self.hidden
        hidden += [self.row_name(row) for row in rows if row in self.hidden_rows]
        hidden += [self.column_name(column) for column in columns if column in self.hidden_columns]
        if hidden:
            self.note(reading, f"hidden, but read all the same: {listing(hidden)}")

    def refuse_uncomputed(self, rows: Iterable[int]) -> None:
        """For rows where a formula with no saved value could change what the sheet means."""
        for row in rows:
            for column, cell in enumerate(self.rows[row]):
                if isinstance(cell, Unreadable) and cell.is_formula:
                    raise InputError(f"{self.place(row, column)}: {cell.cause}")

    def transposed(self) -> "Sheet":
        """The columns as rows. Messages still name the places of the original."""
        check_size(0, self.width * len(self.rows))
        return replace(
            self,
            rows=list(zip_longest(*self.rows, fillvalue="")),
            merged=[(columns, rows) for rows, columns in self.merged],
            hidden_rows=self.hidden_columns,
            hidden_columns=self.hidden_rows,
            row_name=self.column_name,
            column_name=self.row_name,
        )


class Table:
    """The part of a sheet under the `header` rows, with one heading for each column.

    A reader `take`s each column that it uses, and `note_leftovers` names the others.
    """

    def __init__(
        self, reading: Reading, sheet: Sheet, header: range, headings: Row | None = None
    ) -> None:
        self.reading, self.sheet, self.header = reading, sheet, header
        given = sheet.rows[header[-1]] if headings is None else headings
        self.headings = [*given, *[""] * (sheet.width - len(given))]
        self.ignored = {c for c, heading in enumerate(given) if reading.ignores(heading)}
        self.taken: set[int] = set()
        # The columns of payoffs, if it has any. A row with something in one is never a comment.
        self.essential: Collection[int] = ()

    @cached_property
    def body(self) -> list[int]:
        """The rows under the header, less blank ones and `#` comments."""
        return [r for r in range(self.header.stop, len(self.sheet.rows)) if self._has_content(r)]

    def with_rows(self, rows: list[int]) -> "Table":
        """The same table with fewer rows. A column that either takes is taken in both."""
        part = copy(self)
        part.body = rows
        return part

    def free(self, accepts: Callable[[object], bool] = lambda heading: True) -> list[int]:
        """The columns that are neither taken nor ignored, and whose heading `accepts`."""
        closed = self.taken | self.ignored
        return [
            c for c, heading in enumerate(self.headings) if c not in closed and accepts(heading)
        ]

    def take(self, columns: Sequence[int], meaning: str) -> int | None:
        """The one column among `columns`, if there is any."""
        if len(columns) > 1:
            first, second = map(self.label, columns[:2])
            raise InputError(
                f"{self.sheet.row_name(self.header.stop - 1)}: {first} and {second} "
                f"both mean {meaning}"
            )
        self.taken.update(columns)
        return columns[0] if columns else None

    def label(self, column: int) -> str:
        """For example `column C ('Ua_covered')`."""
        heading = self.headings[column]
        return self.sheet.column_name(column) + (f" ({excerpt(heading)})" if heading != "" else "")

    def error(self, row: int, column: int, cause: object) -> InputError:
        return InputError(f"{self.sheet.row_name(row)}, {self.label(column)}: {cause}")

    def cell(self, row: int, column: int) -> object:
        """A merged range has its value in each of its cells."""
        cells = self.sheet.rows[row]
        if column < len(cells) and cells[column] != "":
            return cells[column]
        anchor = self.sheet.anchors.get((row, column), (-1, -1))
        return self.sheet.at(*anchor) if anchor[0] >= self.header.stop else ""

    def cells(self, column: int) -> list[object]:
        """Those that are not empty."""
        return [cell for row in self.body if (cell := self.cell(row, column)) != ""]

    def read(self, row: int, column: int, reader: Callable[[object], _T]) -> _T:
        """What `reader` makes of the cell. Its refusal is given the cell's place."""
        try:
            return reader(self.cell(row, column))
        except InputError as error:
            raise self.error(row, column, error) from None

    def name(self, row: int, column: int) -> str:
        return self.read(row, column, cell_name)

    def names(self, column: int, what: str) -> dict[int, str]:
        """For each row, the name in this column. An empty cell repeats the one above it."""
        names, name = {}, ""
        for row in self.body:
            if is_summary(self.cell(row, column)):
                raise self.error(row, column, summary_advice(self.cell(row, column), what))
            names[row] = name = self.name(row, column) or name
            if not name:
                raise self.error(row, column, f"the {what}'s name is missing")
        return names

    def leftovers(self) -> list[int]:
        return [c for c in self.free() if self.headings[c] != "" or self.cells(c)]

    def note_leftovers(self) -> None:
        sheet = self.sheet
        above = [
            f"{sheet.row_name(row)} ({excerpt(first)})"
            for row in range(self.header.start)
            for first in [sheet.rows[row][column] for column in sheet.filled(row)[:1]]
            if not is_comment(first)
        ]
        if passed_over := [*map(self.label, self.leftovers()), *above]:
            sheet.note(self.reading, f"passed over {listing(passed_over)}")
        sheet.note_hidden(self.reading, self.body, sorted(self.taken))

    def _has_content(self, row: int) -> bool:
        if any(self.sheet.at(row, column) != "" for column in self.essential):
            return True
        filled = self.sheet.filled(row)
        cells = [self.sheet.at(row, column) for column in filled]
        if not cells or (is_comment(cells[0]) and (self.essential or len(cells) == 1)):
            return False
        # To the right of the payoffs, formulas are often filled down further than the data.
        is_beside = bool(self.essential) and filled[0] > max(self.essential)
        return not (is_beside and all(isinstance(cell, Unreadable) for cell in cells))


def summary_advice(name: object, what: str) -> str:
    return (
        f"{excerpt(name)} looks like a summary: delete it, or write '{name} "
        f"with the apostrophe if it is a {what}"
    )
