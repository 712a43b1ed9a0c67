"""A game as tables, in shapes that are read back as the same game."""

import csv
from decimal import Decimal
from fractions import Fraction

from exact.errors import InputError
from exact.formats.tables.cells import Verbatim, pair, protected
from exact.formats.tables.headings import ATTACKER, DEFENDER
from exact.formats.tables.resources import ANY_TARGET, NO_SCHEDULE
from exact.formats.tables.sheets import Row
from exact.formats.tables.workbooks import workbook_bytes
from exact.model.commitment import AnyGame, SecurityGame
from exact.model.game import Game
from exact.model.normal_form import FollowerType, Matrix, NormalFormGame
from exact.model.resources import Resource
from exact.model.targets import Target
from exact.rational import approximate, excerpt, format_rational, parse_rational

_SPREADSHEET_DIGITS = 15


def xlsx_bytes(game: AnyGame) -> bytes:
    """Any game, whole."""
    sheets: dict[str, list[Row]]
    if isinstance(game, NormalFormGame):
        sheets = {
            "Leader": [r for k in game.types for r in _block(game, k, k.leader_payoffs)],
            "Follower": [r for k in game.types for r in _block(game, k, k.follower_payoffs)],
            "Types": [
                _names("type", "probability"),
                *([Verbatim(entry.name), _number(entry.probability)] for entry in game.types),
            ],
        }
    else:
        sheets = {"Targets": _target_rows(game), "Resources": _resource_rows(game)}
        if (schedules := _schedule_rows(game))[1:]:
            sheets["Schedules"] = schedules
    return workbook_bytes(sheets)


def csv_text(game: AnyGame) -> str:
    """One matrix of pairs, or the targets alone: the number of resources is given again."""
    if isinstance(game, NormalFormGame):
        rows = _pair_rows(game)
    elif all(_goes_anywhere(resource, game) for resource in game.resources if resource.count):
        rows = _target_rows(game)
    else:
        raise InputError(
            "CSV holds only targets, and this game's schedules would be lost: use JSON or .xlsx"
        )
    return "".join(",".join(map(_csv_cell, row)) + "\n" for row in rows)


def _goes_anywhere(resource: Resource, game: SecurityGame) -> bool:
    singles = {(name,) for name in game.names}
    return resource.subsets and set(resource.schedules) - {()} == singles


def _target_rows(game: SecurityGame) -> list[Row]:
    def row(target: Target) -> list[object]:
        payoffs = (x for p in (target.attacker, target.defender) for x in (p.uncovered, p.covered))
        return [Verbatim(target.name), *map(_number, payoffs)]

    header = _names("target", *ATTACKER, *DEFENDER)
    if isinstance(game, Game):
        return [header, *map(row, game.targets)]
    return [
        _names("attacker_type", "probability") + header,
        *(
            [Verbatim(k.name), _number(k.probability), *row(t)]
            for k in game.types
            for t in k.targets
        ),
    ]


def _resource_rows(game: SecurityGame) -> list[Row]:
    rows: list[Row] = [_names("resource", "count", "subsets", "schedules")]
    # With no schedules at all, a blank means any target, and lets a user add schedules later.
    anywhere = ANY_TARGET if any(_is_listed(r, game) for r in game.resources) else ""
    for resource in game.resources:
        runs = "" if _is_listed(resource, game) else anywhere if resource.schedules else NO_SCHEDULE
        rows.append([Verbatim(resource.name), resource.count, resource.subsets, runs])
    return rows if game.resources else [*rows, ["", 0, True, NO_SCHEDULE]]


def _schedule_rows(game: SecurityGame) -> list[Row]:
    """A row for each target of each schedule, and one with no target for an empty schedule."""
    rows: list[Row] = [_names("resource", "schedule", "target")]
    for resource in (r for r in game.resources if _is_listed(r, game)):
        for number, schedule in enumerate(resource.schedules, 1):
            rows += ([Verbatim(resource.name), number, Verbatim(t)] for t in schedule or [""])
    return rows


def _is_listed(resource: Resource, game: SecurityGame) -> bool:
    return resource.schedules not in ((), tuple((name,) for name in game.names))


def _block(game: NormalFormGame, entry: FollowerType, matrix: Matrix) -> list[Row]:
    rows = zip(game.leader, matrix, strict=True)
    body = ([Verbatim(name), *map(_number, row)] for name, row in rows)
    return [_names(entry.name, *entry.actions), *body, []]


def _pair_rows(game: NormalFormGame) -> list[Row]:
    if len(game.types) > 1:
        raise InputError("CSV holds one matrix, and this game has several types: use JSON or .xlsx")
    (entry,) = game.types
    for name in (*game.leader, *entry.actions):
        if pair(name):
            raise InputError(f"CSV would take the name {excerpt(name)} for payoffs: use .xlsx")
    rows: list[Row] = [["", *_names(*entry.actions)]]
    for name, *both in zip(game.leader, entry.leader_payoffs, entry.follower_payoffs, strict=True):
        cells = (
            f"({format_rational(a)}, {format_rational(b)})" for a, b in zip(*both, strict=True)
        )
        rows.append([Verbatim(name), *cells])
    return rows


def _names(*names: str) -> list[object]:
    return list(map(Verbatim, names))


def _number(value: Fraction) -> object:
    """A decimal where a spreadsheet can hold it exactly, and else text such as 1/3."""
    if 10**_SPREADSHEET_DIGITS % value.denominator == 0 and abs(value) < 10**_SPREADSHEET_DIGITS:
        decimal = approximate(value, _SPREADSHEET_DIGITS)
        if parse_rational(decimal) == value:
            return value.numerator if value.denominator == 1 else Decimal(decimal)
    return format_rational(value)


def _csv_cell(cell: object) -> str:
    text = approximate(Fraction(cell), _SPREADSHEET_DIGITS) if type(cell) is Decimal else str(cell)
    if isinstance(cell, Verbatim):
        if text != text.strip():
            raise InputError(f"CSV would lose the spaces around {excerpt(text)}: use JSON or .xlsx")
        text = protected(text)
    if len(text) > csv.field_size_limit():
        raise InputError(f"{excerpt(text)} is too long for a CSV cell: use JSON")
    # A spreadsheet set up for semicolons would split at one, and might run the second half.
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;"') else text
