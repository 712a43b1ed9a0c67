"""Reading a certificate's file, within limits."""

import json
import os
import sys
from itertools import accumulate
from pathlib import Path
from typing import Any

from checks.verifier.reading import Unreadable, rational

MAX_FILE_BYTES = 256 * 2**20
MAX_NESTING = 100


def read_json(path: str | os.PathLike[str]) -> Any:
    """`-` is standard input. Byte-order marks and UTF-16, which shells add, are understood."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with Path(path).open("rb") as stream:
                data = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        dangling = isinstance(error, FileNotFoundError) and Path(path).is_symlink()
        cause = "it is a link to a file that is missing" if dangling else error.strerror
        raise Unreadable(f"cannot read it: {cause}") from None
    if len(data) > MAX_FILE_BYTES:
        raise Unreadable(f"the file is larger than {MAX_FILE_BYTES >> 20} MiB")
    try:
        text = data.decode(json.detect_encoding(data)).lstrip("\ufeff")
        _check_nesting(text)
        return json.loads(text, object_pairs_hook=_without_duplicates, parse_int=_whole)
    except UnicodeDecodeError as error:
        raise Unreadable(f"byte {error.start} is not valid {error.encoding.upper()}") from None
    except json.JSONDecodeError as error:
        raise Unreadable(f"not valid JSON: {error}") from None


def _check_nesting(text: str) -> None:
    """Before parsing, because the parser recurses."""
    plain = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    kept = plain.translate(None, bytes(b for b in range(256) if b not in b'"[]{}'))
    outside_strings = b"".join(kept.replace(b'""', b"").split(b'"')[::2])
    depths = accumulate(1 if bracket in b"[{" else -1 for bracket in outside_strings)
    if any(depth > MAX_NESTING for depth in depths):
        raise Unreadable(f"the JSON is nested more than {MAX_NESTING} deep")


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise Unreadable(f"an object has the key {key[:40]!r} twice")
        found[key] = value
    return found


def _whole(digits: str) -> int:
    return int(digits) if len(digits) < 100 else rational(digits, "a bare integer").numerator
