import threading

import pytest

from lifecells.inputs.changes import parse_setting
from lifecells.loading.project import Project
from lifecells.opening import open_model
from lifecells.workbench.open_models import OpenModels
from lifecells.workbench.server import Server
from lifecells.workbench.session import Session


@pytest.fixture
def open_session(toy):
    def opened(*settings, files=(), read_only=False):
        changes = [parse_setting(each) for each in settings]
        project = Project(toy, read_only)
        return Session(project, lambda project: open_model("toy", project, files, changes))

    return opened


@pytest.fixture
def session(open_session):
    return open_session()


@pytest.fixture
def open_models(toy):
    return OpenModels(Project(toy), "toy", lambda project: open_model("toy", project))


@pytest.fixture
def serving():
    """Starts servers in this process, on a free port of the loopback address."""
    started = []

    def start(open_models):
        server = Server(open_models, 0)
        thread = threading.Thread(target=server.run, daemon=True)
        thread.start()
        started.append((server, thread))
        return server

    yield start
    for server, thread in started:
        server.uvicorn.should_exit = True
        thread.join(60)
