"""A child that runs our own functions, so that work which cannot be interrupted can be killed.

A fork starts in a millisecond with everything imported, but it copies only the calling thread. A
lock that another thread held stays locked in the copy for ever. So only a process with one thread
is forked, and any other starts a new interpreter and sends it the function.
"""

import contextlib
import os
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from checks.processes.child import Child, listen
from checks.processes.supervisor import Task, decode, encode, supervise
from exact.deadline import Deadline
from exact.errors import InputError, UndecidedError

T = TypeVar("T")

_SECONDS_TO_CLEAN_UP = 5
# Our own folder comes first until our packages are loaded, since a user may have a `checks.py`.
_NEW_INTERPRETER = (
    "import sys; *sys.path, replies = sys.argv[1:]; "
    "from checks.processes.supervisor import supervise; "
    "del sys.path[0]; supervise(None, 0, int(replies))"
)


@dataclass
class Attempt:
    """One try at one task. Once `over`, at most one of `error`, `death` and `timed_out` is set."""

    index: int
    seconds: float | None
    values: list[Any] = field(default_factory=list)
    over: bool = False
    error: Exception | None = None
    death: str | None = None
    timed_out: bool = False


class Worker:
    """Runs `task(index)` on request, and collects what it yields. Call `listen`, then `update`."""

    attempt: Attempt

    def __init__(self, task: Task) -> None:
        self.child = _forked(task) or _spawned(task)

    def begin(self, index: int, seconds: float | None) -> Attempt:
        self.attempt = Attempt(index, seconds)
        self.child.start_clock(None)  # starting an interpreter is not the task's time
        self.child.send(encode(index))
        return self.attempt

    def update(self) -> None:
        """Take in what the worker has sent, and end its attempt if it is dead or out of time."""
        attempt, child = self.attempt, self.child
        while child.lines:
            kind, content = decode(child.read_line())
            if kind == "started":
                child.start_clock(attempt.seconds)
            elif kind == "value":
                attempt.values.append(content)
            else:
                attempt.over, attempt.error = True, content
        if not attempt.over and (child.status is not None or child.deadline.passed):
            attempt.over, attempt.timed_out = True, child.status is None
            attempt.death = None if attempt.timed_out else f"the worker ended with {child.ending}"
            self.close()

    def close(self) -> None:
        """Have the supervisor kill the worker and whatever it started, and wait for that."""
        self.child.close(grace=_SECONDS_TO_CLEAN_UP)


def call_with_limit(function: Callable[..., T], *args: object, seconds: float | None) -> T:
    """`function(*args)`, computed by a worker.

    Raises what the function raises, or `UndecidedError` at the limit or if the worker dies.
    """
    Deadline(seconds)  # refuses a limit that is not above 0
    with contextlib.closing(Worker(partial(_call, function, args))) as worker:
        attempt = worker.begin(0, seconds)
        while not attempt.over:
            listen([worker.child])
            worker.update()
    if attempt.error is not None:
        raise attempt.error
    if not attempt.values:
        raise UndecidedError(attempt.death or time_out_text(seconds))
    result: T = attempt.values[0]
    return result


def time_out_text(seconds: float | None) -> str:
    return f"the time limit of {seconds:g} s was reached"


def pickled(function: object) -> bytes:
    """`function` for another interpreter. Unlike `pickle`, this takes lambdas and closures."""
    import cloudpickle  # type: ignore[import-untyped]

    try:
        data: bytes = cloudpickle.dumps(function)
    except Exception as error:
        raise InputError(
            f"the function cannot be sent to a child process ({error}); "
            "create that object inside it, or define it at the top level of a module"
        ) from None
    return data


def has_other_threads(*, native: bool) -> bool:
    """Python's threads, or with `native` also those that libraries such as HiGHS have started."""
    try:
        return (len(os.listdir("/proc/self/task")) if native else threading.active_count()) > 1  # noqa: PTH208
    except OSError:
        return True


def _forked(task: Task) -> Child | None:
    # macOS's system libraries do not survive a fork at all.
    if sys.platform != "linux" or has_other_threads(native=False):
        return None
    child = Child(partial(supervise, task), trusted=True)
    # NumPy's OpenBLAS stops its threads for a fork, so only now can the others be counted.
    if has_other_threads(native=True):
        child.close()
        return None
    return child


def _spawned(task: Task) -> Child:
    first_request = encode(pickled(task))
    path = [Path(__file__).parents[2], *sys.path]
    command = [sys.executable, "-P", "-c", _NEW_INTERPRETER, *map(str, path)]
    child = Child(command, private_reply=True, trusted=True)
    child.send(first_request)
    return child


def _call(function: Callable[..., T], args: tuple[object, ...], index: int) -> Iterator[T]:
    yield function(*args)
