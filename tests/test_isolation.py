"""No result depends on what the calling program has set for the whole process."""

import csv
import decimal
import inspect
import os
import shutil
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from pathlib import Path

import openpyxl
import polars as pl
import pytest
import xlsxwriter

import batas
from batas.api.impact import Impact
from batas.isolation import isolated
from batas.tables.frame_store import FrameStore
from made_up_reports import loads, series_book
from support import ROOT, batas_command, write_files
from toy import HEAD, book_of, column, instrument, regulation, rules

FILES = {
    "regulation": regulation(
        {"data[site]": {"columns": {"x": {"maximum": "1234567.125"}}}},
        {"out[site]": {"dated": "today", "columns": {"y": {"formula": "y", "places": "8"}}}},
    ),
    "order": HEAD + rules({"y[site]": "x * 2"}),
}
BOOK = book_of(**FILES)


@contextmanager
def changed(read, write, value):
    before = read()
    write(value)
    try:
        yield
    finally:
        write(before)


@contextmanager
def crude_decimals(trapping):
    """`DefaultContext` is what each new thread starts with."""
    crude = {"prec": 2, "rounding": decimal.ROUND_UP, "capitals": 0, "Emin": -3}
    crude["traps"] = dict.fromkeys(decimal.DefaultContext.traps, trapping)
    before = decimal.DefaultContext.copy()
    try:
        for name, value in crude.items():
            setattr(decimal.DefaultContext, name, value)
        with decimal.localcontext(decimal.DefaultContext):
            yield
    finally:
        for name in crude:
            setattr(decimal.DefaultContext, name, getattr(before, name))


SETTINGS = {
    "decimals that round": lambda: crude_decimals(False),
    "decimals that trap": lambda: crude_decimals(True),
    "Polars' display": lambda: pl.Config(
        trim_decimal_zeros=True, float_precision=1, thousands_separator=".", fmt_str_lengths=2
    ),
    "Polars' engine": lambda: pl.Config(engine_affinity="streaming", streaming_chunk_size=1),
    "short CSV cells": lambda: changed(csv.field_size_limit, csv.field_size_limit, 2),
    "warnings as errors": lambda: warnings.catch_warnings(action="error"),
}


@pytest.fixture(params=SETTINGS)
def setting(request):
    return SETTINGS[request.param]


def test_figures_are_read_and_written_whole(setting, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        (sheet := book.add_worksheet()).write_row(0, 0, ["site", "x"])
        sheet.write(1, 0, "A")
        sheet.write(1, 1, 0.1234567, book.add_format({"num_format": "0.00000%"}))
    write_files(tmp_path, {"b.json": '[{"site": "B", "x": 1.23456e3}]', "c.csv": "site,x\nC,7654.321\n"})
    # Several parts, so that they are read in threads.
    sources = [
        *sorted(tmp_path.iterdir()),
        [{"site": "D", "x": 123456}],
        pl.DataFrame({"site": "E", "x": 1.625}),
    ]
    with setting():
        result = BOOK.run("toy.run", {"data": sources}, ledger=tmp_path / "ledger")
        batas.Ledger(tmp_path / "ledger").replay().write(tmp_path / "out", ["csv", "json", "xlsx"])
        frame, summary = result["out"], str(result)
    doubled = ["0.24691340", "2469.12000000", "15308.64200000", "246912.00000000", "3.25000000"]
    assert frame["y"].to_list() == list(map(Decimal, doubled))
    assert [line.split(",")[1] for line in (tmp_path / "out/out.csv").read_text().splitlines()[1:]] == doubled
    assert '"15308.64200000"' in (tmp_path / "out/out.json").read_text()
    assert "15,308.64200000" in summary
    assert ("C", 15308.642, "order") in openpyxl.load_workbook(tmp_path / "out/toy-run.xlsx")["out"].values


def test_limits_are_quoted_whole(setting, tmp_path):
    write_files(tmp_path / "data", {"a.csv": "site,x\nA,1\n", "b.json": '[{"site": "B", "x": 2000000}]'})
    with setting():
        with pytest.raises(batas.DataError, match=r"1234567\.125"):
            BOOK.run("toy.run", {"data": tmp_path / "data"})
        sheets = BOOK.template("toy.run", tmp_path / "blank.xlsx")
    assert "1,234,567.125" in str([list(sheet.values) for sheet in openpyxl.load_workbook(sheets)])


def test_charts_and_differences_keep_their_digits(setting, tmp_path):
    with setting():
        low, high = (series_book().run("toy.run", {"loads": loads(a=[0, top])}) for top in ("123.45", "1000"))
        high.write(tmp_path, "html")
        found = batas.impact(low, high)
        summary = str(found)
    # Two intervals over 840 units, and 0 to 1,000 MW over 190.
    assert "M420.0 190.0h0L840.0 0.0" in (tmp_path / "toy-run.html").read_text("utf-8")
    assert found.rows["peaks"]["peak.difference"].to_list() == [Decimal("876.55")]
    assert "+876.55" in summary


def test_a_huge_number_is_refused_as_usual_under_a_low_limit_on_digits():
    with (
        changed(sys.get_int_max_str_digits, sys.set_int_max_str_digits, 640),
        pytest.raises(batas.UsageError, match="does not fit"),
    ):
        BOOK.evaluate("toy.y", {"x": 10**700})


def test_the_callers_settings_come_back_even_after_an_error():
    def now():
        return (
            sys.getrecursionlimit(),
            sys.get_int_max_str_digits(),
            csv.field_size_limit(),
            decimal.getcontext(),
        )

    with ExitStack() as stack:
        stack.enter_context(changed(sys.get_int_max_str_digits, sys.set_int_max_str_digits, 640))
        stack.enter_context(changed(csv.field_size_limit, csv.field_size_limit, 2))
        before = now()
        with pytest.raises(batas.UsageError):
            BOOK.parameter("toy.nothing")
        assert now() == before


def descend(levels, then):
    return descend(levels - 1, then) if levels else then()


def test_the_headroom_is_counted_from_the_callers_depth_also_within_another_call():
    deep = isolated(descend)
    assert deep(9_990, lambda: deep(9_990, lambda: "reached")) == "reached"


def test_the_limit_stays_raised_until_the_last_thread_is_done():
    entered, other_left, before = threading.Event(), threading.Event(), sys.getrecursionlimit()

    @isolated
    def late():
        entered.set()
        other_left.wait()
        return descend(9_990, lambda: "reached")

    @isolated
    def early(pool):
        future = pool.submit(late)
        entered.wait()
        return future

    with ThreadPoolExecutor(1) as pool:
        future = early(pool)
        other_left.set()
    assert (future.result(), sys.getrecursionlimit()) == ("reached", before)


def test_every_public_function_and_method_is_isolated():
    functions = [batas.load, batas.amend, batas.impact]
    for kind in (batas.Rulebook, batas.Result, batas.Ledger, Impact):
        functions += [
            each for name, each in vars(kind).items() if inspect.isfunction(each) and name[0] != "_"
        ]
    assert [each.__qualname__ for each in functions if each.__code__ is not isolated(print).__code__] == []


DEEP = """
import sys, threading, batas

def use():
    book = batas.load("rules")
    print(book.check())
    result = book.run("toy.run", {"data": [{"site": "A", "x": 1}]}, ledger="ledger")
    print(result["out"]["y"][0], result.explain("out.y", {"site": "A"}).exact)
    print(batas.Ledger("ledger").explain("last", "out.y", {"site": "A"}).exact)
    print(book.evaluate("toy.y", {"x": 1}, on="2021-01-01"))
    print([change.kind for change in book.diff("toy", "order", "later").changes])
    print(book.write_site("site").name)
    sys.modules["batas.rulebook.library"].build_history = None
    print(batas.load("rules").evaluate("toy.y", {"x": 2}, on="2021-01-01"))

# The shipped regulations would only take time.
from batas.rulebook.loading import folders
folders.shipped_root = lambda: folders.Path("shipped")
sys.setrecursionlimit(150)
if sys.argv[1] == "thread":
    (thread := threading.Thread(target=use)).start()
    thread.join()
else:
    use()
print(sys.getrecursionlimit())
"""


@pytest.mark.slow
@pytest.mark.parametrize("where", ["main", "thread"])
def test_a_deep_formula_works_under_a_low_recursion_limit(where, tmp_path):
    files = FILES | {
        "order": HEAD + rules({"y[site]": "x" + " + 1" * 450}),
        "later": instrument("2022-01-01", rules({"y[site]": "x" + " + 2" * 450})),
    }
    write_files(tmp_path / "rules/toy", {f"{name}.yaml": text for name, text in files.items()})
    shutil.copytree(ROOT / "formulas", tmp_path / "shipped/formulas")
    (tmp_path / "shipped/rules").mkdir()
    done = subprocess.run([sys.executable, "-c", DEEP, where], cwd=tmp_path, capture_output=True, text=True)
    expected = ["()", "901.00000000 901", "901", "451", "['changed']", "index.html", "452", "150"]
    assert done.stdout.splitlines() == expected, done.stderr[-2000:]


@pytest.mark.slow
def test_faults_come_in_the_files_order_whatever_the_hash_seed(tmp_path):
    keys = ["zulu", "alpha", "mike", "kilo"]
    write_files(tmp_path / "toy", {"order.yaml": HEAD + "".join(f"{key}: 1\n" for key in keys)})
    for seed in "12":
        said = batas_command(
            "show", "toy", "--rules", ".", cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": seed}
        )
        assert sorted(keys, key=lambda key: said.stderr.index(f"`{key}` is not")) == keys


@pytest.mark.parametrize(
    "name", ["tmp[1]", "~", "site=Z", "a%20b", *(["a*", "a?"] if os.name != "nt" else [])]
)
def test_a_path_is_taken_literally(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / name))
    for folder, x in ((name, 1), ("tmp1", 5), ("ab", 5)):
        Path(folder).mkdir()
        with Path(folder, "data.parquet").open("wb") as file:
            pl.DataFrame({"site": folder[0], "x": x}).write_parquet(file)
    # With no room in memory, every table is set aside in a temporary file.
    monkeypatch.setattr(FrameStore.__init__, "__defaults__", (0,))
    assert column(BOOK.run("toy.run", data=name), "out", "y") == ["2"]
    result = BOOK.run("toy.run", {"data": f"{name}/data.parquet"}, ledger="ledger")
    assert list(Path(name).glob("batas-*/*.arrow"))
    batas.Ledger("ledger").replay().write(Path(name, "out"), ["parquet", "html"])
    written = pl.read_parquet(Path(name, "out/out.parquet").read_bytes())
    assert column(result, "out", "y") == column({"out": written}, "out", "y") == ["2"]
