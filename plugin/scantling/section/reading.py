"""From any input to a `LoadedSection`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from scantling.inputs.loading import model_source, names_part, open_model
from scantling.job.fit import Extent, check_baseline, check_fit
from scantling.job.load import idle
from scantling.job.schema import Job
from scantling.job.section import SteelRuling
from scantling.job.validation import flag
from scantling.progress import progress
from scantling.rules.spaces import with_corrosion_additions
from scantling.rules.zones import apply_zones
from scantling.section.loaded import SAVED_SUFFIX, LoadedSection
from scantling.section.overrides import overridden
from scantling.section.typed import TYPED_SUFFIX, job_with_plating, typed_section
from scantling_geometry.model import Model
from scantling_geometry.section.cutting.cut import Cut
from scantling_geometry.section.recognition.effective import ALL_MEMBERS, Ruling
from scantling_geometry.section.recognition.memory import Memory
from scantling_geometry.section.recognition.recognise import recognise
from scantling_geometry.section.recognition.result import Recognition
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say
from scantling_solver.section.lines import row_name
from scantling_solver.section.members import Plate, Section
from scantling_solver.section.mirror import cut_at_centre, one_sided, with_other_side
from scantling_solver.section.validation import validate

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
_SKY_MM = 1e9

_CAD_ONLY = (
    *(("model", key) for key in ("units", "length_axis", "up_axis", "baseline_mm", "layers", "exclude")),
    ("model", "parts"),
    *(("section", key) for key in ("at_mm", "frame_spacing_mm", "count", "leave_out")),
)


# The tables whose numbers describe the structure.
OF_STRUCTURE = ("section", "ship", "rules", "compartments", "load_cases")


def read(source: Any, job: Job) -> LoadedSection:
    return with_overrides(_as_drawn(source, job))


def with_overrides(loaded: LoadedSection, *, in_scan: bool = False) -> LoadedSection:
    """One that matches nothing is refused, unless it may be for another station, or was applied before."""
    if not loaded.job.section.overrides:
        return loaded
    found = overridden(loaded.need_members("An override"), loaded.job, saved=loaded.saved)
    notes = loaded.notes + found.notes + _corrosion_notes(found.section)
    for number, cause in found.unmatched:
        if not (in_scan or (loaded.saved and loaded.job.section.overrides[number - 1].leave_out)):
            raise InputError(cause)
        notes = notes.warn("overrides.idle_here", entry=number, cause=cause)
    return replace(loaded, subject=found.section, overrides=found.records, notes=notes)


def _as_drawn(source: Any, job: Job) -> LoadedSection:
    named = job.model.path if source is None else source
    if isinstance(named, str | PathLike) and suffix(Path(named)) == TYPED_SUFFIX:
        return _from_typed(job_with_plating(Path(named), job), Path(named))
    if named is None and job.plating:
        return _from_typed(job)
    source = model_source(source, job)
    loaded = _read(source, job)
    notes = loaded.notes.having_read(source) + _idle_options(loaded)
    return replace(loaded, notes=notes.warn("typed.plating_unused") if job.plating else notes)


def _idle_options(loaded: LoadedSection) -> Notes:
    job, notes = loaded.job, idle_loading(loaded.job)
    if loaded.model is None or loaded.members is None:
        return notes
    if loaded.model.drawing:
        notes += idle(job, "model", "length_axis", say("section.is_drawing"))
        # The station still places a drawing in the ship, and among the rulings.
        if job.ship.aft_end_mm is None and not (job.section.count or job.section.leave_out):
            notes += idle(job, "section", "at_mm", say("section.is_drawing"))
    return notes + idle_for_members(job, [loaded.members])


def idle_loading(job: Job) -> Notes:
    return Notes() if job.ship.length_m else idle(job, "loading", "table", say("section.no_ship_for_loads"))


def idle_for_members(job: Job, sections: Sequence[Section]) -> Notes:
    """A warning for each option whose value has reached no member."""
    notes, members = Notes(), [(member, section) for section in sections for member in section.members]
    found = {
        "yield_mpa": {member.yield_mpa for member, _ in members},
        "corrosion_mm": {member.corrosion_mm for member, _ in members},
        "modulus_mpa": {member.modulus_mpa or section.modulus_mpa for member, section in members},
    }
    for key, values in found.items():
        if getattr(job.material, key) not in values:
            notes += idle(job, "material", key, say("section.all_own"))
    if job.section.frame_spacing_mm not in {member.span_mm for member, _ in members}:
        notes += idle(job, "section", "frame_spacing_mm", say("section.not_framed"))
    return notes


def _read(source: Any, job: Job) -> LoadedSection:
    if suffix(source) in TABLE_SUFFIXES:
        return _from_table(source, job)
    if suffix(source) == SAVED_SUFFIX:
        return _from_saved(source, job)
    from scantling_geometry.section.cutting.section import cut_model

    progress("Reading the model")
    model = open_model(source, job, "hull")
    fitting = model_fit(model, job)
    progress("Cutting it and recognising its members")
    try:
        cut = cut_model(model, job.section.at_mm)
        section = from_cut(cut, model, job, source)
    except InputError as error:
        text = str(error) if model.source in str(error) else f"{model.source}: {error}"
        raise InputError(text + _bulkhead_hint(model)) from error
    return replace(section, notes=section.notes + fitting)


def model_extent(model: Model) -> Extent:
    extent = Extent.of_bounds(_bounds_mm(model) / 1e3)
    return extent if model.parts else replace(extent, ends_m=None)


def _bounds_mm(model: Model) -> Any:
    if model.parts:
        return model.bounds
    right, bottom, left, top = shapely.total_bounds([region.polygon for region in model.drawing])
    return np.array([(0, right, bottom), (0, left, top)])


def model_fit(model: Model, job: Job) -> Notes:
    """Raises `InputError` for a number that does not fit the model, and warns of rulings that miss it."""
    check_baseline(job, *_bounds_mm(model)[:, 2].tolist())
    extent = model_extent(model)
    notes = check_fit(job, extent, *OF_STRUCTURE)
    aft, fore = extent.ends_m or (0.0, 0.0)
    for key in ("count", "leave_out"):
        for number, entry in enumerate(getattr(job.section, key), 1):
            if entry.x_mm and (entry.x_mm[0] > 1e3 * fore or entry.x_mm[1] < 1e3 * aft):
                notes = notes.warn("section.ruling_misses", key=key, number=number, ends_m=(aft, fore))
    return notes


def _points_fit(y_mm: Sequence[float], z_mm: Sequence[float], job: Job, *tables: str) -> Notes:
    extent = Extent.of_bounds([(0, pick(y_mm) / 1e3, pick(z_mm) / 1e3) for pick in (min, max)])
    placed = not math.isnan(y_mm[0])
    return check_fit(job, Extent(None, extent.breadth_m if placed else None, extent.height_m), *tables)


def _bulkhead_hint(model: Model) -> str:
    if not model.parts:
        return ""
    least, _, greatest = sorted(model.bounds[1] - model.bounds[0])
    hint = " If this is a bulkhead, use `scantling bulkhead`; if a hull's outer form, `scantling hull`."
    return hint if least < greatest / 5 else ""


def suffix(source: object) -> str:
    return source.suffix.lower() if isinstance(source, Path) else ""


def from_cut(
    cut: Cut, model: Model, job: Job, source: Any = None, memory: Memory | None = None
) -> LoadedSection:
    found = _recognised(cut, job, rulings(job, cut.station_mm), memory)
    section, notes = _with_zones_and_additions(found.section, cut, job)
    notes = found.notes + notes + _corrosion_notes(section)
    return LoadedSection(
        section, job, model.source, notes, source, found, model, partial(_all_members, cut, job)
    )


def _with_zones_and_additions(section: Section, cut: Cut, job: Job) -> tuple[Section, Notes]:
    section, notes = apply_zones(section, job)
    labels = [region.label for region in cut.regions] + [trace.label for trace in cut.traces]
    stated = {label.name for label in labels if label.corrosion_mm == 0}
    section, assumed = with_corrosion_additions(section, job, stated)
    return section, notes + assumed


def _recognised(cut: Cut, job: Job, asked: Sequence[Ruling], memory: Memory | None = None) -> Recognition:
    return recognise(
        cut,
        yield_mpa=job.material.yield_mpa,
        modulus_mpa=job.material.modulus_mpa,
        span_mm=job.section.span_mm,
        frame_spacing_mm=job.section.frame_spacing_mm,
        half=job.model.half,
        rulings=asked,
        memory=memory,
    )


def _all_members(cut: Cut, job: Job) -> Section:
    counted = [ruling for ruling in rulings(job, cut.station_mm) if ruling.counts]
    return _with_zones_and_additions(_recognised(cut, job, [*counted, ALL_MEMBERS]).section, cut, job)[0]


def _corrosion_notes(section: Section) -> Notes:
    for member in section.members:
        thickness = member.thickness_mm if isinstance(member, Plate) else member.profile.web_thickness_mm
        if member.corrosion_mm >= thickness:
            raise InputError(
                f"{member.name} is {thickness:.3g} mm thick, so its corrosion addition cannot be "
                f"{member.corrosion_mm:g} mm. Give a smaller one with --corrosion, --parts or a zone."
            )
    net = any(member.corrosion_mm for member in section.members)
    return Notes().assume("section.net_scantlings" if net else "section.no_corrosion")


def _from_table(path: Path, job: Job) -> LoadedSection:
    from scantling.files.element_table import read_element_table

    elements = read_element_table(
        path,
        half=job.model.half,
        modulus_mpa=job.material.modulus_mpa,
        yield_mpa=job.material.yield_mpa,
        span_mm=job.section.span_mm,
    )
    notes = (
        job.notes
        + elements.notes
        + _points_fit([each.y_mm for each in elements], [each.z_mm for each in elements], job, "ship")
        + unused(job, (*_CAD_ONLY, ("material", "corrosion_mm"), ("rules", "zones")), "an element table")
    )
    return LoadedSection(elements, job, path.name, notes, path)


def _from_typed(job: Job, path: Path | None = None) -> LoadedSection:
    typed, notes = typed_section(job)
    section, zoned = apply_zones(typed, job)
    stated = {
        table.name for table in job.plating if table.corrosion_mm == 0 or job.material.corrosion_mm == 0
    }
    section, assumed = with_corrosion_additions(section, job, stated | set(map(row_name, stated)))
    notes += _members_fit(section, job) + zoned + assumed + _corrosion_notes(section) + idle_loading(job)
    notes += unused(job, _CAD_ONLY, "a typed section")
    return LoadedSection(section, job, path.name if path else "the job's plating", job.notes + notes, path)


def _members_fit(section: Section, job: Job) -> Notes:
    y_mm, z_mm = zip(*(point for plate in section.plates for point in plate.path), strict=True)
    return _points_fit(y_mm, z_mm, job, *OF_STRUCTURE)


def _from_saved(path: Path, job: Job) -> LoadedSection:
    from scantling.files.saved_section import read_section

    saved, notes = read_section(path)
    doubled = bool(job.model.half) and one_sided(saved)
    if doubled:
        port = any(y > 1 for plate in saved.plates for y, _ in plate.path)
        saved, notes = with_other_side(saved), notes.assume("members.half", port=port, y_mm=0.0, sliced=False)
        validate(saved)
    elif job.model.half is None and one_sided(saved) and cut_at_centre(saved):
        notes = notes.warn("typed.maybe_half")
    notes += _members_fit(saved, job)
    if job.material.corrosion_mm and not any(member.corrosion_mm for member in saved.members):
        addition = job.material.corrosion_mm
        saved = replace(
            saved,
            plates=tuple(replace(plate, corrosion_mm=addition) for plate in saved.plates),
            stiffeners=tuple(replace(bar, corrosion_mm=addition) for bar in saved.stiffeners),
        )
    section, zone_notes = apply_zones(saved, job)
    if section != saved:
        notes = notes.warn("section.zones_replace_saved", file=path.name)
    section, assumed = with_corrosion_additions(section, job, saved=True)
    notes += assumed
    # The job that made the section may be used on it again: only what contradicts the file is remarked on.
    stated: dict[tuple[str, str], set[object]] = {
        ("section", "span_mm"): {saved.span_mm},
        ("material", "yield_mpa"): {member.yield_mpa for member in saved.members},
        ("material", "corrosion_mm"): {member.corrosion_mm for member in saved.members},
        ("material", "modulus_mpa"): {saved.modulus_mpa},
        ("model", "half"): {doubled},
    }
    other = [key for key, values in stated.items() if _value(job, *key) not in values]
    notes += zone_notes + unused(job, [*_CAD_ONLY, *other], "a saved section, which states its own members")
    return LoadedSection(section, job, path.name, job.notes + notes + _corrosion_notes(section), path)


def _value(job: Job, table: str, key: str) -> object:
    return getattr(getattr(job, table), key)


def unused(job: Job, keys: Sequence[tuple[str, str]], what: str) -> Notes:
    """A warning for each of these keys that the job sets."""
    notes = Notes()
    for table, key in keys:
        if _value(job, table, key) not in (None, ()):
            name = f"[{table}] {key}"
            name = name if key in ("zones", "count", "leave_out") else f"{flag(key)} ({name})"
            notes = notes.warn("section.option_unused", option=name, subject=what)
    return notes


def rulings(job: Job, station_mm: float) -> list[Ruling]:
    """The job's word on which steel counts at a station. What is left out comes last, so that it wins."""
    found = []
    # The stresses of a deckhouse cannot be bounded unless it is in the section.
    if (house := job.rules.deckhouse) is not None:
        heights = house.z_mm if house.above_mm is None else (house.above_mm, _SKY_MM)
        names = partial(names_part, house.part) if house.part else None
        found.append(Ruling(True, "[rules.deckhouse]", names, house.y_mm, heights, expected=False))
    for key, entries in (("count", job.section.count), ("leave_out", job.section.leave_out)):
        found += [
            _ruling(entry, key, number)
            for number, entry in enumerate(entries, 1)
            if entry.x_mm is None or entry.x_mm[0] <= station_mm <= entry.x_mm[1]
        ]
    return found


def _ruling(entry: SteelRuling, key: str, number: int) -> Ruling:
    names = partial(names_part, entry.part) if entry.part else None
    source = f"[[section.{key}]] entry {number}"
    return Ruling(key == "count", source, names, entry.y_mm, entry.z_mm, entry.reason or "")
