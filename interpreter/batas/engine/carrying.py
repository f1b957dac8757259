"""`previous` of a running balance: the row before, or the opening value in a member's first row."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import Column, NoValue
from batas.columns.keyed import Keyed
from batas.columns.rows import Rows
from batas.diagnostics import Diagnostic
from batas.engine.versions import Governed, merged
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations.context import Basis
from batas.operations.printing import write
from batas.operations.series import earlier_rows

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


@dataclass(frozen=True)
class Carrying:
    rows: Rows
    # The position of the row that each looks back to; unknown if there is none.
    earlier: Column
    opens: pl.Series
    openings: Column

    def with_openings(self, found: Column, positions: pl.Series | None) -> Column:
        opens = self.opens if positions is None else self.opens.gather(positions)
        return self.openings.gather(positions).choose(opens, found) if opens.any() else found


def balances_in(evaluator: "Evaluator", node: Node, period: int) -> list[Node]:
    """The running balances that a formula depends on."""
    versions = evaluator.versions
    used = dict.fromkeys(each for each in versions.reached(node, period) if each.op == "rule")
    rules = versions.programs[period].rules
    return [each for each in used if (rule := rules.get(versions.first_rule(each).name)) and rule.circle]


def carrying(evaluator: "Evaluator", node: Node, basis: Basis) -> Carrying:
    versions, operand = evaluator.versions, node.args[0]
    line, earlier, is_one_step = earlier_rows(evaluator, node, basis)
    rows, starts = line.rows, line.starts.gather(line.restore)
    is_hole = (~line.starts & ~line.follows).gather(line.restore)
    # A balance does not look back to before it began: it opens on its first day.
    for balance in [operand] if operand.op == "rule" else balances_in(evaluator, operand, basis.period):
        if balance.indexes <= node.indexes:
            outside = _is_outside(versions.governed(evaluator, balance, rows, basis), rows)
            starts |= outside.gather(line.order).shift(fill_value=False).gather(line.restore) & ~outside
            earlier = earlier.failing(
                outside.gather(earlier.series).fill_null(False) & ~outside, NoValue.UNKNOWN
            )
    if (holes := is_hole & ~starts).any():
        evaluator.note(_after_a_hole(evaluator, operand, rows.take(holes.arg_true())))
    opens = starts & is_one_step & (operand.op == "rule")
    return Carrying(rows, earlier, opens, _openings(evaluator, operand, rows, opens.arg_true(), basis))


def _is_outside(parts: list[Governed], rows: Rows) -> pl.Series:
    marks = [(part.share.positions, Column.constant(not part.is_in_force, Kind.BOOLEAN)) for part in parts]
    return merged(marks, rows.height, Kind.BOOLEAN).full(rows.height).series.fill_null(False)


def _openings(evaluator: "Evaluator", node: Node, rows: Rows, positions: pl.Series, basis: Basis) -> Column:
    kind, firsts, found = node.type.kind, rows.take(positions), []
    if not len(positions):
        return Column.constant(None, kind)
    for part in evaluator.versions.governed(evaluator, node, firsts, basis):
        value = Column.constant(None, kind, None if part.rule else NoValue.FAILED)
        if part.rule and part.rule.opening:
            value = evaluator.evaluate(part.rule.opening, firsts.take(part.share.positions), part.basis)
        found.append((part.share.positions, value))
    return merged([(positions, merged(found, firsts.height, kind))], rows.height, kind)


def _after_a_hole(evaluator: "Evaluator", operand: Node, rows: Rows) -> Diagnostic:
    first = rows.keys.sort(sorted(rows.keys.columns)).row(0, named=True)
    message = (
        f"`{write(operand)}` cannot be carried to {evaluator.describe(first)}: the step before has no row. "
        "What was carried until then is not known there."
    ) + f" This holds for {rows.height:,} rows in all." * (rows.height > 1)
    return Diagnostic(
        "holes", message, remedy="Add the missing rows, with 0 where nothing happened.", severity="warning"
    )


def carried(evaluator: "Evaluator", node: Node, basis: Basis) -> Keyed:
    every = evaluator.once(carrying, node, basis)
    found = evaluator.evaluate(node.args[0], every.rows, basis).gather(every.earlier.series)
    return Keyed(every.rows, every.with_openings(found.blanked(every.earlier.faults), None))
