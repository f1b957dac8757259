"""Writing Parquet."""

from pathlib import Path

import polars as pl


def write_parquet(rows: pl.LazyFrame, path: Path) -> None:
    try:
        rows.sink_parquet(path.absolute(), row_group_size=250_000)
    except pl.exceptions.ComputeError as error:  # How Polars reports a full disk here.
        raise OSError(str(error)) from None
