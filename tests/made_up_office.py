"""A made-up fare: 2 a trip from 2020, and 3 from an order of 2024 with no known publication."""

from pathlib import Path

import pytest

import batas
from support import write_files

PASSWORD = "made-up password"
FILES = {
    "rules/fare/regulation.yaml": """
        format: 1
        regulation: Made-up Fares
        indexes:
          day: {type: date}
          site: {}
        tables:
          trips[day, site]:
            columns:
              count: {type: number}
        calculations:
          bill:
            inputs: [trips]
            outputs:
              dues[day, site]: {columns: {due: {formula: due, places: 2}}}
    """,
    "rules/fare/first.yaml": """
        format: 1
        instrument: Made-up Order 1
        adopted: 2020-01-01
        effective: 2020-01-01
        parameters:
          rate: {value: 2, cite: Section 1, means: What one trip costs.}
          fee: {value: 0, cite: Section 1, means: What each day costs.}
          unused: {value: 1, cite: Section 3, means: Nothing uses it.}
        rules:
          due[day, site]: {formula: trips.count * rate + fee, cite: Section 2, means: What a site owes.}
    """,
    "rules/fare/second.yaml": """
        format: 1
        instrument: Made-up Order 2
        amends: first
        adopted: 2024-03-01
        effective: {published: unknown, after: 10 days}
        parameters:
          rate: {value: 3, cite: Section 1}
    """,
    # Provisionally, the second order governs from 11 March.
    "trips.csv": "day,site,count\n2024-03-10,A,10\n2024-03-11,A,100\n2024-03-20,=B,1000\n",
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Rules that are in no office."""
    monkeypatch.chdir(write_files(tmp_path / "office", FILES))
    return Path.cwd()


@pytest.fixture
def office(folder):
    batas.init()
    batas.load().seal(by="Ana")
    return folder


def bill(book=None, **options):
    book = book or batas.load()
    return book.run("fare.bill", {"trips": "trips.csv"}, **{"ledger": book.ledger} | options)


def dues(result):
    return [int(due) for due in result["dues"].sort("day")["due"]]


def amend(id, rules=None, **options):
    usual = {"effective": "2024-03-15", "adopted": "2024-03-02", "cite": "Clause 1", "by": "Ben"}
    return batas.amend("fare", rules, id=id, **usual | options).path


def edit(path, old, new):
    text = Path(path).read_text("utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), "utf-8")


def key(name):
    batas.make_key(path := Path(f"{name}.p12"), name=name, password=PASSWORD)
    return {"sign": path, "password": PASSWORD}


def codes(diagnostics):
    return [each.code for each in diagnostics]


def refusal(call, *arguments, **keywords):
    with pytest.raises(batas.Error) as caught:
        call(*arguments, **keywords)
    return caught.value
