"""A STEP file read from its own records, with the kernel only for the bodies that are not plain.

The model is the one that the kernel gives, but for the diagonals of flat faces.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from scantling_geometry.model import Model
from scantling_geometry.readers.placing import Meshes, placed
from scantling_geometry.readers.step.bodies import plain_parts
from scantling_geometry.readers.step.copies import originals_of
from scantling_geometry.readers.step.excerpt import body_name, excerpt
from scantling_geometry.readers.step.materials import materials_of
from scantling_geometry.readers.step.products import Products
from scantling_geometry.readers.step.records import Records
from scantling_geometry.readers.step.table import NotPlain, Table
from scantling_geometry.readers.step.text import screened_text, states_properties
from scantling_geometry.readers.units import choose_unit
from scantling_solver.errors import InputError
from scantling_solver.garbage import uncollected

InKernel = Callable[[Callable[[], Meshes]], Meshes]
_OF_MATERIALS = (
    r"\w*(?:PROPERTY|MATERIAL|REPRESENTATION|UNIT|SHAPE_ASPECT|PRODUCT_DEFINITION)\w*\(.*|\((?!.*B_SPLINE).*"
)


@uncollected()
def read_plain_step(path: Path, units: str | None, coarse: bool, in_kernel: InKernel) -> Model:
    """Raises `NotPlain` if the whole file is for the kernel. `in_kernel` runs the work that needs it."""
    text, notes = screened_text(path)
    with_properties, content = states_properties(text), text.encode()
    del text
    table = Table(content)
    materials, of_materials = materials_of(
        Records(table.text(table.rows(_OF_MATERIALS)).decode() if with_properties else "")
    )
    products = Products(path.name, table, materials)
    unit_mm, of_unit = choose_unit(path.name, units, products.declared_mm)
    instances, bodies, contexts = products.unfolded(unit_mm)

    parts = plain_parts(table, bodies, unit_mm)
    meshes = Meshes(parts)
    if len(left := np.flatnonzero([part is None for part in parts])):
        originals, shifts = originals_of(table, bodies[left], unit_mm)
        distinct, which = np.unique(left[originals], return_inverse=True)
        content = excerpt(table, bodies[distinct], contexts[distinct])
        meshes = in_kernel(partial(_meshed, content, len(distinct), units, coarse))
        for number, original, shift in zip(left.tolist(), which.tolist(), shifts, strict=True):
            part = meshes.parts[original]
            parts[number] = part and replace(part, vertices=part.vertices + shift)
    notes = of_unit + notes + of_materials + products.notes
    return placed(path.name, replace(meshes, parts=parts), instances, notes, unit_mm)


def _meshed(content: bytes, count: int, units: str | None, coarse: bool) -> Meshes:
    """Whatever the kernel has to say of these bodies, it is to say of the whole file."""
    from scantling_geometry.readers.kernel.files import read_step
    from scantling_geometry.readers.kernel.shapes import meshes_of

    with TemporaryDirectory(prefix="scantling-step-") as folder:
        (path := Path(folder, "bodies.step")).write_bytes(content)
        try:
            found = read_step(path, units)
        except InputError as error:
            raise NotPlain(str(error)) from None
    names = [body.label.name for body in found.items]
    if found.notes.warnings or names != list(map(body_name, range(count))):
        raise NotPlain("bodies that the kernel does not read one for one")
    try:
        return meshes_of([body.shape for body in found.items], found.scale, coarse=coarse, private=True)
    except Exception as error:  # OCCT's exceptions have no common base in Python.
        raise NotPlain(repr(error)) from None
