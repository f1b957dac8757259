"""A worksheet's cells, whichever kind of workbook holds it."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import polars as pl

from batas.diagnostics import Diagnostic, Place
from batas.isolation import EXACT
from batas.tables.piece import LINE, Piece
from batas.tables.reading.origins import Origin

MOST_CELLS = 50_000_000


@dataclass(frozen=True)
class Remark:
    """What is to be said of some cells of a column, if any of them is read."""

    note: Diagnostic
    position: int
    lines: pl.Series


@dataclass(frozen=True)
class SheetCells:
    """Two frames of text from row 1, their columns named by position. A cell is in one of them at most."""

    texts: pl.DataFrame
    # The cells that hold numbers, with a decimal point.
    numerals: pl.DataFrame
    # The rows and columns of each merged cell in the frames, counting from 0.
    merged: Sequence[tuple[range, range]] = ()
    remarks: Sequence[Remark] = ()
    notes: Sequence[Diagnostic] = ()

    @property
    def lines(self) -> pl.Series:
        """Each row's number in the sheet. Past row 1,000, the frames may skip rows that are blank."""
        return pl.int_range(1, self.texts.height + 1, dtype=pl.UInt32, eager=True)

    def noted(self, piece: Piece, positions: Collection[int], place: Callable[[int], Place]) -> Piece:
        """With what is to be said of the sheet, and of the piece's rows in the columns that were read."""
        notes = list(self.notes)
        for remark in (remark for remark in self.remarks if remark.position in positions):
            lines = remark.lines.filter(remark.lines.is_in(piece.frame[LINE].implode()))
            notes += [replace(remark.note, places=(place(line),)) for line in lines.head(1)]
        return replace(piece, notes=(*notes, *piece.notes))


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
