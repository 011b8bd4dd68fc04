"""`python build.py` builds every workbook; `python build.py test` runs the tests.

Both first make `.venv` and install into it, if that is not yet done. Further arguments go to
`lifecells build` or to pytest. `python build.py setup` only installs. LIFECELLS_VENV names
another folder than `.venv`, for trying another Python.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / os.environ.get("LIFECELLS_VENV", ".venv")
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def run(*command: object) -> int:
    return subprocess.run([str(word) for word in command], cwd=ROOT).returncode


def step(description: str, *command: object) -> None:
    print(f"{description} ...", file=sys.stderr, flush=True)
    if run(*command):
        sys.exit(f"{description} failed: see the messages above. Running again takes it up here.")


def install(with_test_tools: bool) -> None:
    """Install again only when the requirements, or the folder that they point to, have changed."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamps = [VENV / "installed-dev"] + ([] if with_test_tools else [VENV / "installed"])
    if PYTHON.exists() and any(each.exists() and each.read_text() == wanted for each in stamps):
        return
    if not PYTHON.exists() or not any(PYTHON.parent.glob("pip*")):
        step(f"Making the environment {VENV.name}", sys.executable, "-m", "venv", VENV)
    requirement = ".[dev]" if with_test_tools else "."
    pip = (PYTHON, "-m", "pip", "install", "--disable-pip-version-check")
    step("Installing lifecells and what it needs (a minute or two, once)", *pip, "-e", requirement)
    stamps[-1].write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"lifecells needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    command = arguments[0] if arguments else ""
    install(with_test_tools=command in ("test", "setup"))
    if command == "setup":
        return 0
    if command == "test":
        # A worker may need 3 GB, so many cores get no more than four of them.
        workers = (
            "-n",
            "auto",
            "--maxprocesses",
            4,
            "--dist",
            "loadfile",
            "--no-loadscope-reorder",
        )
        return run(PYTHON, "-m", "pytest", *workers, *arguments[1:])
    return run(PYTHON, "-m", "lifecells", "build", *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
