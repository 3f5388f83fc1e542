"""The one way in which every command opens a model."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from scantling.files.caches import model_cache
from scantling.files.patterns import matches
from scantling.inputs.materials import DENSITY, MODULUS, YIELD, with_materials
from scantling.inputs.metadata import with_metadata
from scantling.inputs.parts_table import PartsTable, apply_parts_table, labels_of
from scantling.inputs.spelling import respelt
from scantling.job.rules import Zone
from scantling.job.schema import Job
from scantling_geometry.model import Label, Model
from scantling_geometry.names import some_of
from scantling_geometry.orientation.orient import Subject, orient
from scantling_geometry.readers.read import read_model
from scantling_solver.errors import InputError
from scantling_solver.steel import plausible_yield


def model_source(source: Any, job: Job) -> Any:
    """The file or CadQuery object that was named, or else the job's."""
    if source is None:
        if job.model.path is None:
            raise InputError("No model is named. Give its file, or set path under [model] in the job file.")
        return job.model.path
    if isinstance(source, Iterator):
        raise InputError("An iterator can be read only once. Give its shapes as a list.")
    if not isinstance(source, str | os.PathLike):
        return source
    if (path := Path(source)).suffix.lower() == ".toml":
        raise InputError(f"{path.name} is a job file, not a model. Give it with --job.")
    return path


def open_model(source: Any, job: Job, subject: Subject, *, needs_yield: bool = True) -> Model:
    """A model in ship axes, with every sheet's thickness and every part's material.

    A label's yield stress is the parts table's, or else the file's own. It is None where the
    job's value or the default applies; so are its modulus and its density.
    """
    options = job.model
    model = read_model(
        model_source(source, job),
        units=options.units,
        layers=options.layers or None,
        coarse=subject == "form",
        respell=lambda model: respelt(model, options),
        cache=model_cache(),
    )
    model, excluded = _exclude(replace(model, notes=job.notes + model.notes), options.exclude)
    if subject != "form":
        model = with_metadata(model)
        if (corrosion := job.material.corrosion_mm) is not None:
            change: dict[str, Any] = {"corrosion_mm": corrosion}
            model = model.relabelled(lambda label: Label(**vars(label) | change))
        earlier = model.notes.warnings
        model, rows = apply_parts_table(model, options.parts, excluded) if options.parts else (model, {})
        of_table = [warning for warning in model.notes.warnings if warning not in earlier]
        wanted = [YIELD, MODULUS] * needs_yield + [DENSITY] * (subject != "hull")
        model = with_materials(model, job.material, rows, wanted)
        if subject == "hull":
            model = _left_to_zones(model, job.rules.zones)
        _check_thicknesses(model, options.parts, of_table)
        if needs_yield:
            _check_yields(model)
    return orient(
        model,
        subject=subject,
        length_axis=options.length_axis,
        up_axis=options.up_axis,
        baseline_mm=options.baseline_mm,
    )


def names_part(pattern: str, label: Label) -> bool:
    """Whether a pattern of --exclude matches a part's name or its layer."""
    return matches(pattern, label.name) or bool(label.layer and matches(pattern, label.layer))


def _exclude(model: Model, patterns: Sequence[str]) -> tuple[Model, set[Label]]:
    if not patterns and (model.parts or model.drawing):
        return model, set()
    notes, labels = model.notes, labels_of(model)
    excluded: set[Label] = set()
    for pattern in patterns:
        hits = [label for label in labels if names_part(pattern, label)]
        excluded.update(hits)
        if hits:
            names = [label.name or label.layer for label in hits]
            notes = notes.assume("job.excluded", pattern=pattern, parts=names)
        else:
            notes = notes.warn("job.nothing_excluded", pattern=pattern, source=model.source)
    parts = tuple(part for part in model.parts if part.label not in excluded)
    drawing = tuple(region for region in model.drawing if region.label not in excluded)
    if not parts and not drawing:
        raise InputError(f"{model.source}: --exclude leaves out every part. Narrow its patterns.")
    return replace(model, parts=parts, drawing=drawing, notes=notes), excluded


def _left_to_zones(model: Model, zones: Sequence[Zone]) -> Model:
    """A yield stress that a zone may give, once the section is known, is not asked for."""
    graded = [zone for zone in zones if zone.grade or zone.yield_mpa]
    covering = {
        label: [zone for zone in graded if zone.part is None or matches(zone.part, label.name)]
        for label in labels_of(model)
        if label.lacks_yield
    }
    if not covering:
        return model
    partly = [
        label.name
        for label, over in covering.items()
        if over and all(z.part is None or z.y_mm or z.z_mm or z.where or z.members for z in over)
    ]
    if partly:
        model = replace(model, notes=model.notes.warn("materials.yield_left_to_zones", parts=partly))
    return model.relabelled(lambda label: replace(label, lacks_yield=False) if covering.get(label) else label)


def _check_thicknesses(model: Model, table: PartsTable | None, of_table: Sequence[str]) -> None:
    bare = [part.label for part in model.parts if not part.solid and part.thickness_mm is None]
    if not bare:
        return
    names = some_of(label.name or (f"layer {label.layer}" if label.layer else "unnamed") for label in bare)
    remedy = "Give a table of part and thickness_mm with --parts"
    if table:
        remedy = f"Add rows to {table.name if isinstance(table, Path) else 'parts'}"
    # A misspelt or garbled name in the table is the usual cause.
    hints = "".join(f" {warning}" for warning in of_table)
    raise InputError(
        f"{model.source}: {len(bare)} {'surface has' if len(bare) == 1 else 'surfaces have'} no thickness: "
        f"{names}. {remedy} (* matches any name), or leave them out with --exclude.{hints}"
    )


def _check_yields(model: Model) -> None:
    checked: set[float | None] = {None}
    for label in labels_of(model):
        if label.yield_mpa not in checked:
            checked.add(label.yield_mpa)
            try:
                plausible_yield(label.yield_mpa or 0.0, f"{model.source}, part '{label.name}'")
            except InputError as error:
                raise InputError(f"{error} --yield or --parts overrides the file's value.") from error
