"""How far each other choice of a reading moves a run's results, and which moves them most."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

import polars as pl

from batas.comparing.differences import ONLY_IN, SIDES, Differences, Measure
from batas.comparing.outcomes import compare_outcomes
from batas.diagnostics import DataError
from batas.execution.requests import Request, execute
from batas.execution.running import Outcome
from batas.execution.watching import check_same
from batas.progress import reporting
from batas.rulebook.library import Library

_KINDS = ("amount", "yes/no", "rate", "other")


@dataclass(frozen=True)
class Movement:
    """One column under one choice. An amount that only one side has moves by its whole size."""

    output: str
    measure: Measure
    rows: int
    # The sum of the differences without their signs, and with them. None if it is not a number.
    gross: Decimal | None
    net: Decimal | None

    @property
    def yardstick(self) -> tuple[object, ...]:
        """Movements can be compared if they have the same one."""
        return self.measure.kind, self.measure.unit.dimension

    @property
    def size(self) -> Fraction:
        return Fraction(self.rows) if self.gross is None else Fraction(self.gross) * self.measure.unit.factor


@dataclass(frozen=True)
class ChoiceEffect:
    reading: str
    baseline: str
    choice: str
    movements: tuple[Movement, ...] = ()
    # Why the data cannot be run under this choice.
    refusal: str = ""


def under_each_choice(library: Library, request: Request, baseline: Outcome) -> list[ChoiceEffect]:
    """From the largest effect down. A reading that the baseline did not consult can have none."""
    declared, effects = baseline.evaluator.versions.declared.readings, []
    outputs = sorted(baseline.tables, key=lambda name: not baseline.tables[name].output.summary)
    others = [
        ChoiceEffect(reading, taken, choice)
        for reading, taken in baseline.provenance.readings.items()
        for choice in declared[reading].choices
        if choice != taken
    ]
    for effect in reporting(others, "Trying each reading", len(others)):
        try:
            outcome = execute(
                library, replace(request, readings={**request.readings, effect.reading: effect.choice})
            )
        except DataError as error:
            effects.append(replace(effect, refusal=error.diagnostics[0].message))
        else:
            check_same(baseline.read, outcome.read)
            tables = sorted(compare_outcomes(baseline, outcome), key=lambda table: outputs.index(table.name))
            effects.append(replace(effect, movements=_movements(tables)))
    return _ranked(effects, outputs)


def _movements(tables: Sequence[Differences]) -> tuple[Movement, ...]:
    """Amounts first, then yes or no, rates and the rest; within each, in the order of the tables."""
    found = (each for table in tables for each in _moved(table))
    return tuple(sorted(found, key=lambda each: _KINDS.index(each.measure.kind)))


def _moved(table: Differences) -> Iterator[Movement]:
    for measure in table.measures:
        old, new = map(measure.col, SIDES)
        rows, gross, net = table.rows.filter(old.ne_missing(new)), None, None
        if measure.kind in ("amount", "rate"):
            steps = new.fill_null(0) - old.fill_null(0) if measure.kind == "amount" else new - old
            gross, net = rows.select(gross=steps.abs().sum(), net=steps.sum()).row(0)
        if rows.height:
            yield Movement(table.name, measure, rows.height, gross, net)
    if not table.measures and (count := table.rows.filter(pl.col(ONLY_IN).is_not_null()).height):
        yield Movement(table.name, Measure("", "other"), count, None, None)


def _ranked(effects: Sequence[ChoiceEffect], outputs: Sequence[str]) -> list[ChoiceEffect]:
    """By the largest movement of the first kind of figure that any of them moves; a tie, by the next kind."""
    every = sorted(
        (each for effect in effects for each in effect.movements),
        key=lambda each: (_KINDS.index(each.measure.kind), outputs.index(each.output)),
    )
    yardsticks = dict.fromkeys(each.yardstick for each in every)

    def weight(effect: ChoiceEffect) -> tuple[object, ...]:
        sizes = (
            max((each.size for each in effect.movements if each.yardstick == yardstick), default=0)
            for yardstick in yardsticks
        )
        return bool(effect.refusal), *sizes, bool(effect.movements)

    return sorted(effects, key=weight, reverse=True)
