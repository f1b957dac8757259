"""A sent table, read back and held against the hashes in its run's record."""

import json
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import polars as pl

from batas.audit.digests import TableHash, table_hash
from batas.tables.reading.books.stored_cells import StoredSheet
from batas.tables.reading.values.time_spellings import SERIAL_EPOCH
from batas.tables.writing.csv_writer import FORMULA_START
from batas.tables.writing.stamps import with_stamps_as_text

TABLE_ENDINGS = (".csv", ".json", ".parquet")
UNREADABLE = (
    pl.exceptions.PolarsError,
    pl.exceptions.PanicException,
    ValueError,
    TypeError,
    RecursionError,
    OverflowError,
)


def cells_of(path: Path) -> pl.DataFrame:
    """As text, spelt alike in every format. Raises one of `UNREADABLE`."""
    with path.open("rb") as file:
        if path.suffix == ".csv":
            frame = pl.read_csv(file, infer_schema=False, encoding="utf8-lossy")
            return frame.select(pl.all().str.replace(f"^'({FORMULA_START})", "${1}"))
        if path.suffix == ".parquet":
            return with_stamps_as_text(pl.read_parquet(file)).cast(pl.String)
        rows = json.load(file, object_pairs_hook=without_repeats)
    names = dict.fromkeys(name for row in rows for name in row)
    return pl.DataFrame(
        {name: [_spelt(dict(row).get(name)) for row in rows] for name in names},
        dict.fromkeys(names, pl.String),
    )


def cells_on(sheet: StoredSheet, columns: Sequence[Sequence[str]]) -> pl.DataFrame:
    """As `cells_of`, from a sheet with a header and then the rows. A header may end in a unit."""
    cells = sheet.cells.filter(pl.col("row") > 0)
    headers = sheet.cells.filter(row=0).sort("column")["text"].str.replace(r" \(.*\)$", "").to_list()
    rows = pl.DataFrame({"row": cells["row"].unique().sort()})
    if headers != [name for name, *_ in columns] or (cells["column"] >= len(columns)).any():
        raise ValueError(headers)
    found = []
    for position, (name, kind, _) in enumerate(columns):
        own = rows.join(cells.filter(column=position), "row", "left", maintain_order="left")
        numbers = own["number"].drop_nulls().unique()
        spelt = pl.Series([_spelt_number(each, kind) for each in numbers], dtype=pl.String)
        found.append(
            own["text"].fill_null(own["number"].replace_strict(numbers, spelt, default=None)).alias(name)
        )
    return pl.DataFrame(found).cast(pl.String)


def _spelt_number(number: float, kind: str) -> str:
    """Times, dates and months are counts of days. Of the texts, only a month is written as a number."""
    if kind.startswith("number/"):
        whole, _, fraction = f"{Decimal(f'{number:.15g}'):f}".partition(".")
        return f"{whole}.{fraction.ljust(int(kind.partition('/')[2]), '0')}".rstrip(".")
    moment = datetime.fromordinal(SERIAL_EPOCH) + timedelta(seconds=round(number * 86_400))
    if kind != "time" and moment.time() == time() and (kind == "date" or moment.day == 1):
        return moment.date().isoformat()[: 10 if kind == "date" else 7]
    return moment.isoformat(" ").removesuffix(":00")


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


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A person reads the first of two, and a program the last."""
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("a key is given twice")
    return found
