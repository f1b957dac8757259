"""Rows far from the others. Limited to some dates, a run would pass over one that was meant for them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import polars as pl

from batas.columns.days import days_of
from batas.diagnostics import Diagnostic
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.limiting.kept_dates import KeptDates
from batas.engine.vetting.stray_times import StrayTime, refuse_stray_times
from batas.language.times import DAY, as_date, day_count, write_moment
from batas.language.types import Kind
from batas.rulebook.shapes import Field, describe_key

_KINDS = (Kind.INTERVAL, Kind.DATE, Kind.MONTH)
# In days from any other row: too far to be the next month's, and too far to be history or a plan.
_FAR, _BEYOND_REASON = 150, 20 * 365


def strays_outside(evaluator: Evaluator) -> dict[str, Diagnostic]:
    """By stamp, a warning for each mistyped date that is outside the dates however it is read.

    Any other refuses the run. Ask before rows are cut off for being far away.
    """
    dates, found = evaluator.settings.dates, dict[str, Diagnostic]()
    while dates:
        try:
            refuse_stray_times(list(evaluator.inputs.values()), evaluator.settings.kept.union(found))
            break
        except StrayTime as stray:
            low, high = dates.times[stray.index]
            if stray.stamp in found or any(low <= time <= high for time in stray.times):
                raise
            found[stray.stamp] = replace(stray.diagnostics[0], severity="warning")
    return found


def lone_rows(evaluator: Evaluator) -> Iterator[Diagnostic]:
    """Those that are too doubtful to refuse a run. With no dates, the rules speak of all but `extra` ones."""
    dates, given = evaluator.settings.dates, [each for each in evaluator.inputs.values() if each.parts]
    timed = [(source, key) for source in given for key in source.table.keys if key.kind in _KINDS]
    timed = [(source, key) for source, key in timed if key.name in source.summary.members]
    if not (judged := [each for each in timed if dates or each[0].table.rows == "extra"]):
        return
    every = pl.concat(_days(*each).alias("day") for each in timed).unique().sort()
    steps = every.diff()
    apart = pl.DataFrame([steps.alias("before"), steps.shift(-1)]).min_horizontal()
    distances = dict(zip(every.filter(apart > _FAR), apart.filter(apart > _FAR), strict=True))
    for source, key in judged if distances else ():
        times, days = source.summary.members[key.name], _days(source, key)
        is_lone = days.is_in(list(distances))
        for day, time in sorted(dict(zip(days.filter(is_lone), times.filter(is_lone), strict=True)).items()):
            stamp = write_moment(Kind.TIME if key.kind is Kind.INTERVAL else key.kind, time)
            if stamp in evaluator.settings.kept or (dates and not _is_outside(dates, key, time)):
                continue
            if distances[day] > _BEYOND_REASON or (dates and _is_doubtful(source, key, time, dates, every)):
                yield _warning(source, key, time, stamp, distances[day])


def _days(source: Input, key: Field) -> pl.Series:
    return days_of(source.summary.members[key.name], key.kind)


def _is_outside(dates: KeptDates, key: Field, time: int) -> bool:
    low, high = dates.times[key.name]
    return not low <= time <= high


def _is_doubtful(source: Input, key: Field, time: int, dates: KeptDates, others: pl.Series) -> bool:
    """In an unbroken table it always is. In another, if the dates lack its row in another year."""
    if source.table.continues or source.table.rows not in ("listed", "extra"):
        return not source.table.continues
    row = source.block({key.name: time}).rows.key(0)
    times = pl.Series(_in_years_around(time, key.kind))
    meant = times.filter(times.is_between(*dates.times[key.name]))
    return any(
        others.is_between(day - 31, day + 31).any() and not source.block({**row, key.name: each}).rows.height
        for each, day in zip(meant, days_of(meant, key.kind), strict=True)
    )


def _in_years_around(time: int, kind: Kind) -> Iterator[int]:
    unit = DAY if kind is Kind.INTERVAL else 1
    for years in (*range(-20, 0), *range(1, 21)):
        if kind is Kind.MONTH:
            yield time + 12 * years
            continue
        with suppress(ValueError):
            day = as_date(time // unit)
            yield time + (day_count(day.replace(year=day.year + years)) - day_count(day)) * unit


def _warning(source: Input, key: Field, time: int, stamp: str, distance: int) -> Diagnostic:
    block = source.block({key.name: time})
    message = (
        f"`{source.name}` has a row for {describe_key(block.rows.key(0), source.table.keys)}, "
        f"some {distance:,} days from the others. If its date is mistyped, the figures lack it."
    )
    remedy = f'Correct the date. If it is right, add `--row "{stamp}=keep"`.'
    places = tuple(filter(None, [source.place_of(block, 0)]))
    return Diagnostic("stray-time", message, places, remedy, severity="warning")
