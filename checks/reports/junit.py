"""JUnit XML, from the --json object of `certify` or `audit`.

It agrees with the exit code: 1 gives a failure, 3 an error, and 0 neither.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal
from xml.etree import ElementTree

from checks.reports.markup import printable
from exact.formats.documents import Document, to_json

_TOTALS = {"failure": "failures", "error": "errors", "skipped": "skipped"}


@dataclass(frozen=True)
class _Case:
    group: str
    name: str
    problem: Literal["failure", "error", "skipped"] | None
    message: str
    text: str = ""


def junit_xml(document: Document) -> str:
    command = document["format"].split("/")[1]
    cases = _named_apart({"certify": _certify_cases, "audit": _audit_cases}[command](document))
    totals = {total: sum(c.problem == kind for c in cases) for kind, total in _TOTALS.items()}
    counts = {key: str(count) for key, count in {"tests": len(cases), **totals}.items()}
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", counts, name=f"exact-ssg {command}")
    properties = ElementTree.SubElement(suite, "properties")
    for key in ("games", "seed", "strict"):
        ElementTree.SubElement(properties, "property", name=key, value=str(document[key]).lower())
    for case in cases:
        element = ElementTree.SubElement(
            suite, "testcase", classname=f"{command}.{case.group}", name=case.name
        )
        if case.problem:
            ElementTree.SubElement(element, case.problem, message=case.message).text = case.text
        else:
            output = f"{case.message}\n{case.text}".strip()
            ElementTree.SubElement(element, "system-out").text = output
    ElementTree.indent(root)
    body = printable(ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{body}\n'


def _named_apart(cases: Iterable[_Case]) -> list[_Case]:
    """Number a repeated name, since a CI server would let a pass hide a failure of that name.

    Names are compared as a server reads them, and across groups, which some servers ignore.
    """
    named: dict[str, _Case] = {}
    repeats: Counter[str] = Counter()
    for case in cases:
        name = stem = " ".join(printable(case.name).split())
        while name in named:
            repeats[stem] += 1
            name = f"{stem} ({repeats[stem] + 1})"
        named[name] = replace(case, name=name)
    return list(named.values())


def _certify_cases(report: Document) -> Iterator[_Case]:
    for claim, entry in report["claims"].items():
        verdicts = ("holds", "refuted", "not_applicable", "undecided")
        words = {verdict: verdict.replace("_", " ") for verdict in verdicts}
        if (tried := entry.get("decided_on")) in ("inputs", "runs"):
            words["holds"] = f"passed with the {tried} tried"
        counts = ", ".join(f"{words[v]} on {entry[v]:,}" for v in verdicts if entry[v])
        message = f"{entry['statement']}: {counts or 'not run'}"
        if entry["erratum"]:
            message += " (a known erratum)"
        if entry.get("proved_for_all_games"):
            message += " (proved for all games)"
        if entry.get("decided_for_class"):
            message += " (decided for every game of this size)"
        lines = [
            _reproduction(found["detail"], found)
            for found in report["counterexamples"]
            if found["claim"] == claim
        ]
        lines += [f"undecided on {r['game']}: {r['reason']}" for r in entry["reasons"]["undecided"]]
        text = "\n".join([*lines, *entry["notes"]])
        if entry["refuted"] and (report["strict"] or not entry["erratum"]):
            yield _Case("claims", claim, "failure", message, text)
        elif entry["undecided"]:
            yield _Case("claims", claim, "error", message, text)
        else:
            tested = entry["holds"] or entry["refuted"]
            yield _Case("claims", claim, None if tested else "skipped", message, text)


def _audit_cases(report: Document) -> Iterator[_Case]:
    for finding in report["findings"]:
        text = _reproduction("\n".join([finding["message"], *finding["notes"]]), finding)
        name = f"{finding['kind']}: {finding['cause']}"
        yield _Case(
            "findings", name, "failure" if finding["failure"] else None, finding["message"], text
        )
    for answer in report["answers"]:
        problem: Literal["failure"] | None = "failure" if answer["verdict"] == "wrong" else None
        yield _Case("games", answer["origin"], problem, answer["verdict"].replace("_", "-"))
    for probe, counts in report["probes"].items():
        message = f"{counts['wrong']:,} of {counts['games']:,} answers were wrong"
        yield _Case("probes", probe, "failure" if counts["wrong"] else None, message)
    if undecided := report["counts"]["undecided"]:
        text = "\n".join(f"{game['origin']}: {game['reason']}" for game in report["undecided"])
        yield _Case("games", "undecided", "error", f"{undecided:,} not decided", text)
    if report["stopped"]:
        yield _Case("games", "the rest", "skipped", report["stopped"])


def _reproduction(explanation: str, found: Document) -> str:
    # The game goes in whole, since CI may not keep the file that the replay command names.
    return f"{explanation}\nreplay: {found['replay']}\n{to_json(found['game'])}"
