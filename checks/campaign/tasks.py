"""How a campaign is run, and what one task gives."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from exact.deadline import Deadline
from exact.errors import InputError
from exact.formats.documents import Document

Work = Callable[[int], Iterable[Document]]


@dataclass(frozen=True)
class Settings:
    """None of these changes the result of a task that finishes.

    `time_limit` is in seconds a task. `scheduler` is the address of a Dask scheduler, whose
    workers replace the `jobs` local ones. `journal` is a folder, which any number of runs may
    share. `progress` writes to standard error.
    """

    jobs: int = 1
    time_limit: float | None = None
    scheduler: str | None = None
    journal: Path | None = None
    progress: bool = False

    def __post_init__(self) -> None:
        if self.jobs < 1:
            raise InputError(f"jobs must be at least 1, not {self.jobs}")
        Deadline(self.time_limit)  # refuses a limit that is not above 0


@dataclass(frozen=True)
class TaskResult:
    """If the task did not finish, `failure` says why and `records` holds what it had yielded."""

    index: int
    records: list[Document]
    failure: str | None = None
    timed_out: bool = False


@dataclass(frozen=True)
class EncodedResult:
    """A `TaskResult` on its way to the journal. The worker has already encoded the records."""

    index: int
    records: list[str]
    failure: str | None = None
    timed_out: bool = False


def usable_cores() -> int:
    """The cores this process may use, within its affinity mask and its container's quota."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    try:
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
    except (OSError, ValueError):  # no such file, or the quota is "max"
        return cores
    return min(cores, -(-quota // period))
