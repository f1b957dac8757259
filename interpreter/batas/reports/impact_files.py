"""Who gains or loses how much, as files."""

import json
from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path

import polars as pl

from batas.audit.recording import Run
from batas.comparing.differences import SIDES, Differences
from batas.comparing.outcomes import compare_outcomes
from batas.comparing.reading_effects import under_each_choice
from batas.diagnostics import DataError, Place
from batas.reports.reading_ranks import ranks_table
from batas.tables.writing.csv_writer import write_csv
from batas.tables.writing.staging import RECEIPT, Staging, staged


def write_impact(runs: Sequence[Run], tables: Sequence[Differences], folder: Path) -> tuple[Path, ...]:
    """`runs` are the baseline and the alternative."""
    with _staged(runs, folder) as staging:
        _write(tables, staging.path)
    return staging.removed


def _write(tables: Sequence[Differences], folder: Path) -> None:
    for found in tables:
        write_csv([found.rows], folder / f"{found.name}-differences.csv")
        write_csv([found.totals], folder / f"{found.name}-totals.csv")


def write_again(runs: Sequence[Run], folder: Path) -> None:
    """What `write_impact` or, for a baseline alone, `write_ranks` wrote, with no receipt."""
    first, *others = runs
    if others:
        _write(compare_outcomes(first.outcome, others[0].outcome), folder)
    else:
        ranking = ranks_table(under_each_choice(first.library, first.request, first.outcome))
        write_csv([ranking], folder / "readings.csv")


def write_ranks(baseline: Run, ranking: pl.DataFrame, folder: Path) -> tuple[Path, ...]:
    with _staged([baseline], folder) as staging:
        write_csv([ranking], staging.path / "readings.csv")
    return staging.removed


def _staged(runs: Sequence[Run], folder: Path) -> AbstractContextManager[Staging]:
    if _holds_a_run(folder):
        message = "The folder holds the results of a run, which the comparison would remove."
        raise DataError.of("file", message, Place(str(folder)), remedy="Name another folder.")
    sides = {side: run.description() for side, run in zip(SIDES, runs, strict=False)}
    is_recorded = all(run.record for run in runs)
    receipts = {side: run.receipt() for side, run in zip(SIDES, runs, strict=False) if is_recorded}
    return staged(
        folder, {"impact": sides, "runs": receipts}, [path for run in runs for path in run.files_read()]
    )


def _holds_a_run(folder: Path) -> bool:
    try:
        receipt = json.loads((folder / RECEIPT).read_bytes())
        return "run" in receipt and "impact" not in receipt
    except (OSError, ValueError, TypeError):
        return False
