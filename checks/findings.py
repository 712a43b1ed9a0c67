"""Where `certify` and `audit` save what they find."""

from pathlib import Path

from exact.files import make_folder, write_atomically
from exact.formats.documents import Document, digest, to_json

FINDINGS_FOLDER = Path("exact-ssg-findings")


def save_by_content(document: Document, folder: Path, stem: str) -> Path:
    """The name ends in a digest, so that one run never overwrites another's files."""
    path = folder / f"{stem}-{digest(document)[:8]}.json"
    content = to_json(document)
    if not (path.is_file() and path.read_bytes() == content.encode()):
        make_folder(folder)
        write_atomically(path, content)
    return path


def as_argument(path: Path) -> str:
    """For a replay command, where a path that starts with a dash would be read as an option."""
    return f"./{path}" if str(path).startswith("-") else str(path)
