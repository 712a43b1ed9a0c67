"""The one way to limit time: whatever searches or waits is handed a `Deadline`."""

import math
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from types import FrameType
from typing import Any

from exact.errors import InputError, UndecidedError
from exact.rational import readable

_SECONDS_BETWEEN_HEARTBEATS = 0.5
_WORK_PER_HEARTBEAT = 10  # where a heartbeat is slow, this keeps it to a tenth of the time
_SECONDS_OF_GRACE = 0.4
_SHARE_OF_GRACE = 0.05
_SECONDS_TO_WAIT_FOR_AN_IMPORT = 0.02


class _Alarm(BaseException):
    """It can strike between any two steps, so no `except` that would use their state may see it."""


class OutOfTimeError(UndecidedError):
    """A `Deadline` has passed. A solver that has bounds to give raises `TimeLimitError` instead."""


class TimeLimitError(OutOfTimeError):
    """The time limit of `solve` was reached. It is an `UndecidedError`.

    Parameters
    ----------
    lower, upper : Fraction
        Proved bounds on the optimal value, kept as attributes of the same names.
    best : Commitment, optional
        The best strategy found, which earns `lower`. Games in normal form, with types or with
        whole schedules have one; it is None for the others.

    Examples
    --------
    >>> from fractions import Fraction
    >>> print(TimeLimitError(Fraction(1, 3), Fraction(1, 2)))
    the time limit was reached; the value is proved to lie between 1/3 and 1/2
    """

    def __init__(self, lower: Fraction, upper: Fraction, best: Any = None) -> None:
        super().__init__(lower, upper)
        self.best = best
        self.lower = lower
        self.upper = upper

    def __str__(self) -> str:
        return (
            "the time limit was reached; the value is proved to lie between "
            f"{readable(self.lower, 9)} and {readable(self.upper, 9)}"
        )

    def __repr__(self) -> str:
        return f"TimeLimitError(lower={readable(self.lower)!r}, upper={readable(self.upper)!r})"


class Deadline:
    """The moment that lies `seconds` from now. With None, it never comes.

    Long loops call `check`. That is also how they show progress: if `heartbeat` is set, `check`
    calls it up to twice a second.
    """

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
            raise InputError(f"the time limit must be seconds above 0, found {seconds!r}")
        self.seconds = math.inf if seconds is None else seconds
        self.heartbeat: Callable[[], None] | None = None
        now = time.monotonic()
        self._moment = now + self.seconds
        self._next_heartbeat = now + _SECONDS_BETWEEN_HEARTBEATS

    @property
    def remaining(self) -> float:
        """Seconds left: 0 once it has passed, and infinite if there is no limit."""
        return max(0.0, self._moment - time.monotonic())

    @property
    def passed(self) -> bool:
        return time.monotonic() >= self._moment

    def extend(self, seconds: float) -> None:
        self._moment += seconds

    def check(self) -> None:
        """Raise `OutOfTimeError` if the moment has passed."""
        now = time.monotonic()
        if now >= self._moment:
            raise OutOfTimeError("the time limit was reached")
        if self.heartbeat and now >= self._next_heartbeat:
            self.heartbeat()
            after = time.monotonic()
            pause = max(_SECONDS_BETWEEN_HEARTBEATS, (after - now) * _WORK_PER_HEARTBEAT)
            self._next_heartbeat = after + pause

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """Raise `OutOfTimeError` even if the block never calls `check`.

        The block first gets a short grace, in which to stop by itself. This takes the Unix alarm
        signal, so it does nothing on Windows, outside the main thread, or if the caller uses that
        signal. A call into a C library is not cut short.
        """
        grace = max(_SECONDS_OF_GRACE, self.seconds * _SHARE_OF_GRACE)
        armed = self.seconds < math.inf and _alarm_is_free()
        try:
            try:
                if armed:
                    signal.signal(signal.SIGALRM, _ring)
                    signal.setitimer(signal.ITIMER_REAL, min(self.remaining + grace, 1e8))
                yield
            finally:
                if armed:
                    signal.setitimer(signal.ITIMER_REAL, 0)
        except _Alarm:
            raise OutOfTimeError("the time limit was reached") from None
        finally:
            if armed:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)


def _alarm_is_free() -> bool:
    return (
        hasattr(signal, "setitimer")
        and threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGALRM) == signal.SIG_DFL
        and not signal.getitimer(signal.ITIMER_REAL)[0]
    )


def _ring(number: int, frame: FrameType | None) -> None:
    callers = (caller.f_code.co_filename for caller, _ in traceback.walk_stack(frame))
    if not any(name.startswith("<frozen importlib") for name in callers):
        raise _Alarm
    # An import that is cut short, as of NumPy, cannot be repeated in this process.
    signal.setitimer(signal.ITIMER_REAL, _SECONDS_TO_WAIT_FOR_AN_IMPORT)
