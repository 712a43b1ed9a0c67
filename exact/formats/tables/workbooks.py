"""An Excel workbook as sheets, and sheets as a workbook."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exact import limits
from exact.errors import InputError
from exact.formats.tables.cells import Unreadable, Verbatim, protected, text_cell
from exact.formats.tables.sheets import Row, Sheet, check_size, column_letters
from exact.rational import excerpt

_ENTITY = ["<!ENTITY".encode(codec) for codec in ("utf-8", "utf-16-le", "utf-16-be")]
_XML = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
# The cell style that marks our own names, which are read exactly as they stand.
_NAME_STYLE = "exact-ssg name"
_MOST_CHARACTERS = 32_767  # in a cell, by Excel's own limit


def workbook_sheets(data: bytes) -> list[Sheet]:
    try:
        _check_archive(data)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return _Workbook(data).sheets()
    except InputError:
        raise
    except Exception as error:  # the zip, XML and workbook layers each raise their own kinds
        cause = excerpt(str(error) or type(error).__name__)
        raise InputError(f"the workbook is damaged ({cause})") from None


def workbook_bytes(sheets: Mapping[str, Sequence[Row]]) -> bytes:
    """Each cell is a number or text, and never a formula. `Verbatim` text comes back as it is."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import NamedStyle

    for rows in sheets.values():
        longest = max(len(cell) for row in rows for cell in row if isinstance(cell, str))
        for size, most, what in (
            (len(rows), limits.MAX_ROWS, "rows"),
            (max(map(len, rows)), limits.MAX_COLUMNS, "columns"),
            (longest, _MOST_CHARACTERS, "digits in a number"),
        ):
            if size > most:
                raise InputError(f"a worksheet cannot hold more than {most:,} {what}: use JSON")
    book = Workbook(write_only=True)
    book.add_named_style(NamedStyle(_NAME_STYLE, number_format="@"))

    def written(sheet: Any, value: Any) -> object:
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        # _x0041_ is the format's own escape, which is also needed for what XML forbids.
        text = re.sub(r"_(?=x[\dA-Fa-f]{4})|[\ufffe\uffff]", lambda m: f"_x{ord(m[0]):04X}_", value)
        cell = WriteOnlyCell(sheet, text)
        cell.data_type, cell.number_format = "s", "@"
        if isinstance(value, Verbatim):
            cell.style = _NAME_STYLE
        return cell

    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for column in range(min(max(map(len, rows)), 8)):
            sheet.column_dimensions[column_letters(column)].width = 20
        for row in rows:
            sheet.append([written(sheet, value) for value in row])
    buffer = io.BytesIO()
    book.save(buffer)
    _check_archive(buffer.getvalue())  # what is too large to be read back is not written
    return buffer.getvalue()


def _check_archive(data: bytes) -> None:
    """Refuse what would blow up on unpacking. `zipfile` stops at a member's declared size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not any(member.filename.endswith("workbook.xml") for member in members):
            raise InputError("this archive is not an .xlsx workbook: save it as .xlsx or CSV")
        if sum(member.file_size for member in members) > limits.MAX_FILE_BYTES:
            raise InputError(
                f"the workbook unpacks to more than {limits.MAX_FILE_BYTES >> 20} MiB; "
                "save the sheet as CSV"
            )
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("the workbook is compressed in a way that .xlsx does not allow")
            with archive.open(member) as stream:
                content = stream.read(member.file_size + 1)
            if any(mark in content for mark in _ENTITY):
                raise InputError("the workbook defines XML entities, which .xlsx does not allow")


class _Workbook:
    """Reads worksheets with openpyxl's streaming parser.

    Its public readers give a formula or its saved value but not both, and only the slow one
    tells of merged and hidden cells.
    """

    def __init__(self, data: bytes) -> None:
        from openpyxl import load_workbook

        self._book: Any = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        self._cells = 0
        # The row and the column of each formula that has a saved value.
        self._formulas: list[tuple[list[object], int]] = []

    def sheets(self) -> list[Sheet]:
        sheets = [self._sheet(worksheet) for worksheet in self._book.worksheets]
        # XlsxWriter saves 0 for every formula, and asks whoever opens the file to recalculate.
        archive = self._book._archive
        listing = next(name for name in archive.namelist() if name.endswith("workbook.xml"))
        stale = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(listing))
        if stale and all(row[column] == 0 for row, column in self._formulas):
            for row, column in self._formulas:
                row[column] = Unreadable("=", is_formula=True)
        return sheets

    def _sheet(self, worksheet: Any) -> Sheet:
        from openpyxl.worksheet._reader import WorkSheetParser

        class Parser(WorkSheetParser):
            def parse_cell(self, element: Any) -> Any:
                cell: Any = super().parse_cell(element)
                cell["is_formula"] = element.find(f"{_XML}f") is not None
                # A formula may have given "", which is saved as text with no characters.
                cell["is_saved"] = (
                    element.get("t") == "str" and element.find(f"{_XML}v") is not None
                )
                return cell

        book = self._book
        rows: list[list[object]] = []
        with worksheet._get_source() as source:
            parser: Any = Parser(
                source,
                worksheet._shared_strings,
                data_only=True,
                epoch=book.epoch,
                date_formats=book._date_formats,
                timedelta_formats=book._timedelta_formats,
            )
            for number, cells in parser.parse():
                check_size(number, 0)  # gaps take no room in the file
                rows += ([] for _ in range(number - len(rows)))
                self._fill(rows[number - 1], cells)
        merged = [m.bounds for m in parser.merged_cells.mergeCell] if parser.merged_cells else []
        return Sheet(
            rows,
            worksheet.title,
            merged=[
                (range(r - 1, last_r), range(c - 1, last_c)) for c, r, last_c, last_r in merged
            ],
            hidden=worksheet.sheet_state != "visible",
            hidden_rows={int(n) - 1 for n, row in parser.row_dimensions.items() if _hidden(row)},
            hidden_columns={
                column
                for span in filter(_hidden, parser.column_dimensions.values())
                for column in range(int(span["min"]) - 1, min(int(span["max"]), limits.MAX_COLUMNS))
            },
        )

    def _fill(self, row: list[object], cells: list[dict[str, Any]]) -> None:
        for cell in cells:
            if cell["value"] is not None:
                value = self._value(cell)
            elif cell["is_formula"] and not cell["is_saved"]:
                value = Unreadable("=", is_formula=True)
            else:
                continue
            column = cell["column"] - 1
            self._cells += max(column + 1 - len(row), 1)
            check_size(0, self._cells)
            row += [""] * (column + 1 - len(row))
            row[column] = value
            if cell["is_formula"] and cell["value"] is not None:
                self._formulas.append((row, column))

    def _value(self, cell: dict[str, Any]) -> object:
        """A workbook stores doubles. Each is read as the shortest decimal that gives it."""
        value, book = cell["value"], self._book
        if not isinstance(value, str | float):
            return value
        style = book._cell_styles[cell["style_id"] or 0]
        if cell["data_type"] == "e":
            return Unreadable(str(value))
        if isinstance(value, str):
            if style.xfId and book._named_styles.names[style.xfId :][:1] == [_NAME_STYLE]:
                return Verbatim(re.sub(r"_x(005F|FFF[EF])_", lambda m: chr(int(m[1], 16)), value))
            # A spreadsheet keeps the apostrophe of 'Total in the cell's style, not in its text.
            quoted = style.quotePrefix and not value.startswith("'")
            return text_cell(protected(value.strip()) if quoted else value)
        if math.isfinite(value) and self._shows_fraction(style.numFmtId):
            # Typed and shown as a fraction. Some programs store only 15 digits of it.
            fraction = Fraction(value).limit_denominator(10_000)
            if f"{float(fraction):.15g}" == f"{value:.15g}":
                return fraction
        return Decimal(repr(value))

    def _shows_fraction(self, number_format: int) -> bool:
        """Formats below 164 are built in, and 12 and 13 are the fractions among them."""
        if number_format < 164:
            return number_format in (12, 13)
        return "?/" in self._book._number_formats[number_format - 164]


def _hidden(attributes: Mapping[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")
