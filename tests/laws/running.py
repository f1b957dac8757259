"""Runs a made-up regulation, and puts the result in the oracle's terms."""

import math
import os
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import event, note, reject, settings

import batas
from laws import rendering
from laws.arithmetic import UnsettledError
from laws.expecting import expect
from toy import as_csv, book_of, run_in_pieces


def examples(count):
    """BATAS_EXAMPLES multiplies the count, for a deep run."""
    return settings(max_examples=math.ceil(count * float(os.environ.get("BATAS_EXAMPLES", "1"))))


@dataclass
class Outcome:
    # For each output and tuple of keys, the cells that are not empty.
    tables: dict = field(default_factory=dict)
    refusals: tuple = ()
    warnings: tuple = ()
    versions: tuple = ()
    result: object = field(default=None, compare=False, repr=False)


def said(diagnostics):
    return tuple(sorted((it.code, it.message) for it in diagnostics))


def codes(messages):
    return {code for code, _ in messages}


def table_of(frame, shape):
    found = {}
    for row in frame.iter_rows(named=True):
        if "period" in shape:
            row["period"] = date.fromisoformat(row["period"] + "-01")
        if "year" in shape:
            row["year"] = int(row["year"])
        key = tuple(row.pop(index) for index in shape)
        assert key not in found
        found[key] = {
            column: cell if column == "instrument" else Fraction(cell)
            for column, cell in row.items()
            if cell is not None
        }
    return found


def spelled(row):
    spellings = {"period": "%Y-%m", "slot": "%Y-%m-%d %H:%M"}
    return {index: format(key, spellings.get(index, "")) for index, key in row.items()}


class Trial:
    def __init__(self, regulation, data, shown=True):
        if shown:
            note(rendering.listing(regulation, data))
        self.regulation, self.data = regulation, data
        self.book = book_of(**rendering.files(regulation))
        self.inputs = rendering.tables(regulation, data)
        self.options = rendering.stated(known_on=regulation.known_on, drafts=regulation.drafts)

    def expected(self, as_of=None):
        try:
            return expect(self.regulation, self.data, as_of)
        except UnsettledError as why:
            event(f"unsettled: {why}")
            reject()

    def run(self, inputs=None, **options):
        return self.outcome(
            lambda: self.book.run("toy.run", inputs or self.inputs, **self.options, **options)
        )

    def run_in_pieces(self, size, **options):
        with TemporaryDirectory() as root:
            paths = {}
            for name, rows in self.inputs.items():
                (folder := Path(root, name)).mkdir()
                paths[name] = as_csv(rows, folder)
            return self.outcome(lambda: run_in_pieces(self.book, paths, size, **self.options, **options))

    def explain(self, outcome, output, column, key):
        row = dict(zip(self.regulation.outputs[output].shape, key, strict=True))
        return outcome.result.explain(f"{output}.{column}", spelled(row))

    def outcome(self, run):
        try:
            result = run()
        except batas.DataError as error:
            return Outcome(refusals=said(it for it in error.diagnostics if it.severity == "error"))
        tables = {name: table_of(result[name], self.regulation.outputs[name].shape) for name in result}
        return Outcome(tables, (), said(result.warnings), tuple(result.versions), result)
