"""The evaluator: a formula, some rows and a period give a column."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar

from batas.columns.column import Column
from batas.columns.rows import Key, Rows
from batas.diagnostics import RuleError, listed
from batas.engine import row_sets
from batas.engine.blocks import Block, Shape
from batas.engine.inputs import Input
from batas.engine.key_summaries import time_key
from batas.engine.settings import Record, Settings
from batas.engine.wording import describe_key
from batas.language.times import DAY, as_date
from batas.language.tree import Node
from batas.language.types import TEMPORAL, Kind
from batas.operations import OPERATIONS
from batas.rulebook.history import History
from batas.rulebook.model import Program
from batas.rulebook.shapes import Field

Answer = TypeVar("Answer")


class Evaluator:
    """Holds one run's inputs and remembers what it has worked out.

    A period is named by its position in the history. `program` is the last one's: tables and indexes
    can only be added to, so it has them all.
    """

    def __init__(
        self, history: History, calculation: str, settings: Settings, inputs: Mapping[str, Input]
    ) -> None:
        self.history, self.calculation, self.settings, self.inputs = history, calculation, settings, inputs
        self.programs = [period.program for period in history.periods]
        self.program = history.latest
        self.shapes: Mapping[str, Shape] = {name: source.shape for name, source in inputs.items()}
        found = self.program.calculations.get(calculation)
        self.using = found.using if found else {}
        self.fixed_period = (
            None if settings.as_of is None else history.periods.index(history.on(settings.as_of))
        )
        # In seconds, for each interval index that has one length.
        self.lengths: dict[str, int] = {}
        self.record = Record()
        self.memo: dict[Hashable, Any] = {}
        self._pending: set[Hashable] = set()

    @cached_property
    def kinds(self) -> Mapping[str, Kind]:
        return {name: index.type.kind for name, index in self.program.indexes.items()}

    def evaluate(self, node: Node, rows: Rows, period: int) -> Column:
        """`rows` has at least the node's indexes."""
        return OPERATIONS[node.op](self, node, rows, period)

    def once(self, indexes: frozenset[str], work: Callable[..., Answer], *args: Hashable) -> Answer:
        """`work(self, *args)`, remembered. `indexes` are those of the rows that its answer is about."""
        key = (work, *args)
        if key not in self.memo:
            if key in self._pending:
                message = (
                    f"The rows or dates of {listed(sorted(indexes)) or 'an index'} depend on themselves."
                )
                raise RuleError.of(
                    "cycle", message, remedy="In `from`, `rows` and `dated`, use inputs directly."
                )
            self._pending.add(key)
            try:
                self.memo[key] = work(self, *args)
            finally:
                self._pending.discard(key)
        answer: Answer = self.memo[key]
        return answer

    def is_pending(self, work: Callable[..., object], *args: Hashable) -> bool:
        return (work, *args) in self._pending

    def space(self, indexes: Iterable[str]) -> Rows:
        return self.once(frozenset(indexes), row_sets.space, frozenset(indexes))

    def block(self, table: str) -> Block:
        return self.once(frozenset(), whole_block, table)

    def scan(self, indexes: frozenset[str], task: Callable[..., Answer], *args: Any) -> Iterator[Answer]:
        """`task(evaluator, rows, *args)` for all the rows of some indexes, in one go or piece by piece."""
        yield task(self, self.space(indexes), *args)

    def at_key(self, indexes: frozenset[str], key: Key, task: Callable[..., Answer], *args: Any) -> Answer:
        """`task(evaluator, rows, *args)` for one row."""
        return task(self, Rows.one(key, self.kinds), *args)

    def is_in_pieces(self, indexes: frozenset[str]) -> bool:
        return False

    def needs_all_rows(self, indexes: Iterable[str]) -> None:
        """Called by operations that look from one row to another."""

    def first_period(self, has: Callable[[Program], bool]) -> int:
        return next(period for period, program in enumerate(self.programs) if has(program))

    def periods_in_play(self) -> list[int]:
        """The periods that the inputs' intervals reach into, or all of them if that says nothing."""
        if self.fixed_period is not None:
            return [self.fixed_period]
        stamps = [
            seen
            for source in self.inputs.values()
            if (time := time_key(source.table))
            for seen in source.members(time)
        ]
        ends: list[Any] = [end for seen in stamps if len(seen) for end in (seen.min(), seen.max())]
        days = [as_date((end - 1) // DAY) for end in ends]
        periods = enumerate(self.history.periods)
        reached = [
            at for at, period in periods if days and period.start <= max(days) and min(days) <= period.end
        ]
        return reached or list(range(len(self.programs)))

    def is_within_reach(self, node: Node) -> bool:
        """Whether this calculation has every table that a formula uses."""
        return all(
            used.table in self.shapes for used in self.program.reached((node,), self.using) if used.table
        )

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


def whole_block(evaluator: Evaluator, table: str) -> Block:
    return evaluator.inputs[table].block()
