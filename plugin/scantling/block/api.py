"""A ship's structure in three dimensions, ready to be meshed."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from scantling.block.glances import structure_tables, wire_drawing
from scantling.block.reading import find_structure, ready_for
from scantling.block.records import FoundStructure, ListedRemark
from scantling.block.report import census
from scantling.documents.glance import Glance
from scantling.job.load import JobSource, with_options
from scantling.job.mesh import MeshOptions, SelectionOptions
from scantling.job.options import FilePath
from scantling.job.schema import Job
from scantling.job.spaces import spaces_of
from scantling.result import Inspectable
from scantling.wording.numbers import number
from scantling_solver.notes import Assumption
from scantling_solver.structure.records import Bar, Joint, PlateMember

if TYPE_CHECKING:
    from scantling.block.result import BlockMesh


@dataclass(frozen=True, eq=False, repr=False)
class Structure(Inspectable):
    """Plates, stiffeners and joints as mid-surfaces. Made by `load_structure` or `.shipStructure()`."""

    _found: FoundStructure
    _job: Job

    @property
    def source(self) -> str:
        return self._found.model.source

    @property
    def plates(self) -> tuple[PlateMember, ...]:
        return self._found.structure.plating

    @property
    def stiffeners(self) -> tuple[Bar, ...]:
        return self._found.structure.bars

    @property
    def joints(self) -> tuple[Joint, ...]:
        """Their `members` are the ids of plates and stiffeners."""
        return self._found.structure.joints

    @property
    def remarks(self) -> tuple[ListedRemark, ...]:
        """What was simplified, left out or not joined, with its position."""
        return tuple(ListedRemark.of(each, "structure") for each in self._found.structure.remarks)

    @property
    def mass_kg(self) -> float:
        """Of the mid-surfaces."""
        return self._found.structure.mass_kg

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return self._found.notes.assumptions

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._found.notes.warnings

    def mesh(self, *, ccx: FilePath | None = None, **options: Unpack[MeshOptions]) -> BlockMesh:
        """Mesh the structure, and solve it if there is a moment or the job has load cases.

        Args:
            ccx: CalculiX's program or its folder. Default: SCANTLING_CCX, or else the PATH.
            **options: Keys of the job's [mesh]. `size_mm`; `stiffeners`, "shells" or "beams"; `refine`, a
                list of boxes such as `{"z_mm": (0, 2000), "size_mm": 100}`; `time_limit_s`, for the mesher.
                Loads: `moment_knm`, positive in hogging, and `self_weight` in the load cases.
                `solver`: "embedded", "calculix" or "none".

        Raises:
            InputError: A value is out of range, the mesh cannot be made, or the solver fails.
            TypeError: An option is not known, or is one that must be given to `load_structure`.

        Example:
            >>> bent = load_structure("examples/box_girder.step").mesh(size_mm=100, moment_knm=200)
            >>> bent.mesh.pieces, round(bent.fe.inertia_m4 / bent.fe.section_inertia_m4, 1)
            (1, 1.0)
        """
        from scantling.block.analysis import mesh_block

        if fixed := sorted(
            options.keys() & SelectionOptions.__annotations__ - MeshOptions.__annotations__.keys()
        ):
            raise TypeError(f"{', '.join(fixed)} must be given when the structure is loaded.")
        job = with_options(self._job, "mesh", **options)
        return mesh_block(ready_for(self._found, job), job, None if ccx is None else Path(ccx))

    def _glance(self) -> Glance:
        structure = self._found.structure
        facts = [("Recognised", census(structure)), ("Mass", f"{number(self.mass_kg)} kg")]
        facts.append(("Simplified, left out or not joined", f"{len(structure.remarks):,}"))
        return Glance(f"Structure: {self.source}", wire_drawing(structure), facts, self._found.notes)

    def _tabled(self) -> dict[str, Any]:
        return structure_tables(self._found.structure) | {"remarks": self.remarks}

    def __repr__(self) -> str:
        return f"<Structure of {self.source}: {census(self._found.structure)}>"


def load_structure(
    source: Any = None, *, job: JobSource = None, **options: Unpack[SelectionOptions]
) -> Structure:
    """Find the plates, stiffeners and joints of a 3D model, or of a block of it. A half model is mirrored.

    Args:
        source: A CAD file or a CadQuery object. Default: the job's model.
        job: A job file, which may have compartments and load cases. The options override it.
        **options: The selection: `x_mm`, `y_mm` and `z_mm`, each from and to, and `only`, a list of names or
            patterns. Openings below `fill_openings_mm` are filled. `covers` keeps hatch covers, or leaves
            them out. Also those of `Structure.mesh`.
            Model: `path`, `units`, `length_axis`, `up_axis`, `baseline_mm`, `half`, `layers`, `exclude`,
            `parts`. Material: `yield_mpa`, `grade`, `corrosion_mm`, `modulus_mpa`, `poisson`,
            `density_kg_m3`.

    Raises:
        InputError: The model cannot be read, it is a drawing, or the selection has no plate in it.

    Example:
        >>> structure = load_structure("examples/collision_bulkhead.step")
        >>> sorted({bar.profile.kind for bar in structure.stiffeners})
        ['flat', 'tee']
    """
    settings = with_options(job, "mesh", **options)
    # A slip in the load cases is refused before the long work.
    spaces_of(settings.compartments, settings.load_cases)
    return Structure(find_structure(source, settings), settings)
