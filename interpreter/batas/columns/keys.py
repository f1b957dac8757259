"""Columns of keys as single integers, which are far quicker to group and match than several columns."""

from __future__ import annotations

from math import gcd, prod

from batas.columns.integers import ends, filled, position_type
from batas.columns.lazy_polars import pl

# Below this, working out the codes costs more than it saves.
MANY_ROWS = 100_000
_AT = "#at"


def packed(keys: pl.DataFrame) -> pl.Series | None:
    """One integer for each row, equal where the keys are. None if a key is null, or they do not fit."""
    columns = [column.to_physical() for column in keys.get_columns()]
    ranges = [ends(column) for column in columns]
    if (
        any(column.has_nulls() for column in columns)
        or (room := prod(high - low + 1 for low, high in ranges)) >= 2**63
    ):
        return None
    dtype, code, size = pl.UInt32 if room < 2**32 else pl.Int64, None, 1
    for column, (low, high) in zip(columns, ranges, strict=True):
        if high > low:
            digits = (column - low).cast(dtype)
            code = digits if code is None else code + digits * size
            size *= high - low + 1
    return filled(0, keys.height, pl.UInt32) if code is None else code


def positions_in(keys: pl.DataFrame, target: pl.DataFrame) -> pl.Series:
    """Each row's position in the target, or null. The target's rows are distinct; `keys` has its columns."""
    if not target.columns:
        return pl.Series([0 if target.height else None], dtype=position_type())
    if keys.height > MANY_ROWS and target.height and (found := _by_table(keys, target)) is not None:
        return found
    numbered = target.with_row_index(_AT)
    return keys.select(target.columns).join(numbered, on=target.columns, how="left", maintain_order="left")[
        _AT
    ]


def _by_table(keys: pl.DataFrame, target: pl.DataFrame) -> pl.Series | None:
    """Where the target fills much of the grid of its keys, a table of that grid does the work of a join."""
    if target.dtypes == [pl.Categorical]:
        return _looked_up(keys[target.columns[0]].to_physical(), target.to_series().to_physical())
    room, size = 4 * (keys.height + target.height), 1
    wanted = present = pl.Series([0], dtype=position_type())
    for column in target.get_columns():
        distinct = column.to_physical().unique().drop_nulls()
        mine, theirs = keys[column.name].to_physical(), column.to_physical()
        if column.dtype != pl.Categorical:
            low, high = ends(distinct)
            step = gcd(*(distinct - low).head(100_000).to_list()) or 1
            if len(distinct) > 100_000 or (high - low) // step > room:
                return None
            mine, theirs, distinct = (_steps(series, low, high, step) for series in (mine, theirs, distinct))
        if size * len(distinct) > room:
            return None
        wanted, present = (
            wanted + _looked_up(mine, distinct) * size,
            present + _looked_up(theirs, distinct) * size,
        )
        size *= len(distinct)
    return _looked_up(wanted, present)


def _steps(series: pl.Series, low: int, high: int, step: int) -> pl.Series:
    """How many steps each value is above `low`; null if it is off the grid or beyond it."""
    above = pl.first() - low
    fits = above.is_between(0, high - low) & (above % step == 0)
    return series.to_frame().select(pl.when(fits).then(above // step).cast(pl.UInt32)).to_series()


def _looked_up(codes: pl.Series, target: pl.Series) -> pl.Series:
    """The position of each code among the target's."""
    table = filled(None, max(ends(codes)[1], ends(target)[1]) + 1, position_type())
    known = target.is_not_null().arg_true()
    return table.scatter(target.drop_nulls() if target.has_nulls() else target, known).gather(codes)
