"""Progress on standard error: a bar on a terminal, and a line now and then in a log."""

import sys
import threading
import time
from typing import Any

from checks.campaign.journal import Journal
from exact.errors import INTERNAL_ERROR, TRACEBACK_ADVICE

_SECONDS_BETWEEN_LINES = 30


class ProgressDisplay:
    def __init__(self, journal: Journal, count: int, *, shown: bool) -> None:
        self._journal, self._count, self._shown = journal, count, shown
        self._last_line = time.monotonic()
        self._bar: Any = None
        self._warned = False
        if journal.saved:
            self._say(f"resuming: {self._tally()} are already in {journal.path}")
        if shown and sys.stderr.isatty():
            self._bar = _bar(journal.saved, count)

    def update(self) -> None:
        if self._bar is not None:
            self._bar.update(self._journal.saved - self._bar.n)
        elif time.monotonic() - self._last_line >= _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            self._say(f"{self._tally()} done")

    def warn_if_internal(self, failure: str | None) -> None:
        """Name the first fault of our own, which a report might lose among many time-outs."""
        if failure and failure.startswith(INTERNAL_ERROR) and not self._warned:
            self._warned = True
            print(f"warning: {failure}; {TRACEBACK_ADVICE}", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _tally(self) -> str:
        return f"{self._journal.saved:,} of {self._count:,} games"

    def _say(self, line: str) -> None:
        if self._shown:
            print(line, file=sys.stderr, flush=True)


def _bar(done: int, count: int) -> Any:
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # no thread, since workers are forked while the bar is up

    Bar.set_lock(threading.RLock())  # the default one is shared with children, which get killed
    return Bar(total=count, initial=done, unit=" games", leave=False, miniters=0, smoothing=0)
