"""Reading a solver's answer. Whatever is wrong with it is a finding, never an error of ours."""

import contextlib
import difflib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from checks.audit.faults import Fault, NoAnswer
from checks.processes.child import clipped
from checks.transforms import types_of
from exact import InputError, NormalFormGame
from exact.formats.json_text import parse_json
from exact.formats.sources import decode
from exact.model.commitment import AnyGame
from exact.rational import excerpt, format_rational, to_fraction

_MOST_BRACES_TRIED = 200
# An object anywhere, or a list at the start of a line: banners have brackets too.
_JSON_START = re.compile(r"\{|^\[", re.MULTILINE)
_ANSWER_KEYS = ("coverage", "strategy", "attacked", "responses", "value")
_ENTRY_KEYS = ("probability", "covered", "assignment")
_LEAST_LIKENESS = 0.8


@dataclass(frozen=True)
class Entry:
    """One deployment as it was claimed. Nothing says yet that it can be played."""

    probability: Fraction
    covered: frozenset[str]
    assignment: dict[str, list[frozenset[str]]] | None


@dataclass(frozen=True)
class Answer:
    """`point` is a coverage, or a probability for each row. `responses` has a position by type.

    `terms` counts the rounded probabilities that add up to a payoff: one, if a coverage was given.
    """

    point: tuple[Fraction, ...]
    responses: tuple[int | None, ...] | None = None
    value: Fraction | None = None
    strategy: tuple[Entry, ...] | None = None
    terms: int = 1
    warnings: tuple[Fault, ...] = ()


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
    """The last JSON object that has a coverage or a strategy, or else the last list."""
    decoder, end = json.JSONDecoder(parse_int=str), 0
    spans: dict[type, tuple[int, int]] = {}
    for _ in range(_MOST_BRACES_TRIED):
        if not (start := _JSON_START.search(text, end)):
            break
        try:
            found, end = decoder.raw_decode(text, start.start())
        except (ValueError, RecursionError):
            end = start.end()
        else:
            if isinstance(found, list) or {"coverage", "strategy"} & {*map(str.lower, found)}:
                spans[type(found)] = start.start(), end
    return spans.get(dict) or spans.get(list)


def null_value(document: object) -> list[Fault]:
    """In JSON from a program, a null value may be no claim, or a NaN that must not go unseen."""
    fields = document.items() if isinstance(document, dict) else ()
    if not any(key.strip().lower() == "value" and found is None for key, found in fields):
        return []
    message = "value is null, which is how many languages write NaN; to claim none, leave it out"
    return [Fault("not-finite", message, "null", excusable=True)]


def read_answer(document: object, game: AnyGame, *, doubles: bool) -> Answer:
    """With `doubles`, a JSON number means the nearest double. A string is always exact."""
    return _Reader(game, doubles).answer(document)


class _Reader:
    def __init__(self, game: AnyGame, doubles: bool) -> None:
        self.doubles, self.warnings = doubles, list[Fault]()
        self.is_matrix = isinstance(game, NormalFormGame)
        self.noun = "row" if self.is_matrix else "target"
        self.names = _positions(game.leader if isinstance(game, NormalFormGame) else game.names)
        self.types = types_of(game)

    def answer(self, document: object) -> Answer:
        key = "strategy" if self.is_matrix else "coverage"
        if isinstance(document, list):
            is_mixture = any(isinstance(item, dict) for item in document)
            document = {"strategy" if is_mixture else key: document}
        elif isinstance(document, dict) and document.keys() == self.names.keys():
            is_labelled = not document.keys() & set(_ANSWER_KEYS)
            document = {key: document} if is_labelled else document
        fields = self.fields(document, "the answer", _ANSWER_KEYS, {key, "strategy"})
        entries, terms = None, 1
        if "strategy" in fields and not self.is_matrix:
            listed = enumerate(_list(fields["strategy"], "strategy"), 1)
            entries = tuple(self.entry(entry, f"strategy entry {i}") for i, entry in listed)
        if key in fields:
            point = self.point(fields[key], key)
            terms = sum(map(bool, point)) if self.is_matrix else 1
        else:
            point, terms = _coverage_of(entries or (), self.names), len(entries or ())
        named = {self.responses(fields[k], k) for k in ("attacked", "responses") if k in fields}
        if len(named) > 1:
            raise _malformed("the answer", "`attacked` and `responses` disagree")
        value = self.number(fields["value"], "value") if "value" in fields else None
        return Answer(point, next(iter(named), None), value, entries, terms, tuple(self.warnings))

    def fields(
        self, found: object, place: str, known: Sequence[str], one_of: set[str]
    ) -> dict[str, Any]:
        """Those that are not null. A claim under "Value" or "valeu" must not go unchecked."""
        wanted = " or ".join(f"`{key}`" for key in sorted(one_of))
        if not isinstance(found, dict):
            raise _malformed(place, f"expected an object with {wanted}, found {excerpt(found)}")
        fields = {key.strip().lower(): value for key, value in found.items()}
        if len(fields) < len(found):
            raise _malformed(place, "two keys differ only in case or spacing")
        absent, hints = [key for key in known if key not in fields], ""
        for key in sorted(fields.keys() - set(known)):
            for meant in difflib.get_close_matches(key[:40], absent, 1, _LEAST_LIKENESS):
                hint = f"the key `{clipped(key, 40)}` was not read; did you mean `{meant}`?"
                hints += f"; {hint}"
                warning = Fault("misspelt-key", hint, meant, excusable=True)
                self.warnings += [warning] * (warning not in self.warnings)
        fields = {key: value for key, value in fields.items() if value is not None}
        if not one_of & fields.keys():
            keys = clipped(", ".join(found), 60) or "none"
            raise _malformed(place, f"{wanted} is missing; its keys are {keys}{hints}")
        return fields

    def point(self, found: object, place: str) -> tuple[Fraction, ...]:
        listed = self.in_order(found, self.names, self.noun, place)
        pairs = zip(self.names, listed, strict=True)
        return tuple(self.number(p, f"{place} of {name}") for name, p in pairs)

    def responses(self, found: object, place: str) -> tuple[int | None, ...]:
        found = found if isinstance(found, list | dict) else [found]
        listed = self.in_order(found, _positions([k.name for k in self.types]), "type", place)
        noun = "column" if self.is_matrix else "target"
        return tuple(
            None  # a type that never occurs needs no response
            if name is None and not k.probability
            else _position(name, _positions([a.name for a in k.actions]), noun, place)
            for k, name in zip(self.types, listed, strict=True)
        )

    @staticmethod
    def in_order(found: object, names: Mapping[str, int], noun: str, place: str) -> list[Any]:
        """One item for each name, from a list or from an object by name."""
        if isinstance(found, dict):
            for name in found:
                _position(name, names, noun, place)
            if missing := [name for name in names if name not in found]:
                raise _malformed(place, f"{noun} {missing[0]!r} is missing")
            return [found[name] for name in names]
        listed = _list(found, place)
        if len(listed) == 1 < len(names) and isinstance(listed[0], list):  # a row vector
            (listed,) = listed
        if len(listed) != len(names):
            raise _malformed(place, f"{len(listed)} entries for {len(names)} {noun}s")
        return listed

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

    def targets(self, found: object, place: str) -> frozenset[str]:
        listed = [found] if isinstance(found, str) else _list(found, place)
        return frozenset(_name(name, self.names, "target", place) for name in listed)

    def entry(self, found: object, place: str) -> Entry:
        fields = self.fields(found, place, _ENTRY_KEYS, {"probability"})
        assignment = None
        if "assignment" in fields:
            if not isinstance(fields["assignment"], dict):
                raise _malformed(place, "`assignment` must map each resource's name to schedules")
            assignment = {
                resource: [self.targets(schedule, place) for schedule in _list(schedules, place)]
                for resource, schedules in fields["assignment"].items()
            }
        if "covered" in fields:
            covered = self.targets(fields["covered"], place)
        elif assignment is not None:
            covered = frozenset(t for duties in assignment.values() for s in duties for t in s)
        else:
            raise _malformed(place, "it needs `covered` or `assignment`")
        probability = self.number(fields["probability"], f"{place}'s probability")
        return Entry(probability, covered, assignment)


def _coverage_of(entries: Sequence[Entry], names: Mapping[str, int]) -> tuple[Fraction, ...]:
    """The probabilities are scaled to sum to 1. Whether they nearly did is checked later."""
    coverage, total = dict.fromkeys(names, Fraction(0)), sum(e.probability for e in entries)
    for entry in entries:
        for name in entry.covered:
            coverage[name] += entry.probability / (total or 1)
    return tuple(coverage.values())


def _positions(names: Sequence[str]) -> dict[str, int]:
    return {name: position for position, name in enumerate(names)}


def _position(found: object, names: Mapping[str, int], noun: str, place: str) -> int:
    return names[_name(found, names, noun, place)]


def _name(found: object, names: Mapping[str, int], noun: str, place: str) -> str:
    found = _unboxed(found)
    name = format_rational(found) if type(found) is int else found
    if isinstance(name, str) and name in names:
        return name
    hint = " (give the name, not the position)" if type(found) is int else ""
    problem = f"expected a {noun}'s name like {next(iter(names))!r}, found {excerpt(found)}{hint}"
    raise _malformed(place, problem)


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
