"""A game's targets as CSV, one to a row."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from exact import limits
from exact.errors import InputError
from exact.formats.reading import GameOrSide, Reading
from exact.formats.tables.cells import protected
from exact.formats.tables.headers import ATTACKER, DEFENDER, Header, Row, find_header, no_header
from exact.formats.tables.target_rows import body_rows, check_size, read_table
from exact.model.game import Game
from exact.rational import approximate, excerpt, format_rational, parse_rational

_DELIMITERS = ",;\t|"
_TOP = 2**20  # characters in which the header is looked for
_SPREADSHEET_DIGITS = 15


def read_csv(reading: Reading, text: str) -> GameOrSide:
    delimiter = max(_DELIMITERS, key=lambda candidate: _payoffs_named(text[:_TOP], candidate))
    if not _payoffs_named(text[:_TOP], delimiter):
        raise no_header()
    lines = text.count("\n") + text.count("\r") - text.count("\r\n")
    check_size(lines, lines + text.count(delimiter))
    try:
        rows = list(_rows(text, delimiter, strict=True))
    except InputError:
        # Columns lined up by hand have spaces after a closing quote.
        rows = list(_rows(re.sub(f'" +(?=[{delimiter}\r\n]|$)', '"', text), delimiter, strict=True))
    header = find_header(rows)
    if header is None:
        raise no_header()
    body = body_rows(rows, header)
    _check_widths(header, body, delimiter)
    # Where commas separate the columns, a point is the decimal mark.
    return read_table(reading, header, body, usual_mark="." if delimiter == "," else None)


def csv_text(game: Game) -> str:
    """The targets only: the number of resources is given again when it is read."""
    if not _resources_go_anywhere(game):
        raise InputError(
            "CSV holds only targets, and this game's schedules would be lost: use JSON"
        )
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(["target", *ATTACKER, *DEFENDER])
    for target in game.targets:
        if target.name != target.name.strip():
            raise InputError(f"CSV would lose the spaces around {excerpt(target.name)}: use JSON")
        payoffs = [x for p in (target.attacker, target.defender) for x in (p.uncovered, p.covered)]
        row = [protected(target.name), *map(_number_cell, payoffs)]
        if max(map(len, row)) > csv.field_size_limit():
            raise InputError(f"target {excerpt(target.name)} is too long for a CSV cell: use JSON")
        # A spreadsheet set up for semicolons would split the name, and might run the second half.
        if ";" in target.name:
            quoted = row.pop(0).replace('"', '""')
            stream.write(f'"{quoted}",')
        writer.writerow(row)
    return stream.getvalue()


def _resources_go_anywhere(game: Game) -> bool:
    singles = {(name,) for name in game.names}
    return all(set(r.schedules) - {()} == singles for r in game.resources if r.count)


def _number_cell(value: Fraction) -> str:
    """A decimal where a spreadsheet can hold it exactly, because it reads 1/2 as a date."""
    if (
        value.denominator > 1
        and 10**_SPREADSHEET_DIGITS % value.denominator == 0
        and abs(value) < 10**15
    ):
        decimal = approximate(value, _SPREADSHEET_DIGITS)
        if parse_rational(decimal) == value:
            return decimal
    return format_rational(value)


def _payoffs_named(top: str, delimiter: str) -> int:
    rows: list[Row] = []
    with suppress(InputError):  # reported when the whole file is read
        for row in _rows(top, delimiter, strict=False):
            rows.append(row)
            if len(rows) > limits.MAX_TITLE_ROWS:
                break
    header = find_header(rows)
    return len(header.payoffs) if header else 0


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterator[Row]:
    lines = io.StringIO(text, newline="")
    done = 0
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict):
            yield [cell.strip() for cell in row]
            done += 1
    except csv.Error as error:
        cause = "a quotation mark is not closed, or text follows the closing one"
        if "field limit" in str(error):
            cause = f"a cell has more than {csv.field_size_limit():,} characters, or an open quote"
        raise InputError(f"row {done + 1}: {cause}") from None


def _check_widths(header: Header, body: Sequence[tuple[int, Row]], delimiter: str) -> None:
    """A row of another length is let through only if its payoffs cannot have shifted."""
    width = len(header.cells)
    end = 1 + max(max(positions) for positions in header.payoffs.values())
    numbers_follow = any(
        re.match(r"[+\-−]?[.,]?\d", str(row[end])) for _, row in body if len(row) > end
    )
    for number, row in body:
        if len(row) > width:
            shifted = any(row[width:]) or (len(row) > end and numbers_follow)
        else:
            shifted = end <= len(row) < width and numbers_follow
        if shifted:
            advice = "; put quotes around a name or number that holds one" * (len(row) > width)
            raise InputError(
                f"row {number} has {len(row)} cells separated by {delimiter!r}, "
                f"but the header has {width}{advice}"
            )
