"""Two runs of one calculation, side by side."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from batas.comparing.differences import SIDES, Differences, compare
from batas.diagnostics import Diagnostic, Error, UsageError
from batas.execution.running import Outcome


def check_same_calculation(baseline: str, alternative: str) -> None:
    if baseline != alternative:
        message = f"`{baseline}` and `{alternative}` are different calculations."
        raise UsageError.of("usage", message, remedy="Compare two runs of the same one.")


def compare_outcomes(baseline: Outcome, alternative: Outcome) -> list[Differences]:
    """For each output that either has."""
    units = alternative.evaluator.versions.declared.units
    return [
        compare(
            [baseline.tables.get(name), alternative.tables.get(name)],
            units,
            set(_counts(baseline, name)) & set(_counts(alternative, name)),
        )
        for name in {**baseline.tables, **alternative.tables}
    ]


def _counts(outcome: Outcome, name: str) -> Iterator[str]:
    """The columns that count each row's own things. A count that repeats along a key would be added twice."""
    if not (table := outcome.tables.get(name)):
        return
    versions = outcome.evaluator.versions
    for column in table.output.columns:
        node = column.formula
        while node.op == "rule":
            node = versions.declared.rules[versions.using.get(node.value, node.value)].formula
        if node.op == "count" and node.indexes == table.output.indexes:
            yield column.header


def warnings_of_both(*both: Sequence[Diagnostic]) -> tuple[Diagnostic, ...]:
    """The baseline's and the alternative's. One that only one run gave says which."""
    marked = (
        each if each in other else _marked(each, side)
        for side, own, other in zip(SIDES, both, reversed(both), strict=True)
        for each in own
    )
    return tuple(dict.fromkeys(marked))


@contextmanager
def under(side: str) -> Iterator[None]:
    """A refusal says which of the two runs it comes from."""
    try:
        yield
    except Error as error:
        raise type(error)(*(_marked(each, side) for each in error.diagnostics)) from None


def _marked(diagnostic: Diagnostic, side: str) -> Diagnostic:
    return replace(diagnostic, message=f"Under the {side}: {diagnostic.message}")
