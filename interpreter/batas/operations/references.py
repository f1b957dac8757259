"""Names: constants, indexes, input columns, rules, and look-ups of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import Column, NoValue, repeated, worst
from batas.columns.exact import Exact
from batas.columns.rows import Rows, as_key, select
from batas.engine import versions as dating
from batas.language.times import HOUR, day_count
from batas.language.tree import Node
from batas.language.types import STEPPED, Kind
from batas.operations.registry import operation
from batas.operations.series import Timeline, timeline
from batas.rulebook.model import Rule
from batas.tables.piece import LINE

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


@operation("literal")
def _literal(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    return _constant(node)


@lru_cache(maxsize=4096)
def _constant(node: Node) -> Column:
    return Column.constant(node.value, node.type.kind)


@operation("today")
def _today(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    return Column.constant(day_count(evaluator.settings.as_of or evaluator.settings.today), Kind.DATE)


@operation("gaps_allowed")
def _gaps_allowed(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    return Column.constant(evaluator.settings.allow_gaps, Kind.BOOLEAN)


@operation("reading")
def _reading(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    evaluator.record.readings.add(node.value)
    return Column.constant(
        evaluator.settings.readings.get(node.value, evaluator.program.readings[node.value].default), Kind.TEXT
    )


@operation("length")
def _length(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    return Column.constant(Fraction(evaluator.lengths[node.value], HOUR), Kind.NUMBER)


@operation("index")
def _index(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    keys = rows.keys[node.value]
    return Column(Exact.whole(keys) if node.type.kind is Kind.NUMBER else keys)


@operation("column")
def _column(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    table, name = node.value
    block, shape = evaluator.block(table), evaluator.shapes[table]
    positions = rows.locate(block.rows)
    found = block.columns[name].gather(positions)
    if positions is None or not positions.has_nulls():
        return found
    return found.choose(
        positions.is_not_null(),
        shape.absent(next(field for field in shape.table.columns if field.name == name)),
    )


@operation("table")
def _table(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    """Something where the table has a row, for `given` to see."""
    block = evaluator.block(node.value)
    return Column(block.origins[LINE]).gather(rows.locate(block.rows))


def fetched(column: Column, positions: pl.Series | None) -> Column:
    found = column.gather(positions)
    return found if positions is None else found.failing(positions.is_null(), NoValue.MISSING)


def everywhere(evaluator: "Evaluator", node: Node, period: int) -> Column:
    """A formula's value in all the rows of its own indexes."""
    rows = evaluator.space(node.indexes)
    return evaluator.evaluate(node, rows, period).full(rows.height)


def looked_up(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> tuple[Rows, pl.Series | None]:
    """The rows that a look-up points to, and the reasons about its keys."""
    keys = {index: as_key(evaluator.evaluate(key, rows, period)) for index, key in node.by}
    kept = select(rows.keys, node.args[0].indexes - keys.keys())
    moved = kept.with_columns(repeated(key.series, rows.height).alias(index) for index, key in keys.items())
    return Rows(moved), worst(*(key.reasons() for key in keys.values()))


@operation("at")
def _at(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    target = node.args[0]
    evaluator.needs_all_rows(target.indexes)
    moved, reasons = looked_up(evaluator, node, rows, period)
    if target.op == "column":
        found = evaluator.evaluate(target, moved, period)
    else:
        found = fetched(
            evaluator.once(target.indexes, everywhere, target, period),
            moved.locate(evaluator.space(target.indexes)),
        )
    return (
        found
        if reasons is None
        else found.choose(reasons.is_null(), Column.constant(None, node.type.kind)).blanked(reasons)
    )


@dataclass(frozen=True)
class Evaluated:
    column: Column
    # For a rule that can stay unchanged: the position of the row that decided each row, null for the opening.
    deciders: pl.Series | None = None


def versions_of(evaluator: "Evaluator", name: str) -> tuple[Rule, dating.Dating | None]:
    """A rule's first version, and what dates its rows. With nothing, it follows whatever uses it."""
    first = evaluator.programs[evaluator.first_period(lambda program: name in program.rules)].rules[name]
    if first.is_parameter:
        return first, None
    return first, dating.dating_of(
        evaluator, first.indexes, lambda program: program.rules[name].dated if name in program.rules else None
    )


def governing(evaluator: "Evaluator", name: str, share: dating.Share) -> int | None:
    """The period whose version of a rule applies, if any.

    A window may look back to before the rule began, and sees its first version there. Outputs are dated
    apart, so no result is ever given for such a row.
    """
    first = evaluator.first_period(lambda program: name in program.rules)
    if share.period is None:
        return first if share.last_day < day_count(evaluator.history.periods[first].start) else None
    return (
        first
        if share.period < first
        else share.period
        if name in evaluator.programs[share.period].rules
        else None
    )


def evaluated(evaluator: "Evaluator", name: str, period: int) -> Evaluated:
    first, dated = evaluator.once(frozenset(), versions_of, name)
    return evaluator.once(frozenset(first.indexes), _evaluate_rule, name, None if dated else period)


@operation("rule")
def _rule(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    name = evaluator.using.get(node.value, node.value)
    rule = evaluator.programs[period].rules[name]
    if rule.is_parameter:
        # A parameter has a value for any key, whether or not the data have such a row.
        evaluator.record.rules.add((name, period))
        return evaluator.evaluate(rule.formula, rows, period)
    return fetched(evaluated(evaluator, name, period).column, rows.locate(evaluator.space(node.indexes)))


def _evaluate_rule(evaluator: "Evaluator", name: str, inherited: int | None) -> Evaluated:
    first, dated = evaluator.once(frozenset(), versions_of, name)
    rows, kind = evaluator.space(first.indexes), first.type.kind
    values, holds, opening = [], [], Column.constant(None, kind)
    for share in dating.shares(evaluator, dated, rows) if dated else [dating.Share(inherited, None)]:
        period = governing(evaluator, name, share) if dated else inherited
        if period is None:
            values.append((share, Column.constant(None, kind, NoValue.FAILED)))
            continue
        rule, some = evaluator.programs[period].rules[name], rows.take(share.positions)
        evaluator.record.rules.add((name, period))
        values.append((share, evaluator.evaluate(rule.formula, some, period)))
        if rule.latches:
            holds.append((share, Column(_holds(evaluator, rule.formula, some, period))))
            if rule.opening and len(holds) == 1:
                opening = evaluator.evaluate(rule.opening, rows, period)
    column = dating.merged(values, rows.height, kind)
    if dated and evaluator.fixed_period is None and dated.formula.op != "index":
        column = column.blanked(dating.days(evaluator, dated, rows).reasons())
    if not holds:
        return Evaluated(column)
    held = repeated(dating.merged(holds, rows.height, Kind.BOOLEAN).series.fill_null(False), rows.height)
    time = time_index(evaluator, first.indexes)
    return _latched(
        timeline(evaluator, frozenset(first.indexes), time, values[0][0].period or 0),
        column.full(rows.height),
        held,
        opening,
    )


def time_index(evaluator: "Evaluator", indexes: Iterable[str]) -> str:
    return next(index for index in indexes if evaluator.kinds[index] in STEPPED)


def _holds(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> pl.Series:
    """Where the outcome is `unchanged`."""
    if node.op == "formula":
        return _holds(evaluator, node.args[0], rows, period)
    if node.op != "if" or not any(inner.op == "unchanged" for inner in node.walk()):
        return pl.Series([node.op == "unchanged"])
    condition = evaluator.evaluate(node.args[0], rows, period).series
    holds = pl.Series([False])
    for taken, branch in ((condition, node.args[1]), (~condition, node.args[2])):
        if taken.any():
            holds = holds | (taken.fill_null(False) & _holds(evaluator, branch, rows, period))
    return holds


def _latched(line: Timeline, column: Column, held: pl.Series, opening: Column) -> Evaluated:
    held = held.gather(line.order)
    # After a hole in the rows, the last value is not known: such a row decides itself, as unknown.
    decides = ~held | ~line.follows
    deciders = line.order.zip_with(decides, line.order.clear(len(held))).forward_fill()
    opens = (held & line.starts).gather(line.restore)
    deciders = deciders.gather(line.restore)
    from_opening = opens.gather(deciders)
    found = opening.choose(from_opening, column.gather(deciders))
    return Evaluated(found, deciders.clear(len(held)).zip_with(from_opening, deciders))
