"""Whether each sent file is what its receipt, its record and a new computation say."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from batas.audit.portable.changed_cells import changed_cells, is_same
from batas.audit.portable.members import SIGNATURE, input_members, rule_members
from batas.audit.portable.table_files import TABLE_ENDINGS, UNREADABLE, cells_of, hash_of
from batas.audit.portable.unpacking import Parcel
from batas.diagnostics import Diagnostic, listed
from batas.tables.writing.cell_sums import changed_places
from batas.tables.writing.staging import RECEIPT, file_hash

RECOMPUTED, RECORD, RECEIPT_ONLY = "recomputed", "record", "receipt"
_RESULT_ENDINGS = (*TABLE_ENDINGS, ".xlsx", ".html")
_REMEDY = "Do not rely on it. Ask the sender for the file as batas wrote it."


@dataclass
class FileChecks:
    """`grounds` has, for each sound file, the strongest thing that it was held against."""

    parcel: Parcel
    grounds: dict[str, str] = field(default_factory=dict)
    # For each altered file, what is known of the change. A later finding is a better one.
    _altered: dict[str, tuple[str, int]] = field(default_factory=dict)
    _others: list[Diagnostic] = field(default_factory=list)

    def against_receipt(self) -> None:
        for name, hash in self.parcel.receipt["files"].items():
            if name not in self.parcel.files:
                message, place = f"`{name}` is on the receipt, and is not here.", self.parcel.place(name)
                self._others.append(Diagnostic("missing-file", message, (place,), "Ask the sender for it."))
            elif file_hash(self.parcel.files[name]) == hash:
                self.grounds[name] = RECEIPT_ONLY
            else:
                where, line = changed_places(
                    self.parcel.files[name], self.parcel.receipt.get("sums", {}).get(name)
                )
                self._altered[name] = f"It is not the file on the receipt{where and f': see {where}'}.", line

    def against_record(self, record: Mapping[str, Any]) -> None:
        """A forger can rewrite the receipt's list of files. The record cannot change and keep its id."""
        for name, entry in (*rule_members(record), *input_members(record)):
            if name in self.parcel.files and file_hash(self.parcel.files[name]) == entry["sha256"]:
                self.grounds[name] = RECORD
            elif name in self.parcel.files:
                self._altered.setdefault(name, ("It is not the file that the run read.", 0))
        for table, columns in record.get("columns", {}).items():
            for name in (table + ending for ending in TABLE_ENDINGS if table + ending in self.parcel.files):
                self._against_hashes(name, columns, record["outputs"].get(table, {}))

    def _against_hashes(self, name: str, columns: Sequence[Sequence[str]], output: Mapping[str, Any]) -> None:
        try:
            found = hash_of(cells_of(self.parcel.files[name]), columns)
        except UNREADABLE:
            found = None
        if found and found.sha256 == output.get("sha256"):
            self._saved_again(name)
            self.grounds[name] = RECORD
            return
        what = ""
        if found and found.rows != output.get("rows"):
            what = f": it has {found.rows:,} rows, and they had {output.get('rows')}"
        elif found:
            pairs = zip(columns, found.columns, strict=True)
            what = f": see the column {listed(f'`{then[0]}`' for then, now in pairs if then != now)}"
        if what and not self._altered.get(name, ("", 0))[1]:
            self._altered.pop(name, None)
        self._altered.setdefault(name, (f"Its values are not those of the run{what}.", 0))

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
            if is_strict or (cells and true.suffix == ".xlsx"):
                known = self._altered.get(name, ("It is not the file that the run gives.", 0))
                same = "Its figures are the same" if not is_same_build else "Its cells hold the same"
                self._altered[name] = (
                    (what, cells[0].line)
                    if cells
                    else (f"{known[0]} {same}, so it was saved again, or changed in another way.", 0)
                )
            else:
                verdict = (
                    f"It differs from this build's. {what}" if cells else "Only its figures were compared."
                )
                self._warn("not-compared", f"Another build of batas laid this file out. {verdict}", name)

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

    def unaccounted(self) -> None:
        """Once all is written afresh: a result that the run does not give is none of its results."""
        warned = {place.file for each in self._others for place in each.places}
        for name, ground in self.grounds.items():
            is_result = name.endswith(_RESULT_ENDINGS) and self.parcel.place(name).file not in warned
            if ground == RECEIPT_ONLY and is_result:
                self._altered[name] = "It is on the receipt, but the run gives no such file.", 0

    def _warn(self, code: str, message: str, name: str) -> None:
        self._others.append(Diagnostic(code, message, (self.parcel.place(name),), severity="warning"))
