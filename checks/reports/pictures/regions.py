"""P, the P_t, the nested R^k and the optimum, for up to three targets."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from checks.reports.pictures import canvas
from checks.reports.pictures.canvas import FAINT, INK, MARKERS, MUTED, Mark, brief, short
from checks.reports.pictures.closeup import draw_closeup
from checks.reports.pictures.layers import layers
from checks.reports.pictures.scene import Scene
from checks.reports.pictures.shapes import faces, floats, outline

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TICKS = (0, 0.25, 0.5, 0.75, 1)
_TICK_LABELS = ("0", "¼", "½", "¾", "1")
_MARGIN = 0.06
_EYE = (11, 6, 5)


def regions_figure(scene: Scene) -> "Figure":
    """The regions on a line, in the plane or in space, with an inset if the scene has one."""
    if scene.n == 1:
        return _intervals_figure(scene)
    figure = canvas.new_figure(9, 4.6, layout=None)
    axes = _draw_plane(figure, scene) if scene.n == 2 else _draw_space(figure, scene)
    for mark in reversed(scene.marks):
        if _in_sight(mark):
            axes.plot(*floats(mark.point), linestyle="", zorder=9, **MARKERS[mark.kind])
    attacked, value = short(scene.solution.attacked), brief(scene.solution.value)
    outcome = f"At the optimum {attacked} is attacked, and the defender gets {value}"
    figure.text(0.02, 1.04, "Implementable coverage P, coloured by the target attacked", size=10.5)
    figure.text(0.02, 0.99, outcome, color=MUTED)
    if scene.window is not None:
        inset = figure.add_axes((0.55, 0.14, 0.36, 0.704))
        draw_closeup(inset, scene, scene.window)
        _link(figure, axes, inset, scene)
    entries, columns = _legend_entries(scene), 4 if scene.window else 2
    legend = figure.legend(handles=entries, loc="upper left", ncols=columns, columnspacing=2.5)
    legend.set_bbox_to_anchor((0.01, -0.01), figure.transFigure)
    return figure


def _intervals_figure(scene: Scene) -> "Figure":
    """With one target each region is an interval, and gets a row of its own."""
    figure = canvas.new_figure(6, 2)
    axes = figure.subplots()
    rows = [layer for layer in layers(scene) if not layer.fill and not layer.hatched]
    for row, layer in enumerate(rows):
        ends = [x for (x,) in outline(layer.polytope.vertices)]
        axes.plot(ends, [row] * len(ends), color=layer.colour, linewidth=3, marker="|", ms=12)
    for mark in filter(_in_sight, scene.marks):
        axes.axvline(float(mark.point[0]), color=MARKERS[mark.kind]["color"], linewidth=1)
        axes.plot(float(mark.point[0]), -0.8, **MARKERS[mark.kind])
    axes.set_yticks(range(len(rows)), [layer.label for layer in rows])
    axes.set(xlim=(-_MARGIN, 1 + _MARGIN), ylim=(len(rows) - 0.4, -1.4))
    axes.tick_params(axis="y", length=0, labelcolor=INK)
    axes.spines["left"].set_visible(False)
    _label_axes(scene, axes.xaxis)
    figure.legend(handles=list(map(_mark_entry, scene.marks)), loc="outside right upper")
    return figure


def _draw_plane(figure: "Figure", scene: Scene) -> Any:
    axes = figure.add_axes((0.05, 0.11, 0.43, 0.84))
    for layer in layers(scene):
        layer.draw(axes, layer.polytope)
    limits = (-_MARGIN, 1 + _MARGIN)
    axes.set(xlim=limits, ylim=limits, aspect="equal", axisbelow=True)
    axes.grid(color=FAINT, linewidth=0.4)
    _label_axes(scene, axes.xaxis, axes.yaxis)
    return axes


def _draw_space(figure: "Figure", scene: Scene) -> Any:
    from mpl_toolkits.mplot3d import art3d  # type: ignore[import-untyped]

    axes: Any = figure.add_axes(
        (0.0, 0.03, 0.5, 0.98), projection="3d", proj_type="ortho", computed_zorder=False
    )
    for layer in layers(scene):
        # Levels that coincide with P to the eye would only smudge its edges.
        if layer.is_level and layer.polytope is not scene.selected and scene.gamma * 300 < 1:
            continue
        back, front = faces(layer.polytope, _EYE)
        if (layer.fill or layer.hatched) and layer.polytope.dimension >= 2:
            surface = art3d.Poly3DCollection(back + front, zorder=1, linewidth=0)
            surface.set_facecolor((layer.colour, 0.17 if layer.fill else 0))
            if layer.hatched:
                surface.set(hatch="///", edgecolor=(layer.colour, 0.4))
            axes.add_collection3d(surface)
        for side in back:
            replace(layer, width=0.35).draw_edges(axes, side)
        for side in front:
            layer.draw_edges(axes, side)
    for mark in filter(_in_sight, scene.marks):
        x, y, z = floats(mark.point)  # a stem down to the floor shows its depth
        axes.plot([x, x], [y, y], [0, z], ".:", color=INK, linewidth=0.8, markersize=4, zorder=4)
    axes.set(xlim=(0, 1), ylim=(0, 1), zlim=(0, 1))
    axes.set_box_aspect((1, 1, 1), zoom=0.98)
    axes.view_init(
        elev=math.degrees(math.atan2(_EYE[2], math.hypot(*_EYE[:2]))),
        azim=math.degrees(math.atan2(_EYE[1], _EYE[0])),
    )
    axes.grid(False)
    axes.patch.set_visible(False)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_pane_color((0.975, 0.978, 0.985, 1))
        axis.pane.set(edgecolor=FAINT, linewidth=0.6)
        axis.line.set_color(MUTED)
        axis.set_rotate_label(True)
    axes.tick_params(pad=0)
    _label_axes(scene, axes.xaxis, axes.yaxis, axes.zaxis)
    return axes


def _label_axes(scene: Scene, *axes: Any) -> None:
    for axis, name in zip(axes, scene.names, strict=True):
        axis.set_ticks(_TICKS, _TICK_LABELS)
        axis.set_label_text(f"p[{short(name)}]")


def _link(figure: "Figure", axes: Any, inset: Any, scene: Scene) -> None:
    """Frame what the inset magnifies, and join the two."""
    from matplotlib.patches import ConnectionPatch, Rectangle
    from mpl_toolkits.mplot3d import proj3d

    assert scene.window is not None
    centre = floats(scene.window.centre)
    if scene.n == 2:
        half = max(float(scene.window.unit * scene.window.reach), 0.035)
        x, y = centre
    else:
        half = 0.0045
        x, y, _ = proj3d.proj_transform(*centre, axes.get_proj())
    style: dict[str, Any] = {"color": MUTED, "linewidth": 0.6}
    frame = Rectangle((x - half, y - half), 2 * half, 2 * half, fill=False, **style)
    figure.add_artist(frame).set_transform(axes.transData)
    for side, corner in ((-1, 0), (1, 1)):
        start = (x + half, y + side * half)
        line = ConnectionPatch(start, (0, corner), axes.transData, inset.transAxes, **style)
        figure.add_artist(line).set_alpha(0.6)


def _legend_entries(scene: Scene) -> list[Any]:
    entries = [layer.legend_entry() for layer in layers(scene)]
    if scene.window and any(map(scene.window.locate, scene.level_optima)):
        label = f"best point of each Rᵏ[{short(scene.solution.attacked)}]"
        entries.append(_marker_entry(label, "other"))
    return [*entries, *map(_mark_entry, scene.marks)]


def _mark_entry(mark: Mark) -> Any:
    label = f"{mark.label} ({', '.join(map(brief, mark.point))})"
    label += "" if _in_sight(mark) else ", off the picture"
    return _marker_entry(label, mark.kind)


def _marker_entry(label: str, kind: str) -> Any:
    from matplotlib.lines import Line2D

    return Line2D([], [], label=label, linestyle="", **MARKERS[kind])


def _in_sight(mark: Mark) -> bool:
    return all(-_MARGIN <= p <= 1 + _MARGIN for p in mark.point)
