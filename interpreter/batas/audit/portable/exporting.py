"""Writing one run as a zip that can be checked with no ledger."""

import json
import os
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from batas.audit.evidence import located
from batas.audit.portable.proof_layout import FORMAT, SIGNATURE, input_members, rule_members, signed_part
from batas.audit.recording import Run
from batas.audit.replay import replay
from batas.audit.store import RunRecord, Store
from batas.diagnostics import DataError, Diagnostic, Place, UsageError
from batas.tables.locks import Scratch
from batas.tables.writing.staging import RECEIPT, receipt_text, staged

if TYPE_CHECKING:
    from batas.audit.signing_keys import SigningKey

_README = """\
Run {run} of {calculation}, recorded by {by} at {at}.

receipt.json  The run's record, and the SHA-256 of every file here
rules/        The rule files that it had, with their seals
inputs/       The data that it read, unless they were held back

The other files are its results. To check all of it, install batas and give:

    batas audit verify THIS-FILE.zip
"""


@dataclass(frozen=True)
class Export:
    """The file that was written, and what it lacks."""

    path: Path
    run: str
    warnings: tuple[Diagnostic, ...]


def export_run(
    store: Store,
    record: RunRecord,
    path: Path,
    write_results: Callable[[Run, Path], None],
    with_inputs: bool = True,
    key: "SigningKey | None" = None,
) -> Export:
    """It never overwrites."""
    if path.suffix.lower() != ".zip":
        raise UsageError.of("usage", f"`{path}` is no name for a proof.", remedy="End it in .zip.")
    if os.path.lexists(path):
        remedy = "Name another. Nothing is ever overwritten."
        raise DataError.of("exists", "This file exists already.", Place(str(path)), remedy=remedy)
    with staged(path.absolute().parent) as staging, closing(Scratch()) as scratch:
        warnings = list(_results(store, record, scratch.path, write_results))
        files = {each.name: each for each in sorted(scratch.path.iterdir())}
        held: dict[str, bytes | Path] = {"README.txt": _README.format(run=record.id, **record.body).encode()}
        held |= {name: store.source(entry).text.encode() for name, entry in rule_members(record.body)}
        for name, entry in input_members(record.body) if with_inputs else ():
            if (found := located(store, entry)) is not None:
                held[name] = found
        for name, content in held.items():
            files[name] = content if isinstance(content, Path) else _put(scratch.path / name, content)
        receipt: dict[str, Any] = {
            "proof": FORMAT,
            "run": record.id,
            "hash": record.hash,
            "record": record.body,
        }
        text = receipt_text(receipt, files).encode()
        files[RECEIPT] = _put(scratch.path / RECEIPT, text)
        if key:
            signature = {"certificate": key.certificate, "signature": key.signature(signed_part(text))}
            files[SIGNATURE] = _put(scratch.path / SIGNATURE, json.dumps(signature, indent=1).encode())
        _zip(files, staging.path / path.name)
    return Export(path, record.id, tuple(warnings))


def _results(
    store: Store, record: RunRecord, folder: Path, write_results: Callable[[Run, Path], None]
) -> Iterator[Diagnostic]:
    """The ledger keeps only their hashes, so they are computed again."""
    try:
        run, _copies = replay(store, record)
    except DataError as error:
        if any(fault.code == "ledger-broken" for fault in error.diagnostics):
            raise
        cause = error.diagnostics[-1]
        message = f"The proof has the record and the rules, and no results. {cause.message}"
        yield Diagnostic(cause.code, message, cause.places, cause.remedy, severity="warning")
    else:
        write_results(run, folder)


def _put(path: Path, content: bytes) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def _zip(files: Mapping[str, Path], path: Path) -> None:
    with zipfile.ZipFile(
        path, "x", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False
    ) as archive:
        for name, file in files.items():
            archive.write(file, name)
