"""Calling a user's Python function in an interpreter of its own."""

import hashlib
import json
import sys
from collections.abc import Callable
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from checks.audit.faults import NoAnswer
from checks.audit.subjects.dependencies import file_stamp
from checks.examples import copying_hint
from checks.processes.child import Child, ChildFailure, clipped
from checks.processes.worker import pickled
from exact import InputError
from exact.formats.documents import Document
from exact.formats.json_text import parse_json

_SECONDS_TO_IMPORT = 120
_INTERPRETER = Path(__file__).with_name("interpreter.py")


class Function:
    """A callable, or "MODULE:FUNCTION", or "path.py:FUNCTION".

    One interpreter serves game after game, until it dies, hangs or is closed. It is not a fork of
    ours, so the subject's libraries share no threads and no state with the ones that judge it.
    """

    def __init__(self, function: Callable[..., Any] | str, *, learner: bool) -> None:
        self._process: Child | None = None
        self._setup: Document = {"path": list(sys.path), "files": {}, "learner": learner}
        self.reference: str | None
        if isinstance(function, str):
            module, _, name = function.rpartition(":")
            if not module or not name:
                raise InputError(
                    f"expected MODULE:FUNCTION or FILE.py:FUNCTION, found {function!r}"
                )
            self._setup |= {"module": module, "function": name, "folder": str(Path.cwd())}
            self.name = self.reference = function
            self._source = _source_file(module, [self._setup["folder"], *sys.path])
        elif not callable(function):
            raise InputError(
                f"expected a function or 'MODULE:FUNCTION', found {clipped(repr(function))}"
            )
        else:
            self._setup |= {"pickle": pickled(function).hex(), "files": _loaded_files()}
            module = getattr(function, "__module__", None) or ""
            name = getattr(function, "__qualname__", type(function).__name__)
            self.name = f"{module}:{name}"
            home = sys.modules.get(module)
            self._source = getattr(home, "__file__", None)
            is_named = self._source and getattr(home, name, None) is function
            self.reference = f"{self._source}:{name}" if is_named else None
            if is_named and _source_file(module, self._setup["path"]) == self._source:
                self.reference = self.name

    def fingerprint(self) -> list[str]:
        """Changes when the function's file does."""
        code = hashlib.sha256(self._setup.get("pickle", "").encode()).hexdigest()
        return [self.name, code, file_stamp(self._source or "")]

    def watch(self, log: Path) -> None:
        self._setup["log"] = str(log)

    def _running(self) -> Child:
        if self._process is None:
            # Unbuffered, so that what is printed belongs to the game that printed it.
            process = Child([sys.executable, "-P", "-u", str(_INTERPRETER)], private_reply=True)
            self._process = process
            process.start_clock(_SECONDS_TO_IMPORT)
            try:
                _exchange(process, self._setup)
            except (NoAnswer, ChildFailure) as failure:
                self.close()
                hint = copying_hint(self.name)
                raise InputError(f"cannot load {self.name}: {failure}{hint}") from None
        return self._process

    def call(
        self,
        request: Document,
        seconds: float | None,
        serve: Callable[[Any], Document] | None = None,
    ) -> Any:
        """What the function returns. `serve` answers a learner's queries."""
        process = self._running()
        process.log.clear()
        process.start_clock(seconds)
        try:
            reply = _exchange(process, request)
            while serve and "query" in reply:
                reply = _exchange(process, serve(reply["query"]))
        except (NoAnswer, ChildFailure) as failure:
            if not isinstance(failure, _Raised):
                self.close()
            raise
        return reply["answer"]

    def close(self) -> None:
        if self._process is not None:
            self._process.close()
            self._process = None


class _Raised(NoAnswer):
    """The function raised an exception, which its interpreter survives."""


def _exchange(process: Child, message: Document) -> Any:
    process.send(json.dumps(message).encode() + b"\n")
    try:
        reply = parse_json(process.read_line())
    except InputError as error:
        raise NoAnswer("malformed", f"the answer cannot be read: {error}", "no JSON") from None
    if failure := reply.get("error"):
        text = f"{failure['type']}: {failure['message']}".removesuffix(": ")
        raise _Raised("crash", clipped(text), failure["raised"], failure["traceback"] + text)
    return reply


def _loaded_files() -> dict[str, str]:
    """The user's own modules, by name."""
    files = (
        (name, getattr(module, "__dict__", {}).get("__file__"))
        for name, module in list(sys.modules.items())
    )
    installed = (f"{sys.prefix}/lib", f"{sys.base_prefix}/lib")
    return {
        name: file
        for name, file in files
        if isinstance(file, str) and not file.startswith(installed)
    }


def _source_file(module: str, path: list[str]) -> str | None:
    """Where `module` is, found without running any of it."""
    if module.endswith(".py"):
        return module
    *packages, last = module.split(".")
    spec = PathFinder.find_spec(last, [str(Path(folder, *packages)) for folder in path])
    return spec.origin if spec else None
