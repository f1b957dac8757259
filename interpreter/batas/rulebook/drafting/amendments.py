"""Starting an amendment: a small instrument file in the user's own folder."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from importlib.resources import files
from os import PathLike
from pathlib import Path

from batas.diagnostics import DataError, Diagnostic, Place, RuleError, UsageError
from batas.isolation import isolated
from batas.rulebook.arguments import Day, as_day
from batas.rulebook.drafting.proposals import Proposal, proposals
from batas.rulebook.drafting.yaml_text import comment, written
from batas.rulebook.history import History, Period, dates_of
from batas.rulebook.library import Library
from batas.rulebook.loading.files import DATED_SECTIONS
from batas.rulebook.loading.folders import EXAMPLES, SHARED, Source, find_sources

NO_CITATION = "CITATION NEEDED"
_SCHEMAS = ".schemas"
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
    rules: str | PathLike[str],
    *,
    id: str,
    effective: Day,
    adopted: Day | None = None,
    set: Mapping[str, object] | None = None,
    edit: str | Sequence[str] = (),
    title: str | None = None,
    cite: str | None = None,
    draft: bool = False,
    retroactive: str | None = None,
) -> Amendment:
    """Write `rules/regulation/id.yaml`, with new values for `set` and a copy of each entry in `edit`.

    It never overwrites, and writes nothing unless the regulation passes its checks with the new file.
    """
    folder, start, adoption = Path(rules), as_day(effective), as_day(adopted)
    if not start:
        raise UsageError.of("date", "An amendment needs a day to take effect.", remedy="Give `effective`.")
    library = Library(find_sources(folder if folder.exists() else None))
    history = library.history(regulation, drafts=draft)
    path = folder / regulation / f"{id}.yaml"
    _check_id(library, regulation, id)
    title, cite, retroactive = _line(title), _line(cite), _line(retroactive)
    if adoption and start < adoption and not retroactive:
        message = f"It would take effect on {start}, before its adoption on {adoption}."
        remedy = "Correct a date, or give the legal ground with --retroactive."
        raise RuleError.of("retroactive", message, remedy=remedy)
    period = _amended(history, start)
    entries = proposals(regulation, period, set or {}, [edit] if isinstance(edit, str) else edit)
    head = {
        "format": "1",
        "instrument": title or id,
        "status": "draft" if draft else "",
        "amends": period.instrument.id,
        "adopted": str(adoption or "unknown"),
        "effective": str(start),
        "retroactive": retroactive,
    }
    text = "\n".join([*_heading(library.title(regulation), head), *_body(entries, cite)]) + "\n"
    _check(library, Source(f"{regulation}/{id}.yaml", text, f"{path} (not written)"))
    _write({**_editor_files(folder, library), path: text}, path)
    notes = (replace(note, places=(Place(str(path)),)) for note in _warnings(history, start, entries, cite))
    return Amendment(path, tuple(notes))


def _check_id(library: Library, regulation: str, id: str) -> None:
    if not _ID.fullmatch(id) or _NOT_AN_ID.fullmatch(id):
        remedy = "Use up to 80 letters, digits, dots and hyphens, with no ending, such as 2027-order-03."
        raise UsageError.of(
            "name", f"`{id}` cannot be an instrument's id, which names its file.", remedy=remedy
        )
    for source in library.sources:
        if source.key.rpartition(".")[0].lower() == f"{regulation}/{id}".lower():
            remedy = "Choose another --id. Nothing is ever overwritten."
            raise RuleError.of("exists", f"`{id}` exists already.", Place(source.path), remedy=remedy)


def _line(text: str | None) -> str:
    line = " ".join((text or "").split())
    if re.search(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", line):
        raise UsageError.of("usage", f"{line!a} holds a character that text does not.", remedy="Retype it.")
    return line


def _amended(history: History, start: date) -> Period:
    """The law that stands on the day before."""
    earlier = [period for period in history.periods if period.start < start]
    if earlier and earlier[-1].end >= start:
        return earlier[-1]
    message = (
        f"No version of `{history.regulation}` is in force both on {start} and before it, to be amended."
    )
    remedy = "Give an --effective date after an instrument's own; `batas show` lists them."
    if any(dates_of(file).effective < start for file in history.left_out):
        remedy = "Only a draft can amend a draft: add --draft."
    elif earlier:
        remedy = f"It expired after {earlier[-1].end}. To revive it, write a file with `expires:` by hand."
    raise RuleError.of("no-version", message, remedy=remedy)


def _heading(regulation: str, head: Mapping[str, str]) -> Iterator[str]:
    yield f"# yaml-language-server: $schema=../{_SCHEMAS}/rule-file.schema.json"
    yield from comment(f"Amends: {regulation}.")
    yield from comment("State only what changes; the rest is inherited. After editing, run `batas check`.")
    yield ""
    hints = {
        ("adopted", "unknown"): "  # Write the date once it is known.",
        ("status", "draft"): "  # It applies only on request. Remove this line on adoption.",
    }
    for key, value in head.items():
        if value:
            yield "\n".join(written(key, value)) + hints.get((key, value), "")


def _body(entries: Sequence[Proposal], cite: str) -> Iterator[str]:
    for section in DATED_SECTIONS:
        for position, entry in enumerate(each for each in entries if each.old.section == section):
            yield from [""] if position else ["", f"{section}:"]
            yield from comment(entry.remark, 2)
            yield from written(entry.old.header, entry.fields, 2)
            yield from (
                written("cite", cite, 4) if cite else [f"    cite: {NO_CITATION}  # Name the provision."]
            )
    if not entries:
        yield ""
        yield from comment("Add `parameters:`, `rules:`, `checks:` or `repeals:` here.")


def _check(library: Library, source: Source) -> None:
    amended = Library([*library.sources, source])
    for drafts in (False, True):
        amended.history(source.folder, drafts=drafts)


def _warnings(history: History, start: date, entries: Sequence[Proposal], cite: str) -> Iterator[Diagnostic]:
    if entries and not cite:
        message = f"The file says {NO_CITATION} where a citation belongs."
        yield Diagnostic("no-citation", message, remedy="Name the provision there.", severity="warning")
    for entry in entries:
        name, key = entry.old.name, (entry.old.section, entry.old.name)
        for period in history.periods:
            later = period.law.entries.get(key)
            if period.start > start and (not later or later.origin is not entry.old.origin):
                message = (
                    f"This `{name}` holds only until {period.start - timedelta(days=1)}: "
                    f"{period.opened_by.title} then {'sets it again' if later else 'repeals it'}."
                )
                yield Diagnostic("superseded", message, severity="warning")
                break
        if "effectivity_date" in str(entry.fields):
            message = f"In the copy of `{name}`, `effectivity_date` now means {start}."
            remedy = f"To keep the earlier day, write {dates_of(entry.old.origin).effective} instead."
            yield Diagnostic("moved-date", message, remedy=remedy, severity="warning")


def _editor_files(folder: Path, library: Library) -> dict[Path, str]:
    """Those that the folder still lacks. Their paths are relative, so the folder can be moved."""
    patterns = {
        "rule-file.schema.json": [f"{name}/*.yaml" for name in (*library.regulations, SHARED)],
        "example-file.schema.json": [f"{EXAMPLES}/*.yaml"],
    }
    settings = {"yaml.schemas": {f"./{_SCHEMAS}/{name}": globs for name, globs in patterns.items()}}
    texts = {
        folder / _SCHEMAS / name: (files("batas.rulebook") / name).read_text("utf-8") for name in patterns
    }
    texts[folder / ".vscode" / "settings.json"] = json.dumps(settings, indent=2) + "\n"
    return {path: text for path, text in texts.items() if not path.exists()}


def _write(texts: Mapping[Path, str], instrument: Path) -> None:
    """All of them or none."""
    made: list[Path] = []
    try:
        for path, text in texts.items():
            for parent in reversed(path.parents):
                if not parent.exists():
                    parent.mkdir(exist_ok=True)
                    made.append(parent)
            with path.open("x", encoding="utf-8", newline="\n") as file:
                made.append(path)
                file.write(text)
    except BaseException as error:
        for path in reversed(made):
            with suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()
        if not isinstance(error, OSError):
            raise
        message = f"The amendment cannot be written: {error.strerror or error}."
        remedy = "Name a folder that you can write to, with room on its disk."
        raise DataError.of("file", message, Place(str(error.filename or instrument)), remedy=remedy) from None
