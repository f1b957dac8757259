"""The one place where a table's unused words are gathered, and each is warned of or listed."""

import re
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from batas.diagnostics import DataError, Diagnostic, Place, listed
from batas.rulebook.compiling.calculations import VERSION_COLUMN
from batas.rulebook.shapes import FROM, UNTIL
from batas.tables.piece import LINE, Piece
from batas.tables.reading.header.headers import (
    NUMERIC,
    Aside,
    HeaderMatch,
    UnreadHeaders,
    WantedTable,
    folded,
)
from batas.tables.reading.rows.data_rows import Cells, Locate
from batas.tables.reading.rows.side_rows import MOST_ROW_NOTES, totals_note
from batas.tables.reading.rows.total_labels import MAY_BE_LABEL, Wording, is_subtotal, wording_of
from batas.tables.reading.unused.absent_columns import likely_columns
from batas.tables.reading.unused.doubted_columns import doubted_columns
from batas.tables.reading.unused.doubts import doubt_of
from batas.tables.reading.unused.sampled_rows import sampled_rows
from batas.tables.reading.values.cell_columns import trimmed

# Of one column in one part. The rarest are taken, since a remark is rarer than a name.
_MOST_TEXTS = 300
# Of the filled cells of a long column, which a program wrote.
_ROWS_AT_EACH_END = 5_000
_WORDS = r"\pL{2}|\p{Sc}|['\u2019]000|^\W*000\W*$|[xX*] ?\d|^\(?[-+]\)?$"
_REMEDY = (
    "If it bears on the table, correct the figures, or give the unit, scale, zone or `(start)` in brackets "
    "in each column's header. If not, remove it."
)


class UnusedText:
    """Titles, the headers and cells of columns that are not read, and what a workbook has around a sheet."""

    def __init__(self, cells: Cells, request: WantedTable, locate: Locate) -> None:
        binding = cells.binding
        self._binding, self._frame, self._request, self._locate = binding, cells.frame, request, locate
        names = {header.partition(" (")[0] for header in binding.headers} - {"", VERSION_COLUMN}
        # A layout that names its columns has accounted for the others, and so has an output of the rules.
        is_known = (binding.layout and binding.layout.columns) or any(
            map(names.issubset, request.options.results)
        )
        spare = {*range(len(binding.headers)), *map(int, cells.frame.drop(LINE).columns)} - binding.used
        self._spare = [at for at in sorted(spare) if not is_known or self._is_beside(at)]
        # Those of a wide sheet's lines that have no figure are not judged as rows.
        keys = [column.position for column in (*binding.columns, binding.day) if column and not column.member]
        self._wording = {at: self._worded(at) for at in (*self._spare, *(keys if binding.across else ()))}
        self._refuse_both_shapes()

    def _header(self, at: int) -> str:
        return "".join(self._binding.headers[at : at + 1])

    def _cells(self, at: int) -> pl.Series | None:
        return self._frame[str(at)] if str(at) in self._frame.columns else None

    def _is_beside(self, at: int) -> bool:
        """Whether it has something, and no header. Nothing has accounted for that."""
        return not self._header(at) and (cells := self._cells(at)) is not None and _has_any(cells)

    def _worded(self, at: int) -> dict[str, int]:
        """Each text with its first line."""
        if (cells := self._cells(at)) is None or cells.dtype != pl.String:
            return {}
        filled = self._frame.select(LINE, text=cells).drop_nulls()
        if filled.height > 2 * _ROWS_AT_EACH_END:
            filled = pl.concat([filled.head(_ROWS_AT_EACH_END), filled.tail(_ROWS_AT_EACH_END)])
        texts = filled.filter(pl.col("text").str.contains(_WORDS)).group_by("text")
        rarest = texts.agg(pl.col(LINE).min(), pl.len()).sort("len", LINE).head(_MOST_TEXTS).sort(LINE)
        return {text.strip(): line for text, line, _ in rarest.rows() if text.strip() != self._header(at)}

    def _refuse_both_shapes(self) -> None:
        if not (stamp := self._request.table.stamp):
            return
        ends = [
            at for at in self._spare if folded(self._header(at)) in (FROM, UNTIL) and str(at) in self._frame
        ]
        filled = [trimmed(pl.col(str(at))).str.contains(r"\d[-/:]\d") for at in ends]
        for column in (each for each in self._binding.columns if ends and each.field == stamp):
            is_span = pl.all_horizontal(filled) if len(ends) > 1 else pl.lit(False)
            is_span |= pl.any_horizontal(filled) & trimmed(pl.col(str(column.position))).is_null()
            for place in self._locate(self._frame.filter(is_span)[LINE].head(1).to_list()):
                message = (
                    f"`{self._request.name}` has a row for each `{stamp.header}`, or else spans with "
                    f"`{FROM}` and `{UNTIL}`. The two cannot mix."
                )
                remedy = "Give every row in one shape, and remove the columns of the other."
                raise DataError.of("mixed-shapes", message, place, remedy=remedy)

    def without_subtotals(self, cells: Cells) -> Cells:
        """Without the rows that an unread column marks as such, and without those columns."""
        frame, notes = cells.frame, []
        for at in (at for at in self._spare if at):
            for label in filter(is_subtotal, self._wording[at].keys() - self._request.options.kept):
                frame = frame.filter(~trimmed(pl.col(str(at))).eq_missing(label))
                notes.append(totals_note(label, *self._locate([self._wording[at][label]])))
        binding = replace(cells.binding, notes=(*cells.binding.notes, *sorted(notes, key=str)))
        names = [name for name in frame.columns if name == LINE or int(name) in binding.positions]
        return Cells(frame.select(names), binding, cells.conventions)

    def notes(self, piece: Piece, lines: pl.Series, binding: HeaderMatch) -> Iterator[Diagnostic]:
        """`lines` are those that were read as data, and `binding` is how they were read in the end."""
        warned = " ".join(note.message for note in piece.notes if note.severity == "warning")
        unread = {
            header: cells is None or _has_figures(cells)
            for header, cells in ((self._header(at), self._cells(at)) for at in self._spare)
            if header and f"`{header}`" not in warned and (cells is None or _has_any(cells))
        }
        named = [*self._hidden(), *likely_columns(unread, self._binding, self._request)]
        doubted = self._doubted(piece, lines, " ".join([warned, *(note.message for note in named)]))
        named += filter(None, [doubted])
        yield from named
        told = " ".join(note.message for note in (*piece.notes, *named) if note.code != "read-as")
        if self._binding.across:
            binding = replace(binding, columns=(*binding.columns, *self._binding.columns))
        count, quiet = 0, list[Aside]()
        for aside, line in self._asides(lines):
            if count > MOST_ROW_NOTES or (aside.scope != "column" and _is_quoted(aside.text, told)):
                continue
            if doubted and aside.text in doubted.headers:
                continue
            is_label = aside.scope == "cell" and wording_of(aside.text) >= Wording.LIKELY and line in lines
            is_label &= aside.text not in self._request.options.kept
            if read := "its row is read as data" if is_label else doubt_of(aside, binding, self._request):
                message = f"{aside.source} says `{aside.text[:100]}`, but in `{self._request.name}` {read}."
                places = (aside.place,) if aside.place else tuple(self._places(line))
                yield Diagnostic("unheeded-note", message, places, _REMEDY, severity="warning")
                count += 1
            elif aside.scope == "title":
                quiet.append(aside)
        yield from self._listing(quiet, told)

    def _doubted(self, piece: Piece, lines: pl.Series, warned: str) -> UnreadHeaders | None:
        """Of the columns that no warning names yet."""
        binding, headers = self._binding, {}
        for at in self._spare:
            cells, header = self._cells(at), self._header(at)
            if cells is None or cells.dtype != pl.String or (header and f"`{header}`" in warned):
                continue
            # Nobody takes hidden figures for the ones that count, and a wide sheet has judged its own.
            if not ((binding.across or at in binding.hidden) and _has_figures(cells)):
                headers[at] = header
        if not headers or lines.is_empty():
            return None
        read = piece.frame.with_columns(lines.alias(LINE))
        read = read.unique(LINE).sort(LINE) if binding.across else read
        rows = sampled_rows(self._frame, list(headers), replace(piece, frame=read), binding, self._request)
        return doubted_columns(headers, rows, binding, self._request, self._locate)

    def _hidden(self) -> Iterator[Diagnostic]:
        """Whoever looks at the sheet takes the columns in sight for the ones that count."""
        binding, request = self._binding, self._request
        if not (read := sorted(binding.used & binding.hidden)):
            return
        names = listed(f"`{self._header(at)}`" for at in read)
        message = f"`{request.name}` reads {names}, which the sheet hides."
        remedy = "Unhide it, and check that it should count."
        figures = [each for each in binding.columns if each.position in read and each.field.kind in NUMERIC]
        seen = ((self._header(at), self._cells(at)) for at in self._spare if at not in binding.hidden)
        rivals = [header for header, cells in seen if header and cells is not None and _has_figures(cells)]
        if figures and rivals and not binding.across:
            message += f" It does not read {listed(f'`{each}`' for each in rivals)}, in sight."
            option = request.map_option(figures[0].field.header, rivals[0] if len(rivals) == 1 else "HEADER")
            remedy += f" To read another in its place, add {option}."
        yield Diagnostic("hidden-column", message, tuple(self._places(None)), remedy, severity="warning")

    def _places(self, line: int | None) -> list[Place]:
        if line is not None:
            return self._locate([line])
        return [Place(place.file) for place in self._locate(self._frame[LINE].head(1).to_list())]

    def _asides(self, lines: pl.Series) -> Iterator[tuple[Aside, int | None]]:
        yield from ((aside, None) for aside in self._binding.asides)
        for at in self._spare:
            header, cells = self._header(at), self._cells(at)
            if not header or (cells is not None and _is_all_ones(cells)):
                continue
            # With nothing under it, it is a note that was typed in the header's row.
            is_note = cells is not None and len(cells) > 0 and not _has_any(cells)
            yield (
                Aside(
                    header,
                    "A note beside the header" if is_note else "The header of an unread column",
                    "sheet" if is_note else "column",
                ),
                None,
            )
        for at, texts in self._wording.items():
            header = self._header(at)
            source = f"Column `{header}`" if header else "A note beside the table"
            for text, line in texts.items():
                if at in self._spare or (line not in lines and re.search(r"[^\W\d]{2}", text)):
                    yield Aside(text, source, "cell"), line
        yield from self._remarks_of_totals(lines)

    def _remarks_of_totals(self, lines: pl.Series) -> Iterator[tuple[Aside, int]]:
        """`Total (kg)` is left out, but it speaks of the rows that it adds up."""
        if len(lines) == self._frame.height and not self._binding.across:
            return
        naming = {0, *(each.position for each in self._binding.columns if each.field.kind not in NUMERIC)}
        for at in sorted(naming):
            if (cells := self._cells(at)) is not None and cells.dtype == pl.String:
                last = self._frame.select(LINE, text=cells).tail(_MOST_TEXTS)
                for line, text in last.filter(pl.col("text").str.contains(MAY_BE_LABEL)).rows():
                    if wording_of(text) and (remark := re.search(r"(?i)(?:[(\[]|\bin )(.+?)[)\]]?$", text)):
                        yield Aside(remark[1], f"The label `{text[:50]}`", "cell"), line

    def _listing(self, titles: list[Aside], told: str) -> Iterator[Diagnostic]:
        headers = [header for at in self._spare if (header := self._header(at))]
        headers = [] if self._binding.across else [each for each in headers if f"`{each}`" not in told]
        parts = [
            f"the {kind}{'s' * (len(texts) > 1)} {listed((f'`{text[:50]}`' for text in texts), most=8)}"
            for kind, texts in (("column", headers), ("title", [each.text for each in titles]))
            if texts
        ]
        for at in (at for at in self._spare if not self._header(at)):
            if (cells := self._cells(at)) is not None and _has_any(cells):
                parts.append(f"column {at + 1}, which has no header")
        if parts:
            message = f"`{self._request.name}` makes no use of {', nor of '.join(parts)}."
            yield UnreadHeaders("unused-text", message, severity="note", headers=tuple(headers))


def _is_quoted(text: str, messages: str) -> bool:
    """Whether some other step has spoken of it. A note's cells are quoted as one text."""
    text = " ".join(text.split())[:60]
    return f"`{text}`" in messages or (len(text) > 12 and text in messages) or f": {text}`" in messages


def _has_any(cells: pl.Series) -> bool:
    return (cells.drop_nulls().head(_ROWS_AT_EACH_END).cast(pl.String) != "").any()


def _has_figures(cells: pl.Series) -> bool:
    first = cells.drop_nulls().head(_MOST_TEXTS).cast(pl.String)
    return first.str.contains(r"^\W*(?:\pL{1,3}\W*)?\d[\d.,\s]*(?:[eE][-+]?\d+)?[^\d]{0,9}$").any()


def _is_all_ones(cells: pl.Series) -> bool:
    """A multiplier of 1 changes nothing."""
    ones = ["1", "1.0", "1.00", ""]
    return _has_any(cells) and all(each.cast(pl.String).is_in(ones).all() for each in (cells[:9], cells))
