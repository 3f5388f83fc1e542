"""The other files that a reader looked for, and what each held then. A cached model depends on them all."""

import hashlib
import os
from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple, TypeVar

from scantling_solver.notes import Stamp

Answer = TypeVar("Answer")


class Content(NamedTuple):
    """A file at one moment. `changed_ns` moves with any write, even one that puts the date back."""

    sha256: str
    stamp: Stamp
    changed_ns: int


class Lookup(NamedTuple):
    """A search from the folder `home` by a function of `limits`, with its other arguments as text."""

    search: str
    home: Path
    names: tuple[str, ...]
    found: Path | None
    content: Content | None


_lookups: ContextVar[list[Lookup] | None] = ContextVar("lookups", default=None)
_contents: dict[Path, Content] = {}


def content_of(path: Path) -> Content | None:
    """None if it cannot be read, or is being written."""
    try:
        with path.open("rb") as file:
            before = os.fstat(file.fileno())
            digest = hashlib.file_digest(file, "sha256").hexdigest()
            after = os.fstat(file.fileno())
    except OSError:
        return None
    first, last = (Content(digest, (at.st_size, at.st_mtime_ns), at.st_ctime_ns) for at in (before, after))
    return first if first == last else None


def remember(contents: Mapping[Path, Content]) -> None:
    _contents.update(contents)


def digest_as_read(path: Path, stamp: Stamp) -> str | None:
    """The SHA-256 that was found of a file with this stamp, if it is untouched since. Raises `OSError`."""
    known = _contents.get(path)
    return known.sha256 if known and known[1:] == (stamp, path.stat().st_ctime_ns) else None


def traced(work: Callable[[], Answer]) -> tuple[Answer, list[Lookup]]:
    """What the work returns, and its lookups. Those of a child process go on to `adopt`."""
    lookups: list[Lookup] = []
    token = _lookups.set(lookups)
    try:
        return work(), lookups
    finally:
        _lookups.reset(token)


def adopt(lookups: Iterable[Lookup]) -> None:
    if (own := _lookups.get()) is not None:
        own.extend(lookups)


def looked_up(search: str, home: Path, names: Iterable[object], found: Path | None) -> Path | None:
    if (own := _lookups.get()) is not None:
        place = found and found.absolute()
        own.append(
            Lookup(
                search, home.absolute(), tuple(map(str, names)), place, content_of(place) if place else None
            )
        )
    return found
