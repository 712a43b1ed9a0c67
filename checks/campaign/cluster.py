"""Tasks on a Dask cluster.

Dask cannot stop a running task. So each of its threads only drives a `LocalPool` of one worker,
which gives a cluster the time limits, retries and messages of a local run.
"""

import contextlib
import os
import pickle
import queue
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from typing import Any

from checks.campaign.journal import source_digest
from checks.campaign.pool import LocalPool
from checks.campaign.tasks import EncodedResult, Work
from checks.processes.worker import pickled
from exact.errors import InputError, UndecidedError

_SECONDS_BETWEEN_COUNTS = 2
_MOST_SECONDS_WITHOUT_WORKERS = 600


@dataclass(frozen=True)
class _SharedWork:
    """What every task of a run needs. It is sent to the cluster once."""

    run: str
    source: str
    work: bytes
    time_limit: float | None


class ClusterPool:
    """It has the methods of a `LocalPool`."""

    def __init__(self, work: Work, *, scheduler: str, time_limit: float | None) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('--scheduler needs Dask: install the "dask" extra') from None
        self._run = f"exact-ssg-{os.urandom(8).hex()}"
        shared = _SharedWork(self._run, source_digest(), pickled(work), time_limit)
        self._scheduler = scheduler
        connect: Any = distributed.Client
        try:
            self._client = connect(scheduler, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
        self._shared = self._client.submit(_SharedWork, *vars(shared).values(), key=self._run)
        self._running: dict[Any, int] = {}
        self._ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._had_workers = self._counted = time.monotonic()
        self._threads = sum(self._client.nthreads().values())

    def has_room(self) -> bool:
        # Spare tasks hide the round trip. The scheduler gives them to whoever is free.
        return len(self._running) < 2 * max(1, self._threads)

    def submit(self, index: int) -> None:
        with self._explaining_errors():
            # Left to itself Dask may take the newest task first, and starve the oldest.
            future = self._client.submit(
                _perform, self._shared, index, key=(self._run, index), priority=-index
            )
        self._running[future] = index
        future.add_done_callback(self._ended.put)

    def collect(self, patience: float) -> list[EncodedResult]:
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
                return [EncodedResult(index, [], "every Dask worker that took the task died")]
            finally:
                future.release()

    def _count_threads(self) -> None:
        """Workers may join and leave during a run."""
        now = time.monotonic()
        if now - self._counted < _SECONDS_BETWEEN_COUNTS:
            return
        self._counted, self._threads = now, sum(self._client.nthreads().values())
        if self._threads:
            self._had_workers = now
        elif now - self._had_workers > _MOST_SECONDS_WITHOUT_WORKERS:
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
                self._client.run(_stop, self._run, on_error="ignore")
        with contextlib.suppress(Exception):
            self._client.close()


@dataclass
class _RunPools:
    """The pools that one Dask worker keeps for one run."""

    idle: list[LocalPool] = field(default_factory=list)
    stopped: bool = False

    def close_idle(self) -> None:
        while self.idle:
            self.idle.pop().close()


_runs: dict[str, _RunPools] = {}
_runs_lock = threading.Lock()


def _perform(shared: _SharedWork, index: int) -> EncodedResult:
    if shared.source != source_digest():
        raise InputError("a Dask worker has another version of exact-ssg; install this one there")
    with _runs_lock:
        if shared.run not in _runs:
            for other in _runs.values():  # a run that was killed never closed its pools
                other.close_idle()
        pools = _runs.setdefault(shared.run, _RunPools())
        pool = pools.idle.pop() if pools.idle else None
    pool = pool or LocalPool(pickle.loads(shared.work), jobs=1, time_limit=shared.time_limit)
    try:
        pool.submit(index)
        while not pools.stopped:
            for result in pool.collect(0.2):
                return result
        return EncodedResult(index, [], "the run was stopped")
    finally:
        with _runs_lock:
            if pools.stopped or not pool.has_room():
                pool.close()
            else:
                pools.idle.append(pool)


def _stop(run: str) -> None:
    with _runs_lock:
        pools = _runs.setdefault(run, _RunPools())
        pools.stopped = True
        pools.close_idle()
