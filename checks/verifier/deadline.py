"""A limit on processor time. Small numbers can have a huge sum, so no limit on size is enough."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

MAX_SECONDS = 600.0


class OutOfTime(Exception):
    """Not a `TooLarge`, which a checker may answer by taking something on trust."""


def has_timer() -> bool:
    """Windows has none."""
    return hasattr(signal, "setitimer")


@contextmanager
def deadline(seconds: float | None) -> Iterator[None]:
    """It needs a Unix timer and the main thread; without them there is no limit."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if seconds is None or not on_main_thread or not has_timer():
        yield
        return

    def expire(number: int, frame: object) -> None:
        raise OutOfTime(f"checking took more than {seconds:g} s; raise --time-limit")

    previous = signal.signal(signal.SIGVTALRM, expire)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, min(seconds, 1e8))
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
