"""A tiny model with one total over a file of policies, and a waterfall above it."""

from support import write_files

FILES = {
    "spaces/shop/policy.py": '''from lifecells import Input

product = Input("Kind of policy", choices=("term", "life"))
premium = Input("Yearly premium", low=0)
margin = Input("Profit in each unit of premium", unit="rate")


def profit() -> float:
    """Profit of one policy."""
    return margin() * premium()
''',
    "spaces/shop/office.py": '''from lifecells import Input, Space

Office = Space()
Policy = Space()

later = Input("Inputs that change next year", changes=True)
book = Input("Policies in force", policies="Policy")
opening = Input("Opening net assets")
overheads = Input("Overheads of the year")


def profit() -> float:
    """Profit of all the policies."""
    return sum(p.profit() for p in book())


def stressed() -> float:
    """Profit on half the margin."""
    return Office.given(margin=Policy.margin() / 2).profit()


def next_profit() -> float:
    """Profit on next year's margin."""
    return Office.given(later()).profit()


def costs() -> float:
    """Overheads, as an outflow."""
    return -overheads()


def closing() -> float:
    """Closing net assets."""
    return opening() + profit() + costs()
''',
    "inputs/shop/assumptions.csv": (
        "name,value\nbook,book.csv\nproduct,term\npremium,1\nmargin,0.1\nopening,-20\noverheads,30\n"
        "later,later.csv\n"
    ),
    "inputs/shop/later.csv": "name,value\nmargin,0.3\n",
    "inputs/shop/book.csv": "id,product,premium,count\nA,term,100,1\nB,life,200,3\nC,term,300,1\n",
    "outputs/shop.toml": """[tables.year]
title = "The year"
format = "0"
cell = "Office.{row}()"
rows = [
    { id = "opening", cell = "opening", total = true },
    "profit",
    "costs",
    { id = "closing", total = true },
]
charts = [{ title = "Net assets", kind = "waterfall" }]
""",
}


def shop(folder):
    """Its profit is 100, and its net assets go from -20 to 50."""
    write_files(folder, FILES)
    return folder
