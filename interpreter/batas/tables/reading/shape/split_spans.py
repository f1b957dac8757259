"""The ends of spans whose date is in one column, and whose time is in the next."""

import re
from dataclasses import replace

import polars as pl

from batas.diagnostics import DataError
from batas.language.types import Kind
from batas.tables.piece import LINE
from batas.tables.reading.header.headers import WantedTable, reading_note
from batas.tables.reading.rows.data_rows import Cells, Locate
from batas.tables.reading.values.cell_columns import trimmed

_OF_TIME = re.compile(r"(?i)^$|time|\bh(?:ou)?rs?\b|oras")
_NOT_A_CLOCK = re.compile(r"(?i)zone|duration|total|elapsed|down")
# A workbook holds a bare time on its day zero, and 24:00 on the day after.
_DAY_ZERO, _MIDNIGHT = r"^1899-12-3[01] ", {"1900-01-01 00:00:00": "24:00"}
_CLOCK = r"(?i)^\d\d?:\d\d|^\d{4} ?h?$|^\d\d? ?[ap]\.?m"


def with_whole_ends(cells: Cells, request: WantedTable, locate: Locate) -> Cells:
    """A date that has a column of times beside it is never taken as midnight."""
    frame, binding = cells.frame, cells.binding
    ends = [each for each in binding.columns if each.field.kind is Kind.TIME]
    clocks = {}
    for name in (name for name in frame.columns if ends and name != LINE and int(name) not in binding.used):
        header = "".join(binding.headers[int(name) : int(name) + 1])
        times = trimmed(pl.col(name)).replace(_MIDNIGHT).str.replace(_DAY_ZERO, "")
        is_named = _OF_TIME.search(header) and not _NOT_A_CLOCK.search(header)
        if is_named and frame.select(times.str.contains(_CLOCK).any()).item():
            clocks[int(name)] = times.str.replace(r"(?i)^(\d\d)(\d\d) ?h?$", "${1}:${2}")
    for column in ends if clocks else ():
        day = trimmed(pl.col(name := str(column.position))).str.strip_suffix(" 00:00:00")
        if frame.select(day.str.contains(":").any()).item():
            continue
        if column.position + 1 not in clocks:
            message = f"Column `{column.header}` has dates with no time, and the times are not beside it."
            remedy = "Put each column of times just after its dates, or give date and time in one cell."
            lines = frame.filter(day.is_not_null())[LINE].head(1).to_list()
            if lines:
                raise DataError.of("bad-time", message, *locate(lines), remedy=remedy)
            continue
        times = clocks[column.position + 1]
        frame = frame.with_columns(pl.concat_str(day, times, separator=" ", ignore_nulls=True).alias(name))
        note = reading_note(f"`{request.name}` takes the time of `{column.header}` from the next column.")
        binding = replace(
            binding, notes=(*binding.notes, note), joined=(*binding.joined, column.position + 1)
        )
    return Cells(frame, binding, cells.conventions)
