"""The one thread that uses the models, so that the server can answer while they calculate."""

import ctypes
import queue
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.loading.formula_thread import start_deep_thread

PATIENCE = 2.0  # Seconds that a job has to stop by itself.

Tick = Callable[[int, int, str], None]  # Progress: so many done, of so many, and what is next.


class Stopped(BaseException):
    """The user stopped the job. Not an Exception, so that no formula can catch it."""


class Forced(Stopped):
    """The job was stopped wherever it stood, which may have left its model half changed."""


class Yielded(BaseException):
    """A job that only shows things gave way to a newer one, and can be asked for again."""


class Worker:
    def __init__(self) -> None:
        self._jobs: queue.SimpleQueue[tuple[Callable[[], Any], bool, Future[Any]]]
        self._jobs = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._running: Future[Any] | None = None
        self._newest: Future[Any] | None = None
        self._stopping = self._yields = False
        self.progress = (0, 0, "")
        self._thread = start_deep_thread("worker", self._work)  # An export follows whole chains.

    def submit(
        self, job: Callable[[], Any], yields: bool = False, is_new: bool = True
    ) -> "Future[Any]":
        """Nothing gives way to a job that is asked for again, or two would do so for ever."""
        future: Future[Any] = Future()
        if is_new:
            self._newest = future
        self._jobs.put((job, yields, future))
        return future

    def tick(self, done: int, total: int, doing: str) -> None:
        """Called by a job between its steps, which is where it can safely end."""
        self.progress = (done, total, doing)
        if self._stopping:
            raise Stopped
        if self._yields and self._newest and not (self._newest.running() or self._newest.done()):
            raise Yielded

    def stop(self) -> None:
        with self._lock:
            if self._running and not self._stopping:
                self._stopping = True
                self._force_after(PATIENCE, self._running)

    def _force_after(self, seconds: float, job: "Future[Any]") -> None:
        timer = threading.Timer(seconds, self._force, [job])
        timer.daemon = True
        timer.start()

    def _force(self, job: "Future[Any]") -> None:
        """A job that is waiting for modelx passes this on, by halting the calculation."""
        with self._lock:
            if self._running is job:
                self._running = None
                self._watch_for_loss(job)
                thread = ctypes.c_ulong(self._thread.ident or 0)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Forced))

    def _watch_for_loss(self, job: "Future[Any]") -> None:
        """Python drops an exception in a callback from C, and the compiler makes many."""
        usual = sys.unraisablehook

        def force_again(lost: Any) -> None:
            if lost.exc_type is Forced:
                sys.unraisablehook, self._running = usual, job
                self._force_after(PATIENCE / 10, job)
            else:
                usual(lost)

        sys.unraisablehook = force_again
        job.add_done_callback(lambda _: setattr(sys, "unraisablehook", usual))

    def _work(self) -> None:
        while True:
            try:
                self._run(*self._jobs.get())
            except Forced:
                continue  # It arrived just as its job ended.

    def _run(self, job: Callable[[], Any], yields: bool, future: "Future[Any]") -> None:
        if not future.set_running_or_notify_cancel():
            return
        try:
            with self._lock:
                self._running, self._stopping, self._yields = future, False, yields
            try:
                result = job()
            finally:
                with self._lock:
                    self._running, self.progress = None, (0, 0, "")
        except (SystemExit, KeyboardInterrupt):  # From a formula; it must not end the server.
            future.set_exception(LifecellsError("A formula tried to end the program."))
        except BaseException as error:
            future.set_exception(error)
        else:
            future.set_result(result)
