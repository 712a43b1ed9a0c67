"""Deciding what each sheet holds, and making one game of them."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

from exact.errors import InputError
from exact.formats.reading import GameOrSide, Reading, listing, plain_name
from exact.formats.sources import located
from exact.formats.tables import priors
from exact.formats.tables.blocks import player_of
from exact.formats.tables.cells import is_number, pair
from exact.formats.tables.headings import (
    ATTACKER,
    DEFENDER,
    lists_schedules,
    mentions_schedule,
)
from exact.formats.tables.layouts import Layout, find_layout
from exact.formats.tables.matrices import find_matrices, read_matrices
from exact.formats.tables.names import TargetNames
from exact.formats.tables.priors import Priors
from exact.formats.tables.resources import Roster, resources_table
from exact.formats.tables.schedule_columns import (
    RETITLE,
    beside_payoffs,
    is_marked,
    names_targets,
    on_sheet,
)
from exact.formats.tables.schedules import IGNORE_ALL, read_schedules
from exact.formats.tables.sheets import Sheet, Table
from exact.formats.tables.target_rows import TargetTable
from exact.formats.targets import TargetList
from exact.model.bayesian import AttackerType, BayesianSecurityGame
from exact.model.normal_form import NormalFormGame
from exact.model.resources import Resource
from exact.rational import excerpt


def read_sheets(reading: Reading, sheets: Sequence[Sheet]) -> GameOrSide:
    """The game in these sheets. Each sheet is used, or is named in a note."""
    wanted = reading.options.sheet
    if wanted is not None and wanted not in [sheet.title for sheet in sheets]:
        titles = listing(excerpt(sheet.title) for sheet in sheets)
        raise InputError(f"no sheet {excerpt(wanted)}; the sheets are {titles}")
    # Each step below removes the sheets that it reads.
    unread = [s for s in sheets if not s.is_empty and not (s.title and reading.ignores(s.title))]
    layouts = [layout for sheet in unread if (layout := find_layout(sheet))]
    chosen = [layout for layout in layouts if wanted in (None, layout.sheet.title)]
    best = max(chosen, key=lambda layout: layout.rank, default=None)
    # A rival is another table of targets, and so is none of types, resources or schedules.
    rivals = {layout.sheet.title for layout in layouts if best and layout.named >= best.named}
    others = [sheet for sheet in unread if sheet.title and sheet.title not in rivals]
    types = next(filter(None, (priors.types_table(reading, sheet) for sheet in others)), None)
    game: GameOrSide | None = None
    has_player_sheets = {0, 1} <= {player_of(sheet.title) for sheet in others}
    if best is None or _may_be_matrix(reading, best) or (best.is_list and has_player_sheets):
        game = _matrix_game(reading, unread, types if wanted is None else None)
    if game is None:
        if best is None:
            raise _no_header(unread)
        reading.note_unused("zero_sum", "this is a table of targets")
        tables = _target_tables(reading, chosen, best, types)
        game = _security_game(reading, tables, types, others)
        titles_read = {table.sheet.title for table in tables}
        unread = [s for s in unread if s in others or s.title in rivals - titles_read]
    if unread:
        reading.notes.append(f"passed over {listing(sheet.name for sheet in unread)}")
    for sheet in unread:
        if mentions_schedule(sheet.title):
            sheet.note(reading, "no schedule of this game's targets was found in it")
        elif any(lists_schedules(cell) for row in sheet.top for cell in sheet.rows[row]):
            sheet.note(reading, RETITLE)
    return game


def _matrix_game(
    reading: Reading, unread: list[Sheet], types: Table | None
) -> NormalFormGame | None:
    chances = priors.read_types(types) if types else {}
    listed = [types.sheet] if types else []
    sheets = [s for s in unread if reading.options.sheet in (None, s.title) and s not in listed]
    if (found := find_matrices(reading, sheets, chances)) is None:
        return None
    for sheet in {*listed, *(block.sheet for block in found.blocks)}:
        unread.remove(sheet)
    return read_matrices(reading, found, chances)


def _target_tables(
    reading: Reading, layouts: Sequence[Layout], best: Layout, types: Table | None
) -> list[TargetTable]:
    """The one table of targets, or one for each type that has a sheet named after it."""
    listed = priors.several_types(types) if types else set()
    picked = [layout for layout in layouts if plain_name(layout.sheet.title) in listed]
    by_title = bool(picked) and reading.options.sheet is None
    if not by_title:
        picked = [layout for layout in layouts if layout.rank[:3] == best.rank[:3]]
        if len(picked) > 1:
            first, second = (excerpt(layout.sheet.title) for layout in picked[:2])
            raise InputError(
                f"sheets {first} and {second} both hold targets: choose one with --sheet (sheet= "
                f"in Python) or, if they are attacker types, {priors.ADVICE}"
            )
    tables = []
    for layout in picked:
        with located(layout.sheet.name):
            tables.append(TargetTable(reading, layout, listed, layout.sheet.title * by_title))
    return tables


def _security_game(
    reading: Reading, tables: Sequence[TargetTable], types: Table | None, unread: list[Sheet]
) -> GameOrSide:
    by_type: dict[str, TargetList] = {}
    for table in tables:
        for name, targets in table.types.items():
            if by_type.setdefault(name, targets) is not targets:
                raise InputError(f"{table.sheet.name}: type {excerpt(name)} is on two sheets")
    game: GameOrSide
    if "" in by_type:
        game = by_type[""].game(_resources(reading, by_type[""].places, tables, unread))
    elif not reading.with_attacker:
        raise InputError("only a security game with one attacker has a defender's side")
    else:
        chances = {name: chance for table in tables for name, chance in table.priors.items()}
        if types and not chances:
            chances = priors.read_types(types)
            unread.remove(types.sheet)
        attackers = _attacker_types(by_type, chances)
        names = dict.fromkeys(target.name for target in attackers[0].targets)
        BayesianSecurityGame(attackers, 0)  # targets that differ are no fault of the schedules
        game = BayesianSecurityGame(attackers, _resources(reading, names, tables, unread))
    for table in tables:
        table.note_leftovers()
        _note_near_misses(table)
    return game


def _may_be_matrix(reading: Reading, layout: Layout) -> bool:
    """Strategies may be called `DC` or `Ra`, so a header alone does not make a table of targets."""
    below = layout.sheet.rows[layout.header.stop :][:3]
    cells = [row[column] for row in below for column in layout.values if column < len(row)]
    if cells and all(pair(cell) and not is_number(cell) for cell in cells):
        return True
    is_whole = layout.named == 4 or (layout.is_list and bool(layout.header))
    return not is_whole and (reading.options.zero_sum or layout.named == 1)


def _no_header(sheets: Sequence[Sheet]) -> InputError:
    for sheet in sheets:
        with located(sheet.name):
            sheet.refuse_uncomputed(sheet.top)
    return InputError(
        f"found no header row with the columns target, {', '.join(ATTACKER + DEFENDER)}; nor a "
        "matrix of pairs such as (2, 1), or one for each player. For a single matrix of a "
        "zero-sum game, give --zero-sum-matrix (zero_sum=True in Python)"
    )


def _attacker_types(by_type: dict[str, TargetList], chances: Priors) -> list[AttackerType]:
    """In the order of `chances`, which also gives the names their spelling."""
    spellings = {plain_name(name): name for name in chances}
    found = {n if n in chances else spellings.get(plain_name(n), n): t for n, t in by_type.items()}
    if len(found) < len(by_type):
        raise InputError("two types have names that differ only in case or spacing: rename one")
    for name in found:
        if name not in chances:
            raise InputError(
                f"type {excerpt(name)} has no probability: add a column 'probability', or "
                f"{priors.ADVICE}"
            )
    for name in chances:
        if name not in found:
            raise InputError(f"type {excerpt(name)} is listed, but has no targets")
    return [AttackerType(name, chance, found[name].targets) for name, chance in chances.items()]


def _resources(
    reading: Reading, names: Collection[str], tables: Sequence[TargetTable], unread: list[Sheet]
) -> list[Resource]:
    if not names:
        raise InputError("a game needs at least one target")
    roster, targets = Roster(reading, names), TargetNames(names)
    candidates = filter(None, (resources_table(reading, sheet) for sheet in unread))
    listed = next((t for t in candidates if t.sheet.is_ours or not names_targets(t, targets)), None)
    schedules = []
    for table in tables:
        with _as_schedules(reading, table.sheet):
            if columns := beside_payoffs(table, targets):
                schedules.append((columns, table.row_targets))
    for sheet in [sheet for sheet in unread if not listed or sheet is not listed.sheet]:
        with _as_schedules(reading, sheet):
            if columns := on_sheet(reading, sheet, targets):
                schedules.append((columns, {}))
                unread.remove(sheet)
    if schedules and reading.ignores(IGNORE_ALL):
        schedules = []
    # Without schedules, `--resources N` says all that is needed, and the sheet may be anything.
    if listed and (schedules or reading.options.resources is None or listed.sheet.is_ours):
        roster.read_resources(listed)
        unread.remove(listed.sheet)
    for columns, row_targets in schedules:
        sheet = columns.table.sheet
        with _as_schedules(reading, sheet):
            if sheet.hidden and not row_targets:
                raise InputError(
                    "it holds schedules but is hidden: unhide it, or pass it over with "
                    f"--ignore {excerpt(sheet.title)}"
                )
            read_schedules(roster, columns, targets, row_targets)
        if not row_targets:
            columns.table.note_leftovers()
    return roster.resources()


@contextmanager
def _as_schedules(reading: Reading, sheet: Sheet) -> Iterator[None]:
    """What fails as schedules may be none, so its refusal says how to pass it over."""
    try:
        with located(sheet.name):
            yield
    except InputError as error:
        if not reading.ignores(IGNORE_ALL):
            cure = f" (if these are not schedules, give --ignore {IGNORE_ALL})"
            raise InputError(f"{error}{'' if '--ignore' in str(error) else cure}") from None


def _note_near_misses(table: Table) -> None:
    """Name the columns that were passed over though they may be schedules, and the cure."""
    others = [c for c in table.leftovers() if not priors.is_probability(table.headings[c])]
    near = [c for c in others if is_marked(table, c) or mentions_schedule(table.headings[c])]
    if near:
        table.sheet.note(
            table.reading,
            f"not read as schedules: {listing(map(table.label, near))}; to change that, head "
            "names with 'route', and marks with 'route 1', 'route 2' and so on",
        )
