"""Time and peak memory of a command, with all the processes that it starts."""

import contextlib
import subprocess
import sys
import time
from dataclasses import dataclass

import psutil

LIFECELLS = [sys.executable, "-m", "lifecells"]


@dataclass
class Measurement:
    seconds: float
    megabytes: float


def measure(command, exit_code=0, **options):
    start = time.perf_counter()
    process = psutil.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, **options)
    peak = 0
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(0.03)
    if process.returncode != exit_code:
        raise SystemExit(f"{command} exited with {process.returncode}")
    return Measurement(time.perf_counter() - start, peak / 1e6)
