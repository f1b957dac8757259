"""The law of one period, checked and ready to evaluate."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from batas.diagnostics import Severity
from batas.language.calendars import Calendar
from batas.language.checker import SharedFormula
from batas.language.periods import PeriodShape
from batas.language.tree import Node
from batas.language.types import Type
from batas.language.units import Dimension, Unit, Units
from batas.rulebook.loading.files import Entry
from batas.rulebook.shapes import Layout, Table


@dataclass(frozen=True)
class Index:
    name: str
    type: Type
    means: str = ""
    same_as: str = ""
    # Formulas whose values are members too.
    sources: tuple[Node, ...] = ()
    # For intervals: the lengths in hours that data may have, or else a formula for each row's own.
    lengths: tuple[Fraction, ...] = ()
    own_length: Node | None = None
    dated: Node | None = None
    # For months and years: how they divide the calendar, and formulas for a member's first and last day.
    division: PeriodShape | None = None
    bounds: tuple[Node, ...] = ()

    @property
    def is_set_by_law(self) -> bool:
        """Whether `own_length` is one for all rows, which an amendment can change."""
        return self.own_length is not None and not self.own_length.indexes

    @property
    def base(self) -> str:
        """The index whose members it has."""
        return self.same_as or self.name


@dataclass(frozen=True)
class Rule:
    """A rule or a parameter."""

    entry: Entry
    indexes: tuple[str, ...]
    formula: Node
    type: Type
    unit: Unit
    places: int | None
    dated: Node | None = None
    opening: Node | None = None
    # Whether `unchanged` is one of its outcomes.
    latches: bool = False
    # For a running balance: the rules, itself included, that depend on it and on which it depends.
    circle: frozenset[str] = frozenset()

    @property
    def name(self) -> str:
        return str(self.entry.name)

    @property
    def is_parameter(self) -> bool:
        return self.entry.section == "parameters"

    @property
    def parts(self) -> tuple[Node, ...]:
        return tuple(node for node in (self.formula, self.dated, self.opening) if node)


@dataclass(frozen=True)
class Check:
    entry: Entry
    indexes: tuple[str, ...]
    condition: Node
    message: Node
    severity: Severity
    calculations: tuple[str, ...]
    dated: Node | None

    @property
    def parts(self) -> tuple[Node, ...]:
        return tuple(node for node in (self.condition, self.message, self.dated) if node)


@dataclass(frozen=True)
class Reading:
    name: str
    choices: Mapping[str, str]
    default: str
    reason: str
    cite: str


@dataclass(frozen=True)
class OutputColumn:
    header: str
    formula: Node
    unit: Unit
    places: int
    means: str


@dataclass(frozen=True)
class Output:
    name: str
    means: str
    keys: tuple[OutputColumn, ...]
    columns: tuple[OutputColumn, ...]
    where: Node | None
    dated: Node | None
    summary: bool

    @property
    def indexes(self) -> frozenset[str]:
        return frozenset[str]().union(*(key.formula.indexes for key in self.keys))

    @property
    def parts(self) -> tuple[Node, ...]:
        formulas = (column.formula for column in self.keys + self.columns)
        return tuple(node for node in (*formulas, self.where, self.dated) if node)


@dataclass(frozen=True)
class Calculation:
    entry: Entry
    # What users call each table, and the table.
    inputs: Mapping[str, Table]
    optional: frozenset[str]
    outputs: Mapping[str, Output]
    dated: Node | None
    using: Mapping[str, str]

    @property
    def name(self) -> str:
        return str(self.entry.name)

    @property
    def means(self) -> str:
        return str(self.entry.get("means"))


@dataclass
class Program:
    """Filled in by the compiler, and not changed afterwards."""

    units: Units = field(default_factory=Units)
    utc_offset_minutes: int | None = None
    calendars: dict[Dimension, Calendar] = field(default_factory=dict)
    indexes: dict[str, Index] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    defaults: dict[tuple[str, str], Node] = field(default_factory=dict)
    # The condition that says which combinations of these indexes exist.
    rows: dict[frozenset[str], Node] = field(default_factory=dict)
    readings: dict[str, Reading] = field(default_factory=dict)
    formulas: dict[str, SharedFormula] = field(default_factory=dict)
    rules: dict[str, Rule] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    calculations: dict[str, Calculation] = field(default_factory=dict)
    layouts: dict[str, Layout] = field(default_factory=dict)
    # Each parameter's `minimum` and `maximum`.
    bounds: list[Node] = field(default_factory=list)

    def roots(self) -> Iterator[Node]:
        """Every formula."""
        owners: list[Rule | Check | Output] = [*self.rules.values(), *self.checks.values()]
        owners += (output for each in self.calculations.values() for output in each.outputs.values())
        for owner in owners:
            yield from owner.parts
        yield from self.rows.values()
        yield from self.bounds
        for index in self.indexes.values():
            yield from filter(None, (*index.sources, index.own_length, index.dated))

    def reached(self, roots: tuple[Node, ...], using: Mapping[str, str] | None = None) -> Iterator[Node]:
        """Every node of these formulas, and of all the rules that they use."""
        pending, seen = list(roots), set[str]()
        while pending:
            for node in pending.pop().walk():
                yield node
                name = (using or {}).get(node.value, node.value) if node.op == "rule" else None
                if name in self.rules and name not in seen:
                    seen.add(name)
                    pending += self.rules[name].parts
