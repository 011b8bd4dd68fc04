import gc

import pytest
from hypothesis import settings

from lifecells.starters.projects import copy_library
from support import TOY, write_files

# The models hold millions of objects, and the collector would pass over them again and again.
gc.set_threshold(50_000, 20, 20)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest file starts first, so that the workers finish together."""
    items.sort(key=lambda item: item.path.name != "test_shipped_models.py")


def pytest_sessionfinish():
    gc.freeze()  # Else collecting at exit outlasts the time that a worker is given to stop.


@pytest.fixture
def toy(tmp_path):
    """A project with one small model, `toy`, in a folder whose name has a space and an accent."""
    return write_files(tmp_path / "mon modèle", TOY)


@pytest.fixture
def library_copy(tmp_path):
    """The library as `lifecells new` copies it, free to be edited."""
    return copy_library(tmp_path / "project").root


@pytest.fixture(scope="session", autouse=True)
def compiled_cache(tmp_path_factory):
    """Never the user's own cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LIFECELLS_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
