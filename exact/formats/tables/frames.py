"""A pandas data frame as a sheet."""

import numbers
import sys
from fractions import Fraction
from typing import Any

from exact.formats.indexes import is_pandas, is_positional, label_name
from exact.formats.tables.cells import Verbatim, is_number, pair, text_cell
from exact.formats.tables.headings import name_rank
from exact.formats.tables.sheets import Sheet, check_size
from exact.rational import excerpt, format_rational


def frame_sheet(frame: Any, title: str = "") -> Sheet:
    """The frame as it would be printed, with a row for each level of its columns."""
    if is_pandas(frame, "Series"):
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    check_size(len(frame), frame.size)
    index, levels = frame.index, frame.columns.nlevels
    headings = [label if levels > 1 else (label,) for label in frame.columns]
    # A frame that was sorted or filtered keeps its old row numbers, which are no names.
    numbered = index.names == [None] and index.dtype.kind in "iu"
    named = any(name_rank(part) is not None for heading in headings for part in heading)
    margin = 0 if is_positional(index) or (numbered and named) else index.nlevels
    columns = [
        [*[""] * (levels - 1), index.names[level], *map(_label, index.get_level_values(level))]
        for level in range(margin)
    ]
    # `array` keeps each float's own width, so that a float32's 0.1 still prints as 0.1.
    columns += [
        [*map(_label, heading), *frame.iloc[:, c].array] for c, heading in enumerate(headings)
    ]
    skipped = levels if is_positional(frame.columns) else 0
    rows = [list(map(_cell, row)) for row in zip(*columns, strict=True)][skipped:]

    def row_name(row: int) -> str:
        position = row + skipped - levels
        return "the header" if position < 0 else f"index {excerpt(_cell(index[position]))}"

    def column_name(column: int) -> str:
        return "the index" if column < margin else f"column {column - margin}"

    return Sheet(rows, title, has_index=margin > 0, row_name=row_name, column_name=column_name)


def _label(value: Any) -> object:
    """A label that is a number must not be taken for a payoff."""
    cell = _cell(value)
    return Verbatim(label_name(value)) if is_number(cell) or pair(cell) else cell


def _cell(value: Any) -> object:
    if isinstance(value, Verbatim):
        return value
    if isinstance(value, str):
        return text_cell(str(value))
    if isinstance(value, list | tuple | set | frozenset) or getattr(value, "ndim", 0) == 1:
        cells = map(_cell, value)
        return tuple(sorted(cells, key=str) if isinstance(value, set | frozenset) else cells)
    if sys.modules["pandas"].isna(value) is True:
        return ""
    if isinstance(value, int | Fraction) and max(abs(value.numerator), value.denominator) > 10**99:
        return format_rational(value)  # Python's own `str` refuses very long numbers
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return int(value)
    return bool(value) if isinstance(value, sys.modules["numpy"].bool_) else value
