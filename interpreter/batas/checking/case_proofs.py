"""Proving that cases neither overlap nor leave a gap, and that each of them can apply."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TYPE_CHECKING

from batas.checking.chains import Chain, chains_of
from batas.checking.screening import ORDERINGS, needs_proof
from batas.diagnostics import Diagnostic, Place
from batas.language.tree import Node
from batas.operations.algebra import Term
from batas.rulebook.changes import fingerprint
from batas.rulebook.history import History, Period
from batas.rulebook.model import Calculation

if TYPE_CHECKING:
    from batas.checking.possible_rows import PossibleRow, Witness

# Of one kind, in one list of cases.
MOST_REPORTED = 5
_GUARDS = ("refuse", "unknown")


@dataclass
class _Variant:
    """A chain, in all the periods in which everything behind its conditions is the same."""

    chain: Chain
    calculation: Calculation | None
    periods: list[Period] = field(default_factory=list)


def case_faults(history: History) -> Iterator[Diagnostic]:
    """An overlap or a gap with an input that shows it is an error. All else is a warning or a note."""
    variants: dict[Hashable, _Variant] = {}
    for period in history.periods:
        for chain, calculation in chains_of(period):
            if not needs_proof(chain, period.program):
                continue
            periods = variants.setdefault(
                _key(chain, period, calculation), _Variant(chain, calculation)
            ).periods
            periods += [period] * (period not in periods)
    if not variants:
        return
    # Only these need z3.
    from batas.checking.possible_rows import PossibleRow
    from batas.checking.range_gaps import gaps_between_ranges

    found: list[tuple[Period, Diagnostic]] = []
    idle: dict[tuple[Period, Place], list[Diagnostic | None]] = {}
    for each in variants.values():
        chain, periods = each.chain, each.periods
        row = PossibleRow(chain, periods[0].program, each.calculation, frees_switches=True)
        for place, fault in _unreachable(row):
            for period in periods:
                idle.setdefault((period, place), []).append(fault)
        if chain.cases or _has_ranges(chain, periods[0]):
            row = PossibleRow(chain, periods[0].program, each.calculation) if row.has_switches else row
            faults = [*_overlaps(row, periods), *_gap(row, periods), *gaps_between_ranges(row, periods)]
            found += ((periods[0], fault) for fault in faults)
    # A formula that serves several calls or calculations may need a case for only one of them.
    found += ((period, faults[0]) for (period, _), faults in idle.items() if faults[0] and all(faults))
    first: dict[Hashable, Diagnostic] = {}
    for period, fault in sorted(found, key=lambda each: each[0].start):
        law = f" This is under the law from {period.start}." * (len(history.periods) > 1)
        first.setdefault((fault.code, fault.places), replace(fault, message=fault.message + law))
    yield from first.values()


def _key(chain: Chain, period: Period, calculation: Calculation | None) -> Hashable:
    program, using = period.program, calculation.using if calculation else {}
    roots = (*chain.conditions, *(condition for condition, _ in chain.path))
    if calculation and (chain.cases or _has_ranges(chain, period)):
        checks = (each for each in program.checks.values() if calculation.name in each.calculations)
        roots += tuple(each.condition for each in checks if each.severity == "error")
    used = list(program.reached(roots, using))
    rules = (program.rules[using.get(node.value, node.value)] for node in used if node.op == "rule")
    return (
        (chain.name, chain.conditions[0].span.place, roots, tuple(truth for _, truth in chain.path)),
        frozenset((rule.name, rule.formula) for rule in rules),
        frozenset((node.value, program.defaults.get(node.value)) for node in used if node.op == "column"),
        calculation and calculation.dated,
    )


def _has_ranges(chain: Chain, period: Period) -> bool:
    return len(chain.conditions) > 1 and any(
        each.op in ORDERINGS for each in period.program.reached(chain.conditions)
    )


def _reported(found: "Witness", fault: Diagnostic, claim: str) -> Diagnostic:
    """`fault` as it stands if the witness is sure. If not, that `claim` is neither proved nor refuted."""
    if not found.doubt:
        return fault
    message = f"It could not be decided whether {claim}"
    message += (
        f". It would be so if {found.values}, but {found.doubt}." if found.values else f": {found.doubt}."
    )
    remedy = f"{fault.remedy} A run refuses any such row."
    return replace(fault, code="undecided-cases", message=message, remedy=remedy, severity="warning")


def _overlaps(row: "PossibleRow", periods: Sequence[Period]) -> Iterator[Diagnostic]:
    chain = row.chain
    if chain.is_ordered:
        return
    clashes, earlier = [], row.constant(False)
    for holds in row.holds:
        clashes.append(holds & earlier)
        earlier = earlier | holds
    if row.allows(row.any_of(clashes)) is False:
        return
    pairs = (
        (first, second, found)
        for second in range(1, len(clashes))
        if row.allows(clashes[second]) is not False
        for first in range(second)
        if (found := row.witness(row.holds[first] & row.holds[second], periods))
    )
    for first, second, found in islice(pairs, MOST_REPORTED):
        both = f"{chain.title(first)}, and {chain.title(second)}"
        message = f"Two cases of `{chain.name}` both hold where {found.values}: {both}."
        places = tuple(chain.conditions[at].span.place for at in (first, second))
        remedy = "Narrow a condition; or add `order: first`, if the first that holds is meant."
        fault = Diagnostic("overlapping-cases", message, places, remedy, chain.cite(first, second))
        yield _reported(found, fault, f"two cases of `{chain.name}` can both hold: {both}")


def _gap(row: "PossibleRow", periods: Sequence[Period]) -> Iterator[Diagnostic]:
    chain = row.chain
    if not chain.rest and (found := row.witness(row.all_of(row.fails), periods)):
        message = f"No case of `{chain.name}` holds where {found.values}."
        remedy = "Widen a condition, add a case or an `otherwise`, or declare the input's bounds."
        fault = Diagnostic("no-case", message, (chain.conditions[0].span.place,), remedy, chain.cite())
        yield _reported(found, fault, f"some row meets no case of `{chain.name}`")


def _unreachable(row: "PossibleRow") -> Iterator[tuple[Place, Diagnostic | None]]:
    """For each case, and for the rest. None if it can apply, or if that is nothing to remark on."""
    chain = row.chain
    for position, outcome in enumerate(chain.outcomes):
        is_rest = position == len(chain.conditions)
        place = (outcome if is_rest else chain.conditions[position]).span.place
        before = row.fails[:position] if chain.is_ordered or is_rest else []
        is_repeat = not is_rest and _repeated(chain, position) is not None
        # A refusal is often there for what should never happen, and `if true` says what it means.
        is_meant = outcome.op in _GUARDS or any(
            each.op == "literal" for each in chain.conditions[: position + 1]
        )
        answer = (is_meant and not is_repeat) or row.allows(*before, *row.holds[position : position + 1])
        if answer is None and chain.cases and not is_rest:
            message = (
                f"It could not be decided whether {chain.title(position)}, of `{chain.name}` can ever apply."
            )
            yield place, Diagnostic("undecided-cases", message, (place,), severity="note")
        # Where the cases around it cannot apply, that is the thing to say.
        elif answer is False and (not chain.path or row.allows()):
            yield place, _idle_rest(row, outcome) if is_rest else _idle_case(row, position)
        else:
            yield place, None


def _repeated(chain: Chain, position: int) -> int | None:
    earlier = [fingerprint(each) for each in chain.conditions[:position]]
    own = fingerprint(chain.conditions[position])
    return earlier.index(own) if own in earlier else None


def _idle_case(row: "PossibleRow", position: int) -> Diagnostic:
    chain, holds = row.chain, row.holds[position]

    def never(*conditions: Term) -> bool:
        return row.allows(holds, *conditions) is False

    code, hiding = "unreachable-case", None
    if never():
        cause = "no allowed input meets it" + " within the cases around it" * bool(chain.path)
        remedy = "Correct the condition or the input's declared bounds, or remove the case."
    elif (hiding := _repeated(chain, position)) is not None:
        code, cause, remedy = (
            "repeated-case",
            "it repeats an earlier one",
            "Correct one of them, or remove this one.",
        )
    elif (hiding := next((at for at in range(position) if never(row.fails[at])), None)) is not None:
        cause = f"every row that meets it is taken first by {chain.title(hiding)}"
        remedy = "Put the narrower case first, or correct a condition."
    else:
        cause, remedy = (
            "the earlier cases take every row that meets it",
            "Move it up, or correct a condition.",
        )
    message = f"In `{chain.name}`, {chain.title(position)}{',' * bool(chain.cases)} can never apply: {cause}."
    places = tuple(chain.conditions[at].span.place for at in (hiding, position) if at is not None)
    return Diagnostic(code, message, places, remedy, chain.cite(position), "warning")


def _idle_rest(row: "PossibleRow", outcome: Node) -> Diagnostic | None:
    """An `if` must have an `else`, so one after cases that divide all rows neatly is no slip."""
    chain, holds = row.chain, row.holds
    overlaps = [holds[at] & row.any_of(holds[:at]) for at in range(1, len(holds))]
    if overlaps and row.allows(row.any_of(overlaps)) is not True:
        return None
    message = (
        f"In `{chain.name}`, {chain.rest_word} can never apply: every allowed input meets an earlier case."
    )
    remedy = "Correct a condition, or remove what is not needed."
    return Diagnostic("unreachable-case", message, (outcome.span.place,), remedy, chain.cite(), "warning")
