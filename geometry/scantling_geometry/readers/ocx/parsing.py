"""The XML of an OCX file as a tree of local names: namespaces differ between versions and within them."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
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


def parse(path: Path) -> Element:
    try:
        # A name in the wrong encoding is no reason to lose a ship.
        with path.open(encoding=_encoding(path), errors="replace") as stream:
            root = _tree(_without_entities(stream))
    except DefusedXmlException as error:
        raise InputError(
            f"{path.name}: it declares XML entities, which can expand without limit and which OCX "
            "never needs. Export it again."
        ) from error
    except InputError as error:
        raise InputError(f"{path.name}: {error}. Export it again.") from error
    except (ParseError, ValueError) as error:
        raise damaged(path, "OCX", f"it is cut short or is not XML ({error})") from error
    if root.tag != "ocxXML":
        raise InputError(f"{path.name}: it is XML, but not OCX. Export the hull structure as OCX (.3docx).")
    return root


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


def _tree(blocks: Iterator[str]) -> Element:
    builder, count = TreeBuilder(), 0
    parser = XMLParser(target=builder)
    try:
        for block in blocks:
            count += block.count("<") - block.count("</")
            if count > MAX_ELEMENTS:
                raise InputError(f"it has over {MAX_ELEMENTS:,} elements; one block of the ship would do")
            parser.feed(block)
        parser.close()
    finally:
        # What there is of a broken file may be nested too deep as well, which is then the cause to name.
        root = builder.close()
        _make_local(root)
    return root


def _make_local(root: Element | None) -> None:
    local = cache(lambda name: name.rpartition("}")[2])
    level = [] if root is None else [root]
    for _ in range(MAX_DEPTH):
        below: list[Element] = []
        for element in level:
            element.tag, element.tail = local(element.tag), None
            if "}" in "".join(element.keys()):
                element.attrib = {local(key): value for key, value in element.items()}
            if len(element):
                below += element[:]
        level = below
    if level:
        raise InputError(f"elements are nested more than {MAX_DEPTH} deep, which no ship needs")
