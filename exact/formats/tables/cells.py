"""Numbers and names as spreadsheets write them."""

import re
from collections.abc import Iterable
from functools import cached_property

from exact.errors import InputError
from exact.rational import excerpt

_TO_ASCII = str.maketrans("−–‐‑‒⁄－＋．，／０１２３４５６７８９", "-----/-+.,/0123456789")
_PLAIN = re.compile(r"[+-]?(?:\d++(?:/\d+|\.\d\d?|\.\d{4,})?|0\.\d+)", re.ASCII)
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}.*|\d\d?[-. ]+[A-Za-z]{3}|[A-Za-z]{3}[-. ]\d\d")

_FORMULA_OR_COMMENT = re.compile(r"'*(?:[=+\-@＝＋－＠]|#(?!\d))")
_SUMMARY = re.compile(r"'*(?:(?:grand |sub)?totals?|sum|average|mean):?", re.IGNORECASE)

DATE_ADVICE = "spreadsheets turn 1/2 into one unless the column is formatted as text"


class Notation:
    """Whether 1,234 and 1.234 are decimals or thousands is for a table's other cells to settle.

    `usual_mark` is the decimal mark to assume when none of them does.
    """

    def __init__(self, cells: Iterable[object], usual_mark: str | None) -> None:
        self._cells = cells
        self._usual_mark = usual_mark

    def plain(self, cell: str) -> str:
        """The cell with a decimal point and no grouping. What is no number is left as it is."""
        if _PLAIN.fullmatch(cell):
            return cell
        text = _tidied(cell)
        if unclear := _TWO_READINGS.fullmatch(text):
            mark = unclear[1]
            if self._marks == {mark} or (not self._marks and mark == self._usual_mark):
                return text.replace(",", ".")
            if len(self._marks) != 1:
                raise InputError(
                    f"{excerpt(text)} is ambiguous: write {text.replace(mark, '')} if "
                    f"{mark!r} separates thousands, or {text}0 if it is the decimal mark"
                )
        elif _DECIMAL.fullmatch(text):
            return text.replace(",", ".")
        if grouped := _GROUPED.fullmatch(text):
            return grouped[1].replace(grouped[2], "") + "." + (grouped[4] or "")
        if _DATE.fullmatch(text):
            raise InputError(f"{excerpt(text)} looks like a date; {DATE_ADVICE}")
        return text

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal marks of the cells that can be read only one way."""
        marks = set()
        for text in (_tidied(cell) for cell in self._cells if isinstance(cell, str)):
            if _TWO_READINGS.fullmatch(text):
                continue
            if decimal := _DECIMAL.fullmatch(text):
                marks.add(decimal[1])
            elif grouped := _GROUPED.fullmatch(text):
                marks.add(grouped[3] or {",": ".", ".": ","}.get(grouped[2], ""))
        return marks - {""}


def is_comment(cell: object) -> bool:
    """`#1` is a name."""
    return isinstance(cell, str) and cell.startswith("#") and not cell[1:2].isdecimal()


def is_summary(name: str) -> bool:
    """Whether a last row of this name is more likely a spreadsheet's total than a target."""
    return not name.startswith("'") and bool(_SUMMARY.fullmatch(name))


def protected(name: str) -> str:
    """A leading apostrophe keeps a name from being taken for a formula, a comment or a total."""
    return f"'{name}" if _FORMULA_OR_COMMENT.match(name) or _SUMMARY.fullmatch(name) else name


def unprotected(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and protected(cell[1:]) == cell else cell


def _tidied(cell: str) -> str:
    return cell.removeprefix("'").translate(_TO_ASCII)
