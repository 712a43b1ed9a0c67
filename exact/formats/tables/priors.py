"""The probabilities of a game's types, from a column or from a sheet of their own."""

from collections.abc import Mapping
from fractions import Fraction

from exact.errors import InputError
from exact.formats.reading import Reading, plain_name
from exact.formats.sources import located
from exact.formats.tables import headings
from exact.formats.tables.headings import is_among
from exact.formats.tables.sheets import Sheet, Table
from exact.model.validation import to_probability
from exact.rational import excerpt, readable

Priors = dict[str, Fraction]

ADVICE = "list the types on a sheet with the columns 'type' and 'probability'"


def is_probability(heading: object) -> bool:
    return is_among(heading, headings.PROBABILITY)


def is_type(heading: object) -> bool:
    return is_among(heading, headings.TYPE | headings.FOLLOWER_TYPE) and not headings.is_value(
        heading
    )


def types_table(reading: Reading, sheet: Sheet) -> Table | None:
    """The sheet as a list of types with their probabilities, if it is one."""
    titled = {"type", "types", "prior", "priors"} & set(headings.words(sheet.title))
    for row in sheet.top if titled or not sheet.is_ours else ():
        header = sheet.rows[row]
        named = any(is_type(h) or (titled and headings.key(h) == "name") for h in header)
        if named and any(map(is_probability, header)):
            return Table(reading, sheet, range(row, row + 1))
    return None


def several_types(table: Table) -> set[str]:
    """The plain names on a sheet of types, or none if it lists a single one."""
    names = {plain_name(str(cell)) for c in _type_columns(table) for cell in table.cells(c)}
    return names if len(names) > 1 else set()


def _type_columns(table: Table) -> list[int]:
    return table.free(is_type) or table.free(lambda heading: headings.key(heading) == "name")


def read_types(table: Table) -> Priors:
    with located(table.sheet.name):
        if (column := table.take(_type_columns(table), "the type")) is None:
            raise InputError(f"the column of types is ignored: {ADVICE}")
        priors = read_priors(table, table.names(column, "type"))
    table.note_leftovers()
    return priors


def read_priors(table: Table, types: Mapping[int, str]) -> Priors:
    """`types` names each row's type. A type's probability may be repeated, or be given once."""
    column = table.take(table.free(is_probability), "the type's probability")
    if column is None:
        return {}
    priors: Priors = {}
    notation = table.sheet.notation(table.cells(column))
    for row, name in types.items():
        if (cell := table.cell(row, column)) == "":
            continue
        scale = 100 if "%" in f"{cell}{table.headings[column]}" else 1
        try:
            number = notation.plain(cell.removesuffix("%").strip() if type(cell) is str else cell)
            probability = to_probability(table.reading.number(number) / scale)
            if priors.setdefault(name, probability) != probability:
                raise InputError(
                    f"type {excerpt(name)} has the probability {readable(probability)} here, "
                    f"but {readable(priors[name])} above"
                )
        except InputError as error:
            raise table.error(row, column, error) from None
    for row, name in types.items():
        if name not in priors:
            raise table.error(row, column, f"the probability of type {excerpt(name)} is missing")
    return priors
