"""Whether an unread column's figures are only ordinary arithmetic on those that are read."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations, product
from math import isclose

from batas.language.units import Unit
from batas.tables.reading.unused.sampled_rows import UNBROKEN_ROWS, SampledRows

_FIGURE = re.compile(
    r"(?P<minus>[-(\u2212])?(?:[^\w\s]|P|[A-Z][A-Za-z]P|USD)? ?(?P<sign>-)?"
    r"(?P<digits>(?:\d{1,3}(?:,\d{3})+|\d{1,30})(?:\.(?P<places>\d+))?(?:[eE][-+]?\d\d?)?) ?%?\)?"
)
# The unit of a product or a ratio is seldom stated.
_SCALES = (1, 100, 1e3, 1e-3, 1e6, 1e-6)
_MOST_TERMS = 6


@dataclass(frozen=True)
class WrittenFigure:
    value: float
    # What rounding it as it is written could have lost.
    leeway: float


def figure_in(text: str) -> WrittenFigure | None:
    if not (found := _FIGURE.fullmatch(text)):
        return None
    size = float(found["digits"].replace(",", ""))
    return WrittenFigure(
        -size if found["minus"] or found["sign"] else size, 0.5 * 0.1 ** len(found["places"] or "")
    )


def is_derived(figures: Sequence[WrittenFigure], unit: Unit | None, rows: SampledRows) -> bool:
    """`unit` is their header's. A fixed multiple does not count, since it may be the figure that is meant."""
    # Among figures of one digit, a near miss shows nothing.
    is_fine = any(abs(each.value) >= 20 * each.leeway for each in figures)

    def are(values: Iterable[float], scale: float) -> bool:
        return all(
            isclose(each.value, value * scale, abs_tol=each.leeway * 1.001 * is_fine)
            for each, value in zip(figures, values, strict=False)
        )

    columns = {column: [each or 0.0 for each in values] for column, values in rows.figures.items()}
    for column, values in columns.items():
        alike = [each for other, each in columns.items() if other.unit.dimension == column.unit.dimension]
        sums = (values, *_sums(values, alike), *_running(values, rows))
        if any(are(each, float(1 / (unit or column.unit).factor)) for each in sums):
            return True
        if any(are(_shares(values, groups), scale) for groups in _groupings(rows) for scale in (1, 100)):
            return len(figures) > 1
    return any(
        are((a * b for a, b in zip(left, right, strict=True)), scale)
        or are((a / b if b else 0 for a, b in zip(left, right, strict=True)), scale)
        for left, right in permutations(columns.values(), 2)
        for scale in _SCALES
    )


def _sums(values: list[float], alike: Sequence[list[float]]) -> Iterator[Iterator[float]]:
    """With one or two other columns of its kind added or taken away, or with all of them added."""
    others = [each for each in alike if each is not values]
    for count in (1, 2):
        for terms, signs in product(
            combinations(others[:_MOST_TERMS], count), product((1, -1), repeat=count)
        ):
            yield _signed_sum([values, *terms], (1, *signs))
    yield _signed_sum(alike, [1] * len(alike))


def _signed_sum(columns: Sequence[list[float]], signs: Sequence[int]) -> Iterator[float]:
    for row in zip(*columns, strict=True):
        yield sum(sign * each for sign, each in zip(signs, row, strict=True))


def _groupings(rows: SampledRows) -> list[Sequence[object]]:
    return [[()] * len(rows.lines), rows.members, rows.periods]


def _running(values: Sequence[float], rows: SampledRows) -> Iterator[list[float]]:
    for groups in _groupings(rows):
        reached, sums = defaultdict[object, float](float), []
        for group, value in zip(groups, values[:UNBROKEN_ROWS], strict=False):
            reached[group] += value
            sums.append(reached[group])
        # Where no group has a second row, that is a mere copy, which must hold of every row.
        if len(reached) < len(sums):
            yield sums


def _shares(values: Sequence[float], groups: Sequence[object]) -> Iterator[float]:
    totals = defaultdict[object, float](float)
    for group, value in zip(groups, values, strict=True):
        totals[group] += value
    return (value / (totals[group] or 1) for group, value in zip(groups, values, strict=True))
