"""Typesetting the formulas of one period, with each term linked to its definition."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from batas.diagnostics import RuleError
from batas.language.parser import parse
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.reports.site.mathml import typeset
from batas.reports.site.symbolic import expression
from batas.rulebook.history import Period
from batas.rulebook.loading.files import Entry

# What one entry of each section is called. Only these sections are shown.
KINDS = {
    "parameters": "parameter",
    "rules": "rule",
    "checks": "check",
    "readings": "reading",
    "calculations": "calculation",
    "tables": "table",
    "indexes": "index",
    "rows": "rows",
    "formulas": "formula",
    "calendars": "calendar",
    "holidays": "holidays",
    "units": "unit",
    "clock": "clock",
    "layouts": "layout",
}


@dataclass(frozen=True)
class Definition:
    """Something that a link can lead to."""

    anchor: str
    kind: str
    name: str
    means: str
    symbol: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Typeset:
    math: Markup
    written: str
    terms: tuple[Definition, ...]


def anchor_of(section: str, name: str) -> str:
    return f"{KINDS.get(section, section)}-{'-'.join(name.replace('/', ' per ').replace('*', ' ').split())}"


def column_anchor(table: str, column: str) -> str:
    return f"column-{table}.{column}"


def _as_written(source: Text) -> str:
    """With the line breaks that YAML folded away, where it has lines to itself."""
    first, last = source.place.line, source.place_of(len(source), len(source)).line
    lines = textwrap.dedent("\n".join(source.lines[first - 1 : last]))
    return (lines if lines.split() == source.split() else source).strip()


class Glossary:
    def __init__(self, period: Period) -> None:
        self.period = period
        found = [self._of(entry) for entry in period.law.entries.values() if entry.section in KINDS]
        found += (
            Definition(
                column_anchor(table.name, column.name),
                "column",
                f"{table.name}.{column.name}",
                column.means,
                column.symbol,
                column.unit.name,
            )
            for table in period.program.tables.values()
            for column in table.columns
        )
        self.definitions = {definition.anchor: definition for definition in found}

    def _of(self, entry: Entry) -> Definition:
        rule = self.period.program.rules.get(entry.name) if entry.section in ("parameters", "rules") else None
        return Definition(
            anchor_of(entry.section, entry.name),
            KINDS[entry.section],
            str(entry.name),
            str(entry.get("means") or entry.get("reason")),
            str(entry.get("symbol")),
            rule.unit.name if rule else "",
        )

    def find(self, section: str, name: str) -> Definition | None:
        return self.definitions.get(anchor_of(section, name))

    def named(self, name: str) -> Definition | None:
        """What a formula means by this name."""
        try:
            node = self.period.scope.resolve(Node("name", Span.whole(Text.loose(name, "")), value=str(name)))
        except RuleError:
            return None
        if node.op == "column":
            return self.definitions[column_anchor(*node.value)]
        sections = {"rule": ("rules", "parameters"), "index": ("indexes",)}.get(node.op, (f"{node.op}s",))
        return next(filter(None, (self.find(section, name) for section in sections)), None)

    def formula(
        self, source: Text, *, defining: Text | None = None, bound: Sequence[str] = (), page: str = ""
    ) -> Typeset:
        """`defining` is the header to set on the left. `bound` are a shared formula's own names."""
        used: dict[str, Definition] = {}

        def referent(use: str, name: str) -> str:
            if name in bound and use in ("value", "index"):
                return ""
            found = self._referent(use, name)
            return used.setdefault(found.anchor, found).anchor if found else ""

        def link(anchor: str) -> dict[str, str]:
            found = self.definitions[anchor]
            title = " ".join(filter(None, (found.means.strip(), found.unit and f"({found.unit})")))
            return {"href": f"{page}#{anchor}", "class": found.kind, "title": title}

        def on_left(use: str, name: str) -> str:
            found = self.find("indexes", name) if use == "value" and name not in bound else None
            return found.anchor if found else ""

        left = expression(parse(defining), on_left) if defining else None
        math = typeset(expression(parse(source), referent), link, left)
        return Typeset(math, _as_written(source), tuple(used.values()))

    def _referent(self, use: str, name: str) -> Definition | None:
        if use == "unit":
            units, calendars = self.period.program.units, self.period.program.calendars
            calendar = calendars.get(units.named[name].dimension) if name in units.named else None
            return self.find("calendars", calendar.name) if calendar else None
        return (
            self.named(name) if use == "value" else self.find({"index": "indexes"}.get(use, "formulas"), name)
        )
