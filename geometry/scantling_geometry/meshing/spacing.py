"""The usual distance between a structure's stiffeners."""

import math

import numpy as np
from scipy.spatial import KDTree

from scantling_geometry.meshing.ragged import chopped, norms, units
from scantling_geometry.triangles.mesh import dots
from scantling_solver.structure.records import ShipStructure

PARALLEL_COS = 0.9
SAMPLE_STEP_MM = 200.0
NEIGHBOURS = 32
CLOSEST_MM = 40.0  # Bars nearer each other are in line, or back to back.
MOST_SAMPLES = 5_000
ELEMENTS_ACROSS_A_PLATE = 4
LEAST_ELEMENTS = 100


def usual_spacing(structure: ShipStructure) -> float:
    """The median from a bar to the next beside it. Failing that, part of a plate's width."""
    if len(structure.bars) > 1:
        segments = np.concatenate(
            [np.stack([bar.trace[:-1], bar.trace[1:]], axis=1) for bar in structure.bars]
        )
        bars = np.repeat(np.arange(len(structure.bars)), [len(bar.trace) - 1 for bar in structure.bars])
        pieces, row = chopped(segments, SAMPLE_STEP_MM)
        middles, spans, bars = pieces.mean(axis=1), pieces[:, 1] - pieces[:, 0], bars[row]
        some = np.arange(0, len(pieces), 1 + len(pieces) // MOST_SAMPLES)
        near = np.asarray(
            KDTree(middles).query(middles[some], list(range(1, min(NEIGHBOURS, len(pieces)) + 1)))[1]
        )
        ways, spokes = units(spans[some, None]), middles[near] - middles[some, None]
        gaps = norms(np.cross(spokes, ways))
        beside = (np.abs(dots(units(spans[near]), ways)) > PARALLEL_COS) & (bars[near] != bars[some, None])
        beside &= (gaps > CLOSEST_MM) & (gaps > np.abs(dots(spokes, ways)))
        gaps = np.where(beside, gaps, np.inf).min(axis=1)
        if (found := np.isfinite(gaps)).any():
            return float(
                np.quantile(gaps[found], 0.5, weights=norms(spans[some][found]), method="inverted_cdf")
            )
    surfaces = [surface for member in structure.members for surface in member.surfaces]
    areas = np.array([surface.area_mm2 for surface in surfaces])
    girths = np.array([norms(each.rings[0] - np.roll(each.rings[0], 1, axis=0)).sum() for each in surfaces])
    width = float(np.quantile(4 * areas / girths, 0.5, weights=areas, method="inverted_cdf"))
    return min(
        max(width / ELEMENTS_ACROSS_A_PLATE, math.sqrt(areas.sum()) / LEAST_ELEMENTS),
        math.sqrt(areas.sum() / LEAST_ELEMENTS) * 2,
    )
