"""A note among or below the rows that says in which order the day and month are written."""

from dataclasses import replace

import polars as pl

from batas.diagnostics import DataError
from batas.language.types import TEMPORAL
from batas.tables.piece import LINE
from batas.tables.reading.header.headers import WantedTable, reading_note
from batas.tables.reading.header.statements import order_stated
from batas.tables.reading.rows.data_rows import Cells, Locate

# Of a longer part, only the foot is searched.
_MOST_ROWS, _FOOT = 2_000, 60
_MAY_STATE = r"(?i)[-/. ]y(?:y|ear)|(?:day|month).first"
_YEAR_LAST = r"^\D*\d\d?[-/. ]\d\d?[-/. ]\d"


def with_noted_order(cells: Cells, request: WantedTable, locate: Locate) -> Cells:
    """It is obeyed where the rows are a whole file, and nothing else has settled the order otherwise."""
    binding, settled = cells.binding, cells.conventions.dates
    dated = [each for each in (*binding.columns, binding.day) if each and each.field.kind in TEMPORAL]
    rows = cells.frame if cells.frame.height <= _MOST_ROWS else cells.frame.tail(_FOOT)
    texts = [each for each in rows if each.dtype == pl.String]
    if not (dated and texts):
        return cells
    stacked = pl.concat(texts)
    for at in stacked.str.contains(_MAY_STATE).arg_true():
        if not (order := order_stated(text := stacked[at])):
            continue
        (place,) = locate([rows[LINE][at % rows.height]])
        said = f"note says `{text.strip()[:100]}`"
        written = (rows[str(each.position)].cast(pl.String) for each in dated)
        matters = any(each.str.contains(_YEAR_LAST).any() for each in written)
        if matters and settled not in (None, order):
            message = f"A {said}, but the dates are read as {settled}."
            remedy = "Correct the note, the dates or `--dates`, so that they agree."
            raise DataError.of("unheeded-note", message, place, remedy=remedy)
        if request.is_whole:
            told = [reading_note(f"Dates are read as {order}: a {said}.", place)] * (matters and not settled)
            binding, settled = replace(binding, dates=order, notes=(*binding.notes, *told)), settled or order
    return Cells(cells.frame, binding, replace(cells.conventions, dates=settled))
