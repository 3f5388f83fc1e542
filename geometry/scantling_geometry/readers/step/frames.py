"""Points, directions, frames and the unit of length of a STEP file."""

import re
from typing import NamedTuple

import numpy as np

from scantling_geometry.readers.step.table import LINKS, NAME, NotPlain, Table
from scantling_geometry.readers.units import millimetres_in
from scantling_geometry.triangles.mesh import ROUNDING, unit
from scantling_solver.arrays import Array, Indices

FRAME = rf"AXIS2_PLACEMENT_3D\({NAME},#,[#$],[#$]\)"
_SI_LENGTH = re.compile(r"\(LENGTH_UNIT\(\)NAMED_UNIT\([*$]\)SI_UNIT\((\$|\.MILLI\.|\.CENTI\.),\.METRE\.\)\)")
_SI_MM = {"$": 1000.0, ".CENTI.": 10.0, ".MILLI.": 1.0}
_CONVERTED = r"\(CONVERSION_BASED_UNIT\(',#\)LENGTH_UNIT\(\)NAMED_UNIT\([#*]\)\)"
_MEASURE = r"(?:LENGTH_)?MEASURE_WITH_UNIT\((?:LENGTH_MEASURE\(~\)|~),#\)"
_CONTEXT = (
    r"\(GEOMETRIC_REPRESENTATION_CONTEXT\(~\)"
    rf"(?:GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT\({LINKS}\))?GLOBAL_UNIT_ASSIGNED_CONTEXT\({LINKS}\)"
    rf"REPRESENTATION_CONTEXT\({NAME},{NAME}\)\)"
)


class Placements(NamedTuple):
    origin: Array
    x: Array
    y: Array
    z: Array

    def at(self, which: Indices) -> "Placements":
        return Placements(*(each[which] for each in self))

    def local(self, points: Array) -> Array:
        offsets = points - self.origin
        return np.column_stack([np.vecdot(offsets, axis) for axis in self[1:]])


def points_at(table: Table, rows: Indices, unit_mm: float) -> Array:
    """Here and below, a record of another kind gives NaN, which passes no test of distance."""
    return _triples(table, rows, "CARTESIAN_POINT") * unit_mm


def directions_at(table: Table, rows: Indices) -> Array:
    found = _triples(table, rows, "DIRECTION")
    return np.where(np.vecdot(found, found)[:, None] > ROUNDING, unit(found), np.nan)


def _triples(table: Table, rows: Indices, kind: str) -> Array:
    return np.where(table.are(rows, rf"{kind}\({NAME},\(~,~,~\)\)")[:, None], table.reals(rows, 3), np.nan)


def frames_at(table: Table, rows: Indices, unit_mm: float) -> Placements:
    origin = points_at(table, table.link(rows), unit_mm)
    origin[~table.are(rows, FRAME)] = np.nan
    z = np.where(table.are(rows, r".*,\$,.\)")[:, None], (0, 0, 1), directions_at(table, table.link(rows, 1)))
    any_x = np.eye(3)[np.abs(z).argmin(axis=1)]
    x = np.where(table.are(rows, r".*\$\)")[:, None], any_x, directions_at(table, table.link(rows, -1)))
    y = np.cross(z, x)
    y = np.where(np.vecdot(y, y)[:, None] > ROUNDING, unit(y), np.nan)
    return Placements(origin, np.cross(y, z), y, z)


def matrices_at(table: Table, rows: Indices, unit_mm: float) -> Array:
    """From each frame to the axes that it is given in, 4 × 4."""
    origin, x, y, z = frames_at(table, rows, unit_mm)
    matrices = np.tile(np.eye(4), (len(rows), 1, 1))
    matrices[:, :3] = np.stack([x, y, z, origin], axis=2)
    if np.isnan(matrices).any() or table.are(rows, r".*#,#,\$\)").any():
        raise NotPlain("a placement that is not fully given")
    return matrices


def declared_mm(table: Table, contexts: Indices) -> float:
    """The unit of length, which all these contexts must share."""
    units, owners = table.links(table.required(np.unique(contexts), _CONTEXT))
    of_length = table.are(units, r"\((?:.*\))?LENGTH_UNIT\(.*")
    if not np.array_equal(owners[of_length], np.unique(owners)):
        raise NotPlain("no unit of length, or several")
    units = np.unique(units[of_length])
    converted = units[table.are(units, _CONVERTED)]
    sizes = {_si_mm(form) for form in set(map(table.form, np.setdiff1d(units, converted).tolist()))}
    measures = table.required(table.link(converted), _MEASURE)
    for name, (factor,), base in zip(
        table.strings(converted),
        table.reals(measures, 1).tolist(),
        table.link(measures).tolist(),
        strict=True,
    ):
        named = millimetres_in(name.decode())
        if not named or abs(factor * _si_mm(table.form(base)) / named - 1) > ROUNDING:
            raise NotPlain("a unit that is not as its name says")
        sizes.add(named)
    if len(sizes) != 1:
        raise NotPlain("several units of length")
    return sizes.pop()


def _si_mm(form: str) -> float:
    if not (found := _SI_LENGTH.fullmatch(form)):
        raise NotPlain(form)
    return _SI_MM[found[1]]
