"""Faults that show only when one period is held against the one before."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from batas.diagnostics import Diagnostic, Place, suggest
from batas.rulebook.compiling.scope import LawScope
from batas.rulebook.model import Program, Rule


def changed_shapes(programs: Sequence[Program]) -> Iterator[Diagnostic]:
    """Versions of a rule share one column, so they must agree on what it holds."""
    first: dict[str, Rule] = {}
    for program in programs:
        for name, rule in program.rules.items():
            older = first.setdefault(name, rule)
            if rule.entry is not older.entry and _shape(rule) != _shape(older):
                message = f"`{name}` changes its type, unit, indexes or `dated` from one version to the next."
                places = (older.entry.header.place, rule.entry.header.place)
                yield Diagnostic(
                    "changed-shape", message, places, "Keep them as they were, or use a new name."
                )


def changed_declarations(scopes: Sequence[LawScope]) -> Iterator[Diagnostic]:
    """What was retired or set aside can come back, but only as it was: one run may hold both."""
    first: dict[str, tuple[object, Place | None]] = {}
    for scope in scopes:
        for name, shape, place in _declarations(scope):
            if (older := first.setdefault(name, (shape, place)))[0] != shape:
                message = f"`{name}` comes back with another type, unit, keys or other setting than it had."
                places = tuple(filter(None, (older[1], place)))
                yield Diagnostic("changed-shape", message, places, "Keep it as it was, or use a new name.")


def _declarations(scope: LawScope) -> Iterator[tuple[str, object, Place | None]]:
    program, places = scope.program, {key: entry.name.place for key, entry in scope.law.entries.items()}
    for name, index in program.indexes.items():
        formulas = [str(each) for each in (*index.sources, index.dated, index.own_length)]
        yield (
            f"index {name}",
            (index.type.kind, index.same_as, index.division, index.lengths, formulas),
            places.get(("indexes", name)),
        )
    for name, unit in program.units.named.items():
        yield f"unit {name}", unit, places.get(("units", name))
    for name, reading in program.readings.items():
        yield f"reading {name}", reading.default, places.get(("readings", name))
    for name, table in program.tables.items():
        yield f"table {name}", table.manner, table.place
        yield from ((f"{name}.{each.name}", (each.kind, each.unit), each.place) for each in table.columns)
    for calculation in program.calculations.values():
        for output in calculation.outputs.values():
            name = f"{calculation.name}.{output.name}"
            keys = [(key.header, str(key.formula)) for key in output.keys]
            yield name, (keys, output.indexes, str(output.dated)), calculation.entry.name.place
            for column in output.columns:
                type = replace(column.formula.type, choices=())
                yield f"{name}.{column.header}", type, column.formula.span.place


def _shape(rule: Rule) -> tuple[object, ...]:
    return replace(rule.type, choices=()), set(rule.indexes), str(rule.dated), rule.is_parameter


def misspelt(programs: Sequence[Program]) -> Iterator[Diagnostic]:
    """An amendment with a slip in a name would otherwise add something idle, and change nothing."""
    for before, after in pairwise(programs):
        if added := sorted(after.rules.keys() - before.rules.keys()):
            used = {node.value for root in after.roots() for node in root.walk() if node.op == "rule"}
            used.update(other for each in after.calculations.values() for other in each.using.values())
            for name in added:
                if name not in used and (remedy := suggest(name, before.rules, " ").strip()):
                    message = f"`{name}` is new and nothing uses it, so it would change no result."
                    yield Diagnostic("unused", message, (after.rules[name].entry.name.place,), remedy)
