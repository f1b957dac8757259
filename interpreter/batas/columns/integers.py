"""Columns of integers that cannot overflow.

Each column carries a bound on its magnitude. An operation works out the bound of its result first, and
takes the narrowest storage that holds it: 64 bits, 128 bits, or Python's own integers.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from typing import Any

from batas.columns.lazy_polars import pl
from batas.diagnostics import DataError

MOST_BITS = 2_000_000
_NARROW, _WIDE = 2**63, 2**127


@cache
def _verdict(holds: bool | None) -> pl.Series:
    """Making even a one-row series costs more than the comparison that it holds."""
    return pl.Series([holds], dtype=pl.Boolean)


@cache
def position_type() -> type[pl.DataType]:
    """That of row numbers, which has 32 or 64 bits according to the Polars runtime installed."""
    return pl.UInt32 if pl.get_index_type() == pl.UInt32 else pl.UInt64


def row_numbers(count: int) -> pl.Series:
    return pl.int_range(count, dtype=pl.get_index_type(), eager=True)


def storage(bound: int) -> type[pl.DataType] | None:
    """None stands for Python's integers."""
    return pl.Int64 if bound < _NARROW else pl.Int128 if bound < _WIDE else None


def check_size(bits: int) -> None:
    if bits > MOST_BITS:
        message = f"A value grows past the limit of {MOST_BITS:,} binary digits."
        raise DataError.of("limit", message, remedy="Round it in an earlier rule.")


def ends(integers: pl.Series) -> tuple[int, int]:
    """The least and the greatest; zeros if there are none."""
    found: list[Any] = [integers.min(), integers.max()]
    return found[0] or 0, found[1] or 0


def broadcast_length(*lengths: int) -> int:
    """A column of one value stands for that value in every row."""
    return next((length for length in lengths if length != 1), 1)


def choose_series(mask: pl.Series, chosen: pl.Series, other: pl.Series) -> pl.Series:
    """The other where the mask is false or null."""
    if not broadcast_length(len(mask), len(chosen), len(other)):
        return chosen.clear()
    return chosen.zip_with(mask, other)


def filled(value: object, length: int, dtype: type[pl.DataType]) -> pl.Series:
    return pl.Series([value], dtype=dtype).new_from_index(0, length)


@dataclass(frozen=True)
class Integers:
    data: pl.Series | list[int | None]
    bound: int

    @classmethod
    def of(cls, values: pl.Series | Sequence[int | None]) -> Integers:
        if isinstance(values, pl.Series) and len(values) != 1:
            bound = max(map(abs, ends(values)))
            return cls(
                values if values.dtype == storage(bound) else values.cast(storage(bound) or pl.Int128), bound
            )
        values = list(values)
        bound = max((abs(value) for value in values if value), default=0)
        # A lone value is quicker to work with outside Polars.
        dtype = None if len(values) == 1 else storage(bound)
        return cls(pl.Series(values, dtype=dtype) if dtype else values, bound)

    def __len__(self) -> int:
        return len(self.data)

    def to_list(self, length: int | None = None) -> list[Any]:
        values = self.data if isinstance(self.data, list) else self.data.to_list()
        return values * length if length is not None and len(values) == 1 else values

    def stored(self, dtype: type[pl.DataType]) -> pl.Series:
        """The caller has checked that the bound fits."""
        if isinstance(self.data, list):
            return pl.Series(self.data, dtype=dtype)
        return self.data if self.data.dtype == dtype else self.data.cast(dtype)

    def roomy(self, factor: int) -> pl.Series | None:
        """As a series with room for sums of `factor` values, if any has."""
        factor = max(1, factor)
        tight = self if storage(self.bound * factor) is pl.Int64 else Integers.of(self.data)
        dtype = storage(tight.bound * factor)
        return tight.stored(dtype) if dtype else None

    def is_null(self) -> pl.Series:
        if isinstance(self.data, list):
            return pl.Series([value is None for value in self.data], dtype=pl.Boolean)
        return self.data.is_null()

    def has_nulls(self) -> bool:
        return None in self.data if isinstance(self.data, list) else self.data.has_nulls()

    def gather(self, positions: pl.Series) -> Integers:
        if dtype := storage(self.bound):
            return Integers(self.stored(dtype).gather(positions), self.bound)
        data = self.to_list()
        return Integers.of([None if at is None else data[at] for at in positions])

    def _apply(
        self, other: Integers, apply: Callable[[Any, Any], Any], bound: Callable[[int, int], int]
    ) -> Any:
        """A series or a list, with the bound of its values."""
        left, right = self, other
        if storage(bound(left.bound, right.bound)) is not pl.Int64:
            left, right = Integers.of(left.data), Integers.of(right.data)
        most = bound(left.bound, right.bound)
        length = broadcast_length(len(left), len(right))
        if length != 1 and (dtype := storage(max(most, left.bound, right.bound))):
            return apply(left.stored(dtype), right.stored(dtype)), most
        check_size(most.bit_length())
        pairs = zip(left.to_list(length), right.to_list(length), strict=True)
        return [None if a is None or b is None else apply(a, b) for a, b in pairs], most

    def _arithmetic(
        self, other: Integers | int, apply: Callable[[Any, Any], Any], bound: Callable[[int, int], int]
    ) -> Integers:
        data, most = self._apply(Integers.of([other]) if isinstance(other, int) else other, apply, bound)
        return Integers.of(data) if isinstance(data, list) else Integers(data, most)

    def __add__(self, other: Integers | int) -> Integers:
        return self._arithmetic(other, operator.add, operator.add)

    def __sub__(self, other: Integers | int) -> Integers:
        return self._arithmetic(other, operator.sub, operator.add)

    def __mul__(self, other: Integers | int) -> Integers:
        if _is_one(other):
            return self
        return (
            other
            if isinstance(other, Integers) and _is_one(self)
            else self._arithmetic(other, operator.mul, operator.mul)
        )

    def __floordiv__(self, divisor: Integers | int) -> Integers:
        """The divisor is positive."""
        if _is_one(divisor):
            return self
        least = divisor if isinstance(divisor, int) else 1
        return self._arithmetic(divisor, operator.floordiv, lambda bound, _: bound // least + 1)

    def __mod__(self, divisor: Integers | int) -> Integers:
        return self._arithmetic(divisor, operator.mod, lambda _, bound: bound)

    def __abs__(self) -> Integers:
        if isinstance(self.data, list):
            return Integers([value and abs(value) for value in self.data], self.bound)
        return Integers(self.data.abs(), self.bound)

    def sign(self) -> Integers:
        if isinstance(self.data, list):
            return Integers.of([value and (1 if value > 0 else -1) for value in self.data])
        return Integers(self.data.sign().cast(pl.Int64), 1)

    def compare(self, test: Callable[[Any, Any], Any], other: Integers | int) -> pl.Series:
        result, _ = self._apply(Integers.of([other]) if isinstance(other, int) else other, test, max)
        if not isinstance(result, list):
            series: pl.Series = result
            return series
        return _verdict(result[0]) if len(result) == 1 else pl.Series(result, dtype=pl.Boolean)

    def choose(self, mask: pl.Series, other: Integers) -> Integers:
        """This where the mask is true, and the other elsewhere."""
        bound = max(self.bound, other.bound)
        length = broadcast_length(len(mask), len(self), len(other))
        if length != 1 and (dtype := storage(bound)):
            return Integers(choose_series(mask, self.stored(dtype), other.stored(dtype)), bound)
        flags = mask.to_list() * (length if len(mask) == 1 else 1)
        rows = zip(flags, self.to_list(length), other.to_list(length), strict=True)
        return Integers.of([mine if flag else theirs for flag, mine, theirs in rows])

    def running_total(self) -> Integers:
        """Nulls count as nothing."""
        if (series := self.roomy(len(self))) is not None:
            return Integers.of(series.fill_null(0).cum_sum())
        return Integers.of(list(accumulate(value or 0 for value in self.to_list())))

    @staticmethod
    def concat(columns: Sequence[Integers]) -> Integers:
        bound = max(column.bound for column in columns)
        if dtype := storage(bound):
            return Integers(
                pl.concat([column.stored(dtype).alias("") for column in columns], rechunk=True), bound
            )
        return Integers([value for column in columns for value in column.to_list()], bound)


def _is_one(value: Integers | int) -> bool:
    return value == 1 if isinstance(value, int) else len(value) == 1 and value.data[0] == 1
