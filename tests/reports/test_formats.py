import csv
import json
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import polars as pl
import pytest

import batas
from batas.execution import running
from batas.reports import workbooks as report_workbooks
from batas.tables.frame_store import FrameStore
from batas.tables.writing import xlsx_writer
from made_up_reports import echo, echo_book, loads, series, series_book
from toy import as_csv, run_in_pieces

FILES = {"csv": "items.csv", "json": "items.json", "parquet": "items.parquet", "xlsx": "toy-run.xlsx"}
FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "{=1+1}"]
AWKWARD = [*FORMULAS, "007", "1e5", 'a "b", c', "two\nlines", "Dasmariñas", "<r>&</r>", "_x0041_", "'tis"]
AMOUNTS = ["0.0000000001", "-99999.9999999999", "123456789012345678.0123456789", "0", "1853843426.92125"]
TYPED = {
    "site": "a",
    "amount": "1234.5",
    "due": "2026-06-25",
    "billed": "2026-06",
    "moment": "2026-06-25 03:15",
    "flag": "yes",
}


def rows_of(path, sheet):
    return list(openpyxl.load_workbook(path)[sheet].values)


def about(path):
    return " ".join(str(cell) for row in rows_of(path, "About") for cell in row if cell)


@pytest.mark.parametrize("format", FILES)
def test_what_is_written_reads_back_the_same(format, tmp_path):
    first = echo(
        TYPED,
        {"site": "b", "moment": "2026-06-25 00:00:07", "flag": "no", "due": "1900-01-15"},
        *({"site": text, "label": text} for text in AWKWARD),
        *({"site": f"n{at}", "amount": amount} for at, amount in enumerate(AMOUNTS)),
    )
    first.write(tmp_path, format)
    again = echo_book().run("toy.run", {"items": tmp_path / FILES[format]})
    assert again["items"].rows() == first["items"].rows()
    assert set(again["items"]["label"].drop_nulls()) == set(AWKWARD)
    assert set(again["items"]["amount"].drop_nulls()) == set(map(Decimal, [*AMOUNTS, "1234.5"]))


@pytest.mark.parametrize("format", FILES)
def test_a_table_with_no_rows_reads_back(format, tmp_path):
    (tmp_path / "none.csv").write_text("site\n")
    echo_book().run("toy.run", {"items": tmp_path / "none.csv"}).write(tmp_path, [format, "html"])
    assert echo_book().run("toy.run", {"items": tmp_path / FILES[format]})["items"].height == 0


def test_csv_keeps_seconds_and_signs_and_defuses_formulas(tmp_path):
    second = {"site": "b", "amount": "-2", "moment": "2026-06-25 03:15:07", "label": "=1+1"}
    echo(TYPED, second).write(tmp_path)
    assert (tmp_path / "items.csv").read_text().splitlines() == [
        "site,amount,label,due,billed,moment,flag,instrument",
        "a,1234.5000000000,,2026-06-25,2026-06,2026-06-25 03:15,true,order",
        "b,-2.0000000000,'=1+1,,,2026-06-25 03:15:07,,order",
    ]


def test_tiny_and_huge_numbers_have_the_same_digits_in_every_format(tmp_path):
    result = echo(*({"site": f"n{at}", "amount": amount} for at, amount in enumerate(AMOUNTS)))
    result.write(tmp_path, list(FILES))
    spelt = [f"{Decimal(amount):.10f}" for amount in AMOUNTS]
    assert [
        row["amount"] for row in csv.DictReader((tmp_path / "items.csv").read_text().splitlines())
    ] == spelt
    assert [row["amount"] for row in json.loads((tmp_path / "items.json").read_text())] == spelt
    assert pl.read_parquet(tmp_path / "items.parquet")["amount"].to_list() == list(map(Decimal, AMOUNTS))
    cells = [row[1] for row in rows_of(tmp_path / "toy-run.xlsx", "items")[1:]]
    assert cells == [1e-10, -99999.9999999999, "123456789012345678.0123456789", 0, 1853843426.92125]
    assert "On items, 1 shaded cell(s) are text" in about(tmp_path / "toy-run.xlsx")


def test_a_workbook_has_real_values_units_and_a_frozen_header(tmp_path):
    echo(TYPED).write(tmp_path, "xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "toy-run.xlsx")["items"]
    assert list(sheet.values) == [
        ("site", "amount (PHP)", "label", "due", "billed", "moment", "flag", "instrument"),
        (
            "a",
            1234.5,
            None,
            datetime(2026, 6, 25),
            datetime(2026, 6, 1),
            datetime(2026, 6, 25, 3, 15),
            True,
            "order",
        ),
    ]
    assert (sheet.freeze_panes, sheet["E2"].number_format) == ("A2", "yyyy-mm")
    assert sheet.column_dimensions["B"].width > len("1,234.5000000000")
    assert "Made-up Order" in about(tmp_path / "toy-run.xlsx")


def test_text_in_a_workbook_is_never_a_formula_or_a_link(tmp_path):
    texts = [*FORMULAS, "https://example.org", "<r><t>other</t></r>"]
    echo(*({"site": text} for text in texts)).write(tmp_path, "xlsx")
    cells = openpyxl.load_workbook(tmp_path / "toy-run.xlsx")["items"]["A"][1:]
    assert {(cell.value, cell.data_type, cell.hyperlink) for cell in cells} == {(t, "s", None) for t in texts}


def test_text_too_long_for_a_cell_is_refused_and_nothing_is_left(tmp_path):
    with pytest.raises(batas.Error, match="32,767 characters"):
        echo({"site": "a", "label": "x" * 32_768}).write(tmp_path / "out", ["csv", "xlsx"])
    assert list(tmp_path.iterdir()) == []


def test_a_long_table_continues_on_further_sheets_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx_writer, "MOST_ROWS", 4)
    echo(*({"site": f"s{at}"} for at in range(7))).write(tmp_path, "xlsx")
    book = openpyxl.load_workbook(tmp_path / "toy-run.xlsx")
    assert {sheet.title: [row[0] for row in sheet.values] for sheet in book.worksheets[:-1]} == {
        "items (1 of 3)": ["site", "s0", "s1", "s2"],
        "items (2 of 3)": ["site", "s3", "s4", "s5"],
        "items (3 of 3)": ["site", "s6"],
    }
    assert "items has 7 rows, more than a sheet holds" in about(tmp_path / "toy-run.xlsx")
    assert echo_book().run("toy.run", data=tmp_path / "toy-run.xlsx")["items"].height == 7


def test_a_workbook_past_the_limit_is_refused_with_a_way_out(tmp_path, monkeypatch):
    monkeypatch.setattr(report_workbooks, "MOST_CELLS", 20)
    with pytest.raises(batas.Error, match=r"(?s)21 cells.*`loads` has 3 rows.*--only peaks"):
        series(a=[1, 2, 3]).write(tmp_path / "out", ["csv", "xlsx"])
    assert list(tmp_path.iterdir()) == []


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    for folder in ("one", "two"):
        series(a=[1, 600], b=[700, 2]).write(tmp_path / folder, [*FILES, "html"])
    one, two = (
        {path.name: path.read_bytes() for path in (tmp_path / name).iterdir()} for name in ("one", "two")
    )
    assert one == two and len(one) == 10
    assert openpyxl.load_workbook(tmp_path / "one/toy-run.xlsx").properties.created.date() == date(2000, 1, 1)


def test_pieces_kept_on_disk_are_written_as_one_table(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "FrameStore", lambda: FrameStore(0))
    rows = sorted(loads(a=range(3500), b=range(3500)), key=lambda row: row["interval"])
    result = run_in_pieces(
        series_book("format: 1"), {"loads": as_csv(rows, tmp_path)}, 20_000, only=["loads"]
    )
    assert len(result._outcome.tables["loads"].pieces) > 1
    result.write(tmp_path, list(FILES))
    expected = sorted(row["load"] for row in rows)
    for found in (
        pl.read_csv(tmp_path / "loads.csv")["load"],
        pl.read_parquet(tmp_path / "loads.parquet")["load"],
        [Decimal(row["load"]) for row in json.loads((tmp_path / "loads.json").read_text())],
        pl.read_excel(tmp_path / "toy-run.xlsx", sheet_name="loads")["load (MW)"],
    ):
        assert sorted(found) == expected


def test_an_unknown_format_gets_a_suggestion(tmp_path):
    with pytest.raises(batas.Error, match="Did you mean `xlsx`"):
        echo(TYPED).write(tmp_path, "xls")
