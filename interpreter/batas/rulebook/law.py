"""Laying rule files over one another to get the entries that stand at some date."""

from collections.abc import Collection, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from batas.diagnostics import Diagnostic, RuleError
from batas.language.source import Text
from batas.rulebook.compiling.accumulating import all_choices
from batas.rulebook.inheriting import with_members
from batas.rulebook.loading.documents import Items, Map
from batas.rulebook.loading.files import ASSUMED, REPLACEABLE, Entry, RuleFile, as_list
from batas.rulebook.repeals import repeal

_EXTENSIBLE = ("tables", "calculations", "holidays")
# An instrument can add choices to these, as to a table's column.
_WITH_CHOICES = ("indexes", "readings")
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

    @cached_property
    def _declared(self) -> dict[tuple[str, ...], list[str]]:
        """Each name that a formula can use, other than a rule's, with its choices."""
        found: dict[tuple[str, ...], list[str]] = {}
        for section in ("units", "calendars", "tables", *_WITH_CHOICES):
            for name, entry in self.section(section).items():
                for column, fields in {"": entry.fields, **entry.get("columns", {})}.items():
                    found[section, name, column] = list(fields.get("choices", ()))
        return found

    def keeps(self, earlier: "Law") -> bool:
        """Whether all that the earlier law declared is still there, with the same choices."""
        return all(self._declared.get(name) == choices for name, choices in earlier._declared.items())

    def amended(
        self,
        file: RuleFile,
        faults: list[Diagnostic],
        uncorrected: "Law | None" = None,
        instruments: Collection[str] = (),
    ) -> "Law":
        """For a correction, `uncorrected` is the law before the instrument that it corrects."""
        entries = dict(self.entries)
        for name in as_list(file.get("repeals")):
            try:
                repeal(entries, name, file, instruments)
            except RuleError as error:
                faults += error.diagnostics
        # Those from which it has just repealed a member, and to which it may still add one.
        trimmed = {each for each in entries.values() if each.origin is file and each.section == "parameters"}
        numbered = [
            name for name, index in self.section("indexes").items() if index.get("type") == "whole number"
        ]
        for entry in file.entries():
            rivals = _ONE_NAMESPACE if entry.section in _ONE_NAMESPACE else (entry.section,)
            older = next(
                (entries[rival, entry.name] for rival in rivals if (rival, entry.name) in entries), None
            )
            key = (entry.section, entry.name)
            if not older:
                if not (incomplete := _incomplete(entry)):
                    entries[key] = entry
                faults += incomplete
            elif uncorrected and _may_correct(entry, older):
                entries[key] = _correcting(entry, older, uncorrected.entries.get(key), faults)
            elif not _may_follow(entry, older) and not (older in trimmed and entry.section == older.section):
                remedy = "Give one of them another name."
                places = (older.name.place, entry.name.place)
                faults.append(Diagnostic("repeated", f"`{entry.name}` is defined twice.", places, remedy))
            elif entry.section == "parameters":
                entries[key] = with_members(_following(entry, older, faults), older, numbered)
            else:
                entries[key] = _following(entry, older, faults)
        return Law(entries)


def _incomplete(entry: Entry) -> list[Diagnostic]:
    """The schema cannot ask for these keys, since an amendment that adds a choice has none of them."""
    return [
        Diagnostic("schema", f"`{entry.name}` has no `{key}`.", (entry.name.place,), f"Add `{key}:`.")
        for key in (("default", "reason", "cite") if entry.section == "readings" else ())
        if key not in entry.fields
    ]


def _may_follow(entry: Entry, older: Entry) -> bool:
    if entry.section != older.section or entry.origin is older.origin:
        return False
    if entry.section in (*REPLACEABLE, *_WITH_CHOICES) and entry.origin.dates:
        # A shared file must not reach into a regulation that happens to use the same name.
        return older.origin.is_shared or not entry.origin.is_shared
    if entry.section in _OVERRIDABLE and older.origin.is_shared and not entry.origin.is_shared:
        return not entry.origin.dates
    return entry.section in _EXTENSIBLE


def _following(entry: Entry, older: Entry, faults: list[Diagnostic]) -> Entry:
    if entry.section == "readings" and older.get(ASSUMED) and older.header is entry.header:
        # Its own instrument now states it. Choices added meanwhile stay.
        older = replace(entry, fields=Map(entry.fields | {"choices": older.get("choices")}))
        older.fields.place = entry.fields.place
    if entry.section in _EXTENSIBLE or (entry.section in _WITH_CHOICES and entry.origin.dates):
        if entry.section != "holidays":
            faults += _unsafe_additions(entry, older)
        return replace(
            older, fields=_extended(older.fields, entry.fields, entry.section == "holidays", faults)
        )
    kept = _INHERITED.get(entry.section, ())
    if entry.origin.instrument is older.origin.instrument:
        kept = (*kept, "cite", "means")
    fields = Map({key: value for key, value in older.fields.items() if key in kept})
    fields.update(entry.fields)
    fields.place = entry.fields.place
    return replace(entry, fields=fields, former=older if entry.section in REPLACEABLE else None)


def _may_correct(entry: Entry, older: Entry) -> bool:
    """Whether it is a declaration that its instrument made or added to."""
    if entry.section != older.section or entry.section in REPLACEABLE or entry.origin is older.origin:
        return False
    return older.origin.instrument is entry.origin.instrument or _may_follow(entry, older)


def _correcting(entry: Entry, older: Entry, before: Entry | None, faults: list[Diagnostic]) -> Entry:
    """It may change whatever its instrument added. What was there before must still stand."""
    corrected = replace(older, fields=_extended(older.fields, entry.fields, True, faults))
    return _following(replace(entry, fields=corrected.fields), before, faults) if before else corrected


def _extended(old: Any, new: Any, may_change: bool, faults: list[Diagnostic], is_output: bool = False) -> Any:
    if isinstance(old, Map) and isinstance(new, Map):
        merged = Map(old)
        merged.place = old.place
        for key, opposite in (("add", "remove"), ("remove", "add")) if may_change else ():
            # Of a holiday that one file adds and another removes, the later word stands.
            if isinstance(old.get(key), Map) and isinstance(new.get(opposite), Map):
                merged[key] = copy(old[key])
                for day in new[opposite]:
                    merged[key].pop(day, None)
        for key, value in new.items():
            if (
                key in old
                and key in ("optional_inputs", "choices")
                and not (is_output or isinstance(value, Map))
            ):
                merged[key] = Items(all_choices(tuple(as_list(old[key])), tuple(as_list(value))))
            elif key == "days" and may_change and not is_output and min(old.get(key, [""])) in value:
                # A list of holidays that starts where the earlier one did is of the whole year.
                merged[key] = value
            elif key == "means" and "choices" in new and not is_output:
                merged[key] = value
            else:
                inside = is_output or key == "outputs"
                merged[key] = (
                    _extended(merged[key], value, may_change, faults, inside) if key in old else value
                )
        return merged
    if old != new and not may_change:
        message = "What is declared can be added to, but not changed: earlier results rest on it."
        faults.append(Diagnostic("changed-shape", message, (old.place, new.place), "Amend a rule instead."))
    return new if may_change else old


def _unsafe_additions(entry: Entry, older: Entry) -> list[Diagnostic]:
    """Additions that would change a result from before the amendment."""
    allowed = ("columns", "optional_inputs", "outputs", "means", *["choices"] * ("choices" in older.fields))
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
            keys += [key for key in column if key in ("unit", "type", "choices") and key not in earlier]
    for name, output in entry.get("outputs", {}).items():
        if name in older.get("outputs", {}):
            keys += [
                key for key in output if key in ("where", "dated") and key not in older.get("outputs")[name]
            ]
    remedy = "Add only optional columns, optional inputs, outputs, output columns and further choices."
    return [
        Diagnostic("changed-shape", f"`{key}` would alter earlier results.", (key.place,), remedy)
        for key in keys
    ]
