"""Where a sent file differs from the same file as it is written afresh."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from html import unescape
from itertools import islice, zip_longest
from pathlib import Path

import polars as pl
from xlsxwriter.utility import xl_col_to_name

from batas.audit.portable.table_files import TABLE_ENDINGS, UNREADABLE, cells_of
from batas.diagnostics import DataError
from batas.tables.reading.books.sheet_choice import workbook_at
from batas.tables.reading.books.stored_cells import CELL_TEXT
from batas.tables.reading.origins import DAMAGE, origin_at
from batas.tables.writing.staging import file_hash

MOST_CELLS_NAMED = 5
_LONGEST = 80


@dataclass(frozen=True)
class ChangedCell:
    where: str
    sent: object
    true: object
    line: int = 0

    def __str__(self) -> str:
        sent, true = (
            "nothing" if each is None else f"`{str(each)[:_LONGEST]}`" for each in (self.sent, self.true)
        )
        return f"{self.where} has {sent}, where the run gives {true}"


def is_same(sent: Path, true: Path) -> bool:
    """Another computer may pack a workbook or a Parquet file otherwise."""

    if file_hash(sent) == file_hash(true):
        return True
    try:
        if sent.suffix == ".xlsx":
            with zipfile.ZipFile(sent) as one, zipfile.ZipFile(true) as other:
                sizes = (
                    [(each.filename, each.file_size) for each in side.infolist()] for side in (one, other)
                )
                return next(sizes) == next(sizes) and all(
                    one.read(name) == other.read(name) for name in one.namelist()
                )
        return sent.suffix == ".parquet" and cells_of(sent).equals(cells_of(true))
    except (*UNREADABLE, *DAMAGE):
        return False


def changed_cells(sent: Path, true: Path, figures_only: bool = False) -> list[ChangedCell]:
    """The first few. `figures_only` is for a page or workbook that another build laid out."""
    try:
        if sent.suffix in TABLE_ENDINGS:
            found = in_table(cells_of(sent), cells_of(true), sent.suffix)
        elif sent.suffix == ".xlsx":
            found = _in_workbook(sent, true, figures_only)
        else:
            found = _in_page(sent, true, figures_only)
        return list(islice(found, MOST_CELLS_NAMED))
    except (*UNREADABLE, DataError):
        return [ChangedCell("The file", "something that cannot be read", f"a sound {sent.suffix} file")]


def in_table(sent: pl.DataFrame, true: pl.DataFrame, ending: str) -> Iterator[ChangedCell]:
    has_lines = int(ending == ".csv")
    if sent.columns != true.columns:
        yield ChangedCell("The header", ", ".join(sent.columns), ", ".join(true.columns), has_lines)
        return
    if sent.height != true.height:
        yield ChangedCell("The table", f"{sent.height:,} rows", f"{true.height:,} rows")
    height = min(sent.height, true.height)
    unlike = [sent[name].head(height).ne_missing(true[name].head(height)) for name in true.columns]
    rows = pl.select(pl.any_horizontal(*unlike, pl.lit(False)).arg_true()).to_series()
    for row in rows[: MOST_CELLS_NAMED if sent.height == true.height else 1]:
        where = f"Line {row + 2:,}" if has_lines else f"Row {row + 1 + (ending == '.xlsx'):,}"
        for differs in (each for each in unlike if each[row]):
            cell = f"{where} ({true[row, 0]}), column `{differs.name}`,"
            yield ChangedCell(cell, sent[row, differs.name], true[row, differs.name], (row + 2) * has_lines)


def _in_workbook(sent: Path, true: Path, figures_only: bool) -> Iterator[ChangedCell]:
    one, other = (workbook_at(origin_at(path)) for path in (sent, true))
    if one.names != other.names:
        yield ChangedCell("The list of sheets", ", ".join(one.names), ", ".join(other.names))
    for name in (name for name in other.names if name in one.names):
        sides = [
            book.sheet(name).cells.select("row", "column", "number", value=CELL_TEXT) for book in (one, other)
        ]
        if figures_only:
            sides = [side.drop_nulls("number").sort("row", "column").with_row_index() for side in sides]
        keys = ["index"] if figures_only else ["row", "column"]
        both = sides[0].join(sides[1], keys, "full", coalesce=True).sort(keys)
        for cell in both.filter(pl.col("value").ne_missing(pl.col("value_right"))).iter_rows(named=True):
            row, column = (
                cell[key] if cell[key] is not None else cell[f"{key}_right"] for key in ("row", "column")
            )
            where = f"Cell {xl_col_to_name(column)}{row + 1} of the sheet {name}"
            yield ChangedCell(where, cell["value"], cell["value_right"])


def _in_page(sent: Path, true: Path, figures_only: bool) -> Iterator[ChangedCell]:
    texts = (_texts_on(path.read_text("utf-8", errors="replace"), figures_only) for path in (sent, true))
    for (line, one), (_, other) in zip_longest(*texts, fillvalue=(0, None)):
        if one != other:
            # After a text that was added or removed, every other would differ.
            yield ChangedCell(f"Line {line:,}" if line else "The end", one, other, line)
            return


def _texts_on(page: str, tables_only: bool) -> list[tuple[int, str]]:
    """Each with its line. Every build lists a table's cells alike, but may order the tables otherwise."""
    found, table = list[tuple[str, int, str]](), ""
    for number, line in enumerate(page.split("\n"), 1):
        if tables_only and (edge := re.search(r'<details id="table-([^"]*)"|</details>', line)):
            table = edge[1] or ""
        if table or not tables_only:
            texts = re.findall(r"<td[^>]*>(.*?)</td>" if tables_only else r">\s*([^<>\s][^<>]*)", line)
            found += ((table, number, unescape(text).strip()) for text in texts)
    return [(number, text) for _, number, text in sorted(found, key=lambda each: each[0])]
