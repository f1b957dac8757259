"""Tables that were given in memory, as bytes from which they can be given again."""

import io
import json
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

import polars as pl

from batas.isolation import EXACT
from batas.tables.reading.cells.frames import spelt_cell


def settled(source: Any) -> Any:
    """A query or stream is read once, so that the run and its record see the same rows."""
    if isinstance(source, pl.LazyFrame):
        return source.collect()
    return (
        pl.DataFrame(source) if hasattr(source, "__arrow_c_stream__") and not _is_pandas(source) else source
    )


def packed(source: Any) -> tuple[str, bytes]:
    """The form, `parquet` or `cells`, and the bytes. The run has accepted the source."""
    if _is_pandas(source):
        source = _from_pandas(source)
    if isinstance(source, pl.DataFrame):
        # No column that the run read can be of Python objects.
        source.drop(pl.selectors.object()).write_parquet(content := io.BytesIO())
        return "parquet", content.getvalue()
    if isinstance(source, Mapping):
        is_columns = all(isinstance(values, list | tuple) for values in source.values())
        columns = source if is_columns else {name: [value] for name, value in source.items()}
    else:
        names = dict.fromkeys(name for row in source for name in row)
        columns = {name: [row.get(name) for row in source] for name in names}
    cells = {str(name): list(map(_cell, values)) for name, values in columns.items()}
    return "cells", json.dumps(cells, separators=(",", ":")).encode()


def unpacked(form: str, content: bytes) -> object:
    if form == "parquet":
        return pl.read_parquet(io.BytesIO(content))
    columns = {
        name: [Decimal(cell[0]) if isinstance(cell, list) else cell for cell in cells]
        for name, cells in json.loads(content).items()
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _cell(value: object) -> object:
    """Text stands as it is, and a number's digits are wrapped in a list."""
    text, numeral = spelt_cell(value) or (None, None)
    with suppress(ArithmeticError):
        return text if numeral is None else [EXACT.to_sci_string(Decimal(numeral, EXACT))]
    return None


def _is_pandas(source: object) -> bool:
    return type(source).__module__.partition(".")[0] == "pandas"


def _from_pandas(table: Any) -> pl.DataFrame | dict[str, list[object]]:
    if any(name is not None and name not in table.columns for name in table.index.names):
        table = table.reset_index()
    columns = {str(name): _column(table.iloc[:, at]) for at, name in enumerate(table.columns)}
    if all(isinstance(column, pl.Series) for column in columns.values()):
        return pl.DataFrame(columns)
    return {name: _values(column) for name, column in columns.items()}


def _column(values: Any) -> pl.Series | list[object]:
    with suppress(ImportError, TypeError, ValueError, pl.exceptions.PolarsError):
        typed = None if values.dtype == object else pl.from_pandas(values.rename("cell"))
        if isinstance(typed, pl.Series):
            return typed
    return list(values.astype(object).where(values.notna(), None))


def _values(column: pl.Series | list[object]) -> list[object]:
    if isinstance(column, pl.Series) and column.dtype.is_float():
        # Widening a short float would add digits to its spelling.
        return [text and Decimal(text) for text in column.fill_nan(None).cast(pl.String)]
    return list(column)
