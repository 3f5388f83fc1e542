"""Compiled templates, kept in __pycache__ beside their sources if that can be written.

They are code, so they go only where our own code is, and never into the user's cache.
"""

import hashlib
import marshal
import sys
from contextlib import suppress
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket, BytecodeCache


class CompiledTemplates(BytecodeCache):
    """`options` are those of the environment, which shape the code."""

    def __init__(self, templates: Path, options: object) -> None:
        self._folder = templates / "__pycache__"
        self._makers = f"{jinja2.__version__} {sys.version} {options}".encode()

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        return f"{name}.{sys.implementation.cache_tag}.jinja"

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            seal, _, code = (self._folder / bucket.key).read_bytes().partition(b"\n")
            if seal == self._seal(bucket, code):
                bucket.code = marshal.loads(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        code = marshal.dumps(bucket.code)
        with suppress(OSError):
            self._folder.mkdir(exist_ok=True)
            (self._folder / bucket.key).write_bytes(self._seal(bucket, code) + b"\n" + code)

    def _seal(self, bucket: Bucket, code: bytes) -> bytes:
        """It fits no file that is stale, damaged or half written."""
        return hashlib.sha256(self._makers + bucket.checksum.encode() + code).hexdigest().encode()
