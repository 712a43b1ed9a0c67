"""What runs in a child process.

The child is a warden, which forks the worker and then only waits. A worker inside cddlib answers
to no signal handler and no thread, so it cannot notice that its parent has died. The warden can:
its lifeline, a socket to the parent, closes. It then kills the worker and all that it started.
"""

import contextlib
import ctypes
import gc
import os
import pickle
import selectors
import signal
import socket
import struct
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NoReturn

from exact.errors import InputError, UndecidedError

Task = Callable[[int], Iterable[Any]]
LENGTH = struct.Struct("!Q")

# A cluster's workers outlive a run that is killed, and nobody else would dismiss their children.
_MOST_IDLE_SECONDS = 60
_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36


def send(channel: socket.socket, message: object) -> None:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    channel.sendall(LENGTH.pack(len(data)) + data)


def run_fresh(channel: int, lifeline: int) -> NoReturn:
    """The entry point of a new interpreter, which reads its task from the channel."""
    os.set_inheritable(channel, False)
    run(None, socket.socket(fileno=channel), socket.socket(fileno=lifeline))


def run(task: Task | None, channel: socket.socket, lifeline: socket.socket) -> NoReturn:
    try:
        # In a session of its own the worker does not hear Ctrl-C: the parent decides what follows.
        os.setsid()
        gc.freeze()  # the parent's garbage may own files and processes; it is not ours to close
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, ())
        _ask_linux(_PR_SET_CHILD_SUBREAPER, 1)
        if worker := os.fork():
            channel.close()
            _guard(worker, lifeline)
        else:
            lifeline.close()
            _ask_linux(_PR_SET_PDEATHSIG, signal.SIGKILL)
            _serve(task, channel)
    finally:
        os._exit(1)  # never return into the parent's code, nor run its exit handlers


def _ask_linux(option: int, value: int) -> None:
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):  # a static build of Python
            ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _guard(worker: int, lifeline: socket.socket) -> None:
    try:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_IGN)
        if (status := _watch(worker, lifeline)) is not None:
            lifeline.sendall(b"%d" % os.waitstatus_to_exitcode(status))
        else:
            os.kill(worker, signal.SIGKILL)
            os.waitpid(worker, 0)
    finally:
        _kill_orphans()
        os.killpg(0, signal.SIGKILL)


def _watch(worker: int, lifeline: socket.socket) -> int | None:
    """The worker's wait status once it ends, or None if the lifeline closes first."""
    bell, clapper = socket.socketpair()
    clapper.setblocking(False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    signal.set_wakeup_fd(clapper.fileno(), warn_on_full_buffer=False)
    with bell, clapper, selectors.PollSelector() as selector:
        selector.register(bell, selectors.EVENT_READ)
        selector.register(lifeline, selectors.EVENT_READ)
        try:
            while True:
                ended, status = os.waitpid(-1, os.WNOHANG)
                if ended == worker:
                    return status
                if not ended:
                    if any(key.fileobj is lifeline for key, _ in selector.select()):
                        return None
                    bell.recv(4096)
        finally:
            signal.set_wakeup_fd(-1)


def _kill_orphans() -> None:
    """Linux hands the worker's orphans to the warden, even those that left its process group."""
    with contextlib.suppress(OSError):  # no child is left, or one is not ours to kill
        while True:
            if os.waitpid(-1, os.WNOHANG)[0]:
                continue
            if not (orphans := list(_children())):
                return
            for orphan in orphans:
                os.kill(orphan, signal.SIGKILL)
            for orphan in orphans:
                os.waitpid(orphan, 0)


def _children() -> Iterator[int]:
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError, IndexError):  # it has just ended
            if int((folder / "stat").read_bytes().rpartition(b")")[2].split()[1]) == os.getpid():
                yield int(folder.name)


def _serve(task: Task | None, channel: socket.socket) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with contextlib.suppress(OSError):
        os.dup2(2, 1)  # a stray print must not land in the command's JSON
    sys.stdout = sys.stderr
    requests = channel.makefile("rb")

    def receive() -> Any:
        (length,) = LENGTH.unpack(requests.read(LENGTH.size))
        return pickle.loads(requests.read(length))

    pickled = receive() if task is None else None
    while True:
        channel.settimeout(_MOST_IDLE_SECONDS if pickled else None)
        index = receive()
        channel.settimeout(None)
        try:
            if task is None:
                task = _unpickled(pickled)
            send(channel, ("started", None))
            for value in task(index):
                send(channel, ("value", value))
            ending = None
        except BaseException as error:
            ending = _portable(error)
        with contextlib.suppress(Exception):
            sys.stderr.flush()
        send(channel, ("ended", ending))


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
