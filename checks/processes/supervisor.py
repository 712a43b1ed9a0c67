"""The child's side of a `Worker`: a supervisor, and the worker process that it forks.

A worker inside cddlib answers to no signal handler and no thread, so it cannot notice that its
parent has died. The supervisor can, since it does nothing but wait for the parent's end of the
request pipe to close. It then kills the worker and every process that the worker started.
"""

import base64
import contextlib
import ctypes
import gc
import os
import pickle
import select
import signal
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NoReturn

from exact.errors import InputError, UndecidedError

Task = Callable[[int], Iterable[Any]]

# A cluster's workers outlive a run that is killed, and nobody else would stop their children.
_MOST_IDLE_SECONDS = 60
_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36


def encode(message: object) -> bytes:
    """A message between a worker and its parent, as one line."""
    return base64.b64encode(pickle.dumps(message, pickle.HIGHEST_PROTOCOL)) + b"\n"


def decode(line: bytes) -> Any:
    return pickle.loads(base64.b64decode(line))


def supervise(task: Task | None, requests: int, replies: int) -> NoReturn:
    """Serve `task` over two file descriptors. Without a task, the first request holds it."""
    gc.freeze()  # the parent's garbage may own files and processes; it is not ours to close
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    _ask_linux(_PR_SET_CHILD_SUBREAPER, 1)
    if not (worker := os.fork()):
        _ask_linux(_PR_SET_PDEATHSIG, signal.SIGKILL)
        _serve(task, requests, replies)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    status = _wait_for(worker, requests)
    if status is None:
        os.kill(worker, signal.SIGKILL)
    _kill_children()
    if status is None:
        os.killpg(0, signal.SIGKILL)
        os._exit(1)
    os._exit(status if status >= 0 else 128 - status)  # a signal, as a shell reports one


def _ask_linux(option: int, value: int) -> None:
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):  # a static build of Python
            ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _wait_for(worker: int, requests: int) -> int | None:
    """The worker's exit status once it ends, or None if the parent closes `requests` first."""
    signalled, wakeup = os.pipe()
    os.set_blocking(wakeup, False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    signal.set_wakeup_fd(wakeup, warn_on_full_buffer=False)
    poll = select.poll()
    poll.register(signalled, select.POLLIN)
    poll.register(requests, select.POLLHUP)
    while True:
        ended, status = os.waitpid(-1, os.WNOHANG)
        if ended == worker:
            return os.waitstatus_to_exitcode(status)
        if not ended:
            if requests in dict(poll.poll()):
                return None
            os.read(signalled, 4096)


def _kill_children() -> None:
    """Linux makes the worker's orphans our children, even those that left its process group."""
    with contextlib.suppress(OSError):  # no child is left, or one is not ours to kill
        while True:
            if os.waitpid(-1, os.WNOHANG)[0]:
                continue
            if not (children := list(_children())):
                return
            for child in children:
                os.kill(child, signal.SIGKILL)
            for child in children:
                os.waitpid(child, 0)


def _children() -> Iterator[int]:
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError, IndexError):  # it has just ended
            if int((folder / "stat").read_bytes().rpartition(b")")[2].split()[1]) == os.getpid():
                yield int(folder.name)


def _serve(task: Task | None, requests: int, replies: int) -> NoReturn:
    """For each index that the parent sends: "started", a "value" for each result, and "ended"."""
    for number in (signal.SIGTERM, signal.SIGALRM):
        signal.signal(number, signal.SIG_DFL)
    with contextlib.suppress(OSError):
        os.dup2(2, 1)  # a stray print must not land in the command's JSON
    sys.stdout = sys.stderr
    os.set_inheritable(replies, False)
    lines, out = os.fdopen(requests, "rb"), os.fdopen(replies, "wb")

    def send(kind: str, content: object) -> None:
        out.write(encode((kind, content)))
        out.flush()

    def receive() -> Any:
        if not (line := lines.readline()):
            signal.pause()  # the parent is done with us, and the supervisor is about to kill us
        return decode(line)

    pickled = receive() if task is None else None
    while True:
        signal.alarm(_MOST_IDLE_SECONDS if pickled else 0)
        index = receive()
        signal.alarm(0)
        try:
            if task is None:
                task = _unpickled(pickled)
            send("started", None)
            for value in task(index):
                send("value", value)
            ending = None
        except BaseException as error:
            ending = _portable(error)
        with contextlib.suppress(Exception):
            sys.stderr.flush()
        send("ended", ending)


def _unpickled(pickled: Any) -> Task:
    try:
        task: Task = pickle.loads(pickled)
    except Exception as error:
        raise InputError(f"a worker cannot load its work: {error}") from None
    return task


def _portable(error: BaseException) -> Exception:
    """The error in a form that the parent can unpickle and raise."""
    if isinstance(error, InputError | UndecidedError):
        return (InputError if isinstance(error, InputError) else UndecidedError)(str(error))
    try:
        copy: object = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = None
    if not isinstance(copy, Exception):
        copy = RuntimeError(f"{type(error).__name__}: {error}")
    copy.add_note("In the worker:\n" + "".join(traceback.format_exception(error)).rstrip())
    return copy
