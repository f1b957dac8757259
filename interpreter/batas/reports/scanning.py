"""An output table as one lazy frame, however many pieces it is in."""

from pathlib import Path

import polars as pl

from batas.engine.outputs import OutputTable


def scanned(table: OutputTable) -> pl.LazyFrame:
    pieces = [
        pl.scan_ipc(piece.held, glob=False) if isinstance(piece.held, Path) else piece.held.lazy()
        for piece in table.pieces
    ]
    return pl.concat(pieces).with_columns(pl.col(pl.Categorical).cast(pl.String))
