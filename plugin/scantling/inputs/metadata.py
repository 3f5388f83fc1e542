"""What the metadata of a CadQuery Assembly says of its parts, in the words of the parts table."""

from __future__ import annotations

from dataclasses import replace
from difflib import get_close_matches

from scantling.files.tables import column_of, given_row
from scantling.inputs.parts_table import PROPERTIES, labels_of, stated_in
from scantling_geometry.model import Label, Model
from scantling_solver.materials.grades import fixes_yield

# Metadata is the user's own store, so only a key that is very like one of ours is taken for a slip.
_LIKENESS = 0.8
# A free description, which need not be a grade that is known.
_MATERIAL = "material"
# An inner assembly that gives one of these inherits neither.
_STRENGTH = ("grade", "yield_mpa")


def with_metadata(model: Model) -> Model:
    """These are the model's own values: options and the parts table override them."""
    labels = dict.fromkeys(label for label in labels_of(model) if label.metadata)
    if not labels:
        return model
    notes = model.notes
    keys = {
        key: column_of(key, PROPERTIES) for label in labels for level in label.metadata for key, _ in level
    }
    for key, column in keys.items():
        if not column and (meant := get_close_matches(key.lower(), PROPERTIES, 1, _LIKENESS)):
            notes = notes.warn("job.metadata_unread", key=key, meant=PROPERTIES[meant[0]])
    if read := sorted({column for key, column in keys.items() if column and key != _MATERIAL}):
        notes = notes.assume("job.metadata", columns=read)
    described = {label: _described(label, keys) for label in labels}
    parts = []
    for part in model.parts:
        label, thickness = described.get(part.label, (part.label, None))
        parts.append(replace(part, label=label, thickness_mm=None if part.solid else thickness))
    return replace(model, parts=tuple(parts), notes=notes)


def _described(label: Label, columns: dict[str, str]) -> tuple[Label, float | None]:
    """The label, and the thickness of its surfaces. Inner assemblies come last, and win."""
    given: dict[str, object] = {"part": "*"}
    material = label.material
    for level in label.metadata:
        if any(columns[key] in _STRENGTH for key, _ in level):
            given = {column: value for column, value in given.items() if column not in _STRENGTH}
        for key, value in sorted(level, key=lambda item: item[0].lower() != _MATERIAL):
            if columns[key] == "grade":
                material = str(value)
            if columns[key] and key.lower() != _MATERIAL:
                given[columns[key]] = value
    stated = stated_in(given_row(f"The metadata of '{label.name or 'the assembly'}'", given))
    values = dict(stated.values)
    thickness = values.pop("thickness_mm", None)
    # An alloy's yield stress is inferred with the materials, which then say so.
    if "yield_mpa" not in given and not fixes_yield(stated.grade):
        values.pop("yield_mpa", None)
    return replace(label, material=material, metadata=(), **values), thickness  # type: ignore[arg-type]
