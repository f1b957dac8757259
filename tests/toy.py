"""A made-up regulation for trying formulas, which shows that a new one needs YAML only."""

import json
import textwrap

from batas.api.result import Result
from batas.api.rulebook import Rulebook
from batas.audit.recording import run_from
from batas.execution.requests import Request, execute, resolved
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import Source, find_sources

SHARED = [source for source in find_sources() if source.folder == "formulas"]
HEAD = "format: 1\ninstrument: Made-up Order\nadopted: 2020-01-01\neffective: 2020-01-01\n"


def book_of(**files):
    """Each keyword is a file of the regulation `toy`; `_` in its name stands for `/`."""
    own = [
        Source(key, textwrap.dedent(text).lstrip("\n"), key)
        for name, text in files.items()
        for key in [f"toy/{name.replace('_', '/')}.yaml"]
    ]
    return Rulebook(Library([*SHARED, *own]))


def instrument(effective, body="", head=""):
    dates = (
        f"format: 1\ninstrument: Made-up Order of {effective}\nadopted: 2019-01-01\neffective: {effective}\n"
    )
    return dates + textwrap.dedent(head).lstrip("\n") + "\n" + textwrap.dedent(body).lstrip("\n")


def rules(formulas):
    """From `{header: formula}` or `{header: (formula, unit)}`."""
    lines = ["rules:"] if formulas else []
    for header, stated in formulas.items():
        formula, unit = stated if isinstance(stated, tuple) else (stated, "")
        fields = {"formula": formula, "cite": "Section 1", "means": "Made up."} | (
            {"unit": unit} if unit else {}
        )
        lines.append(f"  {header}: {json.dumps(fields)}")
    return "\n".join(lines) + "\n"


def regulation(tables, outputs, extra="", optional=(), calculation=""):
    """The one calculation is `toy.run`. `tables` and `outputs` map a header to its fields."""
    names = [header.split("[")[0] for header in tables]
    run = {
        "inputs": [name for name in names if name not in optional],
        "optional_inputs": list(optional),
        "outputs": outputs,
    }
    document = {"format": 1, "tables": tables, "calculations": {"run": run | (calculation or {})}}
    indexes = "indexes:\n  site: {}\n  zone: {choices: [N, S]}\n  peer: {same_as: site}\n"
    return indexes + extra + "".join(f"{key}: {json.dumps(value)}\n" for key, value in document.items())


_PLAIN = book_of(
    regulation=regulation({}, {"out": {"columns": {"one": "1"}, "dated": "today"}}),
    order=HEAD,
)


def value(formula):
    return _PLAIN.evaluate(f"toy.{formula}", on="2026-01-01")


def column(result, table, name):
    return [
        None if cell is None else f"{cell.normalize():f}" if hasattr(cell, "normalize") else cell
        for cell in result[table][name]
    ]


def as_csv(rows, folder):
    lines = [rows[0], *(["" if cell is None else str(cell) for cell in row.values()] for row in rows)]
    (path := folder / "data.csv").write_text("".join(",".join(line) + "\n" for line in lines))
    return path


def run_in_pieces(book, inputs, size, calculation="toy.run", **options):
    request = resolved(book._library, Request(calculation, inputs, part_bytes=size, **options))
    return Result(run_from(book._library, request, execute(book._library, request)))
