"""Every option that can change a result survives being recorded and replayed."""

import inspect
from dataclasses import fields, replace
from datetime import date
from fractions import Fraction

import pytest

import batas
from batas.audit.recording import perform
from batas.audit.records import request_of
from batas.execution.requests import Request
from batas.tables.piece import ReadOptions
from toy import HEAD, book_of, column, instrument, regulation, rules

READING = """readings:
  size: {cite: Section 1, choices: {single: Once., double: Twice.}, default: single, reason: Made up.}
"""
CHARGE = 'x * rate * duration(interval) / 5 min * (if size = "double" then 2 else 1)'
OUTPUTS = {
    "out[interval, site]": {"columns": {"y": "y", "month": "month_number(date_of(interval))"}},
    "day": {"dated": "today", "columns": {"day": "today"}},
}
BOOK = book_of(
    regulation=regulation({"data[interval, site]": {"rows": "complete", "columns": {"x": {}}}}, OUTPUTS),
    order=HEAD + READING + rules({"rate": "2", "y[interval, site]": CHARGE}),
    later=instrument("2024-01-01", rules({"rate": "3"})).replace("2019-01-01", "2023-06-01"),
    draft=instrument("2025-01-01", rules({"rate": "5"}), "status: draft"),
)
ROWS = "2025-03-04 00:05,A,1\n2025-03-04 00:10,A,2\n"
# For each keyword of `run`: its value, the rows, and a column's values with it. Without it, they differ.
CASES = {
    "as_of": ("2021-01-01", ROWS, "y", ["2", "4"]),
    "first_day": ("2025-03-04", "2025-03-04 00:00,A,7\n" + ROWS, "y", ["3", "6"]),
    "last_day": ("2025-03-03", "2025-03-04 00:00,A,7\n" + ROWS, "y", ["21"]),
    "known_on": ("2023-01-01", ROWS, "y", ["2", "4"]),
    "readings": ({"size": "double"}, ROWS, "y", ["6", "12"]),
    "include_drafts": (True, ROWS, "y", ["5", "10"]),
    "bring_forward": ({"later": "2023-12-01"}, ROWS.replace("2025-03", "2023-12"), "y", ["3", "6"]),
    "drafts": (["draft"], ROWS, "y", ["5", "10"]),
    "allow_gaps": (True, ROWS + "2025-03-04 00:20,A,3\n", "y", ["3", "6", None, "9"]),
    "interval_length": ("15 min", "2025-03-04 00:15,A,1\n", "y", ["9"]),
    "dates": ("day-first", ROWS.replace("2025-03-04", "03/04/2025"), "month", ["4", "4"]),
    "decimal": ("comma", ROWS.replace(",1\n", ',"1,500"\n'), "y", ["4.5", "6"]),
    "stamps": (
        "start",
        ROWS.replace("03-04 00:05", "03-31 23:55").replace("03-04 00:10", "04-01 00:00"),
        "month",
        ["3", "4"],
    ),
    "headers": ({"data.x": "other"}, ROWS, "y", ["21", "21"]),
    "rows": ({"B": "skip"}, ROWS + ROWS.replace("A", "B"), "y", ["3", "6"]),
    "encoding": ("cp850", ROWS.replace("A", "ñ"), "site", ["ñ", "ñ"]),
}


def test_every_keyword_of_run_has_a_case():
    others = {"self", "calculation", "inputs", "data", "only", "ledger", "note", "scheduler"}
    assert set(inspect.signature(batas.Rulebook.run).parameters) - others == set(CASES)


@pytest.mark.parametrize("keyword", CASES)
def test_an_option_is_replayed(keyword, tmp_path):
    value, rows, name, expected = CASES[keyword]
    text = "interval,site,x,other\n" + rows.replace("\n", ",7\n")
    (data := tmp_path / "data.csv").write_text(text, "cp850")

    def values(result):
        return column({"out": result["out"].sort("interval")}, "out", name)

    try:
        without = values(BOOK.run("toy.run", {"data": data}))
    except batas.DataError:
        without = "refused"
    BOOK.run("toy.run", {"data": data}, ledger=tmp_path / "ledger", **{keyword: value})
    assert values(batas.Ledger(tmp_path / "ledger").replay()) == expected != without


def test_every_field_of_a_request_comes_back_from_its_record(tmp_path):
    asked = Request(
        "toy.run",
        {"data": [{"interval": "2025-03-04 00:15", "site": "A", "x": 1}]},
        only=("day",),
        as_of=date(2025, 1, 2),
        known_on=date(2025, 1, 3),
        readings={"size": "double"},
        include_drafts=True,
        drafts=("draft",),
        allow_gaps=True,
        interval_length=Fraction(1, 4),
        read_options=ReadOptions("day-first", "comma", "cp850"),
        today=date(2025, 1, 4),
        part_bytes=12_345,
        names_latest_instrument=True,
        first_day=date(2025, 3, 1),
        last_day=date(2025, 3, 5),
        bring_forward={"later": date(2023, 1, 1)},
    )
    # `data` becomes inputs, the holidays are recorded as they are consulted, and a scheduler decides nothing.
    blank = Request("")
    left = {each.name for each in fields(Request) if getattr(asked, each.name) == getattr(blank, each.name)}
    assert left == {"data", "holidays", "scheduler"}
    record = perform(BOOK._library, asked, tmp_path / "ledger").record
    assert request_of(record.body, asked.inputs) == replace(asked, holidays={})
