"""Whatever a sheet says about its figures is obeyed or reported, wherever it says it."""

from datetime import datetime
from fractions import Fraction

import pytest
import xlsxwriter

from batas.language.types import Kind
from batas.rulebook.shapes import Layout, Table
from batas.tables.reading.header.statements import stated
from tables.reading import GRIDS, UNITS, fault, faults, field, notes, read, saved

CROPS = Table(
    "crops",
    (field("farm", Kind.TEXT),),
    (field("weight", unit="kg"), field("seed_cost", unit="PHP"), field("wages", unit="PHP")),
)
SHARED = Table("crops", CROPS.keys, (*CROPS.columns, field("tax_share", unit="%", optional=True)))
LOG = Table("log", (field("interval", Kind.INTERVAL),), (field("kg", unit="kg"),))
NAMES, ROW = "farm,weight,seed_cost,wages\n", "a,500,2,3\n"
AS_IS, IN_GRAMS, SCALED = ("a", 500, 2, 3), ("a", Fraction(1, 2), 2, 3), ("a", 500, 2000, 3000)


@pytest.fixture(params=["csv", "xlsx"])
def sheet(request, tmp_path):
    return lambda text: GRIDS[request.param](tmp_path, [line.split(",") for line in text.splitlines()])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Amounts in thousand PhP", (["PHP"], 1000, "", None)),
        ("₱'000", (["PHP"], 1000, "", None)),
        ("PHP M", (["PHP"], 10**6, "", None)),
        ("kg x 1,000", (["kg"], 1000, "", None)),
        ("Prices are in PHP per kg.", (["PHP/kg"], 1, "", None)),
        ("All times are UTC+9", ([], 1, "UTC+9", None)),
        ("INTERVAL_START", ([], 1, "", "start")),
        ("Hour ending", ([], 1, "", "end")),
    ],
)
def test_what_a_text_states(text, expected):
    said = stated(text, UNITS)
    assert ([unit.name for unit in said.units], said.scale, said.zone, said.stamps) == expected


@pytest.mark.parametrize(
    "text", ["Period ending 25 June", "For the month of June", "50 kg sacks", "VAT 12%", "5 million", "N/A"]
)
def test_what_states_nothing(text):
    assert not stated(text, UNITS)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",g,,\n" + NAMES + ROW, IN_GRAMS),
        (NAMES + ",g,PHP,PHP\n" + ROW, IN_GRAMS),
        (NAMES + "Unit,(g),,\n" + ROW, IN_GRAMS),
        ("Harvest (all weights in g)\n\n" + NAMES + ROW, IN_GRAMS),
        ("farm,weight g,seed_cost,wages\n" + ROW, IN_GRAMS),
        ("farm,weight,seed_cost,wages,UoM\na,500,2,3,g\n", IN_GRAMS),
        ("Amounts in thousand PhP\n" + NAMES + ROW, SCALED),
        ("Report for June (₱'000)\n" + NAMES + "a,500,₱2,PHP 3\n", SCALED),
        (",,PHP '000,PHP '000\n" + NAMES + ROW, SCALED),
        ("farm,weight,seed_cost (PHP '000),wages (thousands)\n" + ROW, SCALED),
        (NAMES + ",kg,PHP 000,in thousand PHP\n" + ROW, SCALED),
        ("Farms with 50 kg sacks for the month of June\n" + NAMES + ROW, AS_IS),
        (NAMES + ",kg,PHP,₱\n" + ROW, AS_IS),
        ("farm,weight,seed_cost,wages,unit\na,500,2,3,Unit 2\n", AS_IS),
        (",,,,g\nfarm,weight,seed_cost,wages,tare\na,500,2,3,0\n", AS_IS),
    ],
)
def test_a_unit_or_scale_is_obeyed(sheet, text, expected):
    assert read(sheet(text), CROPS) == [expected]
    assert all(note.severity == "note" for note in notes(sheet(text), CROPS))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (",g,,\nfarm,weight (kg),seed_cost,wages\n" + ROW, "contradiction"),
        (",g,,\n" + NAMES + ",kg,,\n" + ROW, "contradiction"),
        ("In thousand PHP\nfarm,weight,seed_cost (PHP),wages\n" + ROW, "contradiction"),
        ("farm,weight (kg),seed_cost,wages,unit\na,500,2,3,g\n", "contradiction"),
        (",PHP,,\n" + NAMES + ROW, "wrong-unit"),
        (NAMES + ",lb,PHP,PHP\n" + ROW, "wrong-unit"),
        (NAMES + ",lb,,\n" + ROW, "blank-cell"),
        ("farm,weight,seed_cost,wages,unit\na,5,2,3,g\nb,5,2,3,lb\n", "wrong-unit"),
        ("farm,weight,seed_cost,wages,unit\na,5,2,3,g\nb,5,2,3,\n", "blank-cell"),
        (",,PHP '000,\n" + NAMES + ROW, "ambiguous-unit"),
    ],
)
def test_what_cannot_be_obeyed_is_refused(sheet, text, code):
    assert faults(sheet(text), CROPS)[0].code == code


@pytest.mark.parametrize(
    "title",
    [
        "In thousands",
        "Wages in thousand PHP",
        "In PHP '000 except seed",
        "In cents/kg",
        "Amounts in dollars",
        "g weighed",
    ],
)
def test_a_title_that_may_not_cover_a_column_is_reported(sheet, title):
    assert read(sheet(f"{title}\n{NAMES}{ROW}"), CROPS) == [AS_IS]
    (note,) = notes(sheet(f"{title}\n{NAMES}{ROW}"), CROPS)
    assert (note.severity, note.places[0].line) == ("warning", 1)


def test_each_row_has_its_own_unit(sheet):
    source = sheet("farm,weight,unit,seed_cost,wages\na,500,g,2,3\nb,(2.5),kg,2,3\nc,7,'000 kg,2,3\n")
    assert [row[1] for row in read(source, CROPS)] == [Fraction(1, 2), Fraction(-5, 2), 7000]


@pytest.mark.parametrize(
    "header",
    [
        "farm,weight,seed_cost,wages,Tax\n,,,,tax_share\n",
        "farm,weight,seed_cost,wages,Tax\n,,,,share\n",
        "farm,weight,Costs,,Tax\n,,seed_cost,wages,share (%)\n",
        ",,,,tax_share\nfarm,weight,seed_cost,wages,\n",
        "farm,weight,Seed,wages,Tax\n,kg,cost,PHP,share\n",
    ],
)
def test_a_header_of_two_rows(sheet, header):
    assert read(sheet(header + "a,500,2,3,50%\n"), SHARED) == [(*AS_IS, Fraction(1, 2))]
    assert fault(sheet(header + "a,500,x,3,50%\n"), SHARED).places[0].line == 3


def test_a_name_over_two_columns_is_neither(sheet):
    source = sheet("farm,weight,,seed_cost,wages\n,wet,dry,,\na,500,400,2,3\n")
    assert "`weight`" in fault(source, CROPS).message


def test_a_merged_band_covers_just_its_columns(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        page = book.add_worksheet()
        page.merge_range("A1:A2", "farm")
        page.merge_range("B1:C1", "Inputs (PHP '000)")
        page.write_row("B2", ["seed_cost", "fuel", "wages", "weight"])
        page.write_row("A3", ["a", 2, 9, 3, 500])
    assert read(tmp_path / "t.xlsx", CROPS) == [("a", 500, 2000, 3)]


@pytest.mark.parametrize(
    ("header", "keys"),
    [
        ("Net (g)", {}),
        ("NET_G", {}),
        ("Net", {"units": {"weight": "g"}}),
        ("Net (gr)", {"units": {"weight": "g"}}),
    ],
)
def test_a_layout_keeps_or_states_a_unit(sheet, header, keys):
    layout = Layout("ours", "crops", {"weight": (header,)}, **keys)
    assert read(sheet(NAMES.replace("weight", header) + ROW), CROPS, layouts=[layout]) == [IN_GRAMS]


def test_a_layout_may_state_only_units_but_not_contradict_the_sheet(sheet):
    layouts = [Layout("ours", "crops", {}, units={"weight": "g"})]
    assert read(sheet(NAMES + ROW), CROPS, layouts=layouts) == [IN_GRAMS]
    assert fault(sheet(NAMES + ",kg,,\n" + ROW), CROPS, layouts=layouts).code == "contradiction"


def test_a_mapped_header_keeps_its_unit_and_the_refusal_prints_the_option(sheet):
    source = sheet(NAMES.replace("weight", "Net (g)") + ROW)
    assert '--map "crops.weight=Net (g)"' in fault(source, CROPS).remedy
    assert read(source, CROPS, headers=(("crops.weight", "Net (g)"),)) == [IN_GRAMS]
    assert read(source, CROPS, headers=(("crops.weight", "net"),)) == [IN_GRAMS]


def test_a_mapped_header_must_be_in_some_file(tmp_path):
    headers = (("crops.weight", "Net"),)
    saved(tmp_path / "1.csv", NAMES + ROW)
    assert "No file" in fault(tmp_path, CROPS, headers=headers).message
    saved(tmp_path / "2.csv", "farm,weight,Net,seed_cost,wages\nb,1,7,2,3\n")
    assert read(tmp_path, CROPS, headers=headers) == [AS_IS, ("b", 7, 2, 3)]


@pytest.mark.parametrize(
    "top",
    [
        "All times in UTC\ninterval,kg\n",
        "interval,kg\nUTC,kg\n",
        "UTC,kg\ninterval,kg\n",
        "End time (GMT),kg\n",
    ],
)
def test_a_zone_is_obeyed(sheet, top):
    source = sheet(top + "2026-06-25 20:00,1\n")
    assert read(source, LOG, utc_offset_minutes=480) == [(datetime(2026, 6, 26, 4), 1)]


@pytest.mark.parametrize(
    "top",
    [
        "Times in UTC\ninterval (UTC+8),kg\n",
        "Weights in g\ninterval,kg\n",
        "Hour ending\ninterval (start),kg\n",
    ],
)
def test_a_title_may_not_contradict_a_header(sheet, top):
    assert fault(sheet(top + "2026-06-25 20:00,1\n"), LOG, utc_offset_minutes=480).code == "contradiction"
