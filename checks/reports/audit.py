"""An audit on the terminal."""

from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from textwrap import indent

from checks.audit import Audit, Finding
from checks.audit.faults import clipped, shown, shown_error
from checks.reports.text import table
from exact import Game
from exact.formats.documents import Document
from exact.rational import approximate, parse_rational

_MOST_TARGETS = 12
_MOST_OUTPUT_LINES = 6


def audit_text(audit: Audit) -> str:
    document = audit.document
    blocks = [_finding(finding) for finding in audit.findings]
    blocks += [
        _answer(answer)
        for answer in document["answers"]
        if not any(f.details == answer["details"] for f in audit.findings)
    ]
    return "\n\n".join([*blocks, "\n".join(_summary(audit))])


def _finding(finding: Finding) -> str:
    status = "FAILED" if finding.failure else "noted"
    lines = [finding.message, *finding.notes, "", *_game(finding.game), ""]
    lines += _details(finding.details)
    lines.append(_labelled("replay", finding.replay))
    heading = f"{status}  {finding.kind}: {finding.cause} ({_counted(finding.count, 'game')})"
    return f"{heading}\n" + indent("\n".join(lines), "  ")


def _answer(answer: Document) -> str:
    lines = "\n".join([*answer["messages"], *_details(answer["details"])])
    verdict = answer["verdict"].replace("_", "-")
    return f"{answer['origin']}: {verdict}\n{indent(lines, '  ')}".rstrip()


def _game(game: Game) -> Iterator[str]:
    if len(game.targets) > _MOST_TARGETS:
        yield f"a game of {len(game.targets):,} targets"
        return
    rows = (
        [
            t.name,
            *(
                approximate(x, 17)
                for p in (t.attacker, t.defender)
                for x in (p.uncovered, p.covered)
            ),
        ]
        for t in game.targets
    )
    headers = ["target", "attacker uncovered", "covered", "defender uncovered", "covered"]
    yield table(headers, rows, right=range(1, 5))
    for resource in game.resources:
        schedules = " ".join("{" + ", ".join(schedule) + "}" for schedule in resource.schedules)
        yield f"{resource.count} × {resource.name}: {clipped(schedules)}"


def _details(details: Document) -> Iterator[str]:
    if "query" in details:
        yield _labelled("query", _vector(details["query"]))
    if "coverage" in details:
        attacked = f", {details['attacked']} attacked" if "attacked" in details else ""
        value = f", earning {_number(details['value'])}" if "value" in details else ""
        yield _labelled("answer", f"{_vector(details['coverage'])}{attacked}{value}")
        yield _labelled(
            "optimum",
            f"{_vector(details['optimal_coverage'])}, {details['optimal_attacked']} attacked, "
            f"earning {_number(details['optimum'])}",
        )
    if "allowed_error" in details:
        error, allowed = (parse_rational(details[f"{key}_error"]) for key in ("forward", "allowed"))
        yield _labelled(
            "error",
            f"{shown_error(error)} from the optimum, where {shown_error(allowed)} is allowed",
        )
    if played := details.get("as_played"):
        text = f"{played['attacked']} is attacked, earning {_number(played['value'])}"
        if played["worst_value"] != played["value"]:
            text += f", or {_number(played['worst_value'])} if the tie goes the other way"
        yield _labelled("as played", text)
    if safe := details.get("safe"):
        yield _labelled("safe", safe_text(safe))
    if "queries" in details:
        yield _labelled(
            "queries", f"{details['queries']:,} answered, {details['refused']:,} refused"
        )
    for i, line in enumerate(details.get("output", "").splitlines()[-_MOST_OUTPUT_LINES:]):
        printable = "".join(c if c.isprintable() else " " for c in line[:200])
        yield _labelled("" if i else "output", printable)


def safe_text(safe: Document) -> str:
    """Rounding must not spoil the promise: the coverage is in full, and the value rounded down."""
    value = parse_rational(safe["value"])
    least = Context(prec=9, rounding=ROUND_FLOOR).divide(
        Decimal(value.numerator), Decimal(value.denominator)
    )
    coverage = _vector(safe["coverage"], _in_full)
    return f"{coverage} earns at least {shown(Fraction(least))} however ties are broken"


def _in_full(text: str) -> str:
    """A fraction that is a finite decimal has no more places than its denominator has bits."""
    value = parse_rational(text)
    return approximate(value, value.denominator.bit_length())


def _summary(audit: Audit) -> Iterator[str]:
    document, scores = audit.document, audit.document["scores"]
    for game in document["undecided"]:
        yield f"undecided ({game['origin']}): {game['reason']}"
    if document["stopped"]:
        yield document["stopped"]
    if "queries" in scores:
        yield (
            f"queries: {scores['queries']:,} answered (at most {scores['most_queries']:,} in a "
            f"game), {scores['refused']:,} refused; worst loss: "
            f"{shown_error(parse_rational(scores['worst_loss']))} of the payoffs' spread"
        )
    elif (short := scores["fall_short_as_played"]) and document["probes"]:
        yield (
            f"Played as they stand, {short:,} of the right answers would earn less than the "
            "optimum: rounding tips their tie."
        )
    counts = ", ".join(
        f"{count:,} {verdict.replace('_', '-')}"
        for verdict, count in document["counts"].items()
        if count
    )
    verdict = "passed" if audit.passed else "FAILED" if audit.failures else "undecided"
    tolerance = shown(parse_rational(document["tolerance"]))
    yield f"{verdict}: {_counted(audit.games, 'game')} at tolerance {tolerance}: {counts}"


def _labelled(label: str, text: str) -> str:
    return f"{label:<9}  {text}"


def _number(text: str) -> str:
    return shown(parse_rational(text))


def _vector(values: Sequence[str], show: Callable[[str], str] = _number) -> str:
    more = ", ..." if len(values) > _MOST_TARGETS else ""
    return f"({', '.join(map(show, values[:_MOST_TARGETS]))}{more})"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
