"""Finding the columns that hold schedules, in the table of targets or on a sheet of their own.

A row says that some targets are on some schedules, and each side may be written in two ways:

- In cells. The column `route` holds schedules' names, and `targets` or `stop 1` holds targets'.
- By marks, under headings that are the names: 1, x or yes under `route 1`, or under `gate`.

A schedule may also be a column of targets' names under its own. These give every usual shape.
Headings decide where they can. Otherwise the cells do, since the targets' names are known.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from exact.errors import InputError
from exact.formats.reading import Reading, unknown
from exact.formats.tables import headings
from exact.formats.tables.cells import cell_name, is_description, is_number, is_summary, mark
from exact.formats.tables.headings import (
    is_among,
    is_measure,
    is_numbered_schedule,
    lists_schedules,
    lists_targets,
    mentions_schedule,
)
from exact.formats.tables.names import TargetNames
from exact.formats.tables.resources import count_columns, is_resource, is_setting
from exact.formats.tables.sheets import Sheet, Table

RETITLE = "to have it read as schedules, give it the title Schedules"

_PATROL = ("patrol", "patrolname", "patrolid")
_REMARKS = ("note", "notes", "comment", "comments", "description")


@dataclass
class ScheduleColumns:
    """What each column of a table says about schedules."""

    table: Table
    labels: list[int] = field(default_factory=list)  # the cells name schedules
    members: list[int] = field(default_factory=list)  # the cells name targets
    marked_schedules: list[int] = field(default_factory=list)  # the heading names a schedule
    marked_targets: list[int] = field(default_factory=list)  # the heading names a target
    lists: list[int] = field(default_factory=list)  # the heading a schedule, the cells its targets
    owner: int | None = None  # the cells name resources

    def all(self) -> list[int]:
        marked = self.marked_schedules + self.marked_targets
        return sorted(self.labels + self.members + marked + self.lists)


def beside_payoffs(table: Table, targets: TargetNames) -> ScheduleColumns | None:
    """The schedules in the table of targets, if it has any."""
    found = _by_headings(table, targets, is_own_sheet=False)
    if found.all() == found.marked_schedules and len(found.all()) == 1:
        # Alone, `needs patrol` or `R1` is more likely a remark than the only schedule.
        heading = table.headings[found.all()[0]]
        if not (mentions_schedule(heading) and is_numbered_schedule(heading)):
            return None
    if not found.all():
        return None
    if found.labels:
        # A second table may stand beside the first.
        plural = table.free(lambda h: lists_targets(h) and headings.key(h).endswith("s"))
        found.members = [column for column in plural if _holds_targets(table, column, targets)]
    _take(found)
    return found


def on_sheet(reading: Reading, sheet: Sheet, targets: TargetNames) -> ScheduleColumns | None:
    """The schedules on a sheet of their own, if it is one."""
    titled = mentions_schedule(sheet.title) or headings.key(sheet.title) == "incidence"
    if titled:
        sheet.refuse_uncomputed(sheet.top)
    if (table := _under_header(reading, sheet, targets)) is None:
        return None
    if not sheet.is_ours:
        table = _without_switched_off(table, targets)
    found = _targets_as_headings(table, targets) or _targets_in_cells(table, targets)
    if not (found.members or found.marked_targets or found.lists):
        return None
    _take(found)
    if not (found.labels or found.marked_schedules or found.lists):
        _find_unheaded_schedules(found)
        table.taken.update(found.all())
    if _is_about_targets(found, targets):
        return None
    if not titled and not _is_only_schedules(found, targets):
        if found.marked_schedules:
            sheet.note(reading, RETITLE)
        return None
    sheet.refuse_uncomputed(table.header)
    _refuse_misspelt_heading(found, targets)
    return found


def names_targets(table: Table, targets: TargetNames) -> bool:
    """Whether a table of resources also names targets, which makes it one of schedules."""
    columns = table.free(lambda heading: not is_resource(heading) and not is_setting(heading))
    if any(targets.one(table.headings[column]) for column in columns):
        return True
    # Numbers under `routes` are the routes', even if the targets are numbered too.
    worded = (c for c in columns if not all(map(is_number, table.cells(c))))
    return any(_holds_targets(table, column, targets) for column in worded)


def is_marked(table: Table, column: int) -> bool:
    """Whether the column holds only marks, and at least one yes."""
    return all(map(_is_mark, cells := table.cells(column))) and any(map(mark, cells))


def _under_header(reading: Reading, sheet: Sheet, targets: TargetNames) -> Table | None:
    """The sheet as a table, if it may name targets. One of names and targets needs no header."""

    def under(row: int) -> Table:
        return Table(reading, sheet, range(row, row + 1))

    rows = [row for row in sheet.top if sheet.filled(row)]
    # A lone cell is a title, unless the whole sheet is one column.
    wide = [row for row in rows if len(sheet.filled(row)) > 1] or rows
    known = {row: sum(map(_is_known_heading, sheet.rows[row])) for row in rows}
    first = next((row for row in rows if any(map(targets.found_in, sheet.rows[row]))), None)
    above = [row for row in wide if first is None or row < first]
    for row in above + [row for row in wide if row == first and known[row] > 1]:
        if any(map(lists_targets, sheet.rows[row])):
            return under(row)
    if first is None:
        return None
    has_header = any(known[row] for row in above)
    if _heads_marks(under(first), targets, has_header):
        return under(first)
    # Unknown headings are believed only over rows that have no name of their own.
    cells = [sheet.at(first, column) for column in sheet.filled(first)]
    if has_header or (
        above and (all(map(targets.found_in, cells)) or all(map(_is_mark, cells[1:])))
    ):
        return under(max(reversed(above), key=known.__getitem__))
    start = min([first, *above])
    return Table(reading, sheet, range(start, start), [])


def _without_switched_off(table: Table, targets: TargetNames) -> Table:
    """A column such as `covered` or `active` says, with yes or no, which rows count."""
    for column in table.free(lambda h: is_among(h, headings.INCLUDED) or headings.is_value(h)):
        if (
            is_marked(table, column)
            and not _holds_targets(table, column, targets)
            and not targets.one(table.headings[column])
        ):
            table.taken.add(column)
            return table.with_rows([row for row in table.body if mark(table.cell(row, column))])
    return table


def _heads_marks(table: Table, targets: TargetNames, has_header: bool) -> bool:
    """Whether the targets in the table's header row stand over marks."""
    cells = [cell for c in table.free(lambda h: bool(targets.one(h))) for cell in table.cells(c)]
    marks = list(filter(_is_mark, cells))
    if 2 * len(marks) <= len(cells):
        return False
    if not all(map(targets.found_in, marks)):
        return True
    # A target is called 1, so the row may as well be a schedule.
    return not has_header and (table.headings[0] == "" or _is_known_heading(table.headings[0]))


def _targets_as_headings(table: Table, targets: TargetNames) -> ScheduleColumns | None:
    if any(_lists_members(table, column, targets) for column in table.free(lists_targets)):
        return None
    named = table.free(lambda heading: bool(targets.one(heading)))
    marked = [c for c in named if not _is_known_heading(table.headings[c]) or is_marked(table, c)]
    labels = [column for column in table.free(lists_schedules) if column not in marked]
    if not any(_mostly(table, column, _is_mark) for column in marked):
        return None
    return ScheduleColumns(table, labels=labels[:1], marked_targets=marked)


def _targets_in_cells(table: Table, targets: TargetNames) -> ScheduleColumns:
    found = _by_headings(table, targets, is_own_sheet=True)
    others = table.free(lambda heading: not is_resource(heading) and not is_setting(heading))
    others = [column for column in others if column not in found.all()]
    members = [column for column in others if lists_targets(table.headings[column])]
    # Beside `target`, numbers under `visits` are a tally.
    tallies = [c for c in members[1:] if _is_tally(table, c, targets)]
    members = [column for column in members if column not in tallies]
    members = members or [column for column in others if _holds_targets(table, column, targets)]
    if members:
        # A list may run on under no heading, and a slip there must not hide its column.
        run_on = [
            c for c in others if c > members[0] and table.headings[c] == "" and table.cells(c)
        ]
        found.members = sorted({*members, *run_on})
    elif found.labels and _holds_targets(table, found.labels[-1], targets):
        found.members = [found.labels.pop()]  # the column `schedule` writes each one out
    return found


def _by_headings(table: Table, targets: TargetNames, *, is_own_sheet: bool) -> ScheduleColumns:
    """The columns whose headings speak of schedules."""
    found = ScheduleColumns(table)
    doubtful: list[int] = []
    for column in table.free(lambda h: mentions_schedule(h) or is_numbered_schedule(h)):
        heading, cells = table.headings[column], table.cells(column)
        if lists_schedules(heading):
            are_counts = headings.key(heading) in headings.COUNTED and all(map(is_number, cells))
            if not are_counts and not all(map(is_description, cells)):
                found.labels.append(column)
        elif all(map(_is_mark, cells)):
            found.marked_schedules.append(column)
        elif _holds_targets(table, column, targets) and (is_own_sheet or not is_number(cells[0])):
            found.lists.append(column)
        elif is_numbered_schedule(heading) and _holds_words(table, column):
            # Under `route 1` and `route 2`, names are a target's first route and its second.
            found.labels += [column] * mentions_schedule(heading)
        elif mentions_schedule(heading) or _mostly(table, column, _is_mark):
            doubtful.append(column)
    found.labels = [c for c in found.labels if not _counts_marks(table, c, found.marked_schedules)]
    # A doubtful column joins its neighbours, and reading it then names the cell at fault.
    if found.lists:
        found.lists = sorted(found.lists + found.marked_schedules + doubtful)
        found.marked_schedules = []
    elif found.marked_schedules or any(is_numbered_schedule(table.headings[c]) for c in doubtful):
        found.marked_schedules = sorted(found.marked_schedules + doubtful)
    else:
        named = [column for column in doubtful if headings.ends_in_schedule(table.headings[column])]
        found.labels += [column for column in named if _holds_words(table, column)]
    return found if any(map(table.cells, found.all())) else ScheduleColumns(table)


def _counts_marks(table: Table, column: int, marked: list[int]) -> bool:
    """Whether the column, such as `routes`, only sums each row's marks."""
    return len(marked) > 1 and all(
        str(table.cell(row, column)) == str(sum(bool(mark(table.cell(row, c))) for c in marked))
        for row in table.body
    )


def _take(found: ScheduleColumns) -> None:
    """Take the columns, and the resources'. Beside `route` or `count`, `patrol` heads those."""
    table = found.table
    table.taken.update(found.all())
    counts = count_columns(table)
    owners = [
        column for column in table.free(is_resource) if table.cells(column) and column not in counts
    ]
    patrols = [column for column in found.labels if headings.key(table.headings[column]) in _PATROL]
    are_counted = bool(found.members + found.marked_targets and counts)
    if (
        not owners
        and len(patrols) == 1
        and (are_counted or len(found.labels + found.marked_schedules) > 1)
    ):
        owners = patrols
        found.labels.remove(patrols[0])
    found.owner = table.take(owners, "the resource")


def _find_unheaded_schedules(found: ScheduleColumns) -> None:
    """With no heading for them, schedules are marks on the right, or names at left or above."""
    table = found.table
    others = table.free(lambda heading: not is_setting(heading) and not is_measure(heading))
    start = min(found.members + found.marked_targets)
    marked = [column for column in others if column > start and is_marked(table, column)]
    left = [column for column in others if column < start and table.cells(column)]
    if len(found.members) == 1 and marked:
        found.marked_schedules = [c for c in others if c > start and _mostly(table, c, _is_mark)]
    elif left:
        found.labels = left[:1]
    elif len(found.members) > 1 and all(_is_unknown(table.headings[c]) for c in found.members):
        found.lists, found.members = found.members, []


def _has_several_targets(found: ScheduleColumns, targets: TargetNames) -> bool:
    """Whether a row may name more than one target."""
    lists = (cell for column in found.members for cell in found.table.cells(column))
    return len(found.members + found.marked_targets) > 1 or any(
        targets.found_in(cell) and not targets.one(cell) for cell in lists
    )


def _is_about_targets(found: ScheduleColumns, targets: TargetNames) -> bool:
    """Whether each row only says something of one target, such as the day of its next visit."""
    table = found.table
    if found.all() != found.members or found.owner is not None:
        return False
    others = [column for column in table.leftovers() if not is_setting(table.headings[column])]
    return bool(others) and not _has_several_targets(found, targets)


def _is_only_schedules(found: ScheduleColumns, targets: TargetNames) -> bool:
    """A log of incidents has targets and patrols too, but one target a row, and dates."""
    table, several = found.table, _has_several_targets(found, targets)
    names = [table.headings[column] for column in found.all()]
    if not any(map(mentions_schedule, names + [c for i in found.labels for c in table.cells(i)])):
        if several and found.owner is not None and not found.labels:
            raise InputError(
                "a resource may cover its targets all at once or one at a time: list each "
                "schedule in a row of its own, on a sheet called Schedules"
            )
        return False
    untitled = headings.words(table.sheet.title)[:1] in (["sheet"], ["tabelle"], ["feuil"])
    others = (table.headings[column] for column in table.leftovers())
    return untitled or several or all(is_setting(h) or headings.key(h) in _REMARKS for h in others)


def _refuse_misspelt_heading(found: ScheduleColumns, targets: TargetNames) -> None:
    table = found.table
    for column in table.free(_is_unknown) if found.marked_targets else ():
        heading = table.headings[column]
        if is_marked(table, column) and not is_measure(heading) and not is_summary(heading):
            error = unknown("target", cell_name(heading), targets.names)
            raise InputError(f"{table.label(column)}: {error}")


def _lists_members(table: Table, column: int, targets: TargetNames) -> bool:
    """As opposed to the marks of a target that is called `site 1`."""
    is_target = targets.one(table.headings[column]) and is_marked(table, column)
    return not is_target and _holds_targets(table, column, targets)


def _holds_targets(table: Table, column: int, targets: TargetNames) -> bool:
    return not is_measure(table.headings[column]) and _mostly(table, column, targets.found_in)


def _is_tally(table: Table, column: int, targets: TargetNames) -> bool:
    cells = table.cells(column)
    is_numbered = any(map(is_number, targets.names))
    return bool(cells) and all(map(is_number, cells)) and not is_numbered


def _holds_words(table: Table, column: int) -> bool:
    return not any(_is_mark(cell) or is_number(cell) for cell in table.cells(column))


def _mostly(table: Table, column: int, accepts: Callable[[object], bool]) -> bool:
    """Half is enough, so that a slip in one cell is refused and not passed over."""
    cells = table.cells(column)
    return 2 * sum(map(accepts, cells)) >= len(cells) > 0


def _is_known_heading(cell: object) -> bool:
    return lists_schedules(cell) or lists_targets(cell) or is_resource(cell) or is_setting(cell)


def _is_unknown(heading: object) -> bool:
    return heading != "" and not _is_known_heading(heading)


def _is_mark(cell: object) -> bool:
    return mark(cell) is not None
