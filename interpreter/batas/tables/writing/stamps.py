"""Times as text: to the minute, or to the second where they have seconds."""

import polars as pl


def with_stamps_as_text(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.with_columns(map(_as_text, frame.select(pl.col(pl.Datetime))))


def _as_text(stamps: pl.Series) -> pl.Series:
    # Spelling a time is slow, and a large table has the same few again and again.
    distinct = stamps.unique()
    texts = distinct.dt.strftime("%Y-%m-%d %H:%M:%S").str.strip_suffix(":00")
    return stamps.replace_strict(distinct, texts, return_dtype=pl.String)
