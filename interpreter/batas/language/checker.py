"""Resolving a formula's names, and checking its types, units and indexes."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from batas.diagnostics import Diagnostic, RuleError, listed, suggest
from batas.language.parser import parse_message
from batas.language.signatures import FUNCTIONS, OPERATORS, Call, Signature, check_choice
from batas.language.source import Text
from batas.language.tree import Node
from batas.language.types import BOOLEAN, STEPPED, Kind, Type
from batas.language.units import DURATION, MONTHS, Dimension, Unit, Units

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


class Scope(Protocol):
    """The names that a formula may use."""

    units: Units
    calendars: frozenset[Dimension]

    @property
    def formulas(self) -> Mapping[str, SharedFormula]: ...

    def resolve(self, name: Node) -> Node: ...

    def index(self, name: str, at: Node) -> Node:
        """The index of that name as a value."""

    def selector(self, name: Node) -> tuple[str, Node]:
        """The index and key meant by a bare name after `by` or in a look-up."""

    def length(self, index: str, at: Node) -> Node:
        """How long each interval of an index lasts."""


@dataclass(frozen=True)
class Checker:
    scope: Scope
    # Inside a shared formula: its arguments, its caller's clauses, and the formulas being expanded.
    bound: Mapping[str, Node] = field(default_factory=dict)
    clauses: tuple[str, Node] | None = None
    expanding: tuple[str, ...] = ()

    def check(self, node: Node) -> Node:
        match node.op:
            case "literal":
                return node
            case "quantity":
                return self._quantity(node)
            case "name":
                return self._name(node)
            case "at":
                return self._look_up(node)
            case "call":
                return self._call(node)
        args = self._each(node.args)
        node = replace(node, args=args, indexes=_indexes(args))
        _check_has_values(args[:1] if node.op in ("if", "otherwise") else args)
        node = replace(node, type=OPERATORS[node.op](self._as_call(node)), unit=_shown_unit(node))
        return _settled(node, node.type) if node.op in ("if", "otherwise") else node

    def condition(self, node: Node) -> Node:
        checked = self.check(node)
        if checked.type.kind is not Kind.BOOLEAN:
            raise checked.error("type", f"`{checked}` is not a condition.", "Compare it, as in `x > 0`.")
        return checked

    def _as_call(self, node: Node) -> Call:
        return Call(node, self.scope.units, self.scope.calendars)

    def _each(self, nodes: Sequence[Node]) -> tuple[Node, ...]:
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
            raise RuleError(replace(error.diagnostics[0], places=(node.span.place,))) from None
        type = Type(Kind.NUMBER, unit.dimension)
        return Node("literal", node.span, value=amount * unit.factor, type=type, unit=unit)

    def _name(self, node: Node) -> Node:
        if node.value in self.bound:
            return self.bound[node.value]
        if node.value in ("true", "false"):
            return Node("literal", node.span, value=node.value == "true", type=BOOLEAN)
        if node.value in ("unknown", "unchanged"):
            return Node(node.value, node.span)
        found = self.scope.resolve(node)
        if found.op == "table":
            message = f"`{node}` is a table, not a value."
            raise node.error("type", message, f"Name one of its columns, or write `given({node})`.")
        return found

    def _selectors(self, node: Node) -> tuple[tuple[str, Node], ...]:
        selectors: dict[str, Node] = {}
        for index, key in node.by:
            index, key = (index, self.check(key)) if index else self.scope.selector(key)
            wanted = self.scope.index(index, key)
            self._as_call(replace(node, op="by")).alike([wanted, key], *Kind)
            check_choice(key, wanted.type.choices)
            if index in selectors:
                raise key.error("index", f"`{index}` is given twice.", "Remove one.")
            selectors[index] = key
        return tuple(selectors.items())

    def _look_up(self, node: Node) -> Node:
        target, by = self.check(node.args[0]), self._selectors(node)
        _check_has_values([target, *(key for _, key in by)])
        for index, key in by:
            if index not in target.indexes:
                remedy = f"Its indexes are: {listed(sorted(target.indexes)) or 'none'}."
                raise key.error("index", f"`{target}` does not vary by `{index}`.", remedy)
        indexes = target.indexes.difference(dict(by)) | _indexes([key for _, key in by])
        return replace(node, args=(target,), by=by, type=target.type, indexes=indexes, unit=target.unit)

    def _call(self, node: Node) -> Node:
        name = node.value
        if (node.where or node.by) and not node.over:
            raise node.error("syntax", "`where` and `by` need `over`.", f"Write `{name}(x over index ...)`.")
        if name in self.scope.formulas:
            return self._expand(node, self.scope.formulas[name])
        signature = FUNCTIONS.get((name, bool(node.over)))
        if signature is None or len(node.args) not in signature.counts:
            raise self._bad_call(node)
        node = replace(self._with_clauses(node), op=name, value=None, args=self._arguments(node))
        _check_has_values(node.children)
        node = replace(node, indexes=_indexes(node.args), unit=_shown_unit(node))
        node = replace(node, type=signature.typed(self._as_call(node)))
        if name in ("duration", "start_of") and node.args[0].type.kind is Kind.INTERVAL:
            return self._with_length(node)
        return self._by_family(node, signature)

    def _bad_call(self, node: Node) -> RuleError:
        usages = [f"`{found.usage}`" for (name, _), found in FUNCTIONS.items() if name == node.value]
        if usages:
            return node.error("arguments", f"`{node.value}` is not used so.", f"Write {' or '.join(usages)}.")
        known = [*(name for name, _ in FUNCTIONS), *self.scope.formulas]
        remedy = suggest(node.value, known, "The language reference lists the functions.")
        return node.error("unknown-name", f"There is no function `{node.value}`.", remedy)

    def _arguments(self, node: Node) -> tuple[Node, ...]:
        first = node.args[0] if node.args else node
        if node.value == "given" and first.op == "name" and first.value not in (*self.bound, *CONSTANTS[:4]):
            return (self.scope.resolve(first),)
        if node.value == "refuse" and first.op == "literal" and first.type.kind is Kind.TEXT:
            message = parse_message(first.span.source.part(first.span.start + 1, first.span.end - 1))
            return (self.check(message),)
        return self._each(node.args)

    def _with_clauses(self, node: Node) -> Node:
        where = self.condition(node.where) if node.where else None
        over, by = node.over, self._selectors(node)
        if self.clauses and over == self.clauses[:1]:
            caller = self.clauses[1]
            over, by = caller.over, caller.by + by
            if where and caller.where:
                both = (caller.where, where)
                where = Node("and", where.span, both, type=BOOLEAN, indexes=_indexes(both))
            where = where or caller.where
        for index in over:
            self.scope.index(index, node)
        return replace(node, over=over, where=where, by=by)

    def _with_length(self, node: Node) -> Node:
        interval = node.args[0]
        candidates = self._time_indexes(interval, [Kind.INTERVAL])
        if len(candidates) != 1:
            raise interval.error(
                "index", f"The length of `{interval}` is not known.", "Name an interval index."
            )
        length = self.scope.length(candidates[0], node)
        return replace(node, args=(interval, length), indexes=interval.indexes | length.indexes)

    def _time_indexes(self, node: Node, kinds: Collection[Kind]) -> list[str]:
        return sorted(index for index in node.indexes if self.scope.index(index, node).type.kind in kinds)

    def _by_family(self, node: Node, signature: Signature) -> Node:
        if signature.family == "row":
            return node
        for setting in node.args[1:]:
            if setting.indexes:
                message = f"`{setting}` must be the same in every row."
                raise setting.error("index", message, "Use a parameter or a constant.")
        return self._grouped(node) if signature.family == "group" else self._along_time(node)

    def _grouped(self, node: Node) -> Node:
        varying = _indexes(node.children)
        if node.op != "count" and (idle := set(node.over) - varying):
            remedy = f"Use `over` with one of its indexes: {listed(sorted(varying)) or 'it has none'}."
            raise node.error("index", f"Nothing in `{node}` varies by `{min(idle)}`.", remedy)
        for index in node.over if not node.args else ():
            if self.scope.index(index, node).type.kind is Kind.INTERVAL and (
                whose := self.scope.length(index, node).indexes - node.inner
            ):
                message = f"`{node}` would count the intervals of every `{min(whose)}` together."
                raise node.error(
                    "index", message, "Say whose to count, as in `count(given(table) over index)`."
                )
        kept = node.inner - set(node.over)
        if twice := kept & dict(node.by).keys():
            raise node.error(
                "index", f"`{min(twice)}` is already kept.", "Add it to `over`, or drop it from `by`."
            )
        if node.op == "rank":
            if node.by:
                raise node.error("arguments", "`rank` takes no `by`.", "Narrow its rows with `where`.")
            return replace(node, indexes=node.inner)
        node = replace(node, indexes=kept.union(dict(node.by)))
        return self._spreading(node) if node.op == "spread" else node

    def _spreading(self, node: Node) -> Node:
        found = [(index, key) for index, key in node.by if key.type.kind is Kind.INTERVAL]
        if len(found) != 1 or found[0][1].op != "index":
            usage = "Write `spread(x over long_interval by short_interval = long_interval)`."
            raise node.error("arguments", "`spread` needs one interval index to spread onto.", usage)
        index, key = found[0]
        lengths = (self.scope.length(key.value, node), self.scope.length(index, node))
        if lengths[1].indexes or not lengths[0].indexes <= node.inner:
            raise node.error(
                "index", f"`{index}` has no single length.", "Spread onto an index that has one."
            )
        return replace(node, args=(*node.args, *lengths), value=index)

    def _along_time(self, node: Node) -> Node:
        operand = node.args[0]
        along = self._time_indexes(operand, STEPPED)
        if len(along) != 1:
            message = f"`{node.op}` needs one index of time, and `{operand}` has {listed(along) or 'none'}."
            raise operand.error("index", message, "Use a value with one interval, date or month index.")
        time = self.scope.index(along[0], node)
        if len(node.args) > 1:
            self._as_call(node).span(1, MONTHS if time.type.kind is Kind.MONTH else DURATION)
        type = time.type if node.op in ("run_start", "run_end") else node.type
        return replace(node, value=along[0], type=type)

    def _expand(self, node: Node, formula: SharedFormula) -> Node:
        if formula.name in self.expanding:
            path = " -> ".join([*self.expanding, formula.name])
            raise node.error("cycle", f"A formula uses itself: {path}.", "Break the circle.")
        if len(node.args) != len(formula.arguments) or bool(node.over) != bool(formula.over):
            raise node.error("arguments", f"`{formula.name}` is not used so.", f"Write `{formula.usage}`.")
        args = self._each(node.args)
        clauses = (formula.over, self._with_clauses(node)) if formula.over else None
        bound = dict(zip(formula.arguments, args, strict=True))
        try:
            body = Checker(self.scope, bound, clauses, (*self.expanding, formula.name)).check(formula.body)
        except RuleError as error:
            called = (
                replace(fault, places=(*fault.places[:3], node.span.place)) for fault in error.diagnostics
            )
            raise RuleError(*called) from None
        value = (str(formula.name), args)
        return Node(
            "formula", node.span, (body,), value, type=body.type, indexes=body.indexes, unit=body.unit
        )


def _indexes(nodes: Sequence[Node]) -> frozenset[str]:
    return frozenset[str]().union(*(node.indexes for node in nodes))


def _check_has_values(nodes: Sequence[Node]) -> None:
    for node in nodes:
        if node.type.kind is Kind.ANY and node.op != "table":
            remedy = "Use it only after `then`, `else` or `otherwise`. To test for a value, use `given(x)`."
            raise node.error("type", f"`{node}` has no value to work with.", remedy)


def _settled(node: Node, type: Type) -> Node:
    """With the type of the cases given to those outcomes that have none of their own."""
    outcomes = (
        range(node.op != "formula", len(node.args)) if node.op in ("if", "otherwise", "formula") else ()
    )
    args = tuple(
        _settled(arg, type) if at in outcomes and arg.type.kind is Kind.ANY else arg
        for at, arg in enumerate(node.args)
    )
    return replace(node, args=args, type=type)


def _shown_unit(node: Node) -> Unit | None:
    """An operand's unit, for the operations whose result is like their operands."""
    if node.op in ("*", "/", "sign", "rank"):
        return None
    return next(
        (arg.unit for arg in node.args if arg.unit and arg.unit.name and arg.type.kind is Kind.NUMBER), None
    )
