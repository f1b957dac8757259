"""Bands, legends, examples, merged cells and notes on dates: each is obeyed or reported."""

from datetime import date

import pytest
import xlsxwriter

from batas.language.types import Kind
from batas.rulebook.shapes import Table
from tables.reading import GRIDS, fault, field, notes, read

KEYS = (field("farm", Kind.TEXT),)
WEIGHTS = Table("weights", KEYS, (field("weight", unit="kg"),))
VISITS = Table("visits", KEYS, (field("day", Kind.DATE),))
HEADER, ROWS = ["farm", "weight"], [["Abra", 512], ["Bago", 37]]
BOTH = pytest.mark.parametrize("kind", ["csv", "xlsx"])


def warnings(*arguments):
    return [note for note in notes(*arguments) if note.severity == "warning"]


@BOTH
def test_a_band_over_the_figures_that_are_read_is_quoted(tmp_path, kind):
    rows = [["", "On leaving", "On arrival"], [*HEADER, "Mass"], ["Abra", 512, 498], ["Bago", 37, 35]]
    band, column = warnings(GRIDS[kind](tmp_path, rows), WEIGHTS)
    assert ("`On leaving` over `weight`" in band.message, band.places[0].line) == (True, 1)
    assert '--map "weights.weight=Mass"' in column.remedy


@BOTH
@pytest.mark.parametrize(
    "top", [["", "Actual weights"], ["", "kg"], ["REGISTER", "Page 1 of 2"], ["Harvest"]]
)
def test_a_band_that_says_nothing_new_is_quiet(tmp_path, kind, top):
    assert warnings(GRIDS[kind](tmp_path, [top, HEADER, *ROWS]), WEIGHTS) == []


@pytest.mark.parametrize("title", ["Harvest of the previous month", "Forecast harvest", "Net of husks"])
def test_a_title_that_speaks_of_other_figures_is_quoted(tmp_path, title):
    (note,) = warnings(GRIDS["csv"](tmp_path, [[title], HEADER, *ROWS]), WEIGHTS)
    assert f"`{title}`" in note.message


@BOTH
def test_letters_that_number_the_columns_are_no_units(tmp_path, kind):
    table = Table("weights", KEYS, (*WEIGHTS.columns, field("tare", unit="kg")))
    rows = [[*HEADER, "tare"], ["", "(a)", "(b)"], ["Abra", 512, 9]]
    assert read(GRIDS[kind](tmp_path, rows), table) == [("Abra", 512, 9)]


@pytest.mark.parametrize("name", ["e.g. ABC Farm", "Ex: ABC Farm", "(Sample) ABC", "Hal. Bukid"])
def test_a_forms_example_is_named_until_it_is_skipped(tmp_path, name):
    path = GRIDS["csv"](tmp_path, [HEADER, [name, 100], *ROWS])
    (note,) = warnings(path, WEIGHTS)
    assert (note.code, note.places[0].line) == ("doubtful-total", 2)
    assert f'--row "{name}=skip"' in note.remedy
    assert read(path, WEIGHTS, skipped={name}) == [("Abra", 512), ("Bago", 37)]


@pytest.mark.parametrize("names", [("Sample A", "Sample B"), ("Egret Farm", "Exeter")])
def test_names_that_only_look_like_examples_are_quiet(tmp_path, names):
    assert warnings(GRIDS["csv"](tmp_path, [HEADER, [names[0], 512], [names[1], 37]]), WEIGHTS) == []


def test_a_blank_in_a_merged_figure_is_refused_or_warned_of_as_such(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["farm", "Abra", "Bago"])
        sheet.write("B1", "weight")
        sheet.merge_range("B2:B3", 512, book.add_format())
    found = fault(path, WEIGHTS)
    assert ("merged area" in found.message, found.places[0].line) == (True, 3)
    optional = Table("weights", KEYS, (field("weight", unit="kg", optional=True),))
    assert read(path, optional) == [("Abra", 512), ("Bago", None)]
    assert [(note.code, note.places[0].line) for note in warnings(path, optional)] == [("merged-cell", 3)]


def visits(folder, kind, note, day="04/03/2024"):
    return GRIDS[kind](folder, [["farm", "day"], ["Abra", day], [], [note]])


@BOTH
@pytest.mark.parametrize(
    ("note", "day"),
    [
        ("Note: dates are dd/mm/yyyy.", date(2024, 3, 4)),
        ("Note: dates are month/day/year.", date(2024, 4, 3)),
        ("Note: dates are day first.", date(2024, 3, 4)),
    ],
)
def test_a_footer_settles_the_order_of_dates(tmp_path, kind, note, day):
    path = visits(tmp_path, kind, note)
    assert read(path, VISITS) == [("Abra", day)]
    assert any(each.code == "read-as" and note in each.message for each in notes(path, VISITS))


def test_a_footer_that_disagrees_is_refused_where_the_order_matters(tmp_path):
    note = "Note: dates are dd/mm/yyyy."
    assert fault(visits(tmp_path, "csv", note), VISITS, dates="month-first").code == "unheeded-note"
    assert fault(visits(tmp_path, "csv", note, "04/23/2024"), VISITS)
    path = visits(tmp_path, "csv", note, "2024-03-04")
    assert read(path, VISITS, dates="month-first") == [("Abra", date(2024, 3, 4))]
