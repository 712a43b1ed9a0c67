"""Parsing users' JSON without rounding a number or dropping a repeated key."""

import json
import re
from decimal import Decimal, InvalidOperation
from itertools import accumulate
from typing import Any

from exact import limits
from exact.errors import InputError
from exact.formats.sources import Source, decode, line_of, located, read_source, source_name
from exact.rational import excerpt, parse_rational

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_DEPTH_STEP = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}


class _RepeatedKey(Exception):
    pass


def read_json(source: Source) -> Any:
    """`parse_json` of a path, `-` or a buffer. Messages name the file."""
    with located(source_name(source)):
        return parse_json(read_source(source))


def parse_json(content: str | bytes) -> Any:
    """Parse JSON in any usual encoding, or raise `InputError` with the line and the cause.

    Integers come back as `int`, however long. Every other number is a `Decimal`, NaN and
    Infinity included, so that the caller can say where it stands; `to_fraction` takes both.
    """
    text = decode(content)
    if not text.strip():
        raise InputError("expected JSON, found nothing")
    if _depth(text) > limits.MAX_NESTING:
        raise InputError(f"the JSON is nested more than {limits.MAX_NESTING} deep")
    try:
        return json.loads(
            text,
            object_pairs_hook=_object,
            parse_int=_integer,
            parse_float=_decimal,
            parse_constant=Decimal,
        )
    except json.JSONDecodeError as error:
        raise InputError(_syntax_error(text, error)) from None
    except _RepeatedKey:
        raise InputError(_repeated_key(text)) from None


def _depth(text: str) -> int:
    """Measured before parsing, because the parser recurses."""
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(None, _NOT_STRUCTURE).replace(b'""', b"")
    brackets = b"".join(marks.split(b'"')[::2])
    return max(accumulate(map(_DEPTH_STEP.__getitem__, brackets)), default=0)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise _RepeatedKey
    return found


def _integer(digits: str) -> int:
    return int(digits) if len(digits) < 100 else parse_rational(digits).numerator


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise InputError(
            f"{excerpt(text)} has an exponent beyond ±{limits.MAX_EXPONENT:,}"
        ) from None


def _repeated_key(text: str) -> str:
    """The parser does not say where it was, so walk the text again."""
    open_objects: list[set[str]] = []
    for token in re.finditer(r'("(?:[^"\\]++|\\.)*+")(\s*:)?|[{}]', text):
        if token[0] == "{":
            open_objects.append(set())
        elif token[0] == "}":
            open_objects.pop()
        elif token[2]:
            key = json.loads(token[1])
            if key in open_objects[-1]:
                return f"{_position(text, token.start())}: duplicate key {excerpt(key)}"
            open_objects[-1].add(key)
    raise AssertionError("the parser saw a repeated key")


def _syntax_error(text: str, error: json.JSONDecodeError) -> str:
    before, after = text[: error.pos].rstrip()[-1:], text[error.pos :].rstrip()
    if not after:
        cause = "the text ends too early; is the file cut short?"
    elif (before == "," and after[0] in "]}") or re.match(r",\s*[\]}]", after):
        cause = "remove the comma after the last entry"
    elif after.startswith(("//", "/*", "#")):
        cause = "JSON has no comments"
    elif after[0] == "/" and before.isdigit():
        cause = 'write a fraction in quotes, as "1/2"'
    elif after[0] in "'‘’“”„":
        cause = 'JSON needs straight double quotes (")'
    elif error.msg == "Extra data":
        cause = "more follows the end of the JSON"
    else:
        cause = f"{error.msg.removesuffix(' at').lower()}, found {excerpt(after[:20])}"
    return f"{_position(text, error.pos)}: not valid JSON: {cause}"


def _position(text: str, offset: int) -> str:
    column = offset - max(text.rfind("\n", 0, offset), text.rfind("\r", 0, offset))
    return f"line {line_of(text, offset)}, column {column}"
