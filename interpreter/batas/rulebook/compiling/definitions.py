"""Compiling what states the law: parameters, rules and checks."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from batas.diagnostics import Diagnostic, RuleError
from batas.language.annotations import BRACKET_TABLE
from batas.language.parser import parse, parse_message, text_literal
from batas.language.signatures import Call, check_choice, check_day_count, fits
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import STEPPED, Kind, Type
from batas.language.units import Unit
from batas.operations.logic import outcome_positions
from batas.rulebook.compiling.bodies import body_key, rule_body
from batas.rulebook.compiling.bracket_tables import bracket_table
from batas.rulebook.compiling.declarations import check_free, unit_of
from batas.rulebook.compiling.scope import LawScope, check_within
from batas.rulebook.loading.files import Entry, as_list
from batas.rulebook.model import Check, Rule


def compile_rule(entry: Entry, scope: LawScope) -> Rule:
    check_free(entry.name)
    _check_documented(entry, scope, "cite", "means")
    indexes = scope.indexes_in(entry.header)
    if entry.section == "parameters":
        formula = _parameter(entry, indexes, scope)
    else:
        formula = rule_body(entry, indexes, scope)
    if formula.type.kind is Kind.BRACKETS and formula.op != BRACKET_TABLE:
        message = f"`{formula}` is a table of brackets, not a value."
        raise formula.error("type", message, f"Write `bracket({formula}, x)` or `marginal({formula}, x)`.")
    unit = checked_unit(formula, entry.get("unit"), scope, inferring=entry.section == "parameters")
    type = replace(formula.type, dimension=unit.dimension)
    if entry.section == "parameters":
        # An amendment may pick another word, so today's is not the only choice.
        index = scope.program.indexes.get(entry.get("type"))
        type = replace(type, choices=index.type.choices if index else ())
    opening = scope.formula(entry.get("opening")) if entry.get("opening") else None
    places = int(entry.get("places")) if entry.get("places") else None
    rule = Rule(entry, indexes, formula, type, unit, places, scope.dating(entry.get("dated")), opening)
    for part in rule.parts:
        check_within(part, indexes, entry.name)
    return replace(rule, latches=_latches(rule, scope))


def _check_documented(entry: Entry, scope: LawScope, *keys: str) -> None:
    wanted = {"cite": "the provision it comes from", "means": "a plain sentence"}
    for key in keys:
        if not entry.get(key):
            message, remedy = f"`{entry.name}` has no `{key}`.", f"Add `{key}:` with {wanted[key]}."
            scope.faults.append(Diagnostic(f"missing-{key}", message, (entry.name.place,), remedy))


def checked_unit(formula: Node, stated: Any, scope: LawScope, *, inferring: bool) -> Unit:
    """The unit in which a formula is shown, which must be one that it converts to."""
    call = Call(formula, scope.units, scope.calendars)
    if formula.type.kind is Kind.BRACKETS:
        # It is shown by its values.
        formula = replace(formula, type=formula.type.parts[1])
    if formula.type.kind is Kind.ANY:
        raise formula.error("type", "This formula never gives a value.", "Give it one in some case.")
    unit = unit_of(stated, scope)
    if not stated and inferring:
        unit = formula.shown_unit(scope.units)
    if (stated or formula.type.kind is Kind.NUMBER) and not fits(formula, Type(Kind.NUMBER, unit.dimension)):
        check_day_count(formula, unit.dimension if stated else None)
        message = f"The formula's result is {call.describe(formula.type)}, but "
        message += f"the unit is given as {stated}." if stated else "no unit is given."
        natural = scope.units.natural(formula.type.dimension).name
        remedy = "Correct the formula, or " + (f"write `unit: {natural}`." if natural else "remove `unit`.")
        raise RuleError.of(
            "unit", message, formula.span.place, stated.place if stated else None, remedy=remedy
        )
    return unit


def _parameter(entry: Entry, indexes: tuple[str, ...], scope: LawScope) -> Node:
    words, head = entry.get("type"), Span.whole(entry.name)
    if words and words != "text" and words not in scope.program.indexes:
        raise scope.unknown(words, Span.whole(words), ["text", *scope.program.indexes])

    def word(text: Text, index: str) -> Node:
        node = text_literal(text, Span.whole(text))
        check_choice(
            node, scope.program.indexes[index].type.choices if index in scope.program.indexes else ()
        )
        return node

    def unchecked(value: Any, keys: tuple[str, ...]) -> Node:
        if isinstance(value, dict) != bool(keys):
            remedy = "Give one value; or name it `name[index]`, and give a value for each member."
            raise RuleError.of(
                "index", f"This does not match the indexes of `{entry.header}`.", value.place, remedy=remedy
            )
        if isinstance(value, list):
            return Node("list", head, tuple(unchecked(item, ()) for item in value))
        if not keys:
            return word(value, words) if words else parse(value)
        complaint = Text.loose(f'"{entry.name} has no value for {{{keys[0]}}}."', entry.name.file)
        cases = Node("call", head, (parse(complaint),), "refuse")
        for member, inner in reversed(value.items()):
            is_text = scope.program.indexes[keys[0]].type.kind is Kind.TEXT
            sides = (Node("name", head, value=keys[0]), word(member, keys[0]) if is_text else parse(member))
            cases = Node(
                "if", head, (Node("=", Span.whole(member), sides), unchecked(inner, keys[1:]), cases)
            )
        return cases

    if body_key(entry, "value", "brackets") == "brackets":
        formula = bracket_table(entry, scope, lambda value: unchecked(value, ()))
    else:
        formula = scope.checker.check(unchecked(entry.get("value"), indexes))
    for node in formula.walk():
        if node.op in ("column", "table") or (
            node.op == "rule" and not scope.program.rules[node.value].is_parameter
        ):
            raise node.error("type", f"A parameter cannot depend on `{node}`.", "Move it under `rules`.")
    return formula


def _latching(formula: Node) -> list[Node]:
    return [node for node in formula.walk() if node.op == "unchanged"]


def check_no_latch(*formulas: Node | None) -> None:
    for formula in filter(None, formulas):
        if strays := _latching(formula):
            message = (
                "`unchanged` is a rule's own value one step earlier, so only a rule along time can use it."
            )
            raise strays[0].error("type", message, "Make this a rule with an interval, date or month index.")


def _holds(node: Node) -> Iterator[Node]:
    """Each `unchanged` among the outcomes. One anywhere else is refused."""
    if node.op == "unchanged":
        yield node
    elif node.op != "otherwise" and (outcomes := outcome_positions(node)):
        check_no_latch(*(arg for at, arg in enumerate(node.args) if at not in outcomes))
        for at in outcomes:
            yield from _holds(node.args[at])
    else:
        check_no_latch(node)


def _latches(rule: Rule, scope: LawScope) -> bool:
    holds = list(_holds(rule.formula))
    check_no_latch(rule.dated, rule.opening)
    if holds and sum(scope.program.indexes[index].type.kind in STEPPED for index in rule.indexes) != 1:
        message = f"`unchanged` needs `{rule.name}` to have one index of time."
        raise holds[0].error("index", message, "Give the rule one interval, date or month index.")
    return bool(holds)


def declare_rule(entry: Entry, scope: LawScope) -> None:
    scope.rule(str(entry.name), Span.whole(entry.name))


def declare_check(entry: Entry, scope: LawScope) -> None:
    _check_documented(entry, scope, "cite")
    calculations = scope.law.section("calculations")
    for name in as_list(entry.get("in")):
        if name not in calculations:
            raise scope.unknown(name, Span.whole(name), list(calculations))
    check = Check(
        entry,
        scope.indexes_in(entry.header),
        scope.condition(entry.get("require")),
        scope.checker.check(parse_message(entry.get("message"))),
        entry.get("severity", "error"),
        tuple(map(str, as_list(entry.get("in")))),
        scope.dating(entry.get("dated")),
    )
    check_no_latch(*check.parts)
    for part in check.parts:
        check_within(part, check.indexes, entry.name)
    scope.program.checks[str(entry.name)] = check


def declare_rows(entry: Entry, scope: LawScope) -> None:
    indexes, condition = frozenset(scope.indexes_in(entry.header)), scope.condition(entry.get("where"))
    check_no_latch(condition)
    check_within(condition, indexes, entry.name)
    if indexes in scope.program.rows:
        places = (scope.program.rows[indexes].span.place, condition.span.place)
        raise RuleError.of(
            "repeated", "The rows of these indexes are given twice.", *places, remedy="Keep one."
        )
    for node in scope.program.reached((condition,)):
        if node.op == "rule" and node.indexes >= indexes:
            message = f"`{node}` has these rows itself, so it cannot decide them."
            raise node.error("cycle", message, "Write its formula out under `where`.")
    scope.program.rows[indexes] = condition
