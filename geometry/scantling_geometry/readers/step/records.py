"""The records of a STEP file, as far as they are read without the kernel."""

import re
from collections.abc import Iterator
from typing import NamedTuple

STRING = r"'((?:[^']++|'')*+)'"
_RECORD = re.compile(r"#(\d+)\s*=\s*(\w*)((?:[^;']++|'[^']*+')*+);")


class Record(NamedTuple):
    """`kind` is empty for an instance of several entities, whose names are then in `body`."""

    kind: str
    body: str

    @property
    def strings(self) -> list[str]:
        """As written, escapes and all."""
        return [re.sub(r"[\r\n]", "", text) for text in re.findall(STRING, self.body)]

    @property
    def references(self) -> list[str]:
        return re.findall(r"#(\d+)", re.sub(STRING, "", self.body) if "'" in self.body else self.body)


class Records(dict[str, Record]):
    """By their numbers."""

    def __init__(self, text: str) -> None:
        super().__init__((number, Record(kind, body)) for number, kind, body in _RECORD.findall(text))

    def __missing__(self, number: str) -> Record:
        return Record("", "")

    def of_kind(self, *kinds: str) -> Iterator[Record]:
        return (record for record in self.values() if record.kind in kinds)

    def named_by(self, record: Record) -> list[Record]:
        return [self[number] for number in record.references]


def unescaped(string: str) -> str:
    """A STEP string, which may be broken over lines and spells other letters by their codes."""
    text = re.sub(r"[\r\n\0]", "", string).replace("''", "'")

    def letters(found: re.Match[str]) -> str:
        if found[1]:
            return bytes.fromhex(found[1]).decode("utf-16-be", "replace")
        return chr(int(found[2], 16)) if found[2] else "\\"

    return re.sub(r"\\X2\\((?:[0-9A-F]{4})+)\\X0\\|\\X\\([0-9A-F]{2})|\\\\", letters, text)
