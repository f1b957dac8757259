"""Who gains or loses how much: one calculation's results under two sets of rules."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

import polars as pl

from batas.api.result import Result
from batas.audit.records import description
from batas.comparing.differences import SIDES, compare
from batas.diagnostics import DataError, Diagnostic, Place, UsageError
from batas.reports.impact_summary import describe
from batas.reports.summary import version_row
from batas.tables.writing.csv_writer import write_csv
from batas.tables.writing.staging import RECEIPT, staged
from batas.terminal import grid


def impact(baseline: Result, alternative: Result) -> "Impact":
    """Compare two runs of one calculation, row by row. A difference is the alternative less the baseline."""
    names = [result._request.calculation for result in (baseline, alternative)]
    if names[0] != names[1]:
        message = f"`{names[0]}` and `{names[1]}` are different calculations."
        raise UsageError.of("usage", message, remedy="Compare two runs of the same one.")
    return Impact(baseline, alternative)


def _counts(result: Result, name: str) -> Iterator[str]:
    """The columns that count each row's own things. A count that repeats along a key would be added twice."""
    if not (table := result._outcome.tables.get(name)):
        return
    versions = result._outcome.evaluator.versions
    for column in table.output.columns:
        node = column.formula
        while node.op == "rule":
            node = versions.declared.rules[versions.using.get(node.value, node.value)].formula
        if node.op == "count" and node.indexes == table.output.indexes:
            yield column.header


def _holds_a_run(folder: Path) -> bool:
    try:
        receipt = json.loads((folder / RECEIPT).read_bytes())
        return "run" in receipt and "impact" not in receipt
    except (OSError, ValueError, TypeError):
        return False


class Impact:
    """Get one from `impact`. For each output, `rows` has those that differ, and `totals` gathers all."""

    def __init__(self, baseline: Result, alternative: Result) -> None:
        self.baseline, self.alternative = baseline, alternative
        tables, units = (
            [baseline._outcome.tables, alternative._outcome.tables],
            alternative._outcome.evaluator.versions.declared.units,
        )
        self._found = [
            compare(
                [side.get(name) for side in tables],
                units,
                set(_counts(baseline, name)) & set(_counts(alternative, name)),
            )
            for name in {**tables[0], **tables[1]}
        ]
        self.rows: Mapping[str, pl.DataFrame] = {found.name: found.rows for found in self._found}
        self.totals: Mapping[str, pl.DataFrame] = {found.name: found.totals for found in self._found}

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """Those of both runs. One that only one run gave says which."""
        both = (self.baseline.warnings, self.alternative.warnings)
        marked = (
            each if each in other else replace(each, message=f"Under the {side}: {each.message}")
            for side, own, other in zip(SIDES, both, reversed(both), strict=True)
            for each in own
        )
        return tuple(dict.fromkeys(marked))

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {rows.height:,} rows differ" for name, rows in self.rows.items())
        return f"<batas.Impact on {self.baseline._request.calculation} ({sizes})>"

    def __str__(self) -> str:
        parts = [f"{self.baseline._request.calculation}: the alternative less the baseline"]
        results = (self.baseline, self.alternative)
        for side, result, other in zip(SIDES, results, reversed(results), strict=True):
            laws = [version_row(version, bool(result._request.as_of)) for version in result.versions]
            readings = [
                f"  reading {name} = {choice}"
                for name, choice in result.readings.items()
                if other.readings.get(name) != choice
            ]
            parts.append("\n".join(filter(None, [side.capitalize(), grid(laws), *readings])))
        return "\n\n".join([*parts, *map(describe, self._found)])

    def write(self, folder: str | PathLike[str]) -> None:
        """`OUTPUT-differences.csv` and `OUTPUT-totals.csv` for each output, and a receipt: all or none."""
        if _holds_a_run(Path(folder)):
            message = "The folder holds the results of a run, which the comparison would remove."
            raise DataError.of("file", message, Place(str(folder)), remedy="Name another folder.")
        sides = {
            side: description(result._request, result._outcome, result.unsealed)
            for side, result in zip(SIDES, (self.baseline, self.alternative), strict=True)
        }
        with staged(Path(folder), {"impact": sides}) as staging:
            for found in self._found:
                write_csv([found.rows], staging / f"{found.name}-differences.csv")
                write_csv([found.totals], staging / f"{found.name}-totals.csv")
