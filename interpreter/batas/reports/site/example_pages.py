"""Worked examples, arranged as their page shows them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from batas.reports.site.period_pages import Edition, Regulation
from batas.reports.site.terms import Definition, Glossary
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.example_files import Example

_FACTS = {
    "as_of": "Law as of",
    "known_on": "As known on",
    "readings": "Readings",
    "include_drafts": "Drafts apply",
    "drafts": "Under the drafts",
    "allow_gaps": "Gaps allowed",
    "interval_length": "Interval length",
}
_OUTCOMES = {
    "row_counts": "Number of rows",
    "refused": "Refused with",
    "warns": "Warns with",
    "naming": "The message names",
}


@dataclass(frozen=True)
class Grid:
    name: str
    rows: list[list[str]]


@dataclass(frozen=True)
class Worked:
    anchor: str
    example: Example
    # What it runs or evaluates, and where that is defined.
    subject: str
    definition: Definition | None
    version: Edition
    settings: list[tuple[str, str]]
    given: list[Grid]
    expected: list[Grid]
    outcomes: list[tuple[str, str]]

    @property
    def heading(self) -> str:
        return f"Calculation {self.subject}" if self.example.get("run") else "Single rules"


def worked_examples(
    examples: Sequence[Example], regulation: Regulation, glossaries: Mapping[Edition, Glossary]
) -> list[Worked]:
    found, anchors = [], set[str]()
    for example in examples:
        anchor = "example-" + "-".join(re.findall(r"[a-z0-9]+", example.name.lower()))
        while anchor in anchors:
            anchor += "-again"
        anchors.add(anchor)
        subject = str(example.get("run") or example.get("evaluate"))
        version, definition = _home(example, subject, regulation, glossaries)
        given, expected = example.get("given", {}), example.get("expect", {})
        outcomes = _facts(example, _OUTCOMES)
        if example.get("run"):
            inputs = [_grid(name, text) for name, text in given.items()]
            outputs = [_grid(name, text) for name, text in expected.items()]
        else:
            inputs = [Grid("", [["Name", "Value"], *map(list, given.items())])] if given else []
            outputs, outcomes = [], [("Result", str(expected))] if expected else outcomes
        settings = _facts(example, _FACTS)
        found.append(
            Worked(anchor, example, subject, definition, version, settings, inputs, outputs, outcomes)
        )
    return found


def _home(
    example: Example, subject: str, regulation: Regulation, glossaries: Mapping[Edition, Glossary]
) -> tuple[Edition, Definition | None]:
    """The version of the example's own date if it has one, or else the current one."""
    drafts = example.get("include_drafts") == "true" or example.get("drafts")
    dated = [
        version
        for version in reversed(regulation.versions)
        if str(version.period.start) <= example.get("as_of", str(date.min)) <= str(version.period.end)
        and (drafts or not version.is_draft)
    ]
    for version in (*dated, regulation.current, *reversed(regulation.versions)):
        glossary = glossaries[version]
        if example.get("run"):
            definition = glossary.find("calculations", subject)
        else:
            definition = glossary.find("formulas", subject.partition("(")[0]) or glossary.named(subject)
        if definition:
            return version, definition
    return regulation.current, None


def _facts(example: Example, labels: Mapping[str, str]) -> list[tuple[str, str]]:
    return [(label, value_text(example.get(key))) for key, label in labels.items() if example.get(key)]


def _grid(name: str, text: str) -> Grid:
    """The rows as written: a range stays one row."""
    lines = (line for line in text.splitlines() if line.strip(" \t|-"))
    return Grid(str(name), [[cell.strip() for cell in re.split(r"[|\t]", line)] for line in lines])
