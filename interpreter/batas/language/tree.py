"""The tree of a formula. The parser builds it; the checker returns it with names resolved and types."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from batas.diagnostics import RuleError
from batas.language.source import Span
from batas.language.types import ANY, Type
from batas.language.units import Unit, Units

MOST_DEPTH = 500
MOST_NODES = 5_000
# Trees are stored, and sent to other processes, so each process counts from its own start.
_serials = count(int.from_bytes(os.urandom(7)) << 4)


@dataclass(frozen=True, eq=False)
class Node:
    """One operation.

    `op` is an operator's sign, a function's name, or one of these:

    - `literal`: `value` is a Fraction in base units, a bool, a str, or a count of time (see `Kind`);
    - `rule`, `index`, `reading`, `table`: `value` is the name; `column`: it is (table, column);
      a `rule` that is a list has the items as `args`;
    - `at`: a look-up of `args[0]`, with the keys in `by`;
    - `formula`: a call of a shared formula; `args[0]` is its body, and `value` is (name, arguments);
    - `message`: text and values to be written one after the other.
    """

    op: str
    span: Span
    args: tuple["Node", ...] = ()
    value: Any = None
    over: tuple[str, ...] = ()
    where: "Node | None" = None
    by: tuple[tuple[str, "Node"], ...] = ()
    type: Type = ANY
    indexes: frozenset[str] = frozenset()
    # The unit in which to show the value, where the rule file gives one.
    unit: Unit | None = None
    # For a rule: how deep its own formula goes.
    below: int = 0
    depth: int = field(init=False)
    size: int = field(init=False)
    # Unlike `id`, this survives being sent to another process.
    serial: int = field(init=False, default_factory=_serials.__next__)

    def __post_init__(self) -> None:
        children = self.children
        object.__setattr__(self, "depth", 1 + max((child.depth for child in children), default=self.below))
        object.__setattr__(self, "size", 1 + sum(child.size for child in children))
        if self.depth > MOST_DEPTH or self.size > MOST_NODES:
            raise self.error(
                "limit",
                f"This goes past the limit of {MOST_DEPTH} levels (with the rules it uses) "
                f"or {MOST_NODES:,} operations.",
                "Use fewer steps, or move long lists of cases into an input table.",
            )

    def __hash__(self) -> int:
        return self.serial

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and other.serial == self.serial

    def __str__(self) -> str:
        return str(self.span)

    @property
    def children(self) -> tuple["Node", ...]:
        if not self.over and not self.by and not self.where:
            return self.args
        return (*self.args, *([self.where] if self.where else []), *(key for _, key in self.by))

    @property
    def inner(self) -> frozenset[str]:
        """The indexes of the rows that an operation with `over` ranges across."""
        return frozenset(self.over).union(*(child.indexes for child in self.children))

    @property
    def table(self) -> str:
        """The input table that a `column` or `table` reads; empty for any other node."""
        return str(self.value[0] if self.op == "column" else self.value if self.op == "table" else "")

    def shown_unit(self, units: Units) -> Unit:
        fits = self.unit and self.unit.dimension == self.type.dimension
        return self.unit if self.unit and fits else units.natural(self.type.dimension)

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children)

    def error(self, code: str, message: str, remedy: str) -> RuleError:
        return RuleError.of(code, message, self.span.place, remedy=remedy)
