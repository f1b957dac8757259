"""Starting an amendment: a small instrument file in the user's own folder."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from batas.diagnostics import Diagnostic, Place, RuleError, UsageError
from batas.isolation import isolated
from batas.rulebook.approval.office import find_office, layers
from batas.rulebook.approval.people import user
from batas.rulebook.approval.seals import SEALS_FOLDER
from batas.rulebook.arguments import Day, Folders, as_day, as_folders, as_names
from batas.rulebook.drafting.amended_law import instrument_named, latest_of, law_before, law_with
from batas.rulebook.drafting.new_files import SCHEMAS, editor_files, one_line, write_all
from batas.rulebook.drafting.proposals import Proposal, proposals
from batas.rulebook.drafting.yaml_text import comment, written
from batas.rulebook.history import History, dates_of
from batas.rulebook.library import Library
from batas.rulebook.loading.files import DATED_SECTIONS, SECTIONS, Entry, RuleFile, id_in
from batas.rulebook.loading.folders import EXAMPLES, Source, find_sources
from batas.rulebook.loading.members import Members, values_in

NO_CITATION = "CITATION NEEDED"
_ID = re.compile(r"[A-Za-z0-9]([A-Za-z0-9._-]{0,78}[A-Za-z0-9])?")
# Windows keeps the first for devices, and `diff` would take the last for a date.
_NOT_AN_ID = re.compile(
    r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?|.*\.(ya?ml|txt)|\d{4}-\d\d-\d\d", re.IGNORECASE
)


@dataclass(frozen=True)
class Amendment:
    """The file that was written, and what its author should still see to."""

    path: Path
    warnings: tuple[Diagnostic, ...]


@isolated
def amend(
    regulation: str,
    rules: Folders = None,
    *,
    id: str,
    effective: Day | None = None,
    adopted: Day | None = None,
    set: Mapping[str, object] | None = None,
    edit: str | Sequence[str] = (),
    title: str | None = None,
    cite: str | None = None,
    draft: bool = False,
    retroactive: str | None = None,
    repeal: str | Sequence[str] = (),
    add_choice: Mapping[str, str | Sequence[str]] | None = None,
    amends: str | Sequence[str] = (),
    corrects: str | None = None,
    corrected_adoption: Day | None = None,
    sets_aside: str | Sequence[str] = (),
    expires: Day | None = None,
    part: str | None = None,
    by: str | None = None,
    reason: str | None = None,
) -> Amendment:
    """Write `rules/regulation/id.yaml`, with new values for `set` and a copy of each entry in `edit`.

    Of several folders it goes in the last. With `part`, write `rules/regulation/id/part.yaml`. It never
    overwrites, and writes nothing unless the regulation passes its checks with the new file.
    """
    (folder, library), start, adoption = drafting_in(rules), as_day(effective), as_day(adopted)
    library.history(regulation)
    whole = _checked_id(library, regulation, id, part)
    key = f"{regulation}/{id}/{part}.yaml" if part else f"{regulation}/{id}.yaml"
    title, cite, retroactive = one_line(title), one_line(cite), one_line(retroactive)
    head: dict[str, Any] = {
        "instrument": title,
        "status": "draft" if draft else "",
        "amends": _one_or_more(amends),
        "corrects": corrects,
        "sets_aside": list(as_names(sets_aside)),
        "adopted": str(adoption or ""),
        "corrected_adoption": str(as_day(corrected_adoption) or ""),
        "effective": str(start or ""),
        "expires": "never" if expires == "never" else str(as_day(expires) or ""),
        "retroactive": retroactive,
        "reason": one_line(reason),
        "drafter": one_line(by),
    }
    if whole:
        _check_same_head(whole, head)
        history, period = law_with(library, regulation, whole)
        head = {}
    elif corrects:
        history, period = law_with(library, regulation, instrument_named(library, regulation, corrects))
    else:
        start = _checked_start(start, adoption, retroactive)
        history, period = law_before(library, regulation, start, draft, as_names(amends), head["sets_aside"])
        head["amends"] = head["amends"] or _one_or_more(latest_of(history, period))
    if head:
        head |= {"instrument": title or id, "adopted": head["adopted"] or "unknown"}
        head["drafter"] = head["drafter"] or user()
    added = {name: as_names(choices) for name, choices in (add_choice or {}).items()}
    named = whole.id if whole else corrects
    restated = next((file.instrument for file in history.instruments if file.id == named), None)
    entries = proposals(regulation, period, set or {}, as_names(edit), added, restated)
    head = {"format": "1", **head, "repeals": [one_line(name) for name in as_names(repeal)]}
    hint = not any(head.get(key) for key in ("repeals", "sets_aside", "corrects", "expires"))
    lines = [*_heading(library.title(regulation), head, key), *_body(entries, cite, hint)]
    text, path = "\n".join(lines) + "\n", folder / key
    amended = Library([*library.sources, Source(key, text, f"{path} (not written)")])
    history = next(each for each in amended.histories(regulation) if _applies(each, id))
    write_all({**editor_files(folder, library.regulations), path: text.encode()}, "The amendment")
    notes = (replace(note, places=(Place(str(path)),)) for note in _warnings(history, id, entries, cite))
    return Amendment(path, tuple(notes))


def drafting_in(rules: Folders) -> tuple[Path, Library]:
    """The folder that takes a new file, which is the last that is named or else the office's, and the law."""
    named = as_folders(rules)
    office = find_office(named)
    if not (folders := layers(office, named)):
        remedy = "Give --rules DIR, or make an office's folder with `batas init`."
        raise UsageError.of("usage", "No folder of your own rules is named.", remedy=remedy)
    alike = [each for each in folders if named and each.resolve() == named[-1].resolve()]
    folder = (alike or folders)[-1]
    return folder, Library(find_sources(*(each for each in folders if each != folder or each.exists())))


def _one_or_more(ids: str | Sequence[str]) -> str | list[str]:
    return found[0] if len(found := list(as_names(ids))) == 1 else found


def _applies(history: History, id: str) -> bool:
    return all(file.id != id for file in history.left_out)


def _checked_start(start: date | None, adoption: date | None, retroactive: str) -> date:
    if not start:
        raise UsageError.of("date", "An amendment needs a day to take effect.", remedy="Give --effective.")
    if adoption and start < adoption and not retroactive:
        message = f"It would take effect on {start}, before its adoption on {adoption}."
        remedy = "Correct a date, or give the legal ground with --retroactive."
        raise RuleError.of("retroactive", message, remedy=remedy)
    return start


def _checked_id(library: Library, regulation: str, id: str, part: str | None) -> RuleFile | None:
    """The instrument to which this is a further part, if it is one."""
    for name in (id, *([] if part is None else [part])):
        if (
            not _ID.fullmatch(name)
            or _NOT_AN_ID.fullmatch(name)
            or (part and id.lower() in (EXAMPLES, SEALS_FOLDER))
        ):
            remedy = "Use up to 80 letters, digits, dots and hyphens, with no ending, such as 2027-order-03."
            message = f"`{name}` cannot be an instrument's id or part, which names its file."
            raise UsageError.of("name", message, remedy=remedy)
    for source in library.texts(regulation):
        is_sibling = part and source.is_part and Path(source.key).stem.lower() != part.lower()
        if id_in(source.key).lower() == id.lower() and not (is_sibling and id_in(source.key) == id):
            remedy = f"Choose another --id{' or --part' * source.is_part}. Nothing is ever overwritten."
            message = f"`{source.name.rpartition('.')[0]}` exists already."
            raise RuleError.of("exists", message, Place(source.path), remedy=remedy)
    return next((file for file in library.files(regulation) if file.id == id and not file.is_shared), None)


def _check_same_head(whole: RuleFile, head: Mapping[str, Any]) -> None:
    for key, value in head.items():
        if value and value != whole.get(key):
            message = f"`{whole.id}` has its `{key}` in another part, and this differs from it."
            remedy = "Leave that option out, or edit that part."
            raise UsageError.of("usage", message, whole.get("instrument").place, remedy=remedy)


def _heading(regulation: str, head: Mapping[str, Any], file: str) -> Iterator[str]:
    yield f"# yaml-language-server: $schema={'../' * file.count('/')}{SCHEMAS}/rule-file.schema.json"
    yield from comment(f"Amends: {regulation}.")
    yield from comment("State only what changes; the rest is inherited. After editing, run `batas check`.")
    yield ""
    hints = {
        ("adopted", "unknown"): "  # Write the date once it is known.",
        ("status", "draft"): "  # It applies only on request. Remove this line on adoption.",
    }
    for key, value in head.items():
        if value:
            yield "\n".join(written(key, value)) + hints.get((key, str(value)), "")


def _body(entries: Sequence[Proposal], cite: str, hint: bool) -> Iterator[str]:
    for section in SECTIONS:
        for position, entry in enumerate(each for each in entries if each.old.section == section):
            yield from [""] if position else ["", f"{section}:"]
            yield from comment(entry.remark, 2)
            yield from written(entry.old.header, entry.fields, 2)
            if section in DATED_SECTIONS:
                yield from (
                    written("cite", cite, 4) if cite else [f"    cite: {NO_CITATION}  # Name the provision."]
                )
    if hint and not entries:
        yield ""
        yield from comment("Add `parameters:`, `rules:`, `checks:` or `repeals:` here.")


def _warnings(history: History, id: str, entries: Sequence[Proposal], cite: str) -> Iterator[Diagnostic]:
    """`history` has the new file."""
    file = next(file for file in history.instruments if file.id == id and not file.is_shared)
    start, entries = (
        dates_of(file).effective,
        [each for each in entries if each.old.section in DATED_SECTIONS],
    )
    if entries and not cite:
        message = f"The file says {NO_CITATION} where a citation belongs."
        yield Diagnostic("no-citation", message, remedy="Name the provision there.", severity="warning")
    for entry in entries:
        name, key = entry.old.name, (entry.old.section, entry.old.name)
        own = values_in(entry.fields) if entry.old.values else {(): None}
        for period in (period for period in history.periods if period.start >= start):
            later = period.law.entries.get(key)
            if not later or not all(_rests_on(later, members, file) for members in own):
                message = (
                    f"This `{name}` holds only until {period.start - timedelta(days=1)}: "
                    f"{period.opened_by.title} then {'sets it again' if later else 'repeals it'}."
                )
                yield Diagnostic("superseded", message, severity="warning")
                break
        if "effectivity_date" in str(entry.fields) and dates_of(entry.old.origin).effective != start:
            message = f"In the copy of `{name}`, `effectivity_date` now means {start}."
            remedy = f"To keep the earlier day, write {dates_of(entry.old.origin).effective} instead."
            yield Diagnostic("moved-date", message, remedy=remedy, severity="warning")


def _rests_on(entry: Entry, members: Members, file: RuleFile) -> bool:
    return any(file in entry.authors(each) for each in ([members] if members else entry.values or [()]))
