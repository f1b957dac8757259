"""Sums and extremes over windows that end with each row. `first` is where each starts, or null for none."""

from __future__ import annotations

from fractions import Fraction

from batas.columns.exact import Exact
from batas.columns.integers import Integers, choose_series
from batas.columns.lazy_polars import pl


def window_sums(values: Exact, first: pl.Series) -> Exact:
    """Null values count as nothing."""
    values = values.simplified()
    if values.bottom is None:
        totals = Integers.concat([Integers.of([0]), values.top.running_total()])
        ends = pl.int_range(1, len(values) + 1, eager=True)
        return Exact(totals.gather(ends) - totals.gather(first), values.scale)
    # One running total of unlike fractions would grow without end, so it holds only the window's terms.
    terms = [value or Fraction(0) for value in values.to_list()]
    sums, total, low, high = list[Fraction](), Fraction(0), 0, 0
    for position, start in enumerate(first.to_list()):
        if start is not None:
            if not low <= start < high:
                total, low, high = Fraction(0), start, start
            total += sum(terms[high : position + 1]) - sum(terms[low:start])
            low, high = start, position + 1
        sums.append(total)
    found = Exact.ratios([each.numerator for each in sums], [each.denominator for each in sums])
    return found.choose(first.is_not_null(), Exact.constant(None))


def window_greatest(ranks: pl.Series, first: pl.Series) -> pl.Series:
    """The position of each window's greatest rank. Two stretches of a power of two cover any window."""
    best = here = pl.int_range(len(ranks), eager=True)
    sizes, found, width = here - first + 1, here.clear(len(here)), 1

    def better(one: pl.Series, other: pl.Series) -> pl.Series:
        return choose_series((ranks.gather(other) > ranks.gather(one)).fill_null(False), other, one)

    while (sizes >= width).any():
        if (fits := sizes.is_between(width, 2 * width - 1).fill_null(False)).any():
            opening = best.gather(choose_series(fits, first + (width - 1), here))
            found = choose_series(fits, better(best, opening), found)
        best, width = better(best, best.shift(width)), 2 * width
    return found
