"""Rows that cannot fit are refused before they are built."""

import subprocess
import sys
from datetime import datetime, timedelta

import pytest

import batas
from batas.columns import room
from support import write_files
from toy import HEAD, book_of, regulation, rules

SITES = [{"site": f"S{n}", "x": 1} for n in range(1_200)]
NUMBER = {"columns": {"x": {}}}
INDEXES = "indexes:\n  unit: {}\n  long: {type: interval, lasts: [24 h]}\n"
START = datetime(2026, 1, 1)
CASES = {
    "pairs": (
        {"a[site]": SITES},
        "sum(x * x[site = peer] over site, peer)",
        "1,200 of site by 1,200 of peer",
    ),
    "a join": (
        {
            "a[zone, site]": [row | {"zone": "N"} for row in SITES],
            "b[zone, unit]": [{"zone": "N", "unit": row["site"], "x": 1} for row in SITES],
        },
        "sum(a.x * b.x over zone, site, unit)",
        "1,440,000 rows for `a` by `b`",
    ),
    "a time line": (
        {
            "a[interval, site]": [
                {"interval": START.replace(year, minute=5), "site": "A", "x": 1} for year in (2026, 2062)
            ]
        },
        "count(duration(interval) > 0 h over interval)",
        "interval 2026-01-01 00:05 to interval 2062",
    ),
    "a spread": (
        {
            "a[long, site]": [row | {"long": START + timedelta(n)} for row in SITES for n in range(3)],
            "b[interval]": [{"interval": START + timedelta(minutes=n), "x": 1} for n in (5, 10)],
        },
        "sum(spread(a.x over long by interval = long) over interval, site)",
        "1,036,800 rows for the short intervals",
    ),
}


def files_of(tables, formula):
    text = regulation(dict.fromkeys(tables, NUMBER), {"out": {"columns": {"y": "y"}, "dated": "today"}})
    return {"regulation": text.replace("indexes:\n", INDEXES), "order": HEAD + rules({"y": formula})}


@pytest.mark.parametrize("case", CASES)
def test_rows_past_the_memory_left_are_refused_at_their_formula(case, monkeypatch):
    tables, formula, named = CASES[case]
    monkeypatch.setattr(room, "memory_left", lambda: 1_000_000 * room.BYTES_FOR_A_ROW)
    with pytest.raises(batas.DataError, match=f"{named}.*the limit is 1,000,000") as refusal:
        book_of(**files_of(tables, formula)).run("toy.run", {name[0]: rows for name, rows in tables.items()})
    assert "toy/order.yaml" in [place.file for place in refusal.value.diagnostics[0].places]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_a_cap_on_memory_gives_a_refusal_and_no_crash(tmp_path):
    import resource

    files = {f"own/toy/{name}.yaml": text for name, text in files_of(*CASES["pairs"][:2]).items()}
    write_files(tmp_path, files | {"a.csv": "site,x\n" + "".join(f"S{n},1\n" for n in range(14_000))})
    done = subprocess.run(
        [sys.executable, "-m", "batas", "run", "toy.run", "--rules", "own", "--input", "a=a.csv"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30)),
    )
    assert done.returncode == 1 and "196,000,000 rows" in done.stderr and "a.csv" in done.stderr
