"""The bodies of a STEP file that are written out again in another place, so that each is built once."""

from collections import defaultdict

import numpy as np

from scantling_geometry.readers.step.table import Table
from scantling_geometry.triangles.mesh import ROUNDING
from scantling_solver.arrays import Array, Indices

_POINT = r"CARTESIAN_POINT\(.,\(~,~,~\)\)"
# Doubly curved faces share a budget of triangles among the distinct bodies, so their copies must count.
_FREE_FORM = r"\(?(?!CYLINDRICAL_|CONICAL_|SURFACE_OF_LINEAR_|FACE_SURFACE|SURFACE_CURVE)\w*SURFACE\w*\(.*"
_SAME_MM = 1e-6
_BUCKET_MM = 0.7319  # Irregular, so that no round size lies on the edge of two buckets.


def originals_of(table: Table, bodies: Indices, unit_mm: float) -> tuple[Indices, Array]:
    """For each body, the first that differs from it only by a shift, and that shift in mm."""
    rows, owners = table.needed_by(bodies)
    links, linking = table.links(rows)
    firsts = np.searchsorted(owners, np.arange(len(bodies) + 1))
    keys = (owners << 32) + rows
    links = np.searchsorted(keys, (owners[linking] << 32) + links) - firsts[owners[linking]]
    of_points = table.are(rows, _POINT)
    points = table.reals(rows[of_points], 3) * unit_mm
    others, holding = table.all_reals(rows[~of_points])
    free_form = np.bincount(owners, table.are(rows, _FREE_FORM), len(bodies)) > 0

    def by_body(values: np.ndarray, body: Indices) -> list[np.ndarray]:
        return np.split(values, np.searchsorted(body, np.arange(1, len(bodies))))

    originals, shifts = np.arange(len(bodies)), np.zeros((len(bodies), 3))
    known: dict[tuple[bytes, ...], list[tuple[int, Array, Array]]] = defaultdict(list)
    columns = (
        by_body(table.form_numbers(rows), owners),
        by_body(links, owners[linking]),
        by_body(points, owners[of_points]),
        by_body(others, owners[~of_points][holding]),
    )
    for body, (forms, ties, places, values) in enumerate(zip(*columns, strict=True)):
        if free_form[body] or not len(places):
            continue
        outline = np.round((places - places[0]) / _BUCKET_MM) + 0.0
        alike = known[forms.tobytes(), ties.tobytes(), outline.tobytes()]
        for original, its_places, its_values in alike:
            shift = places[0] - its_places[0]
            if np.abs(places - its_places - shift).max() < _SAME_MM and np.allclose(
                values, its_values, rtol=ROUNDING, atol=ROUNDING
            ):
                originals[body], shifts[body] = original, shift
                break
        else:
            alike.append((body, places, values))
    return originals, shifts
