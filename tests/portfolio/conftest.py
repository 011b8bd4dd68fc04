import pytest


@pytest.fixture(scope="session", autouse=True)
def compiled_cache(tmp_path_factory):
    """Never the user's own cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LIFECELLS_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
