"""The versions that a run applied, and the warnings that they call for."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from batas.diagnostics import Diagnostic, listed
from batas.engine.evaluator import Evaluator
from batas.language.times import as_date
from batas.rulebook.history import dates_of
from batas.rulebook.loading.files import RuleFile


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


def versions(evaluator: Evaluator) -> tuple[Version, ...]:
    found = []
    for position, (first, last) in sorted(evaluator.findings.days.items()):
        file = evaluator.history.periods[position].opened_by
        dates = dates_of(file)
        found.append(
            Version(
                file.id,
                file.title,
                dates.effective,
                bool(dates.provisional),
                file.is_draft,
                as_date(first),
                as_date(last),
            )
        )
    return tuple(found)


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
        file for at in sorted(findings.days) for file in (periods[at].instrument, periods[at].opened_by)
    ]
    for file in governing:
        if (dates := dates_of(file)).provisional:
            message = (
                f"{file.title} is applied from {dates.effective}, a provisional date. {dates.provisional}"
            )
            yield Diagnostic("provisional-date", message, severity="warning")
    used = list(dict.fromkeys([*governing, *(rule.entry.origin for rule in rules)]))
    for file in used:
        if file.is_draft:
            yield Diagnostic("draft", f"{file.title} is a draft, and has no legal force.", severity="warning")
    if indirect := sorted(file.id for file in used if file.get("source")):
        message = (
            f"Some facts of {listed(indirect, most=20)} do not come from the instrument's own text. "
            f"`batas show {evaluator.history.regulation}` gives the sources."
        )
        yield Diagnostic("secondary-source", message, severity="note")
    for rule in rules:
        if reason := rule.entry.get("inferred"):
            yield Diagnostic(
                "inferred",
                f"`{rule.name}` is inferred. {reason}",
                cite=str(rule.entry.get("cite")),
                severity="note",
            )
