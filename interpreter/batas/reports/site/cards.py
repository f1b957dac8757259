"""The entries of one period, arranged as its page shows them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from batas.comparing.lineage import formers
from batas.language.source import Text
from batas.reports.site.terms import KINDS, Definition, Glossary, Typeset, anchor_of, column_anchor
from batas.rulebook.body_text import BODY_KEYS, standing_brackets
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import Entry, as_list, name_in
from batas.rulebook.model import Calculation, Output, OutputColumn

# The keys that hold formulas, and the words that introduce each. The first of an entry is its main one.
FORMULA_KEYS = {
    "formula": "",
    "require": "Requires",
    "where": "Rows exist where",
    "equals": "Equals",
    "starts_when": "Starts when",
    "ends_when": "Ends when",
    "opening": "At the start",
    "from": "Members also come from",
    "lasts": "Lasts",
    "starts": "Starts",
    "dated": "Follows the law of",
}
# Keys that have a place of their own on a card. Any other is listed as it stands.
_PLACED = (
    *FORMULA_KEYS,
    *BODY_KEYS,
    *("value", "means", "cite", "symbol", "inferred", "reason"),
    *("columns", "inputs", "optional_inputs", "outputs", "using", "in", "severity"),
)
_FACTS = {
    "places": "Decimal places shown",
    "called": "Called in files",
    "same_as": "Same members as",
    "message": "If not, it says",
}


@dataclass(frozen=True)
class Member:
    """A parameter's value for some keys: formulas, or else words. A list has several."""

    keys: tuple[str, ...]
    values: tuple[Typeset | str, ...]


@dataclass(frozen=True)
class ShownRow:
    """A case with its condition, a bracket with its bound, or a term. `note` is a label or a meaning."""

    when: Typeset | str
    value: Typeset | str
    note: str
    cite: str


@dataclass(frozen=True)
class ShownColumn:
    column: OutputColumn
    formula: Typeset | None


@dataclass(frozen=True)
class ShownOutput:
    output: Output
    columns: tuple[ShownColumn, ...]
    formulas: tuple[tuple[str, Typeset], ...]


@dataclass(eq=False)
class Card:
    entry: Entry
    definition: Definition
    formulas: list[tuple[str, Typeset]]
    members: list[Member]
    results: list[ShownOutput]
    facts: list[tuple[str, str]]
    # Of a table.
    columns: list[Definition]
    cases: list[ShownRow]
    brackets: list[ShownRow]
    local_terms: list[ShownRow]
    used_by: list[Definition] = field(default_factory=list)

    @property
    def terms(self) -> list[Definition]:
        formulas: list[Any] = [formula for _, formula in self.formulas]
        rows = (*self.cases, *self.brackets, *self.local_terms)
        formulas += (part for row in rows for part in (row.when, row.value))
        formulas += (value for member in self.members for value in member.values)
        for result in self.results:
            formulas += [*(each.formula for each in result.columns), *(each for _, each in result.formulas)]
        return list({term: 0 for each in formulas if isinstance(each, Typeset) for term in each.terms})


@dataclass(frozen=True)
class Group:
    anchor: str
    title: str
    cards: list[Card]


def card_of(entry: Entry, glossary: Glossary, page: str = "") -> Card:
    """Its links lead to `page`, if that is not the one that it stands on."""
    shared = glossary.period.program.formulas[entry.name] if entry.section == "formulas" else None
    bound = (*shared.arguments, shared.over) if shared else tuple(entry.get("terms", ()))
    formulas = [
        (label, glossary.formula(source, defining=None if label else entry.header, bound=bound, page=page))
        for key, label in FORMULA_KEYS.items()
        for source in as_list(entry.get(key))
    ]
    placed = (*_PLACED, *{"readings": ("choices", "default"), "rules": ("unit",)}.get(entry.section, ()))
    facts = [
        (_FACTS.get(key, key.replace("_", " ").capitalize()), value_text(value))
        for key, value in entry.fields.items()
        if key not in placed or (key == "columns" and entry.section == "layouts")
    ]
    if entry.section == "holidays":
        facts = [fact for fact in facts if fact[0] != "Years"]
        facts += ((str(year), value_text(days)) for year, days in entry.get("years", {}).items())
    if entry.section == "checks":
        check = glossary.period.program.checks[entry.name]
        facts = [("For each", ", ".join(check.indexes))] * bool(check.indexes) + facts
        facts.append(("Severity", check.severity))
    facts += (("Relative", note.replace("`", "")) for note in formers(glossary.period, entry) if entry.former)
    if entry.get("starts_when"):
        facts.append(
            ("If both hold", f"It {entry.get('when_both', 'starts')}. If neither does, it stays as it was.")
        )
    members = _members(entry.get("value"), (), entry, glossary, page) if "value" in entry.fields else ()
    results = _results(entry, glossary, page) if entry.section == "calculations" else ()
    definition = glossary.definitions[anchor_of(entry.section, entry.name)]
    names = entry.get("columns") if entry.section == "tables" else ()
    columns = [glossary.definitions[column_anchor(entry.name, name)] for name in names]
    return Card(
        entry,
        definition,
        formulas,
        list(members),
        list(results),
        facts,
        columns,
        *_rows(entry, glossary, page),
    )


def _rows(
    entry: Entry, glossary: Glossary, page: str
) -> tuple[list[ShownRow], list[ShownRow], list[ShownRow]]:
    """Its cases, its brackets and its terms."""
    terms = entry.get("terms", {})

    def typeset(source: Text, defining: Text | None = None) -> Typeset | str:
        if entry.get("type"):
            return str(source)
        return glossary.formula(source, defining=defining, bound=tuple(terms), page=page)

    def row(when: Typeset | str, stated: Any, key: str, defining: Text | None = None) -> ShownRow:
        details = stated if isinstance(stated, dict) else {key: stated}
        note = details.get("label") or details.get("means", "")
        return ShownRow(when, typeset(details[key], defining), note, details.get("cite", ""))

    cases = [
        row(typeset(each["when"]), each, "then") if "when" in each else row("otherwise", each, "otherwise")
        for each in entry.get("cases")
    ]
    brackets = standing_brackets(entry, glossary.period.program) if entry.get("brackets") else {}
    return (
        cases,
        [row(str(bound), stated, "value") for bound, stated in brackets.items()],
        [row("", stated, "formula", name) for name, stated in terms.items()],
    )


def _members(
    value: Any, keys: tuple[str, ...], entry: Entry, glossary: Glossary, page: str
) -> Iterator[Member]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _members(inner, (*keys, str(key)), entry, glossary, page)
    else:
        items = as_list(value)
        yield Member(
            keys, tuple(str(it) if entry.get("type") else glossary.formula(it, page=page) for it in items)
        )


def _results(entry: Entry, glossary: Glossary, page: str) -> Iterator[ShownOutput]:
    calculation = glossary.period.program.calculations[entry.name]
    for header, fields in entry.get("outputs").items():
        output = calculation.outputs[name_in(header)]
        columns = [
            ShownColumn(key, glossary.formula(Text.loose(str(key.formula), ""), page=page))
            for key in output.keys
        ]
        for column in output.columns:
            stated = fields["columns"][column.header]
            source = stated["formula"] if isinstance(stated, dict) else stated
            columns.append(ShownColumn(column, glossary.formula(source, page=page)))
        formulas = tuple(
            (label, glossary.formula(fields[key], page=page))
            for key, label in (("where", "Only rows where"), ("dated", FORMULA_KEYS["dated"]))
            if key in fields
        )
        yield ShownOutput(output, tuple(columns), formulas)


def cards_of(glossary: Glossary) -> list[Card]:
    cards = [
        card_of(entry, glossary) for entry in glossary.period.law.entries.values() if entry.section in KINDS
    ]
    users = defaultdict[str, list[Definition]](list)
    for card in cards:
        for term in card.terms:
            users[term.anchor].append(card.definition)
        for stand_in in card.entry.get("using", {}).values():
            users[anchor_of("rules", stand_in)].append(card.definition)
    for card in cards:
        card.used_by = [] if card.entry.section == "indexes" else users[card.definition.anchor]
    return cards


def groups_of(cards: list[Card], glossary: Glossary) -> list[Group]:
    """The regulation's own entries by section, then what all regulations share."""
    units = [card for card in cards if card.entry.section == "units"]
    cards = [card for card in cards if card not in units]
    own = [card for card in cards if not card.entry.origin.is_shared]

    def section(*names: str) -> list[Card]:
        return [card for name in names for card in own if card.entry.section == name]

    shared = [card for name in KINDS for card in cards if card not in own and card.entry.section == name]
    groups = [
        Group("parameters", "Parameters", section("parameters")),
        *_rule_groups(section("rules"), glossary),
        Group("checks", "Checks", section("checks")),
        Group("readings", "Readings of unclear text", section("readings")),
        Group("calculations", "Calculations", section("calculations")),
        Group("tables", "Input tables", section("tables", "layouts")),
        Group("indexes", "Indexes", section("indexes", "rows")),
        Group("definitions", "Other definitions", section("formulas", "calendars", "holidays", "clock")),
        Group("shared", "Shared by all regulations", shared),
        Group("units", "Units", units),
    ]
    return [group for group in groups if group.cards]


def _rule_groups(rules: list[Card], glossary: Glossary) -> Iterator[Group]:
    """Each rule stands under the first calculation that needs it."""
    calculations = glossary.period.program.calculations
    for name, calculation in calculations.items() if len(calculations) > 1 else ():
        needed = _needed(calculation, glossary)
        yield Group(
            f"rules-{name}", f"Rules for {name}", [card for card in rules if card.entry.name in needed]
        )
        rules = [card for card in rules if card.entry.name not in needed]
    yield Group("rules", "Other rules" if len(calculations) > 1 else "Rules", rules)


def _needed(calculation: Calculation, glossary: Glossary) -> set[str]:
    program, using = glossary.period.program, calculation.using
    roots = [part for output in calculation.outputs.values() for part in output.parts]
    roots += (
        part
        for each in program.checks.values()
        if calculation.name in each.calculations
        for part in each.parts
    )
    return {
        using.get(node.value, node.value)
        for node in program.reached(tuple(roots), using)
        if node.op == "rule"
    }
