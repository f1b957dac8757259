"""A refusal or warning names the true cause, and its remedy works."""

import pytest

from batas.language.types import Kind
from batas.rulebook.shapes import Table
from tables.reading import GRIDS, fault, field, notes, read

KEYS = (field("month", Kind.MONTH), field("farm", Kind.TEXT))
WEIGHTS = Table("weights", KEYS, (field("weight", unit="kg"),))
HEADER = ["month", "farm", "weight"]
ROWS = [["2026-07", "Abra", 512], ["2026-07", "Bago", 37]]
BOTH = pytest.mark.parametrize("kind", ["csv", "xlsx"])


@BOTH
def test_a_key_that_is_written_only_on_its_first_row(tmp_path, kind):
    found = fault(GRIDS[kind](tmp_path, [HEADER, ROWS[0], ["", "Bago", 37]]), WEIGHTS)
    assert "`2026-07` is not carried down" in found.remedy
    assert "carried" not in fault(GRIDS[kind](tmp_path, [HEADER, ["", "Bago", 37], ROWS[0]]), WEIGHTS).remedy


@BOTH
@pytest.mark.parametrize("title", [["Month:", "2026-07"], ["Deliveries for July 2026"]])
def test_a_key_that_is_stated_above_the_table(tmp_path, kind, title):
    found = fault(GRIDS[kind](tmp_path, [["Weighbridge"], title, HEADER[1:], ROWS[0][1:]]), WEIGHTS)
    assert f"Line 2 says `{' '.join(title)}`" in found.message
    assert [place.line for place in found.places] == [3, 2]


@BOTH
@pytest.mark.parametrize("corners", [("Page 1 of 2", "Page 2 of 2"), ("Form B", "Form B")])
def test_a_pages_banner_is_no_second_table(tmp_path, kind, corners):
    pages = [[["REGISTER", "", corner], HEADER, row] for corner, row in zip(corners, ROWS, strict=True)]
    assert [row[2] for row in read(GRIDS[kind](tmp_path, [*pages[0], [], *pages[1]]), WEIGHTS)] == [512, 37]


def test_a_banner_that_changes_the_unit_is_refused(tmp_path):
    rows = [HEADER, ROWS[0], ["In thousands", "", "Page 2"], HEADER, ROWS[1]]
    assert fault(GRIDS["csv"](tmp_path, rows), WEIGHTS).code == "unheeded-note"


def test_no_unit_is_advised_for_a_column_that_takes_none(tmp_path):
    table = Table("weights", KEYS, (field("weight"),))
    (note,) = notes(GRIDS["csv"](tmp_path, [["All figures in kg"], HEADER, *ROWS]), table)
    assert note.remedy.startswith("No unit can be given for `weight`")


@BOTH
@pytest.mark.parametrize("title", ["Daily harvest, kg", "Daily harvest - kg", "Daily harvest: kg"])
def test_a_title_may_end_in_its_unit(tmp_path, kind, title):
    table = Table("weights", KEYS, (field("weight", unit="g"),))
    path = GRIDS[kind](tmp_path, [[title], HEADER, *ROWS])
    assert [row[2] for row in read(path, table)] == [512, 37]  # In kg, the base unit.
    assert [note.severity for note in notes(path, table)] == ["note"]
