"""Reading a game from parsed JSON. Nothing in it is ignored: an unknown key is an error."""

from collections.abc import Collection, Mapping
from typing import Any
from unicodedata import normalize

from exact.errors import InputError
from exact.formats.builder import GameBuilder, check_target_count, name_text, unit_count
from exact.formats.documents import GAME_FORMAT
from exact.formats.sources import located
from exact.model.game import Payoff, Resource
from exact.rational import excerpt


def read_document(builder: GameBuilder, document: object) -> None:
    """A whole game, or a bare list of targets."""
    if isinstance(document, list | tuple):
        document = {"targets": document}
    if isinstance(document, Mapping):
        _check_format(document.get("format", GAME_FORMAT))
    game = _object(document, ("targets",), ("resources", "format"))
    with located("targets"):
        targets = _list(game["targets"])
    check_target_count(len(targets))
    if builder.with_attacker is None:
        builder.with_attacker = any(isinstance(t, Mapping) and "attacker" in t for t in targets)
    for index, target in enumerate(targets):
        _read_target(builder, target, f"targets[{index}]")
    if game.get("resources") is not None:
        read_resources(builder, game["resources"])


def read_resources(builder: GameBuilder, resources: object) -> None:
    if isinstance(resources, Mapping):
        raise InputError("resources: expected a number or a list, found an object")
    if not isinstance(resources, list | tuple):
        builder.resources = [Resource.anywhere(builder.places, unit_count(resources, "resources"))]
        return
    builder.resources = []
    for index, entry in enumerate(resources):
        with located(f"resources[{index}]"):
            resource = entry if isinstance(entry, Resource) else _resource(builder, entry, index)
        builder.resources.append(resource)


def _check_format(written: object) -> None:
    if written == GAME_FORMAT:
        return
    if isinstance(written, str) and written.startswith("exact-ssg/game/"):
        raise InputError(f"this version reads {GAME_FORMAT}, not {excerpt(written)}: upgrade it")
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


def _resource(builder: GameBuilder, entry: object, index: int) -> Resource:
    resource = _object(entry, ("schedules",), ("name", "count"))
    with located("schedules"):
        listed = _list(resource["schedules"])
    schedules: list[list[str]] = []
    try:
        for schedule in listed:
            names = [name_text(name) for name in _list(schedule, "a list of target names")]
            for name in names:
                if name not in builder.places:
                    raise _unknown("target", name, builder.places)
            schedules.append(names)
    except InputError as error:
        raise InputError(f"schedules[{len(schedules)}]: {error}") from None
    label = f"r{index + 1}" if resource.get("name") is None else name_text(resource["name"])
    return Resource(label, schedules, unit_count(resource.get("count", 1), "count"))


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
    from difflib import get_close_matches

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
