"""The thread on which modelx is called, and the halting of a calculation on it.

The caller's own stack may be too small for a chain of cells. And Ctrl-C must reach only a caller
that waits: in modelx's bookkeeping it would break the one call stack that all models share.
"""

import contextvars
import ctypes
import queue
import sys
import threading
from collections.abc import Callable
from functools import partial
from types import FrameType
from typing import Any

import modelx

# Room for the million frames that modelx allows Python, so that a runaway function ends in an
# error. Windows gives no thread so much, and sets aside all that is asked for.
STACK_BYTES = (128 if sys.platform == "win32" else 512) * 1024 * 1024
PATIENCE = 0.2  # Seconds that a halted formula has to end, or to call another.


class Halted(BaseException):
    """Not an Exception, so that no formula takes it for a fault of its own and carries on."""


class Job:
    def __init__(self, calculation: Callable[[], Any]) -> None:
        self._calculation = calculation
        self._context = contextvars.copy_context()
        self._value: Any = None
        self._error: BaseException | None = None
        self._has_ended = False
        # Plain locks, since an exception from outside can leave an Event or a Future locked.
        self._claim, self._ending = threading.Lock(), threading.Lock()
        self._ending.acquire()

    def start(self) -> None:
        """It runs once, however often it is started."""
        _thread.submit(self._run)

    def wait(self, seconds: float) -> bool:
        """Whether it has ended."""
        return self._has_ended or self._ending.acquire(timeout=seconds)

    def result(self) -> Any:
        if self._error is not None:
            raise self._error
        return self._value

    def halt(self) -> None:
        """Returns once modelx is at rest. A formula that was running fails with Halted."""
        modelx.set_recursion(_Tripwire())
        self.start()  # The caller may have been interrupted before it did so.
        pause = PATIENCE
        while not self.wait(pause):
            pause = PATIENCE if _interrupt_formula() else 0.005

    def _run(self) -> None:
        if self._claim.acquire(blocking=False):
            try:
                self._value = self._context.run(self._calculation)
            except BaseException as error:
                self._error = error
            self._has_ended = True
            self._ending.release()


class _Tripwire(int):
    """A depth limit of nil. modelx has no hook, but compares its depth with this at each call."""

    def __lt__(self, depth: int) -> bool:
        raise Halted


def _interrupt_formula() -> bool:
    """The only way out of a formula that loops for ever. On Windows with Python 3.11 it runs on
    yet another thread, modelx's own, so it is looked for on all of them."""
    for thread, frame in sys._current_frames().items():
        if _is_in_formula(frame):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread), ctypes.py_object(Halted)
            )
            return True
    return False


def _is_in_formula(innermost: FrameType) -> bool:
    """Whether the last thing that modelx did on this stack was to call a formula."""
    frame: FrameType | None = innermost
    while frame and not frame.f_code.co_filename.startswith(modelx.__path__[0]):
        frame = frame.f_back
    return bool(frame and frame is not innermost and frame.f_code.co_name == "on_eval_formula")


class _FormulaThread:
    def __init__(self) -> None:
        self.thread: threading.Thread | None = None

    def submit(self, job: Callable[[], None]) -> None:
        if not (self.thread and self.thread.is_alive()):  # A forked process has lost it.
            self._jobs: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
            self.thread = start_deep_thread("formulas", partial(_work, self._jobs))
        self._jobs.put(job)


def _work(jobs: "queue.SimpleQueue[Callable[[], None]]") -> None:
    while True:
        jobs.get()()


def is_formula_thread() -> bool:
    return threading.current_thread() is _thread.thread


def start_deep_thread(name: str, work: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=work, name=name, daemon=True)
    usual = threading.stack_size(STACK_BYTES)
    try:
        thread.start()
    finally:
        threading.stack_size(usual)
    return thread


_thread = _FormulaThread()
