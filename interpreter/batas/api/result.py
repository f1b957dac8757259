"""What a run gives."""

from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path

import polars as pl

from batas.api.runs import Request
from batas.audit.explaining import explain
from batas.audit.explanation import Explanation
from batas.diagnostics import Diagnostic, UsageError, suggest
from batas.evaluation import provenance
from batas.evaluation.provenance import Version
from batas.evaluation.running import Outcome, diagnosing
from batas.reports.export import export
from batas.tables.writing.folders import staged


class _NoSuchTable(UsageError, KeyError):
    pass


class Result(Mapping[str, pl.DataFrame]):
    """The output tables by name, each a Polars frame with Decimal numbers."""

    def __init__(self, request: Request, outcome: Outcome) -> None:
        self._request, self._outcome = request, outcome
        self.versions: tuple[Version, ...] = provenance.versions(outcome.evaluator)
        self.readings: Mapping[str, str] = provenance.readings(outcome.evaluator)
        self.warnings: tuple[Diagnostic, ...] = provenance.warnings(outcome.evaluator)

    def __getitem__(self, table: str) -> pl.DataFrame:
        if table not in self:
            raise _NoSuchTable.of(
                "unknown-name", f"The result has no table `{table}`.", remedy=suggest(table, self)
            )
        return self._outcome.tables[table].frame()

    def __contains__(self, table: object) -> bool:
        return table in self._outcome.tables

    def __iter__(self) -> Iterator[str]:
        return iter(self._outcome.tables)

    def __len__(self) -> int:
        return len(self._outcome.tables)

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {table.height:,} rows" for name, table in self._outcome.tables.items())
        return f"<batas.Result of {self._request.calculation} ({sizes})>"

    def __str__(self) -> str:
        from batas.reports.summary import summary

        return summary(self._request.calculation, self._outcome, self.versions, self.readings)

    def explain(self, figure: str, key: Mapping[str, object] | None = None, *, terms: int = 3) -> Explanation:
        """How `table.column` came about in the row with this key. Each sum shows `terms` of its rows."""
        with diagnosing(self._outcome.evaluator):
            return explain(self._outcome.evaluator, figure, key or {}, terms)

    def write(self, folder: str | PathLike[str], format: str | Sequence[str] = "csv") -> None:
        """The tables as files in one format or several, all or nothing."""
        with staged(Path(folder)) as staging:
            export(self._outcome, [format] if isinstance(format, str) else format, staging)
