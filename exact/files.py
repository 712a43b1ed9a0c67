"""Writing files so that an interruption loses nothing, and a failed write loses no result."""

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from exact.errors import InputError

_STREAM = re.compile(r"/dev/(stdout|stderr)|/(?:dev|proc/self)/fd/(\d+)")
_failed_writes: ContextVar[dict[Path, str] | None] = ContextVar("failed_writes", default=None)


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace the file at `path` with `content`, or raise `InputError` and leave it as it was.

    A device, a pipe or an open stream such as /dev/stdout is written to, not replaced.
    """
    data = content.encode() if isinstance(content, str) else content
    try:
        if match := _STREAM.fullmatch(os.fspath(path)):
            descriptor = {"stdout": 1, "stderr": 2}[match[1]] if match[1] else int(match[2])
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif is_stream(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def write_result(path: Path, content: str | bytes, *, parents: bool = False) -> bool:
    """Save a file that goes with a finished result, and return whether that worked.

    A failure must not cost the caller the result, so it is not raised. It is recorded by
    `collect_failed_writes`, or else given as a `RuntimeWarning`. `parents` makes the folder.
    """
    try:
        if parents:
            make_folder(path.parent)
        write_atomically(path, content)
    except InputError as error:
        record_failed_write(path, str(error))
        return False
    return True


def record_failed_write(path: Path, message: str) -> None:
    """Tell `collect_failed_writes`, or else warn, that a result's file is missing."""
    if (failures := _failed_writes.get()) is None:
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    else:
        failures[path] = message


@contextmanager
def collect_failed_writes() -> Iterator[dict[Path, str]]:
    """Yield a dictionary that receives the message for each path that `write_result` fails on."""
    failures: dict[Path, str] = {}
    token = _failed_writes.set(failures)
    try:
        yield failures
    finally:
        _failed_writes.reset(token)


def make_folder(folder: Path) -> None:
    """Make `folder` and its parents, or raise `InputError`."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror or error}") from None


def is_stream(path: str | os.PathLike[str]) -> bool:
    """Whether `path` is a device, a pipe or an open stream, which writing does not replace."""
    if _STREAM.fullmatch(os.fspath(path)):
        return True
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))


def _replace(destination: Path, data: bytes) -> None:
    draft = destination.parent / f".{os.urandom(8).hex()}.part"
    stream = draft.open("xb")
    try:
        with stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if destination.is_file():
            draft.chmod(destination.stat().st_mode)
        draft.replace(destination)
    finally:
        draft.unlink(missing_ok=True)
