"""What an operation may ask of the engine that evaluates it, and of the trail that explains it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Protocol, TypeVar

from batas.columns.column import Column
from batas.columns.keyed import Findable
from batas.columns.lazy_polars import pl
from batas.columns.rows import Key, Rows
from batas.columns.spacing import Spacing
from batas.columns.timeline import Timeline
from batas.diagnostics import Diagnostic, Place
from batas.language.calendars import Calendar, Holidays
from batas.language.tree import Node
from batas.language.types import Kind
from batas.language.units import Dimension

Answer = TypeVar("Answer")
BEFORE_THE_RULE = "before-the-rule"


@dataclass(frozen=True, order=True)
class Basis:
    """The law under which a formula is read. Operations only pass it on; `engine/versions.py` chooses it."""

    # A position among the history's periods.
    period: int
    # Inside a window, where a rule that had not yet begun takes its first version.
    looking_back: bool = False
    # Inside a `dated` formula, whose rows are all as this period has them.
    as_written: bool = False


@dataclass(frozen=True)
class Step:
    """A part of a formula, in one row, on one basis."""

    node: Node
    row: Key
    basis: Basis

    @property
    def key(self) -> dict[str, object]:
        return {index: value for index, value in self.row.items() if index in self.node.indexes}

    def into(self, node: Node) -> Step:
        return Step(node, self.row, self.basis)


@dataclass(frozen=True)
class Sources:
    """What one value came from."""

    steps: list[Step]
    # For an operation across rows: how many it took, of which `steps` has a few.
    count: int | None = None
    # Other parts that bear on it, such as the row with the worst fault.
    others: list[Step] = field(default_factory=list)
    # What an explanation says of the rows that it does not show.
    note: str = ""
    # Whether this is one link of a running balance, which may go back through every row of the run.
    is_carried: bool = False


# Given a version's formula, the positions of the rows that it governs (None for all), and its basis.
UnderVersion = Callable[[Node, "pl.Series | None", Basis], Column]


class Context(Protocol):
    @property
    def today(self) -> date: ...

    @property
    def gaps_allowed(self) -> bool: ...

    @property
    def has_whole_inputs(self) -> bool:
        """False in a piece of a table, which has only what the plan sent it."""

    @property
    def kinds(self) -> Mapping[str, Kind]:
        """Of each index."""

    @property
    def lengths(self) -> Mapping[str, Spacing]:
        """For each interval index whose members do not have their own."""

    def evaluate(self, node: Node, rows: Rows, basis: Basis) -> Column:
        """`rows` has at least the node's indexes."""

    def prepared(self, node: Node, basis: Basis) -> Findable:
        """What the node's operation prepares, worked out once for the run."""

    def rows_of(self, indexes: frozenset[str], under: Basis) -> Rows: ...

    def timeline(self, indexes: frozenset[str], time: str, basis: Basis) -> Timeline: ...

    def scan(
        self,
        indexes: frozenset[str],
        under: Basis,
        formulas: Sequence[tuple[Node, Basis]],
        task: Callable[..., Answer],
        *args: Any,
    ) -> Iterator[Answer]:
        """`task(context, rows, *args)` for all the rows, perhaps in pieces. It evaluates only `formulas`."""

    def gathered(self, rows: Rows, node: Node, basis: Basis) -> Rows:
        """Those of the rows that an operation with `over` takes. Some may be there only for windows."""

    def input(self, node: Node, basis: Basis) -> Findable: ...

    def rule(self, node: Node, rows: Rows, basis: Basis) -> Column: ...

    def whole_rule(self, node: Node, basis: Basis) -> Findable: ...

    def by_version(self, node: Node, rows: Rows, basis: Basis, kind: Kind, work: UnderVersion) -> Column:
        """`work` for each version of a rule, on the rows that it governs. Any other row fails."""

    def carries(self, node: Node, basis: Basis) -> bool:
        """Whether a `previous` looks back at a running balance."""

    def carried(self, node: Node, basis: Basis) -> Findable: ...

    def has_any_key(self, node: Node, basis: Basis) -> bool:
        """Whether a formula has a value for keys that the data lack."""

    def check_placed(self, node: Node, keys: pl.DataFrame, basis: Basis) -> None:
        """Refuses totals for keys that have no row to receive them."""

    def applied(self, basis: Basis, first_day: int, last_day: int) -> None:
        """Notes, for the run's list of versions, that these days followed this law."""

    def laws(self, basis: Basis) -> Sequence[tuple[int, int, Basis | None]]:
        """All time, as the first and last day of each law. A stretch with no law has None."""

    def reading(self, name: str) -> str: ...

    def calendar(self, dimension: Dimension, basis: Basis) -> Calendar: ...

    def published(self, holidays: Holidays, years: range) -> Mapping[date, str]: ...

    def withholding(self, code: str) -> AbstractContextManager[list[Diagnostic]]:
        """Afterwards the list has the notes of this code that came up meanwhile, and the run does not."""

    def note(self, *diagnostics: Diagnostic) -> None: ...


class Trail(Protocol):
    @property
    def context(self) -> Context: ...

    def in_row(self, step: Step, task: Callable[..., Answer], *args: Any) -> Answer:
        """`task(context, rows, *args)` for the step's one row. It evaluates only parts of the step."""

    def value(self, step: Step) -> Column: ...

    def shown(self, step: Step) -> str: ...

    def message(self, step: Step) -> str:
        """A message with its values filled in."""

    def written(self, node: Node) -> str: ...

    def describe(self, key: Key) -> str: ...

    def rule_sources(self, step: Step) -> Sources: ...

    def carried_sources(self, step: Step) -> Sources: ...

    def inputs_behind(self, step: Step) -> Iterator[Step]:
        """The first few input cells that a value rests on."""

    def places_behind(self, step: Step) -> tuple[Place, ...]: ...
