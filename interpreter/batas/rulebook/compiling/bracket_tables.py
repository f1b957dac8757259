"""Compiling a parameter's `brackets`, which hold the rows of every instrument so far, the older first."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from batas.diagnostics import RuleError
from batas.language.annotations import BRACKET_TABLE, Bracket
from batas.language.signatures import ORDERED, VALUES, indexes_of
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.rulebook.compiling.bracket_bounds import bound_of
from batas.rulebook.compiling.scope import LawScope
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import Entry
from batas.rulebook.loading.members import REPEALED

MOST_BRACKETS = 200


def bracket_table(entry: Entry, scope: LawScope, unchecked: Callable[[Text], Node]) -> Node:
    """`unchecked` reads one value."""
    head = entry.fields.key("brackets")
    if len(entry.get("brackets")) > MOST_BRACKETS:
        message = f"`{entry.name}` goes past the limit of {MOST_BRACKETS} brackets."
        raise RuleError.of("limit", message, head.place, remedy="Move them into an input table.")
    bounds = {key: bound_of(key, scope) for key in entry.get("brackets")}
    call = scope.checker.call(Node("brackets", Span.whole(head)))
    bound_type = call.alike([bound for bound in bounds.values() if bound], *ORDERED)
    standing: dict[object, tuple[Bracket, Text]] = {}
    for key, stated in entry.get("brackets").items():
        bracket, value = _row(key, bounds[key], stated)
        older = standing.get(bracket.edge)
        if older and older[1].file == value.file:
            message = f"`{older[0].written}` and `{key}` are the same bracket."
            raise RuleError.of("repeated", message, older[1].place, value.place, remedy="Keep one.")
        if value == REPEALED and not older:
            _check_was_there(entry.setter((key,)), bracket, value, scope)
        standing[bracket.edge] = bracket, value
    rows = sorted((row for row in standing.values() if row[1] != REPEALED), key=lambda row: row[0].edge)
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


def _row(key: Text, bound: Node | None, stated: Any) -> tuple[Bracket, Text]:
    details = stated if isinstance(stated, Map) else {"value": stated}
    written, label, cite = " ".join(key.split()), str(details.get("label", "")), str(details.get("cite", ""))
    top, unit = (bound.value, bound.unit) if bound else (None, None)
    return Bracket(top, not key.startswith("below"), label or written, written, label, cite, unit), details[
        "value"
    ]


def _check_was_there(entry: Entry, bracket: Bracket, word: Text, scope: LawScope) -> None:
    """A slip in the bound would otherwise leave the bracket standing."""
    earlier = entry.former.get("brackets", {}) if entry.former else {}
    rows = [_row(key, bound_of(key, scope), stated) for key, stated in earlier.items()]
    last = sorted({row.edge: (row, value) for row, value in rows}.values(), key=lambda pair: pair[0].edge)
    standing = [row for row, value in last if value != REPEALED]
    if bracket.edge not in (row.edge for row in standing):
        message = f"`{entry.name}` has no bracket `{bracket.written}` to repeal."
        listing = "; ".join(row.written for row in standing)
        remedy = f"Its brackets are: {listing}." if standing else "Remove it."
        raise RuleError.of("unknown-name", message, word.place, remedy=remedy)
