"""Results on disk, one JSON line each, in the order in which they arrive.

A run's journal is named after its identity and the source of this program, so that neither
another run nor another version resumes from it. Lines are only ever appended. Where each lies
is kept in a temporary file, so memory does not grow with the number of tasks.
"""

import contextlib
import functools
import hashlib
import json
import math
import os
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import checks
import exact
from checks.campaign.tasks import EncodedResult, TaskResult
from exact.errors import InputError
from exact.formats.documents import Document

FORMAT = "exact-ssg/journal/1"
_PLACE = struct.Struct("!QQ")


@functools.cache
def source_digest() -> str:
    digest = hashlib.sha256()
    for package in (exact, checks):
        for path in sorted(Path(package.__path__[0]).rglob("*.py")):
            with contextlib.suppress(OSError):  # such as an editor's dangling link
                digest.update(path.read_bytes())
    return digest.hexdigest()


class Journal:
    """Without a `folder` it is a temporary file, where results wait for the earlier ones."""

    def __init__(
        self, folder: Path | None, identity: Document, count: int, time_limit: float | None
    ) -> None:
        run = {"format": FORMAT, "source": source_digest(), "identity": identity}
        header = json.dumps(run, sort_keys=True).encode()
        name = f"{hashlib.sha256(header).hexdigest()[:24]}.jsonl"
        self.path = None if folder is None else Path(folder, name)
        self.saved = 0
        self._taken = 0
        self._time_limit = time_limit
        with contextlib.ExitStack() as files, self._explaining_errors():
            self._places = files.enter_context(tempfile.TemporaryFile(buffering=0))
            self._lines: BinaryIO
            if self.path is None:
                self._lines = files.enter_context(tempfile.TemporaryFile(buffering=0))
            else:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self._lines = files.enter_context(self.path.open("a+b", buffering=0))
                if not self.path.stat().st_size:
                    self._append(header)
                self._resume(self.path, count)
            self.close = files.pop_all().close

    def __contains__(self, index: int) -> bool:
        return self._place(index)[1] > 0

    def add(self, result: EncodedResult) -> None:
        fields = {
            "index": result.index,
            "failure": result.failure,
            "timed_out_after": self._time_limit if result.timed_out else None,
        }
        line = f'{json.dumps(fields)[:-1]}, "records": [{",".join(result.records)}]}}'.encode()
        with self._explaining_errors():
            self._note(result.index, self._append(line), len(line))

    def take(self, index: int) -> TaskResult:
        offset, length = self._place(index)
        entry = json.loads(os.pread(self._lines.fileno(), length, offset))
        self._taken += 1
        if self.path is None and self._taken == self.saved:
            self._lines.truncate(0)
        timed_out = entry["timed_out_after"] is not None
        return TaskResult(index, entry["records"], entry["failure"], timed_out)

    def _resume(self, path: Path, count: int) -> None:
        with path.open("rb") as stream:
            offset = 0
            for line in stream:
                match _parsed(line):
                    case {
                        "index": int(index),
                        "failure": None | str() as failure,
                        "timed_out_after": None | int() | float() as seconds,
                        "records": list(),
                    } if 0 <= index < count:
                        if failure is None or (self._is_final(seconds) and index not in self):
                            self._note(index, offset, len(line))
                offset += len(line)

    def _is_final(self, timed_out_after: float | None) -> bool:
        """A time-out stands until the limit is raised. Any other failure gets another try."""
        return timed_out_after is not None and timed_out_after >= (self._time_limit or math.inf)

    def _append(self, line: bytes) -> int:
        """Write `line` on a line of its own, even after a torn one, and return where it starts."""
        descriptor = self._lines.fileno()
        with _locked(descriptor):
            end = self._lines.seek(0, os.SEEK_END)
            gap = b"\n" if end and os.pread(descriptor, 1, end - 1) != b"\n" else b""
            unwritten = memoryview(gap + line + b"\n")
            while unwritten:
                unwritten = unwritten[os.write(descriptor, unwritten) :]
            return self._lines.tell() - len(line) - 1

    def _place(self, index: int) -> tuple[int, int]:
        data = os.pread(self._places.fileno(), _PLACE.size, index * _PLACE.size)
        return _PLACE.unpack(data) if data else (0, 0)

    def _note(self, index: int, offset: int, length: int) -> None:
        self.saved += index not in self
        os.pwrite(self._places.fileno(), _PLACE.pack(offset, length), index * _PLACE.size)

    @contextlib.contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            place = self.path or "a temporary file"
            raise InputError(f"cannot write {place}: {error.strerror or error}") from None


def _parsed(line: bytes) -> object:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):  # torn by a kill or a full disk: the task is run again
        return None


@contextlib.contextmanager
def _locked(descriptor: int) -> Iterator[None]:
    """Keep out another run of the same campaign. Without locks, appending alone has to do."""
    with contextlib.suppress(OSError):
        os.lseek(descriptor, 0, os.SEEK_SET)  # a lock covers the file from the current position
        os.lockf(descriptor, os.F_LOCK, 0)
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            os.lseek(descriptor, 0, os.SEEK_SET)
            os.lockf(descriptor, os.F_ULOCK, 0)
