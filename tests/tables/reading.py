"""An invented table of deliveries, a writer for each format, and a reader that gives plain values back."""

import csv
import gzip
import io
import json
import pickle
import zipfile
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import pandas as pd
import polars as pl
import pytest
import xlsxwriter
import xlwt

from batas.diagnostics import DataError
from batas.language.types import Kind
from batas.language.units import BUILT_IN, Unit, Units
from batas.rulebook.shapes import Field, Table
from batas.tables.piece import LINE, ReadOptions
from batas.tables.reading.sources import PART_BYTES, parts_of

UNITS = Units(
    {
        **BUILT_IN,
        "PHP": Unit("PHP", Fraction(1), (("PHP", 1),)),
        "kg": Unit("kg", Fraction(1), (("kg", 1),)),
        "g": Unit("g", Fraction(1, 1000), (("kg", 1),)),
    },
    spellings={"₱": "PHP", "PhP": "PHP"},
)


def field(name, kind=Kind.NUMBER, unit="", **more):
    return Field(name, name, kind, UNITS.parse(unit), **more)


DELIVERIES = Table(
    "deliveries",
    (field("interval", Kind.INTERVAL), field("farm", Kind.TEXT)),
    (field("grade", Kind.TEXT, choices=("FIRST", "SECOND_BEST")), field("price", unit="PHP/kg")),
)
HEADER = ["interval", "farm", "grade", "price"]
ROWS = [
    ["2026-06-25 03:15", "007", "FIRST", "1234.5"],
    ["2026-06-26 00:00", "Peña", "SECOND_BEST", "-0.25"],
]
CLEAN = [
    (datetime(2026, 6, 25, 3, 15), "007", "FIRST", Fraction("1234.5")),
    (datetime(2026, 6, 26), "Peña", "SECOND_BEST", Fraction("-0.25")),
]


def parts(source, table=DELIVERIES, layouts=(), part_bytes=PART_BYTES, **options):
    return parts_of(
        source, table, layouts, UNITS, ReadOptions(**options), name=table.name, part_bytes=part_bytes
    )


def pieces(*arguments, **options):
    # Every part must survive the trip to another process.
    return [pickle.loads(pickle.dumps(part)).read() for part in parts(*arguments, **options)]


def read(source, table=DELIVERIES, **options):
    kinds = {field.name: field.kind for field in table.fields}
    return [
        tuple(_plain(value, kinds[name], piece.scales.get(name)) for name, value in row.items())
        for piece in pieces(source, table, **options)
        for row in piece.frame.drop(LINE).iter_rows(named=True)
    ]


def _plain(value, kind, scale):
    if value is None or kind in (Kind.TEXT, Kind.BOOLEAN, Kind.WHOLE):
        return value
    if kind is Kind.NUMBER:
        return value * scale
    if kind is Kind.MONTH:
        return value // 12, value % 12 + 1
    if kind is Kind.DATE:
        return date(1970, 1, 1) + timedelta(days=value)
    return datetime(1970, 1, 1) + timedelta(seconds=value)


def all_notes(*arguments, **options):
    return list(dict.fromkeys(note for piece in pieces(*arguments, **options) for note in piece.notes))


def notes(*arguments, **options):
    """All but the list of what is not used."""
    return [note for note in all_notes(*arguments, **options) if note.code != "unused-text"]


def faults(*arguments, **options):
    with pytest.raises(DataError) as caught:
        pieces(*arguments, **options)
    return caught.value.diagnostics


def fault(*arguments, **options):
    (only,) = faults(*arguments, **options)
    return only


def one_column(kind=Kind.NUMBER, unit="", **more):
    return Table("values", (), (field("value", kind, unit, **more),))


def as_text(rows, separator=",", end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=end).writerows(rows)
    return text.getvalue()


def saved(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def xlsx(path, sheets, **settings):
    """A cell may be a pair of its value and its number format."""
    with xlsxwriter.Workbook(path, {"default_date_format": "m/d/yy h:mm", **settings}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, column, value, number_format in _cells(rows):
                style = [book.add_format({"num_format": number_format})] if number_format else []
                (sheet.write_string if isinstance(value, str) else sheet.write)(row, column, value, *style)
    return path


def xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, column, value, number_format in _cells(rows):
            usual = "m/d/yy h:mm" if isinstance(value, date) else "General"
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=number_format or usual))
    book.save(path)
    return path


def _cells(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell not in ("", None):
                yield row, column, *(cell if isinstance(cell, tuple) else (cell, None))


def _records(rows):
    return [dict(zip(rows[0], row or [None] * len(rows[0]), strict=True)) for row in rows[1:]]


def _json(rows):
    return json.dumps(_records(rows), ensure_ascii=False, default=lambda value: str(Decimal(value)))


def _parquet(folder, rows):
    pl.DataFrame(_records(rows)).write_parquet(folder / "t.parquet")
    return folder / "t.parquet"


# Each takes a folder and rows, the header among them, and gives a source.
GRIDS = {
    "csv": lambda folder, rows: saved(folder / "t.csv", as_text(rows)),
    "semicolons": lambda folder, rows: saved(folder / "t.csv", as_text(rows, ";", "\r\n")),
    "tsv": lambda folder, rows: saved(folder / "t.tsv", as_text(rows, "\t")),
    "gzip": lambda folder, rows: saved(folder / "t.csv.gz", gzip.compress(as_text(rows).encode())),
    "zip": lambda folder, rows: zipped(folder / "t.zip", {"inner/t.csv": as_text(rows)}),
    "xlsx": lambda folder, rows: xlsx(folder / "t.xlsx", {"Sheet1": rows}),
    "xls": lambda folder, rows: xls(folder / "t.xls", {"Sheet1": rows}),
}
WRITERS = {
    **GRIDS,
    "json": lambda folder, rows: saved(folder / "t.json", _json(rows)),
    "parquet": _parquet,
    "dicts": lambda folder, rows: _records(rows),
    "polars": lambda folder, rows: pl.DataFrame(_records(rows)),
    "pandas": lambda folder, rows: pd.DataFrame(_records(rows)),
    "arrow": lambda folder, rows: pl.DataFrame(_records(rows)).to_arrow(),
}
