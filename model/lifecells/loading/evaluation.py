"""Running modelx so that deep recursions work, and circular or endless ones stop quickly."""

import gc
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import modelx
from modelx.core.errors import DeepReferenceError, FormulaError

from lifecells.loading.formula_thread import Halted, Job

# modelx finds a circle only by running out of depth, and its report costs time for every level.
# So it gets a shallow stack, and a deeper chain is worked out from the far end, a stack at a time.
STACK_DEPTH = 1_500
DEEPEST_CHAIN = 30_000
MOST_NODES = 3_000_000
SECONDS_BETWEEN_LOOKS = 0.1  # At the number of nodes, and for Ctrl-C or the workbench's Stop.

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


_one_at_a_time = threading.RLock()  # modelx has one call stack for all models and threads.


def run(model: Any, calculation: Callable[[], Any]) -> Any:
    """The result of calling into the modelx model; raises Failure."""
    with _one_at_a_time, without_collection():
        waiting: list[list[Frame]] = []
        depth = STACK_DEPTH
        while True:
            try:
                if not waiting:
                    return _attempt(model, calculation, depth)
                deepest = waiting[-1][-1][0]
                _attempt(model, partial(deepest.obj, *deepest.args), depth)
                waiting.pop()
                continue
            except FormulaError:
                cause, frames = modelx.get_error(), modelx.get_traceback()
            chain = [frame for each in waiting for frame in each[:-1]] + frames
            _raise_unless_only_deep(model, cause, chain)
            while len(frames) > 1 and not _is_cached(frames[-1]):
                frames.pop()  # A named function keeps no value, so resume at its caller.
            if len(frames) > 1:
                waiting.append(frames)
                if isinstance(cause, RecursionError):
                    depth = len(frames) // 2  # modelx's limit is the cleaner one to meet.
            elif isinstance(cause, RecursionError):
                raise Failure(cause, chain)
            elif depth < DEEPEST_CHAIN:
                depth = DEEPEST_CHAIN  # A chain that keeps no values must be done in one go.
            else:
                raise Failure(Endless(), chain)


def _attempt(model: Any, calculation: Callable[[], Any], depth: int) -> Any:
    def calculate() -> Any:
        try:
            return calculation()
        except FormulaError:
            # Python 3.13 frees a traceback recursively, which the caller's stack might not hold.
            modelx.get_error().__traceback__ = None
            raise

    job = Job(calculate)
    with _depth_limit(depth):
        try:
            job.start()
            while not job.wait(SECONDS_BETWEEN_LOOKS) and len(model.tracegraph) <= MOST_NODES:
                pass
        finally:
            if not job.wait(0):
                with uninterrupted():
                    job.halt()
    return job.result()


@contextmanager
def _depth_limit(depth: int) -> Iterator[None]:
    usual = modelx.get_recursion()
    try:
        modelx.set_recursion(depth)
        yield
    finally:
        modelx.set_recursion(usual)


def _raise_unless_only_deep(model: Any, cause: BaseException, chain: list[Frame]) -> None:
    """From Python 3.12, calls by way of C, as in sum(generator), have a depth limit of their own,
    which cannot be raised and may come before modelx's. That is the RecursionError."""
    if not isinstance(cause, Exception | Halted):
        raise cause
    if not isinstance(cause, DeepReferenceError | RecursionError | Halted):
        raise Failure(cause, chain)
    if isinstance(cause, Halted) or len(model.tracegraph) > MOST_NODES:
        raise Failure(TooManyNodes(), chain)
    if turn := _circle(chain):
        raise Failure(Circle(), turn)
    if sum(map(_is_cached, chain[1:])) > DEEPEST_CHAIN:
        raise Failure(Endless(), chain)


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
    for position, frame in enumerate(chain):
        if _is_cached(frame):
            first = seen.setdefault((id(frame[0].obj), frame[0].args), position)
            if first != position:
                return chain[first:position]
    return []


def _is_cached(frame: Frame) -> bool:
    return bool(getattr(frame[0].obj, "is_cached", True))
