"""Compiling indexes: what rules vary by."""

from dataclasses import replace
from fractions import Fraction

from batas.diagnostics import RuleError
from batas.language.signatures import SPAN, fits
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.rulebook.compiling.declarations import check_free, constant
from batas.rulebook.compiling.scope import LawScope, check_within
from batas.rulebook.loading.files import Entry, as_list
from batas.rulebook.model import Index


def declare_index(entry: Entry, scope: LawScope) -> None:
    """Its formulas wait for `complete_index`, since they may use tables and rules."""
    check_free(entry.header)
    base, declared = entry, scope.law.section("indexes")
    if other := entry.get("same_as"):
        if other not in declared or declared[other].get("same_as"):
            raise scope.unknown(other, Span.whole(other), [name for name in declared if name != entry.name])
        base = declared[other]
    type = Type(Kind(base.get("type", "text")), choices=tuple(map(str, as_list(base.get("choices")))))
    if (type.kind is Kind.INTERVAL) != bool(base.get("lasts")) or (
        type.choices and type.kind is not Kind.TEXT
    ):
        remedy = "Give `lasts` to an interval index, and `choices` to a text index."
        raise RuleError.of(
            "index", f"The keys of `{base.name}` do not suit its type.", base.name.place, remedy=remedy
        )
    listed = base.get("lasts") if isinstance(base.get("lasts"), list) else []
    lengths = tuple(_length(text, scope) for text in listed)
    scope.program.indexes[str(entry.name)] = Index(
        str(entry.name), type, str(entry.get("means")), str(other), lengths=lengths
    )


def _length(text: Text, scope: LawScope) -> Fraction:
    hours: Fraction = constant(text, SPAN, scope).value
    if hours <= 0 or (hours * 3600).denominator > 1 or 24 % hours:
        raise RuleError.of(
            "index", f"A day does not divide into {text}.", text.place, remedy="Use a length such as 5 min."
        )
    return hours


def complete_index(entry: Entry, scope: LawScope) -> None:
    at = Node("name", Span.whole(entry.name))
    member = scope.index(entry.name, at)
    sources = tuple(scope.formula(text) for text in as_list(entry.get("from")))
    for source in sources:
        if not fits(source, member.type) or entry.name in source.indexes:
            raise source.error(
                "type", f"`{source}` cannot give members of `{entry.name}`.", "Use other data of its type."
            )
    length = scope.formula(entry.get("lasts")) if isinstance(entry.get("lasts", None), Text) else None
    if length and not (fits(length, SPAN) and length.indexes):
        raise length.error(
            "unit", f"`{length}` is not each row's own length.", "For one length, write a list: [5 min]."
        )
    dated = scope.dating(entry.get("dated"))
    check_within(dated, member.indexes, entry.name)
    indexes = scope.program.indexes
    indexes[entry.name] = replace(indexes[entry.name], sources=sources, own_length=length, dated=dated)
