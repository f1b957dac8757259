"""A made-up regulation for trying cases, brackets and terms."""

import json

from batas.checking.case_proofs import case_faults
from toy import HEAD, book_of, instrument, regulation

COLUMNS = {
    "x": {"unit": "kWh", "minimum": "0 kWh"},
    "n": {"type": "whole number", "optional": "true"},
    "kind": {"choices": ["a", "b", "c"], "optional": "true"},
}


def cases(*rows, **more):
    """Each row is (when, then), (when, then, label), or a value for `otherwise`."""
    keys = ("when", "then", "label")
    listed = [
        {"otherwise": row} if isinstance(row, str) else dict(zip(keys, row, strict=False)) for row in rows
    ]
    return {"cases": [row | {"cite": f"S{at}"} for at, row in enumerate(listed, 1)], **more}


def body(rules=None, parameters=None, **sections):
    """A rule's header is `name[month, site]` unless it has indexes."""

    def entries(stated, key, indexes):
        return {
            name if "[" in name else name + indexes: {"cite": "S", "means": "M"}
            | ({key: each} if isinstance(each, str) else each)
            for name, each in stated.items()
        }

    sections |= {
        "rules": entries(rules or {}, "formula", "[month, site]"),
        "parameters": entries(parameters or {}, "value", ""),
    }
    return "".join(f"{key}: {json.dumps(value)}\n" for key, value in sections.items())


def book_with(first, *later, columns=("r",), **calculation):
    """Later instruments take effect on 1 January 2021, 2022 and so on."""
    tables = {"data[month, site]": {"columns": COLUMNS}}
    outputs = {"out[month, site]": {"columns": {f"c{at}": each for at, each in enumerate(columns)}}}
    amendments = {f"a{at}": instrument(f"{2020 + at}-01-01", each) for at, each in enumerate(later, 1)}
    return book_of(
        regulation=regulation(tables, outputs, calculation=calculation), order=HEAD + first, **amendments
    )


def data(*amounts, month="2020-03"):
    return [{"month": month, "site": f"s{at:03}", "x": x, "n": None} for at, x in enumerate(amounts)]


def faults_of(book):
    return list(case_faults(book._library.history("toy")))
