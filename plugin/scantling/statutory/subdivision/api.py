"""The function behind `scantling subdivision`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Unpack

from scantling.job.load import JobSource, with_options
from scantling.job.options import FilePath
from scantling.statutory.options import SubdivisionOptions
from scantling.statutory.ship import open_ship
from scantling.statutory.subdivision.assessing import assess_subdivision
from scantling.statutory.subdivision.bulkheads import main_bulkheads
from scantling.statutory.subdivision.result import Subdivision


def subdivision(
    source: Any = None,
    *,
    structure: Any = None,
    job: JobSource = None,
    loading: FilePath | None = None,
    **options: Unpack[SubdivisionOptions],
) -> Subdivision:
    """Floodable and permissible lengths, and the ship with each compartment and each pair flooded.

    A ship that sinks or capsizes is a result that says so. Probabilistic damage stability is not computed.

    Args:
        source: The hull form, as a CAD file or a CadQuery object. Default: the one under the job's [hull].
        structure: The structural model, in which to find the bulkheads. Default: the job's [model].
        job: A job file. The options override it.
        loading: A CSV file or workbook of loading conditions, each of which is damaged.
        **options: `draught_mm`, `trim_mm` by the stern, one `permeability` or several, and the `factor`, or
            for the US one `machinery_volume_m3`, `passenger_volume_m3` and `passengers`. `bulkheads_mm`,
            `compartments`, and `bulkhead_deck_mm` or `margin_line_mm`. For damage: `kg_mm`, the `standard`,
            the `waters`, `heeling_moment_tm`, the `collision_rule`, and if open holds are
            `weathertight`.
            Form: `deck_mm`, `aft_perpendicular_mm`, `water_density_kg_m3`, `crack_mm`.
            Model: `path`, `units`, `length_axis`, `up_axis`, `baseline_mm`, `half`, `layers`, `exclude`,
            `parts`. Material: `yield_mpa`, `grade`, `corrosion_mm`, `modulus_mpa`, `poisson`,
            `density_kg_m3`.

    Raises:
        InputError: A model cannot be read, no draught is known, or a bulkhead is outside the hull.

    Example:
        >>> bulkheads = range(4500, 32_000, 4500)
        >>> found = subdivision("examples/lengthening-hull.step", draught_mm=1200, bulkheads_mm=[*bulkheads])
        >>> len(found.compartments), len(found.damage), found.damage[0].damaged.state
        (8, 15, 'afloat')
    """
    job = with_options(
        with_options(job, "subdivision", "hull", "stability", **options), "loading", table=loading
    )
    placing, conditions, notes = open_ship(source, job, structure)
    found = assess_subdivision(placing, main_bulkheads(placing.hull, job, structure), conditions)
    return replace(found, notes=notes + found.notes)
