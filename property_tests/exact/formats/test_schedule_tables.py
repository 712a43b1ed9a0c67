"""Schedules and resources, in the shapes that planners keep them in."""

from fractions import Fraction

import pytest

from exact import InputError, Resource, solve
from property_tests.workbooks import book, read_with_notes

HEADER = "target,attacker_uncovered,attacker_covered,defender_uncovered,defender_covered"
NAMES = ("gate", "dock", "depot")
LOOPS = {frozenset({"gate", "dock"}), frozenset({"depot"})}
OVERLAPPING = {frozenset({"gate", "dock"}), frozenset({"dock", "depot"})}


def table(headings="", *cells, names=NAMES):
    """The three targets, with more columns."""
    rows = [HEADER, *(f"{name},1,0,-1,0" for name in names)]
    extra = (headings, *cells) if headings else [None] * 4
    return "".join(
        r + "\n" if e is None else f"{r},{e}\n" for r, e in zip(rows, extra, strict=True)
    )


def schedules(game):
    (resource,) = game.resources
    return set(map(frozenset, resource.schedules))


def read(content, **options):
    return read_with_notes(content, **{"resources": 1} | options)


COLUMNS = [
    *(
        (heading, "north loop", "North  Loop", "south loop")
        for heading in (
            *("schedules", "Route", "patrol_route", "TourID", "beat", "Schedule(s)"),
            *("assigned-patrol", "Drone route", "Patrol zone", "routes covering this target"),
        )
    ),
    ("route no.", "1", "1.0", "2"),
    ("route", "N", "N", "S"),
    ("route", "gate", "gate", "depot"),
    ("route", "gate+dock", "gate+dock", "depot"),
    ("route", "pier/harbour", "pier/harbour", "inland"),
    ("route id,route name", "1,north", "1,north", "2,south"),
    ("route 1,route 2", "1,0", "1,0", "0,1"),
    ("North loop,South loop", "x,", "X,", ",✓"),
    ("tour A,tour B", "yes,no", "Y,N", "no,yes"),
    ("patrol_1,patrol_2", "TRUE,FALSE", "TRUE,FALSE", "FALSE,TRUE"),
    ("day patrol,night patrol", "1,0", "1,0", "0,1"),
    ("route_n,route_s", "True,False", "True,False", "False,True"),
    ("Route(s) assigned", "a", "a", "b"),
    ("route 1,route 2,routes", "1,0,1", "1,0,1", "0,1,1"),
    ("route 1,route 2,any route", "1,0,1", "1,0,1", "0,1,1"),
    ("R1,R2", "1,-", "1,-", "-,1"),
    ("route 1,route 2,route length", "1,0,1", "1,0,1", "0,1,1"),
    ("route 1,route 2", "gate,depot", "dock,", ","),
    (",route,targets", ",south,depot", ',north,"gate, dock"', ",,"),
]


@pytest.mark.parametrize("columns", COLUMNS, ids=lambda columns: f"{columns[0]}:{columns[1]}")
@pytest.mark.parametrize("save", [str, lambda text: book(Targets=text)], ids=["csv", "xlsx"])
def test_schedules_beside_the_payoffs(columns, save):
    game, notes = read(save(table(*columns)))
    assert schedules(game) == LOOPS
    assert "as schedules" in notes and "--ignore schedules" in notes


@pytest.mark.parametrize(
    "columns",
    [
        *(
            ("routes", "a", both, "b")
            for both in ('"a, b"', "a;b", "a | b", '"a\nb"', "a/b", "a & b")
        ),
        ("routes", "['a']", "\"['a', 'b']\"", "['b']"),
        ("routes", "1", "1 2", "2"),
        ("route 1,route 2", "north,", "north,south", "south,"),
    ],
)
def test_a_target_on_several_schedules(columns):
    assert schedules(read(table(*columns))[0]) == OVERLAPPING


def test_a_row_for_each_of_a_targets_routes():
    source = table("route", "a", "a", "b") + "dock,1,0,-1,0,b"
    assert schedules(read(source)[0]) == OVERLAPPING
    with pytest.raises(InputError, match="of 'dock' is given a second time"):
        read(source.replace("-1,0,b", "-2,0,b"))
    sheet = "route,target\na,gate\na;b,dock\nb,depot"
    assert schedules(read(book(Targets=table(), Routes=sheet))[0]) == OVERLAPPING


def test_a_heading_above_the_columns_of_marks():
    game, _ = read(",,,,,Routes,\n" + table("north,south", "1,0", "1,0", "0,1"))
    assert schedules(game) == LOOPS


SHEETS = {
    "listed": 'resource,schedule,targets\npatrol,north,"gate, dock"\npatrol,south,depot',
    "under a title": "Patrol routes\n\nRoute,Stops,km\n1,Gate → Dock → Gate,4\n2,depot,1",
    "unnamed": "targets\ngate; dock\ndepot",
    "written out": "schedule\ngate and dock\ndepot",
    "name, not route": "name,covers\nnorth,gate dock\nsouth,depot",
    "long": "route,target\nnorth,gate\nsouth,depot\nnorth,dock",
    "long, named once": "route,stop,order\nnorth,gate,1\n,dock,2\nsouth,depot,1",
    "long, with yes and no": "route,target,covered\na,gate,1\na,dock,1\na,depot,0\nb,depot,1",
    "switched off": "route,targets,active\na,gate;dock,yes\nb,depot,yes\nc,gate,no",
    "by target": "target,route\ngate,north\ndock,north\ndepot,south",
    "by name": "name,route\ngate,north\ndock,north\ndepot,south",
    "wide": "route,stop 1,stop 2\nnorth,gate,dock\nsouth,depot,",
    "wide, one heading": "route,targets\nnorth,gate,dock\nsouth,depot",
    "wide, no header": "north loop,gate,dock\nsouth loop,depot",
    "wide, no names": "gate,dock\ndepot",
    "a column each": "north loop,south loop\ngate,depot\ndock,",
    "a column each, any heading": "North,South\ngate,depot\ndock,",
    "incidence": "route,gate,dock,depot,total\nnorth,1,1,0,2\nsouth,0,0,1,1",
    "incidence, no corner": ",depot,gate,dock\nnorth,,x,x\nsouth,x,,",
    "incidence, no names": "gate,dock,depot\nTRUE,TRUE,FALSE\nFALSE,FALSE,TRUE",
    "incidence by target": "target,North,South\ngate,1,0\ndock,1,0\ndepot,0,1",
    "incidence by target, no corner": ",route 1,route 2\ngate,x,\ndock,x,\ndepot,,x",
    "incidence, numbered": ",1,2\ngate,1,0\ndock,1,0\ndepot,0,1",
}


@pytest.mark.parametrize("sheet", SHEETS.values(), ids=SHEETS)
def test_schedules_on_a_sheet(sheet):
    game, notes = read(book(Routes=sheet, Targets=table()))
    assert schedules(game) == LOOPS
    assert "sheet 'Routes': read" in notes


@pytest.mark.parametrize(
    "sheet",
    [
        'route,targets\n1,"1, 2"\n2,3',
        "route,target\n1,1\n1,2\n2,3",
        "route,stop 1,stop 2\n1,1,2\n2,3,",
        "route,1,2,3\n1,1,1,0\n2,0,0,1",
        "target,route 1,route 2\n1,1,0\n2,1,0\n3,0,1",
    ],
)
def test_targets_that_are_numbered(sheet):
    game, _ = read(book(Targets=table(names="123"), Schedules=sheet))
    assert schedules(game) == {frozenset("12"), frozenset("3")}


@pytest.mark.parametrize("shape", ["listed", "long", "incidence", "a column each"])
def test_a_sheet_is_known_by_its_headings_too(shape):
    assert schedules(read(book(Sheet1=table(), Sheet2=SHEETS[shape]))[0]) == LOOPS


def test_a_route_with_many_stops():
    names = [f"checkpoint {number}" for number in range(200)]
    targets = "target,value\n" + "".join(f"{name},1\n" for name in names)
    game, _ = read(book(Targets=targets, Routes="route,targets\nlong," + "; ".join(names)))
    assert schedules(game) == {frozenset(names)}


def test_the_value_depends_on_the_schedules():
    for source in (table(*COLUMNS[0]), book(Targets=table(), Plan=SHEETS["listed"])):
        assert solve(read(source)[0]).value == Fraction(-1, 2)
        assert solve(read(source, resources=2)[0]).value == 0
        game, notes = read(source, ignore="schedules")
        assert (solve(game).value, notes) == (Fraction(-2, 3), "")


@pytest.mark.parametrize(
    ("source", "note"),
    [
        (table("patrol cost", "1", "1", "0"), "passed over column F ('patrol cost')"),
        (table("needs patrol", "yes", "no", "yes"), "not read as schedules"),
        (table("North,South", "1,0", "1,0", "0,1"), "not read as schedules: column F"),
        (table("route", "", "", ""), "passed over column F ('route')"),
        (table("type,count", "road,4", "sea,2", "road,1"), "column F ('type'), column G"),
        (book(T=table(), Incidents="date,target,patrol\nMay,gate,north"), "sheet 'Incidents'"),
        (book(T=table(), Schedule="task,due\nreport,May"), "no schedule of this game's targets"),
        (book(T=table(), Distances=",gate,dock\ngate,0,1\ndock,1,0"), "sheet 'Distances'"),
        (book(T=table(), Resources="name,count\nradios,7"), "passed over sheet 'Resources'"),
        (table("access route", "I-95", "I-95", "US 1"), "passed over column F"),
        (table("path", "/img/a.png", "/img/b.png", "C:\\c.png"), "passed over column F"),
        (table("trips", "1200", "300", "1200"), "not read as schedules"),
        (table("round", "1", "1", "1"), "not read as schedules"),
        (table("schedule", "daily", "weekly", "daily"), "not read as schedules"),
        (table("schedule", "9:00-17:00", "9:00-17:00", "24h"), "not read as schedules"),
        (table("on route", "yes", "yes", "no"), "not read as schedules"),
        (book(T=table(), Round2="target,attacks\ngate,3\ndock,2"), "passed over sheet 'Round2'"),
        (book(T=table(), Schedule="day,site\nMon,gate\nTue,dock"), "passed over sheet"),
        (book(T=table(), Patrols="target,visits\ngate,2\ndock,3"), "passed over sheet"),
        (book(T=table(), Plan="target,north,south\ngate,1,0\ndock,1,1"), "the title Schedules"),
    ],
    ids=range(20),
)
def test_what_is_no_schedule_changes_nothing_and_is_named(source, note):
    game, notes = read(source)
    assert game == read(table())[0]
    assert note in notes


def test_a_column_or_sheet_is_ignored_by_name():
    source = book(T=table("Tour", "a", "b", "b"), Routes=SHEETS["long"])
    assert schedules(read(source, ignore="tour")[0]) == LOOPS
    game, notes = read(source, ignore=["Routes", "Tour", "rout"])
    assert (game, notes) == (read(table())[0], "--ignore 'rout' matches no column and no sheet")


@pytest.mark.parametrize(
    "sheets",
    [
        {"Staff": "team,sites\nA,gate;dock"},
        {"Flights": "flight,from,to\nUA1,gate,LAX"},
        {"Routes": "=T!A1"},
    ],
    ids=range(3),
)
def test_what_is_refused_as_schedules_can_be_passed_over(sheets):
    source = book(T=table(), **sheets)
    with pytest.raises(InputError, match="--ignore schedules"):
        read(source)
    assert read(source, ignore="schedules")[0] == read(table())[0]


@pytest.mark.parametrize("nothing", ["none", "TBD", "Unassigned"])
def test_a_target_on_no_schedule_is_named(nothing):
    assert "none of these schedules covers 'depot'" in read(table("route", "a", "a", nothing))[1]


def test_a_sheet_of_another_title_that_gives_the_units_is_named():
    game, notes = read(book(T=table(), Inventory="unit,count\nradio,2"), resources=None)
    assert game.resources[0].count == 2
    assert notes == "sheet 'Inventory': read as the defender's resources 'radio'"


BOAT, CAR = Resource("boat", [["gate", "dock"], ["dock"]], 2), Resource("car", [["depot"]], 1)
OWNED = 'resource,route,targets\nboat,a,"gate, dock"\n,b,dock\ncar,a,depot'
UNOWNED = 'route,targets\na,"gate, dock"\nb,dock\nc,depot'


@pytest.mark.parametrize(
    "sheets",
    [
        {"Routes": 'team,units,targets\nboat,2,"gate, dock"\nboat,2,dock\ncar,1,depot'},
        {"Patrols": 'patrol,count,targets\nboat,2,"gate, dock"\nboat,2,dock\ncar,1,depot'},
        {"Routes": OWNED, "Resources": "resource,count\nboat,2\ncar,1"},
        {"Routes": OWNED.replace("resource", "patrol"), "Units": "name,number\nboat,2\ncar,1"},
        {"Routes": UNOWNED, "Teams": "team,count,routes\nboat,2,a; b\ncar,1,c"},
        {
            "Boat routes": "resource,count,gate,dock\nboat,2,1,1\nboat,,0,1",
            "Car routes": "resource,count,targets\ncar,1,depot",
        },
    ],
)
def test_resources_with_counts_of_their_own(sheets):
    source = book(Targets=table(), **sheets)
    for resources in (None, 3):
        assert read(source, resources=resources)[0].resources == (BOAT, CAR)
    with pytest.raises(InputError, match=r"of its own \(3 in all\)"):
        read(source, resources=2)


def test_resources_in_the_table_of_targets():
    source = table("route,team,units", "a,boat,2", "a;b,boat,2", "c,car,1")
    assert read(source, resources=None)[0].resources == (BOAT, CAR)


def test_the_option_counts_the_units_that_the_file_does_not():
    source = book(Targets=table(), Routes=OWNED)
    assert [resource.count for resource in read(source)[0].resources] == [1, 1]
    with pytest.raises(InputError, match="for each of 'boat', 'car' or for all together"):
        read(source, resources=2)
    with pytest.raises(InputError, match="--resources N"):
        read(table(*COLUMNS[0]), resources=None)


def test_a_total_given_once_is_the_count():
    source = book(Targets=table(), Routes="route,targets,resources\na,gate,2\nb,dock,")
    assert read(source, resources=None)[0].resources == (
        Resource("resource", [["gate"], ["dock"]], 2),
    )


def test_whole_schedules():
    for column, cell in (("subsets", "no"), ("whole", "yes")):
        sheet = f'route,targets,{column}\nnorth,"gate, dock",{cell}\nhome,,'
        (resource,) = read(book(Targets=table(), Routes=sheet))[0].resources
        assert resource == Resource("resource", [["gate", "dock"], []], 1, subsets=False)


def hide(workbook):
    workbook["Routes"].sheet_state = "hidden"


REFUSED = {
    "may mark the targets of one schedule, or name two": table("route", "1", "1", "0"),
    r"row 4, column G \('route 2'\): expected 1 or 0": table(
        "route 1,route 2", "1,0", "1,0", "0,2"
    ),
    "found 'maybe'": table("north loop,south loop", "x,", "x,", ",maybe"),
    "a table of schedules starts here": table() + "\nroute,targets\nnorth,gate",
    "all at once or one at a time": book(T=table(), Teams="team,targets\ncar,gate;dock"),
    "same heading": table("route 1,route 1", "1,0", "1,0", "0,1"),
    "'a/b' may be one schedule or several": table("route", "a/b", "b/c", "c"),
    "'1-3' may be one schedule or several": book(T=table("routes", "1-3", "1", "2")),
    "'all' may be a schedule's name": table("route", "a", "all", "b"),
    "give different schedules: pass one": table("route,tour", "a,a", "a,b", "b,b"),
    "names targets, where": table("route", '"dock, depot"', "depot", "gate"),
    "spreadsheet error '#N/A'": table("route", "a", "#N/A", "b"),
    "took for a decimal": book(T=table("route", "1", "1.2", "2")),
    "row 3, column F .*no saved value": book(T=table("route", "a", "=F2", "b")),
    "of sheet 'Routes' and column F": book(T=table("route", "a", "b", "b"), Routes=SHEETS["long"]),
    "it holds schedules but is hidden": book(hide, T=table(), Routes=SHEETS["long"]),
    **{
        message: book(Targets=table(), Routes=sheet)
        for message, sheet in {
            "row 2, column B .*'dok'; did you mean 'dock'": 'route,targets\na,"gate, dok"',
            "row 1, column B: unknown target 'gaet'": "north,gaet\nsouth,depot",
            "row 2, column C: unknown target 'yard'": "a,gate,dock\nb,depot,yard",
            "column C .*unknown target 'dok'": "route,gate,dok\na,1,1",
            "row 3, column B .*unknown target 'yard'": "North,South\ngate,depot\ndock,yard",
            "unknown target 'yard, pier'": 'route,targets\na,"yard, pier"',
            "in separate cells": "north: gate, dock\nsouth: depot, gate",
            "mixes separators": 'route,targets\na,"gate, dock; depot"',
            "may go on with 'a'": 'route,targets\na,"gate, dock"\na,depot',
            "'Total' looks like a summary": "route,gate,dock\na,1,0\nb,0,1\nTotal,1,1",
            "row 4, .*looks like a summary": "target,route 1,route 2\ngate,1,0\ndock,0,1\nSum,1,1",
            "units of each schedule or of all": "route,targets,units\na,gate,2\nb,dock,2",
            "one schedule or several for each": "resource,schedules\ncar,gate; dock",
            "another value elsewhere": "resource,count,targets\ncar,1,gate\ncar,2,dock",
            "row 2, column A: the cell holds a formula": "route,targets\n=Targets!A1,=Targets!A2",
        }.items()
    },
    "'bike' has no schedule": book(
        T=table(), Routes=OWNED, Resources="resource,count\nboat,0\ncar,0\nbike,1"
    ),
}


@pytest.mark.parametrize(("message", "source"), REFUSED.items(), ids=REFUSED)
def test_refusals(message, source):
    with pytest.raises(InputError, match=message):
        read(source)
