"""From a file's cells to a piece: rows that are not data are left out, and the rest are checked."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import polars as pl

from batas.diagnostics import DataError, Diagnostic, Place
from batas.language.types import Kind
from batas.rulebook.shapes import FROM, UNTIL, Field, Layout
from batas.tables.piece import LINE, Piece
from batas.tables.reading.cell_columns import TOTALS, ParsedCells, read_column, trimmed
from batas.tables.reading.conventions import Conventions
from batas.tables.reading.distinct_cells import distinct_of
from batas.tables.reading.headers import NUMERIC, BoundColumn, HeaderMatch, RowFilter, WantedTable, folded
from batas.tables.reading.numbers import Numbers, joined_numbers
from batas.tables.reading.refusals import NO_STORED_VALUE, SPREADSHEET_ERROR, Refusal, spreadsheet_error
from batas.tables.reading.unread_cells import without_outside_faults

MOST_FAULTS = 10

Locate = Callable[[Sequence[int]], list[Place]]


@dataclass(frozen=True)
class Cells:
    """Rows as a file has them: `LINE`, and a column named after each of the binding's positions."""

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
    for row_filter in binding.filters:
        frame = _filtered(frame, row_filter, binding, notes, locate)

    def read() -> dict[BoundColumn, ParsedCells]:
        return {
            column: read_column(frame[str(column.position)], column, binding, cells.conventions, request)
            for column in binding.columns
        }

    columns = read()
    all_have_blanks = all(values.series.null_count() for values in columns.values())
    if all_have_blanks or any(values.refused or values.suspect for values in columns.values()):
        data = _only_data(frame, binding, request, notes, locate)
        if data.height < frame.height:
            frame = data
            columns = read()
        columns = without_outside_faults(columns, request, notes)
        if any(values.refused for values in columns.values()):
            raise _refusal(frame, columns, request, locate)
    series = [values.series.alias(column.field.name) for column, values in columns.items()]
    scales = {column.field.name: values.scale for column, values in columns.items() if values.scale}
    # Polars' own row numbers are wider in its runtime for large tables.
    return Piece(pl.DataFrame([*series, frame[LINE].cast(pl.UInt32)]), scales, tuple(notes))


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
    return Piece(frame, scales, tuple(dict.fromkeys(note for piece in pieces for note in piece.notes)))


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
    if row_filter.keeps and (cells.null_count() or any(left_out)):
        # Whether such a row should be kept is not known.
        text = trimmed(pl.col(cells.name))
        has_data = pl.any_horizontal(
            trimmed(pl.col(str(column.position))).is_not_null() for column in binding.columns
        )
        unknown = text.str.contains(SPREADSHEET_ERROR) | (text.is_null() & has_data & pl.lit("" not in named))
        doubted = frame.filter(unknown & ~_is_totals_label(pl.col("0")))
        for line, cell in doubted.select(LINE, text).head(1).rows():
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
    return frame.filter(
        ~spread(pl.Series(left_out, dtype=pl.Boolean)).fill_null(("" in named) != row_filter.keeps)
    )


def _is_totals_label(cell: pl.Expr) -> pl.Expr:
    return trimmed(cell).str.contains(TOTALS).fill_null(False)


def _only_data(
    frame: pl.DataFrame, binding: HeaderMatch, request: WantedTable, notes: list[Diagnostic], locate: Locate
) -> pl.DataFrame:
    """Without blank rows, repeats of the header and totals."""
    texts = {column: trimmed(pl.col(str(column.position))) for column in binding.columns}
    blank = pl.all_horizontal(text.is_null() for text in texts.values())
    header = pl.all_horizontal(text.eq_missing(column.header) for column, text in texts.items())
    keys = [column for column in binding.columns if column.field in request.table.keys]
    # Outside the keys, "Total" may be somebody's name, so there it counts only in a row that lacks a key.
    labels = [_is_totals_label(pl.col(str(position))) for position in binding.positions]
    totals = pl.any_horizontal(False, *(texts[key].is_null() for key in keys)) & pl.any_horizontal(labels)
    for column in keys:
        totals |= _is_totals_label(texts[column]) & ~texts[column].is_in(column.field.choices)
    if not keys and binding.columns[0].field.kind is not Kind.TEXT:
        totals |= labels[0]
    marked = frame.with_columns(totals=totals & ~header, other=blank | header)
    for place in locate(marked.filter("totals")[LINE].head(MOST_FAULTS).to_list()):
        remedy = "If it is data, give it a key that does not read as a total."
        notes.append(
            Diagnostic("totals-row", "A totals row was left out.", (place,), remedy, severity="warning")
        )
    return marked.filter(~pl.col("totals") & ~pl.col("other")).drop("totals", "other")


def _refusal(
    frame: pl.DataFrame, columns: dict[BoundColumn, ParsedCells], request: WantedTable, locate: Locate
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
        cells = frame.slice(row, 1).select(trimmed(pl.all())).row(0, named=True)
        texts = {other: _quotable(cells[str(other.position)]) for other in (column, *keys)}
        key = ", ".join(f"{key.field.header} {texts[key]}" for key in keys if key != column and texts[key])
        subject = f"Column `{column.header}`" + (f" ({key})" if key else "")
        held = f" holds `{texts[column]}`, which" if texts[column] not in ("", NO_STORED_VALUE) else ""
        is_end = request.table.spans and column.field.name in (FROM, UNTIL) and refusal.code == "bad-time"
        remedy = refusal.remedy + " For an open end, leave it blank." * bool(is_end)
        diagnostics.append(Diagnostic(refusal.code, f"{subject}{held} {refusal.reason}.", (place,), remedy))
    if len(faults) > MOST_FAULTS:
        message = f"More cells are refused after these {MOST_FAULTS}."
        diagnostics.append(Diagnostic("more-faults", message, severity="note"))
    return DataError(*diagnostics)


def _quotable(text: str | None) -> str:
    text = "".join(sign if sign.isprintable() else " " for sign in (text or "")[:61])
    return text if len(text) <= 60 else f"{text[:60]}…"
