"""Schade's estimate, held against the finite element solution."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np
import shapely

from scantling_solver.bulkhead.loading import Edges, Water, deflection_at
from scantling_solver.bulkhead.schade import BAND, Estimate, estimate
from scantling_solver.bulkhead.structure import Structure, Wall
from scantling_solver.notes import Notes, say
from scantling_solver.section.members import Point
from scantling_solver.shell.mesh import Mesh
from scantling_solver.shell.solution import Solution
from scantling_solver.steel import Steel

# A support counts as rigid while it gives way by less than this share of the deflection that is compared.
MOST_YIELDING = 0.05
ON_SUPPORT_MM = 15.0


@dataclass(frozen=True)
class Comparison(Estimate):
    """Schade's estimate beside the finite element deflections at the same points, if there was a solve.

    `ratio` is `fe_deflection_mm` over `hydrostatic_deflection_mm`. `agrees` is None unless `applicable`.
    """

    fe_deflection_mm: float | None
    fe_centre_deflection_mm: float | None
    ratio: float | None
    band: float
    applicable: bool
    agrees: bool | None


def compare(
    wall: Wall,
    edges: Edges,
    water: Water,
    steel: Steel,
    solution: Solution | None,
    *,
    hull_meshed: bool = False,
    tanks: bool = False,
) -> Comparison:
    """`water` does not describe the load of a case that fills `tanks`."""
    if solution and wall.attached:
        wall = replace(wall, attached=tuple(_stiffening(wall, solution.model.mesh)))
    found, plane = estimate(wall, edges, water, steel), wall.main
    limits = found.limits + (say("schade.hull_meshed"),) * hull_meshed + (say("schade.tanks"),) * tanks
    meshed = centre = ratio = None
    if solution:
        meshed = fmean(deflection_at(solution, plane, at) for at in found.compared_points_mm)
        centre = deflection_at(solution, plane, plane.centre)
        ratio = meshed / found.hydrostatic_deflection_mm if found.hydrostatic_deflection_mm else None
        yielding = max(_support_deflections(solution, plane, found.compared_at_mm), default=0.0)
        if yielding > MOST_YIELDING * meshed:
            limits += (say("schade.yielding", deflection_mm=yielding),)
    if wall.longitudinal:
        # Its plane's first axis runs aft, and results give x.
        at, *points = (
            (float(x), float(z))
            for x, _, z in map(plane.axes.position, (found.compared_at_mm, *found.compared_points_mm))
        )
        found = replace(found, compared_at_mm=at, compared_points_mm=tuple(points))
    return Comparison(
        **vars(replace(found, limits=limits)),
        fe_deflection_mm=meshed,
        fe_centre_deflection_mm=centre,
        ratio=ratio,
        band=BAND,
        applicable=not limits,
        agrees=None if limits or ratio is None else abs(ratio - 1) <= BAND,
    )


def _stiffening(wall: Wall, mesh: Mesh) -> Iterator[str]:
    """What is attached, but for a flat that meets the plating only on a line which supports it."""
    plane, members = wall.main, mesh.members()
    plating = mesh.corners[mesh.has_role("plating")]
    lines = shapely.MultiLineString([(line.start, line.end) for line in plane.supports]).buffer(ON_SUPPORT_MM)
    for name in (name for name in wall.attached if name in members):
        welds = np.intersect1d(mesh.corners[members[name]], plating)
        if not shapely.contains_xy(lines, plane.axes.local(mesh.nodes[welds])[:, :2]).all():
            yield name


def _support_deflections(solution: Solution, plane: Structure, near: Point) -> Iterator[float]:
    for line in plane.supports:
        yield deflection_at(
            solution, plane, line.point(float(np.clip(line.locate(near)[0], 0, line.length_mm)))
        )


def disagreement(schade: Comparison) -> Notes:
    if schade.agrees is False:
        return Notes().warn("bulkhead.unlike_schade", ratio=schade.ratio, band=BAND, shear=schade.shear_share)
    return Notes()
