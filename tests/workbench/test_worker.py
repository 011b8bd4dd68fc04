import ctypes
import threading
import time

import pytest

from lifecells.workbench import worker


def test_a_stop_that_is_lost_in_a_callback_from_c_is_made_again(monkeypatch):
    monkeypatch.setattr(worker, "PATIENCE", 0.05)
    started = threading.Event()

    def wait():
        started.set()
        for _ in range(3000):
            time.sleep(0.01)

    def job():
        ctypes.CFUNCTYPE(None)(wait)()
        wait()

    running = worker.Worker()
    future = running.submit(job)
    started.wait()
    running.stop()
    with pytest.raises(worker.Forced):
        future.result()
