"""Making a run, and recording it in a ledger."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from batas.audit.digests import table_hash
from batas.audit.evidence import gathering
from batas.audit.records import description, now, user
from batas.audit.store import RunRecord, Store
from batas.execution.requests import Request, calculation_for, execute, resolved
from batas.execution.running import Outcome
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import SHARED
from batas.rulebook.loading.seals import text_hash
from batas.tables.locks import sweep_scratch


@dataclass(frozen=True)
class Run:
    """What was asked, what came of it, and its record if it is in a ledger."""

    request: Request
    outcome: Outcome
    # The rule files behind it that have no seal.
    unsealed: tuple[str, ...] = ()
    record: RunRecord | None = None

    def description(self) -> dict[str, Any]:
        return description(self.request, self.outcome, self.unsealed)

    def files_read(self) -> list[Path]:
        """A replay reads copies, and answers for the originals too."""
        tables = self.record.body["inputs"].values() if self.record else ()
        named = (
            entry[key] for table in tables for entry in table for key in ("path", "file") if key in entry
        )
        return [*self.outcome.read, *map(Path, named)]

    def receipt(self) -> dict[str, object]:
        if self.record:
            return {"run": self.record.id, "hash": self.record.hash, "record": self.record.body}
        return {"run": None, "hash": None, "record": self.description()}


def perform(library: Library, request: Request, ledger: str | PathLike[str] | None) -> Run:
    """Run a request, and record it if there is a ledger. A refused run leaves no record."""
    sweep_scratch()
    request = resolved(library, request)
    regulation = calculation_for(library, request)[0].regulation
    unsealed = library.unsealed(regulation)
    if ledger is None:
        return Run(request, execute(library, request), unsealed)
    store = Store(Path(ledger))
    store.check_format()
    with gathering(request.inputs) as evidence:
        outcome = execute(library, replace(request, inputs=evidence.inputs))
        outputs, inputs = output_hashes(outcome), evidence.entries()
    sources = [
        each for each in library.sources if each.folder in (SHARED, regulation) and not each.is_example
    ]
    rules = [
        {"file": each.key, "path": each.path, "shipped": each.shipped, "sha256": text_hash(each.text)}
        for each in sources
    ]
    body = {"by": user(), "at": now(), **description(request, outcome, unsealed)}
    body |= {"rules": rules, "inputs": inputs, "outputs": outputs}
    texts = {text_hash(source.text): source.text.encode() for source in sources}
    return Run(request, outcome, unsealed, store.append(body, texts | evidence.contents))


def output_hashes(outcome: Outcome) -> dict[str, Any]:
    return {
        name: {"rows": table.height, "sha256": table_hash(table)} for name, table in outcome.tables.items()
    }
