"""The distinct cells of a column, so that each is read only once."""

import operator
from collections.abc import Callable
from functools import reduce

import polars as pl

# Takes a result for each distinct cell, and gives one for each row.
Spread = Callable[[pl.Series], pl.Series]

_SHORTEST_RUN = 200
_SHORTEST_COLUMN = 4096
_FEW_VALUES = 4


def distinct_of(cells: pl.Series) -> tuple[pl.Series, Spread]:
    """Texts that cover the column, though one may come more than once.

    In a sorted table a key stays the same for many rows, or goes round in a cycle, or has few values. To
    confirm that takes a quarter of the time that hashing every cell does.
    """
    if not (cells.dtype.is_temporal() or cells.dtype.is_numeric()):
        cells = cells.cast(pl.String)
    found = len(cells) >= _SHORTEST_COLUMN and (_by_runs(cells) or _by_comparing(cells) or _by_cycle(cells))
    distinct, spread = found or _by_hashing(cells)
    texts = distinct.cast(pl.String)
    return texts.str.strip_suffix(".0") if cells.dtype.is_float() else texts, spread


def _by_runs(cells: pl.Series) -> tuple[pl.Series, Spread] | None:
    if len(cells[:_SHORTEST_COLUMN].rle()) > _SHORTEST_COLUMN // _SHORTEST_RUN:
        return None
    runs = cells.rle().struct
    lengths = runs.field("len")
    if len(lengths) > len(cells) // _SHORTEST_RUN:
        return None
    return runs.field("value"), lambda results: pl.concat(
        [results.new_from_index(run, length) for run, length in enumerate(lengths.to_list())], rechunk=True
    )


def _by_comparing(cells: pl.Series) -> tuple[pl.Series, Spread] | None:
    distinct = cells[:_SHORTEST_COLUMN].unique(maintain_order=True)
    if len(distinct) > _FEW_VALUES or cells.has_nulls() or cells.dtype != pl.String:
        return None
    matches = [cells == value for value in distinct]
    if sum(match.sum() for match in matches) < len(cells):
        return None

    def spread(results: pl.Series) -> pl.Series:
        codes = (match.cast(pl.UInt32) * code for code, match in enumerate(matches))
        return results.gather(reduce(operator.add, codes))

    return distinct, spread


def _by_cycle(cells: pl.Series) -> tuple[pl.Series, Spread] | None:
    again = cells[1 : len(cells) // 4].index_of(cells[0])
    if again is None or not cells[again + 1 :].equals(cells[: -again - 1]):
        return None
    # A short cycle is taken several times over, so that there are few pieces to join.
    period = (again + 1) * -(-_SHORTEST_RUN // (again + 1))
    return cells[:period], lambda results: pl.concat([results] * -(-len(cells) // period), rechunk=True)[
        : len(cells)
    ]


def _by_hashing(cells: pl.Series) -> tuple[pl.Series, Spread]:
    if cells.dtype == pl.String:
        categories = pl.Categories.random()
        coded = cells.cast(pl.Categorical(categories))
        distinct, codes = categories.to_series(), coded.to_physical()
    else:
        numbered = cells.drop_nulls().unique().to_frame("cell").with_row_index()
        distinct = numbered["cell"]
        codes = cells.to_frame("cell").join(numbered, on="cell", how="left", maintain_order="left")["index"]
    return distinct, lambda results: results.gather(codes)
