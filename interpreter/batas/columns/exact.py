"""Columns of exact fractions."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from batas.columns.integers import Integers, check_size, filled, position_type
from batas.columns.lazy_polars import pl

_ONE = Fraction(1)
_ONES = Integers([1], 1)
# Past this, a common denominator costs more than it saves.
_MOST_COMMON = 2**40


@dataclass(frozen=True)
class Exact:
    """Each value is `scale * top / bottom`. The scale and the bottoms are positive.

    Most columns have no bottoms: one scale serves every row, so their arithmetic is that of integers,
    and multiplying by a constant touches no row. Bottoms appear when one column divides another.
    A value is unknown where its top is null.
    """

    top: Integers
    scale: Fraction = _ONE
    bottom: Integers | None = None

    def __post_init__(self) -> None:
        check_size(self.scale.numerator.bit_length() + self.scale.denominator.bit_length())

    @classmethod
    def constant(cls, value: Fraction | int | None) -> Exact:
        if not value:
            return cls(Integers.of([None if value is None else 0]))
        return cls(Integers.of([1 if value > 0 else -1]), abs(Fraction(value)))

    @classmethod
    def whole(cls, series: pl.Series, scale: Fraction = _ONE) -> Exact:
        return cls(Integers.of(series), scale)

    @classmethod
    def ratios(cls, tops: Sequence[int], bottoms: Sequence[int]) -> Exact:
        return cls._over(Integers.of(tops), _ONE, Integers.of(bottoms)).simplified()

    def __len__(self) -> int:
        return len(self.top)

    def to_list(self) -> list[Fraction | None]:
        pairs = zip(self.top.to_list(), self._bottoms.to_list(len(self)), strict=True)
        return [None if top is None else Fraction(top, bottom) * self.scale for top, bottom in pairs]

    def pairs(self) -> list[tuple[int, int] | None]:
        """Each value's top and bottom, not in lowest terms."""
        above, below = self.scale.as_integer_ratio()
        pairs = zip(self.top.to_list(), self._bottoms.to_list(len(self)), strict=True)
        return [None if top is None else (top * above, bottom * below) for top, bottom in pairs]

    def is_null(self) -> pl.Series:
        return self.top.is_null()

    def has_nulls(self) -> bool:
        return self.top.has_nulls()

    def gather(self, positions: pl.Series) -> Exact:
        return Exact(
            self.top.gather(positions),
            self.scale,
            None if self.bottom is None else self.bottom.gather(positions),
        )

    @property
    def _bottoms(self) -> Integers:
        return _ONES if self.bottom is None else self.bottom

    @staticmethod
    def _over(top: Integers, scale: Fraction, bottom: Integers | None) -> Exact:
        """Keeps the tops and bottoms equally long, moving a lone bottom into the scale."""
        if bottom is not None and len(bottom) == 1:
            return Exact(top, scale / (bottom.to_list()[0] or 1))
        if bottom is not None and len(top) == 1:
            top = top.gather(filled(0, len(bottom), position_type()))
        return Exact(top, scale, bottom or None)

    def simplified(self) -> Exact:
        """Without bottoms, if they have a small common multiple."""
        if self.bottom is None or self.bottom.bound > _MOST_COMMON**3:
            return self
        distinct = self.bottom.stored(pl.Int128).drop_nulls().unique()
        common = 1
        for bottom in distinct.head(10_000):
            if (common := lcm(common, bottom)) > _MOST_COMMON:
                return self
        if len(distinct) > 10_000:
            return self
        return Exact(self.top * (Integers.of([common]) // self.bottom), self.scale / common)

    def _tops_at(self, scale: Fraction) -> Integers:
        return self.top * (self.scale // scale) if self.top.bound and scale is not self.scale else self.top

    def _cross(self, other: Exact) -> tuple[Integers, Integers, Fraction]:
        """Both tops, on one scale and over the product of the bottoms."""
        scale = _shared_scale([self, other])
        mine, theirs = self._tops_at(scale), other._tops_at(scale)
        if self.bottom is other.bottom:
            return mine, theirs, scale
        return mine * other._bottoms, theirs * self._bottoms, scale

    def __add__(self, other: Exact) -> Exact:
        mine, theirs, scale = self._cross(other)
        bottom = self.bottom if self.bottom is other.bottom else self._bottoms * other._bottoms
        return self._over(mine + theirs, scale, bottom)

    def __neg__(self) -> Exact:
        return replace(self, top=self.top * -1)

    def __sub__(self, other: Exact) -> Exact:
        return self + -other

    def __abs__(self) -> Exact:
        return replace(self, top=abs(self.top))

    def __mul__(self, other: Exact) -> Exact:
        return self._over(self.top * other.top, self.scale * other.scale, self._bottoms * other._bottoms)

    def __truediv__(self, divisor: Exact) -> Exact:
        """Unknown where the divisor is zero."""
        if len(divisor) == 1:
            value = divisor.to_list()[0]
            return self * Exact.constant(1 / value if value else None)
        tops = divisor.top.choose(divisor.top.compare(operator.ne, 0), Integers.of([None]))
        return self * self._over(tops.sign() * divisor._bottoms, 1 / divisor.scale, abs(tops))

    def times(self, factor: Fraction | int) -> Exact:
        return self * Exact.constant(factor)

    def sign(self) -> Exact:
        return Exact(self.top.sign())

    def compare(self, test: Callable[[Any, Any], Any], other: Exact) -> pl.Series:
        mine, theirs, _ = self._cross(other)
        return mine.compare(test, theirs)

    def is_zero(self) -> pl.Series:
        return self.top.compare(operator.eq, 0)

    def choose(self, mask: pl.Series, other: Exact) -> Exact:
        """This where the mask is true, and the other elsewhere."""
        scale = _shared_scale([self, other])
        top = self._tops_at(scale).choose(mask, other._tops_at(scale))
        plain = self.bottom is None and other.bottom is None
        return self._over(top, scale, None if plain else self._bottoms.choose(mask, other._bottoms))

    def _ratio(self) -> tuple[Integers, Integers | int]:
        bottom = self.scale.denominator if self.bottom is None else self.bottom * self.scale.denominator
        return self.top * self.scale.numerator, bottom

    def rounded(self, mode: str = "round") -> Integers:
        """To whole numbers. The modes are the language's functions of the same names."""
        top, bottom = self._ratio()
        if isinstance(bottom, int) and bottom == 1:
            return top
        if mode == "floor":
            return top // bottom
        if mode == "ceiling":
            return (top + (bottom - 1)) // bottom
        size = abs(top)
        if mode == "round_down":
            return size // bottom * top.sign()
        if mode == "round_up":
            return (size + (bottom - 1)) // bottom * top.sign()
        lifted = size * 2 + bottom
        nearest = lifted // (bottom * 2)
        if mode == "round_even":
            nearest = (nearest - nearest % 2).choose((lifted % (bottom * 2)).compare(operator.eq, 0), nearest)
        return nearest * top.sign()

    def as_whole(self, most: int = 2**62) -> pl.Series:
        """As Int64; null where a value is not whole, or is further from zero than `most`."""
        top, bottom = self._ratio()
        whole, sound = top // bottom, pl.Series([True])
        if not (isinstance(bottom, int) and bottom == 1):
            sound = (top % bottom).compare(operator.eq, 0)
        if whole.bound > most:
            sound &= abs(whole).compare(operator.le, most)
        if not sound.all():
            whole = Integers.of(whole.choose(sound, Integers.of([None])).data)
        return whole.stored(pl.Int64)

    def order(self) -> pl.Series:
        """Integers that sort as the values do."""
        plain = self.simplified()
        if plain.bottom is None and isinstance(plain.top.data, pl.Series):
            return plain.top.data
        values = self.to_list()
        ranks = {
            value: rank for rank, value in enumerate(sorted({value for value in values if value is not None}))
        }
        return pl.Series([None if value is None else ranks[value] for value in values], dtype=pl.Int64)

    @staticmethod
    def concat(columns: Sequence[Exact]) -> Exact:
        scale = _shared_scale(columns)
        top = Integers.concat([column._tops_at(scale) for column in columns])
        if all(column.bottom is None for column in columns):
            return Exact(top, scale)
        ones = (column.bottom or Integers.of(filled(1, len(column), pl.Int64)) for column in columns)
        return Exact(top, scale, Integers.concat(list(ones)) or None)


def _shared_scale(columns: Sequence[Exact]) -> Fraction:
    """A column of zeros fits any scale, so it has no say."""
    return common_scale([column.scale for column in columns if column.top.bound] or [_ONE])


def common_scale(scales: Sequence[Fraction]) -> Fraction:
    """The largest scale of which each is a whole multiple."""
    if all(scale == scales[0] for scale in scales[1:]):
        return scales[0]
    return Fraction(
        gcd(*(scale.numerator for scale in scales)), lcm(*(scale.denominator for scale in scales))
    )
