"""Lines of words among a table's rows: how they are known, and whether what they state is so."""

import re
from collections.abc import Sequence

import polars as pl

from batas.diagnostics import DataError, Place
from batas.language.types import MOMENTS, Kind
from batas.tables.reading.header.headers import NUMERIC, BoundColumn, HeaderMatch, WantedTable
from batas.tables.reading.header.statements import Statement, stated, with_numerator
from batas.tables.reading.values.time_spellings import offset_minutes

# These two are written so that both Python and Polars can read them.
SIGNATURE = (
    r"(?i)^(?:(?:[a-z]+ (?:and|&) )?(?:prepared|checked|reviewed|approved|noted|verified|certified"
    r"|submitted|received|signed|attested|validated|encoded|audited)(?: correct)?(?: by\b|\s*:)"
    r"|certified (?:true|correct)|recommending approval|conforme\s*(?::|$)|\(?sgd[.)]|_{3,}"
    r"|(?:inihanda|sinuri|inaprubahan|pinagtibay|binigyang-pansin) ni(?:na)?\b)"
)
FOOTNOTE = (
    r"(?i)^(?:[(\[]?(?:(?:data |foot)?(?:sources?|notes?)|n\.?b\.?|remarks?|legend|references?|disclaimer"
    r"|date(?: [a-z]+ed)?|units?|tala|paalala|pinagkunan|sanggunian)(?: ?[0-9]+| ?\(s\))?\s*:"
    r"|(?:notes|sources)$"
    r"|(?:\*+|[\u2020\u2021\u00b9\u00b2\u00b3]|[0-9a-z]/ |\([0-9a-z]\) )\s*\S+ \S+ \S"
    r"|(?:[\u2020\u2021\u00b9\u00b2\u00b3]|[0-9a-z]/ )\s*[a-z]{3}"
    r"|page [0-9]+(?: of [0-9]+)?$|(?:generated|printed|updated|extracted) (?:on|by|at)\b|as of "
    r"|[^a-wyz]*(?:nothing follows|end of (?:report|file|list|table|data))[^a-wyz]*$)"
)

_SENTENCE = re.compile(
    r"(?i)\w (?:are|is|were|was|been|(?:in|ex)clud(?:es?|ing)|subject to|based on|as of|ay) \w"
)
_SAYS_HOW = re.compile(
    r"(?i)\b(?:amount|figure|value|price|rate|time|number)s?( are)?( \w+ed)? in\b|\bnasa\b"
)


def first_cell(cells: Sequence[str | None], positions: Sequence[int]) -> str | None:
    """If the row is only a note, its first cell takes in the words under headers that are not read."""
    first = cells[0] if cells else None
    if any(cells[at] for at in positions[1:] if at < len(cells)) or (first and not re.match(FOOTNOTE, first)):
        return first
    words = [cell for cell in cells[1:] if cell and re.search(r"[^\W\d]{2}|000", cell)]
    return " ".join([first or "Note:", *words]) if words else first


def with_notes_in_first(
    cells: pl.DataFrame, positions: Sequence[int], numerals: pl.DataFrame | None = None
) -> pl.DataFrame:
    """`first_cell` for text that has every column, named by position. A sheet has `numerals` too."""
    read, spare = [str(at) for at in positions[1:]], set(cells.columns) - set(map(str, positions))
    if not (read and spare and all(cells[name].has_nulls() for name in read)):
        return cells
    is_aside = pl.all_horizontal(pl.col(read).is_null()) & pl.any_horizontal(pl.col(spare).is_not_null())
    if numerals is not None:
        is_aside &= numerals.select(pl.all_horizontal(pl.col("0", *read).is_null())).to_series()
    rows = cells.select(is_aside).to_series().arg_true()
    firsts = pl.Series([first_cell(row, positions) for row in cells[rows].iter_rows()], dtype=pl.String)
    return cells.with_columns(cells["0"].clone().scatter(rows, firsts))


def is_sentence(text: str, request: WantedTable) -> bool:
    """Whether it could not be a party's name."""
    is_stated = not text[0].isdigit() and stated(text, request.units).is_bare
    return bool(is_stated or _SENTENCE.search(text) or _SAYS_HOW.search(text))


def is_heeded(text: str, binding: HeaderMatch, request: WantedTable, place: Place) -> bool:
    """Raises if the table is read otherwise than the text states. False if that cannot be told.

    A note may be far from the rows that it speaks of, and in another part, so it never changes their reading.
    """
    numeric = [column for column in binding.columns if column.field.kind in NUMERIC]
    statement = stated(with_numerator(text, (column.field.unit for column in numeric)), request.units)
    if found := _against_figures(statement, numeric, request) or _against_times(statement, binding, request):
        message = f"A note among the rows says `{text[:100]}`, but {found[0]}."
        remedy = f"{found[1]} If the note is about something else, remove it."
        raise DataError.of("unheeded-note", message, place, remedy=remedy)
    if not statement:
        return not _SAYS_HOW.search(text)
    read = {column.unit.dimension for column in numeric}
    return not statement.unknown and all(unit.dimension in read for unit in statement.units)


def _against_figures(
    statement: Statement, numeric: list[BoundColumn], request: WantedTable
) -> tuple[str, str] | None:
    """How the table is read, and the remedy."""
    if not numeric:
        return None
    if statement.unknown:
        return f"`{statement.unknown[0]}` is not understood", "Give each column's unit in its header."
    scales = [column.scale for column in numeric]
    if statement.scale != 1 and statement.scale not in scales:
        remedy = "Give the figures in full, or say the same in the header of each column that it is true of."
        return "the figures are read as they stand", remedy
    for unit in statement.units:
        alike = [column for column in numeric if column.unit.dimension == unit.dimension]
        factors = {each.factor * scale for each in statement.units for scale in (1, statement.scale)}
        others = [column for column in alike if column.unit.factor not in factors]
        # A column with its own unit is an exception to a note that is true of the others.
        for column in (each for each in others if not each.unit_in_header or others == alike):
            if unit.dimension or column.unit.name or len(numeric) == 1:
                read = f"in `{column.unit}`" if column.unit.name else "as a plain number"
                remedy = f"Give each column's unit in its header, as in `{column.field.header} ({unit})`."
                remedy += " If the rows differ in unit, give each its own in a column `unit`."
                return f"column `{column.header}` is read {read}", remedy
    return None


def _against_times(
    statement: Statement, binding: HeaderMatch, request: WantedTable
) -> tuple[str, str] | None:
    local = request.options.utc_offset_minutes
    for column in (column for column in binding.columns if column.field.kind in MOMENTS):
        zone = offset_minutes(column.zone) if column.zone else local
        if statement.zone and offset_minutes(statement.zone) != zone:
            remedy = f"Head the column `{column.field.header} ({statement.zone})`."
            return f"column `{column.header}` is read in {column.zone or 'local time'}", remedy
        if statement.unknown:
            return f"`{statement.unknown[0]}` is not understood", "Give the zone in the header, as `(UTC+8)`."
        end = request.options.stamps or "end"
        if column.field.kind is Kind.INTERVAL and statement.stamps not in (None, end):
            remedy = (
                f"Head the column `{column.field.header} ({statement.stamps})`, or give "
                f"`--stamps {statement.stamps}` if it is true of every table."
            )
            return f"each stamp is read as its interval's {end}", remedy
    return None
