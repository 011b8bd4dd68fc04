"""A real Dask cluster on loopback, whose workers cannot see the project."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys

import pytest

from lifecells.opening import open_model
from lifecells.portfolio import workers
from lifecells.portfolio.policies import file as policy_file
from lifecells.portfolio.running import run_policies
from portfolio_support import many_policies, read, toy_project
from support import run

distributed = pytest.importorskip("distributed")


@contextlib.contextmanager
def cluster(folder):
    """Workers are processes that start in an empty folder, each with an empty cache."""
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "n_workers": 0}
    options |= {"scheduler_kwargs": {"dashboard": False}, "protocol": "tcp://"}
    with distributed.LocalCluster(**options) as local, contextlib.ExitStack() as stack:
        command = [sys.executable, "-m", "dask", "worker", local.scheduler_address]
        command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
        processes = {}
        for name in ("first", "second"):
            (home := folder / name).mkdir()
            processes[name] = subprocess.Popen(
                [
                    *command,
                    "--no-nanny",
                    "--nthreads",
                    "1",
                    "--name",
                    name,
                    "--local-directory",
                    home,
                ],
                cwd=home,
                env={**os.environ, "LIFECELLS_CACHE": str(home / "cache")},
                stderr=subprocess.DEVNULL,
            )
            stack.callback(processes[name].wait)
            stack.callback(processes[name].kill)
        local.wait_for_workers(2, timeout=120)
        yield local, processes


@pytest.mark.slow
def test_same_totals_on_a_cluster_even_when_a_worker_is_killed(tmp_path, monkeypatch):
    monkeypatch.setattr(policy_file, "CHUNK", 50)
    project, policies = toy_project(tmp_path), tmp_path / "many.csv"
    many_policies(policies, 2000, counted=True)
    with policies.open("a") as file:
        file.write("old,44,3,1,1\n")
    reports = open_model("toy", project)
    layout = (project / "outputs/toy.toml").read_bytes()
    shutil.rmtree(project)
    (project / "outputs").mkdir(parents=True)
    (project / "outputs/toy.toml").write_bytes(layout)  # This process hashes it for the record.

    def files(name, **options):
        out, each = tmp_path / f"{name}.csv", tmp_path / f"{name}-each.csv"
        run_policies(reports, policies, out, by="age", per_policy=each, skip_bad=True, **options)
        return read(out), read(each), read(out.with_suffix(".bad_rows.csv"))

    expected = files("threads")
    with cluster(tmp_path) as (local, processes):
        assert files("cluster", scheduler=local.scheduler_address) == expected
        assert all(list((tmp_path / name).rglob("*.nbc")) for name in processes)
        killed = []

        def kill_a_busy_worker(done, count):
            busy = [
                w.name for w in list(local.scheduler.workers.values()) if w.has_what or w.processing
            ]
            if count and done >= 500 and busy and not killed:
                killed.append(processes[busy[0]])
                killed[0].kill()

        found = files("killed", scheduler=local.scheduler_address, progress=kill_a_busy_worker)
        assert found == expected and killed[0].wait() != 0


def test_a_scheduler_that_does_not_answer_is_a_message(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "CONNECTING", 0.3)
    monkeypatch.chdir(toy_project(tmp_path))
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))  # Ours, and not listening.
        address = f"tcp://127.0.0.1:{own.getsockname()[1]}"
        outcome = run("run", "toy", "policies.csv", "--out", "out.csv", "--scheduler", address)
    assert outcome.code == 2 and f"{address}: no Dask scheduler answers" in outcome.err


@pytest.mark.slow
def test_totals_are_the_same_on_a_cluster(tmp_path, monkeypatch):
    monkeypatch.setenv("LIFECELLS_KEEP_TOTALS", "0")
    arguments = "value", "year_end", "movement[closing,total]", "--record", tmp_path / "record.json"
    with cluster(tmp_path) as (local, _):
        remote = run(*arguments, "--scheduler", local.scheduler_address)
    assert "on the Dask cluster" in (tmp_path / "record.json").read_text()
    assert float(remote.out) == float(run(*arguments).out)
