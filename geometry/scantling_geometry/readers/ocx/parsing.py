"""The XML of an OCX file as a tree of local names: namespaces differ between versions and within them."""

import codecs
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import NoReturn, TextIO
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from scantling_geometry.readers.limits import damaged
from scantling_solver.errors import InputError

MAX_DEPTH = 100
MAX_ELEMENTS = 8_000_000
_BLOCK = 1 << 16
_IDENTIFIERS = frozenset(("id", "GUIDRef"))


class Tree:
    """Makes names local, and lists the elements as it goes: each pass over a large tree is slow.

    `by_tag` and `identified`, which holds those with an id or a GUIDRef, are in the file's order.
    """

    def __init__(self, root: Element) -> None:
        self.root = root
        self.by_tag: dict[str, list[Element]] = defaultdict(list)
        self.identified: list[Element] = []
        self._tags: dict[str, tuple[str, list[Element]]] = {}
        self._keys: dict[str, str] = {}
        self._plain_keys: set[str] = set()
        self._take([root], 1)

    def _take(self, elements: list[Element], depth: int) -> None:
        if depth > MAX_DEPTH:
            raise InputError(f"elements are nested more than {MAX_DEPTH} deep, which no ship needs")
        tags, are_plain = self._tags, self._plain_keys.issuperset
        for element in elements:
            element.tag, alike = tags.get(element.tag) or self._new_tag(element.tag)
            element.tail = None
            alike.append(element)
            if not are_plain(element.attrib):
                self._take_attributes(element)
            if len(element):
                self._take(element[:], depth + 1)

    def _new_tag(self, name: str) -> tuple[str, list[Element]]:
        local = name.rpartition("}")[2]
        return self._tags.setdefault(name, (local, self.by_tag[local]))

    def _take_attributes(self, element: Element) -> None:
        element.attrib = {self._keys.get(key) or self._new_key(key): value for key, value in element.items()}
        if not _IDENTIFIERS.isdisjoint(element.attrib):
            self.identified.append(element)

    def _new_key(self, name: str) -> str:
        local = self._keys[name] = name.rpartition("}")[2]
        if local == name and local not in _IDENTIFIERS:
            self._plain_keys.add(name)
        return local


def parse(path: Path) -> Tree:
    try:
        # A name in the wrong encoding is no reason to lose a ship.
        with path.open(encoding=_encoding(path), errors="replace") as stream:
            blocks = _without_entities(stream)
            # A file has fewer elements than bytes.
            tree = _tree(_counted(blocks) if path.stat().st_size > MAX_ELEMENTS else blocks)
    except DefusedXmlException as error:
        raise InputError(
            f"{path.name}: it declares XML entities, which can expand without limit and which OCX "
            "never needs. Export it again."
        ) from error
    except InputError as error:
        raise InputError(f"{path.name}: {error}. Export it again.") from error
    except (ParseError, ValueError) as error:
        raise damaged(path, "OCX", f"it is cut short or is not XML ({error})") from error
    if tree.root.tag != "ocxXML":
        raise InputError(f"{path.name}: it is XML, but not OCX. Export the hull structure as OCX (.3docx).")
    return tree


def _encoding(path: Path) -> str:
    """The XML parser itself knows no Korean, Japanese or Chinese code page."""
    with path.open("rb") as stream:
        head = stream.read(200)
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in head[:2]:
        return "utf-16-le" if head[0] else "utf-16-be"
    # .NET declares UTF-16 in files that it writes as UTF-8.
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w.-]+)""", head, re.IGNORECASE)
    # Only names suffer from a code page that is not known here.
    with suppress(LookupError):
        if declared and "<ocxXML".encode(name := declared[1].decode()) == b"<ocxXML":
            return name
    return "utf-8-sig"


def _without_entities(stream: TextIO) -> Iterator[str]:
    """Entities are declared ahead of the root, so only that much needs the slow, defused parser."""
    guard = DefusedXMLParser(target=_RootWatcher())
    blocks = chain([stream.read(_BLOCK).lstrip()], iter(lambda: stream.read(_BLOCK), ""))
    head = []
    with suppress(_RootReached):
        for block in blocks:
            head.append(block)
            guard.feed(block)
        guard.close()
    return chain(head, blocks)


class _RootReached(Exception):
    pass


class _RootWatcher(TreeBuilder):
    def start(self, tag: str, attributes: dict[str, str]) -> NoReturn:
        raise _RootReached


def _counted(blocks: Iterator[str]) -> Iterator[str]:
    count = 0
    for block in blocks:
        count += block.count("<") - block.count("</")
        if count > MAX_ELEMENTS:
            raise InputError(f"it has over {MAX_ELEMENTS:,} elements; one block of the ship would do")
        yield block


def _tree(blocks: Iterator[str]) -> Tree:
    builder = TreeBuilder()
    parser = XMLParser(target=builder)
    try:
        for block in blocks:
            parser.feed(block)
        root = parser.close()
    except ParseError:
        # What there is of a broken file may be nested too deep as well, which is then the cause to name.
        if (unfinished := builder.close()) is not None:
            Tree(unfinished)
        raise
    return Tree(root)
