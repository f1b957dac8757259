"""The names that the formulas of one period can use."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace

from batas.diagnostics import Diagnostic, RuleError, listed, suggest
from batas.language.checker import CONSTANTS, Checker, SharedFormula, Signature
from batas.language.parser import parse
from batas.language.periods import PeriodShape
from batas.language.signatures import SPAN
from batas.language.source import Span, Text
from batas.language.times import day_count
from batas.language.tree import MOST_DEPTH, Node
from batas.language.types import BOOLEAN, DATE, DATED, NUMBER, STEPPED, WHOLES, YEARS, Kind, Type
from batas.language.units import Dimension, Numeral, Unit, Units
from batas.operations import OPERATIONS, operation_of
from batas.rulebook.compiling.accumulating import accumulated
from batas.rulebook.compiling.circles import circular
from batas.rulebook.compiling.former_values import former_value, in_former_unit
from batas.rulebook.compiling.name_graph import NameGraph
from batas.rulebook.compiling.row_times import RowTimes
from batas.rulebook.law import Law
from batas.rulebook.loading.files import Entry, as_list
from batas.rulebook.loading.members import FORMER
from batas.rulebook.model import Index, Program, Rule
from batas.rulebook.shapes import Field


class LawScope:
    """Rules are compiled when first named, so their order in a file is free.

    A `RuleError` with no diagnostics means that the fault lies in another entry, which reports it.
    """

    def __init__(
        self,
        law: Law,
        compile_rule: Callable[[Entry, "LawScope"], Rule],
        absence: Callable[[str], str],
        earlier: "LawScope | None" = None,
    ) -> None:
        self.law, self.program = law, Program()
        self.faults: list[Diagnostic] = []
        self.units = Units()
        self.calendars: frozenset[Dimension] = frozenset()
        self.checker = Checker(self)
        self.times = RowTimes(self)
        self.definitions = law.section("parameters") | law.section("rules")
        self.columns: dict[str, list[tuple[str, Field]]] = {}
        self._compile_rule, self._absence = compile_rule, absence
        formulas = law.section("formulas")
        inherits = earlier and all(
            formulas.get(name) is entry for name, entry in earlier.law.section("formulas").items()
        )
        self._known: dict[tuple[object, ...], tuple[Node, list[Node]]] = (
            dict(earlier._known) if earlier and inherits and law.keeps(earlier.law) else {}
        )
        self.earlier: Program = accumulated(earlier.earlier, earlier.program) if earlier else Program()
        self._broken: set[str] = set()
        self._open: list[tuple[str, Span]] = []
        # Rules that were named before they were checked; and those whose `unchanged` has a type.
        self.assumed: dict[str, Node] = {}
        self._carrying: set[str] = set()
        self._names = NameGraph(self.definitions | formulas)

    @property
    def formulas(self) -> Mapping[str, SharedFormula]:
        return self.program.formulas

    @property
    def operations(self) -> Mapping[tuple[str, bool], Signature]:
        return OPERATIONS

    @contextmanager
    def collecting(self, entry: Entry) -> Iterator[None]:
        """Note an entry's faults and carry on, so that all are reported at once."""
        try:
            with self.times.of(entry.header):
                yield
        except RuleError as error:
            self.faults += (
                replace(
                    fault,
                    cite=fault.cite or str(entry.get("cite")),
                    remedy=fault.remedy + self._guessed(fault),
                )
                for fault in error.diagnostics
            )
            self._broken.add(entry.name)
            self._broken.update(entry.get("columns", ()) if entry.section == "tables" else ())

    def _guessed(self, fault: Diagnostic) -> str:
        """What to add where a fault may come from taking an earlier value for a plain number."""
        for name in self.assumed if fault.code in ("type", "unit") else ():
            is_named = name in fault.message or ("unchanged" in fault.message and name in self._carrying)
            if is_named and not any(self.definitions[name].get(key) for key in ("unit", "opening")):
                return f" Or give `{name}` an `opening`, which says what type its earlier value has."
        return ""

    def among(self, indexes: Collection[str]) -> AbstractContextManager[None]:
        return self.times.among(indexes)

    def day_by_day(self) -> AbstractContextManager[None]:
        days = [name for name, index in self.program.indexes.items() if index.type.kind is Kind.DATE]
        return self.among(days[:1])

    def formula(self, source: Text) -> Node:
        return self._checked(source, self.checker.check)

    def condition(self, source: Text) -> Node:
        return self._checked(source, self.checker.condition)

    @property
    def _carrier(self) -> str:
        return self._open[-1][0] if self._open and self._open[-1][0] in self._carrying else ""

    def _checked(self, source: Text, check: Callable[[Node], Node]) -> Node:
        """An inherited formula is checked again only if something that it names has changed its shape."""
        key = (
            source,
            source.file,
            source.line,
            source.column,
            check.__name__,
            self._carrier,
            self.times.header,
        )
        if key in self._known and FORMER not in source and all(map(self._still_fits, self._known[key][1])):
            return self._known[key][0]
        node = check(parse(source))
        if any(operation_of(used).reads_formula for used in node.walk()):
            # Its type comes from another entry's labels.
            return node
        self._known[key] = (node, [used for used in node.walk() if used.op == "rule"])
        return node

    def _still_fits(self, used: Node) -> bool:
        if used.value not in self.definitions or used.type.kind is Kind.LIST:
            return False
        now = self._rule_node(used.value, used.span)
        return (now, now.below) == (used, used.below)

    def dating(self, source: Text) -> Node | None:
        node = self.formula(source) if source else None
        if node and node.type.kind not in DATED:
            raise node.error("type", f"`{node}` is not a date.", "`dated` takes a date, month or interval.")
        return node

    def rule(self, name: str, at: Span) -> Rule:
        if name in self.program.rules:
            return self.program.rules[name]
        if name in self._broken:
            raise RuleError
        names = [open_name for open_name, _ in self._open]
        if name in names:
            start = names.index(name)
            raise circular(
                [*names[start:], name], [*(span.place for _, span in self._open[start + 1 :]), at.place]
            )
        if len(names) > MOST_DEPTH // 4:
            message = f"More than {MOST_DEPTH // 4} rules depend on one another in a chain."
            raise RuleError.of("limit", message, at.place, remedy="Use fewer steps.")
        self._open.append((name, at))
        with self.collecting(self.definitions[name]):
            self.program.rules[name] = in_former_unit(self._compiled(self.definitions[name]))
        self._open.pop()
        return self.rule(name, at)

    def _compiled(self, entry: Entry) -> Rule:
        """`unchanged` as a whole outcome needs no type, and makes a latch. Elsewhere it is `previous`."""
        try:
            rule = self._compile_rule(entry, self)
        except RuleError as error:
            if not any("unchanged" in each.message for each in error.diagnostics) or not self._time_indexes(
                entry
            ):
                raise
            self._carrying.add(entry.name)
            rule = self._compile_rule(entry, self)
        assumed = self.assumed.get(entry.name)
        if assumed and (assumed.type.kind, assumed.type.dimension) != (rule.type.kind, rule.type.dimension):
            message = f"`{entry.name}` depends on its own earlier value, whose type is not stated."
            raise RuleError.of(
                "type", message, entry.name.place, remedy="Give it an `opening` of its own type."
            )
        return rule

    def _time_indexes(self, entry: Entry) -> list[str]:
        indexes = self.indexes_in(entry.header) if entry.section == "rules" else ()
        return [index for index in indexes if self.program.indexes[index].type.kind in STEPPED]

    def _rule_node(self, name: str, at: Span) -> Node:
        entry, is_open = self.definitions[name], any(name == each for each, _ in self._open)
        may_wait = is_open or (self._open and entry.get("opening") and self._names.is_circular(name))
        if (
            may_wait
            and self._time_indexes(entry)
            and (name in self._carrying or self._names.could_carry(name))
        ):
            return replace(self._assumed(entry), span=at)
        rule = self.rule(name, at)
        items = rule.formula.args if rule.type.kind is Kind.LIST else ()
        indexes, below = frozenset(rule.indexes), rule.formula.depth
        return Node("rule", at, items, name, type=rule.type, indexes=indexes, unit=rule.unit, below=below)

    def _assumed(self, entry: Entry) -> Node:
        """A rule that is named before its formula can be checked has the type of its unit or its opening."""
        if (name := str(entry.name)) not in self.assumed:
            stated, indexes = entry.get("unit"), frozenset(self.indexes_in(entry.header))
            unit = self.units.parse(str(stated), stated.place) if stated else Unit()
            type = Type(Kind.NUMBER, unit.dimension)
            self.assumed[name] = Node(
                "rule", Span.whole(entry.name), (), name, type=type, indexes=indexes, unit=unit
            )
            if not stated and entry.get("opening"):
                kind = self.formula(entry.get("opening")).type.kind
                self.assumed[name] = replace(
                    self.assumed[name], type=type if kind is Kind.ANY else Type(kind)
                )
        return self.assumed[name]

    def _unchanged(self, at: Span) -> Node:
        if not (name := self._carrier):
            return Node("unchanged", at)
        own, time = self._assumed(self.definitions[name]), self._time_indexes(self.definitions[name])[0]
        return Node("previous", at, (own,), time, type=own.type, indexes=own.indexes, unit=own.unit)

    def resolve(self, name: Node) -> Node:
        word, span, program = name.value, name.span, self.program
        if word == "unchanged":
            return self._unchanged(span)
        if word in self.definitions:
            return self._rule_node(word, span)
        if word in program.indexes:
            return self.index(word, name)
        if word in program.readings:
            return Node(
                "reading",
                span,
                value=word,
                type=Type(Kind.TEXT, choices=tuple(program.readings[word].choices)),
            )
        if word in ("today", "gaps_allowed"):
            return Node(word, span, type=DATE if word == "today" else BOOLEAN)
        if word == "effectivity_date":
            return self._effectivity(name)
        if word == FORMER and word not in (*self.columns, *program.tables, *self._broken):
            entry = self.definitions[self._open[-1][0]] if self._open else None
            return former_value(name, entry, self, self._compile_rule)
        return self.times.dated(self._input(name))

    def body(self, rule: Node) -> Node:
        return self.rule(rule.value, rule.span).formula

    def _effectivity(self, name: Node) -> Node:
        entry = self.definitions[self._open[-1][0]].stating(name.span.source) if self._open else None
        dates = entry.origin.dates if entry else None
        if not dates:
            message = "Only an instrument's parameters and rules can use `effectivity_date`."
            raise name.error("unknown-name", message, "Define a parameter with it, and use that.")
        return Node("literal", name.span, value=day_count(dates.effective), type=DATE)

    def _input(self, name: Node) -> Node:
        owner, _, word = name.value.rpartition(".")
        found = [(table, column) for table, column in self.columns.get(word, ()) if owner in ("", table)]
        if len(found) > 1:
            remedy = f"Write {' or '.join(f'`{table}.{word}`' for table, _ in found)}."
            raise name.error("ambiguous", f"Several tables have a column `{word}`.", remedy)
        if found:
            table, column = found[0]
            indexes = frozenset(self.program.tables[table].indexes)
            return Node(
                "column",
                name.span,
                value=(table, word),
                type=type_of(column),
                indexes=indexes,
                unit=column.unit,
            )
        if name.value in self.program.tables:
            return Node("table", name.span, value=word, indexes=frozenset(self.program.tables[word].indexes))
        qualified = [f"{table}.{word}" for word, found in self.columns.items() for table, _ in found]
        known = [*self.definitions, *self.program.indexes, *self.program.readings, *self.columns, *qualified]
        raise self.unknown(
            name.value, name.span, [*known, *CONSTANTS], "Define it under `parameters` or `rules`."
        )

    def unknown(self, name: str, at: Span, known: list[str], otherwise: str = "") -> RuleError:
        if self._broken.intersection(name.split(".")):
            return RuleError()
        if dates := self._absence(name):
            remedy = (
                "Define it in the same instrument, or amend or repeal what uses it. "
                "An output's column is repealed as CALCULATION.OUTPUT.COLUMN."
            )
            return RuleError.of("not-in-force", dates, at.place, remedy=remedy)
        return RuleError.of(
            "unknown-name", f"`{name}` is not defined.", at.place, remedy=suggest(name, known, otherwise)
        )

    def index(self, name: str, at: Node) -> Node:
        if name not in self.program.indexes:
            raise self.unknown(name, at.span, list(self.program.indexes), "Declare it under `indexes`.")
        type = self.program.indexes[name].type
        type, unit = NUMBER if type.kind in WHOLES else type, Numeral() if type.kind in YEARS else None
        return Node("index", at.span, value=name, type=type, indexes=frozenset([name]), unit=unit)

    def declared(self, index: str) -> Index:
        return self.program.indexes[index]

    @property
    def divisions(self) -> list[PeriodShape]:
        return [index.division for index in self.program.indexes.values() if index.division]

    def selector(self, name: Node) -> tuple[str, Node]:
        if index := self.program.indexes.get(name.value):
            if index.same_as:
                return index.same_as, self.index(index.name, name)
            if sources := as_list(self.law.entries["indexes", index.name].get("from")):
                with self.times.of(None):
                    return index.name, self.formula(sources[0])
        else:
            key = self.checker.check(name)
            if key.op == "column":
                table, column = key.value
                if linked := next(
                    found.index for found in self.program.tables[table].columns if found.name == column
                ):
                    return linked, key
        raise name.error(
            "index", f"`{name}` alone does not say which key is meant.", "Write `index = value`."
        )

    def length(self, index: str, at: Node) -> Node:
        lasts = self.law.section("indexes")[self.program.indexes[index].same_as or index].get("lasts")
        with self.times.for_length(index):
            if isinstance(lasts, Text) and self.formula(lasts).indexes:
                return self.formula(lasts)
        return Node("length", at.span, value=self.program.indexes[index].same_as or index, type=SPAN)

    def keys(self, header: Text) -> tuple[tuple[str, Node], ...]:
        """The keys in `name[index, label = formula]`, each with its label."""
        node = parse(header)
        if node.op != "name" and (node.op != "at" or node.args[0].op != "name"):
            raise node.error(
                "syntax", f"`{header}` is not a name with indexes.", "Write it as `name[index, index]`."
            )
        keys = tuple(
            (label, self.checker.check(key)) if label else (key.value, self.index(key.value, key))
            for label, key in node.by
        )
        if len(dict(keys)) < len(keys):
            raise node.error("index", f"`{header}` has the same key twice.", "Remove one.")
        return keys

    def indexes_in(self, header: Text) -> tuple[str, ...]:
        keys = self.keys(header)
        for label, key in keys:
            if key.op != "index" or key.value != label:
                raise key.error("index", "Only an index can stand here.", "Write it as `name[index, index]`.")
        return tuple(label for label, _ in keys)


def type_of(column: Field) -> Type:
    return Type(Kind.NUMBER if column.kind in WHOLES else column.kind, column.unit.dimension, column.choices)


def check_within(node: Node | None, indexes: frozenset[str] | tuple[str, ...], owner: str) -> None:
    if node and (extra := sorted(node.indexes - set(indexes))):
        culprit = node
        while inner := next((child for child in culprit.children if extra[0] in child.indexes), None):
            culprit = inner
        raise culprit.error(
            "index",
            f"`{culprit}` varies by `{extra[0]}`, "
            f"but `{owner}` varies by {listed(sorted(indexes)) or 'nothing'}.",
            f"Add `{extra[0]}` to its indexes, gather with `over {extra[0]}`, "
            f"or look up `[{extra[0]} = ...]`.",
        )
