"""The tree of a formula. The parser builds it; the checker returns it with names resolved and types."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from batas.diagnostics import RuleError
from batas.language.annotations import LOCAL_TERM
from batas.language.source import Span
from batas.language.types import ANY, Type
from batas.language.units import Unit, Units

MOST_DEPTH = 500
MOST_NODES = 5_000


@dataclass(frozen=True, eq=False)
class Node:
    """One operation. Two nodes are equal if they have the same structure, wherever they were written.

    `op` is an operator's sign, a function's name, or one of these:

    - `literal`: `value` is a Fraction in base units, a bool, a str, or a count of time (see `Kind`);
    - `rule`, `index`, `reading`, `table`: `value` is the name; `column`: it is (table, column);
      a `rule` that is a list has the items as `args`;
    - `at`: a look-up of `args[0]`, with the keys in `by`;
    - `formula`: a call of a shared formula; `args[0]` is its body, and `value` is the checked call;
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
    # For a `column` or `table` with spans: what its row's time begins and ends with; empty if it has none.
    during: tuple["Node", ...] | None = None
    depth: int = field(init=False)
    size: int = field(init=False)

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

    @cached_property
    def _hash(self) -> int:
        return hash((self.op, self.value, self.args, self.over, self.where, self.by))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Node):
            return False
        return self is other or (self._hash == other._hash and self._structure == other._structure)

    @property
    def _structure(self) -> tuple[object, ...]:
        clauses = (self.over, self.where, self.by)
        return self.op, self.type, self.unit, self.indexes, self.value, self.args, clauses

    def __getstate__(self) -> dict[str, object]:
        # Each process hashes text in its own way.
        return {name: value for name, value in vars(self).items() if name != "_hash"}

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

    @property
    def unwrapped(self) -> "Node":
        """What it stands for, if it is a term or a call of a shared formula."""
        return self.args[0].unwrapped if self.op in ("formula", LOCAL_TERM) else self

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
