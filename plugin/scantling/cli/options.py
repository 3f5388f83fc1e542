"""The options that commands share, each under its key in the job file."""

from inspect import Parameter
from pathlib import Path
from types import GenericAlias
from typing import Annotated, Any, NamedTuple, get_args, get_origin

from typer import Argument, Option


class Flag(NamedTuple):
    """What `takes` must know to turn an option's words into its value."""

    names: tuple[str, ...]
    numeric: bool
    repeats: bool


def option(key: str, kind: Any, flags: str, metavar: str | None, text: str) -> Parameter:
    """The command receives it as `key`. None means not given, so the job file or a default applies."""
    # Each arrives as a list, so that a repeat is seen, and a number as text, which may end in a unit.
    repeats = get_origin(kind) is list
    item = get_args(kind)[0] if repeats else kind
    typed: Any = bool if kind is bool else GenericAlias(list, (str if item is float else item,))
    described = Annotated[
        typed | None,
        Flag(tuple(flags.replace("/", " ").split()), item is float, repeats),
        Option(*flags.split(), metavar=metavar, help=text),
    ]
    return Parameter(key, Parameter.KEYWORD_ONLY, default=None, annotation=described)


def switch(key: str, flags: str, text: str) -> Parameter:
    return option(key, bool, flags, None, text)


def model(text: str) -> Parameter:
    described = Annotated[Path | None, Argument(metavar="MODEL", help=text)]
    return Parameter("model", Parameter.KEYWORD_ONLY, default=None, annotation=described)


JOB = option("job", Path, "--job", "FILE.toml", "Job file. Options given here override it.")
NO_CACHE = switch("no_cache", "--no-cache", "Read the model afresh, and keep nothing for the next run.")
OUTPUT = (
    option("out", Path, "--out", "DIR", "Write result.json, report.html and results.xlsx into this folder."),
    switch("pdf", "--pdf", "Write report.pdf too: into --out, or else into the current folder."),
    switch("as_json", "--json", "Print the result as JSON, and nothing else."),
)

AT = option("at_mm", float, "--at", "MM", "Position along the model's length.")
STEEL = (
    option("yield_mpa", float, "--yield", "MPA", "Yield stress of parts with none in --parts. Default: 235."),
    option("modulus_mpa", float, "--modulus", "MPA", "Young's modulus. Default: 206000."),
)
LOADING = option("loading", Path, "--loading", "TABLE", "CSV or xlsx of the loading conditions.")

_AXES = (
    switch("half", "--half/--no-half", "The input is one side of the ship. Default: inferred from a model."),
    option("units", str, "--units", "UNIT", "mm, cm, m, in or ft. Default: the file's own."),
    option(
        "length_axis",
        str,
        "--length-axis",
        "AXIS",
        "The axis that points forward: x, -x, y... Default: inferred.",
    ),
    option("up_axis", str, "--up-axis", "AXIS", "The axis that points up. Default: inferred."),
)
_SELECTION = (
    option("exclude", list[str], "--exclude", "NAME", "Leave out parts by name or pattern. May be repeated."),
    option("layers", list[str], "--layers", "NAME", "Read only this layer. May be repeated."),
)

# How a model of the structure is read.
STRUCTURE = (
    option("parts", Path, "--parts", "TABLE", "CSV or xlsx of thickness, grade and corrosion by part."),
    *_AXES,
    option("baseline_mm", float, "--baseline", "MM", "Height of the base line in the model. Default: 0."),
    *_SELECTION,
)
# How a section is recognised in it, and loaded.
SECTION = (
    option("span_mm", float, "--span", "MM", "Distance between web frames. Default: found in the model."),
    option(
        "frame_spacing_mm",
        float,
        "--frame-spacing",
        "MM",
        "Frame spacing of transversely framed panels. Default: found in the model.",
    ),
    *STEEL,
    option(
        "corrosion_mm",
        float,
        "--corrosion",
        "MM",
        "Corrosion addition of parts with none in --parts. Default: 0.",
    ),
    *STRUCTURE,
    LOADING,
)
# A hull form, and how it is read and floated.
FORM = model("The hull's outer form: a solid, a mesh or a shell open at the deck. Default: the job's [hull].")
AFLOAT = (
    LOADING,
    option("water_density_kg_m3", float, "--water-density", "KG/M3", "Default: 1025."),
    *_AXES,
    option("baseline_mm", float, "--baseline", "MM", "Height of the base line. Default: the keel."),
    option(
        "deck_mm",
        float,
        "--deck",
        "MM",
        "Height of the deck above the base line. Default: found in the form.",
    ),
    *_SELECTION,
)
