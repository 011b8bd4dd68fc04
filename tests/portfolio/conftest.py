import pytest

from portfolio_support import BOOK
from support import write_files


@pytest.fixture
def book(tmp_path, monkeypatch):
    monkeypatch.chdir(write_files(tmp_path, BOOK))
    return tmp_path
