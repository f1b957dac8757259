"""The intervals of a run: how long they last, and whether the inputs have them all."""

from collections.abc import Iterator
from functools import partial

import polars as pl

from batas.columns.column import dtype_of, repeated
from batas.columns.days import days_of
from batas.columns.room import check_room
from batas.columns.rows import Key, Rows
from batas.columns.spacing import Spacing
from batas.diagnostics import DataError, Diagnostic, Place, listed
from batas.engine.dated_choices import wanted_keys
from batas.engine.evaluator import Evaluator
from batas.engine.faults import Unfit, raise_faults
from batas.engine.inputs import Input
from batas.engine.interval_lengths import closest_of, settle_lengths, stamps_of
from batas.engine.key_summaries import COUNT, FIRST, LAST, entity_keys, time_key
from batas.engine.length_stages import lengths_of, steady_members, with_lengths, within_stage
from batas.engine.limiting.kept_dates import GAPS_REMEDY
from batas.engine.limiting.spoilt_rows import gaps_inside
from batas.engine.member_spans import wanted_gaps
from batas.engine.row_sets import crossed, seen_members
from batas.engine.vetting.row_vetting import refuse_other_lengths
from batas.engine.wide_spacing import LENGTH, check_spacing
from batas.language.times import DAY, HOUR, day_count, write_moment
from batas.language.types import STEPPED, Kind
from batas.language.wording import show_length
from batas.operations.context import Step
from batas.rulebook.model import Index
from batas.rulebook.shapes import describe_key
from batas.tables.piece import Piece


def settle_time(evaluator: Evaluator) -> None:
    """Fix each interval index's length, refuse rows off its grid, and refuse or mark the gaps."""
    inputs = [source for source in evaluator.inputs.values() if source.parts]
    settle_lengths(evaluator, inputs)
    refuse_other_lengths(evaluator)
    # One that continues another may have other lengths than the run, so it is checked once they are joined.
    inputs = [source for source in inputs if not source.table.continues or evaluator.extent.tables]
    filled = [source for source in inputs if source.table.rows in ("complete", "continuous", "gappy")]
    spans = {source.name: _spans(source, evaluator) for source in inputs if time_key(source.table)}
    for source in inputs:
        if source.name in spans:
            check_spacing(evaluator, source, steady_members(spans[source.name]))
    extents = [
        _extent(spans[source.name], _first_day(source, evaluator))
        for source in filled
        if source.name in spans
    ]
    start, end = (
        pl.concat(extents).drop_nulls().select(pl.min("start"), pl.max("end")).row(0)
        if extents
        else (None, None)
    )
    for source in filled:
        if source.name not in spans:
            grid = crossed([seen_members(evaluator, index).to_frame() for index in source.table.indexes])
            _settle_gaps(source, grid.join(source.spans(), on=grid.columns, how="anti"), evaluator)
        elif start is None:
            continue
        elif source.table.rows == "continuous":
            _settle_continuous(source, spans[source.name], start, end, evaluator)
        else:
            ends = evaluator.extent.worth_filling(source.table, start, end)
            absent = _absent_rows(source, spans[source.name], *ends, _spacing_of(source, evaluator))
            _settle_gaps(source, absent, evaluator)


def _first_day(source: Input, evaluator: Evaluator) -> int | None:
    start = evaluator.versions.table_start(source.table.name)
    return day_count(start) if start else None


def _extent(spans: pl.DataFrame, first_day: int | None) -> pl.DataFrame:
    extent = spans.select(start=pl.col(FIRST) - pl.col(LENGTH), end=pl.col(LAST))
    if first_day is None:
        return extent
    return extent.with_columns(pl.col("start").clip(first_day * DAY)).filter(pl.col("start") < pl.col("end"))


def _spans(source: Input, evaluator: Evaluator) -> pl.DataFrame:
    """The table's spans with the length of each entity's intervals, which its stamps are checked against."""
    time, entities, spans = time_key(source.table) or "", entity_keys(source.table), source.spans()
    if source.table.rows in ("complete", "gappy") and entities:
        every = crossed([seen_members(evaluator, index).to_frame() for index in entities])
        spans = every.join(spans, on=entities, how="left", maintain_order="left").with_columns(
            pl.col(COUNT).fill_null(0)
        )
    index = evaluator.versions.declared.indexes[time]
    if spacing := evaluator.lengths.get(index.base):
        _check_grid(source, time, spacing)
        # Of the first interval, which is all that differs between members.
        return spans.with_columns(repeated(spacing.at(spans[FIRST]), spans.height).alias(LENGTH))
    lengths_at = partial(own_lengths, source, index, evaluator=evaluator)
    spans = with_lengths(source, index, spans, evaluator, lengths_at)
    for stray in source.map(partial(_off_grid, time, spans)):
        if stray:
            raise _off_the_grid(source, stray, stray[LENGTH])
    return spans


def _check_grid(source: Input, time: str, spacing: Spacing) -> None:
    stamps = stamps_of([source], time)
    if len(strays := stamps.filter(stamps % spacing.at(stamps) != 0)):
        key = source.block({time: strays[0]}).rows.key(0)
        raise _off_the_grid(source, key, spacing.length_at(strays[0]))
    is_filled = source.table.rows in ("complete", "continuous")
    if is_filled and len(stamps) > 3 and closest_of(spacing.numbers(stamps)) > 1:
        length = spacing.length_at(stamps[0] + 1)
        message = (
            f"`{source.name}` has a row every {show_length(closest_of(stamps))} at most, "
            f"but intervals last {spacing}: "
            f"{write_moment(Kind.TIME, stamps[0] + length)} is missing, for one."
        )
        raise DataError.of(
            "resolution", message, source.file, remedy="Give every table at one allowed resolution."
        )


def _off_the_grid(source: Input, row: Key, length: int) -> DataError:
    key = {index: row[index] for index in source.table.indexes}
    message = (
        f"`{source.name}` has a row for {describe_key(key, source.table.keys)}, "
        f"which does not end an interval of {show_length(length)}."
    )
    remedy = "Correct the time, or the length of its intervals."
    return DataError.of("resolution", message, source.place(key), remedy=remedy)


def _spacing_of(source: Input, evaluator: Evaluator) -> Spacing | None:
    return evaluator.lengths.get(evaluator.versions.declared.indexes[time_key(source.table) or ""].base)


def own_lengths(source: Input, index: Index, spans: pl.DataFrame, evaluator: Evaluator) -> pl.Series:
    basis = evaluator.versions.as_declared(index.name)
    formula = evaluator.versions.programs[basis.period].indexes[index.name].own_length
    assert formula, "an index is declared once"
    if not formula.indexes <= set(source.table.indexes):
        raise formula.error(
            "index", f"The table `{source.name}` lacks the keys of `{formula}`.", "Add them to it."
        )
    rows = Rows(spans.select(source.table.indexes))
    hours = evaluator.evaluate(formula, rows, basis).full(rows.height)
    # One that continues another is held to that table's `rows`, once they are joined.
    if source.table.rows != "gappy" and not source.table.continues:
        raise_faults(formula, rows, basis, hours)
    seconds = hours.exact.times(HOUR).as_whole()
    odd = ~hours.values.is_null() & ((seconds <= 0) | (24 * HOUR % seconds != 0)).fill_null(True)
    if odd.any():
        raise Unfit(Step(formula, rows.key(odd.arg_true()[0]), basis), "resolution", "does not divide a day")
    return seconds


def _off_grid(time: str, lengths: pl.DataFrame, piece: Piece) -> dict[str, int] | None:
    frame = piece.frame
    each = lengths_of(frame, time, lengths)
    if frame.is_empty() or (stray := (frame[time] % each != 0).arg_true()).is_empty():
        return None
    return frame.row(stray[0], named=True) | {LENGTH: each[stray[0] if len(each) > 1 else 0]}


def _absent_rows(
    source: Input, spans: pl.DataFrame, start: int, end: int, spacing: Spacing | None
) -> pl.DataFrame:
    """The keys that lack a row, of every interval that overlaps the run."""
    time, entities, length = time_key(source.table) or "", entity_keys(source.table), pl.col(LENGTH)
    if not entities and spans.is_empty():
        raise _no_rows(source)
    low, high = within_stage(spans, start) // length + 1, -(-within_stage(spans, end) // length) + 1
    if spacing:
        low = pl.repeat(spacing.number(start) + 1, pl.len(), dtype=pl.Int64)
        high = low + spacing.count(start, end)
    # A count says nothing of a member that also has rows beyond these times.
    short = spans.filter((pl.col(COUNT) < high - low) | (pl.col(FIRST) <= start) | (pl.col(LAST) > end))
    if short.is_empty():
        return pl.DataFrame(schema={key.name: dtype_of(key.kind) for key in source.table.keys})
    check_room(short.select((high - low).sum()).item(), _span_of(start, end), _at_ends(source, time))
    grid = short.select(*entities, length, pl.int_ranges(low, high).alias(time)).explode(time).drop_nulls()
    ends = spacing.ends(grid[time]) if spacing else grid[time] * grid[LENGTH]
    grid = grid.select(*entities, ends.alias(time))
    present = source.block_of(short.select(entities)).rows.keys
    return grid.join(present, on=grid.columns, how="anti")


def _span_of(start: int, end: int) -> str:
    return f"the intervals from {write_moment(Kind.TIME, start)} to {write_moment(Kind.TIME, end)}"


def _at_ends(source: Input, time: str) -> Iterator[Place | None]:
    """The table's first and last row in time, one of which may be mistyped."""
    stamps = stamps_of([source], time)
    yield from (source.place({time: each}) for each in (*stamps.head(1), *stamps.tail(1)))


def _no_rows(source: Input) -> DataError:
    return DataError.of(
        "missing-interval", f"`{source.name}` has no rows.", source.file, remedy="Supply them."
    )


def _settle_continuous(
    source: Input, spans: pl.DataFrame, start: int, end: int, evaluator: Evaluator
) -> None:
    if spans.is_empty():
        raise _no_rows(source)
    time, entities = time_key(source.table) or "", entity_keys(source.table)
    spacing = _spacing_of(source, evaluator) or Spacing((spans[LENGTH][0],))
    check_room(spacing.count(start, end), _span_of(start, end), _at_ends(source, time))
    grid = spacing.grid(start, end).alias(time)
    gaps = grid.filter(~grid.is_in(stamps_of([source], time).implode()))
    every, spans = spans, _up_to_last_day(source, spans, evaluator)
    if len(gaps):
        _settle_gaps(source, gaps.to_frame(), evaluator, every.select(entities))
    inside = gaps.search_sorted(spans[LAST]).cast(pl.Int64) - gaps.search_sorted(spans[FIRST])
    holed = spans.filter(
        spans[COUNT] + inside <= spacing.numbers(spans[LAST]) - spacing.numbers(spans[FIRST])
    )
    if holed.height:
        names = listed(
            describe_key(key, source.table.keys) for key in holed.select(entities).iter_rows(named=True)
        )
        message = (
            f"`{source.name}` lacks some intervals between the first and last row of: {names}. "
            "Nothing is counted for those."
        )
        evaluator.note(
            Diagnostic("holes", message, remedy="Add the rows, if they should count.", severity="warning")
        )


def _up_to_last_day(source: Input, spans: pl.DataFrame, evaluator: Evaluator) -> pl.DataFrame:
    """The spans as far as the run's dates go."""
    time, entities, dates = time_key(source.table) or "", entity_keys(source.table), evaluator.settings.dates
    if not dates or not entities or not (spans[LAST] > (end := dates.times[time][1])).any():
        return spans
    counts = pl.concat(source.map(partial(_counts_until, time, entities, end))).group_by(entities).sum()
    spans = spans.drop(COUNT).join(counts, on=entities, maintain_order="left")
    return spans.with_columns(pl.col(LAST).clip(None, end))


def _counts_until(time: str, entities: list[str], end: int, piece: Piece) -> pl.DataFrame:
    return (
        piece.frame.filter(pl.col(time) <= end).group_by(entities).agg(pl.len().cast(pl.Int64).alias(COUNT))
    )


def _settle_gaps(
    source: Input, gaps: pl.DataFrame, evaluator: Evaluator, entities: pl.DataFrame | None = None
) -> None:
    times = [key for kind in STEPPED for key in source.table.keys if key.kind is kind]
    if times and (first_day := _first_day(source, evaluator)) is not None:
        gaps = gaps.filter(days_of(gaps[times[0].name], times[0].kind) >= first_day)
    gaps = wanted_gaps(source, wanted_keys(evaluator, source.table, gaps), evaluator)
    if gaps.is_empty():
        return
    gaps = gaps.sort([index for index in source.table.indexes if index in gaps.columns])
    code = "missing-interval" if time_key(source.table) else "missing-row"
    gaps, filled = gaps_inside(evaluator, source, gaps, code)
    if source.table.rows != "gappy" and gaps.height:
        names = "; ".join(describe_key(key, source.table.keys) for key in gaps.head(5).iter_rows(named=True))
        message = f"`{source.name}` has no row for {names}" + (
            f"; and {gaps.height - 5:,} more." if gaps.height > 5 else "."
        )
        if not evaluator.settings.allow_gaps:
            spans = source.table.within and source.table.within.table
            remedy = f" If none are due then, give `from` and `until` in `{spans}`." if spans else ""
            remedy += f" {source.table.remedy}".rstrip()
            raise DataError.of(code, message, source.file, remedy=GAPS_REMEDY + remedy)
        evaluator.note(
            Diagnostic("gaps", f"{message} Results that depend on these are empty.", severity="warning")
        )
    if filled.height:
        source.fill(filled if entities is None or not entities.columns else crossed([filled, entities]))
