"""The mass of a model's steel: by part, in all and along the length."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from manifold3d import Manifold

from scantling_geometry.model import Model, Part
from scantling_geometry.triangles.bodies import mended_body, part_of
from scantling_geometry.triangles.mesh import centroid, surface_area, volume
from scantling_geometry.triangles.sheets import thickened
from scantling_geometry.weight.halves import Doubling, doubling_of
from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.facets import aft_of, clip, edge_midpoints, normal_areas
from scantling_solver.notes import Notes, say
from scantling_solver.steel import STEEL_DENSITY_KG_M3

_TONNES_PER_KG_M3_MM3 = 1e-12
_THICKEST_STEEL_MM = 250.0
_DUST_MM3 = 1e-3
# Bodies whose boxes overlap by less than this only touch, to the precision of a mesh file.
_TOUCHING_MM = 0.005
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
    """`corners` bound the counted steel, in metres; `densities` are each triangle's, in t/m³."""

    parts: tuple[PartMass, ...]
    corners: Array
    densities: Array
    notes: Notes

    @property
    def mass_t(self) -> float:
        return sum(part.mass_t for part in self.parts)

    @property
    def centre_m(self) -> tuple[float, float, float]:
        centres, masses = [part.centre_m for part in self.parts], [part.mass_t for part in self.parts]
        x, y, z = np.average(centres, axis=0, weights=masses).tolist()
        return x, y, z

    @property
    def ends_m(self) -> tuple[float, float]:
        return float(self.corners[:, :, 0].min()), float(self.corners[:, :, 0].max())

    def between(self, stations_m: Array, y_m: Sequence[float] = (), z_m: Sequence[float] = ()) -> Array:
        """The mass between each station and the next, and its moments in x and z.

        `y_m` and `z_m` keep it within a lower and an upper limit.
        """
        # Gauss's theorem with fields along x that vanish at the station.
        ends = normal_areas(self.corners)[:, 0] != 0
        sums = np.zeros((len(stations_m), 5))
        for density in np.unique(self.densities):
            corners = self.corners[ends & (self.densities == density)]
            # Only faces that look along x count, so a cut in y or z needs no lid.
            for axis, limits in ((1, y_m), (2, z_m)):
                for sign, limit in zip((-1, 1), limits, strict=False):
                    corners, _ = clip(corners, sign * (corners[..., axis] - limit))
            sums += density * aft_of(corners, stations_m, _fluxes)
        one, x, xx, z, xz = sums.T
        aft = [x - stations_m * one, (xx - stations_m**2 * one) / 2, xz - stations_m * z]
        return np.diff(np.column_stack(aft), axis=0)


def _fluxes(corners: Array) -> Array:
    x, _, z = edge_midpoints(corners).transpose(2, 0, 1)
    fields = np.stack([np.ones_like(x), x, x**2, z, x * z], axis=2)
    fluxes: Array = fields.mean(axis=1) * normal_areas(corners)[:, :1]
    return fluxes


@dataclass(frozen=True, eq=False)
class _Lump:
    """One connected body of a part, or its image on the other side of the ship."""

    part: int
    body: Manifold
    is_image: bool = False


def _pieces(source: str, solids: Sequence[Part], names: Sequence[str], half: Doubling | None) -> list[_Lump]:
    """The largest first, and what is drawn before any image."""
    pieces = []
    for index, solid in enumerate(solids):
        body = mended_body(solid)
        if body is None:
            raise InputError(say("weight.open_part", source=source, name=names[index]))
        pieces += [_Lump(index, shell) for shell in body.decompose()]
    if half:
        images = (_Lump(piece.part, half.image(piece.body), is_image=True) for piece in pieces)
        pieces = [*pieces, *(image for image in images if image.body.volume() > _DUST_MM3)]
    return sorted(pieces, key=lambda piece: (piece.is_image, -round(piece.body.volume())))


def _without_overlaps(bodies: Sequence[Manifold]) -> Iterator[Manifold]:
    """Each body less all that come before it."""
    low, high = np.array([body.bounding_box() for body in bodies]).reshape(-1, 2, 3).transpose(1, 0, 2)
    outlines = shapely.box(low[:, 1], low[:, 2], high[:, 1], high[:, 2])
    tree = shapely.STRtree(outlines)
    for index, body in enumerate(bodies):
        near = np.sort(tree.query(outlines[index]))
        near = near[near < index]
        shared = np.minimum(high[near], high[index]) - np.maximum(low[near], low[index])
        for other in near[shared.min(axis=1) > _TOUCHING_MM]:
            body = body - bodies[other]
            # Asking evaluates the result. Left lazy, Manifold would first unite the large neighbours.
            if body.is_empty():
                break
        yield body


def _part_mass(
    name: str, drawn: Part, pieces: Sequence[_Lump], kept: Sequence[Part], unit: float
) -> PartMass:
    volumes, gross = [volume(solid) for solid in kept], sum(piece.body.volume() for piece in pieces)
    centre = np.average([*map(centroid, kept)], axis=0, weights=volumes) if kept else centroid(drawn)
    x, y, z = (centre / 1000).tolist()
    overlap = gross - sum(volumes)
    overlap = overlap if overlap > _LEAST_OVERLAP * gross else 0.0
    doubled = any(piece.is_image for piece in pieces)
    return PartMass(name, unit * sum(volumes), unit * overlap, (x, y, z), doubled)


def _weighable(model: Model) -> Model:
    """Without timber and the like, unless its density is stated."""
    unknown = dict.fromkeys(p.label for p in model.parts if not (p.label.structural or p.label.density_kg_m3))
    if not unknown:
        return model
    names, materials = [label.name or label.layer for label in unknown], [label.material for label in unknown]
    notes = model.notes.warn("weight.no_density", names=names, materials=materials)
    parts = tuple(part for part in model.parts if part.label not in unknown)
    return replace(model, parts=parts, notes=notes)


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
    solids = [part if part.solid else thickened(part, part.thickness_mm or 0.0) for part in model.parts]
    names = [part.label.name or f"part {number}" for number, part in enumerate(solids, 1)]
    doubling, notes = doubling_of(model, half)
    pieces = _pieces(model.source, solids, names, doubling)

    drawn: list[list[_Lump]] = [[] for _ in solids]
    kept: list[list[Part]] = [[] for _ in solids]
    for done, own in enumerate(_without_overlaps([piece.body for piece in pieces])):
        piece = pieces[done]
        progress(done, len(pieces))
        drawn[piece.part].append(piece)
        if own.volume() > _DUST_MM3:
            kept[piece.part].append(part_of(own))
    if not any(kept):
        raise InputError(say("weight.no_volume", source=model.source))

    densities = [part.label.density_kg_m3 or density_kg_m3 or STEEL_DENSITY_KG_M3 for part in solids]
    units = [density * _TONNES_PER_KG_M3_MM3 for density in densities]
    counted = [(solid, density) for own, density in zip(kept, densities, strict=True) for solid in own]
    steel = SteelMass(
        tuple(map(_part_mass, names, solids, drawn, kept, units)),
        np.concatenate([solid.vertices[solid.triangles] for solid, _ in counted]) / 1000,
        np.concatenate([np.full(len(solid.triangles), density / 1000) for solid, density in counted]),
        model.notes + notes,
    )
    return replace(steel, notes=steel.notes + _remarks(steel, solids, density_kg_m3))


def _remarks(steel: SteelMass, solids: Sequence[Part], density_kg_m3: float | None) -> Notes:
    notes = Notes()
    if density_kg_m3 is None and any(solid.label.density_kg_m3 is None for solid in solids):
        others = any(solid.label.density_kg_m3 for solid in solids)
        notes = notes.assume("weight.density", density_kg_m3=STEEL_DENSITY_KG_M3, others_known=others)
    repeats = [part.name for part in steel.parts if part.overlap_t > _REPEAT * part.mass_t]
    if repeats:
        notes = notes.warn("weight.repeats", first=repeats[0], count=len(repeats))
    for solid, part in zip(solids, steel.parts, strict=True):
        if solid.label.structural and 2 * volume(solid) > _THICKEST_STEEL_MM * surface_area(solid):
            return notes.warn("weight.block", name=part.name, over_mm=_THICKEST_STEEL_MM, mass_t=part.mass_t)
    return notes
