"""Rows that are not data: blank ones, repeats of the header, totals, notes and headings.

A row is judged by its own cells, or by the signature lines just above it, so that it does not matter where
a file was cut. What needs the whole table, as a total's arithmetic does, is left to `engine/vetting/`.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import reduce
from itertools import islice
from operator import or_

import polars as pl

from batas.diagnostics import DataError, Diagnostic, Place, UsageError
from batas.language.types import Kind
from batas.tables.piece import LINE
from batas.tables.reading.header.headers import (
    NUMERIC,
    Aside,
    BoundColumn,
    HeaderMatch,
    SubtotalLeftOut,
    WantedTable,
    folded,
)
from batas.tables.reading.rows.control_totals import MOST_ROWS_ADDED, unmet_note, unmet_totals
from batas.tables.reading.rows.footnotes import FOOTNOTE, SIGNATURE, is_heeded, is_sentence
from batas.tables.reading.rows.total_labels import Wording, is_part, is_subtotal, may_be_subtotal, wording_of
from batas.tables.reading.unused.doubts import doubt_of
from batas.tables.reading.values.cell_columns import ParsedCells, trimmed
from batas.tables.reading.values.refusals import DITTO, NOT_GIVEN, SPREADSHEET_ERROR

# Of each code. A part gives one more, which shows that there are more.
MOST_ROW_NOTES = 10
ROW_NOTES = ("totals-row", "note-row", "dash-cell", "ditto-cell", "unheeded-note")

Locate = Callable[[Sequence[int]], list[Place]]

# Past so many damaged rows the refusal is certain, and the rest need not be judged.
_MOST_DAMAGED = 200
_RULED = r"^[-=\u2013\u2014.*~ ]{3,}$"
_STATISTIC = re.compile(r"(?i)(?:max|min)(?:imum)?\W*|highest|lowest|peak(?: \w+)?|mean|median|count")
_PAGE = re.compile(r"(?i)page(?: no)?[ .:]*\d+(?: ?(?:of|/) ?\d+)?")
# A row in one cell, because it has another separator; or what is left of a date.
_ROW_LIKE = re.compile(r"(?i)[,;\t|][-(]?\d[\d.]*\)?(?:[,;\t|]|$)|^\W*\d{1,4}[-/.]\d")
_DATE_LIKE = re.compile(
    r"(?i)\W*(?:\d(?![./)] [a-z])|"
    r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[a-z]*(?:ary|ch|il|ust|ber)|[ety])?\b)"
)


class _Role(Enum):
    DATA = auto()
    NOTHING = auto()
    TOTAL = auto()
    # It cannot be data as it stands, and only arithmetic can show that it is a total.
    TOTAL_IF_SUM = auto()
    SIGNATURE = auto()
    NOTE = auto()
    HEADING = auto()


@dataclass(frozen=True)
class _OddRow:
    at: int
    line: int
    # By position, those that are not blank.
    texts: Mapping[int, str]
    refused: frozenset[int]

    def has_value(self, column: BoundColumn) -> bool:
        return column.position in self.texts and column.position not in self.refused


@dataclass(frozen=True)
class SideRows:
    # A flag for each row.
    left_out: pl.Series
    # The lines of rows that stay, with nulls where they are refused, until their arithmetic is known.
    undecided: Sequence[int]
    notes: Sequence[Diagnostic]


def kept_and_skipped(rows: Mapping[str, str]) -> tuple[frozenset[str], frozenset[str]]:
    """From the caller's word on each name."""
    for name, word in rows.items():
        if word not in ("keep", "skip"):
            message = f"The rows of `{name}` can be kept or skipped, but `{word}` is neither."
            raise UsageError.of("usage", message, remedy=f'Write "{name}=keep" or "{name}=skip".')
    kept = frozenset(name for name, word in rows.items() if word == "keep")
    return kept, frozenset(rows) - kept


def totals_note(label: str, *places: Place, why: str = "") -> Diagnostic:
    message = f"A totals row was left out wherever it is labelled `{label}`{why}."
    if is_part(label):
        message = f"The row `{label}` was left out, since it is a part of the row above."
    remedy = f'If it is data, add `--row "{label}=keep"`.'
    return (SubtotalLeftOut if may_be_subtotal(label) else Diagnostic)(
        "totals-row", message, places, remedy, severity="warning"
    )


def labelled_first(frame: pl.DataFrame, binding: HeaderMatch) -> list[pl.Series]:
    """If the first column is not read and may label a subtotal: those rows."""
    if frame["0"].dtype != pl.String or any(column.position == 0 for column in binding.columns):
        return []
    which = frame["0"].str.contains_any(["otal", "OTAL"])
    return [which] if which.any() else []


def side_rows(
    frame: pl.DataFrame,
    columns: Mapping[BoundColumn, ParsedCells],
    binding: HeaderMatch,
    request: WantedTable,
    locate: Locate,
) -> SideRows:
    empty = reduce(pl.Series.__and__, (values.series.is_null() for values in columns.values()))
    flags = {str(column.position): values.unfit for column, values in columns.items()}
    suspects = (values.suspect for values in columns.values() if values.suspect is not None)
    odd = reduce(or_, [*flags.values(), *suspects, *labelled_first(frame, binding)], empty).fill_null(False)
    cells = frame.filter(odd).select(trimmed(pl.col(str(position))) for position in binding.positions)
    nothing = f"{_RULED}|{NOT_GIVEN}" if len(columns) > 1 else _RULED
    cells = cells.select(pl.when(~pl.all().str.contains(nothing)).then(pl.all()))
    is_filled = cells.select(pl.any_horizontal(pl.all().is_not_null())).to_series()
    rows = odd.arg_true().filter(is_filled)
    left_out = odd.arg_true().filter(~is_filled).to_list()
    found = zip(
        rows,
        frame[LINE].gather(rows),
        cells.filter(is_filled).iter_rows(),
        pl.DataFrame(flags)[rows].iter_rows(named=True),
        strict=True,
    )
    odd_rows = (
        _OddRow(
            at,
            line,
            {position: text for position, text in zip(binding.positions, texts, strict=True) if text},
            frozenset(int(position) for position, is_unfit in unfit.items() if is_unfit),
        )
        for at, line, texts, unfit in found
    )
    undecided, said, totals = [], dict[tuple[_Role, str], int](), dict[int, str]()
    for row, role, text in _Judge(binding, request, locate).of_each(odd_rows, set(left_out)):
        if role is _Role.TOTAL_IF_SUM:
            undecided.append(row.line)
        elif role is not _Role.DATA:
            left_out.append(row.at)
            said.setdefault((role, text), row.line)
            totals |= {row.at: text} if role is _Role.TOTAL else {}
    which = pl.repeat(False, frame.height, eager=True).scatter(pl.Series(left_out, dtype=pl.UInt32), True)
    notes = list(_notes(said, binding, request, locate))
    if request.is_whole and totals and frame.height <= MOST_ROWS_ADDED and not binding.filters:
        for at in islice(unmet_totals(columns, totals, set(left_out), set(odd.arg_true())), 1):
            notes.append(unmet_note(totals[at], *locate([frame[LINE][at]])))
    return SideRows(which, undecided, notes)


def _notes(
    said: Mapping[tuple[_Role, str], int], binding: HeaderMatch, request: WantedTable, locate: Locate
) -> Iterator[Diagnostic]:
    totals = [(*what, line) for what, line in said.items() if what[0] is _Role.TOTAL][: MOST_ROW_NOTES + 1]
    words = [(*what, line) for what, line in said.items() if what[0] not in (_Role.TOTAL, _Role.NOTHING)]
    shown = [*totals, *words]
    for (role, text, _), place in zip(shown, locate([line for *_, line in shown]), strict=True):
        if role is _Role.TOTAL:
            yield totals_note(text, place)
        elif role is not _Role.SIGNATURE and not is_heeded(text, binding, request, place):
            message = f"The note `{text[:100]}` was left out, and changes no figure."
            remedy = "Check that the headers give the units that it means."
            yield Diagnostic("unheeded-note", message, (place,), remedy, severity="warning")
        elif read := doubt_of(Aside(text, "A note", "sheet"), binding, request):
            message = f"The note `{text[:100]}` was left out, and {read}."
            remedy = "If it bears on the table, correct the figures or the headers. If not, remove it."
            yield Diagnostic("unheeded-note", message, (place,), remedy, severity="warning")
        elif role is _Role.HEADING:
            message = f"The line `{text[:100]}` was left out. Any rows below it are read like the rest."
            remedy = "If they are not part of this table, remove them."
            yield Diagnostic("note-row", message, (place,), remedy, severity="warning")
        else:
            yield Diagnostic("note-row", f"The note `{text[:100]}` was left out.", (place,), severity="note")


class _Judge:
    def __init__(self, binding: HeaderMatch, request: WantedTable, locate: Locate) -> None:
        self._columns, self._request, self._locate = binding.columns, request, locate
        self._keys = [column for column in binding.columns if column.field in request.table.keys]
        self._figures = [column for column in binding.columns if column.field.kind in NUMERIC]
        self._read = {column.position for column in binding.columns}
        self._titles = {folded(aside.text) for aside in binding.asides}
        # Where any text could be a party's name.
        self._free = {
            column.position
            for column in binding.columns
            if column.field.kind is Kind.TEXT and not column.field.choices
        }

    def of_each(self, rows: Iterator[_OddRow], blank: set[int]) -> Iterator[tuple[_OddRow, _Role, str]]:
        """Each with its role, and its label or its words."""
        damaged, last, signed = 0, -1, set[int]()
        for row in rows:
            if signed and not blank.issuperset(range(last + 1, row.at)):
                signed = set()
            role, text = self._role(row, signed)
            if role is _Role.SIGNATURE:
                signed |= {*row.texts, *(position + 1 for position in row.texts if len(row.texts) == 1)}
                role = _Role.NOTE if is_sentence(text, self._request) else role
            elif role not in (_Role.NOTE, _Role.NOTHING):
                signed = set()
            yield row, role, text
            last, damaged = row.at, damaged + (role is _Role.DATA and bool(row.refused))
            if damaged > _MOST_DAMAGED:
                return

    def _role(self, row: _OddRow, signed: set[int]) -> tuple[_Role, str]:
        texts = row.texts
        if all(folded(texts.get(each.position, "")) == folded(each.header) for each in self._columns):
            return _Role.NOTHING, ""
        if self._request.options.kept.intersection(texts.values()):
            return _Role.DATA, ""
        has_figure = any(map(row.has_value, self._figures))
        if not has_figure and (role := self._as_words(row, signed)):
            return role, " ".join(" ".join(texts.values()).split())
        if self._read.isdisjoint(texts):
            return _Role.NOTHING, ""
        role, label = self._as_total(row, has_figure)
        if role is _Role.DATA and self._is_another_header(row):
            message = "This line looks like the header of a second table, or of the same one in other units."
            remedy = "Put each table in a file or sheet of its own."
            raise DataError.of("second-table", message, *self._locate([row.line]), remedy=remedy)
        return role, label

    def _as_words(self, row: _OddRow, signed: set[int]) -> _Role | None:
        (position, first), *others = row.texts.items()
        if re.match(SPREADSHEET_ERROR, first):
            return None
        if re.match(SIGNATURE, first) or (signed and self._is_signed(row, signed)):
            return _Role.SIGNATURE
        is_valued = any(row.has_value(each) for each in self._columns if each.position not in self._free)
        if re.match(FOOTNOTE, first) and not (is_valued and first.startswith("*")):
            return _Role.NOTE
        if others and not is_valued and self._is_banner(row):
            return _Role.NOTE
        if others or is_valued or wording_of(first) >= Wording.LIKELY or _ROW_LIKE.search(first):
            return None
        if is_sentence(first, self._request):
            return _Role.NOTE
        # Alone in a column of names, it may be a party whose figures are missing.
        if position in self._free or _DATE_LIKE.match(first) or not re.search(r"[^\W\d]{2}", first):
            return None
        is_figure = any(column.position == position for column in self._figures)
        return None if is_figure or self._read == {position} else _Role.HEADING

    def _is_banner(self, row: _OddRow) -> bool:
        """A printed report repeats its title, or numbers its pages."""
        texts = row.texts.values()
        return any(map(_PAGE.fullmatch, texts)) or folded("".join(texts)) in self._titles

    def _is_signed(self, row: _OddRow, signed: set[int]) -> bool:
        """A name or a post, under `Prepared by`."""
        return (
            (len(row.texts) == 1 or signed.issuperset(row.texts))
            and not any(map(_ROW_LIKE.search, row.texts.values()))
            and not any(row.has_value(each) for each in self._columns if each.position not in self._free)
        )

    def _as_total(self, row: _OddRow, has_figure: bool) -> tuple[_Role, str]:
        texts = row.texts
        blank_keys = [key for key in self._keys if key.position not in texts]
        names = [key.position for key in self._keys if key.position in self._free and key.position in texts]
        # A label is believed on less evidence where no name can stand: in place of a time or a choice.
        leading = self._keys or self._columns[:1]
        misplaced = [each.position for each in leading if each.position in row.refused - self._free]
        # Outside the keys, "Total" may be somebody's name, so there it counts only in a row that lacks a key.
        for position in (at for at in texts if blank_keys or at in names or at in row.refused):
            wording, is_alone = wording_of(texts[position]), len(blank_keys) + 1 >= len(self._keys)
            if position in misplaced:
                is_figure = wording or _STATISTIC.fullmatch(texts[position])
                is_total = wording >= Wording.LOOSE or bool(
                    is_figure and is_alone and self._is_time(position)
                )
            elif position in names:
                is_total = wording is Wording.SURE or (wording is Wording.LIKELY and bool(row.refused))
            elif position not in self._read and _STATISTIC.fullmatch(texts[position]):
                is_total = True
            else:
                is_total = wording >= Wording.LIKELY or (
                    wording is Wording.LOOSE and self._is_bare(row, position)
                )
            if is_total:
                return _Role.TOTAL, texts[position]
        for label in filter(is_subtotal, texts.values()):
            return _Role.TOTAL, label
        is_labelled = any(wording_of(texts[position]) for position in names)
        if has_figure and row.refused and (is_labelled or (blank_keys and self._is_bare(row, None))):
            return _Role.TOTAL_IF_SUM, ""
        return _Role.DATA, ""

    def _is_time(self, position: int) -> bool:
        return any(each.position == position and each.field.kind is not Kind.TEXT for each in self._columns)

    def _is_bare(self, row: _OddRow, label: int | None) -> bool:
        """Whether it names nobody, and has only figures beside its label."""
        others = self._read - {label, *(column.position for column in self._figures)}
        if any(key.position in self._free for key in self._keys):
            others -= {key.position for key in self._keys if self._is_time(key.position)}
        return others.isdisjoint(row.texts)

    def _is_another_header(self, row: _OddRow) -> bool:
        typed = [each for each in self._columns if each.position not in self._free]
        return (
            len(row.texts) > 1
            and any(each.position in row.texts for each in self._figures)
            and any(each.position in row.texts and each not in self._figures for each in typed)
            and not any(map(row.has_value, typed))
            and not any(
                re.search(rf"^\W*\d|{SPREADSHEET_ERROR}|{DITTO}", text) for text in row.texts.values()
            )
        )
