"""What each operation takes and gives: the types and units of the language."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from batas.diagnostics import RuleError, suggest
from batas.language.tree import Node
from batas.language.types import ANY, BOOLEAN, DATE, MOMENTS, MONTH, NUMBER, TEMPORAL, TEXT, TIME, Kind, Type
from batas.language.units import DURATION, MONTHS, Dimension, Units, multiplied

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
            f"Give it one of: {', '.join(kinds)}.",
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
        return other.error(
            "unit" if numbers else "type",
            f"`{first}` is {self.describe(first.type)}, but `{other}` is {self.describe(other.type)}.",
            "Give both the same unit; a factor may be missing." if numbers else "Give both the same type.",
        )


def is_bare_zero(node: Node) -> bool:
    return node.op == "literal" and node.type == NUMBER and node.value == 0


def fits(node: Node, type: Type) -> bool:
    if node.type.kind is Kind.ANY or (is_bare_zero(node) and type.kind is Kind.NUMBER):
        return True
    same_kind = node.type.kind is type.kind or (node.type.kind in MOMENTS and type.kind in MOMENTS)
    return same_kind and node.type.dimension == type.dimension


def check_choice(node: Node, choices: Sequence[str]) -> None:
    if node.op == "literal" and choices and node.type.kind is Kind.TEXT and node.value not in choices:
        raise node.error(
            "choice", f"{node} is not a value that can occur here.", suggest(node.value, choices)
        )


def _add(call: Call) -> Type:
    left, right = call.node.args
    if left.type.kind not in TEMPORAL:
        if right.type.kind in TEMPORAL:
            raise right.error(
                "type", f"`{right}` is a date or time.", "Put it first, as in `start + 3 days`."
            )
        return call.alike([left, right], Kind.NUMBER)
    if call.node.op == "-" and right.type.kind in TEMPORAL:
        return Type(Kind.NUMBER, MONTHS) if call.alike([left, right], *TEMPORAL) == MONTH else SPAN
    steps = {Kind.MONTH: [MONTHS], Kind.DATE: [DURATION, MONTHS, *call.calendars]}
    call.span(1, *steps.get(left.type.kind, [DURATION]))
    return left.type


def _multiply(call: Call) -> Type:
    left, right = call.take(0, Kind.NUMBER), call.take(1, Kind.NUMBER)
    return Type(Kind.NUMBER, multiplied(left.dimension, right.dimension, 1 if call.node.op == "*" else -1))


def _equal(call: Call) -> Type:
    left, right = call.node.args
    call.alike([left, right], *VALUES)
    if left.op != "literal" or right.op != "literal":
        check_choice(left, right.type.choices)
        check_choice(right, left.type.choices)
    return BOOLEAN


def _member(call: Call) -> Type:
    value, items = call.node.args
    call.take(1, Kind.LIST)
    call.alike([value, *items.args], *VALUES)
    for item in items.args:
        check_choice(item, value.type.choices)
    return BOOLEAN


def _list(call: Call) -> Type:
    call.alike(call.node.args, *VALUES)
    return Type(Kind.LIST)


def _choose(call: Call) -> Type:
    call.take(0, Kind.BOOLEAN)
    return call.alike(call.node.args[1:], *VALUES)


def _round(call: Call) -> Type:
    if call.take(0, Kind.NUMBER, *MOMENTS).kind is Kind.NUMBER:
        return call.alike(call.node.args, Kind.NUMBER)
    call.span(1, DURATION)
    return call.node.args[0].type


def _date_from(call: Call) -> Type:
    for position in range(3):
        call.span(position, ())
    return DATE


def _quantile(call: Call) -> Type:
    call.span(1, ())
    return call.take(0, Kind.NUMBER)


def _takes(kinds: Sequence[Kind], gives: Type | None = None) -> Callable[[Call], Type]:
    """All arguments alike; the result is like them unless `gives` says otherwise."""

    def typed(call: Call) -> Type:
        found = call.alike(call.node.args, *kinds)
        return gives or found

    return typed


def _first(kinds: Sequence[Kind]) -> Callable[[Call], Type]:
    return lambda call: call.take(0, *kinds)


@dataclass(frozen=True)
class Signature:
    # `row` works within a row, `group` gathers rows with `over`, `series` works along time.
    family: Literal["row", "group", "series"]
    usage: str
    counts: Sequence[int]
    typed: Callable[[Call], Type]


_NUMBERS, _BOOLEANS = [Kind.NUMBER], [Kind.BOOLEAN]

OPERATORS: dict[str, Callable[[Call], Type]] = {
    **dict.fromkeys(["+", "-"], _add),
    **dict.fromkeys(["*", "/"], _multiply),
    **dict.fromkeys(["=", "<>"], _equal),
    **dict.fromkeys(["<", "<=", ">", ">="], _takes(ORDERED, BOOLEAN)),
    **dict.fromkeys(["and", "or", "not"], _takes(_BOOLEANS, BOOLEAN)),
    "&": _takes([Kind.TEXT], TEXT),
    "minus": _takes(_NUMBERS),
    "in": _member,
    "list": _list,
    "if": _choose,
    "otherwise": _takes(VALUES),
    "message": lambda _: TEXT,
}

# Keyed by name, and by whether the call has `over`.
FUNCTIONS: dict[tuple[str, bool], Signature] = {
    (name, family == "group"): Signature(family, f"{name}({usage})", counts, typed)  # type: ignore[arg-type]
    for family, names, usage, counts, typed in [
        ("row", "abs", "x", [1], _takes(_NUMBERS)),
        ("row", "sign", "x", [1], _takes(_NUMBERS, NUMBER)),
        ("row", "min max", "x, y, ...", range(2, 100), _takes(ORDERED)),
        ("row", "round round_even round_down round_up floor ceiling", "x, step", [2], _round),
        ("row", "given", "x", [1], lambda _: BOOLEAN),
        ("row", "refuse", '"message"', [1], _takes([Kind.TEXT], ANY)),
        ("row", "date_of", "time", [1], _takes(DAYS, DATE)),
        ("row", "month_of", "date", [1], _takes(DAYS, MONTH)),
        ("row", "first_day last_day", "month", [1], _takes([Kind.MONTH], DATE)),
        ("row", "start_of", "interval", [1], _takes([Kind.INTERVAL, Kind.DATE], TIME)),
        ("row", "duration", "interval", [1], _takes([Kind.INTERVAL], SPAN)),
        ("row", "year_of month_number", "date", [1], _takes(TEMPORAL, NUMBER)),
        ("row", "day_number weekday_number", "date", [1], _takes(DAYS, NUMBER)),
        ("row", "hour_of", "time", [1], _takes(MOMENTS, NUMBER)),
        ("row", "date_from", "year, month, day", [3], _date_from),
        ("group", "sum average spread", "x over index", [1], _takes(_NUMBERS)),
        ("group", "min max", "x over index", [1], _takes(ORDERED)),
        ("group", "only", "x over index", [1], _takes(VALUES)),
        ("group", "any all", "condition over index", [1], _takes(_BOOLEANS, BOOLEAN)),
        ("group", "count", "condition over index", [0, 1], _takes(_BOOLEANS, NUMBER)),
        ("group", "quantile", "x, share over index", [2], _quantile),
        ("group", "rank", "x over index", [1], _takes(ORDERED, NUMBER)),
        ("series", "previous next", "x, span", [1, 2], _first(VALUES)),
        ("series", "rolling_sum rolling_average", "x, window", [2], _first(_NUMBERS)),
        ("series", "interpolate", "x", [1], _first(_NUMBERS)),
        ("series", "run_length", "condition", [1], _takes(_BOOLEANS, NUMBER)),
        ("series", "run_start run_end", "condition", [1], _takes(_BOOLEANS)),
    ]
    for name in names.split()
}
