"""Target by target: the coverage, and how near the attacker is to choosing it. For any game."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from checks.reports.pictures import canvas
from checks.reports.pictures.canvas import FAINT, INK, TARGET_COLOURS, Mark, brief, short
from exact import Game

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_TARGETS = 12
_MOST_SCHEDULES = 20
_COLOURS = {"optimum": canvas.GOLD, "suspect": canvas.ALARM, "other": canvas.MUTED}


def profile_figure(game: Game, marks: Sequence[Mark]) -> "Figure":
    """A bar for each mark at each target. In a large game, only the targets that tell most."""
    from matplotlib.patches import Patch

    shortfalls = [_shortfalls(game, mark) for mark in marks]
    shown = _most_telling(marks, shortfalls)
    widest = max(gaps[t] for gaps in shortfalls for t in shown) or Fraction(1)
    figure = canvas.new_figure(9, 1.2 + len(shown) * (0.14 + 0.2 * len(marks)))
    if any(len(schedule) > 1 for resource in game.resources for schedule in resource.schedules):
        first, left, right = figure.subplots(1, 3, sharey=True)
        _draw_schedules(first, game, shown)
    else:
        left, right = figure.subplots(1, 2, sharey=True)
    thickness = 0.76 / len(marks)
    for order, (mark, gaps) in enumerate(zip(marks, shortfalls, strict=True)):
        rows = [row + (order - (len(marks) - 1) / 2) * thickness for row in range(len(shown))]
        style = {"height": 0.85 * thickness, "color": _COLOURS[mark.kind]}
        lengths = [float(min(max(mark.point[t], Fraction(0)), Fraction(1))) for t in shown]
        bars = left.barh(rows, lengths, **style)
        left.bar_label(bars, [brief(mark.point[t]) for t in shown], padding=4, size=8.5)
        bars = right.barh(rows, [float(gaps[t] / widest) for t in shown], **style)
        texts = [brief(gaps[t]) if gaps[t] else "best response" for t in shown]
        for text, t in zip(right.bar_label(bars, texts, padding=9, size=8.5), shown, strict=True):
            text.set_fontweight("normal" if gaps[t] else "bold")
        best = [row for row, t in zip(rows, shown, strict=True) if not gaps[t]]
        right.scatter([0] * len(best), best, 36, style["color"], clip_on=False, zorder=3)

    left.set_yticks(range(len(shown)), [short(game.names[t]) for t in shown])
    left.set(xlim=(0, 1.35), ylim=(len(shown) - 0.5, -0.5), title="Coverage", axisbelow=True)
    left.set_xticks((0, 0.5, 1), ("0", "½", "1"))
    left.grid(axis="x", color=FAINT, linewidth=0.4)
    right.set(xlim=(0, 1.5), xticks=[], title="Attacker's utility below his best")
    for axes in figure.axes:
        axes.tick_params(length=0, pad=6)
        axes.tick_params(axis="y", labelcolor=INK)
        axes.spines["bottom"].set_visible(False)
    entries = [Patch(color=_COLOURS[mark.kind], label=mark.label) for mark in marks]
    if len(shown) < len(game.names):
        note = f"{len(shown)} of {len(game.names):,} targets shown"
        entries.append(Patch(color="none", label=note))
    figure.legend(handles=entries, loc="outside lower left", ncols=len(entries))
    return figure


def _draw_schedules(axes: Any, game: Game, shown: Sequence[int]) -> None:
    """A column for each schedule, with a dot at each of its targets; a colour for each resource."""
    rows = {game.names[t]: row for row, t in enumerate(shown)}
    columns = [
        (TARGET_COLOURS[number % len(TARGET_COLOURS)], covered)
        for number, resource in enumerate(game.resources)
        for schedule in resource.schedules
        if (covered := sorted(rows[name] for name in schedule if name in rows))
    ]
    for x, (colour, covered) in enumerate(columns[:_MOST_SCHEDULES]):
        axes.plot([x] * len(covered), covered, color=colour, linewidth=1, marker="o", markersize=6)
    total = sum(len(resource.schedules) for resource in game.resources)
    drawn = min(len(columns), _MOST_SCHEDULES)
    title = "Schedules" if drawn == total else f"Schedules ({drawn} of {total:,})"
    axes.set(title=title, xticks=[], xlim=(-1, max(drawn, 4)), axisbelow=True)
    axes.grid(axis="y", color=FAINT, linewidth=0.4)
    axes.spines["left"].set_visible(False)


def _shortfalls(game: Game, mark: Mark) -> list[Fraction]:
    """For each target, how far the attacker's utility there is below his best."""
    utilities = [t.attacker.at(p) for t, p in zip(game.targets, mark.point, strict=True)]
    best = max(utilities)
    return [best - utility for utility in utilities]


def _most_telling(marks: Sequence[Mark], shortfalls: Sequence[Sequence[Fraction]]) -> list[int]:
    """A best response to each mark, then where the marks differ most, then near ties."""
    responses = {gaps.index(Fraction(0)) for gaps in shortfalls}

    def rank(t: int) -> tuple[bool, Fraction, Fraction]:
        coverage = [mark.point[t] for mark in marks]
        return t not in responses, min(coverage) - max(coverage), min(g[t] for g in shortfalls)

    return sorted(sorted(range(len(shortfalls[0])), key=rank)[:_MOST_TARGETS])
