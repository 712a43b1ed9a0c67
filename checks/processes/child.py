"""A child process, seen from its parent.

It may hang, flood its output, ignore its input or leave children behind. So no read or write
blocks, every wait has a deadline, and the child leads a process group that is killed as a whole.
"""

import contextlib
import io
import os
import selectors
import signal
import subprocess
import sys
import time
import weakref
from collections.abc import Callable, Collection, Sequence
from typing import Literal

from exact import limits
from exact.deadline import Deadline
from exact.errors import UndecidedError

_KEPT_LOG_BYTES = 4_000
# A process that the child left running may hold its pipes open, so its exit must be polled for.
_SECONDS_BETWEEN_POLLS = 0.05
_SECONDS_BETWEEN_POLLS_WITHOUT_PIPES = 0.001

# A child sees its input end only when the last copy of our end closes, so no fork may keep one.
_parent_ends: weakref.WeakSet[io.FileIO] = weakref.WeakSet()


def _close_parent_ends() -> None:
    for end in list(_parent_ends):
        end.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_close_parent_ends)


def require_unix(feature: str) -> None:
    """Raise `UndecidedError` on Windows, which has no process groups to kill or pipes to poll."""
    if not hasattr(os, "killpg"):
        raise UndecidedError(f"{feature} needs Linux or macOS; on Windows, use WSL")


class ChildFailure(Exception):
    """The child gave no reply. `cause` is the same for failures that are alike."""

    def __init__(
        self, kind: Literal["timeout", "crash", "malformed"], message: str, cause: str, log: str
    ) -> None:
        super().__init__(message)
        self.kind, self.cause, self.log = kind, cause, log


class Child:
    """Starts a command line, or forks and calls a function of the request and reply descriptors.

    A command reads requests from standard input, and replies on standard output. With
    `private_reply` it replies on a descriptor that is named as its last argument instead, and all
    that it prints goes to the `log`. If it is `trusted`, it logs to our standard error and its
    replies may have any length.
    """

    def __init__(
        self,
        program: Sequence[str] | Callable[[int, int], object],
        *,
        private_reply: bool = False,
        trusted: bool = False,
    ) -> None:
        require_unix("running a child process")
        self.reply, self.log, self._unsent = bytearray(), bytearray(), bytearray()
        self.lines = 0
        """How many whole lines `reply` holds."""
        self.status: int | None = None
        """The exit status, once the child has ended and all its output is read."""
        self.deadline = Deadline()
        self._trusted, self._is_last_input, self._heard = trusted, False, time.monotonic()
        self._popen: subprocess.Popen[bytes] | None = None
        try:
            with contextlib.ExitStack() as theirs:
                self._input, requests = _pipe("w", theirs)
                output, replies = _pipe("r", theirs)
                self._outputs, log = {output: self.reply}, None
                if not trusted:
                    errors, log = _pipe("r", theirs)
                    self._outputs[errors] = self.log
                if callable(program):
                    self._pid = _fork(lambda: program(requests, replies))
                    return
                passed = [replies] if private_reply else []
                self._popen = subprocess.Popen(
                    [*program, *map(str, passed)],
                    stdin=requests,
                    stdout=(log or 2) if private_reply else replies,
                    stderr=log,
                    pass_fds=passed,
                    start_new_session=True,
                )
                self._pid = self._popen.pid
        except OSError as error:
            raise UndecidedError(f"cannot start a process: {error.strerror or error}") from None

    def start_clock(self, seconds: float | None) -> None:
        self.deadline, self._heard = Deadline(seconds), time.monotonic()

    def send(self, data: bytes, *, last: bool = False) -> None:
        """Queue `data` for the child. After the `last`, it sees its input end."""
        self._unsent += data
        self._is_last_input = last
        self._write()

    def read_line(self) -> bytes:
        """The next line of the reply. Raises `ChildFailure` if the child ends or is late."""
        while not self.lines:
            if self.status is not None:
                raise self.crash()
            self._listen_in_time()
        end = self.reply.index(b"\n")
        line = bytes(self.reply[:end])
        del self.reply[: end + 1]
        self.lines -= 1
        return line

    def finish(self) -> int:
        """Wait for the child to end, and return its exit status."""
        while self.status is None:
            self._listen_in_time()
        return self.status

    def close(self, grace: float = 0) -> None:
        """End the child's input, give it `grace` seconds to exit, and kill its process group."""
        self._input.close()
        try:
            if grace:
                self.start_clock(grace)
                with contextlib.suppress(ChildFailure):
                    self.finish()
        finally:
            if self.status is None:
                self._kill()
                self.status = self._exit_status(wait=True)
            while self._outputs:
                self._outputs.popitem()[0].close()

    @property
    def log_text(self) -> str:
        return self.log.decode(errors="replace").strip()

    @property
    def ending(self) -> str:
        """How the child ended: "exit status 3" or "signal SIGKILL"."""
        status = self.status or 0
        try:  # a shell reports a signal as 128 plus its number
            return f"signal {signal.Signals(-status if status < 0 else status - 128).name}"
        except ValueError:
            return f"exit status {status}"

    def crash(self) -> ChildFailure:
        last_words = clipped(self.log_text.rpartition("\n")[2])
        message = f"it ended with {self.ending}" + (f": {last_words}" if last_words else "")
        return ChildFailure("crash", message, self.ending, self.log_text)

    def _listen_in_time(self) -> None:
        if self.deadline.passed:
            message = f"no answer within {self.deadline.seconds:g} s"
            raise ChildFailure("timeout", message, "", self.log_text)
        listen([self])

    def _exchange(self, waited: float) -> None:
        # While we are suspended or busy the child may be blocked on a full pipe. That time is ours.
        before, self._heard = self._heard, time.monotonic()
        self.deadline.extend(max(0, self._heard - before - waited - _SECONDS_BETWEEN_POLLS))
        self._write()
        if not self._read() and (status := self._exit_status()) is not None:
            self._kill()  # processes that it started may still be writing
            while self._read():
                pass
            self.status = status

    def _read(self) -> bool:
        """Take what has arrived. False if there was none of the reply."""
        before = len(self.reply)
        for end, buffer in list(self._outputs.items()):
            if data := end.read(1 << 16):
                buffer += data
                self.lines += data.count(b"\n") if buffer is self.reply else 0
            elif data is not None:
                del self._outputs[end]
                end.close()
        del self.log[:-_KEPT_LOG_BYTES]
        if len(self.reply) > limits.MAX_FILE_BYTES and not self._trusted:
            message = f"the answer is longer than {limits.MAX_FILE_BYTES >> 20} MiB"
            raise ChildFailure("malformed", message, "too long", "")
        return len(self.reply) > before

    def _write(self) -> None:
        if self._unsent and not self._input.closed:
            try:
                del self._unsent[: self._input.write(self._unsent) or 0]
            except BrokenPipeError:
                self._unsent.clear()
        if self._is_last_input and not self._unsent:
            self._input.close()

    def _exit_status(self, *, wait: bool = False) -> int | None:
        if self._popen:
            return self._popen.wait() if wait else self._popen.poll()
        try:
            ended, status = os.waitpid(self._pid, 0 if wait else os.WNOHANG)
        except ChildProcessError:  # the program around us ignores SIGCHLD
            return 0
        return os.waitstatus_to_exitcode(status) if ended else None

    def _kill(self) -> None:
        for kill in (os.killpg, os.kill):  # a new fork may not lead its group yet
            with contextlib.suppress(ProcessLookupError, PermissionError):
                kill(self._pid, signal.SIGKILL)


def listen(children: Collection[Child], patience: float = _SECONDS_BETWEEN_POLLS) -> None:
    """Wait at most `patience` seconds for news of any child, and bring each up to date."""
    running = [child for child in children if child.status is None]
    patience = min(patience, _SECONDS_BETWEEN_POLLS, *(c.deadline.remaining for c in children))
    with selectors.PollSelector() as selector:
        for child in running:
            if not child._outputs:
                patience = min(patience, _SECONDS_BETWEEN_POLLS_WITHOUT_PIPES)
            for end in child._outputs:
                selector.register(end, selectors.EVENT_READ)
            if child._unsent and not child._input.closed:
                selector.register(child._input, selectors.EVENT_WRITE)
        before = time.monotonic()
        selector.select(patience)
        waited = min(time.monotonic() - before, patience)
    for child in running:
        child._exchange(waited)


def clipped(text: str, most: int = 200) -> str:
    """A child's output as one printable line."""
    line = " ".join(text[: 10 * most].split())
    line = "".join(c if c.isprintable() else "?" for c in line)
    return line if len(line) <= most else f"{line[: most - 3]}..."


def _pipe(mode: str, theirs: contextlib.ExitStack) -> tuple[io.FileIO, int]:
    """Our end, which never blocks, and the child's, which `theirs` will close."""
    ours, other = os.pipe()[:: 1 if mode == "r" else -1]
    theirs.callback(os.close, other)
    os.set_blocking(ours, False)
    _parent_ends.add(end := io.FileIO(ours, mode))
    return end, other


def _fork(function: Callable[[], object]) -> int:
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(Exception):
            stream.flush()  # or the child would print it again
    # Ctrl-C must wait until the child cannot unwind into its parent's code.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        if not (pid := os.fork()):
            try:
                os.setsid()  # there it does not hear Ctrl-C: the parent decides what follows
                function()
            finally:
                os._exit(1)  # never return into the parent's code, nor run its exit handlers
        return pid
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
