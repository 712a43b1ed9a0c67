"""Standard output and error that never raise, so that a verdict always gives its exit code."""

import io
import os
import sys
from typing import Any, TextIO


class SafeOutput(io.RawIOBase):
    """Passes bytes on to a stream. Once that fails, they go to the `fallback` instead.

    `error` is the failure. A closed pipe is none: its reader, such as `head`, has had enough.
    """

    def __init__(self, original: TextIO, fallback: "SafeOutput | None") -> None:
        self._original, self._fallback = original, fallback
        self.error: OSError | None = None

    def write(self, data: Any) -> int:
        try:
            self._original.buffer.write(data)
            self._original.buffer.flush()
        except OSError as error:
            self.error = None if isinstance(error, BrokenPipeError) else error
            # Later writes, and Python's own flush on exit, must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
        if self.error and self._fallback and b"\0" not in bytes(data):  # text, not a workbook
            self._fallback.write(data)
        return len(data)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._original.fileno()

    def isatty(self) -> bool:
        return self._original.isatty()


def make_safe(name: str, fallback: SafeOutput | None = None) -> SafeOutput:
    """Replace `sys.stdout` or `sys.stderr` with one that writes through a `SafeOutput`."""
    # Python has no stream for a descriptor that was closed when it started.
    original = getattr(sys, name) or open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
    output = SafeOutput(original, fallback)
    # A terminal that cannot show γ must not stop the run.
    text = io.TextIOWrapper(
        io.BufferedWriter(output), original.encoding, "backslashreplace", line_buffering=True
    )
    setattr(sys, name, text)
    return output
