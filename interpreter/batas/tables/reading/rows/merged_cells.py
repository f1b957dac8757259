"""A figure that is merged over several cells is in the first. The others only look filled."""

from collections.abc import Iterator, Mapping

import polars as pl

from batas.diagnostics import Diagnostic
from batas.tables.reading.header.headers import NUMERIC, BoundColumn, HeaderMatch
from batas.tables.reading.rows.side_rows import Locate
from batas.tables.reading.values.cell_columns import ParsedCells
from batas.tables.reading.values.refusals import BLANK, Refusal

_MERGED = Refusal(
    BLANK.code,
    "is blank: it lies in a merged area, whose value is only in its first cell",
    "Unmerge the cells, and give each its own value.",
)


def blank_refusal(line: int, column: BoundColumn, binding: HeaderMatch) -> Refusal:
    is_merged = any(
        line in lines and column.position in along and (line, column.position) != (lines[0], along[0])
        for lines, along in binding.merged
    )
    return _MERGED if is_merged else BLANK


def merged_blanks(
    lines: pl.Series, columns: Mapping[BoundColumn, ParsedCells], binding: HeaderMatch, locate: Locate
) -> Iterator[Diagnostic]:
    """In an optional column, such a blank is not refused."""
    for column, values in columns.items():
        if column.field.optional and column.field.kind in NUMERIC:
            below = [
                line for down, along in binding.merged if along[0] == column.position for line in down[1:]
            ]
            blanks = lines.filter(values.series.is_null() & lines.is_in(below)) if below else lines.clear()
            for place in locate(blanks.head(1).to_list()) if len(blanks) else ():
                message = f"Column `{column.header}` {_MERGED.reason}."
                yield Diagnostic("merged-cell", message, (place,), _MERGED.remedy, severity="warning")
