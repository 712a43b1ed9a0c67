"""Checking many files and folders, for `exact-ssg verify` and `python -m checks.verifier`."""

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from checks.verifier.deadline import OutOfTime, deadline, has_timer
from checks.verifier.files import read_json
from checks.verifier.folders import OUR_OTHER_OUTPUT, files_under, is_other_output
from checks.verifier.reading import Unreadable
from checks.verifier.verification import Verification, verify

_EXIT_CODES = {"rejected": 1, "unreadable": 2, "undecided": 3}  # the gravest first
_MOST_NAMED_AS_LEFT_OUT = 10


class CheckedFile(NamedTuple):
    """`result` is None for a file in a folder that is `left_out`, for that reason."""

    file: str
    result: Verification | None
    left_out: str = ""


def verify_all(
    paths: Iterable[str], game: dict[str, Any] | None, seconds: float | None
) -> Iterator[CheckedFile]:
    """Each file, and each certificate under each folder. A folder without one fails."""
    if seconds is not None and not has_timer():
        print("note: this system has no processor timer, so no time limit holds", file=sys.stderr)
    for path in paths:
        if path == "-" or not os.path.isdir(path):
            yield CheckedFile(path, _verify_file(path, game, seconds, in_folder=False))
            continue
        checked = False
        for file, reason in files_under(path):
            result = None if reason else _verify_file(file, game, seconds, in_folder=True)
            checked |= result is not None
            yield CheckedFile(file, result, (reason or OUR_OTHER_OUTPUT) if result is None else "")
        if not checked:
            yield CheckedFile(path, Verification("unreadable", "the folder holds no certificate"))


def exit_code(outcomes: Iterable[CheckedFile]) -> int:
    """That of the gravest status. With nothing checked, it is that of `unreadable`."""
    statuses = {result.status for _, result, _ in outcomes if result is not None} or {"unreadable"}
    return next((code for status, code in _EXIT_CODES.items() if status in statuses), 0)


def report_document(outcomes: list[CheckedFile]) -> dict[str, Any]:
    """The object that --json prints."""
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
            for file, result, _ in outcomes
            if result is not None
        ],
        "skipped": [file for file, result, _ in outcomes if result is None],
    }


def print_report(
    outcomes: Iterable[CheckedFile], show: Callable[[str], None], *, quiet: bool = False
) -> list[CheckedFile]:
    """`show` each file as it arrives, then the totals. `quiet` leaves out the valid ones."""
    seen = []
    for outcome in outcomes:
        seen.append(outcome)
        if outcome.result is not None and not (quiet and outcome.result.valid):
            show(_outcome_text(outcome.file, outcome.result))
    foreign = [each for each in seen if each.left_out not in ("", OUR_OTHER_OUTPUT)]
    for file, _, reason in foreign[:_MOST_NAMED_AS_LEFT_OUT]:
        show(_visible(f"{file}: skipped: {reason}"))
    if unnamed := foreign[_MOST_NAMED_AS_LEFT_OUT:]:
        show(f"and {len(unnamed):,} more, which --json lists")
    if quiet or len(seen) > 1:
        show(_totals([each.result for each in seen]))
    if quiet:
        for fact in dict.fromkeys(f for each in seen if each.result for f in each.result.trusted):
            show(_visible(f"  taken on trust: {fact}"))
    return seen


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
    return "\n".join(map(_visible, lines))


def _visible(line: str) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)


def _totals(results: list[Verification | None]) -> str:
    counts: Counter[str] = Counter(result.status for result in results if result is not None)
    valid = f"{counts['valid']} valid"
    if trusting := sum(1 for result in results if result and result.trusted):
        valid += f" ({trusting} with something taken on trust)"
    parts = [valid, *(f"{counts[status]} {status}" for status in _EXIT_CODES if counts[status])]
    if skipped := len(results) - counts.total():
        parts.append(f"{skipped} skipped (not certificates)")
    return ", ".join(parts)
