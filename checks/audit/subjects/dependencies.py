"""What a subject's answers depend on, so that an audit resumes only if none of it has changed.

The subject's interpreter logs a stamp of every file and environment variable as it is first read:
modules, libraries and data alike. What happens in another process cannot be seen, so starting or
connecting to one is logged as a reason never to resume. The log is one JSON line for each entry.

That interpreter loads this file by its path, so it imports the standard library alone.
"""

import contextlib
import hashlib
import importlib.util
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

_LARGEST_HASHED = 64 * 2**20
_INSTALLED = (f"{sys.prefix}/lib", f"{sys.base_prefix}/lib", "/usr/lib", "/lib")
_OTHER_PROCESSES = {"subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "socket.connect"}


def file_stamp(path: str) -> str:
    """Changes when the file does. Empty if there is no such file."""
    try:
        if not Path(path).is_file():
            return ""
        status = Path(path).stat()
        # Reading every installed library again would take longer than a small audit.
        if status.st_size > _LARGEST_HASHED or path.startswith(_INSTALLED):
            return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
        with Path(path).open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (OSError, ValueError):
        return ""


def first_change(log: Path, *, vouched: bool) -> str | None:
    """Why the answers behind `log` may not be today's. None if all that it lists is the same."""
    try:
        for kind, name, stamp in map(json.loads, log.read_bytes().splitlines()):
            if kind == "unseen":
                if not vouched:
                    return f"a change in {name} would not be seen (--unchanged vouches for it)"
            elif stamp != (file_stamp(name) if kind == "file" else _hashed(os.environ.get(name))):
                return f"the {kind} {name} has changed"
    except (OSError, ValueError, TypeError):
        return "the list of files that the solver read is missing or damaged"
    return None


def log_unseen(log: Path, what: str) -> None:
    _append(log, "unseen", what, "")


class Watcher:
    """Logs what this interpreter reads from now on."""

    def __init__(self, log: str) -> None:
        self._log = Path(log)
        self._known: set[tuple[str, str]] = set()
        self._is_busy = self._has_new_libraries = False
        sys.addaudithook(self._on_event)
        sys.meta_path.insert(0, self)
        variables, read = dict(os.environ), type(os.environ).__getitem__

        def read_variable(environment: Any, name: str) -> Any:
            if environment is os.environ:
                self._note("variable", name, _hashed(variables.get(name)))
            return read(environment, name)

        # Python has no audit event for the environment.
        type(os.environ).__getitem__ = read_variable  # type: ignore[method-assign]

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> None:
        """Log where an import looks, since a module that appears there later would be used."""
        last = name.rpartition(".")[2]
        for folder in path or sys.path:
            for candidate in (f"{last}.py", f"{last}/__init__.py"):
                self._note_file(Path(folder, candidate))

    def note_libraries(self) -> None:
        """Linux lists the shared libraries that extensions have loaded, unknown to Python."""
        if self._has_new_libraries:
            self._has_new_libraries = False
            with contextlib.suppress(OSError):
                for line in Path("/proc/self/maps").read_bytes().splitlines():
                    _, permissions, *rest = line.split(maxsplit=5)
                    if b"x" in permissions and rest[-1].startswith(b"/"):
                        self._note_file(rest[-1])

    def _on_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            path, _, flags = arguments
            self._note_file(path, is_output=bool(flags & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL)))
        elif event == "sqlite3.connect":
            self._note_file(arguments[0])
        elif event in ("import", "ctypes.dlopen"):
            self._has_new_libraries = True
        elif event in _OTHER_PROCESSES:
            self._note("unseen", "a program that the solver calls", "")

    def _note_file(self, file: Any, *, is_output: bool = False) -> None:
        if self._is_busy or isinstance(file, int):
            return
        path = os.path.abspath(os.fsdecode(file))  # noqa: PTH100 (Path's keeps "..")
        if path.endswith(".pyc"):
            with contextlib.suppress(ValueError):
                path = importlib.util.source_from_cache(path)
        elif is_output or path.startswith(("/proc/", "/sys/", "/dev/")):
            self._known.add(("file", path))  # what it reads back from its own output is no input
        self._note("file", path, None)

    def _note(self, kind: str, name: str, stamp: str | None) -> None:
        if (kind, name) not in self._known:
            self._known.add((kind, name))
            self._is_busy = True  # the stamp and the log open files too
            try:
                _append(self._log, kind, name, file_stamp(name) if stamp is None else stamp)
            finally:
                self._is_busy = False


def _hashed(value: str | None) -> str:
    """A variable may hold a password, so its value is never written."""
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:16]


def _append(log: Path, *entry: str) -> None:
    try:
        with log.open("a", encoding="ascii") as stream:
            stream.write(json.dumps(entry) + "\n")
    except OSError:
        # A log with a gap would hide a change, while a missing one only prevents resuming.
        with contextlib.suppress(OSError):
            log.unlink()
            log.mkdir()
