"""Trying formulas on the real evaluator. Nothing else in this package drives the engine."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from datetime import date
from typing import Any

from batas.columns.column import Column, NoValue
from batas.columns.rows import Rows
from batas.comparing.made_up_tables import MadeUp
from batas.comparing.merged_law import MergedLaw
from batas.engine.plain import PlainEvaluator
from batas.engine.settings import Settings
from batas.engine.versions import Versions
from batas.execution.running import Runner
from batas.explaining.causes import diagnosing
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations.context import Basis
from batas.rulebook.history import History, Period
from batas.rulebook.model import Calculation
from batas.tables.piece import ReadOptions
from batas.tables.reading.sources import parts_of

# A period, and the history that has it.
Side = tuple[History, Period]
# A value, or the `NoValue` that stands for it.
RowOutcome = Any


class TableTrial:
    """A run on made-up tables, with one law for every date. It raises what such a run would raise."""

    def __init__(self, history: History, law: MergedLaw, calculation: Calculation, made_up: MadeUp) -> None:
        program, scope, self._indexes = law.program, copy(law.period.scope), law.indexes
        scope.program = replace(program, calculations={calculation.name: calculation})
        period = replace(law.period, start=date(1000, 1, 1), end=date.max, scope=scope)
        options = ReadOptions(decimal="point", utc_offset_minutes=program.utc_offset_minutes)
        parts = {
            name: parts_of(made_up.tables[table.name], table, (), program.units, options, name=name)
            for name, table in calculation.inputs.items()
            if table.name in made_up.tables
        }
        today, length = made_up.today, made_up.interval_length
        settings = Settings(today, today, made_up.readings, made_up.allow_gaps, length)
        versions = Versions(replace(history, periods=(period,)), calculation.name, today)
        self._run = Runner(versions, list(parts), lambda _: parts, settings, ()).outcome()

    def outcomes(self, node: Node) -> list[RowOutcome]:
        """In each row of what has the formulas."""
        evaluator, basis = self._run.evaluator, Basis(0)
        with diagnosing(evaluator):
            rows = evaluator.rows_of(self._indexes, basis)
            return _outcomes(evaluator.evaluate(node, rows, basis).full(rows.height)) if rows.height else []


class _Supplied(PlainEvaluator):
    def __init__(self, side: Side, supply: Callable[[Node], RowOutcome]) -> None:
        day = side[1].start
        super().__init__(Versions(side[0], as_of=day), Settings(day, day), {})
        self._supply = supply

    def evaluate(self, node: Node, rows: Rows, basis: Basis) -> Column:
        if (found := self._supply(node)) is None:
            return super().evaluate(node, rows, basis)
        # A table has no kind, and any value says that it has the row.
        kind = Kind.WHOLE if node.type.kind is Kind.ANY else node.type.kind
        if isinstance(found, NoValue):
            return Column.constant(None, kind, None if found is NoValue.UNKNOWN else found)
        return Column.constant(found, kind)


def plain_outcome(
    side: Side, node: Node, supply: Callable[[Node], RowOutcome] = lambda _: None
) -> RowOutcome:
    """As `evaluate` gives it. `supply` has the values of inputs, and None for anything else."""
    return _outcomes(_Supplied(side, supply).value(node))[0]


def _outcomes(column: Column) -> list[RowOutcome]:
    values, reasons = column.values.to_list(), column.reasons()
    if reasons is None:
        return list(values)
    return [value if why is None else NoValue(why) for value, why in zip(values, reasons, strict=True)]
