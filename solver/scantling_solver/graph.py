"""The connected pieces of a graph."""

from collections.abc import Hashable, Iterable
from itertools import pairwise

import numpy as np

from scantling_solver.arrays import Indices


def components(count: int, pairs: Indices) -> Indices:
    """Number the connected components of a graph from zero, in order of their first node."""
    roots = np.arange(count)
    a, b = pairs.reshape(-1, 2).T
    while len(a):
        np.minimum.at(roots, np.maximum(a, b), np.minimum(a, b))
        while not np.array_equal(higher := roots[roots], roots):
            roots = higher
        a, b = roots[a], roots[b]
        apart = a != b
        a, b = a[apart], b[apart]
    return np.asarray((np.cumsum(roots == np.arange(count)) - 1)[roots])


def link_components(links: Iterable[tuple[Hashable, Hashable]]) -> list[int]:
    """The component of each link, where the nodes are points or any other values."""
    number: dict[Hashable, int] = {}
    pairs = np.array([[number.setdefault(end, len(number)) for end in link] for link in links], np.int64)
    return list(components(len(number), pairs)[pairs.ravel()[::2]].tolist())


def spread(counts: Indices) -> tuple[Indices, Indices]:
    """For every item of lists so long, laid end to end: which list it is in, and its place there."""
    which = np.repeat(np.arange(len(counts)), counts)
    return which, np.arange(len(which)) - (counts.cumsum() - counts)[which]


def counted(firsts: Indices, lasts: Indices) -> tuple[Indices, Indices]:
    """The numbers from each first up to its last, one range after another; before them, the range of each."""
    which, places = spread(np.maximum(lasts - firsts, 0))
    return which, firsts[which] + places


def groups(labels: Indices) -> list[Indices]:
    """The positions of each distinct label, in order of label."""
    order = np.argsort(labels, kind="stable")
    cuts = (np.flatnonzero(np.diff(labels[order])) + 1).tolist()
    return [order[first:last] for first, last in pairwise([0, *cuts, len(order)])] if len(order) else []
