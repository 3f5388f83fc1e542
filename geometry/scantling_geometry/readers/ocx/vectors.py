"""Products and lengths of vectors along the last axis.

They give numpy's own results to the last bit. On the few vectors of one part, `np.cross` and
`np.linalg.norm` spend ten times as long on their arguments as on the arithmetic.
"""

import numpy as np

from scantling_solver.arrays import Array

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def cross(a: Array, b: Array) -> Array:
    return np.asarray(a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1))


def dot(a: Array, b: Array) -> Array:
    """In two or three dimensions."""
    products = a * b
    total = products[..., 0] + products[..., 1]
    return total + products[..., 2] if products.shape[-1] == 3 else total


def lengths(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))
