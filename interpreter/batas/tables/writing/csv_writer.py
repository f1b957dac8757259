"""Writing CSV."""

from collections.abc import Iterable
from pathlib import Path

import polars as pl

from batas.tables.writing.stamps import with_stamps_as_text

# What a spreadsheet would take for the start of a formula.
FORMULA_START = r"\s*[=+@-]"
_FORMULA = f"^{FORMULA_START}"


def write_csv(frames: Iterable[pl.DataFrame], path: Path) -> None:
    with path.open("wb") as file:
        for position, frame in enumerate(frames):
            texts = frame.select(pl.col(pl.String, pl.Categorical))
            frame = with_stamps_as_text(frame).with_columns(map(_defused, texts))
            if pl.Config.state().get("set_trim_decimal_zeros"):
                # The caller's choice for display would cut a figure's places here too.
                frame = frame.with_columns(pl.col(pl.Decimal).cast(pl.String))
            frame.write_csv(file, include_header=not position)


def _defused(texts: pl.Series) -> pl.Series:
    """The reader takes the apostrophe off again."""
    if not texts.unique().cast(pl.String).str.contains(_FORMULA).any():
        return texts
    return texts.cast(pl.String).str.replace(_FORMULA, "'${0}")
