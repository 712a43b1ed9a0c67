"""Reading which targets each schedule covers, from the columns that `schedule_columns` found."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple, TypeVar

from exact.errors import InputError
from exact.formats.reading import listing, plain_name
from exact.formats.tables import headings
from exact.formats.tables.cells import cell_name, is_number, is_summary, mark
from exact.formats.tables.names import ScheduleLabels, TargetNames
from exact.formats.tables.resources import Roster, Schedules
from exact.formats.tables.schedule_columns import ScheduleColumns
from exact.formats.tables.sheets import summary_advice
from exact.rational import excerpt

IGNORE_ALL = "schedules"
"""What `--ignore` takes to pass over every schedule, whatever heads it."""

_T = TypeVar("_T")


class _Membership(NamedTuple):
    """A row puts these targets on the schedule of this name."""

    row: int
    schedule: str
    targets: list[str]


def read_schedules(
    roster: Roster, found: ScheduleColumns, targets: TargetNames, row_targets: Mapping[int, str]
) -> None:
    """Add the schedules to the roster. `row_targets` is empty unless the rows are the targets'."""
    table = found.table
    if row_targets:
        # A target that is on no schedule has no resource either.
        used = [row for row in table.body if any(table.cell(row, c) != "" for c in found.all())]
        found.table = table = table.with_rows(used)
    owners = roster.owners(table, found.owner)
    if found.owner is not None or not row_targets:
        roster.read_settings(table, owners)
    headed = [plain_name(str(table.headings[c])) for c in found.marked_schedules + found.lists]
    if len(set(headed)) < len(headed):
        raise InputError("two schedules' columns have the same heading: rename one")
    schedules: Schedules = {("", name): {} for name in headed if found.owner is None}
    for row, name, members in _Rows(found, targets, owners, row_targets).memberships():
        schedules.setdefault((owners[row], plain_name(name)), {}).update(dict.fromkeys(members))
    if not schedules:
        table.sheet.note(roster.reading, "it has the headings of schedules, but lists none")
        return
    columns = listing(map(table.label, found.all()), most=6)
    roster.add_schedules(schedules, f"{columns} of {table.sheet.name}".removesuffix(" of "))
    if table.sheet.is_ours and not row_targets:
        return
    shown = (
        f"{excerpt(name)} = {{{listing(map(excerpt, members), most=4)}}}"
        for (_, name), members in schedules.items()
    )
    table.sheet.note(
        roster.reading,
        f"read {columns} as schedules: {listing(shown, most=4)}; "
        f"--ignore {IGNORE_ALL} passes them over",
    )
    covered = {name for members in schedules.values() for name in members}
    if left_out := [excerpt(name) for name in targets.names if name not in covered]:
        table.sheet.note(roster.reading, f"none of these schedules covers {listing(left_out, 10)}")


class _Rows:
    """The rows of one table of schedules."""

    def __init__(
        self,
        found: ScheduleColumns,
        targets: TargetNames,
        owners: Mapping[int, str],
        row_targets: Mapping[int, str],
    ) -> None:
        self._found, self._table, self._targets, self._owners = found, found.table, targets, owners
        self._members = {
            row: self._listed(row) if found.members or not row_targets else [row_targets[row]]
            for row in self._table.body
        }
        self._one_each = not found.marked_targets and all(
            len(m) < 2 for m in self._members.values()
        )

    def memberships(self) -> Iterator[_Membership]:
        found = self._found
        for row, members in self._members.items():
            for column in found.marked_schedules:
                if self._read(row, column, _marked):
                    yield _Membership(row, str(self._table.headings[column]), members)
            for column in found.lists:
                listed = self._read(row, column, self._targets.all)
                yield _Membership(row, str(self._table.headings[column]), listed)
        if found.labels and self._one_each and self._is_by_target():
            yield from self._by_target()
        elif found.labels:
            yield from self._by_schedule()
        elif not (found.marked_schedules or found.lists):
            yield from self._unnamed()

    def _listed(self, row: int) -> list[str]:
        found, targets = self._found, self._targets
        marked = [column for column in found.marked_targets if self._read(row, column, _marked)]
        names = [name for column in found.members for name in self._read(row, column, targets.all)]
        return names + [name for c in marked for name in targets.all(self._table.headings[c])]

    def _is_by_target(self) -> bool:
        """Whether the target stands first, or some row puts it on several schedules."""
        column = self._found.labels[0]
        names = {cell for cell in self._table.cells(column) if type(cell) is str}
        parts = ({part.strip() for part in re.split("[,;|]", name)} for name in names)
        is_first = column > min(self._found.members, default=-1)
        return is_first or any(len(several) > 1 and several & names for several in parts)

    def _by_target(self) -> Iterator[_Membership]:
        """Each row is a target, and its cells name the schedules that it is on."""
        table = self._table
        columns = {column: self._labels(column) for column in self._found.labels}
        # `route 1` and `route 2` add up, but `route id` and `route name` must say the same.
        whole = [
            column
            for column in columns
            if not headings.is_numbered_schedule(table.headings[column])
        ]
        for other in whole[1:]:
            if _covered_sets(columns.pop(other)) != _covered_sets(columns[whole[0]]):
                raise InputError(
                    f"{table.label(whole[0])} and {table.label(other)} give different schedules: "
                    "pass one over with --ignore, or head them 'route 1' and 'route 2' to use both"
                )
        for memberships in columns.values():
            yield from memberships

    def _labels(self, column: int) -> list[_Membership]:
        table, targets = self._table, self._targets
        cells = table.cells(column)
        if {mark(cell) for cell in cells if cell not in ("-", "–")} == {True, False}:
            raise InputError(
                f"{table.label(column)} may mark the targets of one schedule, or name two: head "
                "it 'route 1' if it is one, write names in it, or pass it over with "
                f"--ignore {excerpt(table.headings[column])}"
            )
        labels = ScheduleLabels(cells)
        named = {row: self._read(row, column, labels.all) for row in table.body}
        found = [_Membership(row, n, self._members[row]) for row in named for n in named[row]]
        # `gate, dock` may be a schedule written out, or two that are named after targets.
        if all(targets.found_in(m.schedule) and not is_number(m.schedule) for m in found):
            written = {frozenset(t for n in row for t in targets.all(n)) for row in named.values()}
            if max(map(len, written)) > 1 and written - {frozenset()} != _covered_sets(found):
                raise InputError(
                    f"{table.label(column)} names targets, where the names of schedules are "
                    "expected: give each schedule a name, or list them on a sheet of their own"
                )
        return found

    def _by_schedule(self) -> Iterator[_Membership]:
        """Each row is a schedule or, where no row has two targets, one target of a schedule."""
        column, seen = self._found.labels[0], set()
        for row, name in self._table.names(column, "schedule").items():
            identity = (self._owners[row], plain_name(name))
            if identity in seen and not self._one_each:
                raise self._table.error(
                    row,
                    column,
                    f"this row may go on with {excerpt(name)} or be another schedule: give each "
                    "schedule one row and a name of its own",
                )
            if not self._table.header and self._targets.found_in(name.partition(":")[2].strip()):
                raise self._table.error(
                    row, column, "put the name and the targets in separate cells"
                )
            seen.add(identity)
            yield _Membership(row, name, self._members[row])

    def _unnamed(self) -> Iterator[_Membership]:
        """Each row is a schedule, and is called after the row."""
        table, owners = self._table, self._owners
        plural = [c for c in self._found.members if headings.key(table.headings[c]).endswith("s")]
        plural = [column for column in plural if headings.lists_schedules(table.headings[column])]
        if plural and not self._one_each and len({*owners.values()} - {""}) == len(owners):
            raise InputError(
                f"{table.label(plural[0])} may list one schedule or several for each resource: "
                "give each schedule its own row, under the heading 'targets'"
            )
        for row, members in self._members.items():
            yield _Membership(row, table.sheet.row_name(row), members)

    def _read(self, row: int, column: int, read: Callable[[object], _T]) -> _T:
        cell = self._table.cell(row, column)
        try:
            return read(cell)
        except InputError as error:
            cause = summary_advice(cell, "target") if is_summary(cell) else error
            raise self._table.error(row, column, cause) from None


def _marked(cell: object) -> bool:
    if (answer := mark(cell)) is None:
        raise InputError(f"expected 1 or 0, x, yes or no, found {excerpt(cell_name(cell))}")
    return answer


def _covered_sets(memberships: Iterable[_Membership]) -> set[frozenset[str]]:
    covered: dict[str, set[str]] = {}
    for _, schedule, targets in memberships:
        covered.setdefault(plain_name(schedule), set()).update(targets)
    return set(map(frozenset, covered.values()))
