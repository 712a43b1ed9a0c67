"""Finding the certificates under a folder, so that none is passed over in silence.

Links are followed and hidden files are looked at. What cannot be looked at is passed on as if it
were a certificate, so that it is reported as unreadable.
"""

import os
import re
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from checks.verifier.files import MAX_FILE_BYTES

OUR_OTHER_OUTPUT = "another output of exact-ssg"

# What exact-ssg writes besides certificates. Only these are passed over among .json files, so
# that a certificate with a damaged `format` is not.
_OTHER_FORMATS = (
    *(
        "audit/1",
        "certify/1",
        "commitment/1",
        "examples/1",
        "game/1",
        "game/2",
        "inconsistent/1",
        "journal/1",
    ),
    *("learned/1", "query/1", "region/1", "solution/1", "undecided/1", "verify/1"),
    *("matrix-learned/1", "matrix-query/1"),
)

_CERTIFICATE_FORMAT = re.compile(rb'"format"\s*:\s*"exact-ssg\\?/[\w-]*(certificate|transcript)')
_UNFINISHED_WRITE = re.compile(r"\.[0-9a-f]{16}\.part")


def is_other_output(document: dict[str, Any]) -> bool:
    """Whether parsed JSON is something that exact-ssg writes, and that proves nothing."""
    if "format" not in document:
        return document.keys() == {"targets", "resources"}
    return document["format"] in [f"exact-ssg/{kind}" for kind in _OTHER_FORMATS]


def files_under(folder: str) -> Iterator[tuple[str, str | None]]:
    """Each file, with the reason to leave it out if there is one.

    A folder is read once, however many links lead to it, so a loop of links ends.
    """
    read: set[str] = set()
    waiting = [(Path(folder), False)]
    while waiting:
        parent, hidden = waiting.pop()
        if (real := os.path.realpath(parent)) in read:
            continue
        read.add(real)
        try:
            entries = sorted(parent.iterdir())
        except OSError:
            yield str(parent), None
            continue
        folders = []
        for entry in entries:
            is_hidden = hidden or entry.name.startswith(".")
            if os.path.isdir(entry):
                folders.append((entry, is_hidden))
            else:
                yield str(entry), _reason_to_leave_out(entry, is_hidden)
        waiting += reversed(folders)


def _reason_to_leave_out(path: Path, hidden: bool) -> str | None:
    """A .json file must be ours. Any other, and a hidden one, counts if its content says so."""
    if _UNFINISHED_WRITE.fullmatch(path.name):
        return "the draft of an interrupted write"
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            return "not a regular file"
        if path.suffix.lower() == ".json" and not hidden:
            return None
        with path.open("rb") as stream:
            content = stream.read(4096)
            if re.match(rb'\W*"', content) or not content.strip():  # it may be a JSON object
                content += stream.read(MAX_FILE_BYTES)
    except OSError:
        return None
    # Dropping zero bytes turns the ASCII in UTF-16 and UTF-32 into ASCII.
    content = content.replace(b"\0", b"")
    if b'"exact-ssg/journal/' in content[:100]:
        return OUR_OTHER_OUTPUT
    is_certificate = re.match(rb'\W*"', content) and _CERTIFICATE_FORMAT.search(content)
    return None if is_certificate else "not a certificate"
