"""Stamps whose date is in one column, and whose hour, time, range or interval number is in another."""

import re
from contextlib import suppress
from dataclasses import replace

import polars as pl

from batas.diagnostics import DataError, Diagnostic
from batas.language.times import DAY, HOUR, write_moment
from batas.language.types import Kind
from batas.language.wording import show_length
from batas.rulebook.shapes import End
from batas.tables.piece import LINE
from batas.tables.reading.header.headers import BoundColumn, WantedTable, reading_note
from batas.tables.reading.header.statements import stated
from batas.tables.reading.rows.data_rows import Cells, Locate
from batas.tables.reading.values.cell_columns import trimmed
from batas.tables.reading.values.refusals import Refusal
from batas.tables.reading.values.time_spellings import TimeStyle, read_time

_NUMBER = re.compile(
    r"(?i)(?P<word>h[erb]?|hour|int(?:erval)?)?[\s._#]*(?P<number>\d{1,3})(?:\.0+)?h?", re.ASCII
)
_DIGITS_OF_TIME = re.compile(r"(?i)(\d\d?)([0-5]\d)h?", re.ASCII)
_RANGE = re.compile(r"(?i)\s*(?:[-\u2013\u2014]|\bto\b)\s*")
_MINUTES = re.compile(r"(?i)\b(\d\d?)[\s-]*min")
# How many intervals a day commonly has.
_WHOLE_DAYS = (24, 48, 96, 288)
_CELLS_TRIED = 50
_DAY, _CLOCK, _SECONDS = "#day", "#clock", "#seconds"


def is_hour(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text)) or _time(text) is not None or _range_end(text) is not None


def _time(text: str) -> int | None:
    if digits := _DIGITS_OF_TIME.fullmatch(text):
        text = f"{digits[1]}:{digits[2]}"
    with suppress(Refusal):
        return read_time(text, TimeStyle(Kind.TIME_OF_DAY))
    return None


def _range_end(text: str) -> int | None:
    halves = _RANGE.split(text)
    ends = [_time(f"{half}:00" if re.fullmatch(r"\d\d?", half) else half) for half in halves[:3]]
    if len(ends) != 2 or ends[0] is None or ends[1] is None:
        return None
    # 00:00-00:59 names its last minute.
    end = ends[1] + 60 * (ends[1] % 300 == 240 and ends[0] % 300 == 0) or DAY
    return end if ends[0] < end else None


def with_whole_stamps(cells: Cells, request: WantedTable, locate: Locate) -> Cells:
    """The same, if the interval's column has dates of its own."""
    binding, day = cells.binding, cells.binding.day
    column = next((each for each in binding.columns if each.field == request.interval), None)
    if not day or not column:
        return cells
    name = str(column.position)
    if not any(
        map(is_hour, cells.frame.head(_CELLS_TRIED).select(trimmed(pl.col(name))).to_series().drop_nulls())
    ):
        return cells
    frame = cells.frame.with_columns(
        trimmed(pl.col(name)).alias(_CLOCK), trimmed(pl.col(str(day.position))).alias(_DAY)
    )
    is_carried = frame[_DAY].is_null() & frame[_CLOCK].str.contains(r"\d").fill_null(False)
    if is_carried.any():
        frame = frame.with_columns(frame[_DAY].forward_fill().zip_with(is_carried, frame[_DAY]))
    hours = _Hours(frame, column, cells, request, locate)
    seconds, stamps = hours.read()
    if (is_carried := is_carried & seconds.is_not_null()).any():
        hours.how += ", and a blank date is the one above"
        # Where the hours begin again, the day is another, and must be written.
        is_new_day = is_carried & (seconds < seconds.forward_fill().shift()).fill_null(False)
        frame = frame.with_columns(frame[_DAY].set(is_new_day, None))
    style = TimeStyle(Kind.DATE, cells.conventions.dates)
    days = {text: _written_day(text, style) for text in frame[_DAY].drop_nulls().unique()}
    frame = frame.with_columns(seconds.alias(_SECONDS))
    clocks = {
        count: f"{count // HOUR:02}:{count // 60 % 60:02}" + f":{count % 60:02}" * bool(count % 60)
        for count in seconds.drop_nulls().unique()
    }
    dates, clock = (
        pl.col(_DAY).replace(days),
        pl.col(_SECONDS).replace_strict(clocks, default=None, return_dtype=pl.String),
    )
    # What is not understood goes on as it was written: a label to be left out, or a fault to be named.
    written = (
        pl.when(pl.col(_CLOCK).str.contains(r"^\D+$"))
        .then(_CLOCK)
        .otherwise(pl.concat_str(_DAY, _CLOCK, separator=" ", ignore_nulls=True))
    )
    # Words with no hour beside them stay where they are, as a note's do.
    is_words = pl.col(_CLOCK).is_null() & pl.col(_DAY).str.contains(r"\pL{3}.*\pL{3}|^\D+$")
    is_blank = is_words | (pl.col(_DAY).is_null() & clock.is_not_null())
    whole = pl.when(is_blank).then(None).otherwise(pl.coalesce(dates + " " + clock, written))
    frame = frame.with_columns(whole.alias(name)).drop(_DAY, _CLOCK, _SECONDS)
    joined = replace(column, header=f"{day.header} + {column.header}", stamps=stamps)
    message = f"`{request.name}` takes each interval from `{day.header}` and `{column.header}`: {hours.how}."
    binding = replace(
        binding,
        columns=tuple(joined if each == column else each for each in binding.columns),
        notes=(*binding.notes, reading_note(message), *hours.doubts),
    )
    # A header that is repeated further down must still be known as one.
    frame = frame.with_columns(pl.col(name).replace(column.header, joined.header))
    return Cells(frame, binding, cells.conventions)


def _written_day(text: str, style: TimeStyle) -> str:
    with suppress(Refusal):
        return write_moment(Kind.DATE, read_time(text, style))
    return text


class _Hours:
    """A column of them is all of one kind."""

    def __init__(
        self, frame: pl.DataFrame, column: BoundColumn, cells: Cells, request: WantedTable, locate: Locate
    ) -> None:
        self.frame, self.column, self.request, self.locate = frame, column, request, locate
        others = (
            each for each in cells.binding.columns if each.field in request.table.keys and each != column
        )
        self.keys = [str(each.position) for each in others]
        self.texts: list[str] = frame[_CLOCK].drop_nulls().unique(maintain_order=True).to_list()
        self.headers = [header for at, header in enumerate(cells.binding.headers) if at != column.position]
        self.how = ""
        self.doubts: list[Diagnostic] = []

    def read(self) -> tuple[pl.Series, End | None]:
        """The seconds into each row's day, and which end of its interval that is."""
        ranges = {text: end for text in self.texts if (end := _range_end(text)) is not None}
        if ranges:
            self.how = "each range is the interval that it spans"
            return self._each(ranges), "end"
        numbers = {text: found for text in self.texts if (found := _NUMBER.fullmatch(text))}
        times = {text: time for text in self.texts if (time := _time(text)) is not None}
        if not numbers or times.keys() - numbers.keys():
            # A spreadsheet holds midnight as 0 or 1, and 0015 as 15.
            in_digits = any(map(_DIGITS_OF_TIME.fullmatch, times))
            short = {
                text: _time(text.zfill(4)) if in_digits else {"0": 0, "1": DAY}.get(text) for text in numbers
            }
            return self._times({**{text: time for text, time in short.items() if time is not None}, **times})
        counts = self._each({text: int(found["number"]) for text, found in numbers.items()})
        word = (next(iter(numbers.values()))["word"] or self.column.header).lower()
        is_of_hours = re.search(r"hour|hr|\bh[eb]?\b", word) or (
            not re.search("int|period", word) and counts.le(24).all()
        )
        if is_of_hours:
            return self._hours(counts, {"he": "end", "hb": "start"}.get(word) or self.column.stamps)  # type: ignore[arg-type]
        return self._numbered(counts), "end"

    def _each(self, values: dict[str, int]) -> pl.Series:
        return self.frame[_CLOCK].replace_strict(values, default=None, return_dtype=pl.Int64)

    def _refuse(self, which: pl.Series, code: str, reason: str, remedy: str) -> None:
        for line, text in self.frame.filter(which).select(LINE, _CLOCK).head(1).rows():
            message = f"Column `{self.column.header}` holds `{text}`, {reason}."
            raise DataError.of(code, message, *self.locate([line]), remedy=remedy)

    def _hours(self, counts: pl.Series, stamps: End | None) -> tuple[pl.Series, End | None]:
        remedy = "Number the hours 1 to 24. If these count shorter intervals, head the column `interval`."
        self._refuse(counts > 24, "bad-time", "which is no hour of a day", remedy)
        if stamps == "start":
            remedy = "Hours 1 to 24 are named by their ends: head the column `Hour ending`."
            self._refuse(counts == 24, "contradiction", "but stamps are said to be starts", remedy)
        if stamps is None:
            remedy = (
                "Head the column `Hour beginning` if hour 0 begins at 00:00, or `Hour ending` if it ends "
                "then. `--stamps start` or `--stamps end` says the same of every table in the run."
            )
            self._refuse(counts == 0, "ambiguous-time", "so its hours are not numbered 1 to 24", remedy)
        self.how = f"hour 1 {'starts' if stamps == 'start' else 'ends'} at 01:00"
        return counts * HOUR, stamps

    def _times(self, times: dict[str, int]) -> tuple[pl.Series, End | None]:
        seconds, stamps = self._each(times), self.column.stamps
        self.how = f"each time is its interval's {stamps or 'end'}"
        if stamps == "start":
            remedy = "Write it as 00:00 of the next day, or else say that the stamps are ends."
            self._refuse(seconds == DAY, "contradiction", "but stamps are said to be starts", remedy)
            return seconds, stamps
        time, series = pl.col(_SECONDS), [_DAY, *self.keys]
        # After the rising times of its own date, 00:00 is the midnight that closes that date.
        has_risen = time.filter(time > 0).first() <= time.filter(time > 0).last()
        closes = (time == 0) & (time.cum_max() == time.max()).over(series) & has_risen.over(series)
        closing = self.frame.with_columns(seconds.alias(_SECONDS)).select(closes.fill_null(False)).to_series()
        if stamps == "end" and any(
            stated(each, self.request.units).stamps == "start" for each in self.headers
        ):
            closing = (seconds == 0).fill_null(False)
        if closing.any():
            self.how += ", and 00:00 is the midnight that closes its date"
        elif stamps is None and (seconds == 0).any() and self._lacks_last_midnight(seconds):
            message = (
                f"The times of `{self.request.name}` begin at 00:00, as starts would, but are read as ends."
            )
            remedy = (
                "Head the column `Start time` or `End time`. "
                "`--stamps start` or `--stamps end` says the same of every table in the run."
            )
            self.doubts.append(Diagnostic("ambiguous-time", message, remedy=remedy, severity="warning"))
        return seconds + closing.cast(pl.Int64) * DAY, stamps

    @staticmethod
    def _lacks_last_midnight(seconds: pl.Series) -> bool:
        known = seconds.drop_nulls()
        return bool(known[0] == 0 and known[-1] not in (0, DAY))

    def _numbered(self, counts: pl.Series) -> pl.Series:
        self._refuse(
            counts == 0, "ambiguous-time", "but a day's intervals are counted from 1", "Add 1 to each."
        )
        if any(re.match(r"(?i)\w*\s?hour|hr\b", each) for each in self.headers) and counts.le(12).all():
            remedy = "Number the intervals through the whole day, or give the time at which each ends."
            self._refuse(counts > 0, "ambiguous-time", "which seems to count within an hour", remedy)
        minutes = _MINUTES.search(self.column.header)
        if length := (minutes and int(minutes[1]) * 60) or self.request.options.interval_seconds:
            in_a_day = pl.repeat(DAY // length, len(counts), dtype=pl.Int64, eager=True)
            reason = f"but a day has {DAY // length} intervals of {show_length(length)}"
            self._refuse(counts > in_a_day, "bad-time", reason, "Correct it, or the length of the intervals.")
        else:
            most = pl.col(_SECONDS).max().over(self.keys or pl.lit(0))
            in_a_day = self.frame.with_columns(counts.alias(_SECONDS)).select(most).to_series()
            remedy = (
                f"Add `--interval-length MINUTES`, or head the column like `{self.column.header} (15 min)`."
            )
            reason = "an interval's number, and no whole day shows how long one lasts"
            self._refuse(
                ~in_a_day.is_in(_WHOLE_DAYS) & counts.is_not_null(), "ambiguous-time", reason, remedy
            )
            if (
                self.frame.filter(counts.is_not_null())[_DAY].n_unique() == 1
                and (in_a_day < max(_WHOLE_DAYS)).any()
            ):
                message = f"The numbered intervals of `{self.request.name}` are taken to fill their one day."
                self.doubts.append(Diagnostic("ambiguous-time", message, remedy=remedy, severity="warning"))
        firsts = [
            f"{DAY // each // HOUR:02}:{DAY // each // 60 % 60:02}"
            for each in in_a_day.drop_nulls().unique().sort()
        ]
        self.how = f"interval 1 ends at {' or '.join(firsts)}"
        return counts * (DAY // in_a_day)
