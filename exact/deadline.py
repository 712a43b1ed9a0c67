"""The one way to limit time: whatever searches or waits is handed a `Deadline`."""

import math
import time

from exact.errors import InputError


class Deadline:
    """The moment that lies `seconds` from now. With None, it never comes."""

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
            raise InputError(f"the time limit must be seconds above 0, found {seconds!r}")
        self.seconds = math.inf if seconds is None else seconds
        self._moment = time.monotonic() + self.seconds

    @property
    def remaining(self) -> float:
        """Seconds left: 0 once it has passed, and infinite if there is no limit."""
        return max(0.0, self._moment - time.monotonic())

    @property
    def passed(self) -> bool:
        return time.monotonic() >= self._moment

    def extend(self, seconds: float) -> None:
        self._moment += seconds
