"""The inset: a window on the regions, cut exactly, so that no magnification is too much."""

from fractions import Fraction
from typing import Any

from checks.reports.pictures.canvas import MARKERS, MUTED, brief, scientific, short
from checks.reports.pictures.layers import layers
from checks.reports.pictures.scene import Scene
from checks.reports.pictures.shapes import Vector, Window


def draw_closeup(axes: Any, scene: Scene, window: Window) -> None:
    """Draw on `axes` the part of each region that lies in the window, and the marks there."""
    for layer in layers(scene):
        layer.draw(axes, window.section(layer.polytope))
    points = [(point, "other") for point in scene.level_optima]
    for point, kind in [*points, *((mark.point, mark.kind) for mark in reversed(scene.marks))]:
        if (place := window.locate(point)) is not None:
            axes.plot(*place, linestyle="", zorder=5, **MARKERS[kind])

    # The edges that the window itself cuts lie just out of sight.
    limits = (-0.97 * window.reach, 0.97 * window.reach)
    axes.set(xlim=limits, ylim=limits, aspect="equal")
    axes.locator_params(nbins=6, integer=True, symmetric=True, steps=None)
    axes.spines[:].set(visible=True, color=MUTED)
    axes.yaxis.tick_right()
    axes.yaxis.set_label_position("right")
    axes.set_xlabel(_axis_label(scene, window.across))
    axes.set_ylabel(_axis_label(scene, window.up))
    centre = next(mark.label for mark in scene.marks if mark.point == window.centre)
    unit = scientific(window.unit)
    if scene.levels and window.unit == scene.gamma:
        unit = f"γ = {brief(window.unit)}".replace("= ≈", "≈ ")
    view = "Around" if scene.n == 2 else "A slice through"
    axes.set_title(f"{view} the {centre}\nin units of {unit}")


def _axis_label(scene: Scene, direction: Vector) -> str:
    lead = direction.index(Fraction(1))
    label = f"change in p[{short(scene.names[lead])}]"
    for i, ratio in enumerate(direction):
        if ratio and i != lead:
            amount = "as much" if ratio == 1 else f"{brief(ratio)} times as much"
            label += f"\n(p[{short(scene.names[i])}] changes {amount})"
    return label
