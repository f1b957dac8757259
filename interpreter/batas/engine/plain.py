"""One formula on plain values, with no table."""

from collections.abc import Mapping

from batas.columns.column import Column, NoValue
from batas.columns.rows import Rows
from batas.diagnostics import DataError, UsageError
from batas.engine.evaluator import Evaluator
from batas.engine.settings import Settings
from batas.engine.steps import Step
from batas.explaining import tracing
from batas.language.tree import Node
from batas.operations.printing import write
from batas.operations.series import SERIES
from batas.rulebook.history import History

_ONE_ROW = Rows.keyless(1)
_ACROSS_ROWS = ("at", "unchanged", *SERIES)


def looks_across_rows(node: Node) -> bool:
    return bool(node.over) or node.op in _ACROSS_ROWS


def name_of(node: Node) -> str:
    """How a value is keyed: by name, or as it is written if it looks across rows."""
    if looks_across_rows(node):
        return str(node)
    return ".".join(node.value) if node.op == "column" else str(node.value)


class PlainEvaluator(Evaluator):
    """The same operations as in a run. Only names differ: they take the given values."""

    def __init__(self, history: History, settings: Settings, given: Mapping[str, Column]) -> None:
        super().__init__(history, "", settings, {})
        self._given = dict(given)
        # The innermost formula at which each kind of fault began.
        self._origins: dict[int, Node] = {}

    def value(self, node: Node) -> Column:
        period = self.fixed_period or 0
        column = self.evaluate(node, _ONE_ROW, period)
        if column.faults is None:
            return column
        origin = self._origins[column.worst_fault]
        if column.worst_fault == NoValue.MISSING:
            what = f"`{write(origin)}`" + (" looks across rows, so it" if origin.children else "")
            remedy = f"Give a value for `{name_of(origin)}`, or for a rule that it is part of."
            raise UsageError.of(
                "missing-input", f"{what} has no value here.", origin.span.place, remedy=remedy
            )
        if origin.op == "refuse":
            wording = tracing.message(self, Step(origin.args[0], {}, period))
            raise DataError.of("refused", wording, origin.span.place, remedy="Correct the values.")
        if origin.op == "/":
            message = f"The divisor `{write(origin.args[1])}` is zero."
            raise DataError.of(
                "zero-divisor", message, origin.args[1].span.place, remedy="Correct the values."
            )
        message = f"`{write(origin)}` cannot be computed from these values."
        raise DataError.of("out-of-range", message, origin.span.place, remedy="Correct the values.")

    def evaluate(self, node: Node, rows: Rows, period: int) -> Column:
        before = self._origins.copy()
        column = self._evaluate(node, rows, period)
        if column.faults is None:
            self._origins = before
        else:
            self._origins.setdefault(column.worst_fault, node)
        return column

    def _evaluate(self, node: Node, rows: Rows, period: int) -> Column:
        program = self.programs[period]
        if node.op in ("rule", "column", "index", "table") or looks_across_rows(node):
            if (name := name_of(node)) in self._given:
                return self._given[name]
            if node.op == "rule":
                column = self.evaluate(program.rules[name].formula, rows, period)
                return column if column.faults is not None else self._given.setdefault(name, column)
            if node.value in program.defaults:
                return self.evaluate(program.defaults[node.value], rows, period)
        elif node.op == "duration":
            return self.evaluate(node.args[1], rows, period)
        elif node.op == "length":
            return Column.constant(
                self.settings.interval_length or program.indexes[node.value].lengths[0], node.type.kind
            )
        else:
            return super().evaluate(node, rows, period)
        return Column.constant(None, node.type.kind, NoValue.MISSING)
