"""Find the transverse plates of a model, and tell those that support it from pillars and flanges."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scantling_geometry.planar.boxes import lengths_within, overlapping
from scantling_geometry.section.cutting.patches import Patches
from scantling_geometry.section.cutting.running import ShortFaceCheck
from scantling_geometry.tolerances import THICKEST_PLATE_MM
from scantling_geometry.triangles import mesh
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import counted, groups

CONTACT_MM = 30.0
HELD_SHARE = 0.03
SLENDER = 4.0
FLATNESS = 0.995
ROOM_MM = 4.0  # To look beside a plate, within the model.
_AMPLE = 1.5  # Times the contact that holds a plate: so much is followed first.
_PAIRS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class Transverses:
    """The aft face of each transverse plate and its range of x. A sheet is its own fore face.

    The fore faces behind plate k are those of `fores` from `first_fore[k]` to the next.
    """

    aft: Indices
    start: Array
    end: Array
    fores: Indices
    first_fore: Indices

    def behind(self, plates: Indices) -> Indices:
        return self.fores[counted(self.first_fore[plates], self.first_fore[plates + 1])[1]]


def find_transverses(patches: Patches, areas: Array) -> Transverses:
    """Steel that begins and ends again within less than its width. End caps, butts and rims do not."""
    faces = np.flatnonzero(patches.facing)
    low, high, areas, solid = patches.low[faces], patches.high[faces], areas[faces], patches.solid[faces]
    perimeters, *vectors = _measures(patches, faces)
    thickest = np.minimum(THICKEST_PLATE_MM, 3 * areas / np.maximum(perimeters, 1e-9))
    flat = np.linalg.norm(vectors, axis=0) > FLATNESS * areas
    sheets = np.flatnonzero(~solid & (areas > 0))
    found = [(sheets, sheets)]

    # One sorted key finds the faces of the same part within a range of x.
    key = patches.owners[faces] * (patches.length + 2 * THICKEST_PLATE_MM) + (low[:, 0] + high[:, 0]) / 2
    afts, fores = (np.flatnonzero(flat & solid & (sign * vectors[0] > 0)) for sign in (-1, 1))
    fores = fores[np.argsort(key[fores])]
    firsts, lasts = np.searchsorted(key[fores], [key[afts], key[afts] + thickest[afts]], side="right")
    for some in groups((lasts - firsts).cumsum() // _PAIRS_AT_ONCE):
        which, place = counted(firsts[some], lasts[some])
        aft, fore = afts[some[which]], fores[place]
        behind = key[fore] - key[aft] <= thickest[fore]
        for axis in (1, 2):
            behind &= np.minimum(high[fore, axis], high[aft, axis]) > np.maximum(
                low[fore, axis], low[aft, axis]
            )
        found.append((aft[behind], fore[behind]))
    aft, fore = np.hstack(found)
    first = np.flatnonzero(np.diff(aft, prepend=-1))
    end = np.maximum.reduceat(high[fore, 0], first)
    return Transverses(faces[aft[first]], low[aft[first], 0], end, faces[fore], np.append(first, len(fore)))


def _measures(patches: Patches, faces: Indices) -> Array:
    """The perimeter of each face, and the three components of its normal times its area."""
    stack, sums = patches.slicer.stack, np.zeros((4, len(faces)))
    for rows in mesh.blocks(stack):
        own = rows.start + np.flatnonzero(patches.facing[patches.of[rows]])
        corners = stack.vertices.take(stack.triangles.take(own, axis=0), axis=0)
        borders = (
            mesh.norms(corners.take([1, 2, 0], axis=1) - corners) * patches.on_border.reshape(-1, 3)[own]
        )
        face = np.searchsorted(faces, patches.of[own])
        for total, values in zip(sums, (borders @ np.ones(3), *stack.vectors[own].T), strict=True):
            np.add.at(total, face, values)
    return sums


def supporting(plates: Transverses, chosen: Indices, patches: Patches, runs: ShortFaceCheck) -> Indices:
    """Without slender plates held only at their ends: pillars, and flanges of a bulkhead's stiffeners."""
    size = patches.high[plates.aft[chosen], 1:] - patches.low[plates.aft[chosen], 1:]
    is_slender = size.max(axis=1) > SLENDER * size.min(axis=1)
    slender = chosen[is_slender]
    faces, start, end = plates.aft[slender], plates.start[slender], plates.end[slender]
    held = np.zeros(len(slender), bool)
    # A hatch end beam has the deck on one side only.
    sides = (start - 3, start - ROOM_MM > patches.ends[0]), (end + 3, end + ROOM_MM < patches.ends[1])
    for beside_mm, inside in sides:
        waiting = np.flatnonzero(inside & ~held)
        beside = np.round(beside_mm[waiting])
        for own in groups(beside.astype(np.int64)):
            held[waiting[own]] = _held(faces[waiting[own]], float(beside[own[0]]) + 0.123, patches, runs)
    return np.append(chosen[~is_slender], slender[held])


def _held(faces: Indices, x: float, patches: Patches, runs: ShortFaceCheck) -> Mask:
    """Whether each lies along steel which runs with the ship, judged at an x just clear of it."""
    low, high = patches.low[faces, 1:], patches.high[faces, 1:]
    length = (high - low).max(axis=1, keepdims=True)
    margin = np.where(high - low == length, -0.2 * length, min(CONTACT_MM, patches.thickest_rim))
    middles, least = np.stack([low - margin, high + margin], axis=1), HELD_SHARE * length[:, 0]
    segments = patches.segments(x)
    box, line = overlapping(middles, segments.ends)
    contact = lengths_within(middles.take(box, axis=0), segments.ends.take(line, axis=0))
    patch = patches.of[segments.triangles[line]]

    def held_by(running: Mask) -> Mask:
        return np.asarray(np.bincount(box, contact * running, len(faces)) > least)

    # Following short faces is slow. Most frames lie on long ones, or are held by those they touch most.
    running = runs.surely_long[patch]
    if (held := held_by(running)).all():
        return held
    possible, order = held_by(np.ones(len(box), bool)), np.lexsort((-contact, box))
    before = np.empty(len(box))
    before[order] = contact[order].cumsum() - contact[order]
    before -= before[order[np.searchsorted(box[order], box)]]
    for asked in (before <= _AMPLE * least[box], True):
        if not (in_doubt := possible & ~held_by(running)).any():
            break
        running |= ~runs.sort(segments, x, patch[asked & in_doubt[box] & ~running])[0][line]
    return held_by(running)
