"""Sheets, rows, remarks and columns that would change a figure if they were passed over in silence."""

import random

import pytest

from batas.engine.vetting.row_samples import RowSample
from batas.engine.vetting.row_sums import FigureColumn
from batas.engine.vetting.stale_totals import near_sums
from batas.language.types import Kind
from batas.rulebook.shapes import Table
from batas.tables.reading.sources import find_inputs, stray_inputs
from batas.tables.reading.unused.absent_columns import advice_on_absent
from made_up_sheets import july, run, told
from tables.reading import HEADER, ROWS, all_notes, field, read, saved, xlsx

CROPS = Table(
    "crops",
    (field("month", Kind.MONTH), field("farm", Kind.TEXT)),
    (
        field("weight", unit="kg"),
        field("spoilt_share", default="0%", means="How much of the crop was thrown away."),
    ),
)


def warned(*arguments, **options):
    return [note for note in all_notes(*arguments, **options) if note.severity == "warning"]


def crops(folder, text):
    return saved(folder / "t.csv", text), CROPS


@pytest.mark.parametrize(
    ("name", "rows"),
    [("North", [HEADER, ROWS[1]]), ("Page 2", [ROWS[1]]), ("old", [[*HEADER[:3], "price (kg)"], ROWS[1]])],
)
def test_another_sheet_of_the_table_is_named(tmp_path, name, rows):
    path = xlsx(tmp_path / "book.xlsx", {"deliveries": [HEADER, ROWS[0]], name: rows, "farms": [["a", "b"]]})
    (note,) = warned(find_inputs(path, ["deliveries"])["deliveries"])
    assert note.message.endswith(f"not from the `{name}`.")
    assert not warned(f"{path}#deliveries")
    assert not warned(path, tables=frozenset([name]))


def test_a_file_named_like_more_of_a_table(tmp_path):
    for name in ("crops", "crops (2)", "crops_by_farm"):
        saved(tmp_path / f"{name}.csv", "a\n")
    (note,) = stray_inputs(tmp_path, ["crops"])
    assert note.places[0].file.endswith("crops (2).csv")


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (july("A,5210; B,1300; C,950; D,410; System,7810"), [6]),
        (july("System,7810; A,5210; B,1300; C,950; D,410"), [2]),
        (july("A,5213; B,1300; E,3000; C,950; System,7463"), [6]),
        (july("A,5210; B,950; North,6100; C,1300; D,410; South,1750"), [4, 7]),
        (july("A,5210; B,1300; C,950") + "\n2026-07,D,40\n", [6]),
        (july("Ace,5210; B,1300; Ace - retail,950"), [4]),
        (july("Ace,5210; Ace II,1300; Ace 3,950; D,410"), []),
        (july("A,100; B,200; C,310"), []),
    ],
)
def test_a_row_that_may_be_counted_twice(tmp_path, text, lines):
    assert told(run(tmp_path, text)) == [("doubtful-total", line) for line in lines]


def test_honest_small_tables_are_seldom_doubted():
    chance, doubted = random.Random(1), 0
    for size in [3, 4, 5, 6, 8, 12] * 100:
        values = [int(chance.lognormvariate(8, 1)) + 1 for _ in range(size)]
        columns, origins = [FigureColumn(values, 1, False, False)], [(0, at) for at in range(size)]
        doubted += bool(
            near_sums(RowSample({"site": list(range(size))}, columns, origins, True), ["site"], ())
        )
    assert doubted < 600 * 0.04


@pytest.mark.parametrize("start", ["farm (g)", '"Weight, g"\nfarm'])
def test_a_wide_sheets_corner_or_title_gives_its_unit(tmp_path, start):
    rows = read(*crops(tmp_path, f"{start},Jun 2026,Jul 2026\nA,2000,3000\n"))
    assert [row[2] for row in rows] == [2, 3]


@pytest.mark.parametrize(
    "text",
    [
        "month,farm (g),weight\n2026-06,A,5\n",
        "month ('000),farm,weight\n2026-06,A,5\n",
        'month,farm,"weight (kg, x100)"\n2026-06,A,5\n',
        "month,farm,weight\n2026-06,A,5\n2026-06,B,7\n2026-06,Subtotal (in g),12\n",
    ],
)
def test_a_remark_is_held_against_the_reading(tmp_path, text):
    assert "unheeded-note" in [note.code for note in warned(*crops(tmp_path, text))]


def test_harmless_remarks_are_quiet(tmp_path):
    assert not warned(
        *crops(tmp_path, "month (yyyy-mm),farm (short name),weight (kg),Town\n2026-06,A,5,Lipa\n")
    )


@pytest.mark.parametrize("header", ["% Spoilt", "Thrown out"])
def test_an_own_header_for_a_column_that_may_be_absent(tmp_path, header):
    (note,) = warned(*crops(tmp_path, f"month,farm,weight,{header}\n2026-06,A,5,2\n"))
    option = f'--map "crops.spoilt_share={header}"'
    assert option in note.remedy
    assert option in advice_on_absent("crops", "spoilt_share", [note])


def test_a_column_with_no_header_is_listed(tmp_path):
    (note,) = all_notes(*crops(tmp_path, "month,farm,,weight\n2026-06,A,Lipa,5\n"))
    assert "column 3, which has no header" in note.message
