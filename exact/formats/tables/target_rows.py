"""Reading targets from the rows of a table, be it CSV or a worksheet."""

import datetime
from collections.abc import Sequence
from fractions import Fraction

from exact import limits
from exact.errors import InputError
from exact.formats.reading import GameOrSide, Reading, name_text
from exact.formats.tables.cells import DATE_ADVICE, Notation, is_comment, is_summary, unprotected
from exact.formats.tables.headers import ATTACKER, DEFENDER, Header, Row
from exact.formats.targets import TargetList, resources_of
from exact.model.game import Payoff
from exact.rational import excerpt


def check_size(rows: int, cells: int) -> None:
    for count, most, what in ((rows, limits.MAX_ROWS, "rows"), (cells, limits.MAX_CELLS, "cells")):
        if count > most:
            raise InputError(f"the table has more than {most:,} {what}")


def body_rows(rows: Sequence[Row], header: Header) -> list[tuple[int, Row]]:
    """The rows under the header with their numbers, less blank ones and `#` comments."""
    numbered = enumerate(rows[header.row :], header.row + 1)
    return [(number, row) for number, row in numbered if not _says_nothing(row, header)]


def read_table(
    reading: Reading, header: Header, body: Sequence[tuple[int, Row]], usual_mark: str | None
) -> GameOrSide:
    """Cells are stripped text, with "" for an empty one, or a worksheet's own values."""
    targets = TargetList()
    if reading.with_attacker is None:
        reading.with_attacker = any(payoff in header.payoffs for payoff in ATTACKER)
    columns = [header.position(p) for p in (ATTACKER if reading.with_attacker else ()) + DEFENDER]
    penalties = set(filter(header.is_penalty, columns))
    names = header.name_position()
    if names is not None and not header.cells[names] and not any(_at(r, names) for _, r in body):
        names = None  # an empty margin, not row labels
    notation = Notation((_at(row, i) for _, row in body for i in columns), usual_mark)

    def payoff(number: int, row: Row, position: int) -> Fraction:
        cell = _at(row, position)
        try:
            _refuse_date(cell)
            value = reading.number(notation.plain(cell) if isinstance(cell, str) else cell)
            if position in penalties and value > 0:
                raise InputError(
                    f"a penalty of {excerpt(value)} is ambiguous: give it a minus sign, or head "
                    "the column with 'covered' or 'uncovered' if the payoff is above 0"
                )
        except InputError as error:
            raise InputError(f"row {number}, {header.label(position)}: {error}") from None
        return value

    for number, row in body:
        if is_comment(row[0]):
            raise InputError(
                f"row {number}: {excerpt(row[0])} starts like a comment, but the payoff columns "
                "are filled: delete the row, or put an apostrophe before the # if it is a target"
            )
        name = None
        if names is not None:
            try:
                name = _name(_at(row, names), is_last=number == body[-1][0] != body[0][0])
            except InputError as error:
                raise InputError(f"row {number}, {header.label(names)}: {error}") from None
        values = [payoff(number, row, position) for position in columns]
        attacker = Payoff(*values[:2]) if reading.with_attacker else None
        targets.add(f"row {number}", name, attacker, Payoff(*values[-2:]))
    return targets.game(resources_of(reading, targets.places, None))


def _at(row: Row, position: int) -> object:
    return row[position] if position < len(row) else ""


def _says_nothing(row: Row, header: Header) -> bool:
    first = next((cell for cell in row if cell != ""), None)
    if not is_comment(first):
        return first is None
    return all(_at(row, i) == "" for positions in header.payoffs.values() for i in positions)


def _name(cell: object, *, is_last: bool) -> str:
    if cell == "":
        raise InputError("the target's name is missing")
    _refuse_date(cell)
    name = name_text(cell)
    if is_last and is_summary(name):
        raise InputError(
            f"{excerpt(name)} looks like a summary: delete the row, or write '{name} "
            "with the apostrophe if it is a target"
        )
    return unprotected(name)


def _refuse_date(cell: object) -> None:
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise InputError(f"the cell holds a date ({cell}); {DATE_ADVICE}")
