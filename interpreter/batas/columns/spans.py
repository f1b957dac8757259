"""Values that hold from one moment until another, found without a row for each step between."""

from __future__ import annotations

import operator
from dataclasses import dataclass

from batas.columns.column import Column, NoValue, compare, repeated
from batas.columns.days import first_days
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows
from batas.language.times import DAY
from batas.language.types import MOMENTS, Kind

# In seconds. An open end lies this far out, beyond any date that can be written.
FAR = 2**38
# A member's number times this, plus a moment, sorts by both at once.
_ROOM = 4 * FAR


def beginnings(counts: pl.Series, kind: Kind) -> pl.Series:
    """In seconds. An interval stands for its last second here, which is enough to tell its day."""
    if kind in MOMENTS:
        return counts - 1 if kind is Kind.INTERVAL else counts
    return (first_days(counts) if kind is Kind.MONTH else counts) * DAY


def endings(counts: pl.Series, kind: Kind) -> pl.Series:
    """The first second that is no longer inside."""
    return counts if kind in MOMENTS else beginnings(counts + 1, kind)


@dataclass(frozen=True)
class Stretch:
    """For each of some rows, the seconds from `start` up to but not including `end`."""

    start: pl.Series
    end: pl.Series


@dataclass(frozen=True)
class Spans:
    """Sorted by member and then time, with no overlap. One more, after them all, ends every search."""

    members: Rows
    starts: pl.Series
    ends: pl.Series
    # Each one's position among the table's rows.
    order: pl.Series
    # Whether every member has one span, which is open at both ends.
    are_open: bool

    @classmethod
    def of(cls, keys: pl.DataFrame, stretch: Stretch) -> Spans:
        rows = Rows(keys)
        members = Rows(keys.unique(maintain_order=True) if keys.columns else keys.head(1))
        base = _bases(rows, members)
        order, last = (base + stretch.start).arg_sort(), pl.Series([(members.height + 1) * _ROOM])
        starts, ends = (
            pl.concat([(base + each).gather(order).alias(""), last]) for each in (stretch.start, stretch.end)
        )
        return cls(members, starts, ends, order, bool((stretch.end - stretch.start == 2 * FAR).all()))

    def placed(self, rows: Rows, stretch: Stretch | None) -> tuple[Stretch, pl.Series]:
        """The rows on the spans' own scale, and for each the first span that ends after it starts."""
        base = _bases(rows, self.members)
        start, end = (
            base + each.clip(-FAR, FAR)
            for each in ((stretch.start, stretch.end) if stretch else (pl.Series([-FAR]), pl.Series([FAR])))
        )
        return Stretch(start, end), self.ends.search_sorted(start.fill_null(0), side="right")

    def touching(self, row: Rows, stretch: Stretch | None) -> pl.Series:
        """The positions among the table's rows of the spans that one row meets, in order of time."""
        placed, first = self.placed(row, stretch)
        beyond = self.starts.search_sorted(placed.end.fill_null(-_ROOM), side="left")
        return self.order[first[0] : max(first[0], beyond[0])]


def _bases(rows: Rows, members: Rows) -> pl.Series:
    """A key with no span comes after every member."""
    found = rows.locate(members)
    assert found is not None, "the members are no rule's rows"
    every: pl.Series = repeated(found, rows.height)
    return every.cast(pl.Int64).fill_null(members.height) * _ROOM


@dataclass(frozen=True)
class SpanValues:
    """One column of a table of spans. Each series is in the spans' order."""

    spans: Spans
    column: Column
    # What a row outside every span has.
    absent: Column
    kind: Kind
    # What becomes of a row that spans cover only in part: `refused`, `counts` or `ignored`.
    partly: str
    # Where the next span with another value starts, and where the next break between spans does.
    changes: pl.Series
    breaks: pl.Series

    @classmethod
    def of(cls, spans: Spans, column: Column, absent: Column, kind: Kind, partly: str) -> SpanValues:
        count = len(spans.order)
        column = column.full(count).gather(pl.concat([spans.order, spans.order.clear(1)])).full(count + 1)
        this, following = column.values, column.gather(pl.int_range(1, count + 2, eager=True).clip(0, count))
        differs = compare(operator.ne, this, following.values)
        differs = differs.fill_null(this.is_null() != following.values.is_null())
        later, none = spans.starts.shift(-1), spans.starts.clear(count + 1)
        changes = later.zip_with(repeated(differs, count + 1), none).backward_fill()
        breaks = spans.ends.zip_with(spans.ends.ne_missing(later), none).backward_fill()
        return cls(spans, column, absent, kind, partly, changes.fill_null(spans.starts[-1]), breaks)

    def at(self, rows: Rows) -> Column:
        return self.during(rows, None)

    def during(self, rows: Rows, stretch: Stretch | None) -> Column:
        """It fails where the value is not one and the same throughout. With no stretch, gaps do not count."""
        if self.spans.are_open:
            # Then each member's span is at that member's own position.
            found = rows.locate(self.spans.members)
            assert found is not None, "the members are no rule's rows"
            column = self.column.gather(found)
            return column.choose(found.is_not_null(), self.absent) if found.has_nulls() else column
        placed, first = self.spans.placed(rows, stretch)
        starts = self.spans.starts.gather(first)
        holds = (starts < placed.end).fill_null(False)
        fails = self.changes.gather(first) < placed.end
        if stretch and self.partly != "counts":
            is_partial = (starts > placed.start) | (self.breaks.gather(first) < placed.end)
            if self.partly == "ignored":
                holds &= ~is_partial
            else:
                fails |= is_partial
        column = self.column.gather(first).failing(holds & fails)
        return column if holds.all() else column.choose(holds, self.absent)


def no_value(kind: Kind) -> Column:
    return Column.constant(None, kind, NoValue.MISSING)
