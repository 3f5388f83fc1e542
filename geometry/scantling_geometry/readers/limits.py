"""A file before it is parsed: its bytes, and limits that lie well above what a whole ship needs."""

from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path, PureWindowsPath
from typing import TypeVar

from scantling_geometry.readers.references import looked_up
from scantling_solver.errors import InputError

MAX_FILE_BYTES = 2_000_000_000
MAX_PARTS = 500_000
MAX_TRIANGLES = 20_000_000
MAX_NESTING = 64
FARTHEST = 1e15  # No coordinate is so large in any unit.

_SMALLER = "Export only the holds or blocks of interest, without outfit."

Node = TypeVar("Node", bound=Hashable)


def check_file(path: Path) -> None:
    """Refuse a file that is missing, unreadable, empty or too large."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give the model file itself.")
    try:
        size = path.stat().st_size
        if path.is_file():
            path.open("rb").close()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path and rights.") from None
    if size == 0:
        raise InputError(f"{path.name}: the file is empty. Export it again.")
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{path.name}: {size / 1e9:.1f} GB is over the limit of {MAX_FILE_BYTES / 1e9:g} GB. {_SMALLER}"
        )


def tail(path: Path) -> bytes:
    """The end of a file, which shows whether it was cut short."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 512))
        return file.read()


def damaged(path: Path, kind: str, cause: str = "it is damaged or cut short") -> InputError:
    return InputError(f"{path.name}: cannot be read as {kind}: {cause}. Export or copy it again.")


def check_part_count(source: str, count: int) -> None:
    if count > MAX_PARTS:
        raise InputError(f"{source}: it has more than the limit of {MAX_PARTS:,} parts. {_SMALLER}")


def check_triangle_count(source: str, count: int) -> None:
    if count > MAX_TRIANGLES:
        raise InputError(f"{source}: it has more than the limit of {MAX_TRIANGLES:,} triangles. {_SMALLER}")


def check_tree(source: str, children: Mapping[Node, Sequence[Node]]) -> None:
    """Refuse assemblies or blocks that nest too deeply or unfold into too many parts, without unfolding."""
    too_deep = InputError(
        f"{source}: its assemblies or blocks contain themselves, or nest deeper than the limit of "
        f"{MAX_NESTING} levels. Flatten them and export again."
    )
    known: dict[Node, tuple[int, int]] = {}

    def leaves_and_height(node: Node, depth: int) -> tuple[int, int]:
        if not children.get(node):
            return 1, 0
        if depth >= MAX_NESTING:
            raise too_deep
        if node not in known:
            below = [leaves_and_height(child, depth + 1) for child in children[node]]
            known[node] = sum(leaves for leaves, _ in below), 1 + max(height for _, height in below)
        return known[node]

    for node in children:
        leaves, height = leaves_and_height(node, 0)
        if height > MAX_NESTING:
            raise too_deep
        check_part_count(source, leaves)


def located(home: Path, name: PureWindowsPath, folders: Sequence[PureWindowsPath] = ()) -> Path | None:
    """A file that a model refers to. Its path may be that of another computer, in another letter case."""
    return looked_up("located", home, (name, *folders), _search(home, name, folders))


def beside(home: Path, *names: str) -> Path | None:
    """The first of these files that is there, by its exact name."""
    return looked_up("beside", home, names, next(filter(Path.is_file, map(home.joinpath, names)), None))


def _search(home: Path, name: PureWindowsPath, folders: Sequence[PureWindowsPath]) -> Path | None:
    for whole in (name, *(folder / name for folder in folders)):
        for start in range(bool(whole.anchor), len(whole.parts)):
            place: Path | None = home
            for step in whole.parts[start:]:
                place = place and _entry(place, step)
            if place and place.is_file():
                return place
    local = Path(name.as_posix())
    return local if local.is_absolute() and not name.drive.startswith("\\") and local.is_file() else None


def _entry(folder: Path, name: str) -> Path | None:
    try:
        if (folder / name).exists():
            return folder / name
        return next((each for each in folder.iterdir() if each.name.casefold() == name.casefold()), None)
    except OSError:
        return None
