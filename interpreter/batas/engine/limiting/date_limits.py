"""What a first and a last day mean for a calculation and its inputs, and what must be said of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

import polars as pl

from batas.columns.days import days_of
from batas.columns.rows import Rows
from batas.diagnostics import DataError, Diagnostic, UsageError, listed
from batas.engine.evaluator import Evaluator
from batas.engine.in_force import applies, run_members
from batas.engine.inputs import Input
from batas.engine.limiting.kept_dates import OPEN, KeptDates, are_among, finest
from batas.engine.limiting.total_uses import TotalUses
from batas.language.times import DAY, as_date, day_count
from batas.language.types import STEPPED, Kind
from batas.tables.piece import Piece


def kept_dates(evaluator: Evaluator, first: date | None, last: date | None) -> KeptDates:
    """The evaluator has the inputs, and no dates yet."""
    times, cut = {}, {}
    for name, kind in evaluator.kinds.items():
        if kind in STEPPED:
            (low, cut_low), (high, cut_high) = (
                _holding(evaluator, name, day, side) for side, day in enumerate((first, last))
            )
            times[name] = low, high
            cut[name] = tuple(dict.fromkeys([low] * cut_low + [high] * cut_high))
    uses = TotalUses(evaluator.versions, evaluator.listing)
    dates = KeptDates(
        first,
        last,
        times,
        cut,
        uses.datings,
        uses.cut_totals(cut),
        uses.whole_outputs(cut),
        uses.taken_whole(cut),
        frozenset(uses.relative),
        frozenset(uses.afar),
        looks_outside=bool(uses.afar or uses.whole),
    )
    tables = [source.table for source in evaluator.inputs.values()]
    if not dates.datings and all(times.keys().isdisjoint(table.indexes) for table in tables):
        message = f"The rows of `{evaluator.calculation}` have no dates to choose by."
        raise UsageError.of(
            "usage", message, remedy="Leave out --from and --to. For a day's law, use --as-of."
        )
    return _with_members(dates, evaluator)


def first_and_last_days(evaluator: Evaluator, name: str, members: pl.Series) -> list[pl.Series]:
    """Of some members of an index of time."""
    basis = evaluator.versions.as_declared(name)
    if not (bounds := evaluator.versions.programs[basis.period].indexes[name].bounds):
        return [days_of(members, evaluator.kinds[name])] * 2
    rows = Rows(members.to_frame(name))
    with evaluator.apart():
        return [evaluator.evaluate(day, rows, basis).full(rows.height).series for day in bounds]


def _holding(evaluator: Evaluator, name: str, day: date | None, side: int) -> tuple[int, bool]:
    """The first (`side` 0) or last (1) member that holds a day, and whether it goes on beyond that day."""
    if day is None:
        return OPEN if side else -OPEN, False
    kind, count = evaluator.kinds[name], day_count(day)
    if kind in (Kind.INTERVAL, Kind.DATE):
        return count if kind is Kind.DATE else (count + side) * DAY + 1 - side, False
    near = day.year * 12 + day.month - 1 if kind is Kind.MONTH else day.year
    members = pl.int_range(near - 13, near + 14, eager=True)
    days = first_and_last_days(evaluator, name, members)
    if not len(found := ((days[0] <= count) & (count <= days[1])).arg_true()):
        # The rule files do not say which days it has, so the calendar's are the best guess.
        return near, True
    return members[found[0]], days[side][found[0]] != count


def _sides_of_members(dates: KeptDates, names: Mapping[str, str], piece: Piece) -> list[pl.DataFrame]:
    before, after = dates.sides(piece.frame)
    side = (after.cast(pl.Int8) - before.cast(pl.Int8)).alias("#side")
    named = (name for name in names if name in piece.frame.columns)
    return [piece.frame.select(pl.col(name).alias(names[name]), side).unique() for name in named]


def _with_members(dates: KeptDates, evaluator: Evaluator) -> KeptDates:
    found: dict[str, list[pl.DataFrame]] = {}
    for source in (evaluator.inputs[name] for name in sorted(evaluator.listing)):
        names = {
            each.name: each.index for each in source.table.fields if each.index not in ("", *dates.times)
        }
        for frames in source.map(partial(_sides_of_members, dates, names)) if names else ():
            for frame in frames:
                found.setdefault(frame.columns[0], []).append(frame)
    absent, gone, to_come = {}, {}, {}
    for index, frames in found.items():
        sides = pl.concat(frames).drop_nulls().group_by(index).agg(pl.col("#side").unique())
        sides = sides.filter(~pl.col("#side").list.contains(0))
        absent[index] = sides[index]
        gone[index] = sides.filter(pl.col("#side").list.max() < 0)[index]
        to_come[index] = sides.filter(pl.col("#side").list.min() > 0)[index]
    return replace(dates, absent=absent, gone=gone, to_come=to_come)


def refuse_if_empty(evaluator: Evaluator, dates: KeptDates) -> None:
    """Dates that hold no data are a slip."""
    given = [
        source for name, source in evaluator.inputs.items() if name in evaluator.listing and source.height
    ]
    timed = [(source, index) for source in given for index in source.table.indexes if index in dates.times]
    if dates.datings or not timed or any(_has_rows(dates, *each) for each in timed):
        return
    source, index = timed[0]
    every = source.summary.members[index].sort()
    ends = " to ".join(evaluator.describe({index: each}) for each in (every[0], every[-1]))
    message = f"The data have no row in the dates {dates}. `{source.name}` runs from {ends}."
    raise DataError.of("no-rows", message, source.file, remedy="Correct --from or --to.")


def _has_rows(dates: KeptDates, source: Input, index: str) -> bool:
    return bool(source.summary.members[index].is_between(*dates.times[index]).any())


def cut_periods(evaluator: Evaluator, outputs: Sequence[str]) -> Iterator[Diagnostic]:
    """What must be said of the figures that do not cover just what their keys say."""
    if not (dates := evaluator.settings.dates):
        return
    versions, effects = evaluator.versions, dict[str, list[str]]()
    for name in (name for name in outputs if applies(evaluator, name)):
        indexes = versions.first_output(name)[0].indexes
        if name in dates.relative_outputs:
            message = (
                f"`{name}` rests on totals of the dates {dates} alone, so other dates give other figures."
            )
            yield Diagnostic("divided-period", message, severity="note")
        is_whole = name in dates.whole_outputs
        effect = f"`{name}` has no row for it" if is_whole else f"the totals in `{name}` cover only that part"
        if name in dates.relative_outputs:
            effect = _takes_in(name, False)
        if not (keys := finest(evaluator, indexes)) and not dates.dating_of(indexes):
            if is_whole:
                yield _takes_all(name)
                continue
            for index in _summed_over(evaluator, name):
                effects.setdefault(index, []).append(_takes_in(name, index in dates.taken_whole[name]))
        elif not is_whole:
            given = {index for source in evaluator.inputs.values() for index in source.table.indexes}
            for index in _summed_over(evaluator, name) & (given - indexes):
                effects.setdefault(index, []).append(_takes_in(name, False))
        for index in keys:
            effects.setdefault(index, []).append(effect)
    for index in sorted(index for index in effects if dates.cut.get(index)):
        present = evaluator.on_trial(run_members, index).unique().sort().to_frame(index)
        for key in present.filter(are_among(present, dates.cut)).iter_rows(named=True):
            message = f"The dates {dates} hold only a part of {evaluator.describe(key)}, so "
            remedy = "For the whole of it, " + _whole_of(evaluator, index, key[index], dates)
            yield Diagnostic(
                "divided-period", f"{message}{listed(effects[index])}.", (), remedy, severity="warning"
            )


def _summed_over(evaluator: Evaluator, name: str) -> frozenset[str]:
    versions = evaluator.versions
    outputs = ((period, versions.output_in(period, name)) for period in range(len(versions.programs)))
    parts = ((part, period) for period, output in outputs if output for part in output.parts)
    return frozenset(index for part in parts for node in versions.reached(*part) for index in node.over)


def _takes_in(name: str, is_total: bool) -> str:
    if is_total:
        return f"`{name}` takes in all of it, since other figures need its whole total"
    return f"`{name}` takes in whole whatever the data give for that period as one figure"


def _takes_all(name: str) -> Diagnostic:
    message = f"`{name}` covers all the data, and not only the dates, since dated figures rest on its totals."
    remedy = "To total the dates alone, give only their rows."
    return Diagnostic("divided-period", message, remedy=remedy, severity="warning")


def _whole_of(evaluator: Evaluator, index: str, member: int, dates: KeptDates) -> str:
    first, last = (days[0] for days in first_and_last_days(evaluator, index, pl.Series([member])))
    options = [f"--from {as_date(first)}"] * (first < dates.days[0])
    options += [f"--to {as_date(last)}"] * (last > dates.days[1])
    return f"use {' '.join(options) or 'wider dates'}."
