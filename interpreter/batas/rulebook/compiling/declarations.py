"""Compiling what rules rest on: units, calendars, indexes, tables, layouts, readings, shared formulas."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import Any

from batas.diagnostics import RuleError, suggest
from batas.language.calendars import Calendar, Holidays
from batas.language.checker import CONSTANTS, SharedFormula
from batas.language.parser import KEYWORDS, parse
from batas.language.signatures import SPAN, check_choice, fits
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.language.units import Unit
from batas.operations import OPERATIONS
from batas.rulebook.compiling.scope import LawScope, check_within, type_of
from batas.rulebook.loading.files import Entry, as_list, name_in, read_date
from batas.rulebook.model import Index, Reading
from batas.rulebook.shapes import Field, Layout, Table

_WEEK = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_COLUMN_KINDS = [kind.value for kind in Kind if kind not in (Kind.LIST, Kind.ANY)]


def check_free(name: Text) -> None:
    if name in KEYWORDS or name in CONSTANTS or name_in(name) != name:
        raise RuleError.of("name", f"`{name}` cannot be a name here.", name.place, remedy="Choose another.")


def unit_of(text: Any, scope: LawScope) -> Unit:
    return scope.units.parse(str(text), text.place) if text else Unit()


def constant(source: Text, type: Type, scope: LawScope) -> Node:
    node = scope.formula(source)
    if node.op == "minus" and node.args[0].op == "literal":
        node = replace(node.args[0], value=-node.args[0].value, span=node.span)
    if node.op != "literal" or not fits(node, type):
        example = (
            f"`1 {scope.units.natural(type.dimension)}`".replace(" `", "`")
            if type.kind is Kind.NUMBER
            else type.kind
        )
        raise node.error("unit", f"`{source}` does not fit here.", f"Write a plain constant: {example}.")
    return node


def _add_unit(name: Text, unit: Unit, scope: LawScope) -> None:
    check_free(name)
    if name in scope.units.named:
        raise RuleError.of(
            "repeated", f"`{name}` is already a unit.", name.place, remedy="Choose another name."
        )
    scope.units = replace(scope.units, named={**scope.units.named, str(name): replace(unit, name=str(name))})


def declare_unit(entry: Entry, scope: LawScope) -> None:
    name = str(entry.name)
    if re.search(r"[*/]", name):
        unit_of(entry.name, scope)
    elif entry.get("equals"):
        size = scope.formula(entry.get("equals"))
        if size.op != "literal" or size.type.kind is not Kind.NUMBER or not size.value:
            raise size.error("unit", "A unit equals one quantity.", "Write it as `0.001 kg`.")
        _add_unit(entry.name, Unit(name, size.value, size.type.dimension), scope)
    else:
        _add_unit(entry.name, Unit(name, dimension=((name, 1),)), scope)
    spellings = {**scope.units.spellings, **dict.fromkeys(map(str, as_list(entry.get("spellings"))), name)}
    places = {**scope.units.places, **({name: int(entry.get("places"))} if entry.get("places") else {})}
    scope.units = replace(scope.units, spellings=spellings, places=places)


def declare_clock(entry: Entry, scope: LawScope) -> None:
    offset = entry.get("utc_offset")
    scope.program.utc_offset_minutes = (int(offset[1:3]) * 60 + int(offset[4:])) * int(f"{offset[0]}1")


def holidays_of(entry: Entry, scope: LawScope) -> Holidays:
    added, removed = (
        {read_date(day): str(why) for day, why in entry.get(key, {}).items()} for key in ("add", "remove")
    )
    if both := added.keys() & removed.keys():
        places = [entry.get(key).key(str(min(both))).place for key in ("add", "remove")]
        raise RuleError.of("repeated", f"{min(both)} is both added and removed.", *places, remedy="Keep one.")
    used = {calendar.get("holidays") for calendar in scope.law.section("calendars").values()}
    if entry.name not in used:
        remedy = suggest(entry.name, filter(None, used), "Name it under `holidays:` in a calendar.")
        raise RuleError.of(
            "unknown-name", f"No calendar uses the holidays `{entry.name}`.", entry.name.place, remedy=remedy
        )
    complete = range(int(entry.get("complete_from", 1)), int(entry.get("complete_until", 9999)) + 1)
    categories = tuple(map(str, as_list(entry.get("categories"))))
    return Holidays(str(entry.name), str(entry.get("country")), categories, complete, added, removed)


def declare_calendar(entry: Entry, scope: LawScope) -> None:
    name, lists, chosen = str(entry.name), scope.law.section("holidays"), entry.get("holidays")
    dimension = ((name, 1),)
    for spelling in filter(None, (entry.name, entry.get("singular"))):
        _add_unit(spelling, Unit(name, dimension=dimension), scope)
    scope.units = replace(scope.units, places={**scope.units.places, name: 0})
    scope.calendars |= {dimension}
    if chosen and chosen not in lists:
        raise scope.unknown(chosen, Span.whole(chosen), list(lists))
    weekend = frozenset(_WEEK.index(day) for day in entry.get("weekend"))
    scope.program.calendars[dimension] = Calendar(
        name, weekend, holidays_of(lists[chosen], scope) if chosen else None
    )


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


def declare_table(entry: Entry, scope: LawScope) -> None:
    name, keys = str(entry.name), []
    for header, key in scope.keys(entry.header):
        if key.op != "index":
            raise key.error(
                "index", f"`{key}` is not an index.", "Write `header = index`, or the index alone."
            )
        index = scope.program.indexes[key.value]
        keys.append(
            Field(
                index.name,
                header,
                index.type.kind,
                choices=index.type.choices,
                means=index.means,
                index=index.name,
            )
        )
    columns = tuple(
        _column(name, header, fields, scope) for header, fields in entry.get("columns", {}).items()
    )
    for column in columns:
        if column.name in scope.definitions or any(column.name in (key.name, key.header) for key in keys):
            other = scope.definitions.get(column.name, entry).name
            message = f"`{column.name}` names both a column and a rule or key."
            raise RuleError.of("repeated", message, column.place, other.place, remedy="Rename one of them.")
    table = Table(
        name,
        tuple(keys),
        columns,
        str(entry.get("means")),
        entry.get("rows", "listed"),
        str(entry.get("called")),
        entry.name.place,
    )
    if table.rows in ("continuous", "gappy") and sum(key.kind is Kind.INTERVAL for key in keys) != 1:
        message = f"Only a table with one interval key can be `{table.rows}`."
        raise RuleError.of("index", message, entry.get("rows").place, remedy="Use `listed` or `complete`.")
    scope.program.tables[name] = table
    for column in columns:
        scope.columns.setdefault(column.name, []).append((name, column))


def _column(table: str, header: Text, fields: Any, scope: LawScope) -> Field:
    check_free(header)
    choices = tuple(map(str, as_list(fields.get("choices"))))
    stated = fields.get("type", "text" if choices else "number")
    index = scope.program.indexes.get(stated) if stated not in _COLUMN_KINDS else None
    if not index and stated not in _COLUMN_KINDS:
        raise scope.unknown(stated, Span.whole(stated), [*_COLUMN_KINDS, *scope.program.indexes])
    kind = index.type.kind if index else Kind(stated)
    column = Field(
        name=str(header),
        header=str(header),
        kind=kind,
        unit=unit_of(fields.get("unit"), scope),
        choices=index.type.choices if index else choices,
        means=str(fields.get("means", "")),
        symbol=str(fields.get("symbol", "")),
        optional=fields.get("optional") == "true",
        default=str(fields.get("default", "")),
        index=index.name if index else "",
        place=header.place,
    )
    numeric = [key for key in fields if key in ("unit", "minimum", "maximum")]
    if (numeric and kind not in (Kind.NUMBER, Kind.WHOLE)) or (choices and kind is not Kind.TEXT):
        message = f"The keys of `{header}` do not suit a column of {kind}."
        raise RuleError.of(
            "type", message, header.place, remedy="Only numbers have a unit or limits; only text has choices."
        )
    if column.default:
        source = fields["default"]
        quoted = Text.loose(f'"{source}"', source.file) if kind is Kind.TEXT else source
        scope.program.defaults[table, column.name] = default = constant(quoted, type_of(column), scope)
        check_choice(replace(default, span=Span.whole(source)), column.choices)
    low, high = (
        constant(fields[key], type_of(column), scope).value if key in fields else None
        for key in ("minimum", "maximum")
    )
    return replace(column, minimum=low, maximum=high)


def declare_layout(entry: Entry, scope: LawScope) -> None:
    name, tables = entry.get("table"), scope.program.tables
    if name not in tables:
        raise scope.unknown(name, Span.whole(name), list(tables))
    headers = [field.header for field in tables[name].fields]
    for header in (*entry.get("columns"), *entry.get("values", ())):
        if header not in headers:
            message = f"The table `{name}` has no column `{header}`."
            raise RuleError.of("unknown-name", message, header.place, remedy=suggest(header, headers))

    def several(key: str) -> dict[str, tuple[str, ...]]:
        return {str(header): tuple(map(str, as_list(texts))) for header, texts in entry.get(key, {}).items()}

    scope.program.layouts[str(entry.name)] = Layout(
        name=str(entry.name),
        table=str(name),
        columns=several("columns"),
        means=str(entry.get("means")),
        dates=entry.get("dates", None),
        bare_midnight=entry.get("bare_midnight") == "true",
        values={
            str(header): {str(theirs): str(ours) for theirs, ours in pairs.items()}
            for header, pairs in entry.get("values", {}).items()
        },
        keep=several("keep"),
        skip=several("skip"),
        last_line=str(entry.get("last_line")),
        warning=str(entry.get("warning")),
        place=entry.name.place,
    )


def declare_reading(entry: Entry, scope: LawScope) -> None:
    check_free(entry.header)
    choices, default = (
        {str(name): str(means) for name, means in entry.get("choices").items()},
        entry.get("default"),
    )
    if default not in choices:
        raise RuleError.of(
            "choice",
            f"`{default}` is not one of the choices.",
            default.place,
            remedy=suggest(default, choices),
        )
    reading = Reading(
        str(entry.name), choices, str(default), str(entry.get("reason")), str(entry.get("cite"))
    )
    scope.program.readings[reading.name] = reading


def declare_formula(entry: Entry, scope: LawScope) -> None:
    head = parse(entry.header)
    if (
        head.op != "call"
        or any(arg.op != "name" for arg in head.args)
        or head.where
        or head.by
        or len(head.over) > 1
    ):
        remedy = "Write `name(a, b)` or `name(a, b over items)`."
        raise head.error("syntax", f"`{entry.header}` is not a name with arguments.", remedy)
    if any(each.name == entry.name and each.is_function for each in OPERATIONS.values()):
        raise head.error("name", f"`{entry.name}` is a built-in function.", "Choose another name.")
    arguments, body = tuple(arg.value for arg in head.args), parse(entry.get("formula"))
    formula = SharedFormula(
        entry.name, arguments, "".join(head.over), body, str(entry.get("means")), str(entry.get("cite"))
    )
    scope.program.formulas[str(entry.name)] = formula


def check_formula_names(entry: Entry, scope: LawScope) -> None:
    """Its types are checked at each call; a misspelt name should not wait for one."""
    if formula := scope.formulas.get(entry.name):
        for node in formula.body.walk():
            if node.op == "name" and node.value not in (*formula.arguments, *CONSTANTS):
                scope.resolve(node)
