"""Resolving a formula's names, and checking its types, units and indexes."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field, replace
from typing import Protocol

from batas.diagnostics import Diagnostic, RuleError, suggest
from batas.language.habits import function_advice, unit_advice
from batas.language.periods import PeriodShape, year_holding
from batas.language.signatures import Call, check_choice, indexes_of
from batas.language.source import Text
from batas.language.tree import Node
from batas.language.types import BOOLEAN, DATED, YEARS, Kind, Type
from batas.language.units import Dimension, Numeral, Units

CONSTANTS = ("true", "false", "unknown", "unchanged", "today", "effectivity_date", "gaps_allowed")


@dataclass(frozen=True)
class SharedFormula:
    name: Text
    arguments: tuple[str, ...]
    # The word that stands in the body for the caller's `over`, `where` and `by`.
    over: str
    body: Node
    means: str = ""
    cite: str = ""

    @property
    def usage(self) -> str:
        return f"{self.name}({', '.join(self.arguments)}{self.over and ' over '}{self.over})"


class Signature(Protocol):
    """What the checker needs of an operation."""

    @property
    def counts(self) -> Sequence[int]: ...

    @property
    def is_function(self) -> bool: ...

    @property
    def usage(self) -> str: ...

    def checked(self, checker: "Checker", node: Node) -> Node: ...


class DeclaredIndex(Protocol):
    @property
    def type(self) -> Type: ...

    @property
    def division(self) -> PeriodShape | None: ...


class Scope(Protocol):
    """The names that a formula may use."""

    units: Units
    calendars: frozenset[Dimension]

    @property
    def formulas(self) -> Mapping[str, SharedFormula]: ...

    @property
    def operations(self) -> Mapping[tuple[str, bool], Signature]:
        """By name, and by whether a call has `over`."""

    @property
    def divisions(self) -> Iterable[PeriodShape]:
        """Of every index that has one."""

    def resolve(self, name: Node) -> Node: ...

    def body(self, rule: Node) -> Node:
        """The formula of a rule that has been resolved."""

    def declared(self, index: str) -> DeclaredIndex: ...

    def index(self, name: str, at: Node) -> Node:
        """The index of that name as a value."""

    def selector(self, name: Node) -> tuple[str, Node]:
        """The index and key meant by a bare name after `by` or in a look-up."""

    def length(self, index: str, at: Node) -> Node:
        """How long each interval of an index lasts."""

    def day_by_day(self) -> AbstractContextManager[None]:
        """Inside it, a table of spans is read on each day."""

    def among(self, indexes: Collection[str]) -> AbstractContextManager[None]:
        """Meanwhile, a table of spans is read at the index of time among these, if there is one."""


@dataclass(frozen=True)
class Checker:
    scope: Scope
    # Inside a shared formula: its arguments, its caller's clauses, and the formulas being expanded.
    bound: Mapping[str, Node] = field(default_factory=dict)
    clauses: tuple[str, Node] | None = None
    expanding: tuple[str, ...] = ()

    def check(self, node: Node) -> Node:
        node = self._as_first_released(node)
        match node.op:
            case "literal":
                return node
            case "quantity":
                return self._quantity(node)
            case "name":
                return self._name(node)
            case "call":
                with self.scope.among(node.over):
                    return self._function(node)
        return self.scope.operations[node.op, False].checked(self, node)

    def _as_first_released(self, node: Node) -> Node:
        """`5%/day` is a rate, unless the rule files have a number of their own called `day`."""
        rate = node.args[1] if node.op == "/" else node
        if rate.op != "quantity" or not rate.value[1].startswith("%/"):
            return node
        if rate is not node and str(rate).startswith("("):
            return node
        name = Node("name", rate.span, value=rate.value[1].removeprefix("%/"))
        try:
            own = self._name(name)
        except RuleError:
            return node
        if own.type.kind is not Kind.NUMBER or isinstance(own.unit, Numeral):
            return node
        share = replace(rate, value=(rate.value[0], "%"))
        return Node(
            "/", node.span, (share if rate is node else replace(node, args=(node.args[0], share)), name)
        )

    def value_or_table(self, node: Node) -> Node:
        is_declared = node.op == "name" and node.value not in (*self.bound, *CONSTANTS)
        return self.scope.resolve(node) if is_declared else self.check(node)

    def condition(self, node: Node) -> Node:
        checked = self.check(node)
        if checked.type.kind is not Kind.BOOLEAN:
            raise checked.error("type", f"`{checked}` is not a condition.", "Compare it, as in `x > 0`.")
        return checked

    def call(self, node: Node) -> Call:
        return Call(node, self.scope.units, self.scope.calendars)

    def each(self, nodes: Sequence[Node]) -> tuple[Node, ...]:
        """Check them all, so that one fault does not hide the next."""
        checked, faults = [], list[Diagnostic]()
        for node in nodes:
            try:
                checked.append(self.check(node))
            except RuleError as error:
                faults += error.diagnostics
                if any(fault.code == "limit" for fault in faults):
                    break
        if len(checked) < len(nodes):
            raise RuleError(*dict.fromkeys(faults))
        return tuple(checked)

    def _quantity(self, node: Node) -> Node:
        amount, unit_name = node.value
        try:
            unit = self.scope.units.parse(unit_name)
        except RuleError as error:
            remedy = unit_advice(unit_name) or error.diagnostics[0].remedy
            raise RuleError(replace(error.diagnostics[0], places=(node.span.place,), remedy=remedy)) from None
        type = Type(Kind.NUMBER, unit.dimension)
        return Node("literal", node.span, value=amount * unit.factor, type=type, unit=unit)

    def _name(self, node: Node) -> Node:
        if node.value in self.bound:
            return self.bound[node.value]
        if node.value in ("true", "false"):
            return Node("literal", node.span, value=node.value == "true", type=BOOLEAN)
        if node.value == "unknown":
            return Node(node.value, node.span)
        found = self.scope.resolve(node)
        if found.op == "table":
            message = f"`{node}` is a table, not a value."
            raise node.error("type", message, f"Name one of its columns, or write `given({node})`.")
        return found

    def selectors(self, node: Node) -> tuple[tuple[str, Node], ...]:
        selectors: dict[str, Node] = {}
        for index, key in node.by:
            index, key = (index, self.check(key)) if index else self._selector(node, key)
            wanted = self.scope.index(index, key)
            key = year_holding(self, index, key)
            self.call(replace(node, op="by")).alike([wanted, key], *Kind)
            check_choice(key, wanted.type.choices)
            if index in selectors:
                raise key.error("index", f"`{index}` is given twice.", "Remove one.")
            selectors[index] = key
        return tuple(selectors.items())

    def _selector(self, node: Node, name: Node) -> tuple[str, Node]:
        """`over day by year` needs no `from`: each day says which year holds it."""
        times = [self.scope.index(index, node) for index in node.over if not self._is_passed_on(index)]
        if len(times := [time for time in times if time.type.kind in DATED]) == 1:
            with suppress(KeyError):
                if self.scope.declared(name.value).type.kind in YEARS:
                    return name.value, times[0]
        return self.scope.selector(name)

    def _is_passed_on(self, index: str) -> bool:
        return self.clauses is not None and index == self.clauses[0]

    def _function(self, node: Node) -> Node:
        name = node.value
        if (node.where or node.by) and not node.over:
            raise node.error("syntax", "`where` and `by` need `over`.", f"Write `{name}(x over index ...)`.")
        if name in self.scope.formulas:
            return self._expand(node, self.scope.formulas[name])
        signature = self.scope.operations.get((name, bool(node.over)))
        if not signature or not signature.is_function or len(node.args) not in signature.counts:
            raise self._bad_call(node)
        return signature.checked(self, replace(node, op=name, value=None))

    def _bad_call(self, node: Node) -> RuleError:
        functions = [(name, each) for (name, _), each in self.scope.operations.items() if each.is_function]
        if usages := sorted(f"`{each.usage}`" for name, each in functions if name == node.value):
            return node.error("arguments", f"`{node.value}` is not used so.", f"Write {' or '.join(usages)}.")
        known = [*dict(functions), *self.scope.formulas]
        remedy = suggest(node.value, known, "The language reference lists the functions.")
        remedy = function_advice(node.value) or remedy
        return node.error("unknown-name", f"There is no function `{node.value}`.", remedy)

    def with_clauses(self, node: Node) -> Node:
        if not node.over:
            return node
        where = self.condition(node.where) if node.where else None
        over, by = node.over, self.selectors(node)
        if self.clauses and over == self.clauses[:1]:
            caller = self.clauses[1]
            over, by = caller.over, caller.by + by
            if where and caller.where:
                both = (caller.where, where)
                where = Node("and", where.span, both, type=BOOLEAN, indexes=indexes_of(both))
            where = where or caller.where
        for index in over:
            self.scope.index(index, node)
        return replace(node, over=over, where=where, by=by)

    def indexes_of_kind(self, node: Node, kinds: Collection[Kind]) -> list[str]:
        return sorted(index for index in node.indexes if self.scope.declared(index).type.kind in kinds)

    def _expand(self, node: Node, formula: SharedFormula) -> Node:
        if formula.name in self.expanding:
            path = " -> ".join([*self.expanding, formula.name])
            raise node.error("cycle", f"A formula uses itself: {path}.", "Break the circle.")
        if len(node.args) != len(formula.arguments) or bool(node.over) != bool(formula.over):
            raise node.error("arguments", f"`{formula.name}` is not used so.", f"Write `{formula.usage}`.")
        args = self.each(node.args)
        call = replace(self.with_clauses(node), args=args)
        clauses = (formula.over, call) if formula.over else None
        bound = dict(zip(formula.arguments, args, strict=True))
        try:
            body = Checker(self.scope, bound, clauses, (*self.expanding, formula.name)).check(formula.body)
        except RuleError as error:
            called = (
                replace(fault, places=(*fault.places[:3], node.span.place)) for fault in error.diagnostics
            )
            raise RuleError(*called) from None
        return Node("formula", node.span, (body,), call, type=body.type, indexes=body.indexes, unit=body.unit)
