"""The toy model made ready for policy files, and its results worked out independently."""

import csv
import random
from pathlib import Path

from support import TOY, write_files

Q = {40: 0.01, 41: 0.02, 42: 0.03, 43: 0.04, 44: 0.05}
POLICIES = (
    "id,region,age,term,sum_assured\nA1,south,40,3,1000\n@2,=north,41,2,2500.5\nA3,SOUTH,42,1,400\n"
)
SECTION = """
        [portfolio]
        space = "Policy"
        columns = ["age", "term", { id = "sum_assured", optional = true }]
        account = ["claims"]
        values = ["cost"]
        chart = ["claims"]
        """


def toy_project(folder):
    own = {"outputs/toy.toml": TOY["outputs/toy.toml"] + SECTION, "policies.csv": POLICIES}
    return write_files(folder / "mon modèle", TOY | own)


def cost(age, term, sum_assured, interest=0.05, rates=Q):
    alive, total = 1.0, 0.0
    for year in range(term):
        total += sum_assured * alive * rates[age + year] / (1 + interest) ** (year + 1)
        alive *= 1 - rates[age + year]
    return total


def many_policies(path, count):
    """Writes them, and returns their cost."""
    draw = random.Random(count)
    rows = [(draw.randint(40, 42), draw.randint(1, 3), draw.uniform(1, 1e6)) for _ in range(count)]
    lines = (f"{at},{age},{term},{amount}\n" for at, (age, term, amount) in enumerate(rows))
    path.write_text("id,age,term,sum_assured\n" + "".join(lines))
    return sum(cost(*row) for row in rows)


def read(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
