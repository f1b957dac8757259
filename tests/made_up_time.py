"""What the tests of time share."""

from datetime import datetime, timedelta
from fractions import Fraction

import pytest

import batas
from toy import HEAD, book_of, regulation, rules


def book(tables, keys, columns, order="", indexes="", **later):
    """One output, `out`, with these keys and columns."""
    outputs = {f"out[{keys}]": {"columns": columns}}
    return book_of(regulation=regulation(tables, outputs, indexes), order=HEAD + order, **later)


def parameters(**values):
    lines = (f'  {name}: {{value: "{value}", cite: S, means: M}}\n' for name, value in values.items())
    return "parameters:\n" + "".join(lines)


def stamps(start, minutes, count):
    first = datetime.fromisoformat(start)
    return [first + timedelta(minutes=minutes * step) for step in range(1, count + 1)]


def figures(result, name):
    return [None if cell is None else Fraction(cell) for cell in result["out"][name]]


def to_six(values):
    return [
        None if value is None else Fraction(int(value * 10**6 + Fraction(1, 2)), 10**6) for value in values
    ]


def said(result, code):
    return [warning.message for warning in result.warnings if warning.code == code]


def refusal(work):
    with pytest.raises(batas.Error) as caught:
        work()
    return caught.value.diagnostics[0]


def fault_in(formula, unit="", keys="month", indexes=""):
    tables = {f"data[{keys}]": {"columns": {"x": {}, "due": {"type": "date"}}}}
    order = rules({f"r[{keys}]": (formula, unit)})
    return refusal(lambda: book(tables, keys, {"r": "r"}, order, indexes).run("toy.run", {"data": []}))
