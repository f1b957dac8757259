"""Values that fall between two neighbouring ranges of one quantity, into an `else` meant for others."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

import z3

from batas.checking.possible_rows import PossibleRow, Threshold
from batas.diagnostics import Diagnostic
from batas.language.types import Kind
from batas.operations.algebra import Term
from batas.operations.printing import write
from batas.rulebook.changes import fingerprint
from batas.rulebook.history import Period


def gaps_between_ranges(row: PossibleRow, periods: Sequence[Period]) -> Iterator[Diagnostic]:
    chain = row.chain
    # Between two bounds, staying as it was or having no value is the very point.
    if not chain.rest or chain.rest.op in ("unchanged", "unknown") or len(chain.conditions) < 2:
        return
    by_quantity: dict[int, list[Threshold]] = {}
    for each in row.own_thresholds:
        by_quantity.setdefault(row.value(each.quantity).term.get_id(), []).append(each)
    for thresholds in by_quantity.values():
        ranges = {each.value: each for each in thresholds if each.is_of_range}
        if sum(each.is_of_range for each in thresholds) < 2:
            continue
        line = _NumberLine(row, thresholds)
        ends = [ranges[value] for value in sorted(ranges)]
        for low, high in sorted(
            [*pairwise(ends), *zip(ends, ends, strict=True)], key=lambda pair: pair[0].value
        ):
            goal = z3.simplify(line.gap(low, high))
            if z3.is_false(goal) or not (found := row.witness(goal, periods)) or not found.values:
                continue
            # A plain number or a time that the prover cannot see into may well be whole.
            if found.doubt and not (low.quantity.type.dimension and low.quantity.unit):
                continue
            bounds = " and ".join(dict.fromkeys(row.shown(each.value, each.quantity) for each in (low, high)))
            where = f"at {bounds}" if low is high else f"between {bounds}"
            message = (
                f"In `{chain.name}`, the ranges of `{write(low.quantity)}` leave a gap {where}. "
                f"{'If' if found.doubt else 'Where'} {found.values}, the row falls into {chain.rest_word}."
            )
            places = tuple(dict.fromkeys(each.bound.span.place for each in (low, high)))
            remedy = "Let each range start where the one before ends, as in `x <= 20` and `x > 20`. "
            remedy += "If the gap is meant, give it a case of its own."
            yield Diagnostic("gap-between-cases", message, places, remedy, chain.cite(), "warning")


class _NumberLine:
    """What the chain does as one quantity moves, and all else stays."""

    def __init__(self, row: PossibleRow, thresholds: Sequence[Threshold]) -> None:
        self._row, self._quantity = row, thresholds[0].quantity
        self._term = row.value(self._quantity).term
        self._values = sorted({each.value for each in thresholds})
        # Nearer to a threshold than any other is.
        self._hair = min((high - low for low, high in pairwise(self._values)), default=Fraction(1)) / 4
        self._falls = row.all_of(row.fails)
        outcomes = [fingerprint(each) for each in row.chain.outcomes]
        self._case = self._outcome = row.constant(-1)
        for position, holds in reversed(list(enumerate(row.holds))):
            self._case = row.pick(holds, row.constant(position), self._case)
            self._outcome = row.pick(holds, row.constant(outcomes.index(outcomes[position])), self._outcome)

    def _at(self, term: Term, value: Fraction) -> Term:
        return z3.simplify(z3.substitute(term, (self._term, self._row.constant(value))))

    def gap(self, low: Threshold, high: Threshold) -> Term:
        """That the row falls between these two, and that this looks like a slip."""
        row, term, hair = self._row, self._term, self._hair
        below, above = low.value - hair, high.value + hair
        inside = (term >= row.constant(low.value)) & (term <= row.constant(high.value))
        middle = low.value + hair if low is not high else low.value
        if z3.is_false(is_open := self._at(self._falls, middle)):
            return is_open

        def beside(what: Term, end: Fraction, beyond: Fraction) -> Term:
            return row.pick(self._at(self._falls, end), self._at(what, beyond), self._at(what, end))

        def differs(what: Term) -> Term:
            left, right = beside(what, low.value, below), beside(what, high.value, above)
            return (left >= 0) & (right >= 0) & (left != right)

        first, last = self._values[0] - hair, self._values[-1] + hair
        serves_others = self._at(self._falls, first) | self._at(self._falls, last)
        rest = row.chain.rest
        assert rest, "only a chain with an `else` has such a gap"
        if not self._is_narrow(low, high):
            # Hours of the day and the like come in stretches with others between. Tiers do not.
            is_tiered = bool(self._quantity.type.dimension) and rest.op != "refuse"
            is_slip = row.constant(is_tiered) & serves_others & differs(self._outcome)
        elif (low is high and not low.value) or fingerprint(self._quantity) in map(fingerprint, rest.walk()):
            # A test of sign, or a value held between two limits.
            is_slip = serves_others & differs(self._case)
        else:
            is_slip = differs(self._case)
        return self._falls & inside & is_open & is_slip

    def _is_narrow(self, low: Threshold, high: Threshold) -> bool:
        """Within one unit of the last digit, as from 20 to 21 or from 20.00 to 20.01."""
        if self._quantity.type.kind is not Kind.NUMBER:
            return high.value - low.value <= 2
        unit = high.bound.shown_unit(self._row.program.units).factor
        places = next(
            (
                count
                for count in range(12)
                if all((each.value / unit * 10**count).denominator == 1 for each in (low, high))
            ),
            12,
        )
        return high.value - low.value <= unit / Fraction(10) ** places
