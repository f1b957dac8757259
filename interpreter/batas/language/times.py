"""Single dates and times, to and from the counts in which columns hold them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from fractions import Fraction
from itertools import pairwise

from batas.diagnostics import UsageError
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
    """Read `2026-06`, `2026-06-25`, `2026-06-25 03:15` or `03:15`. Raises ValueError for anything else."""
    if clock := re.fullmatch(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?", text):
        if (seconds := int(clock[1]) * HOUR + int(clock[2]) * 60 + int(clock[3] or 0)) > DAY:
            raise ValueError(text)
        return Kind.TIME_OF_DAY, seconds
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
    if kind is Kind.TIME_OF_DAY:
        return f"{count // HOUR:02}:{count // 60 % 60:02}" + (f":{count % 60:02}" if count % 60 else "")
    if kind is Kind.DATE:
        return as_date(count).isoformat()
    return write_time(as_time(count))


@dataclass(frozen=True)
class ChangingLength:
    """Interval lengths as a caller states them: each with the time from which it holds, and in hours."""

    stages: tuple[tuple[int, Fraction], ...]

    def on(self, day: date) -> Fraction:
        return next(hours for start, hours in reversed(self.stages) if start <= day_count(day) * DAY)

    def __str__(self) -> str:
        return ", ".join(
            f"{hours * 60} min" + (f" from {write_moment(Kind.TIME, start)}" if position else "")
            for position, (start, hours) in enumerate(self.stages)
        )


def write_time(time: datetime) -> str:
    return time.isoformat(" ", "seconds" if time.second else "minutes")


StatedLength = Fraction | ChangingLength


def changing_length(text: str, hours_in: Callable[[str], Fraction]) -> ChangingLength:
    """Read `60 min, 5 min from 2026-06-26`."""
    first, *later = text.split(",")
    stages = [(-(2**62), hours_in(first)) if "from" not in first else None]
    for part in later:
        length, _, when = part.strip().removeprefix("then").partition("from")
        try:
            kind, count = read_moment(when.strip())
        except ValueError:
            kind, count = Kind.ANY, 0
        start = count * DAY if kind is Kind.DATE else count
        stages.append((start, hours_in(length)) if kind in (Kind.DATE, Kind.TIME) else None)
    read = tuple(stage for stage in stages if stage and stage[1] > 0)
    if len(read) < len(stages) or any(one[0] >= other[0] for one, other in pairwise(read)):
        remedy = "Give the first length, and then each change in order: `60 min, 5 min from 2026-06-26`."
        raise UsageError.of("resolution", f"`{text}` is not a list of interval lengths.", remedy=remedy)
    for (_, before), (start, after) in pairwise(read):
        if start % (before * HOUR) or start % (after * HOUR):
            message = f"A change at {write_moment(Kind.TIME, start)} would cut an interval in two."
            raise UsageError.of("resolution", message, remedy="Give a time at which both lengths end.")
    return ChangingLength(read)
