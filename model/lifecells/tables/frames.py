"""A table as a pandas DataFrame."""

import math

import pandas as pd

from lifecells.tables.reports import Reports


def table_frame(reports: Reports, table_id: str) -> pd.DataFrame:
    """Indexed by the ids of rows and columns, as text, in printed units. A blank is nan."""
    table = reports.table(table_id)
    values = {at: reports.value(figure) for at, figure in reports.figures(table).items()}
    frame = pd.DataFrame(
        [[values.get((row, column), math.nan) for column in table.columns] for row in table.rows],
        index=pd.Index(list(table.rows), name=table.layout.heading or None),
        columns=list(table.columns),
    )
    frame.attrs.update(title=table.layout.title, unit=table.layout.unit)
    return frame
