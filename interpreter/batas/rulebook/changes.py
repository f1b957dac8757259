"""What differs between the laws of two periods."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from batas.language.tree import Node
from batas.rulebook.body_text import BODY_KEYS
from batas.rulebook.history import Period
from batas.rulebook.loading.files import ASSUMED, Entry
from batas.rulebook.model import Check, Program, Rule

# Keys that describe an entry, and decide no result.
WORDING = ("cite", "means", "symbol", "inferred", "reason", "message", "remedy", "caveat", ASSUMED)
_FORMULAS = ("value", "formula", "require", "opening", "dated", *BODY_KEYS)


@dataclass(frozen=True)
class EntryChange:
    """`restated` is set again as it was, but for its wording, spacing or the unit of a constant.

    `changed` says only that it is written otherwise. Where a shared formula has changed under a rule, `old`
    and `new` have the same text.
    """

    section: str
    name: str
    kind: Literal["added", "repealed", "changed", "restated"]
    old: Entry | None
    new: Entry | None


def changes(before: Period | None, after: Period) -> tuple[EntryChange, ...]:
    """In the order of the files. With no `before`, everything is added."""
    older, newer = before.law.entries if before else {}, after.law.entries
    found = []
    for section, name in {**older, **newer}:
        old, new = older.get((section, name)), newer.get((section, name))
        if not (before and old and new):
            found.append(EntryChange(section, str(name), "added" if new else "repealed", old, new))
        elif _substance(old, before.program) != _substance(new, after.program):
            found.append(EntryChange(section, str(name), "changed", old, new))
        elif old.origin.key != new.origin.key and old.header is not new.header:
            found.append(EntryChange(section, str(name), "restated", old, new))
    return tuple(found)


def no_longer_assumed(before: Period, after: Period) -> list[str]:
    """Entries that were assumed from the very text that now applies, and so are no change."""
    pairs = ((old, after.law.entries.get(key)) for key, old in before.law.entries.items() if old.get(ASSUMED))
    return [old.name for old, new in pairs if new and old.header is new.header and not new.get(ASSUMED)]


def compiled_entry(entry: Entry, program: Program) -> Rule | Check | None:
    if entry.section == "checks":
        return program.checks[entry.name]
    return program.rules[entry.name] if entry.section in ("parameters", "rules") else None


def _substance(entry: Entry, program: Program) -> object:
    if not (compiled := compiled_entry(entry, program)):
        return entry.header, {key: value for key, value in entry.fields.items() if key not in WORDING}
    formulas = (
        (compiled.condition, compiled.dated)
        if isinstance(compiled, Check)
        else (compiled.formula, compiled.dated, compiled.opening)
    )
    return settings_of(entry), set(compiled.indexes), [node and fingerprint(node) for node in formulas]


def settings_of(entry: Entry) -> dict[str, object]:
    """What a parameter, rule or check states beside its formulas and its wording."""
    ignored = (*WORDING, *_FORMULAS, *(["unit"] if entry.section == "parameters" else []))
    stated = {str(key): value for key, value in entry.fields.items() if key not in ignored}
    return {"severity": "error", **stated} if entry.section == "checks" else stated


@lru_cache(maxsize=50_000)
def fingerprint(node: Node) -> Hashable:
    """Equal for two formulas that do the same operations on the same names and constants."""
    node = node.unwrapped
    if node.op == "rule":
        return node.op, node.value
    return outline(node), tuple(map(fingerprint, node.children))


def outline(node: Node) -> Hashable:
    """An operation without its operands."""
    keys = tuple(index for index, _ in node.by)
    keys += tuple(sorted(node.indexes)) if node.during else ()
    return node.op, node.value, node.type.kind, node.type.dimension, node.over, bool(node.where), keys
