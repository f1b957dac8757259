"""The unbroken stretch of time in which a condition holds."""

from __future__ import annotations

from dataclasses import replace
from typing import ClassVar

from batas.columns.column import Column, NoValue, flagged, worst
from batas.columns.exact import Exact
from batas.columns.integers import filled
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows
from batas.columns.timeline import Timeline
from batas.language.checker import Checker
from batas.language.signatures import Call
from batas.language.tree import Node
from batas.language.types import NUMBER, Kind, Type
from batas.operations.base import register
from batas.operations.context import Basis, Context
from batas.operations.series import SeriesOperation, Stretches


class OfStretch(SeriesOperation):
    """Of the unbroken stretch in which a condition holds. An end next to an unknown row is unknown."""

    arguments, margin = "condition", 1
    needs_start: ClassVar[bool] = True
    needs_end: ClassVar[bool] = True

    def measured(self, line: Timeline, holds: pl.Series, first: pl.Series, last: pl.Series) -> Column:
        raise NotImplementedError(self.name)

    def along(self, line: Timeline, operand: Column, steps: Column) -> Stretches:
        holds = operand.series.fill_null(False)
        first = line.last_where(~(holds & holds.shift(fill_value=False) & line.follows))
        last = line.next_where(~(holds & holds.shift(-1, fill_value=False) & line.precedes))
        found = self.measured(line, holds, first, last)
        if (reasons := operand.reasons()) is not None:
            none = flagged(filled(False, len(holds), pl.Boolean), NoValue.UNKNOWN)
            before = reasons.shift().zip_with(line.follows & holds, none).gather(first)
            after = reasons.shift(-1).zip_with(line.precedes & holds, none).gather(last)
            found = found.blanked(
                worst(reasons, before if self.needs_start else None, after if self.needs_end else None)
            )
        return Stretches(found, first, last)


@register
class RunLength(OfStretch):
    words = {"run_length": "How many rows long the unbroken stretch is in which the condition holds."}
    is_count = True

    def typed(self, call: Call) -> Type:
        call.take(0, Kind.BOOLEAN)
        return NUMBER

    def measured(self, line: Timeline, holds: pl.Series, first: pl.Series, last: pl.Series) -> Column:
        return Column(Exact.whole((last - first + 1) * holds.cast(pl.Int64)))


class RunEdge(OfStretch):
    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.BOOLEAN)

    def completed(self, checker: Checker, node: Node) -> Node:
        node = super().completed(checker, node)
        return replace(node, type=checker.scope.index(node.value, node).type)

    def measured(self, line: Timeline, holds: pl.Series, first: pl.Series, last: pl.Series) -> Column:
        return Column(line.times.gather(first if self.needs_start else last)).failing(~holds, NoValue.UNKNOWN)

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        found = super().evaluate(context, node, rows, basis)
        return Column(Exact.whole(found.series), found.faults) if node.type == NUMBER else found


@register
class RunStart(RunEdge):
    words = {"run_start": "The first row of the unbroken stretch in which the condition holds."}
    needs_end = False


@register
class RunEnd(RunEdge):
    words = {"run_end": "The last row of the unbroken stretch in which the condition holds."}
    needs_start = looks_back = False
