"""Getting bytes from a path, standard input or a buffer, and text from bytes."""

import json
import logging
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from exact import limits
from exact.errors import InputError

Source = str | os.PathLike[str] | IO[str] | IO[bytes]
Note = Callable[[str], None]


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def source_name(source: Source) -> str:
    """What messages call it. A buffer may have no name."""
    if source == "-":
        return "standard input"
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "")
    return os.fspath(name) if isinstance(name, str | os.PathLike) else ""


def read_source(source: Source) -> str | bytes:
    """The content of a path, `-` or a buffer. Reading stops at the limit, even on a pipe."""
    most = limits.MAX_FILE_BYTES
    content: str | bytes
    try:
        if source == "-":
            content = getattr(sys.stdin, "buffer", sys.stdin).read(most + 1)
        elif isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as stream:
                content = stream.read(most + 1)
        else:
            content = source.read(most + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    if len(content) > most:
        raise InputError(f"the file is larger than {most >> 20} MiB")
    return content


def decode(content: str | bytes, encoding: str | None = None, note: Note | None = None) -> str:
    """UTF-8, UTF-16 and UTF-32 are recognised. Windows-1252 is assumed, with a `note`."""
    text = content if isinstance(content, str) else _decode_bytes(content, encoding, note or _log)
    if "\0" in text:
        raise InputError(f"line {line_of(text, text.index(chr(0)))} holds binary data, not text")
    # Ctrl-Z ends files that went through DOS tools.
    return text.lstrip("\ufeff").removesuffix("\x1a")


def line_of(text: str, offset: int) -> int:
    return (text.count("\n", 0, offset) or text.count("\r", 0, offset)) + 1


def _decode_bytes(data: bytes, encoding: str | None, note: Note) -> str:
    # Despite its module, this only looks at byte-order marks and zero bytes.
    chosen = encoding or json.detect_encoding(data)
    try:
        return data.decode(chosen)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    except (LookupError, ValueError):
        raise InputError(f"unknown text encoding {encoding!r}") from None
    if encoding or chosen != "utf-8":
        raise InputError(f"line {line} is not valid {chosen.removesuffix('-sig').upper()}")
    if b"\0" in data:
        raise InputError("the file holds binary data, not text")
    advice = "save the file as UTF-8, or name its code page with --encoding"
    if not _looks_western(data):
        raise InputError(f"line {line} is not valid UTF-8: {advice}")
    note(f"line {line} is not UTF-8, so it is read as Windows-1252. If names look wrong, {advice}")
    return data.decode("cp1252")


def _log(note: str) -> None:
    logging.getLogger("exact").warning("note: %s", note)


def _looks_western(data: bytes) -> bool:
    """Accents among ASCII letters: not damaged UTF-8, nor whole words of another script."""
    unassigned_or_runs = rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}"
    return data.decode(errors="ignore").isascii() and not re.search(unassigned_or_runs, data)
