"""Dates, months and stamps, as people and programs spell them."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import lru_cache

import polars as pl

from batas.language.types import MOMENTS, Kind
from batas.rulebook.shapes import DateOrder
from batas.tables.reading.values.refusals import Refusal

DAY = 86_400
EPOCH = date(1970, 1, 1).toordinal()
# Spreadsheets count days from here. Five digits span 1927 to 2173.
SERIAL_EPOCH = date(1899, 12, 30).toordinal()
YEARS = range(1900, 2200)
_YEARS_READ = f"Years run from {YEARS[0]} to {YEARS[-1]}."

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4] if number == 9 else name)
}
_AS_WRITTEN = r"^20[0-9]{2}-[0-9]{2}-[0-9]{2} [0-9]{2}:[0-9]{2}$"
_EXAMPLES = {Kind.DATE: "2026-06-25", Kind.MONTH: "2026-06"}
_FLAGS = re.ASCII | re.VERBOSE
_WEEKDAY = re.compile(r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b[.,]*\s*")
_OFFSET = r"(?:(?P<sign>[+-])(?P<offset_hours>[01]?\d)(?::?(?P<offset_minutes>[0-5]\d))?)"
_CLOCK = re.compile(
    rf"""(?P<day>.+?) (?:,?\s(?:at\s)?|t|_)
    (?P<hour>\d\d?) (?: :(?P<minute>[0-5]\d) (?: :(?P<second>[0-5]\d) (?:[.,](?P<fraction>\d+))? )?
                      | (?=\s?[ap]\.?m) )
    \s?(?:(?P<half>[ap])\.?\s?m\.?)?
    \s?(?P<zone> (?:z|utc|gmt)? {_OFFSET}? )""",
    _FLAGS,
)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[t\s_]?(\d\d)(\d\d)(\d\d)?(z|[+-]\d{4})?)?", _FLAGS)
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?", _FLAGS)
_YEAR = re.compile(r"(?P<mark>fy\s?)?(?P<year>\d{4})(?:\.0+|\s?[-/\u2013]\s?(?P<end>\d\d|\d{4}))?", _FLAGS)
_NOON = re.compile(r"\b(12(?::00){0,2}) ?(?:n\.?n\.?|noon)$")
_DAY_ZERO = re.compile(r"^1899-12-3[01][ t]")
_TOKENS = re.compile(r"(\d+)(?:st|nd|rd|th)?|([a-z]+)", _FLAGS)
_DATE_CHARACTERS = re.compile(r"[a-z\d][a-z\d\s/.,'-]*", _FLAGS)
_MAYBE_YEAR_FIRST = re.compile(r"\D*(?:1[3-9]|[23]\d)-\d\d-[0-3]\d(?!\d)", re.ASCII)
_YEAR_LAST = re.compile(r"\D*(\d\d?)[-/. ](\d\d?)[-/. ](?:\d{4}|\d\d)(?!\d)", re.ASCII)


@dataclass(frozen=True)
class TimeStyle:
    """All that the meaning of a cell depends on besides its text."""

    kind: Kind
    order: DateOrder | None = None
    bare_midnight: bool = False
    # Of stamps that name none.
    zone: str = ""
    local_offset_minutes: int | None = None


def order_shown(text: str) -> DateOrder | None:
    if (match := _YEAR_LAST.match(text)) and not _MAYBE_YEAR_FIRST.match(text):
        first, second = int(match[1]), int(match[2])
        if 0 < min(first, second) <= 12 < max(first, second) <= 31:
            return "day-first" if first > 12 else "month-first"
    return None


@lru_cache(maxsize=16)
def remembered_times(style: TimeStyle) -> dict[str, int]:
    """The parts of a file repeat each other's stamps."""
    return {}


def plain_times(texts: pl.Series, style: TimeStyle) -> pl.Series | None:
    """The quick way, if every text is a local time as batas itself writes one."""
    if style.kind not in MOMENTS or style.zone or not texts.str.contains(_AS_WRITTEN).all():
        return None
    times = texts.str.to_datetime("%Y-%m-%d %H:%M", strict=False, time_unit="ms", cache=False)
    return times.cast(pl.Int64) // 1000 if times.null_count() == texts.null_count() else None


def read_time(text: str, style: TimeStyle) -> int:
    """The count that `Kind` describes."""
    text = _NOON.sub(r"\1 pm", " ".join(text[:80].lower().split()))
    if style.kind is Kind.TIME_OF_DAY:
        return _time_of_day(text)
    if style.kind in (Kind.YEAR, Kind.FINANCIAL_YEAR):
        return _named_year(text, style.kind is Kind.FINANCIAL_YEAR)
    try:
        if style.kind is Kind.MONTH and (month := _month(text)) is not None:
            return month
        days, seconds = _day_and_clock(_WEEKDAY.sub("", text), style)
    except ValueError:
        example = _EXAMPLES.get(style.kind, "2026-06-25 03:15")
        what = style.kind.value if style.kind in _EXAMPLES else "date and time"
        raise Refusal("bad-time", f"is not a {what}", f"Write it like {example}. {_YEARS_READ}") from None
    if style.kind not in _EXAMPLES:
        if seconds is None and not style.bare_midnight:
            remedy = (
                "Add the time. Midnight is 00:00 of the day that it opens, or 24:00 of the day it closes."
            )
            raise Refusal("bad-time", "has no time of day", remedy)
        return days * DAY + (seconds or 0)
    day = date.fromordinal(days + EPOCH)
    if seconds or (style.kind is Kind.MONTH and day.day != 1):
        reason = "has a time of day" if seconds else "is a day"
        remedy = f"Write it like {_EXAMPLES[style.kind]}."
        raise Refusal("bad-time", f"{reason}, but a {style.kind.value} is needed", remedy)
    return days if style.kind is Kind.DATE else day.year * 12 + day.month - 1


def _named_year(text: str, is_financial: bool) -> int:
    """A financial year has the number of the calendar year in which it ends."""
    if (found := _YEAR.fullmatch(text)) and (is_financial or not (found["mark"] or found["end"])):
        year = int(found["year"]) + bool(found["end"])
        if year in YEARS and str(year).endswith(found["end"] or ""):
            return year
    if is_financial:
        remedy = "Write it like 2025-2026, or as the year in which it ends: 2026."
        raise Refusal("bad-time", "is not a financial year", remedy)
    raise Refusal("bad-time", "is not a year", f"Write it like 2026. {_YEARS_READ}")


def _time_of_day(text: str) -> int:
    # A spreadsheet holds a bare time on its day zero, or as a fraction of a day.
    bare = "24:00" if text == "1900-01-01 00:00:00" else _DAY_ZERO.sub("", text)
    # Beside a date it could open or close the day, so it is read only alone.
    bare = "00:00" if re.fullmatch(r"12(?::00){0,2} ?(?:m\.?n\.?|midnight)", bare) else bare
    if re.fullmatch(r"0[.,]\d{3,}", bare, re.ASCII):
        return round(Fraction(bare.replace(",", ".")) * DAY)
    if (
        (clock := _CLOCK.fullmatch(f"2000-01-01 {bare}"))
        and clock["day"] == "2000-01-01"
        and not clock["zone"]
    ):
        with suppress(ValueError):
            return _day_and_clock(clock[0], TimeStyle(Kind.TIME))[1] or 0
    raise Refusal("bad-time", "is not a time of day", "Write it like 08:00 or 21:30, with no date or zone.")


def _day_and_clock(text: str, style: TimeStyle) -> tuple[int, int | None]:
    """The local day, and the seconds into it if the text has a time."""
    if compact := _COMPACT.fullmatch(text):
        year, month, day, hour, minute, second, zone = compact.groups("")
        text = f"{year}-{month}-{day}" + (f" {hour}:{minute}:{second or '00'}{zone}" if hour else "")
    if _SERIAL.fullmatch(text):
        # A spreadsheet's fraction of a day only comes near the second that was typed.
        seconds = round(Fraction(text.replace(",", ".")) * DAY) + (SERIAL_EPOCH - EPOCH) * DAY
        return divmod(seconds + _shift(style.zone, style), DAY)
    if not (clock := _CLOCK.fullmatch(text)):
        return _day(text, style.order), _shift(style.zone, style) if style.bare_midnight else None
    hours = int(clock["hour"])
    if clock["half"]:
        if hours > 12 or (hours == 0 and clock["half"] == "p"):
            raise ValueError
        hours = hours % 12 + 12 * (clock["half"] == "p")
    seconds = hours * 3600 + int(clock["minute"] or 0) * 60 + int(clock["second"] or 0)
    if seconds > DAY:
        raise ValueError
    if int(clock["fraction"] or 0):
        raise Refusal("bad-time", "has a fraction of a second", "Give times in whole seconds.")
    shift = _shift(clock["zone"] or style.zone, style)
    days = _day(clock["day"], style.order)
    # For a date, 24:00 is a time of day like any other, not the next date.
    return (
        (days, seconds) if seconds + shift == DAY and not shift else divmod(days * DAY + seconds + shift, DAY)
    )


def _shift(zone: str, style: TimeStyle) -> int:
    """The seconds to add to a time in the zone to make it local."""
    if not zone:
        return 0
    if style.local_offset_minutes is None:
        reason = "has a UTC offset, but the rules do not declare the local one"
        raise Refusal("bad-time", reason, "Write local time, with no offset.")
    return (style.local_offset_minutes - offset_minutes(zone)) * 60


def offset_minutes(zone: str) -> int:
    """How far a zone such as `UTC+8` is ahead of UTC."""
    if not (offset := re.search(_OFFSET, zone)):
        return 0
    minutes = int(offset["offset_hours"]) * 60 + int(offset["offset_minutes"] or 0)
    return -minutes if offset["sign"] == "-" else minutes


def _tokens(text: str) -> tuple[list[str], list[int]]:
    """The numerals of a date and its named months."""
    if not _DATE_CHARACTERS.fullmatch(text):
        raise ValueError
    found = _TOKENS.findall(text)
    words = [word for _, word in found if word and word != "of"]
    return [digits for digits, _ in found if digits], [_MONTHS.get(word, 0) for word in words]


def _year(digits: str) -> int:
    year = int(digits) + (0 if len(digits) != 2 else 2000 if int(digits) < 70 else 1900)
    if year not in YEARS:
        raise ValueError
    return year


def _month(text: str) -> int | None:
    numerals, named = _tokens(text) if _DATE_CHARACTERS.fullmatch(text) else ([], [])
    match [len(numeral) for numeral in numerals], named:
        case [[2 | 4], [month]]:
            year = numerals[0]
        case [[6], []]:
            year, month = numerals[0][:4], int(numerals[0][4:])
        # A spreadsheet turns 2026.10 into 2026.1, so one digit after a point could be either.
        case [[4, 1 | 2], []] if not re.search(r"[.,]1$", text):
            year, month = numerals[0], int(numerals[1])
        case [[1 | 2, 4], []]:
            year, month = numerals[1], int(numerals[0])
        case _:
            return None
    return _year(year) * 12 + date(2000, month, 1).month - 1


@lru_cache(maxsize=4096)
def _day(text: str, order: DateOrder | None) -> int:
    numerals, named = _tokens(text)
    match [len(numeral) for numeral in numerals], named:
        case [[4, 1 | 2], [month]]:
            year, day = numerals[0], int(numerals[1])
        case [[1 | 2, 2 | 4], [month]]:
            year, day = numerals[1], int(numerals[0])
        case [[4, 1 | 2, 1 | 2], []]:
            year, month, day = numerals[0], int(numerals[1]), int(numerals[2])
        case [[1 | 2, 1 | 2, 2 | 4], []]:
            year = numerals[2]
            day, month = _day_and_month(int(numerals[0]), int(numerals[1]), order)
        case _:
            raise ValueError
    return date(_year(year), month, day).toordinal() - EPOCH


def _day_and_month(first: int, second: int, order: DateOrder | None) -> tuple[int, int]:
    if not 0 < min(first, second) <= 12 or max(first, second) > 31:
        raise ValueError
    if order is None and first > 12:
        remedy = "Add `--dates day-first`, or write the year in full."
        raise Refusal("ambiguous-date", "could have its day or its year first", remedy)
    if order is None and first != second:
        reason = "could have its day or its month first, and nothing in the file settles which"
        raise Refusal("ambiguous-date", reason, "Add `--dates day-first` or `--dates month-first`.")
    day, month = (first, second) if order == "day-first" else (second, first)
    if month > 12:
        remedy = "Write all of a file's dates in one order, and check `--dates` if you gave it."
        raise Refusal("bad-time", f"does not fit this file's dates, which are read as {order}", remedy)
    return day, month
