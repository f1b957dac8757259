"""From a sheet's own shape to a piece: one row for each key, with whole stamps and known units."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from batas.diagnostics import DataError, Diagnostic, Place
from batas.tables.piece import LINE, START_STAMPS, Piece
from batas.tables.reading.header.headers import BoundColumn, WantedTable
from batas.tables.reading.rows.data_rows import Cells, Locate, checked
from batas.tables.reading.rows.date_notes import with_noted_order
from batas.tables.reading.shape.split_spans import with_whole_ends
from batas.tables.reading.shape.split_stamps import with_whole_stamps
from batas.tables.reading.shape.unit_columns import in_row_units, with_scales, with_unit_column, without_unit
from batas.tables.reading.shape.wide_sheets import SOURCE, cell_place, lengthened, lines_of
from batas.tables.reading.unused.accounts import UnusedText
from batas.tables.reading.values.cell_columns import trimmed
from batas.tables.reading.values.swapped_dates import swapped_dates


def piece_of(cells: Cells, request: WantedTable, locate: Locate) -> Piece:
    """`locate` knows only lines. A plain table goes straight through."""
    is_wide = bool(cells.binding.across)
    cells = with_noted_order(cells, request, locate)
    doubts = tuple(swapped_dates(cells.frame, cells.binding, cells.conventions.dates, locate))
    cells = with_whole_ends(cells, request, locate)
    unused = UnusedText(cells, request, locate)
    cells = unused.without_subtotals(cells)
    if is_wide:
        # Its totals now stand among the rows of other members.
        request = replace(request, is_whole=False)
        cells, locate = _long(cells, request, locate), _by_cell(locate)
    cells = with_whole_stamps(cells, request, locate)
    for position, only in cells.binding.unit_columns:
        cells = with_unit_column(cells, position, only, request, locate)
    for column in (column for column in cells.binding.columns if column.scale != 1):
        if cells.frame[name := str(column.position)].dtype == pl.String:
            bare = without_unit(trimmed(pl.col(name)), column, request.units)
            cells = replace(cells, frame=cells.frame.with_columns(bare.alias(name)))
    request = with_scales(request) if is_wide or cells.binding.unit_columns else request
    # From here on, what the file says of its stamps stands in for the caller's option.
    starts = next((column for column in cells.binding.columns if column.stamps_start), None)
    request = replace(request, options=replace(request.options, stamps="start" if starts else None))
    piece = checked(cells, request, locate)
    if starts:
        piece = _as_starts(piece, starts, request, locate)
    lines = lines_of(piece.frame[LINE]) if is_wide else piece.frame[LINE]
    notes = _once_a_line(piece.notes) if is_wide else piece.notes
    return replace(piece, notes=(*doubts, *notes, *unused.notes(piece, lines, cells.binding)))


def _long(cells: Cells, request: WantedTable, locate: Locate) -> Cells:
    members = {str(column.position): column for column in cells.binding.columns if column.member}
    cells = lengthened(cells, request, locate)
    if len({column.unit for column in members.values()}) > 1:
        measure = max(cells.binding.columns, key=lambda column: column.position)
        cells = in_row_units(cells, measure, cells.frame[SOURCE], members, request.units)
    return replace(cells, frame=cells.frame.drop(SOURCE))


def _by_cell(locate: Locate) -> Locate:
    def places(cells: Sequence[int]) -> list[Place]:
        lines = lines_of(pl.Series(cells, dtype=pl.UInt32)).to_list()
        found = dict(zip(lines, locate(lines), strict=True))
        return [cell_place(cell, found.__getitem__) for cell in cells]

    return places


def _once_a_line(notes: Sequence[Diagnostic]) -> tuple[Diagnostic, ...]:
    """A row of totals under a wide sheet is one row, though it was found in each column."""
    by_line: dict[Diagnostic, list[Diagnostic]] = {}
    for note in notes:
        places = tuple(dict.fromkeys(replace(place, letters="") for place in note.places))
        by_line.setdefault(replace(note, places=places), []).append(note)
    return tuple(line if len(each) > 1 else each[0] for line, each in by_line.items())


def _as_starts(piece: Piece, column: BoundColumn, request: WantedTable, locate: Locate) -> Piece:
    stamps = piece.frame[column.field.name]
    if odd := piece.frame.filter(stamps % 60 != 0)[LINE].head(1).to_list():
        message = f"Column `{column.header}` has a start that is not on a whole minute."
        raise DataError.of("bad-time", message, *locate(odd), remedy="Correct the time.")
    message = f"The stamps of `{request.name}` are read as starts. Results name each interval by its end."
    note = Diagnostic(START_STAMPS, message, severity="note")
    return replace(piece, frame=piece.frame.with_columns(stamps + 1), notes=(*piece.notes, note))
