"""Reading a game from parsed JSON. Nothing in it is ignored: an unknown key is an error."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from exact.errors import InputError
from exact.formats.documents import GAME_FORMAT, GAME_FORMAT_2
from exact.formats.reading import GameOrSide, Reading, name_text, unit_count, unknown
from exact.formats.sources import located
from exact.formats.targets import TargetList, resources_of
from exact.model.bayesian import AttackerType, BayesianSecurityGame
from exact.model.normal_form import FollowerType, LeaderSide, NormalFormGame, require_one_type
from exact.model.resources import Resource
from exact.model.targets import Payoff
from exact.rational import excerpt, to_fraction

Object = Mapping[str, Any]

_MATRICES = ("leader_payoffs", "follower_payoffs")


def read_document(reading: Reading, document: Any) -> GameOrSide:
    """A whole game, or a bare list of targets."""
    if isinstance(document, list | tuple):
        document = {"targets": document}
    if isinstance(document, Mapping):
        _check_format(document.get("format", GAME_FORMAT))
        if _in_normal_form(document):
            return _normal_form(reading, document)
        if "types" in document:
            return _bayesian(reading, _object(document, ("types",), ("resources", "format")))
    game = _object(document, ("targets",), ("resources", "format", "types"))
    targets = _targets(reading, game["targets"])
    return targets.game(read_resources(reading, targets.places, game.get("resources")))


def read_resources(reading: Reading, names: Collection[str], written: object) -> list[Resource]:
    """The value of the key `resources`, which is None where the key is absent."""
    if isinstance(written, Mapping):
        raise InputError("resources: expected a number or a list, found an object")
    listed = None
    if isinstance(written, list | tuple):
        listed = []
        for index, entry in enumerate(written):
            with located(f"resources[{index}]"):
                listed += [entry if isinstance(entry, Resource) else _resource(names, entry, index)]
    elif written is not None:
        listed = [Resource.anywhere(names, unit_count(written, "resources"))]
    return resources_of(reading, names, listed)


def _check_format(written: object) -> None:
    if written in (GAME_FORMAT, GAME_FORMAT_2):
        return
    if isinstance(written, str) and written.startswith("exact-ssg/game/"):
        raise InputError(f"this version reads {GAME_FORMAT_2}, not {excerpt(written)}: upgrade it")
    raise InputError(f"not a game: its format is {excerpt(written)}, not {GAME_FORMAT!r}")


def _in_normal_form(document: Object) -> bool:
    types = document.get("types")
    first = types[0] if isinstance(types, list | tuple) and types else document
    if not isinstance(first, Mapping) or "targets" in first:
        return False
    return "leader" in document or any(key in first for key in _MATRICES)


def _normal_form(reading: Reading, document: Object) -> NormalFormGame | LeaderSide:
    own_keys = ("name", "probability", "actions")
    if "types" in document:
        entries = _types(reading, _object(document, ("types",), ("leader", "format")))
    else:
        _object(document, (), (*_MATRICES, *own_keys, "leader", "format"))
        entries = [{key: document[key] for key in document if key not in ("leader", "format")}]
    if reading.with_attacker is None:
        reading.with_attacker = any(isinstance(e, Mapping) and _MATRICES[1] in e for e in entries)
    if not reading.with_attacker:
        require_one_type(len(entries))
        only = _object(entries[0], _MATRICES[:1], (*_MATRICES, *own_keys))
        if _name_and_probability(reading, only, 0, 1)[1] != 1:
            raise InputError("probability: that of the only type must be 1")
        payoffs = _matrix(reading, only, _MATRICES[0])
        return LeaderSide(payoffs, _names(only, "actions"), _names(document, "leader"))
    types = []
    for index, entry in enumerate(entries):
        with located(f"types[{index}]" if "types" in document else ""):
            follower = _object(entry, _MATRICES, own_keys)
            leader_payoffs, follower_payoffs = (_matrix(reading, follower, k) for k in _MATRICES)
            name, chance = _name_and_probability(reading, follower, index, len(entries))
            actions = _names(follower, "actions")
        types.append(FollowerType(name, chance, leader_payoffs, follower_payoffs, actions))
    return NormalFormGame(types, _names(document, "leader"))


def _bayesian(reading: Reading, game: Object) -> BayesianSecurityGame:
    entries, types = _types(reading, game), []
    for index, entry in enumerate(entries):
        with located(f"types[{index}]"):
            attacker = _object(entry, ("targets",), ("name", "probability"))
            name, chance = _name_and_probability(reading, attacker, index, len(entries))
            reading.with_attacker = True
            types.append(AttackerType(name, chance, _targets(reading, attacker["targets"]).targets))
    names = dict.fromkeys(target.name for target in types[0].targets)
    return BayesianSecurityGame(types, read_resources(reading, names, game.get("resources")))


def _types(reading: Reading, game: Object) -> Sequence[Any]:
    if not (entries := _list(game["types"], "types")):
        raise InputError("types: a game needs at least one type")
    if reading.options.floats == "binary":
        # The doubles 0.1, 0.2 and 0.7 do not sum to 1, so they can only have meant the decimals.
        with suppress(InputError, LookupError, TypeError):  # reported later, with the place
            held = [to_fraction(entry["probability"], floats="binary") for entry in entries]
            printed = [to_fraction(entry["probability"], floats="decimal") for entry in entries]
            if sum(held) != sum(printed) == 1:
                return [{**e, "probability": p} for e, p in zip(entries, printed, strict=True)]
    return entries


def _name_and_probability(
    reading: Reading, entry: Object, index: int, count: int
) -> tuple[str, Fraction]:
    if entry.get("probability") is None and count > 1:
        raise InputError("'probability' is missing")
    name = _name(entry, f"k{index + 1}")
    with located("probability"):
        return name, reading.number(entry.get("probability", 1))


def _matrix(reading: Reading, entry: Object, key: str) -> list[list[Fraction]]:
    matrix: list[list[Fraction]] = []
    for i, row in enumerate(_list(entry[key], key, "a list of rows")):
        cells = _list(row, f"{key}[{i}]", "a row, which is a list of numbers")
        matrix.append([])
        try:
            matrix[i].extend(map(reading.number, cells))
        except InputError as error:
            raise InputError(f"{key}[{i}][{len(matrix[i])}]: {error}") from None
    return matrix


def _name(entry: Object, default: str) -> str:
    return default if entry.get("name") is None else name_text(entry["name"])


def _names(entry: Object, key: str) -> list[str] | None:
    with located(key):
        return None if entry.get(key) is None else list(map(name_text, _list(entry[key], "")))


def _targets(reading: Reading, written: object) -> TargetList:
    entries, targets = _list(written, "targets"), TargetList()
    if reading.with_attacker is None:
        reading.with_attacker = any(isinstance(t, Mapping) and "attacker" in t for t in entries)
    required = ("attacker", "defender") if reading.with_attacker else ("defender",)
    for index, entry in enumerate(entries):
        place, name = f"targets[{index}]", None
        try:
            if isinstance(entry, Mapping) and entry.get("name") is not None:
                name = name_text(entry["name"])
            target = _object(entry, required, ("name", "attacker"))
            attacker = _payoff(reading, target, "attacker") if reading.with_attacker else None
            defender = _payoff(reading, target, "defender")
        except InputError as error:
            raise InputError(f"{place}{f' ({excerpt(name)})' if name else ''}: {error}") from None
        targets.add(place, name, attacker, defender)
    return targets


def _payoff(reading: Reading, target: Object, player: str) -> Payoff:
    key = ""
    try:
        payoff = _object(target[player], ("uncovered", "covered"))
        key = ".uncovered"
        uncovered = reading.number(payoff["uncovered"])
        key = ".covered"
        return Payoff(uncovered, reading.number(payoff["covered"]))
    except InputError as error:
        raise InputError(f"{player}{key}: {error}") from None


def _resource(targets: Collection[str], entry: object, index: int) -> Resource:
    resource = _object(entry, ("schedules",), ("name", "count", "subsets"))
    schedules = []
    for number, schedule in enumerate(_list(resource["schedules"], "schedules")):
        with located(f"schedules[{number}]"):
            schedules.append(list(map(name_text, _list(schedule, "", "a list of target names"))))
            if strangers := [name for name in schedules[-1] if name not in targets]:
                raise unknown("target", strangers[0], targets)
    name, count = _name(resource, f"r{index + 1}"), unit_count(resource.get("count", 1), "count")
    return Resource(name, schedules, count, resource.get("subsets", True))


def _object(value: object, required: tuple[str, ...], optional: tuple[str, ...] = ()) -> Object:
    if type(value) is not dict and not isinstance(value, Mapping):
        keys = " and ".join(map(repr, required))
        raise InputError(f"expected an object with {keys}, found {excerpt(value)}")
    for key in value:
        if key not in required and key not in optional:
            raise unknown("key", key, dict.fromkeys(required + optional))
    for key in required:
        if key not in value:
            raise InputError(f"{key!r} is missing")
    return value


def _list(value: object, place: str, expected: str = "a list") -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{place}{': ' * bool(place)}expected {expected}, found {excerpt(value)}")
    return value
