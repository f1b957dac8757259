"""Products by group."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, prod

from batas.columns.exact import Exact
from batas.columns.integers import check_size
from batas.columns.lazy_polars import pl

_FEW_FACTORS = 32


def group_products(values: Exact, groups: pl.Series) -> Exact:
    """Each group is a list of row numbers. Nulls are passed over."""
    pairs = values.pairs()
    found = [_product([pair for row in rows if (pair := pairs[row])]) for rows in groups.to_list()]
    return Exact.ratios([top for top, _ in found], [bottom for _, bottom in found])


def _product(factors: Sequence[tuple[int, int]]) -> tuple[int, int]:
    if not all(top for top, _ in factors):
        return 0, 1
    tops, bottoms = [], []
    for top, bottom in factors:
        common = gcd(top, bottom)
        tops.append(top // common)
        bottoms.append(bottom // common)
    check_size(sum(each.bit_length() - 1 for each in tops + bottoms))
    return _multiplied(tops), _multiplied(bottoms)


def _multiplied(numbers: Sequence[int]) -> int:
    # Halving keeps the factors small until the last few multiplications.
    if len(numbers) <= _FEW_FACTORS:
        return prod(numbers)
    return _multiplied(numbers[: len(numbers) // 2]) * _multiplied(numbers[len(numbers) // 2 :])
