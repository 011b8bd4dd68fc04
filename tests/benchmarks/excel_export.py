"""Formulas written a second, file size and memory: `python tests/benchmarks/excel_export.py`.

Give models' names to measure only those. The aim for Howroyd is 45 s, 25 MB and 1.5 GB.
"""

import sys
import tempfile
import zipfile
from pathlib import Path

from measuring import LIFECELLS, measure

from lifecells.loading.project import library


def count_formulas(path):
    with zipfile.ZipFile(path) as archive:
        sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/sheet")]
        return sum(archive.read(name).count(b"<f>") for name in sheets)


def main(models):
    headings = ("formulas", "seconds", "a second", "file MB", "memory MB", "x values")
    print(f"{'model':16}" + "".join(f"{each:>11}" for each in headings))
    with tempfile.TemporaryDirectory() as folder:
        build = [*LIFECELLS, "build", "--project", library().root, "--out", folder]
        with Path(folder, "progress.txt").open("w") as progress:
            for model in models or library().models():
                values = measure([*build, model, "--values"], stderr=progress)
                live = measure([*build, model], stderr=progress)
                path = Path(folder, f"{model}.xlsx")
                formulas = count_formulas(path)
                print(
                    f"{model:16}{formulas:11,}{live.seconds:11.1f}{formulas / live.seconds:11,.0f}"
                    f"{path.stat().st_size / 1e6:11.1f}{live.megabytes:11,.0f}"
                    f"{live.seconds / values.seconds:11.1f}",
                    flush=True,
                )
            if not models:
                together = measure(build, stderr=progress)
                print(f"All at once: {together.seconds:.1f} s, {together.megabytes:,.0f} MB")


if __name__ == "__main__":
    main(sys.argv[1:])
