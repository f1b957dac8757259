"""The ledger file: a chain of records, and the contents that they name, in SQLite."""

import hashlib
import json
import re
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from batas.diagnostics import DataError, Diagnostic, Place, UsageError
from batas.rulebook.loading.folders import Source

FORMAT = 1
ID_DIGITS = 12
NO_RECORD = "0" * 64
PATIENCE_SECONDS = 120

_SCHEMA = (
    "CREATE TABLE batas (format INTEGER NOT NULL)",
    f"INSERT INTO batas VALUES ({FORMAT})",
    "CREATE TABLE records (position INTEGER PRIMARY KEY, hash TEXT NOT NULL, body TEXT NOT NULL)",
    "CREATE TABLE contents (hash TEXT PRIMARY KEY, bytes BLOB NOT NULL)",
    *(
        f"CREATE TRIGGER no_{change.lower()}_{table} BEFORE {change} ON {table} "
        "BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END"
        for table in ("records", "contents")
        for change in ("UPDATE", "DELETE")
    ),
)
_RECORDS = "SELECT position, CAST(hash AS TEXT), CAST(body AS BLOB) FROM records"
_RESTORE = "Restore the ledger from a backup, and keep this copy as evidence."


def content_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def record_text(body: Mapping[str, Any]) -> str:
    """What a record's hash is of."""
    return json.dumps(body, separators=(",", ":"))


@dataclass(frozen=True)
class RunRecord:
    """One run. `body` holds the hash of the record before it."""

    hash: str
    body: Mapping[str, Any] = field(repr=False)

    @property
    def id(self) -> str:
        return self.hash[:ID_DIGITS]


@dataclass(frozen=True)
class Verification:
    records: int
    files: int
    head: str
    warnings: tuple[Diagnostic, ...] = ()


class Store:
    def __init__(self, path: Path) -> None:
        self.path, self._absolute = path, path.absolute()

    def exists(self) -> bool:
        return self._absolute.exists()

    def check_format(self) -> None:
        if self.exists():
            with self._reading():
                pass

    def append(self, body: Mapping[str, Any], contents: Mapping[str, bytes]) -> RunRecord:
        """In one transaction, so that a record and its contents are there whole or not at all."""
        with self._connected(create=True) as database:
            database.execute("BEGIN IMMEDIATE")
            if not self._has_schema(database):
                for statement in _SCHEMA:
                    database.execute(statement)
            last = database.execute(f"{_RECORDS} ORDER BY position DESC LIMIT 1").fetchone()
            position, previous = (last[0] + 1, last[1]) if last else (1, NO_RECORD)
            chain = {"position": position, "previous": previous}
            text = record_text({**chain, **body, "stored": sorted(contents)})
            record = RunRecord(content_hash(text.encode()), json.loads(text))
            database.executemany("INSERT OR IGNORE INTO contents VALUES (?, ?)", contents.items())
            database.execute("INSERT INTO records VALUES (?, ?, ?)", (position, record.hash, text))
            database.execute("COMMIT")
        return record

    def records(self) -> list[RunRecord]:
        with self._reading() as database:
            return [
                self._record(*row) for row in database.execute(f"{_RECORDS} ORDER BY position").fetchall()
            ]

    def find(self, run: str) -> RunRecord:
        """By `last`, or by the start of its hash."""
        with self._reading() as database:
            if run == "last":
                rows = database.execute(f"{_RECORDS} ORDER BY position DESC LIMIT 1").fetchall()
            else:
                query = f"{_RECORDS} WHERE substr(hash, 1, ?) = ? LIMIT 2"
                rows = database.execute(query, (max(len(run), 4), ascii(run.lower())[1:-1])).fetchall()
        if len(rows) != 1:
            message = f"The ledger has {'more than one' if rows else 'no'} run `{run}`."
            remedy = "Give `last`, or a whole id from `batas audit log`."
            raise UsageError.of("unknown-run", message, Place(str(self.path)), remedy=remedy)
        return self._record(*rows[0])

    def content(self, hash: str) -> bytes | None:
        with self._reading() as database:
            return self._content(database, hash)

    def places(self, entry: Mapping[str, Any]) -> list[Path]:
        """Where an input that was too large to store may still be."""
        return [Path(entry[key]).absolute() for key in ("path", "file") if key in entry]

    def source(self, entry: Mapping[str, Any]) -> Source:
        """One of a record's rule files."""
        if (content := self.content(entry["sha256"])) is None:
            raise self._broken(f"The stored text of `{entry['file']}` is gone.")
        return Source(entry["file"], content.decode(), entry["path"], entry["shipped"])

    def distinct(self, *keys: str) -> list[tuple[str, list[Any]]]:
        """Each combination of these values of records, with the last run that had it, by those runs."""
        values = f"json_extract(body, {', '.join('?' * len(keys))})"
        query = (
            f"SELECT max(position), hash, {values} FROM records WHERE json_valid(body) GROUP BY 3 ORDER BY 1"
        )
        with self._reading() as database:
            rows = database.execute(query, [f"$.{key}" for key in keys]).fetchall()
        return [(str(hash)[:ID_DIGITS], json.loads(found)) for _, hash, found in rows]

    def reaching(self, regulation: str, day: date) -> list[str]:
        """The ids of a regulation's runs that have rows under the law of this day, or of a later one."""
        return [
            record.id
            for record in self.records()
            if record.body["calculation"].startswith(f"{regulation}.")
            and any(each["last"] >= str(day) for each in record.body["versions"])
        ]

    def verify(self, head: str | None = None) -> Verification:
        if head is not None and not re.fullmatch("[0-9a-f]{64}", head := head.strip().lower()):
            remedy = "Give all 64 digits, from an earlier verification or a receipt."
            raise UsageError.of("usage", f"`{head}` is not a record's hash.", remedy=remedy)
        faults: list[Diagnostic] = []
        needed: dict[str, int] = {}
        with self._reading() as database:
            # Records are read first: a run that is added meanwhile can only add contents.
            rows = database.execute(f"{_RECORDS} ORDER BY position").fetchall()
            previous, expected = NO_RECORD, 1
            for position, hash, text in rows:
                try:
                    body = self._record(position, hash, text).body
                    needed |= dict.fromkeys(body["stored"], position)
                    if (body["position"], body["previous"], position) != (expected, previous, expected):
                        raise self._broken(
                            f"Record {position} does not follow the one before it: "
                            "a record has been removed, moved or rewritten."
                        )
                except DataError as error:
                    faults += error.diagnostics
                previous, expected = hash, position + 1
            stored = [row[0] for row in database.execute("SELECT hash FROM contents").fetchall()]
            for hash in dict.fromkeys([*stored, *needed]):
                try:
                    if self._content(database, hash) is None:
                        raise self._broken(f"The stored file {hash} of record {needed.get(hash)} is gone.")
                except DataError as error:
                    faults += error.diagnostics
        if head and head not in (NO_RECORD, *(row[1] for row in rows)):
            message = f"No record has the hash {head}: the ledger has been cut short, rewritten or replaced."
            faults += self._broken(message).diagnostics
        if faults:
            raise DataError(*faults)
        return Verification(len(rows), len(stored), previous)

    def _content(self, database: sqlite3.Connection, hash: str) -> bytes | None:
        rows = database.execute("SELECT CAST(bytes AS BLOB) FROM contents WHERE hash = ?", (hash,)).fetchall()
        if rows and content_hash(rows[0][0] or b"") != hash:
            raise self._broken(f"The stored file {hash} has been changed.")
        return (rows[0][0] or b"") if rows else None

    def _record(self, position: int, hash: str, text: bytes | None) -> RunRecord:
        try:
            body = json.loads(text or "")
            if content_hash(text or b"") == hash and body.keys() >= {"position", "previous", "stored"}:
                return RunRecord(hash, body)
        except (ValueError, AttributeError):
            pass
        raise self._broken(f"Record {position} (run {str(hash)[:ID_DIGITS]}) has been changed.")

    def _broken(self, message: str) -> DataError:
        return DataError.of("ledger-broken", message, Place(str(self.path)), remedy=_RESTORE)

    def _has_schema(self, database: sqlite3.Connection) -> bool:
        names = {row[0] for row in database.execute("SELECT name FROM sqlite_master").fetchall()}
        if not names:
            return False
        place = Place(str(self.path))
        if "batas" not in names:
            raise DataError.of("ledger", "This database is not a ledger.", place, remedy="Name another file.")
        if (format := database.execute("SELECT max(format) FROM batas").fetchall()[0][0]) != FORMAT:
            message = f"The ledger is of format {format}, and this batas knows only format {FORMAT}."
            raise DataError.of("format", message, place, remedy="Upgrade batas, or name another ledger.")
        return True

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        if not self.exists():
            remedy = "Go to the folder in which the run was made, or name its ledger with --ledger."
            raise DataError.of("ledger", f"There is no ledger at `{self.path}`.", remedy=remedy)
        with self._connected(create=False) as database:
            if self._has_schema(database):
                yield database
                return
        # A first run that was killed leaves an empty file, which is a ledger with no records.
        with closing(sqlite3.connect(":memory:")) as database:
            for statement in _SCHEMA:
                database.execute(statement)
            yield database

    @contextmanager
    def _connected(self, create: bool) -> Iterator[sqlite3.Connection]:
        try:
            if create:
                self._absolute.parent.mkdir(parents=True, exist_ok=True)
            # Never read-only: whoever comes after a killed run must be able to roll it back.
            connection = sqlite3.connect(self._absolute, PATIENCE_SECONDS, isolation_level=None)
            with closing(connection) as database:
                yield database
        except (sqlite3.Error, OSError) as error:
            cause = getattr(error, "strerror", None) or error
            if getattr(error, "sqlite_errorname", "") == "SQLITE_BUSY":
                cause = f"another program has held it for the limit of {PATIENCE_SECONDS} seconds"
            message = f"The ledger cannot be {'written' if create else 'read'}: {cause}."
            remedy = (
                "Check that it is a ledger that you may write to, with room on its disk, or name another."
            )
            raise DataError.of("ledger", message, Place(str(self.path)), remedy=remedy) from None
