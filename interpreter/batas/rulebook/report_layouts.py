"""The `reports` section: how a calculation's output tables are laid out and drawn. It computes nothing."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from batas.diagnostics import Diagnostic, RuleError, suggest
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import TEXT, Kind
from batas.language.units import Unit
from batas.rulebook.compiling.calculations import VERSION_COLUMN
from batas.rulebook.history import History
from batas.rulebook.library import Library
from batas.rulebook.loading.files import Entry, as_list
from batas.rulebook.model import Calculation, Output, OutputColumn

# In a form's cell, what stands for a column's value.
SLOT = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True)
class Selection:
    """The rows of an output that have these values in these columns."""

    output: Output
    where: Mapping[str, str | bool]


@dataclass(frozen=True)
class Labelled:
    column: OutputColumn
    label: str

    @property
    def header(self) -> str:
        return self.column.header

    @property
    def kind(self) -> Kind:
        return self.column.formula.type.kind

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.column.unit})" if self.column.unit.name else self.label


@dataclass(frozen=True)
class Listing:
    """A table on a sheet."""

    title: str
    means: str
    rows: Selection
    columns: tuple[Labelled, ...]


@dataclass(frozen=True)
class Chart:
    title: str
    means: str
    rows: Selection
    along: OutputColumn
    values: tuple[Labelled, ...]
    limits: tuple[Labelled, ...]
    shade: Labelled | None

    @property
    def panel_keys(self) -> list[OutputColumn]:
        """There is a panel for each combination of them."""
        settled = {self.along.header, *self.rows.where}
        return [key for key in self.rows.output.keys if key.header not in settled]

    @property
    def is_timeline(self) -> bool:
        return self.along.formula.type.kind in (Kind.INTERVAL, Kind.DATE)


@dataclass(frozen=True)
class Line:
    """With `rows`, it is repeated for each of those that share the form's keys."""

    cells: tuple[str, ...]
    style: str
    rows: Selection | None


@dataclass(frozen=True)
class Form:
    """Filled in once for each row."""

    title: str
    rows: Selection
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Report:
    name: str
    title: str
    cite: str
    sheets: tuple[Listing, ...]
    forms: tuple[Form, ...]
    charts: tuple[Chart, ...]

    @property
    def workbook_tables(self) -> set[str]:
        parts: list[Listing | Form | Line] = [*self.sheets, *self.forms]
        parts += (line for form in self.forms for line in form.lines)
        return {part.rows.output.name for part in parts if part.rows}


def in_slot(slot: re.Match[str], written: str) -> str:
    """A value among words. Before `%` it drops its last zeros, so that a label reads `Tax at 5%`."""
    is_percentage = slot.string.startswith("%", slot.end()) and re.fullmatch(r"-?[\d,]+\.\d+", written)
    return written.rstrip("0").rstrip(".") if is_percentage else written


def columns_of(output: Output) -> dict[str, OutputColumn]:
    """As they are written: keys, values, then the version."""
    node = Node("name", Span.whole(Text.at(VERSION_COLUMN, "", (), 0, 0)), type=TEXT)
    version = OutputColumn(VERSION_COLUMN, node, Unit(), 0, "The latest of the instruments behind the row.")
    return {column.header: column for column in (*output.keys, *output.columns, version)}


def whole_listing(output: Output) -> Listing:
    columns = tuple(Labelled(column, header) for header, column in columns_of(output).items())
    return Listing(output.name, output.means, Selection(output, {}), columns)


def reports_of(history: History, calculation: str) -> dict[str, Report | None]:
    """None for one that does not fit the law applied, where some instrument was left out of it."""
    found: dict[str, Report | None] = {}
    for entry in report_entries(history):
        try:
            if calculation in as_list(entry.get("in")):
                found[str(entry.name)] = _report(entry, history.latest.calculations[calculation])
        except RuleError:
            if not history.left_out:
                raise
            found[str(entry.name)] = None
    return found


def report_faults(library: Library) -> list[Diagnostic]:
    """Reports are held against the latest law, drafts included."""
    faults: list[Diagnostic] = []
    for regulation in library.regulations:
        # Faults in the law itself are reported elsewhere.
        with suppress(RuleError):
            history = library.history(regulation, drafts=True)
            for entry in report_entries(history):
                for name in as_list(entry.get("in")):
                    try:
                        _report(
                            entry, _named(name, history.latest.calculations, f"`{regulation}`", "calculation")
                        )
                    except RuleError as error:
                        faults += error.diagnostics
    return list(dict.fromkeys(faults))


def report_entries(history: History) -> Iterable[Entry]:
    return history.periods[-1].law.section("reports").values() if history.periods else ()


def _named(name: Text, known: Mapping[str, Any], owner: str, kind: str) -> Any:
    if name not in known:
        message = f"{owner} has no {kind} `{name}`."
        raise RuleError.of("unknown-name", message, name.place, remedy=suggest(name, known))
    return known[name]


def _column(name: Text, output: Output, *kinds: Kind) -> OutputColumn:
    column: OutputColumn = _named(name, columns_of(output), f"The output `{output.name}`", "column")
    if kinds and column.formula.type.kind not in kinds:
        message = f"`{name}` holds {column.formula.type.kind} values, which do not fit here."
        raise RuleError.of("type", message, name.place, remedy=f"Name a {' or '.join(kinds)} column.")
    return column


def _labelled(labels: Mapping[Text, Text], output: Output, *kinds: Kind) -> tuple[Labelled, ...]:
    return tuple(Labelled(_column(name, output, *kinds), str(label)) for name, label in labels.items())


def _report(entry: Entry, calculation: Calculation) -> Report:
    sheets, forms, charts = (entry.get(key, {}).items() for key in ("sheets", "forms", "charts"))
    if not (sheets or forms or charts):
        message = f"The report `{entry.name}` shows nothing."
        raise RuleError.of("schema", message, entry.name.place, remedy="Add `sheets`, `forms` or `charts`.")
    return Report(
        str(entry.name),
        str(entry.get("title")),
        str(entry.get("cite")),
        tuple(_listing(title, fields, _selection(fields, calculation)) for title, fields in sheets),
        tuple(_form(title, fields, calculation) for title, fields in forms),
        tuple(_chart(title, fields, _selection(fields, calculation)) for title, fields in charts),
    )


def _selection(fields: Any, calculation: Calculation) -> Selection:
    output = _named(fields["table"], calculation.outputs, f"`{calculation.name}`", "output")
    where: dict[str, str | bool] = {}
    for name, value in fields.get("where", {}).items():
        held = _column(name, output, Kind.TEXT, Kind.BOOLEAN).formula.type
        choices: Mapping[str, str | bool] = (
            {"true": True, "false": False}
            if held.kind is Kind.BOOLEAN
            else {choice: str(choice) for choice in held.choices or [value]}
        )
        where[str(name)] = _named(value, choices, f"`{name}`", "choice")
    return Selection(output, where)


def _listing(title: Text, fields: Any, rows: Selection) -> Listing:
    columns = _labelled(fields.get("columns", {}), rows.output) or whole_listing(rows.output).columns
    return Listing(str(title), str(fields.get("means", rows.output.means)), rows, columns)


def _chart(title: Text, fields: Any, rows: Selection) -> Chart:
    output = rows.output
    along = _named(
        fields["along"], {key.header: key for key in output.keys}, f"The output `{output.name}`", "key"
    )
    values, limits = (_labelled(fields.get(key, {}), output, Kind.NUMBER) for key in ("values", "limits"))
    shades = _labelled(fields.get("shade", {}), output, Kind.BOOLEAN)
    if not values or len(shades) > 1 or len({each.column.unit for each in values + limits}) > 1:
        message = "A chart has one or more values and any limits, all in one unit, and at most one shade."
        raise RuleError.of("chart", message, title.place, remedy="Name a value, or split the chart in two.")
    chart = Chart(
        str(title), str(fields.get("means", "")), rows, along, values, limits, next(iter(shades), None)
    )
    if (limits or shades) and not chart.is_timeline:
        message = f"A chart along `{along.header}` has bars, which take no limits or shade."
        raise RuleError.of(
            "chart", message, title.place, remedy="Remove them, or go along an interval or date."
        )
    return chart


def _form(title: Text, fields: Any, calculation: Calculation) -> Form:
    rows, lines = _selection(fields, calculation), []
    for stated in fields["lines"]:
        line = stated if isinstance(stated, dict) else {"cells": stated}
        own = _selection(line, calculation) if "table" in line else None
        if own:
            _check_shares_keys(own.output, rows.output, line["table"])
        elif "where" in line:
            raise RuleError.of(
                "schema", "`where` needs a table.", line["where"].place, remedy="Add `table:`."
            )
        cells: Sequence[Text] = as_list(line["cells"])
        for cell in cells:
            for slot in SLOT.finditer(cell):
                _column(cell.part(*slot.span(1)), (own or rows).output)
        lines.append(Line(tuple(map(str, cells)), str(line.get("style", "plain")), own))
    return Form(str(title), rows, tuple(lines))


def _check_shares_keys(output: Output, parent: Output, name: Text) -> None:
    """Or else one form would show another's rows."""
    kinds = {key.header: key.formula.type.kind for key in output.keys}
    for key in parent.keys:
        if kinds.get(key.header) != key.formula.type.kind:
            message = f"`{name}` lacks the key `{key.header}`, so its rows belong to no one form."
            raise RuleError.of(
                "index", message, name.place, remedy=f"Use a table with the keys of `{parent.name}`."
            )
