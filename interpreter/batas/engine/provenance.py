"""The versions that a run applied, and the warnings that they call for."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from batas.diagnostics import Diagnostic, listed
from batas.engine.evaluator import Evaluator
from batas.language.times import as_date
from batas.rulebook.history import Period, dates_of
from batas.rulebook.loading.files import REPLACEABLE, Entry, RuleFile
from batas.rulebook.overriding import overridden_retroactives


@dataclass(frozen=True)
class Version:
    """An instrument that governed the rows dated from `first` to `last`."""

    id: str
    title: str
    effective: date
    provisional: bool
    draft: bool
    first: date
    last: date
    # For a correction: the id of what it corrects.
    corrects: str = ""


def versions(evaluator: Evaluator) -> tuple[Version, ...]:
    return tuple(
        Version(
            file.id,
            file.title,
            dates_of(file).effective,
            bool(dates_of(file).provisional),
            file.is_draft,
            as_date(first),
            as_date(last),
            str(file.get("corrects")),
        )
        for position, (first, last) in sorted(evaluator.findings.days.items())
        for file in _applied(evaluator.history.periods[position])
    )


def _applied(period: Period) -> list[RuleFile]:
    """Those that open the period, and each earlier correction that still has some effect."""
    opening = period.opening
    earlier = [file for file in period.standing if file.is_correction and file not in opening]
    authors = {file for entry in period.law.entries.values() for file in _authors(entry)} if earlier else ()
    return opening + [
        file
        for file in earlier
        if file in authors
        or file.get("repeals")
        or file.get("expires")
        or any(entry.section not in REPLACEABLE for entry in file.entries())
    ]


def _authors(entry: Entry) -> Iterator[RuleFile]:
    """Of the entry itself, of the members that it inherits, and of what its `former` stands for."""
    yield entry.origin
    for members in (entry.values or [()]) if entry.former else ():
        yield from entry.authors(members)


def readings(evaluator: Evaluator) -> dict[str, str]:
    """Those that a formula consulted."""
    declared, chosen = evaluator.versions.declared.readings, evaluator.settings.readings
    return {name: chosen.get(name, declared[name].default) for name in sorted(evaluator.findings.readings)}


def warnings(evaluator: Evaluator) -> tuple[Diagnostic, ...]:
    return tuple(dict.fromkeys([*_about_the_law(evaluator), *evaluator.findings.notes]))


def _about_the_law(evaluator: Evaluator) -> Iterator[Diagnostic]:
    periods, findings = evaluator.history.periods, evaluator.findings
    rules = [
        periods[period].program.rules[name]
        for name, period in sorted(findings.rules, key=lambda used: used[::-1])
    ]
    governing: list[RuleFile] = [
        file for at in sorted(findings.days) for file in (periods[at].instrument, *_applied(periods[at]))
    ]
    for file in governing:
        if (dates := dates_of(file)).provisional and not file.is_correction:
            message = (
                f"{file.title} is applied from {dates.effective}, a provisional date. {dates.provisional}"
            )
            yield Diagnostic("provisional-date", message, severity="warning")
    used = list(dict.fromkeys([*governing, *(file for rule in rules for file in _authors(rule.entry))]))
    undoing = (
        file for at in sorted(findings.days) for file in periods[at].standing if file.get("sets_aside")
    )
    for file in (*used, *undoing):
        if file.is_draft:
            yield Diagnostic("draft", f"{file.title} is a draft, and has no legal force.", severity="warning")
    if indirect := sorted(file.id for file in used if file.get("source")):
        message = (
            f"Some facts of {listed(indirect, most=20)} do not come from the instrument's own text. "
            f"`batas show {evaluator.history.regulation}` gives the sources."
        )
        yield Diagnostic("secondary-source", message, severity="note")
    for rule in rules:
        yield from overridden_retroactives(rule.entry)
        if reason := rule.entry.get("inferred"):
            yield Diagnostic(
                "inferred",
                f"`{rule.name}` is inferred. {reason}",
                cite=str(rule.entry.get("cite")),
                severity="note",
            )
