"""A STEP file and its part files, checked and copied into one folder for the kernel to read."""

import re
from collections import defaultdict
from pathlib import Path, PureWindowsPath

from scantling_geometry.names import some_of
from scantling_geometry.readers.limits import (
    MAX_NESTING,
    check_file,
    check_part_count,
    check_tree,
    damaged,
    located,
)
from scantling_geometry.readers.spelling import decoded, text_of
from scantling_geometry.readers.step.materials import material_layers
from scantling_geometry.readers.step.records import STRING, Records, unescaped
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say

_TEXT = r"\s*(?:'(?:[^']|'')*'|\$)\s*,"
_USAGE = re.compile(r"NEXT_ASSEMBLY_USAGE_OCCURRENCE\s*\(" + 3 * _TEXT + r"\s*#(\d+)\s*,\s*#(\d+)")
_REFERENCE = re.compile(rf"((?:DOCUMENT_FILE|APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT)\s*\(\s*){STRING}")
_FOLDER = re.compile(rf"(EXTERNAL_SOURCE\s*\(\s*IDENTIFIER\s*\(\s*){STRING}")
_STEP = (".stp", ".step", ".p21")
_NATIVE = re.compile(
    r"(?i)\.(catpart|catproduct|cgr|model|jt|prt|asm|sld\w+|ipt|iam|x_[tb]|ige?s|stl|stpz|stpx)"
)


class StagedStep:
    """`copies` are by the files' own paths, and `top` is the assembly's. `hides` if any hides a thing."""

    def __init__(self, path: Path, folder: Path) -> None:
        self.folder, self.notes, self.hides = folder, Notes(), False
        self.copies: dict[Path, Path] = {}
        self.top = self._copy(path, ())

    def _copy(self, path: Path, within: tuple[Path, ...]) -> Path:
        if (own := path.resolve()) in within or len(within) > MAX_NESTING:
            raise damaged(path, "STEP", "its part files contain themselves")
        if own in self.copies:
            return self.copies[own]
        copy = self.copies[own] = self.folder / f"{len(self.copies)}.stp"
        text, notes = screened_text(path)
        self.notes, self.hides = self.notes + notes, self.hides or "INVISIBILITY" in text
        if states_properties(text):
            added, notes = material_layers(Records(text))
            before, mark, after = text.rpartition("ENDSEC")
            text, self.notes = before + added + mark + after, self.notes + notes
        if "DOCUMENT_FILE" in text:
            text = self._with_parts(path, text, (*within, own))
        copy.write_bytes(text.encode())
        return copy

    def _with_parts(self, path: Path, text: str, within: tuple[Path, ...]) -> str:
        """The text, naming the copies of its part files."""
        written = dict.fromkeys(name for _, name in _REFERENCE.findall(text))
        names = {name: PureWindowsPath(decoded(unescaped(name))) for name in written}
        folders = {PureWindowsPath(unescaped(name)) for _, name in _FOLDER.findall(text)} - {*names.values()}
        if native := [name.name for name in names.values() if _NATIVE.fullmatch(name.suffix)]:
            self.notes = self.notes.warn("read.native_parts", source=path.name, names=native)
        files = {
            key: located(path.parent, name, sorted(folders))
            for key, name in names.items()
            if name.suffix.lower() in _STEP
        }
        found = {names[key].name: file for key, file in files.items() if file}
        if missing := [names[key].name for key in files if names[key].name not in found]:
            raise InputError(say("read.parts_missing", source=path.name, names=some_of(missing)))
        parts = {key: file or found[names[key].name] for key, file in files.items()}
        copies = {
            key: self._copy(file, within) for key, file in parts.items() if file.resolve() != within[-1]
        }
        text = _REFERENCE.sub(lambda at: f"{at[1]}'{copies[at[2]].name}'" if at[2] in copies else at[0], text)
        return _FOLDER.sub(r"\1''", text)


def screened_text(path: Path) -> tuple[str, Notes]:
    check_file(path)
    text, notes = text_of(path.read_bytes())
    _screen(path, text)
    notes = notes.having_read(path)
    return text, notes.assume(
        "read.supplemental"
    ) if "CONSTRUCTIVE_GEOMETRY_REPRESENTATION" in text else notes


def states_properties(text: str) -> bool:
    return "PROPERTY_DEFINITION_REPRESENTATION" in text or "MATERIAL_" in text


def _screen(path: Path, text: str) -> None:
    """Refuse from the text alone what the kernel would read in part, or take hours over."""
    if "ISO-10303-21" not in text[:4096]:
        raise damaged(path, "STEP", "it does not begin as a STEP file does")
    if text.rfind("END-ISO-10303-21") < 0:
        raise damaged(path, "STEP", "it is cut short")
    check_part_count(path.name, text.count("MANIFOLD_SOLID_BREP"))
    children = defaultdict(list)
    for parent, child in _USAGE.findall(text):
        children[parent].append(child)
    check_tree(path.name, children)
