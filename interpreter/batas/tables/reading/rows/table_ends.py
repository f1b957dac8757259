"""Rows that are read as data, though where they stand or how they are set says that they may not be."""

import re
from collections.abc import Iterator, Mapping
from itertools import accumulate

import polars as pl

from batas.diagnostics import Diagnostic, listed
from batas.language.types import Kind
from batas.tables.piece import LINE
from batas.tables.reading.header.headers import NUMERIC, Aside, BoundColumn, HeaderMatch, WantedTable
from batas.tables.reading.rows.side_rows import Locate
from batas.tables.reading.rows.total_labels import MAY_BE_LABEL, is_grand_total, wording_of
from batas.tables.reading.unused.doubts import doubt_of
from batas.tables.reading.values.cell_columns import ParsedCells

# What people add under a total is short, and only a small table is set by hand.
_MOST_BELOW, _MOST_SET_BY_HAND = 60, 5_000
_MOST_REMARKS = 300
_REMARK = r"(?:[(\[]|\bin )([^()\[\]]+)[)\]]?$"
_INDENTED = r"^(?:\s{2,}|\s*[-\u2013\u2022>]\s)\S"
# A word after a name, other than a Roman numeral.
_QUALIFIER = r"(?i)[\s(\[:/\u2013\u2014-](?:[a-hj-uwyz][a-z]{2}|[ivx][a-hj-uwyz][a-z])"
_ADJUSTING = " If one adds to or takes from another row, put that in the other's figure."
_EXAMPLE = r"(?i)^\W*(?:e\. ?g\b|(?:eg|ex|hal)[.:])"
_SAMPLE = r"(?i)^\W*(?:sample|example|halimbawa)\b"
_MEMO = (
    r"(?i)^\W*(?:(?:memo(?:randum)?|less|add|plus|minus|incl(?:uding|\.)|excl(?:uding|\.)|check)(?::|$| -)"
    r"|(?:memo|less|including|excluding|thereof|as per|per) "
    r"|(?:variance|difference|discrepancy|net|gross|balance|highest|lowest|maximum|minimum|peak|mean|median"
    r"|count|increase|decrease|change|budget|target|forecast|ytd|year.to.date)\W*$"
    r"|(?:previous|prior|last|same) (?:month|year|period|billing)|(?:no\.|number) of )"
    r"|\b(?:carried|brought) (?:forward|over|down)|\b[bc]/f\b|\b(?:void(?:ed)?|cancell?ed|superseded)\b"
)


def doubtful_rows(
    written: pl.DataFrame,
    frame: pl.DataFrame,
    columns: Mapping[BoundColumn, ParsedCells],
    binding: HeaderMatch,
    request: WantedTable,
    locate: Locate,
) -> Iterator[Diagnostic]:
    """`written` has every row, and `frame` those that `columns` were read from."""
    keys = [each for each in columns if each.field in request.table.keys and each.field.kind is Kind.TEXT]
    keys = [each for each in keys if not each.field.choices]
    figures = [values.series for each, values in columns.items() if each.field.kind in NUMERIC]
    times = [columns[each].series for each in columns if each.field in request.table.keys]
    times = [each for each in times if each.dtype.is_integer()]
    if not (keys and frame.height):
        return
    told = set(request.options.kept)

    def doubt(rows: pl.DataFrame, why: str, advice: str = "") -> Iterator[Diagnostic]:
        found = rows["name"].drop_nulls().unique(maintain_order=True)
        if names := [name for name in found if name not in told and not wording_of(name)]:
            told.update(names)
            each = f"{listed(f'`{name}`' for name in names)} {'are' if len(names) > 1 else 'is'}"
            message = f"In `{request.name}`, {each} {why}, and read as data."
            remedy = (
                f'For each that is no data, add such as `--row "{names[0]}=skip"`. '
                f'For each that is, add `--row "{names[0]}=keep"`.{advice}'
            )
            places = tuple(locate([rows.filter(name=names[0])[LINE][0]]))
            yield Diagnostic(
                "doubtful-total",
                message,
                places,
                remedy,
                severity="warning",
            )

    is_small = frame.height <= _MOST_SET_BY_HAND
    has_labels = written.height > frame.height or any(
        columns[key].suspect is not None or columns[key].series.has_nulls() for key in keys
    )
    for key in keys:
        # A form's example is near its top.
        top = pl.DataFrame([frame[LINE], columns[key].series.alias("name")]).head(_MOST_SET_BY_HAND)
        yield from doubt(_examples(top.cast({"name": pl.String})), "worded like an example")
    for key in keys if figures and (is_small or has_labels) else ():
        typed = frame[str(key.position)].cast(pl.String)
        rows = frame.select(LINE, name=columns[key].series.cast(pl.String), typed=typed, figure=figures[0])
        if has_labels and (total := _last_total(written, rows, told)):
            above = rows.filter(pl.col(LINE) < total[0])["name"].unique()
            is_new = (rows[LINE] > total[0]) & ~rows["name"].is_in(above.implode())
            # A later month's rows are no part of what was added up.
            for each in times:
                is_new &= (each <= each.filter(rows[LINE] < total[0]).max()).fill_null(True)
            below = rows.filter(is_new)
            yield from doubt(below, f"below {total[1]}")
        if is_small:
            yield from doubt(
                rows.filter(pl.col("name").str.contains(_MEMO)), "worded like a memo", _ADJUSTING
            )
            remarks = rows["name"].str.extract(_REMARK)
            said = remarks.drop_nulls().unique(maintain_order=True).head(_MOST_REMARKS)
            odd = [text for text in said if doubt_of(Aside(text, "A name", "cell"), binding, request)]
            yield from doubt(rows.filter(remarks.is_in(odd)), "marked as unlike the other rows")
            is_indented = typed.str.contains(_INDENTED).fill_null(False)
            if not is_indented[0]:
                yield from doubt(rows.filter(is_indented), "indented like a part of the row above")
            yield from doubt(_parts(rows), "named like a part of another row")
            if _is_set_off(written, rows, locate):
                yield from doubt(rows.tail(1), "set off from the table by a blank row, as a total would be")


def _examples(rows: pl.DataFrame) -> pl.DataFrame:
    """Where every name is a sample's, the whole table is one, and no row is out of place."""
    is_sample = rows["name"].str.contains(_SAMPLE)
    return rows.filter(rows["name"].str.contains(_EXAMPLE) | (is_sample & (not is_sample.all())))


def _parts(rows: pl.DataFrame) -> pl.DataFrame:
    """Those with another's name and a qualifier, and no larger a figure. A mere number is no qualifier."""
    firsts = rows.drop_nulls("name").unique("name", keep="first", maintain_order=True)
    if not firsts["name"].str.contains(_QUALIFIER).any():
        return rows.clear()
    sizes = {name.casefold(): abs(figure or 0) for name, figure in firsts.select("name", "figure").rows()}
    parts, above = [], ""
    for name in firsts["name"]:
        own = name.casefold()
        for gap in re.finditer(r"\s*[(\[:/\u2013\u2014-]\s*|\s+", own):
            whole = own[: gap.start()]
            # With no mark between them, the two may just be alike, unless they are together.
            is_part = sizes[own] <= sizes.get(whole, -1) and (gap[0].strip() or above.startswith(whole))
            if is_part and sizes[own] and re.search(_QUALIFIER, own[gap.start() :]):
                parts.append(name)
        above = own
    return rows.filter(pl.col("name").is_in(parts))


def _is_set_off(written: pl.DataFrame, rows: pl.DataFrame, locate: Locate) -> bool:
    """Whether the last row has a new name, and is the only one with a blank row above it."""
    lines = rows[LINE].cast(pl.Int64)
    if len(rows) < 3 or lines[-1] - lines[-2] < 2 or (rows["name"] == (rows["name"][-1] or "")).sum() != 1:
        return False
    is_filled = pl.any_horizontal(pl.exclude(LINE).cast(pl.String).str.strip_chars() != "")
    filled = written.filter(is_filled, pl.col(LINE).is_between(lines[0], lines[-1]))[LINE].cast(pl.Int64)
    if (filled.diff() > 1).arg_true().to_list() != [len(filled) - 1]:
        return False
    above, last = locate(filled.tail(2).to_list())
    return above.file == last.file and last.line - above.line > 1


def _last_total(written: pl.DataFrame, rows: pl.DataFrame, kept: set[str]) -> tuple[int, str] | None:
    """Its line and what to call it, if it closes the rows above it."""
    if len(rows) <= _MOST_SET_BY_HAND and (total := _unlabelled_end(rows, kept)):
        return total
    last = written.tail(_MOST_BELOW)
    texts = [name for name, dtype in last.schema.items() if dtype == pl.String]
    labelled = last.filter(
        pl.any_horizontal(False, *(pl.col(name).str.contains(MAY_BE_LABEL) for name in texts))
    )
    for line, *cells in reversed(labelled.select(LINE, *texts).rows()):
        above, own = rows.filter(pl.col(LINE) < line), rows.filter(pl.col(LINE) == line)["figure"]
        is_sum = above.height > 1 and own.to_list() == [sum(above["figure"].drop_nulls().to_list())]
        for label in (cell.strip() for cell in cells if cell and re.search(MAY_BE_LABEL, cell)):
            if (
                above.height
                and label not in kept
                and (is_grand_total(label) or (is_sum and wording_of(label)))
            ):
                return line, f"`{label}`"
            # What is above a later total may be one of its groups.
            if line in rows[LINE] and wording_of(label):
                return None
    return None


def _unlabelled_end(rows: pl.DataFrame, kept: set[str]) -> tuple[int, str] | None:
    """The last row that a total at the top adds up, or a total with no name."""
    figures = [each or 0 for each in rows["figure"]]
    sums, first = list(accumulate(figures)), rows["name"][0] or ""
    is_alone = first not in kept and not rows["name"][1:].str.contains(MAY_BE_LABEL).any()
    if is_grand_total(first) and figures[0] and 2 * figures[0] in sums[2:] and is_alone:
        return rows[LINE][sums.index(2 * figures[0], 2)], f"the rows that `{first}` adds up"
    for at in rows["name"].is_null().arg_true().tail(1):
        if at > 1 and figures[at] == sums[at - 1]:
            return rows[LINE][at], "a total with no name"
    return None
