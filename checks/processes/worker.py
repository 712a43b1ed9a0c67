"""One child process, seen from its parent."""

import contextlib
import math
import os
import pickle
import selectors
import signal
import socket
import sys
import time
import warnings
import weakref
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from checks.processes import child
from exact.deadline import Deadline
from exact.errors import InputError, UndecidedError

T = TypeVar("T")

# macOS's system libraries do not survive a fork.
FORK_IS_SAFE = sys.platform == "linux"
_LONGEST_WAIT = 0.5
_MOST_UNHEARD = 0.05
_FRESH = (
    "import sys; sys.path[:] = sys.argv[3:]; from checks.processes.child import run_fresh; "
    "run_fresh(int(sys.argv[1]), int(sys.argv[2]))"
)

# A lifeline closes only when its last copy does, so no later fork may keep one.
_parent_ends: weakref.WeakSet[socket.socket] = weakref.WeakSet()


def _close_parent_ends() -> None:
    for end in list(_parent_ends):
        end.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_close_parent_ends)


@dataclass
class Attempt:
    """One try at one task. Once `over`, at most one of `error`, `death` and `timed_out` is set."""

    index: int
    seconds_left: float
    values: list[Any] = field(default_factory=list)
    started: bool = False
    over: bool = False
    error: Exception | None = None
    death: str | None = None
    timed_out: bool = False


class Worker:
    """Runs `task(index)` on request. A `fresh` one is a new interpreter instead of a fork."""

    def __init__(self, task: child.Task, *, fresh: bool) -> None:
        if os.name != "posix":
            raise UndecidedError("worker processes need Linux or macOS; on Windows, use WSL")
        packed = pickled(task) if fresh else None
        self.attempt = Attempt(-1, math.inf, over=True)
        self.alive = True
        self._unread = bytearray()
        self._ticked = time.monotonic()
        try:
            self.channel, channel = socket.socketpair()
            self.lifeline, lifeline = socket.socketpair()
            _parent_ends.update((self.channel, self.lifeline))
            with channel, lifeline:
                for end in (self.channel, self.lifeline, channel, lifeline):
                    end.settimeout(None)  # whatever default the host program has set
                self._wait = self._spawn(channel, lifeline) if fresh else None
                if not fresh:
                    self._fork(task, channel, lifeline)
        except OSError as error:
            raise UndecidedError(f"cannot start a worker: {error.strerror or error}") from None
        if fresh:
            self._send(packed)

    def _fork(self, task: child.Task, channel: socket.socket, lifeline: socket.socket) -> None:
        for stream in (sys.stdout, sys.stderr):
            with contextlib.suppress(Exception):
                stream.flush()  # or the child would print it again
        # Ctrl-C must wait until the child cannot unwind into its parent's code.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            with warnings.catch_warnings():
                # Python 3.12 warns of any other thread, even the idle ones of NumPy and Jupyter.
                warnings.simplefilter("ignore", DeprecationWarning)
                self._pid = os.fork()
            if not self._pid:
                child.run(task, channel, lifeline)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def _spawn(self, channel: socket.socket, lifeline: socket.socket) -> Callable[[], int]:
        import subprocess

        ends = (channel.fileno(), lifeline.fileno())
        command = [sys.executable, "-c", _FRESH, *map(str, (*ends, *sys.path))]
        process = subprocess.Popen(command, pass_fds=ends)
        self._pid = process.pid
        return process.wait

    def _send(self, message: object) -> None:
        with contextlib.suppress(OSError):  # a dead worker is noticed on its lifeline
            child.send(self.channel, message)

    def begin(self, index: int, seconds: float | None) -> Attempt:
        self.attempt = Attempt(index, math.inf if seconds is None else seconds)
        self._send(index)
        return self.attempt

    def advance(self, waited: float, dead: bool) -> None:
        """Take in what the worker has sent, and end its attempt if it is dead or out of time."""
        attempt, now = self.attempt, time.monotonic()
        if attempt.started:
            # While the parent is suspended or busy the worker may be blocked on a full channel.
            attempt.seconds_left -= min(now - self._ticked, waited + _MOST_UNHEARD)
        self._ticked = now
        for kind, content in self._messages():
            if kind == "started":
                attempt.started = True
            elif kind == "value":
                attempt.values.append(content)
            else:
                attempt.over, attempt.error = True, content
        if not attempt.over:
            if dead:
                attempt.over, attempt.death = True, self._cause_of_death()
            elif attempt.seconds_left <= 0:
                attempt.over = attempt.timed_out = True
        if dead or attempt.timed_out:
            self.close()

    def _messages(self) -> Iterator[tuple[str, Any]]:
        with contextlib.suppress(OSError):  # nothing to read, or the worker is gone
            self._unread += self.channel.recv(1 << 20, socket.MSG_DONTWAIT)
        start = child.LENGTH.size
        while len(self._unread) >= start:
            end = start + child.LENGTH.unpack_from(self._unread)[0]
            if len(self._unread) < end:
                return
            message = pickle.loads(self._unread[start:end])
            del self._unread[:end]
            yield message

    def _cause_of_death(self) -> str:
        code = int(self.lifeline.recv(16) or -signal.SIGKILL)
        if code >= 0:
            return f"the worker exited with status {code}"
        names = {number.value: number.name for number in signal.Signals}
        return f"the worker was killed by {names.get(-code, f'signal {-code}')}"

    def close(self) -> None:
        """Kill the worker and whatever it started, and wait until they are gone."""
        if not self.alive:
            return
        self.alive = False
        with self.channel, self.lifeline, contextlib.suppress(OSError):
            self.lifeline.shutdown(socket.SHUT_WR)
            self.lifeline.settimeout(5)
            while self.lifeline.recv(16):
                pass
        # The warden has done this already, unless it was itself killed or stopped.
        for kill in (os.killpg, os.kill):
            with contextlib.suppress(OSError):
                kill(self._pid, signal.SIGKILL)
        with contextlib.suppress(ChildProcessError):
            self._wait() if self._wait else os.waitpid(self._pid, 0)


def listen(workers: Collection[Worker], patience: float = _LONGEST_WAIT) -> None:
    """Wait until a worker has news or is out of time, and bring every attempt up to date."""
    left = (worker.attempt.seconds_left for worker in workers if not worker.attempt.over)
    patience = max(0, min(patience, _LONGEST_WAIT, *left))
    with selectors.PollSelector() as selector:
        for worker in workers:
            selector.register(worker.channel, selectors.EVENT_READ)
            selector.register(worker.lifeline, selectors.EVENT_READ)
        before = time.monotonic()
        ready = {key.fileobj for key, _ in selector.select(patience)}
        waited = min(time.monotonic() - before, patience)
    for worker in workers:
        worker.advance(waited, dead=worker.lifeline in ready)


def pickled(work: object) -> bytes:
    try:
        return pickle.dumps(work)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(
            f"the work cannot be sent to another process ({error}); "
            "define it at the top level of a module"
        ) from None


def time_out_text(seconds: float | None) -> str:
    return f"the time limit of {seconds:g} s was reached"


def call_with_limit(function: Callable[..., T], *args: object, seconds: float | None) -> T:
    """`function(*args)`, from a child process, since cddlib cannot be interrupted in this one.

    Raises what the function raises, or `UndecidedError` at the limit or if the child dies.
    """
    Deadline(seconds)
    task = partial(_call, function, args)
    with contextlib.closing(Worker(task, fresh=not FORK_IS_SAFE)) as worker:
        attempt = worker.begin(0, seconds)
        while not attempt.over:
            listen([worker])
    if attempt.error is not None:
        raise attempt.error
    if not attempt.values:
        raise UndecidedError(attempt.death or time_out_text(seconds))
    result: T = attempt.values[0]
    return result


def _call(function: Callable[..., T], args: tuple[object, ...], index: int) -> Iterator[T]:
    yield function(*args)
