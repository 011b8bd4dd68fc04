import pytest

from lifecells import load
from support import write_files

LAB = {
    "spaces/lab/bench.py": '''
        """Targets whose answers are known, of inputs of every kind."""

        from lifecells import Input, exp, keys, log

        x = Input("Unbounded")
        y = Input("Not negative", low=0)
        rate = Input("A rate", unit="rate", low=0, high=1)
        cap = Input("A rate at its bound", unit="rate", low=0, high=1)
        nil_rate = Input("A rate at nil", unit="rate", low=-1, high=1)
        nil_amount = Input("An amount at nil", low=0)
        count = Input("A whole number", whole=True, low=1, high=1000)
        doubled = Input("A switch", switch=True)
        size = Input("A choice", choices=("small", "medium", "large"))
        label = Input("Text", text=True)
        costs = Input("A table", by="year", low=0, high=31)
        mix = Input("Shares", by="product", low=0, high=1, total=1)
        table_id = Input("An SOA id", whole=True)
        q = Input("Mortality", by="age", low=0, high=1, soa_id="table_id")
        seed = Input("A seed", whole=True)
        paths = Input("A number of draws", whole=True, low=1)
        draw = Input("Draws", by="path", draws="uniform", seed="seed", counts=("paths",))
        unused = Input("Read by no target")


        def product() -> float:
            """Has the elasticities 1 in x and 2 in y."""
            return x() * y() ** 2


        def triple() -> float:
            """Has interactions between three inputs."""
            return x() * y() * count()


        def share() -> float:
            """A rate."""
            return rate() / 2


        def cost() -> float:
            """The sum of a table."""
            return sum(costs(year) for year in keys(costs))


        def blend() -> float:
            """A weighted mean."""
            return 10 * mix("a") + 20 * mix("b") + 40 * mix("c")


        def everything() -> float:
            """Reads every kind of input."""
            scale = (2 if doubled() else 1) * {"small": 1, "medium": 2, "large": 5}[size()]
            rest = rate() + cap() + nil_rate() + nil_amount() + count() + len(label())
            return scale * (product() + cost() + blend() + q(60) + rest)


        def pole() -> float:
            """Changes sign at pi without being nil."""
            return 1 / (x() - 3.141592653589793) ** 3


        def stairs() -> float:
            """A step function."""
            return round(x(), 1)


        def logarithm() -> float:
            """Fails unless x exceeds 1."""
            return log(x() - 1)


        def wordy() -> float | str:
            """Text for part of the range."""
            return "none" if x() < 2.1 else x()


        def narrow() -> float:
            """Negative only for x between 6.9 and 7.1."""
            return (x() - 7) ** 2 - 0.01


        def drawn() -> float:
            """The sum of the random draws."""
            return sum(draw(path) for path in range(1, paths() + 1))


        def decay() -> float:
            """Never negative."""
            return exp(-y())
        ''',
    "inputs/lab/assumptions.csv": """
        name,value
        x,2
        y,3
        rate,0.05
        cap,1
        nil_rate,0
        nil_amount,0
        count,4
        doubled,0
        size,small
        label,abc
        table_id,258
        unused,7
        seed,1
        paths,10
        """,
    "inputs/lab/costs.csv": "year,cost\n1,10\n2,20\n3,30\n",
    "inputs/lab/mix.csv": "product,share\na,0.5\nb,0.25\nc,0.25\n",
    "outputs/lab.toml": """
        title = "Lab"

        [tables.shown]
        rows = [
            { id = "percent", cell = "share()", scale = 0.01 },
            { id = "decimal", cell = "share()", format = "0.0%" },
            { id = "thousands", cell = "product()", scale = 1000 },
        ]
        """,
}


@pytest.fixture(scope="module")
def lab_project(tmp_path_factory):
    return write_files(tmp_path_factory.mktemp("lab"), LAB)


@pytest.fixture(scope="module")
def shared_lab(lab_project):
    return load("lab", project=lab_project)


@pytest.fixture
def lab(shared_lab):
    """Every test that uses this also shows that its tool leaves the model as it was."""
    targets = ["everything()", "unused", "table_id"]
    before = [shared_lab.value(each) for each in targets], repr(shared_lab.trace("everything()"))
    yield shared_lab
    after = [shared_lab.value(each) for each in targets], repr(shared_lab.trace("everything()"))
    assert after == before
