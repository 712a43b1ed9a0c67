"""Checking files and folders, and saying what came of it. Both commands share this."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from checks.verifier import Verification, verify
from checks.verifier.deadline import OutOfTime, deadline
from checks.verifier.files import read_json
from checks.verifier.reading import Unreadable

# What exact-ssg writes besides certificates. Only these are passed over in a folder, so that
# a certificate with a damaged `format` is not.
_OTHER_OUTPUT = (
    *("audit", "certify", "game", "inconsistent", "journal", "learned", "query", "region"),
    *("solution", "undecided", "verify"),
)

_CERTIFICATE_START = re.compile(rb'\W*format"\s*:\s*"exact-ssg/([\w-]*certificate|transcript)/')

_EXIT_CODES = {"rejected": 1, "unreadable": 2, "undecided": 3}  # the gravest first


class Outcome(NamedTuple):
    """`result` is None for a file in a folder that is not meant to be a certificate."""

    file: str
    result: Verification | None


def verify_all(
    paths: Iterable[str], game: dict[str, Any] | None, seconds: float | None
) -> Iterator[Outcome]:
    """Each file, and each certificate under each folder. A folder without one fails."""
    for path in paths:
        if path == "-" or not os.path.isdir(path):  # noqa: PTH112 (Path's raises on long names)
            yield Outcome(path, _verify_file(path, game, seconds, in_folder=False))
            continue
        checked = False
        for file in _files_under(path):
            wanted = _may_be_certificate(file)
            result = _verify_file(file, game, seconds, in_folder=True) if wanted else None
            checked |= result is not None
            yield Outcome(file, result)
        if not checked:
            yield Outcome(path, Verification("unreadable", "the folder holds no certificate"))


def exit_code(outcomes: Iterable[Outcome]) -> int:
    statuses = {result.status for _, result in outcomes if result is not None} or {"unreadable"}
    return next((code for status, code in _EXIT_CODES.items() if status in statuses), 0)


def report_document(outcomes: list[Outcome]) -> dict[str, Any]:
    return {
        "format": "exact-ssg/verify/1",
        "valid": exit_code(outcomes) == 0,
        "certificates": [
            {
                "file": file,
                "status": result.status,
                "reason": result.reason or None,
                "proved": list(result.proved),
                "trusted": list(result.trusted),
            }
            for file, result in outcomes
            if result is not None
        ],
        "skipped": [file for file, result in outcomes if result is None],
    }


def print_report(outcomes: Iterable[Outcome], *, quiet: bool = False) -> list[Outcome]:
    """Print each outcome as it arrives, then the totals. `quiet` leaves out the valid ones."""
    seen = []
    for outcome in outcomes:
        seen.append(outcome)
        if outcome.result is not None and not (quiet and outcome.result.valid):
            print(_outcome_text(outcome.file, outcome.result), flush=True)
    if quiet or len(seen) > 1:
        print(_totals([result for _, result in seen]))
    if quiet:
        for fact in dict.fromkeys(f for _, result in seen if result for f in result.trusted):
            print(f"  taken on trust: {''.join(map(_visible, fact))}")
    return seen


def is_other_output(document: dict[str, Any]) -> bool:
    if "format" not in document:
        return document.keys() == {"targets", "resources"}
    return document["format"] in [f"exact-ssg/{kind}/1" for kind in _OTHER_OUTPUT]


def _files_under(folder: str) -> Iterator[str]:
    """A subfolder that cannot be listed is yielded too, so that it is reported as unreadable."""
    failures: list[OSError] = []
    for parent, children, names in os.walk(folder, onerror=failures.append):
        children[:] = sorted(name for name in children if not name.startswith("."))
        yield from (str(Path(parent, name)) for name in sorted(names) if not name.startswith("."))
    yield from (failure.filename for failure in failures)


def _may_be_certificate(file: str) -> bool:
    """Every .json file, and any other that begins like a certificate."""
    path = Path(file)
    try:
        if path.is_fifo():
            return False
        with path.open("rb") as stream:
            start = stream.read(400).replace(b"\0", b"")
    except OSError:
        return True
    return path.suffix.lower() == ".json" or bool(_CERTIFICATE_START.match(start))


def _verify_file(
    file: str, game: dict[str, Any] | None, seconds: float | None, *, in_folder: bool
) -> Verification | None:
    try:
        with deadline(seconds):
            document = read_json(file)
            if not isinstance(document, dict):
                raise Unreadable("not a certificate: expected a JSON object")
            if in_folder and is_other_output(document):
                return None
            return verify(document, game=game)
    except OutOfTime as failure:
        return Verification("undecided", str(failure))
    except Unreadable as failure:
        return Verification("unreadable", str(failure))
    except Exception as error:  # a fault of ours is no verdict, and the other files still count
        if os.environ.get("EXACT_SSG_TRACEBACK"):
            raise
        return Verification("undecided", f"internal error ({type(error).__name__}: {error})")


def _outcome_text(file: str, result: Verification) -> str:
    lines = [f"{file}: {result.status}" + (f": {result.reason}" if result.reason else "")]
    if result.valid:
        # A claims certificate has some twenty short facts, and a folder hundreds of those.
        facts = ["; ".join(result.proved)] if len(result.proved) > 6 else result.proved
        lines += [f"  proved: {fact}" for fact in facts]
        lines += [f"  taken on trust: {fact}" for fact in result.trusted or ["nothing"]]
    # A certificate's own text must not be able to forge a line or drive the terminal.
    return "\n".join("".join(map(_visible, line)) for line in lines)


def _visible(character: str) -> str:
    return character if character.isprintable() else ascii(character)[1:-1]


def _totals(results: list[Verification | None]) -> str:
    counts: Counter[str] = Counter(result.status for result in results if result is not None)
    valid = f"{counts['valid']} valid"
    if trusting := sum(1 for result in results if result and result.trusted):
        valid += f" ({trusting} with something taken on trust)"
    parts = [valid, *(f"{counts[status]} {status}" for status in _EXIT_CODES if counts[status])]
    if skipped := len(results) - counts.total():
        parts.append(f"{skipped} skipped (not certificates)")
    return ", ".join(parts)
