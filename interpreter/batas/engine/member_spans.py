"""Holding spans against the rows of other tables."""

from collections.abc import Iterator

import polars as pl

from batas.columns.column import repeated
from batas.columns.rows import Rows
from batas.columns.spans import beginnings, endings
from batas.diagnostics import Diagnostic
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.row_sets import seen_members
from batas.engine.span_inputs import SpanBlock, SpanInput
from batas.operations.context import Basis
from batas.operations.spanned_cells import stretch_of


def wanted_gaps(source: Input, gaps: pl.DataFrame, evaluator: Evaluator) -> pl.DataFrame:
    """A table that is `within` a table of spans needs no row where no span holds.

    A member with no span at all is excused nothing, since nothing says when it began or ended.
    """
    node = source.table.within
    if not node or node.table not in evaluator.inputs or gaps.is_empty():
        return gaps
    if not isinstance(block := evaluator.block(node.table), SpanBlock):
        return gaps
    rows, basis = Rows(gaps), Basis(evaluator.versions.fixed or evaluator.versions.first_period)
    placed, first = block.spans.placed(rows, stretch_of(evaluator, rows, node, basis)[0])
    is_touched = (block.spans.starts.gather(first) < placed.end).fill_null(True)
    members = rows.locate(block.spans.members)
    assert members is not None, "the members are no rule's rows"
    return gaps.filter(is_touched | repeated(members.is_null(), rows.height))


def unused_spans(evaluator: Evaluator) -> Iterator[Diagnostic]:
    """A log of events that misses the run is as likely another month's in this shape as in the other."""
    for name, source in evaluator.inputs.items():
        stamp = evaluator.versions.declared.tables[name].stamp
        if not (stamp and isinstance(source, SpanInput) and source.height):
            continue
        if not len(times := seen_members(evaluator, stamp.name)):
            continue
        start, end = beginnings(times.head(1), stamp.kind), endings(times.tail(1), stamp.kind)
        spans = source.stretch(source.lines)
        if not ((spans.start < end) & (spans.end > start)).any():
            message = f"No span of `{source.name}` falls in the time of this run."
            remedy = "They are not used. If they should be, correct them."
            yield Diagnostic("unused-rows", message, remedy=remedy, severity="warning")
