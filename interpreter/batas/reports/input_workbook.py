"""A blank workbook for a calculation's inputs, with a sheet for each table."""

from fractions import Fraction
from typing import IO

from xlsxwriter.utility import xl_range_abs

from batas.isolation import decimal_context
from batas.language.types import Kind
from batas.rulebook.model import Calculation, Program
from batas.rulebook.shapes import Field, Table
from batas.tables.reading.header.headers import is_required
from batas.tables.writing import xlsx_writer
from batas.tables.writing.xlsx_writer import SheetWriter, WorkbookWriter, workbook

# How each kind is typed, and shown. Cells formatted as text keep an id's leading zeros.
_KINDS = {
    Kind.NUMBER: ("A number", ""),
    Kind.WHOLE: ("A whole number", ""),
    Kind.BOOLEAN: ("yes or no", ""),
    Kind.TEXT: ("Text", "@"),
    Kind.DATE: ("A date, as 2026-06-25", xlsx_writer.DATE_FORMAT),
    Kind.MONTH: ("A month, as 2026-06", xlsx_writer.MONTH_FORMAT),
    Kind.TIME: ("A time, as 2026-06-25 03:15", xlsx_writer.TIME_FORMAT),
    Kind.TIME_OF_DAY: ("A time of day, as 08:00", "@"),
    Kind.YEAR: ("A year, as 2026", ""),
    Kind.FINANCIAL_YEAR: ("A financial year, as 2025-2026", "@"),
    Kind.INTERVAL: ("The interval's end, as 2026-06-25 03:15", xlsx_writer.TIME_FORMAT),
}


def write_template(name: str, calculation: Calculation, program: Program, file: IO[bytes]) -> None:
    # A sheet has one shape, and spans take less typing.
    tables = {called: table.as_spans for called, table in calculation.inputs.items()}
    with workbook(file, f"Inputs of {name}") as book:
        _guide(book, name, calculation, program)
        sheets = [book.sheet(called, list(map(_width, table.fields))) for called, table in tables.items()]
        lists = _lists(book, [_choices(field) for table in tables.values() for field in table.fields])
        for sheet, table in zip(sheets, tables.values(), strict=True):
            _blank(sheet, table, program, lists)


def _heading(field: Field) -> str:
    return f"{field.header} ({field.unit})" if field.unit.name else field.header


def _width(field: Field) -> int:
    return max(len(_heading(field)) + 4, 24 if field.kind is Kind.TEXT else 18)


def _choices(field: Field) -> tuple[str, ...]:
    return ("yes", "no") if field.kind is Kind.BOOLEAN else field.choices


def _means(field: Field, program: Program) -> str:
    index = program.indexes.get(field.index)
    return " ".join((field.means or (index.means if index else "")).split())


def _expected(field: Field) -> str:
    parts = [f"One of {', '.join(field.choices)}" if field.choices else _KINDS[field.kind][0]]
    for word, bound in (("at least", field.minimum), ("at most", field.maximum)):
        if bound is not None:
            parts.append(f"{word} {_figure(bound / field.unit.factor)}")
    if field.optional:
        parts.append("may be blank where it is not needed")
    if field.default:
        parts.append(f"delete the column to take {field.default} in every row")
    return "; ".join(parts) + "."


def _figure(value: Fraction) -> str:
    decimal = decimal_context().divide(value.numerator, value.denominator)
    return f"{decimal:,f}" if decimal == value else str(value)


def _guide(book: WorkbookWriter, name: str, calculation: Calculation, program: Program) -> None:
    sheet = book.sheet("Read me", [28, 52, 76])
    sheet.native.hide_gridlines(2)
    sheet.add_across(f"Inputs of {name}", "title")
    sheet.add_across(calculation.means, "prose")
    sheet.add_across(
        "Fill in each sheet below its header, in the units shown. A blank cell is never taken as zero. "
        "Columns with a pale header may be deleted. "
        f"Then run: batas run {name} --data THIS_FILE.xlsx",
        "prose",
    )
    for called, table in calculation.inputs.items():
        sheet.add()
        need = " (optional: it may stay empty)" * (called in calculation.optional)
        sheet.add_across(f"Sheet {called}{need}", "header")
        sheet.add_across(f"{table.means} {_rows_wanted(table, program)}".strip(), "heading")
        for field in table.as_spans.fields:
            sheet.add([_heading(field), _expected(field), _means(field, program)], "prose")


def _rows_wanted(table: Table, program: Program) -> str:
    keys = " and ".join(key.header for key in table.as_spans.keys)
    words = [f"One row for each {keys}."] if keys else []
    if table.spans:
        words = [f"One row for each span of time{f' of each {keys}' * bool(keys)}. They must not overlap."]
    if table.stamp:
        words.append(f"Or replace `from` and `until` by `{table.stamp.header}`, with a row for each.")
    if main := program.tables.get(table.continues):
        words.append(
            f"Its rows come before or after those of {main.called or main.name}, and get no results."
        )
    return " ".join(words)


def _lists(book: WorkbookWriter, lists: list[tuple[str, ...]]) -> dict[tuple[str, ...], str]:
    """Where each drop-down finds its choices. Inside it, they could not be long or hold commas."""
    ranges: dict[tuple[str, ...], str] = {}
    if any(lists):
        sheet = book.sheet("Drop-downs", [30])
        sheet.native.hide()
        for choices in dict.fromkeys(filter(None, lists)):
            ranges[choices] = (
                f"='{sheet.name}'!{xl_range_abs(sheet.height, 0, sheet.height + len(choices) - 1, 0)}"
            )
            for choice in choices:
                sheet.add([choice])
    return ranges


def _blank(sheet: SheetWriter, table: Table, program: Program, lists: dict[tuple[str, ...], str]) -> None:
    native, last = sheet.native, xlsx_writer.MOST_ROWS - 1
    native.freeze_panes(1, 0)
    native.set_row(0, 22)
    for at, field in enumerate(table.fields):
        native.set_column(at, at, sheet.widths[at], sheet.book.format("plain", _KINDS[field.kind][1]))
        style = "header" if is_required(field) else "optional"
        native.write_string(0, at, _heading(field), sheet.book.format(style))
        hint = f"{_expected(field)} {_means(field, program)}".strip()
        # Excel's limit for a hint is 255 characters.
        hint = hint if len(hint) <= 255 else f"{hint[:240]}... See Read me"
        native.data_validation(0, at, 0, at, {"validate": "any", "input_message": hint})
        if choices := _choices(field):
            native.data_validation(1, at, last, at, {"validate": "list", "source": lists[choices]})
