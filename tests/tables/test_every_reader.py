"""The forms in which people save a table, through each reader that they apply to."""

from datetime import date, datetime
from fractions import Fraction

import polars as pl
import pytest

from batas.language.types import Kind
from batas.rulebook.shapes import Table
from batas.tables.piece import LINE
from tables.reading import (
    CLEAN,
    GRIDS,
    HEADER,
    ROWS,
    WRITERS,
    fault,
    faults,
    field,
    notes,
    one_column,
    pieces,
    read,
)


@pytest.fixture(params=WRITERS)
def save(request, tmp_path):
    return lambda *rows: WRITERS[request.param](tmp_path, rows)


@pytest.fixture(params=GRIDS)
def save_grid(request, tmp_path):
    return lambda *rows: GRIDS[request.param](tmp_path, rows)


def with_column(name, first, second, header=None):
    at = HEADER.index(name)
    cells = (header or name, first, second)
    return [[*row[:at], cell, *row[at + 1 :]] for row, cell in zip([HEADER, *ROWS], cells, strict=True)]


FORMS = {
    "clean": [HEADER, *ROWS],
    "empty rows": [HEADER, ROWS[0], [], [""] * 4, ROWS[1], []],
    "extra and reordered columns": [
        ["Remarks", *HEADER[::-1]],
        ["a, b", *ROWS[0][::-1]],
        ["", *ROWS[1][::-1]],
    ],
    "header case and spacing": [[" INTERVAL", "Farm ", "GRADE:", "Price"], *ROWS],
    "padded cells": [HEADER, *([f" {cell}\xa0" for cell in row] for row in ROWS)],
    "choice case and spacing": with_column("grade", "first", "Second best"),
    "decomposed accent": with_column("farm", "007", "Pen\u0303a"),
    "thousands and brackets": with_column("price", "1,234.50", "(0.25)"),
    "decimal commas": with_column("price", "1.234,50", "-0,25"),
    "currency": with_column("price", "₱1,234.50", "-PhP 0.25"),
    "unit in the header": with_column("price", "1.2345", "-0.00025", header="Price (PhP/g)"),
    "month first": with_column("interval", "6/25/2026 3:15:00 AM", "6/26/2026 12:00 AM"),
    "day first": with_column("interval", "25/06/2026 03:15", "26.06.2026 0:00"),
    "named months and 24:00": with_column("interval", "25-Jun-26 3:15", "June 25, 2026 24:00"),
    "spreadsheet serials": with_column("interval", "46198.135416667", "46199"),
    "UTC offsets": with_column("interval", "2026-06-24T19:15:00Z", "2026-06-26 00:00+08:00"),
    "totals row": [HEADER, *ROWS, ["TOTAL", "", "", "1234.25"]],
    "subtotal in a key": [HEADER, ROWS[0], ["2026-06-25 03:15", "Sub-total", "FIRST", "1234.5"], ROWS[1]],
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_clean_result(save, form):
    assert read(save(*FORMS[form]), utc_offset_minutes=480) == CLEAN


def test_columns_have_the_promised_types(save):
    (piece,) = pieces(save(HEADER, *ROWS))
    types = [pl.Int64, pl.Categorical(), pl.Categorical(), pl.Int64, pl.UInt32]
    assert piece.frame.schema == dict(zip([*HEADER, LINE], types, strict=True))


def test_percentages_yes_and_no_dates_and_months(save):
    kinds = {"paid": Kind.BOOLEAN, "day": Kind.DATE, "month": Kind.MONTH, "crates": Kind.WHOLE}
    table = Table("t", (), (field("share", unit="%"), field("ratio"), *map(field, kinds, kinds.values())))
    source = save(
        ["share", "ratio", *kinds],
        ["25%", "12.5 %", "Yes", "3 Apr 2026", "April 2026", "1,000"],
        ["40", "0.5", "NO", "2026/04/04", "2026-05", "2.0"],
    )
    assert read(source, table) == [
        (Fraction(1, 4), Fraction(1, 8), True, date(2026, 4, 3), (2026, 4), 1000),
        (Fraction(2, 5), Fraction(1, 2), False, date(2026, 4, 4), (2026, 5), 2),
    ]


def test_an_ambiguous_date_names_the_option_that_settles_it(save):
    source = save(["value"], ["03/04/2026"])
    assert "--dates day-first" in fault(source, one_column(Kind.DATE)).remedy
    assert read(source, one_column(Kind.DATE), dates="day-first") == [(date(2026, 4, 3),)]
    assert read(source, one_column(Kind.DATE), dates="month-first") == [(date(2026, 3, 4),)]


def test_an_ambiguous_number_names_the_option_that_settles_it(save):
    source = save(*with_column("price", "1,234", "5"))
    assert "--decimal point" in fault(source).remedy
    assert read(source, decimal="point")[0][-1] == 1234
    assert read(source, decimal="comma")[0][-1] == Fraction("1.234")


def test_faults_come_together_each_with_its_column_key_and_row(save):
    found = faults(save(HEADER, [*ROWS[0][:2], "FRIST", "#DIV/0!"], [*ROWS[1][:3], ""]))
    assert [fault.code for fault in found] == ["unknown-choice", "error-cell", "blank-cell"]
    assert found[0].remedy == "Did you mean `FIRST`?"
    assert found[2].message == "Column `price` (interval 2026-06-26 00:00, farm Peña) is blank."
    assert str(found[2].places[0]).endswith((", line 3", ", row 2"))


def test_a_blank_an_absent_column_and_zero_are_three_things(save):
    columns = (field("a", optional=True), field("b", optional=True), field("c", default="1"))
    table = Table("t", (field("id", Kind.TEXT),), columns)
    assert read(save(["id", "a"], ["x", ""], ["y", "0"]), table) == [("x", None), ("y", 0)]
    assert fault(save(["id", "c"], ["x", ""]), table).code == "blank-cell"


def test_a_totals_row_is_reported(save):
    (note,) = notes(save(*FORMS["totals row"]))
    assert (note.code, note.severity) == ("totals-row", "warning")
    assert str(note.places[0]).endswith((", line 4", ", row 3"))


def test_a_missing_column_is_named_with_its_likely_misspelling(save):
    found = fault(save(*with_column("price", "1", "2", header="prise")))
    assert "`price`" in found.message
    assert "`prise`" in found.remedy


def test_a_title_above_the_header_keeps_line_numbers_true(save_grid):
    title = [["Deliveries, June; final"], [], ["farm", "all"]]
    assert read(save_grid(*title, HEADER, *ROWS)) == CLEAN
    assert fault(save_grid(*title, HEADER, [], [*ROWS[0][:3], "x"])).places[0].line == 6


def test_a_table_may_start_away_from_the_corner(save_grid):
    assert read(save_grid([], *(["", "", *row] for row in (HEADER, *ROWS)))) == CLEAN


def test_a_repeated_header_is_not_data(save_grid):
    assert read(save_grid(HEADER, ROWS[0], HEADER, ROWS[1])) == CLEAN


def test_a_header_alone_gives_an_empty_piece(save_grid):
    (empty,) = pieces(save_grid(HEADER))
    (full,) = pieces(save_grid(HEADER, *ROWS))
    assert (empty.frame.height, empty.frame.schema, set(empty.scales)) == (0, full.frame.schema, {"price"})


def test_two_columns_of_one_name_are_refused(save_grid):
    assert fault(save_grid([*HEADER, "Price (PhP/g)"], [*ROWS[0], "1"])).code == "repeated-column"
    assert read(save_grid([*HEADER, "Price (old)"], [*ROWS[0], "1"])) == CLEAN[:1]


def test_a_file_with_nothing_in_it_is_refused(save_grid):
    assert fault(save_grid()).code == "empty-file"


@pytest.mark.parametrize("writer", ["xlsx", "xls", "parquet", "dicts", "polars", "pandas", "arrow"])
def test_typed_cells_owe_nothing_to_the_options(writer, tmp_path):
    table = Table(
        "t", (field("at", Kind.INTERVAL), field("id", Kind.TEXT)), (field("x"), field("ok", Kind.BOOLEAN))
    )
    rows = [
        ["at", "id", "x", "ok"],
        [datetime(2026, 4, 3), 1001.0, 1.234, True],
        [datetime(2026, 4, 3, 23, 55), 1002.0, 1676.75019204817, False],
        [datetime(2026, 4, 4, 0, 5), 1003.0, 1e-12, False],
    ]
    assert read(WRITERS[writer](tmp_path, rows), table, decimal="comma", dates="month-first") == [
        (datetime(2026, 4, 3), "1001", Fraction("1.234"), True),
        (datetime(2026, 4, 3, 23, 55), "1002", Fraction("1676.75019204817"), False),
        (datetime(2026, 4, 4, 0, 5), "1003", Fraction(1, 10**12), False),
    ]


@pytest.mark.parametrize("writer", ["xlsx", "xls", "json", "dicts", "pandas"])
def test_numbers_and_text_may_share_a_column(writer, tmp_path):
    def save(*cells):
        return WRITERS[writer](tmp_path, [["value"], *([cell] for cell in cells)])

    assert read(save(1.234, "2,5", "1.000,5"), one_column()) == [
        (Fraction(x),) for x in ("1.234", "2.5", "1000.5")
    ]
    assert "`1,234`" in fault(save(1.5, "1,234"), one_column()).message
