"""An audit from start to finish: search, shrink, save and report."""

import shlex
import sys
from collections.abc import Collection, Sequence
from fractions import Fraction
from pathlib import Path

from checks.audit.causes.grouping import Case, investigate
from checks.audit.causes.traits import described
from checks.audit.games.doubles import as_decimals, solver_input
from checks.audit.games.probes import Plan
from checks.audit.games.restrictions import Restrictions
from checks.audit.judging.tolerance import DEFAULT_TOLERANCE
from checks.audit.results import FORMAT, Audit, Finding
from checks.audit.resuming import resumable
from checks.audit.search import Search, Tally, run_search
from checks.audit.subjects.solvers import Subject
from checks.campaign import Settings
from checks.findings import as_argument, save_by_content
from checks.processes.worker import call_with_limit
from exact import InputError
from exact.formats.documents import Document, digest
from exact.formats.sources import located
from exact.model.commitment import AnyGame, require_paper_model
from exact.rational import Number, format_rational, readable, to_fraction

DEFAULT_GAMES = 200
DEFAULT_SECONDS = 5.0
DEFAULT_ATTEMPTS = 300
DEFAULT_LEARNER_GAMES = 50


def run_audit(
    subject: Subject,
    given: Sequence[tuple[str, AnyGame]],
    settings: Settings,
    folder: Path | None,
    *,
    games: int | None = None,
    seed: int = 0,
    restrictions: Restrictions | None = None,
    skip: Collection[str] = (),
    tolerance: Number = DEFAULT_TOLERANCE,
    strict: bool = False,
    shrink: int = DEFAULT_ATTEMPTS,
    unchanged: bool = False,
) -> Audit:
    """Audit `subject` on the `given` games, each with its label, and then on `games` made ones.

    Findings are saved in `folder`, which is made only if there are any. The keywords are those of
    `checks.audit.audit`.
    """
    usual = DEFAULT_LEARNER_GAMES if subject.kind == "learner" else DEFAULT_GAMES
    games = games if games is not None else 0 if given else usual
    plan = Plan(seed, restrictions or Restrictions(), [skip] if isinstance(skip, str) else [*skip])
    relative = to_fraction(tolerance, floats="decimal")
    adopted = []
    for label, game in given:
        with located(label):
            adopted.append((label, plan.restrictions.adopt(game)))
    search = Search(subject, tuple(adopted), plan, games, relative, settings.time_limit)
    if games < 0 or shrink < 0:
        raise InputError("games and shrink must be 0 or more")
    if not search.count:
        raise InputError("there is nothing to audit: name a game, or ask for 1 or more games")
    if not 0 < relative < Fraction(1, 10):
        raise InputError(
            f"the tolerance is relative: it must be above 0 and below 0.1, not {readable(relative)}"
        )
    for index in range(len(given) + bool(games)) if subject.kind == "learner" else ():
        require_paper_model(plan.restrictions.handed_over(search.game(index)), "a learner's audit")
    subject.check_starts(plan.restrictions.handed_over(search.game(0)))
    name = digest(search.identity())[:16]
    with resumable(subject, name, settings, unchanged=unchanged) as with_journal:
        tally = run_search(search, with_journal)
        cases = []
        if tally.sightings:
            if settings.progress and sys.stderr.isatty() and subject.kind != "answer":
                print("grouping and shrinking what was found", file=sys.stderr, flush=True)
            cases = call_with_limit(investigate, search, tally, shrink, seconds=None)
        findings = tuple(_finding(search, case, strict, folder) for case in cases)
    passed = not tally.verdicts["undecided"] and not any(f.failure for f in findings)
    document = _document(search, tally, findings, passed, strict)
    return Audit(passed, document["games"], findings, document)


def _finding(search: Search, case: Case, strict: bool, folder: Path | None) -> Finding:
    games = [search.plan.restrictions.handed_over(g) for g in (case.after, case.game) if g]
    # A solver's finding is saved as its very input, so it can be piped straight back in.
    sees_doubles = search.subject.kind in ("function", "command")
    saved = [as_decimals(g) | (solver_input(g) if sees_doubles else {}) for g in games]
    files = [folder and save_by_content(document, folder, case.fault.kind) for document in saved]
    return Finding(
        kind=case.fault.kind,
        failure=strict or not case.fault.excusable,
        cause=case.origin if case.cause is None else described(case.cause, case.fault.kind),
        count=case.count,
        message=case.fault.message,
        notes=tuple(case.notes),
        origin=case.origin,
        game=games[-1],
        details=case.details,
        file=files[-1],
        replay=_replay(search, games, list(filter(None, files)), strict),
    )


def _replay(search: Search, games: list[AnyGame], files: list[Path], strict: bool) -> str:
    """A shell command, if one can name both the subject and the game; otherwise Python."""
    subject = search.subject
    settings: Document = dict(subject.keywords)
    if search.tolerance != DEFAULT_TOLERANCE:
        settings["tolerance"] = format_rational(search.tolerance)
    if subject.kind != "answer":
        if search.seconds != DEFAULT_SECONDS:
            settings["time_limit"] = search.seconds
        settings["shrink"] = 0
    if len(games) > 1:
        settings["jobs"] = 1
    are_saved = len(files) == len(games)
    if are_saved and subject.options is not None:
        words = ["exact-ssg", "audit", *map(as_argument, files), *subject.options]
        for key, value in settings.items():
            words += [f"--{key.replace('_', '-')}", "none" if value is None else str(value)]
        return shlex.join([*words, "--strict"] if strict else words)
    source = ", ".join(map(repr, map(str, files) if are_saved else map(as_decimals, games)))
    call = {
        "function": f"audit(solver, games=[{source}]",
        "command": f"audit(command={subject.name!r}, games=[{source}]",
        "learner": f"audit_learner(learner, games=[{source}]",
        "answer": f"audit_answer({source}, answer",
    }[subject.kind]
    settings |= {"strict": True} if strict else {}
    return ", ".join([call, *(f"{key}={value!r}" for key, value in settings.items())]) + ")"


def _document(
    search: Search, tally: Tally, findings: tuple[Finding, ...], passed: bool, strict: bool
) -> Document:
    verdicts = ("right", "ill_conditioned", "wrong", "undecided")
    learned = ("queries", "most_queries", "refused")
    scores: Document = {"fall_short_as_played": tally.sums["fall_short"]}
    if search.subject.kind == "learner":
        scores = {key: tally.sums[key] for key in learned}
        scores["worst_loss"] = format_rational(tally.worst_loss)
    return {
        "format": FORMAT,
        "passed": passed,
        "advice": tally.innocence.advice(tally.verdicts["wrong"]),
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
