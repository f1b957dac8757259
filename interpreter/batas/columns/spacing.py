"""How long the intervals of an index last, where that can change as time goes on."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from batas.columns.lazy_polars import pl
from batas.language.times import DAY, write_moment
from batas.language.types import Kind
from batas.language.wording import show_length


@dataclass(frozen=True)
class Spacing:
    """In seconds. Each length after the first holds from one of the `changes`, which is on both grids."""

    lengths: tuple[int, ...]
    changes: tuple[int, ...] = ()

    @classmethod
    def of(cls, stages: Iterable[tuple[int, int]]) -> Spacing:
        """From each length's start, and the length. The first reaches back for ever."""
        kept: list[tuple[int, int]] = []
        for start, length in stages:
            if not kept or length != kept[-1][1]:
                kept.append((start, length))
        return cls(tuple(length for _, length in kept), tuple(start for start, _ in kept[1:]))

    def __str__(self) -> str:
        later = (
            f", then {show_length(length)} from "
            + (write_moment(Kind.TIME, start) if start % DAY else write_moment(Kind.DATE, start // DAY))
            for start, length in zip(self.changes, self.lengths[1:], strict=True)
        )
        return show_length(self.lengths[0]) + "".join(later)

    def length_at(self, end: int) -> int:
        return self.lengths[bisect_left(self.changes, end)]

    def at(self, ends: pl.Series) -> pl.Series:
        """The length of each interval; or one value, if all have it."""
        return _each(self.lengths, self.changes, ends)

    @cached_property
    def _shifts(self) -> tuple[int, ...]:
        """What makes each length's numbering carry on from the one before."""
        shifts = [0]
        for start, before, after in zip(self.changes, self.lengths, self.lengths[1:], strict=False):
            shifts.append(shifts[-1] + start // before - start // after)
        return tuple(shifts)

    def numbers(self, times: pl.Series) -> pl.Series:
        """Of the last interval to end at or before each time. Neighbours are numbered one apart."""
        return times // self.at(times) + _each(self._shifts, self.changes, times)

    def number(self, time: int) -> int:
        stage = bisect_left(self.changes, time)
        return time // self.lengths[stage] + self._shifts[stage]

    def ends(self, numbers: pl.Series) -> pl.Series:
        edges = tuple(map(self.number, self.changes))
        return (numbers - _each(self._shifts, edges, numbers)) * _each(self.lengths, edges, numbers)

    def count(self, start: int, end: int) -> int:
        """How many intervals overlap that time."""
        return self.number(end - 1) + 1 - self.number(start)

    def grid(self, start: int, end: int) -> pl.Series:
        """Their ends."""
        first = self.number(start) + 1
        return self.ends(pl.int_range(first, first + self.count(start, end), eager=True))


def _each(values: tuple[int, ...], edges: tuple[int, ...], points: pl.Series) -> pl.Series:
    found = pl.Series(values, dtype=pl.Int64)
    if not edges:
        return found
    return found.gather(sum((points > edge).cast(pl.UInt32) for edge in edges))
