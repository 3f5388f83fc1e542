"""Every record of a STEP file, in arrays.

A record's form is its text without blanks or values: that of `#7 = VECTOR('up', #8, 1.)` is `VECTOR(',#,~)`.
A million records have a few hundred forms, so a pattern is matched once a form and not once a record.
"""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import spread

NAME = "['$]"
LINKS = r"\(#(?:,#)*\)"
_CHUNK = 1 << 20  # Bytes. Its arrays stay in the processor's cache.
_SPARSEST = 16  # Numbers for each record, beyond which they are searched for and not indexed.
_BLANKS = b" \t\r\n"
_QUOTE, _HASH, _BLANK, _END, _REAL = b"'# ;~"
_IN_WORD = bytes(byte not in b"(),;=#'" + _BLANKS for byte in range(256))
_IN_NUMBER = np.isin(np.arange(256), list(b"0123456789+-"))
_DATA = re.compile(rb"ENDSEC\s*;\s*DATA\s*;")
_TAIL = re.compile(rb"ENDSEC\s*;\s*END-ISO-10303-21\s*;\s*")
_VALUE = r"(?:[#'~$*]|\.\w+\.|\w*@)"
_LIST = re.compile(rf"\((?:{_VALUE}(?:,{_VALUE})*)?\)")
_WHOLE = re.compile(r"#=(?:\w+@|\((?:\w+@)+\)|@)")
_ENTITY = re.compile(r"(?:^|(?<=[()]))[A-Z]\w*(?=\()")


class NotPlain(Exception):
    """The file has something that is left to the kernel, which reads it or says what is wrong."""


class _Chunk(NamedTuple):
    forms: Indices
    ends: Indices
    numbers: Indices
    reals: Array
    strings: Indices


class Table:
    """Records go by their row, in the file's order. Values read from a record of the wrong form are
    meaningless but within range, so that callers can work on whole arrays and mask afterwards.
    """

    def __init__(self, content: bytes) -> None:
        self.content = content = _without_comments(content)
        start, stop = _DATA.search(content), content.rfind(b"ENDSEC")
        if not start or not _TAIL.fullmatch(content, stop) or stop < start.end():
            raise NotPlain("its sections")
        self.header = content[: start.end()]
        known: dict[bytes, int] = defaultdict(count().__next__)
        chunks = [_scanned(content, *span, known) for span in _chunks(content, start.end(), stop)]
        if not known:
            raise NotPlain("no records")
        self._form, ends, numbers, reals, self._strings = map(np.concatenate, zip(*chunks, strict=True))
        self._reals, self._starts = np.append(reals, 0.0), np.append(start.end(), ends)
        self._forms = [_checked(form.decode("latin-1")) for form in known]
        self._first_link, self._first_real, self._first_string = map(self._firsts, "#~'")
        self._first_link += np.arange(len(self._first_link))  # Each record begins with its own number.
        if (self._first_link[-1], self._first_real[-1]) != (len(numbers), len(reals)):
            raise NotPlain("a stray character")
        self.numbers = numbers[self._first_link[:-1]]
        self._links = _rows_of(self.numbers, numbers)
        self._matches: dict[str, Mask] = {}
        self.kinds = {kind for form in self._forms for kind in _ENTITY.findall(form)}

    def _firsts(self, mark: str) -> Indices:
        return np.append(0, np.array([form.count(mark) for form in self._forms])[self._form].cumsum())

    def _matching(self, pattern: str) -> Mask:
        if pattern not in self._matches:
            self._matches[pattern] = np.array([bool(re.fullmatch(pattern, form)) for form in self._forms])
        return self._matches[pattern]

    def are(self, rows: Indices, pattern: str) -> Mask:
        return np.asarray(self._matching(pattern)[self._form[rows]])

    def rows(self, pattern: str) -> Indices:
        wanted = self._matching(pattern)
        return np.flatnonzero(wanted[self._form]) if wanted.any() else np.empty(0, np.int64)

    def all_of(self, kind: str, values: str) -> Indices:
        """The rows of a kind, every one of which must have these values."""
        return self.required(self.rows(rf"(?:{kind})\(.*"), rf"(?:{kind})\({values}\)")

    def required(self, rows: Indices, pattern: str) -> Indices:
        if not (fits := self.are(rows, pattern)).all():
            raise NotPlain(self.form(int(rows[~fits][0])))
        return rows

    def form(self, row: int) -> str:
        return self._forms[int(self._form[row])]

    def form_numbers(self, rows: Indices) -> Indices:
        return self._form[rows]

    def link(self, rows: Indices, place: int = 0) -> Indices:
        """The record that each refers to at this place, which counts from the end if it is negative."""
        firsts = self._first_link[rows + 1] if place < 0 else self._first_link[rows] + 1
        return self._links.take(firsts + place, mode="clip")

    def links(self, rows: Indices, but_last: int = 0) -> tuple[Indices, Indices]:
        """All the records that they refer to, and for each the position in `rows` of the one that does."""
        firsts = self._first_link[rows] + 1
        owners, steps = spread(np.maximum(self._first_link[rows + 1] - firsts - but_last, 0))
        return self._links[firsts[owners] + steps], owners

    def reals(self, rows: Indices, width: int) -> Array:
        return self._reals.take(self._first_real[rows, None] + np.arange(width), mode="clip")

    def all_reals(self, rows: Indices) -> tuple[Array, Indices]:
        owners, steps = spread(self._first_real[rows + 1] - self._first_real[rows])
        return self._reals[self._first_real[rows][owners] + steps], owners

    def strings(self, rows: Indices, place: int = 0) -> list[bytes]:
        """As written, of records that begin with more than `place` names. A name that is `$` is empty."""
        before = [re.findall(NAME, form)[: place + 1] for form in self._forms]
        steps = np.array([marks.count("'") - 1 if marks[place:] == ["'"] else -1 for marks in before])
        steps = steps[self._form[rows]]
        spans = np.zeros((len(rows), 2), np.int64)
        spans[steps >= 0] = self._strings[(self._first_string[rows] + steps)[steps >= 0]]
        return [self.content[start:stop] for start, stop in spans.tolist()]

    def needed_by(self, rows: Indices) -> tuple[Indices, Indices]:
        """Each of these records with all that it needs, in the file's order, and its position in `rows`."""
        found = new = (np.arange(len(rows)) << 32) + rows
        while len(new):
            links, owners = self.links(new & 0xFFFFFFFF)
            new = np.unique((new[owners] >> 32 << 32) + links)
            new = new[found.take(np.searchsorted(found, new), mode="clip") != new]
            found = np.sort(np.concatenate([found, new]), kind="stable")
        return found & 0xFFFFFFFF, found >> 32

    def text(self, rows: Indices) -> bytes:
        spans = zip(self._starts[rows].tolist(), self._starts[rows + 1].tolist(), strict=True)
        return b"".join(self.content[start:stop] for start, stop in spans)


def _without_comments(content: bytes) -> bytes:
    pieces, kept, outside, at = [], 0, 0, 0
    while (at := content.find(b"/*", at)) >= 0:
        if content.count(b"'", outside, at) % 2:
            end = content.find(b"'", at) + 1
        else:
            pieces.append(content[kept:at])
            end = kept = content.find(b"*/", at + 2) + 2
        if end <= at:
            raise NotPlain("an endless comment or string")
        outside = at = end
    return b" ".join([*pieces, content[kept:]])


def _chunks(content: bytes, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """Spans that end with a record."""
    while start < stop:
        end, quotes = start, 0
        while end < stop and (end == start or quotes % 2):
            counted, end = end, content.find(b";", max(end, start + _CHUNK), stop) + 1 or stop
            quotes += content.count(b"'", counted, end)
        if quotes % 2:
            raise NotPlain("an endless string")
        yield start, end
        start = end


def _scanned(content: bytes, start: int, stop: int, known: dict[bytes, int]) -> _Chunk:
    data = np.frombuffer(b" " + content[start:stop] + b" ", np.uint8).copy()
    quotes = np.flatnonzero(data == _QUOTE).reshape(-1, 2)
    doubled = np.flatnonzero(quotes[1:, 0] == quotes[:-1, 1] + 1)  # A quote within a string.
    opens, closes = np.delete(quotes[:, 0], doubled + 1), np.delete(quotes[:, 1], doubled)
    owners, steps = spread(closes - opens)
    data[opens[owners] + 1 + steps] = _BLANK

    in_word = np.frombuffer(data.tobytes().translate(_IN_WORD), bool)
    words = (np.flatnonzero(in_word[1:] != in_word[:-1]) + 1).reshape(-1, 2)
    words = words[_IN_NUMBER[data[words[:, 0]]]]
    linked = data[words[:, 0] - 1] == _HASH
    numbers = _whole_numbers(data, *words[linked].T)
    reals = _reals(data, words[~linked])
    data[_within(words, len(data))] = _BLANK
    data[words[~linked, 0]] = _REAL

    *forms, rest = data.tobytes().translate(None, _BLANKS).split(b";")
    if rest:
        raise NotPlain("a record with no end")
    return _Chunk(
        np.fromiter(map(known.__getitem__, forms), np.int64, len(forms)),
        np.flatnonzero(data == _END) + start,
        numbers,
        reals,
        np.column_stack([opens, closes - 1]) + start,
    )


def _within(spans: Indices, size: int) -> Mask:
    lengths = np.diff(spans.ravel(), prepend=0, append=size)
    return np.repeat(np.arange(len(lengths)) & 1 == 1, lengths)


def _whole_numbers(data: np.ndarray, starts: Indices, stops: Indices) -> Indices:
    numbers, lengths = np.zeros(len(starts), np.int64), stops - starts
    if (longest := int(lengths.max(initial=0))) > len(str(2**31)):
        raise NotPlain("a record's number")
    for place in range(longest, 0, -1):
        digits = (data.take(stops - place, mode="clip") - ord("0")) * (lengths >= place)
        if digits.max() > ord("9") - ord("0"):
            raise NotPlain("a record's number")
        numbers = 10 * numbers + digits
    return numbers


def _reals(data: np.ndarray, spans: Indices) -> Array:
    # Each takes along the mark that follows it, which then parts it from the next.
    owners, steps = spread(spans[:, 1] - spans[:, 0] + 1)
    text = data[spans[:, 0][owners] + steps].tobytes().translate(bytes.maketrans(b",)", b"  "))
    try:
        with warnings.catch_warnings(action="error"):  # Before numpy 2.3, a bad number is only a warning.
            reals = np.fromstring(text, sep=" ")
    except (ValueError, DeprecationWarning):
        raise NotPlain("a number") from None
    if len(reals) != len(spans) or not np.isfinite(reals).all():
        raise NotPlain("a number")
    return reals


def _checked(form: str) -> str:
    """Without its `#=`. Lists are reduced to `@` from the innermost out, until one entity is left."""
    reduced, found = form, 1
    while found and not _WHOLE.fullmatch(reduced):
        reduced, found = _LIST.subn("@", reduced)
    if not found or "@" in form:
        raise NotPlain(form)
    return form[2:]


def _rows_of(own: Indices, numbers: Indices) -> Indices:
    if (highest := int(numbers.max())) < _SPARSEST * len(own):
        index = np.zeros(highest + 1, np.int64)
        index[own] = np.arange(len(own))
        rows, own_rows = index[numbers], index[own]
    else:
        order = np.argsort(own)
        rows, own_rows = (order.take(np.searchsorted(own[order], n), mode="clip") for n in (numbers, own))
    if (own[rows] != numbers).any() or (own_rows != np.arange(len(own))).any():
        raise NotPlain("a record that is missing, or there twice")
    return rows
