"""Speed and memory of `lifecells run`, beside its peers. Run it on a quiet machine.

python tests/benchmarks/portfolios.py
"""

import contextlib
import dataclasses
import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import basic_term
import numpy as np
import pandas as pd
import peers
import psutil
import pyarrow as pa
from measuring import LIFECELLS, measure
from pyarrow import csv

from lifecells.loading.project import library
from lifecells.opening import open_model
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.plan import read_plan
from lifecells.portfolio.policies.file import PolicyFile

MILLION = 1_000_000
POINTS = 10_000


@contextlib.contextmanager
def cores(count):
    """For this process and those that it starts. macOS cannot say, and relies on --threads."""
    process = psutil.Process()
    if not hasattr(process, "cpu_affinity"):
        yield
        return
    allowed = process.cpu_affinity()
    process.cpu_affinity(allowed[:count])
    try:
        yield
    finally:
        process.cpu_affinity(allowed)


def run(model, policies, project, count=1):
    out = Path(os.environ["LIFECELLS_CACHE"]).parent / "totals.csv"
    command = [*LIFECELLS, "run", model, policies, "--project", project, "--out", out]
    with cores(count):
        measured = measure([*command, "--threads", count], stderr=subprocess.DEVNULL)
    return measured, pd.read_csv(out)


def write_policies(path, millions, columns_of):
    """A million at a time, so that this script stays small too."""
    with path.open("wb") as file:
        for block in range(millions):
            columns = {"id": np.arange(MILLION) + block * MILLION, **columns_of(block)}
            csv.write_csv(pa.table(columns), file, csv.WriteOptions(include_header=not block))
    return path


def in_force(seed):
    random = np.random.default_rng(seed)
    term = random.integers(10, 31, MILLION)
    duration = random.integers(1, term + 1)
    sum_assured = 1000 * random.integers(10, 500, MILLION)
    return {
        "age": random.integers(20, 61, MILLION),
        "term": term,
        "duration": duration,
        "sum_assured": sum_assured,
        "premium": (sum_assured / term * random.uniform(0.95, 1.2, MILLION)).round(2),
        "bonus": (sum_assured * (1.03 ** (duration - 1) - 1)).round(2),
    }


def compiled(project, policies, with_accounts=False):
    """As the peers are timed: from policies in memory to their present values."""
    plan = read_plan(open_model("basic_term", project))
    plan = plan if with_accounts else dataclasses.replace(plan, account=())
    file = PolicyFile(policies, plan)
    program = Compiled(plan, file.columns)
    with file.read() as chunks:
        (chunk,) = chunks

    def total():
        rows = program.rows(chunk.values, chunk.good())
        return program.kernel.project(rows, np.zeros(len(rows), np.int64)).values[:, -1].sum()

    return total


def best_rates(engines):
    """In turns, so that a busy moment falls on all alike."""
    seconds = {name: [] for name in engines}
    for _ in range(5):
        for name, total in engines.items():
            began = time.perf_counter()
            while time.perf_counter() - began < 0.3:
                start = time.perf_counter()
                found = total()
                seconds[name].append(time.perf_counter() - start)
                if abs(found - basic_term.TOTAL) > 1e-3:
                    raise SystemExit(f"{name} totals {found}")
    return {name: POINTS / min(each) for name, each in seconds.items()}


def show(what, figure, target="", is_met=True):
    verdict = f"{target}: {'met' if is_met else 'MISSED'}" if target else ""
    print(f"{what:<62}{figure:>26}  {verdict}", flush=True)


def first_compilations(folder, project):
    """The whole command with an empty cache, less the same command again."""
    cases = [(name, library().root / "inputs" / name) for name in ("profit_test", "lee", "howroyd")]
    cases = [(name, inputs / "sample_policies.csv", library().root) for name, inputs in cases]
    for name, policies, root in [*cases, ("basic_term", project / "policies.csv", project)]:
        os.environ["LIFECELLS_CACHE"] = str(folder / f"cache-{name}")
        (first, _), (second, totals) = (run(name, policies, root) for _ in range(2))
        compiling = first.seconds - second.seconds
        what = f"Compiling {name} (first run {first.seconds:.1f} s, second {second.seconds:.1f} s)"
        show(what, f"{compiling:.1f} s", "under 20 s", compiling < 20)
    total = totals["pv_net_cf"].sum()
    is_met = abs(total - basic_term.TOTAL) < 5e-5
    show("pv_net_cf of basic_term", f"{total:,.4f}", "lifelib's", is_met)


def against_peers(folder, project):
    points = pd.read_csv(project / "policies.csv")
    # A factor of its own for each policy, too near 1 to move the total, stops all sharing.
    unlike = points.assign(mortality_factor=1 + np.arange(POINTS) * 2.0**-52)
    unlike.to_csv(folder / "unlike.csv", index=False)
    engines = {
        "lifelib BasicTerm_M": peers.lifelib_vectors(),
        "heavylight": peers.heavylight_vectors(peers.Vectors),
        "heavylight, rearranged by hand": peers.heavylight_vectors(peers.TunedVectors),
        "numba, tuned by hand": peers.tuned_loop(),
        "lifecells": compiled(project, project / "policies.csv"),
        "lifecells, with yearly accounts too": compiled(project, project / "policies.csv", True),
        "lifecells, no decrement shared": compiled(project, folder / "unlike.csv"),
    }
    with cores(1):
        rates = best_rates(engines)
    for name, rate in rates.items():
        show(f"One core, 10,000 points: {name}", f"{rate:,.0f} a second")
    vectors, heavylight, rearranged, tuned, ours, with_accounts, _ = rates.values()
    show("lifecells / BasicTerm_M", f"{ours / vectors:.1f}", "30", ours >= 30 * vectors)
    show("lifecells / heavylight", f"{ours / heavylight:.1f}", "5", ours >= 5 * heavylight)
    show("lifecells / heavylight rearranged by hand", f"{ours / rearranged:.1f}")
    show("numba tuned by hand / lifecells", f"{tuned / ours:.1f}")
    ratios = f"{with_accounts / vectors:.1f}, {with_accounts / heavylight:.1f}"
    show("With yearly accounts / BasicTerm_M, / heavylight", ratios)
    alone, together = (
        on_threads(engines["lifecells, with yearly accounts too"], n) for n in (1, 2)
    )
    gain = alone / together
    show("Two cores / one, projection alone", f"{gain:.2f}", "1.5", gain >= 1.5)
    return vectors, heavylight


def on_threads(total, count):
    """The least time for half a million policies."""
    seconds = []
    with cores(count), ThreadPoolExecutor(count) as pool:
        for _ in range(3):
            start = time.perf_counter()
            list(pool.map(lambda _: total(), range(50)))
            seconds.append(time.perf_counter() - start)
    return min(seconds)


def growth(folder, project, vectors, heavylight):
    points = basic_term.table("model_point_table")[["age_at_entry", "policy_term", "sum_assured"]]
    repeated = {name: np.tile(column, MILLION // POINTS) for name, column in points.items()}
    files = [
        write_policies(folder / f"{count}.csv", count, lambda _: repeated) for count in (1, 10)
    ]
    (small, _), (large, totals) = (run("basic_term", each, project) for each in files)
    if abs(totals["pv_net_cf"].sum() / 1000 - basic_term.TOTAL) > 1e-3:
        raise SystemExit("Ten million policies have the wrong total")
    both, _ = run("basic_term", files[1], project, 2)
    for what, each in (("1 million, one core", small), ("10 million, one core", large)):
        show(f"Whole command, basic_term, {what}", f"{each.seconds:.1f} s, {each.megabytes:.0f} MB")
    rate = 10 * MILLION / large.seconds
    show("The latter / BasicTerm_M, / heavylight", f"{rate / vectors:.1f}, {rate / heavylight:.1f}")
    time_ratio, memory_ratio = large.seconds / small.seconds, large.megabytes / small.megabytes
    show("Ten times the policies: time", f"{time_ratio:.1f} times", "about 10", time_ratio <= 11)
    show("Ten times the policies: memory", f"{memory_ratio:.2f} times", "same", memory_ratio < 1.1)
    gain = large.seconds / both.seconds
    show("Two cores / one, whole command, 10 million", f"{gain:.2f}", "1.5", gain >= 1.5)


def howroyd(folder):
    os.environ["LIFECELLS_CACHE"] = str(folder / "cache-howroyd")
    policies = write_policies(folder / "in_force.csv", 1, in_force)
    (one, totals), (two, again) = (run("howroyd", policies, library().root, n) for n in (1, 2))
    for what, each in (("one core", one), ("two cores", two)):
        figure = f"{each.seconds:.1f} s, {each.megabytes:.0f} MB"
        is_met = each.seconds < 60 and each.megabytes < 1000
        show(f"Whole command, howroyd, 1 million in force, {what}", figure, "60 s, 1 GB", is_met)
    gain = one.seconds / two.seconds
    show("Two cores / one, whole command", f"{gain:.2f}", "1.5", gain >= 1.5)
    show("Totals on one core and on two", "", "the same", totals.equals(again))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        benchmark_project = basic_term.make_project(scratch / "project")
        first_compilations(scratch, benchmark_project)
        growth(scratch, benchmark_project, *against_peers(scratch, benchmark_project))
        howroyd(scratch)
