"""How the lines of a tapering hull move in the section plane as the station moves forward."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from scantling_geometry.triangles.slicing import Segments
from scantling_solver.arrays import Array

LEAST_TAPER = 1e-3
NEAR_MM = 40.0
LONGEST_WEIGHT_MM = 100.0


@dataclass(frozen=True, eq=False)
class Drift:
    """Lines in the cut, with the unit normal of each and its movement along that for each mm of x."""

    lines: Array
    normals: Array
    rates: Array

    @classmethod
    def of(cls, segments: Segments, normals: Array) -> Drift | None:
        """From the normals in space of the segments' faces. None for a prism."""
        in_plane = np.maximum(np.linalg.norm(normals[:, 1:], axis=1), 1e-9)
        rates = -normals[:, 0] / in_plane
        if not (np.abs(rates) > LEAST_TAPER).any():
            return None
        return cls(segments.ends, normals[:, 1:] / in_plane[:, None], rates)

    def with_image(self, centre_mm: float) -> Drift:
        return Drift(
            np.vstack([self.lines, self.lines * (-1, 1) + (2 * centre_mm, 0)]),
            np.vstack([self.normals, self.normals * (-1, 1)]),
            np.tile(self.rates, 2),
        )

    def at(self, probes: NDArray[np.object_]) -> Array:
        """The movement (y, z) that best fits the faces near each probe."""
        tree = shapely.STRtree(shapely.linestrings(self.lines))
        probe, line = tree.query(probes, "dwithin", distance=NEAR_MM)
        lengths = np.linalg.norm(self.lines[line, 1] - self.lines[line, 0], axis=1)
        weighted = np.minimum(lengths, LONGEST_WEIGHT_MM)[:, None] * self.normals[line]
        # The small diagonal leaves a lone plate to move square to itself.
        squares, sums = np.tile(np.eye(2), (len(probes), 1, 1)), np.zeros((len(probes), 2))
        np.add.at(squares, probe, weighted[:, :, None] * self.normals[line, None])
        np.add.at(sums, probe, weighted * self.rates[line, None])
        return np.asarray(np.linalg.solve(squares, sums[..., None])[..., 0])


def shifted(probes: NDArray[np.object_], steps: Array) -> NDArray[np.object_]:
    """Each probe moved by its own step."""
    if not steps.any():
        return probes
    counts = shapely.get_num_coordinates(probes)
    return np.asarray(shapely.transform(probes, lambda points: points + np.repeat(steps, counts, axis=0)))
