from dataclasses import replace
from datetime import datetime

import pytest

from batas.rulebook.shapes import Layout
from tables.reading import CLEAN, GRIDS, HEADER, ROWS, WRITERS, as_text, fault, notes, read, saved, zipped

MARKET = Layout(
    "market report",
    "deliveries",
    {"interval": ("SLOT",), "farm": ("GROWER",), "grade": ("CLASS",), "price": ("RATE", "OLD_RATE")},
    dates="month-first",
    bare_midnight=True,
    values={"grade": {"C1": "FIRST", "C2": "SECOND_BEST"}},
    keep={"RETURNS": ("0",)},
    skip={"CLASS": ("All",)},
    last_line="END",
    warning="Reported prices are net of tax.",
)
REPORT = [
    ["SLOT", "GROWER", "CLASS", "RETURNS", "RATE"],
    ["3/4/2026 3:15:00 AM", "a", "C1", "0", "1"],
    ["3/4/2026 3:15:00 AM", "", "ALL", "0", "not read"],
    ["3/4/2026 3:15:00 AM", "b", "C1", "2", "not read"],
    ["03/05/2026", "c", "Second best", "0.00", "2"],
]
READ = [(datetime(2026, 3, 4, 3, 15), "a", "FIRST", 1), (datetime(2026, 3, 5), "c", "SECOND_BEST", 2)]
TEXT = as_text([[*row, ""] for row in REPORT], end="\r\n") + "END\r\n"


@pytest.mark.parametrize("writer", WRITERS)
def test_a_layout_is_recognised_by_its_headers(writer, tmp_path):
    source = WRITERS[writer](tmp_path, [*REPORT, ["END", "", "", "", ""]])
    assert read(source, layouts=[MARKET], dates="day-first") == READ


@pytest.mark.parametrize("writer", GRIDS)
def test_a_file_without_its_last_line_is_cut_short(writer, tmp_path):
    assert fault(GRIDS[writer](tmp_path, REPORT), layouts=[MARKET]).code == "cut-short"


@pytest.mark.parametrize("part_bytes", [10, 40, 70, 10**6])
def test_the_last_line_is_found_however_the_file_is_cut(tmp_path, part_bytes):
    assert (
        read(saved(tmp_path / "a.csv", TEXT + "\r\n" * 30), layouts=[MARKET], part_bytes=part_bytes) == READ
    )
    assert (
        fault(saved(tmp_path / "b.csv", TEXT[:-9]), layouts=[MARKET], part_bytes=part_bytes).code
        == "cut-short"
    )


def test_what_a_layout_does_is_said(tmp_path):
    found = notes(saved(tmp_path / "t.csv", TEXT), layouts=[MARKET])
    assert [(note.severity, note.message) for note in found] == [
        ("warning", "Reported prices are net of tax."),
        ("note", "Layout `market report` reads only the rows whose `RETURNS` is `0`."),
        ("note", "Layout `market report` leaves out the rows whose `CLASS` is `All`."),
    ]


def test_layouts_and_plain_files_mix_in_a_folder(tmp_path):
    saved(tmp_path / "1.csv", as_text([HEADER, *ROWS]))
    saved(tmp_path / "2.csv", TEXT.partition("\n")[0] + "\nEND")
    zipped(tmp_path / "3.zip", {"x.csv": TEXT.replace("RATE", "OLD_RATE"), "y.csv": TEXT})
    assert read(tmp_path, layouts=[MARKET]) == CLEAN + READ + READ


def test_a_fault_names_its_own_file_among_many(tmp_path):
    members = {"1.csv": TEXT, "2.csv": TEXT.replace("Second best", "C3"), "3.csv": TEXT}
    found = fault(zipped(tmp_path / "t.zip", members), layouts=[MARKET])
    assert str(found.places[0]) == f"{tmp_path}/t.zip#2.csv, line 5"
    assert found.message.startswith("Column `CLASS` (interval 03/05/2026, farm c) holds `C3`")


@pytest.mark.parametrize("cell", ["", "#N/A"])
def test_a_row_is_not_dropped_for_lack_of_the_cell_that_decides(tmp_path, cell):
    found = fault(saved(tmp_path / "t.csv", TEXT.replace("0.00", cell)), layouts=[MARKET])
    assert "`RETURNS`" in found.message
    assert found.places[0].line == 5


def test_a_layout_serves_only_its_table_and_needs_all_its_headers(tmp_path):
    path = saved(tmp_path / "t.csv", TEXT)
    assert fault(path, layouts=[replace(MARKET, table="other")]).code == "missing-column"
    found = fault(saved(path, TEXT.replace("RETURNS", "X")), layouts=[MARKET])
    assert found.message == "The header has no column `RETURNS`, which layout `market report` needs."
