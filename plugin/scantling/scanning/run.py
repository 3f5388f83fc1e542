"""From a model to its strength along the ship."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from numbers import Integral
from typing import Any, Unpack

from scantling.inputs.loading import model_source, open_model
from scantling.job.load import JobSource, with_options
from scantling.job.options import ModelOptions
from scantling.job.schema import Job
from scantling.progress import progress
from scantling.scanning.places import chosen_places, without_ragged_ends
from scantling.scanning.rerun import Rerun, arguments_of
from scantling.scanning.result import ScanResult, gathered
from scantling.scanning.ship import placed, sized, widest_first, without_sizes
from scantling.scanning.station import Station, StationReader, Unread
from scantling.section.loaded import SAVED_SUFFIX
from scantling.section.reading import (
    TABLE_SUFFIXES,
    idle_for_members,
    idle_loading,
    model_fit,
    suffix,
)
from scantling.ship.still_water import still_water
from scantling.workers.sharing import shared, worth_starting
from scantling_geometry.section.cutting.section import Cutter
from scantling_solver.errors import InputError
from scantling_solver.notes import Message, Notes

# Of the time of a station, about so much can go to workers. Its cut is made here too.
_SHARED = 0.5
_TIMED = 5  # So many stations in a row must be slow.
_STUDIES = ("heel_deg", "envelope", "damage", "wastage", "gauged", "mesh")


class ScanOptions(ModelOptions, total=False):
    span_mm: float | str | None
    frame_spacing_mm: float | str | None
    count: Sequence[Mapping[str, Any]]
    leave_out: Sequence[Mapping[str, Any]]


def scan(
    source: Any = None,
    *,
    job: JobSource = None,
    stations: int | Sequence[float | str] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[ScanOptions],
) -> ScanResult:
    """Find the strength of every bay of a 3D model, from one read of it.

    Args:
        source, job: As for `load_section`. The loads need the job's [ship].
        stations: A number of evenly spaced stations, or their x in mm. Default: the middle of each bay.
        workers: The number of processes. Default: all cores, on long work.
        executor: Any `concurrent.futures` executor to read the stations in instead. It is left open.
        **options: As for `load_section`: `span_mm`, `frame_spacing_mm`, `parts`, `yield_mpa`, `modulus_mpa`,
            `corrosion_mm`, `half`, `units`, `length_axis`, `up_axis`, `baseline_mm`, `exclude`, `layers`.
            As in the job file: `path`, `grade`, `poisson`, `density_kg_m3`, `count`, `leave_out`.

    Raises:
        InputError: The model is not 3D, a station lies outside it, or no station can be read.

    Example:
        >>> len(scantling.scan("examples/box_girder.step", stations=3, yield_mpa=270).stations)
        3
    """
    if fixed := sorted(options.keys() & {"at_mm", *_STUDIES}):
        raise TypeError(f"scan() does not take {', '.join(fixed)}. Give `stations`, or use load_section().")
    arguments = arguments_of(source, {"job": job, **options})
    return scanned(source, job, stations, {"workers": workers, **options}, arguments, executor)


def scanned(
    source: Any,
    job: JobSource,
    stations: int | Sequence[float | str] | None,
    options: Mapping[str, Any],
    arguments: tuple[str, ...] | None,
    executor: Executor | None = None,
) -> ScanResult:
    """`arguments` give `scantling section` the same inputs."""
    count = int(stations) if isinstance(stations, Integral) else None
    job = with_options(job, "scan", "section", stations=count, **options)
    source = model_source(source, job)
    if suffix(source) in (*TABLE_SUFFIXES, SAVED_SUFFIX, ".dxf"):
        raise InputError(
            f"{source.name} holds one section, so it cannot be scanned. Use `scantling section`."
        )
    progress("Reading the model")
    cutter = Cutter(open_model(source, job, "hull"))
    places, notes = chosen_places(cutter, job, None if count is not None else stations)
    notes = (model_fit(cutter.model, job) + notes + cutter.model.notes.provenance).having_read(source)
    job, placing = placed(job, cutter)
    loads, load_notes = still_water(job, source)
    found, sizing = _read_all(StationReader(cutter, job, loads), places, executor)
    if stations is None or count is not None:
        found = without_ragged_ends(found, cutter)
    _require_overrides_met([each for each in found if isinstance(each, Station)])
    notes += idle_for_members(job, [each.members for each in found if isinstance(each, Station)])
    notes += placing + sizing + load_notes + _unasked(job) + idle_loading(job)
    rerun = Rerun(arguments, job.ship.aft_end_mm if placing.assumptions else None)
    return gathered(cutter.model.source, found, notes, rerun)


def _read_all(
    reader: StationReader, places: Sequence[float], executor: Executor | None
) -> tuple[list[Station | Unread], Notes]:
    """The first station read gives the ship's breadth and depth.

    It is the slowest, since like stations share its work. The next ones show whether workers would pay.
    """
    waiting = widest_first(reader, places)
    found: list[Station | Unread] = []
    while waiting and not (found and isinstance(found[-1], Station)):
        progress("Scanning stations", len(found), len(places))
        found.append(reader(waiting.pop(0)))
    reader, notes = sized(reader, found[-1])
    workers, latest_s = reader.job.scan.workers, deque([0.0] * _TIMED, _TIMED)
    while waiting and not workers and executor is None:
        progress("Scanning stations", len(found), len(places))
        started = time.thread_time()
        found.append(reader(waiting.pop(0)))
        latest_s.append(time.thread_time() - started)
        if (paying := worth_starting(_SHARED * min(latest_s) * len(waiting))) > 1:
            workers = paying
    progress("Scanning stations", len(found), len(places))
    if executor is not None or (workers or 1) > 1:
        reader.look_over(waiting)
    found += shared(reader, waiting, executor, workers, doing="Scanning stations", done=len(found))
    return [without_sizes(station, notes) for station in found], notes


def _require_overrides_met(stations: Sequence[Station]) -> None:
    """An override may be meant for some stations alone, but not for none."""
    missed = [
        {
            warning.values["entry"]: warning.values["cause"]
            for warning in station.notes.warnings
            if isinstance(warning, Message) and warning.code == "overrides.idle_here"
        }
        for station in stations
    ]
    for entry, cause in missed[0].items() if missed else ():
        if all(entry in each for each in missed):
            raise InputError(cause)


def _unasked(job: Job) -> Notes:
    if keys := [key for key in _STUDIES if getattr(job.section, key)]:
        return Notes().warn("scan.studies_unused", keys=keys)
    return Notes()
