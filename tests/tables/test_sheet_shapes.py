"""Wide sheets, and dates apart from their hours."""

from datetime import datetime, timedelta
from fractions import Fraction

import polars as pl
import pytest

from batas.language.types import Kind
from batas.rulebook.shapes import Layout, Table
from batas.tables.piece import LINE
from tables.reading import GRIDS, WRITERS, fault, faults, field, notes, parts, read, xlsx

INTERVAL, FARM, KG = field("interval", Kind.INTERVAL), field("farm", Kind.TEXT), field("kg", unit="kg")
LOG = Table("log", (INTERVAL,), (KG,))
FARMS = Table("farms", (INTERVAL, FARM), (KG,))
MONTHS = Table("months", (field("month", Kind.MONTH), FARM), (KG,))
DAY = datetime(2026, 6, 25)


def at(minutes):
    return DAY + timedelta(minutes=minutes)


def cells(text):
    return [line.split(",") for line in text.splitlines()]


@pytest.fixture(params=["csv", "xlsx"])
def sheet(request, tmp_path):
    return lambda text: GRIDS[request.param](tmp_path, cells(text))


@pytest.mark.parametrize("writer", WRITERS)
def test_a_column_for_each_member(writer, tmp_path):
    rows = cells(
        "interval,F1,F2 (g),Total,Remarks\n2026-06-25 01:00,1.5,,1.5,dry\n2026-06-25 02:00,2,500,2.5,"
    )
    expected = [(at(60), "F1", Fraction(3, 2)), (at(120), "F1", 2), (at(120), "F2", Fraction(1, 2))]
    assert read(WRITERS[writer](tmp_path, rows), FARMS) == expected


def test_a_cell_keeps_its_line_and_column(sheet):
    text = "Weighed\ninterval,F1,F2\n,kg,kg\n2026-06-25 01:00,1,2\n2026-06-25 02:00,3,{}\n"
    assert str(fault(sheet(text.format("x")), FARMS).places[0]).endswith("line 5, column C")
    (part,) = parts(sheet(text.format(4)), FARMS)
    places = [part.place(line) for line in part.read().frame[LINE]]
    assert [(place.line, place.letters) for place in places] == [(4, "B"), (4, "C"), (5, "B"), (5, "C")]


def test_a_column_for_each_month(sheet):
    source = sheet("farm,Jan 2026,Feb-26,2026-03-01,YTD\na,1,2,3,6\n")
    assert read(source, MONTHS) == [((2026, month), "a", month) for month in (1, 2, 3)]
    assert "no year" in faults(sheet("farm,Jan,Feb\na,1,2\n"), MONTHS)[-1].remedy


@pytest.mark.parametrize(
    "hours", ["1,2,24", "HE01,HE02,HE24", "1:00,2:00,0:00", "00:00-01:00,01:00-02:00,23:00-00:00"]
)
def test_a_column_for_each_hour(sheet, hours):
    source = sheet(f"farm,Date,{hours},Total\na,25/06/2026,5,6,7,18\n")
    assert read(source, FARMS) == [(at(60), "a", 5), (at(120), "a", 6), (at(1440), "a", 7)]


def test_headers_that_a_workbook_holds_as_numbers(tmp_path):
    source = xlsx(tmp_path / "t.xlsx", {"S": [["Date", "Hour", 4401, 4402], [DAY, 1, 1.5, 2]]})
    assert read(source, FARMS) == [(at(60), "4401", Fraction(3, 2)), (at(60), "4402", 2)]


def test_a_row_of_totals_is_named_once(sheet):
    source = sheet("Date,Hour,F1,F2\n2026-06-25,1,1,2\nTotal,,1,2\n")
    assert read(source, FARMS) == [(at(60), "F1", 1), (at(60), "F2", 2)]
    assert [note.code for note in notes(source, FARMS)].count("totals-row") == 1


def test_a_total_under_any_name_is_no_member(sheet):
    lines = [f"2026-06-25 0{n}:00,{n},{n * n},{n + n * n},7,{n + n * n + 7}" for n in (1, 2, 3)]
    source = sheet("\n".join(["interval,F1,F2,North,F3,Island", *lines]))
    assert {row[1] for row in read(source, FARMS)} == {"F1", "F2", "F3"}
    assert [note.code for note in notes(source, FARMS)].count("totals-row") == 2


@pytest.mark.parametrize(("header", "row"), [("Farm No.,Net", "17,5"), ("Grower,Net,Tare", "Cruz,5,1")])
def test_a_long_table_under_other_names_is_not_wide(sheet, header, row):
    found = faults(sheet(f"interval,{header}\n2026-06-25 01:00,{row}\n"), FARMS)
    assert f'--map "farms.farm={header.partition(",")[0]}"' in found[0].remedy


def test_a_layout_declares_a_sheet_that_is_not_plainly_wide(sheet):
    assert (
        "across: {farm: kg}"
        in faults(sheet("interval,Old farm,Rain\n2026-06-25 01:00,1,2"), FARMS)[-1].remedy
    )
    layout = Layout("ours", "farms", {}, across=("farm", "kg"), ignore=("Rain",), units={"kg": "g"})
    source = sheet("interval,Old farm,Rain\n2026-06-25 01:00,1000,2")
    assert read(source, FARMS, layouts=[layout]) == [(at(60), "Old farm", 1)]


def test_a_plain_sheet_has_no_rival_in_a_wide_one(tmp_path):
    sheets = {
        "Pivot": cells("interval,a,b\n2026-06-25 01:00,1,2"),
        "Data": cells("interval,farm,kg\n2026-06-25 01:00,a,1"),
    }
    assert read(xlsx(tmp_path / "t.xlsx", sheets), FARMS) == [(at(60), "a", 1)]


@pytest.mark.parametrize(
    ("header", "hours", "options", "minutes"),
    [
        ("Hour", ["1", "24"], {}, [60, 1440]),
        ("Hour ending", ["1", "24"], {"stamps": "start"}, [60, 1440]),
        ("Hour", ["0", "23"], {"stamps": "end"}, [0, 1380]),
        ("Time", ["0:15", "11:45 PM", "0:00"], {}, [15, 1425, 1440]),
        ("Time", ["0015", "2400"], {}, [15, 1440]),
        ("Period", ["00:00-01:00", "11:00 PM - 12:00 AM"], {"stamps": "start"}, [60, 1440]),
        ("Interval (15 min)", ["1", "5"], {}, [15, 75]),
        ("Interval", ["1", "5"], {"interval_seconds": 300}, [5, 25]),
        ("Interval No.", ["1", "288"], {}, [5, 1440]),
    ],
)
def test_a_date_and_its_hour(sheet, header, hours, options, minutes):
    source = sheet("\n".join([f"Trading Date,{header},kg", *(f"25-Jun-26,{hour},1" for hour in hours)]))
    assert read(source, LOG, **options) == [(at(each), 1) for each in minutes]
    assert all(note.severity == "note" for note in notes(source, LOG, **options))


@pytest.mark.parametrize(
    ("header", "hour", "options", "remedy"),
    [
        ("Hour", "0", {}, "--stamps start"),
        ("Hour", "25", {}, "1 to 24"),
        ("Hour", "24", {"stamps": "start"}, "Hour ending"),
        ("Interval", "7", {}, "--interval-length"),
    ],
)
def test_an_hour_that_could_mean_two_things(sheet, header, hour, options, remedy):
    found = fault(sheet(f"Date,{header},kg\n2026-06-25,{hour},1\n"), LOG, **options)
    assert (remedy in found.remedy, found.places[0].line) == (True, 2)


def test_the_order_of_a_date_is_settled_as_in_any_column(sheet):
    assert fault(sheet("Date,Hour,kg\n03/04/2026,1,1\n"), LOG).code == "ambiguous-date"
    rows = read(sheet("Date,Hour,kg\n03/04/2026,1,1\n13/04/2026,1,1\n"), LOG)
    assert rows[0] == (datetime(2026, 4, 3, 1), 1)


def test_whole_stamps_beside_a_date_are_left_alone(sheet):
    assert read(sheet("date,interval,kg\n2026-06-24,2026-06-25 00:00,1\n"), LOG) == [(DAY, 1)]


def test_the_end_is_taken_where_there_is_also_a_start(sheet):
    source = sheet("Start Time,End Time,kg\n2026-06-25 00:00,2026-06-25 01:00,1\n")
    assert read(source, LOG, stamps="start") == [(at(60), 1)]


def test_two_columns_can_be_mapped_to_the_interval():
    frame = pl.DataFrame({"Petsa": [DAY.date()], "Oras": [3], "kg": [1.5]})
    assert read(frame, LOG, headers=(("log.interval", "Petsa + Oras"),)) == [(at(180), Fraction(3, 2))]


def test_a_column_for_each_day(sheet):
    source = sheet("Hour,25/06/2026,26/06/2026\n1,5,6\n24,7,\n")
    assert read(source, LOG) == [(at(60), 5), (at(1500), 6), (at(1440), 7)]


def test_a_members_other_figures_are_no_members(sheet):
    source = sheet("interval,F1 kg,F1 bags,F2 kg,F2 bags\n2026-06-25 01:00,1,5,2,9\n")
    assert read(source, FARMS) == [(at(60), "F1", 1), (at(60), "F2", 2)]
    assert fault(sheet("interval,F1 (lb),F2 (lb)\n2026-06-25 01:00,1,5\n"), FARMS).code == "wrong-unit"


def test_an_event_with_a_start_and_an_end_is_not_one_interval(sheet):
    events = Table("events", (INTERVAL, FARM), (), rows="extra")
    assert (
        fault(sheet("farm,Start,End\na,2026-06-25 01:00,2026-06-25 09:00\n"), events).code == "missing-column"
    )


def test_a_column_of_zones(sheet):
    source = sheet("interval,Time zone,kg\n2026-06-25 00:00,UTC,1\n")
    assert read(source, LOG, utc_offset_minutes=480) == [(at(480), 1)]
