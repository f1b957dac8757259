"""How the work on a table's rows can be split, read from the formulas before any of it is done."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from batas.engine.evaluator import Evaluator
from batas.engine.row_sets import are_listed
from batas.engine.rule_values import is_inline, time_index, versions_with_any_key
from batas.engine.versions import Dating, Governed, Share
from batas.language.tree import Node
from batas.operations import operation_of
from batas.operations.context import Basis


@dataclass(frozen=True)
class Plan:
    indexes: frozenset[str]
    # The indexes along which one of these rows looks at another.
    across: frozenset[str]
    # What they use that has fewer indexes, or is another table: worked out once, and sent to every piece.
    needs: tuple[tuple[Node, Basis], ...]

    @property
    def splits_by(self) -> frozenset[str]:
        """Rows that differ in any of these can be worked on apart."""
        return self.indexes - self.across

    @property
    def splits_anywhere(self) -> bool:
        return not self.across


def is_in_piece(node: Node, table: str, indexes: frozenset[str]) -> bool:
    """Whether a piece of the table prepares this node for itself."""
    return node.table == table if node.table else node.op == "rule" and node.indexes >= indexes


def plan(
    evaluator: Evaluator,
    table: str,
    formulas: Iterable[tuple[Node, Basis]],
    shares_of: Callable[[Dating], Sequence[Share]] | None = None,
) -> Plan:
    """For evaluating these formulas on a table's rows, through every rule with the same rows.

    `shares_of` gives the periods that those rows fall in. Without it, the plan holds for any data.
    """
    versions, indexes = evaluator.versions, frozenset(evaluator.shapes[table].table.indexes)
    across, needs = set[str](), dict[tuple[Node, Basis], None]()
    pending, seen = list(formulas), set[tuple[Node, Basis]]()

    def versions_of(node: Node, basis: Basis) -> list[Governed]:
        """Those whose formulas are evaluated on the table's rows."""
        dating = versions.dating_of_rule(node)
        if is_inline(versions.first_rule(node)):
            return versions.governing(node, versions.all_time, basis)
        if is_in_piece(node, table, indexes):
            shares = (
                shares_of(dating) if dating and shares_of and node.indexes == indexes else versions.all_time
            )
            return versions.governing(node, shares, basis)
        needs[node, basis] = None
        return versions_with_any_key(evaluator, node, versions.governing(node, versions.all_time, basis))

    while pending:
        if (item := pending.pop()) in seen:
            continue
        seen.add(item)
        node, basis = item
        if node.op == "rule":
            parts = versions_of(node, basis)
            if (dating := versions.dating_of_rule(node)) and (
                parts or not are_listed(evaluator, node.indexes, 0)
            ):
                pending.append((dating.formula, dating.basis))
            for rule, under in ((part.rule, part.basis) for part in parts if part.rule):
                pending += ((formula, under) for formula in (rule.formula, rule.opening) if formula)
                across.update([time_index(versions, node)] if rule.latches else [])
            continue
        operation = operation_of(node)
        if operation.reads_formula:
            if dating := versions.dating_of_rule(node.args[0]):
                pending.append((dating.formula, dating.basis))
            parts = versions.governing(node.args[0], versions.all_time, basis)
            pending += ((part.rule.formula, part.basis) for part in parts if part.rule)
        along, found = operation.across(node)
        if along and found >= indexes:
            across |= along
            pending += ((child, basis) for child in node.children)
            continue
        if operation.is_prepared(node) and not is_in_piece(node, table, indexes):
            needs[item] = None
        pending += ((operand, basis) for operand in operation.operands(node))
    return Plan(indexes, frozenset(across), tuple(needs))
