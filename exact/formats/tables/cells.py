"""Numbers and names as spreadsheets write them."""

import datetime
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from exact.errors import InputError
from exact.formats.reading import name_text
from exact.rational import excerpt

_TO_ASCII = str.maketrans("−–‐‑‒⁄－＋．，／０１２３４５６７８９", "-----/-+.,/0123456789")
_PLAIN = re.compile(r"[+-]?(?:\d++(?:/\d+|\.\d\d?|\.\d{4,})?|0\.\d+)", re.ASCII)
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}.*|\d\d?[-. ]+[A-Za-z]{3}|[A-Za-z]{3}[-. ]\d\d")

_FORMULA_OR_COMMENT = re.compile(r"'*(?:[=+\-@＝＋－＠]|#(?!\d))")
_SUMMARY = re.compile(r"'*(?:(?:grand |sub[- ]?)?totals?|sum|average|mean|summe|gesamt):?", re.I)
_PERHAPS_SUMMARY = re.compile(
    rf"{_SUMMARY.pattern}|.*\b(?:sub)?(?:totals?|sum)\b.*|'*(?:all|overall|avg|σ)\W*", re.I
)
_ERROR = re.compile(r"#(?:N/A|NV|(?:DIV/0|VALUE|WERT|REF|BEZUG|NUM|NULL|SPILL|CALC)!|NAME\?)|#{5,}")
_NUMBER = re.compile(r"[+-]?[.,]?\d(?:[\d'’\s]|[.,](?!\s))*(?:[eE][+-]?\d+|/\s*\d+)?")
_CURRENCY = re.compile(r"(?<![\d.,])[$€£¥₹]\s*|\s?[$€£¥₹](?=\)?$)")
_ACCOUNTING = re.compile(r"\((\d[\d.,]*)\)|(\d[\d.,]*)-")
_PAIR_SEPARATORS = (r"[;|]", r",\s", r",", r"\s+")
_YES = "1 1.0 x × y yes t true ✓ ✔ ☑ √ * • ● ja oui si sí wahr vrai"
_NO = "0 0.0 - – — n no f false ☐ nein non falsch faux"
_MARKS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(["", *_NO.split()], False)
_CLOCK = r"\d\d?(?:[:.]\d\d|\s?[ap]m|h)"
_DESCRIPTION = re.compile(
    rf"yes|no|true|false|(?:hour|dai|night|week|month)ly|24\s?h|24/7|{_CLOCK}\s?[-–]\s?{_CLOCK}"
    r"|(?:\w+://|[a-z]:\\|\.*/).*",
    re.I,
)
_DATE_ADVICE = "spreadsheets turn 1/2 into one unless the column is formatted as text"


class Verbatim(str):
    """A name in a workbook that we wrote. It is never a number, a comment or a summary."""


@dataclass(frozen=True)
class Unreadable:
    """An error such as #N/A, or a formula with no saved value. Using it is refused."""

    text: str
    is_formula: bool = False

    @property
    def cause(self) -> str:
        if self.is_formula:
            return (
                "the cell holds a formula with no saved value: open the workbook in Excel or "
                "LibreOffice, recalculate it and save it"
            )
        return f"the cell holds the spreadsheet error {excerpt(self.text)}: mend its formula"


class Notation:
    """Whether 1,234 and 1.234 are decimals or thousands is for a table's other cells to settle.

    `usual_mark` is the decimal mark to assume when none of them does.
    """

    def __init__(self, cells: Iterable[object], usual_mark: str | None) -> None:
        self._cells = cells
        self._usual_mark = usual_mark

    def plain(self, cell: object) -> object:
        """The cell with a decimal point and no grouping. What is no number is left as it is."""
        if not isinstance(cell, str):
            return _readable(cell)
        if _PLAIN.fullmatch(cell):
            return cell
        text = _signed(_tidied(cell))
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
            raise InputError(f"{excerpt(text)} looks like a date; {_DATE_ADVICE}")
        return text

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal marks of the cells that can be read only one way."""
        marks = set()
        for text in (_signed(_tidied(cell)) for cell in self._cells if isinstance(cell, str)):
            if _TWO_READINGS.fullmatch(text):
                continue
            if decimal := _DECIMAL.fullmatch(text):
                marks.add(decimal[1])
            elif grouped := _GROUPED.fullmatch(text):
                marks.add(grouped[3] or {",": ".", ".": ","}.get(grouped[2], ""))
        return marks - {""}


def text_cell(text: str) -> object:
    """A cell of a file that holds only text, where an error is known by its spelling."""
    text = text.strip()
    return Unreadable(text) if text.startswith("#") and _ERROR.fullmatch(text) else text


def cell_name(cell: object) -> str:
    """The name that the cell holds, which is "" if it is empty."""
    name = name_text(_readable(cell))
    escaped = type(cell) is str and name.startswith("'") and protected(name[1:]) == name
    return name[1:] if escaped else name


def protected(name: str) -> str:
    """A leading apostrophe keeps a name from being taken for a formula, a comment or a total."""
    special = _FORMULA_OR_COMMENT.match(name) or _PERHAPS_SUMMARY.fullmatch(name)
    return f"'{name}" if special else name


def mark(cell: object) -> bool | None:
    """Whether the cell says yes (1, x, TRUE) or no (0, nothing, FALSE). None if neither."""
    if isinstance(cell, numbers.Number):
        return True if cell == 1 else False if cell == 0 else None  # type: ignore[comparison-overlap]
    return _MARKS.get(cell.casefold()) if isinstance(cell, str) else None


def is_number(cell: object) -> bool:
    """Whether the cell is meant as one. It may still be ambiguous or malformed."""
    if type(cell) is str:
        if _PLAIN.fullmatch(text := _tidied(cell)):
            return True
        return bool(_NUMBER.fullmatch(text if "," in text and "(" in text else _signed(text)))
    return isinstance(cell, numbers.Number) and not isinstance(cell, bool)


def pair(cell: object) -> tuple[object, object] | None:
    """The two numbers of `2, 1`, `(2, 1)` or `0,5; 1`, and of a data frame's tuple."""
    if isinstance(cell, tuple):
        return cell if len(cell) == 2 else None
    return _text_pair(_tidied(cell)) if type(cell) is str else None


@lru_cache(maxsize=2**16)  # finding a matrix looks at each cell several times
def _text_pair(text: str) -> tuple[str, str] | None:
    bracketed = text[:1] + text[-1:] in ("()", "[]")
    for separator in _PAIR_SEPARATORS if bracketed else _PAIR_SEPARATORS[:-1]:
        first, *rest = map(str.strip, re.split(separator, text[1:-1] if bracketed else text))
        if rest:
            sound = len(rest) == 1 and is_number(first) and is_number(rest[0])
            in_thousands = separator == "," and re.match(r"0\d", rest[0])  # as in 1,000
            return (first, rest[0]) if sound and not in_thousands else None
    return None


def is_description(cell: object) -> bool:
    """True of what says whether, when or where to look: `yes`, `daily`, a date, a file's path."""
    return isinstance(cell, datetime.date) or bool(_DESCRIPTION.fullmatch(str(cell)))


def is_comment(cell: object) -> bool:
    """`#1` is a name."""
    return type(cell) is str and cell.startswith("#") and not cell[1:2].isdecimal()


def is_summary(cell: object) -> bool:
    """Whether a row of this name is more likely a spreadsheet's total than anything else."""
    return type(cell) is str and not cell.startswith("'") and bool(_SUMMARY.fullmatch(cell))


def may_be_summary(cell: object) -> bool:
    """True also of `North total` and `All`, where only the numbers can tell."""
    return type(cell) is str and not cell.startswith("'") and bool(_PERHAPS_SUMMARY.fullmatch(cell))


def _readable(cell: object) -> object:
    if isinstance(cell, Unreadable):
        raise InputError(cell.cause)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise InputError(f"the cell holds a date ({cell}); {_DATE_ADVICE}")
    return cell


def _signed(text: str) -> str:
    """Accounts write −5 as (5) or 5-, and may add a currency's sign."""
    text = _CURRENCY.sub("", text, count=1)
    amount = _ACCOUNTING.fullmatch(text)
    return f"-{amount[1] or amount[2]}" if amount else text


def _tidied(cell: str) -> str:
    text = cell.removeprefix("'")
    return text if text.isascii() else text.translate(_TO_ASCII)
