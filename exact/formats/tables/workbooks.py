"""A game's targets from an Excel workbook."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exact import limits
from exact.errors import InputError
from exact.formats.reading import GameOrSide, Reading
from exact.formats.sources import located
from exact.formats.tables.headers import Header, Row, find_header, no_header
from exact.formats.tables.target_rows import body_rows, check_size, read_table
from exact.rational import excerpt

_ENTITY = ["<!ENTITY".encode(codec) for codec in ("utf-8", "utf-16-le", "utf-16-be")]


def read_xlsx(reading: Reading, data: bytes, sheet: str | None) -> GameOrSide:
    try:
        _check_archive(data)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            title, header, rows = _read_sheet(data, sheet)
    except InputError:
        raise
    except Exception as error:  # the zip, XML and workbook layers each raise their own kinds
        cause = excerpt(str(error) or type(error).__name__)
        raise InputError(f"the workbook is damaged ({cause})") from None
    with located(f"sheet {excerpt(title)}"):
        return read_table(reading, header, body_rows(rows, header), usual_mark=None)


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


def _read_sheet(data: bytes, wanted: str | None) -> tuple[str, Header, list[Row]]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if wanted is not None and wanted not in sheets:
        known = ", ".join(map(excerpt, sheets))
        raise InputError(f"no sheet {excerpt(wanted)}; the sheets are {known}")
    headers = {
        title: header
        for title, sheet in sheets.items()
        if wanted in (None, title) and (header := find_header(_rows(sheet)))
    }
    if not headers:
        raise no_header()
    most = max(len(header.payoffs) for header in headers.values())
    title, *others = (title for title, header in headers.items() if len(header.payoffs) == most)
    if others:
        raise InputError(
            f"sheets {excerpt(title)} and {excerpt(others[0])} both hold targets: "
            "choose one with `exact-ssg convert --sheet` (sheet= in Python)"
        )
    return title, headers[title], list(_rows(sheets[title]))


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the stated size may be wrong, and rows beyond it would be lost
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        check_size(number, cells)  # gaps take no room in the file
        yield ["" if cell.value is None else _value(cell) for cell in row]


def _value(cell: Any) -> object:
    """A workbook stores doubles. Each is read as the shortest decimal that gives it."""
    value = cell.value
    if isinstance(value, str):
        return value.strip()
    if not isinstance(value, float):
        return value
    if math.isfinite(value) and "?/" in cell.number_format:
        # Typed and shown as a fraction. Some programs store only 15 digits of it.
        fraction = Fraction(value).limit_denominator(10_000)
        if f"{float(fraction):.15g}" == f"{value:.15g}":
            return fraction
    return Decimal(repr(value))
