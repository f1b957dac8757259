"""Questions to the ledger: which runs used a rule, and which would come out otherwise under today's files."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from batas.audit.builds import engine_change
from batas.audit.disclosure import kept_sources, local_at_most
from batas.audit.recording import unlike_recorded
from batas.audit.records import request_of, used_entries
from batas.audit.replay import input_copies, stored_library
from batas.audit.store import RunRecord, Store
from batas.comparing.differences import Differences, differs_in
from batas.comparing.outcomes import compare_outcomes
from batas.diagnostics import Error, UsageError, suggest
from batas.execution.requests import Request, calculation_for, execute, resolved
from batas.execution.running import Outcome
from batas.progress import reporting
from batas.rulebook.approval.seals import text_hash
from batas.rulebook.library import Library
from batas.rulebook.loading.files import REPLACEABLE


class RunSearch:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._libraries: dict[str, Library] = {}

    def _library(self, record: RunRecord) -> Library:
        """Most runs share their rules with others."""
        key = repr(
            (record.body["rules"], record.body.get("signers"), record.body["options"].get("as_edited"))
        )
        if key not in self._libraries:
            self._libraries[key] = stored_library(self._store, record)
        return self._libraries[key]

    def local(self, record: RunRecord) -> list[Mapping[str, Any]]:
        """A record of the first release does not say, so all its own files are given."""
        if "local" in record.body or all(each["shipped"] for each in record.body["rules"]):
            return list(record.body.get("local", ()))
        with suppress(Error):
            return list(map(asdict, local_at_most(self._library(record), record.body)))
        return [
            {"file": each["file"], "approvals": ()} for each in record.body["rules"] if not each["shipped"]
        ]

    def uses(self, record: RunRecord, rule: str, version: str | None) -> list[Mapping[str, Any]]:
        """The versions of `regulation.name` that it used. One with no instrument could not be found out."""
        regulation, _, name = rule.partition(".")
        if not record.body["calculation"].startswith(f"{regulation}."):
            return []
        try:
            used = record.body["used"] if "used" in record.body else self._used_again(record)
        except Error as error:
            return [{"name": name, "instrument": "", "value": f"Not known. {error.diagnostics[0].message}"}]
        return [each for each in used if each["name"] == name and version in (None, each["instrument"])]

    def _used_again(self, record: RunRecord) -> list[dict[str, str]]:
        library, copies = self._library(record), input_copies(self._store, record)
        request = resolved(library, request_of(record.body, copies.inputs))
        return used_entries(execute(library, request).provenance)

    def check_known(self, records: list[RunRecord], rule: str, version: str | None, library: Library) -> None:
        """A misspelt name must not pass for one that no run used."""
        regulation, names, ids = rule.partition(".")[0], set[str](), set[str]()
        own = [each for each in records if each.body["calculation"].startswith(f"{regulation}.")]
        for source in (None, *reversed(own)):
            with suppress(Error):
                for file in (self._library(source) if source else library).files(regulation):
                    stated = {
                        f"{regulation}.{each.name}" for each in file.entries() if each.section in REPLACEABLE
                    }
                    names |= stated
                    ids |= {file.id} if rule in stated else set()
            if rule in names and (version is None or version in ids):
                return
        if rule in names:
            message = f"`{version}` states no version of `{rule}`."
            raise UsageError.of("unknown-name", message, remedy=suggest(str(version), ids))
        remedy = suggest(rule, names, "Give REGULATION.NAME, as `batas show REGULATION` lists them.")
        raise UsageError.of("unknown-name", f"There is no parameter, rule or check `{rule}`.", remedy=remedy)

    def changes(
        self, records: list[RunRecord], library: Library
    ) -> Iterator[tuple[RunRecord, dict[str, Any]]]:
        for record in reporting(records, "Computing earlier runs again", len(records)):
            if change := self._change(record, library):
                yield record, change

    def _change(self, record: RunRecord, library: Library) -> dict[str, Any] | None:
        """This engine computes both sides, to tell what the rules change from what it has corrected."""
        body, regulation = record.body, record.body["calculation"].partition(".")[0]
        found: dict[str, Any] = {"files": [], "tables": {}, "corrected": [], "refused": "", "unknown": ""}
        if regulation not in library.regulations:
            return found | {
                "unknown": f"The rules at hand have no `{regulation}`. Give its folder with --rules."
            }
        drafts = {file.id for file in library.files(regulation) if file.is_draft}
        asked = request_of(body, {})
        applied = {*asked.drafts, *(each["id"] for each in body["versions"] if each["draft"])}
        # A draft that has been written since is no change in the law.
        request = replace(asked, include_drafts=False, drafts=tuple(sorted(applied & drafts)), holidays=None)
        try:
            found["files"] = _differing(library, request, body["rules"])
        except Error as error:
            return found | {"refused": error.diagnostics[0].message}
        if not (found["files"] or engine_change(body)):
            return None
        try:
            copies = input_copies(self._store, record)
        except Error as error:
            return found | {"unknown": error.diagnostics[0].message}
        try:
            now = execute(library, resolved(library, replace(request, inputs=copies.inputs)))
        except Error as error:
            now, found["refused"] = None, copies.as_recorded(error.diagnostics[0].message)
        if now and not unlike_recorded(now, body):
            return None
        try:
            stored = self._library(record)
            then = execute(stored, resolved(stored, replace(asked, inputs=copies.inputs)))
        except Error as error:
            message = f"This engine refuses the run under its own rules too. {error.diagnostics[0].message}"
            return found | {"refused": "", "unknown": copies.as_recorded(message)}
        if now:
            moved = {each.name: _moved_rows(each, then, now) for each in compare_outcomes(then, now)}
            found["tables"] = {name: rows for name, rows in moved.items() if rows}
        found["corrected"] = unlike_recorded(then, body)
        return found if found["tables"] or found["refused"] or found["corrected"] else None


def _moved_rows(differences: Differences, then: Outcome, now: Outcome) -> int:
    """A column that has only been added moves no figure."""
    if not (old := then.tables.get(differences.name)) or differences.name not in now.tables:
        return differences.rows.height
    had = {column.header for column in old.output.columns}
    return differences.rows.filter(
        differs_in(each for each in differences.measures if each.header in had)
    ).height


def _differing(library: Library, request: Request, entries: list[Mapping[str, Any]]) -> list[str]:
    """The rule files that are new, changed or gone since a record."""
    sources = kept_sources(library, calculation_for(library, request)[0])
    now = {(each.key, text_hash(each.text)) for each in sources}
    differing = now ^ {(each["file"], each["sha256"]) for each in entries}
    return sorted({key for key, _ in differing if not key.endswith(".json")})
