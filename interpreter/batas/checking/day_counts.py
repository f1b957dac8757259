"""A column with no stated unit takes its formula's, even one that sets hours against months."""

from collections.abc import Iterator
from dataclasses import replace

from batas.diagnostics import Diagnostic, RuleError
from batas.language.signatures import check_day_count
from batas.rulebook.history import History


def unstated_day_counts(history: History) -> Iterator[Diagnostic]:
    formulas = (
        column.formula
        for period in history.periods
        for calculation in period.program.calculations.values()
        for output in calculation.outputs.values()
        for column in output.columns
        if "h" in column.unit.name.replace("/", "*").split("*")
    )
    for formula in dict.fromkeys(formulas):
        try:
            check_day_count(formula, None)
        except RuleError as error:
            yield replace(error.diagnostics[0], code="day-count", severity="warning")
