"""Infer from a structure's shape which way it runs."""

from functools import cached_property

import numpy as np

from scantling_geometry.model import Stack
from scantling_geometry.orientation.size_check import SECTION_MM
from scantling_geometry.symmetry import LOPSIDED
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.slicing import Plane, Slicer
from scantling_solver.arrays import Array, Mask
from scantling_solver.facets import clip

ALIGNED_COS = np.cos(np.radians(0.05))
SQUARE_SIN = np.sin(np.radians(0.05))
AXES = np.eye(3)
GRID = 14
_FLAT_COS = 0.9  # Between two faces with no sharp edge.
_NEARLY_THINNEST = 1.5  # Times the least depth.
# Shares of the surface: facing a direction, and running along one.
_ANY_FACING, WALL_FACING, _MOSTLY_FACING = 2e-4, 0.1, 0.65
_MEMBERS_ALONG, _PRISM_ALONG = 0.97, 0.99
# Shares of the grid's points: in a tube, between two walls, and with their view along x blocked.
_CLEAR_TUBE, SOME_WALLED, _WALLED, _RING_WALLED, _SCREENED = 0.03, 0.1, 0.3, 0.85, 0.4
_OPEN_TUBE = 0.9  # Walled along its length, over walled across it.
_TUBE_WALLS = 4
# A panel's depth over its lesser side, and the share of the grid that may then lie between two skins.
_THIN_PANEL, _DEEP_PANELS = 0.1, ((0.3, 0.5), (0.6, 0.2))
_AS_LONG, _PONTOON, _ELONGATED, _SLENDER_SHIP = 0.99, 0.75, 2.5, 4.0  # One size over another.
_AT_AN_END = 0.4999  # Of the size, from the middle.
EVEN = 1e-3  # The lopsidedness of a surface that is its own mirror image.
_MORE_LOPSIDED, _LEAST_LOPSIDED = 3, 2e-4  # Times that of the most even axis, and a margin on it.
_ROUND = 0.85  # A column's lesser breadth over its greater.
_TIP = 0.01  # Of the length.
_TRANSOM, _BLUNTER = 0.35, 2.0  # Its share of the hull's breadth, and that over the stem's.


def _covered(places: Array) -> float:
    """The length that the rows' ranges cover between them. The gap between two hulls is not counted."""
    low, high = np.sort(places.min(axis=1)), np.sort(places.max(axis=1))
    return float(high[-1] - low[0] - np.maximum(low[1:] - high[:-1], 0).sum()) if len(low) else 0.0


class AxisEvidence:
    """The evidence in a set of parts. Axes are numbered 0, 1, 2."""

    def __init__(self, stack: Stack) -> None:
        self.stack = stack
        self.low = stack.boxes[:, 0].min(axis=0)
        self.size = stack.boxes[:, 1].max(axis=0) - self.low

    @property
    def normals(self) -> Array:
        return self.stack.normals

    @cached_property
    def shares(self) -> Array:
        """Of the whole surface, for each triangle."""
        return np.asarray(self.stack.areas / max(self.stack.areas.sum(), 1e-300))

    def share_facing(self, direction: Array) -> float:
        return float(self.shares.compress(np.abs(self.normals @ direction) > ALIGNED_COS).sum())

    def share_along(self, direction: Array) -> float:
        return float(self.shares.compress(np.abs(self.normals @ direction) < SQUARE_SIN).sum())

    def commonest_normals(self, count: int, square_to: Array | None = None) -> list[Array]:
        """The directions that the most area faces, the commonest first."""
        left = self.shares > 0
        if square_to is not None:
            left &= np.abs(self.normals @ square_to) < SQUARE_SIN
        normals, shares = self.normals.compress(left, axis=0), self.shares.compress(left)
        normals *= np.sign(normals @ mesh.ASKEW)[:, None]
        cells = (np.rint(normals * 500 + 0.123) @ [1 << 24, 1 << 12, 1]).astype(np.int64)
        distinct = np.sort(cells)
        cell = np.searchsorted(distinct[np.diff(distinct, prepend=distinct[:1] - 1) > 0], cells)
        members = (np.flatnonzero(cell == each) for each in np.argsort(-np.bincount(cell, shares))[:count])
        return [mesh.unit(shares.take(own) @ normals.take(own, axis=0)) for own in members]

    def own_frame(self) -> Array | None:
        """Three square directions, as rows, in which a structure that lies askew to the axes was drawn."""
        if sum(self.share_facing(axis) > _ANY_FACING for axis in AXES) >= 2:
            return None
        frames = [
            np.array([first, np.cross(third, first), third])
            for first in self.commonest_normals(4)
            for second in self.commonest_normals(3, square_to=first)
            for third in [mesh.unit(np.cross(first, second))]
            if self.share_facing(third) > _ANY_FACING or self.share_along(third) > _PRISM_ALONG
        ]
        # Every pair of square faces of a prism gives a frame, so take the one that the most area shares.
        return max(frames, key=lambda frame: sum(map(self.share_facing, frame)), default=None)

    def thinnest_direction(self) -> Array:
        """The normal of a flat or corrugated panel."""
        vertices = self.stack.vertices
        candidates = [*AXES, *self.commonest_normals(6)]
        # A corrugation with no flats has no face on its plane, but two that lean alike to either side.
        candidates += [
            mesh.unit(candidates[3] + sign * other) for other in candidates[4:5] for sign in (1, -1)
        ]
        depths = np.array([np.ptp(vertices @ direction) for direction in candidates])
        near = np.array(candidates)[depths <= _NEARLY_THINNEST * depths.min() + mesh.ROUNDING_MM]
        facing = max(near, key=self.share_facing)
        if self.share_facing(facing) > WALL_FACING:
            return self.as_drawn(facing)
        return candidates[int(depths.argmin())]

    def as_drawn(self, direction: Array) -> Array:
        """The median normal of what faces this way. Across a plate, the least tilt comes to millimetres."""
        cosines = self.normals @ direction
        facing = np.abs(cosines) > ALIGNED_COS
        normals = self.normals[facing] * np.sign(cosines[facing, None])
        return mesh.unit(np.array([mesh.weighted_median(each, self.shares[facing]) for each in normals.T]))

    @cached_property
    def blocked(self) -> Mask:
        """Whether steel is met from each point of a grid, looking back and on along each axis: (3, 2, n)."""
        grid = self.low[:, None] + self.size[:, None] * (np.arange(GRID) + mesh.RAY_OFFSET) / GRID
        blocked = np.zeros((3, 2, GRID, GRID, GRID), bool)
        slicer, boxes = Slicer(self.stack), self.stack.boxes
        for axis in range(3):
            across, normal = (axis + 1) % 3, (axis + 2) % 3
            # Most parts lie between two rays.
            rays = np.searchsorted(grid[across], boxes[..., across] + [-mesh.WELD_MM, mesh.WELD_MM])
            in_view = (rays[:, 0] < rays[:, 1]).take(self.stack.owners)
            view = np.moveaxis(blocked[axis], [1 + normal, 1 + across, 1 + axis], [1, 2, 3])
            for layer, level in enumerate(grid[normal]):
                ends = slicer.segments(Plane(level * AXES[normal], AXES[axis], AXES[across]), in_view).ends
                (u0, v0), (u1, v1) = ends.transpose(1, 2, 0)
                ray, met = np.nonzero((v0 < grid[across, :, None]) != (v1 < grid[across, :, None]))
                hits = u0[met] + (u1 - u0)[met] * (grid[across, ray] - v0[met]) / (v1 - v0)[met]
                first, last = mesh.ranges(ray, hits, hits, GRID)
                view[:, layer] = first[:, None] < grid[axis], last[:, None] > grid[axis]
        return blocked.reshape(3, 2, -1)

    def tube_axis(self, walls: int = _TUBE_WALLS) -> int | None:
        """The axis along which the structure is open at both ends while `walls` sides surround it."""
        votes = self._tube_votes(walls)
        enclosed = 0 if walls == _TUBE_WALLS else (self.blocked.sum(axis=(0, 1)) > _TUBE_WALLS).mean()
        return int(votes.argmax()) if votes.max() > max(_CLEAR_TUBE, enclosed) else None

    def _tube_votes(self, walls: int) -> Array:
        votes, closed = [], walls == _TUBE_WALLS
        for axis, (back, on) in enumerate(self.blocked):
            walled = np.delete(self.blocked, axis, axis=0).sum(axis=(0, 1)) >= walls
            # A bulkhead turns a tube into two cups, back to back.
            cups = min((walled & back & ~on).mean(), (walled & on & ~back).mean()) if closed else 0
            votes.append((walled & ~back & ~on).mean() + 2 * cups)
        return np.array(votes)

    def members_axis(self) -> int:
        """The axis along which the greatest length of sharp and free edges runs."""
        lengths = np.zeros(3)
        for rows in mesh.blocks(self.stack):
            triangles, normals = self.stack.triangles[rows], self.normals[rows]
            sides = mesh.neighbouring_sides(triangles)
            cosines = mesh.dots(*normals.take(sides.T // 3, axis=0))
            sharp = np.ones(triangles.size, bool)
            sharp[sides.compress(np.abs(cosines) > _FLAT_COS, axis=0)] = False
            starts, ends = self.stack.vertices.take(np.compress(sharp, mesh.half_edges(triangles), 1), axis=0)
            x, y, z = np.abs(ends - starts).T
            along_x, along_y = (x >= y) & (x >= z), (y > x) & (y >= z)
            lengths += x @ along_x, y @ along_y, z @ ~(along_x | along_y)
        return int(lengths.argmax())

    def longest_axis(self, as_long: float = _AS_LONG) -> int:
        """x is preferred while it has the share `as_long` of the greatest size."""
        return 0 if self.size[0] >= as_long * self.size.max() else int(self.size.argmax())

    def form_axis(self) -> int:
        """The length of a hull form: x for a pontoon or a catamaran that is about as wide as it is long."""
        return self.longest_axis(_PONTOON)

    def is_column(self, axis: int) -> bool:
        """Whether a form is long on this axis and alike from all four sides, so that no other is up."""
        across = np.delete(self.size, axis)
        slender = self.size[axis] > across.max() / _PONTOON and across.min() > _ROUND * across.max()
        return bool(slender and np.delete(self.lopsidedness(), axis).max() < LOPSIDED)

    def blunt_end(self, forward: Array, up: Array) -> int:
        """1 or -1 if that end is as wide as a transom and the other as sharp as a stem; otherwise 0."""
        corners = self.stack.vertices[self.stack.triangles]
        along = corners @ forward
        reach = _TIP * np.ptp(along)
        tips = (clip(corners, beyond - reach)[0] for beyond in (along - along.min(), along.max() - along))
        port = np.cross(up, forward)
        aft, fore = (_covered(tip @ port) / max(_covered(corners @ port), 1e-9) for tip in tips)
        if max(aft, fore) < max(_TRANSOM, _BLUNTER * min(aft, fore)):
            return 0
        return 1 if fore > aft else -1

    def lies_on_its_side(self, across: int, upright: int) -> bool:
        """Whether the axis taken for up is the one across the ship: the form is mirrored about zero on it."""
        lopsidedness, middle = self.lopsidedness(), np.abs(self.low / self.size + 0.5)
        stands_on_zero = abs(self.low[across]) < EVEN * self.size[across] < EVEN * self.size[upright]
        mirrored = lopsidedness[upright] < EVEN and middle[upright] < EVEN
        return bool(mirrored and (lopsidedness[across] > LOPSIDED or stands_on_zero))

    def hull_axis(self) -> tuple[int, bool]:
        """The length of a hull or a piece of one, and whether the evidence is clear."""
        if (tube := self.tube_axis()) is not None:
            # Half a hull is a trough, and a tier with open sides a small tube across it.
            troughs = self._tube_votes(_TUBE_WALLS - 1)
            slight = max(self._tube_votes(_TUBE_WALLS)[tube], troughs[tube]) < troughs.max() / 2
            return int(troughs.argmax()) if slight else tube, True
        heights = (self.stack.vertices - self.low) / np.maximum(self.size, 1e-9)
        at_ends = (np.abs(heights - 1 / 2) > _AT_AN_END).all(axis=0)
        extruded = np.flatnonzero(at_ends & (self.size > mesh.ROUNDING_MM))
        if len(extruded) == 1:
            return int(extruded[0]), True
        longest, members = self.longest_axis(), self.members_axis()
        if longest == members == 0:
            return 0, True
        # In a short piece of a transversely framed hull, the members run across.
        if (trough := self.tube_axis(_TUBE_WALLS - 1)) is not None:
            return trough, True
        # A framed bow is wider than it is long, but it is mirrored about y = 0 and tapers along x.
        along, across, _ = self.lopsidedness()
        if members == 1 and along > LOPSIDED and max(across, abs(self.low[1] / self.size[1] + 1 / 2)) < EVEN:
            return 0, True
        if longest == members or self.share_along(AXES[members]) > _MEMBERS_ALONG:
            return members, True
        elongated = self.size[longest] > _ELONGATED * np.median(self.size)
        if 0 in (longest, members):
            return 0, bool(longest == 0 or not elongated)
        return (longest if elongated else members), False

    def is_whole_ship(self) -> bool:
        """Whether this is longer than any bulkhead is wide, and slender. Its deck is then no panel."""
        return bool(self.size.max() > max(SECTION_MM["bulkhead"][1], _SLENDER_SHIP * np.median(self.size)))

    def is_panel(self) -> bool:
        """Whether this is a lone wall square to x, not a piece of hull."""
        depth = self.size[0] / max(self.size[1:].min(), 1e-9)
        if depth < _THIN_PANEL or all(depth >= deepest for deepest, _ in _DEEP_PANELS):
            return bool(depth < _THIN_PANEL)
        two_skins, *walled = self.blocked.all(axis=1).mean(axis=1)
        # Corrugations wall a point in as a ring of hull does, but they also block the view along x.
        no_ring = max(walled) < _RING_WALLED or self.blocked[0].any(axis=0).mean() > _SCREENED
        hollow = any(depth < deepest and two_skins < most for deepest, most in _DEEP_PANELS)
        return bool(hollow and no_ring)

    def bulkhead_axis(self) -> int | None:
        """The normal of a model's bulkheads, if the shape shows it.

        Their stiffeners mislead `hull_axis`. But they stand on one face, as a bow tapers one way, so a
        model is lopsided along the ship and mirrored across it.
        """
        walled = self.blocked.all(axis=1).mean(axis=1)
        facing = np.array([self.share_facing(axis) for axis in AXES])
        if facing.max() > _MOSTLY_FACING and np.delete(walled, facing.argmax()).max() < _WALLED:
            return int(facing.argmax())
        tube = self.tube_axis()
        if tube is not None and walled[tube] < _OPEN_TUBE * np.delete(walled, tube).min():
            return tube
        lopsidedness = self.lopsidedness()
        x, y, z = lopsidedness > _MORE_LOPSIDED * lopsidedness.min() + _LEAST_LOPSIDED
        if x:
            return 0
        if y and z:
            differ = abs(walled[1] - walled[2]) > SOME_WALLED
            return 1 + int(walled[2] < walled[1] if differ else self.size[2] > self.size[1])
        # An open boat is lopsided upwards alone too, but it is shallow.
        no_boat = walled[2] > SOME_WALLED or self.size[2] > self.size[:2].min()
        if y or (z and walled[:2].min() > _WALLED and no_boat):
            return 1 if y else 2
        return None

    def lopsidedness(self, directions: Array | None = None) -> Array:
        """How far the centre of the surface is off the middle of each axis, as a share of the size."""
        centre, low, size = self._centre, self.low, self.size
        if directions is not None:
            along = directions @ self.stack.vertices.T
            centre, low, size = directions @ centre, along.min(axis=1), np.ptp(along, axis=1)
        return np.asarray(np.abs((centre - low) / np.maximum(size, 1e-9) - 0.5))

    @cached_property
    def _centre(self) -> Array:
        """Of the surface."""
        vertices = self.stack.vertices
        weights = sum(np.bincount(corner, self.shares, len(vertices)) for corner in self.stack.triangles.T)
        return np.asarray(weights @ vertices / 3)
