"""Finding the table of targets in a sheet, whatever its shape.

- Wide: a row for each target and a column for each payoff. The header may take two rows.
- Long: several rows for each target, whose cells say which payoff the row holds.
- A list of values: one number for each target, which stands for a zero-sum game.

A table with its targets across the columns is one of these in the transposed sheet.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from exact import limits
from exact.formats.tables import headings
from exact.formats.tables.cells import is_number, mark
from exact.formats.tables.headings import is_among, is_value, name_rank, payoff_of
from exact.formats.tables.sheets import Row, Sheet


@dataclass(frozen=True)
class Layout:
    """Where a sheet keeps its payoffs.

    `values` gives each column of numbers the words in the header that say what it holds. In the
    long shape, a row's cells in the columns `keys` say the rest. `named` counts the payoffs that
    are named, of the four. It is 0 for a list of values.
    """

    sheet: Sheet
    header: range
    headings: Row
    values: dict[int, tuple[object, ...]]
    named: int
    keys: tuple[int, ...] = ()
    transposed: bool = False

    @property
    def is_list(self) -> bool:
        return not self.named

    @property
    def rank(self) -> tuple[int, bool, bool, int]:
        """The best is the most complete, and then the plainest."""
        return self.named, not self.transposed, not self.keys, -len(self.header)


def find_layout(sheet: Sheet) -> Layout | None:
    """The best way to read the sheet as targets, if there is any."""
    if sheet.is_ours and sheet.title != "Targets":
        return None
    upright = _upright(sheet)
    if upright and upright.named == 4:
        return upright
    # Only the first columns can hold the header, and a large sheet is slow to transpose.
    corner = [row[: limits.MAX_TITLE_ROWS + 3] for row in sheet.rows[: limits.MAX_TITLE_ROWS + 50]]
    across = _upright(replace(sheet, rows=corner).transposed())
    if across and (upright is None or across.named > upright.named):
        whole = _upright(sheet.transposed())
        return whole and replace(whole, transposed=True)
    return upright


def key_word(heading: object, cell: object) -> object:
    """What a long table's cell says of its row. Under `covered`, it may say yes or no."""
    if is_among(heading, headings.COVERED) and cell != "" and mark(cell) is not None:
        return "covered" if mark(cell) else "uncovered"
    return cell


def _upright(sheet: Sheet) -> Layout | None:
    best = None
    for layout in _candidates(sheet):
        if best is None or layout.named > best.named:
            best = layout
        if best.named == 4:
            break
    return best


def _candidates(sheet: Sheet) -> Iterator[Layout]:
    for shape in (_one_row, _two_rows, _long, _list):
        for row in sheet.top:
            if layout := shape(sheet, row):
                yield layout


def _cells(sheet: Sheet, row: int) -> Row:
    return sheet.rows[row][: limits.MAX_COLUMNS]


def _one_row(sheet: Sheet, row: int) -> Layout | None:
    return _wide(sheet, row, {c: (cell,) for c, cell in enumerate(_cells(sheet, row))})


def _two_rows(sheet: Sheet, row: int) -> Layout | None:
    lower = _cells(sheet, row)
    if not any(is_among(cell, headings.PLAYER | headings.STATE) for cell in lower):
        return None
    layout = _wide(sheet, row, dict(enumerate(zip(_groups(sheet, row), lower, strict=False))))
    # `Leader` over the strategies U and D is not half of a header.
    letters = layout and any(len(str(p)) == 1 for parts in layout.values.values() for p in parts)
    return None if layout and letters and layout.named < 4 else layout


def _wide(sheet: Sheet, row: int, columns: dict[int, tuple[object, ...]]) -> Layout | None:
    values = {column: parts for column, parts in columns.items() if payoff_of(*parts)}
    if not values:
        return None
    texts, first, last = [], row, row
    groups = _groups(sheet, row)
    titles = [groups[column] for column in values]
    for column, group in enumerate(groups):
        own = sheet.at(row, column)
        # `Routes` over `north` and `south` says what they are. A title stands over the payoffs too.
        are_schedules = headings.lists_schedules(group) and group not in titles
        if len(values.get(column, ())) == 2 or (are_schedules and _heads_marks(sheet, row, column)):
            own, first = f"{group} {own}", row - 1
        elif own == "" and len(values[min(values)]) == 2:
            own = sheet.at(row - 1, column)
        texts.append(own)
    if first < row and _names_index(sheet, row + 1, min(values)):
        last = row + 1
        texts[: min(values)] = [sheet.at(last, column) for column in range(min(values))]
    named = len({payoff_of(*parts) for parts in values.values()})
    return Layout(sheet, range(first, last + 1), texts, values, named)


def _heads_marks(sheet: Sheet, row: int, column: int) -> bool:
    below = (sheet.at(r, column) for r in range(row + 1, len(sheet.rows)))
    marks = [mark(cell) is not None for cell in below if cell != ""]
    return sheet.at(row, column) != "" and 2 * sum(marks) > len(marks)


def _names_index(sheet: Sheet, row: int, payoffs_start: int) -> bool:
    """Under a header of two rows, pandas gives the name of its index a row of its own."""
    if row == len(sheet.rows) or max(sheet.filled(row), default=0) >= payoffs_start:
        return False
    return any(name_rank(cell) is not None for cell in sheet.rows[row])


def _groups(sheet: Sheet, row: int) -> list[object]:
    """The row above, in which a cell also heads the empty ones to its right."""
    groups: list[object] = []
    for column in range(max(len(sheet.rows[row]), len(sheet.rows[row - 1]))):
        cell = sheet.at(row - 1, column)
        # A merged cell says exactly how far it reaches.
        ends = sheet.anchors.get((row - 1, column - 1)) != sheet.anchors.get((row - 1, column))
        groups.append(groups[-1] if cell == "" and groups and not ends else cell)
    return groups


def _long(sheet: Sheet, row: int) -> Layout | None:
    header = _cells(sheet, row)
    if all(name_rank(cell) is None for cell in header):
        return None
    first = next((r for r in range(row + 1, len(sheet.rows)) if len(sheet.filled(r)) > 2), None)
    if first is None:
        return None
    has_players = any(headings.key(h) in ("player", "side", "role", "variable") for h in header)
    said = {
        column: word
        for column, heading in enumerate(header)
        if name_rank(heading) is None and not headings.mentions_schedule(heading)
        if headings.key(heading) != "type" or not has_players
        if not is_among(heading, headings.FOLLOWER_TYPE)
        for word in [key_word(heading, sheet.at(first, column))]
        if payoff_of(word) or is_among(word, headings.PLAYER | headings.STATE)
    }
    for vocabulary in (None, headings.PLAYER, headings.STATE):
        values: dict[int, tuple[object, ...]] = {
            column: (heading,) if vocabulary else ()
            for column, heading in enumerate(header)
            if (is_among(heading, vocabulary) if vocabulary else is_value(heading))
            if vocabulary is headings.STATE or column not in said
        }
        usable = [column for column in said if column not in values][:8]
        for keys in (*combinations(usable, 1), *combinations(usable, 2)):
            spoken = [said[column] for column in keys]
            if values and all(payoff_of(*parts, *spoken) for parts in values.values()):
                return Layout(sheet, range(row, row + 1), header, values, 4, keys)
    return None


def _list(sheet: Sheet, row: int) -> Layout | None:
    header = _cells(sheet, row)
    values: dict[int, tuple[object, ...]] = {c: () for c, h in enumerate(header) if is_value(h)}
    is_series = row == 0 and sheet.width == 2 and (sheet.has_index or sheet.at(0, 0) == "")
    if any(name_rank(cell) is not None for cell in header) or is_series:
        # A player's or a state's name shows that the payoffs are more than one value.
        words = {word for cell in header for word in headings.words(cell) if len(word) > 1}
        typed = any(is_among(cell, headings.FOLLOWER_TYPE) for cell in header)
        if values and (typed or words.isdisjoint(headings.PLAYER | headings.STATE)):
            return Layout(sheet, range(row, row + 1), header, values, 0)
    if row == 0 and sheet.delimiter and all(map(_is_name_and_number, filter(any, sheet.rows))):
        return Layout(sheet, range(0), ["target", "value"], {1: ()}, 0)
    return None


def _is_name_and_number(row: Row) -> bool:
    return len(row) == 2 and not is_number(row[0]) and is_number(row[1])
