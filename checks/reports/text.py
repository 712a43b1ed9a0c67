"""Plain-text pieces that several commands print."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice

from exact import Deployment, HalfSpace
from exact.rational import approximate, format_rational, readable

_MOST_ROWS = 40
_LONGEST_ROW = 160


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], right: Iterable[int] = ()) -> str:
    """Aligned columns under a rule; those in `right` are right-aligned."""
    listed, flush_right = list(rows), set(right)
    widths = [max(map(len, column)) for column in zip(headers, *listed, strict=True)]

    def line(cells: Sequence[str]) -> str:
        sized = enumerate(zip(cells, widths, strict=True))
        return "  ".join(c.rjust(w) if i in flush_right else c.ljust(w) for i, (c, w) in sized)

    rule = ["-" * width for width in widths]
    return "\n".join(line(cells).rstrip() for cells in (headers, rule, *listed))


def with_decimal(value: Fraction) -> str:
    """The exact value, with a decimal beside it unless it is whole."""
    text = format_rational(value)
    return text if value.denominator == 1 else f"{text}  (≈ {approximate(value)})"


def engine_text(engine: str) -> str:
    """The program behind a report's "engine" key."""
    return engine.replace("builtin", "the built-in double description")


def halfspace_text(halfspace: HalfSpace, names: Sequence[str]) -> str:
    """For example `2 p[gate] + p[dock] ≤ 1`."""
    sign = -1 if any(halfspace.normal) and max(halfspace.normal) <= 0 else 1
    terms = [
        f"{'+' if sign * a > 0 else '-'} {'' if abs(a) == 1 else readable(abs(a)) + ' '}p[{name}]"
        for a, name in zip(halfspace.normal, names, strict=True)
        if a
    ]
    left = " ".join(terms).removeprefix("+ ") or "0"
    return f"{left} {'≤' if sign > 0 else '≥'} {readable(sign * halfspace.at_most)}"


def coverage_text(
    names: Sequence[str], coverage: Sequence[Fraction], title: str = "coverage"
) -> str:
    rows = ((name, readable(p)) for name, p in zip(names, coverage, strict=True))
    return _abridged(title, rows, len(names))


def strategy_text(strategy: Sequence[Deployment]) -> str:
    rows = ((readable(d.probability), _duties(d)) for d in strategy)
    return _abridged("strategy", rows, len(strategy))


def _duties(deployment: Deployment) -> str:
    text = "; ".join(
        f"{resource}: " + " | ".join(", ".join(schedule) for schedule in schedules)
        for resource, schedules in deployment.assignment.items()
    )
    if len(text) > _LONGEST_ROW:
        return f"{text[:_LONGEST_ROW]}... ({len(deployment.covered):,} targets; --json gives all)"
    return text or "nothing is covered"


def _abridged(title: str, rows: Iterable[tuple[str, str]], count: int) -> str:
    shown = list(islice(rows, _MOST_ROWS))
    width = max(len(left) for left, _ in shown)
    lines = [title, *(f"  {left:<{width}}  {right}" for left, right in shown)]
    if count > len(shown):
        lines.append(f"  ... and {count - len(shown):,} more; --json gives all")
    return "\n".join(lines)
