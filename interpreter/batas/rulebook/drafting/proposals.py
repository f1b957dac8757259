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
from batas.rulebook.history import Period
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import DATED_SECTIONS, Entry
from batas.rulebook.model import Rule

_TARGET = re.compile(r"(.*?)\s*(?:\[(.*)\])?", re.DOTALL)
_NUMBER = re.compile(r"\+?(-?\d+(?:\.\d+)?)(?:\s*/\s*(\d+))?\s*([A-Za-z%][\w/*]*)?")


@dataclass(frozen=True)
class Proposal:
    old: Entry
    # Everything but the citation.
    fields: Mapping[str, Any]
    remark: str


def proposals(
    regulation: str, period: Period, values: Mapping[str, object], copies: Sequence[str]
) -> list[Proposal]:
    found: dict[Entry, Proposal] = {}
    for name in copies:
        for old in _entries(period, name.removeprefix(f"{regulation}."), DATED_SECTIONS):
            fields = {key: value for key, value in old.fields.items() if key != "cite"}
            remark = f"Copied from {old.origin.id} ({old.get('cite')}). Edit it, and keep its wording true."
            if "brackets" in fields:
                fields["brackets"] = standing_brackets(old, period.program)
                remark += " A bracket that is left out still stands; to end it, give it the value `repealed`."
            found[old] = Proposal(old, fields, remark)
    seen = set()
    for target, given in values.items():
        parts = _TARGET.fullmatch(target.removeprefix(f"{regulation}."))
        assert parts, "the pattern fits any text"
        [old] = _entries(period, parts[1], ("parameters",))
        members = tuple(member.strip() for member in parts[2].split(",")) if parts[2] else ()
        if (old, members) in seen:
            raise UsageError.of("usage", f"`{target}` is given twice.", remedy="Keep one.")
        seen.add((old, members))
        rule = period.program.rules[old.name]
        if rule.type.kind is Kind.BRACKETS:
            message = f"`{rule.name}` is a table of brackets."
            raise UsageError.of("usage", message, remedy=f"Copy it out with --edit {rule.name}.")
        kept = (
            found[old].fields
            if old in found
            else {key: old.get(key) for key in ("value", "unit") if old.get(key)}
        )
        value = _replaced(kept["value"], members, _value(period, rule, given), rule)
        remark = f"{old.get('means')} Was {value_text(old.get('value'))}, under {old.origin.id}."
        found[old] = Proposal(old, {**kept, "value": value}, remark)
    return list(found.values())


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


def _replaced(old: Any, members: Sequence[str], new: str, rule: Rule) -> Any:
    if isinstance(old, Mapping) != bool(members):
        form = f"{rule.name}[{', '.join(rule.indexes).upper()}]" if rule.indexes else rule.name
        message = f"`{rule.name}` has {'a value for each member' if rule.indexes else 'one value'}."
        raise UsageError.of("index", message, remedy=f"Write --set '{form}=VALUE'.")
    if not members:
        return new
    if members[0] not in old:
        remedy = f"{suggest(members[0], old)} To add a member, use --edit {rule.name}."
        raise UsageError.of("unknown-name", f"`{rule.name}` has no value for `{members[0]}`.", remedy=remedy)
    return {**old, members[0]: _replaced(old[members[0]], members[1:], new, rule)}


def _value(period: Period, rule: Rule, given: object) -> str:
    """As the file will have it."""
    if rule.type.kind is Kind.LIST:
        raise UsageError.of(
            "usage", f"`{rule.name}` is a list.", remedy=f"Copy it out with --edit {rule.name}."
        )
    is_decimal = isinstance(given, float | Decimal) and abs(Decimal(str(given)).adjusted()) < 100
    text = f"{Decimal(str(given)):f}" if is_decimal else str(given).strip()
    text = text.lower() if isinstance(given, bool) else text
    if rule.entry.get("type"):
        return text
    if rule.type.kind is Kind.NUMBER and (number := _NUMBER.fullmatch(text)):
        # The unit goes with the numerator: `1/3 h` would be read as one over three hours.
        text = f"{number[1]} {number[3] or rule.unit}".strip().replace(" %", "%")
        text += f" / {number[2]}" if number[2] else ""
    node = period.scope.formula(Text.loose(text, f"the new value of {rule.name}"))
    wanted = Type(rule.type.kind, rule.type.dimension)
    if not fits(node, wanted):
        describe = Call(node, period.scope.units, period.scope.calendars).describe
        message = f"`{text}` is {describe(node.type)}, but `{rule.name}` is {describe(wanted)}."
        raise node.error("unit", message, f"It now stands at {value_text(rule.entry.get('value'))}.")
    return text
