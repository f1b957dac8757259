"""What a piece of work rests on, and what it noticed.

Each remembered answer keeps its own findings, which count for a run only if the run uses that answer. So
work that was done just in case, or for an explanation, leaves no trace in the result.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TypeVar

from batas.diagnostics import Diagnostic

Governed = TypeVar("Governed")


@dataclass(eq=False)
class Findings:
    # Each rule, with each period under which it was evaluated; and the periods of everything else.
    rules: set[tuple[str, int]] = field(default_factory=set)
    periods: set[int] = field(default_factory=set)
    readings: set[str] = field(default_factory=set)
    # Each period that governs an output's row, with the first and last such day.
    days: dict[int, tuple[int, int]] = field(default_factory=dict)
    # The same for the rows of each rule; and each output that was asked for, with each period of its rows.
    rule_days: dict[tuple[str, int], tuple[int, int]] = field(default_factory=dict)
    outputs: set[tuple[str, int]] = field(default_factory=set)
    # The package's holidays in every year consulted.
    holidays: dict[str, dict[date, str]] = field(default_factory=dict)
    # Notes and the findings of other work, in the order in which they were first met.
    met: "dict[Diagnostic | Findings, None]" = field(default_factory=dict)

    @property
    def notes(self) -> list[Diagnostic]:
        return [each for each in self.met if isinstance(each, Diagnostic)]

    @property
    def last_period(self) -> int:
        return max([0, *self.periods, *self.days, *(period for _, period in self.rules)])

    def governs(self, period: int, first: int, last: int) -> None:
        _widen(self.days, period, first, last)

    def governs_rule(self, name: str, period: int, first: int, last: int) -> None:
        _widen(self.rule_days, (name, period), first, last)

    def add(self, *met: "Diagnostic | Findings") -> None:
        self.met.update(dict.fromkeys(met))

    def consulted(self, holidays: Mapping[str, Mapping[date, str]]) -> None:
        for name, days in holidays.items():
            self.holidays.setdefault(name, {}).update(days)

    def flattened(self) -> "Findings":
        """With those of all the other work taken in."""
        flat, seen = Findings(), set[Findings]()
        pending: list[Diagnostic | Findings] = [self]
        while pending:
            if isinstance(each := pending.pop(), Diagnostic):
                flat.add(each)
            elif each not in seen:
                seen.add(each)
                flat.rules |= each.rules
                flat.outputs |= each.outputs
                flat.periods |= each.periods
                flat.readings |= each.readings
                flat.consulted(each.holidays)
                for period, (first, last) in each.days.items():
                    flat.governs(period, first, last)
                for (name, period), (first, last) in each.rule_days.items():
                    flat.governs_rule(name, period, first, last)
                pending += reversed(each.met)
        return flat


def _widen(days: dict[Governed, tuple[int, int]], key: Governed, first: int, last: int) -> None:
    earliest, latest = days.get(key, (first, last))
    days[key] = (min(first, earliest), max(last, latest))
