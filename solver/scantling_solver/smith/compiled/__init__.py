"""The Smith method's two inner loops in C, if the installer found a compiler. Otherwise `library` is None.

Each is a twin of numpy code, which serves without them and to which the tests hold them.
"""

import ctypes
import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np

_Memory = ctypes.c_char * 0


def _loaded() -> ctypes.CDLL | None:
    """The library is named after its sources, so that one from an earlier checkout is never taken."""
    folder = Path(__file__).parent
    try:
        sources = b"".join(each.read_bytes() for each in sorted(folder.glob("*.c")))
        return ctypes.CDLL(str(folder / f"smith-{zlib.crc32(sources):08x}.so"))
    except OSError:
        return None


library = _loaded()


def call(function: str, settings: Sequence[float], *arrays: np.ndarray) -> None:
    """The arrays must have the C function's types and sizes. One that is not contiguous raises."""
    memories = [_Memory.from_buffer(array.data) for array in (np.array(settings, float), *arrays)]
    if getattr(library, function)(*memories):
        raise MemoryError
