"""Rows outside a run's dates that would refuse a whole run.

Their cells are made faults, which no `otherwise` hides. So they refuse only a run that has a figure resting
on them.
"""

import operator
from dataclasses import replace
from functools import partial

import polars as pl

from batas.columns.column import Column, compare
from batas.columns.keys import positions_in
from batas.columns.rows import Key, matching, select
from batas.diagnostics import DataError, Diagnostic
from batas.engine.blocks import PART, Spoilt
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.key_summaries import COUNT, entity_keys
from batas.engine.limiting.kept_dates import GAPS_REMEDY, KeptDates, are_among
from batas.language.tree import Node
from batas.rulebook.shapes import Table, describe_key
from batas.tables.piece import LINE, Piece
from batas.tables.reading.rows.unread_cells import UnreadCells

_ROWS_AT_ONCE = 4_000_000


class OutsideFault(DataError):
    """Something inside the dates reaches a spoilt row outside them."""


class NeededGap(OutsideFault):
    """That row is absent."""

    key: Key


def spoil(evaluator: Evaluator, source: Input, spoilt: Spoilt) -> None:
    """Before the evaluator has read the table."""
    source.shape = replace(source.shape, spoilt=(*source.shape.spoilt, spoilt))
    evaluator.shapes = {**evaluator.shapes, source.table.name: source.shape}


def refuse_if_spoilt(evaluator: Evaluator, cell: Node, key: Key) -> None:
    """For a cell at which a fault began."""
    source, column = evaluator.inputs[cell.table], cell.value[1] if cell.op == "column" else ""
    for spoilt in source.shape.spoilt:
        if spoilt.column in ("", column) and matching(spoilt.keys, key).any():
            message = (
                f"`{source.name}` {spoilt.problem.format(describe_key(key, source.table.keys))}. "
                f"That is outside the dates {evaluator.settings.dates}, but figures inside them rest on it."
            )
            places = tuple(filter(None, [source.place(key) or source.file]))
            diagnostic = Diagnostic(spoilt.code, message, places, spoilt.remedy)
            if spoilt.remedy != GAPS_REMEDY:
                raise OutsideFault(diagnostic)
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


def _can_be_spoilt(table: Table, dates: KeptDates) -> bool:
    return not table.spans and not table.continues and not dates.times.keys().isdisjoint(table.indexes)


def _are_outside(table: Table, dates: KeptDates, frame: pl.DataFrame) -> pl.Series:
    """Which rows of a table are, by its keys of time or else by the columns that date outputs."""
    if _can_be_spoilt(table, dates):
        return dates.is_outside(select(frame, table.indexes))
    formulas = [each.formula.unwrapped for each in dates.datings]
    names = [each.value[1] for each in formulas if each.op == "column" and each.table == table.name]
    if table.spans or table.continues or not names or not set(names) <= set(frame.columns):
        return pl.repeat(False, frame.height, eager=True)
    outside = pl.all_horizontal(~pl.col(name).is_between(*dates.days) for name in names)
    return frame.select(outside.fill_null(False)).to_series()


def needing_cells(table: Table, dates: KeptDates | None, piece: Piece) -> Piece:
    """The rows that lack a cell only if they are totals. Any other is left to `reading_notes`."""
    if not dates or not table.keys:
        return piece
    frame, notes = piece.frame, [note for note in piece.notes if isinstance(note, UnreadCells)]
    is_left = _are_outside(table, dates, frame) | frame[LINE].is_in([n for note in notes for n in note.lines])
    return replace(piece, frame=frame.filter(pl.any_horizontal(pl.col(table.indexes).is_null()) | ~is_left))


def reading_notes(evaluator: Evaluator, source: Input) -> list[Diagnostic]:
    """Those for the user. Cells outside the dates that could not be read are spoilt."""
    dates, summary, table = evaluator.settings.dates, source.summary, source.table
    notes = [note for note in summary.notes if not isinstance(note, UnreadCells)]
    if not dates or not (summary.lacks_cells or len(notes) < len(summary.notes)):
        return notes
    parts = list(source.map(partial(_unread, table)))
    for column in table.columns:
        keys = []
        for frame in (each[column.name] for each in parts if column.name in each):
            if (inside := frame.filter(~_are_outside(table, dates, frame))).height:
                part, line = inside.select(PART, LINE).row(0)
                message = f"Column `{column.header}` is blank or cannot be read."
                raise DataError.of(
                    "unread-cell", message, source.parts[part].place(line), remedy="Correct it."
                )
            keys.append(select(frame, table.indexes))
        if keys:
            problem = f"has a row for {{}} in which `{column.header}` is blank or cannot be read"
            remedy = "Correct it. A run whose dates take it in says what is wrong with it."
            spoilt = Spoilt(pl.concat(keys).unique(), "unread-cell", problem, remedy, column.name)
            spoil(evaluator, source, spoilt)
    return notes


def _unread(table: Table, piece: Piece) -> dict[str, pl.DataFrame]:
    """For each column, the rows in which it could not be read, or is blank and may not be."""
    notes, found = [note for note in piece.notes if isinstance(note, UnreadCells)], {}
    for column in (each for each in table.columns if each.name in piece.frame.columns):
        lines = [line for note in notes if note.column == column.name for line in note.lines]
        is_unread = pl.col(column.name).is_null() & (pl.col(LINE).is_in(lines) | (not column.optional))
        if (frame := piece.frame.filter(is_unread)).height:
            found[column.name] = frame
    return found


def settle_repeats_outside(evaluator: Evaluator, source: Input) -> None:
    """One of each such row stays. Its cells are spoilt where the others differ."""
    dates = evaluator.settings.dates
    if not dates or not _can_be_spoilt(source.table, dates):
        return
    batch = (pl.col(COUNT).cum_sum() // _ROWS_AT_ONCE).alias("#batch")
    dropped, conflicts = [], dict[str, list[pl.DataFrame]]()
    for entities in source.spans(only_suspects=True).with_columns(batch).partition_by("#batch"):
        block = source.block_of(select(entities, entity_keys(source.table)))
        keys = block.rows.keys
        is_first = keys.select(pl.struct(pl.all()).is_first_distinct()).to_series()
        if len(later := (~is_first & dates.is_outside(keys)).arg_true()):
            first = is_first.arg_true().gather(positions_in(keys[later], keys.filter(is_first)))
            dropped.append(block.origins[later])
            for name, column in block.columns.items():
                conflicts.setdefault(name, []).append(keys[later].filter(_differ(column, first, later)))
    if dropped:
        source.drop(pl.concat(dropped))
    problem, remedy = "has two rows for {}, which differ", "Keep the right one, and remove the other."
    for name, parts in conflicts.items():
        if (keys := pl.concat(parts).unique()).height:
            spoil(evaluator, source, Spoilt(keys, "conflicting-rows", problem, remedy, name))


def _differ(column: Column, first: pl.Series, later: pl.Series) -> pl.Series:
    one, other = (column.gather(at).full(len(at)).values for at in (first, later))
    return compare(operator.ne, one, other).fill_null(one.is_null() != other.is_null())
