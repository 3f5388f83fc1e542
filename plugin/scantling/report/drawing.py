"""A drawing to scale, in mm, described once for the report and for `plot()`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from scantling.report.chart import labelled_axes, literal
from scantling.report.colours import INK, RED, Scale
from scantling_solver.arrays import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Points: TypeAlias = Sequence[Sequence[float]] | Array
# In pixels.
STROKES = {"fill": 1.3, "line": 1.0, "dashed": 1.0, "wash": 1.0, "bold": 4.0, "leader": 0.6}


@dataclass(frozen=True, eq=False)
class PathGroup:
    """Paths of one colour. A `fill` is outlined too, so thin steel shows; a `wash` is see-through.

    A hole winds against the path around it. `tip` shows on pointing; scripts find the shape by `key`.
    Picking it shows the card of its `member`, with the checks of its `panel` first.
    A `bold` one has a thick outline, and a `leader` is a hairline.
    """

    paths: Sequence[Points] | Array
    colour: str
    style: Literal["fill", "line", "dashed", "wash", "bold", "leader"] = "fill"
    tip: str = ""
    key: str = ""
    member: str = ""
    panel: str = ""

    @property
    def closed(self) -> bool:
        return self.style in ("fill", "wash", "bold")


@dataclass(frozen=True)
class Label:
    """Text of the page's own size that stands on (x, y).

    With a `size_mm`, its em in the model's mm, it is drawn to scale and centred there; if `upright`, it
    reads from the bottom up.
    """

    text: str
    x: float
    y: float
    size_mm: float = 0.0
    upright: bool = False
    colour: str = INK
    member: str = ""


@dataclass(frozen=True)
class Ring:
    """A place that must not be missed. Where texts would collide, that of the earlier ring is shown."""

    text: str
    x: float
    y: float
    colour: str = RED
    strong: bool = False
    member: str = ""
    panel: str = ""


@dataclass(frozen=True, eq=False)
class Drawing:
    """Shapes are in mm, and the axes are marked in metres. A `sheet` has none, and fills a page."""

    title: str
    shapes: Sequence[PathGroup]
    legend: Sequence[tuple[str, str]] = ()
    caption: str = ""
    x_label: str = "y (m)"
    y_label: str = "z (m)"
    flip_x: bool = False
    labels: Sequence[Label] = ()
    rings: Sequence[Ring] = ()
    sheet: bool = False

    def plot(self, ax: Axes | None = None) -> Axes:
        from matplotlib.patches import Patch, PathPatch
        from matplotlib.path import Path

        ax = labelled_axes(ax, self.title, self.x_label, self.y_label)
        for shape in self.shapes:
            lines = [np.asarray(points, dtype=float) / 1000 for points in shape.paths]
            paths = [Path(np.vstack([p, p[:1]]) if shape.closed else p, closed=shape.closed) for p in lines]
            ax.add_patch(
                PathPatch(
                    Path.make_compound_path(*paths),
                    color=shape.colour,
                    fill=shape.closed,
                    alpha=0.25 if shape.style == "wash" else None,
                    linestyle="--" if shape.style == "dashed" else "-",
                    linewidth=STROKES[shape.style] * 0.7,
                )
            )
        for label in self.labels:
            ax.text(
                label.x / 1000, label.y / 1000, literal(label.text), ha="center", va="bottom", size="small"
            )
        for ring in self.rings:
            at = ring.x / 1000, ring.y / 1000
            ax.plot(*at, "o", color=ring.colour, fillstyle="none", markersize=14 if ring.strong else 8)
            if ring.strong:
                ground = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1}
                text = literal(ring.text)
                ax.annotate(text, at, (9, 9), textcoords="offset points", size="small", bbox=ground)
        ax.autoscale_view()
        ax.set_aspect("equal")
        ax.xaxis.set_inverted(self.flip_x)
        if self.legend:
            handles = [Patch(color=colour, label=literal(text)) for text, colour in self.legend]
            ax.legend(
                handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=4, fontsize="small"
            )
        return ax


def outlines(geometry: Any) -> list[Array]:
    """The rings and lines of a shapely geometry, as the paths of a shape."""
    if geometry.is_empty:
        return []
    if hasattr(geometry, "geoms"):
        return [path for part in geometry.geoms for path in outlines(part)]
    if geometry.geom_type != "Polygon":
        return [np.asarray(geometry.coords)[:, :2]]
    polygon = geometry.normalize()
    return [np.asarray(ring.coords)[:, :2] for ring in (polygon.exterior, *polygon.interiors)]


def contour_shapes(polygons: Iterable[Points], values: Iterable[float], scale: Scale) -> list[PathGroup]:
    """The faces of a mesh, gathered into one shape for each band of the scale."""
    bands: dict[str, list[Points]] = defaultdict(list)
    for polygon, value in zip(polygons, values, strict=True):
        bands[scale.colour(value)].append(polygon)
    return [PathGroup(paths, colour) for colour, paths in bands.items()]
