"""Compiling indexes: what rules vary by."""

import re
from dataclasses import replace
from fractions import Fraction

from batas.diagnostics import RuleError
from batas.language.periods import CALENDAR, PeriodShape, first_and_last_day, year_holding
from batas.language.signatures import SPAN, fits
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import DATE, YEARS, Kind, Type
from batas.rulebook.compiling.declarations import check_free, constant
from batas.rulebook.compiling.scope import LawScope, check_within
from batas.rulebook.loading.files import Entry, as_list
from batas.rulebook.model import Index

_MONTHS = re.findall(
    r"\w+", "January February March April May June July August September October November December"
)
_OF_THE_CALENDAR = re.compile(r"\s*((month_of|first_day|last_day)\([\w.]+\))?\s*")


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
        str(entry.name),
        type,
        str(entry.get("means")),
        str(other),
        lengths=lengths,
        division=_division(base, type.kind),
    )


def _division(entry: Entry, kind: Kind) -> PeriodShape | None:
    """None for months that may not be the calendar's, and do not say when they start."""
    starts, source = entry.get("starts"), "".join(as_list(entry.get("from"))[:1])
    if kind is Kind.FINANCIAL_YEAR:
        if starts not in _MONTHS:
            message = f"`{entry.name}` does not say in which month it starts."
            raise RuleError.of("index", message, (starts or entry.name).place, remedy="Write `starts: July`.")
        return PeriodShape(_MONTHS.index(starts) + 1)
    if starts and (kind is not Kind.MONTH or starts in _MONTHS):
        remedy = "Give a month's name to `type: financial year`, or a formula for a date to `type: month`."
        message = f"The keys of `{entry.name}` do not suit its type."
        raise RuleError.of("index", message, starts.place, remedy=remedy)
    if starts:
        call = re.fullmatch(r"\s*(\w+)\([\w.]+\)\s*", source)
        return PeriodShape(starts=starts, name=str(entry.name), found_by=call[1] if call else "")
    is_plain = all(_OF_THE_CALENDAR.fullmatch(text) for text in (source, entry.get("dated")))
    return CALENDAR if kind is Kind.YEAR or (kind is Kind.MONTH and is_plain) else None


def _length(text: Text, scope: LawScope) -> Fraction:
    return _dividing_a_day(constant(text, SPAN, scope))


def _dividing_a_day(length: Node) -> Fraction:
    hours: Fraction = length.value
    if hours <= 0 or (hours * 3600).denominator > 1 or 24 % hours:
        raise length.error("index", f"A day does not divide into {length}.", "Use a length such as 5 min.")
    return hours


def complete_index(entry: Entry, scope: LawScope) -> None:
    at = Node("name", Span.whole(entry.name))
    member = scope.index(entry.name, at)
    sources = tuple(
        year_holding(scope.checker, entry.name, scope.formula(text)) for text in as_list(entry.get("from"))
    )
    for source in sources:
        if not fits(source, member.type) or entry.name in source.indexes:
            raise source.error(
                "type", f"`{source}` cannot give members of `{entry.name}`.", "Use other data of its type."
            )
    with scope.times.for_length(entry.name):
        length = scope.formula(entry.get("lasts")) if isinstance(entry.get("lasts", None), Text) else None
    if length and not (fits(length, SPAN) and (length.indexes or _is_stated(length, scope))):
        raise length.error(
            "unit",
            f"`{length}` is not a parameter, or each row's own length.",
            "For one length, write a list: [5 min].",
        )
    # Any other formula is tried only in a run.
    if (
        length
        and length.op == "rule"
        and (stated := scope.program.rules[length.value].formula).op == "literal"
    ):
        _dividing_a_day(stated)
    dated = scope.dating(entry.get("dated"))
    check_within(dated, member.indexes, entry.name)
    index = scope.program.indexes[entry.name]
    if starts := entry.get("starts") if index.type.kind is Kind.MONTH and not index.same_as else None:
        first = scope.formula(starts)
        if first.type.kind is not Kind.DATE or first.indexes != member.indexes:
            remedy = f"Give a date that varies by `{entry.name}` alone."
            raise first.error("type", f"`{first}` is not the first day of each `{entry.name}`.", remedy)
    bounds = _bounds(index, member, scope)
    if not dated and not index.same_as and (starts or index.type.kind in YEARS):
        dated = bounds[1]
    scope.program.indexes[entry.name] = replace(
        index, sources=sources, own_length=length, dated=dated, bounds=bounds
    )


def _is_stated(length: Node, scope: LawScope) -> bool:
    rules = [scope.program.rules[node.value] for node in length.walk() if node.op == "rule"]
    return (
        bool(rules)
        and all(rule.is_parameter for rule in rules)
        and not any(node.table or node.over for node in length.walk())
    )


def _bounds(index: Index, member: Node, scope: LawScope) -> tuple[Node, ...]:
    """Months that do not say when they start are taken for the calendar's, which serves only for warnings."""
    if index.division:
        return first_and_last_day(scope.checker, member)
    ends = ("first_day", "last_day") if index.type.kind is Kind.MONTH else ()
    return tuple(Node(end, member.span, (member,), type=DATE, indexes=member.indexes) for end in ends)
