"""Reading a solver's answer. Whatever is wrong with it is a finding, never an error of ours."""

import contextlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from checks.audit.faults import Fault, NoAnswer, clipped
from exact import DefenderSide, InputError
from exact.formats.json_text import parse_json
from exact.formats.sources import decode
from exact.rational import excerpt, format_rational, to_fraction

_MOST_BRACES_TRIED = 200


@dataclass(frozen=True)
class Entry:
    """One deployment as it was claimed. Nothing says yet that it can be played."""

    probability: Fraction
    covered: frozenset[str]
    assignment: dict[str, list[frozenset[str]]] | None


@dataclass(frozen=True)
class Answer:
    coverage: tuple[Fraction, ...]
    attacked: int | None = None
    value: Fraction | None = None
    strategy: tuple[Entry, ...] | None = None


def split_output(output: bytes) -> tuple[Any, str]:
    """The JSON that a command printed, and whatever else it printed around it."""
    try:
        return parse_json(output), ""
    except InputError as error:
        problem = str(error)
    with contextlib.suppress(InputError):
        text = decode(output) if output.startswith(b"\xff\xfe") else output.decode(errors="replace")
        if span := _answer_span(text):
            return parse_json(text[slice(*span)]), f"{text[: span[0]]} {text[span[1] :]}".strip()
    printed = clipped(output.decode(errors="replace"), 80)
    problem += f"; it printed: {printed}" if printed else ""
    raise NoAnswer("malformed", f"standard output holds no answer: {problem}", "no JSON")


def _answer_span(text: str) -> tuple[int, int] | None:
    """The last JSON object that has a coverage."""
    decoder, span, end = json.JSONDecoder(parse_int=str), None, 0
    for _ in range(_MOST_BRACES_TRIED):
        if (start := text.find("{", end)) < 0:
            break
        try:
            found, end = decoder.raw_decode(text, start)
        except (ValueError, RecursionError):
            end = start + 1
        else:
            span = (start, end) if "coverage" in found else span
    return span


def null_value(document: object) -> list[Fault]:
    """In JSON from a program, a null value may be no claim, or a NaN that must not go unseen."""
    fields = document.items() if isinstance(document, dict) else ()
    if not any(key.strip().lower() == "value" and found is None for key, found in fields):
        return []
    message = "value is null, which is how many languages write NaN; to claim none, leave it out"
    return [Fault("not-finite", message, "null", excusable=True)]


def read_answer(document: object, side: DefenderSide, *, doubles: bool) -> Answer:
    """With `doubles`, a JSON number means the nearest double. A string is always exact."""
    return _Reader(side, doubles).answer(document)


@dataclass(frozen=True)
class _Reader:
    side: DefenderSide
    doubles: bool

    def answer(self, document: object) -> Answer:
        fields = _fields(document, "the answer", "coverage")

        def optional(key: str, read: Callable[[Any, str], Any]) -> Any:
            return None if fields.get(key) is None else read(fields[key], key)

        return Answer(
            self.coverage(fields["coverage"]),
            optional("attacked", self.target),
            optional("value", self.number),
            optional("strategy", self.strategy),
        )

    def coverage(self, found: object) -> tuple[Fraction, ...]:
        names = self.side.names
        if isinstance(found, dict):
            for name in found:
                self.target(name, "coverage")
            if missing := [name for name in names if name not in found]:
                raise _malformed("coverage", f"target {missing[0]!r} is missing")
            found = [found[name] for name in names]
        listed = _list(found, "coverage")
        if len(listed) != len(names):
            raise _malformed("coverage", f"{len(listed)} entries for {len(names)} targets")
        return tuple(
            self.number(p, f"coverage of {name}") for name, p in zip(names, listed, strict=True)
        )

    def number(self, found: object, place: str) -> Fraction:
        found = _unboxed(found)
        if isinstance(found, str) and found.lower().lstrip("+-") in ("nan", "inf", "infinity"):
            found = Decimal(found[-3:] if found.lower().endswith("nan") else "inf")
        if isinstance(found, Decimal):
            found = Decimal(float(found)) if self.doubles else found
            if not found.is_finite():
                raise NoAnswer("not-finite", f"{place} is {found}")
        try:
            return to_fraction(found)
        except InputError as error:
            raise _malformed(place, str(error)) from None

    def target(self, found: object, place: str) -> int:
        found = _unboxed(found)
        name = format_rational(found) if type(found) is int else found
        if isinstance(name, str) and name in self.side.positions:
            return self.side.positions[name]
        example = self.side.names[0]
        hint = " (give the name, not the position)" if type(found) is int else ""
        raise _malformed(
            place, f"expected a target's name like {example!r}, found {excerpt(found)}{hint}"
        )

    def targets(self, found: object, place: str) -> frozenset[str]:
        listed = [found] if isinstance(found, str) else _list(found, place)
        return frozenset(self.side.names[self.target(name, place)] for name in listed)

    def strategy(self, found: object, place: str) -> tuple[Entry, ...]:
        entries = enumerate(_list(found, place), 1)
        return tuple(self.entry(entry, f"strategy entry {i}") for i, entry in entries)

    def entry(self, found: object, place: str) -> Entry:
        fields = _fields(found, place, "probability")
        assignment = None
        if fields.get("assignment") is not None:
            if not isinstance(fields["assignment"], dict):
                raise _malformed(place, "`assignment` must map each resource's name to schedules")
            assignment = {
                resource: [self.targets(schedule, place) for schedule in _list(schedules, place)]
                for resource, schedules in fields["assignment"].items()
            }
        if fields.get("covered") is not None:
            covered = self.targets(fields["covered"], place)
        elif assignment is not None:
            covered = frozenset(t for duties in assignment.values() for s in duties for t in s)
        else:
            raise _malformed(place, "it needs `covered` or `assignment`")
        probability = self.number(fields["probability"], f"{place}'s probability")
        return Entry(probability, covered, assignment)


def _fields(found: object, place: str, required: str) -> dict[str, Any]:
    if not isinstance(found, dict):
        raise _malformed(place, f"expected an object with `{required}`, found {excerpt(found)}")
    # A claim under "Value" must not go unchecked.
    fields = {key.strip().lower(): value for key, value in found.items()}
    if required not in fields:
        keys = clipped(", ".join(found), 60) or "none"
        raise _malformed(place, f"`{required}` is missing; its keys are {keys}")
    if len(fields) < len(found):
        raise _malformed(place, "two keys differ only in case or spacing")
    return fields


def _list(found: object, place: str) -> list[Any]:
    if not isinstance(found, list):
        raise _malformed(place, f"expected a list, found {excerpt(found)}")
    return found


def _unboxed(found: object) -> object:
    """R and NumPy wrap a single value in a list."""
    return found[0] if isinstance(found, list) and len(found) == 1 else found


def _malformed(place: str, problem: str) -> NoAnswer:
    field = place.removeprefix("the ").split()[0]
    return NoAnswer("malformed", f"{place}: {problem}", f"in the {field}")
