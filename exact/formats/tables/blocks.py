"""Finding the rectangles of payoffs in a sheet, with the names and captions around them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from exact.errors import InputError
from exact.formats.tables.cells import (
    Unreadable,
    Verbatim,
    cell_name,
    is_comment,
    is_number,
    is_summary,
    pair,
)
from exact.formats.tables.headings import words
from exact.formats.tables.sheets import Sheet, summary_advice

_CAPTIONS = (
    ("leader", "defender", "row player", "player 1", "player one", "p 1", "player a"),
    ("follower", "attacker", "column player", "player 2", "player two", "p 2", "player b"),
)
_CORNERS = ("action", "actions", "strategy", "strategies", "row", "payoffs", "payoff")


@dataclass
class Block:
    """A matrix in a sheet. Its names stand in the row `header` and the column `margin`.

    `captions` are the texts that may say whose it is: the corner's first, the sheet's title last.
    A textbook names the row player `beside` the rows.
    """

    sheet: Sheet
    rows: list[int]
    columns: list[int]
    header: int | None = None
    margin: int | None = None
    captions: list[object] = field(default_factory=list)
    beside: object = ""

    @property
    def place(self) -> str:
        start = f"the matrix at {self.sheet.place(self.rows[0], self.columns[0])}"
        return f"{start} of {self.sheet.name}" if self.sheet.name else start

    def row_names(self) -> list[str] | None:
        margin = self.margin
        return None if margin is None else self._names((row, margin) for row in self.rows)

    def column_names(self) -> list[str] | None:
        header = self.header
        return None if header is None else self._names((header, c) for c in self.columns)

    def cells(self) -> Iterator[tuple[int, int]]:
        """The payoffs, the names and the corner."""
        rows = self.rows + ([] if self.header is None else [self.header])
        columns = self.columns + ([] if self.margin is None else [self.margin])
        return ((row, column) for row in rows for column in columns)

    def _names(self, cells: Iterable[tuple[int, int]]) -> list[str]:
        names: dict[str, None] = {}
        for row, column in cells:
            cell = self.sheet.at(row, column)
            try:
                if is_summary(cell):
                    raise InputError(summary_advice(cell, "strategy"))
                if not (name := cell_name(cell)) or name in names:
                    raise InputError(f"the name is {'repeated' if name else 'missing'}")
            except InputError as error:
                raise InputError(f"{self.sheet.place(row, column)}: {error}") from None
            names[name] = None
        return list(names)


def player_of(caption: object) -> int | None:
    """0 if the caption speaks of the row player alone, and 1 if of the column player."""
    text = f" {' '.join(words(caption))} "
    if text in (" a ", " b "):  # the two matrices of the textbooks
        return int(text == " b ")
    players = [p for p, names in enumerate(_CAPTIONS) if any(f" {n} " in text for n in names)]
    return players[0] if len(players) == 1 else None


def find_blocks(sheet: Sheet, *, are_pairs: bool, alone: bool) -> list[Block]:
    """The sheet's matrices. If each stands `alone`, an empty row does not start a new one."""
    is_payoff = pair if are_pairs else is_number
    payoffs = [{c for c, cell in enumerate(row) if is_payoff(cell)} for row in sheet.rows]
    blocks: list[Block] = []
    for band in _runs(r for r, columns in enumerate(payoffs) if columns):
        for columns in _runs(sorted(set().union(*(payoffs[row] for row in band)))):
            used = [row for row in band if not payoffs[row].isdisjoint(columns)]
            block = Block(sheet, list(range(used[0], used[-1] + 1)), columns)
            if blocks and _goes_on(blocks[-1], block, alone):
                blocks[-1].rows += block.rows
            else:
                blocks.append(block)
    for block in blocks:
        _find_names(block, are_pairs)
    return blocks


def leftover_cells(sheet: Sheet, blocks: Sequence[Block]) -> list[tuple[int, int]]:
    """Give the blocks their captions, and return the cells that say nothing known.

    A cell that touches a block may be a payoff with a slip in it, so it is refused.
    """
    used = {cell for block in blocks for cell in block.cells()}
    left = [(r, c) for r in range(len(sheet.rows)) for c in sheet.filled(r) if (r, c) not in used]
    left = [cell for cell in left if not is_comment(sheet.at(*cell))]
    stray = {cell for cell in left if not _is_player(sheet.at(*cell))}
    for block in blocks:
        top = block.rows[0] if block.header is None else block.header
        side = block.columns[0] if block.margin is None else block.margin
        across, down = range(side, block.columns[-1] + 1), range(top, block.rows[-1] + 1)
        after = [(down.stop, c) for c in across]
        right = [sheet.at(row, across.stop) for row in block.rows]
        if block.margin is None or not _are_remarks(right):
            after += [(row, across.stop) for row in down]
        # One cell above or to the left is a title. Several are a row or column gone wrong.
        for line in ([(top - 1, c) for c in block.columns], [(r, side - 1) for r in block.rows]):
            after += line * (len(stray.intersection(line)) > 1)
        if touching := sorted(stray.intersection(after)):
            cell = sheet.at(*touching[0])
            cause = "the cell touches a matrix but is not in a full row and column of payoffs: "
            cause += "complete them, or leave an empty row or column between"
            raise InputError(
                f"{sheet.place(*touching[0])}: "
                f"{cell.cause if isinstance(cell, Unreadable) else cause}"
            )
        above = [(r, c) for r, c in left if top - 2 <= r < top and c in across]
        block.beside = next((sheet.at(r, c) for r, c in left if c == side - 1 and r in down), "")
        corner = sheet.at(top, side) if None not in (block.header, block.margin) else ""
        block.captions = [corner, sheet.at(*above[-1]) if above else "", sheet.title]
    return sorted(stray)


def _are_remarks(cells: Sequence[object]) -> bool:
    """Whether a column holds words, and nothing that could have been meant as a payoff."""
    return any(cells) and all(isinstance(c, str) and not re.search(r"\d", c) for c in cells)


def _runs(numbers: Iterable[int]) -> list[list[int]]:
    groups = groupby(enumerate(numbers), key=lambda item: item[1] - item[0])
    return [[number for _, number in group] for _, group in groups]


def _goes_on(above: Block, below: Block, alone: bool) -> bool:
    """Whether the two are one matrix with empty rows in it."""
    sheet, side = above.sheet, above.columns[0] - 1
    between = range(above.rows[-1] + 1, below.rows[0])
    if above.columns != below.columns or any(map(sheet.filled, between)):
        return False
    names = [{str(sheet.at(row, side)) for row in block.rows} for block in (above, below)]
    return alone or (names[0].isdisjoint(names[1]) and "" not in names[0] | names[1])


def _find_names(block: Block, are_pairs: bool) -> None:
    """Names may be numbers, which then lie inside the rectangle. The corner shows that."""
    sheet, rows, columns = block.sheet, block.rows, block.columns
    above = [sheet.at(rows[0] - 1, column) for column in columns]
    beside = [sheet.at(row, columns[0] - 1) for row in rows]
    # Among pairs, or under other names, an empty corner is a missing payoff.
    may_hold_names = not are_pairs and "" in above and "" in beside
    if may_hold_names and _is_corner(sheet.at(rows[0], columns[0])):
        block.header, block.margin = rows.pop(0), columns.pop(0)
        return
    framed = "" not in above + beside and sheet.at(rows[0] - 1, columns[0] - 1) == ""
    if framed or _are_names(above, title_first=True):
        block.header = rows[0] - 1
    if framed or _are_names(beside, title_first=False):
        block.margin = columns[0] - 1
    if are_pairs or (block.header is None) == (block.margin is None):
        return
    if block.header is None and len(rows) > 1 and _is_corner(beside[0]):
        block.header = rows.pop(0)
    if block.margin is None and len(columns) > 1 and _is_corner(above[0]):
        block.margin = columns.pop(0)


def _are_names(cells: Sequence[object], *, title_first: bool) -> bool:
    filled = [cell for cell in cells if cell != ""]
    if len(filled) != 1 or isinstance(filled[0], Verbatim):
        return bool(filled)
    is_title = title_first and len(cells) > 1 and cells[0] != ""
    return not is_title and not _is_player(filled[0]) and not is_comment(filled[0])


def _is_player(cell: object) -> bool:
    """A and B are more often the names of strategies."""
    return type(cell) is str and words(cell) not in (["a"], ["b"]) and player_of(cell) is not None


def _is_corner(cell: object) -> bool:
    if type(cell) is not str:
        return False
    return not cell or "\\" in cell or _is_player(cell) or cell.casefold() in _CORNERS
