"""From a TOML file and a command's options to one validated job."""

import re
import tomllib
from collections.abc import Mapping, Set
from contextlib import suppress
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from scantling.files.text import read_text
from scantling.job.model import without_material
from scantling.job.schema import FORMAT, Job
from scantling.job.validation import Place, flag, validated
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say

# A job file, the same as a dictionary of tables, or a job that has been read.
JobSource = Job | str | PathLike[str] | Mapping[str, Any] | None

# What usually lies behind a line that is not TOML, and the remedy.
_SLIPS = (
    (r"[“”„‘’«»]", "Use straight quotation marks."),
    (r"""^[^"']*("[^"]*"[^"']*)*("[^"]*|'[^']*)$""", "Close the quotation mark."),
    (r'=\s*".*\\', "Write a Windows path with forward slashes, or between single quotation marks."),
    (r"=\s*[+-]?\d[\d.]*[, ]\d", "Write a number with a decimal point and no separators, such as 3200.5."),
    (r"=\s*[+-]?(\.\d|\d+\.(\s|$))", "Write a digit on each side of the decimal point."),
    (r"=\s*[+-]?[\d.]+\s*[^\W\d_]", 'Put a number with its unit between quotation marks, as "3.2 m".'),
    (r"=\s*(?i:true|false|yes|no)\s*(#|$)", "Write true or false, in lower case."),
    (r"=\s*[^\W\d]", "Put text between quotation marks."),
    (r"^\s*[^\s\[=][^=]*$", "Write key = value, or begin a comment with #."),
)
# STEP, OCX, STL and BREP.
_MODEL_OPENING = re.compile(r"\s*(ISO-10303-21;|<\?xml|solid\b(?!\s*=)|DBRep_|CASCADE Topology)")


def load_job(job: JobSource) -> Job:
    """Read a job file. None is the empty job, and a job is itself."""
    if job is None or isinstance(job, Job):
        return job or Job()
    if isinstance(job, Mapping):
        return _from_data(job, None, "job")
    if not isinstance(job, str | PathLike):
        raise InputError(
            f"A {type(job).__name__} is not a job. Give a file's path or a dictionary of tables."
        )
    path = Path(job)
    neighbours: list[str] = []
    with suppress(OSError):
        neighbours = [entry.name for entry in path.parent.iterdir()]
    text, notes = read_text(path, known=neighbours)
    return _from_data(_parse(text, path.name), path.parent, path.name).with_notes(notes)


def _from_data(data: Mapping[str, Any], folder: Path | None, source: str) -> Job:
    stated = next((value for key, value in data.items() if str(key).lower() == "format"), FORMAT)
    if stated not in (FORMAT, str(FORMAT)):
        newer = isinstance(stated, int) and stated > FORMAT
        remedy = "Upgrade Scantling." if newer else f"Write format = {FORMAT}."
        raise InputError(f"{source}: the format is {stated!r}, and this version reads {FORMAT}. {remedy}")
    return validated(data, folder, lambda place: f"{source}: {_key_name(place)}")


def with_options(job: JobSource, *tables: str, **options: object) -> Job:
    """Lay options over a job. Each is a key of one of `tables`, or of [model] or [material]."""
    job = load_job(job)
    homes = {
        key: table
        for table in reversed((*tables, "model", "material"))
        for key in type(getattr(job, table)).model_fields
    }
    data = job.model_dump(exclude_unset=True, warnings=False)
    if isinstance(grade := options.get("grade"), str):
        data["material"] = without_material(data.get("material", {}), grade)
    given: set[Place] = set()
    for key, value in options.items():
        if key not in homes:
            raise TypeError(f"{key!r} is not an option here. The options are: {', '.join(sorted(homes))}.")
        if value is not None and not (isinstance(value, list | tuple) and not value):
            data.setdefault(homes[key], {})[key] = value
            given.add((homes[key], key))

    job = validated(data, None, partial(_name, given)).with_notes(job.notes, given | job.options)
    if "bulkhead" in tables and job.bulkheads:
        job = job.with_notes(job.notes.warn("job.bulkheads_unused", count=len(job.bulkheads)), job.options)
    edges = job.bulkhead
    if edges.bottom_edge and edges.top_edge and edges.port_edge and edges.starboard_edge:
        return job.with_notes(
            job.notes + idle(job, "bulkhead", "edges", say("command.all_edges_given")), job.options
        )
    return job


def idle(job: Job, table: str, key: str, reason: str) -> Notes:
    """A warning if the key was given as an option. One in the file may be meant for another input."""
    if (table, key) not in job.options:
        return Notes()
    return Notes().warn("command.option_idle", option=name_of(job, (table, key)), reason=reason)


def name_of(job: Job, place: Place) -> str:
    """How the user knows the value at a place: by its option, or by its table and key."""
    return _name(job.options, place)


def _name(options: Set[Place], place: Place) -> str:
    if place[:2] not in options:
        return _key_name(place)
    if place == ("loading", "table"):
        return "--loading"
    key = str(place[1])
    return flag(key) if flag(key) == f"--{key}" else f"{flag(key)} ({key})"


def _parse(text: str, source: str) -> dict[str, Any]:
    # Text pasted from a web page or a word processor brings spaces that do not break.
    text = re.sub(r"(?m)^[^\"'\n]+", lambda bare: re.sub("[\u00a0\u202f\u200b]", " ", bare[0]), text)
    try:
        return tomllib.loads(text)
    except RecursionError as error:
        raise InputError(f"{source}: lists or tables are nested too deeply for a job file.") from error
    except ValueError as error:
        if _MODEL_OPENING.match(text):
            raise InputError(f"{source} is a model, not a job file. `scantling init` writes one.") from error
        found = re.search(r"at line (\d+)", str(error))
        line = (text.split("\n")[int(found[1]) - 1] if found else text.rstrip().rpartition("\n")[2]).strip()
        remedy = next((remedy for slip, remedy in _SLIPS if re.search(slip, line)), "Correct that line.")
        if re.search("overwrite|twice", str(error)):
            remedy = "Give each key and each table once."
        raise InputError(f"{source} is not valid TOML: {error}, in: {line[:80]}. {remedy}") from error


def _key_name(place: Place) -> str:
    if not place:
        return "the job"
    steps = [f"entry {step + 1}" if isinstance(step, int) else step for step in place[1:]]
    return " ".join([f"[{place[0]}]", *steps])
