"""`scantling mesh`."""

import re
from pathlib import Path
from typing import Any

from scantling.cli import options as opt
from scantling.cli.bulkhead import CCX
from scantling.cli.options import option, switch
from scantling.cli.running import takes
from scantling_solver.errors import InputError
from scantling_solver.notes import say

_RANGES = ("x_mm", "y_mm", "z_mm")


@takes(
    opt.model("STEP, IGES, BREP, STL, OBJ, PLY, glTF or OCX file. Default: the job's."),
    *(
        option(key, str, f"--{key[0]}", "FROM:TO", f"Mesh only this range of {key[0]}, in mm.")
        for key in _RANGES
    ),
    option("only", list[str], "--only", "NAME", "Mesh only parts of this name or pattern. May be repeated."),
    option("size_mm", float, "--size", "MM", "Element size. Default: chosen from the structure."),
    option("stiffeners", str, "--stiffeners", "KIND", "shells or beams. Default: shells."),
    option("refine", list[str], "--refine", "BOX", "Such as x=0:3200,z=0:2000,size=100. May be repeated."),
    option("fill_openings_mm", float, "--fill-openings", "MM", "Fill smaller openings. Default: cut all."),
    switch("covers", "--covers/--no-covers", "Mesh hatch covers. Default: only with no moment or load case."),
    option("moment_knm", float, "--moment", "KNM", "Bend the block and solve it. Hogging is positive."),
    switch("self_weight", "--self-weight", "Add the structure's weight to the job's load cases."),
    option("solver", str, "--solver", "NAME", "embedded, calculix or none. Default: embedded."),
    CCX,
    option("time_limit_s", float, "--time-limit", "SECONDS", "For the mesher. Default: 600."),
    *opt.STEEL,
    *opt.STRUCTURE,
    opt.JOB,
)
def mesh(model: Path | None, ccx: Path | None, refine: list[str] | None, **options: Any) -> Any:
    """Make a connected shell mesh of the model, or of a block of it, with decks that run.

    --out also receives block.msh, .inp, .bdf and .vtu. The job's load cases become steps and subcases.

    \b
    Examples:
      scantling mesh hold.step --out results
      scantling mesh hull.step --x 12m:36m --stiffeners beams --moment 900000
      scantling mesh hull.step --only "Bulkhead*" --refine z=0:1000,size=50
    """
    from scantling.block.api import load_structure

    options |= {key: _range(options[key], f"--{key[0]}") for key in _RANGES if options[key] is not None}
    return load_structure(model, refine=[_box(text) for text in refine or ()], **options).mesh(ccx=ccx)


def _range(text: str, flag: str) -> list[str]:
    ends = [end.strip() for end in re.split(r":|\.\.", text)]
    if len(ends) != 2 or not all(ends):
        raise InputError(say("block.bad_range", flag=flag, text=text))
    return ends


def _box(text: str) -> dict[str, object]:
    terms = [term.partition("=") for term in re.split(r"[,;\s]+(?=\w+\s*=)", text.strip())]
    box = {name.strip().lower(): value for name, _, value in terms}
    if len(box) < len(terms) or "size" not in box or box.keys() - {"x", "y", "z", "size"}:
        raise InputError(say("block.bad_box", text=text))
    return {f"{key}_mm": value if key == "size" else _range(value, "--refine") for key, value in box.items()}
