"""A model is taken from the cache only if reading its files again would give the same."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path, PureWindowsPath
from typing import Any

import scantling_geometry
import scantling_solver
from scantling_geometry.model import Model
from scantling_geometry.readers.cache.coding import decoded, encoded
from scantling_geometry.readers.cache.store import Store
from scantling_geometry.readers.cache.versions import code_fingerprint, library_versions
from scantling_geometry.readers.limits import beside, located
from scantling_geometry.readers.references import Content, Lookup, content_of, remember, traced

_PACKAGES = tuple(Path(package.__path__[0]) for package in (scantling_geometry, scantling_solver))
_SEARCHES: dict[str, Callable[..., Path | None]] = {
    "beside": beside,
    "located": lambda home, name, *folders: located(
        home, PureWindowsPath(name), [PureWindowsPath(each) for each in folders]
    ),
}
_UNUSABLE = (OSError, ValueError, LookupError, TypeError, AttributeError, MemoryError, RecursionError)


@dataclass(frozen=True)
class ModelCache:
    """`wording` is the folder of the words of notes, which an entry holds too."""

    store: Store
    wording: Path

    def model(self, path: Path, options: Sequence[object], read: Callable[[], Model]) -> Model:
        """What `read` gives for the file with these options. No fault of the cache is an error."""
        path = path.absolute()
        try:
            version = _loaded_version(self.wording)
        except OSError:
            return read()
        if (content := content_of(path)) is None:
            return read()
        # The name is in the notes, and may name a part. The folder is not, so a moved copy is a hit.
        key = version, content.sha256, path.name, repr(options)
        with suppress(*_UNUSABLE):
            if (data := self.store.read(*key)) and (model := _if_current(decoded(data), path, content)):
                return model
        model, lookups = traced(read)
        with suppress(*_UNUSABLE):
            if _unchanged(model, path, content, lookups) and _version(self.wording) == version:
                remember(_contents(path, content, lookups))
                files = [_relative(each, path) for each in model.notes.files]
                bare = replace(model, notes=replace(model.notes, files={}))
                self.store.write(encoded([_evidence(lookups, path), files, bare]), *key)
        return model


def _version(wording: Path) -> str:
    return " ".join([code_fingerprint([*_PACKAGES, wording]), *library_versions()])


# An upgrade does not change the code that a running program has loaded.
_loaded_version = cache(_version)


def _if_current(entry: Any, path: Path, content: Content) -> Model | None:
    evidence, files, model = entry
    lookups = _repeated((search, path.parent / home, names) for search, home, names, *_ in evidence)
    if _evidence(lookups, path) != evidence or not isinstance(model, Model):
        return None
    contents = _contents(path, content, lookups)
    remember(contents)
    stamps = {file: contents[file].stamp for file in map(path.parent.joinpath, files or [path.name])}
    return replace(model, notes=replace(model.notes, files=stamps))


def _unchanged(model: Model, path: Path, content: Content, lookups: list[Lookup]) -> bool:
    """Whether every file that was read is known, and stood still meanwhile."""
    return (
        all(each.content for each in lookups if each.found)
        and model.notes.files.keys() <= _contents(path, content, lookups).keys()
        and content_of(path) == content
        and _repeated((each.search, each.home, each.names) for each in lookups) == lookups
    )


def _repeated(searches: Iterable[tuple[str, Path, Sequence[str]]]) -> list[Lookup]:
    return traced(lambda: [_SEARCHES[search](home, *names) for search, home, names in searches])[1]


def _evidence(lookups: list[Lookup], path: Path) -> list[list[object]]:
    """Each search and what it found, as seen from the model's folder. Links to one file share a number."""
    numbers = {path.resolve(): 0}
    return [
        [
            each.search,
            _relative(each.home, path),
            each.names,
            each.found and _relative(each.found, path),
            each.found and numbers.setdefault(each.found.resolve(), len(numbers)),
            each.content and each.content.sha256,
        ]
        for each in lookups
    ]


def _relative(place: Path, path: Path) -> str:
    return str(place.relative_to(path.parent) if place.is_relative_to(path.parent) else place)


def _contents(path: Path, content: Content, lookups: list[Lookup]) -> dict[Path, Content]:
    return {each.found: each.content for each in lookups if each.found and each.content} | {path: content}
