"""Making a run, and recording it in a ledger."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from batas.audit.digests import TableHash, table_hash
from batas.audit.disclosure import disclosed, kept_sources
from batas.audit.earlier_seals import run_warnings
from batas.audit.evidence import gathering
from batas.audit.records import description
from batas.audit.store import RunRecord, Store
from batas.diagnostics import Diagnostic
from batas.execution.requests import Request, calculation_for, execute, resolved
from batas.execution.running import Outcome
from batas.rulebook.approval.local_files import LocalFile
from batas.rulebook.approval.people import now, user
from batas.rulebook.approval.seals import text_hash
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import Source
from batas.tables.locks import sweep_scratch


@dataclass(frozen=True)
class Run:
    """What was asked, under which rules, what came of it, and its record if it is in a ledger."""

    request: Request
    library: Library
    outcome: Outcome
    # The outcome's, and any about the ledger.
    warnings: tuple[Diagnostic, ...]
    # The rule files behind it that have no seal.
    unsealed: tuple[str, ...]
    local: tuple[LocalFile, ...]
    record: RunRecord | None = None

    @property
    def sources(self) -> Sequence[Source]:
        return kept_sources(self.library, self.outcome.provenance.history)

    def description(self) -> dict[str, Any]:
        kept = {source.key for source in self.sources}
        unsealed = [key for key in self.unsealed if key in kept]
        return description(self.request, self.library, self.outcome, self.warnings, unsealed, self.local)

    def files_read(self) -> list[Path]:
        """A replay reads copies, and answers for the originals too."""
        tables = self.record.body["inputs"].values() if self.record else ()
        named = (
            entry[key] for table in tables for entry in table for key in ("path", "file") if key in entry
        )
        return [*self.outcome.read, *map(Path, named)]

    def receipt(self) -> dict[str, Any]:
        """`texts` are the rule files that another installation cannot be relied on to have."""
        if not self.record:
            return {"run": None, "hash": None, "record": self.description()}
        texts = {
            text_hash(source.text): source.text
            for source in self.sources
            if not source.shipped
            or not (source.is_seals or source.name in self.library.sealed(source.folder, True))
        }
        return {"run": self.record.id, "hash": self.record.hash, "record": self.record.body, "texts": texts}


def run_from(library: Library, request: Request, outcome: Outcome, notes: Sequence[Diagnostic] = ()) -> Run:
    unsealed = library.unsealed(outcome.provenance.history.regulation)
    local = disclosed(library, outcome.provenance)
    return Run(request, library, outcome, (*notes, *outcome.warnings), unsealed, local)


def perform(
    library: Library,
    request: Request,
    ledger: str | PathLike[str] | None,
    note: str = "",
    doubts: Sequence[Diagnostic] = (),
) -> Run:
    """Run a request, and record it if there is a ledger. `doubts` are warnings about the choice of rules."""
    sweep_scratch()
    request = resolved(library, request)
    regulation = calculation_for(library, request)[0].regulation
    library.check_signed(regulation)
    if ledger is None:
        return run_from(library, request, execute(library, request), doubts)
    store = Store(Path(ledger))
    store.check_format()
    with gathering(request.inputs) as evidence:
        outcome = execute(library, replace(request, inputs=evidence.inputs))
        hashes, inputs = output_hashes(outcome), evidence.entries()
    run = run_from(library, request, outcome, (*doubts, *run_warnings(store, library, regulation)))
    sources = run.sources
    body = {"by": user(), "at": now(), "note": note, **run.description()}
    body |= {
        "rules": [
            {"file": each.key, "path": each.path, "shipped": each.shipped, "sha256": text_hash(each.text)}
            for each in sources
        ],
        "inputs": inputs,
        "outputs": {name: {"rows": each.rows, "sha256": each.sha256} for name, each in hashes.items()},
        "columns": {name: each.columns for name, each in hashes.items()},
    }
    texts = {text_hash(source.text): source.text.encode() for source in sources}
    return replace(run, record=store.append(body, texts | evidence.contents))


def output_hashes(outcome: Outcome) -> dict[str, TableHash]:
    return {
        name: table_hash((piece.frame() for piece in table.pieces), table.height)
        for name, table in outcome.tables.items()
    }


def unlike_recorded(outcome: Outcome, record: Mapping[str, Any]) -> list[str]:
    """The tables that do not have the values which a record gives them."""
    return [
        name
        for name, each in output_hashes(outcome).items()
        if {"rows": each.rows, "sha256": each.sha256} != record["outputs"].get(name)
    ]
