"""`scantling.size`: which structure is meant, and its sizing."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from scantling.job.load import JobSource, load_job, with_options
from scantling.job.options import BulkheadOptions, FilePath
from scantling.job.schema import Job
from scantling.job.sizing import SizingTable
from scantling.job.validation import flag
from scantling.section.api import HullSection, load_section
from scantling.workers.sharing import checked
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say

if TYPE_CHECKING:
    from scantling.sizing.result import Sizing

_SECTION_FILES = (".json", ".toml", ".dxf", ".csv", ".tsv", ".txt", ".xlsx")


class SizeOptions(BulkheadOptions, total=False):
    """The keys of [sizing], beside those that say how a structure is read."""

    damage: Any
    span_mm: float | None
    frame_spacing_mm: float | None
    subject: Literal["section", "bulkhead"] | None
    step_mm: float | None
    thicknesses_mm: Sequence[float] | None
    catalogue: FilePath | None
    profiles: Sequence[str] | None
    min_thickness_mm: float | None
    max_thickness_mm: float | None
    min_height_mm: float | None
    max_height_mm: float | None
    min_spacing_mm: float | None
    max_spacing_mm: float | None
    spacing_step_mm: float | None
    keep_spacing: bool | None
    alike: Literal["neighbours", "parts", "all"] | None
    members: Sequence[Mapping[str, Any]] | None
    trials: int | None


def size(
    source: Any = None,
    *,
    job: JobSource = None,
    ccx: FilePath | None = None,
    executor: Executor | None = None,
    **options: Unpack[SizeOptions],
) -> Sizing:
    """Find the lightest plates and stiffeners of a section or a bulkhead that pass every check in force.

    A member is reduced only where its local scantlings are checked in full. The result's `sized` is the
    section or bulkhead with the new scantlings, and its checks are those of that design.

    Args:
        source: What `load_section` or `load_bulkhead` reads, or what they return. Default: the job's model.
        job: A job file or a dictionary of its tables. For a structure that has been read, only its [sizing]
            is taken. Default: the one that it was read with.
        ccx: CalculiX's program or its folder, for a bulkhead with that solver.
        executor: Any `concurrent.futures` executor, for the trials that need not wait for one another. It is
            left open, and the design is the same without it.
        **options: For a file, those of `load_section`, or those of `load_bulkhead` and those of
            `Bulkhead.solve`; and the keys of the job's [sizing].
            `subject` is "section" or "bulkhead". `step_mm` or `thicknesses_mm` give the plates, and
            `catalogue` or `profiles` the stiffeners. Bounds: `min_thickness_mm`, `max_thickness_mm`,
            `min_height_mm`, `max_height_mm`, `min_spacing_mm`, `max_spacing_mm`. `spacing_step_mm` and
            `keep_spacing` are for a typed section. `alike` and `members` group, fix and bound members.
            `trials` is the most designs to check. `damage` is as for `HullSection.damaged`.

    Raises:
        InputError: No check is in force, a name matches no member, or the bounds leave a member no size.
        TypeError: An option is not known, or must be given when the structure is read.

    Example:
        >>> result = scantling.size("examples/midship.toml", step_mm=1, trials=1)
        >>> result.passed, result.mass_unit
        (True, 't/m')
    """
    given: dict[str, Any] = dict(options)
    own = {key: given.pop(key) for key in SizingTable.model_fields if key in given}
    program = None if ccx is None else Path(ccx)
    executor = checked(executor)
    if isinstance(source, HullSection) or hasattr(source, "loaded"):
        return _size_loaded(source, job, own, given, program, executor)
    settings = with_options(job, "sizing", **own)
    subject, notes = _subject(source, settings, given)
    if subject != "bulkhead":
        try:
            section = load_section(source, job=_with_options(settings, "section", given))
        except InputError as error:
            if subject or "scantling bulkhead" not in str(error):
                raise
            notes = notes.assume("sizing.subject", why=say("sizing.bulkhead_shape"))
        else:
            return _size_loaded(section, None, {}, {}, program, executor)
    from scantling.bulkhead.api import load_bulkhead

    settings = _with_options(settings, "bulkhead", given)
    bulkhead = load_bulkhead(source, job=settings.with_notes(settings.notes + notes, settings.options))
    return _size_loaded(bulkhead, None, {}, {}, program, executor)


def _subject(source: Any, job: Job, options: dict[str, Any]) -> tuple[str | None, Notes]:
    """None leaves it to the model: a section, if it has one."""
    path = job.model.path if source is None else source
    if job.sizing.subject:
        return job.sizing.subject, Notes()
    if path is None or (isinstance(path, str | Path) and Path(path).suffix.lower() in _SECTION_FILES):
        return "section", Notes()
    of_bulkhead = type(job.bulkhead).model_fields.keys() - type(job.section).model_fields.keys()
    if any(options.get(key) not in (None, []) for key in of_bulkhead):
        return "bulkhead", Notes()
    if job.bulkhead.model_fields_set and not (job.section.model_fields_set or job.ship.block_coefficient):
        return "bulkhead", Notes().assume("sizing.subject", why=say("sizing.bulkhead_job"))
    return None, Notes()


def _with_options(job: Job, subject: str, options: dict[str, Any]) -> Job:
    """The command has the flags of both subjects. One that is meant for the other is warned of."""
    ours, theirs = (
        type(each).model_fields for each in (job.section, job.bulkhead)[:: 1 if subject == "section" else -1]
    )
    idle = [key for key in options if key in theirs and key not in ours]
    job, notes = with_options(job, subject, **{k: v for k, v in options.items() if k not in idle}), Notes()
    for key in idle:
        if options[key] not in (None, []):
            notes = notes.warn("sizing.idle", option=flag(key), subject=subject)
    return job.with_notes(job.notes + notes, job.options)


def _size_loaded(
    loaded: Any,
    job: JobSource,
    own: dict[str, Any],
    options: dict[str, Any],
    ccx: Path | None,
    executor: Executor | None,
) -> Sizing:
    if options:
        raise TypeError(f"{', '.join(options)} is no key of [sizing]. Give it when the structure is read.")
    settings: Job = loaded.loaded.job if isinstance(loaded, HullSection) else loaded.loaded[1]
    if job is not None:
        settings = settings.model_copy(update={"sizing": load_job(job).sizing})
    settings = settings.model_copy(update={"sizing": with_options(settings, "sizing", **own).sizing})
    if isinstance(loaded, HullSection):
        from scantling.sizing.section_run import size_section

        return size_section(loaded, settings, executor)
    from scantling.sizing.bulkhead_run import size_bulkhead

    return size_bulkhead(loaded, settings, ccx, executor)
