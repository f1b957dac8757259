"""A total that was left out on its label says what the table's rows should come to."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product

from batas.diagnostics import Diagnostic, Place
from batas.tables.reading.header.headers import NUMERIC, BoundColumn
from batas.tables.reading.rows.total_labels import is_grand_total
from batas.tables.reading.values.cell_columns import ParsedCells

MOST_ROWS_ADDED = 5_000
_MOST_TOTALS = 50
# A total may be off by one part in so many, through rounding.
_LEEWAY = 200


def unmet_totals(
    columns: Mapping[BoundColumn, ParsedCells],
    totals: Mapping[int, str],
    left_out: Collection[int],
    doubtful: Collection[int],
) -> Iterator[int]:
    """The positions of those that no column bears out. `doubtful` rows may yet prove to be totals too."""
    figures = [values.series.to_list() for column, values in columns.items() if column.field.kind in NUMERIC]
    grand = [at for at, label in totals.items() if is_grand_total(label)]
    for at in grand[:_MOST_TOTALS]:
        stated = [values for values in figures if values[at] and not _is_level(values, at, left_out)]
        if stated and not any(
            _is_met(values, at, bounds, {*left_out, *passed})
            for values, bounds, passed in product(stated, (totals, grand, ()), ((), doubtful))
        ):
            yield at


def unmet_note(label: str, place: Place) -> Diagnostic:
    message = f"The row `{label}` was left out, but is not the sum of the rows that were read."
    remedy = 'Look for a row that is missing, or is counted twice. Leave one out with `--row "NAME=skip"`.'
    return Diagnostic("doubtful-total", message, (place,), remedy, severity="warning")


def _is_level(values: Sequence[int | None], at: int, left_out: Collection[int]) -> bool:
    """Whether it lies among the other figures, as the average of a rate does."""
    others = [each for row, each in enumerate(values) if each and row not in left_out]
    return not others or min(others) <= (values[at] or 0) <= max(others)


def _is_met(values: Sequence[int | None], at: int, bounds: Collection[int], passed: Collection[int]) -> bool:
    """By the rows above it, or those below, as far as one of the `bounds`."""
    first = max((each for each in bounds if each < at), default=-1) + 1
    stop = min((each for each in bounds if each > at), default=len(values))
    sums = (
        sum(values[row] or 0 for row in rows if row not in passed)
        for rows in (range(first, at), range(at + 1, stop))
    )
    total = values[at] or 0
    return any(_LEEWAY * abs(reached - total) <= abs(total) for reached in sums)
