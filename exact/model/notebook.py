"""Games and solutions as HTML, for notebooks. Large ones are abridged.

Styles are inline and take the colour of the text around them, so any theme suits.
"""

import html
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING

from exact.rational import approximate, readable

if TYPE_CHECKING:
    from exact.model.game import Game, Resource
    from exact.model.strategy import Deployment
    from exact.solvers.solution import Solution

_MOST_ROWS = 20
_MOST_ITEMS = 8
_MOST_CHARACTERS = 60
_CELL = "padding:.25em .8em;border-bottom:1px solid rgba(128,128,128,.25);text-align:"


def game_html(game: "Game") -> str:
    units = sum(resource.count for resource in game.resources)
    headers = [f"{p}<br>{s}" for p in ("attacker", "defender") for s in ("uncovered", "covered")]
    targets = (
        [_text(target.name)]
        + [_number(x) for p in (target.attacker, target.defender) for x in (p.uncovered, p.covered)]
        for target in game.targets
    )
    resources = (
        [_text(resource.name), _number(resource.count), _schedules(game, resource)]
        for resource in game.resources
    )
    return _block(
        f"<b>Game</b> with {_counted(len(game.targets), 'target')} "
        f"and {_counted(units, 'resource')}",
        _table(["target", *headers], "<>>>>", targets, len(game.targets)),
        _table(["resource", "count", "covers"], "<><", resources, len(game.resources)),
    )


def solution_html(solution: "Solution") -> str:
    pairs = list(zip(solution.names, solution.coverage, strict=True))
    if len(pairs) > _MOST_ROWS:  # the attacked target must not be among those left out
        pairs.sort(key=lambda pair: pair[0] != solution.attacked)
    targets = (
        [_text(name), _number(p), _bar(p), "<b>attacked</b>" if name == solution.attacked else ""]
        for name, p in pairs
    )
    deployments = ([_number(d.probability), _duties(d)] for d in solution.strategy)
    return _block(
        f"<b>Optimal commitment.</b> The attacker picks <b>{_text(solution.attacked)}</b> and gets "
        f"{_with_decimal(solution.attacker_value)}; "
        f"the defender gets <b>{_with_decimal(solution.value)}</b>.",
        _table(["target", "coverage", "", ""], "<><<", targets, len(pairs)),
        _table(["probability", "deployment"], "><", deployments, len(solution.strategy)),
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
    if count > _MOST_ROWS:
        more = f"… and {count - _MOST_ROWS:,} more"
        body += f'<tr><td colspan="{len(sides)}" style="{_CELL}left;opacity:.7">{more}</td></tr>'
    return (
        '<table style="border-collapse:collapse;margin:0;color:inherit;'
        'font-variant-numeric:tabular-nums">'
        f"<thead>{line('th', headers)}</thead><tbody>{body}</tbody></table>"
    )


def _schedules(game: "Game", resource: "Resource") -> str:
    schedules = resource.schedules
    if len(schedules) > 1 and schedules == tuple((name,) for name in game.names):
        return "<i>any one target</i>"
    return _listed(map(_set, schedules), len(schedules), " or ") or "<i>nothing</i>"


def _duties(deployment: "Deployment") -> str:
    duties = (
        f"{_text(resource)}: {_listed(map(_set, schedules), len(schedules), ', ')}"
        for resource, schedules in deployment.assignment.items()
    )
    return _listed(duties, len(deployment.assignment), "<br>") or "<i>nothing is covered</i>"


def _set(names: Sequence[str]) -> str:
    listed = _listed(map(_text, names), len(names), ", ")
    return listed if len(names) == 1 else f"{{{listed}}}"


def _listed(items: Iterable[str], count: int, separator: str) -> str:
    more = f" … and {count - _MOST_ITEMS:,} more" if count > _MOST_ITEMS else ""
    return separator.join(islice(items, _MOST_ITEMS)) + more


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
