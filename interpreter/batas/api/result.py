"""What a run gives."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import polars as pl

from batas.audit.recording import Run
from batas.audit.replay import InputCopies
from batas.diagnostics import Diagnostic, UsageError, suggest
from batas.engine.provenance import UsedEntry, Version
from batas.explaining.derivations import explain
from batas.explaining.explanation import Explanation
from batas.isolation import isolated
from batas.reports.export import export
from batas.rulebook.approval.local_files import LocalFile, local_text
from batas.rulebook.arguments import as_names
from batas.tables.writing.staging import staged


class _NoSuchTable(UsageError, KeyError):
    pass


class Result(Mapping[str, pl.DataFrame]):
    """The output tables by name, each a Polars frame with Decimal numbers."""

    @isolated
    def __init__(self, run: Run, copies: InputCopies | None = None) -> None:
        # A replay keeps the copies of its inputs, for explanations.
        self._run, self._outcome, self._copies = run, run.outcome, copies
        # The rule files behind it that have no seal.
        self.unsealed = run.unsealed
        # Those that did not come with batas, with who made and approved each, and why.
        self.local_files: tuple[LocalFile, ...] = run.local
        self.versions: tuple[Version, ...] = run.outcome.provenance.versions
        self.readings: Mapping[str, str] = run.outcome.provenance.readings
        self.warnings: tuple[Diagnostic, ...] = run.warnings

    @property
    @isolated
    def parameters(self) -> tuple[UsedEntry, ...]:
        """Each value that the tables rest on, with the instrument that set it."""
        return self._outcome.provenance.parameters

    @property
    def run_id(self) -> str | None:
        """Its id in the ledger, if it was recorded."""
        return self._run.record.id if self._run.record else None

    @isolated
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
        return f"<batas.Result of {self._run.request.calculation} ({sizes})>"

    @isolated
    def __str__(self) -> str:
        from batas.reports.summary import summary

        return summary(self._run)

    @isolated
    def explain(self, figure: str, key: Mapping[str, object] | None = None, *, terms: int = 3) -> Explanation:
        """How `table.column` came about in the row with this key. Each sum shows `terms` of its rows."""
        found = explain(self._outcome.evaluator, figure, key or {}, terms)
        found = replace(found, run=self.run_id or "", local_files=local_text(self.local_files))
        return self._copies.naming_originals(found) if self._copies else found

    @isolated
    def write(self, folder: str | PathLike[str], format: str | Sequence[str] = "csv") -> tuple[Path, ...]:
        """The tables as files with a receipt, all or nothing. Gives the earlier results that it removed."""
        with staged(Path(folder), self._run.receipt(), self._run.files_read()) as staging:
            export(self._run, as_names(format), staging.path)
        return staging.removed


def run_of(result: Result) -> Run:
    return result._run
