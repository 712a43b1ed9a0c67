"""A CSV file as a sheet."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress

from exact import limits
from exact.errors import InputError
from exact.formats.tables.cells import is_number, pair, text_cell
from exact.formats.tables.layouts import find_layout
from exact.formats.tables.sheets import Row, Sheet, check_size

_DELIMITERS = ",;\t|"
_TOP = 2**20  # characters in which the header is looked for


def csv_sheet(text: str) -> Sheet:
    # Excel's own first line, which is blanked so that rows keep their numbers.
    text = re.sub(r'\A"?sep=.\"?(?=[\r\n])', "", text)
    top = text[:_TOP]
    present = [delimiter for delimiter in _DELIMITERS if delimiter in top] or [" "]
    delimiter = max(present, key=lambda d: _fit(top, d)) if len(present) > 1 else present[0]
    lines = text.count("\n") + text.count("\r") - text.count("\r\n")
    check_size(lines, lines + text.count(delimiter))
    try:
        rows = list(_rows(text, delimiter, strict=True))
    except InputError:
        # Columns lined up by hand have spaces after a closing quote.
        rows = list(_rows(re.sub(f'" +(?=[{delimiter}\r\n]|$)', '"', text), delimiter, strict=True))
    return Sheet(rows, delimiter=delimiter)


def _fit(top: str, delimiter: str) -> tuple[int, int]:
    """How well the delimiter splits the text: by the payoffs named, and then by those found."""
    rows: list[Row] = []
    with suppress(InputError):  # reported when the whole file is read
        for row in _rows(top, delimiter, strict=False):
            rows.append(row)
            if len(rows) > limits.MAX_TITLE_ROWS + 1:
                break
    layout = find_layout(Sheet(rows, delimiter=delimiter))
    found = (sum(len(str(c)) for r in rows for c in r if test(c)) for test in (pair, is_number))
    split = max(map(len, rows), default=0) > 1
    return (layout.named + 1 if layout else 0), max(found) * split


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterator[Row]:
    lines = io.StringIO(text, newline="")
    done, may_have_pairs = 0, "(" in text
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict):
            yield list(map(text_cell, _with_whole_pairs(row, delimiter) if may_have_pairs else row))
            done += 1
    except csv.Error as error:
        cause = "a quotation mark is not closed, or text follows the closing one"
        if "field limit" in str(error):
            cause = f"a cell has more than {csv.field_size_limit():,} characters, or an open quote"
        raise InputError(f"row {done + 1}: {cause}") from None


def _with_whole_pairs(row: list[str], delimiter: str) -> list[str]:
    """A pair that is typed without quotes, as (2, 1), has been split at its comma."""
    cells: list[str] = []
    for cell in row:
        is_open = bool(cells) and cells[-1].startswith("(") and ")" not in cells[-1]
        if is_open and pair(f"{cells[-1]}{delimiter} {cell}".strip()):
            cells[-1] += f"{delimiter} {cell}"
        else:
            cells.append(cell)
    return cells
