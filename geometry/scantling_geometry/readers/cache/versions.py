"""Fingerprints of code, since a version number is not raised for every change. Nothing is imported."""

import hashlib
import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from importlib.machinery import PathFinder
from pathlib import Path

_LIBRARIES = ("OCP", "defusedxml", "ezdxf", "manifold3d", "numpy", "scipy", "shapely", "trimesh")
# Their distributions, and what conda installs apart from them.
_INSTALLED = re.compile(rf"(?i)(cadquery.ocp\w*|occt|geos|{'|'.join(_LIBRARIES)})-\d")
_CODE = (".py", ".toml")


def code_fingerprint(folders: Iterable[Path]) -> str:
    """Of the source in these folders, wherever they are installed. Raises `OSError` if one has none."""
    digest = hashlib.sha256()
    for top in map(str, folders):
        if not (files := sorted(_sources(top))):
            raise FileNotFoundError(top)
        for name in files:
            with open(name, "rb", buffering=0) as file:  # noqa: PTH123  A Path would double the time.
                text = file.read().replace(b"\r\n", b"\n")
            digest.update(b"%d " % len(text) + text)
    return digest.hexdigest()


def _sources(folder: str) -> Iterable[str]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.endswith(_CODE) and not entry.name.startswith("."):
                yield entry.path
            elif entry.name.isidentifier() and entry.name != "__pycache__" and entry.is_dir():
                yield from _sources(entry.path)


def library_versions() -> list[str]:
    """Of Python, the CAD kernel and the other libraries that readers use: as named, and as built."""
    found, homes = [sys.version], {Path(sys.prefix, "conda-meta")}
    for name in _LIBRARIES:
        if (spec := PathFinder.find_spec(name)) and spec.origin:
            status = (origin := Path(spec.origin)).stat()
            found.append(f"{name} {status.st_size} {status.st_mtime_ns}")
            homes.add(origin.parents[bool(spec.submodule_search_locations)])
    for home in sorted(homes):
        with suppress(OSError):
            found += sorted(filter(_INSTALLED.match, os.listdir(home)))  # noqa: PTH208
    return found
