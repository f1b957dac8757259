"""Members whose intervals change length, because `lasts` reads a table of spans.

A stage is a member's time at one length. The first is open at its start, and each lasts until the next.
"""

from collections.abc import Callable

import polars as pl

from batas.columns.keys import positions_in
from batas.columns.spans import FAR
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.key_summaries import COUNT, FIRST, LAST, entity_keys, time_key
from batas.engine.span_inputs import SpanInput
from batas.engine.wide_spacing import LENGTH
from batas.rulebook.model import Index

_START, _END, _MEMBER, _STAGE = "#start", "#end", "#member", "#stage"


def with_lengths(
    source: Input,
    index: Index,
    spans: pl.DataFrame,
    evaluator: Evaluator,
    lengths_at: Callable[[pl.DataFrame], pl.Series],
) -> pl.DataFrame:
    """A summary's `spans` with their `LENGTH`. A member whose length changes has a row for each stage."""
    formula = index.own_length
    names = {node.table for node in formula.walk() if node.during} if formula else set()
    tables = [evaluator.inputs[name] for name in sorted(names) if name in evaluator.inputs]
    entities = set(entity_keys(source.table))
    tables = [each for each in tables if set(each.table.indexes) <= entities]
    members = spans.with_row_index(_MEMBER)
    found = [_met(members, each) for each in tables if isinstance(each, SpanInput)]
    found = found or [members.with_columns(pl.lit(-FAR).alias(_START), pl.lit(FAR).alias(_END))]
    stages = pl.concat(found).sort(_MEMBER, _START)
    moment = pl.col(FIRST).fill_null(0).clip(pl.col(_START) + 1, pl.col(_END))
    stages = stages.with_columns(lengths_at(stages.with_columns(moment.alias(index.name))).alias(LENGTH))
    starts = pl.col(_MEMBER).ne_missing(pl.col(_MEMBER).shift())
    stages = stages.filter(starts | pl.col(LENGTH).ne_missing(pl.col(LENGTH).shift()))
    if stages.height == spans.height:
        return stages.drop(_MEMBER, _START, _END)
    stages = stages.with_columns(pl.when(starts).then(-FAR).otherwise(_START).alias(_START)).with_columns(
        pl.col(_START).shift(-1, fill_value=FAR).over(_MEMBER).alias(_END),
        pl.int_range(pl.len()).over(_MEMBER).alias(_STAGE),
    )
    changing = _summarised(source, stages.filter(~_is_steady()))
    return pl.concat([stages.filter(_is_steady()), changing.select(stages.columns)]).drop(_MEMBER)


def _joined(left: pl.DataFrame, right: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    return left.join(right, on=keys, how="left") if keys else left.join(right, how="cross")


def _met(members: pl.DataFrame, table: SpanInput) -> pl.DataFrame:
    """Each member with each of its spans in the table. One that has none is open at both ends."""
    keys, stretch = table.lines.rows.keys, table.stretch(table.lines)
    bounds = keys.with_columns(stretch.start.alias(_START), stretch.end.alias(_END))
    return _joined(members, bounds, keys.columns).with_columns(
        pl.col(_START).fill_null(-FAR), pl.col(_END).fill_null(FAR)
    )


def _is_steady() -> pl.Expr:
    return (pl.col(_START) == -FAR) & (pl.col(_END) == FAR)


def _summarised(source: Input, stages: pl.DataFrame) -> pl.DataFrame:
    entities, time = entity_keys(source.table), pl.col(time_key(source.table) or "")
    stages = stages.drop(FIRST, LAST, COUNT)
    rows = _joined(stages, source.block_of(stages.select(entities)).rows.keys, entities)
    inside = time.filter((time > pl.col(_START)) & (time <= pl.col(_END)))
    return rows.group_by(stages.columns, maintain_order=True).agg(
        inside.min().alias(FIRST), inside.max().alias(LAST), inside.count().cast(pl.Int64).alias(COUNT)
    )


def steady_members(spans: pl.DataFrame) -> pl.DataFrame:
    """Those that keep one length."""
    return spans.filter(_is_steady()).drop(_START, _END, _STAGE) if _STAGE in spans.columns else spans


def within_stage(spans: pl.DataFrame, moment: int) -> pl.Expr:
    """For each row, the nearest time to this one at which its length holds."""
    at = pl.lit(moment, pl.Int64)
    if _STAGE not in spans.columns:
        return at
    return pl.min_horizontal(pl.max_horizontal(at, _START), _END)


def lengths_of(rows: pl.DataFrame, time: str, spans: pl.DataFrame) -> pl.Series:
    """The length of each row's interval, or one for all of them."""
    entities = [name for name in spans.columns if name in rows.columns]

    def column(frame: pl.DataFrame, name: str) -> pl.Series:
        return frame[name].gather(positions_in(rows, frame.select(entities))) if entities else frame[name]

    if _STAGE not in spans.columns:
        return column(spans, LENGTH)
    first, *later = spans.sort(_STAGE).partition_by(_STAGE)
    found = column(first, LENGTH)
    for stage in later:
        has_begun = (rows[time] > column(stage, _START)).fill_null(False)
        found = pl.select(pl.when(has_begun).then(column(stage, LENGTH)).otherwise(found)).to_series()
    return found
