"""Starts the installed command, even if PYTHONPATH holds a user's `checks.py` or `exact.py`.

The wheel carries a copy of this file under a name that no user's module has.
"""

import gc
import importlib
import sys
from pathlib import Path


def main() -> None:
    gc.disable()  # importing makes many objects and little garbage
    path = sys.path.copy()
    sys.path.sort(key=lambda folder: not Path(folder, "checks/cli/group.py").is_file())
    for package in ("checks", "exact"):
        importlib.import_module(package)
    sys.path[:] = path
    command = importlib.import_module("checks.cli")
    gc.freeze()
    gc.enable()
    command.main()
