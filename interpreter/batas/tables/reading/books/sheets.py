"""A worksheet's cells, whichever kind of workbook holds it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

import polars as pl

from batas.diagnostics import Diagnostic, Place
from batas.isolation import EXACT
from batas.language.types import TEMPORAL, Kind
from batas.language.units import Units
from batas.rulebook.shapes import DateOrder
from batas.tables.piece import LINE, Piece
from batas.tables.reading.books.format_meanings import meaning_in
from batas.tables.reading.books.number_formats import FormatSection
from batas.tables.reading.header.headers import Aside, BoundColumn

DAYS_TO_1904 = 1462


@dataclass(frozen=True)
class Remark:
    """What is to be said of some cells of a column, if any of them is read."""

    note: Diagnostic
    # None for whole rows.
    position: int | None
    lines: pl.Series
    # Whether it is void when true of the first row that is read, as a style for the whole column is.
    is_contrast: bool = False


@dataclass(frozen=True)
class FormattedNumbers:
    """Numbers of one column and sign, whose format says something about them."""

    section: FormatSection
    sign: int
    position: int
    rows: pl.Series
    held: pl.Series


@dataclass(frozen=True)
class SheetCells:
    """Two frames of text from row 1, their columns named by position. A cell is in one of them at most."""

    texts: pl.DataFrame
    # The cells that hold numbers, with a decimal point, and with any unit that their format shows.
    numerals: pl.DataFrame
    # Each row's number in the sheet. The frames skip blank rows where over 1,000 come together.
    lines: pl.Series
    # The rows and columns of each merged cell in the frames, counting from 0.
    merged: Sequence[tuple[range, range]] = ()
    formatted: Sequence[FormattedNumbers] = ()
    from_1904: bool = False
    remarks: Sequence[Remark] = ()
    notes: Sequence[Diagnostic] = ()
    asides: Sequence[Aside] = ()
    # By position, the rows whose format shows a date with no time.
    bare_dates: Mapping[int, pl.Series] = field(default_factory=dict)
    # By position, where there are stored dates: the order of day and month that their format shows, if any.
    date_formats: Mapping[int, DateOrder | None] = field(default_factory=dict)
    hidden_columns: frozenset[int] = frozenset()

    def read_as(self, columns: Sequence[BoundColumn], units: Units) -> "SheetCells":
        """Once it is known what these columns hold, and so what their formats mean."""
        numerals, remarks = [], list(self.remarks)
        for column in {
            each.position: each for each in columns if each.position < self.numerals.width
        }.values():
            cells = self.numerals[str(column.position)].clone()
            for each in (each for each in self.formatted if each.position == column.position):
                meaning = meaning_in(column, each.held, each.section, each.sign, units)
                cells.scatter(each.rows, meaning.numerals)
                remarks += [
                    Remark(note, each.position, self.lines.gather(each.rows)) for note in meaning.notes
                ]
            numerals.append(from_1900(cells) if self.from_1904 and column.field.kind in TEMPORAL else cells)
        # As in an export, such a date is no midnight. A stamp among others may only have lost its format.
        texts = self.texts
        for at in (each.position for each in columns if each.field.kind is Kind.TIME):
            if (rows := self.bare_dates.get(at)) is not None:
                days = texts[str(at)].gather(rows).str.strip_suffix(" 00:00:00")
                texts = texts.with_columns(texts[str(at)].clone().scatter(rows, days))
        return replace(self, texts=texts, numerals=self.numerals.with_columns(numerals), remarks=remarks)

    def merged_lines(self) -> tuple[tuple[range, range], ...]:
        """The merged cells, with their rows as the sheet numbers them."""
        return tuple(
            (range(self.lines[down[0]], self.lines[down[-1]] + 1), along) for down, along in self.merged
        )

    def noted(self, piece: Piece, positions: Collection[int], place: Callable[[int], Place]) -> Piece:
        """With what is to be said of the sheet, and of the piece's rows in the columns that were read."""
        firsts: dict[Diagnostic, int] = {}
        for remark in (each for each in self.remarks if each.position is None or each.position in positions):
            if remark.is_contrast and piece.frame[LINE].head(1).is_in(remark.lines.implode()).all():
                continue
            for line in remark.lines.filter(remark.lines.is_in(piece.frame[LINE].implode())).sort().head(1):
                firsts[remark.note] = min(line, firsts.get(remark.note, line))
        notes = [replace(note, places=(place(line),)) for note, line in firsts.items()]
        return replace(piece, notes=(*self.notes, *notes, *piece.notes))


def from_1900(numerals: pl.Series) -> pl.Series:
    """A date that has lost its format still counts its days as the workbook does."""
    days = numerals.filter(numerals.str.contains(r"^\d{5}(?:\.\d+)?$")).unique()
    later = [str(EXACT.add(Decimal(day), DAYS_TO_1904)) for day in days]
    return numerals.replace(days, pl.Series(later, dtype=pl.String))
