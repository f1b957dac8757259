"""Single dates and times, to and from the counts in which columns hold them."""

import re
from datetime import date, datetime, timedelta

from batas.language.types import Kind

DAY = 86_400
HOUR = 3_600
_EPOCH = datetime(1970, 1, 1)


def day_count(day: date) -> int:
    return day.toordinal() - _EPOCH.toordinal()


def as_date(days: int) -> date:
    return date.fromordinal(days + _EPOCH.toordinal())


def as_time(seconds: int) -> datetime:
    return _EPOCH + timedelta(seconds=seconds)


def read_moment(text: str) -> tuple[Kind, int]:
    """Read `2026-06`, `2026-06-25` or `2026-06-25 03:15`. Raises ValueError for anything else."""
    if not re.fullmatch(r"\d{4}-\d\d(-\d\d([ T]\d\d:\d\d(:\d\d)?)?)?", text):
        raise ValueError(text)
    if len(text) == len("2026-06"):
        first = date.fromisoformat(f"{text}-01")
        return Kind.MONTH, first.year * 12 + first.month - 1
    if len(text) == len("2026-06-25"):
        return Kind.DATE, day_count(date.fromisoformat(text))
    return Kind.TIME, (datetime.fromisoformat(text) - _EPOCH) // timedelta(seconds=1)


def write_moment(kind: Kind, count: int) -> str:
    if kind is Kind.MONTH:
        return f"{count // 12:04}-{count % 12 + 1:02}"
    if kind is Kind.DATE:
        return as_date(count).isoformat()
    return write_time(as_time(count))


def write_time(time: datetime) -> str:
    return time.isoformat(" ", "seconds" if time.second else "minutes")
