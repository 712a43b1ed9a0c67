"""Lemma 10: the bits that vertices use, against those that its bound allows."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from checks.reports.pictures.canvas import ALARM, FAINT, TARGET_COLOURS


def bits_figure(histogram: Sequence[int]) -> Figure:
    """`histogram` counts games in equal bins of used / allowed, from 0 to 1."""
    figure = Figure(figsize=(8, 2.7), layout="constrained")
    axes = figure.subplots()
    width = 1 / len(histogram)
    centres = [(i + 0.5) * width for i in range(len(histogram))]
    bars = axes.bar(centres, histogram, 0.9 * width, color=TARGET_COLOURS[0])
    axes.bar_label(bars, [f"{count:,}" if count else "" for count in histogram], padding=2, size=8)
    axes.axvline(1, color=ALARM, linewidth=1.2)
    axes.text(
        0.99,
        0.98,
        "the bound B²",
        color=ALARM,
        ha="right",
        va="top",
        transform=axes.get_xaxis_transform(),
    )
    axes.set(xlim=(0, 1.02), ylim=(0, 1.25 * max(histogram)), ylabel="games", axisbelow=True)
    axes.set_xlabel("bits of the largest denominator, as a share of the bits allowed")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.grid(axis="y", color=FAINT, linewidth=0.4)
    return figure
