"""Compiling input tables, and the layouts of other people's files that feed them."""

from dataclasses import replace
from typing import Any

from batas.diagnostics import RuleError, suggest
from batas.language.signatures import check_choice
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import STEPPED, YEARS, Kind
from batas.language.units import Numeral
from batas.rulebook.compiling.declarations import check_free, constant, unit_of
from batas.rulebook.compiling.scope import LawScope, type_of
from batas.rulebook.loading.files import Entry, as_list
from batas.rulebook.shapes import FROM, UNTIL, Field, Layout, Table

_COLUMN_KINDS = [kind.value for kind in Kind if kind not in (Kind.LIST, Kind.BRACKETS, Kind.ANY, *YEARS)]
# What `spans` can say: the kind of `from` and `until`, and what each means.
_SPANS = {
    "dates": (Kind.DATE, "The first day on which the row holds.", "The last day on which it holds."),
    "months": (Kind.MONTH, "The first month in which the row holds.", "The last month in which it holds."),
    "times": (Kind.TIME, "The time at which the row begins to hold.", "The time at which it stops."),
}


def declare_table(entry: Entry, scope: LawScope) -> None:
    """One that continues another waits for `link_table`, so that their order is free."""
    if not entry.get("continues"):
        _declare(_table(entry, scope), scope)


def _declare(table: Table, scope: LawScope, unnamed: tuple[Field, ...] = ()) -> None:
    scope.program.tables[table.name] = replace(table, columns=table.columns + unnamed)
    for column in table.columns:
        scope.columns.setdefault(column.name, []).append((table.name, column))


def _table(entry: Entry, scope: LawScope) -> Table:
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
        remedy=str(entry.get("remedy")),
    )
    if table.rows == "continuous" and sum(key.kind is Kind.INTERVAL for key in keys) != 1:
        message = f"Only a table with one interval key can be `{table.rows}`."
        raise RuleError.of("index", message, entry.get("rows").place, remedy="Use `listed` or `complete`.")
    if entry.get("partly") and not entry.get("spans"):
        raise _misfit(entry, "partly", "Only a table with `spans` has `partly`.", "Remove it.")
    return _with_spans(table, entry) if entry.get("spans") else table


def _misfit(entry: Entry, key: str, message: str, remedy: str) -> RuleError:
    return RuleError.of("index", message, entry.get(key).place, remedy=remedy)


def _times(table: Table) -> list[Field]:
    return [key for key in table.keys if key.kind in STEPPED]


def _with_spans(table: Table, entry: Entry) -> Table:
    kind, *meanings = _SPANS[entry.get("spans")]
    for field in table.fields:
        if field.header in (FROM, UNTIL):
            message = f"A table with `spans` has `{field.header}` already."
            raise RuleError.of("repeated", message, field.place or table.place, remedy="Remove it.")
    if table.rows not in ("listed", "extra"):
        raise _misfit(
            entry, "rows", f"A table of spans cannot be `{table.rows}`.", "Use `listed` or `extra`."
        )
    if (times := _times(table)) and (len(times) > 1 or table.rows != "extra"):
        message = f"`{table.name}` has both `spans` and the key `{times[0].header}`."
        remedy = "Remove the key. To accept files in either shape, keep one such key and write `rows: extra`."
        raise _misfit(entry, "spans", message, remedy)
    bounds = tuple(
        Field(
            name, name, kind, means=f"{means} A blank is open.", optional=True, place=entry.get("spans").place
        )
        for name, means in zip((FROM, UNTIL), meanings, strict=True)
    )
    keys = tuple(replace(key, optional=key in times) for key in table.keys)
    partly = entry.get("partly", "refused")
    return replace(table, keys=keys, columns=bounds + table.columns, spans=kind, partly=partly)


def link_table(entry: Entry, scope: LawScope) -> None:
    """Declares a table that continues another."""
    if not entry.get("continues"):
        return
    main, table = _named(entry, "continues", scope), _table(entry, scope)
    if main.continues or main.spans or table.spans or main.rows == "extra" or len(_times(main)) != 1:
        remedy = "Name a table that gives rows, has one key of time, and has no `spans` or `continues`."
        raise _misfit(entry, "continues", f"`{table.name}` cannot continue `{main.name}`.", remedy)
    table = replace(table, keys=table.keys or main.keys, continues=main.name)
    mine, theirs = ({field.header: field for field in each.fields} for each in (table, main))
    if {key.header for key in table.keys} != {key.header for key in main.keys}:
        message = f"`{table.name}` must have the keys of `{main.name}`."
        raise _misfit(entry, "continues", message, "Leave its own out.")
    for header in mine.keys() & theirs.keys():
        one, other = mine[header], theirs[header]
        is_time = one in _times(table)
        if (one.kind, type_of(one)) != (other.kind, type_of(other)) or (
            one.index != other.index and not is_time
        ):
            message = f"`{header}` does not hold in `{table.name}` what it does in `{main.name}`."
            raise RuleError.of(
                "type", message, one.place or table.place, other.place, remedy="Make them agree."
            )
    if _times(table)[0].name == _times(main)[0].name:
        if table.rows != "extra" and entry.get("rows"):
            message = f"`{table.name}` is held to the `rows` of `{main.name}`."
            raise _misfit(entry, "rows", message, "Remove its own.")
        table = replace(table, rows="extra")
    _declare(table, scope, tuple(column for column in main.columns if column.header not in mine))


def _named(entry: Entry, key: str, scope: LawScope) -> Table:
    name, tables = entry.get(key), scope.program.tables
    if name not in tables and name in scope.law.section("tables") and not scope.faults:
        raise _misfit(entry, key, f"`{name}` itself continues a table.", "Name that one.")
    if name not in tables:
        raise scope.unknown(name, Span.whole(name), list(tables))
    return tables[name]


def complete_table(entry: Entry, scope: LawScope) -> None:
    """`within` waits for the rules, since the time that a row takes up may need them."""
    if not entry.get("within") or not (table := scope.program.tables.get(entry.name)):
        return
    other, name = _named(entry, "within", scope), entry.get("within")
    if table.rows not in ("complete", "gappy") or not _times(table):
        message = "Only a `complete` or `gappy` table with a key of time can be `within` another."
        raise _misfit(entry, "within", message, "Remove it: no other table must have every row.")
    node = Node("table", Span.whole(name), value=other.name, indexes=frozenset(other.indexes))
    if not other.spans or other.stamp or not (node := scope.times.dated(node)).indexes <= set(table.indexes):
        message = f"`{name}` does not give spans for the members of `{table.name}`."
        raise _misfit(entry, "within", message, "Name a table with `spans`, whose keys are all keys here.")
    scope.program.tables[table.name] = replace(table, within=node)


def check_sources(entry: Entry, scope: LawScope) -> None:
    """Read with no time, a value that changes would add no member at all."""
    index = scope.program.indexes.get(entry.name)
    times = {name for name, each in scope.program.indexes.items() if each.type.kind in STEPPED}
    timeless = [source for source in (index.sources if index else ()) if times.isdisjoint(source.indexes)]
    for node in scope.program.reached(tuple(timeless)):
        if node.op == "column" and node.during == ():
            message = f"`{entry.name}` takes members from `{node}`, which can change over time."
            remedy = f"Give that column `type: {entry.name}`, or take them from a rule with an index of time."
            raise RuleError.of("index", message, node.span.place, entry.name.place, remedy=remedy)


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
        unit=Numeral() if kind in YEARS else unit_of(fields.get("unit"), scope),
        choices=index.type.choices if index else choices,
        means=str(fields.get("means", "")),
        symbol=str(fields.get("symbol", "")),
        optional=fields.get("optional") == "true",
        default=str(fields.get("default", "")),
        index=index.name if index else "",
        place=header.place,
        percent_places=int(fields["percent_places"]) if "percent_places" in fields else None,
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
    name, tables = entry.get("table"), scope.program.tables.values()
    if not (fed := [table for table in tables if name in (table.name, table.called)]):
        known = dict.fromkeys(table.called or table.name for table in tables)
        raise scope.unknown(name, Span.whole(name), list(known))
    across = next(iter(entry.get("across", {}).items()), None)
    named = [
        *(header for key in ("columns", "values", "units") for header in entry.get(key, ())),
        *(across or ()),
    ]
    table = max(fed, key=lambda table: sum(field.header in named for field in table.fields))
    fields = {field.header: field for field in table.fields}
    for header in named:
        if header not in fields:
            message = f"The table `{name}` has no column `{header}`."
            raise RuleError.of("unknown-name", message, header.place, remedy=suggest(header, fields))
    for header in (*entry.get("units", ()), *(across or ())[1:]):
        if fields[header].kind not in (Kind.NUMBER, Kind.WHOLE):
            remedy = "Name a column of numbers."
            raise RuleError.of("type", f"`{header}` holds no figures.", header.place, remedy=remedy)
    if across and fields[across[0]] not in table.keys:
        remedy = suggest(across[0], [key.header for key in table.keys])
        raise RuleError.of(
            "index", f"`{across[0]}` is not a key of `{name}`.", across[0].place, remedy=remedy
        )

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
        units={str(header): str(unit) for header, unit in entry.get("units", {}).items()},
        zone=str(entry.get("zone")),
        stamps=entry.get("stamps", None),
        across=(str(across[0]), str(across[1])) if across else None,
        ignore=tuple(map(str, as_list(entry.get("ignore", None)))),
    )
