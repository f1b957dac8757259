import gzip
from dataclasses import replace
from fractions import Fraction

import polars as pl
import pytest

from batas.diagnostics import DataError
from batas.rulebook.shapes import Table
from batas.tables.piece import LINE
from batas.tables.reading.sources import files_of, find_inputs, stray_inputs
from tables.reading import fault, field, notes, one_column, parts, pieces, read, saved, xlsx, zipped

VALUES = one_column()


def values(source, table=VALUES, **options):
    return [value for (value,) in read(source, table, **options)]


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "data [June] #1"
    saved(folder / "b.csv", "value\n2\n")
    saved(folder / "a.csv", "value\n1\n")
    inner = zipped(tmp_path / "inner.zip", {"x.json": '[{"value": 4}]'}).read_bytes()
    zipped(folder / "c.zip", {"z.zip": inner, "y.csv": "value\n3\n", "__MACOSX/._y.csv": "\0"})
    saved(folder / "d" / "e.TXT", "value\n5\n")
    for clutter in ("README.txt", "~$a.xlsx", ".hidden/a.csv"):
        saved(folder / clutter, "not a table")
    return folder


def test_a_folder_is_read_in_order_of_names(folder):
    assert values(folder, part_bytes=1) == values(folder) == [1, 2, 3, 4, 5]
    assert notes(folder, VALUES) == []
    assert files_of(folder) == [folder / name for name in ("a.csv", "b.csv", "c.zip", "d/e.TXT")]


def test_globs_lists_and_members(folder, monkeypatch):
    monkeypatch.chdir(folder)
    planned = parts(["*.csv", "c.zip#y.csv", pl.DataFrame({"value": [9]})], VALUES)
    assert files_of(["c.zip#y.csv", "c.zip"]) == [folder / "c.zip"]
    monkeypatch.chdir(folder.parent)
    assert [value for part in planned for value in part.read().frame["value"]] == [1, 2, 3, 9]
    assert files_of([{"value": 1}]) == files_of(pl.DataFrame()) == []


def test_a_file_that_is_passed_over_is_named(folder):
    saved(folder / "f.pdf", "")
    (note,) = notes(folder, VALUES)
    assert "f.pdf" in note.message


def test_a_source_with_nothing_to_read_is_refused(folder):
    assert fault(folder / "aa.csv").remedy == "Did you mean `a.csv`?"
    (folder / "empty").mkdir()
    for source in (folder / "empty", f"{folder}/*.parquet", f"{folder}/c.zip#nothing.csv", ""):
        assert fault(source).code == "no-such-file"


def test_files_in_different_units_share_a_part_exactly(tmp_path):
    saved(tmp_path / "a.csv", "value (g)\n1.5\n")
    saved(tmp_path / "b.csv", "value\n999999999999999999\n")
    assert len(parts(tmp_path, one_column(unit="kg"))) == 1
    assert values(tmp_path, one_column(unit="kg")) == [Fraction(3, 2000), 10**18 - 1]


def test_a_column_that_only_some_files_have_stays_absent_from_the_rest(tmp_path):
    saved(tmp_path / "a.csv", "value\n1\n")
    saved(tmp_path / "b.csv", "value,extra\n2,3\n")
    table = Table("t", (), (field("value"), field("extra", default="0")))
    assert [piece.frame.columns for piece in pieces(tmp_path, table)] == [
        ["value", LINE],
        ["value", "extra", LINE],
    ]


def test_parquet_is_read_in_shares(tmp_path):
    pl.DataFrame({"value": range(100)}).write_parquet(tmp_path / "t.parquet", row_group_size=30)
    assert len(parts(tmp_path, VALUES, part_bytes=300)) == 4
    assert values(tmp_path, part_bytes=300) == list(range(100))
    found = fault(tmp_path, one_column(maximum=Fraction(98)), part_bytes=300)
    assert str(found.places[0]).endswith("t.parquet, row 100")


def test_a_file_that_expands_too_far_is_refused(tmp_path):
    content = b"value\n" + b"1\n" * (9 << 20)
    assert fault(zipped(tmp_path / "t.zip", {"t.csv": content}), VALUES).code == "too-large"
    assert fault(saved(tmp_path / "t.csv.gz", gzip.compress(content)), VALUES).code == "too-large"


def test_zips_nest_only_so_deep(tmp_path):
    path = zipped(tmp_path / "t.zip", {"t.csv": "value\n1\n"})
    for _ in range(2):
        zipped(path, {"t.zip": path.read_bytes()})
    assert fault(path, VALUES).code == "too-large"


def test_damaged_files_are_refused(tmp_path):
    whole = zipped(tmp_path / "t.zip", {"t.csv": "value\n" + "\n".join(map(str, range(999)))}).read_bytes()
    flipped = whole[:300] + bytes([whole[300] ^ 1]) + whole[301:]
    for name, content in [
        ("a.zip", whole[:-30]),
        ("b.zip", flipped),
        ("c.parquet", b"PAR1..."),
        ("d.zip", b""),
    ]:
        assert fault(saved(tmp_path / name, content), VALUES).code == "unreadable-file"


NAMES = ["costs", "price_list", "outages"]


def found_values(data):
    found = find_inputs(data, NAMES)
    return {name: values(source, replace(VALUES, name=name)) for name, source in found.items()}


def test_tables_are_found_in_a_folder(tmp_path):
    saved(tmp_path / "Costs.CSV", "value\n1\n")
    saved(tmp_path / "price list" / "june.csv", "value\n2\n")
    saved(tmp_path / "outage.csv", "value\n3\n")
    saved(tmp_path / "notes.csv", "")
    assert found_values(tmp_path) == {"costs": [1], "price_list": [2]}
    (warning,) = stray_inputs(tmp_path, NAMES)
    assert (warning.severity, warning.places[0].file) == ("warning", str(tmp_path / "outage.csv"))
    assert "`outages`" in warning.remedy


@pytest.mark.parametrize("top", ["", "June/", "June\\"])
def test_tables_are_found_in_a_zip(tmp_path, top):
    members = {"costs.csv": "value\n1\n", "price_list/a.csv": "value\n2\n", "outages.pdf": ""}
    path = zipped(tmp_path / "t.zip", {top + name: text for name, text in members.items()})
    assert found_values(path) == {"costs": [1], "price_list": [2]}
    assert "save it as" in stray_inputs(path, NAMES)[0].remedy


def test_tables_are_found_in_a_workbook(tmp_path):
    sheets = {"Costs": [["value"], [1]], "Price List": [["value"], [2]], "Outages June": [], "Help": []}
    path = xlsx(tmp_path / "t.xlsx", sheets)
    assert found_values(path) == {"costs": [1], "price_list": [2]}
    assert [warning.places[0].file for warning in stray_inputs(path, NAMES)] == [f"{path}#Outages June"]


def test_two_candidates_for_a_table_are_refused(tmp_path):
    saved(tmp_path / "costs.csv", "")
    saved(tmp_path / "costs.xlsx", "")
    with pytest.raises(DataError, match=r"costs\.csv, .*costs\.xlsx"):
        find_inputs(tmp_path, NAMES)
    with pytest.raises(DataError, match="no file or folder"):
        find_inputs(tmp_path / "absent", NAMES)
