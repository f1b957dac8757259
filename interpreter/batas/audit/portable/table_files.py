"""A sent table, read back and held against the hashes in its run's record."""

import json
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from batas.audit.digests import TableHash, table_hash
from batas.tables.writing.csv_writer import FORMULA_START
from batas.tables.writing.stamps import with_stamps_as_text

TABLE_ENDINGS = (".csv", ".json", ".parquet")
UNREADABLE = (pl.exceptions.PolarsError, pl.exceptions.PanicException, ValueError, TypeError, RecursionError)


def cells_of(path: Path) -> pl.DataFrame:
    """As text, spelt alike in every format. Raises one of `UNREADABLE`."""
    with path.open("rb") as file:
        if path.suffix == ".csv":
            frame = pl.read_csv(file, infer_schema=False, encoding="utf8-lossy")
            return frame.select(pl.all().str.replace(f"^'({FORMULA_START})", "${1}"))
        if path.suffix == ".parquet":
            return with_stamps_as_text(pl.read_parquet(file)).cast(pl.String)
        rows = json.load(file)
    names = dict.fromkeys(name for row in rows for name in row)
    return pl.DataFrame(
        {name: [_spelt(dict(row).get(name)) for row in rows] for name in names},
        dict.fromkeys(names, pl.String),
    )


def _spelt(value: object) -> str | None:
    return value if value is None or isinstance(value, str) else json.dumps(value)


def hash_of(cells: pl.DataFrame, columns: Sequence[Sequence[str]]) -> TableHash | None:
    """None if a cell is no value of its column's kind. A number may have lost the zeros that ended it."""
    names = [name for name, *_ in columns]
    cells = cells if cells.width else pl.DataFrame(schema=dict.fromkeys(names, pl.String))
    if cells.columns != names:
        return None
    typed = cells.select(_typed(pl.col(name), kind) for name, kind, _ in columns)
    return table_hash([typed], typed.height) if typed.null_count().equals(cells.null_count()) else None


def _typed(cells: pl.Expr, kind: str) -> pl.Expr:
    if kind.startswith("number/"):
        places = int(kind.partition("/")[2])
        # A cast would round away any further digit.
        is_exact = cells.str.contains(rf"^-?\d+(\.\d{{0,{places}}}0*)?$")
        return pl.when(is_exact).then(cells).cast(pl.Decimal(38, places), strict=False)
    if kind == "time":
        whole = cells.str.replace(r"^(.* \d\d:\d\d)$", "${1}:00")
        return whole.str.to_datetime("%Y-%m-%d %H:%M:%S", time_unit="us", strict=False)
    if kind == "date":
        return cells.str.to_date("%Y-%m-%d", strict=False)
    if kind == "boolean":
        return cells.str.to_lowercase().replace_strict({"true": True, "false": False}, default=None)
    return cells
