"""Workbooks made in memory, sound and damaged."""

import csv
import io
import re
import warnings
import zipfile

from openpyxl import Workbook

from exact import load_game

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


def book(prepare=None, **sheets):
    """A workbook whose sheets are given as CSV. `prepare` may merge, hide or style its cells."""
    result = Workbook()
    result.remove(result.active)
    for title, text in sheets.items():
        sheet = result.create_sheet(title)
        for row in csv.reader(io.StringIO(text)):
            sheet.append([_typed(cell) for cell in row])
    if prepare:
        prepare(result)
    buffer = io.BytesIO()
    result.save(buffer)
    return buffer.getvalue()


def _typed(cell):
    if re.fullmatch(r"-?\d+(\.\d+)?", cell):
        return float(cell) if "." in cell else int(cell)
    return {"": None, "TRUE": True, "FALSE": False}.get(cell, cell)


def read_with_notes(source, **options):
    """The game in a text, in bytes or in anything else, and its notes, one to a line."""
    source = source.encode() if isinstance(source, str) else source
    with warnings.catch_warnings(record=True, action="always") as notes:
        game = load_game(io.BytesIO(source) if isinstance(source, bytes) else source, **options)
    return game, "\n".join(str(note.message) for note in notes)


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
