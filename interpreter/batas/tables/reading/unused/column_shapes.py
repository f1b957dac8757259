"""What an unread column's shape shows. Unless it shows the column to be harmless, the column is doubted."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import groupby, pairwise, product
from statistics import median
from typing import get_args

from batas.language.times import DAY, day_count
from batas.language.types import MOMENTS, Kind
from batas.language.units import BUILT_IN
from batas.rulebook.shapes import DateOrder
from batas.tables.reading.header.headers import BoundColumn, WantedTable
from batas.tables.reading.header.statements import stated
from batas.tables.reading.unused.derived_figures import WrittenFigure, figure_in, is_derived
from batas.tables.reading.unused.sampled_rows import UNBROKEN_ROWS, SampledRows
from batas.tables.reading.values.refusals import Refusal
from batas.tables.reading.values.time_spellings import TimeStyle, read_time

# Figures within this ratio are of like size, and so are dates within these days.
_LIKE_SIZE, _LIKE_DAYS = 3, 366
# Among fewer, the words for two or three states differ in every row, as names do.
_FEWEST_NAMES = 4
_NAMING = re.compile(r"(?i)name|alias|address|mail|contact|phone|(?<![a-z])(?:id|no|code|ref)(?![a-z])")
# Two words together in lower case, as no name has them but for such as `de la`.
_PHRASE = re.compile(r"(?<![\w@.])(?!de l|of the)[a-z]{2,},? [a-z]{2,}\b|^(?:\S+ ){7}")
_CODE = re.compile(r"\S*[\d@]\S*")
_DATE = re.compile(r"(?i)\d[-/.]\d+[-/.]\d|^\d{4}-\d\d$|\d[- ][a-z]{3,9}[- ]\d|^[a-z]{3,9}[- ]\d\d?,? ?\d\d")
_OF_CALENDAR = re.compile(
    r"(?i)(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|q[1-4]|(?:19|20)\d\d|\d\d?:\d\d.*"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[a-z]*(?:ary|ch|il|ust|ber)|[ety])?"
)


def doubted_shape(at: int, header: str, rows: SampledRows, request: WantedTable) -> str:
    """What is doubted in the column, in words that follow its name. Nothing, if it is harmless."""
    texts = rows.texts[at]
    if not (filled := [text for text in texts if text]):
        return ""
    if len(filled) < len(texts):
        is_name = _NAMING.search(header) and _is_one_each(texts, rows.members)
        return "" if is_name else "is filled in on only some rows"
    distinct = set(texts)
    if all(map(_OF_CALENDAR.fullmatch, distinct)) and rows.periods[0] and _follows(texts, rows.periods):
        return ""
    if all(map(figure_in, distinct)):
        return _of_figures(texts, header, rows, request)
    if all(map(_DATE.search, distinct)) and (days := _days(texts)):
        return _of_dates(days, rows, request)
    return _of_words(texts, header, rows)


def _of_words(texts: Sequence[str], header: str, rows: SampledRows) -> str:
    states, is_named = [text.casefold() for text in texts], bool(_NAMING.search(header))
    distinct = set(texts)
    is_phrased = not is_named and any(map(_PHRASE.search, distinct))
    if len(set(states)) == 1:
        return "has a remark" * is_phrased
    # Such as the number of each row's invoice.
    if all(map(_CODE.fullmatch, distinct)) and len(distinct) == len(texts):
        return ""
    if rows.periods[0] and not _follows(states, rows.members):
        return "changes over time"
    if is_phrased:
        return "has remarks"
    is_enough = is_named or len(distinct) >= _FEWEST_NAMES or all(map(_CODE.fullmatch, distinct))
    if is_enough and any(_is_one_each(states, each) for each in (rows.members, *rows.choices)):
        return ""
    return "sets some rows apart from others"


def _of_figures(texts: Sequence[str], header: str, rows: SampledRows, request: WantedTable) -> str:
    figures = list(filter(None, map(figure_in, texts)))
    unit = next((each for each in stated(header, request.units).units if each.name not in BUILT_IN), None)
    if _is_count(texts, header, rows) or set(texts) in ({"0"}, {"1"}) or is_derived(figures, unit, rows):
        return ""
    # What measures another thing can neither stand in for a figure nor multiply it.
    if unit and all(unit.dimension != column.unit.dimension for column in rows.figures):
        return ""
    is_id = all(map(str.isdigit, texts)) and _is_one_each(texts, rows.members)
    if is_id and _NAMING.search(header):
        return ""
    if rival := next(_of_like_size(figures, rows), None):
        return f"has figures like those of `{rival.header}`"
    is_id &= len(widths := set(map(len, texts))) == 1 and min(widths) > 4
    return "" if is_id or (len(set(texts)) == 1 and len(texts) > 1) else "has figures of its own"


def _of_like_size(figures: Sequence[WrittenFigure], rows: SampledRows) -> Iterator[BoundColumn]:
    """The nearest first."""
    size, ratios = median([abs(each.value) for each in figures if each.value] or [0]), {}
    for column, values in rows.figures.items():
        if size and (sizes := [abs(each) for each in values if each]):
            ratio = median(sizes) / float(column.unit.factor) / size
            ratios[column] = max(ratio, 1 / ratio)
    return (column for column in sorted(ratios, key=ratios.__getitem__) if ratios[column] <= _LIKE_SIZE)


def _is_count(texts: Sequence[str], header: str, rows: SampledRows) -> bool:
    """A running number of rows, members or periods. It may skip some, and begin again."""
    if not all(text.removesuffix(".").isdecimal() for text in texts):
        return False
    numbers = [int(text.removesuffix(".")) for text in texts[:UNBROKEN_ROWS]]
    if _is_one_each(texts, rows.members) or (rows.periods[0] and _follows(texts, rows.periods)):
        numbers = [number for number, _ in groupby(numbers)]
    steps = list(pairwise(numbers))
    return (
        # A mere 1 and 2 may be a flag or a multiplier.
        (max(numbers) > 2 or not re.search(r"[^\W\d]", header) or bool(_NAMING.search(header)))
        and 2 * sum(after == before + 1 for before, after in steps) >= max(len(steps), 1)
        and all(after > before or after <= 1 < before for before, after in steps)
    )


def _of_dates(days: Sequence[int], rows: SampledRows, request: WantedTable) -> str:
    rival = None
    for column, times in rows.times.items():
        spans = [
            (day, *_days_of(time, column.field.kind)) for day, time in zip(days, times, strict=True) if time
        ]
        if spans and all(first <= day <= last for day, first, last in spans):
            return ""
        # One date beside every period is that of the report.
        is_of_report = column.field in request.table.keys and len(set(days)) == 1
        if not is_of_report and any(abs(day - first) <= _LIKE_DAYS for day, first, _ in spans):
            rival = rival or column
    return f"has dates like those of `{rival.header}`" if rival else ""


def _days_of(time: int, kind: Kind) -> tuple[int, int]:
    """The first and last day that could be written for it."""
    if kind is Kind.MONTH:
        first, after = (day_count(date(each // 12, each % 12 + 1, 1)) for each in (time, time + 1))
        return first, after - 1
    return (time // DAY - 1, time // DAY) if kind in MOMENTS else (time, time)


def _days(texts: Sequence[str]) -> list[int] | None:
    """If every text is a date, with or without a time, or a month."""
    for kind, order in product((Kind.TIME, Kind.MONTH), get_args(DateOrder)):
        style = TimeStyle(kind, order, bare_midnight=True, local_offset_minutes=0)
        with suppress(Refusal):
            days = {text: _days_of(read_time(text, style), kind)[kind is Kind.TIME] for text in set(texts)}
            return [days[text] for text in texts]
    return None


def _follows(texts: Sequence[str], keys: Sequence[object]) -> bool:
    """Whether rows with the same key have the same text."""
    return len(set(zip(keys, texts, strict=True))) == len(set(keys))


def _is_one_each(texts: Sequence[str], keys: Sequence[object]) -> bool:
    """Whether each key keeps to one text, which nearly no other has. Blanks aside."""
    pairs = {(key, text) for key, text in zip(keys, texts, strict=True) if text}
    own_keys, own_texts = {key for key, _ in pairs}, {text for _, text in pairs}
    return len(pairs) == len(own_keys) and 10 * len(own_texts) >= 9 * len(pairs)
