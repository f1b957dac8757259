"""Which rows of a table are the sum of their neighbours, and how unlikely that is to be chance."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from math import gcd, isqrt

# Among figures of both signs no sum is ever past its mark, so the search from an unlabelled row is cut short.
_MOST_MIXED_ROWS = 30
_MOST_GATHERED_ROWS = 2_000
# What one column that does not add up takes from the odds that the others give.
_AGAINST = 100


@dataclass(frozen=True)
class FigureColumn:
    # Whole numbers on one scale, with 0 for a blank.
    values: Sequence[int]
    # One of the column's unit on that scale, or 1 if that is less.
    unit: int
    # A total may have the average of a rate. A plain number may or may not be a rate.
    is_rate: bool
    is_plain: bool


@dataclass(frozen=True)
class RowSum:
    rows: Sequence[int]
    # Against chance: about how many other figures the row might as well have had.
    odds: int
    # The proportions of its parts. The same again in another month is no new evidence.
    shares: tuple[int, ...]
    # The other totals that it passes over, and the row at which it stops.
    passed: Sequence[int]
    bound: int | None


def sums_among(
    rows: Sequence[int], columns: Sequence[FigureColumn], labelled: Container[int], tried: Sequence[int]
) -> dict[int, RowSum]:
    """For those of the `rows` whose positions are `tried`. A grand total is found once its subtotals are."""
    search, found = _SumSearch(rows, columns, labelled), dict[int, RowSum]()
    marked, before = {row for row in rows if row in labelled}, list[set[int]]()
    for stage in range(4):
        passed = [set(), marked & found.keys(), set(found), marked | found.keys()][stage]
        if passed in before:
            continue
        before.append(passed)
        for at in tried:
            if rows[at] not in found and (best := max(search.at(at, passed), key=_odds, default=None)):
                found[rows[at]] = best
    found |= _over_copies(search, rows, found, marked, tried)
    totals = marked & found.keys()
    found = {row: each for row, each in found.items() if row in totals or totals.isdisjoint(each.rows)}
    return _borne_out(found, totals)


def _over_copies(
    search: "_SumSearch",
    rows: Sequence[int],
    found: dict[int, RowSum],
    marked: set[int],
    tried: Sequence[int],
) -> dict[int, RowSum]:
    """The subtotal of a group of one repeats its row. It shows only in a total that passes over it."""
    copies = {rows[at]: rows[at - 1] for at in tried if at and rows[at] not in found and search.repeats(at)}
    more: dict[int, RowSum] = {}
    # A grand total comes first or last, or has a label.
    for at in (at for at in tried if copies and (at in (0, len(rows) - 1) or rows[at] in marked)):
        passed = {*copies, *found, *marked} - {rows[at]}
        best = None if rows[at] in found else max(search.at(at, passed), key=_odds, default=None)
        if best and len(best.rows) > 1 and (own := copies.keys() & best.passed):
            more |= {row: RowSum([copies[row]], best.odds, best.shares, [], None) for row in own - marked}
            more[rows[at]] = best
    return more


def _borne_out(found: dict[int, RowSum], totals: set[int]) -> dict[int, RowSum]:
    """A sum is less likely chance if a total counts it only once, or if another starts just where it ends."""
    odds = {row: each.odds for row, each in found.items()}
    for row, each in found.items():
        within = set(each.rows)
        for other in [*each.passed, *each.rows] if row in totals else ():
            if other in found and (other not in within or within.isdisjoint(found[other].rows)):
                odds[other] *= each.odds
        if each.bound in found and (each.bound < row) == (found[each.bound].rows[0] < each.bound):
            odds[row] *= found[each.bound].odds
            odds[each.bound] *= each.odds
    return {row: replace(each, odds=odds[row]) for row, each in found.items()}


def _odds(found: RowSum) -> int:
    return found.odds


class _SumSearch:
    def __init__(
        self, rows: Sequence[int], columns: Sequence[FigureColumn], labelled: Container[int]
    ) -> None:
        self._rows, self._columns, self._labelled = rows, columns, labelled
        self._values = [[column.values[row] for row in rows] for column in columns]
        self._places = [_last_place(values) for values in self._values]
        self._are_mixed = [min(values) < 0 < max(values) for values in self._values]

    def at(self, at: int, passed: set[int]) -> Iterator[RowSum]:
        is_labelled = self._rows[at] in self._labelled
        for lead, column in enumerate(self._columns):
            if self._values[lead][at] and (is_labelled or not column.is_rate):
                runs = [self._beside(at, lead, step, passed) for step in (-1, 1)]
                if is_labelled and not any(runs) and len(self._rows) <= _MOST_GATHERED_ROWS:
                    runs = [self._anywhere(at, lead)]
                for run in filter(None, runs):
                    if found := self._weighed(at, lead, run, passed):
                        yield found

    def repeats(self, at: int) -> bool:
        return any(each[at] for each in self._values) and all(
            each[at] == each[at - 1] for each in self._values
        )

    def _beside(self, at: int, lead: int, step: int, passed: set[int]) -> range | None:
        """The rows just above or below that come nearest to its figure."""
        values, rows, is_mixed = self._values[lead], self._rows, self._are_mixed[lead]
        is_labelled, total = rows[at] in self._labelled, values[at]
        reached, count, best, least = 0, 0, None, abs(total)
        for other in range(at + step, -1 if step < 0 else len(rows), step):
            if not values[other] or rows[other] in passed:
                continue
            reached, count = reached + values[other], count + 1
            if (miss := abs(total - reached)) < least and (count > 1 or is_labelled):
                best, least = other, miss
            if not least or (
                count > _MOST_MIXED_ROWS and not is_labelled if is_mixed else reached / total > 1
            ):
                break
        if best is None or least > self._leeway(lead, total, count):
            return None
        return range(at + step, best + step, step)

    def _anywhere(self, at: int, lead: int) -> range | None:
        """Subtotals may be gathered at the foot, away from their rows."""
        values = [
            0 if row in self._labelled else each
            for row, each in zip(self._rows, self._values[lead], strict=True)
        ]
        total, starts = self._values[lead][at], dict[int, int]()
        if abs(total) < len(values) * 10 * self._places[lead]:
            return None
        for end, reached in enumerate(accumulate(values, initial=0)):
            if (start := starts.get(reached - total)) is not None and end - start > 1:
                return range(start, end)
            starts[reached] = end
        return None

    def _leeway(self, lead: int, total: int, count: int) -> int:
        """What rounding each figure as it is shown could have lost."""
        place, unit = self._places[lead], self._columns[lead].unit
        if place > unit and abs(total) < 1000 * place:
            return 0
        leeway = (max(place, min(_last_place([total]), unit)) + min(count, 4 * isqrt(count)) * place) // 2
        # Among small figures, a near miss shows nothing.
        return min(leeway, abs(total) // 50) if count > 1 else 0

    def _weighed(self, at: int, lead: int, run: range, passed: set[int]) -> RowSum | None:
        rows, is_labelled = self._rows, self._rows[at] in self._labelled
        parts = [other for other in run if other != at and rows[other] not in passed]
        beyond = run[-1] + run.step
        bound = rows[beyond] if 0 <= beyond < len(rows) else None
        is_whole = bound is None or bound in passed or bound in self._labelled
        own = [each for other in parts if (each := self._values[lead][other])]
        if not own or (len(own) == 1 and (not is_whole or self._columns[lead].is_rate)):
            return None
        odds, against = (len(own) - 1) ** 2 if is_whole and len(own) > 1 else 1, 1
        if self._are_mixed[lead] and not is_labelled:
            against = _MOST_MIXED_ROWS
        weighed = set[tuple[int, ...]]()
        for number, (column, values) in enumerate(zip(self._columns, self._values, strict=True)):
            total, figures = values[at], [values[other] for other in parts if values[other]]
            miss, leeway = abs(total - sum(figures)), self._leeway(number, total, len(figures))
            if total and figures and miss <= leeway:
                if (shares := _shares(figures)) not in weighed:
                    odds *= _rarity(total, figures, 2 * leeway if miss else 0)
                weighed.add(shares)
            elif number == lead:
                return None
            elif total and not column.is_rate:
                is_average = column.is_plain and figures and min(figures) <= total <= max(figures)
                against *= 1 if is_average else _AGAINST
        if odds < against and not (is_labelled and odds * 10 >= against):
            return None
        skipped = [rows[other] for other in run if rows[other] in passed]
        return RowSum([rows[other] for other in parts], max(odds // against, 1), _shares(own), skipped, bound)


def _shares(figures: Sequence[int]) -> tuple[int, ...]:
    common = gcd(*figures)
    return tuple(figure // common for figure in figures)


def _rarity(total: int, figures: Sequence[int], width: int) -> int:
    # Equal parts, and one part to two or three, are everywhere in made-up and in rated figures.
    if (simplest := sum(map(abs, _shares(figures)))) <= 4:
        return simplest
    place = _last_place(figures)
    roundness = place * 5 if gcd(*figures) % (place * 5) == 0 else place
    return max(abs(total) // max(roundness, width), 1)


def _last_place(figures: Sequence[int]) -> int:
    """The largest power of ten that divides them all."""
    digits = str(gcd(*figures) or 1)
    return int(10 ** (len(digits) - len(digits.rstrip("0"))))
