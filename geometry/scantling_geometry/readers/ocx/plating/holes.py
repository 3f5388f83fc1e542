"""The openings that are cut in a panel or a plate, as closed polylines in space."""

from xml.etree.ElementTree import Element

import numpy as np
import shapely

from scantling_geometry.readers.ocx.curves import arc_angles, loops
from scantling_geometry.readers.ocx.document import Document, Unbuildable, child, contents, direction, numbers
from scantling_geometry.readers.ocx.vectors import cross
from scantling_solver.arrays import Array

_ARC_SEGMENTS = 12
_LEAST_EXPONENT, _GREATEST_EXPONENT = 0.5, 100


def holes_of(document: Document, owner: Element) -> list[Array]:
    groups = (*owner.findall("CutBy"), *owner.findall("PlateCutBy"))
    cuts = (*owner.findall("InnerContour"), *(cut for group in groups for cut in contents(group)))
    return [loop for cut in cuts for loop in hole_loops(document, cut)]


def hole_loops(document: Document, cut: Element) -> list[Array]:
    if cut.tag == "Hole2DContour" or cut.find("HoleRef") is not None:
        return _placed(document, cut)
    if cut.tag not in ("InnerContour", "SlotContour", "OuterContour"):
        raise Unbuildable(f"openings of the kind {cut.tag} are not supported")
    return loops(document, cut) if contents(cut) else []


def _placed(document: Document, cut: Element) -> list[Array]:
    hole = document.target(cut.find("HoleRef"), "Hole2D")
    shape = None if hole is None else next(iter(contents(hole)), None)
    if shape is None:
        raise Unbuildable("the shape of one of its holes is not in the file's catalogue")
    frame = child(cut, "Transformation")
    first, second = direction(frame, "PrimaryAxis"), direction(frame, "SecondaryAxis")
    # 3DEXPERIENCE draws a contour in the ship's axes, and so in all three.
    axes = np.array([first, second, cross(first, second)])
    if shape not in document.holes:
        document.holes[shape] = (
            loops(document, shape) if shape.tag == "Contour" else [_parametric(document, shape)]
        )
    return [
        document.point_of(frame, "Origin") + ring @ axes[: ring.shape[1]] for ring in document.holes[shape]
    ]


def _parametric(document: Document, shape: Element) -> Array:
    """Centred on the origin, with the width along the first axis."""
    if shape.tag == "ParametricCircle":
        return _super_ellipse(np.full(2, document.size(shape, "Diameter") / 2), 2)
    if shape.tag in ("SuperElliptical", "Ellipse"):
        if shape.find("MajorDiameter") is not None:
            half = np.array([document.size(shape, f"{axis}Diameter") / 2 for axis in ("Major", "Minor")])
        else:
            # Here, and only here, the schema's width and height are half axes.
            half = np.array([document.size(shape, "Width"), document.size(shape, "Height")])
        return _super_ellipse(half, (numbers(shape, "exponent", 1)[0] if shape.get("exponent") else 0) or 2)
    if shape.tag not in ("SymmetricalHole", "RectangularHole", "RectangularMickeyMouseEars"):
        raise Unbuildable(f"holes of the kind {shape.tag} are not supported")
    half = np.array([document.size(shape, "Width"), document.size(shape, "Height")]) / 2
    corners = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])
    if shape.tag == "RectangularMickeyMouseEars":
        radius = document.size(shape, "Radius")
        centres = corners * (half + ((document.quantity(shape, "Displacement") or 0) - radius) / np.sqrt(2))
        ears = shapely.MultiPoint(centres).buffer(radius, quad_segs=_ARC_SEGMENTS)
        outline = shapely.get_parts(shapely.Polygon(corners * half).union(ears))
        return np.array(max(outline, key=lambda piece: piece.area).exterior.coords)
    # Without a radius, the schema rounds the ends fully. A radius of zero leaves the corners sharp.
    fillet = document.quantity(shape, "FilletRadius")
    radius = half.min() if fillet is None else np.clip(fillet, 0, half.min())
    core = shapely.MultiPoint(corners * (half - radius)).convex_hull
    return np.array(core.buffer(radius, quad_segs=_ARC_SEGMENTS).exterior.coords)


def _super_ellipse(half_axes: Array, exponent: float) -> Array:
    if not _LEAST_EXPONENT <= exponent <= _GREATEST_EXPONENT:
        raise Unbuildable(f"one of its holes is a super-ellipse with the exponent {exponent:g}")
    angles = arc_angles(half_axes.max() * 4)
    circle = np.column_stack([np.cos(angles), np.sin(angles)]).round(12)
    return np.asarray(
        half_axes * circle / (np.abs(circle) ** exponent).sum(1, keepdims=True) ** (1 / exponent)
    )
