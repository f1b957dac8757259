"""Rows in order of time, apart for each member of their other indexes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from batas.columns.column import repeated
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows


@dataclass(frozen=True)
class Timeline:
    """Rows sorted by member and then time. Each series here is in that order."""

    rows: Rows
    # Each sorted row's position in `rows`; and, in the order of `rows`, each one's sorted position.
    order: pl.Series
    restore: pl.Series
    times: pl.Series
    steps: pl.Series
    # Whether a row is its member's first, and whether it comes one step after the row before it.
    starts: pl.Series
    follows: pl.Series

    @classmethod
    def of(cls, rows: Rows, time: str, steps: pl.Series) -> Timeline:
        others = sorted(set(rows.keys.columns) - {time})
        ordered = rows.keys.with_row_index("#at").sort(*(pl.col(each).to_physical() for each in others), time)
        order, times = ordered["#at"], ordered[time]
        steps = repeated(steps, rows.height).gather(order)
        changes = [pl.col(index).ne_missing(pl.col(index).shift()) for index in others]
        starts = ordered.select(pl.any_horizontal(pl.int_range(pl.len()) == 0, *changes)).to_series()
        follows = ~starts & (times.diff() == steps).fill_null(False)
        return cls(rows, order, order.arg_sort(), times, steps, starts, follows)

    @property
    def count(self) -> pl.Series:
        return pl.int_range(len(self.order), eager=True)

    @property
    def precedes(self) -> pl.Series:
        return self.follows.shift(-1, fill_value=False)

    @cached_property
    def is_even(self) -> bool:
        """Whether each member keeps one length of step."""
        return not (~self.starts & (self.steps != self.steps.shift())).any()

    def holding(self, times: pl.Series) -> pl.Series:
        """For each row, the sorted position of its member's row whose step holds that time, or ends at it."""
        member = self.starts.cum_sum()
        wanted = pl.DataFrame({"member": member, "time": times, "row": self.count}).drop_nulls()
        present = pl.DataFrame(
            {"member": member, "time": self.times, "start": self.times - self.steps, "at": self.count}
        )
        found = wanted.sort("member", "time").join_asof(
            present, on="time", by="member", strategy="forward", check_sortedness=False
        )
        found = found.filter(pl.col("start") < pl.col("time"))
        return self.count.clear(len(times)).scatter(found["row"], found["at"])

    def last_where(self, mask: pl.Series) -> pl.Series:
        """The sorted position of the nearest row, at or before each, that has the mask."""
        return self.count.zip_with(mask, self.count.clear(len(mask))).forward_fill()

    def next_where(self, mask: pl.Series) -> pl.Series:
        return self.count.zip_with(mask, self.count.clear(len(mask))).backward_fill()
