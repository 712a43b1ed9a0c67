"""Plain-text pieces that several commands print."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice

from exact import Commitment, Deployment, HalfSpace
from exact.model.commitment import followers
from exact.rational import approximate, format_rational, readable

_MOST_ROWS = 40
_LONGEST_ROW = 160
_LONGEST_NUMBER = 40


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
    """A result for people: the decimal, then the exact value, shortened if it is long.

    >>> with_decimal(Fraction(-1, 3)), with_decimal(Fraction(12))
    ('-0.333333  (exactly -1/3)', '12')
    >>> with_decimal(Fraction(2**100, 3**60))
    '29.9037  (exactly 126765…205376/423911…433201; 60 digits in --json)'
    """
    text = format_rational(value)
    if len(text) <= _LONGEST_NUMBER:
        return text if value.denominator == 1 else f"{approximate(value)}  (exactly {text})"
    short = "/".join(p if len(p) <= 13 else f"{p[:6]}…{p[-6:]}" for p in text.split("/"))
    digits = len(text.lstrip("-").replace("/", ""))
    return f"{approximate(value)}  (exactly {short}; {digits:,} digits in --json)"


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


def commitment_text(best: Commitment) -> str:
    """Each type's response, and then the strategy."""
    types = followers(best.game)
    rows = (
        (entry.name, f"{response}, and gets {readable(gain, longest=9)}")
        for entry, response, gain in zip(types, best.responses, best.follower_values, strict=True)
    )
    parts = [_abridged("responses", rows, len(types))]
    if best.coverage is None:
        played = [(d.covered[0], readable(d.probability)) for d in best.deployments]
        parts.append(_abridged("strategy", played, len(played)))
        if unused := len(best.names) - len(played):
            parts.append(
                f"  ({unused:,} other row{'s have' if unused > 1 else ' has'} probability 0)"
            )
    else:
        parts += [coverage_text(best.names, best.coverage), strategy_text(best.deployments)]
    return "\n".join(parts)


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
