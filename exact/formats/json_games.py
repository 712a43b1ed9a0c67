"""Reading a game from parsed JSON. Nothing in it is ignored: an unknown key is an error."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from fractions import Fraction
from typing import Any
from unicodedata import normalize

from exact.errors import InputError
from exact.formats.builder import GameBuilder, check_target_count, name_text, unit_count
from exact.formats.documents import GAME_FORMAT, GAME_FORMAT_2
from exact.formats.sources import located
from exact.model.game import Payoff, Resource
from exact.model.normal_form import FollowerType, NormalFormGame
from exact.rational import excerpt

_MATRICES = ("leader_payoffs", "follower_payoffs")


def read_document(builder: GameBuilder, document: object) -> None:
    """A whole game, or a bare list of targets."""
    if isinstance(document, list | tuple):
        document = {"targets": document}
    if not isinstance(document, Mapping):
        raise InputError(f"expected an object with 'targets', found {excerpt(document)}")
    _check_format(document.get("format", GAME_FORMAT))
    if _in_normal_form(document) or "types" in document:
        if builder.with_attacker is False:
            raise InputError("only a security game with one attacker has a defender's side")
        builder.with_attacker = True
    if _in_normal_form(document):
        _read_normal_form(builder, document)
        return
    if "types" in document:
        game = _object(document, ("types",), ("resources", "format"))
        types = _types(game)
        for index, entry in enumerate(types):
            with located(f"types[{index}]"):
                attacker = _object(entry, ("targets",), ("name", "probability"))
                _read_targets(builder, attacker["targets"])
                builder.close_type(*_name_and_probability(builder, attacker, index, len(types)))
    else:
        game = _object(document, ("targets",), ("resources", "format", "types"))
        _read_targets(builder, game["targets"])
    if game.get("resources") is not None:
        read_resources(builder, game["resources"])


def _in_normal_form(document: Mapping[str, Any]) -> bool:
    types = document.get("types")
    first = types[0] if isinstance(types, list | tuple) and types else document
    if not isinstance(first, Mapping) or "targets" in first:
        return False
    return "leader" in document or any(key in first for key in _MATRICES)


def _read_normal_form(builder: GameBuilder, document: Mapping[str, Any]) -> None:
    own_keys = ("name", "probability", "actions")
    if "types" in document:
        entries = _types(_object(document, ("types",), ("leader", "format")))
    else:
        _object(document, _MATRICES, (*own_keys, "leader", "format"))
        entries = [{key: document[key] for key in document if key not in ("leader", "format")}]
    types = []
    for index, entry in enumerate(entries):
        with located(f"types[{index}]" * ("types" in document)):
            follower = _object(entry, _MATRICES, own_keys)
            leader_payoffs, follower_payoffs = (_matrix(builder, follower, k) for k in _MATRICES)
            name, chance = _name_and_probability(builder, follower, index, len(entries))
            actions = _names(follower, "actions")
        types.append(FollowerType(name, chance, leader_payoffs, follower_payoffs, actions))
    builder.matrices = NormalFormGame(types, _names(document, "leader"))


def _types(game: Mapping[str, Any]) -> list[Any] | tuple[Any, ...]:
    with located("types"):
        if not _list(game["types"]):
            raise InputError("a game needs at least one type")
        return _list(game["types"])


def _name_and_probability(
    builder: GameBuilder, entry: Mapping[str, Any], index: int, count: int
) -> tuple[str, Fraction]:
    name = f"k{index + 1}" if entry.get("name") is None else name_text(entry["name"])
    if entry.get("probability") is None:
        if count > 1:
            raise InputError("'probability' is missing")
        return name, Fraction(1)
    with located("probability"):
        return name, builder.number(entry["probability"])


def _matrix(builder: GameBuilder, entry: Mapping[str, Any], key: str) -> list[list[Fraction]]:
    with located(key):
        rows = _list(entry[key], "a list of rows")
    matrix: list[list[Fraction]] = []
    for i, row in enumerate(rows):
        with located(f"{key}[{i}]"):
            cells = _list(row, "a row, which is a list of numbers")
        matrix.append([])
        try:
            for cell in cells:
                matrix[i].append(builder.number(cell))
        except InputError as error:
            raise InputError(f"{key}[{i}][{len(matrix[i])}]: {error}") from None
    return matrix


def _names(entry: Mapping[str, Any], key: str) -> list[str] | None:
    if entry.get(key) is None:
        return None
    with located(key):
        return list(map(name_text, _list(entry[key], "a list of names")))


def _read_targets(builder: GameBuilder, entries: object) -> None:
    with located("targets"):
        targets = _list(entries)
    check_target_count(len(targets))
    if builder.with_attacker is None:
        builder.with_attacker = any(isinstance(t, Mapping) and "attacker" in t for t in targets)
    for index, target in enumerate(targets):
        _read_target(builder, target, f"targets[{index}]")


def read_resources(builder: GameBuilder, resources: object) -> None:
    if isinstance(resources, Mapping):
        raise InputError("resources: expected a number or a list, found an object")
    if not isinstance(resources, list | tuple):
        builder.resources = [Resource.anywhere(builder.names, unit_count(resources, "resources"))]
        return
    builder.resources, names = [], builder.names
    for index, entry in enumerate(resources):
        with located(f"resources[{index}]"):
            resource = entry if isinstance(entry, Resource) else _resource(names, entry, index)
        builder.resources.append(resource)


def _check_format(written: object) -> None:
    if written in (GAME_FORMAT, GAME_FORMAT_2):
        return
    if isinstance(written, str) and written.startswith("exact-ssg/game/"):
        raise InputError(
            f"this version reads up to {GAME_FORMAT_2}, not {excerpt(written)}: upgrade it"
        )
    raise InputError(f"not a game: its format is {excerpt(written)}, not {GAME_FORMAT!r}")


def _read_target(builder: GameBuilder, entry: object, place: str) -> None:
    name = None
    try:
        if isinstance(entry, Mapping) and entry.get("name") is not None:
            name = name_text(entry["name"])
        if builder.with_attacker:
            target = _object(entry, ("attacker", "defender"), ("name",))
            attacker = _payoff(builder, target, "attacker")
        else:
            target, attacker = _object(entry, ("defender",), ("name", "attacker")), None
        defender = _payoff(builder, target, "defender")
    except InputError as error:
        raise InputError(f"{place}{f' ({excerpt(name)})' if name else ''}: {error}") from None
    builder.add(place, name, attacker, defender)


def _payoff(builder: GameBuilder, target: Mapping[str, Any], player: str) -> Payoff:
    key = ""
    try:
        payoff = _object(target[player], ("uncovered", "covered"))
        key = ".uncovered"
        uncovered = builder.number(payoff["uncovered"])
        key = ".covered"
        return Payoff(uncovered, builder.number(payoff["covered"]))
    except InputError as error:
        raise InputError(f"{player}{key}: {error}") from None


def _resource(targets: Collection[str], entry: object, index: int) -> Resource:
    resource = _object(entry, ("schedules",), ("name", "count", "subsets"))
    with located("schedules"):
        listed = _list(resource["schedules"])
    schedules: list[list[str]] = []
    try:
        for schedule in listed:
            names = [name_text(name) for name in _list(schedule, "a list of target names")]
            for name in names:
                if name not in targets:
                    raise _unknown("target", name, targets)
            schedules.append(names)
    except InputError as error:
        raise InputError(f"schedules[{len(schedules)}]: {error}") from None
    label = f"r{index + 1}" if resource.get("name") is None else name_text(resource["name"])
    count = unit_count(resource.get("count", 1), "count")
    return Resource(label, schedules, count, resource.get("subsets", True))


def _object(
    value: object, required: tuple[str, ...], optional: tuple[str, ...] = ()
) -> Mapping[str, Any]:
    if type(value) is not dict and not isinstance(value, Mapping):
        keys = " and ".join(map(repr, required))
        raise InputError(f"expected an object with {keys}, found {excerpt(value)}")
    for key in value:
        if key not in required and key not in optional:
            raise _unknown("key", key, required + optional)
    for key in required:
        if key not in value:
            raise InputError(f"{key!r} is missing")
    return value


def _list(value: object, expected: str = "a list") -> list[Any] | tuple[Any, ...]:
    if not isinstance(value, list | tuple):
        raise InputError(f"expected {expected}, found {excerpt(value)}")
    return value


def _unknown(kind: str, found: object, known: Collection[str]) -> InputError:
    # Suggestions are for typing slips; searching long or many names would be slow.
    by_spelling = {k.casefold(): k for k in known if len(k) < 100} if len(known) < 10_000 else {}
    typed = found[:100].strip().casefold() if isinstance(found, str) else ""
    if close := get_close_matches(typed, by_spelling, n=1, cutoff=0.7):
        meant = by_spelling[close[0]]
        if normalize("NFC", meant) == normalize("NFC", str(found)):  # they would look the same
            return InputError(f"unknown {kind} {found!a}; did you mean {meant!a}?")
        hint = f"; did you mean {meant!r}?"
    else:
        hint = f"; the {kind}s are {', '.join(map(excerpt, known))}" if len(known) <= 10 else ""
    return InputError(f"unknown {kind} {excerpt(found)}{hint}")
