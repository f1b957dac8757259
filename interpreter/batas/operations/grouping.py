"""What operations with `over` share: their clauses, and reducing groups of rows a piece at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from batas.columns.column import Column, NoValue, Values, repeated, worst
from batas.columns.groups import Reduction, reduce
from batas.columns.integers import choose_series, filled
from batas.columns.keyed import Findable
from batas.columns.keys import positions_in
from batas.columns.lazy_polars import pl
from batas.columns.rows import Key, Rows, as_key, matching, select
from batas.diagnostics import listed
from batas.language.checker import Checker
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations.base import Operation, check_settings
from batas.operations.context import Basis, Context, Sources, Step, Trail

_ROWS_BEFORE_MERGING = 2_000_000


@dataclass(frozen=True)
class Groups:
    """A row for each group; or, before any reducing, for each row that goes into one."""

    keys: pl.DataFrame
    # Null in the rows that `where` leaves out.
    values: list[Values]
    reasons: pl.Series | None
    # None if `where` takes every row.
    taken: pl.Series | None

    @property
    def height(self) -> int:
        return self.keys.height

    @property
    def each_reason(self) -> pl.Series:
        return pl.Series(dtype=pl.Int8).clear(self.height) if self.reasons is None else self.reasons.alias("")

    def differing_from(self, usual: bool) -> Groups:
        """Of the rows of a condition, those that have the other answer, or a reason for having none."""
        answers = Column(self.values[0]).series
        kept = answers.eq_missing(not usual) | self.each_reason.is_not_null()
        if kept.all():
            return self
        reasons, taken = (None if each is None else each.filter(kept) for each in (self.reasons, self.taken))
        return Groups(Rows(self.keys).take(kept.arg_true()).keys, [answers.filter(kept)], reasons, taken)

    def reduced(self, reductions: Sequence[Reduction]) -> Groups:
        flags: list[tuple[Reduction, Values]] = [
            ("max", each) for each in (self.reasons, self.taken) if each is not None
        ]
        keys, found = reduce(self.keys, [*zip(reductions, self.values, strict=True), *flags])
        taken: Any = None if self.taken is None else found.pop()
        reasons: Any = None if self.reasons is None else found.pop()
        return Groups(keys, found, reasons, taken)

    @staticmethod
    def concat(parts: Sequence[Groups]) -> Groups:
        keys = pl.DataFrame(height=sum(part.height for part in parts))
        columns = zip(*(part.values for part in parts), strict=True)
        has_reasons = any(part.reasons is not None for part in parts)
        taken = [part.taken for part in parts if part.taken is not None]
        return Groups(
            pl.concat([part.keys for part in parts]) if parts[0].keys.columns else keys,
            [Column.concat([Column(each) for each in column]).values for column in columns],
            pl.concat([part.each_reason for part in parts]) if has_reasons else None,
            pl.concat(taken) if taken else None,
        )


@dataclass(frozen=True)
class Gathered:
    keys: pl.DataFrame
    column: Column
    of_nothing: Column | None
    # A row whose group is not known leaves every group that it might belong to without a value.
    stray_keys: pl.DataFrame
    stray_reasons: pl.Series

    def at(self, rows: Rows) -> Column:
        positions = positions_in(rows.keys, self.keys)
        found, reasons = self.column.gather(positions), None
        if self.stray_keys.height:
            reasons = self.stray_reasons.gather(positions_in(rows.keys, self.stray_keys))
        if self.of_nothing is not None:
            return found.choose(positions.is_not_null(), self.of_nothing).blanked(reasons)
        lacking = positions.is_null() if reasons is None else positions.is_null() & reasons.is_null()
        return found.failing(lacking, NoValue.MISSING).blanked(reasons)


class GroupOperation(Operation):
    """One that gathers the rows that differ in the indexes after `over`.

    Each piece's `terms` are reduced by `reductions`, and then so are the pieces' groups.
    """

    has_over = looks_across = has_own_line = True
    reductions: ClassVar[Sequence[Reduction]] = ()
    # What it gives where there is no row at all. None is missing: no data is not zero.
    of_nothing: ClassVar[object] = None
    # Whether a total that no row receives is refused.
    must_be_placed: ClassVar[bool] = False

    def completed(self, checker: Checker, node: Node) -> Node:
        check_settings(node)
        self.check_varies(checker, node)
        kept = node.inner - set(node.over)
        if twice := kept & dict(node.by).keys():
            remedy = "Add it to `over`, or drop it from `by`."
            raise node.error("index", f"`{min(twice)}` is already kept.", remedy)
        return replace(node, indexes=kept.union(dict(node.by)))

    def check_varies(self, checker: Checker, node: Node) -> None:
        varying = frozenset[str]().union(*(child.indexes for child in node.children))
        if idle := set(node.over) - varying:
            remedy = f"Use `over` with one of its indexes: {listed(sorted(varying)) or 'it has none'}."
            raise node.error("index", f"Nothing in `{node}` varies by `{min(idle)}`.", remedy)

    def is_prepared(self, node: Node) -> bool:
        return True

    def across(self, node: Node) -> tuple[frozenset[str], frozenset[str]]:
        return frozenset(node.over), node.indexes

    def labels(self, context: Context, rows: Rows, node: Node, basis: Basis) -> dict[str, Column]:
        """What sorts each row into its group, beside the indexes that are kept."""
        return {index: as_key(context.evaluate(key, rows, basis)) for index, key in node.by}

    def terms(self, context: Context, rows: Rows, node: Node, basis: Basis) -> Groups:
        """What each row brings to its group."""
        kind = node.args[0].type.kind if node.args else Kind.BOOLEAN
        operand = context.evaluate(node.args[0], rows, basis) if node.args else Column.constant(True, kind)
        labels = self.labels(context, rows, node, basis)
        keys = select(rows.keys, node.inner - set(node.over)).with_columns(
            repeated(label.series, rows.height).alias(index) for index, label in labels.items()
        )
        reasons, taken = worst(operand.reasons(), *(label.reasons() for label in labels.values())), None
        if node.where:
            condition = context.evaluate(node.where, rows, basis)
            taken = repeated(condition.series.fill_null(False), rows.height)
            operand = Column(operand.values).choose(taken, Column.constant(None, kind))
            reasons = None if reasons is None else choose_series(taken, reasons, reasons.clear(1))
            reasons = worst(reasons, condition.reasons())
        reasons = None if reasons is None else repeated(reasons, rows.height)
        return Groups(keys, [repeated(operand.values, rows.height)], reasons, taken)

    def reducible(self, values: Values) -> list[Values]:
        """A column for each of `reductions`."""
        return [values] * len(self.reductions)

    def _of_piece(self, context: Context, rows: Rows, node: Node, basis: Basis) -> Groups:
        terms = self.terms(context, context.gathered(rows, node, basis), node, basis)
        if self.of_nothing is not None:
            # Most rows of a count or a test leave its result as it would be with none, and need no grouping.
            terms = terms.differing_from(bool(self.of_nothing))
        return replace(terms, values=self.reducible(terms.values[0])).reduced(self.reductions)

    def groups(self, context: Context, node: Node, basis: Basis) -> Groups:
        parts: list[Groups] = []
        for part in context.scan(node.inner, basis, _formulas(node, basis), self._of_piece, node, basis):
            parts.append(part)
            # Merging as they come keeps memory near the size of the answer.
            if sum(later.height for later in parts[1:]) > max(parts[0].height, _ROWS_BEFORE_MERGING):
                parts = [Groups.concat(parts).reduced(self.reductions)]
        return parts[0] if len(parts) == 1 else Groups.concat(parts).reduced(self.reductions)

    def result(self, reduced: Sequence[Column]) -> Column:
        """From the reduced columns to each group's value."""
        return reduced[0]

    def finished(self, groups: Groups) -> Column:
        reduced = [Column(values) for values in groups.values]
        found = self.result(reduced)
        empty = found.is_absent() & groups.each_reason.is_null()
        return found.failing(empty, NoValue.MISSING).blanked(groups.reasons)

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        groups = self.groups(context, node, basis)
        stray = filled(False, groups.height, pl.Boolean)
        for index, _ in node.by:
            stray |= groups.keys[index].is_null()
        strays = select(Rows(groups.keys).take(stray.arg_true()).keys, node.inner - set(node.over))
        stray_keys, (stray_reasons,) = reduce(strays, [("max", groups.each_reason.filter(stray))])
        if self.must_be_placed and node.indexes:
            counted = ~stray if groups.taken is None else ~stray & groups.taken
            context.check_placed(node, groups.keys.filter(counted), basis)
        of_nothing = None if self.of_nothing is None else Column.constant(self.of_nothing, node.type.kind)
        return Gathered(
            groups.keys, self.finished(groups), of_nothing, stray_keys, Column(stray_reasons).series
        )

    def is_in_group(self, terms: Groups, node: Node, index: str, member: Any) -> pl.Series:
        """Which rows an index after `by` sorts under this member."""
        is_equal: pl.Series = terms.keys[index] == member
        return is_equal

    def is_counted(self, terms: Groups) -> pl.Series | bool:
        """Which rows an explanation lists."""
        return True if terms.taken is None else terms.taken

    def _group_rows(
        self, context: Context, rows: Rows, step: Step, most: int
    ) -> tuple[int, pl.DataFrame, pl.DataFrame]:
        """How many rows the group takes, the first few, and the one with the worst reason for no value."""
        node, kept = step.node, {index: step.row[index] for index in step.node.inner - set(step.node.over)}
        rows = context.gathered(rows.take(matching(rows.keys, kept).arg_true()), node, step.basis)
        terms, inside = self.terms(context, rows, node, step.basis), filled(True, rows.height, pl.Boolean)
        for index, _ in node.by:
            inside &= self.is_in_group(terms, node, index, step.row[index])
        taken, reasons = inside.fill_null(False) & self.is_counted(terms), terms.each_reason.alias("#reason")
        blanks = rows.keys.with_columns(reasons).filter(inside.fill_null(True) & reasons.is_not_null())
        firsts = rows.keys.filter(taken).sort(sorted(rows.keys.columns)).head(most)
        return int(taken.sum()), firsts, _worst_first(blanks).head(1)

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        node, basis = step.node, step.basis
        found = trail.context.scan(node.inner, basis, _formulas(node, basis), self._group_rows, step, most)
        counts, firsts, blanks = zip(*found, strict=True)
        keys = pl.concat(firsts).sort(sorted(node.inner)).head(most).iter_rows(named=True)
        terms = [Step(node.args[0], key, basis) for key in keys] if node.args else []
        others = [
            Step(part, key, basis)
            for key in _worst_first(pl.concat(blanks)).drop("#reason").head(1).iter_rows(named=True)
            for part in (*filter(None, [node.where]), *node.children)
        ]
        others += (step.into(setting) for setting in node.args[1:] if not setting.indexes)
        count, note = sum(counts), "It has no rows to work on."
        if count:
            note = f"Of {count:,} rows" + (f"; the first {len(terms)} are shown." if terms else ".")
        return Sources(terms, count, others, "" if 0 < count <= len(terms) else note)

    def wanted_rows(self, trail: Trail, step: Step) -> tuple[frozenset[str], Key]:
        return step.node.inner, step.key

    def demand(self, context: Context, node: Node) -> str:
        return "keys that are whole numbers"


def _formulas(node: Node, basis: Basis) -> list[tuple[Node, Basis]]:
    return [(child, basis) for child in node.children]


def _worst_first(blanks: pl.DataFrame) -> pl.DataFrame:
    return blanks.sort(-pl.col("#reason"), *sorted(blanks.drop("#reason").columns))
