"""A run's results as files."""

from collections.abc import Sequence
from pathlib import Path

from batas.diagnostics import UsageError, suggest
from batas.evaluation.running import Outcome
from batas.tables.writing.delimited import write_csv

FORMATS = ("csv",)


def check_formats(formats: Sequence[str]) -> None:
    for format in formats:
        if format not in FORMATS:
            raise UsageError.of("usage", f"`{format}` is not a format.", remedy=suggest(format, FORMATS))


def export(outcome: Outcome, formats: Sequence[str], folder: Path) -> None:
    """`folder` is empty."""
    check_formats(formats)
    for name, table in outcome.tables.items():
        write_csv((piece.frame() for piece in table.pieces), folder / f"{name}.csv")
