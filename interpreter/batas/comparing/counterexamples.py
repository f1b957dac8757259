"""Looking for a row in which two formulas differ.

Every example is a row of a real run on made-up tables, so no figure in it can contradict another.
"""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from batas.columns.column import NoValue
from batas.comparing.made_up_tables import Hints, TableMaker
from batas.comparing.merged_law import MergedLaw
from batas.comparing.pairs import Pair
from batas.comparing.shown_inputs import input_name, input_text, inputs_of, is_table, outcome_text
from batas.comparing.suggestions import suggested
from batas.comparing.trials import RowOutcome, Side, TableTrial, plain_outcome
from batas.diagnostics import DataError, RuleError, UsageError
from batas.language.tree import Node
from batas.language.units import Unit
from batas.operations import operation_of
from batas.rulebook.changes import fingerprint
from batas.rulebook.model import Calculation

MOST_TRIES = 30
# After an example that lacks some value, how many more tries may look for one that lacks none.
_FURTHER_TRIES = 4
_ROWS_OF_A_TRY = 6


@dataclass(frozen=True)
class Counterexample:
    given: Mapping[str, str]
    old: str
    new: str
    # How many of its inputs and outcomes have no value.
    blanks: int


def counterexample(pair: Pair, before: Side, after: Side, unit: Unit) -> Counterexample | None:
    search, found, last = _Search(pair, before, after, unit), list[Counterexample](), MOST_TRIES
    for attempt in range(MOST_TRIES):
        if example := search.example(attempt):
            found.append(example)
            # Within one row, z3 has already given all the inputs that it could.
            last = min(last, attempt + _FURTHER_TRIES if example.blanks and search.uses_other_rows else 0)
        if attempt >= last:
            break
    return min(found, key=lambda each: each.blanks, default=None)


class _Search:
    def __init__(self, pair: Pair, before: Side, after: Side, unit: Unit) -> None:
        self._pair, self._sides, self._unit, self._law = pair, (before, after), unit, MergedLaw(pair)
        self._inputs = {fingerprint(node): node for node in inputs_of(pair)}
        self._hints: dict[str, Hints | None] = {}
        self.uses_other_rows = any(
            operation_of(node).looks_across for node in self._law.program.reached(self._law.formulas)
        )

    def example(self, attempt: int) -> Counterexample | None:
        """Each calculation has the first try, which follows z3. They take the others in turn."""
        every = self._law.calculations
        for calculation in [every[attempt // 2 % len(every)]] if attempt else every:
            # Tables that a run refuses show nothing.
            with suppress(DataError, RuleError, UsageError):
                if found := self._in_tables(calculation, attempt):
                    return found
        return None

    def _in_tables(self, calculation: Calculation, attempt: int) -> Counterexample | None:
        law, name, using = self._law, calculation.name, calculation.using
        if name not in self._hints:
            self._hints[name] = suggested(self._pair, law.program, using)
        if (hints := self._hints[name]) is None:
            return None
        nodes = list(law.program.reached(law.formulas, using))
        maker = TableMaker(law.program, nodes, hints, law.period.start, attempt)
        trial = TableTrial(self._sides[1][0], law, calculation, maker.made_up(calculation))
        olds, news = ([*map(self._as_read, trial.outcomes(formula))] for formula in law.formulas)
        rows = [at for at, (old, new) in enumerate(zip(olds, news, strict=True)) if not _is_same(old, new)]
        inputs = {key: trial.outcomes(node) for key, node in self._inputs.items() if rows}
        rows.sort(
            key=lambda at: sum(isinstance(each[at], NoValue) for each in (olds, news, *inputs.values()))
        )
        found = (
            self._repeated({key: each[at] for key, each in inputs.items()}, (olds[at], news[at]), held)
            for at in rows[:_ROWS_OF_A_TRY]
            # A side that stays unchanged gives its own earlier value.
            for held in (olds[at], news[at])
        )
        return next(filter(None, found), None)

    def _as_read(self, outcome: RowOutcome) -> RowOutcome:
        """A check passes where its condition is unknown."""
        return True if outcome is NoValue.UNKNOWN and self._pair.is_condition_of_check else outcome

    def _repeated(
        self, row: Mapping[Hashable, RowOutcome], outcomes: tuple[RowOutcome, RowOutcome], held: RowOutcome
    ) -> Counterexample | None:
        """Only if each side's own law gives its outcome from the values shown."""
        pair, read = self._pair, dict[Node, RowOutcome]()

        def supply(node: Node) -> RowOutcome:
            if (key := fingerprint(node)) not in row:
                return None
            is_own_past = operation_of(node).looks_across and not (node.children or node.over)
            return read.setdefault(node, held if is_own_past else row[key])

        for side, formula, outcome in zip(self._sides, (pair.old, pair.new), outcomes, strict=True):
            if not _is_same(self._as_read(plain_outcome(side, formula, supply)), outcome):
                return None
        units, rule = self._law.program.units, str(pair.owners[1].entry.name)
        given = {
            input_name(node, rule): input_text(value, node, node.shown_unit(units))
            for node, value in read.items()
        }
        values = [*outcomes, *(value for node, value in read.items() if not is_table(node))]
        old, new = (outcome_text(outcome, pair.new.type, self._unit) for outcome in outcomes)
        return Counterexample(given, old, new, sum(isinstance(value, NoValue) for value in values))


def _is_same(one: RowOutcome, other: RowOutcome) -> bool:
    return bool(one == other) and isinstance(one, NoValue) == isinstance(other, NoValue)
