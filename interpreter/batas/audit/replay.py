"""Computing a recorded run again, from the ledger alone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import batas
from batas.audit.evidence import restored
from batas.audit.recording import Run, output_hashes
from batas.audit.records import request_of
from batas.audit.store import RunRecord, Store
from batas.diagnostics import DataError, Place, UsageError, listed, suggest
from batas.execution.requests import execute, resolved
from batas.explaining.explanation import Explanation
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import Source
from batas.tables.locks import Scratch


@dataclass(frozen=True)
class InputCopies:
    """The files that a replay reads. They last as long as this does."""

    folder: Scratch
    # What the recorded run called each copy.
    names: Mapping[str, str]

    def naming_originals(self, part: Explanation) -> Explanation:
        copy = max((copy for copy in self.names if part.place.startswith(copy)), key=len, default="")
        place = self.names.get(copy, "") + part.place.removeprefix(copy)
        return replace(part, place=place, parts=tuple(map(self.naming_originals, part.parts)))


def replay(store: Store, record: RunRecord, table: str | None = None) -> tuple[Run, InputCopies]:
    """Of one table, or of all. Refuses unless each has its recorded hash."""
    body = record.body
    if table is not None and table not in body["outputs"]:
        message = f"Run {record.id} has no table `{table}`."
        raise UsageError.of("unknown-name", message, remedy=suggest(table, body["outputs"]))
    library = Library([_source(store, entry) for entry in body["rules"]])
    try:
        folder = Scratch()
        inputs, names = restored(store, body["inputs"], folder.path)
    except OSError as error:
        remedy = "Check the file's permissions, and that TMPDIR names a folder with room."
        raise DataError.of("file", f"The run's inputs cannot be laid out: {error}.", remedy=remedy) from None
    request = request_of(body, inputs)
    request = resolved(library, replace(request, only=(table,)) if table else request)
    outcome = execute(library, request)
    if differing := [
        name for name, found in output_hashes(outcome).items() if found != body["outputs"][name]
    ]:
        message = f"Run {record.id} is not reproduced: the values differ in {listed(differing)}."
        remedy = f"It was recorded by batas {body['engine']}, and this is {batas.__version__}."
        raise DataError.of("not-reproduced", message, remedy=f"{remedy} Replay it with the same version.")
    return Run(request, outcome, tuple(body["unsealed"]), record), InputCopies(folder, names)


def _source(store: Store, entry: Mapping[str, Any]) -> Source:
    if (content := store.content(entry["sha256"])) is None:
        message, place = f"The stored text of `{entry['file']}` is gone.", Place(str(store.path))
        raise DataError.of("ledger-broken", message, place, remedy="Restore the ledger from a backup.")
    return Source(entry["file"], content.decode(), entry["path"], entry["shipped"])
