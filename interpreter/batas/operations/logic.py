"""Cases, conditions, and what stands in for a value that is not there."""

import operator
from functools import reduce
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import Column, NoValue, compare
from batas.columns.rows import Rows
from batas.language.tree import Node
from batas.operations.registry import operation, rowwise

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


@operation("unknown", "unchanged", "refuse")
def _no_value(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    return Column.constant(None, node.type.kind, NoValue.FAILED if node.op == "refuse" else None)


@operation("formula")
def _formula(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    return evaluator.evaluate(node.args[0], rows, period)


@operation("if")
def _choose(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    condition = evaluator.evaluate(node.args[0], rows, period)
    taken = (condition.series.any(), not condition.series.all())
    outcomes = [
        evaluator.evaluate(branch, rows, period)
        for branch, used in zip(node.args[1:], taken, strict=True)
        if used
    ]
    if len(outcomes) == 2:
        outcomes = [outcomes[0].choose(condition.series, outcomes[1])]
    outcome = outcomes[0] if outcomes else Column.constant(None, node.type.kind)
    if not condition.series.has_nulls():
        return outcome
    return outcome.choose(condition.series.is_not_null(), Column.constant(None, node.type.kind)).blanked(
        condition.reasons()
    )


def is_absent(column: Column) -> pl.Series:
    """Unknown or missing. A failure is neither: nothing may hide it."""
    absent = column.values.is_null()
    return absent if column.faults is None else absent & column.faults.ne_missing(int(NoValue.FAILED))


@operation("otherwise")
def _otherwise(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    first = evaluator.evaluate(node.args[0], rows, period)
    if not (absent := is_absent(first)).any():
        return first
    return evaluator.evaluate(node.args[1], rows, period).choose(absent, first)


@rowwise("given")
def _given(node: Node, operand: Column) -> Column:
    absent = is_absent(operand)
    return Column(~absent).failing(operand.values.is_null() & ~absent)


@operation("and", "or")
def _connect(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    """Either side can settle it alone, whatever the other is."""
    left = evaluator.evaluate(node.args[0], rows, period)
    if not left.series.has_nulls() and (left.series.all() if node.op == "or" else not left.series.any()):
        return left
    right = evaluator.evaluate(node.args[1], rows, period)
    return Column.derived(
        left.series | right.series if node.op == "or" else left.series & right.series, left, right
    )


@rowwise("not")
def _negate(node: Node, operand: Column) -> Column:
    return Column(~operand.series, operand.faults)


@operation("in")
def _member(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    subject, items = node.args
    if items.op == "rule":
        evaluator.record.rules.add((items.value, period))
    value, *others = (evaluator.evaluate(arg, rows, period) for arg in (subject, *items.args))
    found = reduce(
        operator.or_,
        (compare(operator.eq, value.values, other.values) for other in others),
        pl.Series([False]),
    )
    return Column.derived(found, value, *others)
