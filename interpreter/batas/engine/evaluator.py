"""The evaluator: a formula, some rows and a basis give a column."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from typing import Any, TypeVar

import polars as pl

from batas.columns.column import Column
from batas.columns.keyed import Findable
from batas.columns.rows import Key, Rows
from batas.columns.spacing import Spacing
from batas.columns.timeline import Timeline
from batas.diagnostics import Diagnostic, RuleError, listed
from batas.engine import carrying, dated_choices, holiday_lists, placing, row_sets, rule_values, time_lines
from batas.engine.blocks import Block, Shape
from batas.engine.context_rows import RunExtent
from batas.engine.findings import Findings
from batas.engine.inputs import Input
from batas.engine.limiting.kept_dates import kept_in_total, on_kept_rows
from batas.engine.settings import Settings
from batas.engine.versions import Dating, Share, Versions
from batas.language.calendars import Calendar, Holidays
from batas.language.tree import Node
from batas.language.types import TEMPORAL, Kind
from batas.language.units import Dimension
from batas.operations import operation_of
from batas.operations.context import Basis, UnderVersion
from batas.rulebook.shapes import Field, describe_key

Answer = TypeVar("Answer")
Formulas = Sequence[tuple[Node, Basis]]


@dataclass(frozen=True)
class Reach:
    """The periods that some rows fall in, and whether any row has no date."""

    shares: Sequence[Share]
    has_undated: bool = False

    @property
    def periods(self) -> list[int]:
        return sorted({share.period for share in self.shares if share.period is not None})


class Evaluator:
    """Holds one run's inputs and remembers what it has worked out. Operations know it as their `Context`."""

    def __init__(self, versions: Versions, settings: Settings, inputs: Mapping[str, Input]) -> None:
        self.versions, self.settings, self.inputs = versions, settings, inputs
        self.history, self.calculation = versions.history, versions.calculation
        self.shapes: Mapping[str, Shape] = {name: source.shape for name, source in inputs.items()}
        # The tables that were given, and that add rows.
        self.listing = frozenset(
            name for name, source in inputs.items() if source.parts and source.table.rows != "extra"
        )
        # For each interval index whose members do not have their own.
        self.lengths: dict[str, Spacing] = {}
        self.extent = RunExtent()
        # Where a run's dates cut some totals: one that is the same, but for taking those whole.
        self.uncut: Evaluator | None = None
        self.findings = Findings()
        self._answers: dict[Hashable, tuple[Any, Findings]] = {}
        self._pending: dict[tuple[Any, ...], None] = {}

    @property
    def today(self) -> date:
        return self.settings.as_of or self.settings.today

    @property
    def gaps_allowed(self) -> bool:
        return self.settings.allow_gaps

    @property
    def has_whole_inputs(self) -> bool:
        return bool(self.inputs)

    @cached_property
    def kinds(self) -> Mapping[str, Kind]:
        return {name: index.type.kind for name, index in self.versions.declared.indexes.items()}

    def evaluate(self, node: Node, rows: Rows, basis: Basis) -> Column:
        return operation_of(node).evaluate(self, node, rows, basis)

    # Remembering

    def once(self, work: Callable[..., Answer], *args: Hashable) -> Answer:
        """`work(self, *args)`, remembered."""
        if (key := (work, *args)) not in self._answers:
            if key in self._pending:
                raise self._cycle(key)
            self._pending[key] = None
            try:
                with self.apart() as findings:
                    self._answers[key] = work(self, *args), findings
            finally:
                del self._pending[key]
        answer: Answer
        answer, findings = self._answers[key]
        self.findings.add(findings)
        return answer

    def _cycle(self, key: tuple[Any, ...]) -> RuleError:
        circle = list(self._pending)[list(self._pending).index(key) :]
        indexes = {index for each in circle for arg in each if isinstance(arg, frozenset) for index in arg}
        message = f"The rows or dates of {listed(sorted(indexes)) or 'an index'} depend on themselves."
        return RuleError.of("cycle", message, remedy="In `from`, `rows` and `dated`, use inputs directly.")

    def is_pending(self, *start: Hashable) -> bool:
        """Whether some work is under way that was asked for with these first arguments of `once`."""
        return any(key[: len(start)] == start for key in self._pending)

    @contextmanager
    def apart(self) -> Iterator[Findings]:
        """What is found meanwhile does not count for the run, unless it is added afterwards."""
        outer, self.findings = self.findings, Findings()
        try:
            yield self.findings
        finally:
            self.findings = outer

    @contextmanager
    def withholding(self, code: str) -> Iterator[list[Diagnostic]]:
        withheld: list[Diagnostic] = []
        with self.apart() as findings:
            yield withheld
        flat = findings.flattened()
        withheld += (note for note in flat.notes if note.code == code)
        self.findings.add(replace(flat, met={note: None for note in flat.notes if note.code != code}))

    def on_trial(self, work: Callable[..., Answer], *args: Hashable) -> Answer:
        """As `once`, for learning whether something applies at all. Only a replay needs to know of it."""
        with self.apart() as findings:
            answer = self.once(work, *args)
        self.findings.consulted(findings.flattened().holidays)
        return answer

    def prepared(self, node: Node, basis: Basis) -> Findable:
        # A total cannot be held against rows that it helps to decide, so that work is kept apart.
        is_deciding = bool(node.over) and row_sets.are_being_decided(self, node.indexes)
        return self.once(_prepare, node, basis, is_deciding)

    def is_preparing(self, node: Node, basis: Basis) -> bool:
        return self.is_pending(_prepare, node, basis)

    # Rows

    def rows_of(self, indexes: frozenset[str], under: Basis | Dating) -> Rows:
        return row_sets.rows_of(self, indexes, self.versions.deciding_rows(indexes, under))

    def timeline(self, indexes: frozenset[str], time: str, basis: Basis) -> Timeline:
        return self.once(time_lines.timeline, indexes, time, self.versions.deciding_rows(indexes, basis))

    def scan(
        self,
        indexes: frozenset[str],
        under: Basis | Dating,
        formulas: Formulas,
        task: Callable[..., Answer],
        *args: Any,
    ) -> Iterator[Answer]:
        """Under a dating it serves outputs and checks, which have only the run's own rows."""
        task = partial(on_kept_rows, under, task) if isinstance(under, Dating) else task
        yield task(self, self.rows_of(indexes, under), *args)

    def gathered(self, rows: Rows, node: Node, basis: Basis) -> Rows:
        return kept_in_total(self, self.extent.gathered(self, rows, node, basis), node, basis)

    def at_key(self, key: Key, formulas: Formulas, task: Callable[..., Answer], *args: Any) -> Answer:
        """As `scan`, for one row."""
        return task(self, Rows.one(key, self.kinds), *args)

    def is_in_pieces(self, indexes: frozenset[str]) -> bool:
        return False

    def reach(self, indexes: frozenset[str], dating: Dating) -> Reach:
        return Reach(self.versions.all_time) if self.versions.as_of else self.once(_reach, indexes, dating)

    def scan_dates(self, indexes: frozenset[str], dating: Dating) -> Iterator[Reach]:
        return self.scan(indexes, dating, [(dating.formula, dating.basis)], reach_of, dating)

    def check_placed(self, node: Node, keys: pl.DataFrame, basis: Basis) -> None:
        placing.check_placed(self, node, keys, basis)

    # Names

    def block(self, table: str) -> Block:
        return self.once(_whole_block, table)

    def input(self, node: Node, basis: Basis) -> Findable:
        block = self.block(node.table)
        if node.op == "table":
            return block.presence
        default = self.versions.programs[basis.period].defaults.get(node.value)
        cells = block.cells(node.value[1], node.type.kind, default)
        if barred := dated_choices.barred_choices(self.versions, node, basis):
            cells = cells.failing(cells.series.is_in(barred).fill_null(False))
        return block.keyed(cells, node.type.kind, default)

    def rule(self, node: Node, rows: Rows, basis: Basis) -> Column:
        return rule_values.in_rows(self, node, rows, basis)

    def whole_rule(self, node: Node, basis: Basis) -> Findable:
        return rule_values.in_all_rows(self, node, basis)

    def by_version(self, node: Node, rows: Rows, basis: Basis, kind: Kind, work: UnderVersion) -> Column:
        return rule_values.by_version(self, node, rows, basis, kind, work)

    def carries(self, node: Node, basis: Basis) -> bool:
        balances, operand = self.once(carrying.balances_in, node, basis.period), node.args[0]
        # A rule that only reads a balance is like any other.
        return any(operand.op != "rule" or each.value == operand.value for each in balances)

    def carried(self, node: Node, basis: Basis) -> Findable:
        return carrying.carried(self, node, basis)

    def has_any_key(self, node: Node, basis: Basis) -> bool:
        return row_sets.is_of_parameters(self, node) or self.once(
            row_sets.has_any_key, node, node.indexes, basis.period
        )

    def applied(self, basis: Basis, first_day: int, last_day: int) -> None:
        self.findings.governs(basis.period, first_day, last_day)

    def laws(self, basis: Basis) -> list[tuple[int, int, Basis | None]]:
        return self.versions.day_by_day(basis)

    def reading(self, name: str) -> str:
        self.findings.readings.add(name)
        return self.settings.readings.get(name, self.versions.declared.readings[name].default)

    def calendar(self, dimension: Dimension, basis: Basis) -> Calendar:
        return self.versions.programs[basis.period].calendars[dimension]

    def published(self, holidays: Holidays, years: range) -> Mapping[date, str]:
        every = (each.holidays for program in self.versions.programs for each in program.calendars.values())
        name = holiday_lists.recorded_name(holidays, filter(None, every))
        days = holiday_lists.published(holidays, years, name, self.settings.holidays)
        self.findings.consulted({name: days})
        return days

    # Wording

    def note(self, *diagnostics: Diagnostic) -> None:
        self.findings.add(*diagnostics)

    def describe(self, key: Key) -> str:
        order = sorted(key, key=lambda index: self.kinds[index] not in TEMPORAL)
        return describe_key(key, [Field(index, index, self.kinds[index]) for index in order])

    def name_of(self, indexes: Iterable[str]) -> str:
        """What gives the rows of these indexes."""
        wanted = set(indexes)
        tables = [
            source.name
            for source in self.inputs.values()
            if source.parts and set(source.table.indexes) == wanted
        ]
        return f"`{tables[0]}`" if tables else f"the data by {listed(sorted(wanted))}"


def _prepare(evaluator: Evaluator, node: Node, basis: Basis, is_deciding: bool) -> Findable:
    return operation_of(node).prepare(evaluator, node, basis)


def _whole_block(evaluator: Evaluator, table: str) -> Block:
    return evaluator.inputs[table].whole()


def reach_of(evaluator: Evaluator, rows: Rows, dating: Dating) -> Reach:
    shares = evaluator.versions.shares(evaluator, dating, rows)
    dated = sum(rows.height if share.positions is None else len(share.positions) for share in shares)
    return Reach(
        [Share(each.period, None, each.first_day, each.last_day) for each in shares], dated < rows.height
    )


def _reach(evaluator: Evaluator, indexes: frozenset[str], dating: Dating) -> Reach:
    parts = list(evaluator.scan_dates(indexes, dating))
    shares = dict.fromkeys(share for part in parts for share in part.shares)
    return Reach(list(shares), any(part.has_undated for part in parts))
