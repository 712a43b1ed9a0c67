"""Time limits and progress. Both speak in proved bounds on the defender's value."""

import math
import time
from collections.abc import Callable
from fractions import Fraction

from flint import fmpq

from exact.deadline import TimeLimitError
from exact.errors import InputError
from exact.rational import from_fmpq

Progress = Callable[[Fraction, Fraction], None]
Bounds = tuple[fmpq, fmpq]

_SECONDS_BETWEEN_REPORTS = 0.5


class Clock:
    """Long loops ask whether it is `due`, and then `report` how far along their ray they are."""

    def __init__(self, seconds: float | None = None, progress: Progress | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
            raise InputError(f"the time limit must be seconds above 0, found {seconds!r}")
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds
        self._progress = progress
        self._watched = seconds is not None or progress is not None
        self.to_values: Callable[[fmpq, fmpq], Bounds] = lambda low, high: (low, high)
        self._wind()

    def due(self) -> bool:
        return self._watched and time.monotonic() >= self._next_report

    def report(self, low: fmpq, high: fmpq) -> None:
        """The ray's reach is proved to lie in [low, high]."""
        lower, upper = map(from_fmpq, self.to_values(low, high))
        if time.monotonic() >= self._deadline:
            raise TimeLimitError(lower, upper)
        if self._progress:
            self._progress(lower, upper)
        self._wind()

    def _wind(self) -> None:
        self._next_report = min(self._deadline, time.monotonic() + _SECONDS_BETWEEN_REPORTS)
