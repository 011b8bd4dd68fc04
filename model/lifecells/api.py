"""The Python interface. Heavy libraries are imported only by the methods that use them."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from lifecells.analysis.seek import Solution
    from lifecells.analysis.sensitivity import Sensitivities
    from lifecells.analysis.trials import Progress
    from lifecells.analysis.walk import Walk
    from lifecells.portfolio.results import Results
    from lifecells.tables.reports import Reports
    from lifecells.tracing.trace import Trace


def load(
    model: str | Path,
    *,
    project: str | Path | None = None,
    inputs: str | Path | Mapping[str, Any] | None = None,
    skip_bad: bool = False,
    threads: int | None = None,
    scheduler: str | None = None,
    dates: str | None = None,
) -> "Model":
    """Open a model of a project by name, or any saved modelx model by its folder.

    Args:
        project: the project's folder. By default the one in or above the current folder, else
            the bundled library.
        inputs: a CSV file or workbook of values to use instead of the model's own, or a mapping
            as `Model.set` takes.
        skip_bad, threads, scheduler, dates: as for `Model.run`, for totals over policy files.
    """
    from lifecells.opening import open_model
    from lifecells.portfolio.books.options import BookOptions
    from lifecells.portfolio.mapping import mapping_of

    options = BookOptions(skip_bad, threads, scheduler, mapping_of(None, None, dates))
    files = [inputs] if isinstance(inputs, str | Path) else []
    loaded = Model(open_model(model, project, files, (), options))
    if isinstance(inputs, Mapping):
        loaded.set(inputs)
    return loaded


class Model:
    """A model whose numbers can be read, changed, traced and exported. Get one from `load`.

    A target is a cell, "Policy[40].reserve(5)", or a figure of a table, "table_2[5,reserve]".
    Every fault in a file, a formula or a request is a `LifecellsError`.
    """

    def __init__(self, reports: "Reports") -> None:
        self._reports = reports

    @property
    def name(self) -> str:
        return self._reports.cells.name

    @property
    def tables(self) -> list[str]:
        """The ids of the report tables."""
        return list(self._reports.layout.tables)

    @property
    def mx(self) -> Any:
        """The modelx Model itself."""
        return self._reports.cells.mx

    def table(self, table_id: str) -> "pd.DataFrame":
        """A report table, indexed by the ids of its rows and columns, in printed units."""
        from lifecells.tables.frames import table_frame

        return table_frame(self._reports, table_id)

    def value(self, target: str) -> Any:
        return self._reports.value(self._reports.resolve(target))

    def set(self, values: Mapping[str, Any] | None = None, /, **named: Any) -> None:
        """Change inputs, clearing only what depends on them. On a fault, nothing is changed.

        `set(rate=0.09)` changes a scalar, and `set({"mortality[40]": 0.003})` one entry of a table.
        A whole table takes a mapping of all its entries, a file's name, or "soa:ID".
        `set(mortality="*=1.1")` and `set(rate="+=1%")` move what is there.
        A file of policies takes a file's name or a DataFrame.
        """
        from lifecells.inputs.changes import change_of

        changes = [change_of(name, value) for name, value in {**(values or {}), **named}.items()]
        self._reports.cells.change(changes)

    def trace(
        self,
        target: str,
        *,
        depth: int | None = None,
        dependents: bool = False,
        policy: str | None = None,
    ) -> "Trace":
        """The formulas and inputs behind a number or, with `dependents`, those ahead of it.

        A total opens into its largest policy, or into the one whose id is `policy`.
        """
        from lifecells.tracing.trace import trace

        return trace(self._reports, self._reports.resolve(target), depth, dependents, policy)

    def seek(
        self, target: str, *, to: float | str, by: str, progress: "Progress | None" = None
    ) -> "Solution":
        """The value of the input `by` at which the target equals `to`. The model is not changed."""
        from lifecells.analysis.seek import seek

        return seek(self._reports, target, to, by, progress)

    def sensitivity(
        self,
        target: str,
        by: Iterable[str] = (),
        *,
        shock: float | str = 0.1,
        steps: Mapping[str, float | str] | None = None,
        together: bool = False,
        progress: "Progress | None" = None,
    ) -> "Sensitivities":
        """The target with each input moved down and up, ranked. The model is not changed.

        Args:
            by: the inputs to shock. By default, all that the target depends on.
            shock: the share of its value by which an input moves.
            steps: amounts by which single inputs move instead.
            together: also shock the inputs all at once.
            progress: called with the runs done, the runs in all, and what the next one changes.
        """
        from lifecells.analysis.sensitivity import sensitivity

        return sensitivity(
            self._reports,
            target,
            by,
            shock=shock,
            steps=steps,
            together=together,
            progress=progress,
        )

    def walk(
        self,
        target: str,
        to: str | Path | Mapping[str, Any],
        *,
        order_free: bool = False,
        progress: "Progress | None" = None,
    ) -> "Walk":
        """The change in the target, a step at a time, on moving to the inputs of a file or mapping.

        With `order_free`, each effect is the mean over all orders. The model is not changed.
        """
        from lifecells.analysis.walk import walk

        return walk(self._reports, target, to, order_free=order_free, progress=progress)

    def to_excel(
        self,
        path: str | Path,
        *,
        values: bool = False,
        tables: Iterable[str] = (),
        targets: Iterable[str] = (),
        policy: str | None = None,
    ) -> None:
        """Write the workbook, with its formulas alive or, with `values`, only inputs and reports.

        Given `tables` or `targets`, it holds only those and the cells that they need.
        `policy` is the id of one policy of the totals, to add in full.
        """
        from lifecells.excel.workbook import write_workbook

        write_workbook(
            self._reports, Path(path), values=values, tables=tables, targets=targets, policy=policy
        )

    def run(
        self,
        policies: str | Path,
        out: str | Path,
        *,
        by: str | Sequence[str] = (),
        per_policy: str | Path | None = None,
        skip_bad: bool = False,
        threads: int | None = None,
        scheduler: str | None = None,
        columns: Mapping[str, str | None] | None = None,
        codes: Mapping[str, Mapping[Any, str | float]] | None = None,
        dates: str | None = None,
        yearly: bool = False,
    ) -> "Results":
        """Project a file of policies as `lifecells run` does, and write the totals to `out`.

        The result has them too, as the DataFrames `values` and `account`.

        Args:
            columns: the file's headings, as in `{"age": "AGE_AT_ENTRY", "count": None}`.
            codes: what its codes stand for, as in `{"sex": {1: "M", 2: "F"}}`.
            dates: "day-first" or "month-first", for dates that do not show their order.
            yearly: add an account by months up by calendar year.
        """
        from lifecells.portfolio.mapping import mapping_of
        from lifecells.portfolio.running import run_policies

        return run_policies(
            self._reports,
            policies,
            out,
            by=by,
            mapping=mapping_of(columns, codes, dates),
            per_policy=per_policy,
            skip_bad=skip_bad,
            yearly=yearly,
            threads=threads,
            scheduler=scheduler,
        )

    def __repr__(self) -> str:
        cells = self._reports.cells
        return (
            f"<lifecells model {self.name}: {len(self.tables)} tables, "
            f"{len(cells.shown_spaces)} spaces, {len(cells.basis.declared)} inputs>"
        )

    def _repr_html_(self) -> str:
        from lifecells.tables.listing import listings

        layout = self._reports.layout
        parts = [f"<h3>{escape(layout.title)}</h3><p>{escape(layout.citation)}</p>"]
        for title, rows in listings(self._reports).items():
            body = "".join(
                "<tr>"
                + "".join(f'<td style="text-align:left">{escape(text)}</td>' for text in row)
                + "</tr>"
                for row in rows
            )
            summary = f'<summary style="display:list-item">{title} ({len(rows)})</summary>'
            parts.append(f"<details>{summary}<table>{body}</table></details>")
        return "".join(parts)
