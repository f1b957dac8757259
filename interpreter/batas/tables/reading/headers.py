"""Which row of a file is its header, and which column feeds which field."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache

from batas.diagnostics import DataError, Diagnostic, Place, listed, suggest
from batas.language.types import MOMENTS, Kind
from batas.language.units import Unit, Units
from batas.rulebook.shapes import FROM, UNTIL, Field, Layout, Table
from batas.tables.piece import ReadOptions

NUMERIC = (Kind.NUMBER, Kind.WHOLE)
# How far down a header may be, below titles and notes.
MOST_TITLE_ROWS = 50

_IGNORED_IN_NAMES = re.compile(r"[\s_\-.:*()\[\]'\"\u200b\ufeff]+")
_REMARKED = re.compile(r"(?P<name>.+?)(?:[(\[](?P<remark>.*)[)\]]|(?P<percent>%))[\s*:]*", re.DOTALL)
_ZONE = re.compile(r"\b(?:UTC|GMT)\b(?:\s*[+-]\d\d?(?::?\d\d)?)?", re.IGNORECASE)
_SCALE = re.compile(r"\b(?:thousand|[mb]illion)s?\b|['’]000\b|\b000'?s\b", re.IGNORECASE)
_START = re.compile(r"start|begin", re.IGNORECASE)
# What people write for the ends of a span.
_LIKE_BOUNDS = {
    FROM: re.compile(r"from|start|begin|since|effectiv|^first(?:da(?:y|te))?$"),
    UNTIL: re.compile(
        r"until|till|^end|end(?:s|ed|date|time)?$|thr(?:u|ough)$|expir|restor|^last(?:da(?:y|te))?$|^(?:valid|date|time|effective)?to(?:date|time)?$"
    ),
}


@dataclass(frozen=True)
class WantedTable:
    """The table that is wanted, and all that helps to read it."""

    name: str
    table: Table
    layouts: tuple[Layout, ...]
    units: Units
    options: ReadOptions


@dataclass(frozen=True)
class BoundColumn:
    field: Field
    position: int
    # As the file writes it.
    header: str
    # Of a bare number in this column.
    unit: Unit
    unit_in_header: bool = False
    # Such as `UTC`, where the header names one for its stamps.
    zone: str = ""


@dataclass(frozen=True)
class RowFilter:
    position: int
    header: str
    values: tuple[str, ...]
    keeps: bool


@dataclass(frozen=True)
class HeaderMatch:
    """A header row, matched to a table."""

    headers: tuple[str, ...]
    columns: tuple[BoundColumn, ...]
    filters: tuple[RowFilter, ...] = ()
    layout: Layout | None = None
    notes: tuple[Diagnostic, ...] = ()

    @property
    def positions(self) -> list[int]:
        """The columns to read. The first is among them because totals are labelled there."""
        return sorted(
            {0, *(used.position for used in self.columns), *(used.position for used in self.filters)}
        )


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """A name without what people vary in typing it: case, spacing and punctuation."""
    return _IGNORED_IN_NAMES.sub("", unicodedata.normalize("NFKC", text).casefold())


def is_required(field: Field) -> bool:
    return not field.optional and not field.default


def unit_spelt(text: str, units: Units) -> Unit | None:
    """The unit that a data file writes as `text`, in any case that leaves no doubt."""
    names = {**{name: name for name in units.named}, **units.spellings}
    text = re.sub(r"^in\s+", "", re.sub(r"\s+per\s+", "/", text.strip(), flags=re.IGNORECASE))
    terms = re.split(r"\s*([*/])\s*", text)
    for index, term in list(enumerate(terms))[::2]:
        alike = {name for spelling, name in names.items() if spelling.casefold() == term.casefold()}
        if term not in names and len(alike) != 1:
            return None
        terms[index] = names[term] if term in names else alike.pop()
    return units.parse("".join(terms))


def find_header(rows: Iterable[tuple[Place, Sequence[str]]], request: WantedTable) -> tuple[int, HeaderMatch]:
    """The first of the rows that names every column needed. There must be at least one row."""
    nearest: tuple[tuple[int, int], Place, _Names, Layout | None] | None = None
    warnings: list[Diagnostic] = []
    for number, (place, cells) in enumerate(rows):
        names = _Names(cells)
        fits = [(layout, *names.fit(request.table, layout)) for layout in (None, *request.layouts)]
        if whole := [(found, layout) for layout, found, missing in fits if found and not missing]:
            binding = _bound(names, max(whole, key=lambda fit: fit[0])[1], request, place)
            return number, replace(binding, notes=(*binding.notes, *warnings[:1]))
        if scale := _SCALE.search(" ".join(cells)):
            message = f"The title says `{scale[0]}`, but numbers are read as they stand."
            remedy = "Check that the cells hold whole amounts."
            warnings.append(Diagnostic("scaled-title", message, (place,), remedy, severity="warning"))
        for layout, found, _ in fits:
            score = (found, len(names.exact))
            if nearest is None or score > nearest[0]:
                nearest = (score, place, names, layout)
    assert nearest is not None
    raise _no_header(*nearest[1:], request)


class _Names:
    """The cells of one row, looked up as headers."""

    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = tuple(cell.strip() for cell in cells)
        self.exact: dict[str, list[int]] = {}
        self.remarked: dict[str, list[tuple[int, str]]] = {}
        for position, cell in enumerate(self.cells):
            if cell and len(cell) < 200:
                self.exact.setdefault(folded(cell), []).append(position)
                if match := _REMARKED.fullmatch(cell):
                    remark = match["percent"] or match["remark"].strip()
                    self.remarked.setdefault(folded(match["name"]), []).append((position, remark))

    def find(self, spellings: Iterable[str]) -> list[tuple[int, str]]:
        """Each position that has the first of the spellings present, with the remark in its brackets."""
        for name in map(folded, spellings):
            if name in self.exact or name in self.remarked:
                return [(position, "") for position in self.exact.get(name, [])] + self.remarked.get(name, [])
        return []

    def fit(self, table: Table, layout: Layout | None) -> tuple[int, list[str]]:
        """How many of the wanted headers are here, and the needed ones that are not."""
        wanted = [
            (_spellings(field, layout), is_required(field) or bool(layout and field.header in layout.columns))
            for field in table.fields
        ]
        wanted += [((header,), True) for header in ([*layout.keep, *layout.skip] if layout else [])]
        if table.stamp and not any(self.find(_spellings(field, layout)) for field in table.columns[:2]):
            # With neither shape's columns, every row would hold for ever.
            wanted[table.keys.index(table.stamp)] = (_spellings(table.stamp, layout), True)
        absent = [(spellings, needed) for spellings, needed in wanted if not self.find(spellings)]
        return len(wanted) - len(absent), list(dict.fromkeys(names[0] for names, needed in absent if needed))


def _spellings(field: Field, layout: Layout | None) -> tuple[str, ...]:
    return tuple(layout.columns.get(field.header, (field.header,))) if layout else (field.header,)


def _bound(names: _Names, layout: Layout | None, request: WantedTable, place: Place) -> HeaderMatch:
    columns, request = [], replace(request, table=_in_its_shape(request.table, names, layout))
    for field in request.table.fields:
        if found := names.find(_spellings(field, layout)):
            position, remark = _only(found, names, request, place)
            column = BoundColumn(field, position, names.cells[position], field.unit)
            columns.append(_with_remark(column, remark, request.units, place) if remark else column)
    filters = [
        RowFilter(_only(names.find([header]), names, request, place)[0], header, tuple(values), keeps)
        for keeps, declared in ([(True, layout.keep), (False, layout.skip)] if layout else [])
        for header, values in declared.items()
    ]
    binding = HeaderMatch(names.cells, tuple(columns), tuple(filters), layout)
    notes = [*_unread_bounds(binding, request, place), *_near_misses(binding, request)]
    if layout and layout.warning:
        notes.append(Diagnostic("layout", layout.warning, severity="warning"))
    return replace(binding, notes=tuple(notes))


def _in_its_shape(table: Table, names: _Names, layout: Layout | None) -> Table:
    """Beside the key of time, a column `from` is just another column."""
    if table.stamp and names.find(_spellings(table.stamp, layout)):
        return replace(table, columns=table.columns[2:], spans=None)
    return table.as_spans


def _unread_bounds(binding: HeaderMatch, request: WantedTable, place: Place) -> Iterator[Diagnostic]:
    """An end of a span under another name would leave the span open."""
    read = {column.position: column.field.name for column in binding.columns}
    absent = [name for name in _LIKE_BOUNDS if name not in read.values() and request.table.spans]
    spare = [header for at, header in enumerate(binding.headers) if header and at not in read]
    for name in absent if not binding.layout else ():
        alike = (
            header
            for header in spare
            if _LIKE_BOUNDS[name].search(word := folded(re.split(r"[(\[]", header)[0]))
            or get_close_matches(name, [word], cutoff=0.75)
        )
        header = next(alike, None)
        if not (shown := [header] if header else spare * (len(absent) == 1)):
            continue
        unread = listed(f"`{each}`" for each in shown)
        message = (
            f"`{request.name}` has no `{name}`, so its spans are open at that end. It does not read {unread}."
        )
        remedy = f"Head the column that gives that end `{name}`. If there is none, add an empty `{name}`."
        # A file with neither end may be from before the table had spans.
        if header and len(absent) == 1:
            raise DataError.of("missing-column", message, place, remedy=remedy)
        yield Diagnostic("unread-column", message, (place,), remedy, severity="warning")


def _only(found: list[tuple[int, str]], names: _Names, request: WantedTable, place: Place) -> tuple[int, str]:
    # Beside `weight`, `weight (old)` is just another column, but `weight (kg)` is a rival.
    rivals = [
        (at, remark) for at, remark in found if not remark or unit_spelt(remark, request.units)
    ] or found
    if len(rivals) > 1:
        which = " and ".join(f"{position + 1} (`{names.cells[position]}`)" for position, _ in sorted(rivals))
        message = f"Columns {which} have the same name."
        raise DataError.of("repeated-column", message, place, remedy="Remove or rename all but one.")
    return rivals[0]


def _with_remark(column: BoundColumn, remark: str, units: Units, place: Place) -> BoundColumn:
    field = column.field
    if field.kind is Kind.INTERVAL and _START.search(remark):
        message = f"Column `{column.header}` stamps intervals by their start."
        raise DataError.of("bad-header", message, place, remedy="Stamp each interval with its end.")
    if field.kind in MOMENTS and (zone := _ZONE.search(remark)):
        return replace(column, zone=zone[0])
    if field.kind not in NUMERIC:
        return column
    unit = unit_spelt(remark, units)
    if unit is None or unit.dimension != field.unit.dimension:
        wanted = f"`{field.unit}`" if field.unit.name else "a plain number"
        fault = f"which does not convert to {wanted}" if unit else "which is not a known unit"
        headed = f"{field.header} ({field.unit})" if field.unit.name else field.header
        remedy = f"Give the values as {wanted}, and head the column `{headed}`."
        message = f"Column `{column.header}` is in `{remark}`, {fault}."
        raise DataError.of("wrong-unit", message, place, remedy=remedy)
    return replace(column, unit=unit, unit_in_header=True)


def _near_misses(binding: HeaderMatch, request: WantedTable) -> list[Diagnostic]:
    """A misspelt header of a column that may be absent would otherwise pass unseen."""
    taken = {column.position for column in binding.columns}
    spare = {
        folded(re.split(r"[(\[]", header)[0]): header
        for position, header in enumerate(binding.headers)
        if position not in taken and not binding.layout
    }
    present = {column.field.name for column in binding.columns}
    present.update(_LIKE_BOUNDS if request.table.spans else ())
    notes, defaulted = [], []
    for field in (field for field in request.table.fields if field.name not in present):
        name = folded(field.header)
        extended = [
            other
            for other, header in spare.items()
            if _first_word(header) == name
            or (name.startswith(other) and other.startswith(_first_word(field.header)))
        ]
        if near := get_close_matches(name, spare, n=1, cutoff=0.8) or extended:
            message = f"Column `{spare[near[0]]}` is not read, and `{request.name}` has no `{field.header}`."
            remedy = f"If they are the same, head the column `{field.header}`{_in_unit(field)}."
            notes.append(Diagnostic("unread-column", message, remedy=remedy, severity="warning"))
        elif field.default:
            defaulted.append(f"`{field.header}` as {field.default}")
    if spare and defaulted and not notes:
        unread = listed(f"`{header}`" for header in spare.values())
        message = f"`{request.name}` does not read {unread}, and takes {listed(defaulted)}."
        remedy = "If one of those columns holds such a value, head it with that name."
        notes.append(Diagnostic("unread-column", message, remedy=remedy, severity="note"))
    return notes


def _first_word(header: str) -> str:
    return folded(re.split(r"[\s_]", header)[0])


def _in_unit(field: Field) -> str:
    """Headers that nearly match often differ just in their unit."""
    return f" and give it in {field.unit}" if field.unit.name else ""


def _no_header(place: Place, names: _Names, layout: Layout | None, request: WantedTable) -> DataError:
    table = request.table
    found, missing = names.fit(table, layout)
    needed = [field.header for field in table.fields if is_required(field)] or [
        f.header for f in table.fields
    ]
    remedy = f"Table `{request.name}` has the columns {listed(needed, most=30)}."
    if not found:
        seen = listed((f"`{cell[:40]}`" for cell in names.cells if cell), most=8) or "nothing"
        message = f"No row names the columns of `{request.name}`. The likeliest header holds {seen}."
        return DataError.of("missing-column", message, place, remedy=remedy)
    ours = {folded(spelling) for field in table.fields for spelling in _spellings(field, layout)}
    spare = [cell for cell in names.cells if cell and folded(cell) not in ours]
    whose = f"layout `{layout.name}`" if layout else f"`{request.name}`"
    faults = []
    for header in missing:
        near = re.findall(r"^Did you mean (.*)\?", suggest(header, spare, remedy))
        unit = "".join(_in_unit(field) for field in table.fields if field.header == header)
        advice = f"If {near[0]} is that column, head it `{header}`{unit}." if near else remedy
        if table.stamp and header == table.stamp.header:
            advice += f" Give either `{header}`, or `{FROM}` and `{UNTIL}`."
        message = f"The header has no column `{header}`, which {whose} needs."
        faults.append(Diagnostic("missing-column", message, (place,), advice))
    return DataError(*faults)
