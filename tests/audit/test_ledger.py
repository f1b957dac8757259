import hashlib
import json
import shutil
import sqlite3
import zipfile
from contextlib import closing
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import batas
from batas.api.ledger import Ledger
from batas.audit import digests, evidence, recording
from batas.engine import holiday_lists
from batas.engine.outputs import OutputTable
from batas.tables.frame_store import StoredFrame
from support import write_files
from tolls import bill, dues, set_up

DUES = ["7.50", "0.25"]
COLUMNS = {"site": ["A", "B"], "count": [3, 0.1]}


@pytest.fixture
def ledger(tmp_path, monkeypatch):
    monkeypatch.chdir(set_up(tmp_path))
    return Ledger("ledger.sqlite")


def table_hash(table):
    return digests.table_hash((piece.frame() for piece in table.pieces), table.height).sha256


def tamper(script):
    with closing(sqlite3.connect("ledger.sqlite")) as database:
        for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            database.execute(f"DROP TRIGGER {name}")
        database.executescript(script)


@pytest.mark.parametrize(
    ("source", "place"),
    [
        ("data/trips.csv", "data/trips.csv, line 3"),
        ("data/days", "data/days/2/trips.csv, line 2"),
        ("data/days/*/trips.csv", "data/days/2/trips.csv, line 2"),
        ("data/all.zip#trips.csv", "data/all.zip#trips.csv, line 3"),
        ("data/book.xlsx#May", "data/book.xlsx#May"),
    ],
)
def test_files_replay_and_explain_when_they_are_gone(ledger, tmp_path, source, place):
    write_files(
        tmp_path / "data/days", {"1/trips.csv": "site,count\nA,3\n", "2/trips.csv": "site,count\nB,0.1\n"}
    )
    with zipfile.ZipFile("data/all.zip", "w") as archive:
        archive.write("data/trips.csv", "trips.csv")
        archive.writestr("other.csv", "site,count\nC,1\n")
    sheet = (book := openpyxl.Workbook()).create_sheet("May")
    for row in (list(COLUMNS), *zip(*COLUMNS.values(), strict=True)):
        sheet.append(row)
    book.save("data/book.xlsx")
    result = bill(tmp_path, source)
    explained = result.explain("dues.due", {"site": "B"})
    shutil.rmtree("data")
    shutil.rmtree("rules")
    assert dues(ledger.replay(result.run_id)) == DUES
    assert ledger.explain("last", "dues.due", {"site": "B"}) == explained
    assert f"({place}" in str(explained)


@pytest.mark.parametrize(
    "source",
    [
        pl.DataFrame(COLUMNS, strict=False),
        pl.LazyFrame(COLUMNS, schema_overrides={"count": pl.Float32}),
        pa.table(COLUMNS).to_reader(),
        pd.DataFrame(COLUMNS).set_index("site"),
        pd.DataFrame(COLUMNS).astype({"site": object, "count": "float32"}),
        COLUMNS,
        [{"site": "A", "count": "3", "note": object()}, {"site": "B", "count": Fraction(1, 10)}],
        ["data/trips.csv", [{"site": "A", "count": 3}][:0]],
    ],
    ids=lambda source: type(source).__name__,
)
def test_tables_in_memory_replay(ledger, tmp_path, source):
    assert dues(bill(tmp_path, source)) == dues(ledger.replay()) == DUES


def test_a_large_file_is_kept_by_hash_and_must_be_unchanged(ledger, tmp_path, monkeypatch):
    monkeypatch.setattr(evidence, "MOST_STORED_BYTES", 10)
    bill(tmp_path, "data/trips.csv")
    content = (file := tmp_path / "data/trips.csv").read_bytes()
    assert ledger.log()[0]["inputs"]["trips"][0]["sha256"] == hashlib.sha256(content).hexdigest()
    assert content not in (tmp_path / "ledger.sqlite").read_bytes()
    assert "(data/trips.csv, line 2)" in str(ledger.explain("last", "dues.due", {"site": "A"}))
    file.write_bytes(content.replace(b"3", b"4"))
    with pytest.raises(batas.DataError, match="has changed"):
        ledger.replay()


@pytest.mark.parametrize("name", ["trips.csv", "more.csv"])
def test_a_file_that_changes_or_appears_during_a_run_is_not_recorded(ledger, tmp_path, monkeypatch, name):
    def execute(*arguments, execute=recording.execute):
        (tmp_path / "data" / name).write_text("site,count\nC,3\nD,0.1\n")
        return execute(*arguments)

    monkeypatch.setattr(recording, "execute", execute)
    with pytest.raises(batas.DataError, match="changed during the run"):
        bill(tmp_path, "data")
    assert not (tmp_path / "ledger.sqlite").exists()


def test_a_replay_counts_the_holidays_that_the_run_counted(ledger, monkeypatch):
    requests = [{"request": "R", "received": date(2024, 3, 19), "effective": date(2024, 4, 1)}]
    result = batas.load().run("retail.switch_deadlines", {"requests": requests}, ledger="ledger.sqlite")
    assert "2024-03-29" in json.dumps(ledger.log()[0]["holidays"])
    monkeypatch.setattr(holiday_lists, "_of_year", lambda *_: {})
    assert ledger.replay()["deadlines"].equals(result["deadlines"])


def test_a_replay_that_differs_is_refused(ledger, tmp_path, monkeypatch):
    bill(tmp_path)
    monkeypatch.setattr("batas.engine.outputs.rounded", lambda _, values: values.exact.rounded())
    with pytest.raises(batas.DataError, match="differ in dues, total"):
        ledger.replay()
    with pytest.raises(batas.DataError, match="not reproduced"):
        ledger.explain("last", "total.due")


def test_a_table_hash_is_as_documented_however_the_table_is_divided():
    frame = pl.DataFrame(
        {
            "n": pl.Series([Decimal("-1.50"), None, Decimal("1e30")], dtype=pl.Decimal(38, 2)),
            "t": pl.Series(["é", None, ""], dtype=pl.Categorical),
            "d": [date(1970, 1, 3), None, None],
            "m": [datetime(1970, 1, 1, 0, 5), None, None],
            "b": [True, None, False],
        }
    )
    expected = [
        ("n", "number/2", 16, [-150, -(2**127), 10**32], []),
        ("t", "text", 4, [0, -(2**31), 1], ["é", ""]),
        ("d", "date", 4, [2, -(2**31), -(2**31)], []),
        ("m", "time", 8, [300_000_000, -(2**63), -(2**63)], []),
        ("b", "boolean", 4, [1, -(2**31), 0], []),
    ]
    for frames in ([frame], [frame[:1], frame[:0], frame[1:2], frame[2:]], [frame[[0, 1, 2] * 50_000]]):
        height, listing = sum(map(len, frames)), []
        for name, kind, width, cells, texts in expected:
            content = b"".join(cell.to_bytes(width, "little", signed=True) for cell in cells) * (height // 3)
            listing.append([name, kind, hashlib.sha256(content).hexdigest(), texts])
        text = json.dumps(listing, separators=(",", ":"))
        table = OutputTable(None, tuple(map(StoredFrame, frames)), height)
        assert table_hash(table) == hashlib.sha256(text.encode()).hexdigest()


@given(
    st.lists(st.none() | st.integers(1 - 10**38, 10**38 - 1), max_size=70),
    st.integers(0, 70),
    st.integers(0, 70),
)
def test_a_table_hash_does_not_rest_on_how_a_column_lies_in_memory(cells, skipped, cut):
    series = pl.Series(
        "n", [None if cell is None else Decimal(f"{cell}e-3") for cell in cells], pl.Decimal(38, 3)
    )
    # Two chunks, neither at the start of its buffer.
    series, cells = pl.concat([series[skipped:], series[cut:]], rechunk=False), cells[skipped:] + cells[cut:]
    content = b"".join(
        (-(2**127) if cell is None else cell).to_bytes(16, "little", signed=True) for cell in cells
    )
    text = f'[["n","number/3","{hashlib.sha256(content).hexdigest()}",[]]]'
    table = OutputTable(None, (StoredFrame(series.to_frame()),), len(cells))
    assert table_hash(table) == hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (
            "UPDATE records SET body = replace(body, 'toll.bill', 'x') WHERE position = 2",
            "Record 2 .* changed",
        ),
        ("DELETE FROM records WHERE position = 1", "Record 2 does not follow"),
        (
            "DELETE FROM records WHERE position = 2; UPDATE records SET position = 2 WHERE position = 3",
            "follow",
        ),
        ("UPDATE records SET position = 9 WHERE position = 2", "does not follow"),
        ("UPDATE contents SET bytes = 'x' WHERE rowid = 1", "stored file .* changed"),
        ("DELETE FROM contents WHERE rowid = 1", "is gone"),
        ("DELETE FROM records WHERE position = 3", "cut short"),
        ("UPDATE batas SET format = 2", "of format 2"),
    ],
)
def test_verify_finds_each_alteration(ledger, tmp_path, script, message):
    bill(tmp_path)
    first = ledger.verify()
    bill(tmp_path), bill(tmp_path)
    last = ledger.verify(first.head)
    assert (last.records, last.files) == (3, first.files)
    tamper(script)
    with pytest.raises(batas.DataError, match=message):
        ledger.verify(last.head)


def test_a_file_that_is_no_ledger_is_left_alone(ledger, tmp_path):
    (file := tmp_path / "ledger.sqlite").write_text("notes " * 100)
    with pytest.raises(batas.DataError, match="not a database"):
        bill(tmp_path)
    assert file.read_text() == "notes " * 100
