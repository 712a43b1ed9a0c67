"""Reading a game in normal form from tables.

A type of follower has one matrix of pairs, or a matrix of numbers for each player, or, when the
caller says so, one zero-sum matrix. The rows are the first player's.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exact.errors import InputError
from exact.formats.reading import Reading, listing, plain_name
from exact.formats.sources import located
from exact.formats.tables import priors
from exact.formats.tables.blocks import Block, find_blocks, leftover_cells, player_of
from exact.formats.tables.cells import cell_name, is_number, pair
from exact.formats.tables.headings import ATTACKER, payoff_of, words
from exact.formats.tables.sheets import Sheet
from exact.model.normal_form import FollowerType, NormalFormGame
from exact.model.validation import check_cells
from exact.rational import excerpt

_SUMMARIES = frozenset({"min", "max", "minimum", "maximum", "maximin", "minimax", "sum", "avg"})


class Matrices(NamedTuple):
    """The blocks of a game, and whether their cells are pairs."""

    blocks: list[Block]
    are_pairs: bool


class _Matrix(NamedTuple):
    payoffs: list[list[Fraction]]
    rows: list[str] | None
    columns: list[str] | None
    place: str


def find_matrices(
    reading: Reading, sheets: Sequence[Sheet], types: priors.Priors
) -> Matrices | None:
    """The matrices, if the sheets look like a game in normal form."""
    titled = [s for s in sheets if player_of(s.title) is not None or _type_of([s.title], types)]
    sheets = titled if len(titled) > 1 else sheets
    for sheet in sheets if reading.options.ignore else ():
        ignored = {c for r in sheet.top for c in sheet.filled(r) if reading.ignores(sheet.at(r, c))}
        sheet.rows = [["" if c in ignored else x for c, x in enumerate(r)] for r in sheet.rows]
    cells = [cell for sheet in sheets for row in sheet.rows for cell in row if cell != ""]
    zero_sum = reading.options.zero_sum

    def blocks(are_pairs: bool) -> Matrices:
        alone = (are_pairs or zero_sum) and len(types) < 2
        found = [
            b for sheet in sheets for b in find_blocks(sheet, are_pairs=are_pairs, alone=alone)
        ]
        return Matrices(found, are_pairs)

    pairs = [cell for cell in cells if pair(cell)]
    if not all(map(is_number, pairs)):
        return blocks(are_pairs=True)
    # `2,1` is also a decimal. It is a pair only where the numbers would not make a game.
    numbers = blocks(are_pairs=False)
    if pairs and not zero_sum and len(numbers.blocks) == max(len(types), 1):
        paired = blocks(are_pairs=True)
        commas = len(pairs) > 1 and all(sheet.delimiter == "," for sheet in sheets)
        if commas or _sizes(paired) == _sizes(numbers):
            return paired
    captioned = len(titled) > 1 or (len(numbers.blocks) > 1 and reading.options.resources is None)
    return numbers if numbers.blocks and (zero_sum or captioned) else None


def _sizes(found: Matrices) -> list[tuple[int, int]]:
    return [(len(block.rows), len(block.columns)) for block in found.blocks]


def read_matrices(reading: Reading, found: Matrices, types: priors.Priors) -> NormalFormGame:
    check_cells(sum(height * width for height, width in _sizes(found)) // (2 - found.are_pairs))
    leftovers = {}
    for sheet in dict.fromkeys(block.sheet for block in found.blocks):
        with located(sheet.name):
            sheet.refuse_uncomputed(range(len(sheet.rows)))
            leftovers[sheet] = leftover_cells(sheet, [b for b in found.blocks if b.sheet is sheet])
    groups = _by_type(found.blocks, types)
    both = {name: _both_players(reading, group, found.are_pairs) for name, group in groups.items()}
    first = next(iter(both.values()))[0]
    followers = []
    for name, matrices in both.items():
        leader, follower = (_with_rows(matrix, first) for matrix in matrices)
        chance = types.get(name, Fraction(1))
        followers += [FollowerType(name, chance, leader.payoffs, follower.payoffs, leader.columns)]
    for sheet, cells in leftovers.items():
        blocks = [block for block in found.blocks if block.sheet is sheet]
        sheet.note_hidden(
            reading, (r for b in blocks for r in b.rows), (c for b in blocks for c in b.columns)
        )
        cells = [cell for cell in cells if not _type_of([sheet.at(*cell)], types)]
        if cells:
            texts = (f"{excerpt(sheet.at(*cell))} ({sheet.place(*cell)})" for cell in cells)
            sheet.note(reading, f"passed over {listing(texts, most=10)}")
    return NormalFormGame(followers, first.rows)


def _by_type(blocks: list[Block], types: priors.Priors) -> dict[str, list[Block]]:
    if len(types) < 2:
        return {next(iter(types), "k1"): blocks}
    groups: dict[str, list[Block]] = {name: [] for name in types}
    for block in blocks:
        if not (name := _type_of(block.captions, types)):
            raise InputError(
                f"{block.place} names none of the types ({listing(map(excerpt, types), most=10)}): "
                "put one's name in its corner, above it, or in the sheet's title"
            )
        groups[name].append(block)
    for name, group in groups.items():
        if not group:
            raise InputError(f"type {excerpt(name)} is listed, but has no matrix")
    return groups


def _type_of(captions: Sequence[object], types: priors.Priors) -> str | None:
    """The type that a caption is, or else the longest that it holds: `thief, follower`."""
    texts = [cell_name(caption) for caption in captions if isinstance(caption, str) and caption]
    for text in texts:
        if text in types:
            return text
        spaced = f" {' '.join(words(text))} "
        held = [n for n in types if words(n) and f" {' '.join(words(n))} " in spaced]
        if held:
            return max(held, key=len)
    return None


def _both_players(
    reading: Reading, blocks: list[Block], are_pairs: bool
) -> tuple[_Matrix, _Matrix]:
    zero_sum = reading.options.zero_sum and not are_pairs
    if len(blocks) != (1 if are_pairs or zero_sum else 2):
        expected = "one matrix" if are_pairs or zero_sum else "a matrix for each player"
        raise InputError(
            f"expected {expected}, found {listing((block.place for block in blocks), most=4)}: "
            f"choose with --sheet or --ignore or, for several types, {priors.ADVICE}"
        )
    if zero_sum:
        (gains,) = _read(reading, blocks[0], are_pairs)
        _note_guess(reading, blocks[0])
        return gains, gains._replace(payoffs=[[-x for x in row] for row in gains.payoffs])
    reading.note_unused("zero_sum", "the file has both players' payoffs")
    if reading.options.leader is None:
        _refuse_targets(blocks[0])
        _refuse_follower_in_rows(blocks[0], are_pairs)
    if are_pairs:
        leader, follower = _read(reading, blocks[0], are_pairs)
        if is_number(blocks[0].sheet.at(blocks[0].rows[0], blocks[0].columns[0])):
            blocks[0].sheet.note(reading, "a cell such as 2,1 is read as the two players' payoffs")
        return leader, follower
    first, second = _in_order(reading, blocks)
    (leader,), (follower,) = _read(reading, first, False), _read(reading, second, False)
    _note_guess(reading, first)
    return _aligned(leader, follower)


def _refuse_targets(block: Block) -> None:
    """Each player's payoffs at each target also make a matrix, but of another game."""
    with located(block.sheet.name):
        both = block.column_names(), block.row_names()
    for names in (names for names in both if names and not block.sheet.is_ours):
        payoffs = {payoff_of("attacker", name) for name in names if len(name) > 1}
        if payoffs >= set(ATTACKER):
            raise InputError(
                f"{block.place} looks like the targets of a security game: put all four payoffs "
                "in one table, under 'Attacker' and 'Defender'. If it is a matrix, give --leader 1"
            )


def _refuse_follower_in_rows(block: Block, are_pairs: bool) -> None:
    """Beside a matrix of single numbers, `Follower` says whose payoffs they are, not whose rows."""
    before, slash, _ = str(block.captions[0]).replace("/", "\\").partition("\\")
    for caption in (before, str(block.beside)) if are_pairs else (before * bool(slash),):
        if player_of(caption) == 1:
            raise InputError(
                f"{block.place}: {excerpt(caption)} may mean that the follower picks the row: "
                "give --leader 2 if so, and else --leader 1"
            )


def _in_order(reading: Reading, blocks: list[Block]) -> list[Block]:
    """The row player's block first. A sheet's title is trusted most, and a corner least."""
    for captions in reversed(list(zip(*(block.captions for block in blocks), strict=True))):
        players = list(map(player_of, captions))
        if players in ([0, 1], [1, 0]):
            return blocks if players == [0, 1] else blocks[::-1]
    reading.notes.append(
        f"{blocks[0].place} is read as the row player's payoffs, and the next as the column "
        "player's; head them 'Leader' and 'Follower' to say which is whose"
    )
    return blocks


def _note_guess(reading: Reading, block: Block) -> None:
    """Among plain numbers, nothing sure tells a row of names from a row of payoffs."""
    sheet, header, margin = block.sheet, block.header, block.margin
    if header is None or margin is None or is_number(sheet.at(header, block.columns[0])):
        size = f"{len(block.rows)}×{len(block.columns)}"
        reading.notes.append(f"{block.place} is read as {size}, not counting any names")
    first = [str(sheet.at(block.rows[0], column)) for column in block.columns]
    if header is None and first[1:] and first == list(map(str, range(len(first)))):
        reading.notes.append(
            f"{block.place} starts with 0, 1 and so on, which are read as payoffs: delete that "
            "row if it holds the column numbers that pandas writes"
        )


def _read(reading: Reading, block: Block, are_pairs: bool) -> list[_Matrix]:
    """One matrix, or two if the cells are pairs."""
    sheet = block.sheet

    def parts(cell: object) -> Sequence[object]:
        return (pair(cell) or (cell,)) if are_pairs else (cell,)

    cells = (sheet.at(row, column) for row in block.rows for column in block.columns)
    notation = sheet.notation(part for cell in cells for part in parts(cell))
    payoffs: list[list[list[Fraction]]] = []
    with located(sheet.name):
        for row in block.rows:
            payoffs.append([])
            for column in block.columns:
                cell = sheet.at(row, column)
                try:
                    if are_pairs and isinstance(cell, str) and cell and not pair(cell):
                        raise InputError(f"expected a pair such as (2, 1), found {excerpt(cell)}")
                    payoffs[-1].append([reading.number(notation.plain(x)) for x in parts(cell)])
                    if len(payoffs[-1][-1]) < 1 + are_pairs:
                        raise InputError(f"expected a pair such as (2, 1), found {excerpt(cell)}")
                except InputError as error:
                    raise InputError(f"{sheet.place(row, column)}: {error}") from None
        names = block.row_names(), block.column_names()
    for last in (listed[-1] for listed in names if listed and not sheet.is_ours):
        if not _SUMMARIES.isdisjoint(words(last)):
            sheet.note(reading, f"{excerpt(last)} is read as a strategy, not as a summary")
    return [
        _Matrix([[cell[player] for cell in row] for row in payoffs], *names, block.place)
        for player in range(1 + are_pairs)
    ]


def _aligned(leader: _Matrix, follower: _Matrix) -> tuple[_Matrix, _Matrix]:
    """Both matrices in the leader's order. The follower's may have his own actions as rows."""
    own, other = (_plain(leader.rows), _plain(follower.rows))
    if own and own != other and own == _plain(follower.columns):
        follower = _transposed(follower)
    leader = leader._replace(
        rows=leader.rows or follower.rows, columns=leader.columns or follower.columns
    )
    follower = _with_rows(follower, leader)
    return leader, _transposed(_with_rows(_transposed(follower), _transposed(leader), "column"))


def _with_rows(matrix: _Matrix, model: _Matrix, kind: str = "row") -> _Matrix:
    """The matrix with its rows in the order of the model's, by name where both have names."""
    if len(matrix.payoffs) != len(model.payoffs):
        raise InputError(
            f"{matrix.place} has {len(matrix.payoffs)} {kind}s, "
            f"but {model.place} has {len(model.payoffs)}"
        )
    if matrix.rows is None or model.rows is None or matrix.rows == model.rows:
        return matrix
    unmatched = dict(zip(map(plain_name, matrix.rows), matrix.payoffs, strict=True))
    payoffs = []
    for name in model.rows:
        if plain_name(name) not in unmatched:
            raise InputError(f"{matrix.place} lacks the {kind} {excerpt(name)} of {model.place}")
        payoffs.append(unmatched.pop(plain_name(name)))
    return matrix._replace(payoffs=payoffs, rows=model.rows)


def _transposed(matrix: _Matrix) -> _Matrix:
    payoffs = [list(column) for column in zip(*matrix.payoffs, strict=True)]
    return _Matrix(payoffs, matrix.columns, matrix.rows, matrix.place)


def _plain(names: list[str] | None) -> set[str]:
    return set(map(plain_name, names or ()))
