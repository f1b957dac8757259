"""The hash of a table's values, which no file format, library version or division into pieces affects."""

import hashlib
import json
import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import polars as pl

from batas.audit.arrow_buffers import value_bytes

# Few enough for their bytes to stay in the processor's cache.
_ROWS_AT_ONCE = 1 << 16


@dataclass(frozen=True)
class TableHash:
    rows: int
    # Of a list of the columns, each with the hash of its cells as whole numbers.
    sha256: str
    # Each one's name, kind and a short hash, by which a changed file's column can be named.
    columns: list[list[str]]


def table_hash(frames: Iterable[pl.DataFrame], height: int) -> TableHash:
    columns: list[_ColumnHash] = []
    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        spread = pool.map if height > _ROWS_AT_ONCE else map
        for frame in frames:
            columns = columns or [_ColumnHash(name, dtype) for name, dtype in frame.schema.items()]
            list(spread(_ColumnHash.add, columns, frame.get_columns()))
    listing = [[each.name, each.kind, each.digest.hexdigest(), list(each.texts)] for each in columns]
    short = [[each.name, each.kind, _hash(item)[:8]] for each, item in zip(columns, listing, strict=True)]
    return TableHash(height, _hash(listing), short)


def _hash(value: object) -> str:
    return hashlib.sha256(json.dumps(value, separators=(",", ":")).encode()).hexdigest()


class _ColumnHash:
    def __init__(self, name: str, dtype: pl.DataType) -> None:
        self.name, self.digest = name, hashlib.sha256()
        # Each text's number, in order of first appearance.
        self.texts: dict[str, int] = {}
        kinds: dict[object, tuple[str, int]] = {
            pl.Datetime: ("time", 8),
            pl.Date: ("date", 4),
            pl.Boolean: ("boolean", 4),
        }
        self.kind, self._width = kinds.get(dtype.base_type(), ("text", 4))
        if dtype.is_numeric():
            self.kind, self._width = f"number/{getattr(dtype, 'scale', 0)}", 16

    def add(self, cells: pl.Series) -> None:
        if self.kind == "text":
            numbers = self._numbered(cells.cast(pl.Categorical)).cast(pl.Int32)
        elif self.kind == "time":
            numbers = cells.dt.epoch("us")
        elif self.kind in ("date", "boolean"):
            numbers = cells.to_physical().cast(pl.Int32)
        else:
            numbers = cells if cells.dtype.is_decimal() else cells.cast(pl.Decimal(38, 0))
        for start in range(0, len(numbers), _ROWS_AT_ONCE):
            self.digest.update(_little_endian(numbers[start : start + _ROWS_AT_ONCE], self._width))

    def _numbered(self, cells: pl.Series) -> pl.Series:
        distinct = cells.gather(cells.to_physical().arg_unique()).drop_nulls()
        codes = distinct.to_physical()
        if codes.is_empty():
            return cells.to_physical()
        numbers = [self.texts.setdefault(text, len(self.texts)) for text in distinct.to_list()]
        by_code = pl.zeros(max(codes.to_list()) + 1, pl.Int32, eager=True).scatter(codes, numbers)
        return by_code.gather(cells.to_physical())


def _little_endian(numbers: pl.Series, width: int) -> bytes | bytearray:
    """With the least integer for an unknown value."""
    if not numbers.has_nulls():
        return value_bytes(numbers)
    # No decimal holds the least integer of its width, so it is made from a zero by setting the top bit.
    content = bytearray(value_bytes(numbers.fill_null(strategy="zero")))
    tops, marks = content[width - 1 :: width], value_bytes(numbers.is_null().cast(pl.UInt8))
    content[width - 1 :: width] = (int.from_bytes(tops) | int.from_bytes(marks) << 7).to_bytes(len(tops))
    return content
