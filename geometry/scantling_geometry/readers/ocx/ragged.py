"""The arrays of many parts end to end, so that one call of numpy serves them all."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from scantling_solver.arrays import Array, Indices


class Ragged:
    """Arrays of which none is empty. `owners` says to which of them each of the `values` belongs."""

    def __init__(self, runs: Sequence[Array]) -> None:
        counts = np.array([len(run) for run in runs])
        self.values, self.owners = np.concatenate(runs), np.arange(len(runs)).repeat(counts)
        self.lasts = counts.cumsum() - 1
        self.firsts = self.lasts - counts + 1

    def find(self, owners: Indices, at: Array, side: Literal["left", "right"] = "right") -> Indices:
        """Of rising runs: the owner's last value up to each place (from the left, below it), or its first."""
        after = self._keys.searchsorted(owners + 1j * at, side)
        return np.asarray(np.maximum(after - 1, self.firsts[owners]))

    def interpolated(self, rows: Array, owners: Indices, at: Array) -> Array:
        """`np.interp` within each run, of `rows` that hold the ordinates at each value."""
        index = self.find(owners, at)
        following = np.minimum(index + 1, self.lasts[owners])
        start, low = self.values[index], rows.take(index, 0)
        width = self.values[following] - start
        slopes = (rows.take(following, 0) - low) / np.where(width > 0, width, np.inf)[:, None]
        return np.asarray(slopes * np.maximum(at - start, 0)[:, None] + low)

    def divided(self, pieces: Array) -> tuple[Indices, Array]:
        """Owners and values, with the gap after each value but the last divided into so many pieces."""
        counts = np.append(pieces, 1).astype(np.int64)
        counts[self.lasts] = 1
        places = np.interp(np.arange(counts.sum()), counts.cumsum() - counts, self.values)
        return self.owners.repeat(counts), places

    @cached_property
    def _keys(self) -> np.ndarray[tuple[int, ...], np.dtype[np.complex128]]:
        # Complex numbers sort by their real part first.
        return self.owners + 1j * self.values


def split(rows: Array, owners: Indices, count: int) -> list[Array]:
    """The rows of each of `count` owners, which are in order."""
    return [rows[start:end] for start, end in pairwise(owners.searchsorted(np.arange(count + 1)).tolist())]
