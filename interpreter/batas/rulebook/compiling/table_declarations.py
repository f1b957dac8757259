"""Compiling input tables, and the layouts of other people's files that feed them."""

from dataclasses import replace
from typing import Any

from batas.diagnostics import RuleError, suggest
from batas.language.signatures import check_choice
from batas.language.source import Span, Text
from batas.language.types import YEARS, Kind
from batas.language.units import Numeral
from batas.rulebook.compiling.declarations import check_free, constant, unit_of
from batas.rulebook.compiling.scope import LawScope, type_of
from batas.rulebook.loading.files import Entry, as_list
from batas.rulebook.shapes import Field, Layout, Table

_COLUMN_KINDS = [kind.value for kind in Kind if kind not in (Kind.LIST, Kind.BRACKETS, Kind.ANY, *YEARS)]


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
        unit=Numeral() if kind in YEARS else unit_of(fields.get("unit"), scope),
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
