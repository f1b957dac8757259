"""A made-up tariff, and short ways to write its instruments."""

import pytest

import batas
from batas.checking.instruments import instrument_warnings
from toy import book_of, column

REGULATION = """
format: 1
indexes:
  user: {}
  tier: {choices: [a, b]}
tables:
  usage[month, user]:
    columns:
      kind: {choices: [home, shop], default: home}
calculations:
  run:
    inputs: [usage]
    outputs:
      out[month, user]:
        columns: {rate: rate, total: total, due: due}
"""
FIRST = """
parameters:
  rate: {value: 10, cite: S1, means: Made up.}
  share[tier]: {value: {a: 1, b: 2}, cite: S2, means: Made up.}
rules:
  total[month, user]: {formula: sum(share over tier), cite: S3, means: Made up.}
  due[month, user]: {formula: 'if kind = "home" then rate else 2 * rate', cite: S4, means: Made up.}
"""


def order(month, body="", adopted="2025-12-01", **head):
    """It takes effect on the first day of a month of 2026."""
    keys = {"adopted": adopted, **({"effective": f"2026-{month:02}-01"} if month else {}), **head}
    lines = (f"{key}: {value}\n" for key, value in keys.items())
    return f"format: 1\ninstrument: Made-up Order {month or 'corrected'}\n{''.join(lines)}{body}\n"


def sets(**values):
    headers = {name: name + "[tier]" * (name == "share") for name in values}
    return "parameters:\n" + "".join(
        f"  {headers[name]}: {{value: {value}, cite: New}}\n" for name, value in values.items()
    )


def tariff(**files):
    return book_of(**{"regulation": REGULATION, "first": order(1, FIRST), **files})


def usage(months=(1, 2, 3, 4), **cells):
    return {"usage": [{"month": f"2026-{month:02}", "user": "A", **cells} for month in months]}


def figures(book, name="rate", **options):
    return [each and float(each) for each in column(book.run("toy.run", usage(), **options), "out", name)]


def fault(book):
    with pytest.raises(batas.RuleError) as refusal:
        book.run("toy.run", usage())
    return refusal.value.diagnostics[0]


def warnings(book):
    return [(each.code, each.message) for each in instrument_warnings(book._library.history("toy"))]
