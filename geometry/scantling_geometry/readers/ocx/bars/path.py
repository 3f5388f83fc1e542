"""A bar's trace line, with the directions of its web and flange all along it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from scantling_geometry.readers.ocx.curves import (
    PARALLEL_COS,
    axes_across,
    distances_to_segments,
    stations,
)
from scantling_geometry.readers.ocx.document import Unbuildable, length_of_direction
from scantling_geometry.readers.ocx.ragged import Ragged
from scantling_geometry.readers.ocx.vectors import cross
from scantling_solver.arrays import Array, Indices

_DOUBLED_BACK = 0.05  # The squared sum of two tangents that turn by 167°.


@dataclass(frozen=True, eq=False)
class Inclination:
    web: Array
    flange: Array  # Zero if it is not given.
    position: Array


class BarPath:
    """The section is carried along without twist of its own, and turned to meet each inclination."""

    def __init__(self, line: Array, inclinations: Sequence[Inclination]) -> None:
        self.line, self.corners = line, stations(line)
        steps = line[1:] - line[:-1]
        self.tangents = steps / np.array([[length_of_direction(*step)] for step in steps.tolist()])
        self.references = _carried(self.tangents)
        readings = sorted(map(self._read, inclinations)) or [(0.0, 0.0, 0.0)]
        self.twist_stations, self.twists, hands = np.array(readings).T
        if any(abs(after - before) >= math.pi for (_, before, _), (_, after, _) in pairwise(readings)):
            self.twists = np.unwrap(self.twists)
        # 1 if flange, web and tangent make a right-handed set.
        self.hand = 1.0 if hands.sum() >= 0 else -1.0

    def _read(self, inclination: Inclination) -> tuple[float, float, float]:
        """Where an inclination is, how far it turns the web, and which way its flange points."""
        web, flange, index = inclination.web, inclination.flange, 0
        if len(self.tangents) > 1:
            gaps = distances_to_segments(inclination.position, self.line[:-1], self.line[1:])
            # At a corner, the inclination belongs to the leg that it stands square to.
            index = int((gaps + np.abs(self.tangents @ web) + np.abs(self.tangents @ flange)).argmin())
        tangent, reference = self.tangents[index], self.references[index]
        if abs(web.dot(tangent)) > PARALLEL_COS:
            raise Unbuildable("its web points along its trace line")
        start, end = self.corners[index : index + 2].tolist()
        along = start + float((inclination.position - self.line[index]).dot(tangent))
        twist = math.atan2(web.dot(cross(tangent, reference)), web.dot(reference))
        return min(max(along, start), end), twist, float(cross(web, tangent).dot(flange))


class BarPaths:
    """Many paths, so that places on all of them are found at once."""

    def __init__(self, paths: Sequence[BarPath]) -> None:
        self._corners = Ragged([path.corners for path in paths])
        self._twist_stations = Ragged([path.twist_stations for path in paths])
        self._points = np.concatenate([path.line for path in paths])
        self._tangents = np.concatenate([path.tangents for path in paths])
        self._references = np.concatenate([path.references for path in paths])
        self._across = cross(self._tangents, self._references)
        self._twists = np.concatenate([path.twists for path in paths])[:, None]
        self._hands = np.array([[path.hand] for path in paths])

    def frames(self, owners: Indices, distances: Array) -> tuple[Array, Array, Array]:
        """Points, flange directions and web directions. At a corner the directions lie in the mitre."""
        corners = self._corners
        # Each path has one leg fewer than it has corners.
        before, after = (
            np.minimum(corners.find(owners, distances + side, "left"), corners.lasts[owners] - 1) - owners
            for side in (-1e-6, 1e-6)
        )
        tangent = self._tangents.take(before, 0)
        twist = self._twist_stations.interpolated(self._twists, owners, distances)
        web = np.cos(twist) * self._references.take(before, 0) + np.sin(twist) * self._across.take(before, 0)
        mitre = tangent + self._tangents.take(after, 0)
        slant = np.vecdot(tangent, mitre)

        def mitred(axis: Array) -> Array:
            return np.asarray(axis - tangent * (np.vecdot(axis, mitre) / slant)[:, None])

        flange = self._hands[owners] * cross(web, tangent)
        return corners.interpolated(self._points, owners, distances), mitred(flange), mitred(web)


def _carried(tangents: Array) -> Array:
    """A direction across each leg, each the mirror image of the last in the mitre between them."""
    references = [axes_across(tangents[0])[0]]
    for mitre in tangents[:-1] + tangents[1:]:
        if (square := mitre.dot(mitre)) < _DOUBLED_BACK:
            raise Unbuildable("its trace line doubles back")
        references.append(references[-1] - 2 * references[-1].dot(mitre) / square * mitre)
    return np.array(references)
