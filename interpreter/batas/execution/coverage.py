"""Tables that cover different spans: the dates that they share, and how far back or on a run can look."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import polars as pl

from batas.columns.days import days_of
from batas.diagnostics import DataError, Diagnostic, Place
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.interval_lengths import closest_of
from batas.engine.key_summaries import time_key
from batas.engine.limiting.kept_dates import OPEN
from batas.engine.limiting.spoilt_rows import NeededGap
from batas.language.times import DAY, HOUR, as_date, day_count, write_moment
from batas.language.types import Kind
from batas.language.wording import show_length
from batas.rulebook.shapes import Table
from batas.tables.piece import Part, Piece

# Rows that lie this far from all the others are not of the same series.
_LONG_HOLE = 366 * DAY
# Refusals that other dates would not mend.
_UNRELATED = (
    "no-version",
    "resolution",
    "conflicting-rows",
    "overlapping-spans",
    "backwards-span",
    "stray-time",
)


@dataclass(frozen=True)
class Horizon:
    """How much of the data outside its dates a run sees."""

    # For an index of intervals: the first and last that are read.
    ends: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    bars_gaps: bool = True
    notes: tuple[Diagnostic, ...] = ()

    def parts(self, table: Table, parts: Sequence[Part]) -> Sequence[Part]:
        if (time := time_key(table)) not in self.ends or table.rows == "extra" or time is None:
            return parts
        return [_Trimmed(part, time, self.ends[time]) for part in parts]

    def _stopped(self, index: str, stamp: int, is_end: bool, why: str) -> "Horizon":
        (first, last), side = self.ends.get(index, (-OPEN, OPEN)), "after" if is_end else "before"
        message = (
            f"{why}, so the run sees no row {side} {write_moment(Kind.TIME, stamp)}. "
            f"Figures that look {'ahead' if is_end else 'back'} that far are as if the data "
            f"{'ended' if is_end else 'began'} there."
        )
        remedy = f"Give every table the {'later' if is_end else 'earlier'} rows, if they should count."
        note = Diagnostic("cut-off", message, remedy=remedy, severity="warning")
        ends = {**self.ends, index: (first, stamp) if is_end else (stamp, last)}
        return replace(self, ends=ends, notes=(*self.notes, note))

    def short_of_strays(self, evaluator: Evaluator) -> "Horizon":
        """Without the rows beyond a very long hole outside the dates, which would take long to fill."""
        if not (dates := evaluator.settings.dates):
            return self
        horizon = self
        for index, tables in _stamps(evaluator, ("complete", "continuous", "gappy")).items():
            stamps, (first, last) = pl.concat(tables.values()).unique().sort(), dates.times[index]
            holes = (stamps.diff() > _LONG_HOLE).arg_true()
            resumed, paused = stamps.gather(holes), stamps.gather(holes - 1)
            why = "The data have a hole of over a year"
            if len(earlier := resumed.filter((paused < first) & (resumed <= last))):
                horizon = horizon._stopped(index, earlier[-1], False, why)
            if len(later := paused.filter((resumed > last) & (paused >= first))):
                horizon = horizon._stopped(index, later[0], True, why)
        return horizon

    def avoiding(self, coverage: "Coverage", gap: NeededGap) -> "Horizon | None":
        """One with which to try again. A gap before a table begins or after it ends is the data's edge."""
        if coverage.settings.allow_gaps:
            return replace(self, bars_gaps=False) if self.bars_gaps else None
        for index, tables in coverage.unbroken.items():
            latest = max(tables, key=lambda name: tables[name][0])
            earliest = min(tables, key=lambda name: tables[name][-1])
            if index in gap.key and gap.key[index] < (start := tables[latest][0]):
                return self._all_stopped(coverage, start, False, f"`{latest}` begins later than other tables")
            if index in gap.key and gap.key[index] > (end := tables[earliest][-1]):
                return self._all_stopped(coverage, end, True, f"`{earliest}` ends before other tables")
        return None

    def within_the_law(self, coverage: "Coverage", start: date) -> "Horizon | None":
        """One with which to try a refused run again, if it has rows from before its dates and any law."""
        dates, stamp = coverage.settings.dates, day_count(start) * DAY + 1
        if (
            not dates
            or dates.days[0] < day_count(start)
            or min(coverage.starts.values(), default=OPEN) >= stamp
        ):
            return None
        return self._all_stopped(coverage, stamp, False, f"The law begins on {start}")

    def _all_stopped(self, coverage: "Coverage", stamp: int, is_end: bool, why: str) -> "Horizon | None":
        """In every index of intervals, since the run has one span. None if it would see no less."""
        horizon = self
        for index in coverage.starts:
            first, last = self.ends.get(index, (-OPEN, OPEN))
            if stamp < last if is_end else stamp > first:
                horizon = horizon._stopped(index, stamp, is_end, why)
        return None if horizon is self else horizon


@dataclass(frozen=True)
class _Trimmed:
    part: Part
    time: str
    ends: tuple[int, int]

    @property
    def size(self) -> int:
        return self.part.size

    def read(self) -> Piece:
        piece = self.part.read()
        return replace(piece, frame=piece.frame.filter(pl.col(self.time).is_between(*self.ends)))

    def place(self, line: int) -> Place:
        return self.part.place(line)


def _stamps(evaluator: Evaluator, manners: Sequence[str]) -> dict[str, dict[str, pl.Series]]:
    """For each index of intervals, those that the files of each such table have, in order."""
    found: dict[str, dict[str, pl.Series]] = {}
    for source in evaluator.inputs.values():
        time = time_key(source.table)
        if time and source.table.rows in manners and not source.table.continues and _is_given(source):
            found.setdefault(time, {})[source.name] = source.summary.members[time].sort()
    return found


def _is_given(source: Input) -> bool:
    return bool(source.parts) and source.height > 0


def _even_step(stamps: pl.Series) -> int | None:
    """The length of a table's intervals, if its stamps leave no doubt."""
    steps = stamps.diff().drop_nulls().unique()
    return steps[0] if len(stamps) > 3 and len(steps) == 1 and steps[0] <= HOUR else None


class Coverage:
    """The intervals that the tables have. Take it before any gap is filled."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.settings = evaluator.settings
        self.unbroken = _stamps(evaluator, ("complete", "continuous"))
        every = _stamps(evaluator, ("listed", "complete", "continuous", "gappy"))
        self.starts = {index: min(each[0] for each in tables.values()) for index, tables in every.items()}
        self._stamps = _stamps(evaluator, ("listed", "complete", "continuous"))

    def with_shared_dates(self, error: DataError) -> DataError:
        """The same refusal, with the options that would leave out the days that some table lacks."""
        first, *others = error.diagnostics
        advice = next(filter(None, map(self._advice, self._stamps.values())), "")
        if not advice or first.code in _UNRELATED:
            return error
        return DataError(replace(first, remedy=f"{first.remedy} {advice}".strip()), *others)

    def _advice(self, tables: Mapping[str, pl.Series]) -> str:
        low, high = self.settings.dates.days if self.settings.dates else (-OPEN, OPEN)
        even = {name: step for name, stamps in tables.items() if (step := _even_step(stamps))}
        if len(set(even.values())) > 1:
            lengths = "; ".join(f"`{name}` {show_length(step)}" for name, step in even.items())
            return f"The tables have intervals of different lengths: {lengths}. Give them all at one."
        starts, ends = ([stamps[at] for stamps in tables.values()] for at in (0, -1))
        step = closest_of(max(tables.values(), key=len))
        # Where the tables differ, only whole days will do.
        first = -(-(max(starts) - step) // DAY) if len(set(starts)) > 1 else (starts[0] - 1) // DAY
        last = min(ends) // DAY - 1 if len(set(ends)) > 1 else (ends[0] - 1) // DAY
        if not (len(set(starts)) > 1 and first > low) and not (len(set(ends)) > 1 and last < high):
            return ""
        first, last = max(first, low), min(last, high)
        days = {name: days_of(stamps, Kind.INTERVAL) for name, stamps in tables.items()}
        spans = "; ".join(
            f"`{name}` {as_date(each[0])} to {as_date(each[-1])}" for name, each in days.items()
        )
        lead = f"The tables cover different spans: {spans}."
        if first > last:
            return f"{lead} They share no whole day{' of the dates' * bool(self.settings.dates)}."
        counts = {each.is_between(first, last).sum() for each in days.values()}
        gaps = " --allow-gaps" * (len(counts) > 1 and not self.settings.allow_gaps)
        return (
            f"{lead} To run the days that they share, use --from {as_date(first)} --to {as_date(last)}{gaps}"
        )

    def shortfalls(self) -> Iterator[Diagnostic]:
        """The dates must not pass for covered where no table reaches them."""
        dates, every = self.settings.dates, [each for one in self._stamps.values() for each in one.values()]
        if not dates or not every:
            return
        first, last = (
            (min(each[0] for each in every) - 1) // DAY,
            (max(each[-1] for each in every) - 1) // DAY,
        )
        short = [f"begin on {as_date(first)}"] * (-OPEN < dates.days[0] < first)
        short += [f"end on {as_date(last)}"] * (last < dates.days[1] < OPEN)
        if short:
            message = f"The run is limited to the dates {dates}, but the data {' and '.join(short)}."
            yield Diagnostic(
                "cut-off", message, remedy="Add the other days, if they should count.", severity="warning"
            )
