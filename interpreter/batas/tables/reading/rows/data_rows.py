"""From a file's cells to a piece: rows that are not data are left out, and the rest are checked."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import polars as pl

from batas.diagnostics import DataError, Diagnostic, Place
from batas.rulebook.shapes import FROM, UNTIL, Field, Layout
from batas.tables.piece import LINE, Piece
from batas.tables.reading.header.headers import (
    NUMERIC,
    BoundColumn,
    HeaderMatch,
    RowFilter,
    SubtotalLeftOut,
    WantedTable,
    folded,
    is_required,
)
from batas.tables.reading.rows.merged_cells import blank_refusal, merged_blanks
from batas.tables.reading.rows.side_rows import Locate as Locate
from batas.tables.reading.rows.side_rows import labelled_first, side_rows
from batas.tables.reading.rows.table_ends import doubtful_rows
from batas.tables.reading.rows.total_labels import Wording, may_be_subtotal, wording_of
from batas.tables.reading.rows.unread_cells import without_outside_faults
from batas.tables.reading.values.cell_columns import ParsedCells, blanked, read_column, trimmed
from batas.tables.reading.values.conventions import Conventions
from batas.tables.reading.values.distinct_cells import distinct_of
from batas.tables.reading.values.numbers import Numbers, joined_numbers
from batas.tables.reading.values.refusals import (
    BLANK,
    DITTOED,
    NO_STORED_VALUE,
    SPREADSHEET_ERROR,
    Refusal,
    spreadsheet_error,
)

MOST_FAULTS = 10


@dataclass(frozen=True)
class Cells:
    """Rows as a file has them: `LINE`, and a column named after each position that the reader gives."""

    frame: pl.DataFrame
    binding: HeaderMatch
    conventions: Conventions

    def closed(self, needed_at: Place | None = None) -> "Cells":
        """Without the layout's last line. A saved file needs one, but a frame may have been trimmed."""
        layout = self.binding.layout
        if not layout or not layout.last_line:
            return self
        first = trimmed(pl.col("0"))
        last = self.frame.select(LINE, first).drop_nulls().tail(1).rows()
        if last and last[0][1] == layout.last_line:
            return replace(self, frame=self.frame.filter(pl.col(LINE) != last[0][0]))
        if needed_at:
            raise cut_short(layout, needed_at)
        return self


def checked(cells: Cells, request: WantedTable, locate: Locate) -> Piece:
    binding, frame = cells.binding, cells.frame
    notes = list(binding.notes)
    frame = _without_skipped(frame, binding, request, notes, locate)
    for row_filter in binding.filters:
        frame = _filtered(frame, row_filter, binding, notes, locate)

    def read() -> dict[BoundColumn, ParsedCells]:
        return {
            column: read_column(frame[str(column.position)], column, binding, cells.conventions, request)
            for column in binding.columns
        }

    written, columns = frame, read()
    all_have_blanks = all(values.series.null_count() for values in columns.values())
    is_odd = any(values.refused or values.suspect is not None for values in columns.values())
    if all_have_blanks or is_odd or labelled_first(frame, binding):
        sides = side_rows(frame, columns, binding, request, locate)
        notes += sides.notes
        if sides.left_out.any():
            frame = frame.filter(~sides.left_out)
            columns = read()
        if (filled := _dittos_filled(frame, columns, notes, locate)) is not frame:
            frame = filled
            columns = read()
        if sides.undecided:
            undecided = frame[LINE].is_in(sides.undecided)
            columns = {column: _excused(values, column, undecided) for column, values in columns.items()}
        columns = without_outside_faults(columns, frame[LINE], request, notes)
        if any(values.refused for values in columns.values()):
            raise _refusal(frame, columns, binding, request, locate)
    notes += _dash_notes(frame, columns, request, locate)
    notes += merged_blanks(frame[LINE], columns, binding, locate)
    notes += doubtful_rows(written, frame, columns, binding, request, locate)
    series = [values.series.alias(column.field.name) for column, values in columns.items()]
    scales = {column.field.name: values.scale for column, values in columns.items() if values.scale}
    lengths = frozenset[int]().union(*(values.lengths for values in columns.values()))
    # Polars' own row numbers are wider in its runtime for large tables.
    return Piece(pl.DataFrame([*series, frame[LINE].cast(pl.UInt32)]), scales, tuple(notes), lengths=lengths)


def joined(pieces: Sequence[Piece], fields: Sequence[Field]) -> Piece:
    """One piece out of several that have the same columns."""
    if len(pieces) == 1:
        return pieces[0]
    columns, scales = [], {}
    for field in (field for field in fields if field.name in pieces[0].frame):
        if field.kind in NUMERIC:
            each = [Numbers(piece.frame[field.name], piece.scales[field.name]) for piece in pieces]
            numbers = joined_numbers(each, field.header)
            columns.append(numbers.integers.alias(field.name))
            scales[field.name] = numbers.scale
        else:
            columns.append(pl.concat(piece.frame[field.name] for piece in pieces))
    frame = pl.DataFrame([*columns, pl.concat(piece.frame[LINE] for piece in pieces)])
    notes = tuple(dict.fromkeys(note for piece in pieces for note in piece.notes))
    return Piece(frame, scales, notes, lengths=frozenset[int]().union(*(piece.lengths for piece in pieces)))


def cut_short(layout: Layout, place: Place) -> DataError:
    message = f"The file is cut short: layout `{layout.name}` ends with the line `{layout.last_line}`."
    return DataError.of("cut-short", message, place, remedy="Fetch the file again.")


def _comparable(text: str) -> object:
    text = text.strip()
    return Decimal(text) if re.fullmatch(r"[-+]?[0-9]+(\.[0-9]*)?", text) else folded(text)


def _filtered(
    frame: pl.DataFrame, row_filter: RowFilter, binding: HeaderMatch, notes: list[Diagnostic], locate: Locate
) -> pl.DataFrame:
    cells = frame[str(row_filter.position)]
    distinct, spread = distinct_of(cells)
    named = set(map(_comparable, row_filter.values))
    left_out = [(_comparable(text or "") in named) != row_filter.keeps for text in distinct]
    # A line with one cell may be a footnote, which must be seen. As data it is refused for its blanks.
    filled = pl.sum_horizontal(trimmed(pl.col(str(position))).is_not_null() for position in binding.positions)
    needed = sum(is_required(column.field) for column in binding.columns)
    is_note = (filled == 1) & trimmed(pl.col(cells.name)).is_null() if needed > 1 else pl.lit(False)
    if row_filter.keeps and (cells.null_count() or any(left_out)):
        # Whether such a row should be kept is not known.
        text = trimmed(pl.col(cells.name))
        has_data = pl.any_horizontal(
            trimmed(pl.col(str(column.position))).is_not_null() for column in binding.columns
        )
        unknown = text.str.contains(SPREADSHEET_ERROR) | (text.is_null() & has_data & pl.lit("" not in named))
        doubted = frame.filter(unknown & ~is_note).select(LINE, text.alias("cell"), trimmed(pl.col("0")))
        for line, cell, first in doubted.iter_rows():
            if wording_of(first or "") >= Wording.LIKELY:
                continue
            reason = spreadsheet_error(cell).reason if cell else "is blank"
            message = f"Column `{row_filter.header}` {reason}, and it decides whether the row is read."
            raise DataError.of("blank-cell", message, *locate([line]), remedy="Fill it in.")
    if not any(left_out) and not (cells.null_count() and "" in named):
        return frame
    assert binding.layout
    values = " or ".join(f"`{value}`" for value in row_filter.values)
    verb = "reads only" if row_filter.keeps else "leaves out"
    message = f"Layout `{binding.layout.name}` {verb} the rows whose `{row_filter.header}` is {values}."
    notes.append(Diagnostic("rows-left-out", message, severity="note"))
    kept = ~spread(pl.Series(left_out, dtype=pl.Boolean)).fill_null(("" in named) != row_filter.keeps)
    return frame.filter(is_note | kept if cells.null_count() else kept)


def _without_skipped(
    frame: pl.DataFrame, binding: HeaderMatch, request: WantedTable, notes: list[Diagnostic], locate: Locate
) -> pl.DataFrame:
    naming = [column.position for column in binding.columns if column.field.kind not in NUMERIC]
    figures = [
        pl.col(str(each.position)).is_not_null() for each in binding.columns if each.position not in naming
    ]
    for label in sorted(request.options.skipped):
        # An id may also be another row's figure or number.
        positions = naming if re.fullmatch(r"[-\d.,]+", label) else binding.positions
        has_it = pl.any_horizontal(False, *(trimmed(pl.col(str(at))).eq_missing(label) for at in positions))
        if places := locate(frame.filter(has_it)[LINE].head(1).to_list()):
            message = f"Every row with `{label}` was left out, as asked."
            has_figure = frame.filter(has_it).select(pl.any_horizontal(False, *figures).any()).item()
            kind = SubtotalLeftOut if has_figure and may_be_subtotal(label) else Diagnostic
            notes.append(kind("note-row", message, tuple(places), severity="note"))
            frame = frame.filter(~has_it)
    return frame


def _dittos_filled(
    frame: pl.DataFrame, columns: dict[BoundColumn, ParsedCells], notes: list[Diagnostic], locate: Locate
) -> pl.DataFrame:
    """Each takes the cell above it. One with nothing above stays, and is refused."""
    for column, values in columns.items():
        for which in (which.fill_null(False) for which, why in values.refused if why.code == DITTOED.code):
            cells = frame[str(column.position)]
            above = cells.gather(blanked(pl.int_range(len(cells), eager=True), which).forward_fill())
            frame = frame.with_columns(pl.coalesce(above, cells).alias(cells.name))
            message = f"A ditto mark in column `{column.header}` is read as the cell above it."
            places = tuple(locate([frame[LINE].filter(which)[0]]))
            notes.append(Diagnostic(DITTOED.code, message, places, severity="note"))
    return frame


def _excused(values: ParsedCells, column: BoundColumn, rows: pl.Series) -> ParsedCells:
    """In these rows a refused cell becomes a null, which the engine refuses unless the row is a total."""
    series, refused = values.series, []
    for which, refusal in values.refused:
        if not column.field.optional and not refusal.code.startswith("ambiguous"):
            series, which = blanked(series, which.fill_null(False) & rows), which & ~rows
        refused += [(which, refusal)] if which.any() else []
    return replace(values, series=series, refused=refused)


def _dash_notes(
    frame: pl.DataFrame, columns: dict[BoundColumn, ParsedCells], request: WantedTable, locate: Locate
) -> Iterator[Diagnostic]:
    for column, values in columns.items():
        if values.dashes is None or not column.field.optional:
            continue
        marks = frame.filter(values.dashes).select(trimmed(pl.col(str(column.position))).alias("mark"), LINE)
        firsts = marks.unique("mark", keep="first", maintain_order=True)
        for mark, place in zip(firsts["mark"], locate(firsts[LINE].to_list()), strict=True):
            message = f"In column `{column.header}` of `{request.name}`, `{mark}` is read as a blank."
            if column.field.kind in NUMERIC and not re.match(r"(?i)n[/.oa]", mark):
                remedy = "A blank is not zero. Where an accounting format shows 0 as a dash, write 0."
                yield Diagnostic("dash-cell", message, (place,), remedy, severity="warning")
            else:
                yield Diagnostic("dash-cell", message, (place,), severity="note")


def _refusal(
    frame: pl.DataFrame,
    columns: dict[BoundColumn, ParsedCells],
    binding: HeaderMatch,
    request: WantedTable,
    locate: Locate,
) -> DataError:
    faults: list[tuple[int, int, BoundColumn, Refusal]] = []
    for column, values in columns.items():
        for which, refusal in values.refused:
            # One option settles every ambiguous cell, so one of them makes the point.
            rows = which.arg_true().head(1 if refusal.code.startswith("ambiguous") else MOST_FAULTS + 1)
            faults += [(row, column.position, column, refusal) for row in rows]
    faults.sort(key=lambda fault: fault[:2])
    shown = faults[:MOST_FAULTS]
    keys = [column for column in columns if column.field in request.table.keys]
    diagnostics = []
    for (row, _, column, refusal), place in zip(
        shown, locate([frame[LINE][row] for row, *_ in shown]), strict=True
    ):
        refusal = blank_refusal(frame[LINE][row], column, binding) if refusal is BLANK else refusal
        cells = frame.slice(row, 1).select(trimmed(pl.exclude(LINE))).row(0, named=True)
        texts = {other: _quotable(cells[str(other.position)]) for other in (column, *keys)}
        key = ", ".join(f"{key.field.header} {texts[key]}" for key in keys if key != column and texts[key])
        subject = f"Column `{column.header}`" + (f" ({key})" if key else "")
        held = f" holds `{texts[column]}`, which" if texts[column] not in ("", NO_STORED_VALUE) else ""
        is_end = request.table.spans and column.field.name in (FROM, UNTIL) and refusal.code == "bad-time"
        remedy = refusal.remedy + " For an open end, leave it blank." * bool(is_end)
        if refusal.code == BLANK.code and len(words := list(filter(None, cells.values()))) == 1:
            remedy += f' If the line is a heading or a note, add `--row "{_quotable(words[0])}=skip"`.'
        elif refusal.code == BLANK.code and column in keys and not texts[column]:
            above = frame.head(row).select(trimmed(pl.col(str(column.position)))).to_series().drop_nulls()
            for text in above.tail(1):
                remedy = f"Write it in every row: `{_quotable(text)}` is not carried down from above."
        diagnostics.append(Diagnostic(refusal.code, f"{subject}{held} {refusal.reason}.", (place,), remedy))
    if len(faults) > MOST_FAULTS:
        message = f"More cells are refused after these {MOST_FAULTS}."
        diagnostics.append(Diagnostic("more-faults", message, severity="note"))
    return DataError(*diagnostics)


def _quotable(text: str | None) -> str:
    text = "".join(sign if sign.isprintable() else " " for sign in (text or "")[:61])
    return text if len(text) <= 60 else f"{text[:60]}…"
