"""Holding spans against the rows of other tables."""

from collections.abc import Iterator

import polars as pl

from batas.columns.column import repeated
from batas.columns.rows import Rows
from batas.columns.spans import Stretch, beginnings, endings
from batas.diagnostics import Diagnostic
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.key_summaries import entity_keys, time_key
from batas.engine.row_sets import seen_members
from batas.engine.span_inputs import SpanBlock, SpanInput
from batas.language.types import Kind
from batas.operations.context import Basis
from batas.operations.spanned_cells import stretch_of


def wanted_gaps(source: Input, gaps: pl.DataFrame, evaluator: Evaluator) -> pl.DataFrame:
    """Of the rows that a table lacks, those that no table of spans excuses."""
    return _within_spans(source, _of_present_members(source, gaps, evaluator), evaluator)


def _of_present_members(source: Input, gaps: pl.DataFrame, evaluator: Evaluator) -> pl.DataFrame:
    """A register keeps its old rows. What only their columns name needs no rows in a run of another time."""
    time = time_key(source.table)
    if not time or gaps.is_empty():
        return gaps
    times = gaps[time].unique().sort()
    run = Stretch(beginnings(times.head(1), Kind.INTERVAL), endings(times.tail(1), Kind.INTERVAL))
    listing = [evaluator.inputs[name] for name in sorted(evaluator.listing)]
    for index in (index for index in entity_keys(source.table) if index in gaps.columns):
        ever = [names for each in listing for names in each.members(index)]
        now = [names for each in listing for names in _named_during(each, index, run)]
        if ever:
            is_named = gaps[index].is_in(pl.concat(ever).implode())
            gaps = gaps.filter(~is_named | gaps[index].is_in(pl.concat(now).implode()))
    return gaps


def _named_during(source: Input, index: str, run: Stretch) -> list[pl.Series]:
    if not isinstance(source, SpanInput) or index in source.table.indexes:
        return source.members(index)
    block = source.lines
    spans = source.stretch(block)
    holds = (spans.start < run.end) & (spans.end > run.start)
    return [
        repeated(block.columns[column.name].series, block.rows.height).filter(holds).alias(index)
        for column in source.table.columns
        if column.index == index
    ]


def _within_spans(source: Input, gaps: pl.DataFrame, evaluator: Evaluator) -> pl.DataFrame:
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
