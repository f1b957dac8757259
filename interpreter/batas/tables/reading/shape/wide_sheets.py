"""A sheet with a column for each member of a key, such as each meter, month or hour."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import accumulate

import polars as pl

from batas.diagnostics import DataError, Diagnostic, Place, listed
from batas.language.types import TEMPORAL, YEARS, Kind
from batas.rulebook.shapes import Field
from batas.tables.piece import LINE
from batas.tables.reading.header.header_names import REMARKED, HeaderNames
from batas.tables.reading.header.headers import (
    NUMERIC,
    BoundColumn,
    HeaderMatch,
    WantedTable,
    folded,
    is_required,
    reading_note,
)
from batas.tables.reading.header.statements import stated
from batas.tables.reading.rows.data_rows import Cells, Locate
from batas.tables.reading.shape.split_stamps import is_hour
from batas.tables.reading.shape.unit_columns import unit_columns_in
from batas.tables.reading.values.cell_columns import trimmed
from batas.tables.reading.values.conventions import Conventions
from batas.tables.reading.values.refusals import Refusal
from batas.tables.reading.values.time_spellings import TimeStyle, read_time

# The `LINE` of one cell has its top bit set. The next four say how many of the rest are its column's.
_IS_CELL, _CELL_BITS = 1 << 31, 27
MOST_WIDE_CELLS = 1 << _CELL_BITS
# The position of the column that a figure came from.
SOURCE = "#source"

_OF_ALL = r"(?:(?:grand|sub|overall)[ -]?)?(?:totals?|sum|average|avg|mean|min(?:imum)?|max(?:imum)?|ytd)"
# As for rows, a label and nothing more: a firm's name may begin with "Total".
_SUMMARY = re.compile(rf"(?i)(?:{_OF_ALL}|all)\.?(?:\s*[:(=].*|\s(?:for|of|all)\b.*)?|.*[\s_]{_OF_ALL}:?")
_ASIDE = re.compile(
    r"remarks?|notes?|comments?|status|#|no|sn|row|item|(?:week)?day|date|year|month|%?share%?|%"
)
_LIKE_A_FIELD = re.compile(
    r"(?i)(?:^|[\s_])(?:id|no\.?|number|name|code|value|amount|reading|quantity|usage|price)$"
)
_NO_FIGURE = r"(?i)^(?:[-\u2013\u2014]+|n/?a)$"
_MONTH_ALONE = re.compile(r"(?i)(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?")
# So many different sums are no accident.
_SUMS_BEYOND_DOUBT = 3
_ROWS_SUMMED = 200


@dataclass(frozen=True)
class WideHeader:
    key: Field
    # What the cells hold.
    measure: Field
    # By position.
    members: Mapping[int, str]
    # The headers that are neither read nor members.
    others: Sequence[str]


def spread_of(names: HeaderNames) -> WideHeader | None:
    """If the header lacks one key and one column of figures, and plainly has that key's members instead."""
    if not names.loose or not (absent := _absent(names)):
        return None
    key, measure = absent
    layout, request = names.layout, names.request
    is_declared = bool(layout and layout.across)
    ignored = {at for at, _ in (*names.find_each(layout.ignore if layout else ()), *unit_columns_in(names))}
    spare = [at for at in names.spare() if at != names.day and at not in ignored]
    named = _members_in({at: names.cells[at] for at in spare}, request)
    members = {at: name for at, name in named.items() if _is_member(name, key, names)}
    others = [names.cells[at] for at in spare if at not in members]
    spread = WideHeader(key, measure, members, others)
    return spread if members and (is_declared or _is_plain(spread, names)) else None


def _is_plain(spread: WideHeader, names: HeaderNames) -> bool:
    """`Meter No.` and `Energy` are not two meters, but a long table under other names."""
    members, ours = spread.members.values(), {spread.key.header, spread.measure.header}
    is_dated = spread.key.kind in (Kind.MONTH, Kind.DATE) and all(map(_is_no_member, spread.others))
    if len(members) < 2 - is_dated or not (names.fields or names.day is not None):
        return False
    if spread.key.choices or spread.key.kind is not Kind.TEXT:
        return True
    # A header that nearly fits a layout is that publisher's, with a column missing.
    published = (each.columns.get(header, ()) for each in names.request.layouts for header in ours)
    return not (
        any(map(names.find, published))
        or any(not name or _LIKE_A_FIELD.search(name) or _is_all_words(name, ours) for name in members)
        or (len(members) == 2 and not all(re.search(r"\d|\s\w$", name) for name in members))
    )


def _is_all_words(name: str, ours: set[str]) -> bool:
    """`Meter serial` names a column, and `Meter 1` or `Meter A` a member."""
    words = re.split(r"[\s_]+", name.lower())
    return bool(ours.intersection(words)) and all(word.isalpha() and len(word) > 1 for word in words)


def _absent(names: HeaderNames) -> tuple[Field, Field] | None:
    table, layout = names.request.table, names.layout
    absent = [field for field in table.fields if field not in names.fields]
    keys = [field for field in absent if field in table.keys]
    figures = [field for field in table.columns if field.kind in NUMERIC]
    measures = [field for field in figures if field in absent and is_required(field)]
    if not any(map(is_required, figures)):
        measures = [field for field in figures[:1] if field in absent]
    if (interval := names.request.interval) and not keys and names.day is None:
        # The hours run down the side, and the days across.
        keys = [Field("#day", "date", Kind.DATE)] * (interval in names.fields)
    if layout and layout.across and layout.across[0] not in (field.header for field in names.fields):
        keys, measures = ([field for field in absent if field.header == name] for name in layout.across)
    if table.spans or len(keys) != 1 or len(measures) != 1:
        return None
    explained = {names.spellings(field)[0] for field in (*keys, *measures)}
    is_named = any(field.header in names.request.mapped for field in (*keys, *measures))
    return (keys[0], measures[0]) if explained >= set(names.fit()[1]) and not is_named else None


def _members_in(headers: Mapping[int, str], request: WantedTable) -> dict[int, str]:
    """Beside `M1 kg`, a header `M1 bags` is another figure of the same member, and so is no member."""
    named = {at: _member_in(header, request) for at, header in headers.items()}
    measured = {name for at, name in named.items() if name != headers[at]}
    # What every header has in brackets is meant as a unit, be it known or not.
    remarked = {at: match for at, header in headers.items() if (match := REMARKED.fullmatch(header[:200]))}
    if not measured and len(remarked) > 1 and len({match["remark"] for match in remarked.values()}) == 1:
        return named | {at: match["name"].strip() for at, match in remarked.items()}
    stems = {at: re.sub(r"[\s_]*[(\[].*|[\s_]+[^\W\d_]{2,}$", "", name) for at, name in named.items()}
    return {at: name for at, name in named.items() if name != headers[at] or stems[at] not in measured}


def _member_in(header: str, request: WantedTable) -> str:
    """The header without any unit after it."""
    for gap in re.finditer(r"\s*[(\[]|[\s_]+|^", header[:200]):
        after = header[gap.end() :]
        # In `Feeder A`, the letter is no unit.
        if (
            len(after) > 1
            and (said := stated(after, request.units)).is_bare
            and (said.units or said.scale > 1)
        ):
            return header[: gap.start()]
    return header


def _is_member(name: str, key: Field, names: HeaderNames) -> bool:
    if key.choices:
        renamed = names.layout.values.get(key.header, {}) if names.layout else {}
        return folded(name) in map(folded, (*key.choices, *renamed))
    if key.kind is Kind.INTERVAL and names.day is not None:
        return is_hour(name)
    if key.kind in (*TEMPORAL, *YEARS):
        for order in ("day-first", "month-first"):
            with suppress(Refusal):
                read_time(name, TimeStyle(key.kind, order, local_offset_minutes=0))
                return True
        return False
    return not _is_no_member(name)


def _is_no_member(name: str) -> bool:
    return bool(_SUMMARY.fullmatch(name) or _ASIDE.fullmatch(folded(name)))


def wide_advice(names: HeaderNames) -> str:
    """For a header that may be a wide sheet's, but not plainly."""
    names = HeaderNames(names.cells, names.request, names.layout, loose=True)
    if not (absent := _absent(names)) or len(spare := names.spare()) < 2:
        return ""
    key, measure = absent
    if key not in names.request.table.keys:
        return ""
    if sum(bool(_MONTH_ALONE.fullmatch(names.cells[at])) for at in spare) > 1:
        return " It has a column for each month, with no year: head each like `Jun 2026`."
    layout = names.request.layout_text(f"across: {{{key.header}: {measure.header}}}")
    return f" If it has a column for each {key.header}, put this in {layout}."


def widened(binding: HeaderMatch, spread: WideHeader, request: WantedTable, place: Place) -> HeaderMatch:
    key, measure, headers = spread.key, spread.measure, binding.headers
    columns = [
        BoundColumn(measure, at, headers[at], measure.unit, member=name)
        for at, name in spread.members.items()
    ]
    seen: dict[str, int] = {}
    for column in columns:
        if (first := seen.setdefault(column.member, column.position)) != column.position:
            message = f"Columns {first + 1} and {column.position + 1} are both for `{column.member}`."
            raise DataError.of("repeated-column", message, place, remedy="Remove or rename all but one.")
    message = (
        f"`{request.name}` has a column for each {key.header} ({listed(spread.members.values(), most=3)}), "
        f"whose cells are read as `{measure.header}`. A blank cell gives no row."
    )
    notes = [reading_note(message)]
    if unread := listed(f"`{name}`" for name in spread.others):
        message = (
            f"`{request.name}` does not read {unread} as a{'n' * (key.header[0] in 'aeio')} {key.header}."
        )
        is_plain = all(_is_no_member(name) or folded(name) == "peak" for name in spread.others)
        remedy = f"If it is one, head it as the `{key.header}` would be written."
        notes.append(
            reading_note(message)
            if is_plain
            else Diagnostic("unread-column", message, (place,), remedy, severity="warning")
        )
    is_of_hours = key.kind is Kind.INTERVAL and columns[-1].member.endswith(("23", "24")) and binding.day
    across = BoundColumn(key, len(headers), "hour" if is_of_hours else key.header, key.unit)
    return replace(
        binding, columns=(*binding.columns, *columns), across=across, notes=(*binding.notes, *notes)
    )


def lengthened(cells: Cells, request: WantedTable, locate: Locate) -> Cells:
    """A row for each figure, with the position that it came from in `SOURCE`."""
    binding, frame, across = cells.binding, cells.frame, cells.binding.across
    assert across
    members = [column for column in binding.columns if column.member]
    names = [str(column.position) for column in members]
    is_typed = all(frame[name].dtype.is_numeric() for name in names)
    conventions = Conventions("point", cells.conventions.dates) if is_typed else cells.conventions
    texts = (trimmed(pl.col(name)) for name in names)
    frame = frame.with_columns(
        pl.when(~text.str.contains(_NO_FIGURE)).then(text).alias(name)
        for name, text in zip(names, texts, strict=True)
    )
    _check_figures(frame, members, request, across.field, locate)
    notes = []
    for column, is_sure in (
        list(_sums_among(frame, members, conventions))
        if across.field.kind is Kind.TEXT and not across.field.choices
        else ()
    ):
        message = f"Column `{column.header}` of `{request.name}` is the sum of others, "
        message += "and is left out as a total." if is_sure else f"but is read as a {across.header}."
        remedy = f"Head a total `Total`. If it is none, give the table a column `{across.header}`."
        notes.append(Diagnostic("totals-row", message, remedy=remedy, severity="warning"))
        members = [each for each in members if each != column or not is_sure]
    key, value, bits = str(across.position), str(across.position + 1), across.position.bit_length()
    if frame.height and int(frame[LINE].max()) << bits >= MOST_WIDE_CELLS:  # type: ignore[arg-type]
        message = f"The sheet's lines and columns span more than the limit of {MOST_WIDE_CELLS:,} cells."
        remedy = f"Split it, or give the table a column `{across.header}`."
        raise DataError.of("too-large", message, *locate([frame[LINE][-1]]), remedy=remedy)
    kept = [name for name in frame.columns if name not in names]
    long = frame.unpivot(
        [str(each.position) for each in members], index=kept, variable_name=SOURCE, value_name=value
    )
    long = long.drop_nulls(value).with_columns(
        pl.col(SOURCE)
        .replace_strict({str(each.position): each.member for each in members}, return_dtype=pl.String)
        .alias(key),
        pl.col(LINE).cast(pl.Int64) * (1 << bits)
        + pl.col(SOURCE).cast(pl.Int64)
        + (_IS_CELL | bits << _CELL_BITS),
    )
    long = pl.concat([long.sort(LINE), _notes_below(frame, names, kept)], how="diagonal_relaxed")
    measure = replace(members[0], position=across.position + 1, header=members[0].field.header, member="")
    is_key = across.field in request.table.keys
    columns = [*[across] * is_key, measure, *(column for column in binding.columns if not column.member)]
    binding = replace(
        binding,
        headers=(*binding.headers, across.header, measure.header),
        columns=tuple(sorted(columns, key=lambda column: request.table.fields.index(column.field))),
        day=binding.day if is_key else across,
        across=None,
        notes=(*binding.notes, *notes),
    )
    if "0" not in long:
        long = long.with_columns(pl.lit(None, pl.String).alias("0"))
    if across.field.kind in TEMPORAL:
        conventions = conventions.after((), (each.member for each in members))
    return Cells(long.with_columns(pl.col(LINE).cast(pl.UInt32)), binding, conventions)


def _notes_below(frame: pl.DataFrame, members: Sequence[str], kept: Sequence[str]) -> pl.DataFrame:
    """Words under the last figures stay, as one row each, since they may say something of those figures."""
    has_figure = pl.any_horizontal(pl.col(members).is_not_null())
    labels = [pl.col(name).cast(pl.String) for name in kept if name != LINE]
    is_words = pl.any_horizontal(
        False, *(label.str.contains(r"^\D+$|\pL{2}\W+\pL+\W+\pL{2}") for label in labels)
    )
    return frame.filter((has_figure.cum_sum(reverse=True) == 0) & is_words).select(kept)


def _check_figures(
    frame: pl.DataFrame, members: Sequence[BoundColumn], request: WantedTable, key: Field, locate: Locate
) -> None:
    """A column of words is no member's. More likely it is the key's own, under another header."""
    is_figure = r"^\W*(?:\pL{1,4}\W*)?\d"
    counts = frame.head(_ROWS_SUMMED).select(
        (~pl.col(str(each.position)).str.contains(f"{is_figure}|^#")).all()
        & pl.col(str(each.position)).is_not_null().any()
        for each in members
    )
    for column in (each for each in members if counts[str(each.position)].item()):
        layout = request.layout_text(
            f'across: {{{key.header}: {column.field.header}}}, ignore: ["{column.header}"]'
        )
        message = f"The header has no column `{key.header}`, and `{column.header}` holds no figures of one."
        remedy = (
            f"If that is the column, add {request.map_option(key.header, column.header)}. If each other "
            f"column is one {key.header}, put this in {layout}."
        )
        line = frame.drop_nulls(str(column.position))[LINE][0]
        raise DataError.of("missing-column", message, *locate([line]), remedy=remedy)


def _sums_among(
    frame: pl.DataFrame, members: Sequence[BoundColumn], conventions: Conventions
) -> Iterator[tuple[BoundColumn, bool]]:
    """Each column that adds up those just before it, or all the others, and whether that is beyond doubt."""
    mark = "," if conventions.decimal == "comma" else "."
    texts = pl.col(str(each.position) for each in members).str.replace(r"^\(", "-")
    # Floats only find the column. No figure passes through them.
    sizes = (
        texts.str.replace_all(rf"[^0-9eE{mark}-]", "").str.replace(",", ".").cast(pl.Float64, strict=False)
    )
    rows = [row for row in frame.head(_ROWS_SUMMED).select(sizes.fill_null(0)).rows() if any(row)]
    parts = list(range(len(members)))
    for at in range(len(members)) if rows else ():
        before = [each for each in reversed(parts) if each < at]
        running = enumerate(accumulate(rows[0][each] for each in before), 1)
        groups = [before[:count] for count, total in running if count > 1 and _is_near(total, rows[0][at])]
        groups += [[each for each in parts if each != at]] * (at == 0)
        for group in groups:
            if all(_is_near(sum(row[each] for each in group), row[at]) for row in rows) and (
                sum(any(row[each] for row in rows) for each in group) > 1
            ):
                is_sure = len({row[at] for row in rows} - {0}) >= _SUMS_BEYOND_DOUBT
                parts = [each for each in parts if each != at or not is_sure]
                yield members[at], is_sure
                break


def _is_near(total: float, figure: float) -> bool:
    """A total of rounded figures may be off in its last place."""
    return abs(total - figure) <= min(0.02, abs(figure) / 1000) + abs(figure) / 10**12


def cell_place(line: int, place_of: Callable[[int], Place]) -> Place:
    """The place behind a value of `LINE`, which in a wide sheet has the column too."""
    if not line & _IS_CELL:
        return place_of(line)
    line, position = divmod(line % MOST_WIDE_CELLS, 1 << ((line - _IS_CELL) >> _CELL_BITS))
    letters = ""
    while position >= 0:
        letters, position = chr(ord("A") + position % 26) + letters, position // 26 - 1
    return replace(place_of(line), letters=letters)


def lines_of(lines: pl.Series) -> pl.Series:
    """Without their columns."""
    line = pl.col(LINE).cast(pl.Int64)
    width = pl.lit(2, pl.Int64).pow((line // MOST_WIDE_CELLS) % 16)
    bare = pl.when(line >= _IS_CELL).then(line % MOST_WIDE_CELLS // width).otherwise(line)
    return lines.to_frame(LINE).select(bare.cast(pl.UInt32).alias(LINE)).to_series()
