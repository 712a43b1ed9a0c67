"""What topics share: measuring a call in a process of its own, and printing tables."""

import importlib
import multiprocessing
import re
import resource
import signal
import statistics
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from tabulate import tabulate

_SECONDS_OF_REPEATS = 1.5
_MOST_REPEATS = 9


@dataclass(frozen=True)
class Measurement:
    """Processor time and the process's peak memory. Past the limit, `seconds` is a lower bound."""

    result: Any
    seconds: float
    megabytes: float
    finished: bool = True

    @property
    def time_text(self) -> str:
        return f"{self.seconds:.3g}" if self.finished else f"> {self.seconds:.0f}"

    @property
    def memory_text(self) -> str:
        return f"{self.megabytes:.0f}" if self.finished else ""

    def ratio_text(self, ours: "Measurement") -> str:
        ratio = self.seconds / ours.seconds
        return ("" if self.finished else "> ") + (f"{ratio:,.0f}" if ratio > 20 else f"{ratio:.2g}")


def measure(
    function: Callable[..., Any], *args: object, limit: int, imports: Sequence[str] = ()
) -> Measurement:
    """Time `function(*args)` and what it starts; a short call gives the median of several.

    Loading `imports` and `args` is not timed.
    """
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run, args=(sender, function, args, limit, imports))
    child.start()
    sender.close()
    try:
        measurement: Measurement = receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode != -signal.SIGPROF:
            raise RuntimeError(f"{function.__name__} failed") from None
        return Measurement(None, limit, 0, finished=False)
    child.join()
    return measurement


def processor_seconds() -> float:
    """Of this process and its finished children."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def print_table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = [[f"{cell:.1f}" if isinstance(cell, float) else cell for cell in row] for row in rows]
    table = tabulate(cells, headers, "github", disable_numparse=True)
    print(f"### {title}\n\n{table}\n", flush=True)


def _run(
    sender: Connection,
    function: Callable[..., Any],
    args: tuple[object, ...],
    limit: int,
    imports: Sequence[str],
) -> None:
    for module in imports:
        importlib.import_module(module)
    signal.setitimer(signal.ITIMER_PROF, limit)  # ends the process, even inside a C library
    times: list[float] = []
    while sum(times) < _SECONDS_OF_REPEATS and len(times) < _MOST_REPEATS:
        started = processor_seconds()
        result = function(*args)
        times.append(processor_seconds() - started)
    signal.setitimer(signal.ITIMER_PROF, 0)
    sender.send(Measurement(result, statistics.median(times), _peak_megabytes()))


def _peak_megabytes() -> float:
    """On Linux `ru_maxrss` starts from the parent's peak, so the kernel's own figure is read."""
    status = Path("/proc/self/status")
    if status.exists() and (peak := re.search(r"VmHWM:\s*(\d+) kB", status.read_text())):
        return int(peak[1]) / 1024
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20
