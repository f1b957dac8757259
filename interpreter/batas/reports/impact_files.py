"""Who gains or loses how much, as files."""

import json
from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path

import polars as pl

from batas.audit.recording import Run
from batas.comparing.differences import SIDES, Differences
from batas.diagnostics import DataError, Place
from batas.tables.writing.csv_writer import write_csv
from batas.tables.writing.staging import RECEIPT, Staging, staged


def write_impact(runs: Sequence[Run], tables: Sequence[Differences], folder: Path) -> tuple[Path, ...]:
    """`runs` are the baseline and the alternative."""
    with _staged(runs, folder) as staging:
        for found in tables:
            write_csv([found.rows], staging.path / f"{found.name}-differences.csv")
            write_csv([found.totals], staging.path / f"{found.name}-totals.csv")
    return staging.removed


def write_ranks(baseline: Run, ranking: pl.DataFrame, folder: Path) -> tuple[Path, ...]:
    with _staged([baseline], folder) as staging:
        write_csv([ranking], staging.path / "readings.csv")
    return staging.removed


def _staged(runs: Sequence[Run], folder: Path) -> AbstractContextManager[Staging]:
    if _holds_a_run(folder):
        message = "The folder holds the results of a run, which the comparison would remove."
        raise DataError.of("file", message, Place(str(folder)), remedy="Name another folder.")
    sides = {side: run.description() for side, run in zip(SIDES, runs, strict=False)}
    return staged(folder, {"impact": sides}, [path for run in runs for path in run.files_read()])


def _holds_a_run(folder: Path) -> bool:
    try:
        receipt = json.loads((folder / RECEIPT).read_bytes())
        return "run" in receipt and "impact" not in receipt
    except (OSError, ValueError, TypeError):
        return False
