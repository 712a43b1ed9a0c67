"""The terminal summary of `certify`, from its --json object."""

from checks.reports.text import engine_text, table
from exact.errors import INTERNAL_ERROR
from exact.formats.documents import Document

_RESULTS = {
    "holds": "holds",
    "inputs": "passed",
    "runs": "passed",
    "erratum": "erratum",
    "refuted": "REFUTED",
    "undecided": "UNDECIDED",
    "never_applicable": "UNTESTED",
    "not_run": "not run",
}
_MEANINGS = {
    "proved": "proved for all games, in Coq; the games here test our code against the theorem",
    "holds": "true at every point of these games, which alone proves it for no other game",
    "passed": "right on the inputs or runs that were tried, which is evidence and no proof",
    "erratum": "known to be false as printed",
}
_COUNTS = ("holds", "refuted", "not_applicable", "undecided")


def result_of(entry: Document) -> str:
    """A claim's `status`, as it is to be shown.

    An erratum is one whatever these games gave. A claim that "holds" only on the inputs or runs
    that were tried gives "inputs" or "runs". The first released reports lack `decided_on`.
    """
    if entry["erratum"]:
        return "erratum"
    if entry["status"] == "holds" and entry.get("decided_on") in ("inputs", "runs"):
        return str(entry["decided_on"])
    return str(entry["status"])


def class_text(report: Document) -> str:
    """What an exhaustive run has decided. Empty for any other run."""
    if not (taken := report.get("class")):
        return ""
    sizes = taken["targets"]
    targets = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else sizes[0]
    claims = report["claims"]
    others = [claim for claim, entry in claims.items() if not entry["decided_for_class"]]
    return (
        f"Up to symmetry, these are all the games with {targets} target{'s' * (sizes != [1])} and "
        f"a ≤ {taken['denominator']} that meet the paper's assumptions. "
        f"{len(claims) - len(others)} of {len(claims)} claims are decided for that whole class"
        + (f"; not {', '.join(others)}." if others else ".")
    )


def certify_text(report: Document) -> str:
    sections = [
        _table(report["claims"]),
        _legend(report["claims"]),
        _section("Counterexamples", _counterexamples(report)),
        _section(
            "Not decided or not tested", _gaps(report["claims"]) + report.get("unfinished", [])
        ),
        _section("Notes", _notes(report)),
        _conclusion(report),
    ]
    return "\n\n".join(filter(None, sections))


def _table(claims: dict[str, Document]) -> str:
    rows = (
        [
            claim,
            entry["statement"],
            ", ".join(_result_words(entry)),
            *(f"{entry[count]:,}" if entry[count] else "·" for count in _COUNTS),
            entry["margin"]["text"] if entry["margin"] else "",
        ]
        for claim, entry in claims.items()
    )
    headers = [
        "claim",
        "statement",
        "result",
        "holds",
        "refuted",
        "n/a",
        "undec.",
        "tightest margin",
    ]
    return table(headers, rows, right=range(3, 7))


def _result_words(entry: Document) -> list[str]:
    word = _RESULTS[result_of(entry)]
    if not entry.get("proved_for_all_games"):
        return [word]
    return ["proved"] if word == "holds" else [word, "proved"]


def _legend(claims: dict[str, Document]) -> str:
    shown = {word for entry in claims.values() for word in _result_words(entry)}
    return "\n".join(f"{word}: {meaning}" for word, meaning in _MEANINGS.items() if word in shown)


def _section(title: str, lines: list[str]) -> str:
    return "\n  ".join([title, *lines]) if lines else ""


def _counterexamples(report: Document) -> list[str]:
    lines = []
    for found in report["counterexamples"]:
        kind = "known erratum" if found["erratum"] else "NEW FINDING"
        origin = f"{'shrunk from' if found['shrunk'] else 'not shrunk:'} {found['found_in']}"
        lines += [
            f"{found['claim']} ({kind}; {origin})",
            f"  {found['detail']}",
            f"  {found['replay']}",
        ]
    return lines


def _gaps(claims: dict[str, Document]) -> list[str]:
    """Claims that share a reason share a line."""
    by_reason: dict[str, list[str]] = {}
    for claim, entry in claims.items():
        reasons = [
            f"undecided on {r['game']}: {r['reason']}" for r in entry["reasons"]["undecided"]
        ]
        if entry["status"] == "never_applicable":
            first = entry["reasons"]["not_applicable"][0]
            reasons.append(f"the premise never held; on {first['game']}, {first['reason']}")
        if entry["skipped"]:
            ran = sum(entry[count] for count in _COUNTS)
            where = f"ran on {_games(ran, 'small ')} only" if ran else "no game was small enough"
            reasons.append(f"slow, and {where}; --full or --claim runs all games")
        for reason in reasons:
            by_reason.setdefault(reason, []).append(claim)
    return [f"{', '.join(ids)}: {reason}" for reason, ids in by_reason.items()]


def _notes(report: Document) -> list[str]:
    lines = [f"{claim}: {note}" for claim, e in report["claims"].items() for note in e["notes"]]
    general = [i for i in report["inequalities"] if i["proved_from_n"] == 1]
    if general:
        lines.append(f"sympy proved {len(general)} inequalities of the proofs for every n and L")
    for inequality in report["inequalities"]:
        least = inequality["proved_from_n"]
        if least != 1:
            scope = f"is proved for n ≥ {least} only" if least else "is not proved"
            lines.append(
                f"{inequality['claim']}: the proof's step {inequality['statement']} {scope}"
            )
    return [*lines, engine_note(report)]


def engine_note(report: Document) -> str:
    """Only cddlib is independent of the code that finds the facets of P. Old reports all had it."""
    engine = report.get("engine", "cddlib")
    note = f"vertices were enumerated by {engine_text(engine)}"
    if "builtin" in engine:
        note += ", which also finds the facets of P; run verify to check those independently"
    return note


def _conclusion(report: Document) -> str:
    claims = report["claims"].values()
    outcome = {
        "failed": "FAILED: a claim was refuted",
        "undecided": "UNDECIDED: some work did not finish, for the reasons above",
        "passed": "nothing was refuted but known errata"
        if any(entry["refuted"] for entry in claims)
        else "nothing was refuted",
    }[report["status"]]
    if untested := sum(entry["status"] in ("never_applicable", "not_run") for entry in claims):
        outcome += f", and {untested} of {len(claims)} claims went untested"
    lines = [f"{_games(report['games'])}, seed {report['seed']}: {outcome}."]
    if has_internal_error(report):
        lines.append("There was an internal error, which is a fault of exact-ssg and not a limit.")
    return "\n".join(filter(None, [*lines, class_text(report)]))


def has_internal_error(report: Document) -> bool:
    in_claims = any(entry.get("internal_errors") for entry in report["claims"].values())
    return in_claims or any(INTERNAL_ERROR in line for line in report.get("unfinished", []))


def _games(count: int, kind: str = "") -> str:
    return f"{count:,} {kind}game{'' if count == 1 else 's'}"
