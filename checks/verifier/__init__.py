"""Re-checks certificates with the standard library alone. It shares no code with `exact`.

`verification` is the way in. It reads a file (`files`), and hands it to the checker for its
format. Each checker is a module whose `check(document)` raises `Rejected`, or returns what it
proved and what it took on trust. They all read fields with `reading`, and games with `game`.

`batch` checks many files for the command line. It finds them with `folders`, and limits the time
for each with `deadline`. `python -m checks.verifier` needs nothing to be installed.
"""

from checks.verifier.verification import Verification, verify

__all__ = ["Verification", "verify"]
