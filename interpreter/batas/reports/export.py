"""A run's results as files."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import polars as pl

from batas.audit.recording import Run
from batas.diagnostics import UsageError, suggest
from batas.progress import reporting
from batas.reports.scanning import scanned
from batas.tables.writing.csv_writer import write_csv
from batas.tables.writing.json_writer import write_json
from batas.tables.writing.parquet_writer import write_parquet

FORMATS = ("csv", "xlsx", "parquet", "json", "html")
_STREAMED: dict[str, Callable[[Iterable[pl.DataFrame], Path], None]] = {"csv": write_csv, "json": write_json}


def check_formats(formats: Sequence[str]) -> None:
    for format in formats:
        if format not in FORMATS:
            raise UsageError.of("usage", f"`{format}` is not a format.", remedy=suggest(format, FORMATS))


def export(run: Run, formats: Sequence[str], folder: Path) -> None:
    """`folder` is empty. A failure to write is an `OSError`."""
    check_formats(formats)
    outcome = run.outcome
    # The hyphen keeps these files apart from those named after a table or a report.
    stem = f"{outcome.evaluator.history.regulation}-{outcome.evaluator.calculation}"
    # Workbooks come first, since only they can be refused for their size.
    if "xlsx" in formats:
        from batas.reports.workbooks import write_workbooks

        write_workbooks(run, folder / f"{stem}.xlsx")
    if "html" in formats:
        from batas.reports.page import write_page

        write_page(run, folder / f"{stem}.html")
    for name, table in outcome.tables.items():
        for format in dict.fromkeys(formats):
            path = folder / f"{name}.{format}"
            if format in _STREAMED:
                pieces = reporting(table.pieces, f"Writing {path.name}", len(table.pieces))
                _STREAMED[format]((piece.frame() for piece in pieces), path)
            elif format == "parquet":
                write_parquet(scanned(table), path)
