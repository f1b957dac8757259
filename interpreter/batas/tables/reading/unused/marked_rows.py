"""A column that is not read, and that sets some rows apart from the others, as a flag or a remark does."""

import re
from collections.abc import Collection, Sequence

import polars as pl

from batas.diagnostics import Diagnostic, listed
from batas.language.types import Kind
from batas.tables.piece import LINE
from batas.tables.reading.header.headers import HeaderMatch, WantedTable
from batas.tables.reading.rows.data_rows import Locate
from batas.tables.reading.rows.total_labels import MAY_BE_LABEL, Wording, wording_of
from batas.tables.reading.values.cell_columns import trimmed
from batas.tables.reading.values.refusals import NOT_GIVEN

_ROWS_TRIED = 300
_ROWS_SHOWN = 5
# Remarks stand beside one row in so many, at most.
_SPARSE = 3
_MARK = re.compile(r"y(?:es)?|no?|t(?:rue)?|f(?:alse)?|on|off|oo|hindi|ok|x|[01]|[^\w\s]{1,3}")
_WORD_OR_CODE = re.compile(r"[^\W\d]|^\d\d?$")
_WORD = re.compile(r"(?:^|\s)[^\W\d]{2}")
# By shape alone, a status is like a region, and a remark is like the second line of an address.
_JUDGING = re.compile(r"(?i)\?|(?<![a-z])(?:status|flags?|remarks?|comments?|notes?|(?:in|ex)clude)(?![a-z])")
_DESCRIBING = re.compile(r"(?i)name|alias|address|mail|contact|phone")
_TEXT, _STATE, _NAME = "text", "state", "name"


def marked_rows(
    frame: pl.DataFrame, at: int, lines: pl.Series, binding: HeaderMatch, request: WantedTable, locate: Locate
) -> Diagnostic | None:
    """The warning for the column at that position, if it needs one. `lines` were read as data."""
    header, cells = "".join(binding.headers[at : at + 1]), frame[str(at)]
    if not _may_mark(cells, header):
        return None
    rows = _data_rows(frame, at, lines, binding)
    states = rows.group_by(_STATE, maintain_order=True).agg(pl.len(), pl.first(_TEXT))
    if states.height < 2:
        return None
    _, usual_count, usual = states.sort(
        "len", pl.col(_STATE) == "", descending=True, maintain_order=True
    ).row(0)
    is_odd = rows[_STATE] != usual.lower()
    # A group's label is written to the left of its figures, and only on its first row.
    labels_groups = at < max(binding.used) and bool(rows[_TEXT][0])
    is_sparse = not usual and (rows.height - usual_count) * _SPARSE <= rows.height and not labels_groups
    if not _qualifies(header, set(states[_STATE]) - {""}, rows.height, is_sparse):
        return None
    odd = rows.filter(is_odd & ~rows[_NAME].is_in(list(request.options.kept)))
    if odd.is_empty():
        return None
    # Each different text comes before any repeat.
    shown = odd.sort(~pl.col(_STATE).is_first_distinct(), LINE).head(_ROWS_SHOWN).sort(LINE)
    places = locate(shown[LINE].to_list())
    each = [
        f"{_quoted(text)} ({f'{name}, ' * bool(name)}{f'line {place.line}' if place.line else place})"
        for text, name, place in zip(shown[_TEXT], shown[_NAME], places, strict=True)
    ]
    more = f" and {odd.height - shown.height:,} more" * (odd.height > shown.height)
    message = (
        f"Column {f'`{header}`' if header else at + 1} is not read, so `{request.name}` counts every row "
        f"alike. It has {listed(each)}{more}, where others have {_quoted(usual)}."
    )
    remedy = _remedy(shown[_NAME].to_list(), rows[_NAME].filter(~is_odd))
    return Diagnostic("unheeded-note", message, tuple(places), remedy, severity="warning")


def _may_mark(cells: pl.Series, header: str) -> bool:
    """A few cells rule out most columns, so that a long file is not gone through again."""
    if len(cells) <= _ROWS_TRIED:
        return True
    is_sparse = 2 * sum(cell in (None, "", "-") for cell in cells.head(_ROWS_TRIED).to_list()) > _ROWS_TRIED

    def might(some: pl.Series) -> bool:
        texts = {str(cell).strip().lower() for cell in set(some.head(_ROWS_TRIED).to_list()) - {None}}
        states = {text for text in texts - {"", header.lower()} if not re.match(NOT_GIVEN, text)}
        return _qualifies(header, states, len(cells), is_sparse)

    return might(cells) and len(others := cells.filter(cells.ne_missing(cells[0]))) > 0 and might(others)


def _data_rows(frame: pl.DataFrame, at: int, lines: pl.Series, binding: HeaderMatch) -> pl.DataFrame:
    """Each with its text in the column, and the name by which `--row` would know it."""
    naming = [each for each in binding.columns if each.field.kind is Kind.TEXT and not each.field.choices]
    text = trimmed(pl.col(str(at)))
    rows = frame.filter(pl.col(LINE).is_in(lines.implode())).select(
        LINE,
        pl.when(~text.str.contains(NOT_GIVEN)).then(text).otherwise(pl.lit("")).alias(_TEXT),
        (trimmed(pl.col(str(naming[0].position))).fill_null("") if naming else pl.lit("")).alias(_NAME),
    )
    # A total's row stays until its arithmetic is known.
    names = rows[_NAME].unique()
    totals = [
        each for each in names.filter(names.str.contains(MAY_BE_LABEL)) if wording_of(each) >= Wording.LIKELY
    ]
    is_total = pl.col(_NAME).is_in(totals) & (pl.col(_TEXT) == "")
    return rows.filter(~is_total).with_columns(pl.col(_TEXT).str.to_lowercase().alias(_STATE))


def _qualifies(header: str, states: Collection[str], rows: int, is_sparse: bool) -> bool:
    """`states` are the column's different texts, in lower case."""
    if all(map(_MARK.fullmatch, states)):
        return True
    # As in `O/U`, a header may offer the choices that its cells make.
    offered = re.findall(r"(?=\b(\w+) ?/)|/ ?(\w+)", header.lower())
    choices = [left or right for left, right in offered]
    if len(states) <= len(choices) and all(
        any(state.startswith(choice) or choice.startswith(state) for choice in choices) for state in states
    ):
        return True
    if _JUDGING.search(header):
        # Words that differ in every row describe each, and set none apart.
        return any(map(_WORD_OR_CODE.search, states)) and (len(states) < rows or rows <= _SPARSE)
    return is_sparse and any(map(_WORD.search, states)) and not _DESCRIBING.search(header)


def _quoted(text: str) -> str:
    return f"`{' '.join(text.split())[:100]}`" if text else "a blank"


def _remedy(names: Sequence[str], others: pl.Series) -> str:
    # The option leaves out every row with the name.
    own = [name for name in names if name and name not in others]
    option = f', or add `--row "{own[0]}=skip"`' if own else ""
    return (
        f"If a row should not count, delete it{option}. If the column gives a sign or unit, put that in the "
        "figures. If they are right as they stand, delete the column."
    )
