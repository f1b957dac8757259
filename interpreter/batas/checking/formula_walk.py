"""Going through every formula of a regulation, for what is to be said of its parts."""

from collections.abc import Iterator
from dataclasses import dataclass

from batas.diagnostics import Diagnostic, Place, Severity
from batas.language.tree import Node
from batas.rulebook.history import History
from batas.rulebook.model import Program


@dataclass(frozen=True)
class Spot:
    """A part of a formula, in one period."""

    node: Node
    program: Program
    cite: str
    # The conditions of the cases that it stands in.
    conditions: tuple[Node, ...]

    def says(
        self, code: str, message: str, remedy: str, *places: Place, severity: Severity = "warning"
    ) -> Diagnostic:
        return Diagnostic(code, message, places or (self.node.span.place,), remedy, self.cite, severity)


def spots(history: History) -> Iterator[Spot]:
    for program in (period.program for period in history.periods):
        cites = {
            id(part): str(owner.entry.get("cite"))
            for owners in (program.rules, program.checks)
            for owner in owners.values()
            for part in owner.parts
        }
        for root in program.roots():
            pending: list[tuple[Node, tuple[Node, ...]]] = [(root, ())]
            while pending:
                node, conditions = pending.pop()
                yield Spot(node, program, cites.get(id(root), ""), conditions)
                inner = (*conditions, node.args[0]) if node.op == "if" else conditions
                pending += ((child, inner if at else conditions) for at, child in enumerate(node.children))


def is_written_in(part: Node, node: Node) -> bool:
    """Not so for an argument that a shared formula was given."""
    return part.span.source is node.span.source and node.span.start <= part.span.start < node.span.end
