"""An audit on the terminal, and as a page."""

from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from textwrap import indent

from checks.audit import Audit, Finding
from checks.audit.faults import shown, shown_error
from checks.processes.child import clipped
from checks.reports.page import report_page
from checks.reports.text import table
from checks.transforms import ActionEntry, resources_of, rows_of, types_of
from exact.formats.documents import Document
from exact.model.commitment import AnyGame
from exact.rational import approximate, parse_rational

_MOST_TARGETS = 12
_MOST_OUTPUT_LINES = 6


def audit_text(audit: Audit) -> str:
    document = audit.document
    blocks = [audit.advice] if audit.advice else []
    blocks += [_finding(finding) for finding in audit.findings]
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


def _game(game: AnyGame) -> Iterator[str]:
    types, rows = types_of(game), rows_of(game)
    actions = max(len(entry.actions) for entry in types)
    if max(actions, len(types), len(rows)) > _MOST_TARGETS:
        size = f"{len(rows):,} rows and {actions:,} columns" if rows else f"{actions:,} targets"
        yield f"a game of {size}" + f", with {len(types):,} types" * (len(types) > 1)
        return
    for entry in types:
        if len(types) > 1:
            yield f"type {entry.name}, with probability {shown(entry.probability)}"
        yield _matrix(rows, entry.actions) if rows else _targets(entry.actions)
    for r in resources_of(game):
        schedules = " ".join("{" + ", ".join(schedule) + "}" for schedule in r.schedules)
        whole = "" if r.subsets else ", whole schedules"
        yield f"{r.count} × {r.name}{whole}: {clipped(schedules)}"


def _targets(targets: Sequence[ActionEntry]) -> str:
    lines = ([t.name, *(approximate(x, 17) for x in (*t.follower, *t.leader))] for t in targets)
    headers = ["target", "attacker uncovered", "covered", "defender uncovered", "covered"]
    return table(headers, lines, right=range(1, 5))


def _matrix(rows: Sequence[str], columns: Sequence[ActionEntry]) -> str:
    def cell(column: ActionEntry, i: int) -> str:
        return f"{approximate(column.leader[i], 17)}, {approximate(column.follower[i], 17)}"

    lines = ([row, *(cell(column, i) for column in columns)] for i, row in enumerate(rows))
    headers = ["leader, follower", *(column.name for column in columns)]
    return table(headers, lines, right=range(1, len(headers)))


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
    key, verb = ("strategy", "played") if "strategy" in details else ("coverage", "attacked")

    def responses(found: Document, prefix: str = "") -> list[str]:
        one = found.get(f"{prefix}attacked")
        return [one] if one else list(found.get(f"{prefix}responses", ()))

    if key in details:
        for label, prefix, value in (("answer", "", "value"), ("optimum", "optimal_", "optimum")):
            names = clipped(", ".join(responses(details, prefix)))
            response = f", {names} {verb}" if names else ""
            earning = f", earning {number(details[value])}" if value in details else ""
            yield label, f"{vector(details[prefix + key])}{response}{earning}"
    if "allowed_error" in details:
        error, most = (number(details[f"{k}_error"], shown_error) for k in ("forward", "allowed"))
        yield "error", f"{error} from the optimum, where {most} is allowed"
    if played := details.get("as_played"):
        are = "are" if len(responses(played)) > 1 else "is"
        names = clipped(", ".join(responses(played)))
        text = f"{names} {are} {verb}, earning {number(played['value'])}"
        if played["worst_value"] != played["value"]:
            text += f", or {number(played['worst_value'])} if the tie goes the other way"
        yield "as played", text
    if safe := details.get("safe"):
        # Rounding must not spoil the promise: the point is in full, and the value rounded down.
        point, least = vector(safe[key], _in_full), number(safe["value"], _rounded_down)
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
