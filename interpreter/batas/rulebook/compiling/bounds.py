"""Holding each parameter to its `minimum` and `maximum`, in every period."""

from collections.abc import Iterator
from typing import Any

from batas.diagnostics import Diagnostic, RuleError, suggest
from batas.language.signatures import ORDERED, Call, fits
from batas.language.source import Text
from batas.language.tree import Node
from batas.language.types import Kind
from batas.language.wording import show_value
from batas.rulebook.compiling.scope import LawScope, check_within
from batas.rulebook.constants import NotConstant, StatedValue, every_reading, stated_values
from batas.rulebook.loading.files import Entry
from batas.rulebook.model import Rule

BOUNDS = ("minimum", "maximum")


def check_bounds(entry: Entry, scope: LawScope) -> None:
    if not (rule := scope.program.rules.get(entry.name)):
        return
    for side in (side for side in BOUNDS if side in entry.fields):
        values = list(stated_values(rule))
        faults = [
            fault
            for stated, text in _bounded(values, entry.get(side), 0)
            if text != "none" or text in scope.definitions
            for fault in _breaches(stated, side, scope.formula(text), scope)
        ]
        if faults:
            raise RuleError(*faults)


def _bounded(values: list[StatedValue], bound: Any, depth: int) -> Iterator[tuple[StatedValue, Text]]:
    """Each value with its bound, which is one for all the members or is given for some of them."""
    if isinstance(bound, Text) and bound:
        yield from ((stated, bound) for stated in values)
        return
    if not isinstance(bound, dict) or any(depth >= len(stated.members) for stated in values):
        remedy = "Give one value; or, if the parameter has an index, one for each member."
        raise RuleError.of(
            "index", "This is not a bound that the parameter can have.", bound.place, remedy=remedy
        )
    for member, inner in bound.items():
        if not (own := [stated for stated in values if stated.members[depth] == member]):
            message = f"`{member}` has a bound but no value."
            remedy = suggest(member, [stated.members[depth] for stated in values])
            raise RuleError.of("unknown-name", message, member.place, remedy=remedy)
        yield from _bounded(own, inner, depth + 1)


def _breaches(stated: StatedValue, side: str, bound: Node, scope: LawScope) -> Iterator[Diagnostic]:
    rule = stated.rule
    check_within(bound, rule.indexes, rule.name)
    if bound not in scope.program.bounds:
        scope.program.bounds.append(bound)
    is_listed = isinstance(stated.text, list)
    for position, node in enumerate(rule.formula.args if is_listed else [stated.formula]):
        _check_fits(rule, node, bound, scope)
        text = stated.text[position] if is_listed else stated.text
        try:
            pairs = [
                (each.of(node), each.of(bound))
                for each in every_reading(scope.program, stated.key(scope.program), node, bound)
            ]
        except NotConstant as error:
            message = (
                f"`{rule.name}` cannot be held to its {side}, since only a run can work out `{error.node}`."
            )
            remedy = "Use constants and parameters, or put the condition under `checks`."
            raise RuleError.of(
                "bounds", message, error.node.span.place, bound.span.place, remedy=remedy
            ) from None
        for value, limit in pairs:
            if value is None:
                continue
            if limit is None:
                raise bound.error("bounds", f"The {side} of `{stated.name}` has no value.", "Give it one.")
            if value < limit if side == "minimum" else value > limit:
                unit = node.shown_unit(scope.units) if is_listed else rule.unit
                unit = bound.unit if bound.unit and bound.unit.name else unit
                shown, most = (
                    show_value(each if node.type.kind is Kind.NUMBER else int(each), node.type, unit)
                    for each in (value, limit)
                )
                where = "below" if side == "minimum" else "above"
                message = f"`{stated.name}` is {shown}, {where} its {side} of {most}."
                behind = (
                    scope.program.rules[each.value]
                    for each in scope.program.reached((node, bound))
                    if each.op == "rule"
                )
                places = [text.place, bound.span.place, *(each.entry.name.place for each in behind)]
                remedy = (
                    f"Correct the value or its unit. If the law has moved the bound, give a new `{side}`."
                )
                yield Diagnostic("bounds", message, tuple(dict.fromkeys(places))[:5], remedy)


def _check_fits(rule: Rule, node: Node, bound: Node, scope: LawScope) -> None:
    describe = Call(bound, scope.units, scope.calendars).describe
    type = node.type if rule.type.kind in (Kind.LIST, Kind.BRACKETS) else rule.type
    if type.kind not in ORDERED:
        message = f"`{rule.name}` is {describe(type)}, which has no least or greatest."
        raise bound.error("type", message, "Remove the bound.")
    if not fits(bound, type):
        message = f"`{rule.name}` is {describe(type)}, but its bound `{bound}` is {describe(bound.type)}."
        raise bound.error("unit", message, "Give both the same type and unit.")
