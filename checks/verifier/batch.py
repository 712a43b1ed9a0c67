"""Checking files and folders, and saying what came of it. Both commands share this."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from checks.verifier import Verification, verify
from checks.verifier.files import read_json
from checks.verifier.reading import Unreadable

# What exact-ssg writes besides certificates. Only these are passed over in a folder, so that
# a certificate with a damaged `format` is not.
_OTHER_OUTPUT = ("audit", "certify", "game", "learn", "region", "solution", "undecided", "verify")

_EXIT_CODES = {"rejected": 1, "unreadable": 2, "undecided": 3}  # the gravest first


class Outcome(NamedTuple):
    """`result` is None for a file in a folder that is not meant to be a certificate."""

    file: str
    result: Verification | None


def verify_all(paths: Iterable[str], game: dict[str, Any] | None = None) -> Iterator[Outcome]:
    """Each file, and each .json file under each folder. A folder without a certificate fails."""
    for path in paths:
        if path == "-" or not os.path.isdir(path):  # noqa: PTH112 (Path's raises on long names)
            yield Outcome(path, _verify_file(path, game, in_folder=False))
            continue
        checked = False
        for outcome in _verify_folder(path, game):
            checked |= outcome.result is not None
            yield outcome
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


def print_report(outcomes: Iterable[Outcome]) -> list[Outcome]:
    """Print each outcome as it arrives, then the totals if there were several."""
    seen = []
    for outcome in outcomes:
        seen.append(outcome)
        if outcome.result is not None:
            print(_outcome_text(outcome.file, outcome.result), flush=True)
    if len(seen) > 1:
        print(_totals([result for _, result in seen]))
    return seen


def _verify_folder(folder: str, game: dict[str, Any] | None) -> Iterator[Outcome]:
    failures: list[OSError] = []
    for parent, children, names in os.walk(folder, onerror=failures.append):
        children[:] = sorted(name for name in children if not name.startswith("."))
        for name in sorted(name for name in names if not name.startswith(".")):
            file = Path(parent, name)
            candidate = file.suffix.lower() == ".json" and not file.is_fifo()
            result = _verify_file(str(file), game, in_folder=True) if candidate else None
            yield Outcome(str(file), result)
    for failure in failures:
        reason = f"cannot read it: {failure.strerror}"
        yield Outcome(failure.filename, Verification("unreadable", reason))


def _verify_file(file: str, game: dict[str, Any] | None, *, in_folder: bool) -> Verification | None:
    try:
        document = read_json(file)
        if not isinstance(document, dict):
            raise Unreadable("not a certificate: expected a JSON object")
        return None if in_folder and _is_other_output(document) else verify(document, game=game)
    except Unreadable as failure:
        return Verification("unreadable", str(failure))
    except Exception as error:  # a fault of ours is no verdict, and the other files still count
        if os.environ.get("EXACT_SSG_TRACEBACK"):
            raise
        return Verification("undecided", f"internal error ({type(error).__name__}: {error})")


def _is_other_output(document: dict[str, Any]) -> bool:
    if "format" not in document:
        return document.keys() == {"targets", "resources"}
    return document["format"] in [f"exact-ssg/{kind}/1" for kind in _OTHER_OUTPUT]


def _outcome_text(file: str, result: Verification) -> str:
    lines = [f"{file}: {result.status}" + (f": {result.reason}" if result.reason else "")]
    if result.valid:
        lines += [f"  proved: {fact}" for fact in result.proved]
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
