"""Which pieces are stiffeners: a strip of even depth that stands on plating, with or without a flange."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from scantling_geometry.structure.contacts import Contacts
from scantling_geometry.structure.edges import Borders
from scantling_geometry.structure.meetings import Welds
from scantling_geometry.structure.proximity import norm
from scantling_geometry.tolerances import WIDEST_FLANGE_MM
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices
from scantling_solver.section.profile import Kind, Profile

DEEPEST_BAR_MM = 800.0
_WIDEST_FLANGE = 2.5  # In depths of its web.
_SHORTEST = 2.0  # In depths.
_HELD = 0.6  # Of the root's length.
_EVEN = 0.75  # Of the rectangle around the web. Less is a bracket or a tapered web.
_ALONG = 0.4  # Of a flange's length: what its web must carry.
_IN_LINE_MM = 1.0
_WIDEST_HEEL = 0.25


@dataclass(frozen=True, eq=False)
class FoundBar:
    """A web, by its number among the pieces, with the edges of its `root` in order."""

    web: int
    root: list[int]
    plating: list[int]
    flanges: list[int]
    depth_mm: float


class Landings:
    """For each edge, the length over which it lies on each other piece."""

    def __init__(self, borders: Borders, contacts: Contacts) -> None:
        self._of: dict[int, list[tuple[int, float]]] = defaultdict(list)
        rows = zip(
            contacts.edge.tolist(), contacts.other.tolist(), contacts.lengths(borders).tolist(), strict=True
        )
        self.between: dict[tuple[int, int], float] = defaultdict(float)
        own = borders.piece.tolist()
        for edge, other, length in rows:
            self._of[edge].append((other, length))
            self.between[own[edge], other] += length

    def of(self, edges: list[int]) -> dict[int, float]:
        found: dict[int, float] = {}
        for edge in edges:
            for other, length in self._of.get(edge, ()):
                found[other] = found.get(other, 0.0) + length
        return found


class BarFinder:
    def __init__(self, borders: Borders, meetings: Welds) -> None:
        self.borders, self.tees = borders, Landings(borders, meetings.tees)
        self.butts, self._lengths = Landings(borders, meetings.butts), borders.lengths.tolist()
        self.hats: list[FoundBar] = []
        # The sides of the rectangle that has each piece's area and girth.
        half_girth = borders.area / np.maximum(borders.width, mesh.ROUNDING)
        self.spans = (half_girth + np.sqrt(np.maximum(half_girth**2 - 4 * borders.area, 0))) / 2
        self.breadths = borders.area / np.maximum(self.spans, mesh.ROUNDING)

    def strips(self) -> list[FoundBar]:
        """Those whose flanges are their own. The legs of a hat, which share one, are left as plates."""
        rings = np.diff(np.searchsorted(self.borders.ring_firsts, self.borders.firsts))
        webs = np.flatnonzero((self.breadths < DEEPEST_BAR_MM + _IN_LINE_MM) & (rings == 1))
        found = [strip for web in webs.tolist() if (strip := self._strip(web))]
        claims = Counter(flange for strip in found for flange in strip.flanges)
        self.hats = [strip for strip in found if any(claims[flange] > 1 for flange in strip.flanges)]
        return [s for s in found if s.web not in claims and all(claims[flange] == 1 for flange in s.flanges)]

    def _length(self, edges: list[int]) -> float:
        return float(sum(self._lengths[edge] for edge in edges))

    def _carries(self, other: int, web: int, length: float) -> bool:
        """Whether a piece is plating for this web: not a flange, nor the web that it is a flange of."""
        corner = self.tees.between.get((other, web), 0.0) > length / 2
        return bool(not corner and self.breadths[other] > self.breadths[web] / 2)

    def _strip(self, web: int) -> FoundBar | None:
        borders, best, root = self.borders, 0.0, list[int]()
        sides = borders.sides_of(web)
        for side in sides:
            if self._length(side) < self.breadths[web] / 2:
                continue
            under = {k: length for k, length in self.tees.of(side).items() if self._carries(k, web, length)}
            if (
                support := sum(length * min(self.breadths[k], DEEPEST_BAR_MM) for k, length in under.items())
            ) > best:
                best, root = support, side
        if not root:
            return None
        root = self._across_scallops(root, sides)
        under = {k: length for k, length in self.tees.of(root).items() if self._carries(k, web, length)}
        length = (
            self._length(root) if len(root) == 1 else float(norm(np.diff(self.trace(root), axis=0)).sum())
        )
        if sum(under.values()) < _HELD * length:
            return None
        plating = sorted(under, key=lambda other: -under[other])
        rest = [edge for side in sides if side[0] not in root for edge in side]
        if not rest:
            return None
        depths = self.heights(root, borders.starts[rest])
        depth = float(depths.max())
        if (
            not 0 < depth < min(DEEPEST_BAR_MM, length / _SHORTEST)
            or borders.area[web] < _EVEN * depth * length
        ):
            return None
        high = dict(zip(rest, (depths > _EVEN * depth).tolist(), strict=True))
        top = self.tees.of([edge for edge in rest if high[edge] and high.get(borders.next[edge])])
        widest = min(WIDEST_FLANGE_MM, _WIDEST_FLANGE * depth)
        flanges = [
            k for k, held in top.items() if self.breadths[k] < widest and held > _ALONG * self.spans[k]
        ]
        if sum(held for k, held in top.items() if k not in flanges) > _ALONG * length:
            return None
        return FoundBar(web, root, plating, flanges, depth)

    def _across_scallops(self, root: list[int], sides: list[list[int]]) -> list[int]:
        if len(sides) <= 2 * 2:
            return root
        borders, first = self.borders, root[0]
        edges = np.array([edge for side in sides for edge in side])
        level = (
            np.abs(dots(borders.starts[edges] - borders.starts[first], borders.outward[first])) < _IN_LINE_MM
        )
        in_line = edges[level & (borders.tangents[edges] @ borders.tangents[first] > 1 - mesh.ROUNDING_MM)]
        if not set(root) <= set(in_line.tolist()):
            return root
        return list(in_line[np.argsort(borders.starts[in_line] @ borders.tangents[first])].tolist())

    def trace(self, root: list[int]) -> Array:
        return np.concatenate([self.borders.starts[root], self.borders.ends[root[-1:]]])

    def directions(self, root: list[int]) -> Array:
        return -mesh.unit(self.borders.outward[[root[0], *root]] + self.borders.outward[[*root, root[-1]]])

    def _nearest(self, root: list[int], points: Array) -> tuple[Indices, Array]:
        """For each point, the nearest edge of the root and the step from its start."""
        borders = self.borders
        if len(root) == 1:
            return np.array(root), points - borders.starts[root[0]]
        steps = points[:, None] - borders.starts[root]
        along = np.clip(dots(steps, borders.tangents[root]), 0, borders.lengths[root])
        nearest = norm(steps - along[:, :, None] * borders.tangents[root]).argmin(axis=1)
        return np.array(root)[nearest], steps[np.arange(len(points)), nearest]

    def heights(self, root: list[int], points: Array) -> Array:
        edges, steps = self._nearest(root, points)
        return -dots(steps, self.borders.outward[edges])

    def profile(self, strip: FoundBar) -> tuple[Profile, int]:
        """As rolled, and the side of its flange."""
        borders, web = self.borders, float(self.borders.thickness[strip.web])
        height = strip.depth_mm - self.root_mm(strip)
        if not strip.flanges:
            return Profile("flat", round(height, 1), web), 1
        flange = max(strip.flanges, key=lambda k: borders.area[k])
        edges, steps = self._nearest(
            strip.root, borders.starts[borders.firsts[flange] : borders.firsts[flange + 1]]
        )
        # Tangent × web direction is the web's normal, because its steel lies to the left of its root.
        across = dots(steps, borders.normals[edges])
        left, right = float(across.max()), float(-across.min())
        one_sided = min(left, right) - web / 2 < _WIDEST_HEEL * max(left, right)
        kind: Kind = "bulb" if borders.pieces[flange].bulb else "angle" if one_sided else "tee"
        width, thickness = max(left, web / 2) + max(right, web / 2), float(borders.thickness[flange])
        if not borders.flat[flange]:
            width = float(self.breadths[flange]) + one_sided * web / 2
        profile = Profile(kind, round(height + thickness / 2, 1), web, round(width, 1), thickness)
        return profile, 1 if left >= right or not one_sided else -1

    def root_mm(self, strip: FoundBar) -> float:
        return float(self.borders.thickness[strip.plating[0]] / 2)
