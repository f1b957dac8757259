"""Rows that are nearly the sum of their neighbours, as a total is once it has been rounded or left behind."""

from collections.abc import Container, Iterator, Sequence
from math import gcd

from batas.engine.vetting.row_samples import MOST_SEARCHED_ROWS, RowSample

# How far off it may be, in thousandths. An honest table seldom ends with a row as large as all the others,
# but it often begins with one, and any two rows may happen to make a third.
_AT_THE_FOOT, _ELSEWHERE, _OF_A_PAIR = 100, 20, 10
# Where several such rows divide the whole table among them.
_IN_A_CHAIN = 50
# In the other columns of amounts.
_ROUGHLY = 250
# In steps of what divides all the figures. Up to this, as in 100 + 200 + 300 = 600, chance explains a sum.
_ROUND = 60


def near_sums(sample: RowSample, keys: Sequence[str], totals: Container[int]) -> dict[int, int]:
    """For each row that was tried, how many it nearly adds up. Known `totals` are no part of a sum."""
    amounts = [column.values for column in sample.columns if not column.is_rate]
    measured = [column.values for column in sample.columns if not (column.is_rate or column.is_plain)]
    found: dict[int, int] = {}
    groups = [rows for key in keys for rows in sample.groups(key) if len(rows) > 2]
    if len(sample.origins) > MOST_SEARCHED_ROWS:
        groups = groups[:: len(sample.origins) // MOST_SEARCHED_ROWS]
    for group in groups:
        for values in amounts:
            rows = [row for row in group if values[row]]
            for row, parts in _among(rows, values, totals):
                others = (each for each in measured if each is not values and each[row])
                if all(_is_near(each[row], sum(each[at] for at in parts), _ROUGHLY) for each in others):
                    found.setdefault(row, len(parts))
    return dict.fromkeys((row for group in groups for row in group), 0) | found if found else {}


def _among(rows: list[int], values: Sequence[int], totals: Container[int]) -> Iterator[tuple[int, list[int]]]:
    plain = [row for row in rows if row not in totals]
    if len(plain) < 3:
        return
    for order in (rows[:MOST_SEARCHED_ROWS], rows[: -MOST_SEARCHED_ROWS - 1 : -1]):
        chain = list(_chain(order, values, totals, _IN_A_CHAIN))
        # One more row may be their grand total.
        if len(chain) > 1 and chain[-1][0] in order[-2:]:
            yield from chain
        for row, parts in _chain(order, values, totals, _ELSEWHERE):
            if len(parts) > 2 and not _is_round(values[row], [values[at] for at in parts]):
                yield row, parts
    for *parts, row in (plain, plain[::-1]):
        figures = [values[at] for at in parts]
        is_foot = row == plain[-1] and (len(parts) > 4 or figures != sorted(figures))
        if _closes(values[row], figures, _AT_THE_FOOT if is_foot else _ELSEWHERE):
            yield row, parts


def _chain(
    rows: Sequence[int], values: Sequence[int], totals: Container[int], within: int
) -> Iterator[tuple[int, list[int]]]:
    """Each row that is near the sum of all since the last such row."""
    parts, reached = list[int](), 0
    for row in rows:
        if row in totals:
            parts, reached = [], 0
        elif len(parts) > 1 and _is_near(values[row], reached, within):
            if _stands_out(values[row], [values[at] for at in parts]):
                yield row, parts
            parts, reached = [], 0
        else:
            parts.append(row)
            reached += values[row]


def _closes(total: int, figures: Sequence[int], within: int) -> bool:
    """Whether it could be the total of them all, or was so before one of them was added."""
    whole = sum(figures)
    if len(figures) > 2 and whole - total in figures:
        rest = list(figures)
        rest.remove(whole - total)
        if _stands_out(total, rest) and abs(total) > _ROUND * len(figures) * gcd(*figures):
            return True
    is_near = _is_near(total, whole, within if len(figures) > 2 else _OF_A_PAIR)
    return is_near and _stands_out(total, figures) and not _is_round(total, figures)


def _is_near(total: int, reached: int, within: int) -> bool:
    return 1000 * abs(total - reached) <= within * abs(reached)


def _stands_out(total: int, figures: Sequence[int]) -> bool:
    """Two large rows that are alike are not a sum and its parts."""
    return abs(total) > max(map(abs, figures)) and abs(total - sum(figures)) < abs(
        total - max(figures, key=abs)
    )


def _is_round(total: int, figures: Sequence[int]) -> bool:
    return abs(total) <= _ROUND * gcd(total, *figures)
