"""Where chunks are projected: on this machine's threads, or on a Dask cluster."""

import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from lifecells.errors import LifecellsError, counted, notices
from lifecells.portfolio.compiler.kernel import Kernel
from lifecells.portfolio.projection import Projection

CONNECTING = 10  # Seconds.
WITHOUT_WORKERS = 120

Pending = Callable[[], Projection]  # Waits for the result.


@dataclass(frozen=True)
class Workers:
    description: str
    count: Callable[[], int]
    start: Callable[[Kernel, list[Any]], Pending]  # Given the arguments of `Kernel.project`.


def available_cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


@contextmanager
def threads(count: int) -> Iterator[Workers]:
    pool = ThreadPoolExecutor(count)
    try:
        yield Workers(
            counted(count, "thread"),
            lambda: count,
            lambda kernel, arguments: pool.submit(kernel.project, *arguments).result,
        )
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """A task carries its own source and inputs, so any worker can take it, or take it over."""
    try:
        import distributed
    except ImportError:
        raise LifecellsError(
            '--scheduler needs Dask. Install it: pip install "dask[distributed]"'
        ) from None
    try:
        client = distributed.Client(address, timeout=CONNECTING, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise LifecellsError(f"{address}: no Dask scheduler answers ({error}).") from None

    @contextmanager
    def reporting() -> Iterator[None]:
        try:
            yield
        except LifecellsError:
            raise
        except Exception as error:  # Dask passes on whatever went wrong, wherever it did.
            raise LifecellsError(
                f"{address}: the cluster failed ({type(error).__name__}: {error}). The scheduler "
                "and every worker need this release of lifecells. Nothing was written."
            ) from None

    def count() -> int:
        with reporting():
            return sum(client.nthreads().values())

    def result(future: Any) -> Projection:
        alone_since = None
        with reporting():
            while True:
                try:
                    found: Projection = future.result(timeout=2)
                    return found
                except TimeoutError:
                    if future.done():
                        return future.result()  # type: ignore[no-any-return]
                if count():
                    alone_since = None
                elif alone_since is None:
                    notices.warning(f"{address}: has no workers. Waiting for one to join.")
                    alone_since = time.monotonic()
                elif time.monotonic() - alone_since > WITHOUT_WORKERS:
                    raise LifecellsError(f"{address}: has no workers. Nothing was written.")

    def start(kernel: Kernel, arguments: list[Any]) -> Pending:
        with reporting():
            future = client.submit(kernel.project, *arguments, pure=False)
        return lambda: result(future)

    with client:
        yield Workers(f"the Dask cluster at {address}", count, start)
