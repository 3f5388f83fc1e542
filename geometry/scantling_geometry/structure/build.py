"""The structure of a model of solids or sheets."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from scantling_geometry.model import Model, Part
from scantling_geometry.structure import selection
from scantling_geometry.structure.alignment import aligned
from scantling_geometry.structure.extraction import drawn_volume, pieces_of
from scantling_geometry.structure.ledger import Ledger
from scantling_geometry.structure.members import members_of
from scantling_geometry.structure.options import StructureOptions
from scantling_geometry.structure.pads import without_pads
from scantling_geometry.structure.pieces import Piece, areas_of
from scantling_geometry.structure.welding import Gaps, welded
from scantling_geometry.triangles import mesh
from scantling_solver.errors import InputError
from scantling_solver.garbage import uncollected
from scantling_solver.graph import groups
from scantling_solver.notes import Notes, say
from scantling_solver.structure.records import PartAudit, Remark, ShipStructure

Progress = Callable[[int, int], None]

_STEPS, _EXTRACTED, _ALIGNED, _WELDED = 100, 40, 50, 70


@dataclass(frozen=True, eq=False)
class MidSurfaces:
    """The `pieces` of a selection, moved so that they meet. The volumes are by part."""

    pieces: list[Piece]
    gaps: Gaps
    ledger: Ledger
    notes: Notes
    drawn_mm3: dict[int, float]
    modelled_mm3: dict[int, float]


def surfaces_of(
    model: Model, options: StructureOptions, progress: Progress = lambda done, total: None
) -> MidSurfaces:
    """The first half of `structure_of`, before the pieces are told apart as members."""
    ledger = Ledger(model.parts, options.material)
    parts, notes = _chosen(model, options, ledger)
    pieces, volumes = pieces_of(
        parts, ledger, lambda done, total: progress(_EXTRACTED * done // total, _STEPS)
    )
    progress(_EXTRACTED, _STEPS)
    if options.mirror:
        drawn = _volumes(pieces)
        pieces = selection.with_other_half(pieces, model.parts, options)
        for part, volume in _volumes(pieces).items():
            volumes[part] *= volume / drawn[part]
    _require(pieces, model)
    pieces = aligned(without_pads(pieces, ledger), ledger)
    progress(_ALIGNED, _STEPS)
    pieces, gaps = welded(pieces, ledger)
    pieces = selection.with_openings_filled(pieces, options.fill_openings_mm, ledger)
    modelled = _volumes(pieces)
    progress(_WELDED, _STEPS)
    pieces = selection.within(pieces, selection.range_box(options))
    _require(pieces, model)
    return MidSurfaces(pieces, gaps, ledger, notes, volumes, modelled)


@uncollected()
def structure_of(
    model: Model, options: StructureOptions | None = None, progress: Progress = lambda done, total: None
) -> ShipStructure:
    """The plates, bars and joints of a model in ship axes, as mid-surfaces that meet.

    `progress` is told how many steps of how many are done. The notes are the structure's own, without the
    model's.

    Raises:
        InputError: The model is a drawing, a sheet has no thickness, or the selection holds no plate.
    """
    options = options or StructureOptions()
    found = surfaces_of(model, options, progress)
    pieces, ledger, volumes, modelled = found.pieces, found.ledger, found.drawn_mm3, found.modelled_mm3
    structure = members_of(pieces, found.gaps, model.parts, ledger, weld_covers=options.weld_covers)
    if not structure.members:
        _require([], model)
    gone = {remark.parts[0] for remark in ledger.remarks if remark.action == "left_out"}
    gone &= {piece.part for piece in pieces} - {part for member in structure.members for part in member.parts}
    audit = tuple(
        PartAudit(
            part,
            ledger.name(part),
            ledger.mass_kg(part, volume),
            ledger.mass_kg(part, modelled[part] * (part not in gone)),
        )
        for part, volume in sorted(volumes.items())
    )
    remarks = (*in_range(ledger.remarks, pieces, model, options), *_loose(structure))
    progress(_STEPS, _STEPS)
    return replace(structure, remarks=remarks, audit=audit, notes=found.notes)


def _chosen(model: Model, options: StructureOptions, ledger: Ledger) -> tuple[dict[int, Part], Notes]:
    if not model.parts:
        raise InputError(say("pairing.drawing", source=model.source))
    stack, notes = model.stack, Notes()
    real = np.diff(stack.first_triangle) > 0
    if options.names:
        labels, named = {part.label for part in compress(model.parts, real)}, set()
        for pattern in options.names:
            hits = {label for label in labels if selection.is_named(pattern, label)}
            named |= hits
            notes = (
                notes if hits else notes.warn("pairing.no_such_part", pattern=pattern, source=model.source)
            )
        real &= [part.label in named for part in model.parts]
    real &= selection.reach(stack.boxes, selection.range_box(options), options)
    parts = {number: model.parts[number] for number in np.flatnonzero(real).tolist()}
    for number, part in list(parts.items()):
        if not part.label.structural:
            volume = drawn_volume(part) if part.label.density_kg_m3 else 0.0
            ledger.add("left_out", "not_structural", [number], mesh.centroid(parts.pop(number)), volume)
        elif not part.solid and not part.thickness_mm:
            raise InputError(say("pairing.no_thickness", source=model.source, name=ledger.name(number)))
    if not parts:
        raise InputError(say("pairing.nothing_selected", source=model.source, **_extent(model)))
    return parts, notes


def _extent(model: Model) -> dict[str, list[float]]:
    return dict(zip(("x_mm", "y_mm", "z_mm"), model.bounds.T.tolist(), strict=True))


def _require(pieces: Sequence[Piece], model: Model) -> None:
    if not pieces:
        raise InputError(say("pairing.no_plates", source=model.source, **_extent(model)))


def _volumes(pieces: Sequence[Piece]) -> dict[int, float]:
    volumes: dict[int, float] = defaultdict(float)
    for piece, area in zip(pieces, areas_of(pieces).tolist(), strict=True):
        volumes[piece.part] += area * piece.thickness_mm
    return volumes


def in_range(
    remarks: list[Remark], pieces: Sequence[Piece], model: Model, options: StructureOptions
) -> list[Remark]:
    """Those within the ranges, and those about a whole part that reaches into them."""
    box = selection.range_box(options)
    if not np.isfinite(box).any():
        return remarks
    present, reaching = (
        {piece.part for piece in pieces},
        selection.reach(model.stack.boxes, box, options, 0.0),
    )

    def matters(remark: Remark) -> bool:
        if remark.action == "left_out":
            return bool(reaching[remark.parts[0]])
        inside = bool(((box[0] <= remark.position_mm) & (remark.position_mm <= box[1])).all())
        return remark.parts[0] in present and (
            inside or remark.reason in ("moved", "doubler", "lap", "overlap")
        )

    return list(filter(matters, remarks))


def _loose(structure: ShipStructure) -> list[Remark]:
    """One remark for each welded piece but the heaviest, at its heaviest member."""
    masses, found = np.array([member.mass_kg for member in structure.members]), []
    for own in sorted(groups(structure.pieces()), key=lambda own: -masses[own].sum())[1:]:
        members = [structure.members[number] for number in own[np.argsort(-masses[own], kind="stable")]]
        x, y, z = members[0].surfaces[0].rings[0].mean(axis=0).tolist()
        parts = tuple(dict.fromkeys(part for member in members for part in member.parts))
        found.append(
            Remark("not_joined", "loose", members[0].name, (x, y, z), float(masses[own].sum()), parts=parts)
        )
    return found
