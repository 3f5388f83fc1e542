import errno
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from scantling_geometry.readers.cache.store import Store

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs owners and modes")
DATA = bytes(1000)


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "home/models", ".model", 3500)


def test_the_entry_used_longest_ago_goes_and_no_other_file(store):
    for age, key in enumerate("abc"):
        store.write(DATA, key)
        os.utime(store._path((key,)), (age, age))
    own, abandoned, in_use = (store.folder / n for n in ("my.model", f".{0:016}.stage", f".{1:016}.stage"))
    for path in (own, abandoned, in_use):
        path.write_bytes(bytes(9000))
    os.utime(own, (0, 0))
    os.utime(abandoned, (0, 0))
    assert store.read("a") == DATA
    store.write(DATA, "d")
    assert [key for key in "abcd" if store.read(key)] == ["a", "c", "d"]
    assert (own.exists(), abandoned.exists(), in_use.exists()) == (True, False, True)


def test_an_entry_over_the_limit_is_not_kept_and_displaces_none(store):
    store.write(bytes(3500), "large")
    store.write(DATA, "a")
    store.write(bytes(3500), "large")
    assert (store.read("a"), store.read("large")) == (DATA, None)


@pytest.mark.parametrize(
    "damage",
    [
        lambda b: b[:500],
        lambda b: b"",
        lambda b: b + b"\0",
        lambda b: b[:-1] + b"\1",
        lambda b: bytes(len(b)),
    ],
)
def test_a_damaged_entry_is_a_miss(store, damage):
    store.write(DATA, "a")
    (path,) = store.folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert store.read("a") is None


def test_an_entry_under_the_name_of_another_is_a_miss(store):
    store.write(DATA, "a")
    store._path(("a",)).rename(store._path(("b",)))
    assert store.read("b") is None


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
def test_a_write_that_fails_leaves_the_old_entry_and_nothing_else(store, monkeypatch, fault):
    def fail(*_):
        raise fault

    store.write(b"old", "a")
    monkeypatch.setattr(Path, "replace", fail)
    with pytest.raises(type(fault)):
        store.write(b"new", "a")
    assert (store.read("a"), len(list(store.folder.iterdir()))) == (b"old", 1)


def test_those_who_write_and_trim_at_once_read_only_whole_entries(store):
    def use(number):
        key = number % 5
        store.write(bytes([key]) * 1000, str(key))
        return store.read(str(key)) in (None, bytes([key]) * 1000)

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(use, range(200)))
    assert not list(store.folder.glob(".*"))


@posix
def test_entries_are_private_and_another_user_s_are_not_trusted(store, monkeypatch):
    store.write(DATA, "a")
    (path,) = store.folder.iterdir()
    assert (store.folder.stat().st_mode & 0o077, path.stat().st_mode & 0o077) == (0, 0)
    path.chmod(0o666)
    assert store.read("a") is None
    path.chmod(0o600)
    monkeypatch.setattr(os, "geteuid", lambda: path.stat().st_uid + 1)
    assert store.read("a") is None
