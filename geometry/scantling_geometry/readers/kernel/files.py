"""STEP, IGES and BREP files."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from OCP.BinTools import BinTools
from OCP.BRep import BRep_Builder
from OCP.BRepTools import BRepTools
from OCP.IFSelect import IFSelect_RetDone
from OCP.IGESCAFControl import IGESCAFControl_Reader
from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.Resource import Resource_DataMapOfAsciiStringAsciiString
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.STEPControl import STEPControl_Reader
from OCP.TCollection import TCollection_AsciiString
from OCP.TColStd import TColStd_SequenceOfAsciiString
from OCP.TopoDS import TopoDS_Shape

from scantling_geometry.model import Label
from scantling_geometry.readers.kernel.iges_text import BLANKED_LEVEL, checked_iges
from scantling_geometry.readers.kernel.shapes import Bodies, Body, is_endless, split
from scantling_geometry.readers.kernel.step_checks import iges_faults, losses, require_sound
from scantling_geometry.readers.kernel.xcaf import bodies_in, new_document
from scantling_geometry.readers.layers import hidden
from scantling_geometry.readers.limits import damaged, tail
from scantling_geometry.readers.step.text import StagedStep
from scantling_geometry.readers.units import choose_unit, millimetres_in
from scantling_solver.notes import Notes

# Healing is left to `tessellation`, which does it only for the bodies that need it.
_HEALING_MODES = (
    "FixSolid",
    "FixFreeShell",
    "FixFreeFace",
    "FixFreeWire",
    "FixSameParameter",
    "FixVertexPosition",
    "FixVertexTolerance",
)


def read_step(path: Path, units: str | None) -> Bodies:
    with TemporaryDirectory(prefix="scantling-step-") as folder, _kernel(path, "STEP"):
        staged = StagedStep(path, Path(folder))
        reader, document = STEPCAFControl_Reader(), new_document()
        for unused in ("GDT", "Mat", "Props", "SHUO", "View"):
            getattr(reader, f"Set{unused}Mode")(False)
        reader.SetColorMode(staged.hides)  # Visibility is a style, as colour is.
        session = reader.ChangeReader().WS()
        with _setting("read.stepcaf.subshapes.name", 1):
            if reader.ReadFile(str(staged.top)) != IFSelect_RetDone:
                raise damaged(path, "STEP")
            faults = require_sound(path, session)
            no_healing = Resource_DataMapOfAsciiStringAsciiString()
            for mode in _HEALING_MODES:
                no_healing.Bind(TCollection_AsciiString(f"FixShape.{mode}Mode"), TCollection_AsciiString("0"))
            reader.SetShapeFixParameters(no_healing)
            for part, copy in staged.copies.items():
                if copy != staged.top:
                    faults += _require_sound_part(part, copy)
            reader.Transfer(document)
        found = _scaled(path, bodies_in(document), units, _step_unit(reader))
        return replace(found, notes=found.notes + staged.notes + faults + losses(session))


def _require_sound_part(path: Path, copy: Path) -> Notes:
    """The assembly's reader passes over a part file that it cannot read."""
    reader = STEPControl_Reader()
    if reader.ReadFile(str(copy)) != IFSelect_RetDone:
        raise damaged(path, "STEP")
    return require_sound(path, reader.WS())


def read_iges(path: Path, units: str | None) -> Bodies:
    with TemporaryDirectory(prefix="scantling-iges-") as folder, _kernel(path, "IGES"):
        copy = Path(folder, "model.igs")
        copy.write_bytes(checked_iges(path))
        reader, document = IGESCAFControl_Reader(), new_document()
        if reader.ReadFile(str(copy)) != IFSelect_RetDone:
            raise damaged(path, "IGES")
        faults = iges_faults(reader.WS())
        reader.Transfer(document)
        bodies = [replace(body, label=_unblanked(body.label)) for body in bodies_in(document)]
        found = _scaled(path, bodies, units, reader.IGESModel().GlobalSection().UnitValue())
        return replace(found, notes=found.notes + faults + losses(reader.WS()))


def _unblanked(label: Label) -> Label:
    if not label.layer.isdecimal() or int(label.layer) < BLANKED_LEVEL:
        return label
    return hidden(replace(label, layer=str(int(label.layer) - BLANKED_LEVEL or "")))


def read_brep(path: Path, units: str | None) -> Bodies:
    with path.open("rb") as file:
        header = file.read(128)
    binary = b"Open CASCADE Topology" in header
    if not re.search(rb"CASCADE Topology V[1-%d]," % (4 if binary else 3), header):
        raise damaged(path, "BREP", "it does not begin as a BREP file does")
    # The kernel never returns from some files that are cut short. A whole one ends by naming its root.
    if not re.search(rb"(?s)\*[\0-\3]\x01\0\0\0.{4}\Z" if binary else rb"\*\s+[-+ie]1 \d+\s*\Z", tail(path)):
        raise damaged(path, "BREP", "it is cut short")
    with _kernel(path, "BREP"):
        shape = TopoDS_Shape()
        if binary:
            BinTools.Read_s(shape, str(path))
        else:
            BRepTools.Read_s(shape, str(path), BRep_Builder())
        if shape.IsNull():
            raise damaged(path, "BREP")
        return _scaled(path, [Body(piece, Label()) for piece in split(shape)], units, None)


def _scaled(path: Path, bodies: list[Body], units: str | None, declared_mm: float | None) -> Bodies:
    """The kernel has already taken the declared unit to mm."""
    unit_mm, notes = choose_unit(path.name, units, declared_mm)
    bounded = [body for body in bodies if not is_endless(body.shape)]
    if len(bounded) < len(bodies):
        bodies, notes = bounded, notes.assume("read.supplemental")
    return Bodies(path.name, bodies, unit_mm / (declared_mm or 1.0), unit_mm, notes, private=True)


def _step_unit(reader: Any) -> float | None:
    lengths, angles, solid_angles = (TColStd_SequenceOfAsciiString() for _ in range(3))
    reader.ChangeReader().FileUnits(lengths, angles, solid_angles)
    return millimetres_in(lengths.Value(1).ToCString()) if lengths.Length() else None


@contextmanager
def _setting(name: str, value: int) -> Iterator[None]:
    before = Interface_Static.IVal_s(name)
    Interface_Static.SetIVal_s(name, value)
    try:
        yield
    finally:
        Interface_Static.SetIVal_s(name, before)


@contextmanager
def _kernel(path: Path, kind: str) -> Iterator[None]:
    """Keep the kernel's messages off standard output, and report its exceptions as bad input."""
    messenger = Message.DefaultMessenger_s()
    printers = list(messenger.Printers())
    for printer in printers:
        messenger.RemovePrinter(printer)
    try:
        yield
    except Exception as error:
        if type(error).__module__.startswith("OCP"):
            raise damaged(path, kind) from error
        raise
    finally:
        for printer in printers:
            messenger.AddPrinter(printer)
