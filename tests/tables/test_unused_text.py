"""Whatever a sheet says is obeyed, warned of or listed."""

from dataclasses import replace
from datetime import date, datetime, time

import pytest
import xlsxwriter

from batas.language.types import Kind
from batas.rulebook.shapes import Table
from batas.tables.reading.header.statements import stated
from tables.reading import GRIDS, UNITS, all_notes, fault, field, read, xlsx

WEIGHTS = Table(
    "weights", (field("interval", Kind.INTERVAL), field("farm", Kind.TEXT)), (field("weight", unit="kg"),)
)
MONTHLY = Table(
    "weights", (field("month", Kind.MONTH), field("farm", Kind.TEXT)), (field("weight", unit="kg"),)
)
CLOSURES = Table(
    "closures", (field("farm", Kind.TEXT),), (field("from", Kind.TIME), field("until", Kind.TIME))
)
HEADER = ["interval", "farm", "weight"]
ROWS = [["2026-06-25 01:00", "A", "5"], ["2026-06-25 01:00", "B", "7"]]
BOTH = pytest.mark.parametrize("kind", ["csv", "xlsx"])

PLACES = {
    "title": lambda text: [[text], [], HEADER, *ROWS],
    "beside the header": lambda text: [[*HEADER, "", text], *ROWS],
    "beside a row": lambda text: [[*HEADER, "", ""], [*ROWS[0], "", text], ROWS[1]],
    "remark": lambda text: [[*HEADER, "remarks"], [*ROWS[0], text], [*ROWS[1], ""]],
}


def warnings(source, table=WEIGHTS):
    return [note.message for note in all_notes(source, table) if note.severity == "warning"]


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    "text",
    [
        "Load (PHP)",
        "Multiplier: 100",
        "in hundreds",
        "x100",
        "Dr",
        "REC",
        "Cancelled",
        "Log (kPa)",
        "US$",
        "Start convention for rows",
    ],
)
def test_words_that_may_bear_on_the_table_are_quoted(tmp_path, place, text):
    (message,) = warnings(GRIDS["csv"](tmp_path, PLACES[place](text)))
    assert f"`{text}`" in message


@pytest.mark.parametrize("place", ["title", "beside the header"])
@pytest.mark.parametrize(
    "text", ["Agusan del Norte", "Dr. Ana P. Cruz", "Weights in kg", "A 50 kg sack", "June 2026"]
)
def test_ordinary_words_draw_no_warning(tmp_path, place, text):
    assert warnings(GRIDS["csv"](tmp_path, PLACES[place](text))) == []


@BOTH
def test_one_note_lists_what_is_not_used(tmp_path, kind):
    assert all_notes(GRIDS[kind](tmp_path, [HEADER, *ROWS]), WEIGHTS) == []
    rows = [["Weighbridge"], [], [*HEADER, "truck", "multiplier"], *([*row, "T1", "1"] for row in ROWS)]
    (note,) = all_notes(GRIDS[kind](tmp_path, rows), WEIGHTS)
    assert (
        note.message
        == "`weights` makes no use of the columns `truck`, `multiplier`, nor of the title `Weighbridge`."
    )


def test_what_a_workbook_has_around_its_cells_is_heard(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet("Weights (PHP)")
        for number, row in enumerate([HEADER, *ROWS]):
            sheet.write_row(number, 0, row)
        sheet.write_comment("C1", "in thousands")
        sheet.set_header("&CMultiplier 40")
        sheet.insert_textbox("F2", "B is void")
        book.add_worksheet("Sheet2").write(0, 0, "Times are in UTC")
    said = " ".join(warnings(path))
    assert all(
        text in said for text in ("(PHP)", "in thousands", "Multiplier 40", "B is void", "Times are in UTC")
    )


def test_units_may_be_spelt_in_several_words_or_in_filipino():
    units = replace(UNITS, spellings={"kilogram": "kg", "piso": "PHP"})
    assert [unit.name for unit in stated("Prices in piso bawat kilo-gram", units).units] == ["PHP/kg"]
    assert stated("(sa libong piso)", units).scale == 1000
    assert stated("Time refers to the start of the weighing interval", units).stamps == "start"


@BOTH
def test_a_subtotal_may_be_marked_in_an_unread_column(tmp_path, kind):
    rows = [[*HEADER, "type"], *([*row, "Farm"] for row in ROWS), [ROWS[0][0], "North", "12", "Subtotal"]]
    assert [row[1] for row in read(GRIDS[kind](tmp_path, rows), WEIGHTS)] == ["A", "B"]


def test_a_raised_digit_is_no_digit(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ROWS[0][:2])
        sheet.write_rich_string(1, 2, "120", book.add_format({"font_script": 1}), "1")
    assert "`120¹`" in fault(path, WEIGHTS).message


def test_a_date_with_no_time_is_joined_to_its_time_or_refused(tmp_path):
    first, last = (date(2026, 3, 5), "d-mmm-yy"), (date(2026, 3, 6), "d-mmm-yy")
    rows = [["farm", "from", "time", "until", "time"], ["A", first, (time(8), "h:mm"), last, "11:00"]]
    assert read(xlsx(tmp_path / "t.xlsx", {"s": rows}), CLOSURES) == [
        ("A", datetime(2026, 3, 5, 8), datetime(2026, 3, 6, 11))
    ]
    rows = [["farm", "from", "until"], ["A", first, "2026-03-06 11:00"]]
    assert "no time of day" in fault(xlsx(tmp_path / "u.xlsx", {"s": rows}), CLOSURES).message


def test_a_column_of_zones_covers_every_time(tmp_path):
    rows = [["farm", "from", "until", "time zone"], ["A", "2026-03-05 00:00", "2026-03-05 03:00", "UTC"]]
    assert read(GRIDS["csv"](tmp_path, rows), CLOSURES, utc_offset_minutes=480) == [
        ("A", datetime(2026, 3, 5, 8), datetime(2026, 3, 5, 11))
    ]


@BOTH
def test_a_date_on_a_days_first_row_lasts_until_the_hours_begin_again(tmp_path, kind):
    rows = [["date", "time", "farm", "weight"], ["2026-06-25", "11:00 AM", "A", "1"]]
    rows += [["", "12:00 NN", "A", "2"], ["", "12:00 MN", "A", "3"], ["Peak", "", "", "3"]]
    stamps = [row[0] for row in read(GRIDS[kind](tmp_path, rows), WEIGHTS)]
    assert stamps == [datetime(2026, 6, 25, 11), datetime(2026, 6, 25, 12), datetime(2026, 6, 26)]
    rows[3] = ["", "1:00 AM", "A", "3"]
    assert fault(GRIDS[kind](tmp_path, rows), WEIGHTS).code == "blank-cell"


@BOTH
@pytest.mark.parametrize("under", [[["(1)", "(2)", "(3)"]], [["(a)", "(b)", "(c)"]], []])
def test_rows_of_hints_and_of_column_numbers_are_no_data(tmp_path, kind, under):
    rows = [HEADER, ["dd/mm/yyyy hh:mm", "", ""], *under, ["03/04/2026 01:00", "A", "5"]]
    assert read(GRIDS[kind](tmp_path, rows), WEIGHTS) == [(datetime(2026, 4, 3, 1), "A", 5)]


def test_unformatted_dates_as_headers_count_from_1904_too(tmp_path):
    serial = (date(2026, 7, 1) - date(1904, 1, 1)).days
    path = xlsx(tmp_path / "t.xlsx", {"s": [["farm", serial, serial + 31], ["A", 5, 7]]}, date_1904=True)
    assert [row[0] for row in read(path, MONTHLY)] == [(2026, 7), (2026, 8)]


def test_a_files_name_is_heard(tmp_path):
    path = GRIDS["csv"](tmp_path, [HEADER, *ROWS])
    assert warnings(path := path.rename(tmp_path / "weights-000.csv")) == []
    assert "in thousands" in warnings(path.rename(tmp_path / "weights (in thousands).csv"))[0]
