"""The entries of a new amendment: parameters with new values, and copies to be edited."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from batas.diagnostics import UsageError, suggest
from batas.language.signatures import Call, fits
from batas.language.source import Text
from batas.language.types import Kind, Type
from batas.rulebook.body_text import standing_brackets
from batas.rulebook.compiling.bounds import BOUNDS
from batas.rulebook.history import Period
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import ASSUMED, DATED_SECTIONS, Entry, RuleFile, as_list
from batas.rulebook.loading.members import (
    FORMER,
    Members,
    nested,
    split_target,
    target_text,
    uses_former,
    values_key,
)
from batas.rulebook.model import Rule

_NUMBER = re.compile(r"\+?(-?\d+(?:\.\d+)?)(?:\s*/\s*(\d+))?\s*([A-Za-z%][\w/*]*)?")


@dataclass(frozen=True)
class Proposal:
    old: Entry
    # Everything but the citation, which only a parameter, rule or check has.
    fields: Mapping[str, Any]
    remark: str


def proposals(
    regulation: str,
    period: Period,
    values: Mapping[str, object],
    copies: Sequence[str],
    choices: Mapping[str, Sequence[str]],
    restated: RuleFile | None,
) -> list[Proposal]:
    """`restated` is the instrument that the new file corrects, if any."""
    found: dict[Entry, Proposal] = {}
    for name, added in choices.items():
        old, fields = _with_choices(period, name.removeprefix(f"{regulation}."), added)
        if old in found and "columns" in fields:
            fields["columns"] |= found[old].fields["columns"]
        found[old] = Proposal(old, fields, "These choices are added to the earlier ones.")
    for name in copies:
        for old in _entries(period, name.removeprefix(f"{regulation}."), DATED_SECTIONS):
            found[old] = _copy(period, old, restated)
    seen = set()
    for target, given in values.items():
        name, members = split_target(target.removeprefix(f"{regulation}."))
        [old] = _entries(period, name, ("parameters",))
        if (old, members) in seen:
            raise UsageError.of("usage", f"`{target}` is given twice.", remedy="Keep one.")
        seen.add((old, members))
        key = values_key(old.fields)
        text = _value(period, period.program.rules[name], members, given)
        if key == "value" and (members or not uses_former(text)):
            _check_members(period, period.program.rules[name], members, choices)
        kept = found[old].fields if old in found else {"unit": old.get("unit")} if old.get("unit") else {}
        if key in kept and isinstance(kept[key], Mapping) != bool(members):
            raise UsageError.of("usage", f"`{name}` is given both whole and by member.", remedy="Keep one.")
        was = "; ".join(
            _was(old, each) for entry, each in sorted(seen, key=lambda pair: pair[1]) if entry is old
        )
        found[old] = Proposal(
            old, {**kept, key: _with(kept.get(key), members, text)}, f"{old.get('means')} {was}."
        )
    return list(found.values())


def _copy(period: Period, old: Entry, restated: RuleFile | None) -> Proposal:
    fields = {key: value for key, value in old.fields.items() if key not in ("cite", ASSUMED)}
    remark = f"Copied from {old.origin.id} ({old.get('cite')}). Edit it, and keep its wording true."
    if "brackets" in fields:
        fields["brackets"] = standing_brackets(old, period.program)
        remark += " A bracket that is left out still stands; to end it, name it under `repeals`."
    # In a later instrument, a copy of `former * 105%` would add 5% once more.
    relative = [
        members
        for members in old.values or [()]
        if period.can_build_on_former(old) and old.section != "checks" and uses_former(old.substance(members))
        if old.setter(members).origin.instrument is not restated
    ]
    if relative and old.values:
        key = values_key(fields)
        fields[key] = nested(old.values | dict.fromkeys(relative, FORMER), old.get(key))
    elif relative:
        fields = {"means": old.get("means"), "formula": FORMER}
    was = "; ".join(value_text(old.substance(members)) for members in relative)
    return Proposal(
        old, fields, remark + f" Here `{FORMER}` stands for all that was: {was}." * bool(relative)
    )


def _was(old: Entry, members: Members) -> str:
    if not members:
        return f"Was {value_text(old.get(values_key(old.fields)))}, under {old.origin.id}"
    if members not in old.values:
        return f"{', '.join(members)} is new"
    return (
        f"{', '.join(members)} was {value_text(old.values[members])}, under {old.setter(members).origin.id}"
    )


def _with(values: Any, members: Sequence[str], new: str) -> Any:
    if not members:
        return new
    return {**(values or {}), members[0]: _with((values or {}).get(members[0]), members[1:], new)}


def _with_choices(period: Period, name: str, added: Sequence[str]) -> tuple[Entry, dict[str, Any]]:
    """The declaration that has the choices, and the keys that add to it."""
    law = period.law
    owners = {
        each: entry for section in ("indexes", "readings") for each, entry in law.section(section).items()
    }
    stated = {each: entry.fields for each, entry in owners.items()}
    for table, entry in law.section("tables").items():
        for column, fields in entry.get("columns", {}).items():
            owners[f"{table}.{column}"], stated[f"{table}.{column}"] = entry, fields
    known = [each for each, fields in stated.items() if "choices" in fields]
    if name not in known and len(alike := [each for each in known if each.endswith(f".{name}")]) == 1:
        name = alike[0]
    if name not in known:
        message = f"There is no index, reading or TABLE.COLUMN `{name}` that has choices."
        raise UsageError.of("unknown-name", message, remedy=suggest(name, known))
    old, choices = owners[name], dict.fromkeys(added, "")
    if old.section == "readings":
        choices = {
            choice.strip(): means.strip() for choice, _, means in (each.partition(":") for each in added)
        }
        if not all(choices.values()):
            remedy = f"Write --add-choice '{name}=CHOICE: what it means'."
            raise UsageError.of("usage", "A reading's choice needs its meaning.", remedy=remedy)
    earlier = stated[name]["choices"]
    if there := [
        choice for choice in choices if choice in (earlier if old.section == "readings" else as_list(earlier))
    ]:
        raise UsageError.of("usage", f"`{there[0]}` is a choice of `{name}` already.", remedy="Leave it out.")
    fields = {"choices": choices if old.section == "readings" else list(choices)}
    return old, {"columns": {name.partition(".")[2]: fields}} if old.section == "tables" else fields


def _entries(period: Period, name: str, sections: Sequence[str]) -> list[Entry]:
    entries = period.law.entries
    if found := [entries[section, name] for section in sections if (section, name) in entries]:
        return found
    if any((section, name) in entries for section in DATED_SECTIONS):
        message = f"`{name}` is not a parameter, so it has no value to set."
        raise UsageError.of("usage", message, remedy=f"Copy it out with --edit {name}.")
    what = "parameter" if len(sections) == 1 else "parameter, rule or check"
    known = [each for section, each in entries if section in sections]
    message = f"There is no {what} `{name}` under {period.instrument.title}."
    raise UsageError.of("unknown-name", message, remedy=suggest(name, known))


def _check_members(period: Period, rule: Rule, members: Members, added: Mapping[str, Sequence[str]]) -> None:
    if len(members) != len(rule.indexes):
        form = target_text(rule.name, tuple(index.upper() for index in rule.indexes))
        message = f"`{rule.name}` has {'a value for each member' if rule.indexes else 'one value'}."
        raise UsageError.of("index", message, remedy=f"Write --set '{form}=VALUE'.")
    for member, name in zip(members, rule.indexes, strict=True):
        index = period.program.indexes[name]
        if index.type.choices and member not in (*index.type.choices, *added.get(index.base, ())):
            remedy = (
                f"{suggest(member, index.type.choices)} To add it, give --add-choice {index.base}={member}."
            )
            raise UsageError.of("unknown-name", f"`{member}` is not a choice of `{name}`.", remedy=remedy)


def _value(period: Period, rule: Rule, members: Members, given: object) -> str:
    """As the file will have it."""
    if rule.type.kind is Kind.LIST:
        raise UsageError.of(
            "usage", f"`{rule.name}` is a list.", remedy=f"Copy it out with --edit {rule.name}."
        )
    wanted = Type(rule.type.kind, rule.type.dimension)
    if rule.type.kind is Kind.BRACKETS:
        if len(members) != 1:
            remedy = f"Write --set '{rule.name}[BOUND]=VALUE', or copy it out with --edit {rule.name}."
            raise UsageError.of("usage", f"`{rule.name}` is a table of brackets.", remedy=remedy)
        wanted = rule.type.parts[1]
    is_decimal = isinstance(given, float | Decimal) and abs(Decimal(str(given)).adjusted()) < 100
    text = f"{Decimal(str(given)):f}" if is_decimal else str(given).strip()
    text = text.lower() if isinstance(given, bool) else text
    # What `former` stands for is known only in the new file, which is checked whole.
    if rule.entry.get("type") or uses_former(text):
        return text
    if wanted.kind is Kind.NUMBER and (number := _NUMBER.fullmatch(text)):
        # The unit goes with the numerator: `1/3 h` would be read as one over three hours.
        text = f"{number[1]} {number[3] or _unit_for(period, rule, members)}".strip().replace(" %", "%")
        text += f" / {number[2]}" if number[2] else ""
    node = period.scope.formula(Text.loose(text, f"the new value of {rule.name}"))
    if not fits(node, wanted):
        describe = Call(node, period.scope.units, period.scope.calendars).describe
        message = f"`{text}` is {describe(node.type)}, but `{rule.name}` is {describe(wanted)}."
        raise node.error("unit", message, f"It now stands at {value_text(rule.entry.get('value'))}.")
    return text


def _unit_for(period: Period, rule: Rule, members: Members) -> str:
    """A bare number has the unit of the value that it replaces; for a new member, that of all the others."""
    values = rule.entry.values
    units = _written_units(rule.entry, members) or {
        unit for each in values for unit in _written_units(rule.entry, each)
    }
    if units == {None} and not members:
        # A formula is safe only if all its like amounts are in the one unit, and it can be no share.
        parts = [each for each in period.program.reached((rule.formula,)) if each.op == "literal"]
        alike = {str(each.unit or "") for each in parts if each.type.dimension == rule.type.dimension}
        may_be_share = any(str(each.unit).startswith("%") or each.value == 0 for each in parts)
        units = {None} if may_be_share and not rule.type.dimension else {str(rule.unit), *alike}
    elif not units and any("%" in value_text(rule.entry.get(side)) for side in BOUNDS):
        units = {"%"}
    if len(units) > 1 or None in units:
        message = (
            f"It is not clear in which unit a bare number for `{target_text(rule.name, members)}` is meant."
        )
        remedy = "Give the number its unit; for a plain one, write `* 1` after it."
        raise UsageError.of("unit", message, remedy=remedy)
    written = next(iter(units), "") or ""
    return (written if units else str(rule.unit)) if members else str(rule.unit) or written


def _written_units(entry: Entry, members: Members) -> set[str | None]:
    """Of the number that a value is, or was before `former` or a bare 0. None stands for a formula."""
    version: Entry | None = entry
    while version and members in version.values:
        stated = version.substance(members)
        number = _NUMBER.fullmatch(stated) if isinstance(stated, str) else None
        if not uses_former(stated) and not (number and not number[3] and not Decimal(number[1])):
            return {number[3] or str(entry.get("unit")) if number else None}
        version = version.setter(members).replaced
    return set()
