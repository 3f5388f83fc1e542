"""The 3D view of a section: its members drawn out along the ship, inside the model that they came from."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scantling.report.colours import RED, UTILISATION, Scale
from scantling.report.drawing import outlines
from scantling.report.places import places_in
from scantling.report.scene import Colouring, Scene, Spot
from scantling.rules.drawings import worst_checks
from scantling.section.loaded import LoadedSection
from scantling.section.report.drawings import KINDS, LEFT_OVER, kind_of
from scantling_geometry.model import Model, Part
from scantling_solver.arrays import Array, Indices
from scantling_solver.checks import Check
from scantling_solver.section.members import Plate, Section

MOST_TRIANGLES = 60_000
# In spans: the longest model that is shown whole, and how far a longer one is shown each side of the cut.
_WHOLE, _REACHES = 8, (3, 1.5, 0.75)
# Left-out steel whose part is not known is drawn this share of a span long, as it may be a pillar.
_STUB = 0.1
# Ink would hide the shading.
_PLATING = "#6b7b8d"
# The faces of a prism on four corners: aft, then fore.
_PRISM = np.array([(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)])


@dataclass(frozen=True, eq=False)
class _Surroundings:
    nodes: Array
    triangles: Indices
    reach_mm: tuple[float, float]
    words: str


def section_scene(loaded: LoadedSection, section: Section, checks: Sequence[Check]) -> Scene:
    places, x = places_in(section), section.station_mm
    model = loaded.model if loaded.model and loaded.model.parts else None
    around = _surroundings(model, section) if model else None
    ends = np.clip(
        [x - section.span_mm, x + section.span_mm], *(around.reach_mm if around else (None, np.inf))
    )
    pieces = [(quad, *piece) for piece in worst_checks(places, checks) for quad in piece[0].rectangles()]
    nodes = _drawn_out(np.array([quad for quad, *_ in pieces]), ends).reshape(-1, 3)
    faces = (8 * np.arange(len(pieces))[:, None, None] + _PRISM).reshape(-1, 4)
    counted = len(faces)
    bodies = [(nodes, faces), *_left_out(loaded, model, ends)]
    starts = np.cumsum([0, *(len(points) for points, _ in bodies)])
    nodes = np.vstack([points for points, _ in bodies])
    faces = np.vstack([own + start for (_, own), start in zip(bodies, starts, strict=False)])

    def by_face(values: Sequence[float], left_out: float) -> Array:
        return np.concatenate([np.repeat(values, len(_PRISM)), np.full(len(faces) - counted, left_out)])

    def measured(name: str, values: list[float], scale: Scale, unvalued: str = "left out") -> Colouring:
        return Colouring.by(name, by_face(values, math.nan), scale, unvalued)

    members = [member for _, member, _, _ in pieces]
    kinds = [kind_of(member) for member in members]
    present = [kind for kind in KINDS if kind in kinds]
    legend = [(KINDS[kind][0], _PLATING if kind == "plate" else KINDS[kind][1]) for kind in present]
    any_left = len(faces) > counted
    thickness = [
        round(m.thickness_mm if isinstance(m, Plate) else m.profile.web_thickness_mm, 1) for m in members
    ]
    grades = [member.yield_mpa for member in members]
    colourings = [
        Colouring(
            "What was recognised",
            by_face([present.index(kind) for kind in kinds], len(present)).astype(int),
            legend + [LEFT_OVER] * any_left,
        ),
        Colouring(
            "What was left out",
            by_face([0] * len(members), 1).astype(int),
            [("counted", "#cfe0f0"), LEFT_OVER if any_left else ("nothing was left out", RED)],
        ),
        measured("Thickness of plate or web", thickness, Scale.of_sizes(thickness, "mm")),
        measured("Grade, by yield stress", grades, Scale.of_sizes(grades, "MPa")),
    ]
    spots = []
    if judged := [check for *_, check in pieces if check]:
        values = [check.utilisation if check else math.nan for *_, check in pieces]
        colourings.append(measured("Utilisation", values, UTILISATION, "not checked"))
        worst = max(judged, key=lambda check: check.utilisation)
        if place := places.of(worst):
            spots.append(Spot(f"{place.member}: utilisation {worst.utilisation:.2f}", (x, *place.at)))
    caption = f"The members of the section at x = {x:z,.0f} mm, drawn up to one span each side of it."
    return Scene(
        "The structure in space",
        nodes,
        faces,
        colourings,
        caption + (around.words if around else ""),
        bearing_deg=-152,
        elevation_deg=18,
        meshed=False,
        cut_mm=x,
        surroundings=(around.nodes, around.triangles) if around else None,
        reach_mm=around.reach_mm if around else None,
        members=[member.name for member in members for _ in range(len(_PRISM))]
        + [""] * (len(faces) - counted),
        spots=spots,
    )


def _drawn_out(rings: Array, ends: Array) -> Array:
    """Each ring of (y, z) at the first x and then at the second."""
    along = np.broadcast_to(np.repeat(ends, rings.shape[1])[:, None], (len(rings), 2 * rings.shape[1], 1))
    return np.concatenate([along, np.tile(rings, (1, 2, 1))], axis=2)


def _left_out(loaded: LoadedSection, model: Model | None, ends: Array) -> list[tuple[Array, Indices]]:
    """Nodes and faces: of the parts that were left out whole, or else of the cut's outline."""
    if loaded.recognition is None:
        return []
    section, found = loaded.recognition.section, []
    names = {piece.part for piece in loaded.recognition.leftovers} - {m.part for m in section.members} - {""}
    cut = (
        [p for p in _reaching(model, section.station_mm) if p.label.name in names] if model and names else []
    )
    if sum(len(part.triangles) for part in cut) > MOST_TRIANGLES:
        cut = []
    for part in cut:
        points = np.column_stack([np.clip(part.vertices[:, 0], *ends), part.vertices[:, 1:]])
        found.append((points, part.triangles[:, [0, 1, 2, 2]]))
    drawn = {part.label.name for part in cut}
    stub = section.station_mm + _STUB * section.span_mm * np.array([-0.5, 0.5])
    for piece in loaded.recognition.leftovers:
        for ring in outlines(piece.polygon) if piece.part not in drawn else ():
            first = np.arange(len(ring) - 1)[:, None]
            found.append(
                (_drawn_out(ring[None], stub)[0], first + np.array([0, 1, len(ring) + 1, len(ring)]))
            )
    return found


def _reaching(model: Model, x_mm: float) -> list[Part]:
    aft, fore = model.stack.boxes[:, :, 0].T
    return [model.parts[index] for index in np.flatnonzero((aft <= x_mm) & (x_mm <= fore))]


def _surroundings(model: Model, section: Section) -> _Surroundings:
    nodes, triangles = model.stack.vertices, model.stack.triangles
    first, last = model.stack.extents[:, 0]
    aft, fore = whole = float(first.min()), float(last.max())
    near = np.ones(len(triangles), dtype=bool)
    for spans in _REACHES:
        if near.sum() <= MOST_TRIANGLES and fore - aft <= _WHOLE * section.span_mm:
            break
        aft = max(section.station_mm - spans * section.span_mm, whole[0])
        fore = min(section.station_mm + spans * section.span_mm, whole[1])
        near = (last >= aft) & (first <= fore)
    words = " On screen, the rest of the model is grey"
    words += "." if (aft, fore) == whole else f", from x = {aft:z,.0f} to {fore:z,.0f} mm."
    triangles = triangles[near]
    if len(triangles) > MOST_TRIANGLES:
        a, b, c = nodes[triangles].transpose(1, 0, 2)
        largest = np.argsort(np.linalg.norm(np.cross(b - a, c - a), axis=1))[-MOST_TRIANGLES:]
        triangles, words = triangles[np.sort(largest)], f"{words} Its smallest facets are not drawn."
    used, renumbered = np.unique(triangles, return_inverse=True)
    return _Surroundings(nodes[used], renumbered.reshape(-1, 3), (aft, fore), words)
