"""Running modelx so that deep recursions work, and circular or endless ones stop quickly."""

import gc
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import modelx
from modelx.core.errors import DeepReferenceError, FormulaError

# modelx finds a circle only by running out of depth, and its report costs time for every level.
# So it gets a shallow stack, and a deeper chain is worked out from the far end, a stack at a time.
STACK_DEPTH = 1_500
DEEPEST_CHAIN = 30_000
MOST_NODES = 3_000_000

Frame = tuple[Any, int]  # A modelx node, and the line of its formula that was running.


class Failure(Exception):
    """A formula failed. The frames run from the cell asked for to the one at fault."""

    def __init__(self, cause: BaseException, frames: list[Frame]) -> None:
        self.cause = cause
        self.frames = frames


class Circle(Exception):
    """The frames of this failure are one turn of a circular reference."""


class Endless(Exception):
    """A chain of cells ran past DEEPEST_CHAIN."""


class TooManyNodes(Exception):
    """The model grew past MOST_NODES."""


def run(model: Any, calculation: Callable[[], Any]) -> Any:
    """The result of calling into the modelx model; raises Failure."""
    with _limits(model):
        waiting: list[list[Frame]] = []
        while True:
            try:
                if not waiting:
                    return calculation()
                deepest = waiting[-1][-1][0]
                deepest.obj(*deepest.args)
                waiting.pop()
            except FormulaError:
                cause, frames = modelx.get_error(), modelx.get_traceback()
                chain = [frame for each in waiting for frame in each[:-1]] + frames
                if not isinstance(cause, Exception):
                    raise cause from None
                if not isinstance(cause, DeepReferenceError):
                    raise Failure(cause, chain) from None
                if len(model.tracegraph) > MOST_NODES:
                    raise Failure(TooManyNodes(), chain) from None
                if turn := _circle(chain):
                    raise Failure(Circle(), turn) from None
                if len(chain) > DEEPEST_CHAIN:
                    raise Failure(Endless(), chain) from None
                while len(frames) > 1 and not getattr(frames[-1][0].obj, "is_cached", True):
                    frames.pop()  # A named function keeps no value, so resume at its caller.
                waiting.append(frames)


@contextmanager
def without_collection() -> Iterator[None]:
    """Nearly everything made lives to the end, so the collector's passes only cost time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C until the block ends: a half-made change would leave wrong values behind."""
    if threading.current_thread() is not threading.main_thread() or not signal.getsignal(
        signal.SIGINT
    ):
        yield
        return
    held: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if held:
            signal.raise_signal(signal.SIGINT)


def _circle(chain: list[Frame]) -> list[Frame]:
    seen: dict[tuple[int, Any], int] = {}
    for position, (node, _) in enumerate(chain):
        if getattr(node.obj, "is_cached", True):
            first = seen.setdefault((id(node.obj), node.args), position)
            if first != position:
                return chain[first:position]
    return []


class _Watch:
    """Stops a calculation that outgrows MOST_NODES. modelx has no hook for it, but it looks at
    its depth limit on every call, so a second thread lowers that."""

    def __init__(self) -> None:
        self.model: Any = None
        self.lock = threading.Lock()
        self.thread: threading.Thread | None = None

    def watch(self, model: Any) -> None:
        with self.lock:
            self.model = model
            if model is not None and not (self.thread and self.thread.is_alive()):
                self.thread = threading.Thread(target=self._look, daemon=True)
                self.thread.start()

    def _look(self) -> None:
        while True:
            time.sleep(0.25)
            with self.lock:
                if self.model is None:
                    self.thread = None
                    return
                if len(self.model.tracegraph) > MOST_NODES:
                    modelx.set_recursion(0)


_watch = _Watch()
_one_at_a_time = threading.RLock()  # modelx has one call stack for all models and threads.


@contextmanager
def _limits(model: Any) -> Iterator[None]:
    with _one_at_a_time, without_collection():
        depth = modelx.get_recursion()
        modelx.set_recursion(STACK_DEPTH)
        _watch.watch(model)
        try:
            yield
        finally:
            _watch.watch(None)
            modelx.set_recursion(depth)
