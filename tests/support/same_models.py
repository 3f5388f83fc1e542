"""Whether two values are the same in every field, type and bit."""

from dataclasses import fields, is_dataclass

import numpy as np
import shapely

from scantling_solver.notes import Message


def laid_bare(value):
    """Plain values that are equal only then."""
    if isinstance(value, np.ndarray):
        inner = value.dtype.str, value.shape, value.tobytes()
    elif is_dataclass(value):
        inner = [laid_bare(getattr(value, f.name)) for f in fields(value) if not f.name.startswith("_")]
    elif isinstance(value, Message):
        inner = str(value), laid_bare(vars(value))
    elif isinstance(value, dict):
        inner = laid_bare(list(value.items()))
    elif isinstance(value, list | tuple):
        inner = [laid_bare(each) for each in value]
    else:
        inner = value.wkb if isinstance(value, shapely.Geometry) else repr(value)
    return type(value).__name__, inner
