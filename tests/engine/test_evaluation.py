"""Deep chains, and stopping a calculation, with each of the two ways in which modelx runs."""

import signal
import subprocess
import sys
import time

import modelx
import pytest
from modelx.core import mxsys
from modelx.core.execution.executor import NonThreadedExecutor, ThreadedExecutor

import lifecells
from lifecells.loading import evaluation
from lifecells.loading.project import Project
from lifecells.opening import open_model
from lifecells.workbench import worker
from lifecells.workbench.open_models import OpenModels
from support import TOY_COST, run, write_files

CHAINS = {
    "spaces/toy/chain.py": """
        from lifecells import Input, Space, irr

        Link = Space()
        interest = Input("Rate of interest", unit="rate", low=0, high=1)

        def summed(n):
            return sum(summed(k) + interest() for k in [n - 1]) if n else 0.0

        def nested(n):
            if n == 0:
                return 0.0
            return max(min(sum(nested(k) + interest() for k in [j]) for j in [i]) for i in [n - 1])

        def tested(n):
            is_good = n == 0 or any(all(tested(k) >= 0 for k in [j]) for j in [n - 1])
            return n * interest() if is_good else -1

        def solved(n):
            return irr(1 + solved(n - 1) + interest() if t else -1 for t in range(2)) if n else 0.0

        def linked(n):
            return Link[n].total()

        def endless(n):
            return sum(endless(k) for k in [n - 1])

        def turn(n):
            return max(turn(k % 2000) for k in [n + 1])

        def one(n):
            return 1

        def wide():
            return sum(one(n) for n in range(10**9))
        """,
    "spaces/toy/link.py": """
        from lifecells import Parameter, Space

        Chain = Space()
        Link = Space()
        n = Parameter("Place in the chain", example=1)

        def total():
            return sum(Link[k].total() + Chain.interest() for k in [n - 1]) if n else 0.0
        """,
}
# What a formula may be doing for ever.
LOOPS = {
    "its own work": "pass",
    "a known value": "one(0)",
    "new values": "k += one(k)",
    "a named function": "round(1.5)",
    "catching errors": "try: k += one(k)\n        except Exception: return -1",
}


@pytest.fixture(scope="module", params=[NonThreadedExecutor, ThreadedExecutor])
def executor(request):
    """modelx chooses the second on Windows with Python 3.11."""
    chosen = request.param()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(mxsys, "executor", chosen)
        patch.setattr(mxsys, "callstack", chosen.callstack)
        patch.setattr(mxsys, "refstack", chosen.refstack)
        yield


@pytest.fixture
def chains(toy):
    return write_files(toy, CHAINS)


def add_loop(chains, first, repeated):
    with (chains / "spaces/toy/chain.py").open("a") as file:
        file.write(f"\ndef loop():\n    k = 0\n    {first}\n    while True:\n        {repeated}\n")


@pytest.mark.parametrize(
    ("cell", "depth"), [("nested", 1700), ("tested", 1700), ("solved", 800), ("linked", 800)]
)
def test_a_chain_through_generators(chains, cell, depth):
    model = lifecells.load("toy", project=chains)
    model.set(interest=0.001)
    assert model.value(f"{cell}({depth})") == pytest.approx(depth * 0.001)
    model.set(interest=0.002)  # No link was lost where the stack ran out.
    assert model.value(f"{cell}(50)") == pytest.approx(50 * 0.002)


@pytest.mark.slow
@pytest.mark.parametrize("cell", ["summed", "nested"])
def test_the_deepest_chain_allowed(chains, cell, executor):
    model = lifecells.load("toy", project=chains)
    assert model.value(f"{cell}(30000)") == pytest.approx(1500)


def test_named_functions_do_not_count_as_steps(chains, monkeypatch):
    monkeypatch.setattr(evaluation, "STACK_DEPTH", 20)
    monkeypatch.setattr(evaluation, "DEEPEST_CHAIN", 100)
    assert lifecells.load("toy", project=chains).value("solved(100)") == pytest.approx(5)


def test_a_caller_with_a_small_stack(chains):
    program = (
        "import sys, threading, lifecells\n"
        "model = lifecells.load('toy', project=sys.argv[1])\n"
        "threading.stack_size(256 * 1024)\n"
        "thread = threading.Thread(target=lambda: print(model.value('nested(1600)')))\n"
        "thread.start()\n"
        "thread.join()\n"
    )
    done = subprocess.run([sys.executable, "-c", program, chains], capture_output=True, check=True)
    assert float(done.stdout) == pytest.approx(80)


@pytest.mark.parametrize(
    ("target", "limits", "told"),
    [
        ("endless(0)", {"DEEPEST_CHAIN": 1000}, "a case that stops it"),
        ("turn(0)", {}, "circular reference: Chain.turn(0) -> Chain.turn(1)"),
        ("wide()", {"MOST_NODES": 2000}, "Chain.wide() takes the model past the limit"),
    ],
)
def test_a_calculation_with_no_end_is_told(chains, executor, monkeypatch, target, limits, told):
    for name, limit in limits.items():
        monkeypatch.setattr(evaluation, name, limit)
    depth = modelx.get_recursion()
    assert told in run("value", "toy", target, "--project", chains).err
    assert modelx.get_recursion() is depth
    assert float(run("value", "toy", "summed(3)", "--project", chains).out) == pytest.approx(0.15)


@pytest.fixture
def ctrl_c():
    """A test run that was started in the background would ignore it."""
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield "__import__('_thread').interrupt_main()"
    signal.signal(signal.SIGINT, handler)


@pytest.mark.parametrize("doing", LOOPS)
def test_ctrl_c_leaves_the_model_whole(chains, executor, ctrl_c, doing):
    add_loop(chains, ctrl_c, LOOPS[doing])
    model = lifecells.load("toy", project=chains)
    with pytest.raises(KeyboardInterrupt):
        model.value("loop()")
    assert not model.mx.Chain.loop.node().has_value()
    assert model.mx.Chain.summed(3) == pytest.approx(0.15)
    assert model.value("costs[40]") == pytest.approx(TOY_COST)


def test_ctrl_c_ends_a_command(chains, executor, ctrl_c):
    add_loop(chains, ctrl_c, "pass")
    outcome = run("value", "toy", "loop()", "--project", chains)
    assert (outcome.code, outcome.out) == (130, "")


@pytest.mark.parametrize("doing", ["its own work", "new values"])
def test_the_workbench_calculates_again_after_stop(chains, executor, monkeypatch, doing):
    monkeypatch.setattr(worker, "PATIENCE", 0.01)
    sign = chains / "started"
    add_loop(chains, f"open({str(sign)!r}, 'w').close()", LOOPS[doing])
    open_models = OpenModels(Project(chains), "toy", lambda project: open_model("toy", project))
    running = open_models.ask("details", {"at": "Chain.loop()"})
    while not (sign.exists() or running.done()):
        time.sleep(0.01)
    open_models.worker.stop()
    assert isinstance(running.exception(120), worker.Stopped)
    assert open_models.ask("details", {"at": "costs[40]"}).result(120)["value"] == pytest.approx(
        TOY_COST
    )
