"""Long-lived workers on this machine."""

import json
import os
import traceback
from collections import Counter
from collections.abc import Iterator
from functools import partial

from checks.campaign.tasks import EncodedResult, Work
from checks.processes.child import listen
from checks.processes.worker import Attempt, Worker, time_out_text
from exact.errors import InputError, UndecidedError, internal_error_text

# A worker can be killed through no fault of its task.
MOST_ATTEMPTS = 3


class LocalPool:
    """Starts workers as they are needed. Each holds one task, so none waits behind a slow one."""

    def __init__(self, work: Work, *, jobs: int, time_limit: float | None) -> None:
        self._task = partial(_encoded, work)
        self._jobs, self._time_limit = jobs, time_limit
        self._idle: list[Worker] = []
        self._busy: list[Worker] = []
        self._deaths: Counter[int] = Counter()

    def has_room(self) -> bool:
        return len(self._busy) < self._jobs

    def submit(self, index: int) -> None:
        worker = self._idle.pop() if self._idle else Worker(self._task)
        self._busy.append(worker)
        worker.begin(index, self._time_limit)

    def collect(self, patience: float) -> list[EncodedResult]:
        """The tasks that have ended. Waits at most `patience` seconds, and may find none."""
        listen([worker.child for worker in self._busy], patience)
        for worker in self._busy:
            worker.update()
        ended = []
        for worker in [worker for worker in self._busy if worker.attempt.over]:
            self._busy.remove(worker)
            if worker.child.status is None:
                self._idle.append(worker)
            else:
                worker.close()
            attempt = worker.attempt
            self._deaths[attempt.index] += 1
            if attempt.death and self._deaths[attempt.index] < MOST_ATTEMPTS:
                self.submit(attempt.index)
            else:
                del self._deaths[attempt.index]
                failure = self._failure(attempt)
                ended.append(
                    EncodedResult(attempt.index, attempt.values, failure, attempt.timed_out)
                )
        return ended

    def _failure(self, attempt: Attempt) -> str | None:
        error = attempt.error
        if attempt.timed_out:
            return time_out_text(self._time_limit)
        if attempt.death:
            return f"{attempt.death} ({MOST_ATTEMPTS} attempts)"
        if error is None:
            return None
        if isinstance(error, InputError):
            raise error
        if isinstance(error, UndecidedError):
            return str(error) or "undecided"
        if os.environ.get("EXACT_SSG_TRACEBACK"):
            traceback.print_exception(error)
        return internal_error_text(error)

    def close(self) -> None:
        for workers in (self._busy, self._idle):
            while workers:
                workers.pop().close()


def _encoded(work: Work, index: int) -> Iterator[str]:
    for record in work(index):
        yield json.dumps(record, separators=(",", ":"))
