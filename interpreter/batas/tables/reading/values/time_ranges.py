"""Intervals written with both their ends, as in `2026-03-04 00:00-01:00`."""

import re

import polars as pl

from batas.tables.reading.values.refusals import Refusal
from batas.tables.reading.values.time_spellings import DAY, TimeStyle, read_time

# Quick on a long column, and true of every range.
MAY_BE_RANGE = r"(?i)(?::[0-9]{2}|[ap]\.?m\.?|\s[0-9]{4}h?|\s[0-9]{1,2})\s*(?:[-\u2013\u2014~/]|to\s)\s*[0-9]"

_HALF = r"\s?[ap]\.?m\.?"
_CLOCK = rf"(?:\d\d?:\d\d(?::\d\d)?(?:{_HALF})?|\d\d?{_HALF})"
_BETWEEN = r"\s?(?:[-\u2013\u2014~/]|to)\s?"
_ZONE = r"\)?\s?(?P<zone>(?:z|utc|gmt)?(?:[+-]\d\d?(?::?\d\d)?)?)"
_DAY = r"(?P<day>.{6,}?\d)"
_FORMS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"{_DAY}(?:,?\s\(?|t|_)(?P<start>{_CLOCK}|\d\d?(?=.*m)){_BETWEEN}(?P<end>{_CLOCK}){_ZONE}",
        rf"{_DAY},?\s\(?(?P<start>\d{{4}})h?{_BETWEEN}(?P<end>\d{{4}})h?{_ZONE}",
        rf"{_DAY}[\st](?P<start>{_CLOCK}){_BETWEEN}(?P<last_day>.{{6,}}?\d)[\st](?P<end>{_CLOCK}){_ZONE}",
    )
]
# With seconds on the left only, it is how programs write an offset.
_WITH_OFFSET = re.compile(r".*:\d\d:\d\d\s?-\d\d:\d\d")
_EITHER = re.compile(r".*\d(?P<mark>[\st_])(?P<start>\d\d?:\d\d) ?-(?P<end>(?:0\d|1[0-2]):[03]0)")


def ranges_among(texts: pl.Series) -> dict[str, re.Match[str]]:
    """Those of a column's distinct texts that are ranges, each taken apart."""
    found = {}
    for text in texts.filter(texts.str.contains(MAY_BE_RANGE)):
        plain = " ".join(text[:80].lower().split())
        if not _WITH_OFFSET.fullmatch(plain):
            found[text] = next(filter(None, (form.fullmatch(plain) for form in _FORMS)), None)
    ranges = {text: match for text, match in found.items() if match}
    either = [_EITHER.fullmatch(match[0]) for match in ranges.values()]
    return {} if all(either) and _are_offsets(list(filter(None, either))) else ranges


def _are_offsets(stamps: list[re.Match[str]]) -> bool:
    """`04:00-05:00` could be either. An end moves with its start, and an offset only in summer."""
    starts, ends = ({stamp[side] for stamp in stamps} for side in ("start", "end"))
    if len(ends) < len(starts) and len(ends) <= 2:
        return True
    for stamp in stamps:
        start, end = (int(stamp[side][:-3]) * 60 + int(stamp[side][-2:]) for side in ("start", "end"))
        length = (end or 24 * 60) - start
        if 0 < length <= 60 or (length > 0 and end and length % 60 == 0 and stamp["mark"] != "t"):
            return False
    return True


def read_range(found: re.Match[str], style: TimeStyle) -> tuple[int, int]:
    """When it starts and ends."""
    first, last = (re.sub(r"^(\d\d)(\d\d)$", r"\1:\2", found[side]) for side in ("start", "end"))
    last_day = found.groupdict().get("last_day")
    end = read_time(f"{last_day or found['day']} {last} {found['zone']}", style)
    # In `11-12 PM`, the start is in whichever half of the day makes it short.
    halves = ("am", "pm") if "m" in last and "m" not in first else ("",)
    starts = [read_time(f"{found['day']} {first}{half} {found['zone']}", style) for half in halves]
    start = min(starts, key=lambda start: (end - start) % DAY)
    if end < start and re.fullmatch(r"0?0:00(?::00)?|12(?::00){0,2}\s?a.*", last) and not last_day:
        end += DAY
    # `00:01-01:00` and `00:00-00:59` count both ends in.
    for step in (1, 60):
        if end > start and (end - start + step) % 300 == 0:
            start, end = (start - step, end) if end % 300 == 0 else (start, end + step)
    if not 0 < end - start <= DAY:
        remedy = "Write the interval's end alone. For an offset from UTC, write it like 03:15:00-05:00."
        raise Refusal("bad-time", "is a range that does not end after it starts", remedy)
    return start, end
