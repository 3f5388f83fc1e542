"""The example models and job files, which a wheel carries for those who have no clone."""

from pathlib import Path

from scantling_solver.errors import InputError

_PACKAGE = Path(__file__).parents[1]
# A wheel has them in the package, and a clone at its top.
_PLACES = (_PACKAGE / "_examples", _PACKAGE.parents[1] / "examples")


def write_examples(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy each example that `folder` lacks. Returns those, and the ones that it has with other content."""
    source = next((place for place in _PLACES if place.is_dir()), None)
    if source is None:
        raise InputError("this installation of Scantling has no examples. Install it again.")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, so the examples cannot go into it. Choose another folder.")
    written, changed = [], []
    for path in sorted(source.rglob("*")):
        if path.is_dir() or "__pycache__" in path.parts:
            continue
        target, content = folder / path.relative_to(source), path.read_bytes()
        if not target.exists():
            _write_new(target, content)
            written.append(target)
        elif not target.is_file() or target.read_bytes() != content:
            changed.append(target)
    return written, changed


def _write_new(target: Path, content: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    file = target.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        target.unlink()
        raise
