"""The spread of the simulated statutory profits, per policy issued, around the expected path."""

from lifecells import Input, Space, percentile, sqrt

Path = Space()

simulation_paths = Input("Number of paths", whole=True)
simulation_paths_shown = Input("Number of paths listed and drawn", whole=True, low=1, high=100)


def paths() -> range:
    """The paths."""
    return range(1, simulation_paths() + 1)


def paths_shown() -> range:
    """The paths that the report lists one by one."""
    return range(1, min(simulation_paths_shown(), simulation_paths()) + 1)


def expected_profit(t: int) -> float:
    """Profit of policy year t on the best-estimate basis."""
    return Path[1].expected().profit_before_tax(t)


def mean_profit(t: int) -> float:
    """Mean profit of policy year t over the paths."""
    return sum(Path[path].profit_per_policy(t) for path in paths()) / len(paths())


def standard_deviation(t: int) -> float:
    """Standard deviation of the profit of policy year t, estimated from the paths."""
    squares = sum((Path[path].profit_per_policy(t) - mean_profit(t)) ** 2 for path in paths())
    return sqrt(squares / (len(paths()) - 1))


def standard_error(t: int) -> float:
    """Standard error of the mean profit of policy year t."""
    return standard_deviation(t) / sqrt(len(paths()))


def profit_percentile(t: int, percent: int) -> float:
    """Profit of policy year t that so many per cent of the paths do not exceed."""
    return percentile((Path[path].profit_per_policy(t) for path in paths()), percent / 100)


def loss_share(t: int) -> float:
    """Share of the paths that make a loss in policy year t."""
    return sum(1 if Path[path].profit_per_policy(t) < 0 else 0 for path in paths()) / len(paths())
