"""The inset: a window on the regions, cut exactly, so that no magnification is too much."""

from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from checks.reports.pictures.canvas import MARKERS, MUTED, short, superscript
from checks.reports.pictures.layers import layers
from checks.reports.pictures.scene import Scene
from checks.reports.pictures.shapes import Vector, Window
from exact.rational import approximate, format_rational


def draw_closeup(axes: Axes, scene: Scene, window: Window) -> None:
    for layer in layers(scene):
        layer.draw(axes, window.section(layer.polytope))
    points = [(point, "other") for point in scene.level_optima]
    for point, kind in [*points, *((mark.point, mark.kind) for mark in reversed(scene.marks))]:
        if (place := window.locate(point)) is not None:
            axes.plot(*place, linestyle="", zorder=5, **MARKERS[kind])

    # The edges that the window itself cuts lie just out of sight.
    limits = (-0.97 * window.reach, 0.97 * window.reach)
    axes.set(xlim=limits, ylim=limits, aspect="equal")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(6, integer=True, symmetric=True))
    axes.spines[:].set(visible=True, color=MUTED)
    axes.yaxis.tick_right()
    axes.yaxis.set_label_position("right")
    axes.set_xlabel(_axis_label(scene, window.across))
    axes.set_ylabel(_axis_label(scene, window.up))
    centre = next(mark.label for mark in scene.marks if mark.point == window.centre)
    unit = f"γ {_size(window.unit)}" if scene.levels else _power(window.unit)
    view = "Around" if scene.n == 2 else "A slice through"
    axes.set_title(f"{view} the {centre}\nin units of {unit}")


def _axis_label(scene: Scene, direction: Vector) -> str:
    lead = direction.index(Fraction(1))
    label = f"change in p[{short(scene.names[lead])}]"
    for i, ratio in enumerate(direction):
        if ratio and i != lead:
            times = "" if ratio == 1 else f"{_power(ratio)} × "
            label += f"\n(p[{short(scene.names[i])}] changes by {times}the same)"
    return label


def _size(value: Fraction) -> str:
    return f"= {format_rational(value)}" if value.denominator < 10**5 else f"≈ {_power(value)}"


def _power(value: Fraction) -> str:
    digits, _, exponent = approximate(value, 2).partition("e")
    power = f"{digits} × 10{superscript(exponent)}".removeprefix("1 × ") if exponent else digits
    return power.replace("-", "−")
