"""Standard output and error that never raise, so that a verdict always gives its exit code."""

import io
import os
import sys
from typing import Any, TextIO

_MOST_BYTES_KEPT = 2**16


class SafeOutput(io.RawIOBase):
    """Passes bytes on to a stream until that fails. Then it keeps the `error` and what was `lost`.

    Of a long lost text it keeps the start and the end, where a verdict stands.
    """

    def __init__(self, original: TextIO) -> None:
        self._original = original
        self.error: OSError | None = None
        self.lost = bytearray()

    def write(self, data: Any) -> int:
        if self.error is None:
            try:
                self._original.buffer.write(data)
                self._original.buffer.flush()
            except OSError as error:
                self.error = error
                # Python flushes the original once more on exit, which must not fail again.
                with open(os.devnull, "wb") as sink:  # noqa: PTH123
                    os.dup2(sink.fileno(), self.fileno())
        if self.error is not None:
            self.lost += data
            if len(self.lost) > _MOST_BYTES_KEPT:
                self.lost[_MOST_BYTES_KEPT // 2 : -_MOST_BYTES_KEPT // 2] = b"\n[...]\n"
        return len(data)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._original.fileno()

    def isatty(self) -> bool:
        return self._original.isatty()


def make_safe(name: str) -> SafeOutput:
    """Replace `sys.stdout` or `sys.stderr` with one that writes through a `SafeOutput`."""
    # Python has no stream for a descriptor that was closed when it started.
    original = getattr(sys, name) or open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
    output = SafeOutput(original)
    # A terminal that cannot show γ must not stop the run.
    text = io.TextIOWrapper(
        io.BufferedWriter(output), original.encoding, "backslashreplace", line_buffering=True
    )
    setattr(sys, name, text)
    return output
