"""Reading the table of targets: names, payoffs and attacker types."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from exact.errors import InputError
from exact.formats.reading import Reading, listing, plain_name
from exact.formats.tables import headings
from exact.formats.tables.cells import is_comment, is_summary, may_be_summary
from exact.formats.tables.headings import ATTACKER, DEFENDER, is_among, name_rank, payoff_of
from exact.formats.tables.layouts import Layout, key_word
from exact.formats.tables.priors import is_type, read_priors
from exact.formats.tables.sheets import Table, summary_advice
from exact.formats.targets import TargetList
from exact.model.targets import Payoff
from exact.rational import excerpt


@dataclass(slots=True)
class _Entry:
    """One target of one type. `row` is the first that it stands in."""

    row: int
    name: str | None
    payoffs: dict[str, Fraction] = field(default_factory=dict)


class TargetTable(Table):
    """A table of targets, which is read when it is made.

    `types` holds the targets of each type, or of the one attacker under the name "".
    `row_targets` names each row's target, for the reader of the table's schedules.
    """

    def __init__(
        self, reading: Reading, layout: Layout, listed: Collection[str], name: str
    ) -> None:
        """`listed` holds the plain names on the sheet of types, and `name` is this sheet's type."""
        super().__init__(reading, layout.sheet, layout.header, layout.headings)
        self.sheet.refuse_uncomputed(layout.header)
        self._layout = layout
        self._values = {c: parts for c, parts in layout.values.items() if c not in self.ignored}
        self.essential = list(self._values)
        self.taken.update(self._values, layout.keys)
        if reading.with_attacker is None:
            reading.with_attacker = self._has_attacker()
        self._wanted = (ATTACKER if reading.with_attacker else ()) + DEFENDER
        self._check_columns()
        self._check_widths()
        self._name_column = self._find_names()
        names = self._read_names()
        types = dict.fromkeys(self.body, name) if name else self._read_types(names, listed)
        self.priors = read_priors(self, types) if any(types.values()) else {}
        self.types: dict[str, TargetList] = {}
        self.row_targets: dict[int, str] = {}
        for kind, entries in self._read_entries(names, types).items():
            self._refuse_summaries(entries)
            self.types[kind] = self._targets(entries)
        self.row_targets.update({row: target for row, target in names.items() if target})
        if layout.is_list:
            self.sheet.note(
                reading,
                "a list of values is read as a zero-sum game: an attack on an uncovered target "
                "wins the attacker its value and costs the defender as much, and both covered "
                "payoffs are 0",
            )

    def _has_attacker(self) -> bool:
        if self._layout.keys:
            found = {payoff for row in self.body for payoff in self._long_payoffs(row)}
        else:
            found = {payoff_of(*parts) or "" for parts in self._values.values()}
        return self._layout.is_list or not found.isdisjoint(ATTACKER)

    def _check_columns(self) -> None:
        if self._layout.is_list:
            if self.take(list(self._values), "the target's value") is None:
                raise InputError("the column of values is ignored, which leaves no payoffs")
        elif not self._layout.keys:
            for payoff in self._wanted:
                columns = [c for c, parts in self._values.items() if payoff_of(*parts) == payoff]
                if self.take(columns, payoff) is None:
                    found = listing((excerpt(h) for h in self.headings if h != ""), most=12)
                    raise InputError(
                        f"{self.sheet.row_name(self.header[-1])}: no column for {payoff}; "
                        f"the headings are {found}"
                    )

    def _check_widths(self) -> None:
        """A CSV row of another length is let through only if its payoffs cannot have shifted."""
        sheet = self.sheet
        if not sheet.delimiter or not self.header or not self._values:
            return
        width = max(len(sheet.rows[row]) for row in self.header)
        if all(len(sheet.rows[row]) == width for row in self.body):
            return
        end = 1 + max(self._values)
        numbers_follow = any(re.match(r"[+\-−]?[.,]?\d", str(sheet.at(r, end))) for r in self.body)
        for row in self.body:
            cells = sheet.rows[row]
            if len(cells) > width:
                shifted = any(cells[width:]) or (len(cells) > end and numbers_follow)
            else:
                shifted = end <= len(cells) < width and numbers_follow
            if shifted:
                advice = "; put quotes around a name or number that holds one"
                raise InputError(
                    f"{sheet.row_name(row)} has {len(cells)} cells separated by "
                    f"{sheet.delimiter!r}, but the header has {width}"
                    + (advice if len(cells) > width else "")
                )

    def _find_names(self) -> int | None:
        """The column of names. A table of payoffs alone has none."""
        ranks = {c: rank for c in self.free() if (rank := name_rank(self.headings[c])) is not None}
        if ranks:
            best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
            return self.take(best, "the target's name")
        # pandas and R leave the heading of their row labels blank.
        left = min(self._values, default=0) - 1
        if left in self.free() and self.cells(left) and not is_type(self.headings[left]):
            heading = self.headings[left]
            unnamed = not headings.key(heading) or is_among(heading, headings.CORNER)
            # The targets may themselves be flights or routes, each with a name of its own.
            labels = {str(cell) for cell in self.cells(left) if not re.search("[,;|]", str(cell))}
            are_routes = headings.lists_schedules(heading) and len(labels) == len(self.body)
            if unnamed or are_routes or self._layout.transposed or self.sheet.has_index:
                return self.take([left], "the target's name")
        if self.free(lambda h: bool(headings.key(h)) and not headings.mentions_schedule(h)):
            raise InputError(
                f"{self.sheet.row_name(self.header[-1])}: no column of names; "
                "give one the heading 'target'"
            )
        return None

    def _read_names(self) -> dict[int, str | None]:
        names: dict[int, str | None] = dict.fromkeys(self.body)
        name = ""
        for row in self.body:
            if is_comment(first := self.sheet.at(row, 0)):
                raise InputError(
                    f"{self.sheet.row_name(row)}: {excerpt(first)} starts like a comment, but "
                    "the payoff columns are filled: delete the row, or put an apostrophe before "
                    "the # if it is a target"
                )
            if self._heads_schedules(row):
                raise InputError(
                    f"{self.sheet.row_name(row)}: a table of schedules starts here: move it to a "
                    "sheet of its own, or give the targets a column 'route'"
                )
            if (column := self._name_column) is None:
                continue
            # In a long table, a name is often written only in the first of its rows.
            names[row] = name = self.name(row, column) or (name if self._layout.keys else "")
            if not name:
                raise self.error(row, column, "the target's name is missing")
            if row == self.body[-1] != self.body[0] and is_summary(self.cell(row, column)):
                raise self.error(row, column, summary_advice(name, "target"))
        return names

    def _heads_schedules(self, row: int) -> bool:
        second = self.sheet.at(row, 1)
        if 1 not in self._values or str(second)[-1:].isdecimal():  # a payoff, as in most rows
            return False
        return headings.key(second) in ("targets", "stops") and bool(self.sheet.at(row, 0))

    def _read_types(self, names: dict[int, str | None], listed: Collection[str]) -> dict[int, str]:
        """Each row's attacker type. A column `type` may instead say what kind of target it is."""
        for column in self.free(lambda h: is_among(h, headings.FOLLOWER_TYPE)) + self.free(is_type):
            kinds = {str(cell) for cell in self.cells(column)}
            # The same target under two types settles it.
            seen = {(name, str(self.cell(row, column))) for row, name in names.items() if name}
            seen = {(name, kind) for name, kind in seen if kind or not self._layout.keys}
            repeats = len(seen) > len({name for name, _ in seen})
            # Only a workbook of ours has a single type. Elsewhere that is the one attacker.
            is_ours = self.sheet.is_ours and column == 0
            is_known = is_ours or all(plain_name(kind) in listed for kind in kinds)
            is_named = is_among(self.headings[column], headings.FOLLOWER_TYPE)
            if kinds and (repeats or (is_named and is_known)):
                self.taken.add(column)
                return self.names(column, "type")
        return dict.fromkeys(self.body, "")

    def _read_entries(
        self, names: dict[int, str | None], types: dict[int, str]
    ) -> dict[str, list[_Entry]]:
        layout = self._layout
        columns = {payoff_of(*parts) or "value": c for c, parts in self._values.items()}
        used = [c for p, c in columns.items() if p in (*self._wanted, "value")]
        notation = self.sheet.notation(
            self.cell(r, c) for r in self.body for c in (self._values if layout.keys else used)
        )
        penalties = {c for c, parts in self._values.items() if headings.is_penalty(*parts)}
        # With a column of routes, a target may have a row for each of its routes.
        has_routes = bool(self.free(headings.lists_schedules))
        may_repeat = has_routes or bool(layout.keys)
        entries: dict[object, _Entry] = {}
        by_type: dict[str, list[_Entry]] = {}
        for row in self.body:
            identity = (types[row], names[row]) if names[row] and may_repeat else row
            if identity not in entries:
                entries[identity] = _Entry(row, names[row])
                by_type.setdefault(types[row], []).append(entries[identity])
            payoffs = entries[identity].payoffs
            says_penalty = layout.keys and headings.is_penalty(*self._key_words(row))
            for payoff, column in (self._long_payoffs(row) if layout.keys else columns).items():
                if payoff not in self._wanted and not layout.is_list:
                    continue
                value = self.read(row, column, lambda x: self.reading.number(notation.plain(x)))
                if payoff in payoffs and not (has_routes and payoffs[payoff] == value):
                    cause = f"{payoff} of {excerpt(names[row])} is given a second time"
                    raise self.error(row, column, cause)
                payoffs[payoff] = value
                if (says_penalty or column in penalties) and value > 0:
                    raise self.error(
                        row,
                        column,
                        f"a penalty of {excerpt(value)} is ambiguous: give it a minus sign, or "
                        "head the column with 'covered' or 'uncovered' if the payoff is above 0",
                    )
        return by_type or {"": []}

    def _key_words(self, row: int) -> list[object]:
        """An empty cell repeats the one above it, as in a pivot table."""
        said = []
        for column in self._layout.keys:
            above = (self.cell(r, column) for r in range(row, self.header.stop - 1, -1))
            said.append(key_word(self.headings[column], next((c for c in above if c != ""), "")))
        return said

    def _long_payoffs(self, row: int) -> dict[str, int]:
        """The column of each payoff that a row of a long table holds."""
        said = self._key_words(row)
        columns: dict[str, int] = {}
        for column, parts in self._values.items():
            if (payoff := payoff_of(*parts, *said)) is None:
                names = " and ".join(excerpt(self.name(row, c)) for c in self._layout.keys)
                raise InputError(
                    f"{self.sheet.row_name(row)}: cannot tell which payoff is meant by {names}; "
                    "write attacker or defender, and covered or uncovered"
                )
            if payoff in columns:
                self.take([columns[payoff], column], payoff)
            columns[payoff] = column
        return columns

    def _refuse_summaries(self, entries: Sequence[_Entry]) -> None:
        """A row with a name like `North total` is one, if it sums or averages its neighbours."""
        if (column := self._name_column) is None:
            return
        suspects = [i for i, e in enumerate(entries) if may_be_summary(self.cell(e.row, column))]
        bounds = [-1, *suspects, len(entries)]
        others = [entries[i] for i in sorted(set(range(len(entries))) - set(suspects))]
        totals = _sums(others) if suspects else {}
        for before, index, after in zip(bounds, suspects, bounds[2:], strict=False):
            entry = entries[index]
            runs = (entries[before + 1 : index], entries[index + 1 : after])
            for sums, size in [(totals, len(others)), *((_sums(run), len(run)) for run in runs)]:
                # Targets often have equal payoffs, so only a name like `Avg` is tried as a mean.
                scales = (1,) if re.search("(?i)total|sum", str(entry.name)) else (1, size)
                if size > 1 and entry.payoffs in (
                    {p: x / k for p, x in sums.items()} for k in scales
                ):
                    raise self.error(entry.row, column, summary_advice(entry.name, "target"))
            place = f"{self.sheet.row_name(entry.row)} ({excerpt(entry.name)})"
            self.sheet.note(self.reading, f"{place} is read as a target, not as a summary")

    def _targets(self, entries: Sequence[_Entry]) -> TargetList:
        targets = TargetList()
        for entry in entries:
            place, payoffs = self.sheet.row_name(entry.row), entry.payoffs
            if self._layout.is_list:
                if (value := payoffs["value"]) < 0:
                    cause = "a target's value is what an attack on it gains, so it is 0 or more"
                    raise self.error(entry.row, min(self._values), cause)
                payoffs = dict(zip(ATTACKER + DEFENDER, (value, _ZERO, -value, _ZERO), strict=True))
            if missing := [payoff for payoff in self._wanted if payoff not in payoffs]:
                raise InputError(f"{place}: {excerpt(entry.name)} has no row for {missing[0]}")
            values = [payoffs[payoff] for payoff in self._wanted]
            attacker = Payoff(*values[:2]) if self.reading.with_attacker else None
            targets.add(place, entry.name, attacker, Payoff(*values[-2:]))
            self.row_targets[entry.row] = next(reversed(targets.places))
        return targets


_ZERO = Fraction(0)


def _sums(entries: Sequence[_Entry]) -> dict[str, Fraction]:
    sums: dict[str, Fraction] = {}
    for entry in entries:
        for payoff, value in entry.payoffs.items():
            sums[payoff] = sums.get(payoff, _ZERO) + value
    return sums
