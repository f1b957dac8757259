"""Rows that come at a steady pace, but further apart than their intervals are taken to last."""

from collections.abc import Iterator
from functools import partial

import polars as pl

from batas.columns.column import repeated
from batas.columns.spacing import Spacing
from batas.diagnostics import DataError, Diagnostic
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.interval_lengths import BEYOND_DOUBT, closest_of, stamps_of
from batas.engine.key_summaries import COUNT, FIRST, LAST, entity_keys, time_key
from batas.language.times import DAY, HOUR, write_moment
from batas.language.types import Kind
from batas.language.wording import show_length
from batas.rulebook.model import Index
from batas.rulebook.shapes import describe_key
from batas.tables.piece import Piece

LENGTH = "#length"
_END, _STEP, _MEMBER = "#end", "#step", "#member"
_ROWS_AT_ONCE = 20_000_000
# How many evenly spaced rows are worth a warning, where they are all that a member has or are at one end.
_FEW = 3


def check_spacing(evaluator: Evaluator, source: Input, spans: pl.DataFrame) -> None:
    """`spans` has each member's `LENGTH`, if they have their own."""
    indexes = evaluator.versions.declared.indexes
    index = indexes[indexes[time_key(source.table) or ""].base]
    spacing, rows = evaluator.lengths.get(index.name), source.table.rows
    steps = (
        spacing.numbers(spans[LAST]) - spacing.numbers(spans[FIRST])
        if spacing
        else (spans[LAST] - spans[FIRST]) // spans[LENGTH]
    )
    # The absent rows of the other kinds are named anyway, so only a member that lacks half is looked at.
    lacking = steps + 1 - spans[COUNT]
    holed = spans.filter(lacking >= (spans[COUNT] - 1).clip(1) if rows == "continuous" else lacking > 0)
    if rows == "complete" or holed.is_empty():
        return
    if spacing and not spacing.changes and _settles_whole_run(evaluator, source, index, spacing):
        return
    if source.table.stamp and _is_looked_up(evaluator, source):
        return
    allowed = [int(hours * HOUR) for hours in index.lengths]
    for frame in _stamps_by_member(source, holed):
        lengths = repeated(spacing.at(frame[_END]), frame.height) if spacing else frame[LENGTH]
        if (found := _steady(frame.with_columns(lengths.alias(LENGTH)), allowed)).height:
            evaluator.note(_doubt(source, index, found))
            return


def _settles_whole_run(evaluator: Evaluator, source: Input, index: Index, spacing: Spacing) -> bool:
    """Where no two stamps of any table are as close as one interval, nothing supports its length."""
    given = [each for each in evaluator.inputs.values() if each.parts]
    stamps, (length,) = stamps_of(given, time_key(source.table) or ""), spacing.lengths
    if (closest := closest_of(stamps)) <= length or closest > HOUR or (stamps % closest != 0).any():
        return False
    if evaluator.settings.interval_length is not None:
        return True
    message = (
        f"`{source.name}` has a row every {show_length(closest)} at most, "
        f"but each `{index.name}` is taken to last {show_length(length)}."
    )
    is_steady = len(stamps) >= BEYOND_DOUBT and stamps[-1] - stamps[0] == closest * (len(stamps) - 1)
    # Under --as-of, a law that sets the length is put to rows that it was not made for.
    is_open = index.lengths or evaluator.versions.fixed is None
    if is_steady and is_open and source.table.rows == "listed" and _is_length_used(evaluator, index):
        raise DataError.of("resolution", message, source.file, remedy=_remedy(index))
    evaluator.note(Diagnostic("resolution", message, remedy=_remedy(index), severity="warning"))
    return True


def _is_length_used(evaluator: Evaluator, index: Index) -> bool:
    """By the calculation's first version, so that no later one refuses an earlier run."""
    versions = evaluator.versions
    calculation = versions.calculation_in(versions.first_period)
    return calculation is not None and any(
        node.op == "length" and node.value == index.name
        for output in calculation.outputs.values()
        for part in output.parts
        for node in versions.reached(part, versions.first_period)
    )


def _is_looked_up(evaluator: Evaluator, source: Input) -> bool:
    """Rules that take a log's rows at other times decide for themselves how long each lasts."""
    return any(
        node.op == "at"
        and time_key(source.table) in dict(node.by)
        and any(each.table == source.table.name for each in node.args[0].walk())
        for rule in evaluator.versions.declared.rules.values()
        for node in rule.formula.walk()
    )


def _keys_of(members: pl.DataFrame, time: str, piece: Piece) -> pl.DataFrame:
    shared = [name for name in members.columns if name not in (_MEMBER, LENGTH)]
    frame = piece.frame.select(*shared, pl.col(time).alias(_END))
    return frame.join(members, on=shared) if shared else frame.join(members, how="cross")


def _stamps_by_member(source: Input, holed: pl.DataFrame) -> Iterator[pl.DataFrame]:
    batches = (holed[COUNT].cum_sum() // _ROWS_AT_ONCE).rle().struct.field("len")
    members, start = holed.drop(FIRST, LAST, COUNT).with_row_index(_MEMBER), 0
    for size in batches:
        task = partial(_keys_of, members.slice(start, size), time_key(source.table) or "")
        yield pl.concat(source.map(task)).sort(_MEMBER, _END)
        start += size


def _steady(frame: pl.DataFrame, allowed: list[int]) -> pl.DataFrame:
    """The stretches of rows that are too even to be events, each as its last row and its `FIRST` stamp."""
    end, step, length, count = pl.col(_END), pl.col(_STEP), pl.col(LENGTH), pl.col(COUNT)
    starts = pl.col(_MEMBER).ne_missing(pl.col(_MEMBER).shift())
    frame = frame.with_columns(pl.when(~starts).then(end.diff()).alias(_STEP))
    is_wide = (step > length) & (DAY % step == 0)
    pace = pl.when(is_wide).then(step)
    at_end = starts.shift(fill_value=False) | starts.shift(-1, fill_value=True) | (length != length.shift())
    runs = (
        frame.with_columns(run=pace.rle_id(), at_end=at_end)
        .filter(is_wide)
        .group_by("run", maintain_order=True)
        .agg(pl.exclude("at_end").last(), pl.col("at_end").any(), (pl.len() + 1).alias(COUNT))
        .filter(
            (count >= BEYOND_DOUBT)
            | ((count >= _FEW) & pl.col("at_end") & step.is_in(allowed) & (end % step == 0))
        )
        .with_columns((end - step * (count.cast(pl.Int64) - 1)).alias(FIRST))
    )
    whole = (
        frame.with_columns(step.min().over(_MEMBER))
        .filter(is_wide)
        .with_columns(fits=end % step == 0)
        .group_by(_MEMBER, maintain_order=True)
        .agg(pl.exclude("fits").last(), pl.sum("fits"), pl.len().alias(COUNT), end.first().alias(FIRST))
        .filter(pl.col("fits") == count, count >= pl.when(step <= HOUR).then(_FEW).otherwise(2 * _FEW))
    )
    columns = [*frame.columns, FIRST]
    return pl.concat([whole.select(columns), runs.select(columns)]).sort(_MEMBER, maintain_order=True)


def _doubt(source: Input, index: Index, found: pl.DataFrame) -> Diagnostic:
    row, others = found.row(0, named=True), found[_MEMBER].n_unique() - 1
    key = {name: row[name] for name in entity_keys(source.table)}
    whose = f" for {describe_key(key, source.table.keys)}" if key else ""
    first, last = (write_moment(Kind.TIME, row[name]) for name in (FIRST, _END))
    message = (
        f"`{source.name}` has rows {show_length(row[_STEP])} apart{whose}, from {first} to {last}, "
        f"but each is taken to last {show_length(row[LENGTH])}."
    )
    message += f" The same goes for {others:,} more." if others else ""
    return Diagnostic("resolution", message, remedy=_remedy(index), severity="warning")


def _remedy(index: Index) -> str:
    if not index.lengths:
        return f"If the rows last longer, give them at the length that `{index.own_length}` sets."
    return (
        "If the rows last longer, convert them, or state the lengths with --interval-length; "
        f"`lasts` allows {', '.join(show_length(int(hours * HOUR)) for hours in sorted(index.lengths))}. "
        "If they are only some of the intervals, they are read rightly."
    )
