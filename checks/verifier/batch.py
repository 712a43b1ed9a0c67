"""Checking many files and folders, for `exact-ssg verify` and `python -m checks.verifier`."""

import json
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from checks.verifier.deadline import OutOfTime, deadline, has_timer
from checks.verifier.files import read_json
from checks.verifier.folders import OUR_OTHER_OUTPUT, files_under, is_other_output
from checks.verifier.reading import Unreadable
from checks.verifier.verification import verify

_EXIT_CODES = {"rejected": 1, "unreadable": 2, "undecided": 3}  # the gravest first
_SHOWN_AT_ONCE = {"text": ["valid", *_EXIT_CODES], "quiet": [*_EXIT_CODES], "json": []}
_MOST_NAMED_AS_SKIPPED = 10


class _File(NamedTuple):
    """A `Verification` with its file. The status of one that is no certificate is `skipped`."""

    file: str
    status: str
    reason: str | None
    proved: tuple[str, ...] = ()
    trusted: tuple[str, ...] = ()


def verify_all(
    paths: Iterable[str],
    game: dict[str, Any] | None,
    seconds: float | None,
    show: Callable[[str], None],
    form: str,
) -> int:
    """Check each file and folder, `show` the report, and return the gravest exit code.

    In the `form` "text", each file is shown as soon as it is checked. "quiet" leaves out those
    that are valid, and "json" shows one object at the end.
    """
    if seconds is not None and not has_timer():
        print("note: this system has no processor timer, so no time limit holds", file=sys.stderr)
    checked: list[_File] = []
    skipped: list[_File] = []
    for each in (each for path in paths for each in _verify_path(path, game, seconds)):
        (skipped if each.status == "skipped" else checked).append(each)
        if each.status in _SHOWN_AT_ONCE[form]:
            show(_visible(_file_lines(each)))
    statuses = {each.status for each in checked} or {"unreadable"}
    code = next((code for status, code in _EXIT_CODES.items() if status in statuses), 0)
    if form == "json":
        document = {
            "format": "exact-ssg/verify/1",
            "valid": code == 0,
            "certificates": [each._asdict() for each in checked],
            "skipped": [each.file for each in skipped],
        }
        show(json.dumps(document, indent=1))
    elif form == "quiet" or len(checked) + len(skipped) > 1:
        show(_visible(_summary_lines(checked, skipped, with_trusted=form == "quiet")))
    return code


def _verify_path(path: str, game: dict[str, Any] | None, seconds: float | None) -> Iterator[_File]:
    if path == "-" or not os.path.isdir(path):
        yield _verify_file(path, game, seconds, in_folder=False)
        return
    found = False
    for file, reason in files_under(path):
        each = _File(file, "skipped", reason) if reason else _verify_file(file, game, seconds)
        found |= each.status != "skipped"
        yield each
    if not found:
        yield _File(path, "unreadable", "the folder holds no certificate")


def _verify_file(
    file: str, game: dict[str, Any] | None, seconds: float | None, in_folder: bool = True
) -> _File:
    try:
        with deadline(seconds):
            document = read_json(file)
            if not isinstance(document, dict):  # `verify` would take a string for a path
                raise Unreadable("not a certificate: expected a JSON object")
            if in_folder and is_other_output(document):
                return _File(file, "skipped", OUR_OTHER_OUTPUT)
            result = verify(document, game=game)
            return _File(file, result.status, result.reason or None, result.proved, result.trusted)
    except OutOfTime as failure:
        return _File(file, "undecided", str(failure))
    except Unreadable as failure:
        return _File(file, "unreadable", str(failure))
    except Exception as error:  # a fault of ours is no verdict, and the other files still count
        if os.environ.get("EXACT_SSG_TRACEBACK"):
            raise
        return _File(file, "undecided", f"internal error ({type(error).__name__}: {error})")


def _file_lines(each: _File) -> Iterator[str]:
    yield f"{each.file}: {each.status}" + (f": {each.reason}" if each.reason else "")
    if each.status == "valid":
        # A claims certificate has some twenty short facts, and a folder hundreds of those.
        facts = ["; ".join(each.proved)] if len(each.proved) > 6 else each.proved
        yield from (f"  proved: {fact}" for fact in facts)
        yield from (f"  taken on trust: {fact}" for fact in each.trusted or ["nothing"])


def _summary_lines(checked: list[_File], skipped: list[_File], with_trusted: bool) -> Iterator[str]:
    foreign = [each for each in skipped if each.reason != OUR_OTHER_OUTPUT]
    for each in foreign[:_MOST_NAMED_AS_SKIPPED]:
        yield from _file_lines(each)
    if unnamed := foreign[_MOST_NAMED_AS_SKIPPED:]:
        yield f"and {len(unnamed):,} more, which --json lists"
    counts = Counter(each.status for each in checked)
    totals = f"{counts['valid']} valid"
    if trusting := sum(1 for each in checked if each.trusted):
        totals += f" ({trusting} with something taken on trust)"
    totals += "".join(f", {counts[status]} {status}" for status in _EXIT_CODES if counts[status])
    yield totals + (f", {len(skipped)} skipped (not certificates)" if skipped else "")
    if with_trusted:
        yield from dict.fromkeys(f"  taken on trust: {f}" for e in checked for f in e.trusted)


def _visible(lines: Iterable[str]) -> str:
    """A file's name or text must not be able to forge a line, or to drive the terminal."""
    return "\n".join("".join(c if c.isprintable() else ascii(c)[1:-1] for c in s) for s in lines)
