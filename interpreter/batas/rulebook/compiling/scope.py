"""The names that the formulas of one period can use."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace

from batas.diagnostics import Diagnostic, RuleError, listed, suggest
from batas.language.checker import CONSTANTS, Checker, SharedFormula, Signature
from batas.language.parser import parse
from batas.language.signatures import SPAN
from batas.language.source import Span, Text
from batas.language.times import day_count
from batas.language.tree import MOST_DEPTH, Node
from batas.language.types import BOOLEAN, DATE, NUMBER, TEMPORAL, Kind, Type
from batas.language.units import Dimension, Units
from batas.operations import OPERATIONS
from batas.rulebook.compiling.row_times import RowTimes
from batas.rulebook.law import Law
from batas.rulebook.loading.files import Entry, as_list
from batas.rulebook.model import Program, Rule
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
            dict(earlier._known) if earlier and inherits else {}
        )
        self.earlier = earlier.program if earlier else Program()
        self._broken: set[str] = set()
        self._open: list[tuple[str, Span]] = []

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
                replace(fault, cite=fault.cite or str(entry.get("cite"))) for fault in error.diagnostics
            )
            self._broken.add(entry.name)
            self._broken.update(entry.get("columns", ()) if entry.section == "tables" else ())

    def among(self, indexes: Collection[str]) -> AbstractContextManager[None]:
        return self.times.among(indexes)

    def formula(self, source: Text) -> Node:
        return self._checked(source, self.checker.check)

    def condition(self, source: Text) -> Node:
        return self._checked(source, self.checker.condition)

    def _checked(self, source: Text, check: Callable[[Node], Node]) -> Node:
        """An inherited formula is checked again only if something that it names has changed its shape."""
        key = (source, source.file, source.line, source.column, check.__name__, self.times.header)
        if key in self._known and all(map(self._still_fits, self._known[key][1])):
            return self._known[key][0]
        node = check(parse(source))
        self._known[key] = (node, [used for used in node.walk() if used.op == "rule"])
        return node

    def _still_fits(self, used: Node) -> bool:
        if used.value not in self.definitions or used.type.kind is Kind.LIST:
            return False
        rule = self.rule(used.value, used.span)
        return (rule.type, rule.unit, rule.formula.depth) == (
            used.type,
            used.unit,
            used.below,
        ) and used.indexes == set(rule.indexes)

    def dating(self, source: Text) -> Node | None:
        node = self.formula(source) if source else None
        if node and node.type.kind not in TEMPORAL:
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
            message = f"These rules depend on each other: {' -> '.join([*names[start:], name])}."
            places = [*(span.place for _, span in self._open[start + 1 :]), at.place]
            remedy = "Break the circle. To keep a rule's own last value, use `unchanged`."
            raise RuleError.of("cycle", message, *places, remedy=remedy)
        if len(names) > MOST_DEPTH // 4:
            message = f"More than {MOST_DEPTH // 4} rules depend on one another in a chain."
            raise RuleError.of("limit", message, at.place, remedy="Use fewer steps.")
        self._open.append((name, at))
        with self.collecting(self.definitions[name]):
            self.program.rules[name] = self._compile_rule(self.definitions[name], self)
        self._open.pop()
        return self.rule(name, at)

    def resolve(self, name: Node) -> Node:
        word, span, program = name.value, name.span, self.program
        if word in self.definitions:
            rule = self.rule(word, span)
            items = rule.formula.args if rule.type.kind is Kind.LIST else ()
            indexes, below = frozenset(rule.indexes), rule.formula.depth
            return Node(
                "rule", span, items, word, type=rule.type, indexes=indexes, unit=rule.unit, below=below
            )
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
        return self.times.dated(self._input(name))

    def _effectivity(self, name: Node) -> Node:
        dates = self.definitions[self._open[-1][0]].origin.dates if self._open else None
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
            remedy = "Define it in the same instrument, or amend or repeal what uses it."
            return RuleError.of("not-in-force", dates, at.place, remedy=remedy)
        return RuleError.of(
            "unknown-name", f"`{name}` is not defined.", at.place, remedy=suggest(name, known, otherwise)
        )

    def index(self, name: str, at: Node) -> Node:
        if name not in self.program.indexes:
            raise self.unknown(name, at.span, list(self.program.indexes), "Declare it under `indexes`.")
        type = self.program.indexes[name].type
        type = NUMBER if type.kind is Kind.WHOLE else type
        return Node("index", at.span, value=name, type=type, indexes=frozenset([name]))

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
        if isinstance(lasts, Text):
            with self.times.of(None):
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
    return Type(
        Kind.NUMBER if column.kind is Kind.WHOLE else column.kind, column.unit.dimension, column.choices
    )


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
