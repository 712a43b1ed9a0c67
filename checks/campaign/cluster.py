"""Tasks on a Dask cluster.

Dask cannot stop a running task. So each of its threads only minds a `LocalPool` of one worker,
which gives a cluster the time limits, retries and messages of a local run.
"""

import contextlib
import pickle
import queue
import secrets
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from typing import Any

from checks.campaign.journal import source_digest
from checks.campaign.pool import LocalPool
from checks.campaign.tasks import Outcome, Work
from checks.processes.worker import pickled
from exact.errors import InputError, UndecidedError

_SECONDS_BETWEEN_COUNTS = 2
_MOST_SECONDS_WITHOUT_WORKERS = 600


@dataclass(frozen=True)
class _Order:
    """What every task of a run needs. It is sent to the cluster once."""

    run: str
    source: str
    work: bytes
    time_limit: float | None


class ClusterPool:
    def __init__(self, work: Work, *, scheduler: str, time_limit: float | None) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('--scheduler needs Dask: install the "dask" extra') from None
        self._run = f"exact-ssg-{secrets.token_hex(8)}"
        order = _Order(self._run, source_digest(), pickled(work), time_limit)
        self._scheduler = scheduler
        connect: Any = distributed.Client
        try:
            self._client = connect(scheduler, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
        self._order = self._client.submit(_Order, *vars(order).values(), key=self._run)
        self._running: dict[Any, int] = {}
        self._ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._staffed = self._counted = time.monotonic()
        self._threads = sum(self._client.nthreads().values())

    def has_room(self) -> bool:
        # Spare tasks hide the round trip. The scheduler gives them to whoever is free.
        return len(self._running) < 2 * max(1, self._threads)

    def submit(self, index: int) -> None:
        with self._explaining_errors():
            # Left to itself Dask may take the newest task first, and starve the oldest.
            future = self._client.submit(
                _perform, self._order, index, key=(self._run, index), priority=-index
            )
        self._running[future] = index
        future.add_done_callback(self._ended.put)

    def collect(self, patience: float) -> list[Outcome]:
        from distributed import KilledWorker

        with self._explaining_errors():
            self._count_threads()
            try:
                future = self._ended.get(timeout=patience)
            except queue.Empty:
                return []
            index = self._running.pop(future)
            try:
                return [future.result()]
            except KilledWorker:
                return [Outcome(index, [], "every Dask worker that took the task died")]
            finally:
                future.release()

    def _count_threads(self) -> None:
        """Workers may join and leave during a run."""
        now = time.monotonic()
        if now - self._counted < _SECONDS_BETWEEN_COUNTS:
            return
        self._counted, self._threads = now, sum(self._client.nthreads().values())
        if self._threads:
            self._staffed = now
        elif now - self._staffed > _MOST_SECONDS_WITHOUT_WORKERS:
            raise UndecidedError(
                f"the cluster at {self._scheduler} had no workers for "
                f"{_MOST_SECONDS_WITHOUT_WORKERS} s"
            )

    @contextlib.contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except (InputError, UndecidedError):
            raise
        except (Exception, CancelledError) as error:
            raise UndecidedError(f"the cluster at {self._scheduler} failed: {error}") from None

    def close(self) -> None:
        with contextlib.suppress(Exception):  # the cluster may be gone
            if self._client.status == "running":
                self._client.cancel(list(self._running))
                self._client.run(_dismiss, self._run, on_error="ignore")
        with contextlib.suppress(Exception):
            self._client.close()


@dataclass
class _Crew:
    """The pools that one Dask worker keeps for one run."""

    idle: list[LocalPool] = field(default_factory=list)
    dismissed: bool = False

    def close_idle(self) -> None:
        while self.idle:
            self.idle.pop().close()


_crews: dict[str, _Crew] = {}
_crews_lock = threading.Lock()


def _perform(order: _Order, index: int) -> Outcome:
    if order.source != source_digest():
        raise InputError("a Dask worker has another version of exact-ssg; install this one there")
    with _crews_lock:
        if order.run not in _crews:
            for other in _crews.values():  # a run that was killed never dismissed its crew
                other.close_idle()
        crew = _crews.setdefault(order.run, _Crew())
        pool = crew.idle.pop() if crew.idle else None
    # A Dask worker is full of threads and sockets, so it is not forked.
    pool = pool or LocalPool(
        pickle.loads(order.work), jobs=1, time_limit=order.time_limit, fresh=True
    )
    try:
        pool.submit(index)
        while not crew.dismissed:
            for outcome in pool.collect(0.2):
                return outcome
        return Outcome(index, [], "the run was stopped")
    finally:
        with _crews_lock:
            if crew.dismissed or not pool.has_room():
                pool.close()
            else:
                crew.idle.append(pool)


def _dismiss(run: str) -> None:
    with _crews_lock:
        crew = _crews.setdefault(run, _Crew())
        crew.dismissed = True
        crew.close_idle()
