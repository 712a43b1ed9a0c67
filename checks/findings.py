"""Where `certify` and `audit` save what they find."""

import itertools
import os
import re
from pathlib import Path

from exact.files import write_result
from exact.formats.documents import Document, digest, to_json

FINDINGS_FOLDER = Path("exact-ssg-findings")

RESERVED_NAME = re.compile(r"journal|counterexamples|.*-[0-9a-f]{8}(-\d+)?\.json")
"""What a run may create directly inside its folder. No other output may take such a name."""


def save_by_content(document: Document, folder: Path, stem: str) -> Path | None:
    """Save under a name that ends in a digest, and return the path; None if it cannot be written.

    No file is ever replaced: one that has the name but not the content was edited by the user,
    and may be this run's input. The new file then gets a number too.
    """
    content, name = to_json(document).encode(), f"{stem}-{digest(document)[:8]}"
    names = itertools.chain([name], (f"{name}-{number}" for number in itertools.count(2)))
    paths = (folder / f"{name}.json" for name in names)
    path = next(path for path in paths if not os.path.lexists(path) or _holds(path, content))
    return path if os.path.lexists(path) or write_result(path, content, parents=True) else None


def as_argument(path: Path) -> str:
    """For a replay command, where a path that starts with a dash would be read as an option."""
    return f"./{path}" if str(path).startswith("-") else str(path)


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.is_file() and path.read_bytes() == content
    except OSError:
        return False
