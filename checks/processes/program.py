"""A subject's process: it may hang, flood its output, ignore its input or leave children behind."""

import contextlib
import math
import os
import selectors
import signal
import subprocess
import time
from collections.abc import Callable, Sequence

from checks.audit.faults import NoAnswer, clipped
from exact import limits

_KEPT_OUTPUT = 4_000
# A child that it left running may hold its pipes open, so their closing cannot be waited for.
_SECONDS_BETWEEN_POLLS = 0.05


class Process:
    """`reply` collects standard output or, with `private_reply`, a pipe named as last argument.

    Of `printed` (standard output, when it is not the reply) and `errors`, only the end is kept.
    """

    def __init__(self, arguments: Sequence[str], *, private_reply: bool = False) -> None:
        self.reply, self.printed, self.errors = bytearray(), bytearray(), bytearray()
        self._unsent = bytearray()
        self._selector = selectors.PollSelector()
        self._files = contextlib.ExitStack()
        passed = []
        if private_reply:
            ours, theirs = os.pipe()
            self._files.callback(os.close, ours)
            self._listen(ours, self.reply)
            passed = [theirs]
        pipe = subprocess.PIPE
        try:
            self._popen = self._files.enter_context(
                subprocess.Popen(
                    [*arguments, *map(str, passed)],
                    bufsize=0,
                    stdin=pipe,
                    stdout=pipe,
                    stderr=pipe,
                    pass_fds=passed,
                    start_new_session=True,
                )
            )
        finally:
            for descriptor in passed:
                os.close(descriptor)
        assert self._popen.stdin and self._popen.stdout and self._popen.stderr
        self._input = self._popen.stdin
        os.set_blocking(self._input.fileno(), False)
        self._listen(self._popen.stdout.fileno(), self.printed if private_reply else self.reply)
        self._listen(self._popen.stderr.fileno(), self.errors)
        self._last_input = False
        self.start_clock(None)

    def _listen(self, descriptor: int, buffer: bytearray) -> None:
        self._selector.register(descriptor, selectors.EVENT_READ, buffer)

    def start_clock(self, seconds: float | None) -> None:
        self._seconds = math.inf if seconds is None else seconds
        self._deadline = time.monotonic() + self._seconds

    def send(self, data: bytes, *, last: bool = False) -> None:
        if not self._unsent:
            self._selector.register(self._input, selectors.EVENT_WRITE)
        self._unsent += data
        self._last_input = last

    def read_line(self) -> bytes:
        """The next line of the reply. The process must stay alive."""
        if not self._wait(lambda: b"\n" in self.reply):
            raise self.death()
        line, _, self.reply[:] = self.reply.partition(b"\n")
        return bytes(line)

    def finish(self) -> int:
        """Wait for the process to exit, and return its status."""
        self._wait(lambda: False)
        return self._popen.returncode

    def _wait(self, done: Callable[[], bool]) -> bool:
        """False if the process ends first."""
        while not done():
            ended = self._popen.poll() is not None
            if not self._selector.get_map():
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self._popen.wait(_SECONDS_BETWEEN_POLLS)
            elif ended:
                self._kill()  # its children may still be writing
            busy = self._exchange(0 if ended else _SECONDS_BETWEEN_POLLS)
            if ended and not busy:
                return False
            if time.monotonic() > self._deadline and not done():
                message = f"no answer within {self._seconds:g} s"
                raise NoAnswer("timeout", message, output=self.error_text())
        return True

    def _exchange(self, patience: float) -> bool:
        ready = self._selector.select(patience) if self._selector.get_map() else []
        for key, _ in ready:
            if key.data is None:
                self._write()
            elif data := os.read(key.fd, 1 << 20):
                key.data.extend(data)
            else:
                self._selector.unregister(key.fd)
        del self.printed[:-_KEPT_OUTPUT], self.errors[:-_KEPT_OUTPUT]
        if len(self.reply) > limits.MAX_FILE_BYTES:
            message = f"the answer is longer than {limits.MAX_FILE_BYTES >> 20} MiB"
            raise NoAnswer("malformed", message, "too long")
        return bool(ready)

    def _write(self) -> None:
        try:
            del self._unsent[: os.write(self._input.fileno(), self._unsent)]
        except BrokenPipeError:
            self._unsent.clear()
        if not self._unsent:
            self._selector.unregister(self._input)
            if self._last_input:
                self._input.close()

    def error_text(self) -> str:
        return self.errors.decode(errors="replace").strip()

    def death(self) -> NoAnswer:
        status = self._popen.returncode
        how = f"exit status {status}"
        # A shell reports a signal as 128 plus its number.
        with contextlib.suppress(ValueError):
            how = f"signal {signal.Signals(-status if status < 0 else status - 128).name}"
        last_words = clipped(self.error_text().rpartition("\n")[2])
        message = f"it ended with {how}" + (f": {last_words}" if last_words else "")
        return NoAnswer("crash", message, how, self.error_text())

    def _kill(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._popen.pid, signal.SIGKILL)

    def close(self) -> None:
        self._kill()
        self._files.close()
