"""Rows that are there only for windows to see: those that a table with `continues` adds around a run."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import repeated
from batas.columns.rows import Key, Rows, as_key
from batas.diagnostics import Diagnostic, listed
from batas.language.times import DAY
from batas.language.tree import Node
from batas.operations.context import Basis
from batas.rulebook.shapes import Table

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


@dataclass(frozen=True)
class RunExtent:
    """What belongs to the run itself, for each index to which such tables may add members."""

    # The tables that add them.
    tables: frozenset[str] = frozenset()
    # The first and last member of an index of time, and all the members of any other.
    times: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    members: Mapping[str, pl.Series] = field(default_factory=dict)
    # The tables that are continued only by ones with their own index of time, which formulas read apart.
    loosely_continued: frozenset[str] = frozenset()

    def worth_filling(self, table: Table, start: int, end: int) -> tuple[int, int]:
        """A few rows from long ago must not bring a row for every interval since."""
        if table.name not in self.loosely_continued or table.rows != "gappy":
            return start, end
        first, last = next(self.times[index] for index in table.indexes if index in self.times)
        return max(start, first - DAY), min(end, last + DAY)

    def _outside(self, keys: Mapping[str, pl.Series]) -> pl.Series:
        found = pl.Series([False])
        for index, values in keys.items():
            if index in self.times:
                found = found | ~values.is_between(*self.times[index]).fill_null(True)
            elif index in self.members:
                found = found | ~values.is_in(self.members[index].implode()).fill_null(True)
        return found

    def own(self, rows: Rows) -> Rows:
        """Those that outputs and checks have."""
        if not self.tables or not (outside := self._outside(rows.keys.to_dict())).any():
            return rows
        return rows.take((~outside).arg_true())

    def gathered(self, context: "Evaluator", rows: Rows, node: Node, basis: Basis) -> Rows:
        """Those that an operation with `over` takes.

        A total takes only the run's rows, unless it is itself for a time outside the run, where a window
        may look at it, or it names a table that adds the others.
        """
        if not self.tables or any(each.table in self.tables for each in node.walk()):
            return rows
        if not (outside := self._outside(rows.keys.to_dict())).any():
            return rows
        times = {index: rows.keys[index] for index in node.inner - set(node.over) if index in self.times}
        for index, key in node.by:
            if index in self.times:
                times[index] = as_key(context.evaluate(key, rows, basis)).series
        taken = repeated(~outside | self._outside(times), rows.height)
        in_time = {index: rows.keys[index] for index in rows.keys.columns if index in self.times}
        if times and not self.loosely_continued and (cut := ~taken & self._outside(in_time)).any():
            context.note(
                self._divided(
                    context,
                    node,
                    {index: repeated(each, rows.height).filter(cut)[0] for index, each in times.items()},
                )
            )
        return rows if taken.all() else rows.take(taken.arg_true())

    def _divided(self, context: "Evaluator", node: Node, period: Key) -> Diagnostic:
        names = listed(f"`{name}`" for name in sorted(self.tables))
        message = (
            f"The run holds only a part of {context.describe(period)}. `{node}` leaves out the rows that "
            f"{names} has for it, and so does whatever looks back at that total."
        )
        remedy = "Cut the run where that period begins or ends, or name both tables in the sum."
        return Diagnostic("divided-period", message, (node.span.place,), remedy, severity="warning")

    def needing_rows(self, totals: pl.DataFrame, receivers: Rows) -> pl.DataFrame:
        """Of some totals, those that would be missed. Rows that stop with the run miss none beyond it."""
        return self.own(Rows(totals)).keys if self.own(receivers) is receivers else totals
