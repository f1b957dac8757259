"""Words over a column that is read. They say which figures these are, and only a unit in them is obeyed."""

import re
from collections.abc import Iterator
from dataclasses import replace

from batas.diagnostics import Diagnostic, listed
from batas.language.types import Kind
from batas.tables.reading.header.column_statements import Surroundings
from batas.tables.reading.header.headers import NUMERIC, BoundColumn, HeaderMatch, Merged, WantedTable
from batas.tables.reading.header.statements import stated

# What says no more than that these are figures, or numbers a printed page.
_PLAIN = "amount price rate cost quantity quantities reading energy date detail input actual for per and page"


def with_doubted_bands(binding: HeaderMatch, around: Surroundings, request: WantedTable) -> HeaderMatch:
    """A band is harmless if its words are those of the table, or of the columns under it."""
    if binding.across or (binding.layout and binding.layout.columns) or not around.last:
        return binding
    doubted = {}
    for text, columns in _bands(around, binding):
        own = (f"{each.header} {each.field.header} {each.field.means}" for each in columns)
        said = _words(" ".join(stated(text, request.units).rest))
        if said - _words(" ".join([request.name, _PLAIN, *own])):
            doubted[text] = listed(f"`{each.header}`" for each in columns)
    if not doubted:
        return binding
    bands = " and ".join(f"`{text[:100]}` over {headers}" for text, headers in doubted.items())
    message = f"A band says {bands}, but `{request.name}` takes the figures as they stand."
    remedy = "If they are not the ones that are meant, name those with --map. If they are, remove the band."
    place, _ = around.rows[around.last - 1]
    note = Diagnostic("unheeded-note", message, (place,), remedy, severity="warning")
    return replace(binding, notes=(*binding.notes, note))


def _bands(around: Surroundings, binding: HeaderMatch) -> Iterator[tuple[str, list[BoundColumn]]]:
    """Those in the row above the header's last, each with the figures and dates that are read under it."""
    cells, read = around.rows[around.last - 1][1], (*NUMERIC, Kind.DATE)
    starts = [at for at, cell in enumerate(cells) if cell.strip() and not isinstance(cell, Merged)]
    left = next(at for at, header in enumerate(binding.headers) if header)
    # A title begins at the left, or follows its own label.
    if not starts or starts == starts[:1] * (starts[0] <= left) or ":" in cells[starts[0]]:
        return
    for at, stop in zip(starts, [*starts[1:], len(binding.headers)], strict=True):
        # A CSV file does not show how far a band was merged.
        if merged := [each for each in range(at, min(stop, len(cells))) if isinstance(cells[each], Merged)]:
            stop = merged[-1] + 1
        columns = [each for each in binding.columns if at <= each.position < stop and each.field.kind in read]
        if columns and at > left and (merged or at in binding.used):
            yield cells[at].strip(), columns


def _words(text: str) -> set[str]:
    return {word.removesuffix("s") for word in re.findall(r"[^\W\d_]{3,}", text.lower())}
