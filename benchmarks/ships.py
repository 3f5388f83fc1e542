"""Ships of any number of parts, made in memory from copies of one stretch."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from benchmarks.reading import tanker
from scantling_geometry.model import Label, Model, Part
from scantling_geometry.readers.read import read_model

_TANKER_FRAME_MM, _TANKER_STRETCH_MM = 750.0, 3000.0
_TANKER_STRETCHES_IN_HOLD = 16
_TAPER = 0.3  # Of the breadth, from end to end.
_BOX = np.array(
    [
        *[(0, 1, 3), (0, 3, 2), (4, 6, 7), (4, 7, 5), (0, 4, 5), (0, 5, 1)],
        *[(2, 3, 7), (2, 7, 6), (0, 2, 6), (0, 6, 4), (1, 5, 7), (1, 7, 3)],
    ]
)


def _box(name: str, x: Sequence[float], y: Sequence[float], z: Sequence[float]) -> Part:
    return Part(np.array([(a, b, c) for a in x for b in y for c in z], float), _BOX, Label(name))


def _moved(parts: Sequence[Part], number: int, by_mm: float) -> list[Part]:
    return [
        Part(
            part.vertices + np.array([by_mm, 0, 0]),
            part.triangles.copy(),
            replace(part.label, name=f"{part.label.name} {number}.{place}"),
        )
        for place, part in enumerate(parts)
    ]


@cache
def _tanker_stretch() -> tuple[list[Part], list[Part]]:
    """The tanker, with its frames drawn together so that 50,000 parts are no longer than a ship; a wall."""
    model = read_model(tanker())
    (aft, starboard, _), (fore, port, top) = model.bounds
    frames = sorted({round(float(box[:, 0].mean())) for box in model.stack.boxes if np.ptp(box[:, 0]) < 500})
    old = [aft, *(x + side for x in frames for side in (-100, 100)), fore]
    places = (np.arange(len(frames)) + 0.5) * _TANKER_STRETCH_MM / len(frames)
    new = [0.0, *(x + side for x in places for side in (-100, 100)), _TANKER_STRETCH_MM]
    parts = [
        replace(
            part, vertices=np.column_stack([np.interp(part.vertices[:, 0], old, new), part.vertices[:, 1:]])
        )
        for part in model.parts
    ]
    x = _TANKER_FRAME_MM - 100
    wall = [_box("Bulkhead", (x, x + 12), (starboard, port), (0, top))]
    for y in np.linspace(starboard, port, 11)[1:-1] + 200:
        wall.append(_box("Bulkhead stiffener", (x + 12, x + 362), (y, y + 12), (0, top)))
    return parts, wall


@cache
def _bays() -> tuple[list[Part], list[Part]]:
    """Of `benchmarks.block`: one with a web frame, and one with a bulkhead."""
    import cadquery as cq

    from benchmarks.block import _bay

    found = []
    for bulkhead in (False, True):
        bay = cq.Assembly(name="Bay")
        for number, (name, shape) in enumerate(_bay(0.0, bulkhead)):
            bay.add(shape, name=f"{name} {number}")
        found.append(list(read_model(bay).parts))
    return found[0], found[1]


def ship(kind: str, parts: int) -> tuple[Model, list[float]]:
    """A model as it is read, of about so many parts, and the stations of its bulkheads.

    The `tanker` is the corpus's, again and again. The `holds` have longitudinals that overlap their frames.
    A `tapering` ship is the holds narrowing towards the bow, so that no bay has the parts of another.
    """
    found: list[Part] = []
    stations = []
    if kind == "tanker":
        stretch, wall = _tanker_stretch()
        for number in range(round(parts / len(stretch))):
            walled = number % _TANKER_STRETCHES_IN_HOLD == _TANKER_STRETCHES_IN_HOLD // 2
            found += _moved(stretch + wall * walled, number, number * _TANKER_STRETCH_MM)
            stations += [number * _TANKER_STRETCH_MM + float(wall[0].vertices[:, 0].mean())] * walled
    else:
        from benchmarks.block import BAY, BAYS_IN_HOLD

        bays = _bays()
        count = round(parts / len(bays[0]))
        for number in range(count):
            walled = number % BAYS_IN_HOLD == 5
            found += _moved(bays[walled], number, number * BAY)
            stations += [(number + 0.5) * BAY] * walled
        for part in found if kind == "tapering" else ():
            # Each plate stays plane.
            part.vertices[:, 1] *= 1 - _TAPER * part.vertices[:, 0] / (count * BAY)
    return Model(f"{kind}.step", tuple(found)), stations
