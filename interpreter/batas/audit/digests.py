"""The hash of a table's values, which no file format, library version or division into pieces affects."""

import hashlib
import io
import json
import os
from concurrent.futures import ThreadPoolExecutor

import polars as pl

from batas.engine.outputs import OutputTable

# Few enough for Polars to write them as one batch.
_ROWS_AT_ONCE = 1 << 17
_WIDTHS = {4: pl.Int32, 8: pl.Int64, 16: pl.Int128}


def table_hash(table: OutputTable) -> str:
    """SHA-256 of a list of the columns, each with the hash of its cells as whole numbers."""
    columns = [_ColumnHash(name, dtype) for name, dtype in table.pieces[0].frame().schema.items()]
    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        spread = pool.map if table.height > _ROWS_AT_ONCE else map
        for piece in table.pieces:
            list(spread(_ColumnHash.add, columns, piece.frame().get_columns()))
    listing = [[each.name, each.kind, each.digest.hexdigest(), list(each.texts)] for each in columns]
    return hashlib.sha256(json.dumps(listing, separators=(",", ":")).encode()).hexdigest()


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
        dtype = _WIDTHS[self._width]
        if self.kind == "text":
            cells = self._numbered(cells.cast(pl.Categorical))
        numbers = (cells.dt.cast_time_unit("us") if self.kind == "time" else cells).to_physical().cast(dtype)
        if numbers.has_nulls():
            least = pl.Series([-(1 << 8 * self._width - 1)], dtype=dtype)
            numbers = numbers.fill_null(pl.lit(least).first())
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


def _little_endian(numbers: pl.Series, width: int) -> memoryview:
    """Cut from an Arrow stream: two headers, perhaps a bit for each row, the values, and an end mark."""
    numbers.rechunk().to_frame().write_ipc_stream(stream := io.BytesIO(), compression="uncompressed")
    written, body, size = stream.getbuffer(), 0, len(numbers) * width
    for _ in range(2):
        body += 8 + int.from_bytes(written[body + 4 : body + 8], "little")
    start = len(written) - 8 - _padded(size)
    assert start - body in (0, _padded((len(numbers) + 7) // 8)), "the stream holds one padded batch"
    return written[start : start + size]


def _padded(size: int) -> int:
    return size + -size % 64
