"""Faults that show only when one period is held against the one before."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from batas.diagnostics import Diagnostic, suggest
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
