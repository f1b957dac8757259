"""A replay takes its holidays from the record, and a sent record may have any that suit its sender."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from batas.audit.builds import engine_change
from batas.audit.recording import Run, unlike_recorded
from batas.diagnostics import Diagnostic, listed
from batas.execution.requests import execute


def other_holidays(run: Run, record: Mapping[str, Any]) -> Iterator[Diagnostic]:
    """Where those of this machine give other figures. Only another engine excuses that."""
    if not run.outcome.evaluator.findings.holidays:
        return
    here = execute(run.library, replace(run.request, holidays=None))
    if tables := unlike_recorded(here, record):
        then = {day for days in record["holidays"].values() for day in days}
        now = {str(day) for days in here.evaluator.findings.holidays.values() for day in days}
        change = engine_change(record)
        message = (
            f"The run's holidays and those known here disagree on {listed(sorted(then ^ now))}, "
            f"and that changes {listed(tables)}. {change}"
        )
        remedy = "Check those days against the proclamations."
        yield Diagnostic(
            "other-holidays", message.strip(), remedy=remedy, severity="warning" if change else "error"
        )
