"""The tests of type and unit from which operations build their signatures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from batas.diagnostics import RuleError, suggest
from batas.language.habits import mismatch_advice, operand_advice
from batas.language.tree import Node
from batas.language.types import ANY, MOMENTS, NUMBER, TEMPORAL, Kind, Type
from batas.language.units import DURATION, MONTHS, Dimension, Numeral, Units, needs_day_count

SPAN = Type(Kind.NUMBER, DURATION)
DAYS = (Kind.DATE, *MOMENTS)
ORDERED = (Kind.NUMBER, *TEMPORAL)
VALUES = (*ORDERED, Kind.TEXT, Kind.BOOLEAN)
_DAY_COUNT = (
    "State the day count: a rate of 12%/year is `rate * 1 year / 365` for one day, and "
    "`rate * 1 year * span / 365 days` for a span. To follow the calendar, divide by `days_in(year_of(day))`."
)


@dataclass(frozen=True)
class Call:
    """An operation with typed arguments, and the ways to test them."""

    node: Node
    units: Units
    # The dimensions that count days of a calendar.
    calendars: frozenset[Dimension]

    def describe(self, type: Type) -> str:
        if type.kind is not Kind.NUMBER:
            article = "an" if type.kind is Kind.INTERVAL else "a"
            return (
                type.kind.value if type.kind in (Kind.TEXT, Kind.BOOLEAN) else f"{article} {type.kind.value}"
            )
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
        remedy = mismatch_advice(first, other, self.units) or remedy
        if needs_day_count(first.type.dimension, other.type.dimension):
            remedy = f"Months and years differ in length. {_DAY_COUNT}"
        elif isinstance(first.unit, Numeral):
            remedy = f"A year is a plain number, as in `{first} - 1` and `{first} >= 2026`."
        elif {first.type.kind, other.type.kind} in ({Kind.TIME_OF_DAY, kind} for kind in MOMENTS):
            remedy = "Write `during(interval, 08:00, 21:00)`, or compare `time_of_day(interval)`."
        return other.error(
            "unit" if numbers else "type",
            f"`{first}` is {self.describe(first.type)}, but `{other}` is {self.describe(other.type)}.",
            remedy,
        )


def check_day_count(formula: Node, wanted: Dimension | None) -> None:
    """Refuses a formula that lacks its unit because it sets days against months. None is no stated unit."""
    powers = dict(formula.type.dimension)
    if wanted is None:
        culprit = days_against_months(formula)
    elif needs_day_count(formula.type.dimension, wanted):
        culprit = days_against_months(formula) or (formula if "month" in powers else None)
    else:
        return
    if culprit:
        message = f"`{culprit}` sets days or hours against months or years, which differ in length."
        raise culprit.error("unit", message, _DAY_COUNT)


def days_against_months(formula: Node) -> Node | None:
    """Where a span of days meets a month or a year, if the result is left with both."""
    if not _has_both(formula):
        return None
    factors = (node for node in formula.walk() if node.op in ("*", "/") and _has_both(node))
    firsts = (node for node in factors if not any(map(_has_both, node.args)))
    return next((node for node in firsts if any(part.type == SPAN for part in node.walk())), None)


def _has_both(node: Node) -> bool:
    powers = dict(node.type.dimension)
    return powers.get("h", 0) > 0 > powers.get("month", 0)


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
