"""All that a job asks of one section."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from scantling.job.load import with_options
from scantling.job.schema import Job
from scantling.progress import progress
from scantling.rules.assessment import Assessment
from scantling.rules.shipless import has_ship, hull_of, without_ship
from scantling.section.dxf import DXF_NAME
from scantling.section.loaded import LoadedSection
from scantling.section.studies.study import Study
from scantling_solver.section.scantlings import net
from scantling_solver.smith.collapse import Collapse

if TYPE_CHECKING:
    from scantling.verification.export import ShellExport


def with_studies(job: Job, options: Mapping[str, Any]) -> Job:
    damage = options.get("damage")
    if damage is None or isinstance(damage, str | PathLike | list | tuple):
        return with_options(job, "section", **options)
    # A job holds only what a file can say; a solid or a shapely polygon goes round it.
    job = with_options(job, "section", **{**options, "damage": None})
    return job.model_copy(update={"section": job.section.model_copy(update={"damage": damage})})


def assessed(loaded: LoadedSection, collapse: Collapse) -> Assessment:
    """The rule sets are imported only for a job that may apply them."""
    job = loaded.job
    if job.rules.apply is None and not has_ship(job):
        _, house, found = hull_of(loaded.subject, job)
        return without_ship(job, house, found)
    from scantling.rules.assess import assess

    return assess(loaded.subject, collapse, job, model=loaded.model, still_water=loaded.still_water)


def requested_studies(loaded: LoadedSection, ccx: str | PathLike[str] | None = None) -> tuple[Study, ...]:
    """Each study is imported only if it is asked for, so that the plain command starts no slower."""
    asked, studies = loaded.job.section, list[Study]()
    if asked.heel_deg is not None:
        from scantling.section.studies.heel import heeled

        studies.append(heeled(loaded, asked.heel_deg))
    if asked.envelope:
        from scantling.section.studies.envelope import interaction

        studies.append(interaction(loaded))
    if asked.damage is not None:
        from scantling.section.studies.residual import after_damage

        studies.append(after_damage(loaded, asked.damage))
    if asked.wastage or (asked.wastage is None and asked.wastage_unit):
        from scantling.section.studies.wastage import wasted

        studies.append(wasted(loaded, unit=asked.wastage_unit or "mm"))
    if asked.gauged is not None:
        from scantling.section.studies.gauged import gauged

        studies.append(gauged(loaded, asked.gauged))
    if asked.curves is not None:
        from scantling.section.studies.own_curves import with_own_curves

        studies.append(with_own_curves(loaded, asked.curves))
    sampling = asked.samples, asked.seed, asked.yield_scatter_percent, asked.thickness_scatter_percent
    if asked.sensitivity or (asked.sensitivity is None and any(each is not None for each in sampling)):
        from scantling.section.studies.sensitivity import sensitivity

        studies.append(sensitivity(loaded))
    # Last, so that no slip in another study's input costs its minutes.
    if asked.fe_curves:
        from scantling.section.studies.fe_curves import with_fe_curves

        studies.append(with_fe_curves(loaded, ccx))
    return tuple(studies)


def requested_mesh(loaded: LoadedSection, collapse: Collapse) -> ShellExport | None:
    asked = loaded.job.section
    if not asked.mesh:
        return None
    from scantling.verification.export import shell_export

    members = net(loaded.need_members("A shell model"))
    progress("Meshing the shell model")
    options = asked.mesh_size_mm, asked.mesh_direction, asked.mesh_imperfections, asked.mesh_aspect_ratio
    return shell_export(members, collapse, loaded.source, *options, bool(asked.mesh_half))


def left_behind(loaded: LoadedSection, folder: Path) -> list[str]:
    """Files of ours in the folder that saving will not replace. They stay: a solver may be using them."""
    names = [] if loaded.job.section.mesh else ["hull.msh", "hull.inp"]
    if loaded.members is None:
        names += ["section.json", "elements.csv", DXF_NAME]
    origin = loaded.origin
    found = [path for name in names if (path := folder / name).exists()]
    return [path.name for path in found if not (isinstance(origin, Path) and path.samefile(origin))]
