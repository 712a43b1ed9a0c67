"""The one way to limit time: whatever searches or waits is handed a `Deadline`."""

import math
import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from exact.errors import InputError, UndecidedError
from exact.rational import readable

_SECONDS_BETWEEN_HEARTBEATS = 0.5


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
    calls it twice a second.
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
            self._next_heartbeat = time.monotonic() + _SECONDS_BETWEEN_HEARTBEATS
