"""From a structure to its result: mesh, support, load and solve."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from scantling.block.beam_theory import bending_of
from scantling.block.loads import loaded
from scantling.block.records import CaseResponse, FoundStructure, ListedRemark, show_bar
from scantling.block.result import BlockMesh
from scantling.job.mesh import MeshTable, RefineTable
from scantling.job.schema import Job
from scantling.progress import progress
from scantling_geometry.meshing.block import MeshedStructure, mesh_structure
from scantling_geometry.meshing.regions import Refinement
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say
from scantling_solver.shell.block.ends import supported
from scantling_solver.shell.block.model import BlockModel, BlockSolution
from scantling_solver.shell.block.pieces import without_hinges
from scantling_solver.shell.block.solve import solve_block
from scantling_solver.shell.mesh import Mesh
from scantling_solver.shell.quality import Quality, quality
from scantling_solver.shell.solution import von_mises
from scantling_solver.shell.solve import element_limit
from scantling_solver.shell.solvers.ccx import find_ccx

MASS_TOLERANCE = 0.04
LEAST_QUAD_FRACTION = 0.9
TIME_LIMIT_S = 600.0
_ACTIONS = ("not_joined", "left_out", "simplified")


def mesh_block(found: FoundStructure, job: Job, ccx: Path | None = None) -> BlockMesh:
    table, solver = job.mesh, job.mesh.solver or "embedded"
    solving = solver != "none" and bool(table.moment_knm is not None or job.load_cases or table.solver)
    if solving and solver == "calculix":
        find_ccx(ccx)
    meshed = _meshed(found, table, element_limit(solver, 1) if solving else None)
    mesh = without_hinges(meshed.mesh)
    measured, remarks = quality(mesh), _remarks(found, meshed)

    progress("Applying the supports and loads")
    model, slicer = supported(mesh)
    model, cases, load_notes = loaded(model, slicer, found, job)
    notes = found.notes + meshed.notes + _support_notes(model) + load_notes
    notes += _mesh_notes(mesh, measured, found.cad_kg, remarks, table.refine)

    solutions, bending = _solved(model, solver, ccx) if solving else [], None
    for index, solution in enumerate(solutions):
        cases[index] = replace(cases[index], response=_response(solution))
        if (von_mises(solution.membrane_stress_mpa) > mesh.yield_mpa).any():
            notes = notes.warn("block.yields", case=solution.load.name)
    if solutions and solver == "calculix" and any(load.pressure_mpa.any() for load in model.loads):
        notes = notes.warn("block.calculix_stiff")
    if solutions and table.moment_knm is not None:
        bending, compared = bending_of(solutions[0], slicer, found, job, table.moment_knm)
        notes += compared
    return BlockMesh(
        source=found.model.source,
        notes=notes,
        mesh=measured,
        cad_mass_kg=found.cad_kg,
        remarks=tuple(remarks),
        fe=bending,
        load_cases=tuple(cases),
        _structure=found.structure,
        _model=model,
        _solutions=tuple(solutions),
    )


def _meshed(found: FoundStructure, table: MeshTable, solvable: int | None) -> MeshedStructure:
    """Left to choose, stiffeners are shells unless those make more elements than can be solved."""
    mesh_as = partial(
        mesh_structure,
        found.structure,
        table.size_mm,
        refine=[_refinement(box) for box in table.refine],
        time_limit_s=table.time_limit_s or TIME_LIMIT_S,
        progress=show_bar,
    )
    meshed = mesh_as(stiffeners=table.stiffeners or "shells")
    if table.stiffeners or not found.structure.bars:
        return meshed
    if solvable is None or (elements := len(meshed.mesh.corners)) <= solvable:
        return replace(meshed, notes=meshed.notes.assume("block.stiffeners"))
    meshed = mesh_as(stiffeners="beams")
    return replace(meshed, notes=meshed.notes.assume("block.beams", elements=elements))


def _remarks(found: FoundStructure, meshed: MeshedStructure) -> list[ListedRemark]:
    """The gravest first. A piece that is loose in both the structure and the mesh is listed once."""
    adrift = {part for each in meshed.remarks if each.reason == "loose_piece" for part in each.parts}
    own = [r for r in found.structure.remarks if r.reason != "loose" or not adrift.issuperset(r.parts)]
    remarks = [ListedRemark.of(each, "structure") for each in own]
    remarks += [ListedRemark.of(each, "meshing") for each in meshed.remarks]
    return sorted(remarks, key=lambda each: (_ACTIONS.index(each.action), -each.mass_kg, -each.size_mm))


def _refinement(box: RefineTable) -> Refinement:
    x, y, z = (limits or (-math.inf, math.inf) for limits in (box.x_mm, box.y_mm, box.z_mm))
    return Refinement((x[0], y[0], z[0]), (x[1], y[1], z[1]), box.size_mm)


def _solved(model: BlockModel, solver: str, ccx: Path | None) -> list[BlockSolution]:
    elements, limit = len(model.mesh.corners), element_limit(solver, 1)
    if elements > limit:
        raise InputError(say("block.too_large", elements=elements, limit=limit, solver=solver))
    progress(f"Solving {elements:,} elements")
    return solve_block(model, solver, ccx)


def _response(solution: BlockSolution) -> CaseResponse:
    mesh, stress = solution.model.mesh, von_mises(solution.membrane_stress_mpa)
    worst = int(stress.argmax())
    return CaseResponse(
        reaction_kn=tuple(((solution.reaction_n / 1e3).round(6) + 0.0).tolist()),
        imbalance=solution.imbalance,
        max_displacement_mm=float(np.linalg.norm(solution.displacement_mm, axis=1).max()),
        max_membrane_von_mises_mpa=float(stress[worst]),
        member=mesh.surfaces[mesh.surface[worst]].member,
        position_mm=tuple(mesh.centres[worst].round(1).tolist()),
    )


def _support_notes(model: BlockModel) -> Notes:
    notes = Notes()
    notes = (
        notes.assume("block.ends", x_mm=model.references[:, 0].tolist())
        if model.ties
        else notes.assume("block.edges")
    )
    names = [model.mesh.surfaces[surface].member for surface in model.mesh.surface[model.loose]]
    return notes.warn("block.loose_held", count=len(names), parts=names) if names else notes


def _mesh_notes(
    mesh: Mesh,
    measured: Quality,
    cad_kg: float,
    remarks: Sequence[ListedRemark],
    boxes: Sequence[RefineTable],
) -> Notes:
    notes = Notes()
    if measured.pieces > 1:
        notes = notes.warn("block.pieces", count=measured.pieces)
    if abs(measured.mass_kg - cad_kg) > MASS_TOLERANCE * cad_kg:
        notes = notes.warn("block.mass_differs", mesh_kg=measured.mass_kg, cad_kg=cad_kg)
    if measured.quad_fraction < LEAST_QUAD_FRACTION:
        notes = notes.warn("block.few_quadrilaterals", fraction=measured.quad_fraction)
    for action in _ACTIONS:
        if own := [each for each in remarks if each.action == action]:
            first = own[0]
            notes = notes.warn(
                f"block.{action}", count=len(own), first=first.text, position_mm=first.position_mm
            )
    corners = mesh.nodes[mesh.corners]
    for number, box in enumerate(map(_refinement, boxes), 1):
        if not ((corners.max(axis=1) >= box.low_mm) & (corners.min(axis=1) <= box.high_mm)).all(axis=1).any():
            notes = notes.warn("block.refines_nothing", number=number)
        elif box.size_mm >= mesh.size_mm:
            notes = notes.warn("block.refines_coarsely", number=number, size_mm=mesh.size_mm)
    return notes
