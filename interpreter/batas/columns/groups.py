"""Sums and extremes by group."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import Literal

from batas.columns.column import Values
from batas.columns.exact import Exact
from batas.columns.integers import check_size, filled
from batas.columns.keys import MANY_ROWS, packed
from batas.columns.lazy_polars import pl
from batas.columns.products import group_products

Reduction = Literal["sum", "product", "min", "max"]
_ROW = "#row"
_FEW_TERMS = 16


def reduce(
    keys: pl.DataFrame, columns: Sequence[tuple[Reduction, Values]]
) -> tuple[pl.DataFrame, list[Values]]:
    """The distinct keys, and each column reduced to one value for each. Nulls are passed over."""
    frame, steps = keys, []
    plain = [values.simplified() if isinstance(values, Exact) else values for _, values in columns]
    for number, ((how, _), values) in enumerate(zip(columns, plain, strict=True)):
        name = f"#{number}"
        series = (
            _summable(values, keys.height)
            if how == "sum"
            else None
            if how == "product"
            else values.order()
            if isinstance(values, Exact)
            else values
        )
        if series is None:
            steps.append(pl.col(_ROW).alias(name))
            continue
        frame = frame.with_columns(series.alias(name))
        if _is_picked(how, values):
            steps.append(
                pl.col(_ROW).sort_by(name, descending=how == "max", nulls_last=True).first().alias(name)
            )
        else:
            steps.append(getattr(pl.col(name), how)())
    codes = packed(keys) if keys.width != 1 and keys.height > MANY_ROWS else None
    if codes is None and not keys.columns:
        codes = filled(False, keys.height, pl.Boolean)
    if codes is not None or any(_ROW in step.meta.root_names() for step in steps):
        frame = frame.with_row_index(_ROW)
    if codes is None:
        grouped = frame.group_by(keys.columns).agg(steps)
        distinct = grouped.select(keys.columns)
    else:
        grouped = (
            frame.drop(keys.columns)
            .with_columns(codes.alias("#key"))
            .group_by("#key")
            .agg(*steps, pl.first(_ROW))
        )
        distinct = keys[grouped[_ROW]] if keys.columns else pl.DataFrame(height=grouped.height)
    return distinct, [
        _rebuilt(how, values, grouped[f"#{number}"])
        for number, ((how, _), values) in enumerate(zip(columns, plain, strict=True))
    ]


def _is_picked(how: Reduction, values: Values) -> bool:
    """Whether an extreme is found by its row number, since Polars cannot hold the values themselves."""
    is_beyond = isinstance(values, Exact) and (values.bottom is not None or isinstance(values.top.data, list))
    return how != "sum" and is_beyond


def _summable(values: Values, height: int) -> pl.Series | None:
    assert isinstance(values, Exact), "only numbers are summed"
    return values.top.roomy(height) if values.bottom is None else None


def _rebuilt(how: Reduction, values: Values, reduced: pl.Series) -> Values:
    if not isinstance(values, Exact):
        return reduced
    if how == "product":
        return group_products(values, reduced)
    if _is_picked(how, values):
        return values.gather(reduced)
    if reduced.dtype != pl.List:
        return Exact.whole(reduced, values.scale)
    groups = reduced.to_frame("#at").with_row_index("#group").explode("#at")
    tops, bottoms = _fraction_sums(groups["#group"], values.gather(groups["#at"]), len(reduced))
    return Exact.ratios(tops, bottoms).times(values.scale)


def _fraction_sums(groups: pl.Series, values: Exact, count: int) -> tuple[list[int], list[int]]:
    """Rows that share a bottom are added as integers, which leaves few fractions to add one by one."""
    tops, bottoms = values.top.roomy(len(values)), None if values.bottom is None else values.bottom.roomy(1)
    if tops is not None and bottoms is not None:
        frame = pl.DataFrame({"group": groups, "bottom": bottoms, "top": tops}).drop_nulls()
        rows = frame.group_by("group", "bottom").agg(pl.col("top").sum()).iter_rows()
    else:
        each = [1] * len(values) if values.bottom is None else values.bottom.to_list()
        rows = zip(groups, each, values.top.to_list(), strict=True)
    terms: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for group, bottom, top in rows:
        if top:
            terms[group].append((top, bottom))
    totals = [group[0] if len(group) == 1 else _total(group) for group in terms]
    return [top for top, _ in totals], [bottom for _, bottom in totals]


def _total(terms: Sequence[tuple[int, int]]) -> tuple[int, int]:
    # Halving keeps the denominators small until the last few additions.
    if len(terms) > _FEW_TERMS:
        terms = [_total(terms[: len(terms) // 2]), _total(terms[len(terms) // 2 :])]
    common = lcm(*(bottom for _, bottom in terms))
    check_size(common.bit_length())
    return sum(top * (common // bottom) for top, bottom in terms), common
