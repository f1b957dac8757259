"""What every stage needs to know of an operation, and the table of them all."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from enum import Enum, IntEnum, auto
from typing import ClassVar, TypeVar

from batas.columns.column import Column
from batas.columns.keyed import Findable
from batas.columns.rows import Key, Rows
from batas.diagnostics import Diagnostic, listed
from batas.language.checker import Checker
from batas.language.signatures import Call, check_has_values, indexes_of
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.context import Basis, Context, Sources, Step, Trail


class Notation(Enum):
    """The shape in which an operation is written and typeset."""

    FUNCTION = auto()
    BARS = auto()  # A function, typeset as |x|.
    SIGMA = auto()  # A function, typeset with ∑.
    ARITHMETIC = auto()
    INFIX = auto()
    PREFIX = auto()
    CASES = auto()
    LOOK_UP = auto()
    LIST = auto()
    WORD = auto()  # A word of the language that stands alone.
    NAME = auto()  # Made by the checker, from something that the rule files declare.


class Binding(IntEnum):
    """From the loosest to the tightest."""

    CASES = 0
    FALLBACK = auto()
    OR = auto()
    AND = auto()
    NOT = auto()
    COMPARISON = auto()
    SUM = auto()
    PRODUCT = auto()
    SIGN = auto()
    TIGHTEST = auto()


# Writes a part of a formula, in brackets if it binds more loosely than the number given.
Write = Callable[[Node, int], str]


class Operation:
    """Subclass `RowOperation`, `GroupOperation` or `SeriesOperation`, whichever fits, and `register` it."""

    # Each name that the class serves, with a sentence for the rulebook's readers.
    words: ClassVar[Mapping[str, str]]
    notation: ClassVar[Notation] = Notation.FUNCTION
    binding: ClassVar[Binding] = Binding.TIGHTEST
    # Where the typeset sign is not the name.
    signs: ClassVar[Mapping[str, str]] = {}
    # A function's arguments as its help shows them, and how many it takes.
    arguments: ClassVar[str] = "x"
    counts: ClassVar[Sequence[int]] = (1,)
    has_over: ClassVar[bool] = False
    # Whether its value in one row depends on other rows.
    looks_across: ClassVar[bool] = False
    # Whether it evaluates parts of the formula of the rule that is its first argument, in its own rows.
    reads_formula: ClassVar[bool] = False
    # Whether the result is shown in its operands' unit; and whether it is a count, written with no decimals.
    keeps_unit: ClassVar[bool] = True
    is_count: ClassVar[bool] = False
    # Whether an explanation gives it a line of its own; and whether it shows it by its value.
    has_own_line: ClassVar[bool] = False
    is_shown_by_value: ClassVar[bool] = False

    def __init__(self, name: str) -> None:
        self.name = name

    @property
    def is_function(self) -> bool:
        return self.notation in (Notation.FUNCTION, Notation.BARS, Notation.SIGMA)

    @property
    def usage(self) -> str:
        return f"{self.name}({self.arguments}{' over index' * self.has_over})"

    # Checking

    def checked(self, checker: Checker, node: Node) -> Node:
        """From the parsed node to one with its type, unit and indexes."""
        node = replace(checker.with_clauses(node), args=self.checked_arguments(checker, node))
        check_has_values(self.needing_values(node))
        shown = (arg.unit for arg in node.args if arg.unit and arg.unit.name and arg.type.kind is Kind.NUMBER)
        node = replace(
            node, indexes=indexes_of(node.args), unit=next(shown, None) if self.keeps_unit else None
        )
        return self.completed(checker, replace(node, type=self.typed(checker.call(node))))

    def checked_arguments(self, checker: Checker, node: Node) -> tuple[Node, ...]:
        return checker.each(node.args)

    def needing_values(self, node: Node) -> Sequence[Node]:
        """The parts that cannot be a bare `unknown`, `unchanged` or `refuse`."""
        return node.children

    def typed(self, call: Call) -> Type:
        raise NotImplementedError(self.name)

    def completed(self, checker: Checker, node: Node) -> Node:
        return node

    # Evaluating

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        return context.prepared(node, basis).at(rows)

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        """Its values for all its rows."""
        raise NotImplementedError(self.name)

    # Planning

    def is_prepared(self, node: Node) -> bool:
        """Whether `evaluate` asks for `context.prepared(node, basis)`."""
        return False

    def operands(self, node: Node) -> Sequence[Node]:
        """The parts that `evaluate` itself evaluates."""
        return () if self.is_prepared(node) else node.args

    def across(self, node: Node) -> tuple[frozenset[str], frozenset[str]]:
        """The indexes along which it looks at other rows, and all the indexes of what it finds there."""
        return frozenset(), node.indexes

    # Proving

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        """Exactly what `evaluate` gives, with its reasons for no value. The default is always sound."""
        return algebra.arbitrary(node)

    # Explaining

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        """Of several rows, `most` are enough."""
        return Sources([step.into(part) for part in step.node.args])

    def wanted_rows(self, trail: Trail, step: Step) -> tuple[frozenset[str], Key]:
        """The indexes and key of the rows for lack of which it is missing."""
        return step.node.indexes, step.key

    def demand(self, context: Context, node: Node) -> str:
        """What it needs of its arguments, or else it fails."""
        return "other values"

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        """Why it fails in a row where none of its sources does."""
        node = step.node
        parts = (part for part in node.children if part.indexes <= node.indexes and part.op != "literal")
        values = listed(f"`{trail.written(part)}` is {trail.shown(step.into(part))}" for part in parts)
        message = f"`{trail.written(node)}` needs {self.demand(trail.context, node)}"
        message += f", but {values}." if values else "."
        places = (*trail.places_behind(step), node.span.place)
        return Diagnostic("out-of-range", message, places, "Correct the value or the rule.")

    def written(self, node: Node, write: Write) -> str:
        if self.notation in (Notation.ARITHMETIC, Notation.INFIX):
            left = write(node.args[0], self.binding + (self.binding is Binding.COMPARISON))
            return f"{left} {self.name} {write(node.args[1], self.binding + 1)}"
        if not self.is_function:
            return str(node).strip("()")
        # Any further arguments were added by the checker.
        return written_call(self.name, replace(node, args=node.args[: max(self.counts)]), write)


class RowOperation(Operation):
    """One that needs only its arguments' values in the same row."""

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        return self.apply(node, [context.evaluate(arg, rows, basis) for arg in node.args])

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        raise NotImplementedError(self.name)


def check_settings(node: Node) -> None:
    """For an operation across rows, whose further arguments cannot differ between those rows."""
    for setting in node.args[1:]:
        if setting.indexes:
            message = f"`{setting}` must be the same in every row."
            raise setting.error("index", message, "Use a parameter or a constant.")


def written_keys(node: Node, write: Write) -> str:
    return ", ".join(f"{index} = {write(key, Binding.SUM)}" for index, key in node.by)


def written_call(name: str, node: Node, write: Write) -> str:
    words = [", ".join(write(arg, 0) for arg in node.args)]
    words += [f"over {', '.join(node.over)}"] if node.over else []
    words += [f"where {write(node.where, 0)}"] if node.where else []
    words += [f"by {written_keys(node, write)}"] if node.by else []
    return f"{name}({' '.join(words).strip()})"


# By name, and by whether a call has `over`.
OPERATIONS: dict[tuple[str, bool], Operation] = {}
Family = TypeVar("Family", bound=type[Operation])


def register(family: Family) -> Family:
    OPERATIONS.update({(name, family.has_over): family(name) for name in family.words})
    return family


def operation_of(node: Node) -> Operation:
    return OPERATIONS[node.op, bool(node.over)]
