"""An audit from start to finish: search, shrink, save and report."""

import contextlib
import shlex
import shutil
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from checks.audit.causes import Case, investigate
from checks.audit.floats import as_decimals, solver_input
from checks.audit.results import FORMAT, Audit, Finding
from checks.audit.search import Search, Tally, run_search
from checks.audit.tolerance import DEFAULT_TOLERANCE
from checks.audit.traits import described
from checks.campaign import Settings, call_with_limit
from exact import InputError
from exact.files import write_atomically
from exact.formats.documents import Document, digest, to_json
from exact.rational import format_rational, readable

DEFAULT_GAMES = 200
DEFAULT_SECONDS = 5.0
DEFAULT_ATTEMPTS = 300
DEFAULT_LEARNER_GAMES = 50


def run_audit(
    search: Search, settings: Settings, *, strict: bool, attempts: int, folder: Path | None
) -> Audit:
    """Findings are saved in `folder`, which is made only if there are any."""
    if not search.count:
        raise InputError("there is nothing to audit: name a game, or ask for 1 or more games")
    if not 0 < search.tolerance < Fraction(1, 10):
        found = readable(search.tolerance)
        raise InputError(
            f"the tolerance is relative: it must be above 0 and below 0.1, not {found}"
        )
    # The subject only ever runs below a worker, whose warden kills whatever is left behind.
    call_with_limit(search.subject.check_starts, search.game(0), seconds=None)
    journal = settings.journal and settings.journal / f"audit-{digest(search.identity())[:16]}"
    tally = run_search(search, replace(settings, journal=journal))
    cases = []
    if tally.sightings:
        cases = call_with_limit(investigate, search, tally, attempts, seconds=None)
    findings = tuple(_finding(search, case, strict, folder) for case in cases)
    if journal:
        # The subject's code can change unseen, so a finished audit must never be resumed.
        shutil.rmtree(journal, ignore_errors=True)
        with contextlib.suppress(OSError):
            journal.parent.rmdir()
    passed = not tally.verdicts["undecided"] and not any(f.failure for f in findings)
    document = _document(search, tally, findings, passed, strict)
    return Audit(passed, document["games"], findings, document)


def _finding(search: Search, case: Case, strict: bool, folder: Path | None) -> Finding:
    # A solver's finding is saved as its very input, so it can be piped straight back in.
    sees_doubles = search.subject.kind in ("function", "command")
    saved = solver_input(case.game) if sees_doubles else as_decimals(case.game)
    file = None
    if folder is not None:
        file = folder / f"{case.fault.kind}-{digest(saved)[:8]}.json"
        with contextlib.suppress(OSError):  # writing then says what is wrong
            folder.mkdir(parents=True, exist_ok=True)
        write_atomically(file, to_json(saved))
    return Finding(
        kind=case.fault.kind,
        failure=strict or not case.fault.excusable,
        cause=case.origin if case.cause is None else described(case.cause),
        count=case.count,
        message=case.fault.message,
        notes=tuple(case.notes),
        origin=case.origin,
        game=case.game,
        details=case.details,
        file=file,
        replay=_replay(search, file, strict),
    )


def _replay(search: Search, file: Path | None, strict: bool) -> str:
    """A command where one can name the subject and the game; otherwise Python."""
    subject = search.subject
    changed: dict[str, str] = {}
    if search.tolerance != DEFAULT_TOLERANCE:
        changed["tolerance"] = format_rational(search.tolerance)
    if file is None or subject.options is None:
        game = "finding.game" if file is None else repr(str(file))
        keywords = [f"{key}={value!r}" for key, value in (subject.keywords | changed).items()]
        keywords += ["strict=True"] if strict else []
        if subject.kind == "answer":
            return f"audit_answer({', '.join([game, 'answer', *keywords])})"
        call = "audit_learner(learner" if subject.kind == "learner" else "audit(solver"
        limit = [f"time_limit={search.seconds}"] if search.seconds != DEFAULT_SECONDS else []
        return ", ".join([call, f"games=[{game}]", *keywords, *limit, "shrink=0)"])
    if subject.kind != "answer":
        if search.seconds != DEFAULT_SECONDS:
            changed["time-limit"] = "none" if search.seconds is None else f"{search.seconds:g}"
        changed["shrink"] = "0"
    path = f"./{file}" if str(file).startswith("-") else str(file)
    words = ["exact-ssg", "audit", path, *subject.options]
    words += [w for key, value in (subject.keywords | changed).items() for w in (f"--{key}", value)]
    return shlex.join([*words, "--strict"] if strict else words)


def _document(
    search: Search, tally: Tally, findings: tuple[Finding, ...], passed: bool, strict: bool
) -> Document:
    verdicts = ("right", "ill_conditioned", "wrong", "undecided")
    scores: Document = {"fall_short_as_played": tally.sums["fall_short"]}
    if search.subject.kind == "learner":
        scores = {
            "queries": tally.sums["queries"],
            "most_queries": tally.most_queries,
            "refused": tally.sums["refused"],
            "worst_loss": format_rational(tally.worst_loss),
        }
    return {
        "format": FORMAT,
        "passed": passed,
        "subject": {"kind": search.subject.kind, "name": search.subject.name},
        "seed": search.plan.seed,
        "tolerance": format_rational(search.tolerance),
        "strict": strict,
        "restrictions": search.plan.restrictions.document(),
        "games": tally.verdicts.total(),
        "counts": {verdict: tally.verdicts[verdict] for verdict in verdicts},
        "stopped": tally.stopped,
        "probes": tally.probes,
        "scores": scores,
        "findings": [finding.document() for finding in findings],
        "undecided": tally.undecided,
        "answers": tally.answers,
    }
