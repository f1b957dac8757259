"""Reading a table of spans in the day, month or interval of each row."""

from __future__ import annotations

from batas.columns.column import Column, worst
from batas.columns.rows import Rows
from batas.columns.spans import SpanValues, Stretch, beginnings, endings
from batas.language.tree import Node
from batas.operations.context import Basis, Context


def stretch_of(context: Context, rows: Rows, node: Node, basis: Basis) -> tuple[Stretch | None, list[Column]]:
    """The time that each row takes up, and the values that say so."""
    if not node.during:
        return None, []
    first, last = ends = [context.evaluate(each, rows, basis) for each in node.during]
    kinds = [each.type.kind for each in node.during]
    return Stretch(beginnings(first.series, kinds[0]), endings(last.series, kinds[1])), ends


def cells_in(context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
    found = context.prepared(node, basis)
    if not isinstance(found, SpanValues) or found.spans.are_open:
        return found.at(rows)
    stretch, ends = stretch_of(context, rows, node, basis)
    column, reasons = found.during(rows, stretch), worst(*(each.reasons() for each in ends))
    if reasons is None:
        return column
    return column.choose(reasons.is_null(), Column.constant(None, found.kind)).blanked(reasons)
