"""The toy model made ready for policy files, and its results worked out independently."""

import csv
import random
from pathlib import Path

from support import TOY, run, write_files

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


# A model whose totals can be added up by hand.
BOOK = {
    "spaces/book/policy.py": """
        from lifecells import Input

        age = Input("Age at entry", unit="years", whole=True, low=0, high=120)
        term = Input("Term", unit="years", whole=True, low=1)
        duration = Input("Years in force", whole=True)
        sum_assured = Input("Benefit of one policy", low=0)
        sex = Input("Sex", choices=("M", "F"))
        frequency = Input("Premiums a year", whole=True)


        def years() -> range:
            return range(1, term() - duration() + 1)


        def attained_age(t: int) -> int:
            return age() + t - 1


        def cover() -> float:
            return sum_assured()


        def mens_payments() -> float:
            return frequency() if sex() == "M" else 0
        """,
    "inputs/book/assumptions.csv": (
        "name,value\nage,40\nterm,2\nduration,0\nsum_assured,1000\nsex,M\nfrequency,1\n"
    ),
    "outputs/book.toml": """
        title = "Cover in a file of policies"

        [portfolio]
        space = "Policy"
        columns = ["age", "term", "sum_assured"]
        account = ["attained_age"]
        values = ["cover", "mens_payments"]
        """,
}


def run_book(text, *options):
    """In the current folder, which holds BOOK. Gives the outcome, and the first row of totals."""
    if text is not None:
        Path("p.csv").write_text(text, encoding="utf-8", newline="")
    outcome = run("run", "book", "p.csv", "--out", "out.csv", "--no-compile", *options)
    return outcome, read("out.csv")[0] if outcome.code == 0 else None


def book_totals(text, *options):
    """The count of policies, and their cover."""
    outcome, totals = run_book(text, *options)
    assert outcome.code == 0, outcome.err
    return float(totals["policies"]), float(totals["cover"])


def book_refusal(text, *options):
    outcome, _ = run_book(text, *options)
    assert outcome.code == 2, outcome.err
    return outcome.err


def toy_project(folder):
    own = {"outputs/toy.toml": TOY["outputs/toy.toml"] + SECTION, "policies.csv": POLICIES}
    return write_files(folder / "mon modèle", TOY | own)


def cost(age, term, sum_assured, interest=0.05, rates=Q):
    alive, total = 1.0, 0.0
    for year in range(term):
        total += sum_assured * alive * rates[age + year] / (1 + interest) ** (year + 1)
        alive *= 1 - rates[age + year]
    return total


def many_policies(path, count, counted=False):
    """Writes them, and returns their cost."""
    draw = random.Random(count)
    rows = [(draw.randint(40, 42), draw.randint(1, 3), draw.uniform(1, 1e6)) for _ in range(count)]
    counts = [draw.choice([0, 1, 7, draw.uniform(0, 50)]) if counted else 1 for _ in rows]
    lines = [("id", "age", "term", "sum_assured", "count")]
    lines += [(at, *row, counts[at]) for at, row in enumerate(rows)]
    path.write_text("".join(",".join(map(str, line[: 4 + counted])) + "\n" for line in lines))
    return sum(each * cost(*row) for each, row in zip(counts, rows, strict=True))


def read(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
