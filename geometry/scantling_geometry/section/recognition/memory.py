"""What recognition has worked out at other stations, kept by all that it was worked out from."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_solver.section.members import Section

Value = TypeVar("Value")

_MOST_KEPT = 256


class Memory:
    """A key must hold every input of its work exactly, so that an answer recalled is the answer afresh.

    It serves one thread. A copy, or one sent to another process, is empty.
    """

    def __init__(self) -> None:
        self._kept: dict[Hashable, Any] = {}

    def recall(self, key: Hashable, work: Callable[[], Value]) -> Value:
        value: Value = self._kept.pop(key) if key in self._kept else work()
        self._kept[key] = value
        if len(self._kept) > _MOST_KEPT:
            del self._kept[next(iter(self._kept))]
        return value

    def of_shape(self, section: Section) -> Memory:
        """For work that reads where the members are and their sizes, but no name, material or span."""
        plates = tuple((plate.path, plate.thickness_mm, plate.buried_mm) for plate in section.plates)
        bars = tuple((bar.profile, bar.root, bar.angle_deg, bar.flange_side) for bar in section.stiffeners)
        return self.recall((plates, bars), Memory)

    def __reduce__(self) -> tuple[type[Memory], tuple[()]]:
        return Memory, ()


class Same:
    """A key that only this very shape has. To hash a large one by its points takes too long."""

    def __init__(self, shape: BaseGeometry) -> None:
        self.shape = shape

    def __hash__(self) -> int:
        return id(self.shape)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other.shape is self.shape


def exactly(shapes: Iterable[BaseGeometry]) -> bytes:
    """A key that only the same shapes have, in the same order and to the last bit."""
    return b"".join(shapely.to_wkb(np.fromiter(shapes, object)))
