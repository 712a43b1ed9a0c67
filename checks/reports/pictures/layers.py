"""How each kind of region is drawn, in the whole picture, in the inset and in the legend."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from checks.reports.pictures.canvas import INK, TARGET_COLOURS, short, superscript
from checks.reports.pictures.scene import Scene
from checks.reports.pictures.shapes import Outline, is_sliver, outline
from exact.geometry.polytope import Polytope
from exact.rational import readable

_LEVEL_COLOUR = "#5b3a9e"
_DASHES = ("solid", (0, (5, 1.5)), (0, (2.5, 1.5)), (0, (1, 1.3)), (0, (5, 1.5, 1, 1.5)))


@dataclass(frozen=True)
class Layer:
    """One region and its style. `fill` is an opacity; a greater `height` is drawn on top."""

    label: str
    polytope: Polytope
    colour: str
    width: float
    fill: float = 0
    dashes: Any = "solid"
    hatched: bool = False
    is_level: bool = False
    height: int = 2

    def draw(self, axes: Any, shape: Polytope) -> None:
        """Draw `shape`, which is this layer's polytope as it appears in the plane of `axes`."""
        corners = outline(shape.vertices)
        if shape.dimension == 2:
            axes.fill(*zip(*corners, strict=True), zorder=self.height, **self._patch_style())
        else:
            self.draw_edges(axes, corners)

    def draw_edges(self, axes: Any, corners: Outline) -> None:
        if not corners:
            return
        path = [*corners, corners[0]] if len(corners) > 2 else corners
        # A region with no inside is drawn thick, or the edges around it would hide it.
        bold = len(corners) < 3 and (self.fill or self.hatched)
        axes.plot(
            *zip(*path, strict=True),
            color=self.colour,
            linewidth=5 if bold else self.width,
            linestyle=self.dashes,
            marker="o" if len(corners) == 1 else "",
            markersize=9 if bold else 3,
            alpha=0.75 if bold else 1,
            solid_capstyle="round",
            zorder=self.height,
        )

    def legend_entry(self) -> Any:
        """A sample of the style, labelled with a warning if the region is hard to see."""
        from matplotlib.lines import Line2D
        from matplotlib.patches import Patch

        label = self.label
        if self.polytope.dimension < self.polytope.ambient_dimension:
            label += f" ({('empty', 'a point', 'a segment', 'flat')[self.polytope.dimension + 1]})"
        elif is_sliver(self.polytope):
            label += " (very thin)"
        if self.fill or self.hatched:
            return Patch(label=label, **self._patch_style())
        return Line2D([], [], label=label, color=self.colour, lw=self.width, ls=self.dashes)

    def _patch_style(self) -> dict[str, Any]:
        return {
            "facecolor": (self.colour, self.fill),
            "edgecolor": (self.colour, 0.55 if self.hatched else 1),
            "linewidth": self.width,
            "linestyle": self.dashes,
            "hatch": "///" if self.hatched else None,
            "joinstyle": "round",
        }


def layers(scene: Scene) -> Iterator[Layer]:
    """Each P_t, the selected region if there is one, P, and each R^k."""
    polytope = scene.regions.polytope
    for t, name in enumerate(scene.names):
        yield Layer(f"P[{short(name)}]", polytope(None, t), TARGET_COLOURS[t], 0.8, fill=0.24)
    if scene.selected is not None:
        label = "P" if scene.k is None else _level_name(scene.k)
        label += "" if scene.target is None else f"[{short(scene.names[scene.target])}]"
        yield Layer(f"{label}, selected", scene.selected, INK, 0.8, hatched=True)
    yield Layer("P", polytope(), INK, 1.5, height=3)
    for k, dashes in zip(scene.levels, _DASHES, strict=False):
        yield Layer(_level_name(k), polytope(k), _LEVEL_COLOUR, 0.9, dashes=dashes, is_level=True)


def _level_name(k: int) -> str:
    return f"R{superscript(readable(k))}"
