"""Ultimate strength as corrosion thins every member alike."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.section.members import Section
from scantling_solver.section.scantlings import thinned, thinned_profile, thinned_thickness
from scantling_solver.smith.collapse import Collapse, collapse
from scantling_solver.smith.division import Divider
from scantling_solver.smith.elements import Elements
from scantling_solver.smith.studies.changes import reshaped

Unit = Literal["mm", "percent"]
# As shares of the loss that would eat through the thinnest member.
CURVE_END, SEARCH_END = 0.5, 0.95


@dataclass(frozen=True, eq=False)
class Wastage:
    """Ultimate moments at each loss of thickness, both faces together. Sagging is negative."""

    losses: Array
    unit: Unit
    hogging_knm: Array
    sagging_knm: Array
    notes: Notes


@dataclass(frozen=True)
class Shortfall:
    """The loss at which an ultimate moment first falls short, and that moment."""

    loss: float
    direction: Literal["hogging", "sagging"]
    moment_knm: float


def wastage(
    subject: Section | Elements,
    losses: Sequence[float] | None = None,
    unit: Unit = "mm",
    reaching: float = 0.0,
) -> Wastage:
    """By default, eleven losses from none to half of the thinnest member, or to a little past `reaching`."""
    subject, notes = _with_thicknesses(subject, unit)
    whole = _whole_loss(subject, unit)
    end = max(CURVE_END * whole, min(1.1 * reaching, SEARCH_END * whole))
    points = np.linspace(0, end, 11) if losses is None else np.array(losses, dtype=float).ravel()
    if not len(points) or not np.all(points >= 0):
        raise InputError("Give one or more losses of thickness, each zero or above.")
    divider = Divider()
    results = [_collapse_after(subject, loss, unit, divider) for loss in points.tolist()]
    hogging, sagging = np.array([(r.hogging.moment_knm, r.sagging.moment_knm) for r in results]).T
    warnings = tuple(warning for result in results for warning in result.notes.warnings)
    return Wastage(points, unit, hogging, sagging, notes + Notes(results[0].notes.assumptions, warnings))


def first_shortfall(
    subject: Section | Elements, hogging_knm: float, sagging_knm: float, unit: Unit = "mm"
) -> Shortfall | None:
    """The least uniform loss at which either ultimate moment is less than the magnitude required.

    It is zero if one is less already. None if both hold until the thinnest member is all but gone.
    """
    subject, _ = _with_thicknesses(subject, unit)
    divider = Divider()

    def shortfall(loss: float) -> Shortfall | None:
        result = _collapse_after(subject, loss, unit, divider)
        hogging, sagging = result.hogging.moment_knm, result.sagging.moment_knm
        in_hogging, in_sagging = abs(hogging_knm / hogging), abs(sagging_knm / sagging)
        if max(in_hogging, in_sagging) <= 1:
            return None
        if in_hogging > in_sagging:
            return Shortfall(loss, "hogging", hogging)
        return Shortfall(loss, "sagging", sagging)

    if found := shortfall(0.0):
        return found
    for low, high in pairwise(np.linspace(0, SEARCH_END * _whole_loss(subject, unit), 9).tolist()):
        if found := shortfall(high):
            for _ in range(11):
                middle = (low + found.loss) / 2
                nearer = shortfall(middle)
                low, found = (low, nearer) if nearer else (middle, found)
            return found
    return None


def _collapse_after(subject: Section | Elements, loss: float, unit: Unit, divider: Divider) -> Collapse:
    amounts = (loss, 0.0) if unit == "mm" else (0.0, loss / 100)
    if isinstance(subject, Section):
        return collapse(divider.divide(thinned(subject, *amounts)))
    items = []
    for element in subject:
        name, shape = element.name, element.shape
        thickness = thinned_thickness(name, shape.plate_thickness_mm, *amounts)
        profile = shape.profile and thinned_profile(name, shape.profile, *amounts)
        items.append(reshaped(element, shape._replace(plate_thickness_mm=thickness, profile=profile)))
    return collapse(replace(subject, items=tuple(items)))


def _whole_loss(subject: Section | Elements, unit: Unit) -> float:
    if unit == "percent":
        return 100.0
    if isinstance(subject, Section):
        plates = [plate.thickness_mm for plate in subject.plates]
        profiles = [stiffener.profile for stiffener in subject.stiffeners]
    else:
        plates = [element.shape.plate_thickness_mm for element in subject]
        profiles = [element.shape.profile for element in subject if element.shape.profile]
    return min(plates + [t for p in profiles for t in (p.web_thickness_mm, p.flange_thickness_mm) if t])


def _with_thicknesses(subject: Section | Elements, unit: Unit) -> tuple[Section | Elements, Notes]:
    """A table's hard corner may have only an area; it takes the thickness of the plating nearest to it."""
    if unit not in ("mm", "percent"):
        raise InputError(f"The unit {unit!r} is not known. Give mm or percent.")
    if isinstance(subject, Section):
        return subject, Notes()
    known = np.array([element.shape.plate_thickness_mm for element in subject])
    if known.all():
        return subject, Notes()
    if unit == "mm" and not known.any():
        raise InputError(
            "No element has a thickness to lose. Give plate_thickness_mm, or the loss in percent."
        )
    centres, items = np.nan_to_num(subject.centres_mm), list(subject)
    for i in np.flatnonzero(known == 0).tolist():
        nearest = np.where(known > 0, np.hypot(*(centres - centres[i]).T), np.inf).argmin()
        shape = items[i].shape._replace(plate_thickness_mm=float(known[nearest]) or 1.0)
        items[i] = replace(items[i], shape=shape)
    notes = Notes().assume("smith.corner_wastage") if unit == "mm" else Notes()
    return replace(subject, items=tuple(items)), notes
