"""Whether a model is one side of a ship, and what then stands on both sides."""

from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np
import shapely
from manifold3d import CrossSection, Manifold
from shapely.geometry.base import BaseGeometry

from scantling_geometry.model import MANY_PARTS, Model
from scantling_geometry.planar.areas import unite
from scantling_geometry.section.cutting.section import cut_model
from scantling_geometry.section.cutting.weakest import AMIDSHIPS
from scantling_geometry.section.recognition.members import find_members
from scantling_geometry.section.recognition.mirroring import centre_members
from scantling_geometry.section.recognition.symmetry import all_regions, mirror_line
from scantling_geometry.symmetry import Half
from scantling_geometry.tolerances import WIDEST_CENTRE_MEMBER_MM
from scantling_geometry.triangles.slicing import Plane, Slicer
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say

_SMALLEST_HULL_MM = 500.0
_SHALLOWEST, _DEEPEST = 0.15, 5.0  # Half a hull's depth over its breadth.
_ACROSS_MM, _IN_ROOM = 0.1, 0.9  # A centre-line member crosses by this, or has this share in `room`.
_AMIDSHIPS_MM, _CENTRED = 5000.0, 0.02  # The second is of the breadth.
_BETWEEN_CUTS_MM, _BALANCED = 500.0, 0.01  # The second is of the moment of upright plating about y = 0.
_OVERREACH = 0.15  # Of the breadth drawn: how far whole members reach into the missing half.


@dataclass(frozen=True, eq=False)
class Doubling:
    """`room` is where, in the section, members stand on a centre-line plate, and `members` is their steel."""

    half: Half
    room: BaseGeometry = field(default_factory=shapely.Polygon)
    members: BaseGeometry = field(default_factory=shapely.Polygon)

    def image(self, body: Manifold) -> Manifold:
        """What the other side adds to a body. Centre-line members, which may be lopsided, have no image."""
        low, high = np.reshape(body.bounding_box(), (2, 3))
        length, width, _ = high - low
        centre, side = self.half.y_mm, self.half.side
        across = low[1] + _ACROSS_MM < centre < high[1] - _ACROSS_MM
        outline = shapely.box(*low[1:], *high[1:])
        if across and width < min(WIDEST_CENTRE_MEMBER_MM, length):
            return Manifold()
        if (outline & self.room).area > _IN_ROOM * outline.area and length > width:
            return Manifold()
        near = body.trim_by_plane((0, side, 0), side * centre)
        if self.members.intersects(outline):
            near -= _prism(self.members, low[0] - 1, high[0] + 1)
        image = near.mirror((0, 1, 0)).translate((0, 2 * centre, 0))
        return image - body if across else image


def _prism(section: BaseGeometry, aft_mm: float, fore_mm: float) -> Manifold:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(section)))
    prism = Manifold.extrude(CrossSection([np.array(ring.coords[:-1]) for ring in rings]), fore_mm - aft_mm)
    return prism.transform(np.array([[0, 0, 1, aft_mm], [1, 0, 0, 0], [0, 1, 0, 0]]))


def _is_plating_across(model: Model) -> bool:
    """Whether most of the steel faces fore and aft, as a bulkhead's does."""
    areas = np.array([np.abs(along).sum() for along in model.stack.vectors.T])
    return bool(areas[0] > areas[1:].sum())


def _is_half_hull(steel: BaseGeometry, centre_mm: float) -> bool:
    """Whether a bottom runs out from the centre line to a side, as on no panel or profile."""
    left, keel, right, top = steel.bounds
    out, depth = max(left - centre_mm, right - centre_mm, key=abs), top - keel
    if min(depth, abs(out)) < _SMALLEST_HULL_MM or not _SHALLOWEST <= depth / abs(out) <= _DEEPEST:
        return False
    # Each line runs from inside the hull, and must meet steel before it reaches the sea.
    inside = (centre_mm + 0.1 * out, keel + 0.7 * depth)
    seas = [(0.1, -0.1), (0.5, -0.1), (1.05, -0.1), (1.05, 0.25), (1.05, 0.45)]
    lines = [[inside, (centre_mm + y * out, keel + z * depth)] for y, z in seas]
    return bool(shapely.intersects(shapely.linestrings(lines), steel).all())


def _is_balanced(model: Model) -> bool:
    """Whether the plating that runs fore and aft balances about y = 0 wherever `section` might cut it."""
    stack, ((aft, starboard, _), (fore, port, _)) = model.stack, model.bounds
    slicer, middle = Slicer(stack), (aft + fore) / 2
    running = (np.ptp(stack.boxes[:, :, 0], axis=1) > _BETWEEN_CUTS_MM)[stack.owners]
    reach = max((fore - aft) / 4, AMIDSHIPS * (port - starboard) + _AMIDSHIPS_MM)
    for x in np.arange(max(middle - reach, aft), min(middle + reach, fore), _BETWEEN_CUTS_MM):
        cut = slicer.segments(Plane.at_x(x), running)
        upright, y = np.abs(cut.steps[:, 1]), cut.ends[:, 0, 0] + cut.ends[:, 1, 0]
        if abs(upright @ y) > _BALANCED * (upright @ np.abs(y)):
            return False
    return True


def _is_whole_amidships(model: Model) -> bool:
    """Whether a long ship's middle stretch lies alike on both sides of y = 0 and shows no centre line.

    Only a half needs the survey of its whole length that finds the very station of `section`.
    """
    (aft, starboard, _), (fore, port, _) = model.bounds
    middle, ends = (aft + fore) / 2, model.stack.boxes[:, :, 0]
    near = (ends[:, 1] > middle - _AMIDSHIPS_MM) & (ends[:, 0] < middle + _AMIDSHIPS_MM)
    if len(near) < MANY_PARTS or not 0 < 2 * near.sum() < len(near):
        return False
    if not _is_balanced(model):
        return False
    try:
        cut = cut_model(replace(model, parts=tuple(compress(model.parts, near))))
        steel = unite(region.polygon for region in all_regions(cut))
        line, doubts = mirror_line(steel, find_members(steel), None)
    except InputError:
        return False
    left, _, right, _ = steel.bounds
    centred = max(abs(left + right), abs(starboard + port)) < _CENTRED * (right - left)
    return bool(
        line is None and not doubts.warnings and centred and abs(cut.station_mm - middle) < _AMIDSHIPS_MM
    )


def _in_section(model: Model, half: bool | None) -> tuple[Doubling | None, bool]:
    """The half that a cut shows, as `section` would mirror it, and whether it has the shape of a hull."""
    if not half and (np.ptp(model.bounds, axis=0)[1:].min() < _SMALLEST_HULL_MM or _is_plating_across(model)):
        return None, False
    if not half and _is_whole_amidships(model):
        return None, False
    try:
        steel = unite(region.polygon for region in all_regions(cut_model(model)))
        members = find_members(steel)
        line, _ = mirror_line(steel, members, half)
    except InputError:
        return None, False
    if line is None:
        return None, False
    room = shapely.Polygon() if line.sliced else centre_members(members, line)
    single = (room & steel).buffer(0.01, join_style="mitre")
    return Doubling(line, room, single), _is_half_hull(steel, line.y_mm)


def doubling_of(model: Model, half: bool | None) -> tuple[Doubling | None, Notes]:
    """Left to infer, only a piece of hull is taken for a half: never a bulkhead, a panel or a profile."""
    if half is False:
        return None, Notes()
    low, high = model.bounds
    breadth, nearest = high[1] - low[1], float(min(low[1], high[1], key=abs))
    beside = abs(nearest) < min(WIDEST_CENTRE_MEMBER_MM, _OVERREACH * breadth)
    found, is_hull = _in_section(model, half)
    if not half and not is_hull:
        notes = Notes().assume("weight.as_drawn") if beside or found else Notes()
        large = beside and np.ptp(model.bounds, axis=0).min() > 2 * _SMALLEST_HULL_MM
        return None, notes.warn("weight.maybe_half") if large else notes
    if found is None or (not is_hull and beside and found.half.y_mm):
        if not beside and low[1] * high[1] < 0:
            raise InputError(say("weight.no_half", source=model.source))
        found = Doubling(Half(0.0, 1 if high[1] > -low[1] else -1))
    return found, Notes().assume("weight.doubled", port=found.half.side > 0, y_mm=found.half.y_mm)
