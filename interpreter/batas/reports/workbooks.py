"""A run as workbooks: one with every table, and one for each report that has sheets or forms."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path

import polars as pl

from batas.audit.recording import Run
from batas.diagnostics import DataError, RuleError, listed
from batas.language.types import MOMENTS, Kind
from batas.progress import reporting
from batas.reports.contents import Contents, Filled, figure_positions, values_of, warning_text
from batas.reports.summary import cell_text
from batas.rulebook.report_layouts import Form, Listing, Report, whole_listing
from batas.tables.writing import xlsx_writer
from batas.tables.writing.xlsx_writer import SheetWriter, WorkbookWriter, workbook

# Some minutes of writing, and a file that batas and Excel can still open.
MOST_CELLS = 10_000_000
# Excel keeps no more than 1,023 page breaks on a sheet.
FORMS_ON_A_SHEET = 1_000
_ROWS_AT_ONCE = 10_000
_WIDEST = 60


def _check_size(contents: Contents) -> None:
    cells = {
        name: table.height * len(whole_listing(table.output).columns)
        for name, table in contents.tables.items()
    }
    if (total := sum(cells.values())) > MOST_CELLS:
        largest = max(cells, key=lambda name: cells[name])
        message = (
            f"The results have {total:,} cells, past the limit of {MOST_CELLS:,} for a workbook. "
            f"`{largest}` has {contents.tables[largest].height:,} rows."
        )
        others = " ".join(f"--only {name}" for name in cells if name != largest)
        remedy = "Use --format csv or parquet" + (
            f", or leave that table out with {others}." if others else "."
        )
        raise DataError.of("limit", message, remedy=remedy)


def _check_names(reports: Sequence[Report]) -> None:
    names: dict[str, str] = {}
    for report in (report for report in reports if report.workbook_tables):
        if (other := names.setdefault(report.name.casefold(), report.name)) != report.name:
            message = f"The reports `{other}` and `{report.name}` would be one file on Windows."
            raise RuleError.of("repeated", message, remedy="Rename one.")


def write_workbooks(run: Run, path: Path) -> None:
    """`path` is for the one with every table. The reports go beside it."""
    contents = Contents(run)
    _check_size(contents)
    _check_names(contents.reports)
    listings = [whole_listing(table.output) for table in contents.tables.values()]
    with workbook(path, contents.name, contents.mark) as book:
        remarks = [remark for listing in listings for remark in _list(book, contents, listing)]
        remarks += (
            f"{report.name}.xlsx was not written: it needs {listed(lacking)}, which this run left out."
            for report in contents.reports
            if (lacking := contents.lacks(report))
        )
        _about(book, contents, remarks, listings)
    for report in contents.reports:
        if report.workbook_tables and not contents.lacks(report):
            with workbook(path.with_name(f"{report.name}.xlsx"), report.title, contents.mark) as book:
                remarks = [remark for form in report.forms for remark in _fill(book, contents, form)]
                remarks += (
                    remark for each in report.sheets for remark in _list(book, contents, each, report)
                )
                _about(book, contents, remarks, report.sheets, report)


def _suffixes(count: int, on_a_sheet: int) -> list[str]:
    """No part has the plain name, so none can be taken for the whole."""
    sheets = -(-count // on_a_sheet)
    return [f" ({number} of {sheets})" for number in range(1, sheets + 1)] if sheets > 1 else [""]


def _continued(title: str, count: str, names: Sequence[str]) -> list[str]:
    remark = f"{title} has {count}, more than a sheet holds. It runs from {names[0]} to {names[-1]}."
    return [remark] if len(names) > 1 else []


def _list(
    book: WorkbookWriter, contents: Contents, listing: Listing, report: Report | None = None
) -> list[str]:
    """Gives what the reader must be told."""
    count, widths, names = contents.count(listing.rows), _widths(contents, listing), []
    above = _heading(contents, listing, report) if report else []
    room = xlsx_writer.MOST_ROWS - len(above) - 1
    rows = _rows(contents, listing, count)
    aligns = [xlsx_writer.INSET if column.kind is Kind.NUMBER else "left" for column in listing.columns]
    for number, suffix in enumerate(_suffixes(count, room)):
        sheet = book.sheet(listing.title, widths, suffix)
        for text, style in above:
            sheet.add_across(text, style)
        sheet.add_header(
            [column.heading for column in listing.columns], aligns, min(room, count - number * room)
        )
        for row in islice(rows, room):
            sheet.add(row, aligns=aligns)
        names.append(sheet.name)
    return _continued(listing.title, f"{count:,} rows", names)


def _heading(contents: Contents, listing: Listing, report: Report) -> list[tuple[str, str]]:
    warned = contents.grounds["Caveats"] or any(each.severity == "warning" for each in contents.warnings)
    note = " ".join(filter(None, [listing.means, "See the warnings on the sheet About." * bool(warned)]))
    return [(report.title, "title"), (note, "note"), (contents.stamp, "note")]


def _rows(contents: Contents, listing: Listing, count: int) -> Iterator[tuple[object, ...]]:
    columns = [each.column for each in listing.columns]
    rows = chain.from_iterable(
        values_of(batch, columns) for batch in contents.batches(listing.rows, _ROWS_AT_ONCE)
    )
    steps = -(-count // _ROWS_AT_ONCE)
    for _ in reporting(range(steps), f"Writing the sheet {listing.title}", steps):
        yield from islice(rows, _ROWS_AT_ONCE)


def _widths(contents: Contents, listing: Listing) -> list[int]:
    """Wide enough for every value, since Excel shows a number that does not fit as ####."""
    measures = []
    for column in listing.columns:
        cells = pl.col(column.header)
        if column.kind is Kind.NUMBER:
            cells = cells.abs().max()
        elif column.kind in MOMENTS:
            cells = cells.get(cells.dt.second().arg_max(), null_on_oob=True)
        else:
            cells = cells.cast(pl.String).str.len_chars().max()
        measures.append(cells)
    widths = []
    for column, most in zip(
        listing.columns, contents.select(listing.rows).select(measures).collect().row(0), strict=True
    ):
        longest = most if isinstance(most, int) else len(cell_text(most)) + 4 * isinstance(most, Decimal)
        heading = max(min(len(column.heading), 20), *map(len, column.heading.split()))
        widths.append(min(_WIDEST, max(longest + longest // 6 + 2, heading + 6)))
    return widths


def _fill(book: WorkbookWriter, contents: Contents, form: Form) -> list[str]:
    """Each copy starts a new printed page."""
    count, names = contents.count(form.rows), []
    copies = iter(reporting(contents.filled(form), f"Writing the sheet {form.title}", count))
    for suffix in _suffixes(count, FORMS_ON_A_SHEET):
        some = list(islice(copies, FORMS_ON_A_SHEET))
        lines = list(chain.from_iterable(some))
        if len(lines) + len(some) > xlsx_writer.MOST_ROWS:
            message = f"The form `{form.title}` has more lines than the {xlsx_writer.MOST_ROWS:,} of a sheet."
            raise DataError.of("limit", message, remedy="Show that table under `sheets` instead.")
        sheet, figures, breaks = (
            book.sheet(form.title, _form_widths(lines), suffix),
            figure_positions(lines),
            [],
        )
        sheet.native.hide_gridlines(2)
        sheet.native.set_portrait()
        for copy in some:
            for line in copy:
                _add_line(sheet, line, figures)
            sheet.add_across(contents.stamp, "note")
            breaks.append(sheet.height)
        sheet.native.set_h_pagebreaks(breaks[:-1])
        names.append(sheet.name)
    return _continued(form.title, f"{count:,} pages", names)


def _form_widths(lines: Sequence[Filled]) -> list[int]:
    widths = [12] * max((len(line.cells) for line in lines), default=1)
    for line in (line for line in lines if len(line.cells) > 1):
        for at, cell in enumerate(line.cells):
            length = len(cell_text(cell))
            widths[at] = min(_WIDEST, max(widths[at], length + length // 6 + 2))
    return widths


def _add_line(sheet: SheetWriter, line: Filled, figures: set[int]) -> None:
    style = "prose" if line.style == "plain" else line.style
    if len(line.cells) == 1 and isinstance(line.cells[0], str):
        sheet.add_across(line.cells[0], style)
    else:
        cells = [*line.cells, *[None] * (len(sheet.widths) - len(line.cells))]
        aligns = ["right" if style == "header" and at in figures else "" for at in range(len(cells))]
        sheet.add(cells, style, aligns)


def _about(
    book: WorkbookWriter,
    contents: Contents,
    remarks: Sequence[str],
    listings: Sequence[Listing],
    report: Report | None = None,
) -> None:
    kept = [
        f"On {name}, {count:,} shaded cell(s) are text, and SUM skips them: Excel holds only "
        f"{xlsx_writer.MOST_DIGITS} digits of a number, and no date before March 1900."
        for name, count in book.kept_as_text.items()
    ]
    sections: dict[str, Sequence[Sequence[str]]] = {
        "Warnings and notes": [
            *(("warning", "workbook", remark) for remark in (*remarks, *kept)),
            *((each.severity, each.code, warning_text(each)) for each in contents.warnings),
        ]
        or [("none", "", "")],
        **contents.grounds,
    }
    for listing in listings:
        sections[f"Sheet {listing.title}: {listing.means}".rstrip(": ")] = [
            (each.label, each.column.unit.name, each.column.means) for each in listing.columns
        ]
    sections["Rules used"] = contents.rules
    sheet = book.sheet("About", [30, 36, 90])
    sheet.native.hide_gridlines(2)
    sheet.add_across(report.title if report else contents.name, "title")
    if report and report.cite:
        sheet.add_across(report.cite, "note")
    sheet.add_across(
        f"{contents.calculation.means} Computed by {contents.maker} as {contents.name}.".strip(), "note"
    )
    sheet.add_across(contents.stamp, "note")
    for title, rows in sections.items():
        if rows:
            sheet.add()
            sheet.add_across(title, "heading")
            for row in rows:
                sheet.add([" ".join(cell.split())[: xlsx_writer.MOST_CHARACTERS] for cell in row], "prose")
