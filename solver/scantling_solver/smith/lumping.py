"""Stiffener, hard corner and plate elements, from the steel that goes into each."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from scantling_solver.section.members import Plate, Point, Quad, Section, Stiffener, strip
from scantling_solver.section.panels import Panel, PanelEnd, outside
from scantling_solver.section.plating import between, mean_of, piece_of, stretch, stretches
from scantling_solver.smith.elements import Element, ElementGeometry
from scantling_solver.smith.fields import CORNER_REACH, Field, beside_bend, buckling_size

# As shares of the section's size: the widest strip, and the longest arm that is lumped with its corner.
STRIP_SIZE = 1 / 30
LUMPED_ARM_SIZE = 1 / 10

Size = tuple[float, float]
Lines = Sequence[tuple[Point, Point]]


class Lump(NamedTuple):
    """Steel of one member: its area, that area's first moments, and its rectangles."""

    member: Plate | Stiffener
    area_mm2: float
    first_y_mm3: float
    first_z_mm3: float
    outline: Sequence[Quad]

    @classmethod
    def of_bar(cls, stiffener: Stiffener) -> "Lump":
        quads = stiffener.rectangles()
        area = first_y = first_z = 0.0
        for a, b, c, _ in quads:
            own = math.dist(a, b) * math.dist(b, c)
            area += own
            first_y += own * (a[0] + c[0]) / 2
            first_z += own * (a[1] + c[1]) / 2
        return cls(stiffener, area, first_y, first_z, quads)

    @classmethod
    def of_plating(cls, plate: Plate, lines: Lines, share: float = 1.0) -> "Lump":
        """A share of a plate's steel along these centre lines."""
        thickness, quads = plate.thickness_mm, []
        area = first_y = first_z = 0.0
        for a, b in lines:
            own = share * math.dist(a, b) * thickness
            area += own
            first_y += own * (a[0] + b[0]) / 2
            first_z += own * (a[1] + b[1]) / 2
            quads.append(strip(a, b, thickness))
        return cls(plate, area, first_y, first_z, quads)


class Attached(NamedTuple):
    """The plating of a panel that goes with the support at which the panel starts, by its plates' indices."""

    panel: Panel
    width_mm: float
    pieces: list[tuple[int, Plate]]

    @classmethod
    def of(cls, panel: Panel, width_mm: float) -> "Attached":
        pieces = stretches(panel.pieces, 0.0, width_mm)
        return cls(panel, width_mm, [(panel.plates[place], piece) for place, piece in pieces.items()])

    def cut_from(self, section: Section) -> list[Plate]:
        return [piece_of(section.plates[index], piece) for index, piece in self.pieces]


class Backing(NamedTuple):
    """A stiffener's plating, by its plates' indices: the widths that it buckles with, and what it carries."""

    spacing_mm: float
    widths: list[tuple[float, int]]
    carried: list[tuple[int, Lines, float]]

    @classmethod
    def of(cls, section: Section, stiffener: Stiffener, feet: Mapping[PanelEnd, list[Attached]]) -> "Backing":
        """A support's stiffeners share its plating, or have none to carry if a corner holds it."""
        attached: list[tuple[float, int]] = []
        carried: list[tuple[int, Lines, float]] = []
        spacing, carried_mm = stiffener.profile.base_width_mm, 0.0
        open_sides = 1 if spacing else 2
        for support, arms in feet.items():
            pieces, first = [piece for arm in arms for piece in arm.pieces], arms[0].panel
            own = [(piece.width_mm, i) for i, piece in pieces or zip(first.plates, first.pieces, strict=True)]
            attached += own
            if support.corner:
                plating = mean_of([(width, section.plates[i]) for width, i in own])
                spacing += open_sides * CORNER_REACH * plating.thickness_mm
                continue
            share = 1 / sum([other.continuous for other in support.stiffeners])
            for (i, piece), (width, _) in zip(pieces, own, strict=False):
                carried.append((i, piece.centre_lines(), share))
                carried_mm += width
            widths = [arm.width_mm for arm in arms if outside(stiffener, arm.panel)]
            if len(arms) == 1 or any(arm.panel.free_edges for arm in arms):
                # The plating on the held side is no less slender for the other side's being short.
                spacing += open_sides * max(widths, default=0.0)
            else:
                spacing += sum(widths)
        return cls(round(max(spacing, carried_mm), 6), attached, carried)

    @classmethod
    def between(cls, point: Point, beside: Sequence[Panel]) -> "Backing":
        """The same as `of`, for a lone web at a point between two panels that are `plain` and halved."""
        widths: list[tuple[float, int]] = []
        carried: list[tuple[int, Lines, float]] = []
        for panel in beside:
            (y0, z0), (y1, z1) = panel.pieces[0].path
            widths.append((panel.width_mm / 2, panel.plates[0]))
            carried.append((panel.plates[0], ((point, ((y0 + y1) / 2, (z0 + z1) / 2)),), 1.0))
        return cls(round(widths[0][0] + widths[1][0], 6), widths, carried)

    def element(self, section: Section, stiffener: Stiffener, bar: Lump) -> Element:
        """At the scantlings that this section gives the plates. `bar` is the stiffener's own steel."""
        plates = section.plates
        _, thickness, plate_yield = mean_of([(width, plates[i]) for width, i in self.widths])
        sizes = self.spacing_mm, thickness, stiffener.span_mm
        shape = ElementGeometry("stiffener", plate_yield, *sizes, stiffener.profile, stiffener.yield_mpa)
        plating = [Lump.of_plating(plates[i], lines, share) for i, lines, share in self.carried]
        return _element(section, stiffener.name, shape, [bar, *plating])


def plain(panel: Panel) -> bool:
    """Whether it is one straight piece of plate, with none of it buried."""
    first = panel.pieces[0]
    return len(panel.pieces) == 1 and len(first.path) == 2 and first.buried_mm == (0.0, 0.0)


def corner_elements(section: Section, name: str, arms: Sequence[list[Plate]], size: Size) -> list[Element]:
    """One element for each material in the corner. Long arms, as in a small box girder, become strips."""
    lumped: dict[tuple[float, float], list[Plate]] = {}
    items = []
    for i, arm in enumerate(arms, 1):
        if _extent(arm, size) > LUMPED_ARM_SIZE:
            items += strips(section, f"{name} arm {i}", [(piece, _hard(piece)) for piece in arm], size)
        else:
            for piece in filter(_has_steel, arm):
                lumped.setdefault((piece.yield_mpa, section.modulus_of(piece)), []).append(piece)
    for (yield_mpa, modulus_mpa), pieces in lumped.items():
        material = f"{yield_mpa:g} MPa" + (
            "" if modulus_mpa == section.modulus_mpa else f", E {modulus_mpa:g}"
        )
        own_name = name if len(lumped) == 1 else f"{name} ({material})"
        items.append(_element(section, own_name, _hard(pieces[0]), list(map(_whole, pieces))))
    return items


def _hard(piece: Plate) -> ElementGeometry:
    return ElementGeometry("corner", piece.yield_mpa)


def remainder(
    panel: Panel, row: Sequence[Field], start_mm: float, end_mm: float
) -> Iterator[tuple[Plate, ElementGeometry]]:
    """What the panel's supports leave of it. It is hard in and beside a bend that reaches yield."""
    if end_mm - start_mm < 1e-5:
        return
    for index, field in enumerate(row):
        width, free_edges = buckling_size(panel, row, index)
        shape = ElementGeometry(
            "plate", panel.yield_mpa, round(width, 6), panel.thickness_mm, panel.span_mm
        )._replace(free_edges=free_edges, radius_mm=field.radius_mm, bilge_share=field.bilge_share)
        before, after = beside_bend(panel, row, index)
        marks = field.start_mm, field.start_mm + before, field.end_mm - after, field.end_mm
        for (low, high), hard in zip(pairwise(marks), (True, field.hold >= 1, True), strict=True):
            for piece in between(panel.pieces, max(low, start_mm), min(high, end_mm)):
                yield piece, _hard(piece) if hard else shape._replace(plate_yield_mpa=piece.yield_mpa)


def strips(
    section: Section, name: str, pieces: Sequence[tuple[Plate, ElementGeometry]], size: Size
) -> list[Element]:
    """Strips narrow enough for the strain to be even over each."""
    items: list[Element] = []
    for piece, shape in pieces:
        count = max(1, math.ceil(_extent([piece], size) / STRIP_SIZE - 1e-6))
        width = piece.width_mm / count
        for i in range(count):
            if _has_steel(part := stretch(piece, i * width, (i + 1) * width)):
                items.append(_element(section, f"{name} strip {len(items) + 1}", shape, [_whole(part)]))
    return items


def _has_steel(piece: Plate) -> bool:
    return piece.area_mm2 > 1e-4


def _extent(pieces: Sequence[Plate], size: Size) -> float:
    """Length, with the section's breadth and depth each counted as one."""
    segments = (segment for piece in pieces for segment in pairwise(piece.path))
    return sum(math.hypot((b[0] - a[0]) / size[0], (b[1] - a[1]) / size[1]) for a, b in segments)


def _whole(piece: Plate) -> Lump:
    return Lump.of_plating(piece, piece.centre_lines())


def _element(section: Section, name: str, shape: ElementGeometry, lumps: Sequence[Lump]) -> Element:
    """The moduli of its members are averaged by area."""
    outline: list[Quad] = []
    names: dict[str, None] = {}
    area = transformed = first_y = first_z = 0.0
    for member, own, own_y, own_z, quads in lumps:
        ratio = 1.0 if member.modulus_mpa is None else section.modular_ratio(member)
        area += own
        transformed += ratio * own
        first_y += ratio * own_y
        first_z += ratio * own_z
        outline += quads
        names[member.name] = None
    if transformed != area:
        shape = shape._replace(modulus_mpa=round(section.modulus_mpa * transformed / area, 3))
    return Element(name, first_y / transformed, first_z / transformed, area, shape, (*names,), (*outline,))
