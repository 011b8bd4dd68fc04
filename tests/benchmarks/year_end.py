"""The table `movement` of year_end, whole command, warm, on made-up books."""

import datetime
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import LIFECELLS, measure

sys.path.insert(0, str(Path(__file__).parents[1]))
from models.year_end_loops import made_up_policies, write_book


def command_for(folder, count):
    """More are made than the count, since only so many are in force at either date."""
    policies = made_up_policies(round(1.3 * count), datetime.date(2025, 12, 31), seed=1)
    settings = [f"--set={name}={path}" for name, path in write_book(folder, policies).items()]
    return [*LIFECELLS, "table", "year_end", "movement", *settings]


def main(counts):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        quiet = {"stderr": subprocess.DEVNULL, "cwd": folder}
        afresh = quiet | {"env": os.environ | {"LIFECELLS_KEEP_TOTALS": "0"}}
        reference = measure([sys.executable, "-c", "import modelx"]).seconds
        measure(command_for(folder, 100), **afresh)  # Compiles.
        for count in counts:
            command = command_for(folder, count)
            whole = measure(command, **afresh)
            measure(command, **quiet)
            again = measure([*command, "--set=actual_expenses=1"], **quiet)
            print(
                f"{count:>9,} policies: {whole.seconds:5.1f} s, {whole.megabytes:4.0f} MB, "
                f"{whole.seconds / reference:3.0f} times the reference; "
                f"after an edit above the totals {again.seconds:.1f} s"
            )


if __name__ == "__main__":
    main([int(each) for each in sys.argv[1:]] or [100_000, 1_000_000])
