"""Rows outside a run's dates that would refuse a whole run.

Their cells are made faults, which no `otherwise` hides. So they refuse only a run that has a figure resting
on them.
"""

import operator
from dataclasses import replace

import polars as pl

from batas.columns.column import compare, dtype_of, repeated
from batas.columns.keys import positions_in
from batas.columns.rows import Key, matching, select
from batas.diagnostics import DataError, Diagnostic
from batas.engine.blocks import Block, Spoilt
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.key_summaries import COUNT, entity_keys
from batas.engine.limiting.kept_dates import KeptDates, are_among
from batas.rulebook.shapes import describe_key
from batas.tables.reading.rows.unread_cells import UnreadCells

GAPS_REMEDY = "Supply the rows; or use --allow-gaps, which leaves empty the results that depend on them."
_ROWS_AT_ONCE = 4_000_000


class NeededGap(DataError):
    """A figure inside the dates rests on a row that is absent outside them."""

    key: Key


def spoil(evaluator: Evaluator, source: Input, spoilt: Spoilt) -> None:
    """Before the evaluator has read the table."""
    source.shape = replace(source.shape, spoilt=(*source.shape.spoilt, spoilt))
    evaluator.shapes = {**evaluator.shapes, source.table.name: source.shape}


def refuse_if_spoilt(evaluator: Evaluator, table: str, key: Key) -> None:
    """For a cell at which a fault began."""
    source = evaluator.inputs[table]
    for spoilt in source.shape.spoilt:
        if matching(spoilt.keys, key).any():
            message = (
                f"`{source.name}` {spoilt.problem.format(describe_key(key, source.table.keys))}. "
                f"That is outside the dates {evaluator.settings.dates}, but figures inside them rest on it."
            )
            places = tuple(filter(None, [source.place(key) or source.file]))
            diagnostic = Diagnostic(spoilt.code, message, places, spoilt.remedy)
            if spoilt.remedy != GAPS_REMEDY:
                raise DataError(diagnostic)
            error = NeededGap(diagnostic)
            error.key = key
            raise error


def gaps_inside(
    evaluator: Evaluator, source: Input, gaps: pl.DataFrame, code: str
) -> tuple[pl.DataFrame, ...]:
    """The gaps to report, and those to fill. Any other is spoilt, or of a member that takes no part."""
    if not (dates := evaluator.settings.dates) or source.table.rows == "gappy":
        return gaps, gaps
    if dates.times.keys().isdisjoint(gaps.columns):
        return (gaps.filter(~dates.is_outside(gaps)),) * 2
    before, after = dates.sides(gaps)
    excused = (are_among(gaps, dates.gone) & ~before) | (are_among(gaps, dates.to_come) & ~after)
    if (lacking := gaps.filter(excused & ~before & ~after).drop(*dates.times, strict=False)).height:
        evaluator.note(_no_part(source, lacking.unique().sort(lacking.columns), dates))
    gaps, outside = gaps.filter(~excused), (before | after).filter(~excused)
    if not dates.bars_gaps or not outside.any():
        return gaps, gaps
    spoil(evaluator, source, Spoilt(gaps.filter(outside), code, "has no row for {}", GAPS_REMEDY))
    return gaps.filter(~outside), gaps


def _no_part(source: Input, members: pl.DataFrame, dates: KeptDates) -> Diagnostic:
    names = "; ".join(describe_key(key, source.table.keys) for key in members.head(5).iter_rows(named=True))
    message = (
        f"`{source.name}` has no row in the dates {dates} for {names}{'; and more' * (members.height > 5)}, "
        "which only earlier or later rows name. Nothing is counted for those."
    )
    return Diagnostic("holes", message, remedy="Add the rows, if they should count.", severity="warning")


def reading_notes(evaluator: Evaluator, source: Input) -> list[Diagnostic]:
    """Those for the user. Rows with a cell that could not be read are spoilt."""
    notes = source.summary.notes
    if unread := [note for note in notes if isinstance(note, UnreadCells)]:
        schema = {index: dtype_of(evaluator.kinds[index]) for index in unread[0].indexes}
        keys = pl.DataFrame([key for note in unread for key in note.keys], schema, orient="row").unique()
        remedy = "Correct it. A run whose dates take it in says what is wrong with it."
        spoil(evaluator, source, Spoilt(keys, unread[0].code, unread[0].message, remedy))
    return [note for note in notes if not isinstance(note, UnreadCells)]


def settle_repeats_outside(evaluator: Evaluator, source: Input) -> None:
    """One of each such row stays. It is spoilt if the others differ."""
    dates = evaluator.settings.dates
    table = source.table
    if not dates or table.spans or table.continues or dates.times.keys().isdisjoint(table.indexes):
        return
    batch = (pl.col(COUNT).cum_sum() // _ROWS_AT_ONCE).alias("#batch")
    dropped, conflicts = [], []
    for entities in source.spans(only_suspects=True).with_columns(batch).partition_by("#batch"):
        block = source.block_of(select(entities, entity_keys(source.table)))
        keys = block.rows.keys
        is_first = keys.select(pl.struct(pl.all()).is_first_distinct()).to_series()
        if len(later := (~is_first & dates.is_outside(keys)).arg_true()):
            first = is_first.arg_true().gather(positions_in(keys[later], keys.filter(is_first)))
            dropped.append(block.origins[later])
            conflicts.append(keys[later].filter(_differ(block, first, later)))
    if dropped:
        source.drop(pl.concat(dropped))
        remedy = "Keep the right one, and remove the other."
        keys = pl.concat(conflicts).unique()
        spoil(
            evaluator, source, Spoilt(keys, "conflicting-rows", "has two rows for {}, which differ", remedy)
        )


def _differ(block: Block, first: pl.Series, later: pl.Series) -> pl.Series:
    found: pl.Series = repeated(pl.Series([False]), len(later))
    for column in block.columns.values():
        one, other = (column.gather(at).full(len(at)).values for at in (first, later))
        found |= compare(operator.ne, one, other).fill_null(one.is_null() != other.is_null())
    return found
