"""A row whose date was mistyped, which would otherwise stretch the run over years of missing intervals."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial

import polars as pl

from batas.columns.integers import ends
from batas.diagnostics import DataError, Diagnostic
from batas.engine.blocks import PART
from batas.engine.inputs import Input
from batas.engine.interval_lengths import BEYOND_DOUBT, closest_of
from batas.engine.key_summaries import entity_keys, time_key
from batas.language.times import DAY, HOUR, as_date, day_count, write_moment
from batas.language.types import Kind
from batas.rulebook.shapes import Field, describe_key
from batas.tables.piece import LINE, Piece

# Further than last year's rows are, which a history may well hold.
_FAR = 400 * DAY
_FEW_ISLANDS, _MOST_ISLANDS = 3, 20
# The other rows must outnumber those that are taken for a slip.
_OUTNUMBERED = 2


class StrayTime(DataError):
    index: str
    # As `kept` would name it.
    stamp: str
    # As it was typed, and as it seems to be meant.
    times: tuple[int, int]


@dataclass(frozen=True)
class _Island:
    """Stamps within a day of each other, with a hole on either side."""

    stamps: pl.Series
    # To the nearest other stamp.
    distance: int


def refuse_stray_times(inputs: Sequence[Input], kept: frozenset[str]) -> None:
    """Tables that must cover the same intervals are judged together, and any other alone."""
    given = [source for source in inputs if source.parts and source.height]
    series = [source for source in given if time_key(source.table)]
    for source in series:
        _judge_first_midnight(source, kept)
    filled = [each for each in series if _is_filled(each)]
    for sources in [filled] * bool(filled) + [[each] for each in series if each not in filled]:
        stamps = pl.concat(_stamps(source) for source in sources).unique().sort()
        step = min(closest_of(stamps), HOUR)
        islands = _islands(stamps, step)
        # A table that lists only some stretches, such as faults, will have one that fits another by chance.
        if not _is_filled(sources[0]) and len(islands) > _FEW_ISLANDS:
            islands = [island for island in islands if island.distance > _FAR]
        for island in islands:
            if write_moment(Kind.TIME, island.stamps[0]) not in kept:
                _judge(island, sources, stamps.filter(~stamps.is_in(island.stamps.implode())), step)
    for source in (source for source in given if source not in series and source.table.rows != "extra"):
        for key in (key for key in source.table.keys if key.kind in (Kind.DATE, Kind.MONTH)):
            _judge_years(source, key, kept)


def _is_filled(source: Input) -> bool:
    return source.table.rows not in ("listed", "extra") and not source.table.continues


def _judge_first_midnight(source: Input, kept: frozenset[str]) -> None:
    """Midnights that bear the date which they close are a day early, so one is the earliest stamp."""
    stamps, time = _stamps(source), time_key(source.table) or ""
    first = ends(stamps)[0] if stamps.count() else 1
    if first % DAY or (stamp := write_moment(Kind.TIME, first)) in kept:
        return
    rows = _rows_at(source, time, stamps.filter(stamps <= first + DAY))
    row = rows.filter(pl.col(time) == first).row(0, named=True)
    own = rows.filter(pl.col(name) == row[name] for name in (*entity_keys(source.table), PART))
    above = own.filter(pl.col(LINE) < row[LINE]).sort(LINE)[time]
    if len(above) < 2 or not above.is_sorted() or not DAY - HOUR <= above[-1] - first < DAY:
        return
    last, meant = (write_moment(Kind.TIME, each) for each in (above[-1], first + DAY))
    message = (
        f"`{source.name}` has a row for {describe_key(row, source.table.keys)} just after that for {last}. "
        f"It would be the midnight that opens that day, but seems meant for {meant}."
    )
    remedy = (
        "Write each midnight as 24:00 of the day that it closes, or as 00:00 of the next. "
        f'If it is right, add `--row "{stamp}=keep"`.'
    )
    raise _at_row(source, time, row, stamp, DAY, message, remedy)


def _judge_years(source: Input, key: Field, kept: frozenset[str]) -> None:
    """Days and months may well be few and far between, so only a row that another year lacks is a slip."""
    times, year = source.summary.members[key.name].sort().to_list(), 12 if key.kind is Kind.MONTH else 365
    for stray, others in ((times[0], times[1:]), (times[-1], times[:-1])) if len(times) > 1 else ():
        distance = min(abs(stray - other) for other in others)
        if 2 * distance < year or write_moment(key.kind, stray) in kept:
            continue
        rows = _rows_at(source, key.name, pl.Series([stray]))
        is_few = (1 + _OUTNUMBERED) * rows.height <= source.height
        for meant in _in_other_years(stray, others, key.kind) if is_few else ():
            sides = (meant - 1 in others) + (meant + 1 in others)
            is_next = sides and (_is_filled(source) or (distance > 20 * year and len(others) > 2))
            if (meant in others or sides == 2 or is_next) and _is_free(source, key.name, rows, meant - stray):
                shift, seconds = meant - stray, distance * 365 // year * DAY
                if _is_filled(source) or seconds > _FAR or _is_out_of_order(source, key.name, rows, shift, 1):
                    raise _refusal(source, key, rows, seconds, shift)


def _in_other_years(time: int, others: Sequence[int], kind: Kind) -> Iterator[int]:
    if kind is Kind.MONTH:
        yield from (month for month in range(others[0] - 1, others[-1] + 2) if month % 12 == time % 12)
        return
    for year in range(as_date(others[0] - 1).year, as_date(others[-1] + 1).year + 1):
        with suppress(ValueError):
            yield day_count(as_date(time).replace(year=year))


def _stamps(source: Input) -> pl.Series:
    return source.summary.members[time_key(source.table) or ""].alias("stamp")


def _islands(stamps: pl.Series, step: int) -> list[_Island]:
    """The furthest first."""
    gaps = stamps.diff()
    if not (is_first := (gaps > BEYOND_DOUBT * step).fill_null(False)).any():
        return []
    stamp = pl.col("stamp")
    stretches = (
        pl.DataFrame(
            {"stamp": stamps, "before": gaps, "after": gaps.shift(-1), "stretch": is_first.cum_sum()}
        )
        .group_by("stretch", maintain_order=True)
        .agg(
            stamp,
            distance=pl.min_horizontal(pl.first("before"), pl.last("after")),
            span=stamp.max() - stamp.min(),
        )
        .filter(pl.col("span") < DAY, stamp.list.len() * 2 <= len(stamps))
        .sort("distance", descending=True, maintain_order=True)
        .head(_MOST_ISLANDS)
    )
    return list(map(_Island, stretches["stamp"], stretches["distance"]))


def _judge(island: _Island, sources: Sequence[Input], others: pl.Series, step: int) -> None:
    is_filled, are_events = _is_filled(sources[0]), sources[0].table.rows == "extra"
    is_lone, is_far = len(island.stamps) == 1, island.distance > _FAR and not are_events
    # A real hole can end with a day of rows, but these would not also fit a hole elsewhere.
    shifts = list(_slips(island, others, step, 1 if is_far or (is_lone and is_filled) else 2))
    is_beyond_reason = is_lone and (island.distance > 300 * DAY if is_filled else is_far)
    if not shifts and not is_beyond_reason:
        return
    having = [source for source in sources if _stamps(source).is_in(island.stamps.implode()).any()]
    found = [_rows_at(source, time_key(source.table) or "", island.stamps) for source in having]
    if (1 + _OUTNUMBERED) * sum(map(len, found)) > sum(source.height for source in sources):
        return
    source, rows = having[0], found[0]
    key = next(key for key in source.table.keys if key.kind is Kind.INTERVAL)
    for shift in (shift for shift in shifts if _is_free(source, key.name, rows, shift)):
        if is_filled or is_far or _is_out_of_order(source, key.name, rows, shift, DAY):
            raise _refusal(source, key, rows, island.distance, shift)
    if is_beyond_reason:
        raise _refusal(source, key, rows, island.distance, 0)


def _slips(island: _Island, others: pl.Series, step: int, sides: int) -> Iterator[int]:
    """Each shift to another year or month, or by a swap, that joins it to the rest on so many sides."""
    first, last = island.stamps[0], island.stamps[-1]
    days = [as_date(day) for day in (others // DAY).unique().sort()]
    years = range(days[0].year - 1, days[-1].year + 2)
    # Midnight may be written as 24:00 of the day before.
    for typed in dict.fromkeys(as_date(stamp // DAY) for stamp in (first, first - 1)):
        meant = [
            (typed.year, typed.day, typed.month),
            *((year, typed.month, typed.day) for year in years),
            *((typed.year, month, typed.day) for month in range(1, 13)),
        ]
        for parts in meant:
            with suppress(ValueError):
                shift = (day_count(date(*parts)) - day_count(typed)) * DAY
                start, end = first + shift, last + shift
                before, after = others.is_between(start - step, start), others.is_between(end, end + step)
                if shift and before.any() + after.any() >= sides:
                    yield shift


def _rows_at(source: Input, time: str, times: pl.Series) -> pl.DataFrame:
    return pl.concat(source.map(partial(_keys_at, source.table.indexes, time, times)))


def _keys_at(keys: Sequence[str], time: str, times: pl.Series, piece: Piece) -> pl.DataFrame:
    return piece.frame.select(*keys, PART, LINE).filter(pl.col(time).is_in(times.implode()))


def _is_free(source: Input, time: str, rows: pl.DataFrame, shift: int) -> bool:
    """Whether the table lacks the rows that these would be, once shifted."""
    moved = rows.drop(PART, LINE).with_columns(pl.col(time) + shift)
    return moved.join(_rows_at(source, time, moved[time]), on=moved.columns, how="semi").is_empty()


def _is_out_of_order(source: Input, time: str, rows: pl.DataFrame, shift: int, reach: int) -> bool:
    """Whether the rows stand, in their file, among those of the time that was meant."""
    meant, times = rows[time][0] + shift, source.summary.members[time]
    near = _rows_at(source, time, times.filter(times.is_between(meant - reach, meant + reach)))
    origins, own = near.select(PART, LINE), rows.select(PART, LINE).row(0)
    return bool(near.height) and origins.row(0) < own < origins.row(-1)


def _refusal(source: Input, key: Field, rows: pl.DataFrame, distance: int, shift: int) -> DataError:
    row, first = rows.row(0, named=True), write_moment(key.kind, ends(rows[key.name])[0])
    far = f"some {distance // DAY:,} days" if distance >= 2 * DAY else "far"
    message = f"`{source.name}` has a row for {describe_key(row, source.table.keys)}, {far} from the others."
    message += f" There are {rows.height:,} such rows." * (rows.height > 1)
    if shift:
        meant = write_moment(key.kind, row[key.name] + shift)
        message += f" It has none for {meant}, so the date looks mistyped."
    remedy = f'Correct the date, or remove the row. If it is right, add `--row "{first}=keep"`.'
    return _at_row(source, key.name, row, first, shift, message, remedy)


def _at_row(
    source: Input, time: str, row: Mapping[str, int], stamp: str, shift: int, message: str, remedy: str
) -> StrayTime:
    error = StrayTime(Diagnostic("stray-time", message, (source.parts[row[PART]].place(row[LINE]),), remedy))
    error.index, error.stamp, error.times = time, stamp, (row[time], row[time] + shift)
    return error
