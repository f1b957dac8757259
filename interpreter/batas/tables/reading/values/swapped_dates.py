"""Dates whose day and month a spreadsheet exchanged.

Set to the other order, it stores `04/03/2024` as the wrong date, and leaves `19/03/2024` as text because it
has no such month. Each cell can then be read, so only the whole column shows the fault.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

import polars as pl

from batas.diagnostics import DataError, Diagnostic, Place
from batas.language.times import DAY, as_date
from batas.language.types import MOMENTS, Kind
from batas.rulebook.shapes import DateOrder
from batas.tables.piece import LINE
from batas.tables.reading.header.headers import BoundColumn, HeaderMatch
from batas.tables.reading.values.refusals import Refusal
from batas.tables.reading.values.time_spellings import TimeStyle, order_shown, read_time

# A month whose parts were exchanged is no month's first day, and is refused as such.
_KINDS = (Kind.DATE, *MOMENTS)
# Two dates in five are converted, so a few rows of a long column show it.
_ROWS_TRIED = 1_000
_TYPED = r"^\s*(?:[A-Za-z]{3,9}[., ]+)??\d\d?[-/.]\d\d?[-/.]\d\d"
_CLOCK = r"[ T]\d\d?:\d\d.*$"
_REMEDY = (
    "Check the dates against their source, and enter them all like 2026-06-25. In a spreadsheet, import them "
    "as text, or format dates that are right as yyyy-mm-dd."
)


@dataclass(frozen=True)
class _ColumnDays:
    """A column's distinct days, each with the text of its first cell."""

    # In digits with the year last, as a person types them.
    typed: dict[date, str]
    # In any other way, as a spreadsheet stores or exports them.
    converted: dict[date, str]

    @property
    def doubted(self) -> list[date]:
        return [day for day in self.converted if _swapped(day) != day]

    @property
    def unconvertible(self) -> list[str]:
        return [text for text in self.typed.values() if order_shown(text)]

    @property
    def draws_closer(self) -> bool:
        """Whether the exchange would halve the time that the column spans."""
        held, meant = [*self.typed, *self.converted], [*self.typed, *map(_swapped, self.converted)]
        return 2 * (max(meant) - min(meant)) < max(held) - min(held)


def swapped_dates(
    frame: pl.DataFrame,
    binding: HeaderMatch,
    order: DateOrder | None,
    locate: Callable[[Sequence[int]], list[Place]],
) -> Iterator[Diagnostic]:
    """Raises where two signs agree. `order` is the one in which the file's typed dates are read."""
    across = binding.across if binding.across and binding.across.field.kind in _KINDS else None
    members = [re.sub(_CLOCK, "", column.member) for column in binding.columns if across]
    if not (order := order or next(filter(None, map(order_shown, members)), None)):
        return
    formats, columns = dict(binding.date_formats), dict[BoundColumn, _ColumnDays]()
    for column in filter(None, (binding.day, *binding.columns)):
        cells = frame[str(column.position)]
        if column.field.kind in _KINDS and cells.dtype == pl.String and (formats or _is_mixed(cells)):
            columns[column] = _dates_in(cells.str.replace(_CLOCK, "").unique(maintain_order=True), order)
    if across:
        columns[across] = _dates_in(members, order)
    left = [text for dates in columns.values() for text in dates.unconvertible]
    for column, dates in (each for each in columns.items() if each[1].doubted):
        beside = left if column.position in formats else []
        signs, is_plain = _signs(dates, order, formats.get(column.position), beside, bool(binding.dates))
        if not signs:
            continue
        day, subject = dates.doubted[0], f"Column `{column.header}`"
        if column == across:
            subject, places = "The header", [Place(each.file) for each in locate(frame[LINE][:1].to_list())]
        else:
            is_first = pl.col(str(column.position)).str.replace(_CLOCK, "") == dates.converted[day]
            places = locate(frame.filter(is_first)[LINE][:1].to_list())
        message = (
            f"{subject} holds {day}, which {'seems to' if is_plain else 'may'} be {_swapped(day)} with its "
            f"day and month exchanged by a spreadsheet: {'; '.join(signs)}."
        )
        if is_plain:
            raise DataError.of("swapped-date", message, *places, remedy=_REMEDY)
        message += " Each date is read as it stands."
        yield Diagnostic("swapped-date", message, tuple(places), _REMEDY, severity="warning")


def _signs(
    dates: _ColumnDays, order: DateOrder, shown: DateOrder | None, beside: Sequence[str], is_stated: bool
) -> tuple[list[str], bool]:
    """What speaks for an exchange, and whether it is plain. `beside` are the sheet's dates left as text."""
    left, is_closer = dates.unconvertible or beside, dates.draws_closer
    is_opposed = shown not in (None, order)
    # A date past the 12th was not converted in the wrong order, though someone may have mended it.
    is_mended = any(day.day > 12 for day in dates.converted)
    if is_mended and not (dates.unconvertible and is_closer):
        return [], False
    signs = [f"`{text}` was left as text" for text in left[:1]]
    signs += [f"the cells' format is {shown}, though dates are given as {order}"] * is_opposed
    if is_closer and (signs or is_stated):
        signs.append(f"read as {order}, the dates would lie closer together")
    # The spreadsheet would have converted a text that it could read.
    is_split = bool(dates.typed) and len(dates.unconvertible) == len(dates.typed)
    is_plain = (is_opposed or is_closer) if is_split else (is_stated and is_opposed and is_closer)
    return signs, is_plain and not is_mended


def _is_mixed(cells: pl.Series) -> bool:
    tried = cells.gather_every(len(cells) // _ROWS_TRIED + 1)
    return tried.filter(tried.str.contains(r"\d\d")).str.contains(_TYPED).n_unique() > 1


def _dates_in(texts: Iterable[str | None], order: DateOrder) -> _ColumnDays:
    dates, style = _ColumnDays({}, {}), TimeStyle(Kind.TIME, order, bare_midnight=True)
    for text in filter(None, texts):
        with suppress(Refusal):
            day = as_date(read_time(text, style) // DAY)
            (dates.typed if re.match(_TYPED, text) else dates.converted).setdefault(day, text)
    return dates


def _swapped(day: date) -> date:
    return day.replace(month=day.day, day=day.month) if day.day <= 12 else day
