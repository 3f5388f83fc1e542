"""Where models and panels' curves are kept between runs, and whether they are."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING

from scantling import wording
from scantling_geometry.readers.cache.store import Store
from scantling_solver.errors import InputError
from scantling_solver.notes import say

if TYPE_CHECKING:
    from scantling_geometry.readers.cache.models import ModelCache

HOME_VARIABLE, LIMIT_VARIABLE = "SCANTLING_CACHE", "SCANTLING_CACHE_MB"
USUAL_LIMIT_MB = 2000

_wanted: ContextVar[bool] = ContextVar("cache", default=True)


@contextmanager
def no_cache() -> Iterator[None]:
    """Within this block, read every model and run every panel afresh, and keep nothing, as --no-cache does.

    Example:
        >>> with scantling.no_cache():
        ...     section = scantling.load_section("examples/box_girder.step")
    """
    token = _wanted.set(False)
    try:
        yield
    finally:
        _wanted.reset(token)


def model_cache() -> ModelCache | None:
    if (store := _store("models", ".model")) is None:
        return None
    from scantling_geometry.readers.cache.models import ModelCache

    return ModelCache(store, Path(wording.__path__[0]))


def curve_cache() -> Store | None:
    """What CalculiX printed, by its version and the panel's whole deck, so that no entry can go stale."""
    return _store("panels", ".txt")


def inherited() -> dict[str, str]:
    """What a process that we start needs in its environment, to cache as this one does."""
    return {} if _wanted.get() else {LIMIT_VARIABLE: "0"}


def _store(name: str, suffix: str) -> Store | None:
    if not _wanted.get() or not (limit_bytes := _limit_bytes()):
        return None
    try:
        if not (home := os.environ.get(HOME_VARIABLE)):
            from platformdirs import user_cache_dir

            home = user_cache_dir("scantling", False)
        return Store(Path(home).expanduser() / name, suffix, limit_bytes)
    except RuntimeError:  # The user has no home.
        return None


def _limit_bytes() -> int:
    text = os.environ.get(LIMIT_VARIABLE, "").strip()
    try:
        megabytes = float(text or USUAL_LIMIT_MB)
    except ValueError:
        megabytes = math.nan
    if not 0 <= megabytes * 1e6 < math.inf:
        raise InputError(say("command.cache_limit", variable=LIMIT_VARIABLE, given=text))
    return int(megabytes * 1e6)
