"""A value at another key: `x[index = key]`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from batas.columns.column import Column, NoValue, repeated, worst
from batas.columns.keyed import Findable, Keyed
from batas.columns.lazy_polars import pl
from batas.columns.rows import Key, Rows, as_key, select
from batas.diagnostics import listed
from batas.language.checker import Checker
from batas.language.signatures import check_has_values, indexes_of
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import Binding, Notation, Operation, Write, register, written_keys
from batas.operations.context import Basis, Context, Sources, Step, Trail


@register
class LookUp(Operation):
    words = {"at": "The value at that key, in place of this row's own."}
    notation = Notation.LOOK_UP
    looks_across = has_own_line = True

    def checked(self, checker: Checker, node: Node) -> Node:
        with checker.scope.among(dict(by := checker.selectors(node))):
            target = checker.check(node.args[0])
        check_has_values([target, *(key for _, key in by)])
        for index, key in by:
            if index not in target.indexes:
                remedy = f"Its indexes are: {listed(sorted(target.indexes)) or 'none'}."
                raise key.error("index", f"`{target}` does not vary by `{index}`.", remedy)
        indexes = target.indexes.difference(dict(by)) | indexes_of([key for _, key in by])
        return replace(node, args=(target,), by=by, type=target.type, indexes=indexes, unit=target.unit)

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        moved, reasons = _moved(context, rows, node, basis)
        found, blank = context.evaluate(node.args[0], moved, basis), Column.constant(None, node.type.kind)
        if (listed := self._listed(context, moved, node, basis)) is not None:
            found = found.choose(listed, Column.constant(None, node.type.kind, NoValue.MISSING))
        return found if reasons is None else found.choose(reasons.is_null(), blank).blanked(reasons)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        # Targets that agree in every row can still differ for a key that has no row.
        return algebra.arbitrary(node, as_written=node.args)

    def _listed(self, context: Context, moved: Rows, node: Node, basis: Basis) -> pl.Series | None:
        """Which keys the target has rows for; None if it answers for itself."""
        if not self.is_prepared(node) or context.has_any_key(node.args[0], basis):
            return None
        return context.prepared(node, basis).at(moved).series.fill_null(False)

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        return Keyed(context.rows_of(node.args[0].indexes, basis), Column.constant(True, Kind.BOOLEAN))

    def is_prepared(self, node: Node) -> bool:
        return node.args[0].op not in ("column", "rule")

    def operands(self, node: Node) -> Sequence[Node]:
        return node.children

    def across(self, node: Node) -> tuple[frozenset[str], frozenset[str]]:
        return frozenset(dict(node.by)), node.args[0].indexes

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        key, is_listed = trail.in_row(step, self._target_row, step.node, step.basis)
        keys = [step.into(by) for _, by in step.node.by]
        return Sources([Step(step.node.args[0], key, step.basis)] if is_listed else [], None, keys)

    def _target_row(self, context: Context, rows: Rows, node: Node, basis: Basis) -> tuple[Key, bool]:
        moved = _moved(context, rows, node, basis)[0]
        listed = self._listed(context, moved, node, basis)
        return moved.key(0), None not in moved.key(0).values() and (listed is None or listed.all())

    def wanted_rows(self, trail: Trail, step: Step) -> tuple[frozenset[str], Key]:
        return step.node.args[0].indexes, trail.in_row(step, self._target_row, step.node, step.basis)[0]

    def demand(self, context: Context, node: Node) -> str:
        return "keys that are whole numbers"

    def written(self, node: Node, write: Write) -> str:
        return f"{write(node.args[0], Binding.TIGHTEST)}[{written_keys(node, write)}]"


def _moved(context: Context, rows: Rows, node: Node, basis: Basis) -> tuple[Rows, pl.Series | None]:
    """The rows that a look-up points to, and why any of their keys has no value."""
    keys = {index: as_key(context.evaluate(key, rows, basis)) for index, key in node.by}
    kept = select(rows.keys, node.args[0].indexes.intersection(rows.keys.columns) - keys.keys())
    moved = kept.with_columns(repeated(key.series, rows.height).alias(index) for index, key in keys.items())
    return Rows(moved), worst(*(key.reasons() for key in keys.values()))
