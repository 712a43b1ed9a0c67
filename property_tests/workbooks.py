"""Workbooks made in memory, sound and damaged."""

import io
import zipfile

from openpyxl import Workbook

HEADER = ["Target", "Ua_uncovered", "Ua_covered", "Ud_uncovered", "Ud_covered"]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(number_format="General", **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        sheet["B2"].number_format = number_format
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def edited(data, change):
    """The workbook with `change` applied to the XML of its first sheet."""
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == SHEET else old.read(name))
    return buffer.getvalue()
