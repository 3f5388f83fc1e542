"""The connected bodies of a model's parts, each a shape and a place, so that copies are worked out once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold

from scantling_geometry.model import Part, Stack
from scantling_geometry.structure.proximity import runs
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.bodies import body_of, mended_body, part_of
from scantling_geometry.triangles.copies import DECIMALS, firsts_of, same_triangles
from scantling_geometry.weight.halves import Doubling
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.errors import InputError
from scantling_solver.graph import components, groups, spread

DUST_MM3 = 1e-3
_TRIANGLES_AT_ONCE = 20_000


class Shapes:
    """Solids by number, with their volumes, centres and boxes. They begin with the `solids` as drawn."""

    def __init__(self, stack: Stack) -> None:
        self.solids, self.parts, self._stacks = stack, list(stack.parts), [stack]
        self.volumes, self.centres = _volumes_and_centres(stack)
        self.boxes = stack.boxes
        self._bodies: dict[int, Manifold] = {}

    def add(self, parts: Sequence[Part], bodies: Sequence[Manifold] = ()) -> Indices:
        """Returns their numbers. `bodies` are the same solids, if they are at hand."""
        first, stack = len(self.parts), Stack(parts)
        self.parts += parts
        self._stacks.append(stack)
        self._bodies.update(enumerate(bodies, first))
        volumes, centres = _volumes_and_centres(stack)
        self.volumes, self.centres = np.append(self.volumes, volumes), np.vstack([self.centres, centres])
        self.boxes = np.vstack([self.boxes, stack.boxes])
        return np.arange(first, len(self.parts))

    @property
    def stack(self) -> Stack:
        return self.solids if len(self.parts) == len(self.solids.parts) else Stack(list(self.parts))

    def ends(self, lumps: Lumps) -> list[EndFaces]:
        found, first = [], 0
        for stack in self._stacks:
            own = lumps[(first <= lumps.shape) & (lumps.shape < first + len(stack.parts))]
            used = np.bincount(own.shape - first, minlength=len(stack.parts)) > 0
            rows = np.flatnonzero((stack.vectors[:, 0] != 0) & used[stack.owners])
            found.append(
                EndFaces.of(
                    stack.vertices.take(stack.triangles[rows], axis=0), stack.owners[rows] + first, own
                )
            )
            first += len(stack.parts)
        return found

    def body(self, number: int) -> Manifold:
        if (body := self._bodies.get(number)) is None:
            part = self.parts[number]
            body = self._bodies[number] = body_of(part.vertices, part.triangles) or Manifold()
        return body


@dataclass(frozen=True, eq=False)
class Lumps:
    """A row for each connected body of a `part`, or its mirror image: a `shape` moved by `offset`."""

    part: Indices
    shape: Indices
    offset: Array
    is_image: Mask

    def __getitem__(self, rows: Mask | Indices) -> Lumps:
        return Lumps(*(column[rows] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class EndFaces:
    """The triangles that face at all along x, which alone tell how steel is spread along the ship.

    Each of the `lumps` has so many `counts` of the `corners`, on from its entry in `firsts`, at its offset.
    """

    corners: Array
    firsts: Indices
    counts: Indices
    lumps: Lumps

    @classmethod
    def of(cls, corners: Array, shapes: Indices, lumps: Lumps) -> EndFaces:
        """`shapes` are those of the triangles, in rising order."""
        firsts = np.searchsorted(shapes, lumps.shape)
        return cls(corners, firsts, np.searchsorted(shapes, lumps.shape, "right") - firsts, lumps)

    def placed(self, chosen: Mask) -> Iterator[Array]:
        """The corners of the chosen lumps, some at a time."""
        rows = np.flatnonzero(chosen)
        for own in (rows[batch] for batch in groups(self.counts[rows].cumsum() // _TRIANGLES_AT_ONCE)):
            corners = self.corners.take(runs(self.firsts[own], self.counts[own]), axis=0)
            corners += self.lumps.offset[own].repeat(self.counts[own], axis=0)[:, None]
            yield corners


def _volumes_and_centres(stack: Stack) -> tuple[Array, Array]:
    """By cones from each part's first vertex."""
    counts, owners, count = np.diff(stack.first_vertex), stack.owners, len(stack.parts)
    apexes = np.zeros((count, 3))
    apexes[counts > 0] = stack.vertices[stack.first_vertex[:-1][counts > 0]]
    moments = np.zeros((4, count))
    for rows in mesh.blocks(stack):
        own = owners[rows]
        a, b, c = (stack.vertices.take(each, axis=0) for each in stack.triangles[rows].T)
        apex = apexes.take(own, axis=0)
        cones, spokes = mesh.dots(a - apex, stack.vectors[rows]) / 3, (a + b + c - 3 * apex) / 4
        for sums, weights in zip(moments, (cones, *(spokes.T * cones)), strict=True):
            sums[own[0] : own[-1] + 1] = np.bincount(own - own[0], weights)
    volumes = moments[0]
    return volumes, apexes + moments[1:].T / np.where(volumes == 0, 1.0, volumes)[:, None]


def _is_one_body(stack: Stack) -> Mask:
    """For each part, whether it is a single closed surface, wound one way, that uses all its vertices."""
    kinds, kind = np.unique(same_triangles(stack), return_inverse=True)
    few = Stack([stack.parts[number] for number in kinds.tolist()])
    pairs, starts = mesh.neighbouring_sides(few.triangles), few.triangles.ravel()
    paired = np.zeros(len(starts), bool)
    paired[pairs[starts[pairs[:, 0]] != starts[pairs[:, 1]]]] = True
    piece = components(len(few.triangles), pairs // 3)
    sound = paired.reshape(-1, 3).all(axis=1) & (piece == piece[few.first_triangle[few.owners]])
    whole = np.diff(few.first_triangle) > 2
    whole[few.owners[~sound]] = False
    unused = np.flatnonzero(np.bincount(starts, minlength=len(few.vertices)) == 0)
    whole[np.searchsorted(few.first_vertex, unused, "right") - 1] = False
    return whole[kind]


def lumps_of(shapes: Shapes, parts: Lumps, refusal: Callable[[int], InputError]) -> Lumps:
    """Whole `parts`, each as its connected bodies. `refusal` is raised for the first that does not close."""
    plain = _is_one_body(shapes.solids) & (shapes.volumes > DUST_MM3)
    counts, bodies = np.ones(len(plain), np.int64), list[Manifold]()
    firsts = np.arange(len(plain))
    for number in np.flatnonzero(~plain).tolist():
        if (body := mended_body(shapes.parts[number])) is None:
            raise refusal(int((parts.shape == number).argmax()))
        shells = body.decompose()
        firsts[number], counts[number] = len(plain) + len(bodies), len(shells)
        bodies += shells
    shapes.add([part_of(body) for body in bodies], bodies)
    rows, step = spread(counts[parts.shape])
    found = parts[rows]
    return Lumps(found.part, firsts[found.shape] + step, found.offset, found.is_image)


def with_images(shapes: Shapes, lumps: Lumps, half: Doubling) -> Lumps:
    """The image of a lump does not depend on how far along the ship it is."""
    across = map(tuple, lumps.offset[:, 1:].round(DECIMALS).tolist())
    leaders, which = np.unique(firsts_of(zip(lumps.shape.tolist(), across, strict=True)), return_inverse=True)
    bodies = [half.image(shapes.body(lumps.shape[n]).translate(lumps.offset[n])) for n in leaders.tolist()]
    shape = shapes.add([part_of(body) for body in bodies], bodies)[which]
    offset = (lumps.offset - lumps.offset[leaders[which]]) * (1, 0, 0)
    images = Lumps(lumps.part, shape, offset, ~lumps.is_image)[shapes.volumes[shape] > DUST_MM3]
    return Lumps(*map(np.concatenate, zip(vars(lumps).values(), vars(images).values(), strict=True)))
