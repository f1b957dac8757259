"""Which of the user's own files a run must own up to, and which texts its record keeps."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from batas.audit.records import request_of
from batas.engine.provenance import Provenance
from batas.execution.requests import calculation_for
from batas.rulebook.approval.local_files import LocalFile, local_file
from batas.rulebook.history import History
from batas.rulebook.library import Library
from batas.rulebook.loading.files import SECTIONS, RuleFile, as_list
from batas.rulebook.loading.folders import SHARED, Source
from batas.rulebook.report_layouts import report_entries


def disclosed(library: Library, provenance: Provenance) -> tuple[LocalFile, ...]:
    """All of them, but for drafts that were not asked for and sealed amendments that no figure rests on.

    A correction counts even if nothing rests on it, since it may be why an instrument was not applied.
    """
    history = provenance.history
    behind = {file for files in provenance.instruments.values() for file in files}
    idle = {each for file in _unasked(history) for each in file.local}
    idle |= {
        each
        for file in history.instruments
        if file not in behind and {"parameters", "rules"}.issuperset(set(SECTIONS) & set(file.document))
        for each in file.local
        if each.approvals and not each.corrects
    }
    own = library.local_files(history.regulation)
    # A file that was put among the shipped ones is the user's too.
    added = set(library.unsealed(history.regulation)) - {each.file for each in own}
    added -= {key for file in _unasked(history) for key in file.parts.values() or [file.key]}
    reports = _own_reports(library, history, provenance.evaluator.calculation)
    return (*(each for each in own if each not in idle), *map(LocalFile, sorted(added)), *reports)


def local_at_most(library: Library, record: Mapping[str, Any]) -> tuple[LocalFile, ...]:
    """Without running it again: all of a recorded run's own files, but for drafts that it did not ask for."""
    request = request_of(record, {})
    history, calculation = calculation_for(library, request)
    idle = {each for file in _unasked(history) for each in file.local}
    own = (each for each in library.local_files(history.regulation) if each not in idle)
    return (*own, *_own_reports(library, history, calculation.name))


def _own_reports(library: Library, history: History, calculation: str) -> list[LocalFile]:
    """A file of reports needs no seal and moves no figure, but can print anything on a page or a form."""
    shipped = {source.key for source in library.sources if source.shipped}
    files = dict.fromkeys(
        entry.origin
        for entry in report_entries(history)
        if calculation in as_list(entry.get("in")) and not (entry.origin.local or entry.origin.key in shipped)
    )
    found = (
        local_file(each.key, each.text, {}, library.own_seals(each.key), False, library.trust)
        for each in files
    )
    return [replace(each, reason=each.reason or "It only lays out reports") for each in found]


def _unasked(history: History) -> list[RuleFile]:
    """Drafts, but none that an edit has made of adopted law."""
    drafts = (file for file in history.left_out if file.is_draft)
    return [file for file in drafts if not any(each.is_revised for each in file.local)]


def kept_sources(library: Library, history: History) -> list[Source]:
    """A record may be sent to outsiders, so it holds no unsealed draft that the run can do without."""
    unasked = [file for file in _unasked(history) if not any(each.approvals for each in file.local)]
    while needed := [file for file in unasked if file.id in _named_by(set(history.files) - set(unasked))]:
        unasked = [file for file in unasked if file not in needed]
    private = {each.file for file in unasked for each in file.local if not library.own_seals(each.file)}
    return [
        source
        for source in library.sources
        if source.folder in (SHARED, history.regulation)
        and not source.is_example
        and source.key not in private
    ]


def _named_by(files: set[RuleFile]) -> set[str]:
    links = (as_list(file.get(key)) for file in files for key in ("amends", "corrects", "sets_aside"))
    return {id for ids in links for id in ids} | {file.get("assumes", {}).get("from") for file in files}
