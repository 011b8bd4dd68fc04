"""Generated source as files named by their content, beside which numba keeps its machine code.

numba notices only a change in a function's own file. So a name covers all else that the code
depends on, and an edited formula gives a new file rather than a stale one.
"""

import atexit
import functools
import gc
import hashlib
import importlib.util
import os
import shutil
import sys
import tempfile
import threading
import uuid
from importlib import metadata
from pathlib import Path
from types import ModuleType

from lifecells.functions import DECLARED
from lifecells.functions.goal_seek import next_trial
from lifecells.portfolio.compiler.numba_source import numba_source

_HERE = Path(__file__).parent
_lock = threading.RLock()


def cache_folder() -> Path:
    if chosen := os.environ.get("LIFECELLS_CACHE"):
        return Path(chosen)
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
    else:
        base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(base) / "lifecells"


@functools.cache
def runtime_source() -> str:
    compiled = {name: each.numba for name, each in DECLARED.items()} | {"solve": next_trial}
    declared = [numba_source(name, each).text for name, each in sorted(compiled.items()) if each]
    return "\n\n".join([(_HERE / "runtime.py").read_text(encoding="utf-8"), *declared]) + "\n"


@functools.cache
def engine_hash() -> str:
    """The same on two machines if each can run the other's programs."""
    texts = [(_HERE / f"{name}.py").read_text("utf-8") for name in ("memory", "intrinsics")]
    return hashlib.sha256("".join([*texts, runtime_source()]).encode()).hexdigest()


def module_name(source: str) -> str:
    return "lifecells_" + hashlib.sha256((engine_hash() + source).encode()).hexdigest()[:32]


def is_compiled(source: str) -> bool:
    return module_name(source) in sys.modules or _folder_of(source, cache_folder()).exists()


def load(source: str) -> ModuleType:
    """Import the source, which compiles it unless that has been done before."""
    name = module_name(source)
    with _lock:
        if name not in sys.modules:
            try:
                _import(name, source, cache_folder())
            except Exception:
                # The cache is read-only or damaged, and numba may raise anything for that. If the
                # source is at fault, it fails again.
                for each in (source, runtime_source()):
                    shutil.rmtree(_folder_of(each, cache_folder()), ignore_errors=True)
                folder = tempfile.mkdtemp(prefix="lifecells-")
                atexit.register(shutil.rmtree, folder, ignore_errors=True)
                _import(name, source, Path(folder))
        return sys.modules[name]


def _folder_of(source: str, cache: Path) -> Path:
    return cache / f"numba-{metadata.version('numba')}" / module_name(source)


def _import(name: str, source: str, cache: Path) -> None:
    path, content = _folder_of(source, cache) / "compiled.py", source.encode()
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch = path.with_name(f"{uuid.uuid4().hex}.part")
        scratch.write_bytes(content)
        os.utime(scratch, (1e9, 1e9))  # numba goes by the time, so rival writers must agree on it.
        scratch.replace(path)
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    usual = gc.get_threshold()
    gc.set_threshold(100_000)  # Frequent passes over numba's objects would add a tenth to the time.
    try:
        exec(compile(content, path, "exec"), vars(module))
    except BaseException:
        del sys.modules[name]
        raise
    finally:
        gc.set_threshold(*usual)
