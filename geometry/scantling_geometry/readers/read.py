"""One entry for every kind of model. Each format's library is imported only when it is needed."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from scantling_geometry.model import Label, Model
from scantling_geometry.readers.isolation import FORKS, Answer, ChildDied, isolated
from scantling_geometry.readers.layers import is_hidden, shown_layers
from scantling_geometry.readers.limits import check_file, check_part_count, check_triangle_count, damaged
from scantling_geometry.readers.references import adopt, traced
from scantling_geometry.readers.signatures import foreign_format, head, is_binary_stl
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say

if TYPE_CHECKING:
    from scantling_geometry.readers.cache.models import ModelCache
    from scantling_geometry.readers.kernel.shapes import Bodies

# The kernel's time for a file, and for each megabyte of it and of any part files.
SECONDS, SECONDS_PER_MB = 90.0, 60.0


class Format(NamedTuple):
    """`reader` takes a path, units and layers to a `Model`; with `kernel`, a path and units to `Bodies`.

    A file whose start matches `signature` is of this format, whatever its suffix.
    """

    name: str
    suffixes: tuple[str, ...]
    reader: str
    kernel: bool = False
    signature: bytes = rb"(?!)"


_STL = Format("STL", (".stl",), "meshes:read_stl", signature=rb"(?i)\s*solid\b.*\s+facet\s")
_STEP = Format("STEP", (".step", ".stp", ".p21"), "kernel.files:read_step", True, rb"\s*ISO-10303-21\s*;")
FORMATS = (
    _STEP,
    Format("IGES", (".iges", ".igs"), "kernel.files:read_iges", True, rb".{72}[SG][ 0]{6}1\s*.{72}[SGD]"),
    Format("BREP", (".brep", ".brp"), "kernel.files:read_brep", True, rb"(?s).{0,64}CASCADE Topology V"),
    Format("OCX (.3docx)", (".3docx",), "ocx.read:read_ocx", signature=rb"(?s)\s*(?=<).*?<(\w+:)?ocxXML\b"),
    _STL,
    Format(
        "OBJ",
        (".obj",),
        "meshes:read_obj",
        signature=rb"(\s*(#|mtllib |usemtl |[ogs]\b).*\n)*+\s*v\s+[-+.\d]",
    ),
    Format("PLY", (".ply",), "meshes:read_ply", signature=rb"ply\s+(format|comment)\s"),
    Format(
        "glTF", (".gltf", ".glb"), "meshes:read_gltf", signature=rb'(?s)glTF|\s*\{.*"(asset|accessors)"\s*:'
    ),
    Format(
        "DXF",
        (".dxf",),
        "dxf.read:read_dxf",
        signature=rb"AutoCAD Binary DXF|(\s*999\s*\n.*\n)*+\s*0\s+SECTION\s",
    ),
)


def read_model(
    source: object,
    *,
    units: str | None = None,
    layers: Sequence[str] | None = None,
    coarse: bool = False,
    respell: Callable[[Model], Model] = lambda model: model,
    cache: ModelCache | None = None,
) -> Model:
    """Read a file or a CadQuery object (see `read_object`), in mm and in its own axes.

    `units` says what the numbers in the source really measure, whatever it declares. `coarse` follows
    doubly curved faces closely enough for a hull's form, but not for the thickness of its plates.
    `respell` may correct the names before the layers are chosen. A file may be taken from the `cache`.
    """
    model: Model
    if not isinstance(source, str | PathLike):
        model = _tessellated(source, units, coarse)
    else:
        kind = format_of(path := Path(source))
        read = partial(_read_file, path, kind, units, layers, coarse)
        options = kind.name, units, coarse if kind.kernel else layers
        model = cache.model(path, options, read) if cache else read()
    model = replace(model, notes=model.notes.having_read(source))
    if model.drawing:
        return model
    if not model.parts:
        raise InputError(say("read.nothing", source=model.source, warnings=" ".join(model.notes.warnings)))
    check_part_count(model.source, len(model.parts))
    check_triangle_count(model.source, sum(len(part.triangles) for part in model.parts))
    model = respell(model)
    chosen = shown_layers(model.source, {part.label for part in model.parts}, layers)
    left_out = [part for part in model.parts if part.label.layer not in chosen and is_hidden(part.label)]
    notes = Notes()
    if left_out and not layers:
        names = list(dict.fromkeys(part.label.name or "unnamed" for part in left_out))
        notes = notes.assume("read.hidden", count=len(left_out), names=names)
        if solids := sum(part.solid for part in left_out):
            notes = notes.warn("read.hidden_solids", count=solids)
    parts = tuple(part for part in model.parts if part.label.layer in chosen)
    return replace(model, parts=parts, notes=model.notes + notes)


def read_shapes(
    source: object, *, units: str | None = None, layers: Sequence[str] | None = None
) -> list[tuple[Label, Any]] | None:
    """The source's OCP solids, shells and faces in mm and in its own axes; None for a format with none.

    The kernel runs in this process, so `read_model` should have accepted a file first.
    """
    if isinstance(source, str | PathLike) and not format_of(Path(source)).kernel:
        return None
    from scantling_geometry.readers.kernel.shapes import in_millimetres

    found = _read_bodies(source, units)
    chosen = shown_layers(found.source, {body.label for body in found.items}, layers)
    return [
        (body.label, in_millimetres(body.shape, found.scale))
        for body in found.items
        if body.label.layer in chosen
    ]


def format_of(path: Path) -> Format:
    """By the file's content, or else by its suffix."""
    check_file(path)
    if is_binary_stl(path):
        return _STL
    start, suffix = head(path), path.suffix.lower()
    *others, last = (each.name for each in FORMATS)
    formats = f"{', '.join(others)} or {last}"
    if foreign := foreign_format(start):
        raise InputError(say("read.foreign", source=path.name, kind=foreign, formats=formats))
    by_content = [each for each in FORMATS if re.match(each.signature, start)]
    if found := by_content or [each for each in FORMATS if suffix in each.suffixes]:
        return found[0]
    raise InputError(
        f"{path.name}: {suffix or 'a name with no suffix'} is not a model format that can be read. "
        f"Export {formats}."
    )


def _read_file(
    path: Path, kind: Format, units: str | None, layers: Sequence[str] | None, coarse: bool
) -> Model:
    """All that is cached. Other files must be found through `limits`, so that the cache knows of them."""
    if not kind.kernel:
        return cast("Model", _reader(kind)(path, units, layers))
    in_kernel = partial(_in_kernel, path, kind)
    if kind is _STEP:
        from scantling_geometry.readers.plain_step import read_plain_step
        from scantling_geometry.readers.step.table import NotPlain

        with suppress(NotPlain, MemoryError):
            return read_plain_step(path, units, coarse, in_kernel)
    return in_kernel(partial(_tessellated, path, units, coarse))


def _in_kernel(path: Path, kind: Format, work: Callable[[], Answer]) -> Answer:
    if FORKS:
        _reader(kind)  # Loads the kernel once for all the children.
    try:
        answer, lookups = isolated(partial(traced, work), _time_limit_s(path))
    except (ChildDied, MemoryError):
        cause = "the CAD kernel failed on it, so it is damaged or too large for this computer"
        raise damaged(path, kind.name, cause) from None
    adopt(lookups)
    return answer


def _time_limit_s(path: Path) -> float:
    """A small assembly may stand for any amount in other files."""
    with path.open("rb") as file:
        parts = sum(block.count(b"DOCUMENT_FILE") for block in iter(partial(file.read, 1 << 24), b""))
    return SECONDS * (1 + parts) + SECONDS_PER_MB * path.stat().st_size / 1e6


def _reader(kind: Format) -> Any:
    return resolve_name(f"{__package__}.{kind.reader}")


def _tessellated(source: object, units: str | None, coarse: bool) -> Model:
    from scantling_geometry.readers.kernel.shapes import model_of

    bodies = _read_bodies(source, units)
    try:
        return model_of(bodies, coarse=coarse)
    except Exception as error:  # OCCT's exceptions have no common base in Python.
        if type(error).__module__.startswith("OCP"):
            raise InputError(say("read.cannot_mesh", source=bodies.source)) from error
        raise


def _read_bodies(source: object, units: str | None) -> Bodies:
    if isinstance(source, str | PathLike):
        return cast("Bodies", _reader(format_of(Path(source)))(Path(source), units))
    from scantling_geometry.readers.kernel.objects import read_object

    return read_object(source, units)
