"""Games and solutions as HTML, for notebooks. Large ones are abridged.

Styles are inline and take the colour of the text around them, so any theme suits. The functions
take names and numbers, because the classes that they show import this module.
"""

import html
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice

from exact.rational import approximate, readable

Schedules = Sequence[Sequence[str]]
_Matrix = Sequence[Sequence[Fraction]]

_MOST_ROWS = 20
_MOST_ITEMS = 8
_MOST_CHARACTERS = 60
_CELL = "padding:.25em .8em;border-bottom:1px solid rgba(128,128,128,.25);text-align:"


def game_html(
    names: Sequence[str],
    types: Sequence[tuple[str, Fraction, Iterable[Sequence[Fraction]]]],
    resources: Sequence[tuple[str, int, Schedules, bool]],
) -> str:
    """A type is a name, a probability and each target's four payoffs, ordered as the headers.

    A lone attacker's name is empty. A resource is a name, a count, schedules and `subsets`.
    """
    units = sum(count for _, count, _, _ in resources)
    headers = [f"{p}<br>{s}" for p in ("attacker", "defender") for s in ("uncovered", "covered")]
    tables = []
    for name, probability, payoffs in types[:_MOST_ITEMS]:
        targets = ([_text(t), *map(_number, row)] for t, row in zip(names, payoffs, strict=True))
        corner = _type_heading(name, probability) if name else "target"
        tables.append(_table([corner, *headers], "<>>>>", targets, len(names)))
    rows = (
        [_text(name), _number(count), _schedules(names, schedules, subsets)]
        for name, count, schedules, subsets in resources
    )
    against = f", against {_counted(len(types), 'type')}" if types[0][0] else ""
    return _block(
        f"<b>Game</b> with {_counted(len(names), 'target')} and {_counted(units, 'resource')}"
        + against,
        *tables,
        _more(len(types), _MOST_ITEMS),
        _table(["resource", "count", "covers"], "<><", rows, len(resources)),
    )


def matrices_html(
    leader: Sequence[str], types: Sequence[tuple[str, Fraction, Sequence[str], _Matrix, _Matrix]]
) -> str:
    """A type is a name, a probability, his actions, and the leader's and his own payoffs."""
    tables = []
    for name, probability, actions, ours, his in types[:_MOST_ITEMS]:
        shown, more = range(min(len(actions), _MOST_ITEMS)), len(actions) > _MOST_ITEMS
        headers = [_type_heading(name, probability), *(_text(actions[j]) for j in shown)]
        headers += [_more(len(actions), _MOST_ITEMS)] * more
        rows = (
            [_text(row), *(f"{_number(a[j])}, {_number(b[j])}" for j in shown), *"…" * more]
            for row, a, b in zip(leader, ours, his, strict=True)
        )
        tables.append(_table(headers, "<".ljust(len(headers), ">"), rows, len(leader)))
    return _block(
        f"<b>Game in normal form</b> with {_counted(len(leader), 'row')}, against "
        f"{_counted(len(types), 'type')}. A cell has the leader's payoff, then the follower's.",
        *tables,
        _more(len(types), _MOST_ITEMS),
    )


def solution_html(
    value: Fraction,
    attacker_value: Fraction,
    attacked: str,
    coverage: Mapping[str, Fraction],
    strategy: Iterable[tuple[Fraction, Mapping[str, Schedules]]],
    deployments: int,
) -> str:
    """`strategy` yields the probability and the assignment of each of the `deployments`."""
    pairs = list(coverage.items())
    if len(pairs) > _MOST_ROWS:  # the attacked target must not be among those left out
        pairs.sort(key=lambda pair: pair[0] != attacked)
    targets = (
        [_text(name), _number(p), _bar(p), "<b>attacked</b>" if name == attacked else ""]
        for name, p in pairs
    )
    rows = ([_number(probability), _duties(assignment)] for probability, assignment in strategy)
    return _block(
        f"<b>Optimal commitment.</b> The attacker picks <b>{_text(attacked)}</b> and gets "
        f"{_with_decimal(attacker_value)}; the defender gets <b>{_with_decimal(value)}</b>.",
        _table(["target", "coverage", "", ""], "<><<", targets, len(pairs)),
        _table(["probability", "deployment"], "><", rows, deployments),
    )


def commitment_html(
    value: Fraction,
    optimal: bool,
    responses: Sequence[tuple[tuple[str, Fraction], str, Fraction]],
    point: Mapping[str, Fraction],
    strategy: Iterable[tuple[Fraction, Mapping[str, Schedules]]],
    deployments: int,
) -> str:
    """A response is a type's name and probability, his action and his value.

    A game in normal form has no `deployments`.
    """
    types = ([_text(k), _number(p), _text(j), _number(gain)] for (k, p), j, gain in responses)
    pairs = list(point.items())
    if len(pairs) > _MOST_ROWS:  # those in use must not be the ones left out
        pairs.sort(key=lambda pair: not pair[1])
    shares = ([_text(name), _number(p), _bar(p)] for name, p in pairs)
    rows = ([_number(probability), _duties(assignment)] for probability, assignment in strategy)
    headers = ["target", "coverage", ""] if deployments else ["row", "probability", ""]
    return _block(
        f"<b>{'Optimal commitment' if optimal else 'Best commitment found'}.</b> "
        f"The {'defender' if deployments else 'leader'} gets <b>{_with_decimal(value)}</b>.",
        _table(["type", "probability", "response", "his value"], "<><>", types, len(responses)),
        _table(headers, "<><", shares, len(pairs)),
        _table(["probability", "deployment"], "><", rows, deployments),
    )


def _block(summary: str, *tables: str) -> str:
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f'<p style="margin:.4em 0">{summary}</p>'
        '<div style="display:flex;flex-wrap:wrap;gap:.6em 2.5em;align-items:flex-start">'
        f"{''.join(tables)}</div></div>"
    )


def _table(headers: Sequence[str], sides: str, rows: Iterable[Sequence[str]], count: int) -> str:
    """`sides` has a < or a > for each column, to align it. Cells are HTML already."""

    def line(tag: str, cells: Sequence[str]) -> str:
        styles = (_CELL + ("left" if side == "<" else "right") for side in sides)
        parts = (f'<{tag} style="{s}">{c}</{tag}>' for s, c in zip(styles, cells, strict=True))
        return f"<tr>{''.join(parts)}</tr>"

    if not count:
        return ""
    body = "".join(line("td", row) for row in islice(rows, _MOST_ROWS))
    if more := _more(count, _MOST_ROWS):
        body += f'<tr><td colspan="{len(sides)}" style="{_CELL}left;opacity:.7">{more}</td></tr>'
    return (
        '<table style="border-collapse:collapse;margin:0;color:inherit;'
        'font-variant-numeric:tabular-nums">'
        f"<thead>{line('th', headers)}</thead><tbody>{body}</tbody></table>"
    )


def _type_heading(name: str, probability: Fraction) -> str:
    return f"{_text(name)}<br>probability {_number(probability)}"


def _schedules(names: Sequence[str], schedules: Schedules, subsets: bool) -> str:
    if not subsets:
        return f"<i>exactly</i> {_listed(map(_set, schedules), len(schedules), ' or ') or '{}'}"
    if len(schedules) > 1 and schedules == tuple((name,) for name in names):
        return "<i>any one target</i>"
    return _listed(map(_set, schedules), len(schedules), " or ") or "<i>nothing</i>"


def _duties(assignment: Mapping[str, Schedules]) -> str:
    duties = (
        f"{_text(resource)}: {_listed(map(_set, schedules), len(schedules), ', ')}"
        for resource, schedules in assignment.items()
    )
    return _listed(duties, len(assignment), "<br>") or "<i>nothing is covered</i>"


def _set(names: Sequence[str]) -> str:
    listed = _listed(map(_text, names), len(names), ", ")
    return listed if len(names) == 1 else f"{{{listed}}}"


def _listed(items: Iterable[str], count: int, separator: str) -> str:
    return f"{separator.join(islice(items, _MOST_ITEMS))} {_more(count, _MOST_ITEMS)}".rstrip()


def _more(count: int, shown: int) -> str:
    return f"… and {count - shown:,} more" if count > shown else ""


def _bar(share: Fraction) -> str:
    return (
        '<div style="width:8em;height:.6em;background:rgba(128,128,128,.2)">'
        f'<div style="width:{float(share):.1%};height:100%;background:#2f86c5"></div></div>'
    )


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}" if count < 10**9 else f"{_number(count)} {noun}s"


def _with_decimal(value: Fraction) -> str:
    text = _number(value)
    return f"{text} (≈ {approximate(value).replace('-', '−')})" if "/" in text else text


def _number(value: Fraction | int) -> str:
    text, decimal = readable(value), approximate(value, 17)
    # A near tie often lies in the last digits of a decimal, which rounding would hide.
    if len(text) > 7 and not text.lstrip("-").isdigit() and Decimal(decimal) == value:
        text = decimal
    return text.replace("-", "−")


def _text(name: str) -> str:
    if len(name) > _MOST_CHARACTERS:
        name = f"{name[: _MOST_CHARACTERS - 11]}…{name[-10:]}"
    # Not every front end honours the classes that keep MathJax out, but none joins two elements.
    return html.escape(name).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
