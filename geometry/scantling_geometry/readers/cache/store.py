"""A folder of entries that are whole or absent, and private to their owner."""

import hashlib
import os
import re
import stat
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

# Nothing else in the folder is ever deleted.
_ENTRY = re.compile(r"[0-9a-f]{64}\.\w+")
_STAGE = re.compile(r"\.[0-9a-f]{16}\.stage")
# A stage as old as this was left by a run that was killed.
_ABANDONED_S = 3600
_SEAL_BYTES = 65
_OTHERS_WRITE = stat.S_IWGRP | stat.S_IWOTH


@dataclass(frozen=True)
class Store:
    """An entry's first line is a digest of its name and of the rest, so damage or a wrong name is a miss.

    Beyond `limit_bytes`, the entries that were used longest ago are deleted.
    """

    folder: Path
    suffix: str
    limit_bytes: int

    def read(self, *key: str) -> bytearray | None:
        path = self._path(key)
        try:
            if not path.is_file():
                return None
            with path.open("rb") as file:
                status = os.fstat(file.fileno())
                if not _is_ours(status) or not _SEAL_BYTES <= status.st_size <= self.limit_bytes:
                    return None
                seal, data = file.read(_SEAL_BYTES), bytearray(status.st_size - _SEAL_BYTES)
                file.readinto(data)
        except (OSError, MemoryError):
            return None
        if seal != _seal(path, data):
            return None
        with suppress(OSError):
            os.utime(path)
        return data

    def write(self, data: bytes, *key: str) -> None:
        """Whole or not at all, even if another run writes it too. Raises `OSError`."""
        path, size = self._path(key), _SEAL_BYTES + len(data)
        if size > self.limit_bytes:
            return
        self.folder.mkdir(0o700, parents=True, exist_ok=True)
        self._trim(self.limit_bytes - size, path)
        stage = path.with_name(f".{os.urandom(8).hex()}.stage")
        try:
            with open(stage, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                file.write(_seal(path, data))
                file.write(data)
            stage.replace(path)
        finally:
            stage.unlink(missing_ok=True)

    def _path(self, key: tuple[str, ...]) -> Path:
        text = "\0".join(key).encode(errors="backslashreplace")
        return self.folder / f"{hashlib.sha256(text).hexdigest()}{self.suffix}"

    def _trim(self, room: int, replaced: Path) -> None:
        entries = []
        for path in self.folder.iterdir():
            with suppress(OSError):  # Another run may be trimming too.
                status = path.lstat()
                if _ENTRY.fullmatch(path.name) and path != replaced:
                    entries.append((status.st_mtime_ns, status.st_size, path))
                elif _STAGE.fullmatch(path.name) and time.time() - status.st_mtime > _ABANDONED_S:
                    path.unlink()
        for _, size, path in sorted(entries, reverse=True):
            if (room := room - size) < 0:
                with suppress(OSError):
                    path.unlink()


def _seal(path: Path, data: bytes | bytearray) -> bytes:
    digest = hashlib.sha256(f"{path.name}\0".encode())
    digest.update(data)
    return f"{digest.hexdigest()}\n".encode()


def _is_ours(status: os.stat_result) -> bool:
    """Whoever can write an entry can seal it, and so change a result."""
    return sys.platform == "win32" or (status.st_uid == os.geteuid() and not status.st_mode & _OTHERS_WRITE)
