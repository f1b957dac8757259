"""A worksheet's cells, whichever kind of workbook holds it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import polars as pl

from batas.isolation import EXACT
from batas.tables.reading.origins import Origin

MOST_CELLS = 50_000_000


@dataclass(frozen=True)
class SheetCells:
    """Two frames of text from row 1, their columns named by position. A cell is in one of them at most."""

    texts: pl.DataFrame
    # The cells that hold numbers, with a decimal point.
    numerals: pl.DataFrame
    # The rows and the first column of each merged cell, counting from 0.
    merged: Sequence[tuple[range, int]] = ()


def check_extent(rows: int, columns: int, origin: Origin) -> None:
    if rows * columns > MOST_CELLS:
        message = (
            f"The sheet spans {rows:,} rows by {columns:,} columns, past the limit of {MOST_CELLS:,} cells."
        )
        raise origin.refusal(
            "too-large", message, "Clear any stray cell far from the table, or save it as CSV."
        )


def changes_meaning(number_format: str) -> str:
    """`%` for a format that shows percentages, the zeros of one that pads an id, and otherwise nothing."""
    bare = re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format)
    return "%" if "%" in bare else number_format if re.fullmatch("00+", number_format) else ""


def as_shown(numeral: str, meaning: str) -> str:
    if meaning == "%":
        return f"{EXACT.scaleb(Decimal(numeral, EXACT), 2):f}%"
    return numeral.zfill(len(meaning)) if numeral.isdigit() else numeral
