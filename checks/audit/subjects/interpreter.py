"""The interpreter in which a Python subject runs. It is started as a script.

Requests are lines of JSON on standard input, and replies go to a pipe of their own, so that
nothing the subject prints can be taken for one. It imports little: a subject that kills its
interpreter on every game must not make the audit slow.
"""

import dataclasses
import importlib
import importlib.abc
import importlib.machinery
import importlib.util
import json
import numbers
import os
import pickle
import sys
import traceback
from collections.abc import Callable, Container, Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).resolve().parents[3]
_PACKAGES = ("exact", "checks")
_ORACLE_MODULE = "checks.audit.subjects.remote_oracle"
_ANSWER_FIELDS = ("coverage", "strategy", "attacked", "responses", "value")
_ENTRY_FIELDS = ("probability", "covered", "assignment")


class _KnownFiles(importlib.abc.MetaPathFinder):
    """Finds modules by a list of files, such as the tests that pytest loads from off the path."""

    def __init__(self, files: dict[str, str]) -> None:
        self.files = files

    def find_spec(self, name: str, *_: Any, **__: Any) -> importlib.machinery.ModuleSpec | None:
        if name in self.files:
            return importlib.util.spec_from_file_location(name, self.files[name])
        if any(known.startswith(f"{name}.") for known in self.files):
            return importlib.machinery.ModuleSpec(name, None, is_package=True)
        return None


def _from_file(name: str, path: Path) -> Any:
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec and spec.loader
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _load(setup: dict[str, Any]) -> tuple[Any, Any]:
    """The subject's function and, for a learner, the class of its oracle."""
    sys.path[:0] = setup["path"]
    sys.meta_path.append(_KnownFiles(setup["files"]))
    ours = _KnownFiles({name: str(_ROOT / name / "__init__.py") for name in _PACKAGES})
    sys.meta_path.insert(0, ours)
    # Now, before the user's folders can hide a module that the oracle needs.
    oracle = setup["learner"] and importlib.import_module(_ORACLE_MODULE).RemoteOracle
    if "pickle" in setup:
        return pickle.loads(bytes.fromhex(setup["pickle"])), oracle
    sys.argv[:] = [setup["module"]]
    sys.path.insert(0, setup["folder"])
    if setup["module"].endswith(".py"):
        sys.path.insert(0, str(Path(setup["module"]).resolve().parent))
    # A checks.py or exact.py of the user's hides our package, as it does in a plain Python. But if
    # the subject does not load that way, it was written for ours.
    hidden = {
        name: spec.origin
        for name, file in ours.files.items()
        if (spec := importlib.machinery.PathFinder.find_spec(name))
        and spec.origin
        and Path(spec.origin).resolve() != Path(file)
    }
    if not hidden:
        return _function(setup), oracle
    files, loaded = ours.files, _unload(hidden)
    try:
        ours.files = files | hidden
        return _function(setup), oracle
    except BaseException as error:
        _unload(hidden)
        sys.modules.update(loaded)
        ours.files = files
        try:
            return _function(setup), oracle
        except Exception:
            raise error from None


def _unload(packages: Container[str]) -> dict[str, Any]:
    names = [name for name in sys.modules if name.partition(".")[0] in packages]
    return {name: sys.modules.pop(name) for name in names}


def _function(setup: dict[str, Any]) -> Any:
    if setup["module"].endswith(".py"):
        path = Path(setup["module"]).resolve()
        is_taken = path.stem in sys.modules or path.stem in _PACKAGES
        found = _from_file(f"{path.stem}_audited" if is_taken else path.stem, path)
    else:
        found = importlib.import_module(setup["module"])
    for attribute in setup["function"].split("."):
        found = getattr(found, attribute)
    if not callable(found):
        raise TypeError(f"{setup['function']} is not a function")
    return found


def plain(value: Any) -> Any:
    """JSON for what solvers return: NumPy arrays, fractions, dataclasses and the like."""
    if value is None or isinstance(value, str | bool | float):
        return value
    if isinstance(value, int) and value.bit_length() < 64:
        return value
    if hasattr(value, "items") and not dataclasses.is_dataclass(value):
        pairs = {str(key): plain(item) for key, item in value.items()}
        unlabelled = not isinstance(value, Mapping) and list(pairs) == [
            *map(str, range(len(pairs)))
        ]
        return list(pairs.values()) if unlabelled else pairs  # a pandas Series may be either
    if hasattr(value, "tolist") and type(listed := value.tolist()) is not type(value):
        return plain(listed)
    if isinstance(value, numbers.Rational):
        # Unlike int, Decimal prints any number of digits.
        return f"{Decimal(int(value.numerator))}/{Decimal(int(value.denominator))}"
    if isinstance(value, Decimal):
        return str(value)
    for fields in (_ANSWER_FIELDS, _ENTRY_FIELDS):
        if hasattr(value, fields[0]) or hasattr(value, fields[1]):
            return {field: plain(getattr(value, field, None)) for field in fields}
    if isinstance(value, Iterable):
        return [plain(item) for item in value]
    return float(value) if hasattr(value, "__float__") else f"<{type(value).__name__}>"


def _described(error: BaseException) -> dict[str, str]:
    frames = traceback.extract_tb(error.__traceback__)
    frames[:] = [f for f in frames if f.filename != __file__ and "<frozen" not in f.filename]
    name = type(error).__name__
    place = f" at {Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else ""
    return {
        "type": name,
        "raised": f"{name}{place}",
        "message": str(error)[:1000],
        "traceback": "".join(frames.format()[-10:]),
    }


def _answer(function: Any, oracle_class: Any, request: Any, ask: Callable[[Any], Any]) -> Any:
    if not oracle_class:
        return plain(function(request["game"]))
    oracle = oracle_class(request["side"], ask)
    return plain(function(oracle.side, oracle))


def main() -> None:
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    replies = os.fdopen(int(sys.argv[1]), "wb")
    os.set_inheritable(replies.fileno(), False)

    setup, watcher = json.loads(requests.readline()), None
    if "log" in setup:
        dependencies = _from_file("_dependencies", Path(__file__).with_name("dependencies.py"))
        watcher = dependencies.Watcher(setup["log"])

    def exchange(reply: Any) -> Any:
        if watcher:
            watcher.note_libraries()
        replies.write(json.dumps(reply).encode() + b"\n")
        replies.flush()
        if not (line := requests.readline()):
            os._exit(0)
        return json.loads(line)

    try:
        function, oracle_class = _load(setup)
    except BaseException as error:
        exchange({"error": _described(error)})
        return
    reply: dict[str, Any] = {"ready": True}
    while True:
        request = exchange(reply)
        try:
            reply = {"answer": _answer(function, oracle_class, request, exchange)}
        except BaseException as error:
            reply = {"error": _described(error)}


if __name__ == "__main__":
    main()
