"""The project that holds the model `basic_term`, completed with lifelib's installed tables.

python tests/benchmarks/basic_term.py FOLDER
lifecells run basic_term FOLDER/policies.csv --project FOLDER --out totals.csv
"""

import shutil
import sys
from pathlib import Path

import lifelib
import pandas as pd

LIFELIB_MODEL = Path(lifelib.__file__).parent / "libraries" / "basiclife" / "BasicTerm_M"
TOTAL = 14_489_630.5346


def table(name):
    return pd.read_excel(LIFELIB_MODEL / f"{name}.xlsx", index_col=0)


def make_project(folder):
    shutil.copytree(Path(__file__).parent / "project", folder, dirs_exist_ok=True)
    inputs = folder / "inputs" / "basic_term"
    mortality = table("mort_table").rename_axis(index="age", columns="years_elapsed").stack()
    mortality.rename("mortality").to_csv(inputs / "mortality.csv")
    table("disc_rate_ann")["zero_spot"].rename("spot_rate").to_csv(inputs / "spot_rate.csv")
    table("model_point_table").to_csv(folder / "policies.csv")
    return folder


if __name__ == "__main__":
    print(make_project(Path(sys.argv[1])))
