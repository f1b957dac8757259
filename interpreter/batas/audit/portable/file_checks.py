"""Whether each sent file is what its receipt, its record and a new computation say."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import polars as pl

from batas.audit.digests import TableHash
from batas.audit.portable.changed_cells import MOST_CELLS_NAMED, changed_cells, in_table, is_same
from batas.audit.portable.proof_layout import SIGNATURE, input_members, rule_members
from batas.audit.portable.table_files import TABLE_ENDINGS, UNREADABLE, cells_of, cells_on, hash_of
from batas.audit.portable.unpacking import Parcel
from batas.diagnostics import DataError, Diagnostic, listed
from batas.tables.reading.books.sheet_choice import WorkbookReader, workbook_at
from batas.tables.reading.origins import origin_at
from batas.tables.writing.cell_sums import changed_places
from batas.tables.writing.staging import RECEIPT, file_hash

RECOMPUTED, RECORD, TABLES_ONLY, RECEIPT_ONLY = "recomputed", "record", "tables", "receipt"
_RESULT_ENDINGS = (*TABLE_ENDINGS, ".xlsx", ".html")
_OTHER_BUILD = "Another build of batas laid this file out, so only its tables' values were compared."
_USE_TABLES = "Take figures from the CSV files, or from `batas audit replay --out`."
_REMEDY = "Do not rely on it. Ask the sender for the file as batas wrote it."


def is_result(name: str) -> bool:
    return "/" not in name and name.endswith(_RESULT_ENDINGS)


def _cells_in(book: WorkbookReader, table: str, columns: Sequence[Sequence[str]]) -> pl.DataFrame:
    return cells_on(book.sheet(table), columns)


def _difference(found: TableHash | None, columns: Sequence[Sequence[str]], output: Mapping[str, Any]) -> str:
    if not found:
        return ""
    if found.rows != output.get("rows"):
        return f": it has {found.rows:,} rows, and had {output.get('rows')}"
    pairs = zip(columns, found.columns, strict=True)
    return f": see the column {listed(f'`{then[0]}`' for then, now in pairs if then != now)}"


@dataclass
class FileChecks:
    """`grounds` has, for each sound file, the strongest thing that it was held against."""

    parcel: Parcel
    grounds: dict[str, str] = field(default_factory=dict)
    # For each altered file, what is known of the change. A later finding is a better one.
    _altered: dict[str, tuple[str, int]] = field(default_factory=dict)
    _others: list[Diagnostic] = field(default_factory=list)
    _hashes: dict[str, str] = field(default_factory=dict)

    def _hash(self, name: str) -> str:
        """Once for the receipt and the record, since an input may be gigabytes."""
        if name not in self._hashes:
            self._hashes[name] = file_hash(self.parcel.files[name])
        return self._hashes[name]

    def against_receipt(self) -> None:
        for name, hash in self.parcel.receipt["files"].items():
            if name not in self.parcel.files:
                message, place = f"`{name}` is on the receipt, and is not here.", self.parcel.place(name)
                self._others.append(Diagnostic("missing-file", message, (place,), "Ask the sender for it."))
            elif self._hash(name) == hash:
                self.grounds[name] = RECEIPT_ONLY
            else:
                where, line = changed_places(
                    self.parcel.files[name], self.parcel.receipt.get("sums", {}).get(name)
                )
                self._altered[name] = f"It is not the file on the receipt{where and f': see {where}'}.", line

    def against_record(self, record: Mapping[str, Any]) -> None:
        """A forger can rewrite the receipt's list of files. The record cannot change and keep its id."""
        for name, entry in (*rule_members(record), *input_members(record)):
            if name in self.parcel.files and self._hash(name) == entry["sha256"]:
                self.grounds[name] = RECORD
            elif name in self.parcel.files:
                self._altered.setdefault(name, ("It is not the file that the run read.", 0))
        name = f"{record['calculation'].replace('.', '-')}.xlsx"
        book, sheets, absent = self._workbook(name), [], list[str]()
        for table, columns in record.get("columns", {}).items():
            readers: dict[str, Callable[[], pl.DataFrame]] = {
                table + ending: partial(cells_of, path)
                for ending in TABLE_ENDINGS
                if (path := self.parcel.files.get(table + ending))
            }
            if book and table in book.names and table not in book.hidden:
                readers[name] = partial(_cells_in, book, table, columns)
            sound = self._against_hashes(table, readers, columns, record["outputs"].get(table, {}))
            sheets.append(name in sound)
            absent += [table] * (
                not readers and name.replace(".xlsx", ".html") not in self.parcel.receipt["files"]
            )
            for each in (each for each in sound if each != name):
                self._saved_again(each)
                self.grounds[each] = RECORD
        if absent and not (book or self._others):
            self._warn("missing-file", f"No file here holds the run's {listed(absent)}.", "")
        if sheets and all(sheets) and name in self.grounds:
            self.grounds[name] = TABLES_ONLY
        elif sheets and all(sheets) and name in self._altered:
            self._altered[name] = f"{self._altered[name][0]} The values in its tables are still the run's.", 0

    def _workbook(self, name: str) -> WorkbookReader | None:
        if name not in self.parcel.files:
            return None
        try:
            return workbook_at(origin_at(self.parcel.files[name]))
        except DataError:
            self._altered.setdefault(name, ("It cannot be read.", 0))
            return None

    def _against_hashes(
        self,
        table: str,
        readers: Mapping[str, Callable[[], pl.DataFrame]],
        columns: Sequence[Sequence[str]],
        output: Mapping[str, Any],
    ) -> list[str]:
        """Gives the files that hold the table's true values. One of those shows what another has changed."""
        sound, unsound = list[str](), dict[str, TableHash | None]()
        for name, read in readers.items():
            unsound[name] = None
            with suppress(*UNREADABLE, DataError):
                unsound[name] = hash_of(read(), columns)
            if (found := unsound[name]) and found.sha256 == output.get("sha256"):
                sound.append(name)
                del unsound[name]
        for name, found in unsound.items():
            cells = []
            with suppress(*UNREADABLE, DataError):
                pairs = ((readers[name](), readers[true]()) for true in sound[:1])
                cells = [
                    each
                    for pair in pairs
                    for each in islice(in_table(*pair, Path(name).suffix), MOST_CELLS_NAMED)
                ]
            where = f"The values of `{table}` are not those of the run{_difference(found, columns, output)}."
            if cells or not self._altered.get(name, ("", 0))[1]:
                self._altered[name] = (
                    " ".join([where, *(f"{each}." for each in cells)]),
                    cells[0].line if cells else 0,
                )
        return sound

    def _saved_again(self, name: str) -> None:
        if self._altered.pop(name, None):
            self._warn("saved-again", "This file has been saved again. Its values are still the run's.", name)

    def against_afresh(self, folder: Path, is_same_build: bool) -> None:
        """`folder` has the results as they are written now."""
        for true in (path for path in sorted(folder.iterdir()) if path.name in self.parcel.files):
            name, sent = true.name, self.parcel.files[true.name]
            is_table = true.suffix in TABLE_ENDINGS
            if is_same(sent, true) or (is_table and self.grounds.get(name) == RECORD):
                self._saved_again(name)
                self.grounds[name] = RECOMPUTED
                continue
            is_strict = is_table or is_same_build or name in self._altered
            cells = changed_cells(sent, true, figures_only=not is_same_build)
            what = " ".join(f"{each}." for each in cells)
            if is_strict or cells:
                known = self._altered.get(name, ("It is not the file that the run gives.", 0))
                same = "Its figures are the same" if not is_same_build else "Its cells hold the same"
                self._altered[name] = (
                    (what, cells[0].line)
                    if cells
                    else (f"{known[0]} {same}, so it was saved again, or changed in another way.", 0)
                )
            else:
                self.grounds[name] = TABLES_ONLY
                self._warn("not-compared", _OTHER_BUILD, name, _USE_TABLES)
        self._unaccounted(is_same_build)

    def findings(self) -> Iterator[Diagnostic]:
        for name, (what, line) in self._altered.items():
            yield Diagnostic(
                "altered", f"`{name}` has been altered. {what}", (self.parcel.place(name, line),), _REMEDY
            )
        known = {RECEIPT, SIGNATURE, *self.grounds, *self._altered}
        if others := [name for name in self.parcel.files if name not in known]:
            message = f"Not on the receipt, and so not checked: {listed(others, most=20)}."
            yield Diagnostic("unlisted-file", message, (self.parcel.place(""),), severity="warning")
        yield from self._others

    def _unaccounted(self, is_same_build: bool) -> None:
        """A result that the run does not give is none of its results. But another build had other reports."""
        for name, ground in self.grounds.items():
            if ground != RECEIPT_ONLY or not is_result(name) or name in self._altered:
                continue
            if is_same_build or name.endswith(TABLE_ENDINGS):
                self._altered[name] = "It is on the receipt, but the run gives no such file.", 0
            else:
                self._warn(
                    "not-compared", "This build of batas does not write this report.", name, _USE_TABLES
                )

    def _warn(self, code: str, message: str, name: str, remedy: str = "") -> None:
        self._others.append(Diagnostic(code, message, (self.parcel.place(name),), remedy, severity="warning"))
