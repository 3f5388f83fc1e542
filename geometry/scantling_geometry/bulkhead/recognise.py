"""From a model to one bulkhead, with what the reader must know of how it was recognised.

The search looks along x. For a longitudinal bulkhead the model is turned first, and what is found turned
back.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely

from scantling_geometry.bulkhead import meshable
from scantling_geometry.bulkhead.audit import SteelAudit, audit_of, refuse_loose
from scantling_geometry.bulkhead.boundary import IN_LINE_MM, Closure
from scantling_geometry.bulkhead.describing import Describer
from scantling_geometry.bulkhead.fitting import on_corners, reaching, trimmed
from scantling_geometry.bulkhead.meshable import Meshable
from scantling_geometry.bulkhead.openings import sealed
from scantling_geometry.bulkhead.search import NEIGHBOURHOOD_MM, sightings
from scantling_geometry.bulkhead.stations import (
    STATION_TOLERANCE_MM,
    SeveralBulkheads,
    WallStation,
    find_half,
    nearest_wall,
    offset_mm,
)
from scantling_geometry.bulkhead.surroundings import (
    SHORTEST_HULL_MM,
    Surroundings,
    outline_of,
    surroundings_of,
)
from scantling_geometry.bulkhead.survey import Survey
from scantling_geometry.bulkhead.weldment import joined, points_of, seen
from scantling_geometry.model import Model
from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.options import Range, StructureOptions
from scantling_geometry.tolerances import THIN_PLATE_MM
from scantling_solver.arrays import Array
from scantling_solver.bulkhead.shapes import Placement
from scantling_solver.bulkhead.structure import Structure, Wall
from scantling_solver.errors import InputError
from scantling_solver.garbage import uncollected
from scantling_solver.notes import Notes, say
from scantling_solver.steel import MILD_STEEL_YIELD_MPA
from scantling_solver.structure.records import Position

MOST_LEFT_OVER = 0.10
# Below this share of the hull's section, some of the boundary may have been taken for hull.
WHOLE_SHARE = 0.85
LEAST_SHARE_STATED = 0.001
LEAST_GAP_STATED_MM = 0.1
LEAST_HEIGHT_ABOVE_MM = 300.0  # More hull than this above the bulkhead may raise the head.
LEAST_BARE_SHARE, MOST_BARE_SHARE = 0.1, 0.7  # Of the edge. With more of it bare, no hull was drawn round it.
# From the ship's axes to those in which a longitudinal bulkhead faces along x.
QUARTER_TURN = np.array([[0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 0.0, 1.0]])


@dataclass(frozen=True, eq=False)
class FoundBulkhead:
    """`notes` include those of the model. `corrosion_mm` is the addition of each part that has one.

    `in_hull` gives what is meshed with a length of the hull, in mm each way, instead of `meshable`.
    """

    wall: Wall
    meshable: Meshable
    in_hull: Callable[[float], Meshable]
    audit: SteelAudit
    notes: Notes
    corrosion_mm: dict[str, float]

    @property
    def structure(self) -> Structure:
        return self.wall.main


@uncollected()
def list_bulkheads(model: Model) -> tuple[WallStation, ...]:
    """The transverse bulkheads of a model, from aft to fore."""
    if (walls := sightings(model)) is not None:
        return tuple(wall.station for wall in walls)
    survey = Survey.of(model, StructureOptions())
    return survey.stations() if survey else ()


@uncollected()
def recognise_bulkhead(
    model: Model,
    at_mm: float | None = None,
    *,
    yield_mpa: float | None = None,
    half: bool | None = None,
    longitudinal: bool = False,
    x_mm: Range | None = None,
) -> FoundBulkhead:
    """A part's own yield stress goes before `yield_mpa`. Raises SeveralBulkheads if a station is needed.

    The station of a `longitudinal` bulkhead is its y, and `x_mm` the stretch of it that is wanted.
    """
    if not model.parts:
        raise InputError(f"{model.source}: a drawing of one section holds no bulkhead. Give a 3D model.")
    options = StructureOptions()
    if longitudinal:
        parts = tuple(replace(part, vertices=part.vertices @ QUARTER_TURN.T) for part in model.parts)
        model, options = replace(model, parts=parts), replace(options, y_mm=x_mm and (-x_mm[0], -x_mm[1]))
    recognised = partial(_recognised, model, at_mm, yield_mpa, half, longitudinal)
    survey, window = _survey(model, options, at_mm, longitudinal)
    found = recognised(survey, window)
    if at_mm is None and window.x_mm:
        found = replace(found, in_hull=partial(_in_long_hull, found.in_hull, model, recognised))
    return found


def _in_long_hull(
    near: Callable[[float], Meshable],
    model: Model,
    recognised: Callable[[Survey, StructureOptions], FoundBulkhead],
    length_mm: float,
) -> Meshable:
    """More hull than was surveyed round the only bulkhead needs a survey of it all."""
    options = StructureOptions()
    if length_mm > NEIGHBOURHOOD_MM - SHORTEST_HULL_MM and (survey := Survey.of(model, options)):
        return recognised(survey, options).in_hull(length_mm)
    return near(length_mm)


def _recognised(
    model: Model,
    at_mm: float | None,
    yield_mpa: float | None,
    half: bool | None,
    longitudinal: bool,
    survey: Survey,
    options: StructureOptions,
) -> FoundBulkhead:
    wall, count = nearest_wall(survey.walls, at_mm or 0.0)
    notes = Notes()
    if at_mm is None or offset_mm(wall, at_mm) > THIN_PLATE_MM:
        station, axis = WallStation.of(survey.weldment, wall).station_mm, "y" if longitudinal else "x"
        notes = notes.assume("wall.station", only=at_mm is None, station_mm=station, axis=axis)
    notes = notes.warn("wall.several_at_station", count=count) if count > 1 else notes
    side, half_notes = find_half(model.source, wall, survey.weldment, False if longitudinal else half)
    if side is not None:
        survey = Survey.of(model, replace(options, mirror=side)) or survey
        wall = nearest_wall(survey.walls, sum(wall.x_mm) / 2)[0]
    try:
        found = _described(model, survey, wall, yield_mpa, side is not None, longitudinal)
    except InputError as error:
        raise InputError(say("wall.refused", source=model.source, reason=error.args[0])) from None
    found = replace(found, notes=model.notes + notes + half_notes + found.notes)
    return _turned_back(found) if longitudinal else found


def _survey(
    model: Model, options: StructureOptions, at_mm: float | None, longitudinal: bool
) -> tuple[Survey, StructureOptions]:
    """One that has the bulkhead that is meant, and the options that it was made with."""
    source, axis = model.source, "y" if longitudinal else "x"

    def around(aft_mm: float, fore_mm: float) -> tuple[Survey | None, StructureOptions]:
        window = replace(options, x_mm=(aft_mm - NEIGHBOURHOOD_MM, fore_mm + NEIGHBOURHOOD_MM))
        return Survey.of(model, window, longitudinal), window

    if at_mm is not None:
        survey, window = around(at_mm, at_mm)
        if survey and min(offset_mm(wall, at_mm) for wall in survey.walls) <= STATION_TOLERANCE_MM:
            return survey, window
    walls = None if longitudinal else sightings(model)
    if at_mm is None and walls and _are_level([wall.x_mm for wall in walls]):
        survey, window = around(*walls[0].x_mm)
        if survey and _are_level([wall.x_mm for wall in survey.walls]):
            return survey, window
        walls = None
    if walls is not None:
        stations = tuple(wall.station for wall in walls)
    elif (survey := Survey.of(model, options, longitudinal)) is None:
        stations = ()
    elif at_mm is None and _are_level([wall.x_mm for wall in survey.walls]):
        return survey, options
    else:
        stations = survey.stations()
    if not stations:
        raise InputError(say("wall.none", source=source, thickest_mm=THIN_PLATE_MM, along=longitudinal))
    if at_mm is None:
        raise SeveralBulkheads(source, stations, model.notes, axis)
    places = [station.station_mm for station in stations]
    raise InputError(say("wall.none_at_station", source=source, at_mm=at_mm, stations_mm=places, axis=axis))


def _are_level(walls: Sequence[Range]) -> bool:
    """Whether they all stand where the one nearest to x = 0 does, as `nearest_wall` counts them."""
    nearest = min(walls, key=lambda x_mm: max(x_mm[0], -x_mm[1], 0.0))
    return bool(np.abs(np.subtract(walls, nearest)).max() <= THIN_PLATE_MM)


def _described(
    model: Model,
    survey: Survey,
    boundary: Closure,
    yield_mpa: float | None,
    mirrored: bool,
    longitudinal: bool,
) -> FoundBulkhead:
    remarks, labels = survey.remarks, [part.label for part in model.parts]
    others = [wall for wall in survey.walls if wall is not boundary]
    around, steel = surroundings_of(survey.weldment, boundary, others), yield_mpa or MILD_STEEL_YIELD_MPA
    refuse_loose(around, model, others)
    pipes = [
        model.parts[n] for n in dict.fromkeys(r.parts[0] for r in remarks if r.reason in ("pipe", "solid"))
    ]
    shapes, ends = trimmed(around, model.parts)
    shapes, penetrations = sealed(around, shapes, pipes, slots=True)
    outline = outline_of(joined(seen(shapes[piece]) for piece in around.skin))
    shapes |= {piece: reaching(shapes[piece], outline) for piece in around.attached}
    ends |= {piece: on_corners(ends[piece], shapes[piece]) for piece in around.attached if piece.flat}
    doublers = {remark.parts[0] for remark in remarks if remark.reason == "doubler"}
    describer = Describer(around, shapes, labels, doublers, steel)
    wall = replace(describer.wall(), penetrations=tuple(penetrations))
    places = {piece: (shape, describer.places[shape]) for piece, shape in shapes.items()}
    whole = sealed(around, {piece: piece for piece in shapes}, pipes, slots=False)[0]
    drawn = {piece: (whole[piece], place) for piece, (_, place) in places.items()}
    audit = audit_of(around, shapes, model, remarks, others, mirrored)

    own = {labels[piece.part] for piece in shapes}
    gap = survey.widest_gap_mm(shapes)
    notes = _notes_on_hull(wall, around, longitudinal)
    notes += _notes_on_structure(wall, gap) + _notes_on_leftovers(audit)
    notes += Notes() if longitudinal else _notes_on_extent(wall, around, boundary)
    if yield_mpa is None and any(label.yield_mpa is None for label in own):
        notes = notes.assume("wall.default_yield", yield_mpa=steel)
    if corrosion := {label.name: label.corrosion_mm for label in own if label.corrosion_mm}:
        notes = notes.warn("wall.corrosion_not_deducted")
    alone = meshable.alone(around, places, ends, labels, steel)
    return FoundBulkhead(
        wall, alone, partial(meshable.in_hull, around, drawn, labels, steel), audit, notes, corrosion
    )


def _turned(point: Position) -> Position:
    x, y, z = (np.array(point) @ QUARTER_TURN + 0.0).tolist()
    return (x, y, z)


def _turned_meshable(make: Callable[[float], Meshable], length_mm: float) -> Meshable:
    return make(length_mm).turned(QUARTER_TURN.T)


def _turned_back(found: FoundBulkhead) -> FoundBulkhead:
    def placement(axes: Placement) -> Placement:
        return replace(axes, origin=_turned(axes.origin), u=_turned(axes.u), v=_turned(axes.v))

    wall = replace(
        found.wall,
        planes=tuple(replace(each, placement=placement(each.axes)) for each in found.wall.planes),
        penetrations=tuple(replace(p, position_mm=_turned(p.position_mm)) for p in found.wall.penetrations),
        longitudinal=True,
    )
    leftovers = tuple(replace(each, position_mm=_turned(each.position_mm)) for each in found.audit.leftovers)
    return replace(
        found,
        wall=wall,
        meshable=found.meshable.turned(QUARTER_TURN.T),
        in_hull=partial(_turned_meshable, found.in_hull),
        audit=replace(found.audit, leftovers=leftovers),
    )


def _notes_on_leftovers(audit: SteelAudit) -> Notes:
    if not audit.leftovers:
        return Notes()
    share = audit.leftover_mm3 / audit.cad_mm3
    most = max(audit.leftovers, key=lambda leftover: leftover.volume_mm3)
    steel = say(
        "wall.stray_steel",
        amount=say("wall.share" if share > LEAST_SHARE_STATED else "wall.small_share", share=share),
        part=say("wall.part", name=most.part) if most.part else "",
        position_mm=[round(value) for value in most.position_mm],
    )
    if share > MOST_LEFT_OVER:
        raise InputError(say("wall.too_much_left_over", steel=steel))
    return Notes().warn("wall.left_over", steel=steel)


def _notes_on_extent(wall: Wall, around: Surroundings, boundary: Closure) -> Notes:
    own = plane.to_polygon(wall.view.patch).convex_hull
    section = around.weldment.envelope(sum(boundary.x_mm) / 2)
    if not around.lining or own.area > WHOLE_SHARE * section.area:
        return Notes()
    above = section.bounds[3] - own.bounds[3]
    higher = say("wall.model_higher", above_mm=above) if above > LEAST_HEIGHT_ABOVE_MM else ""
    return Notes().warn("wall.part_of_section", share=own.area / section.area, higher=higher)


def _notes_on_hull(wall: Wall, around: Surroundings, longitudinal: bool) -> Notes:
    weldment, skin = around.weldment, set(around.skin)
    if not around.lining and not around.inner:
        return Notes()
    if not around.inner and np.ptp(points_of(around.hull)[:, 0]) < 2 * SHORTEST_HULL_MM:
        return Notes().assume("wall.edge_lining")
    inner = weldment.sheets(p for p in weldment.pieces if p in around.inner)
    counts = {
        "wall.inner_lines": sum(len(weldment.contact(sheet, skin)) > 0 for sheet in inner),
        "wall.member_ends": sum(len(each.anchors) for each in wall.planes),
    }
    lines, ends = (say(code, count=count) if count else "" for code, count in counts.items())
    notes = Notes().assume("wall.held_by_hull", reach_mm=around.reach_mm, lines=lines, ends=ends)
    welds: Array = np.concatenate([weldment.contact(around.hull, skin), around.rim])[..., 1:]
    edge = shapely.LinearRing(wall.view.patch.outline)
    reach, strings = 2 * THIN_PLATE_MM + IN_LINE_MM, shapely.linestrings(np.unique(welds, axis=0))
    bare = edge.difference(
        shapely.MultiLineString(list(strings[shapely.dwithin(edge, strings, reach)])).buffer(reach)
    )
    if LEAST_BARE_SHARE < (share := bare.length / edge.length) < MOST_BARE_SHARE:
        y, z = map(round, bare.representative_point().coords[0])
        if longitudinal:
            return notes.warn("wall.bare_edge_along", share=share, x_mm=-y, z_mm=z)
        notes = notes.warn("wall.bare_edge", share=share, y_mm=y, z_mm=z)
    return notes


def _notes_on_structure(wall: Wall, widest_gap_mm: float) -> Notes:
    notes = Notes()
    if len(wall.planes) > 1:
        notes = notes.assume("wall.planes", count=len(wall.planes))
    if wall.attached:
        notes = notes.assume("wall.attached", parts=list(wall.attached))
    if wall.penetrations:
        notes = notes.assume("wall.penetrations", count=len(wall.penetrations))
    if widest_gap_mm > LEAST_GAP_STATED_MM:
        notes = notes.assume("wall.weld_gaps", gap_mm=widest_gap_mm)
    if hanging := [m.name for m in wall.members if any("unsupported" in span.ends for span in m.spans)]:
        notes = notes.warn("wall.unsupported_ends", members=hanging)
    return notes
