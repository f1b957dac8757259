"""Which rows of a file are its header, and which column feeds which field."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from string import ascii_lowercase

from batas.diagnostics import DataError, Diagnostic, Place
from batas.language.types import MOMENTS, Kind
from batas.rulebook.shapes import FROM, UNTIL, Field, Layout
from batas.tables.reading.header.column_statements import Surroundings, obeyed
from batas.tables.reading.header.header_advice import near_misses, no_header, unread_bounds
from batas.tables.reading.header.header_names import REMARKED, Found, HeaderNames, mapped_note
from batas.tables.reading.header.headers import (
    NUMERIC,
    BoundColumn,
    HeaderMatch,
    Merged,
    Row,
    RowFilter,
    WantedTable,
    folded,
    reading_note,
)
from batas.tables.reading.header.statements import stated
from batas.tables.reading.shape.unit_columns import unit_columns_in
from batas.tables.reading.shape.wide_sheets import spread_of, widened
from batas.tables.reading.unused.bands import with_doubted_bands

# What a row of units has under a key: its own label, or how the key is written.
_HINT = re.compile(
    r"(?i)|-+|units?:?|uom|text|id|name|date|time|[(\[].*[)\]]|[dmyhs]{2,4}(?:[-/: ]+[dmyhs]{1,4})+"
)


@dataclass(frozen=True)
class _HeaderRows:
    """One row, or two read as one, under one layout."""

    names: HeaderNames
    first: int
    last: int

    @property
    def merit(self) -> tuple[int, int, bool, int]:
        """Our own headers win a tie, but not against a layout that says what its figures mean."""
        layout, fields = self.names.layout, self.names.fields
        says = bool(layout and (layout.units or layout.zone or layout.stamps or layout.across))
        # One that only names the columns that we would read is there to account for the others.
        if layout and layout.columns and not says:
            names = self.names
            says = _places(names) == _places(HeaderNames(names.cells, names.request, None, names.loose))
        return self.names.fit()[0], -sum(map(len, fields.values())), says, self.first - self.last


def _places(names: HeaderNames) -> dict[Field, int]:
    return {field: at for field, ((at, _), *_) in names.fields.items()}


def find_header(
    rows: Sequence[Row], request: WantedTable, only_plain: bool = False
) -> tuple[int, HeaderMatch]:
    """The header's last row, and what it says. There must be at least one row."""
    return header_among([rows], request, only_plain)[1:]


def header_among(
    grids: Sequence[Sequence[Row]], request: WantedTable, only_plain: bool = False
) -> tuple[int, int, HeaderMatch]:
    """The same, and which of several ways to split the rows into cells has it.

    The header is the first row that names every column needed. Other shapes are tried only if there is none.
    """
    nearest: list[tuple[tuple[int, int], Place, HeaderNames, Sequence[Row]]] = []
    for loose in (False,) if only_plain else (False, True):
        for number in range(max(map(len, grids))):
            ways = [(which, rows) for which, rows in enumerate(grids) if number < len(rows)]
            for which, rows in sorted(ways, key=lambda way: -len(way[1][number][1])):
                candidates = list(_candidates(rows, number, request, loose))
                if whole := [each for each in candidates if _is_whole(each.names)]:
                    best = max(whole, key=lambda each: each.merit)
                    return which, *_matched(_with_second_row(best, rows), rows)
                for names in (each.names for each in candidates if each.first == each.last and not loose):
                    nearest.append(
                        ((names.fit()[0], len(names.exact)), rows[number][0], names, rows[:number])
                    )
    _, place, names, above = max(nearest, key=lambda each: each[0])
    raise no_header(place, HeaderNames(names.cells, request, names.layout, loose=not only_plain), above)


def _candidates(rows: Sequence[Row], number: int, request: WantedTable, loose: bool) -> Iterator[_HeaderRows]:
    cells = rows[number][1]
    for layout in (None, *request.layouts):
        yield _HeaderRows(HeaderNames(cells, request, layout, loose), number, number)
        if number and any(cells) and any(above := rows[number - 1][1]):
            names = HeaderNames(_stacked(above, cells, request, layout), request, layout, loose)
            yield _HeaderRows(names, number - 1, number)


def _is_whole(names: HeaderNames) -> bool:
    if names.layout and names.layout.across:
        return names.loose and bool(spread_of(names))
    found, missing = names.fit()
    return bool(found and not missing) or (names.loose and bool(spread_of(names)))


def _stacked(
    upper: Sequence[str],
    lower: Sequence[str],
    request: WantedTable,
    layout: Layout | None,
    leads: bool = False,
) -> list[str]:
    """One name for each column. With `leads`, the upper row is a header by itself."""
    spelt = HeaderNames((), request, layout).spellings
    wanted = {folded(spelling) for field in request.table.fields for spelling in spelt(field)}
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    names, band = [], ""
    for (top, bottom), (next_top, next_bottom) in zip(pairs, [*pairs[1:], ("", "")], strict=True):
        band, bottom = top.strip() or band, "" if isinstance(bottom, Merged) else bottom.strip()
        # A name over several columns is no one column's.
        is_band = isinstance(top, Merged) or (
            next_bottom.strip() and (isinstance(next_top, Merged) or not next_top)
        )
        is_own = top.strip() and not is_band
        if not bottom:
            names.append(top)
        elif bottom.lower() == "date" and _name_in(band) in (FROM, UNTIL):
            names.append(band)
        elif is_own and sum(cell.strip() == bottom for cell in lower) > 1 and _says(bottom, request):
            # One unit under several names, though a column of ours may be called after it.
            names.append(top)
        elif known := [name for name in (f"{band} {bottom}", bottom) if _name_in(name) in wanted]:
            names.append(known[0].strip())
        else:
            names.append(top if is_own and (leads or _says(bottom, request)) else bottom)
    return names


def _name_in(cell: str) -> str:
    return folded(match["name"] if (match := REMARKED.fullmatch(cell[:200])) else cell)


def _says(cell: str, request: WantedTable) -> bool:
    """Whether it states a unit or the like, and is no figure."""
    if not re.search(r"[^\d\s.,:/()+-]", cell) or re.match(r"\s*[-+(]?[1-9]", cell):
        return False
    return bool(said := stated(cell, request.units)) and not said.rest


def _with_second_row(header: _HeaderRows, rows: Sequence[Row]) -> _HeaderRows:
    """The row under a whole header is part of it, if it has more names and no key or figure."""
    names, request = header.names, header.names.request
    below = _cells_at(rows, header.last + 1)
    if header.first < header.last or not _could_be_header(names, below) or _numbers_columns(names, below):
        return header
    cells = _stacked(rows[header.last][1], below, request, names.layout, leads=True)
    both = HeaderNames(cells, request, names.layout, names.loose)
    if both.fields == names.fields or (spread_of(names) and _has_units(names, below)):
        return header
    if not _is_whole(both):
        raise no_header(rows[header.last + 1][0], both)
    return _HeaderRows(both, header.first, header.last + 1)


def _cells_at(rows: Sequence[Row], number: int) -> list[str]:
    return [cell.strip() for cell in rows[number][1]] if number < len(rows) else []


def _could_be_header(names: HeaderNames, cells: Sequence[str]) -> bool:
    request = names.request
    under = {field: cells[at] for field, ((at, _), *_) in names.fields.items() if at < len(cells)}
    keys = [(field, cell) for field, cell in under.items() if field in request.table.keys]
    return (
        any(cells)
        and not (names.layout and names.layout.last_line and cells[0] == names.layout.last_line)
        and all(
            _HINT.fullmatch(cell) or folded(cell) == folded(key.header) or _says(cell, request)
            for key, cell in keys
        )
        and not any(re.search(r"\d", cell) and not _says(cell, request) for cell in under.values())
        and bool(keys or not any(cell and not _says(cell, request) for cell in under.values()))
    )


def _has_units(names: HeaderNames, cells: Sequence[str]) -> bool:
    measured = [at for field, ((at, _), *_) in names.fields.items() if field.kind in (*NUMERIC, *MOMENTS)]
    measured += spread.members if (spread := spread_of(names)) else ()
    under = [cells[at] for at in measured if at < len(cells)]
    return (
        _could_be_header(names, cells)
        and not _numbers_columns(names, cells)
        and any(_says(cell, names.request) for cell in under)
        and not any(re.search(r"\d", cell) and not _says(cell, names.request) for cell in under)
    )


def _has_hints(names: HeaderNames, cells: Sequence[str]) -> bool:
    """Whether the row only says how dates and times are written."""
    said = [cell for cell in cells if cell]
    is_of_time = any(re.fullmatch(r"(?i)\W*(?:date|[dmyh]{2,4}[-/: ][dmyhs/: -]+)\W*", cell) for cell in said)
    return is_of_time and _could_be_header(names, cells) and all(map(_HINT.fullmatch, said))


def _numbers_columns(names: HeaderNames, cells: Sequence[str]) -> bool:
    """As in `(1) (2) (3)=(1)x(2)`. Bare numbers could be data, unless one stands for a date."""
    marks = [re.match(r"[(\[]?-?(\w\d?)(?:[)\]]|$| ?=)", cell) for cell in cells if cell]
    found = [mark[1].lower() if mark else "" for mark in marks]
    is_counted = found in ([str(at + 1) for at in range(len(found))], list(ascii_lowercase[: len(found)]))
    dated = [at for field, ((at, _), *_) in names.fields.items() if field.kind in (Kind.DATE, Kind.MONTH)]
    is_plain = any(cells[at : at + 1] != [""] for at in dated) or all(
        cell[0] in "([" for cell in cells if cell
    )
    return len(found) > 1 and is_counted and is_plain and not (len(found) == 2 and cells[0].isdigit())


def _matched(header: _HeaderRows, rows: Sequence[Row]) -> tuple[int, HeaderMatch]:
    names, last, place = header.names, header.last, rows[header.last][0]
    request, layout, table = names.request, names.layout, names.request.table
    # Beside the key of time, a column `from` is just another column.
    if table.stamp and table.stamp in names.fields:
        request = replace(request, table=replace(table, columns=table.columns[2:], spans=None))
    else:
        request = replace(request, table=table.as_spans)
    binding, remarks = _bound(names, request, place)
    if spread := spread_of(names):
        binding = widened(binding, spread, request, place)
    if header.first < last:
        binding = _noted(
            binding, reading_note("The header is read from two rows.", rows[header.first][0], place)
        )
    if _could_be_header(names, below := _cells_at(rows, last + 1)) and _has_units(names, below):
        last += 1
        for at, cell in enumerate(below if spread else ()):
            if cell and not "".join(names.cells[at : at + 1]):
                message = f"Column {at + 1} has `{cell}` under no name of its own, and is not read."
                binding = _noted(
                    binding, Diagnostic("unread-column", message, (rows[last][0],), severity="warning")
                )
    elif _has_hints(names, below):
        last += 1
    around = Surroundings(rows[: last + 1], header.first, header.last, remarks)
    binding = with_doubted_bands(obeyed(binding, around, request), around, request)
    if _numbers_columns(names, _cells_at(rows, last + 1)):
        last += 1
        binding = _noted(
            binding, reading_note("The row that numbers the columns is left out.", rows[last][0])
        )
    notes = [*unread_bounds(binding, request, place), *near_misses(binding, request)]
    notes += [mapped_note(request, field.header) for field in names.fields if names.is_mapped(field)]
    if layout and layout.warning:
        notes.append(Diagnostic("layout", layout.warning, severity="warning"))
    return last, _noted(binding, *notes)


def _noted(binding: HeaderMatch, *notes: Diagnostic) -> HeaderMatch:
    return replace(binding, notes=(*binding.notes, *notes))


def _bound(names: HeaderNames, request: WantedTable, place: Place) -> tuple[HeaderMatch, dict[int, str]]:
    """And what each column's header says after the name by which it was found."""
    layout, remarks = names.layout, {}

    def column(field: Field, found: Found) -> BoundColumn:
        position, remarks[position] = (only := _only(found, names, place))[0], only[1]
        return BoundColumn(field, position, names.cells[position], field.unit)

    columns = [column(field, found) for field, found in names.fields.items() if field in request.table.fields]
    filters = [
        RowFilter(_only(names.find([header]), names, place)[0], header, tuple(values), keeps)
        for keeps, declared in ([(True, layout.keep), (False, layout.skip)] if layout else [])
        for header, values in declared.items()
    ]
    day = column(request.interval, [(names.day, "")]) if request.interval and names.day is not None else None
    binding = HeaderMatch(
        names.cells, tuple(columns), tuple(filters), layout, (), day, None, unit_columns_in(names)
    )
    return binding, remarks


def _only(found: Found, names: HeaderNames, place: Place) -> tuple[int, str]:
    # Beside `weight`, `weight (old)` is just another column, but `weight (kg)` is a rival.
    rivals = [
        (at, remark) for at, remark in found if not remark or stated(remark, names.request.units).is_bare
    ] or found
    if (
        len(
            edges := {
                stated(remark, names.request.units).stamps: (at, remark) for at, remark in rivals if remark
            }
        )
        == 2
    ):
        rivals = [edges["end"]] if edges.keys() == {"start", "end"} and len(rivals) == 2 else rivals
    if len(rivals) > 1:
        which = " and ".join(f"{position + 1} (`{names.cells[position]}`)" for position, _ in sorted(rivals))
        message = f"Columns {which} have the same name."
        remedy = "Rename all but one. If the list goes on in a second block, move its rows below the first."
        raise DataError.of("repeated-column", message, place, remedy=remedy)
    return rivals[0]
