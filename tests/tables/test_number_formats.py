from datetime import date, datetime
from fractions import Fraction

import polars as pl
import pytest
import xlsxwriter

from batas.language.types import Kind
from tables.made_up_books import xlsb
from tables.reading import WRITERS, fault, notes, one_column, read, saved, xls, xlsx

PRICE = one_column(unit="PHP/kg")
ACCOUNTING = '_-[$₱-464]* #,##0.00_-;\\-[$₱-464]* #,##0.00_-;_-[$₱-464]* "-"??_-;_-@_-'


@pytest.fixture(params=[xlsx, xls, xlsb])
def column(request, tmp_path):
    path = tmp_path / f"book.{request.param.__name__}"
    return lambda *cells: request.param(path, {"s": [["value"], *([cell] for cell in cells)]})


def values(*arguments):
    return [value for (value,) in read(*arguments)]


def test_a_unit_in_a_format_is_obeyed(column):
    codes = [
        '0.00 "PHP/g"',
        '"₱"0.00"/g"',
        '0" per g"',
        'General"/g"',
        "0\\ \\P\\H\\P\\/\\g",
        '0.0" (PHP/g)"',
    ]
    path = column(*((11, code) for code in codes), (-11, '0 "PHP/g";(0 "PHP/g")'))
    assert values(path, PRICE) == [11_000] * 6 + [-11_000]
    assert not notes(path, PRICE)


def test_ordinary_formats_change_nothing_and_get_no_remark(column):
    codes = [ACCOUNTING, "#,##0.00_);[Red](#,##0.00)", "0.00;[Red]0.00", "0.00E+00", "# ?/?", "@", "+0;-0;0"]
    codes += [
        '"PhP "#,##0.00',
        "[$PHP] #,##0.00;[Red]-[$PHP] #,##0.00",
        "#,##0;-#,##0;",
        "[<10]0.00;0",
        "000",
    ]
    codes += ['#,##0.00;(#,##0.00);"–"', "[$-3409]0.0", "▲0.0;▼0.0", "# ##0.00", "0.00;0.00-"]
    path = column(*((number, code) for code in codes for number in (1234.5, -2, 0)))
    assert values(path, PRICE) == [Fraction("1234.5"), -2, 0] * len(codes)
    assert not notes(path, PRICE)


@pytest.mark.parametrize(
    ("number", "code", "said"),
    [
        (5, '"$"#,##0.00', "shows `$`"),
        (5, "#,##0.00\\ [$€-407]", "shows `€`"),
        (5, '0 "kg"', "shows `kg`"),
        (5, '0.0"M"', "shows `M`"),
        (-5, '0.00 "Dr";-0.00 "Cr"', "shows `Cr`"),
        (5000, "#,##0,", "divides by 1,000."),
        (5000, '"₱"0.0,,', "divides by 1,000,000."),
        (-5, "0.00;0.00", "with no sign"),
        (5, "-0.00;0.00", "positive numbers as negative"),
        (5, "(0);0", "positive numbers as negative"),
        (5, ";;;", "hides numbers"),
        (0, '0;-0;"n/a"', "where the cell holds 0"),
    ],
)
def test_a_format_that_is_not_obeyed_is_reported(tmp_path, number, code, said):
    path = xlsx(tmp_path / "t.xlsx", {"s": [["value", "other"], [1, (7, '"¥"0')], [(number, code)]]})
    assert values(path, PRICE) == [1, number]
    (note,) = (each for each in notes(path, PRICE) if each.code != "unheeded-column")
    assert (said in note.message, note.severity, note.places[0].line) == (True, "warning", 3)


def test_a_format_that_scales_and_says_so_is_read_as_what_it_means(column):
    assert values(column((1234, '0.0,"kg"')), one_column(unit="kg")) == [Fraction("1.234")]
    millions = '[>=1000000]"₱"0.0,,"M";[>=1000]"₱"0.0,"K";0'
    path = column((1_234_567, millions), (1_234, millions), (12, millions))
    assert values(path, one_column(unit="PHP")) == [1_234_567, 1_234, 12]
    assert not notes(path, one_column(unit="PHP"))


def test_a_format_is_weighed_with_the_header(tmp_path):
    def sheet(header, cell):
        return xlsx(tmp_path / "t.xlsx", {"s": [[header], [cell]]}), one_column(unit="kg")

    assert values(*sheet("value (kg)", (1234, "0.0,"))) == [Fraction("1.234")]
    assert values(*sheet("value (kg)", (1234, '0.0,"K"'))) == [1234]
    assert not notes(*sheet("value (g)", (5, '0 "g"')))
    assert values(*sheet("value (g)", (5, '0 "kg"'))) == [5]
    assert "in a column of `g`" in notes(*sheet("value (g)", (5, '0 "kg"')))[0].message


def test_the_known_part_of_a_unit_is_obeyed_and_the_rest_reported(column):
    path = column((11, '0.00 "P/g"'))
    assert values(path, PRICE) == [11_000]
    assert "shows `P`" in notes(path, PRICE)[0].message


def test_a_count_may_show_what_it_counts(column):
    path = column((3, '0 "values"'))
    assert (values(path, one_column(Kind.WHOLE)), notes(path, one_column(Kind.WHOLE))) == ([3], [])
    assert values(column((3, '0 "kg"')), one_column(Kind.WHOLE)) == [3]


def test_an_id_is_what_its_format_shows(column):
    cells = [
        (7, '"M-"000'),
        (12345, '"M-"000'),
        (1234567, "000\\-000\\-000"),
        (7, ACCOUNTING),
        1234567890123456,
    ]
    assert values(column(*cells), one_column(Kind.TEXT)) == [
        "M-007",
        "M-12345",
        "001-234-567",
        "7",
        "1234567890123456",
    ]


def test_a_date_format_makes_a_date_whatever_its_language(column):
    codes = [
        "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy",
        'yyyy"年"m"月"d"日"',
        "DD/MM/YYYY;@",
        "mmm\\-yy",
        ACCOUNTING,
    ]
    assert (
        values(column(*((46198, code) for code in codes)), one_column(Kind.DATE)) == [date(2026, 6, 25)] * 5
    )
    path = column((46198.5, "yyyy-mm-dd hh:mm:ss.000"))
    assert values(path, one_column(Kind.TIME)) == [datetime(2026, 6, 25, 12)]
    assert fault(column((0.0625, "[h]:mm")), one_column()).code == "bad-number"
    assert fault(column((-1, "d/m/yy")), one_column(Kind.DATE)).code == "error-cell"


def test_a_stored_float_has_the_fifteen_digits_that_a_spreadsheet_exports(column):
    assert values(column(1124.1 - 1023.1, 0.1 + 0.2, 1 / 30_000, 2 / 3), one_column()) == [
        Fraction(text) for text in ("101", "0.3", "0.0000333333333333333", "0.666666666666667")
    ]


def test_a_float_in_a_frame_keeps_its_shortest_spelling():
    assert values(pl.DataFrame({"value": [0.1 + 0.2]}), one_column()) == [Fraction("0.30000000000000004")]


@pytest.mark.parametrize("form", WRITERS)
def test_float_residue_is_zero_in_every_format(tmp_path, form):
    rows = [["value"], [2500.25], [1.23456789012345e-20], [1000 - 1000.1 + 0.1], [1.23456789012345e-9]]
    assert values(WRITERS[form](tmp_path, rows), one_column(minimum=Fraction(0))) == [
        Fraction(text) for text in ("2500.25", "0", "0", "0.00000000123456789012")
    ]


def test_full_width_digits_are_digits(tmp_path):
    assert values(saved(tmp_path / "t.csv", "value\n1.5\n\uff11\uff12.\uff15\n"), one_column()) == [1.5, 12.5]


def test_more_places_than_a_float_has_are_still_refused(tmp_path):
    path = saved(tmp_path / "t.csv", "value\n0.123456789012345678901\n")
    assert fault(path, one_column()).code == "too-many-digits"


def test_struck_and_hidden_rows_and_conditional_formats_are_read_and_reported(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["value", 1, 2, 3, 4])
        sheet.write("A3", 2, book.add_format({"font_strikeout": True}))
        sheet.set_row(3, options={"hidden": True})
        shown = book.add_format({"num_format": '0 "PHP/g"'})
        sheet.conditional_format("A5:A9", {"type": "formula", "criteria": "=B1=1", "format": shown})
    assert values(tmp_path / "t.xlsx", PRICE) == [1, 2, 3, 4]
    warnings = [note for note in notes(tmp_path / "t.xlsx", PRICE) if note.severity == "warning"]
    found = {note.code: note.places[0].line for note in warnings}
    assert found == {"struck-out": 3, "hidden-rows": 4, "number-format": 5}
