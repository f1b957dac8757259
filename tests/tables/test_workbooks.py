from datetime import datetime
from fractions import Fraction

import openpyxl
import pytest
import xlsxwriter
import xlwt

from batas.language.types import Kind
from batas.rulebook.shapes import Table
from batas.tables.reading.books.sheet_choice import ChosenSheet
from batas.tables.reading.origins import origin_at
from batas.tables.reading.sources import find_inputs
from tables.made_up_books import edited, ods, xlsb
from tables.reading import (
    CLEAN,
    HEADER,
    ROWS,
    fault,
    faults,
    field,
    notes,
    one_column,
    read,
    saved,
    xls,
    xlsx,
    zipped,
)

OPTIONAL = Table("t", (field("id", Kind.TEXT),), (field("value", optional=True),))


@pytest.fixture(params=[xlsx, xls])
def book(request, tmp_path):
    return lambda **sheets: request.param(tmp_path / f"book.{request.param.__name__}", sheets)


def by_openpyxl(path, rows, merged=()):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    for cells in merged:
        workbook.active.merge_cells(cells)
    workbook.save(path)
    return path


def test_the_sheet_is_the_chosen_the_named_or_the_only_one_that_fits(book):
    first, second = [HEADER, ROWS[0]], [HEADER, ROWS[1]]
    path = book(June=first, Deliveries=second)
    assert read(path) == CLEAN[1:]
    assert read(f"{path}#june") == CLEAN[:1]
    assert fault(f"{path}#Juen").remedy == "Did you mean `June`?"
    assert read(book(Notes=[["hello"]], Empty=[], June=first)) == CLEAN[:1]
    assert "#June" in fault(book(June=first, July=second)).remedy


def test_a_percent_cell_means_what_it_shows(book):
    path = book(s=[["Value (%)"], [(0.25, "0%")], [(1.5, "0.0%")], [(0.07, "0.00%")], [(25, '0"%"')], [0.5]])
    assert read(path, one_column(unit="%")) == [
        (Fraction(x),) for x in ("0.25", "1.5", "0.07", "0.25", "0.005")
    ]
    assert read(book(s=[["value"], [(0.125, "0%")]]), one_column()) == [(Fraction(1, 8),)]


def test_an_id_keeps_the_zeros_that_its_format_shows(book):
    assert read(book(s=[["id"], [(7, "0000")], [7], ["07"]]), OPTIONAL) == [("0007",), ("7",), ("07",)]


def test_a_stamp_that_drifted_in_filling_down_is_the_one_shown(book):
    path = book(s=[["value"], [(46198.135416609, "m/d/yy h:mm")]])
    assert read(path, one_column(Kind.INTERVAL)) == [(datetime(2026, 6, 25, 3, 15),)]


def test_dates_counted_from_1904(tmp_path):
    path = xlsx(tmp_path / "t.xlsx", {"s": [["value"], [datetime(2026, 6, 25, 3, 15)]]}, date_1904=True)
    assert read(path, one_column(Kind.INTERVAL)) == [(datetime(2026, 6, 25, 3, 15),)]


def test_errors_and_uncalculated_formulas_are_named_even_where_a_blank_would_do(tmp_path):
    rows = [["id", "value"], ["a", "#N/A"], ["b", "=1+1"], ["c", 1], ["d", "#DIV/0!"]]
    found = faults(by_openpyxl(tmp_path / "t.xlsx", rows), OPTIONAL)
    assert [(fault.message, fault.places[0].line) for fault in found] == [
        ("Column `value` (id a) holds `#N/A`, which is a spreadsheet error.", 2),
        ("Column `value` (id b) is a formula with no stored value.", 3),
        ("Column `value` (id d) holds `#DIV/0!`, which is a spreadsheet error.", 5),
    ]


def test_an_error_in_an_old_workbook(tmp_path):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("s")
    for row, column, text in [(0, 0, "id"), (0, 1, "value"), (1, 0, "a")]:
        sheet.write(row, column, text)
    sheet.row(1).set_cell_error(1, "#REF!")
    workbook.save(tmp_path / "t.xls")
    assert "`#REF!`" in fault(tmp_path / "t.xls", OPTIONAL).message


@pytest.mark.parametrize("calculated", [True, False])
def test_a_stored_zero_counts_only_if_the_workbook_was_calculated(tmp_path, calculated):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as workbook:
        workbook.calc_on_load = not calculated
        sheet = workbook.add_worksheet()
        sheet.write_column(0, 0, ["id", "a", "b"])
        sheet.write_column(0, 1, ["value", "=1-1"])
        sheet.write_formula(2, 1, "=1+1", None, 2)
    if calculated:
        assert read(tmp_path / "t.xlsx", OPTIONAL) == [("a", 0), ("b", 2)]
    else:
        assert fault(tmp_path / "t.xlsx", OPTIONAL).code == "uncalculated-cell"


def test_a_merged_label_belongs_to_each_row_but_a_merged_amount_does_not(tmp_path):
    table = Table("t", OPTIONAL.keys, (field("value"),))
    rows = [["id", "value"], ["a", 1], [None, 2], ["b", 3]]
    assert read(by_openpyxl(tmp_path / "t.xlsx", rows, ["A2:A3"]), table) == [("a", 1), ("a", 2), ("b", 3)]
    assert fault(by_openpyxl(tmp_path / "u.xlsx", rows, ["A2:A3", "B2:B3"]), table).code == "blank-cell"


def test_a_stray_far_cell_adds_few_rows_and_keeps_its_line(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as workbook:
        sheet = workbook.add_worksheet("s")
        sheet.write_column("A1", ["value", 1])
        sheet.write_column("B1", ["other", 2])
        sheet.write("XFD1048576", 1)
        sheet.write("B500000", "x")
    assert read(tmp_path / "t.xlsx", one_column()) == [(1,)]
    assert fault(tmp_path / "t.xlsx", Table("t", (), (field("other"),))).places[0].line == 500_000
    height, width = ChosenSheet(origin_at(tmp_path / "t.xlsx"), "s").cells().texts.shape
    assert height * width < 250_000


def with_hidden(path, sheets, hidden):
    if path.suffix in (".xlsb", ".ods"):
        return (xlsb if path.suffix == ".xlsb" else ods)(path, sheets, hidden)
    xlsx(path, sheets)
    for name in hidden:
        edited(path, "xl/workbook.xml", f'name="{name}"', f'name="{name}" state="veryHidden"')
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "xlsb", "ods"])
@pytest.mark.parametrize(
    ("names", "hidden", "chosen"),
    [
        (["deliveries", "deliveries (2)"], ["deliveries"], 1),
        (["deliveries", "deliveries (2)"], [], 0),
        (["deliveries", "returns"], ["deliveries"], 0),
        (["May", "June"], ["May"], 1),
    ],
)
def test_a_choice_between_copies_or_of_a_hidden_sheet_is_reported(tmp_path, suffix, names, hidden, chosen):
    sheets = {name: [HEADER, row] for name, row in zip(names, ROWS, strict=True)}
    path = with_hidden(tmp_path / f"deliveries.{suffix}", sheets, hidden)
    for source in (path, find_inputs(path, ["deliveries"])["deliveries"]):
        assert read(source) == [CLEAN[chosen]]
        (note,) = notes(source)
        assert f"from the sheet `{names[chosen]}`" in note.message
        assert ("hidden" in note.message) == bool(hidden)
    assert (read(f"{path}#{names[0]}"), notes(f"{path}#{names[0]}")) == (CLEAN[:1], [])


def test_a_hidden_sheet_in_an_old_workbook(tmp_path):
    workbook = xlwt.Workbook()
    for name, value in (("values", 1), ("values (2)", 2)):
        sheet = workbook.add_sheet(name)
        sheet.write(0, 0, "value")
        sheet.write(1, 0, value)
        sheet.visibility = int(value == 1)
    workbook.save(tmp_path / "t.xls")
    assert read(tmp_path / "t.xls", one_column()) == [(2,)]


def test_a_damaged_workbook_is_refused(book):
    path = book(s=[HEADER, *ROWS])
    assert fault(saved(path, path.read_bytes()[:700])).code == "unreadable-file"


def test_a_file_is_read_as_what_it_is_whatever_its_name(book, tmp_path):
    content = book(s=[HEADER, *ROWS]).read_bytes()
    assert read(saved(tmp_path / "book.csv", content)) == CLEAN
    assert read(saved(tmp_path / "text.xls", "value\n1\n"), one_column()) == [(1,)]
    assert read(f"{zipped(tmp_path / 'a.zip', {'b.xlsx': content})}#b.xlsx#s") == CLEAN
