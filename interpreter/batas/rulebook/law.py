"""Laying rule files over one another to get the entries that stand at some date."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from batas.diagnostics import Diagnostic, suggest
from batas.language.source import Text
from batas.rulebook.loading.documents import Items, Map
from batas.rulebook.loading.files import DATED_SECTIONS, Entry, RuleFile, as_list

_REPLACEABLE = (*DATED_SECTIONS, "formulas")
_EXTENSIBLE = ("tables", "calculations", "holidays")
# A regulation's undated files can have their own, in place of the shared one.
_OVERRIDABLE = ("clock", "indexes")
# What a new version keeps unless it says otherwise. A rule's `means` is not: it would go stale.
_INHERITED = {
    "parameters": ("means", "symbol", "type", "places", "minimum", "maximum"),
    "rules": ("unit", "symbol", "places", "dated", "opening"),
}
# Formulas use all of these by bare name, so one name cannot serve two.
_ONE_NAMESPACE = ("parameters", "rules", "indexes", "readings")


@dataclass(frozen=True)
class Law:
    entries: Mapping[tuple[str, str], Entry] = field(default_factory=dict)

    def section(self, name: str) -> dict[str, Entry]:
        return self._sections.get(name, {})

    @cached_property
    def _sections(self) -> dict[str, dict[str, Entry]]:
        sections: dict[str, dict[str, Entry]] = {}
        for (section, name), entry in self.entries.items():
            sections.setdefault(section, {})[str(name)] = entry
        return sections

    def amended(self, file: RuleFile, faults: list[Diagnostic]) -> "Law":
        entries = dict(self.entries)
        for name in as_list(file.get("repeals")):
            found = [key for key in entries if key[0] in DATED_SECTIONS and key[1] == name]
            if not found:
                known = [name for section, name in entries if section in DATED_SECTIONS]
                message = f"`{name}` is not in force, so it cannot be repealed."
                faults.append(
                    Diagnostic("unknown-name", message, (name.place,), suggest(name, known, "Remove it."))
                )
            for key in found:
                del entries[key]
        for entry in file.entries():
            rivals = _ONE_NAMESPACE if entry.section in _ONE_NAMESPACE else (entry.section,)
            older = next(
                (entries[rival, entry.name] for rival in rivals if (rival, entry.name) in entries), None
            )
            if older and not _may_follow(entry, older):
                remedy = "Give one of them another name."
                places = (older.name.place, entry.name.place)
                faults.append(Diagnostic("repeated", f"`{entry.name}` is defined twice.", places, remedy))
            else:
                entries[entry.section, entry.name] = _following(entry, older, faults) if older else entry
        return Law(entries)


def _may_follow(entry: Entry, older: Entry) -> bool:
    if entry.section != older.section or entry.origin is older.origin:
        return False
    if entry.section in _OVERRIDABLE and older.origin.is_shared and not entry.origin.is_shared:
        return not entry.origin.dates
    if entry.section in _REPLACEABLE and entry.origin.dates:
        # A shared file must not reach into a regulation that happens to use the same name.
        return older.origin.is_shared or not entry.origin.is_shared
    return entry.section in _EXTENSIBLE


def _following(entry: Entry, older: Entry, faults: list[Diagnostic]) -> Entry:
    if entry.section in _EXTENSIBLE:
        if entry.section != "holidays":
            faults += _unsafe_additions(entry, older)
        return replace(
            older, fields=_extended(older.fields, entry.fields, entry.section == "holidays", faults)
        )
    fields = Map(
        {key: value for key, value in older.fields.items() if key in _INHERITED.get(entry.section, ())}
    )
    fields.update(entry.fields)
    fields.place = entry.fields.place
    return replace(entry, fields=fields)


def _extended(old: Any, new: Any, may_change: bool, faults: list[Diagnostic]) -> Any:
    if isinstance(old, Map) and isinstance(new, Map):
        merged = Map(old)
        merged.place = old.place
        for key, value in new.items():
            if key in old and key == "optional_inputs":
                merged[key] = Items([*as_list(old[key]), *as_list(value)])
            else:
                merged[key] = _extended(old[key], value, may_change, faults) if key in old else value
        return merged
    if old != new and not may_change:
        message = "A table or calculation can be added to, but not changed: earlier results rest on it."
        faults.append(Diagnostic("changed-shape", message, (old.place, new.place), "Amend a rule instead."))
    return new if may_change else old


def _unsafe_additions(entry: Entry, older: Entry) -> list[Diagnostic]:
    """Additions that would change a result from before the amendment."""
    allowed = ("columns", "optional_inputs", "outputs", "means")
    keys: list[Text] = [
        key for key in entry.fields if key not in allowed and entry.get(key) != older.get(key)
    ]
    for name, column in entry.get("columns", {}).items():
        if (
            name not in older.get("columns", {})
            and column.get("optional") != "true"
            and "default" not in column
        ):
            keys.append(name)
        if (earlier := older.get("columns", {}).get(name)) is not None:
            keys += [key for key in column if key in ("unit", "type") and key not in earlier]
    for name, output in entry.get("outputs", {}).items():
        if name in older.get("outputs", {}):
            keys += [
                key for key in output if key in ("where", "dated") and key not in older.get("outputs")[name]
            ]
    remedy = "Add only optional columns, optional inputs, outputs and output columns."
    return [
        Diagnostic("changed-shape", f"`{key}` would alter earlier results.", (key.place,), remedy)
        for key in keys
    ]
