"""A regulation's own unit outranks a shipped spelling of another."""

import pytest

from toy import HEAD, book_of, column, regulation

UNITS = """units:
  kVA: {means: Apparent power.}
  MVA: {equals: 1000 kVA}
  greenback: {means: A made-up currency., spellings: [USD, dollars]}
  Wh: {equals: 0.001 kWh}
"""


@pytest.mark.parametrize(
    ("unit", "header", "cell", "expected"),
    [
        ("kVA", "x (MVA)", "2", "2000"),
        ("kVA", "x", "2 kva", "2"),
        ("greenback", "x (Dollars)", "2", "2"),
        ("kWh", "x (Wh)", "2000", "2"),
    ],
)
def test_it_is_read_as_declared(unit, header, cell, expected):
    tables = {"data[day]": {"columns": {"x": {"unit": unit}}}}
    book = book_of(regulation=regulation(tables, {"out[day]": {"columns": {"x": "x"}}}, UNITS), order=HEAD)
    result = book.run("toy.run", {"data": [{"day": "2026-01-01", header: cell}]})
    assert (column(result, "out", "x"), result.warnings) == ([expected], ())
