"""Computing a recorded run again, from what was recorded alone."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from batas.audit.builds import engine_change, is_this_code
from batas.audit.evidence import Holdings, restored
from batas.audit.recording import Run, run_from, unlike_recorded
from batas.audit.records import library_of, request_of, warning_from
from batas.audit.store import RunRecord, Store
from batas.diagnostics import DataError, Diagnostic, Error, UsageError, listed, suggest
from batas.execution.requests import execute, resolved
from batas.explaining.explanation import Explanation
from batas.rulebook.library import Library
from batas.tables.locks import Scratch

# These speak of what lay around the run, which a replay does not see.
OF_OTHER_RULES = ("resealed", "seal-replaced", "rules-left-out", "ledger-broken")
_OF_SURROUNDINGS = ("stray-input", "unread-file", *OF_OTHER_RULES)
OTHER_WARNINGS = "other-warnings"


@dataclass(frozen=True)
class InputCopies:
    """The files that a replay reads. They last as long as this does."""

    folder: Scratch
    inputs: Mapping[str, list[object]]
    # What the recorded run called each copy.
    names: Mapping[str, str]

    def as_recorded(self, text: str) -> str:
        for copy in sorted((copy for copy in self.names if copy in text), key=len, reverse=True):
            text = text.replace(copy, self.names[copy])
        return text

    def naming_originals(self, part: Explanation) -> Explanation:
        parts = tuple(map(self.naming_originals, part.parts))
        return replace(part, place=self.as_recorded(part.place), parts=parts)

    def original_of(self, warning: Diagnostic) -> Diagnostic:
        places = tuple(replace(place, file=self.as_recorded(place.file)) for place in warning.places)
        message, remedy = map(self.as_recorded, (warning.message, warning.remedy))
        return replace(warning, message=message, places=places, remedy=remedy)


def input_copies(holdings: Holdings, record: RunRecord) -> InputCopies:
    try:
        folder = Scratch()
        return InputCopies(folder, *restored(holdings, record.body["inputs"], folder.path))
    except OSError as error:
        remedy = "Check the file's permissions, and that TMPDIR names a folder with room."
        raise DataError.of("file", f"The run's inputs cannot be laid out: {error}.", remedy=remedy) from None


def stored_library(store: Store, record: RunRecord) -> Library:
    return library_of(record.body, list(map(store.source, record.body["rules"])))


def replay(store: Store, record: RunRecord, table: str | None = None) -> tuple[Run, InputCopies]:
    """Of one table, or of all."""
    if table is not None and table not in record.body["outputs"]:
        message = f"Run {record.id} has no table `{table}`."
        raise UsageError.of("unknown-name", message, remedy=suggest(table, record.body["outputs"]))
    copies = input_copies(store, record)
    return reproduced(stored_library(store, record), record, copies, table), copies


def reproduced(library: Library, record: RunRecord, copies: InputCopies, table: str | None = None) -> Run:
    """Refuses unless each table has its recorded hash. It warns of any difference in the warnings."""
    body, request = record.body, request_of(record.body, copies.inputs)
    try:
        request = resolved(library, replace(request, only=(table,)) if table else request)
        outcome = execute(library, request)
    except Error as error:
        faults = map(copies.original_of, error.diagnostics)
        raise DataError(*faults, _not_reproduced(record, "it is now refused")) from None
    if differing := unlike_recorded(outcome, body):
        same = [name for name in outcome.tables if name not in differing]
        what = f"the values differ in {listed(differing, 20)}" + f", and not in {listed(same, 20)}" * bool(
            same
        )
        raise DataError(_not_reproduced(record, what))
    warnings = tuple(map(copies.original_of, outcome.warnings))
    if not table:
        recorded = list(map(warning_from, body["warnings"]))
        around = [each for each in recorded if each.code in _OF_SURROUNDINGS]
        warnings = (
            *_other_warnings(record, warnings),
            *(recorded if is_this_code(body) else (*around, *warnings)),
        )
    run = run_from(library, request, outcome)
    return replace(run, warnings=warnings, unsealed=tuple(body["unsealed"]), record=record)


def _not_reproduced(record: RunRecord, what: str) -> Diagnostic:
    message = f"Run {record.id} is not reproduced: {what}."
    if change := engine_change(record.body):
        remedy = "A later release may have corrected a wrong result. The one named reproduces the run."
        return Diagnostic("not-reproduced", f"{message} {change}", remedy=remedy)
    remedy = (
        "The engine is the same, so the record is not what these rules and inputs give. Do not rely on it."
    )
    return Diagnostic("not-reproduced", message, remedy=remedy)


def _other_warnings(record: RunRecord, warnings: Iterable[Diagnostic]) -> Iterable[Diagnostic]:
    """Another build may word one otherwise, so there only their codes are compared."""

    def told(code: str, message: str) -> tuple[str, str]:
        return code, message * is_this_code(record.body)

    recorded: list[Mapping[str, Any]] = record.body["warnings"]
    sides = (
        [(each["code"], each["message"]) for each in recorded],
        [(each.code, each.message) for each in warnings],
    )
    then, now = (Counter(told(*each) for each in side if each[0] not in _OF_SURROUNDINGS) for side in sides)
    lines = [
        f"  {when}: [{code}] {message}"
        for when, side, only in (("Only then", sides[0], then - now), ("Only now", sides[1], now - then))
        for code, message in dict.fromkeys(side)
        if told(code, message) in only
    ]
    if lines:
        heading = f"The values are the same, but the warnings are not. {engine_change(record.body)}".strip()
        yield Diagnostic(OTHER_WARNINGS, "\n".join([heading, *lines]), severity="warning")
