"""The intervals of a run: how long they last, and whether the inputs have them all."""

from collections.abc import Sequence
from functools import partial

import polars as pl

from batas.columns.column import dtype_of
from batas.columns.days import days_of
from batas.columns.keys import positions_in
from batas.columns.rows import Rows
from batas.diagnostics import DataError, Diagnostic, UsageError, listed
from batas.engine.evaluator import Evaluator
from batas.engine.faults import Unfit, raise_faults
from batas.engine.inputs import Input
from batas.engine.key_summaries import COUNT, FIRST, LAST, entity_keys, time_key
from batas.engine.member_spans import wanted_gaps
from batas.engine.row_sets import crossed, limited, seen_members
from batas.language.times import DAY, HOUR, day_count, write_moment
from batas.language.types import STEPPED, Kind
from batas.language.wording import show_length
from batas.operations.context import Step
from batas.rulebook.model import Index
from batas.rulebook.shapes import describe_key
from batas.tables.piece import Piece

_LENGTH = "#length"
_GAPS_REMEDY = "Supply the rows; or use --allow-gaps, which leaves empty the results that depend on them."


def settle_time(evaluator: Evaluator) -> None:
    """Fix each interval index's length, refuse rows off its grid, and refuse or mark the gaps."""
    inputs = [source for source in evaluator.inputs.values() if source.parts]
    for index in evaluator.versions.declared.indexes.values():
        if index.lengths and not index.same_as:
            evaluator.lengths[index.name] = _length_of(index, inputs, evaluator)
    filled = [source for source in inputs if source.table.rows in ("complete", "continuous", "gappy")]
    spans = {source.name: _spans(source, evaluator) for source in inputs if time_key(source.table)}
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
            _settle_gaps(source, _absent_rows(source, spans[source.name], start, end), evaluator)


def _first_day(source: Input, evaluator: Evaluator) -> int | None:
    start = evaluator.versions.table_start(source.table.name)
    return day_count(start) if start else None


def _extent(spans: pl.DataFrame, first_day: int | None) -> pl.DataFrame:
    extent = spans.select(start=pl.col(FIRST) - pl.col(_LENGTH), end=pl.col(LAST))
    if first_day is None:
        return extent
    return extent.with_columns(pl.col("start").clip(first_day * DAY)).filter(pl.col("start") < pl.col("end"))


def _stamps(sources: Sequence[Input], index: str) -> pl.Series:
    seen = [stamps for source in sources if index in source.table.indexes for stamps in source.members(index)]
    return pl.concat([pl.Series(index, [], dtype=pl.Int64), *seen]).unique().sort()


def _closest(stamps: pl.Series) -> int:
    return int(stamps.diff().min() or 0)  # type: ignore[arg-type]


def _length_of(index: Index, inputs: Sequence[Input], evaluator: Evaluator) -> int:
    allowed = [int(hours * HOUR) for hours in index.lengths]
    stamps = _stamps([source for source in inputs if source.table.rows != "extra"], index.name)
    if (asked := evaluator.settings.interval_length) is not None and len(stamps):
        if asked * HOUR not in allowed:
            message = f"An `{index.name}` cannot last {show_length(int(asked * HOUR))}."
            raise UsageError.of(
                "resolution", message, remedy=f"Use one of: {listed(map(show_length, allowed))}."
            )
        return int(asked * HOUR)
    closest = _closest(stamps)
    if len(stamps) == 1 and any(stamps[0] % length == 0 for length in allowed[1:]):
        message = f"The one `{index.name}` is taken to last {show_length(allowed[0])}."
        remedy = "If it is longer, say so with --interval-length."
        evaluator.note(Diagnostic("resolution", message, remedy=remedy, severity="warning"))
    if closest not in allowed[1:] or (stamps % closest != 0).any():
        return allowed[0]
    message = f"Each `{index.name}` is taken to last {show_length(closest)}, since no two are closer."
    remedy = f"If they last {show_length(allowed[0])}, say so with --interval-length."
    evaluator.note(Diagnostic("resolution", message, remedy=remedy, severity="warning"))
    return closest


def _spans(source: Input, evaluator: Evaluator) -> pl.DataFrame:
    """The table's spans with the length of each entity's intervals, which its stamps are checked against."""
    time, entities, spans = time_key(source.table) or "", entity_keys(source.table), source.spans()
    if source.table.rows in ("complete", "gappy") and entities:
        every = crossed([seen_members(evaluator, index).to_frame() for index in entities])
        spans = every.join(spans, on=entities, how="left", maintain_order="left").with_columns(
            pl.col(COUNT).fill_null(0)
        )
    index = evaluator.versions.declared.indexes[time]
    if index.own_length:
        spans = spans.with_columns(_own_lengths(source, index, spans, evaluator).alias(_LENGTH))
    else:
        length, stamps = evaluator.lengths[index.same_as or time], _stamps([source], time)
        spans = spans.with_columns(pl.lit(length, pl.Int64).alias(_LENGTH))
        if not (stamps % length != 0).any():
            if (
                source.table.rows in ("complete", "continuous")
                and len(stamps) > 3
                and _closest(stamps) > length
            ):
                message = (
                    f"`{source.name}` has a row every {show_length(_closest(stamps))} at most, "
                    "but intervals last "
                    f"{show_length(length)}: "
                    f"{write_moment(Kind.TIME, stamps[0] + length)} is missing, for one."
                )
                raise DataError.of(
                    "resolution", message, source.file, remedy="Give every table at one allowed resolution."
                )
            return spans
    for stray in source.map(partial(_off_grid, time, spans.select(*entities, _LENGTH))):
        if stray:
            length = stray.pop(_LENGTH)
            key = {index: stray[index] for index in source.table.indexes}
            message = (
                f"`{source.name}` has a row for {describe_key(key, source.table.keys)}, "
                f"which does not end an interval of {show_length(length)}."
            )
            raise DataError.of(
                "resolution",
                message,
                source.place(key),
                remedy="Correct the time, or the length of its intervals.",
            )
    return spans


def _own_lengths(source: Input, index: Index, spans: pl.DataFrame, evaluator: Evaluator) -> pl.Series:
    basis = evaluator.versions.as_declared(index.name)
    formula = evaluator.versions.programs[basis.period].indexes[index.name].own_length
    assert formula, "an index is declared once"
    if not formula.indexes <= set(entities := entity_keys(source.table)):
        raise formula.error(
            "index", f"The table `{source.name}` lacks the keys of `{formula}`.", "Add them to it."
        )
    rows = Rows(spans.select(entities))
    hours = evaluator.evaluate(formula, rows, basis).full(rows.height)
    if source.table.rows != "gappy":
        raise_faults(formula, rows, basis, hours)
    seconds = hours.exact.times(HOUR).as_whole()
    odd = ~hours.values.is_null() & ((seconds <= 0) | (24 * HOUR % seconds != 0)).fill_null(True)
    if odd.any():
        raise Unfit(Step(formula, rows.key(odd.arg_true()[0]), basis), "resolution", "does not divide a day")
    return seconds


def _off_grid(time: str, lengths: pl.DataFrame, piece: Piece) -> dict[str, int] | None:
    frame = piece.frame
    each = (
        lengths[_LENGTH].gather(positions_in(frame, lengths.drop(_LENGTH)))
        if lengths.width > 1
        else lengths[_LENGTH]
    )
    if frame.is_empty() or (stray := (frame[time] % each != 0).arg_true()).is_empty():
        return None
    return frame.row(stray[0], named=True) | {_LENGTH: each[stray[0] if len(each) > 1 else 0]}


def _absent_rows(source: Input, spans: pl.DataFrame, start: int, end: int) -> pl.DataFrame:
    """The keys that lack a row, of every interval that overlaps the run."""
    time, entities, length = time_key(source.table) or "", entity_keys(source.table), pl.col(_LENGTH)
    if not entities and spans.is_empty():
        raise _no_rows(source)
    low, high = start // length + 1, -(-end // length) + 1
    short = spans.filter(pl.col(COUNT) < high - low)
    if short.is_empty():
        return pl.DataFrame(schema={key.name: dtype_of(key.kind) for key in source.table.keys})
    limited(short.select((high - low).sum()).item(), f"the intervals from {_span_of(start, end)}")
    grid = short.select(*entities, pl.int_ranges(low * length, high * length, length).alias(time)).explode(
        time
    )
    present = source.block_of(short.select(entities)).rows.keys
    return grid.join(present, on=grid.columns, how="anti")


def _span_of(start: int, end: int) -> str:
    return f"{write_moment(Kind.TIME, start)} to {write_moment(Kind.TIME, end)}"


def _no_rows(source: Input) -> DataError:
    return DataError.of(
        "missing-interval", f"`{source.name}` has no rows.", source.file, remedy="Supply them."
    )


def _settle_continuous(
    source: Input, spans: pl.DataFrame, start: int, end: int, evaluator: Evaluator
) -> None:
    if spans.is_empty():
        raise _no_rows(source)
    time, entities, length = time_key(source.table) or "", entity_keys(source.table), spans[_LENGTH][0]
    limited((end - start) // length, f"the intervals from {_span_of(start, end)}")
    grid = pl.int_range(start + length, end + length, length, eager=True).alias(time)
    gaps = grid.filter(~grid.is_in(_stamps([source], time).implode()))
    if len(gaps):
        _settle_gaps(source, gaps.to_frame(), evaluator, spans.select(entities))
    inside = gaps.search_sorted(spans[LAST]).cast(pl.Int64) - gaps.search_sorted(spans[FIRST])
    holed = spans.filter(pl.col(COUNT) + inside <= (pl.col(LAST) - pl.col(FIRST)) // length)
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


def _settle_gaps(
    source: Input, gaps: pl.DataFrame, evaluator: Evaluator, entities: pl.DataFrame | None = None
) -> None:
    times = [key for kind in STEPPED for key in source.table.keys if key.kind is kind]
    if times and (first_day := _first_day(source, evaluator)) is not None:
        gaps = gaps.filter(days_of(gaps[times[0].name], times[0].kind) >= first_day)
    if (gaps := wanted_gaps(source, gaps, evaluator)).is_empty():
        return
    gaps = gaps.sort([index for index in source.table.indexes if index in gaps.columns])
    if source.table.rows != "gappy":
        names = "; ".join(describe_key(key, source.table.keys) for key in gaps.head(5).iter_rows(named=True))
        message = f"`{source.name}` has no row for {names}" + (
            f"; and {gaps.height - 5:,} more." if gaps.height > 5 else "."
        )
        if not evaluator.settings.allow_gaps:
            code = "missing-interval" if time_key(source.table) else "missing-row"
            raise DataError.of(code, message, source.file, remedy=_GAPS_REMEDY)
        evaluator.note(
            Diagnostic("gaps", f"{message} Results that depend on these are empty.", severity="warning")
        )
    source.fill(gaps if entities is None or not entities.columns else crossed([gaps, entities]))
