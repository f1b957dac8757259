"""Dates that a spreadsheet in another locale converted with their day and month exchanged."""

from datetime import date, datetime

import pytest

from batas.language.types import Kind
from batas.rulebook.shapes import Table
from tables.made_up_books import xlsb
from tables.reading import GRIDS, fault, field, notes, read, xlsx

PICKED = Table("picked", (field("farm", Kind.TEXT),), (field("day", Kind.DATE),))
WEIGHTS = Table(
    "weights", (field("interval", Kind.INTERVAL), field("farm", Kind.TEXT)), (field("weight", unit="kg"),)
)
DAILY = Table("weights", (field("day", Kind.DATE), field("farm", Kind.TEXT)), (field("weight", unit="kg"),))
# Typed as 04/03/2024 and 11/03/2024, and stored month first.
WRONG = [date(2024, 4, 3), date(2024, 11, 3)]
RIGHT = [date(2024, 3, 4), date(2024, 3, 11)]


def picked(cells, header="day"):
    return [["farm", header], *([f"F{at}", cell] for at, cell in enumerate(cells))]


def stored(days, code):
    return [(day, code) for day in days]


def told(source, table=PICKED, **options):
    return [(note.code, note.places[0].line) for note in notes(source, table, **options) if note.places]


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
@pytest.mark.parametrize("code", ["mm/dd/yyyy", "dd/mm/yyyy", "d-mmm-yy"])
def test_stored_dates_beside_one_left_as_text_are_refused(tmp_path, kind, code):
    found = fault(GRIDS[kind](tmp_path, picked([*stored(WRONG, code), "19/03/2024"])), PICKED)
    assert (found.code, found.places[0].line) == ("swapped-date", 2)
    assert all(text in found.message for text in ("2024-04-03", "2024-03-04", "`19/03/2024`"))


def test_in_a_binary_workbook_and_in_the_other_order(tmp_path):
    rows = picked([datetime(2024, 4, 3), datetime(2024, 11, 3), "03/19/2024"])
    assert fault(xlsb(tmp_path / "t.xlsb", {"s": rows}), PICKED).code == "swapped-date"


# 3 April 2024 is 45,385 days after 30 December 1899, and 3 November is 214 days later.
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("cells", [["2024-04-03", "2024-11-03"], ["3-Apr-24", "3-Nov-24"], [45385, 45599]])
def test_so_is_their_export(tmp_path, kind, cells):
    assert fault(GRIDS[kind](tmp_path, picked([*cells, "19/03/2024"])), PICKED).code == "swapped-date"


def test_an_export_that_gives_the_digits_back_as_typed_is_right(tmp_path):
    path = GRIDS["csv"](tmp_path, picked(["4/3/2024", "11/3/2024", "19/03/2024"]))
    assert ([day for _, day in read(path, PICKED)], told(path)) == ([*RIGHT, date(2024, 3, 19)], [])


def test_stamps_dates_beside_hours_and_dates_as_headers(tmp_path):
    stamps = [datetime(2024, 11, 3, 1), datetime(2024, 12, 3, 1), "13/03/2024 01:00"]
    days = [*stored([date(2024, 11, 3), date(2024, 12, 3)], "m/d/yyyy"), "13/03/2024"]
    for table, rows in (
        (WEIGHTS, [["interval", "farm", "weight"], *([stamp, "A", 5] for stamp in stamps)]),
        (WEIGHTS, [["date", "hour", "farm", "weight"], *([day, 1, "A", 5] for day in days)]),
        (DAILY, [["farm", *days], ["A", 5, 6, 7]]),
    ):
        assert fault(xlsx(tmp_path / "t.xlsx", {"s": rows}), table).code == "swapped-date"


def test_a_format_against_the_headers_order(tmp_path):
    def sheet(days):
        return xlsx(tmp_path / "t.xlsx", {"s": picked(stored(days, "mm/dd/yyyy"), "day (dd/mm/yyyy)")})

    assert fault(sheet(WRONG), PICKED).code == "swapped-date"
    assert told(sheet(RIGHT)) == [("swapped-date", 2)]
    assert told(sheet([*RIGHT, date(2024, 3, 19)])) == []


def test_one_sign_alone_is_a_warning_and_changes_nothing(tmp_path):
    path = GRIDS["xlsx"](tmp_path, picked([*stored(RIGHT, "d-mmm-yy"), "19/03/2024"]))
    assert ([day for _, day in read(path, PICKED)[:2]], told(path)) == (RIGHT, [("swapped-date", 2)])
    path = GRIDS["xlsx"](tmp_path, picked(stored(WRONG, "mm/dd/yyyy")))
    assert (told(path), told(path, dates="day-first")) == ([], [("swapped-date", 2)])


def test_text_in_another_column_is_a_sign(tmp_path):
    table = Table("picked", PICKED.keys, (*PICKED.columns, field("sold", Kind.DATE)))
    rows = [["farm", "day", "sold"], ["A", (WRONG[0], "d-mmm-yy"), "26/04/2024"]]
    assert told(GRIDS["xlsx"](tmp_path, rows), table) == [("swapped-date", 2)]


# The last two are a built-in format, which follows the locale, as each writer names it.
@pytest.mark.parametrize(
    ("kind", "code"), [("xlsx", "yyyy-mm-dd"), ("xls", "dd/mm/yyyy"), ("xlsx", 14), ("xls", "M/D/YY")]
)
def test_a_format_that_agrees_or_is_the_readers_own_is_no_sign(tmp_path, kind, code):
    assert told(GRIDS[kind](tmp_path, picked(stored(WRONG, code))), dates="day-first") == []
