"""A section and its collapse as drawings and charts."""

from __future__ import annotations

import math
from collections import Counter, deque
from collections.abc import Sequence
from dataclasses import replace
from heapq import heappop, heappush

import numpy as np
import shapely

from scantling.report.chart import Chart, Series
from scantling.report.colours import AMBER, BLUE, GREEN, GREY, INK, PURPLE, RED, SKY
from scantling.report.drawing import Drawing, Label, PathGroup, Points, outlines
from scantling.report.section_drawing import looking_forward
from scantling.section.loaded import LoadedSection
from scantling_solver.section.members import Plate, Point, Section, Stiffener
from scantling_solver.section.profile import Profile
from scantling_solver.section.properties import section_bounds
from scantling_solver.smith.branch import STATES, Branch
from scantling_solver.smith.collapse import Collapse
from scantling_solver.smith.elements import Element, Elements

KINDS = {
    "plate": ("plating", INK),
    "flat": ("flat bar", GREEN),
    "angle": ("angle", BLUE),
    "tee": ("tee", AMBER),
    "bulb": ("bulb flat", PURPLE),
    "other": ("other profile", SKY),
    "closed": ("hat, trough or box", SKY),
    "corner": ("hard corner", GREY),
    "intercostal": ("not continuous", GREY),
}
STATE_COLOURS = ("#8793a0", BLUE, AMBER, RED)
LEFT_OVER = ("left out", RED)
# As shares of the section's size: the mark for an element of a table, and the ring around steel left out.
MARK, RING = 1 / 60, 1 / 70
# The room that a figure on the drawing needs, as a share of the drawing's width.
LABEL = 1 / 45


def kind_of(item: Plate | Stiffener | Element) -> str:
    if isinstance(item, Element):
        return profile_kind(item.shape.profile) if item.shape.profile else item.kind
    if isinstance(item, Plate):
        return "plate"
    return profile_kind(item.profile) if item.continuous else "intercostal"


def profile_kind(profile: Profile) -> str:
    return "closed" if profile.closed else profile.kind


def scantlings(member: Plate | Stiffener) -> str:
    if isinstance(member, Stiffener):
        return member.profile.label
    kind = "Curved plate" if member.curved else "Plate"
    return f"{kind} {member.width_mm:.0f}×{round(member.thickness_mm, 1):g}"


def recognised_drawing(section: LoadedSection) -> Drawing:
    """Each shape's key is its place among the members, or among the elements of a table."""
    items: list[tuple[str, Sequence[Points], str]]
    if section.members:
        items = [(kind_of(m), m.rectangles(), f"{m.name}: {scantlings(m)}") for m in section.members.members]
    else:
        pairs = zip(section.elements, element_paths(section.elements), strict=True)
        items = [
            (kind_of(element), paths, f"{element.name}: {element.shape.label}") for element, paths in pairs
        ]
    names = [each.name for each in (section.members.members if section.members else section.elements)]
    shapes = [
        PathGroup(paths, KINDS[kind][1], tip=tip, key=str(index), member=names[index])
        for index, (kind, paths, tip) in enumerate(items)
    ]
    counts = Counter(kind for kind, _, _ in items)
    legend = [
        (f"{label} ({counts[kind]})", colour) for kind, (label, colour) in KINDS.items() if counts[kind]
    ]
    axis = axis_line(shapes, (0.0, section.properties.neutral_axis_m * 1e3), 0.0)
    if left_over := _left_over(section):
        legend.append(LEFT_OVER)
    title = "Recognised members" if section.members else "Elements of the table"
    drawing = _framed(section.elements, title, [axis, *shapes, *left_over], legend, "elastic neutral axis")
    if not section.members:
        return drawing
    caption = f"The figures are plate thicknesses in mm. {drawing.caption}"
    return replace(drawing, caption=caption, labels=_thicknesses(section.members))


def state_drawing(collapse: Collapse, direction: str) -> Drawing:
    """At the ultimate moment. Each shape's key is its place among the elements."""
    branch: Branch = getattr(collapse, direction)
    states = branch.states()[branch.peak]
    shapes = [
        PathGroup(paths, STATE_COLOURS[state], tip=element.name, key=str(index), member=member_of(element))
        for index, (element, paths, state) in enumerate(
            zip(collapse.elements, element_paths(collapse.elements), states, strict=True)
        )
    ]
    shapes.append(axis_line(shapes, *branch.axis(branch.peak)))
    legend = list(zip(STATES, STATE_COLOURS, strict=True))
    return _framed(collapse.elements, f"At the ultimate {direction} moment", shapes, legend, "neutral axis")


def member_of(element: Element) -> str:
    """The one whose card a picked element shows."""
    return element.name if element.name in element.members or not element.members else element.members[0]


def curve_chart(collapse: Collapse) -> Chart:
    """In MN m against 1/km, unless the section is a small one."""
    hogging, sagging = collapse.hogging, collapse.sagging
    scale, unit = moment_unit(hogging.moment_knm)
    peaks = np.array([(way.curvature_per_m * 1e3, way.moment_knm * scale) for way in (hogging, sagging)])
    series = [
        Series("Hogging", hogging.curvatures_per_m * 1e3, hogging.moments_knm * scale, colour=BLUE),
        Series("Sagging", sagging.curvatures_per_m * 1e3, sagging.moments_knm * scale, colour=RED),
        Series("Ultimate", peaks[:, 0], peaks[:, 1], "points", INK),
    ]
    return Chart("Moment against curvature", "Curvature (1/km)", f"Bending moment ({unit})", series)


def moment_unit(typical_knm: float) -> tuple[float, str]:
    """The factor from kN m to the unit that keeps an axis's numbers short, and its name."""
    return (1e-3, "MN m") if abs(typical_knm) >= 1e4 else (1.0, "kN m")


def element_paths(elements: Elements) -> list[Sequence[Points]]:
    """Each element's steel. Those of a table are marks; with no y, they are set side by side."""
    if all(element.outline for element in elements):
        return [element.outline for element in elements]
    centres = elements.centres_mm
    side = MARK * float(np.nanmax(np.ptp(centres, axis=0)))
    if not elements.located:
        # From the keel up, each goes into the first column whose last mark lies clear below it.
        heights, free, taken = centres[:, 1].tolist(), list[int](), deque[tuple[float, int]]()
        for index in np.argsort(centres[:, 1], kind="stable").tolist():
            while taken and taken[0][0] < heights[index] - side:
                heappush(free, taken.popleft()[1])
            column = heappop(free) if free else len(taken)
            taken.append((heights[index], column))
            centres[index, 0] = 3 * side * column
    square = 0.4 * side * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    return [[mark] for mark in centres[:, None] + square]


def axis_line(shapes: Sequence[PathGroup], point: Point, angle_deg: float) -> PathGroup:
    """A line across the drawing, no further than its steel reaches."""
    corners = np.concatenate([path for shape in shapes for path in shape.paths])
    along = np.array([math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))])
    origin = np.nan_to_num(point)
    reach = (corners - origin) @ along
    return PathGroup([origin + np.outer([reach.min(), reach.max()], along)], GREY, "dashed", key="axis")


def _thicknesses(section: Section) -> list[Label]:
    """Beside each plate, on the side with fewer stiffeners. Where two would collide, the wider plate's."""
    starboard, keel, port, top = section_bounds(section)
    size = max(port - starboard, 1.4 * (top - keel))
    tips = np.array([bar.point(bar.profile.height_mm) for bar in section.stiffeners]).reshape(-1, 2)
    labels: list[Label] = []
    for plate in sorted(section.plates, key=lambda plate: -round(plate.width_mm)):
        line = shapely.LineString(plate.path)
        before, middle, after = shapely.get_coordinates(line.interpolate([0.49, 0.5, 0.51], normalized=True))
        normal = (after - before)[::-1] * (1, -1) / math.dist(before, after)
        outward = float(normal @ (middle - ((port + starboard) / 2, (top + keel) / 2)))
        near = tips[np.hypot(*(tips - middle).T) < plate.width_mm / 2] - middle
        crowded = float(np.sign(near[np.abs(near @ normal) < LABEL * size] @ normal).sum())
        text = f"{round(plate.thickness_mm, 1):g}"
        gap = 0.2 + float(np.abs(normal) @ (0.2 * len(text), 0.3))
        y, z = middle + (normal * math.copysign(gap, -crowded or outward) - (0, 0.47)) * LABEL * size
        clear = all(
            abs(y - one.x) > 1.3 * LABEL * size or abs(z - one.y) > 0.7 * LABEL * size for one in labels
        )
        if clear and plate.width_mm > LABEL * size:
            labels.append(Label(text, y, z))
    return labels


def _left_over(section: LoadedSection) -> list[PathGroup]:
    """Small pieces would go unseen, so each has a ring around it."""
    shapes = []
    radius = RING * 1e3 * max(section.properties.breadth_m, section.properties.depth_m)
    for piece in section.recognition.leftovers if section.recognition else ():
        tip = f"Left out: {piece.part + ', ' if piece.part else ''}{piece.reason}"
        shapes.append(PathGroup(outlines(piece.polygon), LEFT_OVER[1], tip=tip))
        if piece.polygon.length < 8 * radius:
            shapes.append(PathGroup(outlines(piece.polygon.centroid.buffer(radius, 6)), LEFT_OVER[1], "line"))
    return shapes


def _framed(
    elements: Elements, title: str, shapes: Sequence[PathGroup], legend: Sequence[tuple[str, str]], axis: str
) -> Drawing:
    drawing = looking_forward(title, shapes, legend, f"The dashed line is the {axis}.")
    if elements.located:
        return drawing
    caption = f"The table gives heights only, so its elements are set side by side. {drawing.caption}"
    return replace(drawing, caption=caption, x_label="", flip_x=False)
