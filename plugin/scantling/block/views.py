"""Views of a mesh in space. A block has too many elements for an SVG."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scantling.report.blocks import Picture
from scantling.report.colours import GREY, INK, Scale
from scantling.report.scene import Colouring, Scene, lighting, view_axes
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.shell.mesh import Mesh

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Legend = Sequence[tuple[str, str]]

_WIDTH_IN, _TALLEST_IN, _DPI = 9.2, 6.0, 150
# Pale, so that the edges of the elements show.
_THICKNESSES = ("#8fb4e3", "#7fd0e0", "#84d6b4", "#bfe08a", "#f3e27a", "#f7bd6e", "#f08f74", "#d07fae")


@dataclass(frozen=True)
class Camera:
    """The bearing is of the eye, from ahead towards port. A `cut_away` view omits the nearer side."""

    bearing_deg: float
    elevation_deg: float
    cut_away: bool = False
    labels: tuple[str, str] | None = None

    @property
    def axes(self) -> Array:
        """Columns to the right, upwards and towards the eye."""
        return view_axes(self.bearing_deg, self.elevation_deg)


_IN_CENTRE_PLANE_MM = 50.0
FROM_AFT = Camera(-148, 22)
FROM_BELOW = Camera(35, -22)
INSIDE = Camera(-112, 20, cut_away=True)
PLAN = Camera(-90, 90, labels=("x (m)", "y (m)"))
SECTION = Camera(0, 0, labels=("y (m)", "z (m)"))


@dataclass(frozen=True)
class Mark:
    position_mm: tuple[float, float, float]
    colour: str
    label: str = ""


def banded(values: Array, scale: Scale) -> Array:
    from matplotlib.colors import to_rgba_array

    return np.asarray(to_rgba_array(scale.colours)[np.searchsorted(scale.limits, values), :3])


def thickness_scale(mesh: Mesh) -> Scale:
    return Scale.of_sizes(mesh.thickness_mm.round(1).tolist(), "mm", _THICKNESSES)


def thickness_colours(mesh: Mesh) -> tuple[Array, Legend]:
    scale = thickness_scale(mesh)
    return banded(mesh.thickness_mm.round(1), scale), [
        *scale.legend,
        *([("Beams", GREY)] if mesh.beams else []),
    ]


def _with_beams(mesh: Mesh) -> tuple[Array, Indices]:
    """Nodes and faces: the shells, and then each beam as its web."""
    if not mesh.beams:
        return mesh.nodes, mesh.corners
    beams = mesh.beams
    heights = np.array([bar.root_mm + bar.profile.height_mm for bar in beams.bars])[beams.bar]
    tops = mesh.nodes[beams.ends[:, ::-1]] + (heights[:, None] * beams.web_directions)[:, None]
    webs = np.hstack([beams.ends, len(mesh.nodes) + np.arange(2 * len(tops)).reshape(-1, 2)])
    return np.vstack([mesh.nodes, tops.reshape(-1, 3)]), np.vstack([mesh.corners, webs])


def scene(title: str, mesh: Mesh, fields: Sequence[tuple[str, Array, Scale]], caption: str) -> Scene:
    """Each field has a value for each shell."""
    nodes, faces = _with_beams(mesh)
    beams = np.full(len(faces) - len(mesh.corners), np.nan)
    colourings = [
        Colouring.by(name, np.append(values, beams), scale, "Beams") for name, values, scale in fields
    ]
    return Scene(title, nodes, faces, colourings, caption)


def draw(ax: Axes, mesh: Mesh, colours: Array | None, camera: Camera, marks: Sequence[Mark] = ()) -> None:
    """The farthest element first. With no `colours`, only the edges are drawn, faintly."""
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import to_rgb

    nodes, corners = _with_beams(mesh)
    faces = nodes[corners]
    seen = faces @ camera.axes / 1e3
    order = np.argsort(seen[..., 2].mean(axis=1))
    order = order[_shown(faces, camera)[order]]
    width = float(np.clip(40 / np.sqrt(len(order)), 0.05, 0.4))
    if colours is None:
        drawn = PolyCollection(list(seen[order, :, :2]), facecolors="none", edgecolors=GREY, linewidths=width)
    else:
        colours = np.vstack([colours, np.tile(to_rgb(GREY), (len(faces) - len(colours), 1))])
        shaded = (colours * (0.72 + 0.28 * lighting(faces)[:, None]))[order]
        drawn = PolyCollection(
            list(seen[order, :, :2]), facecolors=shaded, edgecolors=0.45 * shaded, linewidths=width
        )
    ax.add_collection(drawn)
    if marks:
        places = np.array([mark.position_mm for mark in marks]) @ camera.axes[:, :2] / 1e3
        ax.scatter(
            places[::-1, 0],
            places[::-1, 1],
            s=22,
            c=[mark.colour for mark in marks[::-1]],
            edgecolors="white",
            linewidths=0.4,
        )
        taken, reach = np.empty((0, 2)), 0.025 * np.ptp(seen[..., :2].reshape(-1, 2), axis=0).max()
        for mark, place in zip(marks, places, strict=True):
            if mark.label and not (np.abs(taken - place).max(axis=1) < reach).any():
                ax.annotate(mark.label, place, xytext=(3, 3), textcoords="offset points", size=8, color=INK)
                taken = np.vstack([taken, place])
    ax.margins(0.03)
    ax.autoscale_view()
    ax.set_aspect("equal")
    if camera.labels:
        ax.set(xlabel=camera.labels[0], ylabel=camera.labels[1])
    else:
        ax.set_axis_off()


def _shown(faces: Array, camera: Camera) -> Mask:
    """A cut takes what lies in the centre plane too, since a bulkhead there would hide all behind it."""
    y = faces[..., 1]
    beyond = y.max(axis=1) > (y.min() + y.max()) / 2 + _IN_CENTRE_PLANE_MM
    return np.asarray(beyond | (not camera.cut_away) | (not beyond.any()))


def picture(
    title: str,
    mesh: Mesh,
    colours: Array | None,
    camera: Camera,
    legend: Legend = (),
    caption: str = "",
    marks: Sequence[Mark] = (),
) -> Picture:
    from matplotlib.figure import Figure

    figure, image = Figure(figsize=(_WIDTH_IN, _TALLEST_IN)), io.BytesIO()
    draw(figure.add_axes((0, 0, 1, 1)), mesh, colours, camera, marks)
    figure.savefig(image, format="png", dpi=_DPI, bbox_inches="tight", pad_inches=0.05)
    return Picture(title, image.getvalue(), legend, caption)
