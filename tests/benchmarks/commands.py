"""Everyday commands, start-up included, against the cost of starting Python with modelx."""

import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import LIFECELLS, measure


def best_of(count, command, **options):
    return min((measure(command, **options) for _ in range(count)), key=lambda each: each.seconds)


def main():
    floor = best_of(3, [sys.executable, "-c", "import modelx"])

    def report(name, found):
        ratio = found.seconds / floor.seconds
        print(f"{name:<40}{found.seconds:7.2f} s{found.megabytes:7.0f} MB{ratio:7.1f} x start-up")

    report("import modelx", floor)
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder) / "project"
        measure([*LIFECELLS, "new", project], stderr=subprocess.DEVNULL)
        value = [*LIFECELLS, "value", "howroyd", "Policy[40].vif(1)", "--project", project]
        build = [*LIFECELLS, "build", "--out", folder]
        quiet = {"stderr": subprocess.DEVNULL}
        report("value, one Howroyd policy", best_of(3, value))
        report("build howroyd --values", measure([*build, "howroyd", "--values"], **quiet))
        report("build, all models, live", measure(build, **quiet))
        with (project / "spaces/howroyd/tranche.py").open("a", encoding="utf-8") as file:
            file.write("\ndef circle():\n    return circle()\n")
        value[5] = "Tranche.circle()"
        report("value, reporting a circular reference", best_of(3, value, exit_code=2, **quiet))


if __name__ == "__main__":
    main()
