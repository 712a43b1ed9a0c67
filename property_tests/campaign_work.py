"""Tasks that misbehave on purpose. Workers on a cluster import them from here."""

import os
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import psutil

from exact import InputError, UndecidedError


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@dataclass(frozen=True)
class Script:
    """Task i yields a record, does `faults[i]`, and yields another. Each start is logged."""

    folder: Path
    faults: dict = field(default_factory=dict)

    def __call__(self, index):
        with (self.folder / "starts").open("a") as log:
            log.write(f"{index} {os.getpid()}\n")
        yield {"index": index}
        if index in self.faults:
            getattr(self, self.faults[index])(index)
        yield {"square": index * index}

    def _logged(self, name):
        path = self.folder / name
        lines = path.read_text().splitlines() if path.exists() else []
        return [tuple(map(int, line.split())) for line in lines]

    def starts(self):
        return sorted(index for index, _ in self._logged("starts"))

    def workers(self):
        return {pid for _, pid in self._logged("starts")}

    def offspring(self):
        return [pid for (pid,) in self._logged("offspring")]

    def hang(self, index):
        time.sleep(600)

    def hang_deaf(self, index):
        """Like cddlib: in C, holding the interpreter's lock, and here with signals blocked too."""
        import ctypes

        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        ctypes.PyDLL(None).sleep(600)

    def hang_with_offspring(self, index):
        """One child stays in the process group, one leaves it, and one is orphaned at once."""
        line = f"echo $$ >> {self.folder / 'offspring'}; exec sleep 600"
        subprocess.Popen(["sh", "-c", line])
        if sys.platform == "linux":
            subprocess.Popen(["sh", "-c", line], start_new_session=True)
            subprocess.run(["sh", "-c", 'sh -c "$0" &', line], start_new_session=True)
        self.hang_deaf(index)

    def die(self, index):
        os.kill(os.getpid(), signal.SIGKILL)

    def die_once(self, index):
        if self.starts().count(index) == 1:
            self.die(index)

    def kill_supervisor_once(self, index):
        if self.starts().count(index) == 1:
            os.kill(os.getppid(), signal.SIGKILL)
            self.hang(index)

    def leave(self, index):
        os._exit(7)

    def call_exit(self, index):
        sys.exit(4)

    def raise_bug(self, index):
        raise KeyError("planted")

    def raise_undecided(self, index):
        raise UndecidedError("too many vertices")

    def raise_input(self, index):
        raise InputError("no such solver")

    def chatter(self, index):
        print("from Python")
        os.write(1, b"from C\n")

    def outlast_ten(self, index):
        wait_until(lambda: len(self.starts()) > 10)

    def await_release(self, index):
        wait_until((self.folder / "release").exists)


def whole(index):
    return [{"index": index}, {"square": index * index}]
