"""Who gains or loses how much: one calculation's results under two sets of rules."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

import polars as pl

from batas.api.result import Result, run_of
from batas.comparing.idle_instruments import idle_instruments
from batas.comparing.outcomes import check_same_calculation, compare_outcomes, warnings_of_both
from batas.diagnostics import Diagnostic, UsageError
from batas.isolation import isolated
from batas.reports.impact_files import write_impact
from batas.reports.impact_summary import impact_summary


@isolated
def impact(baseline: Result, alternative: Result) -> "Impact":
    """Compare two runs of one calculation, row by row. A difference is the alternative less the baseline."""
    if not (isinstance(baseline, Result) and isinstance(alternative, Result)):
        raise UsageError.of(
            "usage", "`impact` compares two results.", remedy="Give it what `Rulebook.run` returns."
        )
    return Impact(baseline, alternative)


class Impact:
    """Get one from `impact`. For each output, `rows` has those that differ, and `totals` gathers all."""

    def __init__(self, baseline: Result, alternative: Result) -> None:
        self.baseline, self.alternative = baseline, alternative
        self._runs = old, new = run_of(baseline), run_of(alternative)
        check_same_calculation(old.request.calculation, new.request.calculation)
        self._found = compare_outcomes(old.outcome, new.outcome)
        self.rows: Mapping[str, pl.DataFrame] = {found.name: found.rows for found in self._found}
        self.totals: Mapping[str, pl.DataFrame] = {found.name: found.totals for found in self._found}

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """Those of both runs. One that only one run gave says which."""
        idle = idle_instruments(*(run.outcome.provenance for run in self._runs))
        return (*warnings_of_both(self.baseline.warnings, self.alternative.warnings), *idle)

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {rows.height:,} rows differ" for name, rows in self.rows.items())
        return f"<batas.Impact on {self._runs[0].request.calculation} ({sizes})>"

    @isolated
    def __str__(self) -> str:
        return impact_summary(self._runs, self._found)

    @isolated
    def write(self, folder: str | PathLike[str]) -> tuple[Path, ...]:
        """`OUTPUT-differences.csv` and `OUTPUT-totals.csv` for each output, and a receipt: all or none."""
        return write_impact(self._runs, self._found, Path(folder))
