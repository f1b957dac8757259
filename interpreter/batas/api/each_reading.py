"""Which doubts matter: one run's results under every other choice of every reading."""

from os import PathLike
from pathlib import Path

from batas.api.result import Result, run_of
from batas.comparing.reading_effects import under_each_choice
from batas.isolation import isolated
from batas.reports.impact_files import write_ranks
from batas.reports.reading_ranks import ranks_table, ranks_text
from batas.rulebook.approval.local_files import local_text
from batas.rulebook.library import Library


class EachReading:
    """Get one from `Rulebook.each_reading`. `ranking` has a row for each column that each choice moves."""

    def __init__(self, library: Library, baseline: Result) -> None:
        self.baseline, self._run = baseline, run_of(baseline)
        self._effects = under_each_choice(library, self._run.request, self._run.outcome)
        self.ranking = ranks_table(self._effects)

    def __repr__(self) -> str:
        return f"<batas.EachReading of {self._run.request.calculation} ({len(self._effects)} other choices)>"

    @isolated
    def __str__(self) -> str:
        parts = ranks_text(self._run.request.calculation, self._effects), local_text(self._run.local)
        return "\n\n".join(filter(None, parts))

    @isolated
    def write(self, folder: str | PathLike[str]) -> tuple[Path, ...]:
        """`readings.csv` and a receipt: both or neither. It gives the files that it removed."""
        return write_ranks(self._run, self.ranking, Path(folder))
