"""The instruments, parameters and readings that a run applied."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from batas.engine.evaluator import Evaluator
from batas.language.times import as_date
from batas.rulebook.approval.local_files import label_of
from batas.rulebook.attribution import (
    Provision,
    authors,
    behind_formulas,
    behind_output,
    instruments_behind,
    latest_behind,
)
from batas.rulebook.history import dates_of
from batas.rulebook.loading.files import ASSUMED, Entry, RuleFile
from batas.rulebook.parameter_text import values_by_setter


@dataclass(frozen=True)
class Version:
    """An instrument behind the rows dated from `first` to `last`."""

    id: str
    title: str
    effective: date
    provisional: bool
    draft: bool
    first: date
    last: date
    # For a correction: the id of what it corrects.
    corrects: str = ""
    # For one of the user's own: such as `local correction`, or `local file, not sealed`.
    local: str = ""


@dataclass(frozen=True)
class UsedEntry:
    """A parameter or rule, as one instrument states it, behind the rows dated from `first` to `last`."""

    name: str
    # A parameter's, in words; empty for a rule.
    value: str
    instrument: str
    cite: str
    # Whether that instrument's own text is not at hand, and it is taken to say this.
    assumed: bool
    first: date
    last: date
    # As for a `Version`.
    local: str = ""


class Provenance:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator, self.history, self.findings = evaluator, evaluator.history, evaluator.findings

    @cached_property
    def _days(self) -> dict[int, tuple[date, date]]:
        """Of each period's rows: the outputs', and those of the rules that they use."""
        days = {period: list(ends) for period, ends in self.findings.days.items()}
        for (name, period), ends in self.findings.rule_days.items():
            if ("rules", name) in self._figures.get(period, ()):
                days.setdefault(period, []).extend(ends)
        return {period: (as_date(min(each)), as_date(max(each))) for period, each in days.items()}

    @cached_property
    def _figures(self) -> dict[int, set[Provision]]:
        """What the outputs rest on in each period. A rule of another period counts if it was evaluated."""
        periods, named = self.history.periods, dict[int, set[Provision]]()
        for name, period in self.findings.outputs:
            calculation = self.evaluator.versions.calculation_in(period)
            if calculation and name in calculation.outputs:
                found = behind_output(periods[period], calculation, calculation.outputs[name])
                named.setdefault(period, set()).update(found)
        wanted, size = set[Provision]().union(*named.values()), -1
        declared = self.evaluator.versions.declared.calculations[self.evaluator.calculation]
        # A rule with no date of its own is found through whichever uses it, unless that is a proration.
        pending = {
            used
            for used in self.findings.rules
            if used in self.findings.rule_days or used[1] in self.findings.days
        }
        while size < len(wanted):
            size = len(wanted)
            for name, period in sorted(pending):
                rule = periods[period].program.rules[name]
                if (provision := (rule.entry.section, name)) in wanted:
                    pending.remove((name, period))
                    if provision not in (own := named.setdefault(period, set())):
                        own.update({provision}, behind_formulas(periods[period], declared, rule.parts))
                        wanted |= own
        return dict(sorted(named.items()))

    @cached_property
    def instruments(self) -> dict[int, list[RuleFile]]:
        """For each period, those behind its figures or its checks."""
        found = {}
        for position, figures in self._figures.items():
            period, used = self.history.periods[position], set(figures)
            calculation = self.evaluator.versions.calculation_in(position)
            for name, check in period.program.checks.items() if position in self.findings.days else ():
                if calculation and calculation.name in check.calculations and check.severity == "error":
                    used.update({("checks", name)}, behind_formulas(period, calculation, check.parts))
            files = set(instruments_behind(self.history, period, used))
            for name, at in self.findings.outputs:
                if at == position and calculation and name in calculation.outputs:
                    files.add(latest_behind(self.history, period, calculation, calculation.outputs[name]))
            found[position] = [file for file in period.standing if file in files]
        return found

    @cached_property
    def versions(self) -> tuple[Version, ...]:
        days: dict[RuleFile, list[date]] = {}
        for period, files in self.instruments.items():
            for file in files:
                days.setdefault(file, []).extend(self._days[period])
        return tuple(
            _version(file, min(days[file]), max(days[file])) for file in self.history.files if file in days
        )

    @cached_property
    def parameters(self) -> tuple[UsedEntry, ...]:
        return self._used("parameters")

    @cached_property
    def rules(self) -> tuple[UsedEntry, ...]:
        return self._used("rules")

    @cached_property
    def entries(self) -> list[tuple[str, str]]:
        """Each parameter, rule, shared formula and check, with every instrument that has a hand in it."""
        periods, calculation = self.history.periods, self.evaluator.calculation
        used = [
            periods[at].program.rules[name].entry for name, at in self.findings.rules if at in self._figures
        ]
        for position, figures in self._figures.items():
            law, checks = periods[position].law, periods[position].program.checks.values()
            used += (law.entries[each] for each in figures if each[0] == "formulas" and each in law.entries)
            used += (check.entry for check in checks if calculation in check.calculations)
        return sorted({(str(entry.name), file.id) for entry in used for file in authors(entry)})

    def _used(self, section: str) -> tuple[UsedEntry, ...]:
        """By name. A version that stands through several periods is listed once."""
        found: list[UsedEntry] = []
        latest: dict[tuple[object, ...], tuple[int, int]] = {}
        for step, (period, figures) in enumerate(self._figures.items()):
            first, last = self._days[period]
            for name in (
                name for kind, name in figures if kind == section and (name, period) in self.findings.rules
            ):
                for entry, value in self._statements(period, section, name):
                    before, at = latest.get(key := (name, entry.origin, value), (-2, 0))
                    if before == step - 1:
                        found[at] = replace(found[at], last=last)
                    else:
                        at, cite = len(found), " ".join(entry.get("cite").split())
                        is_assumed, local = bool(entry.get(ASSUMED)), label_of(entry.local)
                        found.append(
                            UsedEntry(name, value, entry.origin.id, cite, is_assumed, first, last, local)
                        )
                    latest[key] = step, at
        return tuple(sorted(found, key=lambda each: each.name))

    def _statements(self, position: int, section: str, name: str) -> Iterator[tuple[Entry, str]]:
        period = self.history.periods[position]
        entry = period.law.entries[section, name]
        yield from (
            values_by_setter(entry, period.program).items() if section == "parameters" else [(entry, "")]
        )

    @property
    def readings(self) -> dict[str, str]:
        """Those that a formula consulted."""
        declared, chosen = self.evaluator.versions.declared.readings, self.evaluator.settings.readings
        return {name: chosen.get(name, declared[name].default) for name in sorted(self.findings.readings)}


def _version(file: RuleFile, first: date, last: date) -> Version:
    dates = dates_of(file)
    return Version(
        file.id,
        file.title,
        dates.effective,
        bool(dates.provisional),
        file.is_draft,
        first,
        last,
        str(file.get("corrects")),
        label_of(file.local) or "assumes a locally corrected text" * bool(file.borrowed_local),
    )
