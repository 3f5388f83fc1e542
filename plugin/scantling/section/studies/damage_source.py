"""Damage of the user's own shape: a solid, a drawing or a table of corners, as a hole in the section."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling.files.caches import model_cache
from scantling.files.carried import carried
from scantling.files.tables import read_table
from scantling.job.fit import GENEROUS
from scantling.job.schema import Job
from scantling.section.reading import TABLE_SUFFIXES
from scantling_geometry.model import Model
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.section.members import Section
from scantling_solver.section.properties import section_bounds
from scantling_solver.smith.studies.damage import Damage

# A solid this much larger at another station is worth a warning.
LARGER_ELSEWHERE = 1.05


def read_damage(damage: Any, section: Section, job: Job, model: Model | None) -> tuple[Damage, Notes]:
    """Corners and polygons are in ship axes. A solid is in the axes and units of the ship's own file."""
    if isinstance(damage, str) and (word := damage.strip().lower()) in ("collision", "grounding"):
        return ("collision" if word == "collision" else "grounding"), Notes()
    if isinstance(damage, str | PathLike):
        path = Path(damage)
        if not path.suffix:
            raise InputError(
                f"The damage '{path.name}' is not known. Give collision, grounding, "
                "a CAD file of a solid, or a table of y_mm and z_mm."
            )
        if path.suffix.lower() in TABLE_SUFFIXES:
            sheet = carried(("damage", path), lambda: read_table(path, ("y_mm", "z_mm")))
            corners = [(row.required_number("y_mm"), row.required_number("z_mm")) for row in sheet.rows]
            _check_in_mm(corners, section, path.name)
            return corners, sheet.notes
    elif isinstance(damage, BaseGeometry | np.ndarray | list | tuple):
        if isinstance(damage, list | tuple):
            _check_in_mm(damage, section, "damage")
        return damage, Notes()
    from scantling_geometry.readers.read import read_model

    read = partial(read_model, damage, units=job.model.units, coarse=True, cache=model_cache())
    found = (
        carried(("damage", damage, job.model.units), read) if isinstance(damage, str | PathLike) else read()
    )
    if found.drawing:
        return shapely.union_all([region.polygon for region in found.drawing]), Notes()
    return _cut(found, section.station_mm, np.eye(4) if model is None else model.placement)


def _check_in_mm(corners: Any, section: Section, source: str) -> None:
    """An outline in metres is a speck at the keel, which would leave the section all but whole."""
    try:
        reach = float(np.abs(np.asarray(corners, dtype=float)).max())
    except (TypeError, ValueError):
        return  # The study says what is wrong with them.
    size = max(map(abs, section_bounds(section)))
    if 0 < 1e3 * reach <= GENEROUS * size:
        raise InputError(
            f"{source}: no y_mm or z_mm is over {reach:g}, which is too small for a section that reaches "
            f"{size:,.0f} mm. Give them in mm."
        )


def _cut(damage: Model, station_mm: float, placement: Any) -> tuple[BaseGeometry, Notes]:
    from scantling_geometry.triangles.slicing import Plane, Slicer

    solids = [part for part in damage.parts if part.solid]
    if not solids:
        raise InputError(f"{damage.source}: the damage is not a closed solid. Extrude it along the ship.")
    solids = [replace(p, vertices=p.vertices @ placement[:3, :3].T + placement[:3, 3]) for p in solids]
    slicer = Slicer(solids)

    def hole_at(x_mm: float) -> BaseGeometry:
        slices = slicer.slice(Plane.at_x(x_mm))
        return shapely.union_all([polygon for found in slices for polygon in found.polygons])

    aft, fore = slicer.vertices[:, 0].min(), slicer.vertices[:, 0].max()
    # A solid that begins or ends at the station still damages it.
    hole = shapely.union_all([hole_at(station_mm + step) for step in (-0.01, 0.01)])
    if hole.is_empty:
        raise InputError(
            f"{damage.source}: the damage lies between x = {aft:,.0f} and {fore:,.0f} mm, and misses the "
            f"section at x = {station_mm:,.0f} mm. Move it, or cut the section through it with --at."
        )
    area, x = max((hole_at(x).area, x) for x in np.linspace(aft, fore, 23)[1:-1].tolist())
    if area <= LARGER_ELSEWHERE * hole.area:
        return hole, Notes()
    excess = area / hole.area - 1
    return hole, Notes().warn("section.damage_larger_elsewhere", station_mm=station_mm, excess=excess, x_mm=x)
