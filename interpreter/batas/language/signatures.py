"""The tests of type and unit from which operations build their signatures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from batas.diagnostics import RuleError, suggest
from batas.language.habits import mismatch_advice, operand_advice
from batas.language.tree import Node
from batas.language.types import ANY, MOMENTS, NUMBER, TEMPORAL, Kind, Type
from batas.language.units import DURATION, MONTHS, Dimension, Units

SPAN = Type(Kind.NUMBER, DURATION)
DAYS = (Kind.DATE, *MOMENTS)
ORDERED = (Kind.NUMBER, *TEMPORAL)
VALUES = (*ORDERED, Kind.TEXT, Kind.BOOLEAN)


@dataclass(frozen=True)
class Call:
    """An operation with typed arguments, and the ways to test them."""

    node: Node
    units: Units
    # The dimensions that count days of a calendar.
    calendars: frozenset[Dimension]

    def describe(self, type: Type) -> str:
        if type.kind is not Kind.NUMBER:
            return type.kind.value if type.kind in (Kind.TEXT, Kind.BOOLEAN) else f"a {type.kind.value}"
        return f"in {self.units.natural(type.dimension)}" if type.dimension else "a plain number"

    def expect(self, node: Node, *kinds: Kind) -> Type:
        if node.type.kind in kinds:
            return node.type
        raise node.error(
            "type",
            f"`{node}` is {self.describe(node.type)}, which `{self.node.op}` cannot take here.",
            operand_advice(self.node.op, node) or f"Give it one of: {', '.join(kinds)}.",
        )

    def take(self, position: int, *kinds: Kind) -> Type:
        return self.expect(self.node.args[position], *kinds)

    def span(self, position: int, *dimensions: Dimension) -> None:
        if self.take(position, Kind.NUMBER).dimension not in dimensions:
            node = self.node.args[position]
            example = "3 days" if DURATION in dimensions else "3 months" if MONTHS in dimensions else "3"
            message = f"`{node}` is {self.describe(node.type)}, which does not fit here."
            raise node.error("unit", message, f"Give a value such as `{example}`.")

    def alike(self, nodes: Sequence[Node], *kinds: Kind) -> Type:
        """The one type that all the nodes have. A bare 0 fits any unit."""
        known = [node for node in nodes if node.type.kind is not Kind.ANY]
        if not known:
            return ANY
        first = next((node for node in known if not is_bare_zero(node)), known[0])
        self.expect(first, *kinds)
        for node in known:
            if not fits(node, first.type):
                raise self._mismatch(first, node)
        if not all(node.type.choices for node in known):
            return replace(first.type, choices=())
        return replace(first.type, choices=tuple({text: 0 for node in known for text in node.type.choices}))

    def _mismatch(self, first: Node, other: Node) -> RuleError:
        numbers = first.type.kind is other.type.kind
        remedy = (
            "Give both the same unit; a factor may be missing." if numbers else "Give both the same type."
        )
        return other.error(
            "unit" if numbers else "type",
            f"`{first}` is {self.describe(first.type)}, but `{other}` is {self.describe(other.type)}.",
            mismatch_advice(first, other, self.units) or remedy,
        )


def is_bare_zero(node: Node) -> bool:
    return node.op == "literal" and node.type == NUMBER and node.value == 0


def fits(node: Node, type: Type) -> bool:
    if node.type.kind is Kind.ANY or (is_bare_zero(node) and type.kind is Kind.NUMBER):
        return True
    same_kind = node.type.kind is type.kind or (node.type.kind in MOMENTS and type.kind in MOMENTS)
    return same_kind and node.type.dimension == type.dimension and node.type.parts == type.parts


def check_choice(node: Node, choices: Sequence[str]) -> None:
    if node.op == "literal" and choices and node.type.kind is Kind.TEXT and node.value not in choices:
        raise node.error(
            "choice", f"{node} is not a value that can occur here.", suggest(node.value, choices)
        )


def indexes_of(nodes: Sequence[Node]) -> frozenset[str]:
    return frozenset[str]().union(*(node.indexes for node in nodes))


def check_has_values(nodes: Sequence[Node]) -> None:
    for node in nodes:
        if node.type.kind is Kind.ANY and node.op != "table":
            remedy = "Use it only after `then`, `else` or `otherwise`. To test for a value, use `given(x)`."
            raise node.error("type", f"`{node}` has no value to work with.", remedy)
