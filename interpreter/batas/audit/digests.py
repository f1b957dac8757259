"""The hash of a table's values, which no file format, library version or division into pieces affects."""

import hashlib
import io
import json
from concurrent.futures import ThreadPoolExecutor

import polars as pl

from batas.evaluation.outputs import OutputTable
from batas.evaluation.workers import Shelved


def table_hash(table: OutputTable) -> str:
    """SHA-256 of a line that names the columns, then a line of whole numbers and quoted text for each row."""
    schema = table.pieces[0].frame().schema
    header = [[name, _kind(dtype)] for name, dtype in schema.items()]
    digest = hashlib.sha256(json.dumps(header, separators=(",", ":")).encode() + b"\n")
    with ThreadPoolExecutor(1) as pool:
        hashing = pool.submit(digest.update, b"")
        for piece in table.pieces:
            lines = _lines(piece)
            hashing.result()
            hashing = pool.submit(digest.update, lines)
        hashing.result()
    return digest.hexdigest()


def _kind(dtype: pl.DataType) -> str:
    if isinstance(dtype, pl.Decimal):
        return f"number/{dtype.scale}"
    kinds: dict[object, str] = {pl.Datetime: "time", pl.Date: "date", pl.Boolean: "boolean"}
    return kinds.get(dtype.base_type(), "number/0" if dtype.is_integer() else "text")


def _lines(piece: Shelved) -> memoryview:
    plain = piece.frame().with_columns(
        pl.col(pl.Decimal, pl.Date).to_physical(),
        pl.col(pl.Datetime).dt.epoch("s"),
        pl.col(pl.Boolean).cast(pl.Int8),
    )
    plain.write_csv(lines := io.BytesIO(), include_header=False, quote_style="non_numeric")
    return lines.getbuffer()
