import os
from pathlib import Path

import pytest

import scantling  # noqa: F401  It words the notes of the other two packages.


@pytest.fixture(scope="session")
def corpus():
    """The folder of CAD cases and outside files, which are not part of the project."""
    folder = os.environ.get("SCANTLING_CORPUS")
    if not folder:
        pytest.skip("SCANTLING_CORPUS is not set")
    return Path(folder).resolve()


@pytest.fixture(scope="session", autouse=True)
def _no_cache(tmp_path_factory):
    """No test touches the user's cache, or passes by what another left. Child processes inherit this."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SCANTLING_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("SCANTLING_CACHE_MB", "0")
        yield


@pytest.fixture
def cache_home(tmp_path_factory, monkeypatch):
    """Turns the cache on, in an empty folder."""
    monkeypatch.setenv("SCANTLING_CACHE", str(home := tmp_path_factory.mktemp("cache")))
    monkeypatch.delenv("SCANTLING_CACHE_MB")
    return home
