"""What must be settled once for a whole file: its decimal mark and its order of day and month."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import polars as pl

from batas.language.types import TEMPORAL
from batas.rulebook.shapes import DateOrder
from batas.tables.piece import ReadOptions
from batas.tables.reading.header.headers import NUMERIC, HeaderMatch
from batas.tables.reading.values.time_spellings import order_shown

Mark = Literal["point", "comma"]

_DIGITS_AND_MARKS = re.compile(r"[.,]?[0-9][0-9.,]*")
# Where these part the thousands, a point or comma cannot. A digit in their place keeps that plain.
_GROUPING = re.compile(r"(?<=[0-9])['’\s](?=[0-9]{3})")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_SHOWS: dict[Mark, re.Pattern[str]] = {
    "point": re.compile(r"[0-9,]*\.[0-9]+|[0-9]{1,3}(,[0-9]{3}){2,}"),
    "comma": re.compile(r"[0-9.]*,[0-9]+|[0-9]{1,3}(\.[0-9]{3}){2,}"),
}


@dataclass(frozen=True)
class Conventions:
    """`None` is not settled: a cell that depends on it is refused."""

    decimal: Mark | None = None
    dates: DateOrder | None = None
    # Whether 1.234 would be a fraction here, other things being equal. Between semicolons it might not.
    favours_point: bool = True

    @classmethod
    def given(cls, binding: HeaderMatch, options: ReadOptions, favours_point: bool = True) -> "Conventions":
        dates = (binding.layout.dates if binding.layout else None) or binding.dates or options.dates
        return cls(options.decimal, dates, favours_point and not options.decimal)

    def after(self, numbers: Iterable[str], dates: Iterable[str]) -> "Conventions":
        """Settled by the first of these cells that can be read in only one way."""
        decimal = self.decimal or _mark_shown(numbers, self.favours_point)
        return replace(
            self, decimal=decimal, dates=self.dates or next(filter(None, map(order_shown, dates)), None)
        )

    def after_rows(self, rows: Sequence[Sequence[str]], binding: HeaderMatch) -> "Conventions":
        def texts(positions: list[int]) -> Iterable[str]:
            return (row[position] for row in rows for position in positions if position < len(row))

        return self.after(*map(texts, _telling_positions(binding)))

    def after_cells(self, cells: pl.LazyFrame, binding: HeaderMatch) -> "Conventions":
        def texts(positions: list[int], pattern: str) -> Iterable[str]:
            for name in map(str, positions):
                if cells.collect_schema()[name] in (pl.String, pl.Categorical, pl.Enum):
                    text = pl.col(name).cast(pl.String)
                    found = cells.select(text).filter(text.str.contains(pattern)).unique(maintain_order=True)
                    yield from found.collect().to_series()

        numbers, dates = _telling_positions(binding)
        return self.after(texts(numbers, "[.,]"), texts(dates, r"^\D*\d\d?[-/. ]\d"))


def _telling_positions(binding: HeaderMatch) -> list[list[int]]:
    columns = [*filter(None, [binding.day]), *binding.columns]
    return [[each.position for each in columns if each.field.kind in kinds] for kinds in (NUMERIC, TEMPORAL)]


def _mark_shown(texts: Iterable[str], favours_point: bool) -> Mark | None:
    doubtful = set()
    for text in texts:
        if found := _DIGITS_AND_MARKS.search(_GROUPING.sub("0", text[:100])):
            if _EITHER_WAY.fullmatch(found[0]):
                doubtful.add(found[0][-4])
            elif shown := [mark for mark, pattern in _SHOWS.items() if pattern.fullmatch(found[0])]:
                return shown[0]
    return "point" if favours_point and doubtful == {"."} else None
