"""From an OCX file to a model of thin solids in ship axes."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np
from shapely.errors import GEOSException

from scantling_geometry.model import Label, Model, Part
from scantling_geometry.names import some_of
from scantling_geometry.readers.limits import check_part_count
from scantling_geometry.readers.ocx.bars.ends import with_ends_bevelled
from scantling_geometry.readers.ocx.bars.members import Bars
from scantling_geometry.readers.ocx.bars.seating import Seating
from scantling_geometry.readers.ocx.bars.sweeping import Sweep, swept
from scantling_geometry.readers.ocx.curves import draw_ahead
from scantling_geometry.readers.ocx.document import BARS, PLATES, Document, Unbuildable, direction, name_of
from scantling_geometry.readers.ocx.materials import Materials
from scantling_geometry.readers.ocx.plating.blanks import Blanks
from scantling_geometry.readers.ocx.plating.plates import PlateBuilder
from scantling_geometry.readers.ocx.plating.surfaces import Surfaces
from scantling_geometry.readers.ocx.solids import volumes
from scantling_solver.errors import InputError
from scantling_solver.garbage import uncollected
from scantling_solver.notes import Notes

_MEMBERS = (*PLATES, *BARS)
_DRAWN = ("OuterContour", "TraceLine")
_VERSIONS = ("2.8", "3.0", "3.1", "3.2")
# With more of its parts missing than this, a model is no longer the structure that was exported.
_MOST_UNBUILT = 0.1
_EXTERNAL = ", and its shape in another file (ExternalGeometryRef) is not read"
# Snipes and scallops, which are not cut, account for less than this share of a part, or about 4 kg.
_WEIGHT_TOLERANCE = 0.1
_SLIGHT_MM3 = 500_000.0
# Other remarks warn.
_ASSUMED = ("ocx.centred", "ocx.bracket_centred", "ocx.interpolated", "ocx.tee_height", "ocx.details_uncut")
_ADDITIONS = tuple(f"Voluntary{of}ThicknessAddition" for of in ("", "Web", "Flange"))
_BATCH = 400  # Members that wait to be finished together.


@uncollected()
def read_ocx(path: Path, units: str | None, layers: object) -> Model:
    """A part's layer is the name of its panel."""
    document = Document(path)
    vessels = document.root.findall("Vessel")
    elsewhere = {entry for branch in document.root if branch.tag != "Vessel" for entry in branch.iter()}
    members = [member for member in document.tagged(*_MEMBERS) if member not in elsewhere]
    if not (count := len(members)):
        raise InputError(f"{path.name}: it holds no plates or stiffeners. Export the hull structure too.")
    check_part_count(path.name, count)
    lines = [entry for member in members for entry in member if entry.tag in _DRAWN]
    draw_ahead(document, lines + document.tagged("InnerContour", "SlotContour"))
    yard = _Yard(document)
    for vessel in vessels:
        yard.build(vessel, None)
    yard.finish()
    yard.survey()
    lost = sum(map(len, yard.unbuilt.values()))
    if lost > _MOST_UNBUILT * count:
        causes = [f"{some_of(names)}, because {cause}" for cause, names in yard.unbuilt.items()]
        raise InputError(
            f"{path.name}: {lost} of its {count} parts cannot be built: {'; '.join(causes[:3])}. "
            "Export it again with contours and catalogues, or as STEP."
        )
    notes = Notes()
    for cause, names in yard.unbuilt.items():
        notes = notes.warn("ocx.left_out", source=path.name, names=names, cause=cause)
    if not (version := document.root.get("schemaVersion", "")).startswith(_VERSIONS):
        notes = notes.warn("ocx.other_version", source=path.name, version=version)
    notes += yard.materials.notes
    # One note for each kind of remark, so that a whole ship gives a short list.
    for code, names in yard.remarks.items():
        notes = (notes.assume if code in _ASSUMED else notes.warn)(code, source=path.name, names=names)
    if units:
        notes = notes.warn("ocx.units_ignored")
    return Model(path.name, tuple(with_ends_bevelled(yard.parts)), notes=notes, in_ship_axes=True)


@dataclass(eq=False)
class _Work:
    """What has come of a member or a panel so far. `sweeps` are still to be made into parts."""

    element: Element
    remarks: list[str] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    sweeps: list[Sweep] = field(default_factory=list)
    cause: str = ""

    def fail(self, error: Unbuildable) -> None:
        external = self.element.find("ExternalGeometryRef")
        where = "" if external is None else external.get("externalRef", "").strip()
        self.cause = f"{error}{_EXTERNAL if where else ''}"


class _Yard:
    """Builds what it can, and keeps the names of the parts with each cause of failure or code of remark."""

    def __init__(self, document: Document) -> None:
        self._document, self._surfaces, self._blanks = document, Surfaces(document), Blanks()
        self.materials = Materials(document)
        self._bars = Bars(document, self.materials)
        self._tried: set[Element] = set()
        self._waiting: list[_Work] = []
        self.parts: list[Part] = []
        self.unbuilt: dict[str, list[str]] = defaultdict(list)
        self.remarks: dict[str, list[str]] = defaultdict(list)

    def build(self, owner: Element, panel: Element | None) -> None:
        members = list(_members(owner))
        plating = PlateBuilder(self._document, self._surfaces, self._blanks, panel)
        plates, reach, layer = [], 0.0, "" if panel is None else name_of(panel)
        if panel is not None and not any(member.tag in ("Plate", "Pillar", "Panel") for member in members):
            self._waiting.append(_Work(panel, ["ocx.no_plates"]))
        for member in members:
            if member.tag in PLATES:
                with self._attempt(member, layer) as (work, label):
                    part, work.remarks = plating.build(member, label)
                    work.parts.append(part)
                    if member.tag == "Plate" and panel is not None:
                        plates.append(part)
                        reach = max(reach, self._reach(member))
        if panel is not None and 0 < len(plates) == sum(member.tag == "Plate" for member in members):
            with suppress(Unbuildable):  # reported with the plates
                if plating.has_stray_holes():
                    self._waiting.append(_Work(panel, ["ocx.hole_astray"]))
        seat = Seating(plates, reach)
        for member in members:
            if member.tag in BARS:
                with self._attempt(member, layer) as (work, label):
                    work.sweeps, work.remarks = self._bars.read(member, label, seat)
            elif member.tag == "Panel":
                self.build(member, member)
        if len(self._waiting) > _BATCH:
            self.finish()

    def finish(self) -> None:
        """Sweep the bars that wait, and take down all that has come of each member, in the file's order."""
        solids = swept([sweep for work in self._waiting for sweep in work.sweeps])
        for work in self._waiting:
            for solid in map(solids.__getitem__, work.sweeps):
                work.fail(solid) if isinstance(solid, Unbuildable) else work.parts.append(solid)
        misweighed = self._misweighed([work for work in self._waiting if work.parts and not work.cause])
        for work in self._waiting:
            name = name_of(work.element)
            if work.cause:
                self.unbuilt[work.cause].append(name)
                continue
            self.parts += work.parts
            if work in misweighed:
                work.remarks.append("ocx.weight_differs")
            if work.parts and self._has_addition(work.element):
                work.remarks.append("ocx.voluntary_addition")
            for remark in work.remarks:
                self.remarks[remark].append(name)
        self._waiting = []

    def survey(self) -> None:
        """Name whatever else in the file holds or moves geometry, and was not built."""
        root = self._document.root
        if not self._tried.issuperset(self._document.tagged(*_MEMBERS, "Equipment")):
            for parent in root.iter():
                for entry in parent:
                    if entry.tag in _MEMBERS and entry not in self._tried:
                        self.unbuilt[f"the schema has no place for it in {parent.tag}"].append(name_of(entry))
                    elif entry.tag == "Equipment":
                        self.remarks["ocx.equipment"].append(name_of(entry))
        for system in root.iterfind("Vessel/CoordinateSystem"):
            frame = system.find("LocalCartesian")
            if frame is not None and system.get("isGlobal") not in ("false", "0") and self._moves(frame):
                self.remarks["ocx.local_axes"].append(name_of(system))

    def _moves(self, frame: Element) -> bool:
        with suppress(Unbuildable):  # zeros for no value
            axes = [direction(frame, f"{axis}Axis") for axis in ("Primary", "Secondary")]
            return not np.allclose(
                [*axes, self._document.point_of(frame, "Origin")], np.diag([1, 1, 0]), atol=1e-3
            )
        return False

    def _reach(self, plate: Element) -> float:
        """A web that leans far over meets the plate's face at three times its depth."""
        depths = (self._document.quantity(plate, tag) or 0.0 for tag in ("Offset", "PlateMaterial/Thickness"))
        return 3 * sum(map(abs, depths)) + 20

    def _misweighed(self, built: list[_Work]) -> set[_Work]:
        stated = {work: volume for work in built if (volume := self.materials.stated_volume(work.element))}
        found = iter(volumes([part for work in stated for part in work.parts]))
        return {
            work
            for work, volume in stated.items()
            if abs(sum(islice(found, len(work.parts))) - volume)
            > max(_WEIGHT_TOLERANCE * volume, _SLIGHT_MM3)
        }

    def _has_addition(self, member: Element) -> bool:
        stock = (*member.findall("PlateMaterial"), *member.findall("SectionRef"))
        with suppress(Unbuildable):
            return any(self._document.quantity(entry, tag) for entry in stock for tag in _ADDITIONS)
        return False

    @contextmanager
    def _attempt(self, member: Element, layer: str) -> Iterator[tuple[_Work, Label]]:
        work, material = _Work(member), self.materials.of(member)
        self._tried.add(member)
        if material is None:
            self._waiting.append(_Work(member, ["ocx.no_material"]))
        self._waiting.append(work)
        try:
            yield work, replace(material or Label(), name=name_of(member), layer=layer)
        except Unbuildable as error:
            work.fail(error)
        except (GEOSException, np.linalg.LinAlgError):
            work.cause = "its geometry is degenerate"


def _members(owner: Element) -> Iterator[Element]:
    """The parts and panels below an element, but not what is in those panels."""
    for entry in owner:
        if entry.tag in _MEMBERS or entry.tag == "Panel":
            yield entry
        if entry.tag in ("ComposedOf", "StiffenedBy", *PLATES):
            yield from _members(entry)
