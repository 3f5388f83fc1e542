"""`scantling subdivision`."""

import re
from pathlib import Path
from typing import Any

from scantling.cli import options as opt
from scantling.cli.hull import CRACK
from scantling.cli.options import option, switch
from scantling.cli.running import takes

# Between the items of a list. A comma before fewer than four digits is a decimal mark or groups thousands.
_BETWEEN = re.compile(r"\s*;\s*|,\s+|(?<=[a-zA-Z]),|,(?=-|\d{4}|\d{0,2}\.)")


@takes(
    opt.FORM,
    option("draught_mm", float, "--draught --draft", "MM", "Amidships. Default: the deepest condition's."),
    option("permeability", list[str], "--permeability", "P", "From 0 to 1. May be repeated. Default: 0.95."),
    option("factor", float, "--factor", "F", "Of subdivision: 0.5 for two compartments. Default: 1."),
    option(
        "bulkheads_mm",
        list[str],
        "--bulkhead --bulkheads",
        "MM",
        "A main bulkhead's x. Repeat it, or use commas.",
    ),
    option(
        "structure", Path, "--structure", "MODEL", "Take the bulkheads from it. Default: the job's [model]."
    ),
    option("kg_mm", float, "--kg", "MM", "KG at that draught, for heel and residual GZ."),
    option("trim_mm", float, "--trim", "MM", "Draught aft less draught forward. Default: 0."),
    option("bulkhead_deck_mm", float, "--bulkhead-deck", "MM", "Its height, if below the form's deck."),
    option("standard", str, "--standard", "NAME", "passenger, load-line or open-ferry. Default: passenger."),
    switch(
        "weathertight",
        "--weathertight/--no-weathertight",
        "Whether the form's open deck and holds are closed.",
    ),
    option("parts", Path, "--parts", "TABLE", "The thicknesses of a structure that is drawn as surfaces."),
    *opt.AFLOAT,
    CRACK,
    opt.JOB,
)
def subdivision(model: Path | None, **options: Any) -> Any:
    """Floodable lengths, and the ship with each compartment and each pair flooded.

    The method is deterministic: the probabilistic index of SOLAS is not computed.

    \b
    Examples:
      scantling subdivision form.step --draught 2500 --permeability 0.95 --permeability 0.85
      scantling subdivision form.step --structure hull.step --loading loads.csv --out results
    """
    from scantling.statutory.subdivision.api import subdivision as run

    for key in ("permeability", "bulkheads_mm"):
        options[key] = [item for words in options[key] or () for item in _BETWEEN.split(words)]
    return run(model, **options)
