"""Supplying the other half of a ship."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.model import Region
from scantling_geometry.planar.areas import polygons, unite
from scantling_geometry.section.cutting.cut import Cut, Frame
from scantling_geometry.section.recognition.members import Members
from scantling_geometry.section.recognition.memory import Memory, Same, exactly
from scantling_geometry.section.recognition.shape.skeleton import TEE_ARMS
from scantling_geometry.section.recognition.symmetry import (
    ON_LINE_MM,
    WIDEST_CENTRE_FLANGE_MM,
    both_ways,
    on_line,
)
from scantling_geometry.symmetry import Half

_UPRIGHT = 0.5  # The sine of a web's lean.


def mirrored(cut: Cut, members: Members, line: Half, memory: Memory) -> Cut:
    """The cut, whose regions include its sheets, with its other half."""

    image = line.reflect_shape
    single = (
        shapely.Polygon()
        if line.sliced
        else memory.recall(("centre", members, line), partial(centre_members, members, line))
    )
    shapely.prepare(single)

    def images(shape: BaseGeometry) -> list[shapely.Polygon]:
        pieces = polygons(image(shape.difference(single) if single.intersects(shape) else shape))
        if shape.bounds[0] < line.y_mm < shape.bounds[2]:
            # A part that is its own image must not be laid on itself.
            itself = shape.buffer(0.1, join_style="mitre")
            pieces = [piece for piece in pieces if not itself.covers(piece)]
        return pieces

    def doubled(regions: Sequence[Region]) -> tuple[Region, ...]:
        shapes = [region.polygon for region in regions]
        found = memory.recall(("images", members, line, exactly(shapes)), lambda: list(map(images, shapes)))
        pairs = zip(regions, found, strict=True)
        return (*regions, *(Region(piece, region.label) for region, pieces in pairs for piece in pieces))

    def both(footprint: BaseGeometry) -> BaseGeometry:
        return memory.recall(
            ("both", Same(footprint), line),
            lambda: shapely.geometrycollections([footprint, image(footprint)]),
        )

    def across(frames: Sequence[Frame]) -> tuple[Frame, ...]:
        return tuple(Frame(frame.x_mm, both(frame.footprint)) for frame in frames)

    twins = ((piece, image(piece.polygon)) for piece in cut.left_out)
    beside = (replace(p, polygon=twin) for p, twin in twins if (twin & p.polygon).area < twin.area / 2)
    return replace(
        cut,
        regions=doubled(cut.regions),
        traces=(*cut.traces, *(replace(trace, line=image(trace.line)) for trace in cut.traces)),
        openings=doubled(cut.openings),
        unproven=doubled(cut.unproven),
        left_out=(*cut.left_out, *beside),
        frames=across(cut.frames),
        posts=lambda: across(cut.posts()),
        drift=cut.drift and cut.drift.with_image(line.y_mm),
    )


def centre_members(members: Members, line: Half) -> BaseGeometry:
    """The area taken by centre-line plates and by what stands on them, which may be on one side only."""
    walls = [plate for plate in members.plates if on_line(plate, line.y_mm, ON_LINE_MM)]
    wall_ends = {point for wall in walls for point in (wall.path[0], wall.path[-1])}
    joints = Counter(point for plate in members.plates for point in (plate.path[0], plate.path[-1]))
    flanges = [
        plate
        for plate in members.plates
        if plate.width_mm < WIDEST_CENTRE_FLANGE_MM
        and any(a in wall_ends and joints[a] <= TEE_ARMS and joints[b] == 1 for a, b in both_ways(plate))
    ]
    lines = shapely.MultiLineString([wall.path for wall in walls])
    near = ON_LINE_MM + max((wall.thickness_mm / 2 for wall in walls), default=0.0)
    bars = [
        bar
        for bar in members.stiffeners
        if abs(bar.y_mm - line.y_mm) < near
        and (
            not walls
            or abs(bar.point(1)[0] - bar.y_mm) < _UPRIGHT
            or lines.distance(shapely.Point(bar.root)) < near
        )
    ]
    # Grown to cover fillets, bulbs and weld beads, but stopping at the face that a member stands on.
    shapes = []
    for bar in bars:
        margin = bar.profile.web_thickness_mm + bar.profile.flange_thickness_mm + 10
        reach, top = bar.profile.reach_mm + margin, bar.profile.height_mm + margin
        corners = ((0.01, -reach), (top, -reach), (top, reach), (0.01, reach))
        shapes.append(shapely.Polygon([bar.point(*corner) for corner in corners]))
    for flange in flanges:
        outline = shapely.linestrings(flange.path).buffer(flange.thickness_mm, cap_style="square")
        shapes.append(outline)
    # A wall whose thickness is thrown to the missing side would gain a twin beside it.
    for wall in walls:
        if line.side * (wall.path[0][0] + wall.path[-1][0] - 2 * line.y_mm) < -1:
            shapes += [shapely.Polygon(quad).buffer(0.1, join_style="mitre") for quad in wall.rectangles()]
    return unite(shapes)
