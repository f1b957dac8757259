"""Running balances: computed a step of time at a time, for all members at once."""

from dataclasses import replace
from math import gcd

import polars as pl

from batas.columns.column import Column
from batas.columns.exact import Exact
from batas.columns.integers import row_numbers
from batas.columns.keyed import Findable, Keyed
from batas.columns.rows import Rows
from batas.diagnostics import RuleError
from batas.engine import rule_values
from batas.engine.carrying import Carrying, carrying
from batas.engine.evaluator import Evaluator
from batas.engine.versions import Dating, merged
from batas.language.tree import Node
from batas.operations.context import Basis
from batas.rulebook.compiling.circles import is_steppable


def stepped(evaluator: Evaluator, node: Node, basis: Basis) -> Keyed:
    members = _members(evaluator, node, basis)
    return evaluator.once(_step_through, members, basis)[evaluator.versions.first_rule(node).name]


def _members(evaluator: Evaluator, node: Node, basis: Basis) -> tuple[Node, ...]:
    """The rules that share a circle with it under any law that governs these rows."""
    versions, found, pending = evaluator.versions, dict[str, Node](), [node]
    while pending:
        rule = versions.first_rule(named := pending.pop())
        if rule.name not in found:
            found[rule.name] = rule_values.node_of(rule)
            for part in versions.governed(evaluator, named, evaluator.rows_of(named.indexes, basis), basis):
                program = versions.programs[part.basis.period]
                circle = part.rule.circle - versions.using.keys() if part.rule else ()
                pending += (rule_values.node_of(program.rules[name]) for name in circle)
    return tuple(found[name] for name in sorted(found))


def _step_through(evaluator: Evaluator, members: tuple[Node, ...], basis: Basis) -> dict[str, Keyed]:
    march = _March(
        evaluator,
        frozenset(node.value for node in members),
        rule_values.time_index(evaluator.versions, members[0]),
    )
    wholes = [evaluator.rows_of(node.indexes, basis) for node in members]
    parts: list[list[tuple[pl.Series | None, Column]]] = [[] for _ in members]
    for time in sorted({time for rows in wholes for time in march.positions(rows)}):
        step = march.step(time)
        for node, rows, found in zip(members, wholes, parts, strict=True):
            if (positions := march.positions(rows).get(time)) is not None:
                # The rows in force use one another's strict values, which later steps will ask for.
                step.whole_rule(node, replace(basis, looking_back=False))
                found.append((positions, step.whole_rule(node, basis).column))
    return {
        node.value: Keyed(rows, merged(found, rows.height, node.type.kind))
        for node, rows, found in zip(members, wholes, parts, strict=True)
    }


class _March:
    """What all the steps share."""

    def __init__(self, whole: Evaluator, names: frozenset[str], time: str) -> None:
        self.whole, self.names, self.time = whole, names, time
        self._steps: dict[int, _OneStep] = {}
        self._positions: dict[Rows, dict[int, pl.Series]] = {}
        self._offsets: dict[Rows, pl.Series] = {}
        self._waits: dict[tuple[Node, int], bool] = {}

    def step(self, time: int) -> "_OneStep":
        if time not in self._steps:
            self._steps[time] = _OneStep(self, time)
        return self._steps[time]

    def positions(self, rows: Rows) -> dict[int, pl.Series]:
        """Of the rows at each time."""
        if rows not in self._positions:
            groups = rows.keys.select(self.time).with_row_index("#at").group_by(self.time).agg("#at")
            self._positions[rows] = dict(zip(groups[self.time], groups["#at"], strict=True))
        return self._positions[rows]

    def offsets(self, rows: Rows) -> pl.Series:
        """Each row's position among those of its time."""
        if rows not in self._offsets:
            self._offsets[rows] = rows.keys.select(pl.int_range(pl.len()).over(self.time)).to_series()
        return self._offsets[rows]

    def waits(self, node: Node, basis: Basis) -> bool:
        """Whether a formula depends on the balances, and so cannot be worked out for all times at once."""
        if (key := (node, basis.period)) not in self._waits:
            versions = self.whole.versions
            used = (each for each in versions.reached(node, basis.period) if each.op == "rule")
            self._waits[key] = any(versions.first_rule(each).name in self.names for each in used)
        return self._waits[key]


def _everywhere(evaluator: Evaluator, node: Node, rows: Rows | None, basis: Basis) -> Column:
    return evaluator.evaluate(node, rows or Rows.keyless(1), basis)


class _OneStep(Evaluator):
    """The same evaluator, on the rows of one time."""

    def __init__(self, march: _March, time: int) -> None:
        whole = march.whole
        super().__init__(whole.versions, whole.settings, whole.inputs)
        self.lengths, self.findings = whole.lengths, whole.findings
        self.march, self._time = march, time
        self._rows: dict[Rows, Rows] = {}

    def evaluate(self, node: Node, rows: Rows, basis: Basis) -> Column:
        march = self.march
        if march.waits(node, basis):
            if not is_steppable(node, march.time) or (node.op == "rule" and march.time not in node.indexes):
                message = f"`{node}` needs all the values of a running balance, which in turn needs it."
                remedy = "Run the dates before and after the amendment apart."
                raise RuleError.of("cycle", message, node.span.place, remedy=remedy)
            return super().evaluate(node, rows, basis)
        if not node.indexes:
            return march.whole.once(_everywhere, node, None, basis)
        root, positions = rows.origin()
        if root not in self._rows:
            return march.whole.evaluate(node, rows, basis)
        return march.whole.once(_everywhere, node, root, basis).gather(positions)

    def rows_of(self, indexes: frozenset[str], under: Basis | Dating) -> Rows:
        return self.within(self.march.whole.rows_of(indexes, under))

    def within(self, whole: Rows) -> Rows:
        if whole not in self._rows:
            positions = self.march.positions(whole).get(self._time)
            self._rows[whole] = whole.take(row_numbers(0) if positions is None else positions)
        return self._rows[whole]

    def whole_rule(self, node: Node, basis: Basis) -> Keyed:
        rule = self.versions.first_rule(node)
        return self.once(_rule_in_step, rule_values.node_of(rule), self.versions.as_used(node, basis))

    def carries(self, node: Node, basis: Basis) -> bool:
        return True

    def carried(self, node: Node, basis: Basis) -> Findable:
        march = self.march
        every: Carrying = march.whole.once(carrying, node, basis)
        rows = self.within(every.rows)
        positions = rows.origin()[1]
        earlier = every.earlier.gather(positions).full(rows.height)
        times = every.rows.keys[march.time].gather(earlier.series)
        offsets, parts = march.offsets(every.rows).gather(earlier.series), []
        for time in times.unique().drop_nulls():
            step, at = march.step(time), (times == time).arg_true()
            parts.append(
                (at, step.evaluate(node.args[0], step.within(every.rows), basis).gather(offsets.gather(at)))
            )
        found = merged(parts, rows.height, node.type.kind).blanked(earlier.faults)
        return Keyed(rows, every.with_openings(found, positions))


def _rule_in_step(step: _OneStep, node: Node, basis: Basis) -> Keyed:
    rows = step.rows_of(node.indexes, basis)

    def work(formula: Node, positions: pl.Series | None, under: Basis) -> Column:
        # An earlier or later version may be a plain latch.
        formula = step.march.whole.once(rule_values.as_running, formula, node)
        return step.evaluate(formula, rows.take(positions), under)

    return Keyed(rows, _in_lowest_terms(step.by_version(node, rows, basis, node.type.kind, work)))


def _in_lowest_terms(column: Column) -> Column:
    """Or else the denominators could square at every step."""
    if not isinstance(column.values, Exact):
        return column
    if (values := column.values.simplified()).bottom is None:
        return Column(values, column.faults)
    pairs = [
        (top, bottom or 1) for top, bottom in zip(values.top.to_list(), values.bottom.to_list(), strict=True)
    ]
    common = [gcd(top or 0, bottom) for top, bottom in pairs]
    tops = [top and top // each for (top, _), each in zip(pairs, common, strict=True)]
    bottoms = [bottom // each for (_, bottom), each in zip(pairs, common, strict=True)]
    return Column(Exact.ratios(tops, bottoms).times(values.scale), column.faults)
