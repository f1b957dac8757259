from datetime import datetime, timedelta

import openpyxl
import pytest

import batas
from batas.reports import workbooks
from made_up_reports import REPORTS, SERIES, loads, series, series_book
from support import ROOT
from toy import HEAD, book_of, instrument


def lines_of(sheet):
    return [cells for row in sheet.values if (cells := [cell for cell in row if cell is not None])]


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("in: run", "in: runs", "Did you mean `run`?"),
        ("High: {table: loads", "High: {table: load", "Did you mean `loads`?"),
        ("site: Site", "cite: Site", "Did you mean `site`?"),
        ("{high: true}, columns", "{high: maybe}, columns", "has no choice `maybe`"),
        ("{high: true}, columns", "{load: 5}, columns", "Name a text or yes/no column"),
        ("Peak of {peak}", "Peak of {peek}", "Did you mean `peak`?"),
        ("along: interval", "along: load", "has no key `load`"),
        ("shade: {high:", "shade: {load:", "Name a yes/no column"),
        ("values: {load:", "values: {high:", "Name a number column"),
        (
            "Peaks: {table: peaks, along: site,",
            "Peaks: {table: peaks, along: site, limits: {peak: P},",
            "has bars",
        ),
        ("shade: {", "shades: {", "Did you mean `shade`?"),
    ],
)
def test_check_names_a_fault_in_a_report_with_its_line(right, wrong, said):
    text = REPORTS.replace(right, wrong).lstrip("\n")
    (fault,) = series_book(text).check()
    assert said in str(fault)
    assert fault.places[0].line == text[: text.index(wrong)].count("\n") + 1


def test_a_form_cannot_take_rows_that_belong_to_no_one_copy():
    form = "forms: {F: {table: loads, lines: [{table: peaks, cells: '{peak}'}]}}"
    (fault,) = series_book(f"format: 1\nreports: {{r: {{title: T, in: run, {form}}}}}").check()
    assert "`peaks` lacks the key `interval`" in fault.message


def test_a_faulty_report_stops_only_the_formats_that_use_it(tmp_path):
    result = series_book(REPORTS.replace("site: Site", "cite: Site")).run(
        "toy.run", {"loads": loads(a=[1, 2])}
    )
    with pytest.raises(batas.Error, match="has no column `cite`"):
        result.write(tmp_path, "xlsx")
    result.write(tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["loads.csv", "peaks.csv", "receipt.json"]


def test_each_form_has_its_own_rows_and_page(tmp_path):
    series(a=[1, 600], b=[1700, 2]).write(tmp_path, "xlsx")
    book = openpyxl.load_workbook(tmp_path / "loading.xlsx")
    stamp = lines_of(book["Notices"])[-1]
    assert lines_of(book["Notices"]) == [
        ["Notice to a"],
        [datetime(2026, 1, 1, 0, 10), 600],
        ["Peak of 600.00 MW", 600],
        stamp,
        ["Notice to b"],
        [datetime(2026, 1, 1, 0, 5), 1700],
        ["Peak of 1,700.00 MW", 1700],
        stamp,
    ]
    assert [page.id for page in book["Notices"].row_breaks.brk] == [4]
    assert lines_of(book["High"]) == [["Loading"], stamp, ["Site", "Load (MW)"], ["b", 1700], ["a", 600]]


def test_many_forms_continue_on_further_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "FORMS_ON_A_SHEET", 2)
    series(a=[1, 1], b=[2, 2], c=[3, 3]).write(tmp_path, "xlsx")
    book = openpyxl.load_workbook(tmp_path / "loading.xlsx")
    *form, (stamp,) = lines_of(book["Notices (2 of 2)"])
    assert form == [["Notice to c"], ["Peak of 3.00 MW", 3]]
    assert "toy/order.yaml (local file, not sealed)" in stamp


def test_a_report_is_written_whole_or_not_at_all(tmp_path):
    series(only="peaks", a=[1, 600]).write(tmp_path, "xlsx")
    assert [path.name for path in tmp_path.glob("*.xlsx")] == ["toy-run.xlsx"]
    about = lines_of(openpyxl.load_workbook(tmp_path / "toy-run.xlsx")["About"])
    assert "loading.xlsx was not written: it needs loads" in str(about)


def test_a_report_that_needs_an_instrument_not_applied_is_left_out_with_a_note(tmp_path):
    added = "calculations: {run: {outputs: {'peaks[site]': {columns: {fee: '5'}}}}}"
    draft = instrument("2021-01-01", added, "status: draft")
    reports = (
        "format: 1\nreports: {fees: {title: T, in: run, sheets: {S: {table: peaks, columns: {fee: Fee}}}}}"
    )
    book = book_of(regulation=SERIES, order=HEAD, draft=draft, reports=reports)
    assert book.check() == ()
    for drafts in (False, True):
        book.run("toy.run", {"loads": loads(a=[1, 2])}, include_drafts=drafts).write(tmp_path, "xlsx")
        about = str(lines_of(openpyxl.load_workbook(tmp_path / "toy-run.xlsx")["About"]))
        assert (tmp_path / "fees.xlsx").exists() == ("`fees` is left out" not in about) == drafts


def test_the_grid_bill_has_the_lines_of_annex_a_1(tmp_path):
    """Each amount is the sample bill's rate times 7,415, to the centavo."""
    batas.load().run("ascr.grid_bill", data=ROOT / "examples/ascr-grid-bill").write(tmp_path, "xlsx")
    book = openpyxl.load_workbook(tmp_path / "power_bill.xlsx")
    lines = lines_of(book["Invoice"])
    assert lines[lines.index(["PASS-THROUGH CHARGES"]) + 1 : -2] == [
        ["ANCILLARY SERVICE PROCUREMENT AGREEMENT (ASPA)"],
        ["Regulating Reserve", 1.3613, 7415, 10094.04],
        ["Contingency Reserve", 1.6956, 7415, 12572.87],
        ["Dispatchable Reserve", 1.7796, 7415, 13195.73],
        ["Sub-Total (ASPA)", 35862.64],
        ["ANCILLARY SERVICES – RESERVE MARKET (AS-RM)"],
        ["Regulating Reserve", 5.8887, 7415, 43664.71],
        ["Contingency Reserve", 1.0861, 7415, 8053.43],
        ["Dispatchable Reserve", 0.0011, 7415, 8.16],
        ["Sub-Total (AS-RM)", 51726.30],
        ["TOTAL PASS-THROUGH CHARGES (ASPA + AS-RM)", 87588.94],
        ["VALUE ADDED TAX (VAT) ON PASS-THROUGH CHARGES (ASPA + AS-RM)", 10014.75],
        ["TOTAL PASS-THROUGH CHARGES", 97603.69],
        ["VATable", 83456.24],
        ["VAT-Exempt", 0],
        ["VAT Zero Rated Sale", 4132.70],
        ["VAT-12%", 10014.75],
        ["Total Pass-through Charges", 97603.69],
    ]
    assert "provisional-date" in str(lines_of(book["About"]))


def test_the_monthly_report_lists_the_intervals_that_it_counts(tmp_path):
    """One price of 20,000 throughout: the cap of 7,423 is on in the 8 hours after the first full 72."""
    stamps = [datetime(2026, 6, 1) + timedelta(hours=hour) for hour in range(1, 81)]
    dispatch = [
        {"interval": at, "resource": "A", "region": "LUZON", "price": 20_000, "mw": 10} for at in stamps
    ]
    batas.load().run("spc.prices", {"dispatch": dispatch}).write(tmp_path, ["xlsx", "html"])
    book = openpyxl.load_workbook(tmp_path / "monthly_report.xlsx")
    summary, capped = (
        [line for line in lines_of(book[name]) if "LUZON" in line] for name in book.sheetnames[:2]
    )
    assert [line[:5] for line in summary] == [[datetime(2026, 6, 1), "LUZON", 8, 20_000, 7_423]]
    assert datetime(2026, 7, 10) in summary[0]
    assert [line[0] for line in capped] == stamps[72:]
    assert "Cap imposed: 8 of 80 intervals" in (tmp_path / "spc-prices.html").read_text("utf-8")
