"""The ledger, as programs use it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from batas.api.result import Result
from batas.api.rulebook import Location, Rulebook, library_in, load, signing_key
from batas.audit.earlier_seals import ledger_findings
from batas.audit.replay import replay
from batas.audit.searching import RunSearch
from batas.audit.store import Store, Verification
from batas.diagnostics import DataError, UsageError
from batas.explaining.explanation import Explanation
from batas.isolation import isolated
from batas.reports.export import export
from batas.rulebook.approval.office import DEFAULT_LEDGER, default_ledger, find_office
from batas.rulebook.arguments import as_names

if TYPE_CHECKING:
    from batas.audit.portable.exporting import Export


class Ledger:
    """The runs recorded in one file, by default the office's. `run` is a run's id, or `last`."""

    def __init__(self, path: str | PathLike[str] = DEFAULT_LEDGER) -> None:
        self._store = Store(default_ledger(find_office()) if path is DEFAULT_LEDGER else Path(path))

    def __repr__(self) -> str:
        return f"<batas.Ledger at {self._store.path}>"

    @isolated
    def log(
        self,
        *,
        rule: str | None = None,
        version: str | None = None,
        changed: bool = False,
        book: Rulebook | None = None,
    ) -> list[dict[str, Any]]:
        """Records, oldest first, each with its `run` id and `hash`.

        With `rule`, only those that used it, or the `version` of it that one instrument states: see `uses`.
        With `changed`, only those that would come out otherwise under the book's files: see `change`.
        """
        if version and not rule:
            raise UsageError.of("usage", "A version is that of some rule.", remedy="Give --rule too.")
        search, records = RunSearch(self._store), self._store.records()
        added: dict[str, dict[str, Any]] = {record.hash: {} for record in records}
        if rule or changed:
            library = library_in(book or load()).edited()
        if rule:
            search.check_known(records, rule, version, library)
            added = {record.hash: {"uses": search.uses(record, rule, version)} for record in records}
            records = [record for record in records if added[record.hash]["uses"]]
        if changed:
            changes = list(search.changes(records, library))
            records = [record for record, _ in changes]
            added = {record.hash: added[record.hash] | {"change": change} for record, change in changes}
        return [
            {"run": each.id, "hash": each.hash, **each.body, "local": search.local(each), **added[each.hash]}
            for each in records
        ]

    @isolated
    def verify(self, head: str | None = None, *, book: Rulebook | None = None) -> Verification:
        """Raises `DataError` unless all is as it was written, and an earlier `head` is still in the chain.

        So it does if a sealed file has another text, with no correction, in a later record or in `book`.
        """
        found = self._store.verify(head)
        findings = list(ledger_findings(self._store, library_in(book) if book else None))
        if any(each.code == "resealed" for each in findings):
            raise DataError(
                *(replace(each, severity="error") if each.code == "resealed" else each for each in findings)
            )
        return replace(found, warnings=tuple(findings))

    @isolated
    def replay(self, run: str = "last") -> Result:
        """Compute a run again from what was recorded. Raises `DataError` unless every table is the same."""
        return Result(*replay(self._store, self._store.find(run)))

    @isolated
    def explain(
        self, run: str, figure: str, key: Mapping[str, object] | None = None, *, terms: int = 3
    ) -> Explanation:
        """As `Result.explain`, once the figure's table has been computed again and found the same."""
        replayed = replay(self._store, self._store.find(run), figure.partition(".")[0])
        return Result(*replayed).explain(figure, key, terms=terms)

    @isolated
    def export(
        self,
        run: str,
        out: Location,
        *,
        format: str | Sequence[str] = "csv",
        inputs: bool = True,
        sign: Location | None = None,
        password: str | None = None,
    ) -> "Export":
        """One run as a zip, with its rules, seals, inputs and results. `batas.verify` checks it anywhere."""
        from batas.audit.portable.exporting import export_run

        record, key = self._store.find(run), signing_key(sign, password)
        return export_run(
            self._store,
            record,
            Path(out),
            lambda run, folder: export(run, as_names(format), folder),
            inputs,
            key,
        )
