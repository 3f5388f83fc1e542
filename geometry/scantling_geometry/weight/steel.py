"""The mass of a model's steel: by part, in all and along the length."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from scantling_geometry.model import Label, Model
from scantling_geometry.structure.proximity import sums
from scantling_geometry.triangles.copies import DECIMALS, originals
from scantling_geometry.triangles.sheets import thickened
from scantling_geometry.weight.halves import doubling_of
from scantling_geometry.weight.lumps import EndFaces, Lumps, Shapes, lumps_of, with_images
from scantling_geometry.weight.overlaps import OwnSteel, without_overlaps
from scantling_solver.arrays import Array, Mask
from scantling_solver.errors import InputError
from scantling_solver.facets import aft_of, clip
from scantling_solver.garbage import uncollected
from scantling_solver.notes import Notes, say
from scantling_solver.steel import STEEL_DENSITY_KG_M3

_TONNES_PER_KG_M3_MM3 = 1e-12
_THICKEST_STEEL_MM = 250.0
_LEAST_OVERLAP = 1e-6  # Of a part's volume. Less is rounding.
_REPEAT = 100  # A part that shares this many times what it keeps is a repeat.


@dataclass(frozen=True)
class PartMass:
    """`overlap_t` is the steel that it shares with larger parts, which they carry and `mass_t` does not."""

    name: str
    mass_t: float
    overlap_t: float
    centre_m: tuple[float, float, float]
    doubled: bool


@dataclass(frozen=True, eq=False)
class SteelMass:
    """The counted steel lies between `ends_m`, within its `faces`. `part_densities` are in t/m³."""

    parts: tuple[PartMass, ...]
    ends_m: tuple[float, float]
    faces: Sequence[EndFaces]
    part_densities: Array
    notes: Notes

    @cached_property
    def mass_t(self) -> float:
        return sum(part.mass_t for part in self.parts)

    @cached_property
    def centre_m(self) -> tuple[float, float, float]:
        centres, masses = [part.centre_m for part in self.parts], [part.mass_t for part in self.parts]
        x, y, z = np.average(centres, axis=0, weights=masses).tolist()
        return x, y, z

    def between(self, stations_m: Array, y_m: Sequence[float] = (), z_m: Sequence[float] = ()) -> Array:
        """The mass between each station and the next, and its moments in x and z.

        `y_m` and `z_m` keep it within a lower and an upper limit.
        """
        # Gauss's theorem with fields along x that vanish at the station.
        totals = np.zeros((len(stations_m), 5))
        for density, corners in self._surfaces():
            # Only faces that look along x count, so a cut in y or z needs no lid.
            for axis, limits in ((1, y_m), (2, z_m)):
                for sign, limit in zip((-1, 1), limits, strict=False):
                    corners, _ = clip(corners, sign * (corners[..., axis] - limit))
            totals += density * aft_of(corners, stations_m, _fluxes)
        one, x, xx, z, xz = totals.T
        aft = [x - stations_m * one, (xx - stations_m**2 * one) / 2, xz - stations_m * z]
        return np.diff(np.column_stack(aft), axis=0)

    def _surfaces(self) -> Iterator[tuple[float, Array]]:
        """Densities, each with some corners in metres."""
        for faces in self.faces:
            densities = self.part_densities[faces.lumps.part]
            for density in np.unique(densities).tolist():
                yield from ((density, corners / 1000) for corners in faces.placed(densities == density))


def _fluxes(corners: Array) -> Array:
    """Of the fields 1, x, x², z and x z along x."""
    x, y, z = np.ascontiguousarray(corners.T)
    area = ((y[1] - y[0]) * (z[2] - z[0]) - (z[1] - z[0]) * (y[2] - y[0])) / 2
    sum_x, sum_z = x.sum(axis=0), z.sum(axis=0)
    xx, xz = (x * x).sum(axis=0) + sum_x**2, (x * z).sum(axis=0) + sum_x * sum_z
    return np.asarray((np.array([np.ones_like(area), sum_x / 3, xx / 12, sum_z / 3, xz / 12]) * area).T)


def _whole_parts(model: Model) -> tuple[Shapes, Lumps]:
    """The distinct solids, and each part as one of them."""
    stack = model.stack
    original = originals(stack, DECIMALS)
    distinct, shape = np.unique(original, return_inverse=True)
    parts = (model.parts[number] for number in distinct.tolist())
    solids = [part if part.solid else thickened(part, part.thickness_mm or 0.0) for part in parts]
    starts = stack.vertices.take(stack.first_vertex[:-1], axis=0, mode="clip")
    numbers = np.arange(len(shape))
    return Shapes(stack.of(solids)), Lumps(numbers, shape, starts - starts[original], numbers < 0)


def _part_masses(
    names: Sequence[str], units: Array, shapes: Shapes, whole: Lumps, drawn: Lumps, own: OwnSteel
) -> tuple[PartMass, ...]:
    count, kept, volumes = len(names), own.lumps, own.volumes
    net, gross = sums(kept.part, volumes, count), sums(drawn.part, shapes.volumes[drawn.shape], count)
    moments = own.centres.T * volumes
    centres = shapes.centres[whole.shape] + whole.offset
    for axis, moment in enumerate(moments):
        np.divide(sums(kept.part, moment, count), net, out=centres[:, axis], where=net > 0)
    overlaps = np.where(gross - net > _LEAST_OVERLAP * gross, gross - net, 0.0)
    doubled = np.bincount(drawn.part[drawn.is_image], minlength=count) > 0
    masses, places = (units * [net, overlaps]).tolist(), zip(*(centres.T / 1000).tolist(), strict=True)
    return tuple(map(PartMass, names, masses[0], masses[1], places, doubled.tolist()))


def _weighable(model: Model) -> Model:
    """Without timber and the like, unless its density is stated."""
    unknown = dict.fromkeys(p.label for p in model.parts if not (p.label.structural or p.label.density_kg_m3))
    if not unknown:
        return model
    names, materials = [label.name or label.layer for label in unknown], [label.material for label in unknown]
    notes = model.notes.warn("weight.no_density", names=names, materials=materials)
    parts = tuple(part for part in model.parts if part.label not in unknown)
    return replace(model, parts=parts, notes=notes)


@uncollected()
def weigh(
    model: Model,
    *,
    density_kg_m3: float | None = None,
    half: bool | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> SteelMass:
    """Steel that parts share goes to the largest of them. A part's own density wins over the one given."""
    if not model.parts:
        raise InputError(f"{model.source}: a drawing has no length, and so no weight. Give a 3D model.")
    model = _weighable(model)
    labels = [part.label for part in model.parts]
    names = [label.name or f"part {number}" for number, label in enumerate(labels, 1)]
    doubling, notes = doubling_of(model, half)
    shapes, whole = _whole_parts(model)
    drawn = lumps_of(
        shapes, whole, lambda part: InputError(say("weight.open_part", source=model.source, name=names[part]))
    )
    drawn = with_images(shapes, drawn, doubling) if doubling else drawn
    # The largest first, and what is drawn before any image.
    drawn = drawn[np.lexsort((-shapes.volumes[drawn.shape].round(), drawn.is_image))]
    own = without_overlaps(shapes, drawn, progress)
    kept = own.lumps
    if not len(kept.part):
        raise InputError(say("weight.no_volume", source=model.source))

    densities = np.array([label.density_kg_m3 or density_kg_m3 or STEEL_DENSITY_KG_M3 for label in labels])
    masses = _part_masses(names, densities * _TONNES_PER_KG_M3_MM3, shapes, whole, drawn, own)
    solids = shapes.solids
    skins = sums(solids.owners, solids.areas, len(solids.parts))[whole.shape]
    notes += _remarks(
        masses, labels, 2 * shapes.volumes[whole.shape] > _THICKEST_STEEL_MM * skins, density_kg_m3
    )
    x = (shapes.boxes[kept.shape, :, 0] + kept.offset[:, :1]) / 1000
    return SteelMass(
        masses, (float(x.min()), float(x.max())), own.ends, densities / 1000, model.notes + notes
    )


def _remarks(
    masses: Sequence[PartMass], labels: Sequence[Label], thick: Mask, density_kg_m3: float | None
) -> Notes:
    notes = Notes()
    if density_kg_m3 is None and any(label.density_kg_m3 is None for label in labels):
        others = any(label.density_kg_m3 for label in labels)
        notes = notes.assume("weight.density", density_kg_m3=STEEL_DENSITY_KG_M3, others_known=others)
    repeats = [part.name for part in masses if part.overlap_t > _REPEAT * part.mass_t]
    if repeats:
        notes = notes.warn("weight.repeats", first=repeats[0], count=len(repeats))
    for block in (masses[number] for number in np.flatnonzero(thick).tolist() if labels[number].structural):
        return notes.warn("weight.block", name=block.name, over_mm=_THICKEST_STEEL_MM, mass_t=block.mass_t)
    return notes
