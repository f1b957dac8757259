"""Writing JSON."""

from collections.abc import Iterable
from pathlib import Path

import polars as pl

from batas.tables.writing.stamps import with_stamps_as_text

_ROWS_AT_ONCE = 200_000


def write_json(frames: Iterable[pl.DataFrame], path: Path) -> None:
    """A list of rows, one to a line. Numbers are strings, since most parsers would make floats of them."""
    with path.open("wb") as file:
        file.write(b"[")
        separator = b"\n"
        for frame in frames:
            for rows in frame.iter_slices(_ROWS_AT_ONCE):
                rows = with_stamps_as_text(rows).with_columns(pl.col(pl.Decimal).cast(pl.String))
                file.write(separator + rows.write_ndjson().encode().rstrip().replace(b"\n", b",\n"))
                separator = b",\n"
        file.write(b"\n]\n")
