"""Blank input workbooks."""

import io
from os import PathLike
from pathlib import Path

from batas.diagnostics import DataError, Place, UsageError, suggest
from batas.reports.input_workbook import write_template
from batas.rulebook.arguments import split_name
from batas.rulebook.library import Library


def template(library: Library, calculation: str, out: str | PathLike[str] | None = None) -> Path:
    """Gives the path written. A draft shapes the workbook only if nothing else has the calculation."""
    regulation, name = split_name(library, calculation)
    histories = library.histories(regulation)
    programs = [history.latest for history in histories if history.periods]
    program = next((program for program in programs if name in program.calculations), None)
    if program is None:
        known = [f"{regulation}.{each}" for each in library.calculations(regulation)]
        message = f"There is no calculation `{calculation}`."
        raise UsageError.of("unknown-name", message, remedy=suggest(calculation, known))
    path = Path(f"{regulation}-{name}-inputs.xlsx" if out is None else out)
    if path.suffix.lower() != ".xlsx":
        message = f"A template is a workbook, and `{path}` is not the name of one."
        raise UsageError.of("usage", message, remedy="Give a file name that ends in .xlsx.")
    data = io.BytesIO()
    try:
        write_template(calculation, program.calculations[name], program, data)
        _create(path, data.getvalue())
    except OSError as error:
        if path.exists():
            message, remedy = "The file is already there, and may hold your data.", "Name another with --out."
        else:
            message = f"The template cannot be written: {error.strerror or error}."
            remedy = "Name a folder that you can write to, with room on its disk."
        raise DataError.of("file", message, Place(str(path)), remedy=remedy) from None
    return path


def _create(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("xb")
    try:
        with file:
            file.write(data)
    except BaseException:
        path.unlink()
        raise
