"""What to say of a header that lacks a column, or has one that is nearly wanted."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from batas.diagnostics import DataError, Diagnostic, Place, listed, suggest
from batas.language.types import TEMPORAL, Kind
from batas.rulebook.shapes import FROM, UNTIL, Field
from batas.tables.reading.header.header_names import HeaderNames
from batas.tables.reading.header.headers import (
    NUMERIC,
    HeaderMatch,
    Row,
    UnreadHeaders,
    WantedTable,
    folded,
    is_required,
)
from batas.tables.reading.header.statements import stated
from batas.tables.reading.shape.wide_sheets import wide_advice

# What people write for the ends of a span.
_LIKE_BOUNDS = {
    FROM: re.compile(r"from|start|begin|since|effectiv|^first(?:da(?:y|te))?$"),
    UNTIL: re.compile(
        r"until|till|^end|end(?:s|ed|date|time)?$|thr(?:u|ough)$|expir|restor|^last(?:da(?:y|te))?$|^(?:valid|date|time|effective)?to(?:date|time)?$"
    ),
}
_DATED = re.compile(
    r"(?i)\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W+\d\d|\b\d{4}-\d\d\b|\d/\d{4}\b"
)


def unread_bounds(binding: HeaderMatch, request: WantedTable, place: Place) -> Iterator[Diagnostic]:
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


def near_misses(binding: HeaderMatch, request: WantedTable) -> list[Diagnostic]:
    """A misspelt header of a column that may be absent would otherwise pass unseen."""
    taken = binding.used
    spare = {
        folded(re.split(r"[(\[]", header)[0]): header
        for position, header in enumerate(binding.headers)
        if header and position not in taken and not binding.layout
    }
    present = {column.field.name for column in binding.columns}
    present.update([binding.across.field.name] if binding.across else ())
    present.update(_LIKE_BOUNDS if request.table.spans else ())
    notes, defaulted = list[Diagnostic](), []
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
            remedy = f"If they are the same, head the column `{field.header}`{_in_unit(field)}"
            remedy += f", or add {request.map_option(field.header, spare[near[0]])}."
            notes.append(
                UnreadHeaders(
                    "unread-column", message, (), remedy, severity="warning", headers=(spare[near[0]],)
                )
            )
        elif field.default:
            defaulted.append(f"`{field.header}` as {field.default}")
    stamp = next(
        (each for each in binding.columns if each.field == request.interval and not each.stamps), None
    )
    for header in (header for header in spare.values() if stamp and re.search("(?i)end", header)):
        if (said := stated(header, request.units)).stamps == "end" and said.is_bare and stamp:
            message = f"`{request.name}` takes `{stamp.header}` as the end, and does not read `{header}`."
            remedy = f"If that is the end, add {request.map_option(stamp.field.header, header)}."
            notes.append(Diagnostic("unread-column", message, remedy=remedy, severity="warning"))
    if spare and defaulted and not notes:
        unread = listed(f"`{header}`" for header in spare.values())
        message = f"`{request.name}` does not read {unread}, and takes {listed(defaulted)}."
        remedy = "If one of those columns holds such a value, head it with that name, or use --map."
        notes.append(
            UnreadHeaders("unread-column", message, (), remedy, severity="note", headers=(*spare.values(),))
        )
    return notes


def _first_word(header: str) -> str:
    return folded(re.split(r"[\s_]", header)[0])


def _in_unit(field: Field) -> str:
    """Headers that nearly match often differ just in their unit."""
    return f" and give it in {field.unit}" if field.unit.name else ""


def no_header(place: Place, names: HeaderNames, above: Sequence[Row] = ()) -> DataError:
    request, layout, table = names.request, names.layout, names.request.table
    found, missing = names.fit()
    needed = [field.header for field in table.fields if is_required(field)] or [
        f.header for f in table.fields
    ]
    remedy = f"Table `{request.name}` has the columns {listed(needed, most=30)}."
    if not found:
        seen = listed((f"`{cell[:40]}`" for cell in names.cells if cell), most=8) or "nothing"
        message = f"No row names the columns of `{request.name}`. The likeliest header holds {seen}."
        cells = [cell for cell in names.cells if cell]
        guesses = {
            each.header: _likeliest(each.header, each, cells, 0)
            for each in table.fields
            if each.header in needed
        }
        options = (request.map_option(ours, theirs or "HEADER") for ours, theirs in guesses.items())
        remedy += f" To read your own headers, check and add: {' '.join(options)}."
        return DataError.of("missing-column", message, place, remedy=remedy + wide_advice(names))
    spare = [names.cells[position] for position in names.spare() if position != names.day]
    figures = [cell for cell in spare if re.fullmatch(r"[\d\W]+", cell)]
    if found == 1 and (len(missing) > 2 or (spare and figures == spare)):
        remedy += " If their names run down the side, turn the table with Paste Special, Transpose."
    spare = [cell for cell in spare if cell not in figures]
    whose = f"layout `{layout.name}`" if layout else f"`{request.name}`"
    faults = []
    for header in missing:
        field = next((field for field in table.fields if names.spellings(field)[0] == header), None)
        advice = remedy
        if near := _likeliest(header, field, spare, len(missing)):
            advice = f"If `{near}` is that column, head it `{header}`{_in_unit(field) if field else ''}"
            advice += f", or add {request.map_option(field.header, near)}." if field else "."
        elif field and spare:
            advice += (
                f" To read another header as this one, add {request.map_option(field.header, 'HEADER')}."
            )
        if field and field.kind is Kind.INTERVAL and not near and len(spare) > 1:
            advice += f" For a date and an hour apart, add {request.map_option(field.header, 'DATE + HOUR')}."
        if field and field.kind is Kind.TIME and not near and len(spare) > 1:
            advice += " If its date and its time are in two columns, join them in one."
        if table.stamp and header == table.stamp.header:
            advice += f" Give either `{header}`, or `{FROM}` and `{UNTIL}`."
        asker = "--map names" if header in request.mapped.values() else f"{whose} needs"
        message = f"The header has no column `{header}`, which {asker}."
        advice += wide_advice(names) if header == missing[-1] else ""
        places = [place]
        if field and (title := _stated_above(field, above)):
            message += f" Line {title[0].line} says `{title[1][:100]}`, but no value is taken from there."
            advice = f"Add a column `{header}`, and write the value in every row. {advice}"
            places.append(title[0])
        faults.append(Diagnostic("missing-column", message, tuple(places), advice))
    return DataError(*faults)


def _stated_above(field: Field, above: Sequence[Row]) -> tuple[Place, str] | None:
    """The line that seems to give the column's one value for the whole table."""
    lines = [(place, " ".join(" ".join(cells).split()).removesuffix(" 00:00:00")) for place, cells in above]
    name = "[ _]".join(map(re.escape, re.split("[ _]", field.header)))
    found = [line for line in lines if re.search(rf"(?i)^{name}\W+\w|\b{name}: *\w", line[1])]
    found += [line for line in lines if field.kind in TEMPORAL and _DATED.search(line[1])]
    return next(iter(found), None)


def _likeliest(header: str, field: Field | None, spare: list[str], missing: int) -> str | None:
    near: list[str] = re.findall(r"^Did you mean `(.*)`\?", suggest(header, spare))
    near += [cell for cell in spare if folded(header) in folded(cell)]
    if field and field.kind is Kind.INTERVAL:
        near += [cell for cell in spare if re.search("(?i)time|stamp", cell)]
    if field and field.kind in NUMERIC and field.unit.name:
        near += [cell for cell in spare if folded(field.unit.name) in folded(cell)]
    return next(iter(near + spare * (len(spare) == missing == 1)), None)
