"""Who runs the schedules that a table gives, and with how many units."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from exact.errors import InputError
from exact.formats.reading import Reading, listing, plain_name, unit_count, unknown
from exact.formats.sources import located
from exact.formats.tables import headings
from exact.formats.tables.cells import is_number, mark
from exact.formats.tables.headings import is_among
from exact.formats.tables.names import ScheduleLabels
from exact.formats.tables.sheets import Sheet, Table
from exact.formats.targets import resources_of
from exact.model.resources import Resource
from exact.rational import excerpt

ANY_TARGET = "any target"
NO_SCHEDULE = "none"
_NAMES = ("name", "type", "patrol", "patrols", "patrolname")  # where no heading says `resource`

Schedules = dict[tuple[str, str], dict[str, None]]
"""Each schedule's targets in order, by its resource ("" for any) and its plain name."""


@dataclass
class _Settings:
    """What the tables say of one resource. `runs` names its schedules, or is `ANY_TARGET`."""

    count: int | None = None
    subsets: bool | None = None
    runs: list[str] | None = None


@dataclass
class Roster:
    """The schedules and the resources of a game, gathered from its tables."""

    reading: Reading
    targets: Collection[str]
    schedules: Schedules = field(default_factory=dict)
    _settings: dict[str, _Settings] = field(default_factory=dict)
    _source: str = ""

    def add_schedules(self, schedules: Schedules, source: str) -> None:
        """Two sources must be for different resources, or else say the same."""
        owners = {owner for owner, _ in schedules}
        earlier = {owner for owner, _ in self.schedules}
        if owners & earlier or (earlier and "" in owners | earlier):
            ours, theirs = ({*map(frozenset, s.values())} for s in (schedules, self.schedules))
            if ours != theirs:
                raise InputError(
                    f"{source} and {self._source} give different schedules: pass one over with "
                    "--ignore, or give each a column 'resource'"
                )
            if owners == {""}:
                return
            self.schedules = {key: s for key, s in self.schedules.items() if key[0]}
        self.schedules |= schedules
        self._source = source

    def read_settings(self, table: Table, owners: Mapping[int, str]) -> None:
        """Read the columns `count` and `subsets`. `owners` names each row's resource."""
        count = table.take(count_columns(table), "the number of units")
        whole = table.free(lambda heading: is_among(heading, headings.WHOLE))
        parts = table.free(lambda heading: is_among(heading, headings.SUBSETS))
        subsets = table.take(parts + whole, "whether part of a schedule may be run")
        if count is not None and "" in owners.values() and len(table.cells(count)) > 1:
            raise InputError(
                f"{table.label(count)} may count the units of each schedule or of all: add a "
                "column 'resource' that says whose each schedule is, or give the total only once"
            )
        for row, owner in owners.items():
            settings = self._settings[self._spelling(owner)]
            for column, key in ((count, "count"), (subsets, "subsets")):
                if column is None or (cell := table.cell(row, column)) == "":
                    continue
                value: int | None = mark(cell)
                if key == "count":
                    place = f"{table.sheet.row_name(row)}, {table.label(column)}"
                    value = unit_count(table.name(row, column), place)
                elif value is None:
                    raise table.error(row, column, f"expected yes or no, found {excerpt(cell)}")
                elif whole:
                    value = not value
                if getattr(settings, key) not in (None, value):
                    raise table.error(row, column, f"{excerpt(owner)} has another value elsewhere")
                setattr(settings, key, value)

    def owners(self, table: Table, column: int | None) -> dict[int, str]:
        """Each row's resource, which is "" if no column says."""
        if column is None:
            return dict.fromkeys(table.body, "")
        return {row: self._spelling(name) for row, name in table.names(column, "resource").items()}

    def read_resources(self, table: Table) -> None:
        """Read a sheet with a row for each resource."""
        with located(table.sheet.name):
            table.sheet.refuse_uncomputed(table.header)
            named = table.free(is_resource) or table.free(lambda h: headings.key(h) in _NAMES)[:1]
            column = table.take(named, "the resource")
            owners = dict.fromkeys(table.body, "")
            if column is not None and table.cells(column):
                owners = table.names(column, "resource")
            for owner in owners.values():
                self._settings.setdefault(owner, _Settings())
            self.read_settings(table, owners)
            column = table.take(table.free(headings.lists_schedules), "the schedules")
            if column is not None:
                self._read_runs(table, column, owners)
        if not is_resource(table.sheet.title):
            names = listing(excerpt(name) for name in dict.fromkeys(owners.values()) if name)
            table.sheet.note(self.reading, f"read as the defender's resources {names}".rstrip())
        table.note_leftovers()

    def resources(self) -> list[Resource]:
        if not self.schedules and not self._settings:
            return resources_of(self.reading, self.targets, None)
        named = {name: settings for name, settings in self._settings.items() if name}
        shared = self._settings.get("", _Settings())
        if named and shared.count is not None:
            raise InputError("one count of units names no resource, though others do: name it")
        everyone = named or {"resource": shared}
        if not named and shared.runs == []:
            return []
        counts = self._counts({name: settings.count for name, settings in everyone.items()})
        resources = []
        for name, settings in everyone.items():
            subsets = (shared if settings.subsets is None else settings).subsets is not False
            resources += [Resource(name, self._runs(name, settings), counts[name], subsets)]
        self._note_unused(resources)
        return resources

    def _spelling(self, name: str) -> str:
        """`Boat` on one sheet is `boat` on another."""
        if name not in self._settings:
            close = [known for known in self._settings if plain_name(known) == plain_name(name)]
            name = close[0] if len(close) == 1 else name
            self._settings.setdefault(name, _Settings())
        return name

    def _read_runs(self, table: Table, column: int, owners: Mapping[int, str]) -> None:
        labels = ScheduleLabels(table.cells(column))
        for row, owner in owners.items():
            if (cell := table.cell(row, column)) == "":
                continue
            is_any = str(cell).casefold() == ANY_TARGET
            runs = [ANY_TARGET] if is_any else table.read(row, column, labels.all)
            settings = self._settings[owner]
            settings.runs = [*(settings.runs or ()), *map(plain_name, runs)]

    def _runs(self, name: str, settings: _Settings) -> Iterable[Iterable[str]]:
        usable = {label: s for (owner, label), s in self.schedules.items() if owner in ("", name)}
        if settings.runs == [ANY_TARGET] or (settings.runs is None and not self.schedules):
            return [(target,) for target in self.targets]
        if settings.runs is None and not usable:
            raise InputError(
                f"resource {excerpt(name)} has no schedule: give it one, or write "
                f"{ANY_TARGET!r} or {NO_SCHEDULE!r} for it in a column 'schedules'"
            )
        for label in settings.runs or ():
            if label not in usable:
                raise InputError(f"resource {excerpt(name)}: {unknown('schedule', label, usable)}")
        return [usable[label] for label in (usable if settings.runs is None else settings.runs)]

    def _counts(self, counts: Mapping[str, int | None]) -> dict[str, int]:
        """The caller's `--resources N` is the number of units where the tables give none."""
        given = self.reading.options.resources
        units = 0 if given is None else unit_count(given, "resources")
        lacking = [name for name, count in counts.items() if count is None]
        total = sum(filter(None, counts.values()))
        if given is None and lacking:
            whose = f" of {listing(map(excerpt, lacking))}" * (len(counts) > 1)
            raise InputError(
                f"the number of resources is missing: give the units{whose} with --resources N "
                "(resources=N in Python), or on a sheet with the columns 'resource' and 'count'"
            )
        if given is not None and not lacking and units != total:
            raise InputError(
                f"the game has other resources of its own ({total:,} in all): leave out --resources"
            )
        if 1 < len(lacking) <= units:
            raise InputError(
                f"--resources {units} may be for each of {listing(map(excerpt, lacking))} or for "
                "all together: give their units in a column 'count'"
            )
        if lacking and len(counts) > 1:
            names = listing(map(excerpt, lacking))
            self.reading.notes.append(f"--resources {units} is the count of each of: {names}")
        return {name: units if count is None else count for name, count in counts.items()}

    def _note_unused(self, resources: Iterable[Resource]) -> None:
        run = {schedule for resource in resources for schedule in resource.schedules}
        if idle := [label for (_, label), s in self.schedules.items() if tuple(s) not in run]:
            self.reading.notes.append(f"no resource runs {listing(map(excerpt, idle))}")


def is_resource(heading: object) -> bool:
    return is_among(heading, headings.RESOURCE)


def is_count(heading: object) -> bool:
    return is_among(heading, headings.COUNT)


def count_columns(table: Table) -> list[int]:
    """Under `resources` or `guards`, numbers are counts and not names."""
    plural = table.free(lambda heading: is_resource(heading) and headings.key(heading)[-1:] == "s")
    numbers = [c for c in plural if table.cells(c) and all(map(is_number, table.cells(c)))]
    return table.free(is_count) + numbers


def is_setting(heading: object) -> bool:
    """Whether `Roster.read_settings` reads the column."""
    return is_count(heading) or is_among(heading, headings.SUBSETS | headings.WHOLE)


def resources_table(reading: Reading, sheet: Sheet) -> Table | None:
    """The sheet as a list of resources with their counts or schedules, if it is one."""
    titled = is_resource(sheet.title) or headings.key(sheet.title) in ("units", "patrols", "fleet")
    for row in sheet.top:
        header = sheet.rows[row]
        counted = any(map(is_count, header)) and len(header) + titled > 1
        named = any(map(is_resource, header))
        if any(map(headings.lists_targets, header)):
            return None
        if (counted and (named or titled)) or (
            named and any(map(headings.lists_schedules, header))
        ):
            table = Table(reading, sheet, range(row, row + 1))
            if table.body:
                return table
    return None
