"""`former`: the value or formula that an amendment replaces, written out in its place."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from batas.language.parser import parse
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.units import Unit
from batas.rulebook.loading.files import Entry
from batas.rulebook.loading.members import FORMER, formula_of, target_text
from batas.rulebook.model import Rule

if TYPE_CHECKING:
    from batas.rulebook.compiling.scope import LawScope


def former_value(
    word: Node, entry: Entry | None, scope: "LawScope", compile_rule: Callable[[Entry, "LawScope"], Rule]
) -> Node:
    """It is a `formula` node whose call is a bare name, so that it is evaluated and proved like any other."""
    source = word.span.source
    if not entry or source is entry.get("opening") or source is entry.get("dated"):
        message = f"Only the new value of a parameter, or the new formula of a rule, can use `{FORMER}`."
        raise word.error("unknown-name", message, "Write the formula out.")
    members, older = entry.members_of(source) or (), entry.stating(source).replaced
    stated = formula_of(older.values.get(members)) if older else None
    if not older or (entry.section == "parameters" and not isinstance(stated, Text)):
        what = "single value" if entry.section == "parameters" else "formula"
        message = f"`{target_text(entry.name, members)}` has no earlier {what} for `{FORMER}` to stand for."
        raise word.error("unknown-name", message, "Write it out. Or check the spelling of its name.")
    # The older text is read as its own instrument meant it.
    scope.definitions[entry.name] = older
    try:
        body = scope.checker.check(parse(stated)) if stated else compile_rule(older, scope).formula
    finally:
        scope.definitions[entry.name] = entry
    call = Node("name", Span.whole(older.setter(members).name), value=FORMER)
    unit = _former_unit(body) or body.unit
    return Node("formula", word.span, (body,), call, type=body.type, indexes=body.indexes, unit=unit)


def in_former_unit(rule: Rule) -> Rule:
    """5% more than a price per kilogram is still shown per kilogram."""
    is_inferred = rule.is_parameter and rule.entry.former and not rule.entry.get("unit")
    return replace(rule, unit=unit) if is_inferred and (unit := _former_unit(rule.formula)) else rule


def _former_unit(formula: Node) -> Unit | None:
    formers = (node for node in formula.walk() if node.op == "formula" and node.value.op == "name")
    return next((node.unit for node in formers if node.type.dimension == formula.type.dimension), None)
