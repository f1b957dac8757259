"""The shipped samples, and results that are fed back in, draw no doubt about what is not read."""

import re

import pytest

import batas
from support import ROOT

BOOK = batas.load()
DOUBTS = {"unheeded-column", "unheeded-note", "merged-cell"}
PAGES = "".join(path.read_text("utf-8") for path in sorted((ROOT / "docs").glob("*.md")))
RUNS = re.findall(
    r"\$ batas run (\S+)(?: --include-drafts)? --data (examples/[\w-]+)(?: --out \S+)?\n", PAGES
)


def doubts(result):
    return [each.message for each in result.warnings if each.code in DOUBTS]


@pytest.mark.parametrize(("calculation", "folder"), sorted(set(RUNS)))
def test_a_sample_that_the_docs_run(calculation, folder):
    assert doubts(BOOK.run(calculation, data=ROOT / folder, include_drafts=True)) == []


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_result_that_is_fed_back(tmp_path, kind):
    BOOK.run("ascr.rates", data=ROOT / "examples/ascr-rates").write(tmp_path, kind)
    (rates,) = tmp_path.glob("rates.csv" if kind == "csv" else "*.xlsx")
    usage = tmp_path / "usage.csv"
    usage.write_text("month,consumer,class,kwh\n2026-07,Home,Residential,200\n", "utf-8")
    assert doubts(BOOK.run("ascr.line_item", inputs={"rates": rates, "usage": usage})) == []
