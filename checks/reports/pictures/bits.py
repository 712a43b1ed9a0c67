"""Lemma 10: the bits that vertices use, against those that its bound allows."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from checks.reports.pictures.canvas import ALARM, FAINT, TARGET_COLOURS, new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def bits_figure(histogram: Sequence[int]) -> "Figure":
    """`histogram` counts games in equal bins of used / allowed, from 0 to 1."""
    figure = new_figure(8, 2.7)
    axes = figure.subplots()
    width = 1 / len(histogram)
    centres = [(i + 0.5) * width for i in range(len(histogram))]
    bars = axes.bar(centres, histogram, 0.9 * width, color=TARGET_COLOURS[0])
    axes.bar_label(bars, [f"{count:,}" if count else "" for count in histogram], padding=2, size=8)
    axes.axvline(1, color=ALARM, linewidth=1.2)
    axes.text(0.99, 1.225 * max(histogram), "the bound B²", color=ALARM, ha="right", va="top")
    axes.set(xlim=(0, 1.02), ylim=(0, 1.25 * max(histogram)), ylabel="games", axisbelow=True)
    axes.set_xlabel("bits of the largest denominator, as a share of the bits allowed")
    axes.xaxis.set_major_formatter("{x:.0%}")
    axes.locator_params("y", nbins=4, integer=True, steps=None)
    axes.grid(axis="y", color=FAINT, linewidth=0.4)
    return figure
