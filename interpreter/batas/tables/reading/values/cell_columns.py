"""One column of cells, read as its field declares."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial, reduce
from math import ceil, floor
from operator import or_

import polars as pl

from batas.columns.integers import ends
from batas.diagnostics import suggest
from batas.isolation import decimal_context
from batas.language.types import MOMENTS, TEMPORAL, YEARS, Kind
from batas.tables.reading.header.headers import NUMERIC, BoundColumn, HeaderMatch, WantedTable, folded
from batas.tables.reading.rows.footnotes import FOOTNOTE, SIGNATURE
from batas.tables.reading.rows.total_labels import MAY_BE_LABEL
from batas.tables.reading.values.conventions import Conventions
from batas.tables.reading.values.distinct_cells import distinct_of
from batas.tables.reading.values.numbers import SPACES, Numbers, joined_numbers, read_numbers
from batas.tables.reading.values.refusals import (
    BLANK,
    DASHED,
    DITTO,
    DITTOED,
    NO_FIGURE,
    NOT_GIVEN,
    SPREADSHEET_ERROR,
    Refusal,
    spreadsheet_error,
)
from batas.tables.reading.values.time_ranges import ranges_among, read_range
from batas.tables.reading.values.time_spellings import TimeStyle, plain_times, read_time, remembered_times

_SCIENTIFIC = r"^[1-9](?:[.,][0-9]+)?[eE]\+[0-9]{2}$"
_SUSPECT = "|".join(f"(?:{each})" for each in (MAY_BE_LABEL, FOOTNOTE, SIGNATURE, NOT_GIVEN, DITTO))

_YES_AND_NO = {
    **dict.fromkeys(("true", "yes", "y", "t", "1", "1.0", "on"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0", "0.0", "off"), False),
}
_MOST_REASONS = 20
_MOST_REMEMBERED_TIMES = 250_000


@dataclass(frozen=True)
class ParsedCells:
    """What a column holds, and which of its rows are refused and why."""

    series: pl.Series
    scale: Fraction | None = None
    refused: Sequence[tuple[pl.Series, Refusal]] = ()
    # The rows whose text might be a total's label or a note, if any.
    suspect: pl.Series | None = None
    # The rows that have a dash or "n/a" for a blank, if any.
    dashes: pl.Series | None = None
    # In seconds, of the intervals that are written with both their ends.
    lengths: frozenset[int] = frozenset()

    @property
    def unfit(self) -> pl.Series:
        """The rows that are refused for more than a ditto mark."""
        flags = (which.fill_null(False) for which, refusal in self.refused if refusal.code != DITTOED.code)
        return reduce(or_, flags, pl.repeat(False, len(self.series), eager=True))


def trimmed(text: pl.Expr) -> pl.Expr:
    """Null if blank. `="007"` keeps a spreadsheet from dropping zeros, and `'=x` from seeing a formula."""
    text = text.cast(pl.String).str.strip_chars(SPACES).str.replace(r'^="(.*)"$', "${1}")
    text = text.str.replace(r"^'+([=+@-])", "${1}")
    return pl.when(text != "").then(text)


def read_column(
    cells: pl.Series,
    column: BoundColumn,
    binding: HeaderMatch,
    conventions: Conventions,
    request: WantedTable,
) -> ParsedCells:
    field = column.field
    renamed = binding.layout.values.get(field.header, {}) if binding.layout else {}
    if field.kind in NUMERIC:
        if renamed:
            cells = cells.to_frame("cell").select(trimmed(pl.col("cell")).replace(dict(renamed))).to_series()
        values = _within_bounds(read_numbers(cells, column, conventions, request.units), column)
        if values.refused:
            values = _with_marks(values, cells, column, request)
    else:
        distinct, spread = distinct_of(cells)
        texts = distinct.to_frame("cell").select(trimmed(pl.col("cell"))).to_series()
        if renamed:
            ours = {folded(theirs): our for theirs, our in renamed.items()}
            texts = pl.Series([text and ours.get(folded(text), text) for text in texts], dtype=pl.String)
        read = _read_distinct(texts, column, binding, conventions, request)
        if read.refused or read.suspect is not None:
            read = _with_marks(read, texts, column, request)
        refused = [(spread(which), refusal) for which, refusal in read.refused]
        suspect, dashes = (None if each is None else spread(each) for each in (read.suspect, read.dashes))
        values = ParsedCells(spread(read.series), None, refused, suspect, dashes, read.lengths)
    may_be_blank = field.optional and field not in request.table.keys
    if may_be_blank or not values.series.null_count():
        return values
    blank = cells.to_frame("cell").select(trimmed(pl.col("cell")).is_null()).to_series()
    blanks = [(which, why) for which, why in ((blank, BLANK), (values.dashes, DASHED)) if which is not None]
    return replace(values, refused=[*values.refused, *(each for each in blanks if each[0].any())])


def _with_marks(
    values: ParsedCells, cells: pl.Series, column: BoundColumn, request: WantedTable
) -> ParsedCells:
    """With dashes as blanks, and ditto marks refused as such."""
    text, field = trimmed(pl.col("cell")), column.field
    is_mark = ~text.is_in([*field.choices, *(request.options.kept if field.kind is Kind.TEXT else ())])
    dashes, dittos = cells.to_frame("cell").select(
        (text.str.contains(pattern) & is_mark).fill_null(False).alias(str(at))
        for at, pattern in enumerate((NOT_GIVEN if field.kind is Kind.TEXT else NO_FIGURE, DITTO))
    )
    if not (marked := dashes | dittos).any():
        return values
    refused = [*((which & ~marked, refusal) for which, refusal in values.refused), (dittos, DITTOED)]
    return replace(
        values,
        series=blanked(values.series, marked),
        refused=[(which, refusal) for which, refusal in refused if which.any()],
        dashes=dashes if dashes.any() else None,
    )


def blanked(series: pl.Series, which: pl.Series) -> pl.Series:
    return pl.select(pl.when(~which).then(series)).to_series()


def _read_distinct(
    texts: pl.Series,
    column: BoundColumn,
    binding: HeaderMatch,
    conventions: Conventions,
    request: WantedTable,
) -> ParsedCells:
    field = column.field
    if field.kind in (*TEMPORAL, *YEARS):
        bare_midnight = bool(binding.layout and binding.layout.bare_midnight)
        offset = request.options.utc_offset_minutes
        style = TimeStyle(field.kind, conventions.dates, bare_midnight, column.zone, offset)
        if (counts := plain_times(texts, style)) is not None:
            return ParsedCells(counts)
        known = remembered_times(style)
        read = partial(_remembered_time, style, known)
        if field.kind in MOMENTS and (ranges := ranges_among(texts)):
            return _with_ranges(texts, ranges, read, style, request)
        return _one_by_one(texts, read, pl.Int64())
    if field.kind is Kind.BOOLEAN:
        return _one_by_one(texts, _yes_or_no, pl.Boolean())
    if field.choices:
        by_folded = {folded(choice): choice for choice in field.choices}
        return _one_by_one(texts, partial(_choice, field.choices, by_folded), pl.Categorical())
    odd = texts.filter(texts.str.contains(f"{SPREADSHEET_ERROR}|{_SCIENTIFIC}|[^ -~]|{_SUSPECT}"))
    if odd.is_empty():
        return ParsedCells(texts.cast(pl.Categorical))
    errors = odd.filter(odd.str.contains(SPREADSHEET_ERROR))[:_MOST_REASONS]
    refused = [(texts == error, spreadsheet_error(error)) for error in errors]
    if odd.str.contains(_SCIENTIFIC).any():
        remedy = "Format the column as text, and enter the ids again."
        refusal = Refusal("mangled-id", "is an id that a spreadsheet has rounded", remedy)
        refused.append((texts.str.contains(_SCIENTIFIC), refusal))
    suspects = odd.filter(odd.str.contains(_SUSPECT))
    return ParsedCells(
        texts.str.normalize("NFC").str.replace_all("[\xa0\u2007\u202f]", " ").cast(pl.Categorical),
        None,
        refused,
        texts.is_in(suspects.implode()) if len(suspects) else None,
    )


def _with_ranges(
    texts: pl.Series,
    ranges: Mapping[str, re.Match[str]],
    read_other: Callable[[str], int],
    style: TimeStyle,
    request: WantedTable,
) -> ParsedCells:
    lengths = set()

    def read(text: str) -> int:
        if text not in ranges:
            return read_other(text)
        if style.kind is not Kind.INTERVAL:
            remedy = "Give one time. For an offset from UTC, write it like 03:15:00-05:00."
            raise Refusal("bad-time", "is a range, but a single time is needed", remedy)
        start, end = read_range(ranges[text], style)
        lengths.add(end - start)
        return start if request.options.stamps == "start" else end

    return replace(_one_by_one(texts, read, pl.Int64()), lengths=frozenset(lengths))


def _one_by_one(texts: pl.Series, read: Callable[[str], object], dtype: pl.DataType) -> ParsedCells:
    results: list[object] = []
    refusals: dict[tuple[object, ...], tuple[list[str], Refusal]] = {}
    for text in texts.to_list():
        try:
            results.append(None if text is None else read(text))
        except Refusal as refusal:
            results.append(None)
            named = spreadsheet_error(text) if re.match(SPREADSHEET_ERROR, text) else refusal
            # Past a handful of reasons only the first is kept, to bound the work on a wrong column.
            key = named.args if named.args in refusals or len(refusals) < _MOST_REASONS else (named.code,)
            refusals.setdefault(key, ([], named))[0].append(text)
    refused = [(texts.is_in(which), refusal) for which, refusal in refusals.values()]
    return ParsedCells(pl.Series(results, dtype=dtype), None, refused)


def _remembered_time(style: TimeStyle, known: dict[str, int], text: str) -> int:
    if (count := known.get(text)) is None:
        count = read_time(text, style)
        if len(known) < _MOST_REMEMBERED_TIMES:
            known[text] = count
    return count


def _yes_or_no(text: str) -> bool:
    if text.lower() not in _YES_AND_NO:
        raise Refusal("bad-yes-no", "is neither yes nor no", "Write yes, no, true or false.")
    return _YES_AND_NO[text.lower()]


def _choice(choices: tuple[str, ...], by_folded: dict[str, str], text: str) -> str:
    if text in choices:
        return text
    # Folding drops signs and points, which may be all that tells two values apart.
    if folded(text) in by_folded and len(by_folded) == len(choices) and re.search(r"[^\W\d]", text):
        return by_folded[folded(text)]
    raise Refusal("unknown-choice", "is not one of its choices", suggest(text, choices))


def _within_bounds(numbers: Numbers, column: BoundColumn) -> ParsedCells:
    field = column.field
    integers, scale, refused = numbers.integers, numbers.scale, list(numbers.refused)

    def refuse(which: pl.Series, code: str, reason: str) -> None:
        if which.any():
            is_share = field.maximum == 1 and not column.unit.name and field.percent_places is None
            remedy = (
                "If it is a percentage, write it with `%`." if is_share else "Check the value and its unit."
            )
            refused.append((which, Refusal(code, reason, remedy)))

    if integers.null_count() < len(integers) and (field.minimum is not None or field.maximum is not None):
        least, most = ends(integers)
        if field.minimum is not None and least * scale < field.minimum:
            edge = pl.Series([min(ceil(field.minimum / scale) - 1, most)], dtype=integers.dtype)
            refuse(
                integers <= edge, "out-of-range", f"is below the minimum of {_shown(field.minimum, column)}"
            )
        if field.maximum is not None and most * scale > field.maximum:
            edge = pl.Series([max(floor(field.maximum / scale) + 1, least)], dtype=integers.dtype)
            refuse(
                integers >= edge, "out-of-range", f"is above the maximum of {_shown(field.maximum, column)}"
            )
    if field.kind is Kind.WHOLE:
        if scale != field.unit.factor:
            one = Numbers(pl.Series([1]), field.unit.factor)
            both = joined_numbers([one, Numbers(integers, scale)], column.header).integers
            step, integers = both[:1], both[1:]
            in_unit = f" of `{field.unit}`" if field.unit.name else ""
            refuse(integers % step != 0, "not-whole", f"is not a whole number{in_unit}")
            wholes = integers // step
            integers = wholes.cast(pl.Int64, strict=False)
            refuse(
                integers.is_null() & wholes.is_not_null(),
                "out-of-range",
                "is past the limit of 2^63 for a whole number",
            )
        scale = field.unit.factor
    return ParsedCells(integers, scale, refused)


def _shown(bound: Fraction, column: BoundColumn) -> str:
    value = bound / column.field.unit.factor
    decimal = decimal_context().divide(value.numerator, value.denominator)
    return f"{f'{decimal:f}' if decimal == value else value} {column.field.unit}".strip()
