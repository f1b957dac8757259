"""Notes, headings, dashes and ditto marks among the rows, and intervals written as ranges."""

from datetime import datetime

import pytest

from batas.language.types import Kind
from batas.rulebook.shapes import Layout, Table
from tables.reading import GRIDS, fault, faults, field, notes, one_column, read, saved

COLUMNS = (field("weight", unit="kg"), field("bonus", unit="PHP", optional=True))
BY_FARM = Table("t", (field("farm", Kind.TEXT), field("month", Kind.MONTH)), COLUMNS)
FARM_FIRST = "farm,month,weight,bonus\nA,2026-07,5,\nB,2026-07,6,\n"
MONTH_FIRST = "month,farm,weight,bonus\n2026-07,A,5,\n2026-07,B,6,\n"
NUMBERED = "no.,month,farm,weight,bonus\n1,2026-07,A,5,\n2,2026-07,B,6,\n"
CLEAN = [("A", (2026, 7), 5, None), ("B", (2026, 7), 6, None)]
FOOTER = (
    "\nSource: weighbridge log, July\n* Provisional until audited\nWeights are in kg.\n\n"
    "Prepared by:,,Approved by:\n\n________,,________\nAna Reyes,,Ben Cruz\nAnalyst\nDate: 1 August 2026\n"
)


@pytest.fixture
def sheet(tmp_path):
    return lambda text: saved(tmp_path / "t.csv", text)


@pytest.mark.parametrize("top", [FARM_FIRST, MONTH_FIRST, NUMBERED])
@pytest.mark.parametrize("size", [20, 45, 10**6])
def test_notes_and_signatures_are_left_out_wherever_the_file_is_cut(sheet, top, size):
    path = sheet(top + FOOTER)
    assert read(path, BY_FARM, part_bytes=size) == CLEAN
    assert {(note.code, note.severity) for note in notes(path, BY_FARM, part_bytes=size)} == {
        ("note-row", "note")
    }


def test_in_a_workbook_and_in_each_file_of_a_folder(tmp_path):
    rows = [line.split(",") for line in (FARM_FIRST + FOOTER).splitlines()]
    assert read(GRIDS["xlsx"](tmp_path, rows), BY_FARM) == CLEAN
    for name in "ab":
        saved(tmp_path / "all" / f"{name}.csv", FARM_FIRST + FOOTER)
    assert read(tmp_path / "all", BY_FARM) == CLEAN * 2


@pytest.mark.parametrize(
    "text",
    [
        *(FARM_FIRST + row for row in ("Bank of the Islands", "C,2026-07", "C,July,heavy")),
        *(
            MONTH_FIRST + row
            for row in ("2026-0", "July", "Jul-26;C;7", ",C", ",,pending", "#REF!", "soon,C")
        ),
        FARM_FIRST + "Source: log\nC",
        FARM_FIRST + "C;2026-07;7;scale is broken",
        FARM_FIRST + "Prepared by: Ana\nC,2026-07",
    ],
)
def test_a_damaged_row_is_never_a_note(sheet, text):
    assert faults(sheet(text + "\n"), BY_FARM)[0].places[0].line == text.count("\n") + 1


@pytest.mark.parametrize("top", [FARM_FIRST, MONTH_FIRST, NUMBERED])
@pytest.mark.parametrize(
    "note", ["Amounts in thousands", "Note: weights in g", "(in '000)", "All figures are in g."]
)
def test_a_note_that_would_change_the_figures_is_refused(sheet, top, note):
    found = fault(sheet(f"{top}{note}\n"), BY_FARM)
    assert (found.code, found.places[0].line) == ("unheeded-note", 4)


def test_a_note_is_met_by_the_header_or_else_reported(sheet):
    text = FARM_FIRST.replace("weight", "weight (g)") + "Note: weights in g\n"
    assert [note.severity for note in notes(sheet(text), BY_FARM)] == ["note"]
    assert fault(sheet(FARM_FIRST + "Amounts in dollars\n"), BY_FARM).code == "unheeded-note"


@pytest.mark.parametrize("note", ["Times are in UTC", "Note: stamps mark the start of each interval"])
def test_a_note_on_times_is_held_to_how_they_are_read(sheet, note):
    table = Table("t", (field("at", Kind.INTERVAL),), COLUMNS)
    text = "at,weight\n2026-07-01 01:00,5\n"
    assert fault(sheet(f"{text}{note}\n"), table, utc_offset_minutes=480).code == "unheeded-note"
    assert len(read(sheet(f"{text}Times are in UTC+8\n"), table, utc_offset_minutes=480)) == 1


@pytest.mark.parametrize("writer", ["csv", "xlsx"])
@pytest.mark.parametrize("first", ["", "Note:"])
@pytest.mark.parametrize("remark", ["", '5" sack'])
def test_a_note_is_seen_under_a_header_that_is_not_read(tmp_path, sheet, writer, first, remark):
    rows = [["month", "remarks", "farm", "weight"], ["2026-07", remark, "A", "5"], [first, "nasa libong kg"]]
    source = GRIDS[writer](tmp_path, rows) if writer != "csv" else sheet("\n".join(map(",".join, rows)))
    assert fault(source, BY_FARM).code == "unheeded-note"


def test_a_subtotal_may_be_labelled_outside_the_keys(sheet):
    assert read(sheet(NUMBERED + "Sub-total,2026-07,Upland,11,\n"), BY_FARM) == CLEAN


def test_a_layout_does_not_filter_a_note_away(sheet):
    layout = Layout("log", "t", {}, keep={"kind": ("net",)})
    text = "month,farm,weight,kind\n2026-07,A,5,net\n2026-07,A,9,gross\nAmounts in thousands\n"
    assert fault(sheet(text), BY_FARM, layouts=[layout]).code == "unheeded-note"


def test_a_heading_is_left_out_only_where_no_name_could_stand(sheet):
    path = sheet(MONTH_FIRST.replace("5,\n", "5,\nUpland farms\n"))
    assert read(path, BY_FARM) == CLEAN
    assert [note.severity for note in notes(path, BY_FARM)] == ["warning"]
    path = sheet(FARM_FIRST.replace("5,\n", "5,\nUpland farms\n"))
    assert '--row "Upland farms=skip"' in faults(path, BY_FARM)[0].remedy
    assert read(path, BY_FARM, skipped=frozenset(["Upland farms"])) == CLEAN


@pytest.mark.parametrize("header", ["month,farm,weight (g),bonus", "month,truck,trips"])
@pytest.mark.parametrize("between", ["\n", "Prepared by: Ana\n", "Last year\n"])
def test_a_second_table_is_refused(sheet, header, between):
    found = fault(sheet(f"{MONTH_FIRST}{between}{header}\n2026-07,C,7\n"), BY_FARM)
    assert (found.code, found.places[0].line) == ("second-table", 5)


@pytest.mark.parametrize(
    ("mark", "severity"),
    [("-", "warning"), ("\u2013", "warning"), (" \u20b1 -  ", "warning"), ("N/A", "note")],
)
def test_a_dash_is_a_blank_and_never_passes_unseen(sheet, mark, severity):
    path = sheet(MONTH_FIRST.replace(",\n", f",{mark}\n"))
    assert read(path, BY_FARM) == CLEAN
    assert [(note.code, note.severity) for note in notes(path, BY_FARM)] == [("dash-cell", severity)]
    found = fault(sheet(MONTH_FIRST.replace(",5,", f",{mark},")), BY_FARM)
    assert (found.code, "accounting" in found.remedy) == ("blank-cell", True)


def test_a_dash_is_nobodys_name_unless_the_user_says_so(sheet):
    path = sheet(MONTH_FIRST.replace(",A,", ",-,"))
    assert read(path, BY_FARM)[0][0] is None
    assert read(path, BY_FARM, kept=frozenset("-"))[0][0] == "-"


@pytest.mark.parametrize("mark", ['"', '""""', "''", "-do-", "\u3003"])
@pytest.mark.parametrize("count", [1, 2, 3, 30])
def test_a_ditto_mark_repeats_the_cell_above_and_swallows_no_row(sheet, mark, count):
    rows = "".join(f"{mark},F{at},{at},{mark}\n" for at in range(1, count + 1))
    path = sheet(f"month,farm,weight,remarks\n2026-07,F0,0,by hand\n{rows}")
    expected = [(f"F{at}", (2026, 7), at) for at in range(count + 1)]
    assert read(path, BY_FARM) == read(path, BY_FARM, part_bytes=30) == expected
    rows = "".join(f"2026-07,F{at},{at},{mark}\r\n" for at in range(count + 1))
    assert read(sheet(f"month,farm,weight,remarks\r\n{rows}"), BY_FARM) == expected


def test_a_ditto_mark_needs_something_above_it(sheet):
    assert fault(sheet(MONTH_FIRST.replace(",A,", ",-do-,")), BY_FARM).code == "ditto-cell"


def test_a_quoted_cell_may_have_lines_but_not_rows(sheet):
    top = "month,farm,weight,remarks\n2026-07,A,5,"
    path = sheet(top + '"\nwet,\nlate"\n2026-07,B,6,","\n')
    assert (len(read(path, BY_FARM)), [note.code for note in notes(path, BY_FARM)]) == (
        2,
        ["unheeded-column"],
    )
    assert len(read(sheet(top + '"\n2026-07,B,6\n2026-07,C,7,"\n'), BY_FARM)) == 3
    found = fault(sheet(top + '"wet\n2026-07,B,6,late"\n'), BY_FARM)
    assert (found.code, found.places[0].line) == ("open-quote", 2)


def ends(*cells):
    rows = read({"value": list(cells)}, one_column(Kind.INTERVAL), utc_offset_minutes=480)
    return [stamp for (stamp,) in rows]


@pytest.mark.parametrize(
    "clock",
    [
        *(
            " 00:00-01:00",
            " 0:00 - 1:00",
            " 00:00\u201301:00",
            " 00:00 to 01:00",
            " 0000-0100",
            "T00:00-01:00",
        ),
        *(
            " 00:00:00-01:00:00",
            " 12:00 AM-1:00 AM",
            " 12-1 AM",
            " 00:01-01:00",
            " 00:00-00:59",
            " 00:55-01:00",
        ),
        *(" (00:00-01:00)", " 00:00-01:00+08:00", " 00:00 - 2026-03-04 01:00", " 00:00 -01:00"),
    ],
)
def test_a_range_is_the_interval_that_it_ends(clock):
    assert ends(f"2026-03-04{clock}") == [datetime(2026, 3, 4, 1)]


def test_ranges_through_a_day_and_offsets_through_one():
    cells = [f"2026-03-04 {hour:02}:00-{(hour + 1) % 24:02}:00" for hour in range(24)]
    assert ends(*cells) == [*(datetime(2026, 3, 4, hour) for hour in range(1, 24)), datetime(2026, 3, 5)]
    cells = [f"2026-03-04 {hour:02}:00-05:00" for hour in range(3, 7)]
    assert ends(*cells) == [datetime(2026, 3, 4, hour + 13) for hour in range(3, 7)]
    for cell in ("2026-03-04 04:00:00-05:00", "2026-03-04T04:00-0500", "2026-03-04 09:00-00:00"):
        assert ends(cell) == [datetime(2026, 3, 4, 17)]


def test_a_range_that_runs_backwards_or_stands_for_one_time_is_refused():
    cells = {"value": ["2026-03-04 00:00-01:00", "2026-03-04 09:00-02:00"]}
    assert "does not end after" in fault(cells, one_column(Kind.INTERVAL), utc_offset_minutes=480).message
    assert "single time" in fault({"value": cells["value"][:1]}, one_column(Kind.TIME)).message
