"""One formula on plain values, with no table."""

from collections.abc import Iterator, Mapping

from batas.columns.column import Column, NoValue
from batas.columns.rows import Rows
from batas.engine.evaluator import Evaluator
from batas.engine.row_sets import ranges_over_rows
from batas.engine.settings import Settings
from batas.engine.versions import Versions
from batas.language.annotations import LOCAL_TERM
from batas.language.times import ChangingLength, write_moment
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations import operation_of
from batas.operations.base import Binding
from batas.operations.context import Basis, Step
from batas.operations.printing import write
from batas.rulebook.model import Program

_ONE_ROW = Rows.keyless(1)
_NAMES = ("rule", "column", "index", "table")


def can_be_given(node: Node) -> bool:
    return node.op in _NAMES or operation_of(node).looks_across


def name_of(node: Node, rule: str = "") -> str:
    """What a value is given under. `rule` is the one that the node is part of.

    What looks across rows is written out in full, since the text of a shared formula serves many values.
    """
    if node.op == "unchanged":
        return f"{rule}.unchanged" if rule else "unchanged"
    if node.op in _NAMES:
        return ".".join(node.value) if node.op == "column" else str(node.value)
    return write(node, _as_date)


def _as_date(node: Node) -> str | None:
    """`effectivity_date` is another day in each instrument, and a term is another formula in each rule."""
    if node.op == LOCAL_TERM:
        return write(node.args[0], _as_date, Binding.TIGHTEST)
    return (
        write_moment(Kind.DATE, node.value) if node.op == "literal" and node.type.kind is Kind.DATE else None
    )


def givable(program: Program, formula: Node) -> Iterator[tuple[str, Node]]:
    """Everything behind a formula that can be given a value, with its name."""
    rules = dict.fromkeys(node.value for node in program.reached((formula,)) if node.op == "rule")
    for rule, parts in [("", (formula,)), *((name, program.rules[name].parts) for name in rules)]:
        yield from (
            (name_of(node, rule), node) for part in parts for node in part.walk() if can_be_given(node)
        )


class PlainEvaluator(Evaluator):
    """The same operations as in a run. Only names differ: they take the given values."""

    def __init__(self, versions: Versions, settings: Settings, given: Mapping[str, Column]) -> None:
        super().__init__(versions, settings, {})
        self.basis = Basis(versions.fixed or 0)
        self._given, self._known, self._rule = given, dict[str, Column](), ""
        # Where each kind of fault began, with the rule that it is part of.
        self.origins: dict[int, tuple[Step, str]] = {}

    def value(self, node: Node) -> Column:
        return self.evaluate(node, _ONE_ROW, self.basis)

    def evaluate(self, node: Node, rows: Rows, basis: Basis) -> Column:
        before = self.origins.copy()
        column = self._evaluate(node, rows, basis)
        if column.faults is None:
            self.origins = before
        else:
            self.origins.setdefault(column.worst_fault, (Step(node, rows.key(0), basis), self._rule))
        return column

    def _evaluate(self, node: Node, rows: Rows, basis: Basis) -> Column:
        """`rows` has keys only inside a look-up, where the values given for this row do not hold."""
        program = self.versions.programs[basis.period]
        if node.op == "duration":
            return self.evaluate(node.args[1], rows, basis)
        if node.op == "length":
            index, hours = program.indexes[node.value], self.settings.interval_length
            if index.own_length:
                return self.evaluate(index.own_length, rows, basis)
            hours = hours.on(self.today) if isinstance(hours, ChangingLength) else hours or index.lengths[0]
            return Column.constant(hours, Kind.NUMBER)
        is_here = rows is _ONE_ROW or node.indexes.isdisjoint(rows.keys.columns)
        if not can_be_given(node) or (node.op == "index" and not is_here):
            return super().evaluate(node, rows, basis)
        if is_here and (name := name_of(node, self._rule)) in self._given:
            return self._given[name]
        if node.op == "rule":
            return self._of_rule(node, rows, basis) if not is_here else self._remembered(node, basis)
        if node.op == "at" and self._needs_no_other_row(node, basis):
            return super().evaluate(node, rows, basis)
        if node.op == "column" and node.value in program.defaults:
            return self.evaluate(program.defaults[node.value], rows, basis)
        return Column.constant(None, node.type.kind, NoValue.MISSING)

    def _needs_no_other_row(self, node: Node, basis: Basis) -> bool:
        """Whether a look-up is in the law alone, and in the law of this same date."""
        for used in self.versions.reached(node.args[0], basis.period):
            dating = self.versions.dating_of_rule(used) if used.op == "rule" else None
            if (
                used.table
                or ranges_over_rows(used)
                or (dating and dating.formula.indexes & dict(node.by).keys())
            ):
                return False
        return True

    def _remembered(self, node: Node, basis: Basis) -> Column:
        if node.value in self._known:
            return self._known[node.value]
        column = self._of_rule(node, _ONE_ROW, basis)
        return column if column.faults is not None else self._known.setdefault(node.value, column)

    def _of_rule(self, node: Node, rows: Rows, basis: Basis) -> Column:
        outer, self._rule = self._rule, node.value
        column = self.evaluate(self.versions.programs[basis.period].rules[node.value].formula, rows, basis)
        self._rule = outer
        return column

    def has_any_key(self, node: Node, basis: Basis) -> bool:
        return True
