"""Columns that are not read and set rows apart, and columns that are read and hidden."""

import pytest
import xlsxwriter
import xlwt

from batas.language.types import Kind
from batas.rulebook.shapes import Table
from tables import made_up_books
from tables.reading import GRIDS, field, notes, read

WEIGHTS = Table("weights", (field("farm", Kind.TEXT),), (field("weight", unit="kg"),))
FARMS = [["Abra", 512], ["Bago", 37], ["Cabo", 2210], ["Daet", 96], ["Elba", 405], ["Faro", 71]]
BOTH = pytest.mark.parametrize("kind", ["csv", "xlsx"])


def beside(header, cells, farms=FARMS):
    return [["farm", "weight", header], *([*row, cell] for row, cell in zip(farms, cells, strict=True))]


def third(usual, odd):
    return [usual, usual, odd, usual, usual, usual]


@BOTH
@pytest.mark.parametrize(
    ("header", "usual", "odd"),
    [
        ("Counted", "Y", "N"),
        ("Counted", 1, 0),
        ("Paid", "", "x"),
        ("Paid", "", "✓"),
        ("Shared?", "Fully", "Partly"),
        ("Status", "Active", "Closed"),
        ("O/U", "O", "U"),
        ("Dr/Cr", "Dr", "Cr"),
        ("Over / Under", "O", "U"),
        ("Remarks", "OK", "Entered twice"),
        ("Per auditor", "", "Same as Bago"),
        ("Per auditor", "-", "Same as Bago"),
        ("", "", "Same as Bago"),
    ],
)
def test_the_odd_row_is_named_until_it_is_skipped_or_kept(tmp_path, kind, header, usual, odd):
    path = GRIDS[kind](tmp_path, beside(header, third(usual, odd)))
    (note,) = notes(path, WEIGHTS)
    assert (note.severity, [place.line for place in note.places]) == ("warning", [4])
    assert header in note.message
    assert f"`{odd}` (Cabo, line 4)" in note.message
    assert '--row "Cabo=skip"' in note.remedy
    assert len(read(path, WEIGHTS)) == 6
    for option in ("skipped", "kept"):
        assert not any("Cabo," in each.message for each in notes(path, WEIGHTS, **{option: {"Cabo"}}))


@BOTH
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Region", third("North", "South")),
        ("Type", third("G", "L")),
        ("City/Town", third("Lipa", "Tanauan")),
        ("Owner", ["Ana", "Ben", "Cora", "", "Eva", "Fe"]),
        ("Address 2", third("", "Second floor")),
        ("Last year", third("", 44)),
        ("Trucks", [1, 0, 2, 1, 1, 0]),
        ("Status", third("Active", "ACTIVE")),
        ("Notes", ["Hilly", "Flat", "Coastal", "Wooded", "Dry", "Wet"]),
    ],
)
def test_a_column_that_describes_is_only_listed(tmp_path, kind, header, cells):
    assert notes(GRIDS[kind](tmp_path, beside(header, cells)), WEIGHTS) == []


def test_labels_of_groups_and_a_totals_blank_are_no_marks(tmp_path):
    rows = [[label, *row] for *row, label in beside("Island", ["North", "", "", "South", "", ""])]
    assert notes(GRIDS["csv"](tmp_path, rows), WEIGHTS) == []
    rows = [*beside("Counted", "YYYYYY"), ["Total", 3331, ""]]
    assert not any("Counted" in note.message for note in notes(GRIDS["csv"](tmp_path, rows), WEIGHTS))


@pytest.mark.parametrize(("header", "usual", "odd"), [("Counted", "Y", "N"), ("Per auditor", "", "Twice")])
def test_one_mark_in_a_long_file_is_found(tmp_path, header, usual, odd):
    cells = [odd if at == 12_345 else usual for at in range(30_000)]
    path = GRIDS["csv"](tmp_path, beside(header, cells, [[f"F{at}", 5] for at in range(30_000)]))
    (note,) = notes(path, WEIGHTS, part_bytes=100_000)
    assert f"`{odd}` (F12345, line 12347)" in note.message


def test_no_option_is_offered_that_would_skip_other_rows_too(tmp_path):
    table = Table("weights", (), (*WEIGHTS.keys, *WEIGHTS.columns))
    rows = beside("Counted", "YYN", [["Abra", 5], ["Bago", 7], ["Abra", 5]])
    (note,) = notes(GRIDS["csv"](tmp_path, rows), table)
    assert "--row" not in note.remedy


def with_hidden(folder, kind, rows, at):
    path = folder / f"t.{kind}"
    if kind == "xlsx":
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            sheet.set_column(at, at, options={"hidden": True})
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    elif kind == "xls":
        sheet = (book := xlwt.Workbook()).add_sheet("s")
        sheet.col(at).hidden = True
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
        book.save(path)
    elif kind == "ods":
        columns = "<table:table-column/>" * at + '<table:table-column table:visibility="collapse"/>'
        made_up_books.ods(path, {"s": [columns, *rows]})
    else:
        made_up_books.xlsb(path, {"s": rows}, hidden_columns=[at])
    return path


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "xlsb"])
def test_a_hidden_column_is_warned_of_if_it_is_read(tmp_path, kind):
    rows = beside("Reweighed", [515, 39, 2200, 95, 400, 70])
    (note,) = notes(with_hidden(tmp_path, kind, rows, 1), WEIGHTS)
    assert (note.code, note.severity) == ("hidden-column", "warning")
    assert '--map "weights.weight=Reweighed"' in note.remedy
    assert notes(with_hidden(tmp_path, kind, rows, 2), WEIGHTS) == []
