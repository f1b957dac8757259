"""Compiling a parameter's `brackets`, which hold the rows of every instrument so far, the older first."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from batas.diagnostics import RuleError
from batas.language.annotations import BRACKET_TABLE, Bracket
from batas.language.signatures import ORDERED, VALUES, indexes_of
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.rulebook.compiling.scope import LawScope
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import Entry

MOST_BRACKETS = 200
_BOUND = re.compile(r"(up\s+to|below)\s+(.+)|the\s+rest", re.DOTALL)


def bracket_table(entry: Entry, scope: LawScope, unchecked: Callable[[Text], Node]) -> Node:
    """`unchecked` reads one value."""
    head = entry.fields.key("brackets")
    if len(entry.get("brackets")) > MOST_BRACKETS:
        message = f"`{entry.name}` goes past the limit of {MOST_BRACKETS} brackets."
        raise RuleError.of("limit", message, head.place, remedy="Move them into an input table.")
    bounds = {key: _bound(key, scope) for key in entry.get("brackets")}
    call = scope.checker.call(Node("brackets", Span.whole(head)))
    bound_type = call.alike([bound for bound in bounds.values() if bound], *ORDERED)
    standing: dict[object, tuple[Bracket, Text]] = {}
    for key, stated in entry.get("brackets").items():
        bracket, value = _row(key, bounds[key], stated)
        if older := standing.get(bracket.edge):
            # Instruments are laid over one another before units are known, so rows are matched by their text.
            message = f"`{older[0].written}` and `{key}` are the same bracket."
            remedy = "Keep one." if older[1].file == value.file else f"Write it as `{older[0].written}`."
            raise RuleError.of("repeated", message, older[1].place, value.place, remedy=remedy)
        standing[bracket.edge] = bracket, value
    rows = sorted(standing.values(), key=lambda row: row[0].edge)
    if not rows or bound_type.kind is Kind.ANY:
        message = f"`{entry.name}` has no bracket with a bound."
        raise RuleError.of("schema", message, head.place, remedy="Add one, as in `up to 20 kg: 5%`.")
    values = scope.checker.each([unchecked(value) for _, value in rows])
    if (value_type := replace(call.alike(values, *VALUES), choices=())).kind is Kind.ANY:
        raise values[0].error("type", "No bracket gives a value.", "Give one of them a value.")
    values = tuple(replace(each, type=value_type) if each.type.kind is Kind.ANY else each for each in values)
    return Node(
        BRACKET_TABLE,
        Span.whole(head),
        values,
        tuple(bracket for bracket, _ in rows),
        type=Type(Kind.BRACKETS, value_type.dimension, parts=(bound_type, value_type)),
        indexes=indexes_of(values),
        unit=next((each.unit for each in values if each.unit and each.unit.name), None),
    )


def _bound(key: Text, scope: LawScope) -> Node | None:
    if not (found := _BOUND.fullmatch(key)):
        remedy = "Name each bracket by its top: `up to 20 kg`, `below 50 kg`, and for all above, `the rest`."
        raise RuleError.of("syntax", f"`{key}` is not the bound of a bracket.", key.place, remedy=remedy)
    if not found[2]:
        return None
    node = scope.formula(key.part(*found.span(2)))
    if node.op == "minus" and node.args[0].op == "literal":
        node = replace(node.args[0], value=-node.args[0].value, span=node.span)
    if node.op != "literal":
        raise node.error("type", f"`{node}` is not a plain constant.", "For bounds that vary, write `cases`.")
    return node


def _row(key: Text, bound: Node | None, stated: Any) -> tuple[Bracket, Text]:
    details = stated if isinstance(stated, Map) else {"value": stated}
    written, label, cite = " ".join(key.split()), str(details.get("label", "")), str(details.get("cite", ""))
    top, unit = (bound.value, bound.unit) if bound else (None, None)
    return Bracket(top, not key.startswith("below"), label or written, written, label, cite, unit), details[
        "value"
    ]
