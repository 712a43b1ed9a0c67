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
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

_ANSWER_FIELDS = ("coverage", "attacked", "value", "strategy")


class _KnownFiles(importlib.abc.MetaPathFinder):
    """Modules that the caller loaded from outside `sys.path`, as pytest does with tests."""

    def __init__(self, files: dict[str, str]) -> None:
        self.files = files

    def find_spec(self, name: str, *_: Any, **__: Any) -> importlib.machinery.ModuleSpec | None:
        if name in self.files:
            return importlib.util.spec_from_file_location(name, self.files[name])
        if any(known.startswith(f"{name}.") for known in self.files):
            return importlib.machinery.ModuleSpec(name, None, is_package=True)
        return None


def _load(order: dict[str, Any]) -> Any:
    sys.path[:0] = order["path"]
    sys.meta_path.append(_KnownFiles(order["files"]))
    if "pickle" in order:
        return pickle.loads(bytes.fromhex(order["pickle"]))
    sys.argv[:] = [order["module"]]
    if order["module"].endswith(".py"):
        path = Path(order["module"]).resolve()
        sys.path.insert(0, str(path.parent))
        name = f"{path.stem}_audited" if path.stem in sys.modules else path.stem
        spec = importlib.util.spec_from_file_location(name, path)
        assert spec and spec.loader
        found = sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(found)
    else:
        found = importlib.import_module(order["module"])
    for attribute in order["function"].split("."):
        found = getattr(found, attribute)
    if not callable(found):
        raise TypeError(f"{order['function']} is not a function")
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
    for fields in (_ANSWER_FIELDS, ("probability", "covered", "assignment")):
        if hasattr(value, fields[0]):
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


def _answer(function: Callable[..., Any], request: Any, ask: Callable[[Any], Any]) -> Any:
    if "side" not in request:
        return plain(function(request["game"]))
    from checks.audit.subjects.remote_oracle import RemoteOracle

    oracle = RemoteOracle(request["side"], ask)
    learned = plain(function(oracle.side, oracle))
    return {"coverage": learned} if isinstance(learned, list) else learned


def main() -> None:
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    replies = os.fdopen(int(sys.argv[1]), "wb")
    os.set_inheritable(replies.fileno(), False)

    def exchange(reply: Any) -> Any:
        replies.write(json.dumps(reply).encode() + b"\n")
        replies.flush()
        if not (line := requests.readline()):
            os._exit(0)
        return json.loads(line)

    try:
        function = _load(json.loads(requests.readline()))
    except BaseException as error:
        exchange({"error": _described(error)})
        return
    reply: dict[str, Any] = {"ready": True}
    while True:
        request = exchange(reply)
        try:
            reply = {"answer": _answer(function, request, exchange)}
        except BaseException as error:
            reply = {"error": _described(error)}


if __name__ == "__main__":
    main()
