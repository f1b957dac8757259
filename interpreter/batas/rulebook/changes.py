"""What differs between the laws of two periods, and what rests on it."""

from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from batas.language.tree import Node
from batas.rulebook.history import Period
from batas.rulebook.loading.files import Entry
from batas.rulebook.model import Check, Program, Rule

# Keys that describe an entry, and decide no result.
WORDING = ("cite", "means", "symbol", "inferred", "reason", "message", "remedy")
_FORMULAS = ("value", "formula", "require", "opening", "dated")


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
        elif old.origin.key != new.origin.key:
            found.append(EntryChange(section, str(name), "restated", old, new))
    return tuple(found)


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
    if node.op == "formula":
        return fingerprint(node.args[0])
    if node.op == "rule":
        return node.op, node.value
    return outline(node), tuple(map(fingerprint, node.children))


def outline(node: Node) -> Hashable:
    """An operation without its operands."""
    keys = tuple(index for index, _ in node.by)
    return node.op, node.value, node.type.kind, node.type.dimension, node.over, bool(node.where), keys


def dependents(
    program: Program, names: Collection[str], *, calendars: bool = False
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """What uses these rules or parameters (or any calendar), however indirectly.

    First the other parameters, rules and checks; then each `calculation.output.column`.
    """

    def names_one(roots: tuple[Node, ...], using: dict[str, str]) -> bool:
        return any(
            (node.op == "rule" and using.get(node.value, node.value) in names)
            or (calendars and node.type.dimension in program.calendars)
            for node in program.reached(roots, using)
        )

    def uses(roots: tuple[Node, ...], using: dict[str, str]) -> bool:
        moved = [indexes for indexes, node in _deciding_rows(program) if names_one((node,), using)]
        return names_one(roots, using) or any(
            indexes <= node.indexes for indexes in moved for node in program.reached(roots, using)
        )

    owners: list[tuple[str, Rule | Check]] = [*program.rules.items(), *program.checks.items()]
    outputs = [
        f"{calculation.name}.{output.name}.{column.header}"
        for calculation in program.calculations.values()
        for output in calculation.outputs.values()
        for keys in [(*(key.formula for key in output.keys), output.where, output.dated, calculation.dated)]
        for column in output.columns
        if uses((column.formula, *filter(None, keys)), dict(calculation.using))
    ]
    return tuple(name for name, owner in owners if name not in names and uses(owner.parts, {})), tuple(
        outputs
    )


def _deciding_rows(program: Program) -> Iterator[tuple[frozenset[str], Node]]:
    """The formulas that decide which rows some indexes have, how long they last and which law they follow."""
    yield from program.rows.items()
    for name, index in program.indexes.items():
        for node in filter(None, (*index.sources, index.own_length, index.dated)):
            yield frozenset([name]), node
