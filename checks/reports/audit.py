"""An audit on the terminal, and as a page."""

from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from textwrap import indent

from checks.audit import Audit, Finding
from checks.audit.faults import clipped, shown, shown_error
from checks.reports.page import report_page
from checks.reports.text import table
from checks.transforms import numbers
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


def audit_page(document: Document) -> str:
    return report_page(document, figures=lambda details: figures(details, minus="−"))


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
    payoffs = [approximate(x, 17) for x in numbers(game)]
    rows = ([name, *payoffs[4 * t : 4 * t + 4]] for t, name in enumerate(game.names))
    headers = ["target", "attacker uncovered", "covered", "defender uncovered", "covered"]
    yield table(headers, rows, right=range(1, 5))
    for resource in game.resources:
        schedules = " ".join("{" + ", ".join(schedule) + "}" for schedule in resource.schedules)
        yield f"{resource.count} × {resource.name}: {clipped(schedules)}"


def _details(details: Document) -> Iterator[str]:
    yield from (_labelled(label, text) for label, text in figures(details))
    for i, line in enumerate(details.get("output", "").splitlines()[-_MOST_OUTPUT_LINES:]):
        printable = "".join(c if c.isprintable() else " " for c in line[:200])
        yield _labelled("" if i else "output", printable)


def figures(details: Document, minus: str = "-") -> Iterator[tuple[str, str]]:
    """The exact figures of one answer as labelled lines, for the terminal and for the page."""

    def number(text: str, show: Callable[[Fraction], str] = shown) -> str:
        return show(parse_rational(text)).replace("-", minus)

    def vector(values: Sequence[str], show: Callable[[Fraction], str] = shown) -> str:
        more = ", ..." if len(values) > _MOST_TARGETS else ""
        return f"({', '.join(number(x, show) for x in values[:_MOST_TARGETS])}{more})"

    if "query" in details:
        yield "query", vector(details["query"])
    if "coverage" in details:
        for label, prefix, value in (("answer", "", "value"), ("optimum", "optimal_", "optimum")):
            name = details.get(f"{prefix}attacked")
            attacked = f", {name} attacked" if name else ""
            earning = f", earning {number(details[value])}" if value in details else ""
            yield label, f"{vector(details[f'{prefix}coverage'])}{attacked}{earning}"
    if "allowed_error" in details:
        error, most = (number(details[f"{k}_error"], shown_error) for k in ("forward", "allowed"))
        yield "error", f"{error} from the optimum, where {most} is allowed"
    if played := details.get("as_played"):
        text = f"{played['attacked']} is attacked, earning {number(played['value'])}"
        if played["worst_value"] != played["value"]:
            text += f", or {number(played['worst_value'])} if the tie goes the other way"
        yield "as played", text
    if safe := details.get("safe"):
        # Rounding must not spoil the promise: the point is in full, and the value rounded down.
        point, least = vector(safe["coverage"], _in_full), number(safe["value"], _rounded_down)
        yield "safe", f"{point} earns at least {least} however ties are broken"
    if "queries" in details:
        yield "queries", f"{details['queries']:,} answered, {details['refused']:,} refused"


def _rounded_down(value: Fraction) -> str:
    context = Context(prec=9, rounding=ROUND_FLOOR)
    return shown(Fraction(context.divide(Decimal(value.numerator), Decimal(value.denominator))))


def _in_full(value: Fraction) -> str:
    """A fraction that is a finite decimal has no more places than its denominator has bits."""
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


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
