"""What rests on the differences between the laws of two periods."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import zip_longest

from batas.language.tree import Node
from batas.rulebook.changes import fingerprint
from batas.rulebook.model import Calculation, Check, Output, OutputColumn, Program, Rule

Indexes = frozenset[str]


def dependents(
    before: Program, after: Program, names: Collection[str]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """What uses these rules or parameters, or a calendar, default, rows or dates that differ.

    First the other parameters, rules and checks; then each `calculation.output.column`.
    """
    outputs, every = [], [_Effects(before, after, names, None)]
    for calculation in after.calculations.values():
        every.append(effects := _Effects(before, after, names, calculation))
        older = before.calculations.get(calculation.name)
        for output in calculation.outputs.values():
            was = older.outputs.get(output.name) if older else None
            for column in output.columns:
                parts = _parts(output, column)
                twin = (
                    next((each for each in was.columns if each.header == column.header), None)
                    if was
                    else None
                )
                # A shared formula can change under an output, which has no entry to say so.
                if (
                    not (was and twin)
                    or (twin.unit, twin.places) != (column.unit, column.places)
                    or _differ(_parts(was, twin), parts)
                    or effects.touches(parts, output.indexes)
                ):
                    outputs.append(f"{calculation.name}.{output.name}.{column.header}")
    owners: list[tuple[str, Rule | Check]] = [*after.rules.items(), *after.checks.items()]
    rules = (
        name
        for name, owner in owners
        if not (isinstance(owner, Rule) and name in names) and any(effects.has(owner) for effects in every)
    )
    return tuple(rules), tuple(outputs)


def is_used(owner: Rule | Check, program: Program, calculation: str) -> bool:
    if isinstance(owner, Check):
        return calculation in owner.calculations
    found = program.calculations.get(calculation)
    return found is not None and owner.name in rules_used(program, found)


def rules_used(program: Program, calculation: Calculation) -> set[str]:
    checks = (each for each in program.checks.values() if calculation.name in each.calculations)
    owners: list[Output | Check] = [*calculation.outputs.values(), *checks]
    nodes = program.reached(tuple(part for owner in owners for part in owner.parts), calculation.using)
    return {calculation.using.get(node.value, node.value) for node in nodes if node.op == "rule"}


def _parts(output: Output, column: OutputColumn) -> tuple[Node, ...]:
    keys = (key.formula for key in output.keys)
    return (column.formula, *keys, *filter(None, (output.where, output.dated)))


def _differ(old: Iterable[Node], new: Iterable[Node]) -> bool:
    return any(one != other for one, other in zip_longest(map(fingerprint, old), map(fingerprint, new)))


def _deciding_rows(program: Program, calculation: str) -> dict[tuple[str, Indexes], tuple[Node, ...]]:
    """The formulas that decide which rows some indexes have, how long they last and which law they follow."""
    found: dict[tuple[str, Indexes], tuple[Node, ...]] = {
        ("rows", indexes): (where,) for indexes, where in program.rows.items()
    }
    for name, index in program.indexes.items():
        base = program.indexes[index.base]
        found["index", frozenset([name])] = (
            *base.sources,
            *base.bounds,
            *filter(None, (base.own_length, index.dated)),
        )
    if (own := program.calculations.get(calculation)) and own.dated:
        found["dated", own.dated.indexes] = (own.dated,)
    return found


def _declared(program: Program) -> dict[tuple[str, object], object]:
    """What says how an input is read. Only a correction can change it."""
    found: dict[tuple[str, object], object] = {
        ("reading", name): each.default for name, each in program.readings.items()
    }
    for name, table in program.tables.items():
        found["table", name] = table.manner
        found |= {("column", (name, each.name)): (each.kind, each.unit) for each in table.columns}
    return found


def _naming_fields(calculation: Calculation) -> set[tuple[str, str, str]]:
    tables = (table for table in calculation.inputs.values() if table.rows != "extra")
    return {
        (table.name, field.name, field.index) for table in tables for field in table.fields if field.index
    }


class _Effects:
    """How far the differences reach in one calculation, or outside any."""

    def __init__(
        self, before: Program, after: Program, names: Collection[str], calculation: Calculation | None
    ) -> None:
        self._program, self._names, self._calculation = after, names, calculation
        self._using: Mapping[str, str] = calculation.using if calculation else {}
        self._calendars = {key for key, each in after.calendars.items() if before.calendars.get(key) != each}
        self._defaults = {key for key, _ in before.defaults.items() ^ after.defaults.items()}
        was, now = _declared(before), _declared(after)
        self._redeclared = {key for key in was.keys() & now.keys() if was[key] != now[key]}
        name = calculation.name if calculation and calculation.name in before.calculations else ""
        old, new = (_deciding_rows(side, name) for side in (before, after))
        # Any row that has all of one of these sets of indexes may come, go or change its date.
        self._moved = {key[1] for key in old | new if _differ(old.get(key, ()), new.get(key, ()))}
        self._moved.update(self._named_on_one_side(before))
        self._moved.update(
            frozenset([name])
            for name, index in after.indexes.items()
            if before.indexes.get(name, index).type != index.type
        )
        while more := {
            indexes
            for (_, indexes), nodes in new.items()
            if indexes not in self._moved and self._reads(nodes)
        }:
            self._moved |= more
        self._used = rules_used(after, calculation) if calculation else set()

    def _named_on_one_side(self, before: Program) -> Iterator[Indexes]:
        """A table or column that only one side reads brings members of its own."""
        if self._calculation and (older := before.calculations.get(self._calculation.name)):
            named = {index for *_, index in _naming_fields(older) ^ _naming_fields(self._calculation)}
            for index in self._program.indexes.values():
                if index.name in named or index.base in named:
                    yield frozenset([index.name])

    def has(self, owner: Rule | Check) -> bool:
        if self._calculation and not (
            self._calculation.name in owner.calculations
            if isinstance(owner, Check)
            else owner.name in self._used
        ):
            return False
        has_rows = isinstance(owner, Check) or not owner.is_parameter
        return self.touches(owner.parts, frozenset(owner.indexes)) if has_rows else self._reads(owner.parts)

    def touches(self, roots: tuple[Node, ...], indexes: Indexes) -> bool:
        return self._has_moved(indexes) or self._reads(roots)

    def _has_moved(self, indexes: Indexes) -> bool:
        return any(moved <= indexes for moved in self._moved)

    def _reads(self, roots: tuple[Node, ...]) -> bool:
        return any(
            (node.op == "rule" and self._using.get(node.value, node.value) in self._names)
            or (node.op == "column" and node.value in self._defaults)
            or (node.op in ("column", "reading") and (node.op, node.value) in self._redeclared)
            or ("table", node.table) in self._redeclared
            or node.type.dimension in self._calendars
            or (self._moved and self._has_moved(node.indexes | node.inner))
            for node in self._program.reached(roots, self._using)
        )
